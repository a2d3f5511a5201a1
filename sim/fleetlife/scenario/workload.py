"""A rough count of the events that a case implies, to refuse slips of units and to size the work."""

import math
from dataclasses import dataclass

from fleetlife.core.paths import join
from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.scenario.assets import Asset, FailureMode, Kijima
from fleetlife.scenario.case import Case, usage_so_far
from fleetlife.scenario.distributions import Distribution, mean_of
from fleetlife.scenario.health import Health
from fleetlife.scenario.policies import Part, Replace, Rules
from fleetlife.scenario.site import ageing_rate, load_ratios
from fleetlife.scenario.triggers import RULES, triggers_of
from fleetlife.scenario.values import Trend

_SPARE_FAILURES = 4  # few lives outlast the failure that should end them by more than this many


@dataclass(frozen=True)
class Workload:
    """Events in one replication: of the whole fleet, and of the key that gives one unit the most."""

    events: float
    key: str
    per_unit: float


def _power(base: float, exponent: float) -> float:
    return math.exp(min(exponent * math.log(base), 230)) if base > 0 else 0.0


def _busiest(case: Case, name: str) -> Asset:
    """A type with the hours of its busiest place."""
    return case.scenario.assets[name].at_use(max(case.use_factors[name]))


def _intervals(asset: Asset, rules: Rules) -> dict[tuple[str, str], float]:
    """The years between planned events under each trigger alone."""
    years = {}
    looked = rules.inspection.every_months / 12 if rules.inspection else 0.0
    if looked:
        years["inspection", "every_months"] = looked
    for name in RULES:
        rule = getattr(rules, name)
        for key in rule.given(*triggers_of(name)) if rule else ():
            trigger = triggers_of(name)[key]
            apart = trigger.spacing(getattr(rule, key), asset, getattr(rule, "effectiveness", 1.0))
            if apart < math.inf:
                years[name, key] = max(apart, looked) if trigger.at_inspection else apart
    return years


def typical_cost_factor(mode: FailureMode) -> float:
    factor = mode.cost_factor.first if isinstance(mode.cost_factor, Trend) else mode.cost_factor
    if isinstance(factor, list):
        return sum(factor) / len(factor)
    return 1.0 if factor is None else factor


def _failures_in_a_life(mode: FailureMode, replace: Replace | None) -> float:
    """About how many failures of a mode end a unit's life. A random cost is given an exponential tail."""
    if mode.repair == "replace":
        return 1
    most = replace.at_failure if replace and replace.at_failure else math.inf
    if replace is None or replace.repair_cost_limit is None:
        return most
    cost, limit = mode.cost, replace.repair_cost_limit / max(typical_cost_factor(mode), 1e-100)
    dearest = max(cost.values or [cost.high or math.inf]) if isinstance(cost, Distribution) else cost
    return most if dearest <= limit else min(most, math.exp(min(limit / max(mean_of(cost), 1e-100), 230)))


def _hours_to(mode: FailureMode, count: float, use: float) -> float:
    """The operating hours by which so many failures are expected under minimal repair."""
    if mode.per_year is not None:
        given = mode.per_year.first if isinstance(mode.per_year, Trend) else mode.per_year
        rates = given if isinstance(given, list) else [given]
        return count * use * len(rates) / sum(rates) if any(rates) and count < math.inf else math.inf
    stretches, hours = mode.stretches(), math.inf
    for (start, shape, scale), (end, _, _) in zip(stretches, [*stretches[1:], (math.inf, 0, 0)], strict=True):
        before = _power(start / scale, shape)
        hours = scale * _power(before + count, 1 / shape) if count < math.inf else math.inf
        if hours <= end:
            break
        count -= _power(end / scale, shape) - before
    return hours


def _share_on_duty(case: Case, name: str) -> float:
    """The share of the time that a unit runs. Units take turns only if they ever stop."""
    asset = case.scenario.assets[name]
    return asset.duty / asset.units if asset.duty and case.has_downtime(name) else 1.0


def greatest_hours(case: Case, name: str) -> float:
    """About the most operating hours that a unit reaches between renewals."""
    asset, rules = _busiest(case, name), case.rules(name)
    share, use = rules.overhaul.effectiveness if rules.overhaul else 1.0, asset.mean_hours_per_year
    cycles = [
        years * use / (share if rule == "overhaul" else 1)
        for (rule, _), years in _intervals(asset, rules).items()
        if rule != "inspection"
    ]
    for mode in asset.failures.values():
        cycles.append(_hours_to(mode, _failures_in_a_life(mode, rules.replace) + _SPARE_FAILURES, use))
    stated = case.scenario.assets[name]
    start = max((float(usage_so_far(stated, row)[1]) for row in stated.in_service), default=0.0)
    return min([start + use * case.scenario.horizon_years * _share_on_duty(case, name), *cycles])


def _multiplier(health: Health | None, hours: float) -> float:
    """K at its worst rungs, averaged over a run of operating hours."""
    if health is None:
        return 1.0
    rise = min(float(ageing_rate(health)) * hours * (max(load_ratios(health)) - 1), 230)
    tops = (max(m if isinstance(m, list) else m.by_month or m.values or []) for m in health.modifiers.values())
    return math.prod(tops) * (math.expm1(rise) / rise if rise > 1e-9 else 1.0)


