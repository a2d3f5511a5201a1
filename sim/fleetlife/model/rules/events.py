"""Rules for what befalls a unit by itself: failures, inspections and planned work falling due.

None of them touches another unit. One that calls for a job leaves it in `unit.job` for the engine, which owns the
crews, the spares and the duty roster. A job's cost falls when it is called for or, where the unit runs on, when it
is taken up.
"""

from fleetlife.core import limits
from fleetlife.model import layout as col
from fleetlife.model import state as s
from fleetlife.model.rules.clock import SAME, planned, year_after, year_holding
from fleetlife.model.rules.failures import mode_stream, repair, strikes
from fleetlife.model.rules.health import index_at
from fleetlife.model.rules.ledger import add_total, add_yearly, pay, worth_at
from fleetlife.model.rules.parts import choose_parts, count_part, is_sold_within, pay_for_parts
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.spans import close_span, find_event, open_span
from fleetlife.model.rules.streams import draw
from fleetlife.model.state import Sim, Unit

MOST_EVENTS = 5 * limits.EVENTS_PER_UNIT


@rule
def happen(sim: Sim, unit: Unit) -> None:
    """Carry out the unit's next event."""
    unit.events += 1
    if unit.events > MOST_EVENTS:
        # The estimate that guards a run is rough. Park the unit, and let the run report it.
        add_total(sim, col.RUNAWAY, 1.0)
        unit.event_time, unit.event = sim.setup.horizon, s.NOTHING
    elif unit.event != s.FAILURE:
        end_span(sim, unit)
    elif strikes(sim, unit):
        fail(sim, unit, failure_cost(sim, unit), False)
    else:
        find_event(sim, unit)


@inline_rule
def cost_factor(sim: Sim, unit: Unit, mode: s.Mode, time: float) -> float:
    """What the cost of a failure at some time is multiplied by."""
    if mode.cost_factor_at < 0:
        return unit.cost_level
    return unit.cost_level * sim.numbers[mode.cost_factor_at + year_after(time - unit.born)]


@inline_rule
def failure_cost(sim: Sim, unit: Unit) -> float:
    mode = sim.modes[sim.assets[unit.asset].modes_at + unit.event_mode]
    cost = draw(sim, mode.cost, mode_stream(unit, unit.event_mode, s.FAILURE_COST))
    return cost * cost_factor(sim, unit, mode, unit.event_time)


@inline_rule
def count_failures(sim: Sim, unit: Unit, year: int, count: int) -> None:
    unit.failures += count
    add_yearly(sim, col.FAILURES_BY_YEAR, year, count)


@inline_rule
def call_for(unit: Unit, job: int, hours: float, spare: int) -> None:
    unit.job, unit.job_hours, unit.job_spare = job, max(hours, 0.0), spare
    unit.job_urgent, unit.job_needs, unit.job_has_parts = unit.event == s.FAILURE, s.NEEDS_SPARE, False


@rule
def _call_for_replacement(sim: Sim, unit: Unit) -> None:
    asset = sim.assets[unit.asset]
    hours = draw(sim, asset.replace_duration, unit.streams_at + s.REPLACEMENT_HOURS)
    call_for(unit, s.REPLACEMENT, hours, asset.replace_spare)


@inline_rule
def fail(sim: Sim, unit: Unit, cost: float, scrap: bool) -> None:
    """A failure: the unit is repaired on the spot, or it needs a repair job or a replacement."""
    asset, time = sim.assets[unit.asset], unit.event_time
    mode = sim.modes[asset.modes_at + unit.event_mode]
    hours = draw(sim, mode.duration, mode_stream(unit, unit.event_mode, s.REPAIR_HOURS))
    count_failures(sim, unit, year_holding(time), 1)
    covered = time <= unit.covered_until
    scrap = scrap or unit.failures >= asset.replace_failure or (cost > asset.replace_cost_limit and not covered)
    if scrap and mode.repair != s.FATAL:
        _call_for_replacement(sim, unit)
        return
    if covered:
        add_total(sim, col.WARRANTY_CLAIMS, 1.0)
        add_total(sim, col.WARRANTY_COST, cost * worth_at(sim, time, year_holding(time)))
    else:
        pay(sim, unit, col.REPAIRS, cost, time)
    if mode.takes_part:
        count_part(sim, mode, col.NEEDED, time)
    if mode.repair == s.FATAL:
        call_for(unit, s.REPLACEMENT, hours, mode.spare)
    elif hours > 0 or mode.spare >= 0:
        call_for(unit, s.FAILURE, hours, mode.spare)
        if asset.changes_on_failure and hours > 0:
            _change_parts_meanwhile(sim, unit)
    else:
        repair_on_the_spot(sim, unit, mode)


@rule
def _change_parts_meanwhile(sim: Sim, unit: Unit) -> None:
    """A repair takes the place of a stop, unless planned work is booked already."""
    asset = sim.assets[unit.asset]
    if unit.booked == s.NOTHING and not is_sold_within(unit, asset, asset.change_skip, unit.event_time):
        unit.job_hours += choose_parts(sim, unit, unit.event_mode)
        pay_for_parts(sim, unit, 0.0)


