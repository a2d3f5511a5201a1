"""Warnings about a scenario that can be run but may not say what its author meant."""

import math
from collections.abc import Iterator

from fleetlife.core import limits, paths
from fleetlife.core.errors import suggest
from fleetlife.core.messages import cautions, source
from fleetlife.core.notices import Notice
from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.scenario.case import Case, cases_of
from fleetlife.scenario.distributions import Distribution
from fleetlife.scenario.endless import progress_outruns_discounting
from fleetlife.scenario.health import Modifier
from fleetlife.scenario.schema import Scenario, Spare
from fleetlife.scenario.triggers import RULES, triggers_of
from fleetlife.scenario.workload import workload


def warnings_of(scenario: Scenario) -> list[Notice]:
    """Every warning about a scenario, those from reading it first."""
    cases = cases_of(scenario)
    found = [*scenario._notes, *(warning for case in cases for warning in _about_case(case))]
    for case in cases:
        found += filter(None, (addition(scenario, path) for path in case.policy.set))
    found += [*_free_crews(cases), *_free_spares(cases)]
    for case in cases:
        found += _free_upgrades(scenario, case)
    if len({(case.scenario.horizon_years, case.scenario.economics) for case in cases}) > 1:
        found.append(cautions.UNLIKE_POLICIES())
    named = {spare for case in cases for name in case.scenario.assets for _, spare in case.jobs(name).values()}
    found += [cautions.UNUSED_SPARE().at(paths.join(("spares", name))) for name in scenario.spares if name not in named]
    for name in scenario.source.assets if scenario.source else ():
        if name not in scenario.assets:
            stray = source.NO_SUCH_ASSET(hint=suggest(name, scenario.assets))
            found.append(stray.at(paths.join(("source", "assets", name))))
    return list(dict.fromkeys(found))


def _free_crews(cases: list[Case]) -> Iterator[Notice]:
    def crews(case: Case) -> float:
        return case.scenario.fleet.crews or math.inf

    fewest = min(cases, key=crews)
    for case in cases:
        if crews(case) > crews(fewest) and not case.scenario.fleet.crew_cost_per_year:
            yield cautions.FREE_CREW(policy=case.name, other=fewest.name).at("fleet.crews")


def _free_spares(cases: list[Case]) -> Iterator[Notice]:
    for name in dict.fromkeys(name for case in cases for name in case.scenario.spares):
        held = {case.name: most_held(case.scenario.spares.get(name)) for case in cases}
        fewest = min(held, key=held.__getitem__)
        for case in cases:
            spare = case.scenario.spares.get(name)
            if spare and held[case.name] > held[fewest] and not (spare.price or spare.holding_cost_per_year):
                yield cautions.FREE_SPARE(policy=case.name, other=fewest).at(paths.join(("spares", name)))


def most_held(spare: Spare | None) -> int:
    """The most parts that a stock's rule puts on the shelf."""
    if spare is None:
        return 0
    point = spare.stock - 1 if spare.reorder_point is None else spare.reorder_point
    return max(spare.stock, point + spare.order_quantity)


def _free_upgrades(scenario: Scenario, case: Case) -> Iterator[Notice]:
    """A policy's `set` holds from time 0, so it cannot stand for buying another machine."""
    for name, asset in case.scenario.assets.items():
        stated = scenario.assets.get(name)
        if stated is None or not asset.in_service:
            continue
        for key in ("price", "annual_costs", "consumption", "failures", "revenue"):
            if getattr(asset, key) != getattr(stated, key):
                yield cautions.FREE_UPGRADE(policy=case.name).at(paths.join(("assets", name, key)))


def addition(scenario: Scenario | dict[str, object], path: str) -> Notice | None:
    """A warning where setting a path adds a cost category or a modifier, as a misspelt name would."""
    keys = paths.split(path)
    for depth in (3, 4):
        if len(keys) > depth and keys[2:depth] in (("annual_costs",), ("health", "modifiers")):
            others = paths.lookup(scenario, paths.join(keys[:depth]))
            if isinstance(others, dict) and others and keys[depth] not in others:
                return cautions.ADDS_A_KEY(name=keys[depth], others=list(others)).at(path)
    return None


