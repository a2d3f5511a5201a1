"""Whether an age between whole years beats them all, as it does for a part that lasts some months."""

import math

import numpy as np

from fleetlife.closed_form.long_run import long_run
from fleetlife.economics.holdings import Holdings
from fleetlife.economics.minimum import first_minimum, near_limit, real_ages, search, whole
from fleetlife.model.money import Array
from fleetlife.results.life import AgeAndCost
from fleetlife.results.short_life import ShortLife
from fleetlife.scenario.endless import cycle_months, real_rate

WORTH_CHECKING = 0.003
"""A saving by the quick curve, which a closer look may raise to one worth telling."""

_WORTH_TELLING = 0.01
_TOO_COARSE = 0.05  # a saving at which no choice should be made by whole years
_SHORTEST_SOLVED_YEARS = 1 / 24  # shorter lives begin evenly through the year, as the quick curve has them
_NEARLY_NEW_YEARS = 1 / 52  # if so young an age is as good as any, that rests on a unit that resells for its price
_YOUNGEST_YEARS = 1 / 12  # stands for the ages near 0, where the cost only rises with age
_SHARES_DRAWN = np.arange(8, 51) / 20  # of a short life


def short_life(holdings: Holdings, *, exact: bool) -> ShortLife | None:
    """The best real age by the closed form, if it beats the best whole year by over 1% in the long run."""
    years = holdings.new.years
    eac = holdings.new.at(years).eac
    position = int(first_minimum(eac))
    best: AgeAndCost = {"years": years[position], "eac": eac[position]}
    real, at_limit = best_real_age(holdings)
    is_seasonal = cycle_months(holdings.asset) > 1
    if not is_seasonal and best["eac"] - real["eac"] <= WORTH_CHECKING * abs(best["eac"]):
        return None
    is_solvable = _is_solvable(holdings, real["years"])
    if is_solvable and real["years"] not in years and (is_seasonal or not holdings.money.continuous):
        real["eac"] = solved_eac(holdings, real["years"])
        if is_seasonal:
            best["eac"] = solved_eac(holdings, best["years"])
    exact = exact and real_rate(holdings.case) >= 0 and (is_solvable or not is_seasonal)
    return compared(holdings, real, best, at_limit=at_limit, exact=exact)


def whole_years_mislead(*lives: ShortLife | None) -> bool:
    """Whether some types must be weighed at real ages. Never if one would then gain by being resold as new."""
    short = [life for life in lives if life]
    if any(life["at_limit"] for life in short):
        return False
    return any((life["saving_share"] or 0) > _TOO_COARSE for life in short)


def best_real_age(holdings: Holdings) -> tuple[AgeAndCost, bool]:
    """The age of least EAC, and whether it stands for those near 0.

    Use is spread evenly over the months, as lives that begin in any month have it.
    """
    asset, case = holdings.asset, holdings.stated
    if asset.hours_per_month:
        even = asset.model_copy(update={"hours_per_month": None, "hours_per_year": asset.mean_hours_per_year})
        case = case.changed("assets", case.scenario.assets | {holdings.name: even})
        holdings = Holdings(case, holdings.name, holdings.place, holdings.correction)
    curve = holdings.new.worth_studying()

    def eac(ages: Array) -> Array:
        return curve.at(ages).eac

    found = search(eac, real_ages(curve.last, curve.breaks), real=True)
    free_trade_in = asset.resale is not None and not holdings.machine.replacement.extras
    nearly_new = eac(np.array([min(found.best.age, _NEARLY_NEW_YEARS)]))[0]
    if found.limit != "first" and not (free_trade_in and nearly_new <= near_limit(found.best.value)):
        return {"years": found.best.age, "eac": found.best.value}, False
    age = min(_YOUNGEST_YEARS, curve.last / 2)
    return {"years": age, "eac": eac(np.array([age]))[0]}, True


def _is_solvable(holdings: Holdings, age: float) -> bool:
    return not holdings.ends_at_random and real_rate(holdings.case) >= 0 and age >= _SHORTEST_SOLVED_YEARS


def solved_eac(holdings: Holdings, age: float) -> float:
    """The EAC from solving many lives, each of which begins where the last one ended in the year."""
    case = holdings.case
    charge = (1 - case.scenario.economics.tax_rate) * holdings.place.charge
    return float(long_run(case.replacing({holdings.name: age})).eac / holdings.place.units + charge)


def eac_at(holdings: Holdings, age: float) -> float:
    """At any age, on the footing of a short life, so that the two compare."""
    if age % 1 and not holdings.money.continuous and _is_solvable(holdings, age):
        return solved_eac(holdings, age) + (float(holdings.correction.at(age)) if holdings.correction else 0.0)
    return float(holdings.new.at(np.array([age], dtype=float)).eac[0])


def curve_around(holdings: Holdings, short: ShortLife) -> dict[str, Array]:
    """The EAC at real ages near a short life, for its figure. Empty where one smooth curve does not hold."""
    if short["at_limit"] or holdings.correction or cycle_months(holdings.asset) > 1:
        return {}
    ages = short["years"] * _SHARES_DRAWN
    ages = ages[ages <= holdings.new.last]
    solved_over_quick = short["eac"] - holdings.closed_form([short["years"]]).eac
    return {"age_years": ages, "eac": holdings.closed_form(ages).eac + solved_over_quick}


def compared(
    holdings: Holdings, real: AgeAndCost, best: AgeAndCost, *, at_limit: bool, exact: bool
) -> ShortLife | None:
    """A real age against the best whole year, if the saving is worth telling."""
    saving = best["eac"] - real["eac"]
    if saving <= _WORTH_TELLING * abs(best["eac"]) or real["years"] in holdings.new.years:
        return None
    return {
        "years": real["years"],
        "hours": real["years"] * holdings.machine.asset.mean_hours_per_year,
        "eac": real["eac"],
        "whole_years": whole(best["years"]),
        "whole_years_eac": best["eac"],
        "saving": saving,
        "saving_share": saving / abs(best["eac"]) if best["eac"] else math.nan,
        "at_limit": at_limit,
        "exact": exact,
    }