@inline_rule
def repair_on_the_spot(sim: Sim, unit: Unit, mode: s.Mode) -> None:
    if mode.repair == s.MINIMAL:
        renew_cover(sim, unit, unit.event_time)
        find_event(sim, unit)
    else:
        close_span(sim, unit, unit.event_time)
        end_repair(sim, unit)
        open_span(sim, unit)


@inline_rule
def renew_cover(sim: Sim, unit: Unit, time: float) -> None:
    period = sim.assets[unit.asset].repair_warranty
    if period > 0:
        unit.covered_until = max(unit.covered_until, time + period)


@inline_rule
def end_repair(sim: Sim, unit: Unit) -> None:
    """The effect of repairing the mode that failed last."""
    repair(sim.modes[sim.assets[unit.asset].modes_at + unit.event_mode], sim.clocks[unit.clocks_at + unit.event_mode])
    renew_cover(sim, unit, unit.time)


@rule
def plan_inspection(sim: Sim, unit: Unit) -> None:
    """Plan the first inspection after now. They count from the purchase or the last overhaul."""
    interval = sim.assets[unit.asset].inspection_interval
    unit.next_inspection = planned(
        unit.overhauled + (int((unit.time - unit.overhauled + SAME) / interval) + 1) * interval
    )


@rule
def _inspect(sim: Sim, unit: Unit) -> None:
    asset = sim.assets[unit.asset]
    pay(sim, unit, col.INSPECTIONS, asset.inspection_cost, unit.time)
    add_total(sim, col.INSPECTION_COUNT, 1.0)
    plan_inspection(sim, unit)
    if asset.has_health:
        index = index_at(sim, unit, unit.time) * (1 + 1e-9)
        if index >= asset.replace_health:
            unit.ordered = s.REPLACEMENT
        elif index >= asset.overhaul_health:
            unit.ordered = s.OVERHAUL


@inline_rule
def _pay_for_overhaul(sim: Sim, unit: Unit) -> None:
    cost = draw(sim, sim.assets[unit.asset].overhaul_cost, unit.streams_at + s.OVERHAUL_COST)
    pay(sim, unit, col.OVERHAULS, cost, unit.event_time)
    add_yearly(sim, col.OVERHAULS_BY_YEAR, year_holding(unit.event_time), 1.0)


@rule
def _pay_for_stop(sim: Sim, unit: Unit) -> None:
    pay_for_parts(sim, unit, draw(sim, sim.assets[unit.asset].stop_cost, unit.streams_at + s.OVERHAUL_COST))


@rule
def _call_for_stop(sim: Sim, unit: Unit) -> None:
    hours = draw(sim, sim.assets[unit.asset].stop_duration, unit.streams_at + s.OVERHAUL_HOURS)
    call_for(unit, s.CHANGE_OUT, hours, -1)
    unit.job_hours += choose_parts(sim, unit, -1)
    if not sim.setup.run_on:
        _pay_for_stop(sim, unit)


@inline_rule
def is_called_in(unit: Unit) -> bool:
    """Whether the unit's next event is the start of the work that it had booked."""
    return unit.booked != s.NOTHING and unit.event == unit.booked and unit.booked_needs == s.READY


@rule
def _take_up_booking(sim: Sim, unit: Unit) -> None:
    if unit.booked == s.OVERHAUL:
        _pay_for_overhaul(sim, unit)
    elif unit.booked == s.CHANGE_OUT:
        _pay_for_stop(sim, unit)
    call_for(unit, unit.booked, unit.booked_hours, unit.booked_spare)
    unit.job_has_parts = unit.job == s.CHANGE_OUT
    unit.job_needs, unit.booked, unit.in_step = s.READY, s.NOTHING, False


@rule
def end_span(sim: Sim, unit: Unit) -> None:
    """The end of a span: conditions change, or planned work falls due."""
    asset, time = sim.assets[unit.asset], unit.event_time
    if is_called_in(unit):
        _take_up_booking(sim, unit)
    elif unit.event == s.REPLACEMENT:
        _call_for_replacement(sim, unit)
        unit.job_urgent = sim.setup.run_on and unit.born + asset.max_age <= time + SAME  # it may not run on
    elif unit.event == s.OVERHAUL:
        if not sim.setup.run_on:
            _pay_for_overhaul(sim, unit)
        hours = draw(sim, asset.overhaul_duration, unit.streams_at + s.OVERHAUL_HOURS)
        call_for(unit, s.OVERHAUL, hours, asset.overhaul_spare)
    elif unit.event == s.CHANGE_OUT:
        _call_for_stop(sim, unit)
    else:
        close_span(sim, unit, time)
        if unit.event == s.INSPECTION:
            _inspect(sim, unit)
        open_span(sim, unit)


@inline_rule
def rank(sim: Sim, event: int, index: int) -> int:
    """The turn of an event among those at one instant: by its kind, then by the unit or the spare."""
    return event * (sim.setup.units + len(sim.spares)) + index
