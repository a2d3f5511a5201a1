"""A policy followed for ever: when one life can stand for all, and else how long a fleet must be followed.

Past the horizon the policy goes on as it was. Fleet dates repeat at their last interval, and a life ends at
`Case.life_limit`. `model.money.endless_weights` turns the years that are followed into a cost for all time.
"""

import math
from dataclasses import replace

from fleetlife.core import limits
from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.scenario.assets import Asset
from fleetlife.scenario.case import Case
from fleetlife.scenario.distributions import mean_of
from fleetlife.scenario.health import Modifier
from fleetlife.scenario.site import load_ratios
from fleetlife.scenario.triggers import triggers_of
from fleetlife.scenario.workload import workload

_DISCOUNTED_AWAY = 8.1  # the real rate times the years after which 0.03% of all time's worth is left
_LIVES = 10  # two to settle and eight to average over
_LEAST_SPAN = 60  # years, over which the ends of short lives fall evenly within the year
_SETTLING_YEARS = 150  # lives of nearly equal length can take that long to meet at a crew
_LONG_JOB = 10  # times its mean duration
_LEAST_YEARS = 4
_MOST_YEARS = 900  # the clock's grid holds to 2²³ hours
_MOST_GROWTH = 250  # of the logarithm of prices, whose squares must still be finite


def real_rate(case: Case) -> float:
    """Compounded continuously."""
    economics = case.scenario.economics
    return math.log1p(economics.discount_rate) - math.log1p(economics.inflation)


def cycle_months(asset: Asset) -> int:
    """The months after which all that an asset takes from the calendar repeats. 1 if it takes nothing."""
    series = [asset.monthly_hours]
    if asset.health:
        series.append(load_ratios(asset.health))
        series += [m.by_month for m in asset.health.modifiers.values() if isinstance(m, Modifier) and m.by_month]
    return math.lcm(*(len(values) for values in series if len(set(values)) > 1))


def replacement_takes_time(case: Case, name: str) -> bool:
    """Whether replacing a unit stops it, or needs a part."""
    rule = case.rules(name).replace
    return rule is not None and rule.has_job


def _job_fits_the_horizon(case: Case, name: str) -> bool:
    """Whether a first life, which is followed no further than the horizon, holds the whole of its replacement."""
    rule = case.rules(name).replace
    if rule is None or not rule.has_job:
        return True
    longest_job = _LONG_JOB * mean_of(rule.duration_hours) / HOURS_PER_YEAR
    return rule.spare is None and (rule.at_years or math.inf) + longest_job < case.scenario.horizon_years


def longest_life(case: Case, name: str) -> float:
    """The age that no unit of a type passes in the long run."""
    rule = case.rules(name).replace
    return min(case.life_limit(name), (rule and rule.at_years) or math.inf)


def _fixed_life(case: Case, name: str) -> float | None:
    """The length of every life in years, where nothing but age can end one."""
    rule = case.rules(name).replace
    if any(mode.repair == "replace" for mode in case.scenario.assets[name].failures.values()):
        return None
    if case.has_downtime(name) or (rule and set(rule.given(*triggers_of("replace"))) - {"at_years"}):
        return None
    return longest_life(case, name)


def _is_whole(number: float) -> bool:
    return abs(number - round(number)) < 1e-9


def lives_are_alike(case: Case, name: str, *, replaced_in_python: bool = False) -> bool:
    """Whether each replacement of a unit that stands alone starts the same story afresh.

    It does not under a schedule, a successor or progress, nor where the next life meets other months of the calendar
    or other fleet dates, or, unless timing is continuous, begins part-way through a year. Below a real rate of zero the
    last life outweighs the rest, so all must be equally long.
    """
    rule, rate = case.rules(name).replace, real_rate(case)
    if not case.scenario.assets[name].units:
        return True  # a candidate has no place of its own
    if case.lives_differ(name) or (rule and rule.fleet_dates_years) or not _job_fits_the_horizon(case, name):
        return False
    life = None if replaced_in_python else _fixed_life(case, name)
    months = cycle_months(case.scenario.assets[name])
    if months > 1 and (life is None or not _is_whole(12 * life / months)):
        return False
    if life is None and rate < 0:
        return False
    if life is not None and _is_whole(life):
        return True
    economics = case.scenario.economics
    return economics.timing == "continuous" or (rate == 0 and not (economics.inflation and economics.tax_rate))


def _progress_rates(case: Case) -> list[float]:
    """Those that are not zero, of the types in use, compounded continuously."""
    tables = [case.scenario.assets[name].progress for name in case.types_in_use]
    return [math.log1p(rate) for table in tables if table for _, rate in table if rate]


def progress_outruns_discounting(case: Case) -> bool:
    """Whether the cost for ever depends on the years followed, however many they are."""
    rates = _progress_rates(case)
    return bool(rates) and real_rate(case) <= max(0, *rates)


def outlasts_progress(case: Case) -> bool:
    """Whether a case of `for_ever` lasts until discounting has left nothing of any progress, which never settles."""
    rates = _progress_rates(case)
    return not rates or (real_rate(case) - max(0, *rates)) * case.scenario.horizon_years >= _DISCOUNTED_AWAY


def _years_to_follow(case: Case, least_years: float) -> int:
    """Until discounting has left nothing, or else until the fleet has settled and gone through many lives."""
    scenario, rate = case.scenario, real_rate(case)
    life, last_date = 0.0, 0.0
    for name, asset in scenario.assets.items():
        rule = case.rules(name).replace
        assert rule and rule.at_years
        life = max(life, rule.at_years, min(cycle_months(asset) / 12, scenario.horizon_years))
        stated = case.policy.rules_for(name).replace
        if stated and stated.fleet_dates_years and name not in case.ages:
            last_date = max(last_date, stated.fleet_dates_years[-1])
        scheduled = [dates[-1].years for dates in case.schedule.get(name, {}).values()]
        last_date = max(last_date, asset.available_from_years, *scheduled)
    years = max(_LIVES * life, _SETTLING_YEARS if case.units_interact else _LEAST_SPAN, 5 * last_date)
    progress = _progress_rates(case)
    if progress_outruns_discounting(case):
        years = max(years, _LIVES * scenario.horizon_years)  # the same for every policy, or they could not be compared
    elif progress:
        years = _DISCOUNTED_AWAY / (rate - max(0, *progress))
    elif rate > 0:
        years = min(years, _DISCOUNTED_AWAY / rate)
    economics = scenario.economics
    growth = max(abs(math.log1p(economics.discount_rate)), abs(math.log1p(economics.inflation)), abs(rate), 1e-9)
    growth += max(map(abs, progress), default=0.0)
    events_a_year = max(workload(case).per_unit / scenario.horizon_years, 1.0)
    years = min(max(years, least_years), _MOST_YEARS, _MOST_GROWTH / growth, limits.EVENTS_PER_UNIT / events_a_year)
    return math.ceil(max(years, min(_LEAST_YEARS, _LIVES * scenario.horizon_years)))


def for_ever(case: Case, least_years: float = 0) -> Case:
    """The case followed for long enough to stand for all time, and for `least_years` if the limits allow."""
    unending = replace(case, longest_life=case.scenario.horizon_years)
    return unending.changed("horizon_years", _years_to_follow(unending, least_years))
