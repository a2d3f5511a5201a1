"""Keep or replace: a unit that is already owned, against the best of some challengers.

Keeping it k more years costs D(k), counted from what it would sell for now, and puts off for k years a chain of
challengers whose EAC is E. So the best k, from 0 up, has the least D(k) - E A(k). What was paid for the unit
enters only through the book value for tax. Where the best challenger changes with the date, `chain.py` adds what
waiting gains.

Both sides stand in the same place, on duty or on standby, and both bear what simulation adds to the closed form.
"""

import math
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from fleetlife.closed_form.curves import LifeCurve
from fleetlife.closed_form.succession import MATERIAL_GAP
from fleetlife.experiments.life.chain import Chains, changes_with_time, without_progress
from fleetlife.experiments.life.economic import Candidate, marginal_costs
from fleetlife.experiments.life.new_unit import NewType
from fleetlife.experiments.life.owned import Owned, Surcharge, owned_units
from fleetlife.experiments.minimum import Search, whole
from fleetlife.experiments.short_life import whole_years_mislead
from fleetlife.model.money import Array, resale_values
from fleetlife.results.life import DelayRow, Due, DueUnit, Keeping, KeepOrReplace
from fleetlife.scenario.assets import Asset
from fleetlife.scenario.case import Case
from fleetlife.scenario.succession import reachable


class _Challenger(NamedTuple):
    name: str
    years: float
    eac: float
    at_limit: bool
    now: str | None = None
    """Where machines change with time, the best to buy today."""


Sequel = Callable[[Candidate], Callable[[LifeCurve], Array]]


class Rival(NamedTuple):
    """The best to buy today for a place, with the yearly cost of it and all that follow."""

    name: str
    eac: float
    years: float
    sequel: Sequel | None = None
    """Where machines change with time, what waiting adds to that."""


def contest_of(case: Case, chains: Chains, name: str, rivals: list[str]) -> tuple[Case, Chains]:
    """What a type's units are weighed in: the challengers in their places, at real ages if whole years mislead."""
    names = first_choices(chains.assets, name, rivals)
    studied = [chains.types[other] for other in reachable(chains.assets, [name, *names]) if other in chains.types]
    if whole_years_mislead(*(new.as_stated.answer[0].get("short_life") for new in studied)):
        case = case.changed("economics.timing", "continuous")
    return without_progress(case), chains.in_places_of(name, names, case.scenario.economics.timing)


def rival_today(chains: Chains, name: str, rivals: list[str], share: float) -> Rival:
    """For a place of type `name` that is on duty for a share of the time."""
    if not changes_with_time(chains.assets, rivals):
        best = _best_challenger(chains, rivals, share)
        return Rival(best.name, best.eac, best.years)
    chain = chains.of(first_choices(chains.assets, name, rivals), share)
    first = next(chain.purchases(rivals, name, 0.0))
    sequel = partial(chain.sequel, options=rivals, fallback=name, first=first["asset"])
    return Rival(first["asset"], chain.yearly_cost(first["asset"], 0.0), first["keep_years"], sequel)


def _best_challenger(chains: Chains, rivals: list[str], share: float) -> _Challenger:
    challengers = (_challenger(chains.types[rival], chains.surcharge(rival), share) for rival in rivals)
    return min(challengers, key=lambda challenger: challenger.eac)


def first_choices(assets: Mapping[str, Asset], name: str, rivals: list[str]) -> list[str]:
    """The challengers, and the type itself while none of them is available."""
    return [*rivals, name] if all(assets[rival].available_from_years for rival in rivals) else rivals


