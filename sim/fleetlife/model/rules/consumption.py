"""The rule of what a running unit consumes.

Within a span its hours are linear in time, and so is its rate of consumption until the rise reaches its limit.
"""

import math

from fleetlife.model import layout as col
from fleetlife.model.rules.clock import YEAR, year_after
from fleetlife.model.rules.ledger import book, mean_shrink, price_level_at, weigh_within_year, worth_at
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.state import Sim, Supply, Unit

_SMALL = 0.02  # below which the series is exact to rounding, and the formula loses digits


@inline_rule
def _mean_ramp(x: float) -> float:
    """The mean of t exp(-x t) for t from 0 to 1."""
    if abs(x) < _SMALL:
        return 1 / 2 - x * (1 / 3 - x * (1 / 8 - x * (1 / 30 - x * (1 / 144 - x * (1 / 840 - x * (1 / 5760))))))
    return (mean_shrink(x) - math.exp(-x)) / x


@rule
def _book_supply(sim: Sim, unit: Unit, supply: Supply, start: float, end: float, year: int) -> None:
    """For a period within one year, and on one side of the limit."""
    setup, length = sim.setup, end - start
    hours = unit.hours + unit.rate * (start - unit.time)
    first = supply.rise * min(hours, supply.level_from)
    gain = supply.rise * min(hours + unit.rate * length, supply.level_from) - first
    as_new = supply.per_hour * unit.cost_level * unit.rate * length
    quantity = as_new * (1 + first + gain / 2)
    present = cash = quantity
    if setup.continuous:
        fall, growth = setup.decay * length, -setup.inflation * length
        present = as_new * ((1 + first) * mean_shrink(fall) + gain * _mean_ramp(fall))
        cash = as_new * ((1 + first) * mean_shrink(growth) + gain * _mean_ramp(growth))
    present *= supply.price * worth_at(sim, start, year)
    cash *= supply.price * price_level_at(sim, start, year)
    net = book(sim, supply.category, year, present, cash)
    if unit.watched:
        sim.row[sim.assets[unit.group].life_at + year] += net
    weigh_within_year(sim, unit, net, (start + end) / 2)
    at = supply.row_at + year
    sim.row[at + col.QUANTITY * setup.years] += quantity
    sim.row[at + col.FROM_WEAR * setup.years] += quantity - as_new
    sim.row[at + col.SPENDING * setup.years] += cash
    sim.row[at + col.CO2 * setup.years] += quantity * supply.kg_co2
    sim.row[supply.row_at + col.PRESENT_COST * setup.years] += present


@rule
def consume(sim: Sim, unit: Unit, end: float) -> None:
    """Book what a unit consumes from the start of its span to a time."""
    asset = sim.assets[unit.asset]
    if unit.rate == 0:
        return
    for index in range(asset.supplies_at, asset.supplies_at + asset.supplies):
        supply = sim.supplies[index]
        start = unit.time
        level_from = unit.time + (supply.level_from - unit.hours) / unit.rate
        while start < end:
            year = year_after(start)
            stop = min(end, (year + 1) * YEAR)
            if start < level_from < stop:
                stop = level_from
            _book_supply(sim, unit, supply, start, stop, year)
            start = stop
