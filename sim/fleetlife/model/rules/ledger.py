"""Rules that book money and counts in a replication's row.

Categories hold present values before tax, with the tax apart. The yearly cost and the watched lives hold them
after tax. The watched life is the first of each type's first unit or, where a policy is followed for ever, every life.
"""

import math

from fleetlife.model import layout as col
from fleetlife.model.rules.clock import YEAR, year_after, year_holding
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.state import AssetType, Sim, Unit


@inline_rule
def add_total(sim: Sim, total: int, amount: float) -> None:
    sim.row[sim.setup.totals_at + total] += amount


@inline_rule
def add_yearly(sim: Sim, series: int, year: int, amount: float) -> None:
    sim.row[sim.setup.yearly_at + series * sim.setup.years + year] += amount


@inline_rule
def add_to_life(sim: Sim, asset: AssetType, total: int, amount: float) -> None:
    sim.row[asset.life_at + 2 * sim.setup.years + total] += amount


@inline_rule
def _shrink(decay: float, time: float) -> float:
    return math.exp(-decay * time) if decay != 0 else 1.0


@inline_rule
def mean_shrink(x: float) -> float:
    """The mean of exp(-t) from 0 to x. A small x takes the series, which is exact to rounding."""
    if abs(x) < 0.008:
        square = x * x
        return (1 - x * (1 / 2)) + square * ((1 / 6 - x * (1 / 24)) + square * (1 / 120 - x * (1 / 720)))
    return -math.expm1(-x) / x


@inline_rule
def _flow(decay: float, start: float, end: float) -> float:
    """The integral of exp(-decay t) over a period."""
    return _shrink(decay, start) * (end - start) * mean_shrink(decay * (end - start))


@inline_rule
def worth_at(sim: Sim, time: float, year: int) -> float:
    """The present value of a running cost of 1 at an instant."""
    setup = sim.setup
    return _shrink(setup.decay, time) if setup.continuous else sim.numbers[setup.worth_at + year]


@inline_rule
def worth_over(sim: Sim, start: float, end: float, year: int) -> float:
    """The present value of a running cost of 1 an hour over part of a year."""
    setup = sim.setup
    return _flow(setup.decay, start, end) if setup.continuous else (end - start) * sim.numbers[setup.worth_at + year]


@inline_rule
def price_level_at(sim: Sim, time: float, year: int) -> float:
    """What a running cost of 1 comes to in the money of its day."""
    setup = sim.setup
    return _shrink(-setup.inflation, time) if setup.continuous else sim.numbers[setup.price_level_at + year]


@inline_rule
def _cash_over(sim: Sim, start: float, end: float, year: int) -> float:
    setup = sim.setup
    if setup.continuous:
        return _flow(-setup.inflation, start, end)
    return (end - start) * sim.numbers[setup.price_level_at + year]


@inline_rule
def book(sim: Sim, category: int, year: int, present: float, cash: float) -> float:
    """Book a running cost, and give its present value after tax."""
    sim.row[category] += present
    net = present * (1 - sim.setup.tax_rate)
    add_yearly(sim, col.COST_BY_YEAR, year, net)
    if category >= col.FIRST_BUDGETED:
        add_yearly(sim, col.BUDGET, year, cash)
    return net


@inline_rule
def spend(sim: Sim, category: int, amount: float, time: float) -> float:
    """Book a running cost at an instant, and give its present value after tax."""
    year = year_holding(time)
    return book(sim, category, year, amount * worth_at(sim, time, year), amount * price_level_at(sim, time, year))


@inline_rule
def charge(sim: Sim, unit: Unit, net: float, time: float) -> None:
    """Count a booked cost in the watched unit's life. Work due at the very end of a candidate life is not in it."""
    if unit.watched:
        sim.row[sim.assets[unit.group].life_at + year_after(time)] += net


@inline_rule
def weigh_within_year(sim: Sim, unit: Unit, net: float, time: float) -> None:
    """Where a policy is followed for ever, a cost that keeps time with a unit's life counts by its very date."""
    if sim.setup.endless:
        year = year_after(time)
        weight = sim.numbers[sim.setup.endless_slopes_at + year] * (time / YEAR - year)
        add_to_life(sim, sim.assets[unit.group], col.ENDLESS_COST, net * weight)


@inline_rule
def pay(sim: Sim, unit: Unit, category: int, amount: float, time: float) -> None:
    """Book a unit's own running cost."""
    net = spend(sim, category, amount, time)
    charge(sim, unit, net, time)
    if category != col.REPAIRS:
        weigh_within_year(sim, unit, net, time)


