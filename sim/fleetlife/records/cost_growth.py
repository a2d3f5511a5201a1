"""The costs of one class's log by age: the fit, the values that it gives a scenario, and its warnings.

    fitted = fit_costs(log, costs, found.modes, usage.per_year)    # None if the log has no costs to fit
    summary["cost_growth"] = fitted.summary(confidence)            # with the ages covered
    warnings += fitted.warnings()
    fitted.annual_costs(years)                                     # `Entries` under [assets.NAME]
    fitted.failure_costs(mode.name, years)                         # and under [assets.NAME.failures.MODE]
    entries.repair_hours(downtime_of(log, hours, mode.which))      # likewise; see `downtime`

`years` is the greatest age that the scenario can reach: its horizon, plus the age of its oldest unit. A log with meters
has its ages in use, so there the costs are fitted against use, and a year of age is `per_year` of it.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fleetlife.core.messages import cost_growth as messages
from fleetlife.core.notices import Notice
from fleetlife.records.costs import Costs
from fleetlife.records.entries import Entries, by_age, lognormal, outlay, yearly_entries
from fleetlife.records.models import growth
from fleetlife.records.models.growth import BINS, Growth, Spending, fit_growth
from fleetlife.records.models.modes import FEWEST_IN_A_MODE, Mode
from fleetlife.records.models.power_law import power_law_of
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.vocabulary import OTHER
from fleetlife.results.cost_growth import CostGrowth, TrackedYear

Expected = Callable[[np.ndarray], np.ndarray]
"""The failures expected from new, or from an overhaul, to each age in the log's own unit of time."""

_CALENDAR_UNITS = ("days", "weeks", "months", "years")
_LARGE_SHARE = 0.2
_NOTABLE_GROWTH = 0.05
_OFF_TRACK = 1.5
_SURE = 0.05


@dataclass(frozen=True)
class Jobs:
    """Jobs of one kind."""

    rows: np.ndarray
    unit: np.ndarray
    age: np.ndarray
    """In years since new."""
    cost: np.ndarray
    """NaN where it is unknown."""

    def only(self, which: np.ndarray) -> "Jobs":
        return Jobs(self.rows[which], self.unit[which], self.age[which], self.cost[which])