def keep_or_replace(
    case: Case, name: str, chains: Chains, rivals: list[str], only: Container[int] | None = None
) -> list[KeepOrReplace]:
    """A decision for each row of an asset's `in_service`. With none, for one unit that is worth the asset's price.

    `only` has the positions of the decisions that are wanted.
    """
    case, chains = contest_of(case, chains, name, rivals)
    types, surcharge = chains.types, chains.surcharge(name)
    best_challenger = cache(partial(_best_challenger, chains, rivals))

    def weighed(unit: Owned) -> tuple[_Challenger, Keeping]:
        if not changes_with_time(chains.assets, rivals):
            challenger = best_challenger(unit.share)
            return challenger, _keeping(unit, surcharge, Rival(challenger.name, challenger.eac, challenger.years))
        chain = chains.of(first_choices(chains.assets, name, rivals), unit.share)
        now = rival_today(chains, name, rivals, unit.share)
        keeping = _keeping(unit, surcharge, now, [chain.first_date(rival) for rival in rivals])
        then = next(chain.purchases(rivals, name, keeping["keep_years"]))
        at_limit = then["keep_years"] >= chain.models[then["asset"]].unit.years[-1]
        return _Challenger(then["asset"], then["keep_years"], now.eac, at_limit, now.name), keeping

    decisions: list[KeepOrReplace] = []
    by_state: dict[tuple[str | None, float], tuple[_Challenger, Keeping]] = {}
    for position, unit in enumerate(owned_units(case, name)):
        if only is not None and position not in only:
            continue
        row = unit.row
        state = row.model_dump_json(exclude={"name", "count"}) if row else None, unit.share
        if state not in by_state:
            by_state[state] = weighed(unit)
        challenger, keeping = by_state[state]
        decision: KeepOrReplace = {
            "asset": name,
            "unit": unit.name,
            "count": unit.count,
            "age_years": whole(row.age_years) if row else None,
            "on_standby": unit.share == 0,
            "challenger": challenger.name,
            "challenger_years": challenger.years,
            "challenger_eac": challenger.eac,
            "challenger_at_limit": challenger.at_limit and not types[challenger.name].ends_at_max_age,
            **keeping,
        }
        if challenger.now:
            decision["challenger_now"] = challenger.now
        decisions.append(decision)
    return decisions


def due_now(case: Case, decisions: list[KeepOrReplace]) -> Due:
    """The units to replace now, the most urgent first, and their bill."""
    assets, units = case.scenario.assets, []
    for decision in (decision for decision in decisions if not decision["keep_years"]):
        asset, age, table = assets[decision["asset"]], decision["age_years"] or 0, decision["table"]
        values = resale_values(asset.price, asset.resale, math.floor(age) + 1)
        unit: DueUnit = {
            "asset": decision["asset"],
            "unit": decision["unit"],
            "count": decision["count"],
            "replaced_by": decision["challenger"],
            "deferral_cost": table[0]["over_best"] if table and table[0]["year"] == 1 else None,
            "price": assets[decision["challenger"]].price,
            "trade_in": float(np.interp(age, np.arange(len(values)), values)),
        }
        units.append(unit)
    return bill_of(units)


def bill_of(units: list[DueUnit]) -> Due:
    """Units that are due, put in order and added up."""
    return {
        "units": sorted(units, key=lambda unit: -math.inf if unit["deferral_cost"] is None else -unit["deferral_cost"]),
        "purchases": math.fsum(unit["count"] * unit["price"] for unit in units),
        "trade_ins": math.fsum(unit["count"] * unit["trade_in"] for unit in units),
    }


def _challenger(new: NewType, surcharge: Surcharge | None, share: float) -> _Challenger:
    """New units of a type, in a place that is on duty for a share of the time."""
    life = new.answer[0]
    if surcharge and new.simulated and share == new.chain.first.share:
        age = np.array([life["years"]], dtype=float)
        eac = new.candidate(share).at(age).eac + surcharge.yearly(age, share)
        return _Challenger(new.name, life["years"], eac[0], life["at_limit"])
    if not surcharge and share == new.chain.first.share == 1:
        return _Challenger(new.name, life["years"], life["eac"], life["at_limit"])
    found = new.candidate(share).least(lambda c: c.eac + surcharge.yearly(c.ages, share) if surcharge else c.eac)
    return _Challenger(new.name, whole(found.best.age), found.best.value, found.limit is not None)


