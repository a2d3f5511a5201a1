"""Keep or replace: a defender, the unit that is already owned, against the best of some challengers.

Keeping it k more years costs D(k), counted from what it would sell for now, and puts off for k years a chain of
challengers whose EAC is E. So the best k, from 0 up, has the least D(k) - E A(k). What was paid for the unit enters
only through the book value for tax. Where the best challenger changes with the date, the chain adds what waiting gains.
Both sides stand in the same place.
"""

import math
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.closed_form.curves import LifeCurve
from fleetlife.economics.chain import Chain, on_sale, progress_levels
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.economics.holdings import CostCurve, Holdings
from fleetlife.economics.life import marginal_costs
from fleetlife.economics.minimum import Minimum, whole
from fleetlife.economics.places import Defender, Place
from fleetlife.economics.short_life import whole_years_mislead
from fleetlife.model.money import Array, resale_values, value_factor
from fleetlife.results.life import DelayRow, Due, DueUnit, Keeping, KeepOrReplace, Purchase, RebuildQuote
from fleetlife.scenario.assets import Asset
from fleetlife.scenario.checks import check_use
from fleetlife.scenario.succession import check_rebuilt_from, reachable

_NO_TIME = 1e-6  # years
_NEGLIGIBLE = 1e-6  # as a present value of 1, below which a difference of costs is rounding
Cost = Callable[[LifeCurve], Array]


@dataclass(frozen=True)
class Decided:
    """When the simulator replaces some of a defender's units."""

    count: int
    years: int
    successor: str | None
    """None where it keeps them for as long as it looks."""
    over_best: Mapping[int, float] = field(default_factory=dict)
    """For one unit, what some other years cost more, where they were simulated."""


class Contest:
    """The units of one type against some challengers, at real ages if whole years mislead."""

    def __init__(self, economics: FleetEconomics, name: str, rivals: list[str]) -> None:
        self.name = name
        self.rivals = rivals
        self.rebuilds = [rival for rival in rivals if economics.assets[rival].rebuild]
        self._by_state: dict[tuple[Place, str], KeepOrReplace] = {}
        self._challengers: dict[tuple[Place, float], Challenger] = {}
        self.first_choices = first_choices(economics.assets, name, rivals)
        studied = reachable(economics.assets, [name, *self.first_choices])
        check_use(economics.case, name, studied)
        for rebuild in self.rebuilds:
            check_rebuilt_from(economics.assets, name, rebuild, "--challenger")
        self.economics = (
            economics.at_real_ages if whole_years_mislead(*map(economics.short_life, studied)) else economics
        )

    @cached_property
    def defenders(self) -> list[Defender]:
        """The rows of `in_service` or, with none, the units as they are priced."""
        defenders = self.economics.defenders(self.name)
        return [defender for defender in defenders if defender.row] or defenders

    def trade_in(self, defender: Defender, times: ArrayLike) -> Array:
        """What a rebuild at some times would forgo. It is 0 where there is no rebuild to weigh."""
        if not self.rebuilds:
            return np.zeros(np.shape(times))
        return self.economics.holdings(self.name, defender.place).trade_in(times, defender.row)

    def challenger(self, defender: Defender) -> "Challenger":
        key = place, trade_in = defender.place, float(self.trade_in(defender, 0.0))
        if key not in self._challengers:
            chain = self.economics.chain(self.first_choices, place)
            first = next(chain.purchases(self.rivals, self.name, 0.0, trade_in))
            forgone = chain.forgone(first["asset"], trade_in)
            eac = chain.yearly_cost(first["asset"], 0.0, forgone)
            self._challengers[key] = Challenger(self, chain, first["asset"], first["keep_years"], eac, forgone)
        return self._challengers[key]

    def purchases(self, defender: Defender, years: float, options: Sequence[str] = ()) -> Iterator[Purchase]:
        """What follows a defender that is kept for some years, from among its rivals or some other `options`."""
        trade_in = float(self.trade_in(defender, years))
        return self.challenger(defender).chain.purchases(options or self.rivals, self.name, years, trade_in)

    def decisions(
        self, decided: Mapping[int, Sequence[Decided]] | None = None, only: Container[int] | None = None
    ) -> list[KeepOrReplace]:
        """One for each defender, or for each part of one that the simulator has `decided` on, by its position."""
        decisions: list[KeepOrReplace] = []
        for position, defender in enumerate(self.defenders):
            if only is not None and position not in only:
                continue
            if decided and position in decided:
                decisions += [self._decision(defender, part) for part in decided[position]]
                continue
            state = defender.state
            if state not in self._by_state:
                self._by_state[state] = self._decision(defender)
            decisions.append({**self._by_state[state], "unit": defender.name, "count": defender.count})
        return decisions

    def _decision(self, defender: Defender, decided: Decided | None = None) -> KeepOrReplace:
        challenger = self.challenger(defender)
        keeping = _keeping(self.economics.holdings(self.name, defender.place), defender, challenger, decided)
        options = [decided.successor] if decided and decided.successor else []
        then = next(self.purchases(defender, keeping["keep_years"], options))
        is_capped = self.economics.assets[then["asset"]].max_age_years == challenger.chain.units[then["asset"]].last
        decision: KeepOrReplace = {
            "asset": self.name,
            "unit": defender.name,
            "count": decided.count if decided else defender.count,
            "age_years": whole(defender.age) if defender.row else None,
            "on_standby": defender.place.share == 0,
            "challenger": then["asset"],
            "challenger_years": then["keep_years"],
            "challenger_eac": challenger.eac,
            "challenger_at_limit": challenger.chain.is_at_limit(then) and not is_capped,
            **keeping,
        }
        if not challenger.chain.is_static:
            decision["challenger_now"] = challenger.name
        if defender.row and defender.row.value is not None:
            decision["value_factor"] = value_factor(self.economics.assets[self.name], defender.row)
        if quotes := [quote for rebuild in self.rebuilds if (quote := self._quote(defender, rebuild, keeping))]:
            decision["rebuilds"] = quotes
        return decision

    def _quote(self, defender: Defender, rebuild: str, keeping: Keeping) -> RebuildQuote | None:
        """The highest price at which one rebuild of a unit, in its best year, costs no more than any other course.

        Later rebuilds stay at the listed price, and the rebuilt unit's life and resale values as they are.
        """
        chain, asset = self.challenger(defender).chain, self.economics.assets[rebuild]
        others = [rival for rival in self.rivals if rival != rebuild]
        over_best = {0.0: keeping["saving"], **{row["year"]: row["over_best"] for row in keeping["table"]}}
        over_best[keeping["keep_years"]] = 0.0
        times, costs = np.array(sorted(over_best.items())).T
        is_on_sale = times >= asset.available_from_years - _NO_TIME
        if not others or not is_on_sale.any() or not asset.price:
            return None
        worth, trade_ins = chain.money.capital(times), self.trade_in(defender, times)
        if len(times) > 1:
            unit = self.economics.holdings(self.name, defender.place).in_service(defender.row)
            worth[1:] *= unit.at(times[1:]).survival
        best, without, rebuilt = (
            worth * chain.excess_of(options, self.name, times, trade_ins)
            for options in (self.rivals, others, [rebuild])
        )
        margins = (costs + without - best).min() - (costs + rebuilt - best)
        levels = np.array([progress_levels(asset, time)[0] for time in times])
        quotes = np.where(
            is_on_sale & (worth > _NEGLIGIBLE), margins / np.maximum(worth * levels, _NEGLIGIBLE), -np.inf
        )
        if np.isinf(quotes.max()):
            return None
        year = float(times[np.argmax(quotes >= quotes.max() - _NEGLIGIBLE * asset.price)])
        kept = next(self.purchases(defender, year, [rebuild]))["keep_years"]
        net_share = self.economics.holdings(rebuild, defender.place).net_share_of_price(kept)
        highest = asset.price + float(quotes.max()) / net_share
        return {"asset": rebuild, "price": asset.price, "highest_quote": max(highest, 0.0), "at_years": whole(year)}


