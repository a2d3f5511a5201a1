"""The answer at other discount rates and resale values, worked out beforehand for the reader of a report.

Each case is solved again by the closed form, and the waiting and downtime that simulation added stay as they are.

Units in service are not each followed again. A year's marginal cost is what the unit loses in value with the interest
on it, plus that year's running cost. Only the first part depends on the rate and the resale, so it is swapped for that
of the other case, in all units at once. That is exact unless timing is continuous or a failure can end a life.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from fleetlife.closed_form.curves import LifeCurve
from fleetlife.economics.chain import changes_with_time
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.economics.holdings import CostCurve, Holdings
from fleetlife.economics.keep_or_replace import Contest, bill_of, due_now, is_too_young
from fleetlife.economics.life import economic_life
from fleetlife.economics.places import Place
from fleetlife.economics.short_life import best_real_age, short_life
from fleetlife.experiments.life.ranges import TYPICAL_LOSSES, typical_resale
from fleetlife.model.money import Array, resale_values, value_factor
from fleetlife.results.life import AssetLife, Due, DueUnit, KeepOrReplace
from fleetlife.results.life_what_if import DueInBrief, LifeInBrief, OtherResale, WhatIf, WhatIfCase
from fleetlife.scenario.assets import Asset, Depreciation
from fleetlife.scenario.case import Case

_RATE_STEPS = (-0.04, -0.02, 0.02, 0.04)
_FEWER_RATE_STEPS = (-0.04, 0.04)  # where each case is slow to solve
_PACES = {"faster": 1.25, "slower": 0.75}  # powers of the share of its price that a unit keeps
_FEW_TYPES, _MOST_TYPES = 3, 24
_MOST_FOLLOWED = 8  # rows in service that are followed afresh, where the swap is not exact
_MOST_NAMED = 6


def what_if(
    stated: FleetEconomics, lives: Mapping[str, AssetLife], contests: Sequence[Contest], decisions: list[KeepOrReplace]
) -> WhatIf | None:
    """For every pair of a rate and a resale. A study of very many types gets none."""
    if len(lives) > _MOST_TYPES:
        return None
    case = stated.case
    economics = case.scenario.economics
    is_slow = (
        economics.timing == "continuous" or len(lives) > _FEW_TYPES or changes_with_time(stated.assets, list(lives))
    )
    others = [round(economics.discount_rate + step, 10) for step in (_FEWER_RATE_STEPS if is_slow else _RATE_STEPS)]
    rates = sorted([economics.discount_rate, *(rate for rate in others if rate > max(economics.inflation, 0))])
    names = list(dict.fromkeys([*lives, *(contest.name for contest in contests)]))
    resales = _resales(case, names, lives)
    registers = [_Register(contest, [d for d in decisions if d["asset"] == contest.name]) for contest in contests]
    follows = len(decisions) <= _MOST_FOLLOWED
    cases = []
    for resale in resales:
        assets = case.scenario.assets | {name: _with_resale(case, name, lives.get(name), resale) for name in names}
        for rate in rates:
            if resale == "stated" and rate == economics.discount_rate:
                found = {name: _stated(life) for name, life in lives.items()}
                due = due_now(stated.assets, decisions)
            else:
                moved = stated.variant(case.changed("assets", assets).changed("economics.discount_rate", rate))
                found = {name: _life(moved, name, life) for name, life in lives.items()}
                due = bill_of([unit for register in registers for unit in register.due(moved, follows)])
            answer: WhatIfCase = {"discount_rate": rate, "resale": resale, "assets": found}
            if contests:
                answer["due"] = _in_brief(due)
            cases.append(answer)
    return {
        "discount_rates": rates,
        "resales": resales,
        "due_is_approximate": any(
            register.left_young_ones_out or not (follows or register.swap_is_exact) for register in registers
        ),
        "cases": cases,
    }


def _lacks_resale(asset: Asset, life: AssetLife | None) -> bool:
    return asset.resale is None and life is not None and "other_resale" in life


def _resales(case: Case, names: list[str], lives: Mapping[str, AssetLife]) -> list[OtherResale]:
    """From the lowest values to the highest. Typical curves take the place of those that the scenario lacks."""
    assets = case.scenario.assets
    resales: list[OtherResale] = ["stated"]
    if any(assets[name].resale and assets[name].price for name in names):
        resales = ["none", "faster", "stated", "slower"]
    if any(_lacks_resale(assets[name], lives.get(name)) for name in names):
        resales += ["fast", "medium", "slow"]
    return resales


def _with_resale(case: Case, name: str, life: AssetLife | None, resale: OtherResale) -> Asset:
    asset = case.scenario.assets[name]
    oldest = max((row.age_years for row in asset.in_service), default=0.0)
    years = math.ceil(case.years_followed + oldest) + 1
    if resale in TYPICAL_LOSSES and _lacks_resale(asset, life):
        values = typical_resale(asset.price, resale, years)
    elif resale in ("none", *_PACES) and asset.resale and asset.price:
        kept = resale_values(asset.price, asset.resale, len(asset.resale.values or ()) or years)[1:] / asset.price
        values = np.zeros_like(kept) if resale == "none" else asset.price * kept ** _PACES[resale]
    else:
        return asset
    return asset.model_copy(update={"resale": Depreciation.model_construct(values=values.tolist())})


def _stated(life: AssetLife) -> LifeInBrief:
    brief: LifeInBrief = {"years": life["years"], "eac": life["eac"], "at_limit": life["at_limit"]}
    if "short_life" in life and not life["short_life"]["at_limit"]:
        brief["short_life"] = {"years": life["short_life"]["years"], "eac": life["short_life"]["eac"]}
    return brief


def _life(economics: FleetEconomics, name: str, stated: AssetLife) -> LifeInBrief:
    """A real age is sought only where the stated case has one."""
    life, _ = economic_life(economics, name)
    if "short_life" not in _stated(stated):
        return _stated(life)
    holdings = economics.as_it_stands(name)
    if holdings.correction:
        real, at_limit = best_real_age(holdings)
        return _stated(life) if at_limit else {**_stated(life), "short_life": real}
    short = short_life(holdings, exact=life["exact"])
    return _stated({**life, "short_life": short} if short else life)


def _in_brief(due: Due) -> DueInBrief:
    return {
        "count": sum(unit["count"] for unit in due["units"]),
        "purchases": due["purchases"],
        "trade_ins": due["trade_ins"],
        "first": [{"unit": unit["unit"], "count": unit["count"]} for unit in due["units"][:_MOST_NAMED]],
    }


@dataclass
class _Register:
    """One type's units in service. Its arrays have a row for each decision, and a column for each year from now."""

    contest: Contest
    decisions: list[KeepOrReplace]
    left_young_ones_out: bool = False
    """Whether a case had more young units that seem due than are followed afresh."""

    @cached_property
    def swap_is_exact(self) -> bool:
        holdings = self.contest.economics.holdings(self.contest.name)
        return not (holdings.money.continuous or holdings.ends_at_random)

    @cached_property
    def _positions(self) -> list[int]:
        """Of each decision's defender. The simulator may have given one several decisions."""
        ends = np.cumsum([defender.count for defender in self.contest.defenders])
        positions: list[int] = np.searchsorted(ends, np.cumsum([d["count"] for d in self.decisions])).tolist()
        return positions

    @cached_property
    def _ages(self) -> Array:
        return np.array([decision["age_years"] or 0.0 for decision in self.decisions])

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        """The years, and their marginal costs. Those are NaN past the end of a unit's table."""
        width = max(1, *(len(decision["table"]) for decision in self.decisions))
        years = np.tile(np.arange(1.0, width + 1), (len(self.decisions), 1))
        marginal = np.full_like(years, np.nan)
        for place, decision in enumerate(self.decisions):
            table = decision["table"]
            years[place, : len(table)] = [row["year"] for row in table]
            marginal[place, : len(table)] = [row["marginal"] for row in table]
        return years, marginal

    def _value_factors(self, asset: Asset) -> Array:
        return np.array([value_factor(asset, self.contest.defenders[position].row) for position in self._positions])

    def _holding(self, holdings: Holdings) -> tuple[Array, Array]:
        """The present cost of putting off the sale and its job by each year, and that year's annuity."""
        times = np.pad(self._tables[0], ((0, 0), (1, 0)))
        factors = self._value_factors(holdings.asset)[:, None]
        sale = holdings.value_at(self._ages[:, None] + times, factors) * holdings.money.capital(times)
        return np.diff(holdings.changeover(times) - sale), np.diff(holdings.money.annuity(times))

    def _over_now(self, contest: Contest) -> Array:
        """What keeping each unit to each year costs over replacing it now."""
        holdings = contest.economics.holdings(contest.name)
        held, served = self._holding(holdings)
        over_now = np.cumsum(held + self._running * served, axis=1)

        def sure_to_last(times: Array) -> LifeCurve:
            zero = np.zeros_like(times)
            return LifeCurve(times, zero, zero, zero, holdings.money.annuity(times), zero, zero + 1)

        years = self._tables[0]
        unit = CostCurve(sure_to_last, float(years.max()), holdings.money, price=0.0)
        alike: dict[tuple[Place, int | None], list[int]] = {}
        for row, position in enumerate(self._positions):
            alike.setdefault((contest.defenders[position].place, position if contest.rebuilds else None), []).append(
                row
            )
        for rows in alike.values():
            defender = contest.defenders[self._positions[rows[0]]]
            own = replace(unit, trade_in=partial(contest.trade_in, defender))
            over_now[rows] -= contest.challenger(defender).put_off(own)(sure_to_last(years[rows]))
        return over_now

    @cached_property
    def _running(self) -> Array:
        held, served = self._holding(self.contest.economics.holdings(self.contest.name))
        return np.asarray(self._tables[1] - held / served)

    def due(self, economics: FleetEconomics, follows: bool) -> list[DueUnit]:
        """Those to replace now in another case. With `follows`, they are followed afresh if that is more exact."""
        name = self.contest.name
        contest = Contest(economics, name, self.contest.rivals)
        if follows and not self.swap_is_exact and name not in economics.simulated:
            return due_now(economics.assets, contest.decisions())["units"]
        years = self._tables[0]
        over_now = self._over_now(contest)
        trade_ins = economics.holdings(name).resale(self._ages) * self._value_factors(economics.assets[name])
        # The tables hold whole years, so a unit that is best kept for some months is taken to stay so.
        kept_for_months = np.array([0 < d["keep_years"] < 1 for d in self.decisions]) & (years[:, 0] == 1)
        rounding = 1e-9 * abs(self.decisions[0]["challenger_eac"])
        units: list[DueUnit] = []
        young: set[int] = set()
        for row in np.flatnonzero(~((over_now < -rounding).any(axis=1) | kept_for_months)):
            decision = self.decisions[row]
            challenger = contest.challenger(contest.defenders[self._positions[row]])
            if decision["table"] and challenger.may_seem_due(self._ages[row]):
                if is_too_young(economics, name, self._ages[row]):
                    continue
                if len(young) < _MOST_FOLLOWED:
                    young.add(self._positions[row])
                    continue
                self.left_young_ones_out = True
            delay = float(over_now[row, 0])
            unit: DueUnit = {
                "asset": name,
                "unit": decision["unit"],
                "count": decision["count"],
                "replaced_by": challenger.name,
                "deferral_cost": delay if years[row, 0] == 1 and not math.isnan(delay) else None,
                "price": economics.assets[challenger.name].price,
                "trade_in": 0.0 if challenger.name in contest.rebuilds else float(trade_ins[row]),
            }
            units.append(unit)
        return units + due_now(economics.assets, contest.decisions(only=young))["units"]
