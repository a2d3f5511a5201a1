"""The economic life of a type, and all that follows from its cost by age."""

import math
from collections.abc import Iterable
from dataclasses import asdict, replace
from itertools import islice, takewhile
from typing import Any

import numpy as np

from fleetlife.closed_form.curves import LifeCurve, at_level
from fleetlife.closed_form.reasons import Reason as UnmetAssumption
from fleetlife.core.paths import join
from fleetlife.economics.chain import Chain, changes_with_time, progress_levels
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.economics.holdings import NONE_SURVIVE, CostCurve, Holdings
from fleetlife.economics.minimum import Search, crossing, near_ages, near_range, whole
from fleetlife.economics.short_life import whole_years_mislead
from fleetlife.model.money import Array, Discounting
from fleetlife.results.common import Reason
from fleetlife.results.life import AgeRow, AssetLife, GreatestNpv, LifeDetails, MarginalCosts, NoLifeReason, Purchase
from fleetlife.scenario.assets import Asset
from fleetlife.scenario.distributions import mean_of

Curves = dict[str, Array]
"""Equally long columns by name, for a figure."""

_DRAWN_POINTS = 1000
_MOST_PURCHASES = 12
_LIMIT_REASONS: dict[str | None, NoLifeReason | None] = {"first": "at_once", "last": "horizon", None: None}


def economic_life(economics: FleetEconomics, name: str) -> tuple[AssetLife, Curves]:
    """The life of a type's first purchase with the best chain after it, and its curve at real ages if it has one."""
    life, curves = _like_for_like(economics, name)
    if changes_with_time(economics.assets, [name]):
        life, curves = _in_chain(economics, name, life) or (life, curves)
    if life["limit_reason"] == "horizon":
        life["limit_reason"] = _why_none(economics.holdings(name))
    return life, curves


def _like_for_like(economics: FleetEconomics, name: str) -> tuple[AssetLife, Curves]:
    method = economics.method(name)
    life, curves = life_of(economics.as_it_stands(name).new)
    life["exact"] = not method.reasons
    life["reasons"] = stated_reasons(method.reasons)
    if name in economics.simulated:
        closed = method.holdings.new.economic_life.best
        life["simulation"] = economics.simulated[name].summary
        life["closed_form"] = {"years": whole(closed.age), "eac": closed.value}
    return life, curves


def _in_chain(economics: FleetEconomics, name: str, alike: AssetLife) -> tuple[AssetLife, Curves] | None:
    """None where it is best, after all, that today's machine follows itself."""
    place = economics.holdings(name).place
    chain = economics.chain([name], place)
    start = chain.first_date(name)
    bought = [purchase["asset"] for purchase in islice(chain.purchases([name], name, start), _MOST_PURCHASES)]
    if not (economics.assets[name].has_progress or economics.assets[name].rebuild) and set(bought) == {name}:
        return None
    life, curves = _first_life(chain, name, start)
    short = economics.short_life(name)
    if short and whole_years_mislead(short) and name in chain.successors(name) and short["eac"] < life["eac"]:
        return None  # no chain of whole years beats its own short life
    first: Purchase = {"at_years": whole(round(start, 9)), "asset": name, "keep_years": life["years"]}
    trade_in = chain.trade_in(name, start, life["years"])
    later_ones = chain.purchases(chain.successors(name), name, start + life["years"], trade_in)
    second, *later = islice(later_ones, _MOST_PURCHASES - 1)
    horizon = economics.case.scenario.horizon_years
    life["chain"] = {
        "purchases": [first, second, *takewhile(lambda purchase: purchase["at_years"] < horizon, later)],
        "like_for_like": {"years": alike["years"], "eac": alike["eac"]},
    }
    types = list(dict.fromkeys(bought))
    reasons = [reason for other in types for reason in economics.method(other).reasons]
    for other in types:
        if economics.holdings(other, place).ends_at_random:
            reasons.append(UnmetAssumption.of("fatal_succession", join(("assets", other, "failures"))))
    life["exact"] = not reasons
    life["reasons"] = stated_reasons(dict.fromkeys(reasons))
    life["crossing_years"] = alike["crossing_years"] if start == 0 else None
    progress = dict(economics.assets[bought[-1]].progress or {"none": 0.0})
    if math.log1p(max(progress.values())) >= chain.money.decay:
        life["chain_present_cost"] = None
    return life, curves