def is_too_young(name: str, age: float, rival: Rival) -> bool:
    """Whether a unit may seem due for its like only by a tie, or because its age is not a whole number."""
    return rival.name == name and (age == 0 or (age % 1 > 0 and age + 1 < rival.years))


def _until_due(owned: Owned, unit: Candidate, excess: Callable[[LifeCurve], Array], rival: Rival) -> Search | None:
    """The time to which a young unit is kept after all, though no whole year from now beats replacing it today.

    A new unit ties with its like. And whole years from a fractional age miss the whole age at which a life is best.
    """
    if not unit.takes_any_age:
        unit = replace(unit, known_at=np.array([min(rival.years - owned.age, owned.last)]))
    found = unit.least(lambda kept: excess(kept) / kept.annuity)
    slack = MATERIAL_GAP * abs(rival.eac) if owned.age < 1 else 0.0
    return found if found.limit != "first" and found.best.value < slack else None


def _keeping(owned: Owned, surcharge: Surcharge | None, rival: Rival, arrivals: Sequence[float] = ()) -> Keeping:
    """`arrivals` are the dates on which the challengers can first be bought."""
    is_capped = owned.allowed <= max(owned.last, 0)
    if owned.last < 1e-6:
        value = float(sum(owned.machine.opening(np.array([owned.age])).values())[0])  # type: ignore[index]
        ended: Keeping = {"value_now": value, "keep_years": 0, "saving": 0.0, "at_limit": not is_capped, "table": []}
        if is_capped:
            ended["at_max_age"] = True
        return ended
    tenure = owned.tenure

    @cache
    def at(times: tuple[float, ...]) -> LifeCurve:
        kept = tenure.at(np.array(times))
        return replace(kept, running=kept.running + surcharge.of_keeping(owned, kept)) if surcharge else kept

    money, breaks = owned.machine.discounting, np.append(tenure.breaks, arrivals)
    unit = Candidate(lambda times: at(tuple(times)), owned.last, money, tenure.outlay, breaks, owned.age)
    job_now, later = owned.job_now, rival.sequel(unit) if rival.sequel else None

    def over_replacing(kept: LifeCurve) -> Array:
        return kept.cost - job_now - rival.eac * kept.annuity + (later(kept) if later else 0.0)

    found, curve = unit.least(over_replacing), unit.at(unit.years)
    keeps = found.best.value < -1e-12 * abs(rival.eac)
    saving = -found.best.value if keeps else 0.0
    is_young = not keeps and is_too_young(owned.machine.name, owned.age, rival)
    if is_young and (due := _until_due(owned, unit, over_replacing, rival)):
        found, keeps = due, True
        saving = max(0.0, -float(over_replacing(at((due.best.age,)))[0]))
    over_now = over_replacing(curve)
    over_best = np.maximum(over_now + saving, 0)
    marginals, delays = marginal_costs(curve, curve.cost - job_now), marginal_costs(curve, over_now)
    columns = (column.tolist() for column in (curve.ages, marginals, delays, curve.eac, over_best))
    table: list[DelayRow] = [
        {
            "year": whole(year),
            "marginal": marginal,
            "cost_of_delay": delay,
            "eac": eac,
            "over_best": excess,
        }
        for year, marginal, delay, eac, excess in zip(*columns, strict=True)
    ]
    at_end = keeps and found.best.age > unit.years[-1] - 1e-6 and found.limit == "last"
    keeping: Keeping = {
        "value_now": tenure.outlay,
        "keep_years": whole(found.best.age) if keeps else 0,
        "saving": saving,
        "at_limit": at_end and not is_capped,
        "table": table,
    }
    if at_end and is_capped:
        keeping["at_max_age"] = True
    return keeping
