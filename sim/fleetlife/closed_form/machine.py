"""An asset type under a policy, reduced to what the closed form needs: prices, and Poisson streams of costs.

Where an assumption fails, this is where the nearest closed form is chosen. `reasons` says so.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.closed_form.distributions.amounts import Amount
from fleetlife.closed_form.imperfect import ImperfectRepair
from fleetlife.closed_form.reasons import Reason, about_inputs, about_one_life, ends_at_random, wear_kept
from fleetlife.closed_form.scheduled.intensity import NODES, WEIGHTS, power_law_failures, yearly_failures
from fleetlife.closed_form.scheduled.pieces import MOMENT, Pieces
from fleetlife.closed_form.scheduled.timeline import Successors
from fleetlife.model import money
from fleetlife.model.layout import annual_category
from fleetlife.model.money import Array, Discounting
from fleetlife.scenario.assets import FailureMode, NewInPlace, Progress, UnitInService
from fleetlife.scenario.case import Case
from fleetlife.scenario.distributions import Distribution, mean_of


@dataclass(frozen=True)
class Job:
    """What a failure, an overhaul or a replacement costs, before tax."""

    category: str
    cost: float | Distribution
    extras: dict[str, float]
    """Expected downtime, shortfall and spares, by category."""

    def amount(self, covered: bool = False, factor: float = 1.0) -> Amount:
        return Amount(0.0 if covered else self.cost, sum(self.extras.values()), factor)


@dataclass(frozen=True)
class Mode:
    index: int
    """Among the asset's."""
    job: Job
    fatal: bool
    per_year: object
    law: Array | ImperfectRepair
    """Rows of (from_hours, shape, scale_hours), or what gives them where repairs remove wear."""
    with_k: bool
    cost_factor: Array
    """By year of age."""
    share: Array
    """The part of the scenario's mode that this stands for, by year of age."""

    def failures(self, pieces: Pieces, decays: Sequence[float]) -> Array:
        """∫ exp(-decay t) λ(t) dt for one unit: a row for each decay, a column for each piece."""
        if not self.with_k:
            pieces = replace(pieces, modifier=np.sign(pieces.modifier), strain=np.zeros(len(pieces)))
        pieces = pieces.of_mode(self.index)
        scale = self.share[pieces.year_of_age] * pieces.failure_factor
        if self.per_year is not None:
            return scale * yearly_failures(pieces, self.per_year, decays)
        if not isinstance(self.law, ImperfectRepair):
            return scale * power_law_failures(pieces, self.law, decays)
        counts = np.zeros((len(decays), len(pieces)))
        for start in np.unique(pieces.stated_hours).tolist():
            rows = np.flatnonzero(pieces.stated_hours == start)
            alike = pieces.part(rows, pieces.start[rows], pieces.end[rows])
            counts[:, rows] = power_law_failures(alike, self.law.stretches(start), decays)
        return scale * counts