def _first_life(chain: Chain, name: str, start: float) -> tuple[AssetLife, Curves]:
    """With a column `successors` for the part of the EAC that comes from later units being unlike this one."""
    unit = chain.units[name]
    price_level, cost_level = progress_levels(chain.assets[name], start)
    at_its_prices = replace(unit, trade_in=lambda ages: price_level * chain.units[name].trade_in(ages))
    gain = chain.gain_from_waiting(at_its_prices, chain.successors(name), name, first=name, start=start)

    def own(ages: Array) -> LifeCurve:
        return at_level(unit.at(ages), price_level, cost_level)

    def with_successors(ages: Array) -> LifeCurve:
        curve = own(ages)
        return replace(curve, capital=curve.capital - gain(curve))

    def yearly_gain(ages: Array) -> Array:
        curve = own(ages)
        return gain(curve) / curve.annuity

    breaks = np.append(unit.breaks, [chain.first_date(other) - start for other in chain.units])
    first = replace(unit, at=with_successors, one_life=own, price=unit.price * price_level, breaks=breaks)
    life, curves = life_of(first)
    years = np.array([row["year"] for row in life["table"]], dtype=float)
    for row, amount in zip(life["table"], yearly_gain(years), strict=True):
        row["capital"] += amount
        row["successors"] = -amount
    if curves:
        curves["successors"] = -yearly_gain(curves["age_years"])
        curves["capital"] = curves["capital"] - curves["successors"]
    return life, curves


def _why_none(holdings: Holdings) -> NoLifeReason:
    """Why EAC is still falling at the last age."""
    asset = holdings.asset
    unit = holdings.new.worth_studying()
    if asset.max_age_years == unit.last:
        return "max_age"
    curve = unit.first_life(np.linspace(0, unit.last, 5)[1:] if unit.money.continuous and unit.last < 4 else unit.years)
    running = marginal_costs(curve, curve.running - curve.revenue)
    running = running[np.isfinite(running)]
    fatal = [mode for mode in asset.failures.values() if mode.repair == "replace"]
    is_level = len(running) > 1 and np.all(np.diff(running) <= 1e-7 * np.abs(running[1:]))
    all_fail = curve.survival[-1] < NONE_SURVIVE
    if is_level or all_fail:
        if any(mode.shape for mode in asset.failures.values()) and not wears_out(asset):
            return "no_wear_out"
        if fatal and not any(mean_of(mode.cost) for mode in fatal):
            return "failure_costs_nothing"
        return "run_to_failure" if all_fail else "costs_do_not_rise"
    return "list_ends" if asset.listed_years == unit.last else "horizon"


def wears_out(asset: Asset) -> bool:
    """Whether any consumption or failure rate rises with the hours, through its own law or through health."""
    if any(used.rise_per_1000_hours for used in asset.consumes.values()):
        return True
    for mode in asset.failures.values():
        stretches = mode.stretches()
        if any(shape > 1 for _, shape, _ in stretches):
            return True
        for (_, shape, scale), (hours, later_shape, later_scale) in zip(stretches, stretches[1:], strict=False):
            if later_shape * (hours / later_scale) ** later_shape > shape * (hours / scale) ** shape:
                return True
    return bool(asset.health and asset.failures and (asset.health.modifiers or asset.health.load))


def marginal_costs(curve: LifeCurve, cost: Array) -> Array:
    """The extra cost of each year over its annuity. NaN, shown as nothing, for a year that no unit reaches."""
    served = np.diff(curve.annuity, prepend=0)
    reached = np.append(1.0, curve.survival[:-1]) > 1e-7
    return np.divide(np.diff(cost, prepend=0), served, out=np.full_like(served, np.nan), where=reached & (served > 0))


def _simplified(unit: CostCurve, curve: LifeCurve) -> tuple[Array, Array]:
    """Uriarte's straight-line depreciation plus average interest, and its excess over the exact capital recovery."""
    rate, n, lost = math.expm1(unit.money.decay), curve.ages, unit.price - curve.resale
    simple = lost / n + rate / 2 * (n + 1) / n * lost + rate * curve.resale
    return simple, simple - (lost / Discounting(rate).annuity(n) + rate * curve.resale)


def _table(unit: CostCurve, curve: LifeCurve) -> list[AgeRow]:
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


def _crossing(unit: CostCurve, curve: LifeCurve) -> float | None:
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


def _marginal_around(unit: CostCurve, age: float) -> MarginalCosts:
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


def _details(unit: CostCurve, found: Search, dense: LifeCurve) -> LifeDetails:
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


def _drawn(unit: CostCurve, dense: LifeCurve) -> Curves:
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


def life_of(unit: CostCurve) -> tuple[AssetLife, Curves]:
    """The summary of a unit's economic life, and its curve at real ages if it has one."""
    followed = unit
    found = unit.economic_life
    best = found.best
    unit = unit.worth_studying()
    yearly = unit.at(unit.years)
    table = _table(unit, yearly)
    dense = unit.at(found.ages)
    low, high = near_range(lambda ages: unit.at(ages).eac, found, real=unit.takes_any_age)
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
        **_details(followed, found, dense),
        "table": table,
    }
    return life, _drawn(unit, dense) if unit.money.continuous else {}


def _simplified_eac(row: AgeRow) -> float:
    return row["eac"] + row["simplified_error"]


def max_npv(unit: CostCurve) -> GreatestNpv:
    """The life of greatest net present value, for a unit that is not replaced."""
    found = replace(unit, at=unit.first_life).worth_studying(lambda curve: curve.cost).least(lambda curve: curve.cost)
    return {"years": whole(found.best.age), "npv": -found.best.value, "at_limit": found.limit is not None}