@dataclass(frozen=True)
class FittedCosts:
    log: Log
    per_year: float
    is_deflated: bool
    used: np.ndarray
    """Which units the costs were fitted to."""
    modes: Sequence[Mode]
    failures: Jobs
    mode: np.ndarray
    """For each of those, its index of `modes`."""
    others: Jobs
    per_failure: Growth | None
    other_per_year: Growth | None

    @property
    def over(self) -> Literal["age", "use", "calendar time"]:
        if self.log.observed.ageless[self.used].any():
            return "calendar time"
        return "age" if self.log.clock.unit in (*_CALENDAR_UNITS, None) else "use"

    @property
    def ages(self) -> tuple[float, float]:
        """The youngest and the oldest that were observed, in years."""
        _, start, end = _windows(self.log, self.used, self.per_year)
        return float(start.min()), float(end.max())

    def level(self, index: int) -> float:
        """What a failure of a mode costs where the factor is 1. One with no known cost takes the mean of all."""
        if self.per_failure is None:
            return 0.0
        if np.isnan(self.failures.cost[self.mode == index]).all():
            return math.exp(self.per_failure.log_mean.value)
        return max(float(self.per_failure.levels[index]), 0.0)

    def level_of(self, mode: str) -> float:
        """The same by its name. One that is no mode's stands for all failures."""
        names = [known.name for known in self.modes]
        if mode in names or self.per_failure is None:
            return self.level(names.index(mode) if mode in names else 0)
        return math.exp(self.per_failure.log_mean.value)

    def times(self, factor: float) -> "FittedCosts":
        fits = [fit and fit.times(factor) for fit in (self.per_failure, self.other_per_year)]
        failures = replace(self.failures, cost=factor * self.failures.cost)
        return replace(self, per_failure=fits[0], other_per_year=fits[1], failures=failures)

    def failure_costs(self, mode: str | None, years: float) -> Entries:
        """`cost` and `cost_factor` of a mode, or of all failures together for None or a name that is no mode's."""
        fit, names = self.per_failure, [known.name for known in self.modes]
        if fit is None:
            return Entries()
        jobs, mean, error = self.failures, math.exp(fit.log_mean.value), fit.log_mean.error
        if mode in names:
            index = names.index(mode)
            if not np.isnan(jobs.cost[self.mode == index]).all():
                jobs, mean, error = jobs.only(self.mode == index), self.level(index), float(fit.level_errors[index])
        jobs = jobs.only(~np.isnan(jobs.cost))
        factors = fit.curve(jobs.age)
        # Weighted so that the spread of the total is right, and a factor near 0 cannot blow it up.
        sd = math.sqrt(((jobs.cost - mean * factors) ** 2).sum() / max((factors**2).sum(), 1e-300))
        sd *= math.sqrt(len(factors) / max(len(factors) - 1, 1))
        entries = by_age("cost_factor", fit, 1.0, years)
        cost, uncertain = outlay(mean, sd), {}
        if isinstance(cost, dict):
            uncertain["cost.mean"] = lognormal(mean, max(error, sd / mean / math.sqrt(len(factors))))
        return Entries(
            {"cost": cost, **entries.values},
            {"cost": f"from {len(factors):,} costs in the log", **entries.comments},
            uncertain | entries.uncertain,
            entries.correlations,
        )

    def annual_costs(self, years: float) -> Entries:
        """`annual_costs`, for the jobs that are neither failures nor overhauls."""
        if self.other_per_year is None:
            return Entries()
        return yearly_entries("other_work", self.other_per_year, years, "the log's other jobs, per unit and year")

    def summary(self, confidence: float, expected: Mapping[str, Expected] | None = None) -> CostGrowth:
        """`expected` has the scenario's law for each mode, by name, where that is not the mode's own power law."""
        youngest, oldest = self.ages
        return {
            "over": self.over,
            "units": int(self.used.sum()),
            "youngest_years": youngest,
            "oldest_years": oldest,
            "per_failure": self.per_failure.summary(confidence) if self.per_failure else None,
            "other_per_year": self.other_per_year.summary(confidence) if self.other_per_year else None,
            "by_age": self._tracked(expected or {}),
        }

    def warnings(self, expected: Mapping[str, Expected] | None = None) -> list[Notice]:
        """Those that bear on an answer from the scenario."""
        fits = {messages.OF_A_FAILURE(): self.per_failure, messages.OF_OTHER_WORK(): self.other_per_year}
        found = growth_warnings(fits, units=int(self.used.sum()), youngest=self.ages[0])
        curves = [fit.curve for fit in fits.values() if fit]
        if self.over == "calendar time" and any(curve.slope for curve in curves):
            found.append(messages.IN_CALENDAR_TIME())
        if self.log.clock.date is not None and not self.is_deflated and any(curve.slope > 0 for curve in curves):
            found.append(messages.MAY_BE_INFLATION())
        costs = np.nan_to_num(np.concatenate([self.failures.cost, self.others.cost]))
        if costs.max() > max(_LARGE_SHARE, 10 / len(costs)) * costs.sum() > 0:
            row = np.concatenate([self.failures.rows, self.others.rows])[costs.argmax()]
            where = self.log.rows.table.where(int(row))
            found.append(messages.ONE_LARGE_JOB(where=where, share=costs.max() / costs.sum()))
        return found + self._off_track(self._tracked(expected or {}))

    def law_of(self, mode: Mode) -> Expected:
        """The mode's power law, or a constant rate where ages are unknown or its failures are too few."""
        is_enough = mode.failures >= FEWEST_IN_A_MODE or len(self.modes) == 1
        if mode.law and is_enough and not self.log.in_calendar_time:
            return mode.law.expected
        return lambda age: age * mode.failures / self.log.history.exposure

    def _tracked(self, expected: Mapping[str, Expected]) -> list[TrackedYear]:
        history, (_, start, end) = self.log.history, _windows(self.log, self.used, self.per_year)
        spans = self.used[history.unit]
        zero, opens, closes = history.zero[spans], history.start[spans], history.end[spans]
        laws = [(expected.get(mode.name) or self.law_of(mode), self.level(i)) for i, mode in enumerate(self.modes)]
        years = max(math.ceil(end.max() - 1e-9), 1)
        failures, others = (np.bincount(_year(jobs.age, years), cost, years) for jobs, cost in self.filled())
        found: list[TrackedYear] = []
        for year in range(years):
            exposure = float((np.clip(year + 1, start, end) - np.clip(year, start, end)).sum())
            first, last = (np.clip(age * self.per_year - zero, opens, closes) for age in (year, year + 1))
            in_spans = float((last - first).sum()) / self.per_year
            if in_spans < 1e-9:
                continue
            fitted = 0.0
            if self.per_failure:
                spent = sum(level * float((law(last) - law(first)).sum()) for law, level in laws)
                fitted += spent / in_spans * float(self.per_failure.curve(year + 0.5))
            if self.other_per_year:
                fitted += float(self.other_per_year.levels[0] * self.other_per_year.curve(year + 0.5))
            logged = float(failures[year] / in_spans + others[year] / exposure)
            found.append({"year": year + 1, "unit_years": exposure, "logged": logged, "fitted": fitted})
        return found

    def filled(self) -> list[tuple[Jobs, np.ndarray]]:
        """The failures and the other jobs, each with its costs, of which the unknown are at the fitted mean."""
        levels = np.array([self.level(index) for index in range(len(self.modes))])
        means = levels[self.mode] * (self.per_failure.curve(self.failures.age) if self.per_failure else 0)
        failures = np.where(np.isnan(self.failures.cost), means, self.failures.cost)
        return [(self.failures, failures), (self.others, _at_the_mean(self.others.cost))]

    def _off_track(self, tracked: list[TrackedYear]) -> list[Notice]:
        """Whether the fit misses a third of the ages by half, and by more than its jobs and units can explain."""
        if len(tracked) < 3:
            return []
        years = tracked[-1]["year"]
        variances = sum(np.bincount(_year(jobs.age, years), cost**2, years) for jobs, cost in self.filled())
        unit, start, end = _windows(self.log, self.used, self.per_year)
        seen = np.bincount(unit, end - start, len(self.used))
        spent = np.sum([np.bincount(jobs.unit, cost, len(seen)) for jobs, cost in self.filled()], axis=0)
        yearly = spent / np.maximum(seen, 1e-9) / max(spent.sum() / seen.sum(), 1e-300)
        unlikeness = math.sqrt(np.average((yearly - 1) ** 2, weights=seen))
        for part in np.array_split(np.arange(len(tracked)), 3)[::-1]:
            rows = [tracked[index] for index in part]
            logged = sum(row["logged"] * row["unit_years"] for row in rows)
            fitted = sum(row["fitted"] * row["unit_years"] for row in rows)
            first, last = rows[0]["year"], rows[-1]["year"]
            error = math.sqrt(np.asarray(variances)[first - 1 : last].sum() * max(fitted / max(logged, 1e-300), 1))
            shares = np.bincount(unit, np.clip(last, start, end) - np.clip(first - 1, start, end))
            error = math.hypot(error, fitted * unlikeness * float(np.linalg.norm(shares) / shares.sum()))
            if logged > 0 and abs(fitted - logged) > 3 * error and not 1 / _OFF_TRACK < fitted / logged < _OFF_TRACK:
                return [messages.OFF_TRACK(first=first, last=last, ratio=fitted / logged)]
        return []


