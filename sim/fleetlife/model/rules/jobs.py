"""Rules for a job's course: going down, waiting, the work's effect and the return to duty.

The engine decides who gets a spare, a crew or a place on duty, and when. These rules keep the accounts of it.
"""

from fleetlife.model import layout as col
from fleetlife.model import state as s
from fleetlife.model.rules.clock import NEVER, SAME, YEAR, planned, year_after, year_holding
from fleetlife.model.rules.events import end_repair, plan_inspection
from fleetlife.model.rules.health import modifiers_at, reset_ladders, update_idle_share
from fleetlife.model.rules.ledger import (
    accrue,
    accrue_to_life,
    add_planned_wait,
    add_to_life,
    add_total,
    add_yearly,
    book,
    charge,
    level_when_bought,
    lose_hours,
    sell,
    worth_over,
)
from fleetlife.model.rules.parts import fit_parts
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.spans import close_span, open_span
from fleetlife.model.rules.succession import change_type, choose_successor
from fleetlife.model.state import Sim, Unit


@rule
def book_shortfall(sim: Sim, index: int, time: float) -> None:
    """Charge an asset type with standby for the units it has been short of duty."""
    asset, group = sim.assets[index], sim.groups[index]
    short = asset.duty - group.running
    if short > 0:
        lose_hours(sim, col.SERVED_BY_YEAR, short, group.since, time)
        accrue(sim, col.SHORTFALL, short * asset.shortfall_cost, group.since, time)
        if sim.setup.endless:
            accrue_to_life(sim, index, short * asset.shortfall_cost, group.since, time)
    group.since = time


@inline_rule
def book_stop(sim: Sim, unit: Unit, year: int, hours: float, worth: float) -> None:
    """Charge for hours down within a year, at `worth` for 1 an hour. With no standby, it is a unit short too."""
    places = sim.assets[unit.group]
    add_yearly(sim, col.UP_BY_YEAR, year, hours)
    net = book(sim, col.DOWNTIME, year, sim.assets[unit.asset].downtime_cost * worth, 0.0)
    if places.duty >= places.count:
        add_yearly(sim, col.SERVED_BY_YEAR, year, hours)
        if places.shortfall_cost != 0:
            net += book(sim, col.SHORTFALL, year, places.shortfall_cost * worth, 0.0)
    charge(sim, unit, net, year * YEAR)


@inline_rule
def _book_downtime(sim: Sim, unit: Unit, time: float) -> None:
    start = unit.down_since
    while start < time:
        year = year_after(start)
        stop = min(time, (year + 1) * YEAR)
        book_stop(sim, unit, year, stop - start, worth_over(sim, start, stop, year))
        start = stop


@inline_rule
def _is_waiting(state: int) -> bool:
    return s.AWAITING_SPARE <= state <= s.AWAITING_CREW


@rule
def _note_planned_wait(sim: Sim, unit: Unit, state: int, time: float) -> None:
    """Before a change of state, count what waiting for planned work has cost.

    Under standby, that is the shortfall which the waiting units could have made up.
    """
    asset, group = sim.assets[unit.group], sim.groups[unit.group]
    has_standby = asset.duty < asset.count
    if _is_waiting(unit.state) and not unit.job_urgent:
        per_hour = sim.assets[unit.asset].downtime_cost + (0.0 if has_standby else asset.shortfall_cost)
        add_planned_wait(sim, per_hour, unit.state_since, time)
    if has_standby:
        short = min(group.waiting, asset.duty - group.running)
        add_planned_wait(sim, short * asset.shortfall_cost, group.waiting_since, time)
        group.waiting_since = time
        if not unit.job_urgent:
            group.waiting += int(_is_waiting(state)) - int(_is_waiting(unit.state))


@inline_rule
def set_state(sim: Sim, unit: Unit, state: int, time: float) -> None:
    """Change what a unit is doing, and count the time that it spent on the last thing."""
    asset, group = sim.assets[unit.group], sim.groups[unit.group]
    add_total(sim, unit.state, time - unit.state_since)
    if group.waiting > 0 or (not unit.job_urgent and (_is_waiting(state) or _is_waiting(unit.state))):
        _note_planned_wait(sim, unit, state, time)
    change = int(state == s.RUNNING) - int(unit.state == s.RUNNING)
    if change != 0 and asset.duty < asset.count:
        book_shortfall(sim, unit.group, time)
    group.running += change
    unit.state, unit.state_since = state, time


@rule
def go_down(sim: Sim, unit: Unit, time: float) -> None:
    """Stop a unit for its job. It is down from now, waiting included."""
    close_span(sim, unit, time)
    set_state(sim, unit, s.AWAITING_SPARE, time)
    unit.down_since = time


