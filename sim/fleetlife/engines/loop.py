"""The compiled engine's event loop. It does what `processes.py` does, in the same order, with the same rules.

Nothing can disturb a running unit, so it runs ahead through its own events, and enters the calendar only with a job.
"""

from fleetlife.engines.queues import (
    Queues,
    add_entry,
    clear,
    drop_entry,
    join_line,
    leave_line,
    move_entry,
    next_in_line,
)
from fleetlife.model import state as s
from fleetlife.model.events import happen, rank
from fleetlife.model.jobs import await_crew, begin_work, end_job, go_down, start
from fleetlife.model.replication import begin_replication, end_replication
from fleetlife.model.rule import inline_rule, rule
from fleetlife.model.spans import open_span
from fleetlife.model.spares import change_stock, demand, must_order, order
from fleetlife.model.state import Sim, Unit


def links_needed(units: int, assets: int, spares: int) -> int:
    """Crews and each spare have two lines, the urgent one first. Each asset type has a standby line."""
    return units + spares + 2 * (1 + spares) + assets


@inline_rule
def _urgent_line(sim: Sim, spare: int) -> int:
    """The urgent line for a spare, or with -1 for a crew."""
    return sim.setup.units + len(sim.spares) + 2 * (1 + spare)


@inline_rule
def _standby_line(sim: Sim, asset: int) -> int:
    return _urgent_line(sim, len(sim.spares)) + asset


@inline_rule
def _wait(sim: Sim, queues: Queues, unit: Unit, spare: int) -> None:
    join_line(queues, _urgent_line(sim, spare) + int(not unit.job_urgent), unit.index)
    if queues.links[unit.index].position >= 0:
        drop_entry(queues, queues.links[unit.index].position)


@inline_rule
def _next_waiting(sim: Sim, queues: Queues, spare: int) -> int:
    who = next_in_line(queues, _urgent_line(sim, spare))
    return who if who >= 0 else next_in_line(queues, _urgent_line(sim, spare) + 1)


@inline_rule
def _enter(sim: Sim, queues: Queues, unit: Unit) -> None:
    move_entry(queues, unit.index, unit.event_time, rank(sim, unit.event, unit.index))


@rule
def _serve(sim: Sim, queues: Queues, unit: Unit, due: bool, stop: list[int]) -> None:
    """Take a unit through the event that is `due`, if any, and through all its own while it is running."""
    while unit.job == s.NOTHING and (due or unit.state == s.RUNNING) and unit.event != s.NOTHING and not stop[0]:
        happen(sim, unit)
        due = False
    _enter(sim, queues, unit)


@rule
def _reorder(sim: Sim, queues: Queues, spare: int, time: float) -> None:
    while must_order(sim, spare):
        add_entry(queues, sim.setup.units + spare, order(sim, spare, time), rank(sim, s.DELIVERY, spare))


@rule
def _seek_crew(sim: Sim, queues: Queues, unit: Unit, time: float) -> None:
    if unit.job_hours > 0:
        await_crew(sim, unit, time)
        if queues.counts.free_crews == 0:
            _wait(sim, queues, unit, -1)
            return
        queues.counts.free_crews -= 1
    begin_work(sim, unit, time)
    _enter(sim, queues, unit)


@inline_rule
def _begin_job(sim: Sim, queues: Queues, unit: Unit, time: float, stop: list[int]) -> None:
    ready = True
    if unit.job_spare >= 0:
        ready = demand(sim, unit.job_spare)
        _reorder(sim, queues, unit.job_spare, time)
        if ready:
            change_stock(sim, unit.job_spare, -1, time)
    if ready and unit.job_hours == 0:
        end_job(sim, unit, time)
        open_span(sim, unit)
        _serve(sim, queues, unit, False, stop)
        return
    relief = -1
    if unit.state == s.STANDBY:
        leave_line(queues, unit.index)
    else:
        relief = next_in_line(queues, _standby_line(sim, unit.asset))
    go_down(sim, unit, time)
    if ready:
        _seek_crew(sim, queues, unit, time)
    else:
        _wait(sim, queues, unit, unit.job_spare)
    if relief >= 0:
        start(sim, sim.units[relief], time)
        _serve(sim, queues, sim.units[relief], False, stop)


@inline_rule
def _finish_job(sim: Sim, queues: Queues, unit: Unit, time: float, stop: list[int]) -> None:
    if unit.job_hours > 0:
        queues.counts.free_crews += 1
        waiting = _next_waiting(sim, queues, -1)
        if waiting >= 0:
            queues.counts.free_crews -= 1
            begin_work(sim, sim.units[waiting], time)
            _enter(sim, queues, sim.units[waiting])
    end_job(sim, unit, time)
    if sim.groups[unit.asset].running < sim.assets[unit.asset].duty:
        start(sim, unit, time)
    else:
        join_line(queues, _standby_line(sim, unit.asset), unit.index)
        open_span(sim, unit)
    _serve(sim, queues, unit, False, stop)


@rule
def _deliver(sim: Sim, queues: Queues, spare: int, time: float) -> None:
    drop_entry(queues, 0)
    change_stock(sim, spare, sim.spares[spare].order_quantity, time)
    while sim.stocks[spare].on_hand > 0:
        waiting = _next_waiting(sim, queues, spare)
        if waiting < 0:
            break
        change_stock(sim, spare, -1, time)
        _seek_crew(sim, queues, sim.units[waiting], time)


@rule
def replicate(sim: Sim, queues: Queues, seed: int, replication: int, stop: list[int]) -> None:
    """Fill the row of one replication. Another thread may abandon it by setting `stop`."""
    setup = sim.setup
    clear(queues, setup.crews)
    begin_replication(sim, seed, replication)
    for spare in range(len(sim.spares)):
        _reorder(sim, queues, spare, 0.0)
    for index in range(setup.units):
        unit = sim.units[index]
        if unit.state == s.STANDBY:
            join_line(queues, _standby_line(sim, unit.asset), index)
        _serve(sim, queues, unit, False, stop)
    while queues.counts.entries > 0 and queues.calendar[0].time < setup.horizon and not stop[0]:
        time, who = queues.calendar[0].time, queues.calendar[0].who
        if who >= setup.units:
            _deliver(sim, queues, who - setup.units, time)
            continue
        unit = sim.units[who]
        if unit.event == s.JOB_END:
            _finish_job(sim, queues, unit, time, stop)
            continue
        if unit.job == s.NOTHING:
            _serve(sim, queues, unit, True, stop)
        if unit.job != s.NOTHING:
            _begin_job(sim, queues, unit, time, stop)
    end_replication(sim)
