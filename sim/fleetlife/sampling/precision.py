"""Running until the 95% interval of every policy's mean LCC is as narrow as asked."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from fleetlife.core.messages import sampling
from fleetlife.core.options import fraction_option, is_percentage
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Keep
from fleetlife.results.run import PrecisionOutcome
from fleetlife.sampling.rare_failures import widened_stderr
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.sampler import Sampler
from fleetlife.sampling.statistics import critical

DEFAULT_CAP = 1_000_000
_FIRST_STAGE = 1000
_MOST_NARROWING = 10  # times, in one stage
_HEADROOM = 1.1  # on the replications that the interval so far calls for


@dataclass(frozen=True)
class Precision:
    """The interval's half-width: a share of the mean or, from 1 up, an amount of money."""

    target: float
    relative: bool

    @classmethod
    def of(cls, value: Any) -> "Precision":
        target = fraction_option(value, "precision")
        return cls(target, target < 1 or is_percentage(value))

    def half_width(self, sample: Sample) -> float:
        half = critical(sample.count) * widened_stderr(sample)
        return half / max(abs(sample.estimate("lcc")["mean"]), 1e-300) if self.relative else half

    def sample(
        self, sampler: Sampler, batches: list[Batch], cap: int, keep: Callable[[Batch], Keep]
    ) -> tuple[list[Sample], PrecisionOutcome]:
        """Sample in stages whose sizes follow from the numbers alone, so that the same seed stops at the same place."""
        sampler.check_size(batches, min(_FIRST_STAGE, cap))
        cap = min(cap, sampler.most_replications(batches))
        samples = sampler.sample(batches, min(_FIRST_STAGE, cap), keep=keep)
        while (reached := max(map(self.half_width, samples))) > self.target and samples[0].count < cap:
            needed = _HEADROOM * samples[0].count * min(reached / self.target, _MOST_NARROWING) ** 2
            sampler.extend(samples, min(100 * math.ceil(needed / 100), cap), sampling.NARROWING())
        return samples, {
            "target": self.target,
            "relative": self.relative,
            "half_width": reached,
            "reached": bool(reached <= self.target),
            "cap": cap,
        }
