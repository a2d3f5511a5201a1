"""The answer at other discount rates and resale values, worked out beforehand for the reader of a report.

Each case is solved again by the closed form, and the waiting and downtime that simulation added stay as they are.

Units in service are not each followed again. A year's marginal cost is what the unit loses in value with the interest
on it, plus that year's running cost. Only the first part depends on the rate and the resale, so it is swapped for that
of the other case, in all units at once. That is exact unless timing is continuous or a failure can end a life.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleetlife.closed_form.curves import LifeCurve, Tenure
from fleetlife.closed_form.machine import Machine
from fleetlife.experiments.life.chain import Chains, without_progress
from fleetlife.experiments.life.chained import life_in_chain
from fleetlife.experiments.life.defender import bill_of, contest_of, due_now, is_too_young, keep_or_replace, rival_today
from fleetlife.experiments.life.doubt import TYPICAL_LOSSES, typical_resale
from fleetlife.experiments.life.economic import Candidate
from fleetlife.experiments.life.new_unit import NewType
from fleetlife.experiments.life.owned import owned_units, saved_by_keeping
from fleetlife.experiments.short_life import best_real_age, short_life
from fleetlife.model.money import Array, resale_values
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
_ROWS_FOR_A_FLEET = 8  # that stand for a simulated type's units in service


def what_if(
    case: Case,
    chains: Chains,
    lives: Mapping[str, AssetLife],
    contests: Mapping[str, list[str]],
    decisions: list[KeepOrReplace],
) -> WhatIf | None:
    """For every pair of a rate and a resale. A study of very many types gets none."""
    if len(lives) > _MOST_TYPES:
        return None
    economics = case.scenario.economics
    is_slow = economics.timing == "continuous" or len(lives) > _FEW_TYPES or chains.any_solved
    others = [round(economics.discount_rate + step, 10) for step in (_FEWER_RATE_STEPS if is_slow else _RATE_STEPS)]
    rates = sorted([economics.discount_rate, *(rate for rate in others if rate > max(economics.inflation, 0))])
    names = list(dict.fromkeys([*lives, *contests]))
    resales = _resales(case, names, lives)
    registers = [
        _Register(contest_of(case, chains, name, rivals)[0], name, rivals, [d for d in decisions if d["asset"] == name])
        for name, rivals in contests.items()
    ]
    follows = len(decisions) <= _MOST_FOLLOWED
    saved = {
        name: saved_by_keeping(new, new.simulated.ages, _ROWS_FOR_A_FLEET)
        for name, new in chains.types.items()
        if new.simulated and new.simulated.as_it_stands
    }
    cases = []
    for resale in resales:
        assets = case.scenario.assets | {name: _with_resale(case, name, lives.get(name), resale) for name in names}
        for rate in rates:
            if resale == "stated" and rate == economics.discount_rate:
                found = {name: _stated(life) for name, life in lives.items()}
                due = due_now(case, decisions)
            else:
                other = case.changed("assets", assets).changed("economics.discount_rate", rate)
                moved = _moved(other, chains, saved)
                found = {name: _life(moved, name, life) for name, life in lives.items()}
                due = bill_of([unit for register in registers for unit in register.due(other, moved, follows)])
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
    years = math.ceil(case.scenario.horizon_years + oldest) + 1
    if resale in TYPICAL_LOSSES and _lacks_resale(asset, life):
        values = typical_resale(asset.price, resale, years)
    elif resale in ("none", *_PACES) and asset.resale and asset.price:
        kept = resale_values(asset.price, asset.resale, len(asset.resale.values or ()) or years)[1:] / asset.price
        values = np.zeros_like(kept) if resale == "none" else asset.price * kept ** _PACES[resale]
    else:
        return asset
    return asset.model_copy(update={"resale": Depreciation.model_construct(values=values.tolist())})


def _moved(other: Case, stated: Chains, saved: Mapping[str, Array]) -> Chains:
    """The cost of a fleet as it stands holds what its units save over new ones, `saved`, and that moves too."""
    new, types = other.all_new(), {}
    level, owned = without_progress(new), without_progress(other)
    for name, old in stated.types.items():
        simulated = old.simulated
        if simulated and name in saved:
            now = saved_by_keeping(NewType(owned, name), simulated.ages, _ROWS_FOR_A_FLEET)
            simulated = replace(simulated, excess=simulated.excess + saved[name] - now)
        types[name] = NewType(level, name, simulated, variant_of=old)
    return Chains(new, types, corrected_as=stated)


def _stated(life: AssetLife) -> LifeInBrief:
    brief: LifeInBrief = {"years": life["years"], "eac": life["eac"], "at_limit": life["at_limit"]}
    if "short_life" in life and not life["short_life"]["at_limit"]:
        brief["short_life"] = {"years": life["short_life"]["years"], "eac": life["short_life"]["eac"]}
    return brief


def _life(moved: Chains, name: str, stated: AssetLife) -> LifeInBrief:
    """A real age is sought only where the stated case has one."""
    life, new = life_in_chain(moved, name)[0], moved.types[name]
    if "short_life" not in _stated(stated):
        return _stated(life)
    if new.simulated:
        real, at_limit = best_real_age(new.case, name, new.simulated.excess_at)
        return _stated(life) if at_limit else {**_stated(life), "short_life": real}
    short = short_life(new.case, name)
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

    stated: Case
    name: str
    rivals: list[str]
    decisions: list[KeepOrReplace]
    left_young_ones_out: bool = False
    """Whether a case had more young units that seem due than are followed afresh."""

    def _machine(self, case: Case) -> Machine:
        return Machine(case.replacing({self.name: None}), self.name)

    @cached_property
    def swap_is_exact(self) -> bool:
        machine = self._machine(self.stated)
        return not (machine.discounting.continuous or machine.ends_at_random)

    @cached_property
    def _shares(self) -> Array:
        return np.array([unit.share for unit in owned_units(self.stated, self.name)])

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

    def _holding(self, machine: Machine) -> tuple[Array, Array]:
        """The present cost of putting off the sale and its job by each year, and that year's annuity."""
        money, times = machine.discounting, np.pad(self._tables[0], ((0, 0), (1, 0)))
        sale = sum(machine.opening(self._ages[:, None] + times).values()) * money.capital(times)
        job = (1 - machine.tax) * Tenure(machine, machine.horizon).changeover(times)
        return np.diff(job - sale), np.diff(money.annuity(times))

    @cached_property
    def _running(self) -> Array:
        held, served = self._holding(self._machine(self.stated))
        return np.asarray(self._tables[1] - held / served)

    def due(self, other: Case, chains: Chains, follows: bool) -> list[DueUnit]:
        """Those to replace now in another case. With `follows`, they are followed afresh if that is more exact."""
        if follows and not self.swap_is_exact:
            return due_now(other, keep_or_replace(other, self.name, chains, self.rivals))["units"]
        weighed, placed = contest_of(other, chains, self.name, self.rivals)
        machine, years = self._machine(weighed), self._tables[0]
        held, served = self._holding(machine)
        keeping, trade_ins = np.cumsum(held + self._running * served, axis=1), machine.resale(self._ages)

        def sure_to_last(times: Array) -> LifeCurve:
            zero = np.zeros_like(times)
            return LifeCurve(times, zero, zero, zero, machine.discounting.annuity(times), zero, zero + 1)

        kept, units, young = sure_to_last(years), [], set[int]()
        # The tables hold whole years, so a unit that is best kept for some months is taken to stay so.
        kept_for_months = np.array([0 < d["keep_years"] < 1 for d in self.decisions]) & (years[:, 0] == 1)
        for share in np.unique(self._shares).tolist():
            rival = rival_today(placed, self.name, self.rivals, share)
            over_now = keeping - rival.eac * kept.annuity
            if rival.sequel:
                over_now += rival.sequel(Candidate(sure_to_last, machine.horizon, machine.discounting, price=0.0))(kept)
            pays_to_keep = (over_now < -1e-9 * abs(rival.eac)).any(axis=1) | kept_for_months
            for place in np.flatnonzero((self._shares == share) & ~pays_to_keep):
                if is_too_young(self.name, self._ages[place], rival):
                    if len(young) < _MOST_FOLLOWED:
                        young.add(int(place))
                        continue
                    self.left_young_ones_out = True
                decision, delay = self.decisions[place], float(over_now[place, 0])
                unit: DueUnit = {
                    "asset": self.name,
                    "unit": decision["unit"],
                    "count": decision["count"],
                    "replaced_by": rival.name,
                    "deferral_cost": delay if years[place, 0] == 1 and not math.isnan(delay) else None,
                    "price": chains.assets[rival.name].price,
                    "trade_in": float(trade_ins[place]),
                }
                units.append(unit)
        if young:
            units += due_now(other, keep_or_replace(other, self.name, chains, self.rivals, young))["units"]
        return units