@inline_rule
def accrue(sim: Sim, category: int, per_hour: float, start: float, end: float) -> None:
    """Book a running cost that is spread evenly over a period."""
    while start < end and per_hour != 0:
        year = year_after(start)
        stop = min(end, (year + 1) * YEAR)
        present = per_hour * worth_over(sim, start, stop, year)
        cash = per_hour * _cash_over(sim, start, stop, year) if category >= col.FIRST_BUDGETED else 0.0
        book(sim, category, year, present, cash)
        start = stop


@rule
def accrue_to_life(sim: Sim, index: int, per_hour: float, start: float, end: float) -> None:
    """Charge a cost spread over a period to an asset type's watched lives, as far as they go."""
    end = min(end, sim.groups[index].life_end)
    while start < end and per_hour != 0:
        year = year_after(start)
        stop = min(end, (year + 1) * YEAR)
        net = per_hour * worth_over(sim, start, stop, year) * (1 - sim.setup.tax_rate)
        sim.row[sim.assets[index].life_at + year] += net
        start = stop


@rule
def add_planned_wait(sim: Sim, per_hour: float, start: float, end: float) -> None:
    """Note a cost, booked elsewhere, that is due to waiting for planned work."""
    while start < end and per_hour != 0:
        year = year_after(start)
        stop = min(end, (year + 1) * YEAR)
        add_total(sim, col.PLANNED_WAIT_COST, per_hour * worth_over(sim, start, stop, year) * (1 - sim.setup.tax_rate))
        start = stop


@inline_rule
def lose_hours(sim: Sim, series: int, units: int, start: float, end: float) -> None:
    """Count unit-hours that were lost to availability or to service, by year."""
    while start < end:
        year = year_after(start)
        stop = min(end, (year + 1) * YEAR)
        add_yearly(sim, series, year, units * (stop - start))
        start = stop


@inline_rule
def _at_age(sim: Sim, table_at: int, age: float) -> float:
    whole = year_after(age)
    before = sim.numbers[table_at + whole]
    return before + (age / YEAR - whole) * (sim.numbers[table_at + whole + 1] - before)


@inline_rule
def level_when_bought(decay: float, born: float) -> float:
    """What progress has made of a cost of 1 by a purchase date. Units in service are at the level of time 0."""
    return _shrink(decay, max(born, 0.0))


@rule
def sale(sim: Sim, asset: AssetType, born: float, time: float, value_factor: float) -> tuple[float, float]:
    """The present value of selling a unit, and of the tax on its gain over book value."""
    setup = sim.setup
    level = level_when_bought(asset.price_decay, born)
    value = value_factor * level * _at_age(sim, asset.resale_at, time - born)
    if value != 0:
        value *= _shrink(setup.decay, time)
    if setup.tax_rate == 0:
        return value, 0.0
    kept = _at_age(sim, asset.book_at, time - born) * math.exp(setup.inflation * born - setup.nominal_decay * time)
    return value, setup.tax_rate * (value - level * kept)


@rule
def open_account(sim: Sim, unit: Unit, in_service: bool) -> None:
    """Buy a unit at time 0. One in service counts what selling it would have brought."""
    asset = sim.assets[unit.asset]
    value, tax = sale(sim, asset, unit.born, 0.0, unit.value_factor) if in_service else (asset.price, 0.0)
    sim.row[col.PURCHASE] += value
    sim.row[col.TAX] -= tax
    add_total(sim, col.OPENING_COST, value - tax)
    add_to_life(sim, asset, col.ENDLESS_COST, (value - tax) * sim.setup.endless_share)


@rule
def _book_ownership(sim: Sim, unit: Unit, end: float) -> None:
    """Book what goes by age alone, up or down: annual costs, revenue and the tax that depreciation saves."""
    setup, asset = sim.setup, sim.assets[unit.asset]
    if asset.lines == 0 and setup.tax_rate == 0:
        return
    start = max(unit.born, 0.0)
    while start < end:
        year, age = year_after(start), year_after(start - unit.born)
        stop = min(end, (year + 1) * YEAR, unit.born + (age + 1) * YEAR)
        worth, cash = worth_over(sim, start, stop, year), _cash_over(sim, start, stop, year)
        net = 0.0
        for index in range(asset.lines_at, asset.lines_at + asset.lines):
            line = sim.lines[index]
            amount = sim.numbers[line.amounts_at + age]
            if line.category != col.REVENUE:
                amount *= unit.cost_level
            net += book(sim, line.category, year, amount * worth, amount * cash)
        if setup.tax_rate != 0:
            written_off = (sim.numbers[asset.book_at + age] - sim.numbers[asset.book_at + age + 1]) / YEAR
            written_off *= level_when_bought(asset.price_decay, unit.born)
            if setup.continuous:
                worth = _flow(setup.nominal_decay, start, stop)
            else:
                worth = (stop - start) * sim.numbers[setup.nominal_worth_at + year]
            saved = setup.tax_rate * written_off * _shrink(-setup.inflation, unit.born) * worth
            sim.row[col.TAX] -= saved
            add_yearly(sim, col.COST_BY_YEAR, year, -saved)
            net -= saved
        if unit.watched:
            sim.row[sim.assets[unit.group].life_at + year] += net
        weigh_within_year(sim, unit, net, (start + stop) / 2)
        start = stop


