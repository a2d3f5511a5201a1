"""The economic life of one unit, and all that follows from its cost by age."""

import math
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from fleetlife.closed_form.curves import LifeCurve
from fleetlife.closed_form.reasons import Reason as UnmetAssumption
from fleetlife.experiments.minimum import Search, crossing, near_ages, near_range, real_ages, search, whole
from fleetlife.model.money import Array, Discounting
from fleetlife.results.common import Reason
from fleetlife.results.life import AgeRow, AssetLife, GreatestNpv, LifeDetails, MarginalCosts, NoLifeReason

Curves = dict[str, Array]
"""Equally long columns by name, for a figure."""

_DRAWN_POINTS = 1000
_LIMIT_REASONS: dict[str | None, NoLifeReason | None] = {"first": "at_once", "last": "horizon", None: None}


@dataclass(frozen=True)
class Candidate:
    """A unit that may be kept to any age up to `last`."""

    at: Callable[[Array], LifeCurve]
    last: float
    money: Discounting
    price: float
    breaks: Array = field(default_factory=lambda: np.zeros(0))
    age: float = 0.0
    """Of a unit in service, whose times count from now."""
    one_life: Callable[[Array], LifeCurve] | None = None
    """The curve of the first life alone, where `at` holds what later lives and other units add."""
    known_at: Array | None = None
    """The only ages that may be chosen, where the curve was simulated."""

    @property
    def takes_any_age(self) -> bool:
        return self.money.continuous and self.known_at is None

    def first_life(self, ages: Array) -> LifeCurve:
        return (self.one_life or self.at)(ages)

    @property
    def years(self) -> Array:
        """The rows of its table."""
        return np.arange(1.0, math.floor(self.last + 1e-9) + 1) if self.last >= 1 - 1e-9 else np.array([self.last])

    def least(self, value: Callable[[LifeCurve], Array], per_year: int = 24) -> Search:
        """`per_year` is how closely real ages are scanned before the dips are refined."""
        real = self.takes_any_age
        ages = self.years if self.known_at is None else self.known_at
        if real:
            ages = real_ages(self.last, self.breaks, self.age, per_year)
        mortal = not real and self.at(ages).survival[-1] < 1e-6
        return search(lambda x: value(self.at(x)), ages, real=real, mortal=mortal)


def marginal_costs(curve: LifeCurve, cost: Array) -> Array:
    """The extra cost of each year over its annuity. NaN, shown as nothing, for a year that no unit reaches."""
    served = np.diff(curve.annuity, prepend=0)
    reached = np.append(1.0, curve.survival[:-1]) > 1e-7
    return np.divide(np.diff(cost, prepend=0), served, out=np.full_like(served, np.nan), where=reached & (served > 0))


def _simplified(unit: Candidate, curve: LifeCurve) -> tuple[Array, Array]:
    """Uriarte's straight-line depreciation plus average interest, and its excess over the exact capital recovery."""
    rate, n, lost = math.expm1(unit.money.decay), curve.ages, unit.price - curve.resale
    simple = lost / n + rate / 2 * (n + 1) / n * lost + rate * curve.resale
    return simple, simple - (lost / Discounting(rate).annuity(n) + rate * curve.resale)


def _table(unit: Candidate, curve: LifeCurve) -> list[AgeRow]:
    simple, error = _simplified(unit, curve)
    eac, cost, marginal = curve.eac, unit.first_life(curve.ages).cost, marginal_costs(curve, curve.cost)
    earns, can_fail = curve.revenue.any(), curve.survival.min() < 1
    rows = []
    for place, (age, annuity) in enumerate(zip(curve.ages, curve.annuity, strict=True)):
        row: AgeRow = {
            "year": whole(age),
            "eac": eac[place],
            "capital": curve.capital[place] / annuity,
            "running": curve.running[place] / annuity,
            "marginal": marginal[place],
            "resale": curve.resale[place],
            "present_cost": cost[place],
            "simplified_capital": simple[place],
            "simplified_error": error[place],
        }
        if earns:
            row["revenue"] = curve.revenue[place] / annuity
            row["npv"] = -cost[place]
        if can_fail:
            row["survival"] = curve.survival[place]
        rows.append(row)
    return rows


