"""Rules of a spare stock under continuous review: order a fixed quantity whenever the position is at its point."""

from fleetlife.model import layout as col
from fleetlife.model.rules.clock import planned, year_after
from fleetlife.model.rules.ledger import accrue, accrue_to_life, spend
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.streams import draw
from fleetlife.model.state import NEEDS_SPARE, Sim, Unit


@rule
def change_stock(sim: Sim, index: int, parts: int, time: float) -> None:
    """Put parts on the shelf or take them off, after charging for the time that the last level held."""
    spare, stock = sim.spares[index], sim.stocks[index]
    sim.row[spare.row_at + col.SHELF_HOURS] += stock.on_hand * (time - stock.since)
    per_hour = stock.on_hand * spare.holding_cost
    accrue(sim, col.SPARES, per_hour, stock.since, time)
    if sim.setup.endless:
        for asset in range(len(sim.assets)):
            accrue_to_life(sim, asset, per_hour * sim.numbers[spare.shares_at + asset], stock.since, time)
    stock.on_hand += parts
    stock.since = time


@rule
def demand(sim: Sim, index: int, claimed: int) -> bool:
    """Note that a job needs a part, and say whether one is on the shelf beyond those that it has `claimed`."""
    spare, stock = sim.spares[index], sim.stocks[index]
    stock.position -= 1
    sim.row[spare.row_at + col.DEMANDS] += 1
    if stock.on_hand <= claimed:
        sim.row[spare.row_at + col.STOCKOUTS] += 1
    return stock.on_hand > claimed


@rule
def withdraw_demand(sim: Sim, index: int, was_short: bool) -> None:
    """Take back the demand of a job that will not be done. What was ordered for it still comes."""
    sim.stocks[index].position += 1
    sim.row[sim.spares[index].row_at + col.DEMANDS] -= 1
    if was_short:
        sim.row[sim.spares[index].row_at + col.STOCKOUTS] -= 1


@inline_rule
def needs_part(unit: Unit) -> bool:
    """Whether the unit's job has yet to take a spare."""
    return (unit.job_spare >= 0 or unit.job_has_parts) and unit.job_needs == NEEDS_SPARE


@rule
def must_order(sim: Sim, index: int) -> bool:
    return sim.stocks[index].position <= sim.spares[index].reorder_point


@rule
def order(sim: Sim, index: int, time: float) -> float:
    """Place and pay for an order, and give the time of its delivery. The spares' streams come first."""
    spare = sim.spares[index]
    sim.stocks[index].position += spare.order_quantity
    sim.row[spare.row_at + col.ORDERS] += 1
    net = spend(sim, col.SPARES, spare.price * spare.order_quantity, time)
    if sim.setup.endless:
        for asset in range(len(sim.assets)):
            sim.row[sim.assets[asset].life_at + year_after(time)] += net * sim.numbers[spare.shares_at + asset]
    return max(planned(time + max(draw(sim, spare.lead_time, index), 0.0)), time)
