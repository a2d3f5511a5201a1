"""What a class's units are expected to cost over a stretch of time, whatever kind of records it was fitted to."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from fleetlife.records.forecast.stretches import anniversaries
from fleetlife.records.models.credibility import Misses
from fleetlife.results.forecast import Forecast, Range
from fleetlife.tables.dates import iso

LEVEL = 0.9


@dataclass(frozen=True)
class Expected:
    """Of cost or of failures."""

    by_unit: np.ndarray
    """With a value for each of the whole fleet's units, which is 0 for those of other classes."""
    misses: Misses

    def __add__(self, other: "Expected") -> "Expected":
        return Expected(self.by_unit + other.by_unit, self.misses + other.misses)

    def range(self) -> Range:
        mean = float(self.by_unit.sum())
        low, high = self.misses.band(mean, LEVEL)
        return {"mean": mean, "p05": low, "p95": high}


@dataclass(frozen=True)
class Outlook:
    is_there: np.ndarray
    """Which of the fleet's units it is about."""
    cost: Expected | None
    failures: Expected | None


def of_the_fleet(classes: Sequence[Outlook]) -> Outlook:
    def total(parts: list[Expected | None]) -> Expected | None:
        known = [part for part in parts if part]
        return reduce(operator.add, known) if known else None

    is_there = np.any([own.is_there for own in classes], axis=0)
    return Outlook(is_there, total([own.cost for own in classes]), total([own.failures for own in classes]))


def forecast_of(classes: Sequence[Outlook], names: Sequence[str], as_of: float) -> Forecast:
    first_day, following = anniversaries(as_of + 1, as_of + 1)
    fleet = of_the_fleet(classes)
    cost, failures = fleet.cost, fleet.failures
    return {
        "from": iso(first_day),
        "to": iso(following - 1),
        "cost": cost.range() if cost else None,
        "failures": failures.range() if failures else None,
        "units": [
            {
                "unit": names[unit],
                "cost": float(cost.by_unit[unit]) if cost else None,
                "failures": float(failures.by_unit[unit]) if failures else None,
            }
            for unit in np.flatnonzero(fleet.is_there).tolist()
        ],
    }
