"""Rules of change-outs. A part is a failure mode, and a new one has a virtual age of zero.

A stop's parts are chosen when it falls due. Their spares are all ordered then, and taken one after another.
"""

from fleetlife.model import layout as col
from fleetlife.model import state as s
from fleetlife.model.rules.clock import NEVER, SAME, year_holding
from fleetlife.model.rules.failures import repaired_age
from fleetlife.model.rules.ledger import pay
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.spares import change_stock, demand, withdraw_demand
from fleetlife.model.rules.streams import draw
from fleetlife.model.state import AssetType, Sim, Unit


@inline_rule
def is_sold_within(unit: Unit, asset: AssetType, hours: float, time: float) -> bool:
    """Whether a replacement by age or date is so near."""
    return hours > 0 and time + hours + SAME >= min(unit.born + asset.replace_age, unit.next_date)


@rule
def hours_to_change(sim: Sim, unit: Unit) -> float:
    """The operating hours from the start of its span until a unit's first part is due."""
    asset, hours = sim.assets[unit.asset], NEVER
    for index in range(asset.modes):
        hours = min(hours, sim.modes[asset.modes_at + index].change_hours - sim.clocks[unit.clocks_at + index].age)
    return hours


@inline_rule
def _is_at_hand(sim: Sim, spare: int) -> bool:
    if spare < 0 or sim.stocks[spare].on_hand > 0:
        return True
    lead_time = sim.dists[sim.spares[spare].lead_time]
    return lead_time.kind == s.FIXED and lead_time.a == 0


@rule
def choose_parts(sim: Sim, unit: Unit, failed: int) -> float:
    """Add to a job the parts that are due or nearly so, and give their hours of work.

    `failed` is the mode under repair, or -1. No job waits for the spare of a part that is not due yet.
    """
    asset, hours = sim.assets[unit.asset], 0.0
    run = unit.rate * (unit.event_time - unit.time)
    for index in range(asset.modes):
        mode, clock = sim.modes[asset.modes_at + index], sim.clocks[unit.clocks_at + index]
        age = repaired_age(mode, clock, clock.age + run) if index == failed else clock.age + run
        left = mode.change_hours - age - SAME
        if left <= 0 or (left <= asset.early_hours and _is_at_hand(sim, mode.change_spare)):
            clock.part = s.WANTED if mode.change_spare >= 0 else s.HELD
            unit.job_has_parts = True
            hours += max(draw(sim, mode.change_duration, unit.streams_at + s.OVERHAUL_HOURS), 0.0)
    return hours


@inline_rule
def count_part(sim: Sim, mode: s.Mode, series: int, time: float) -> None:
    sim.row[mode.row_at + series * sim.setup.years + year_holding(time)] += 1


@rule
def pay_for_parts(sim: Sim, unit: Unit, stop_cost: float) -> None:
    asset, cost = sim.assets[unit.asset], stop_cost
    for index in range(asset.modes):
        if sim.clocks[unit.clocks_at + index].part != s.STAYS:
            mode = sim.modes[asset.modes_at + index]
            cost += draw(sim, mode.change_cost, unit.streams_at + s.OVERHAUL_COST)
            count_part(sim, mode, col.CHANGED, unit.event_time)
            count_part(sim, mode, col.NEEDED, unit.event_time)
    pay(sim, unit, col.CHANGE_OUTS, cost, unit.event_time)


@rule
def next_spare(sim: Sim, unit: Unit) -> int:
    """Once a stop has the spare that it sought, the next one to seek, or -1."""
    asset = sim.assets[unit.asset]
    for index in range(asset.modes):
        clock = sim.clocks[unit.clocks_at + index]
        if clock.part == s.SOUGHT:
            clock.part = s.HELD
        elif clock.part == s.WANTED:
            clock.part = s.SOUGHT
            return sim.modes[asset.modes_at + index].change_spare
    return -1


@rule
def demand_spares(sim: Sim, unit: Unit) -> bool:
    """Note all that a job needs, and say whether it is all on the shelf. `job_spare` is then the first to take."""
    in_stock = unit.job_spare < 0 or demand(sim, unit.job_spare, 0)
    if not unit.job_has_parts:
        return in_stock
    asset = sim.assets[unit.asset]
    for index in range(asset.modes):
        clock, spare = sim.clocks[unit.clocks_at + index], sim.modes[asset.modes_at + index].change_spare
        if clock.part == s.WANTED:
            claimed = int(spare == unit.job_spare)
            for other in range(index):
                is_wanted = sim.clocks[unit.clocks_at + other].part == s.WANTED
                claimed += int(is_wanted and sim.modes[asset.modes_at + other].change_spare == spare)
            clock.part_short = not demand(sim, spare, claimed)
            in_stock = in_stock and not clock.part_short
    if unit.job_spare < 0:
        unit.job_spare = next_spare(sim, unit)
    return in_stock


@rule
def give_back_spare(sim: Sim, unit: Unit, time: float) -> int:
    """Drop the parts of a cancelled stop, up to one whose spare goes back on the shelf. Gives that spare, or -1."""
    asset = sim.assets[unit.asset]
    for index in range(asset.modes):
        clock, spare = sim.clocks[unit.clocks_at + index], sim.modes[asset.modes_at + index].change_spare
        state, clock.part = clock.part, s.STAYS
        if state != s.STAYS and spare >= 0:
            withdraw_demand(sim, spare, clock.part_short)
            if state == s.HELD:
                change_stock(sim, spare, 1, time)
                return spare
    return -1


@rule
def fit_parts(sim: Sim, unit: Unit) -> None:
    """The effect of a stop."""
    for index in range(unit.clocks_at, unit.clocks_at + sim.assets[unit.asset].modes):
        clock = sim.clocks[index]
        if clock.part != s.STAYS:
            clock.part, clock.age, clock.age_when_repaired = s.STAYS, 0.0, 0.0