@inline_rule
def _budget_replacement(sim: Sim, price: float, value: float, time: float) -> None:
    """Book a purchase and its trade-in, given in present value, in the money of their day."""
    setup = sim.setup
    growth = _shrink(-setup.nominal_decay, time)
    add_yearly(sim, col.BUDGET, year_holding(time), (price - value) * growth)
    if setup.capital_at >= 0:
        sim.row[setup.capital_at + col.PURCHASES * setup.years + year_after(time)] += price * growth
        sim.row[setup.capital_at + col.TRADE_INS * setup.years + year_after(time)] += value * growth
        sim.row[setup.capital_at + col.CAPITAL_IN_BUDGET * setup.years + year_holding(time)] += (price - value) * growth


@rule
def sell(sim: Sim, unit: Unit, time: float, successor: int) -> None:
    """Close a unit's account, and buy its successor, or with -1 none. The sale at the horizon is in no budget."""
    setup, asset = sim.setup, sim.assets[unit.asset]
    _book_ownership(sim, unit, time)
    price, value_factor = 0.0, unit.value_factor
    if successor >= 0:
        bought = sim.assets[successor]
        price = bought.price * level_when_bought(bought.price_decay, time) * _shrink(setup.decay, time)
        if bought.rebuilds_itself if successor == unit.asset else bought.rebuild:
            value_factor = 0.0  # it lives on in its rebuild, and what is left of its book value is written off
    value, tax = sale(sim, asset, unit.born, time, value_factor)
    sim.row[col.PURCHASE] += price
    sim.row[col.RESALE] -= value
    sim.row[col.TAX] += tax
    add_yearly(sim, col.COST_BY_YEAR, year_holding(time), price - value + tax)
    if successor >= 0:
        _budget_replacement(sim, price, value, time)
        if setup.endless:
            charge(sim, unit, price - value + tax, time)
            weigh_within_year(sim, unit, price - value + tax, time)
    if setup.endless and setup.decay < 0:
        _credit_value_held(sim, unit, time)


@rule
def _credit_value_held(sim: Sim, unit: Unit, end: float) -> None:
    """Below a real rate of zero the last years outweigh the rest, so the sale that would close them counts too."""
    setup, asset = sim.setup, sim.assets[unit.asset]
    share = -math.expm1(setup.decay * YEAR)
    for year in range(year_after(max(unit.born, 0.0)), year_after(end)):
        value, tax = sale(sim, asset, unit.born, (year + 1) * YEAR, unit.value_factor)
        sim.row[sim.assets[unit.group].life_at + year] -= share * (value - tax)


@rule
def close_endless(sim: Sim, index: int) -> None:
    """Turn an asset type's costs by year into its level yearly cost for all time."""
    asset = sim.assets[index]
    for year in range(sim.setup.years):
        weight = sim.numbers[sim.setup.endless_weights_at + year]
        add_to_life(sim, asset, col.ENDLESS_COST, weight * sim.row[asset.life_at + year])


@rule
def close_life(sim: Sim, index: int) -> None:
    """Turn the watched unit's costs by year into the numerator and denominator of its EAC at each age."""
    setup, asset = sim.setup, sim.assets[index]
    last = min(sim.groups[index].life_end, setup.horizon)
    spent = asset.price
    for year in range(setup.years):
        end = min((year + 1) * YEAR, last)
        spent += sim.row[asset.life_at + year]
        value, tax = sale(sim, asset, 0.0, end, 1.0)
        sim.row[asset.life_at + year] = spent - value + tax
        whole = year_after(end)
        annuity = sim.numbers[setup.annuity_at + whole]
        if end > whole * YEAR:
            annuity += worth_over(sim, whole * YEAR, end, whole) / YEAR
        sim.row[asset.life_at + setup.years + year] = annuity