def _about_case(case: Case) -> Iterator[Notice]:
    scenario = case.scenario
    load = workload(case)
    if load.per_unit > 1000 * scenario.horizon_years:
        rate = load.per_unit / scenario.horizon_years
        yield cautions.MANY_EVENTS(rate=rate).at(load.key)
    yield from _about_succession(case)
    for name, spare in scenario.spares.items():
        yield from _below_zero(paths.join(("spares", name, "lead_time_hours")), spare.lead_time_hours)
    for name, asset in scenario.assets.items():
        key = paths.join(("assets", name))
        for table in case.jobs(name):
            for field in ("cost", "stop_cost", "repair_hours", "duration_hours", "stop_hours"):
                yield from _below_zero(f"{table}.{field}", paths.lookup(scenario, f"{table}.{field}"))
        for field in asset.given("resale", "tax_depreciation"):
            value = getattr(asset, field)
            if value.rate is not None and value.method != "sinking-fund":
                yield cautions.UNUSED_FUND_RATE(method=value.method).at(f"{key}.{field}.rate")
            if max(value.values or [0]) > asset.price:
                yield cautions.VALUE_ABOVE_PRICE().at(f"{key}.{field}")
        for label, modifier in asset.health.modifiers.items() if asset.health else ():
            months = len(modifier.by_month or []) if isinstance(modifier, Modifier) else 0
            if 0 < months < 12 * scenario.horizon_years:
                series = paths.join(("assets", name, "health", "modifiers", label, "by_month"))
                yield cautions.SERIES_REPEATS(months=months).at(series)
        rules = case.rules(name)
        for rule in RULES:
            for field, trigger in triggers_of(rule).items():
                in_years = trigger.factor == HOURS_PER_YEAR and not trigger.is_list
                if in_years and (getattr(getattr(rules, rule), field, None) or 0) > limits.AGE_YEARS:
                    yield cautions.NEVER_FALLS_DUE().at(case.key_of(name, rule, field))
        if rules.overhaul and rules.overhaul.step_months and not (asset.health and asset.health.ladders):
            yield cautions.STEP_WITHOUT_LADDER(asset=name).at(case.key_of(name, "overhaul", "step_months"))


def _about_succession(case: Case) -> Iterator[Notice]:
    assets = case.scenario.assets
    for name, asset in assets.items():
        for successor in dict.fromkeys([*case.holders[name], *(asset.replaced_by or ())]):
            other = assets[successor]
            unstated = other.hours_per_year is None and other.hours_per_month is None
            if (
                unstated
                and (other.failures or other.consumes)
                and other.mean_hours_per_year != asset.mean_hours_per_year
            ):
                notice = cautions.SUCCESSOR_RUNS_ALL_YEAR(asset=name, hours=asset.mean_hours_per_year)
                yield notice.at(paths.join(("assets", successor, "hours_per_year")))
    if progress_outruns_discounting(case):
        yield cautions.PROGRESS_NEVER_SETTLES().at("economics.discount_rate")
    dates = [date for places in case.schedule.values() for own in places.values() for date in own]
    if late := sum(date.years >= case.scenario.horizon_years for date in dates):
        yield cautions.SCHEDULED_PAST_THE_HORIZON(count=late).at(paths.join(("policies", case.name)))


def _below_zero(key: str, quantity: object) -> Iterator[Notice]:
    if isinstance(quantity, Distribution) and quantity.dist == "normal" and quantity.sd:
        share = math.erfc((quantity.mean or 0) / quantity.sd / math.sqrt(2)) / 2
        if share > 0.005:
            message = cautions.NEGATIVE_COSTS if key.endswith("cost") else cautions.NEGATIVE_DURATIONS
            yield message(share=share).at(key)
