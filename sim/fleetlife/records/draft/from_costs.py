"""A class of a table of costs as an asset.

With no use in the table its cost goes by age. With use it goes by the meter, as that of jobs which come with the hours
run: some at a steady rate, and some more often as the meter rises. A hard-worked place is then dear for any unit in it.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import nnls

from fleetlife.core import limits
from fleetlife.records.draft.asset import AssetDraft
from fleetlife.records.draft.text import Text
from fleetlife.records.draft.units import most_hours, own_factor, rounded_use
from fleetlife.records.entries import Entries, lognormal, outlay, yearly_entries
from fleetlife.records.models.growth import Growth
from fleetlife.records.reading.usage import NOMINAL_HOURS
from fleetlife.records.yearly.classes import CostClass

CATEGORY = "running"
_POWERS = (1.0, 1.25, 1.5, 2.0)  # of the meter, among which one follows an exponential best
_JOBS_A_YEAR = (1, 24)  # the fewest and the most. Within them, their size gives the years their true scatter


@dataclass
class CostDraft(AssetDraft):
    costs: CostClass

    @property
    def oldest_years(self) -> float:
        return self.costs.years.ages[1]

    @property
    def ages(self) -> tuple[float, float]:
        return self.costs.years.ages

    @property
    def hours_per_year(self) -> float | None:
        return self.costs.years.level_use if self.costs.spent.measure == "hours" else None

    @cached_property
    def _growth(self) -> Growth:
        """At the class's level of the latest years, which its new units share."""
        return self.costs.growth.times(self.costs.levels.of_class)

    @cached_property
    def _parts(self) -> dict[float, float]:
        """A year's cost at the level use, as a sum of powers of the meter in years: the factor of each."""
        curve, level = self._growth.curve, float(self._growth.levels[0])
        if curve.slope <= 0:
            return {0.0: level * float(curve(curve.centre))}
        ages = np.linspace(0, 1.5 * curve.oldest, 50)
        fits = {power: nnls(np.column_stack([ages**0, ages**power]), level * curve(ages)) for power in _POWERS}
        power = min(fits, key=lambda power: fits[power][1])
        return {
            own: factor
            for own, factor in zip((0.0, power), fits[power][0].tolist(), strict=True)
            if factor > 1e-9 * level
        }

    @cached_property
    def rows(self) -> list[dict[str, Any]]:
        costs, units = self.costs, self.costs.spent.units
        meter, pace = costs.next_year
        age = np.round(units.age, 3)
        hours_each = self.hours_per_year or NOMINAL_HOURS
        if costs.years.level_use:
            use = rounded_use(pace, hours_each)
            hours = np.minimum(np.round(meter * hours_each), most_hours(age))
            start = hours / hours_each
            written = sum(b * ((start + use) ** (p + 1) - start ** (p + 1)) / (p + 1) for p, b in self._parts.items())
        else:
            written = self._growth.levels[0] * self._growth.curve(age + 0.5)
        expected = costs.outlook().cost
        assert expected
        rows = []
        for i in np.flatnonzero(costs.in_service).tolist():
            row: dict[str, Any] = {"name": units.names[i][: limits.NAME_LENGTH], "age_years": float(age[i])}
            if costs.years.level_use:
                row |= {"hours": float(hours[i])} | own_factor("use_factor", use[i])
            row |= own_factor("cost_factor", expected.by_unit[i] / max(np.asarray(written)[i], 1e-300))
            rows.append(row)
        return rows

    def _write(self, text: Text, years: int, *, with_units: bool) -> None:
        costs, table = self.costs, ("assets", self.name)
        self.warnings += costs.warnings()
        weight, use = float(costs.years.periods.cost.sum()), costs.years.level_use
        if use and self.hours_per_year:
            text.put("hours_per_year", use, "the level use")
        elif use:
            measure = costs.spent.measure or "units of use"
            text.put("hours_per_year", NOMINAL_HOURS, f"these stand for the level use of {use:,.0f} {measure}")
        else:
            text.put_entries(table, yearly_entries(CATEGORY, self._growth, years, "the table's costs"), weight)
        self._put_units(text, with_units=with_units)
        for power, factor in self._parts.items() if use else ():
            mode = (*table, "failures", "wear" if power else "upkeep")
            text.table(*mode)
            text.put_entries(mode, self._jobs(power, factor), weight / 2)

    def _jobs(self, power: float, factor: float) -> Entries:
        growth, misses = self._growth, self.costs.misses
        level = float(growth.levels[0])
        scatter = misses.squares[0] / max(misses.predicted[0], 1e-300)
        cost = float(np.clip(scatter / 2, level / _JOBS_A_YEAR[1], level / _JOBS_A_YEAR[0]))
        hours = (self.hours_per_year or NOMINAL_HOURS) * (cost * (power + 1) / factor) ** (1 / (power + 1))
        error = growth.log_mean.error
        if power and growth.rate:
            error = math.hypot(error, growth.rate.error / abs(growth.rate.value))
        values = {"shape": power + 1, "scale_hours": hours, "cost": outlay(cost, cost)}
        comment = "the part of the table's costs that " + ("rises with the meter" if power else "is level")
        return Entries(values, {"shape": comment}, {"cost.mean": lognormal(cost, error)})