@inline_rule
def await_crew(sim: Sim, unit: Unit, time: float) -> None:
    set_state(sim, unit, s.AWAITING_CREW, time)
    add_total(sim, col.CREW_JOBS, 1.0)


@inline_rule
def work_ends(time: float, hours: float) -> float:
    return max(planned(time + hours), time)


@inline_rule
def begin_work(sim: Sim, unit: Unit, time: float) -> None:
    """Start on a job, which is never interrupted. Its end is the unit's next event."""
    set_state(sim, unit, s.IN_WORK, time)
    unit.event_time, unit.event = work_ends(time, unit.job_hours), s.JOB_END


@rule
def end_job(sim: Sim, unit: Unit, time: float) -> None:
    """Give a job its effect. A unit that was down is then on standby, until the engine starts it."""
    close_span(sim, unit, time)
    if unit.state >= s.AWAITING_SPARE:
        come_up(sim, unit, time)
    if unit.job == s.FAILURE:
        end_repair(sim, unit)
    elif unit.job == s.OVERHAUL:
        _overhaul(sim, unit)
    elif unit.job == s.REPLACEMENT:
        _replace(sim, unit)
    else:
        unit.booked_turn = 0
    if unit.job_has_parts:
        fit_parts(sim, unit)
    unit.job = s.NOTHING


@rule
def come_up(sim: Sim, unit: Unit, time: float) -> None:
    _book_downtime(sim, unit, time)
    set_state(sim, unit, s.STANDBY, time)


@rule
def start(sim: Sim, unit: Unit, time: float) -> None:
    """Put a unit on duty."""
    if time > unit.time:
        close_span(sim, unit, time)
    set_state(sim, unit, s.RUNNING, time)
    unit.starts += 1
    open_span(sim, unit)


@rule
def _restore(sim: Sim, unit: Unit, keeps: float, step: float) -> None:
    """Leave a unit only a share of its wear."""
    asset, time = sim.assets[unit.asset], unit.time
    unit.hours *= keeps
    unit.starts *= keeps
    for index in range(unit.clocks_at, unit.clocks_at + asset.modes):
        clock = sim.clocks[index]
        clock.age *= keeps
        clock.age_when_repaired = clock.age
    unit.overhauled, unit.hours_when_overhauled, unit.ordered = time, unit.lifetime_hours, s.NOTHING
    unit.booked_turn, unit.steady_until = 0, -NEVER
    plan_inspection(sim, unit)
    if asset.has_health:
        modifiers_at(sim, unit, time)  # ladders went on climbing while it was down
        unit.step = step
        reset_ladders(sim, unit, keeps, time)
        update_idle_share(sim, unit, time)


@rule
def _overhaul(sim: Sim, unit: Unit) -> None:
    asset = sim.assets[unit.asset]
    unit.overhauls += 1
    _restore(sim, unit, asset.overhaul_keeps, asset.overhaul_step)


@rule
def _replace(sim: Sim, unit: Unit) -> None:
    """Sell the unit and buy its successor. Nothing that was planned for the old one stands."""
    asset, time = sim.assets[unit.group], unit.time
    successor = choose_successor(sim, unit, time)
    sell(sim, unit, time, successor)
    add_yearly(sim, col.REPLACEMENTS_BY_YEAR, year_holding(time), 1.0)
    if unit.watched:
        add_to_life(sim, asset, col.LIVES_ENDED, 1.0)
        if time - unit.born >= sim.setup.longest_life - SAME:
            add_to_life(sim, asset, col.LIVES_CUT, 1.0)
        if not sim.setup.endless:
            sim.groups[unit.group].life_end, unit.watched = time, False
    unit.born, unit.lifetime_hours, unit.overhauls, unit.failures = time, 0.0, 0, 0
    unit.failure_factor = 1.0
    unit.value_factor = 1.0
    if successor != unit.asset:
        change_type(sim, unit, successor)
    take_delivery(sim, unit)
    _restore(sim, unit, 0.0, sim.assets[successor].step)


@rule
def take_delivery(sim: Sim, unit: Unit) -> None:
    """Set what counts from a purchase: the level of costs, the warranty, and the first date still to come."""
    asset = sim.assets[unit.asset]
    unit.cost_level = level_when_bought(asset.cost_decay, unit.born)
    unit.covered_until = unit.born + asset.purchase_warranty if asset.purchase_warranty > 0 else -NEVER
    date = asset.dates_at
    while sim.numbers[date] <= unit.time + SAME:
        date += 1
    unit.next_date = sim.numbers[date]
    if unit.schedule_at >= 0:
        unit.next_date = min(unit.next_date, sim.numbers[unit.schedule_at])
