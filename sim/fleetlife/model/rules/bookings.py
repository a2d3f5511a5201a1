"""Rules for planned work that waits while its unit runs on.

The work is booked when it falls due. The booking queues for its spare and then for a crew, in the order in which work
fell due, and the unit is called in once both are there. A replacement takes the place of any earlier booking.
"""

from fleetlife.model import state as s
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.spans import restart_span
from fleetlife.model.rules.spares import change_stock, withdraw_demand
from fleetlife.model.state import Sim, Unit


@inline_rule
def must_book(sim: Sim, unit: Unit) -> bool:
    """Whether the job that a unit has called for is to wait while the unit runs on."""
    return sim.setup.run_on and not unit.job_urgent and unit.job_needs != s.READY


@inline_rule
def is_superseded(unit: Unit) -> bool:
    return unit.booked != s.NOTHING and unit.job == s.REPLACEMENT


@inline_rule
def awaits_crew(unit: Unit) -> bool:
    return unit.booked != s.NOTHING and unit.booked_needs == s.NEEDS_CREW


@rule
def book_job(sim: Sim, unit: Unit, in_stock: bool, turn: int, time: float) -> None:
    """Turn the job into a booking. One that supersedes another keeps that one's turn, and any part taken over."""
    unit.booked, unit.booked_hours, unit.booked_spare = unit.job, unit.job_hours, unit.job_spare
    unit.booked_needs, unit.job, unit.in_step = unit.job_needs, s.NOTHING, True
    if unit.booked_needs == s.NEEDS_SPARE:
        unit.booked_short = not in_stock
    if unit.booked_turn == 0:
        unit.booked_turn = turn
    restart_span(sim, unit, time)


@rule
def cancel_booking(sim: Sim, unit: Unit, time: float) -> tuple[bool, bool]:
    """Pass what a booking holds to the replacement that supersedes it, if that can use it.

    Gives whether a part has gone back on the shelf instead, and whether a crew is to be let go. The spares of a
    change-out are left to `give_back_spare`.
    """
    if unit.booked == s.CHANGE_OUT:
        unit.booked_spare = -1
    spare, has_part = unit.booked_spare, unit.booked_needs != s.NEEDS_SPARE
    has_crew = unit.booked_needs == s.READY and unit.booked_hours > 0
    unit.booked, unit.in_step = s.NOTHING, False
    keeps_part = has_part and spare == unit.job_spare
    if keeps_part or unit.job_spare < 0:
        unit.job_needs = s.NEEDS_CREW
        if has_crew and unit.job_hours > 0:
            unit.job_needs, has_crew = s.READY, False
    if spare < 0 or keeps_part:
        return False, has_crew
    withdraw_demand(sim, spare, unit.booked_short)
    if has_part:
        change_stock(sim, spare, 1, time)
    return has_part, has_crew
