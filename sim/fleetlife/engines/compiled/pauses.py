"""The compiled engine's short cut through repairs that only pause a unit, in a fleet that `is_first_come`.

Such a repair changes no law and brings no planned work forward, so the unit goes back into the span that it left. The
failure, the wait and the repair are then one step, with no change of state. Every time is found by the same arithmetic
as in the rules, to the last bit, since a queue passes any difference on.
"""

from fleetlife.engines.compiled.first_come import crew_free_at, keep_crew_until, see_job_through
from fleetlife.engines.compiled.lane_draws import exponential_from_stock
from fleetlife.engines.compiled.lines import enter
from fleetlife.engines.compiled.queues import Queues
from fleetlife.model import layout as col
from fleetlife.model import state as s
from fleetlife.model.rules.clock import YEAR, year_after
from fleetlife.model.rules.events import MOST_EVENTS, call_for, count_failures, failure_cost, repair_on_the_spot
from fleetlife.model.rules.failures import UNKNOWN, aim, mode_stream, repair, start_clock, stop_clock
from fleetlife.model.rules.jobs import book_stop, work_ends
from fleetlife.model.rules.ledger import add_total, book, charge, mean_shrink, price_level_at, worth_at
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.spans import add_wear, find_event, open_span
from fleetlife.model.rules.streams import draw
from fleetlife.model.state import Sim, Unit

_MARGIN = 1.0  # hours


@inline_rule
def will_pause(sim: Sim, unit: Unit) -> bool:
    """Whether a running unit's next event is such a failure, and not one at the very turn of a year."""
    return (
        unit.event == s.FAILURE
        and sim.modes[sim.assets[unit.asset].modes_at + unit.event_mode].pauses
        and unit.event_time > max(unit.covered_until, year_after(unit.event_time) * YEAR)
        and unit.events < MOST_EVENTS
    )


@inline_rule
def prepare_pause(sim: Sim, queues: Queues, unit: Unit) -> None:
    """Draw the repair's hours and the next target now, so that the fleet need not wait for them in the unit's turn."""
    index = unit.event_mode
    mode, clock = sim.modes[sim.assets[unit.asset].modes_at + index], sim.clocks[unit.clocks_at + index]
    duration, stream = sim.dists[mode.duration], mode_stream(unit, index, s.REPAIR_HOURS)
    if duration.kind == s.EXPONENTIAL:
        unit.job_hours = duration.a * exponential_from_stock(sim, queues, stream)
    else:
        unit.job_hours = draw(sim, mode.duration, stream)
    clock.target += exponential_from_stock(sim, queues, mode_stream(unit, index, s.FAILURE_TIME)) / clock.gain
    clock.due = UNKNOWN


@inline_rule
def pause(sim: Sim, queues: Queues, unit: Unit) -> bool:
    """Take a prepared unit through its failure and repair. Says whether it is back in the calendar for another."""
    time, hours, year = unit.event_time, unit.job_hours, year_after(unit.event_time)
    begins = crew_free_at(sim, queues, time)
    ends = work_ends(begins, hours)
    cost, worth = failure_cost(sim, unit), worth_at(sim, time, year)
    unit.events += 1
    if hours <= 0 or ends >= min((year + 1) * YEAR, unit.span_end - _MARGIN):
        _book_failure(sim, unit, cost, worth, time)
        _go_by_the_rules(sim, queues, unit, hours)
        return False
    again = _resume_alone(sim, unit, ends) if _keeps_target(sim, unit) else _resume(sim, unit, ends)
    _book_failure(sim, unit, cost, worth, time)
    _book_repair(sim, unit, worth, time, begins, ends)
    keep_crew_until(sim, queues, ends)
    if not again:
        open_span(sim, unit)  # the pauses may have put its end off
        return False
    enter(sim, queues, unit)
    prepare_pause(sim, queues, unit)
    return True


@inline_rule
def _pauses_again(sim: Sim, unit: Unit) -> bool:
    return will_pause(sim, unit) and unit.event_time < unit.span_end - _MARGIN


@inline_rule
def _restart_at(sim: Sim, unit: Unit, ends: float) -> None:
    add_wear(sim, unit, sim.assets[unit.asset], unit.event_time)
    unit.time, unit.starts = ends, unit.starts + 1


@rule
def _resume(sim: Sim, unit: Unit, ends: float) -> bool:
    """Stop a unit's clocks at its failure and start them after the repair. Says whether it then pauses again."""
    asset, failed = sim.assets[unit.asset], unit.event_mode
    for index in range(asset.modes):
        stop_clock(unit, sim.modes[asset.modes_at + index], sim.clocks[unit.clocks_at + index], unit.event_time)
    repair(sim.modes[asset.modes_at + failed], sim.clocks[unit.clocks_at + failed])
    _restart_at(sim, unit, ends)
    for index in range(asset.modes):
        clock = sim.clocks[unit.clocks_at + index]
        clock.gain = 1.0
        start_clock(unit, sim.modes[asset.modes_at + index], clock)
    find_event(sim, unit)
    return _pauses_again(sim, unit)


@inline_rule
def _keeps_target(sim: Sim, unit: Unit) -> bool:
    """Whether a unit has one clock, which its repair leaves as it is."""
    asset = sim.assets[unit.asset]
    return asset.modes == 1 and sim.modes[asset.modes_at].repair == s.MINIMAL


@inline_rule
def _resume_alone(sim: Sim, unit: Unit, ends: float) -> bool:
    """`_resume` for a unit that `_keeps_target`."""
    mode, clock = sim.modes[sim.assets[unit.asset].modes_at], sim.clocks[unit.clocks_at]
    clock.age += unit.rate * (unit.event_time - unit.time)
    clock.age_when_repaired = clock.age
    _restart_at(sim, unit, ends)
    aim(unit, mode, clock, clock.target)
    unit.event_time = clock.next
    if unit.event_time < unit.span_end and _pauses_again(sim, unit):
        return True
    stop_clock(unit, mode, clock, ends)
    return False


@inline_rule
def _book_failure(sim: Sim, unit: Unit, cost: float, worth: float, time: float) -> None:
    year = year_after(time)
    count_failures(sim, unit, year, 1)
    charge(sim, unit, book(sim, col.REPAIRS, year, cost * worth, cost * price_level_at(sim, time, year)), time)


@inline_rule
def _book_repair(sim: Sim, unit: Unit, worth: float, time: float, begins: float, ends: float) -> None:
    """`worth` is that of a cost at the time of the failure."""
    if sim.setup.continuous:
        worth *= mean_shrink(sim.setup.decay * (ends - time))
    book_stop(sim, unit, year_after(time), ends - time, worth * (ends - time))
    add_total(sim, s.RUNNING, time - unit.state_since)
    add_total(sim, s.AWAITING_CREW, begins - time)
    add_total(sim, s.IN_WORK, ends - begins)
    add_total(sim, col.CREW_JOBS, 1.0)
    unit.state_since = ends


@rule
def _go_by_the_rules(sim: Sim, queues: Queues, unit: Unit, hours: float) -> None:
    """For a failure that has been paid for, whose repair takes no time or outlasts the year or the span."""
    mode = sim.modes[sim.assets[unit.asset].modes_at + unit.event_mode]
    if hours > 0:
        call_for(unit, s.FAILURE, hours, -1)
        see_job_through(sim, queues, unit, unit.event_time)
    else:
        clock = sim.clocks[unit.clocks_at + unit.event_mode]
        aim(unit, mode, clock, clock.target)
        repair_on_the_spot(sim, unit, mode)
