"""Rules that carry a unit through time, and find what falls due next.

A unit's life is cut into spans. Within one, its rate of use, its modifiers and its failure laws stay the same, so its
ages are linear in time and every trigger can be solved for. A span ends at the first change or planned event.
"""

import math

from fleetlife.model import state as s
from fleetlife.model.rules.clock import MONTH, NEVER, SAME, month_after, planned
from fleetlife.model.rules.consumption import consume
from fleetlife.model.rules.failures import set_law, start_clock, stop_clock
from fleetlife.model.rules.health import hours_to_index, in_month, modifiers_at, rate_of_use, take_readings
from fleetlife.model.rules.parts import hours_to_change, is_sold_within
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.state import AssetType, Sim, Unit

_MOST_RISE = 0.5  # of ln K within a span, which keeps most thinning candidates


@inline_rule
def add_wear(sim: Sim, unit: Unit, asset: AssetType, time: float) -> None:
    """Count the running from the start of the span to a time."""
    if asset.supplies > 0:
        consume(sim, unit, time)
    elapsed = time - unit.time
    unit.hours += unit.rate * elapsed
    unit.lifetime_hours += unit.rate * elapsed
    unit.starts += asset.start_rate * elapsed


@inline_rule
def close_span(sim: Sim, unit: Unit, time: float) -> None:
    """Bring a unit's ages up to a time, and stop its failure clocks."""
    asset = sim.assets[unit.asset]
    if unit.next_reading <= time:
        take_readings(sim, unit, time)
    if unit.state == s.RUNNING:
        for index in range(asset.modes):
            stop_clock(unit, sim.modes[asset.modes_at + index], sim.clocks[unit.clocks_at + index], time)
        add_wear(sim, unit, asset, time)
    unit.time, unit.rate = time, 0.0


@inline_rule
def _after_hours(unit: Unit, hours: float) -> float:
    """When the unit will have run so many more hours."""
    if hours <= SAME:
        return unit.time
    return unit.time + hours / unit.rate if unit.rate > 0 else NEVER


@rule
def _work_while_booked(unit: Unit, asset: AssetType, replace: float) -> tuple[float, int]:
    """`planned_work` for a unit that runs on. A replacement can still fall due: for an overhaul, or at its max age."""
    now = unit.time + SAME
    if unit.booked == s.REPLACEMENT:
        replace = unit.born + asset.max_age
    elif unit.ordered == s.REPLACEMENT:
        replace = unit.time
    if replace <= now:
        return unit.time, s.REPLACEMENT
    if unit.booked_needs == s.READY:
        return unit.time, unit.booked
    if unit.next_inspection <= now:
        return unit.time, s.INSPECTION
    return planned(min(replace, unit.next_inspection)), s.CHANGE


@inline_rule
def planned_work(sim: Sim, unit: Unit, asset: AssetType, pace: float) -> tuple[float, int]:
    """The time of the next planned event, and its kind if that time is now or it is a lone inspection."""
    now = unit.time + SAME
    replace_in = asset.replace_hours - unit.lifetime_hours
    overhaul_in = asset.overhaul_hours - unit.hours
    if asset.has_health and asset.inspection_interval == NEVER:
        replace_in = min(replace_in, hours_to_index(unit, pace, asset.replace_health))
        overhaul_in = min(overhaul_in, hours_to_index(unit, pace, asset.overhaul_health))
    replace = min(unit.born + asset.replace_age, unit.next_date, _after_hours(unit, replace_in))
    if unit.booked != s.NOTHING:
        return _work_while_booked(unit, asset, replace)
    overhaul = min(unit.overhauled + asset.overhaul_interval, _after_hours(unit, overhaul_in))
    if replace <= now or unit.ordered == s.REPLACEMENT:
        return unit.time, s.REPLACEMENT
    if overhaul <= now or unit.ordered == s.OVERHAUL:
        if unit.overhauls + 1 >= asset.replace_overhaul:
            return unit.time, s.REPLACEMENT
        if not is_sold_within(unit, asset, asset.overhaul_skip, unit.time):
            return unit.time, s.OVERHAUL
        overhaul = NEVER
    change = NEVER
    if asset.has_parts and not is_sold_within(unit, asset, asset.change_skip, unit.time):
        change = _after_hours(unit, hours_to_change(sim, unit))
        if change <= now:
            return unit.time, s.CHANGE_OUT
    if unit.next_inspection <= now:
        return unit.time, s.INSPECTION
    work = min(replace, overhaul, change)
    if unit.next_inspection + 2 * SAME < work:
        return planned(unit.next_inspection), s.INSPECTION
    return planned(min(work, unit.next_inspection)), s.CHANGE


@rule
def open_span(sim: Sim, unit: Unit) -> None:
    """Begin a span for a unit that is running or on standby, and find its first event."""
    asset, time = sim.assets[unit.asset], unit.time
    running = unit.state == s.RUNNING
    unit.rate = rate_of_use(sim, unit, asset, time) if running else 0.0
    end = (month_after(time) + 1) * MONTH if asset.monthly else NEVER
    pace = 0.0
    if asset.has_health:
        unit.factor, change = modifiers_at(sim, unit, time)
        pace = asset.ageing * in_month(sim, asset.load_at, asset.load_months, time)
        unit.growth = pace - asset.ageing
        end = min(end, change)
        if unit.growth != 0 and unit.rate > 0:
            end = min(end, planned(time + max(_MOST_RISE / abs(unit.growth) / unit.rate, 1.0)))
    due, work = NEVER, s.CHANGE
    if asset.has_rules:
        due, work = planned_work(sim, unit, asset, pace)
        end = min(end, due)
    running = running and end > time  # work that is due now leaves the clocks stopped
    if running:
        for index in range(asset.modes):
            end = min(end, set_law(sim, unit, sim.modes[asset.modes_at + index], sim.clocks[unit.clocks_at + index]))
    unit.span_event = work if end == due else s.CHANGE
    if end >= sim.setup.horizon - SAME:
        end, unit.span_event = sim.setup.horizon, s.NOTHING
    unit.span_end = end
    if running:
        unit.ceiling = 1.0
        if unit.growth != 0:
            hours = unit.hours + unit.rate * (end - time) if unit.growth > 0 else unit.hours
            unit.ceiling = math.exp(min(unit.growth * hours, 300.0))
        for index in range(asset.modes):
            start_clock(unit, sim.modes[asset.modes_at + index], sim.clocks[unit.clocks_at + index])
    find_event(sim, unit)


@rule
def restart_span(sim: Sim, unit: Unit, time: float) -> None:
    """Find a unit's next event afresh, after something outside its span has changed what is due."""
    close_span(sim, unit, time)
    open_span(sim, unit)


@inline_rule
def find_event(sim: Sim, unit: Unit) -> None:
    """Set the unit's next event: the first failure candidate in its span, or else the span's end."""
    time, event = unit.span_end, unit.span_event
    for index in range(sim.assets[unit.asset].modes):
        candidate = sim.clocks[unit.clocks_at + index].next
        if candidate < time:
            time, event, unit.event_mode = candidate, s.FAILURE, index
    unit.event_time, unit.event = time, event
