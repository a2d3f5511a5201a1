"""Whether an age between whole years beats them all, as it does for a part that lasts some months."""

import math

import numpy as np

from fleetlife.closed_form.curves import NewUnit
from fleetlife.closed_form.long_run import long_run
from fleetlife.closed_form.succession import Succession
from fleetlife.experiments.minimum import Curve, first_minimum, near_limit, real_ages, search, whole
from fleetlife.model.money import Array
from fleetlife.results.life import AgeAndCost
from fleetlife.results.short_life import ShortLife
from fleetlife.scenario.case import Case
from fleetlife.scenario.endless import cycle_months, real_rate

_WORTH_TELLING = 0.01
WORTH_CHECKING = 0.003  # a saving by the quick curve, which a closer look may raise to one worth telling
_TOO_COARSE = 0.05  # a saving at which no choice should be made by whole years
_SHORTEST_SOLVED_YEARS = 1 / 24  # shorter lives begin evenly through the year, as the quick curve has them
_NEARLY_NEW_YEARS = 1 / 52  # if so young an age is as good as any, that rests on a unit that resells for its price
_YOUNGEST_YEARS = 1 / 12  # stands for the ages near 0, where the cost only rises with age


def short_life(case: Case, asset: str) -> ShortLife | None:
    """The best real age by the closed form, if it beats the best whole year by over 1% in the long run."""
    chain, years = Succession(case, asset), case.candidate_ages(asset)
    curve = chain.at(years)
    place = int(first_minimum(curve.eac))
    best: AgeAndCost = {"years": years[place], "eac": curve.eac[place]}
    real, at_limit = best_real_age(case, asset)
    seasonal, mortal = cycle_months(case.scenario.assets[asset]) > 1, chain.first.on_duty.machine.ends_at_random
    if not seasonal and best["eac"] - real["eac"] <= WORTH_CHECKING * abs(best["eac"]):
        return None
    solvable = not mortal and real_rate(case) >= 0 and real["years"] >= _SHORTEST_SOLVED_YEARS
    if solvable and real["years"] not in years and (seasonal or not chain.money.continuous):
        real["eac"] = solved_eac(case, asset, real["years"])
        if seasonal:
            best["eac"] = solved_eac(case, asset, best["years"])
    exact = curve.exact and real_rate(case) >= 0 and (solvable or not seasonal)
    return compared(case, asset, real, best, at_limit=at_limit, exact=exact)


def whole_years_mislead(*lives: ShortLife | None) -> bool:
    """Whether some types must be weighed at real ages. Never if one would then gain by being resold as new."""
    short = [life for life in lives if life]
    return any((life["saving_share"] or 0) > _TOO_COARSE for life in short) and not any(
        life["at_limit"] for life in short
    )


def best_real_age(case: Case, asset: str, excess: Curve = np.zeros_like) -> tuple[AgeAndCost, bool]:
    """The age of least EAC plus any `excess`, and whether it stands for those near 0.

    Use is spread evenly over the months, as lives that begin in any month have it.
    """
    stated = case.scenario.assets[asset]
    even = stated.model_copy(update={"hours_per_month": None, "hours_per_year": stated.mean_hours_per_year})
    chain = Succession(case.changed("assets", case.scenario.assets | {asset: even}), asset)

    def eac(ages: Array) -> Array:
        return chain.at(ages).eac + excess(ages)

    found = search(eac, real_ages(chain.first.end, chain.first.on_duty.breaks), real=True)
    free_trade_in = stated.resale is not None and not chain.first.on_duty.machine.replacement.extras
    nearly_new = eac(np.array([min(found.best.age, _NEARLY_NEW_YEARS)]))[0]
    if found.limit != "first" and not (free_trade_in and nearly_new <= near_limit(found.best.value)):
        return {"years": found.best.age, "eac": found.best.value}, False
    age = min(_YOUNGEST_YEARS, chain.first.end / 2)
    return {"years": age, "eac": eac(np.array([age]))[0]}, True


def solved_eac(case: Case, asset: str, age: float) -> float:
    """One unit's yearly cost from solving many lives, with its share of crews and stocks."""
    case = case.owning(asset).replacing({asset: None})
    alone = case.changed("assets", {asset: case.scenario.assets[asset]})
    shared = NewUnit(case, asset).at([age]).eac[0] - NewUnit(alone, asset).at([age]).eac[0]
    return float(long_run(alone.replacing({asset: age})).eac / case.scenario.assets[asset].units + shared)


def compared(
    case: Case, asset: str, real: AgeAndCost, best: AgeAndCost, *, at_limit: bool, exact: bool
) -> ShortLife | None:
    """A real age against the best whole year, if the saving is worth telling."""
    saving, stated = best["eac"] - real["eac"], case.scenario.assets[asset]
    if saving <= _WORTH_TELLING * abs(best["eac"]) or real["years"] in case.candidate_ages(asset):
        return None
    hours = real["years"] * stated.mean_hours_per_year
    if stated.has_standby and case.has_downtime(asset):  # its units take turns
        hours *= (stated.duty or stated.units) / stated.units
    return {
        "years": real["years"],
        "hours": hours,
        "eac": real["eac"],
        "whole_years": whole(best["years"]),
        "whole_years_eac": best["eac"],
        "saving": saving,
        "saving_share": saving / abs(best["eac"]) if best["eac"] else math.nan,
        "at_limit": at_limit,
        "exact": exact,
    }