class Machine:
    def __init__(self, case: Case, name: str, *, with_k: bool = True) -> None:
        """Without K, health still times the overhauls but leaves the failures alone."""
        scenario = case.scenario
        self.case, self.scenario, self.name, self.with_k = case, scenario, name, with_k
        self.asset, self.rules = asset, rules = scenario.assets[name], case.rules(name)
        self.horizon, self.tax = scenario.horizon_years, scenario.economics.tax_rate
        self.ends_at_random = ends_at_random(case, name)
        self.progress = asset.progress or Progress.model_construct()
        self.discounting = Discounting.of(scenario.economics)
        ages = math.ceil(self.horizon + max((row.age_years for row in asset.in_service), default=0)) + 1
        self._ages = np.arange(ages + 1.0)
        self._resale = money.resale_values(asset.price, asset.resale, ages)
        self._book = money.book_values(asset.price, asset.tax_depreciation, ages)
        self.write_off = -np.diff(self._book)
        self.annual = {annual_category(key): money.never_negative(v, ages) for key, v in asset.annual_costs.items()}
        if asset.revenue is not None:
            self.annual["revenue"] = -money.by_year_of_age(asset.revenue, ages)
        overhaul, rule = rules.overhaul, rules.replace
        self.overhaul = self.replacement = Job("overhauls", 0.0, {})
        if overhaul:
            self.overhaul = Job("overhauls", overhaul.cost, self._extras(overhaul.duration_hours, overhaul.spare))
        if rule:
            self.replacement = Job("overhauls", 0.0, self._extras(rule.duration_hours, rule.spare))
        self.inspection = Job("inspections", rules.inspection.cost if rules.inspection else 0.0, {})
        self.changes: list[Job] = []
        """As a timeline has them: a stop, and then each part."""
        if changes := rules.change_outs:
            self.changes.append(Job("change_outs", changes.stop_cost, self._extras(changes.stop_hours, None)))
            for part in changes.parts.values():
                self.changes.append(Job("change_outs", part.cost, self._extras(part.duration_hours, part.spare)))

    def consumed(self, pieces: Pieces, decay: float) -> dict[str, Array]:
        """By category, ∫ exp(-decay t) c(t) dt over each piece, where c is what one unit's consumption costs a year.

        It is linear on either side of the limit of its rise, so Gauss-Legendre quadrature is exact to rounding.
        """
        found: dict[str, Array] = {}
        for name, used in self.asset.consumes.items():
            rise = used.rise_per_1000_hours / 1000
            level_from = used.max_rise / rise if rise and used.max_rise is not None else math.inf
            bend = (np.clip(level_from, pieces.hours, pieces.last_hours) - pieces.hours) / np.maximum(
                pieces.use, 1e-100
            )
            total = np.zeros(len(pieces))
            for low, high in ((0 * bend, bend), (bend, pieces.end - pieces.start)):
                since = low + np.outer(NODES, high - low)
                multiple = 1 + rise * np.minimum(pieces.hours + pieces.use * since, level_from)
                total += (high - low) * (WEIGHTS @ (multiple * np.exp(-decay * (pieces.start + since))))
            cost = used.price * used.per_hour * pieces.use * pieces.cost_factor * total
            found[annual_category(name)] = found.get(annual_category(name), 0.0) + cost
        return found

    def _extras(self, duration: float | Distribution, spare: str | None) -> dict[str, float]:
        hours, asset = mean_of(duration), self.asset
        extras = {
            "downtime": hours * asset.downtime_cost_per_hour,
            "shortfall": 0.0 if asset.has_standby else hours * asset.shortfall_cost_per_hour,
            "spares": self.scenario.spares[spare].price if spare else 0.0,
        }
        return {category: cost for category, cost in extras.items() if cost}

    @cached_property
    def reasons(self) -> tuple[Reason, ...]:
        """Why the expected cost of one of its lives is not exact."""
        return *about_one_life(self.case, self.name), *about_inputs(self.case)

    @cached_property
    def modes(self) -> list[Mode]:
        return [part for index, mode in enumerate(self.asset.failures.values()) for part in self._parts(index, mode)]

    @property
    def repairable(self) -> list[Mode]:
        return [mode for mode in self.modes if not mode.fatal]

    def _parts(self, index: int, mode: FailureMode) -> list[Mode]:
        """A mode, or its failures within and above the repair-cost limit."""
        law: Array | ImperfectRepair = np.array(mode.stretches())
        if wear_kept(mode) < 1:
            hours = self.asset.mean_hours_per_year * max(self.case.use_factors[self.name])
            law = ImperfectRepair.of(mode, hours * self.horizon)
        job = Job("failures", mode.cost, self._extras(mode.repair_hours, mode.spare))
        factors = money.cost_factors(mode.cost_factor, len(self._ages))
        ones = np.ones_like(factors)
        whole = Mode(index, job, mode.repair == "replace", mode.per_year, law, self.with_k, factors, share=ones)
        limit = self.rules.replace.repair_cost_limit if self.rules.replace else None
        if limit is None or whole.fatal:
            return [whole]
        values, chances = Amount(mode.cost).points(8192)
        distinct, at_age = np.unique(factors, return_inverse=True)
        within = np.outer(distinct, values) <= limit
        share, above = (within @ chances)[at_age], (~within @ chances)[at_age]
        costs = factors * (within @ (values * chances))[at_age] / np.maximum(share, 1e-300)
        cost = float(np.abs(costs).max())
        return [
            replace(whole, job=Job("failures", cost, job.extras), cost_factor=costs / (cost or 1), share=share),
            replace(whole, job=self.replacement, fatal=True, cost_factor=ones, share=above),
        ]

    def paid_share(self, pieces: Pieces, failures: Array) -> Array:
        """The share of each piece's failures that no warranty covers, given the number expected of all modes."""
        warranty = self.asset.warranty
        if warranty is None:
            return np.ones(len(pieces))
        age = pieces.middle - pieces.bought
        rate = failures / np.maximum(pieces.end - pieces.start, 1e-300)  # a cut can leave a piece of no length
        recent = rate * np.minimum(warranty.after_repair_months / 12, age)
        return np.where(age > warranty.after_purchase_months / 12, np.exp(-recent), 0.0)

    @cached_property
    def successors(self) -> Successors:
        assets = self.scenario.assets
        dates = {name: assets[name].available_from_years for name in self.case.successors(self.name)}
        return Successors(self.name, dates, frozenset(name for name in assets if self.case.is_rebuilt(self.name, name)))

    def price_level(self, bought: ArrayLike) -> Array:
        """What progress multiplies the price, resale and book values of a unit by."""
        return np.power(1 + self.progress.price, np.maximum(bought, 0.0))

    def cost_level(self, bought: ArrayLike) -> Array:
        """The same for its annual costs, its consumption and the costs of its failures."""
        return np.power(1 + self.progress.running_cost, np.maximum(bought, 0.0))

    @cached_property
    def moved_by_progress(self) -> set[str]:
        """The categories that `cost_level` multiplies."""
        return {"failures", *self.annual, *map(annual_category, self.asset.consumes)} - {"revenue"}

    def resale(self, age: Array, value_factor: Array | float = 1.0) -> Array:
        """At today's prices."""
        return value_factor * np.interp(age, self._ages, self._resale)

    def sale_tax(self, age: Array, value_factor: Array | float = 1.0) -> Array:
        """The tax on the gain over book value, at today's prices."""
        book = np.interp(age, self._ages, self._book) * (1 + self.discounting.inflation) ** -age
        return self.tax * (self.resale(age, value_factor) - book)

    def changeover(self, times: ArrayLike) -> Array:
        """The present cost, before tax, of the downtime and the spare of a replacement that begins at a time."""
        times = np.asarray(times, dtype=float)
        cost = np.zeros_like(times)
        for category, amount in self.replacement.extras.items():
            cost += amount * self.discounting.running(times if category == "spares" else times + 10 * MOMENT)
        return cost

    def opening(self, rows: Sequence[UnitInService]) -> dict[str, Array]:
        """What selling units in service at time 0 would have brought."""
        if rows and isinstance(rows[0], NewInPlace):
            return {"purchase": np.full(len(rows), self.asset.price)}
        ages = np.array([row.age_years for row in rows])
        factors = np.array([money.value_factor(self.asset, row) for row in rows])
        return {"purchase": self.resale(ages, factors), "tax": -self.sale_tax(ages, factors)}