def _crossing(unit: Candidate, curve: LifeCurve) -> float | None:
    """The first age at which running cost has caught up with capital recovery."""
    ahead = curve.running >= curve.capital
    overtakes = np.flatnonzero(ahead[1:] & ~ahead[:-1])
    if not len(overtakes):
        return None
    before, after = curve.ages[overtakes[0] : overtakes[0] + 2]

    def gap(ages: Array) -> Array:
        found = unit.at(ages)
        return found.running - found.capital

    return crossing(gap, before, after) if unit.takes_any_age else whole(after)


def _marginal_around(unit: Candidate, age: float) -> MarginalCosts:
    """The marginal cost just before and just after a real age. At a smooth minimum both equal the EAC."""
    curve = unit.at(np.minimum(age * (1 + 1e-6 * np.arange(-1, 2)), unit.last))
    _, before, after = marginal_costs(curve, curve.cost)
    return {"before": before, "after": after}


def _endless(money: Discounting) -> float:
    """The annuity of all time."""
    return float(money.annuity(1.0) / -np.expm1(-money.decay)) if money.decay > 1e-15 else math.inf


def stated_reasons(reasons: Iterable[UnmetAssumption]) -> list[Reason]:
    """Why the closed form is not exact, as a summary holds it."""
    stated: list[Any] = [asdict(reason) for reason in reasons]
    return stated


def _details(unit: Candidate, found: Search, dense: LifeCurve) -> LifeDetails:
    details: LifeDetails = {}
    if unit.money.continuous and found.limit is None:
        details["marginal_at_optimum"] = _marginal_around(unit, found.best.age)
    if dense.survival.min() < 1:
        details["failure_chance"] = 1 - float(np.interp(found.best.age, dense.ages, dense.survival))
        details["run_to_failure_eac"] = dense.eac[-1] if dense.survival[-1] < 1e-3 else None
    if dense.revenue.any():
        details["annual_worth"] = -found.best.value
        details["max_npv"] = max_npv(unit)
    return details


def _drawn(unit: Candidate, dense: LifeCurve) -> Curves:
    """Enough of a curve at real ages to draw it, with its least point."""
    shown = np.union1d(np.arange(0, len(dense.ages), math.ceil(len(dense.ages) / _DRAWN_POINTS)), np.argmin(dense.eac))
    columns = {
        "age_years": dense.ages,
        "eac": dense.eac,
        "capital": dense.capital / dense.annuity,
        "running": dense.running / dense.annuity,
        "marginal": np.append(np.nan, marginal_costs(dense, dense.cost)[1:]),
        "present_cost": unit.first_life(dense.ages).cost,
    }
    return {name: values[shown] for name, values in columns.items()}


def life_of(unit: Candidate) -> tuple[AssetLife, Curves]:
    """The summary of a unit's economic life, and its curve at real ages if it has one."""
    real, yearly, found = unit.takes_any_age, unit.at(unit.years), unit.least(lambda curve: curve.eac)
    best, table, dense = found.best, _table(unit, yearly), unit.at(found.ages)
    low, high = near_range(lambda ages: unit.at(ages).eac, found, real=real)
    simplified = min(table, key=_simplified_eac)
    life: AssetLife = {
        "years": whole(best.age),
        "eac": best.value,
        "at_limit": found.limit is not None,
        "limit_reason": _LIMIT_REASONS[found.limit],
        "exact": yearly.exact,
        "reasons": stated_reasons(yearly.reasons),
        "within_1_percent": near_ages([row["year"] for row in table], yearly.eac, best.value),
        "range_1_percent": {"low": whole(low), "high": whole(high)},
        "local_minima": [{"years": whole(other.age), "eac": other.value} for other in found.others],
        "crossing_years": _crossing(unit, dense),
        "chain_present_cost": best.value * _endless(unit.money),
        "simplified": {"years": simplified["year"], "eac": _simplified_eac(simplified)},
        **_details(unit, found, dense),
        "table": table,
    }
    return life, _drawn(unit, dense) if unit.money.continuous else {}


def _simplified_eac(row: AgeRow) -> float:
    return row["eac"] + row["simplified_error"]


def max_npv(unit: Candidate) -> GreatestNpv:
    """The life of greatest net present value, for a unit that is not replaced."""
    found = replace(unit, at=unit.first_life).least(lambda curve: curve.cost)
    return {"years": whole(found.best.age), "npv": -found.best.value, "at_limit": found.limit is not None}
