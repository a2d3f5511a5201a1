"""What is minimised, and the floors that must hold.

Every simulated objective comes with its influence: each replication's share in its error. The difference of two
points' influences on common random numbers gives the standard error of their difference. For a mean it is the cost
less the mean, for the long-run EAC the delta method's term, and for the p-quantile q it is (p - [cost <= q]) / f(q),
with the density f read from the order statistics around q.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fleetlife.closed_form.long_run import ACCURACY, endless, long_run
from fleetlife.closed_form.solve import reasons, solve
from fleetlife.core.errors import InputError
from fleetlife.core.messages import optimize
from fleetlife.core.notices import Notice
from fleetlife.core.options import fraction_option
from fleetlife.economics.long_run import keep_yearly_cost, one_life_serves, yearly_cost, yearly_cost_study
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array, Keep
from fleetlife.experiments.variation.variants import acting_keys
from fleetlife.results import common
from fleetlife.results.optimize import LEVELS, Level, PairedDifference, Performance
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.statistics import interval, mean_and_sd, quantile_interval
from fleetlife.scenario.case import Case

ROUNDING = 1e-11
_ONE_SIDED_95 = 1.645
_YEARLY = ("eac", "endless")


class OneLifeFailsError(Exception):
    """A point needs the whole fleet, in a search that has so far measured one life at each."""

    def __init__(self, batch: Batch) -> None:
        self.batch = batch


@dataclass(frozen=True)
class Estimate:
    """The objective at one point. An exact one has no replications."""

    value: float
    levels: dict[Level, tuple[float, float]]
    """The mean and standard deviation of the availability and of the service level."""
    influence: Array = field(default_factory=lambda: np.zeros(0))
    bounds: list[float] | None = None
    """An interval that is better than the one which the standard error gives."""
    accuracy: float = 0.0
    """Of an exact one, as a share of it."""

    @classmethod
    def exact(cls, value: float, accuracy: float) -> "Estimate":
        """The closed form is exact only where no unit is ever down."""
        return cls(value, dict.fromkeys(LEVELS, (1.0, 0.0)), accuracy=accuracy)

    @property
    def count(self) -> int:
        return len(self.influence)

    @property
    def stderr(self) -> float:
        return _with_error(self.value, self.influence)["stderr"]

    def summary(self, *, meets_floors: bool) -> Performance:
        error = _with_error(self.value, self.influence)
        return {
            "objective": self.value,
            "stderr": error["stderr"],
            "interval": list(self.bounds or error["interval"]),
            "availability": self._level("availability"),
            "service_level": self._level("service_level"),
            "meets_floors": meets_floors,
        }

    def _level(self, name: Level) -> common.Estimate:
        mean, sd = self.levels[name]
        return {"mean": mean, "stderr": sd / math.sqrt(self.count or 1)}

    def resolution(self, other: "Estimate") -> float:
        """The least difference between two exact ones that is not the method's own."""
        return max(self.accuracy, other.accuracy) * abs(other.value)

    def minus(self, other: "Estimate") -> PairedDifference:
        """The paired difference from an estimate on the same replications."""
        gap, noise = self.value - other.value, ROUNDING * abs(other.value)
        influence = self.influence - other.influence
        return _with_error(gap if abs(gap) > noise else 0.0, np.where(np.abs(influence) > noise, influence, 0.0))


def _with_error(mean: float, influence: Array) -> PairedDifference:
    if not len(influence):
        return {"mean": mean, "stderr": 0.0, "interval": [mean, mean]}
    stderr = mean_and_sd(influence)[1] / math.sqrt(len(influence))
    return {"mean": mean, "stderr": stderr, "interval": interval(mean, stderr, len(influence))}


