"""Who gets a spare or a crew in the compiled engine, and when."""

from fleetlife.engines.compiled.lines import (
    CREW,
    disturb,
    enter,
    first_ticket,
    next_waiting,
    queue_booking,
    unqueue_booking,
    wait,
)
from fleetlife.engines.compiled.queues import Queues, add_delivery, pop_delivery
from fleetlife.model import state as s
from fleetlife.model.rules.bookings import book_job, cancel_booking
from fleetlife.model.rules.jobs import await_crew, begin_work
from fleetlife.model.rules.parts import demand_spares, give_back_spare, next_spare
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.spares import change_stock, must_order, needs_part, order
from fleetlife.model.state import Sim, Unit


@rule
def reorder(sim: Sim, queues: Queues, spare: int, time: float) -> None:
    while must_order(sim, spare):
        add_delivery(queues, min(order(sim, spare, time), sim.setup.horizon), spare)


@inline_rule
def seek_spare(sim: Sim, queues: Queues, unit: Unit, time: float) -> bool:
    """Take the job's spares as far as they are in stock, order more if need be, and say whether it can go ahead."""
    if not needs_part(unit):
        return True
    in_stock = demand_spares(sim, unit)
    if unit.job_has_parts:
        for spare in range(len(sim.spares)):
            reorder(sim, queues, spare, time)
        unit.job_spare = _take_stocked(sim, unit, unit.job_spare, -1, time)
        return in_stock
    reorder(sim, queues, unit.job_spare, time)
    if in_stock:
        change_stock(sim, unit.job_spare, -1, time)
    return in_stock


@rule
def _take_stocked(sim: Sim, unit: Unit, spare: int, queued_for: int, time: float) -> int:
    """Take a stop's spares from one on, and give the first that it must queue for, or -1."""
    while spare >= 0 and spare != queued_for and sim.stocks[spare].on_hand > 0:
        change_stock(sim, spare, -1, time)
        spare = next_spare(sim, unit)
    return spare


@rule
def seek_crew(sim: Sim, queues: Queues, unit: Unit, time: float) -> None:
    if unit.job_hours > 0:
        await_crew(sim, unit, time)
        if unit.job_needs != s.READY:
            if queues.counts.free_crews == 0:
                wait(sim, queues, unit, CREW)
                return
            queues.counts.free_crews -= 1
    begin_work(sim, unit, time)
    enter(sim, queues, unit)


@inline_rule
def release_crew(sim: Sim, queues: Queues, time: float) -> None:
    who = next_waiting(sim, queues, CREW)
    if who < 0:
        queues.counts.free_crews += 1
    elif who < sim.setup.units:
        begin_work(sim, sim.units[who], time)
        enter(sim, queues, sim.units[who])
    else:
        _call_in(sim, queues, sim.units[who - first_ticket(sim)], time)


@rule
def _hand_out(sim: Sim, queues: Queues, spare: int, time: float) -> None:
    while sim.stocks[spare].on_hand > 0:
        who = next_waiting(sim, queues, spare)
        if who < 0:
            break
        change_stock(sim, spare, -1, time)
        is_booking = who >= sim.setup.units
        unit = sim.units[who - first_ticket(sim) if is_booking else who]
        has_parts = unit.booked == s.CHANGE_OUT if is_booking else unit.job_has_parts
        further = _take_stocked(sim, unit, next_spare(sim, unit), spare, time) if has_parts else -1
        if is_booking and further >= 0:
            queue_booking(sim, queues, unit, further)
        elif is_booking:
            seek_crew_for_booking(sim, queues, unit, time)
        elif further >= 0:
            wait(sim, queues, unit, further)
        else:
            seek_crew(sim, queues, unit, time)


@rule
def deliver(sim: Sim, queues: Queues) -> None:
    time, spare = pop_delivery(queues)
    change_stock(sim, spare, sim.spares[spare].order_quantity, time)
    _hand_out(sim, queues, spare, time)


@rule
def _call_in(sim: Sim, queues: Queues, unit: Unit, time: float) -> None:
    unit.booked_needs = s.READY
    disturb(sim, queues, unit, time)


@rule
def seek_crew_for_booking(sim: Sim, queues: Queues, unit: Unit, time: float) -> None:
    """For a booking that has its part. While its unit is under repair, it lets others pass."""
    unit.booked_needs = s.NEEDS_CREW
    if unit.job != s.NOTHING:
        return
    if unit.booked_hours > 0:
        if queues.counts.free_crews == 0:
            queue_booking(sim, queues, unit, CREW)
            return
        queues.counts.free_crews -= 1
    _call_in(sim, queues, unit, time)


@rule
def book(sim: Sim, queues: Queues, unit: Unit, time: float) -> None:
    """Let a unit run on, with its planned work in the queue."""
    in_stock = seek_spare(sim, queues, unit, time)
    queues.counts.bookings += 1
    book_job(sim, unit, in_stock, queues.counts.bookings, time)
    enter(sim, queues, unit)
    if in_stock:
        seek_crew_for_booking(sim, queues, unit, time)
    else:
        queue_booking(sim, queues, unit, unit.booked_spare)


@rule
def withdraw(sim: Sim, queues: Queues, unit: Unit, time: float) -> None:
    """Cancel a booking, and let others have what the replacement cannot use."""
    if unit.booked_needs != s.READY:
        unqueue_booking(sim, queues, unit)
    part_returned, crew_freed = cancel_booking(sim, unit, time)
    if part_returned:
        _hand_out(sim, queues, unit.booked_spare, time)
    spare = give_back_spare(sim, unit, time)
    while spare >= 0:
        _hand_out(sim, queues, spare, time)
        spare = give_back_spare(sim, unit, time)
    if crew_freed:
        release_crew(sim, queues, time)