@dataclass(frozen=True)
class Challenger:
    """The best to buy today for a place."""

    contest: Contest
    chain: Chain
    name: str
    years: float
    eac: float
    """Of it and all that follow."""
    forgone: float
    """The defender's trade-in, if it is a rebuild. `eac` counts it."""

    def put_off(self, unit: CostCurve) -> Cost:
        """What keeping a unit saves on its challengers, in present value."""
        gain = self.chain.gain_from_waiting(unit, self.contest.rivals, self.contest.name, self.name, 0.0, self.forgone)
        return lambda kept: self.eac * kept.annuity + gain(kept)

    def may_seem_due(self, age: float) -> bool:
        """Whether a unit may lose to its like only by a tie, or because whole years from now miss its best age."""
        return self.name == self.contest.name and (age < 1 or (age % 1 > 0 and age + 1 < self.years))


def first_choices(assets: Mapping[str, Asset], name: str, rivals: list[str]) -> list[str]:
    """The challengers, and the type itself while none of them is on sale."""
    return list(dict.fromkeys([*rivals, *on_sale(assets, rivals, name, 0.0)]))


def is_too_young(economics: FleetEconomics, name: str, age: float) -> bool:
    """A unit under a year old is not replaced by its like, unless its economic life is that short."""
    if age >= 1:
        return False
    short = economics.short_life(name) if age else None
    return not (short and not short["at_limit"] and short["years"] <= age)


