"""Checks that span several tables of a scenario. They raise for what cannot be run."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from fleetlife.core import limits
from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import scenario as says
from fleetlife.core.paths import join
from fleetlife.core.units import LONGEST_MONTH_HOURS
from fleetlife.scenario.case import Case, cases_of
from fleetlife.scenario.schema import Scenario, policies_of
from fleetlife.scenario.site import ageing_rate, index_when_new, load_ratios
from fleetlife.scenario.succession import check_succession, greatest_ages, reachable
from fleetlife.scenario.triggers import RULES, triggers_of
from fleetlife.scenario.uncertain import check_uncertainty
from fleetlife.scenario.values import Trend
from fleetlife.scenario.workload import greatest_hours, workload


def check_scenario(scenario: Scenario) -> None:
    """Refuse a scenario that cannot be run under each of its policies."""
    for case in cases_of(scenario):
        check_case(case)
    check_uncertainty(scenario)


def check_baseline(scenario: Scenario) -> None:
    """It is for a scenario as the user gives it. A study's own copy may hold only some of the policies."""
    names = policies_of(scenario)
    if scenario.baseline is not None and scenario.baseline not in names:
        hint = suggest(scenario.baseline, names)
        raise InputError(says.NO_SUCH_BASELINE(name=scenario.baseline, hint=hint).at("baseline"))


def check_case(case: Case, *, needs_triggers: bool = True) -> None:
    """Refuse a case that is impossible, incomplete or absurdly large. A policy in Python needs no triggers."""
    scenario = case.scenario
    units = sum(asset.units for asset in scenario.assets.values())
    if units > limits.UNITS:
        raise InputError(says.TOO_MANY_UNITS(units=units, most=limits.UNITS).at("assets"))
    economics = scenario.economics
    for key in ("discount_rate", "inflation"):
        if abs(math.log1p(getattr(economics, key))) * scenario.horizon_years > 100:
            raise InputError(says.RATE_COMPOUNDS().at(f"economics.{key}"))
    for name in case.policy.assets:
        if name not in scenario.assets:
            key = join(("policies", case.name, "assets", name))
            raise InputError(says.RULES_FOR_NO_ASSET(hint=suggest(name, scenario.assets)).at(key))
    check_succession(case)
    _check_parts(case)
    ages = greatest_ages(case)
    for name, asset in scenario.assets.items():
        for key, rate in asset.progress or ():
            if abs(math.log1p(rate)) * scenario.horizon_years > 100:
                raise InputError(says.RATE_COMPOUNDS().at(join(("assets", name, "progress", key))))
        if economics.tax_rate and asset.price and asset.tax_depreciation is None:
            raise InputError(says.NO_TAX_DEPRECIATION().at(join(("assets", name, "tax_depreciation"))))
        for key, (_, spare) in case.jobs(name).items():
            if spare is not None and spare not in scenario.spares:
                hint = (
                    suggest(spare, scenario.spares)
                    if scenario.spares
                    else says.ADD_THE_TABLE(path=join(("spares", spare)))
                )
                raise InputError(says.NO_SUCH_SPARE(name=spare, hint=hint).at(f"{key}.spare"))
        check_use(case, name, reachable(scenario.assets, case.holders[name]))
        _check_triggers(case, name, needs_triggers)
        _check_tables(case, name, ages[name])
    load = workload(case)
    if load.per_unit > limits.EVENTS_PER_UNIT:
        raise InputError(says.TOO_MANY_EVENTS(events=load.per_unit, most=limits.EVENTS_PER_UNIT).at(load.key))
    for name in scenario.assets:
        _check_ageing(case, name)


def check_use(case: Case, home: str, holders: Iterable[str]) -> None:
    """Refuse a `use_factor` that gives a type which may hold the place more hours than the calendar has."""
    assets = case.scenario.assets
    factors = [row.use_factor for row in assets[home].in_service]
    factor = max(factors, default=1.0)
    for name in holders:
        hours = max(assets[name].monthly_hours)
        if factor * hours > LONGEST_MONTH_HOURS * (1 + 1e-12):
            notice = says.USE_PAST_CALENDAR(
                asset=name,
                hours=factor * hours,
                most=LONGEST_MONTH_HOURS,
                factor=math.floor(1000 * LONGEST_MONTH_HOURS / hours) / 1000,
                key="hours_per_month" if assets[name].hours_per_month else "hours_per_year",
            )
            raise InputError(notice.at(join(("assets", home, "in_service", factors.index(factor), "use_factor"))))


