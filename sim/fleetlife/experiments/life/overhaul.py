"""The best interval between full overhauls, for a unit that is kept for ever (Barlow and Hunter's policy).

Each cycle of length T costs one overhaul C, and F(T) for its failures and for what wear adds to its consumption. So the
cost a year is (F(T) + C v^T) / A(T). Costs are discounted at their own times, whatever the scenario's timing, because
cycles do not keep step with the years.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fleetlife.closed_form.curves import Tenure
from fleetlife.closed_form.machine import Machine
from fleetlife.closed_form.scheduled.condition import follows_calendar
from fleetlife.core.errors import InputError
from fleetlife.core.messages import life as messages
from fleetlife.core.notices import Notice
from fleetlife.core.paths import join
from fleetlife.economics.life import Curves, stated_reasons, wears_out
from fleetlife.economics.minimum import near_range, real_ages, search
from fleetlife.model.money import Array
from fleetlife.results.life import NoIntervalReason, OverhaulInterval
from fleetlife.scenario.assets import Asset, FailureMode
from fleetlife.scenario.case import Case
from fleetlife.scenario.health import Modifier
from fleetlife.scenario.policies import Policy
from fleetlife.scenario.schema import Fleet


def _cycle(case: Case, name: str) -> Case:
    """One unit with nothing but its failures and its consumption."""
    scenario, asset, rule = case.scenario, case.scenario.assets[name], case.rules(name).overhaul
    for label, mode in asset.failures.items():
        if mode.repair == "replace":
            key = join(("assets", name, "failures", label))
            raise InputError(messages.OVERHAUL_WITH_FATAL_MODE(key=key).at("--overhaul"))
    health = asset.health
    if health and rule and rule.step_months:
        health = health.model_copy(update={"step_months": rule.step_months})
    modes = {label: _in_first_year(mode) for label, mode in asset.failures.items() if mode.per_year is None or health}
    bare = Asset.model_construct(
        price=0.0,
        hours_per_year=asset.mean_hours_per_year,
        failures=modes,
        consumption=asset.consumption,
        health=health,
        downtime_cost_per_hour=asset.downtime_cost_per_hour,
        shortfall_cost_per_hour=0.0 if asset.has_standby else asset.shortfall_cost_per_hour,
    )
    unstocked = {"stock": 0, "reorder_point": None}
    changes = {
        "assets": {name: bare},
        "policies": {case.name: Policy()},
        "fleet": Fleet(),
        "horizon_years": case.years_followed,
        "spares": {label: spare.model_copy(update=unstocked) for label, spare in scenario.spares.items()},
        "economics": scenario.economics.model_copy(update={"timing": "continuous"}),
    }
    return Case(scenario.model_copy(update=changes), case.name)


def _in_first_year(mode: FailureMode) -> FailureMode:
    by_age = {"per_year": mode.per_year, "cost_factor": mode.cost_factor}
    return mode.model_copy(update={key: _first_year(value) for key, value in by_age.items() if value is not None})


def _first_year(by_age: Any) -> float:
    return float(by_age[0] if isinstance(by_age, list) else getattr(by_age, "first", by_age))


def _caveats(case: Case, name: str, cycle: Asset) -> Iterator[Notice]:
    """What the repeating cycle leaves out of the asset and its policy."""
    asset, rule = case.scenario.assets[name], case.rules(name).overhaul
    modifiers = asset.health.modifiers.values() if asset.health else ()
    if rule and rule.effectiveness < 1:
        yield messages.INTERVAL_AS_FULL_OVERHAUL(asset=name)
    if case.rules(name).change_outs:
        yield messages.INTERVAL_WITHOUT_CHANGE_OUTS(asset=name)
    if asset.warranty:
        yield messages.INTERVAL_WITHOUT_WARRANTY(asset=name)
    if any(mode.per_year for mode in cycle.failures.values()):
        yield messages.INTERVAL_AT_FIRST_RATE(asset=name)
    if any(asset.failures[label].cost_factor != mode.cost_factor for label, mode in cycle.failures.items()):
        yield messages.INTERVAL_AT_FIRST_COST(asset=name)
    if follows_calendar(cycle) or any(isinstance(m, Modifier) and m.state == "overhauls" for m in modifiers):
        yield messages.INTERVAL_OF_FIRST_CYCLE(asset=name)


def _why_none(limit: str | None, cycle: Asset) -> NoIntervalReason | None:
    if limit is None:
        return None
    if limit == "first":
        return "at_once"
    return "horizon" if wears_out(cycle) else "no_wear_out"


def best_overhaul(case: Case, name: str, cost: float | None) -> tuple[OverhaulInterval, Curves, list[Notice]]:
    """The summary, the curve by interval, and warnings. `cost` stands in for that of the policy's overhaul."""
    if cost is None and case.rules(name).overhaul is None:
        raise InputError(messages.NO_OVERHAUL(policy=case.name, asset=name).at("--overhaul"))
    job, machine = Machine(case, name).overhaul.amount(), Machine(_cycle(case, name), name)
    cost = job.mean if cost is None else cost + job.extra
    last, hours = machine.horizon, machine.asset.mean_hours_per_year
    tenure = Tenure(machine, last)
    as_new = (1 - machine.tax) * hours * sum(used.per_hour * used.price for used in machine.asset.consumes.values())

    def parts(years: Array) -> tuple[Array, Array]:
        curve = tenure.at(years)
        return curve.eac - as_new, (1 - machine.tax) * cost * machine.discounting.running(years) / curve.annuity

    def total(years: Array) -> Array:
        return np.sum(parts(years), axis=0)

    found = search(total, real_ages(last, tenure.timeline.pieces.end), real=True)
    low, high = near_range(total, found, real=True)
    caveats = list(_caveats(case, name, machine.asset))
    summary: OverhaulInterval = {
        "years": found.best.age,
        "hours": found.best.age * hours,
        "cost_per_year": found.best.value,
        "overhaul_cost": cost,
        "at_limit": found.limit is not None,
        "limit_reason": _why_none(found.limit, machine.asset),
        "range_1_percent_hours": {"low": low * hours, "high": high * hours},
        "exact": not tenure.reasons and not caveats,
        "reasons": stated_reasons(tenure.reasons),
    }
    failures, overhauls = parts(found.ages)
    curve = {"years": found.ages, "hours": found.ages * hours, "cost_per_year": found.values}
    if machine.asset.consumes:
        unfailing = Machine(machine.case.changed(join(("assets", name, "failures")), {}), name)
        curve["consumption_cost"] = Tenure(unfailing, last).at(found.ages).eac - as_new
        failures = np.maximum(failures - curve["consumption_cost"], 0)
    return summary, curve | {"failure_cost": failures, "overhaul_cost": overhauls}, caveats
