"""Running until the 95% interval of every policy's mean LCC is as narrow as asked."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Keep
from fleetlife.errors import InputError
from fleetlife.experiments.sample import Sample
from fleetlife.experiments.sampler import Sampler
from fleetlife.experiments.statistics import critical
from fleetlife.experiments.unseen import widened_stderr

DEFAULT_CAP = 1_000_000
_FIRST_STAGE = 1000


def fraction(name: str, value: Any) -> float:
    """An option's number, with "90%" read as 0.9."""
    text = str(value).strip()
    try:
        number = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise InputError(f'{name}: must be a number above 0 or a percentage such as "1%", not {value!r}.')
    return number


def probability(name: str, value: Any) -> float:
    number = fraction(name, value)
    if number >= 1:
        raise InputError(f'{name}: must be below 1, as 0.9 or "90%", not {value!r}.')
    return number


@dataclass(frozen=True)
class Precision:
    """The interval's half-width: a share of the mean or, from 1 up, an amount of money."""

    target: float
    relative: bool

    @classmethod
    def of(cls, value: Any) -> "Precision":
        target = fraction("precision", value)
        return cls(target, target < 1 or str(value).strip().endswith("%"))

    def half_width(self, sample: Sample) -> float:
        half = critical(sample.count) * widened_stderr(sample)
        return half / max(abs(sample.estimate("lcc")["mean"]), 1e-300) if self.relative else half

    def sample(
        self, sampler: Sampler, batches: list[Batch], cap: int, keep: Callable[[Batch], Keep]
    ) -> tuple[list[Sample], dict[str, Any]]:
        """Sample in stages whose sizes follow from the numbers alone, so that the same seed stops at the same place."""
        sampler.check_size(batches, min(_FIRST_STAGE, cap))
        cap = min(cap, sampler.most_replications(batches))
        samples = sampler.sample(batches, min(_FIRST_STAGE, cap), keep=keep)
        while (reached := max(map(self.half_width, samples))) > self.target and samples[0].count < cap:
            needed = 1.1 * samples[0].count * min(reached / self.target, 10) ** 2
            sampler.extend(samples, min(100 * math.ceil(needed / 100), cap), "Narrowing the interval")
        outcome = {"half_width": reached, "reached": bool(reached <= self.target), "cap": cap}
        return samples, {"target": self.target, "relative": self.relative, **outcome}