def _keeping(holdings: Holdings, defender: Defender, challenger: Challenger, decided: Decided | None) -> Keeping:
    years_left = (holdings.asset.max_age_years or math.inf) - defender.age
    if holdings.years_allowed(defender.age) < _NO_TIME:
        value = float(holdings.value_at(defender.age, value_factor(holdings.asset, defender.row)))
        is_capped = years_left < _NO_TIME
        ended: Keeping = {"value_now": value, "keep_years": 0, "saving": 0.0, "at_limit": not is_capped, "table": []}
        return {**ended, "at_max_age": True} if is_capped else ended
    unit = holdings.in_service(defender.row)
    if not challenger.chain.is_static:
        arrivals = [challenger.chain.first_date(rival) for rival in challenger.contest.rivals]
        unit = replace(unit, breaks=np.append(unit.breaks, arrivals))
    job_now = float(holdings.changeover(0.0))
    put_off = challenger.put_off(unit)

    def by_closed_form(kept: LifeCurve) -> Array:
        return kept.cost - job_now - put_off(kept)

    if decided:
        unit = replace(unit, horizon=max(unit.horizon, decided.years + 1))
    unit = unit.worth_studying(by_closed_form)
    over_replacing = _as_simulated(unit, by_closed_form, decided) if decided else by_closed_form
    if decided:
        years = min(decided.years, unit.last)
        best = Minimum(years, float(over_replacing(unit.at(np.array([years], dtype=float)))[0]) if years else 0.0)
        is_at_end = decided.successor is None or years > unit.last - 1
    else:
        best, is_at_end = _best_time(unit, over_replacing, challenger)
    saving = max(0.0, -best.value)
    is_capped = years_left <= unit.last and best.age > years_left - 1
    keeping: Keeping = {
        "value_now": unit.price,
        "keep_years": whole(best.age),
        "saving": saving,
        "at_limit": bool(is_at_end and best.age and not is_capped),
        "table": _table(unit.at(unit.years), over_replacing, by_closed_form, job_now, saving),
    }
    if is_at_end and best.age and is_capped:
        keeping["at_max_age"] = True
    return keeping


def _best_time(unit: CostCurve, over_replacing: Cost, challenger: Challenger) -> tuple[Minimum, bool]:
    """How long to keep a unit, with what that costs over replacing it now, and whether the times studied end there."""
    found = unit.least(over_replacing)
    if found.best.value < -1e-12 * abs(challenger.eac):
        return found.best, found.limit == "last" and found.best.age > unit.years[-1] - _NO_TIME
    if challenger.may_seem_due(unit.age):
        is_young = is_too_young(challenger.contest.economics, challenger.name, unit.age)
        times = np.append(unit.years, challenger.years - unit.age)
        times = np.unique(np.minimum(times[times > _NO_TIME], unit.last))
        costs = over_replacing(unit.at(times))
        if is_young or costs.min() < 0:
            return Minimum(float(times[costs.argmin()]), float(costs.min())), False
    return Minimum(0.0, 0.0), False


def _as_simulated(unit: CostCurve, over_replacing: Cost, decided: Decided) -> Cost:
    """The cost moved to meet the simulator's at the years that were simulated."""
    if 0 not in decided.over_best:
        return over_replacing
    years = np.array(sorted(year for year in decided.over_best if 0 < year <= unit.last), dtype=float)
    if not len(years):
        return over_replacing
    simulated = np.array([decided.over_best[int(year)] - decided.over_best[0] for year in years])
    missed = np.append(0.0, simulated - over_replacing(unit.at(years)))
    return lambda kept: over_replacing(kept) + np.interp(kept.ages, np.append(0.0, years), missed)


def _table(
    curve: LifeCurve, over_replacing: Cost, by_closed_form: Cost, job_now: float, saving: float
) -> list[DelayRow]:
    over_now = over_replacing(curve)
    columns = (
        curve.ages,
        marginal_costs(curve, curve.cost - job_now + (over_now - by_closed_form(curve))),
        marginal_costs(curve, over_now),
        curve.eac,
        np.maximum(over_now + saving, 0),
    )
    return [
        {"year": whole(year), "marginal": marginal, "cost_of_delay": delay, "eac": eac, "over_best": over_best}
        for year, marginal, delay, eac, over_best in zip(*(column.tolist() for column in columns), strict=True)
    ]


def due_now(assets: Mapping[str, Asset], decisions: Sequence[KeepOrReplace]) -> Due:
    """The units to replace now, the most urgent first, and their bill."""
    units: list[DueUnit] = []
    for decision in (decision for decision in decisions if not decision["keep_years"]):
        asset = assets[decision["asset"]]
        age = decision["age_years"] or 0
        values = decision.get("value_factor", 1.0) * resale_values(asset.price, asset.resale, math.floor(age) + 1)
        table, is_rebuilt = decision["table"], assets[decision["challenger"]].rebuild
        units.append(
            {
                "asset": decision["asset"],
                "unit": decision["unit"],
                "count": decision["count"],
                "replaced_by": decision["challenger"],
                "deferral_cost": table[0]["over_best"] if table and table[0]["year"] == 1 else None,
                "price": assets[decision["challenger"]].price,
                "trade_in": 0.0 if is_rebuilt else float(np.interp(age, np.arange(len(values)), values)),
            }
        )
    return bill_of(units)


def bill_of(units: list[DueUnit]) -> Due:
    """Units that are due, put in order and added up."""
    return {
        "units": sorted(units, key=lambda unit: -math.inf if unit["deferral_cost"] is None else -unit["deferral_cost"]),
        "purchases": math.fsum(unit["count"] * unit["price"] for unit in units),
        "trade_ins": math.fsum(unit["count"] * unit["trade_in"] for unit in units),
    }