def _check_parts(case: Case) -> None:
    """Each part must be a failure mode of a type that its table holds for."""
    assets, policy = case.scenario.assets, case.policy
    tables: dict[tuple[str, ...], Any] = {(): policy.change_outs}
    tables |= {("assets", name): own.change_outs for name, own in policy.assets.items()}
    for owner, table in tables.items():
        users = [assets[name] for name in owner[1:] or assets]
        for name in table.parts if table else ():
            having = [asset for asset in users if name in asset.failures]
            modes = {label: mode for asset in users for label, mode in asset.failures.items()}
            for asset in having or [users[0].model_copy(update={"failures": modes})]:
                if problem := asset.why_no_part(name):
                    raise InputError(problem.at(join(("policies", case.name, *owner, "change_outs", "parts", name))))


def _comes_otherwise(case: Case, name: str) -> bool:
    """Whether a `replace` table with no trigger still has a use: for a schedule, or to follow a fatal failure."""
    if any(rule.schedule is not None for rule in case.policy.replace_rules().values()):
        return True
    rule, assets = case.rules(name).replace, case.scenario.assets.values()
    fatal = any(mode.repair == "replace" for asset in assets for mode in asset.failures.values())
    return bool(rule and rule.successor) and (fatal or any(asset.max_age_years for asset in assets))


def _check_triggers(case: Case, name: str, needed: bool) -> None:
    health, rules = case.scenario.assets[name].health, case.rules(name)
    for label in RULES:
        rule, triggers = getattr(rules, label), list(triggers_of(label))
        if rule is None:
            continue
        if needed and not rule.given(*triggers) and not (label == "replace" and _comes_otherwise(case, name)):
            raise InputError(says.NO_TRIGGER(triggers=triggers).at(case.key_of(name, label)))
        if rule.at_health is None:
            continue
        key = case.key_of(name, label, "at_health")
        if health is None:
            raise InputError(
                says.NO_HEALTH_TABLE(asset=name, path=join(("policies", case.name, "assets", name))).at(key)
            )
        fresh = index_when_new(health, worst=True)
        if rule.at_health <= fresh * (1 + 1e-6):
            raise InputError(says.HEALTH_MET_WHEN_NEW(level=rule.at_health, fresh=fresh).at(key))
    if rules.replace and rules.replace.at_overhaul and not rules.overhaul:
        key = case.key_of(name, "replace", "at_overhaul")
        raise InputError(says.NO_OVERHAUL_DUE().at(key))


def _oldest(case: Case, name: str, age: float) -> float:
    """The age by which a unit of this age at time 0, or any that follows it, is sure to be due for sale."""
    asset, replace, horizon = case.scenario.assets[name], case.rules(name).replace, case.scenario.horizon_years
    if replace is None:
        return age + horizon
    limit = replace.at_years or math.inf
    on_standby = any(other.has_standby and name in case.holders[home] for home, other in case.scenario.assets.items())
    steady = not (case.has_downtime(name) or on_standby or asset.in_service)
    if replace.at_hours and steady and min(asset.monthly_hours) > 0:
        limit = min(limit, replace.at_hours / (12 * min(asset.monthly_hours) * min(case.use_factors[name])))
    dates = [0.0, *(date for date in replace.fleet_dates_years or [] if date < horizon), horizon]
    longest = max([age + dates[1], *(b - a for a, b in pairwise(dates))])
    return max(age, min(longest, limit))


def _check_tables(case: Case, name: str, greatest_age: float) -> None:
    asset = case.scenario.assets[name]
    row, age = max(enumerate(unit.age_years for unit in asset.in_service), key=lambda item: item[1], default=(None, 0))
    oldest = min(_oldest(case, name, age), greatest_age, asset.max_age_years or math.inf)
    years = max(math.ceil(oldest - 1e-9), 1)
    who = says.A_UNIT()
    if row is not None:
        tag, path = asset.in_service[row].name, join(("assets", name, "in_service", row))
        who = says.NAMED_UNIT_AGED(path=path, name=tag, age=age) if tag else says.UNIT_AGED(path=path, age=age)
    for keys, values in asset.by_age().items():
        key = join(("assets", name, *keys))
        if isinstance(values, list) and len(values) < years:
            raise InputError(says.LIST_TOO_SHORT(length=len(values), policy=case.name, unit=who, years=years).at(key))
        if isinstance(values, Trend):
            if keys != ("revenue",) and values.first + (values.step or 0) * (years - 1) < 0:
                raise InputError(says.STEP_BELOW_ZERO(years=years).at(f"{key}.step"))
            if math.log1p(values.growth or 0) * (age + case.scenario.horizon_years) > 100:
                raise InputError(says.GROWTH_COMPOUNDS().at(f"{key}.growth"))


def _check_ageing(case: Case, name: str) -> None:
    health = case.scenario.assets[name].health
    if health is not None:
        hours = greatest_hours(case, name)
        lives = float(ageing_rate(health)) * max(1, *load_ratios(health)) * hours / math.log(11)
        if lives > 100:
            raise InputError(says.AGES_TOO_FAST(lives=lives).at(join(("assets", name, "health", "normal_life_hours"))))