def fit_costs(log: Log, costs: Costs | None, modes: Sequence[Mode], per_year: float | None) -> FittedCosts | None:
    """One curve for the cost of a failure, with a level for each mode, and one for the yearly cost of other jobs.

    Units of unknown age are left out if the rest have half the failures. None without costs, or without `per_year`.
    """
    if costs is None or not per_year:
        return None
    positions, unit = log.positions, log.rows.unit
    used = ~np.isnan(log.end)
    if 2 * np.count_nonzero(log.observed.ageless[unit[positions]]) < len(positions):
        used &= ~log.observed.ageless
    if not modes:
        modes = [Mode("failure", np.ones(len(positions), bool), len(positions), power_law_of(log.history))]
    mode = np.zeros(len(positions), int)
    for index, known in enumerate(modes):
        mode[known.which] = index
    failures = Jobs(
        positions, unit[positions], log.age[positions] / per_year, costs.values[positions] / log.count[positions]
    )
    failures, mode = failures.only(used[failures.unit]), mode[used[failures.unit]]
    costed, per_failure = ~np.isnan(failures.cost), None
    if costed.any():
        jobs = failures.only(costed)
        each = np.ones(len(jobs.age))
        per_failure = fit_growth(growth.spending_of(jobs.unit, jobs.age, jobs.cost, each, mode[costed], len(modes)))
    others = _other_jobs(log, costs, used, per_year)
    other_per_year = fit_growth(_yearly_spending(others, *_windows(log, used, per_year))) if len(others.age) else None
    if per_failure is None and other_per_year is None:
        return None
    is_deflated = costs.price_date is not None
    return FittedCosts(log, per_year, is_deflated, used, modes, failures, mode, others, per_failure, other_per_year)


