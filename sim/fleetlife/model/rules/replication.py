"""Rules that open and close a replication."""

from fleetlife.model import layout as col
from fleetlife.model import state as s
from fleetlife.model.rules.clock import NEVER, SAME, YEAR
from fleetlife.model.rules.events import plan_inspection
from fleetlife.model.rules.health import average_readings, start_ladders, update_idle_share
from fleetlife.model.rules.jobs import book_shortfall, come_up, set_state, take_delivery
from fleetlife.model.rules.ledger import (
    accrue,
    accrue_to_life,
    add_to_life,
    add_total,
    close_endless,
    close_life,
    open_account,
    sell,
)
from fleetlife.model.rules.rule import rule
from fleetlife.model.rules.spans import close_span, open_span
from fleetlife.model.rules.spares import change_stock
from fleetlife.model.rules.streams import branch
from fleetlife.model.rules.succession import fit_out
from fleetlife.model.state import Origin, Sim, Unit


@rule
def _begin_unit(sim: Sim, unit: Unit, origin: Origin) -> None:
    asset = sim.assets[unit.asset]
    unit.state = s.RUNNING if unit.index - asset.first_unit < asset.duty else s.STANDBY
    unit.time, unit.state_since, unit.rate, unit.events = 0.0, 0.0, 0.0, 0
    unit.job, unit.ordered = s.NOTHING, s.NOTHING
    unit.booked, unit.booked_turn, unit.in_step = s.NOTHING, 0, False
    unit.born, unit.overhauled = -origin.age, -origin.since_overhaul
    unit.hours, unit.lifetime_hours = origin.hours, origin.lifetime_hours
    unit.hours_when_overhauled = origin.lifetime_hours - origin.hours
    unit.overhauls, unit.failures, unit.starts = origin.overhauls, origin.failures, origin.starts
    unit.failure_factor = origin.failure_factor
    unit.use_factor = origin.use_factor
    unit.value_factor = origin.value_factor
    unit.step = asset.overhaul_step if origin.overhauls > 0 or origin.since_overhaul < origin.age - SAME else asset.step
    unit.type_changes, unit.schedule_at = 0, -1
    if sim.setup.schedules_at >= 0:
        unit.schedule_at = int(sim.numbers[sim.setup.schedules_at + unit.index])
    fit_out(sim, unit, unit.key, origin.hours)
    for index in range(asset.modes if origin.part_hours_at >= 0 else 0):
        clock, hours = sim.clocks[unit.clocks_at + index], sim.numbers[origin.part_hours_at + index]
        if hours >= 0:
            clock.age = clock.age_when_repaired = hours
    if asset.has_health:
        unit.next_reading = min(asset.reading_step, sim.setup.horizon)
        start_ladders(sim, unit, origin.rungs_at)
        update_idle_share(sim, unit, 0.0)
    take_delivery(sim, unit)
    unit.cost_level *= origin.cost_factor
    plan_inspection(sim, unit)
    open_account(sim, unit, origin.in_service)
    open_span(sim, unit)


@rule
def begin_replication(sim: Sim, seed: int, replication: int) -> None:
    """Put the fleet at time 0, with each unit's first event found. The row must be zero."""
    key = branch(seed, replication)
    for index in range(len(sim.assets)):
        group = sim.groups[index]
        group.running, group.since, group.life_end = sim.assets[index].duty, 0.0, NEVER
        group.waiting, group.waiting_since = 0, 0.0
    for index in range(len(sim.spares)):
        spare, stock = sim.spares[index], sim.stocks[index]
        sim.streams[index] = branch(key, spare.key)
        stock.on_hand, stock.position, stock.since = spare.stock, spare.stock, 0.0
        _buy_first_stock(sim, spare)
    number, clocks, ladders, streams = 0, 0, 0, len(sim.spares)
    for index in range(len(sim.origins)):
        origin = sim.origins[index]
        asset = sim.assets[origin.asset]
        for _ in range(origin.count):
            unit = sim.units[number]
            unit.asset, unit.group, unit.index = origin.asset, origin.asset, number
            unit.clocks_at, unit.ladders_at, unit.streams_at = clocks, ladders, streams
            unit.watched = sim.setup.endless or number == asset.first_unit
            unit.key = branch(branch(key, asset.key), number - asset.first_unit)
            _begin_unit(sim, unit, origin)
            number, clocks, ladders = number + 1, clocks + asset.most_modes, ladders + asset.most_modifiers
            streams += s.UNIT_STREAMS + asset.most_modes * s.MODE_STREAMS + asset.most_modifiers


