"""The compiled engine's event loop. It does what `processes.py` does, in the same order, with the same rules.

A running unit that nothing can disturb runs ahead through its own events, and enters the calendar only with a job. One
that is `in_step` takes each event through the calendar, so that `lines.disturb` always finds it at the fleet's time.
So does one that looks at the stocks to choose its parts.
"""

from fleetlife.engines.compiled.bursts import burst, may_burst
from fleetlife.engines.compiled.first_come import free_crews, is_first_come, see_job_through
from fleetlife.engines.compiled.intrinsics import prefetch
from fleetlife.engines.compiled.lanes import LANES
from fleetlife.engines.compiled.lines import enter, standby_line, unqueue_booking, wait
from fleetlife.engines.compiled.pauses import pause, prepare_pause, will_pause
from fleetlife.engines.compiled.queues import Queues, clear, delivery_key, join_line, key_of, leave_line, next_in_line
from fleetlife.engines.compiled.resources import (
    book,
    deliver,
    release_crew,
    reorder,
    seek_crew,
    seek_crew_for_booking,
    seek_spare,
    withdraw,
)
from fleetlife.engines.compiled.seasons import may_pass_months, pass_months
from fleetlife.model import state as s
from fleetlife.model.rules.bookings import awaits_crew, is_superseded, must_book
from fleetlife.model.rules.events import happen
from fleetlife.model.rules.failures import mode_stream
from fleetlife.model.rules.jobs import end_job, go_down, start
from fleetlife.model.rules.replication import begin_replication, end_replication
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.spans import open_span
from fleetlife.model.state import Sim, Unit

_UNITS_IN_CACHE = 256


@rule
def _serve(sim: Sim, queues: Queues, unit: Unit) -> None:
    """Take a running unit through all its own events, if it may run ahead, and put the next in the calendar."""
    if unit.state == s.RUNNING and not (unit.in_step or sim.assets[unit.asset].heeds_stocks):
        while unit.job == s.NOTHING and unit.event != s.NOTHING and not queues.stop[0]:
            if queues.counts.first_come and will_pause(sim, unit):
                prepare_pause(sim, queues, unit)
                break
            if may_burst(sim, unit) and burst(sim, queues, unit):
                continue
            if may_pass_months(sim, unit) and pass_months(sim, unit):
                continue
            happen(sim, unit)
    enter(sim, queues, unit)


@inline_rule
def _begin_job(sim: Sim, queues: Queues, unit: Unit, time: float) -> None:
    if is_superseded(unit):
        withdraw(sim, queues, unit, time)
    if must_book(sim, unit):
        book(sim, queues, unit, time)
        return
    ready = seek_spare(sim, queues, unit, time)
    if ready and unit.job_hours == 0:
        end_job(sim, unit, time)
        open_span(sim, unit)
        _serve(sim, queues, unit)
        return
    relief = -1
    if unit.state == s.STANDBY:
        leave_line(queues, unit.index)
    else:
        relief = next_in_line(queues, standby_line(sim, unit.group))
    go_down(sim, unit, time)
    if awaits_crew(unit):
        unqueue_booking(sim, queues, unit)
    if ready:
        seek_crew(sim, queues, unit, time)
    else:
        wait(sim, queues, unit, unit.job_spare)
    if relief >= 0:
        start(sim, sim.units[relief], time)
        _serve(sim, queues, sim.units[relief])


@inline_rule
def _finish_job(sim: Sim, queues: Queues, unit: Unit, time: float) -> None:
    end_job(sim, unit, time)
    if sim.groups[unit.group].running < sim.assets[unit.group].duty:
        start(sim, unit, time)
    else:
        join_line(queues, standby_line(sim, unit.group), unit.index)
        open_span(sim, unit)
    if awaits_crew(unit):
        seek_crew_for_booking(sim, queues, unit, time)
    if unit.job_hours > 0:
        release_crew(sim, queues, time)
    _serve(sim, queues, unit)


@inline_rule
def _look_ahead(sim: Sim, queues: Queues, last: int) -> None:
    """Fetch from memory the units that have just come to lead their part of the calendar, before their turn."""
    leaves = len(queues.calendar) >> 1
    soon = queues.calendar[32 + 32 * last // leaves].winner
    prefetch(sim.units, soon)
    for level in range(1, 5):
        prefetch(queues.calendar, (leaves + soon) >> level)
    unit = sim.units[queues.calendar[4 + 4 * last // leaves].winner]
    prefetch(sim.clocks, unit.clocks_at)
    for stream in (mode_stream(unit, 0, s.FAILURE_TIME), mode_stream(unit, 0, s.REPAIR_HOURS)):
        prefetch(sim.streams, stream)
        if queues.counts.first_come:
            prefetch(queues.stocked, stream)
            prefetch(queues.exponentials, stream * LANES)
            prefetch(queues.exponentials, (stream + 1) * LANES - 1)


@rule
def replicate(sim: Sim, queues: Queues, seed: int, replication: int) -> None:
    """Fill the row of one replication."""
    setup = sim.setup
    clear(queues, setup.crews)
    queues.counts.first_come = is_first_come(sim)
    if queues.counts.first_come:
        free_crews(sim, queues)
    begin_replication(sim, seed, replication)
    for spare in range(len(sim.spares)):
        reorder(sim, queues, spare, 0.0)
    for index in range(setup.units):
        unit = sim.units[index]
        if unit.state == s.STANDBY:
            join_line(queues, standby_line(sim, unit.group), index)
        _serve(sim, queues, unit)
    end, last = key_of(setup.horizon, 0), 0
    while not queues.stop[0]:
        first = queues.calendar[1]
        if delivery_key(queues) < min(first.key, end):
            deliver(sim, queues)
            continue
        if first.key >= end:
            break
        if setup.units > _UNITS_IN_CACHE:
            _look_ahead(sim, queues, last)
        last = first.winner
        unit = sim.units[last]
        time = unit.event_time
        if unit.event == s.JOB_END:
            _finish_job(sim, queues, unit, time)
            continue
        if unit.job == s.NOTHING and queues.counts.first_come:
            if not pause(sim, queues, unit):
                _serve(sim, queues, unit)
            continue
        if unit.job == s.NOTHING:  # it is on standby, or in step
            happen(sim, unit)
        if unit.job == s.NOTHING:
            enter(sim, queues, unit)
        elif queues.counts.first_come and unit.job_hours > 0:
            see_job_through(sim, queues, unit, time)
            _serve(sim, queues, unit)
        else:
            _begin_job(sim, queues, unit, time)
    end_replication(sim)