def _other_jobs(log: Log, costs: Costs, used: np.ndarray, per_year: float) -> Jobs:
    rows, windows = (
        np.flatnonzero(log.rows.kept & (log.rows.events.codes == OTHER) & ~log.rows.is_accident),
        log.observed.windows,
    )
    unit, age = log.rows.unit[rows], log.age[rows]
    window = np.minimum(windows.holding(unit, age), len(windows.unit) - 1)
    is_observed = used[unit] & (windows.unit[window] == unit) & (age >= windows.start[window])
    return Jobs(rows, unit, age / per_year, costs.values[rows]).only(is_observed)


def _windows(log: Log, used: np.ndarray, per_year: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The unit, start and end of each stretch observed, in years."""
    windows = log.observed.windows
    kept = used[windows.unit] & ~np.isnan(windows.end)
    return windows.unit[kept], windows.start[kept] / per_year, windows.end[kept] / per_year


def _yearly_spending(jobs: Jobs, unit: np.ndarray, start: np.ndarray, end: np.ndarray) -> Spending:
    """The jobs bring the amounts, and the windows of observation the exposure."""
    youngest, oldest = float(start.min()), float(end.max())
    edges = np.linspace(youngest, oldest, BINS + 1)
    years = np.diff(np.clip(edges, start[:, None], end[:, None]), axis=1)
    window, seen = np.nonzero(years)
    costs, none = _at_the_mean(jobs.cost), np.zeros(len(window))
    values = (
        np.append(costs, none),
        np.append(np.sqrt(np.maximum(costs, 0)), none),
        np.append(0 * costs, years[years > 0]),
    )
    units = np.append(jobs.unit, unit[window])
    bins = np.append(growth.bin_of(jobs.age, youngest, oldest), seen)
    return growth.binned(
        units, 0 * units, 1, bins, values, (edges[1:] + edges[:-1]) / 2, (youngest, oldest), len(costs)
    )


def _at_the_mean(costs: np.ndarray) -> np.ndarray:
    unknown = np.isnan(costs)
    return np.where(unknown, 0.0 if unknown.all() else costs[~unknown].mean(), costs)


def _year(age: np.ndarray, years: int) -> np.ndarray:
    return np.clip(np.ceil(age - 1e-9), 1, years).astype(int) - 1


def growth_warnings(fits: Mapping[Notice, Growth | None], units: int, youngest: float) -> list[Notice]:
    """Of some fits, each under the phrase for its cost."""
    found = []
    for cost, fit in fits.items():
        if fit and fit.curve.form == "level" and fit.rate and fit.rate.value > max(_NOTABLE_GROWTH, fit.rate.error):
            low, high = fit.summary(confidence=0.9)["growth_bounds"] or [0.0, 0.0]
            found.append(messages.NOT_SHOWN(cost=cost, low=low, high=high))
        elif fit and fit.curve.slope > 0 and 2 * fit.chance > _SURE:
            found.append(messages.NOT_SURE(cost=cost, p=2 * fit.chance))
    if any(fit.curve.slope for fit in fits.values() if fit):
        if units < growth.FEWEST_UNITS:
            found.append(messages.FEW_UNITS(units=units))
        if youngest > 2:
            found.append(messages.NO_YOUNG_UNITS(years=youngest))
    return found