@dataclass(frozen=True)
class Goal:
    objective: str
    """"lcc", "eac", "endless", or a percentile of the LCC such as "p90"."""
    floors: dict[Level, float]
    years: float | None = None
    """How long the fleet is followed for a yearly cost, at every point. None where one life stands for all."""

    @classmethod
    def of(cls, objective: Any, floors: dict[Level, Any]) -> "Goal":
        name = str(objective).strip().lower()
        is_percentile = re.fullmatch(r"p[0-9]{1,2}(\.[0-9]+)?", name) and float(name[1:]) > 0
        if name not in ("lcc", *_YEARLY) and not is_percentile:
            raise InputError(optimize.NO_SUCH_OBJECTIVE(value=str(objective)[:40]).at("objective"))
        return cls(name, {level: _floor(level, value) for level, value in floors.items() if value is not None})

    @property
    def quantile(self) -> float | None:
        return float(self.objective[1:]) / 100 if self.objective.startswith("p") else None

    @property
    def is_yearly(self) -> bool:
        return self.objective in _YEARLY

    def _one_life_serves(self, batch: Batch) -> bool:
        return one_life_serves(batch, new=self.objective == "eac")

    def measuring(self, batches: Sequence[Batch]) -> "Goal":
        """The goal that measures all of some points alike: by one life, or else by the fleet, equally long."""
        if not self.is_yearly or all(map(self._one_life_serves, batches)):
            return self
        studies = (yearly_cost_study(batch, new=self.objective == "eac", one_life=False) for batch in batches)
        return replace(self, years=max(study.case.scenario.horizon_years for study in studies))

    def accuracy(self, batch: Batch) -> float:
        """Of the closed form at a point, as a share."""
        return ACCURACY if self.is_yearly and not self._one_life_serves(batch) else 0.0

    def problem(self, case: Case, values: dict[str, Any]) -> Notice | None:
        """Why the objective is unknown at some varied values. A life that is cut short has another's EAC."""
        if not self.is_yearly:
            return None
        longest = case.years_followed
        for path, age in values.items():
            if acting_keys(path)[-2:] == ("replace", "at_years") and isinstance(age, int | float) and age > longest:
                return optimize.AGE_PAST_THE_HORIZON(years=longest)
        return None

    def solve(self, case: Case) -> float | None:
        """The objective from the closed form, or None where that is not exact."""
        if self.is_yearly:
            if reasons(case):
                return None
            found = long_run(case) if self.objective == "eac" else endless(case)
            return found.eac if found and found.exact else None
        solution = solve(case, distribution=self.quantile is not None)
        if not solution.exact:
            return None
        return solution.mean if self.quantile is None else float(solution.quantile(self.quantile))

    def batches(self, batch: Batch) -> list[Batch]:
        """What a point takes: the fleet as it is and, if it is another, the study of its yearly cost."""
        if not self.is_yearly:
            return [batch]
        if self.years is None and not self._one_life_serves(batch):
            raise OneLifeFailsError(batch)
        study = yearly_cost_study(
            batch, new=self.objective == "eac", one_life=self.years is None, least_years=self.years or 0
        )
        return [batch] if study is batch else [batch, study]

    def keep(self, batch: Batch) -> Keep:
        own = keep_yearly_cost(batch).columns if self.is_yearly else (batch.layout.total("lcc"),)
        return Keep((*map(batch.layout.total, LEVELS), *own))

    def estimate(self, samples: list[Sample], count: int) -> Estimate:
        """From the first replications of a point's `batches`."""
        fleet = samples[0]
        levels = {name: mean_and_sd(fleet.values(fleet.layout.total(name))[:count]) for name in LEVELS}
        if self.is_yearly:
            found = yearly_cost(samples[-1], fleet.batch.case, count)
            return Estimate(found.mean, levels, found.influence)
        costs = fleet.lcc[:count]
        if self.quantile is None:
            mean = mean_and_sd(costs)[0]
            return Estimate(mean, levels, costs - mean)
        value, influence = _quantile(costs, self.quantile)
        return Estimate(value, levels, influence, quantile_interval(np.sort(costs), self.quantile))

    def shortfall(self, estimate: Estimate, replications: int | None = None) -> float:
        """How far a point is below the floors. With `replications`, it must clear them by the error of so many."""
        margin = _ONE_SIDED_95 / math.sqrt(replications) if replications else 0.0
        levels = ((floor, *estimate.levels[name]) for name, floor in self.floors.items())
        return sum(max(floor - mean + margin * sd - ROUNDING, 0.0) for floor, mean, sd in levels)


def _floor(level: str, value: Any) -> float:
    name = f"min {level.replace('_', ' ')}"
    floor = fraction_option(value, name)
    if floor > 1:
        raise InputError(optimize.FLOOR_ABOVE_ONE(value=repr(value)).at(name))
    return floor


def _quantile(costs: Array, p: float) -> tuple[float, Array]:
    width = min(p, 1 - p) * min((len(costs) * min(p, 1 - p)) ** (-1 / 3), 1)
    below, value, above = np.quantile(costs, [p - width, p, p + width])
    return float(value), (p - (costs <= value)) * (above - below) / (2 * width)