@rule
def _buy_first_stock(sim: Sim, spare: s.SpareType) -> None:
    """The first stock is paid for at time 0 and deducted at once. What is left at the horizon is worth nothing."""
    cost = spare.stock * spare.price
    net = cost * (1 - sim.setup.tax_rate)
    sim.row[col.SPARES] += cost
    add_total(sim, col.OPENING_COST, net)
    for asset in range(len(sim.assets)):
        share = sim.numbers[spare.shares_at + asset]
        add_to_life(sim, sim.assets[asset], col.ENDLESS_COST, net * share * sim.setup.endless_share)


@rule
def end_replication(sim: Sim) -> None:
    """Sell the fleet at the horizon and complete the row."""
    setup, horizon = sim.setup, sim.setup.horizon
    duty = 0
    for index in range(setup.units):
        unit = sim.units[index]
        close_span(sim, unit, horizon)
        if unit.state >= s.AWAITING_SPARE:
            come_up(sim, unit, horizon)
        set_state(sim, unit, unit.state, horizon)
        sell(sim, unit, horizon, -1)
    for index in range(len(sim.spares)):
        change_stock(sim, index, 0, horizon)
    accrue(sim, col.CREWS, setup.crew_cost, 0.0, horizon)
    for index in range(len(sim.assets)):
        asset = sim.assets[index]
        duty += asset.duty
        if asset.duty < asset.count:
            book_shortfall(sim, index, horizon)
        if setup.endless:
            accrue_to_life(sim, index, setup.crew_cost * asset.count / setup.units, 0.0, horizon)
            close_endless(sim, index)
        elif asset.count > 0:
            close_life(sim, index)
        if setup.has_successors and asset.has_health:
            average_readings(sim, asset)
    _sum_up(sim, duty)


@rule
def _sum_up(sim: Sim, duty: int) -> None:
    setup, row = sim.setup, sim.row
    running = 0.0
    for category in range(col.REVENUE, setup.totals_at):
        running += row[category]
    row[col.TAX] -= setup.tax_rate * running
    add_total(sim, col.LCC, row[col.PURCHASE] + row[col.RESALE] + row[col.TAX] + running)
    down, short = 0.0, 0.0
    for year in range(setup.years):
        at, hours = setup.yearly_at + year, min(setup.horizon - year * YEAR, YEAR)
        add_total(sim, col.FAILURE_COUNT, row[at + col.FAILURES_BY_YEAR * setup.years])
        add_total(sim, col.OVERHAUL_COUNT, row[at + col.OVERHAULS_BY_YEAR * setup.years])
        add_total(sim, col.REPLACEMENT_COUNT, row[at + col.REPLACEMENTS_BY_YEAR * setup.years])
        up, served = at + col.UP_BY_YEAR * setup.years, at + col.SERVED_BY_YEAR * setup.years
        down, short = down + row[up], short + row[served]
        row[up], row[served] = 1 - row[up] / (setup.units * hours), 1 - row[served] / (duty * hours)
    add_total(sim, col.AVAILABILITY, 1 - down / (setup.units * setup.horizon))
    add_total(sim, col.SERVICE_LEVEL, 1 - short / (duty * setup.horizon))
