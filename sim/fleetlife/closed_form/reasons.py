"""The assumptions of the closed form that a case does not meet."""

from collections.abc import Iterator
from dataclasses import dataclass

from fleetlife.closed_form.scheduled.condition import follows_calendar
from fleetlife.closed_form.taught import untaught_keys
from fleetlife.core.messages.reasons import REASONS
from fleetlife.core.paths import join
from fleetlife.scenario.assets import FailureMode, Kijima
from fleetlife.scenario.case import Case
from fleetlife.scenario.distributions import Distribution, is_zero, mean_of
from fleetlife.scenario.schema import uncertain_inputs
from fleetlife.scenario.triggers import failure_triggers
from fleetlife.scenario.uncertain import target_in


@dataclass(frozen=True)
class Reason:
    """One assumption that fails."""

    code: str
    key: str
    """The scenario path at which it fails."""
    text: str

    @classmethod
    def of(cls, code: str, key: str) -> "Reason":
        return cls(code, key, REASONS[code]().text())


def wear_kept(mode: FailureMode) -> float:
    """Kijima's q: 1 for a minimal repair, and for any repair of a constant rate, which has no wear to remove."""
    laws = {(shape, scale) for _, shape, scale in mode.stretches()}
    if len(laws) == 1 and mode.shape == 1:
        return 1.0
    return mode.repair.q if isinstance(mode.repair, Kijima) else 0.0 if mode.repair == "perfect" else 1.0


def ends_at_random(case: Case, name: str) -> bool:
    """Whether a failure can end the life of a unit."""
    modes, rule = case.scenario.assets[name].failures.values(), case.rules(name).replace
    triggered = bool(modes and failure_triggers(rule))
    return triggered or any(mode.repair == "replace" for mode in modes)


def about_one_life(case: Case, name: str) -> Iterator[Reason]:
    """Why the expected cost of a unit's first life is not exact."""
    asset, rule = case.scenario.assets[name], case.rules(name).replace
    for key, (duration, spare) in case.jobs(name).items():
        if not is_zero(duration):
            planned = "stop_hours" if key == case.key_of(name, "change_outs") else "duration_hours"
            yield Reason.of("downtime", f"{key}.{'repair_hours' if key.startswith('assets') else planned}")
        if spare:
            yield Reason.of("spares", f"{key}.spare")
    for label, mode in asset.failures.items():
        if wear_kept(mode) < 1:
            yield Reason.of("repair", join(("assets", name, "failures", label, "repair")))
    if changes := case.rules(name).change_outs:
        for label in changes.parts:
            if asset.failures[label].repair not in ("minimal", "replace"):
                yield Reason.of("moved_changes", join(("assets", name, "failures", label, "repair")))
        if changes.on_failure and not all(is_zero(mode.repair_hours) for mode in asset.failures.values()):
            yield Reason.of("moved_changes", case.key_of(name, "change_outs", "on_failure"))
    health = asset.health
    if health and health.drift == "random" and any(len(set(rungs)) > 1 for rungs in health.ladders.values()):
        yield Reason.of("random_drift", join(("assets", name, "health", "drift")))
    paid = any(mean_of(mode.cost) for mode in asset.failures.values())
    if paid and asset.warranty and asset.warranty.after_repair_months:
        yield Reason.of("repair_warranty", join(("assets", name, "warranty", "after_repair_months")))
    for key in failure_triggers(rule) if asset.failures else ():
        yield Reason.of("failure_trigger", case.key_of(name, "replace", key))
    for path in untaught_keys(case, name):
        yield Reason.of("untaught", path)


def about_later_lives(case: Case, name: str) -> Iterator[Reason]:
    """Why lives that end at random are not all alike."""
    asset, rule = case.scenario.assets[name], case.rules(name).replace
    if follows_calendar(asset):
        key = "hours_per_month" if len(set(asset.monthly_hours)) > 1 else "health"
        yield Reason.of("fatal_calendar", join(("assets", name, key)))
    if rule and min(rule.fleet_dates_years or [float("inf")]) < case.scenario.horizon_years:
        yield Reason.of("fatal_calendar", case.key_of(name, "replace", "fleet_dates_years"))


def about_succession(case: Case, name: str) -> Iterator[Reason]:
    """The renewal equations need like to follow like, so lives that end at random must not meet a change of machine."""
    if case.scenario.assets[name].units and case.lives_differ(name):
        for holder in case.holders[name]:
            if ends_at_random(case, holder):
                yield Reason.of("fatal_succession", join(("assets", holder, "failures")))


def about_inputs(case: Case) -> Iterator[Reason]:
    """The uncertain inputs that act under this policy."""
    for path in uncertain_inputs(case.scenario):
        if target_in(case, path):
            yield Reason.of("uncertainty", join(("uncertainty", path)))


def about_stocks(case: Case) -> Iterator[Reason]:
    """The stocks that order parts at time 0, and pay to hold them from a random date."""
    for name, spare in case.scenario.spares.items():
        orders = spare.reorder_point is not None and spare.stock <= spare.reorder_point
        if orders and spare.holding_cost_per_year and isinstance(spare.lead_time_hours, Distribution):
            yield Reason.of("spares", join(("spares", name, "lead_time_hours")))