def _failures(mode: FailureMode, hours: float, years: float, factor: float, most: float) -> float:
    """Failures a year of a mode, over a cycle of some hours that ends by the `most`-th failure."""
    if isinstance(mode.per_year, Trend):
        trend = mode.per_year
        last = (trend.first + max(trend.step or 0, 0) * years) * _power(1 + max(trend.growth or 0, 0), years)
        return factor * last
    if mode.per_year is not None:
        return factor * (max(mode.per_year) if isinstance(mode.per_year, list) else mode.per_year)
    stretches = mode.stretches()
    ends = [start for start, _, _ in stretches[1:]] + [math.inf]
    q = mode.repair.q if isinstance(mode.repair, Kijima) else 1.0 if mode.repair == "minimal" else 0.0
    if q == 0:
        most = 1
    elif q < 1 and isinstance(mode.repair, Kijima) and mode.repair.model == "kijima2":
        most = min(most, 1 / (1 - q))
    count = 0.0
    for (start, shape, scale), end in zip(stretches, ends, strict=True):
        if start >= hours:
            break
        gain = factor * (_power(q, shape - 1) if q else 1.0)
        before = _power(start / scale, shape)
        more = gain * (_power(min(end, hours) / scale, shape) - before)
        if count + more > most:
            renewed = scale * _power(before + (most - count) / gain, 1 / shape)
            return most * hours / max(renewed, 1e-100) / years
        count += more
    return count / years


def failures_per_unit(case: Case, name: str) -> dict[str, float]:
    """By mode, about how often a running unit fails in one replication."""
    asset, replace, horizon = _busiest(case, name), case.rules(name).replace, case.scenario.horizon_years
    hours, use = greatest_hours(case, name), asset.mean_hours_per_year * _share_on_duty(case, name)
    years = max(hours / use if hours and use else horizon, 1e-100)
    factor = _multiplier(asset.health, hours)
    found = {}
    for label, mode in asset.failures.items():
        part = _parts(case, name).get(label)
        share = min(part.every_hours / hours, 1.0) if part and hours else 1.0
        rate = _failures(mode, share * hours, share * years, factor, _failures_in_a_life(mode, replace))
        found[label] = horizon * min(rate, HOURS_PER_YEAR / max(mean_of(mode.repair_hours), 1e-100))
    return found


def _parts(case: Case, name: str) -> dict[str, Part]:
    changes = case.rules(name).change_outs
    return changes.parts if changes else {}


def _more_failures(case: Case, name: str, failure_factor: float) -> float:
    """What a unit's own factor does to its place's failures. Where failures end a life, it only ends that sooner."""
    asset, rules, horizon = case.scenario.assets[name], case.rules(name), case.scenario.horizon_years
    if any(_failures_in_a_life(mode, rules.replace) < math.inf for mode in asset.failures.values()):
        return 1.0
    life = min([horizon, *(years for (rule, _), years in _intervals(asset, rules).items() if rule == "replace")])
    return 1 + (failure_factor - 1) * life / horizon


def _events_per_unit(case: Case, name: str, failure_factor: float) -> dict[str, float]:
    asset, rules, horizon = _busiest(case, name), case.rules(name), case.scenario.horizon_years
    events = {case.key_of(name, *key): horizon / max(years, 1e-100) for key, years in _intervals(asset, rules).items()}
    if asset.max_age_years and rules.replace and rules.replace.at_years == asset.max_age_years:
        events[join(("assets", name, "max_age_years"))] = events.pop(case.key_of(name, "replace", "at_years"))
    if rules.replace and rules.replace.fleet_dates_years:
        dates = sum(date < horizon for date in rules.replace.fleet_dates_years)
        events[case.key_of(name, "replace", "fleet_dates_years")] = dates
    for label, part in _parts(case, name).items():
        key_of_part = case.key_of(name, "change_outs", "parts", label, "every_hours")
        events[key_of_part] = horizon * asset.mean_hours_per_year / part.every_hours
    unhealthy = asset.health is not None and _multiplier(asset.health, greatest_hours(case, name)) > 1e4
    more = 1.0 if failure_factor == 1 else _more_failures(case, name, failure_factor)
    for label, count in failures_per_unit(case, name).items():
        key = ("failures", label, "scale_hours" if asset.failures[label].per_year is None else "per_year")
        path = join(("assets", name, *(("health",) if unhealthy else key)))
        events[path] = events.get(path, 0.0) + count * more
    return events


def workload(case: Case) -> Workload:
    """The events in one replication of a case, to within a small factor."""
    total, worst = 0.0, (0.0, "horizon_years")
    for name, asset in case.scenario.assets.items():
        factors = [row.failure_factor for row in asset.in_service]
        excess = sum(row.count * (row.failure_factor - 1) for row in asset.in_service)
        events = _events_per_unit(case, name, 1 + excess / max(asset.units, 1))
        later = [sum(_events_per_unit(case, successor, 1.0).values()) for successor in case.holders[name][1:]]
        active = asset.units if case.has_downtime(name) else asset.duty or asset.units
        monthly = asset.hours_per_month is not None or asset.health is not None
        total += sum(map(len, case.schedule.get(name, {}).values()))
        total += active * max([sum(events.values()), *later]) + asset.units * (
            1 + case.scenario.horizon_years * (12 if monthly else 1)
        )
        if max(factors, default=1) > 1:
            events = _events_per_unit(case, name, max(factors))
        worst = max([worst, *((count, key) for key, count in events.items())])
    return Workload(total, worst[1], worst[0])
