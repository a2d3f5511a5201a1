"""A class of a log with each unit at its own level, of failures and of cost."""

import math
from dataclasses import dataclass, replace

import numpy as np

from fleetlife.records.fleet.group import Group
from fleetlife.records.fleet.laws import scenario_modes
from fleetlife.records.forecast.outlook import Expected, Outlook
from fleetlife.records.forecast.stretches import Stretches, ages_on, stretches_of
from fleetlife.records.models.credibility import MOST_YEARS, Misses, by_unit_and_year, fit_levels
from fleetlife.records.models.power_law import Law
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.vocabulary import OTHER
from fleetlife.tables.dates import DAYS_PER_YEAR


@dataclass(frozen=True)
class Usual:
    """What a usual unit of a class has in some stretches. Failures include accidents."""

    failures: np.ndarray
    of_failures: np.ndarray
    """Their cost."""
    of_other_work: np.ndarray


@dataclass(frozen=True)
class Happened:
    """The same, as logged. A job with no cost counts at the mean of its kind."""

    failures: np.ndarray
    cost: np.ndarray
    accidents: np.ndarray
    of_accidents: np.ndarray


class LogModel:
    def __init__(self, group: Group, log: Log, last_day: float | None, failure_cost: float | None = None) -> None:
        """`last_day` ends the last year of a dated log. `failure_cost` takes the place of the log's."""
        self.group = group
        self.log = log
        self.per_year = group.usage.per_year or 1
        self.failure_cost = failure_cost
        # A Kijima model has no formula for its expected failures, so the power law stands in for it.
        self.modes = scenario_modes(log, group.found, "power-law") if group.repair else group.modes
        past = self._past(last_day)
        usual, had = self.usual(past), happened(group, log, past)

        def yearly(values: np.ndarray) -> np.ndarray:
            return by_unit_and_year(past.unit, past.year.max(initial=0) - past.year, values, len(log.end))

        frailty = group.found.frailty
        weight = frailty.burstiness / frailty.lasting_variance if frailty and frailty.lasting_variance else math.inf
        self.failures = fit_levels(yearly(had.failures), yearly(usual.failures), weight)
        # Given its failures, a unit's cost tells how dear its jobs are. An accident says nothing of that.
        accidents = self._accidents(past)
        each = (usual.of_failures - accidents[1]) / np.maximum(usual.failures - accidents[0], 1e-300)
        due = each * (had.failures - had.accidents) + usual.of_other_work
        is_logged = failure_cost is None
        self.costs = fit_levels(yearly(had.cost - had.of_accidents), yearly(due * is_logged))
        failing, costing = self.failures.own[:, :-1], self.costs.own[:, :-1]
        self._failure_misses = Misses.of(yearly(had.failures), failing * yearly(usual.failures))
        predicted = costing * (failing * yearly(usual.of_failures) + yearly(usual.of_other_work))
        spent = had.cost
        if failure_cost is not None:
            each_accident = group.accidents.mean_cost if group.accidents else 0.0
            spent = failure_cost * (had.failures - had.accidents) + each_accident * had.accidents + usual.of_other_work
        self._cost_misses = Misses.of(yearly(spent), predicted)

    def _past(self, last_day: float | None) -> Stretches:
        """By calendar year back from the last day or, with no dates, by each unit's years of use."""
        log, back = self.log, np.arange(MOST_YEARS, -1, -1)
        if last_day is None or log.clock.date is None:
            edges = np.nan_to_num(log.end)[:, None] - self.per_year * back
            if not self.group.usage.per_year:
                edges = np.nan_to_num(log.end)[:, None] * [0.0, 1.0]
        else:
            edges = ages_on(log, log.clock.date, last_day + 1 - DAYS_PER_YEAR * back, self.per_year)
        edges[:, 0] = -np.inf
        edges[:, -1] = np.inf
        return stretches_of(log, edges)

    def _accidents(self, cells: Stretches) -> tuple[np.ndarray, np.ndarray]:
        """How many, and their cost."""
        accidents = self.group.accidents
        count = accidents.law.expected(cells.end - cells.start) if accidents else np.zeros(len(cells.unit))
        return count, count * (accidents.mean_cost if accidents else 0.0)

    def usual(self, cells: Stretches, years: np.ndarray | None = None, ages: np.ndarray | None = None) -> Usual:
        """`years` are the stretches' lengths and `ages` their middles, if not those that their use implies."""
        costs = self.group.growth
        ages = cells.middle / self.per_year if ages is None else ages
        years = (cells.end - cells.start) / self.per_year if years is None else years
        failures, of_failures = self._accidents(cells)
        for mode in self.modes:
            count = mode.law.expected(cells.end) - mode.law.expected(cells.start) if mode.law else 0.0
            failures = failures + count
            if self.failure_cost is not None:
                of_failures = of_failures + count * self.failure_cost
            elif costs and costs.per_failure:
                of_failures = of_failures + count * costs.level_of(mode.name) * costs.per_failure.curve(ages)
        other = costs.other_per_year if costs else None
        return Usual(failures, of_failures, years * other.levels[0] * other.curve(ages) if other else 0 * years)

    @property
    def has_costs(self) -> bool:
        return self.failure_cost is not None or self.group.growth is not None

    def predicted(self, cells: Stretches) -> tuple[np.ndarray, np.ndarray]:
        """Each stretch's failures and cost, at its unit's own levels."""
        usual, failing = self.usual(cells), self.failures.now[cells.unit]
        cost = self.costs.now[cells.unit] * (failing * usual.of_failures + usual.of_other_work)
        return failing * usual.failures, cost

    def outlook(self, cells: Stretches) -> Outlook:
        units = len(self.log.end)
        failures, cost = (np.bincount(cells.unit, values, units) for values in self.predicted(cells))
        return Outlook(
            np.bincount(cells.unit, minlength=units) > 0,
            Expected(cost, self._cost_misses) if self.has_costs else None,
            Expected(failures, self._failure_misses),
        )

    def as_it_is_now(self) -> Group:
        """The class at its level of the latest years, which its new units share."""
        group, failing = self.group, self.failures.of_class
        if group.repair:
            return group

        def scaled(law: Law) -> Law:
            return law if failing == 1 else Law(law.shape, law.scale / failing ** (1 / law.shape), law.covariance)

        accidents, growth = group.accidents, group.growth
        return replace(
            group,
            modes=[replace(mode, law=scaled(mode.law)) if mode.law else mode for mode in group.modes],
            growth=growth.times(self.costs.of_class) if growth else None,
            accidents=accidents and accidents.times(scaled(accidents.law), self.costs.of_class),
        )


def happened(group: Group, log: Log, cells: Stretches) -> Happened:
    """By stretch. Overhauls are left out."""
    rows = log.rows
    accidents = np.flatnonzero(rows.kept & rows.is_accident)
    others = np.flatnonzero(rows.kept & (rows.events.codes == OTHER) & ~rows.is_accident)

    def totals(jobs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        cell = cells.holding(rows.unit[jobs], log.age[jobs])
        costs = group.costs.values[jobs] / log.count[jobs] if group.costs else np.full(len(jobs), np.nan)
        is_known = ~np.isnan(costs)
        costs = np.where(is_known, costs, costs[is_known].mean() if is_known.any() else 0.0)
        inside, size = cell >= 0, len(cells.unit)
        return np.bincount(cell[inside], minlength=size).astype(float), np.bincount(cell[inside], costs[inside], size)

    failed, crashed, worked = totals(log.positions), totals(accidents), totals(others)
    return Happened(failed[0] + crashed[0], failed[1] + crashed[1] + worked[1], *crashed)
