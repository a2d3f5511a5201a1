"""Rules of the health index.

At x operating hours the baseline is HI = 0.5 exp(Φx), and the modified index is HIM = 0.5 exp(Φx load/rated) M, where
M is the product of the modifiers. K = HIM / HI = M exp(Φx (load/rated - 1)) multiplies every failure intensity.
"""

import math

from fleetlife.core.units import BAND_ENDS, NEW_INDEX
from fleetlife.model import state as s
from fleetlife.model.rules.clock import NEVER, SAME, YEAR, month_after, planned, year_after, year_holding
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.streams import exponential
from fleetlife.model.state import AssetType, Ladder, Sim, Unit


@inline_rule
def in_month(sim: Sim, table_at: int, months: int, time: float) -> float:
    """The value, just after an instant, of a monthly series that repeats."""
    return sim.numbers[table_at + (month_after(time) % months if months > 1 else 0)]


@inline_rule
def rate_of_use(sim: Sim, unit: Unit, asset: AssetType, time: float) -> float:
    """Operating hours per calendar hour of running, just after an instant."""
    return unit.use_factor * in_month(sim, asset.use_at, asset.use_months, time)


@inline_rule
def ladder_stream(asset: AssetType, unit: Unit, index: int) -> int:
    return unit.streams_at + s.UNIT_STREAMS + asset.modes * s.MODE_STREAMS + index


@rule
def put_on_rung(sim: Sim, unit: Unit, index: int, rung: int, time: float) -> None:
    """Place a ladder, and plan its next climb."""
    asset, ladder = sim.assets[unit.asset], sim.ladders[unit.ladders_at + index]
    top = sim.modifiers[asset.modifiers_at + index].values - 1
    ladder.rung, unit.steady_until = min(rung, top), -NEVER
    if rung >= top:
        ladder.next = NEVER
    elif asset.random_drift:
        ladder.next = planned(time + unit.step * exponential(sim, ladder_stream(asset, unit, index)))
    else:
        ladder.next = planned(ladder.origin + (rung + 1) * unit.step)


@inline_rule
def _rung_reached(ladder: Ladder, step: float, time: float) -> int:
    return int((time - ladder.origin + SAME) / step)


@rule
def start_ladders(sim: Sim, unit: Unit, rungs_at: int) -> None:
    """Place the ladders at time 0. A rung that is given keeps the progress towards the next that the age implies."""
    asset = sim.assets[unit.asset]
    for index in range(asset.modifiers):
        if sim.modifiers[asset.modifiers_at + index].kind == s.LADDER:
            ladder = sim.ladders[unit.ladders_at + index]
            ladder.origin = unit.overhauled
            rung = _rung_reached(ladder, unit.step, 0.0)
            given = int(sim.numbers[rungs_at + index])
            if given >= 0:
                ladder.origin += (rung - given) * unit.step
                rung = given
            put_on_rung(sim, unit, index, rung, 0.0)


@rule
def reset_ladders(sim: Sim, unit: Unit, keeps: float, time: float) -> None:
    """Leave a share of each ladder's progress: of its months under fixed drift, of its rungs under random drift."""
    asset = sim.assets[unit.asset]
    for index in range(asset.modifiers):
        if sim.modifiers[asset.modifiers_at + index].kind == s.LADDER:
            ladder = sim.ladders[unit.ladders_at + index]
            ladder.origin = time - keeps * (time - ladder.origin)
            rung = int(ladder.rung * keeps + 1e-9) if asset.random_drift else _rung_reached(ladder, unit.step, time)
            put_on_rung(sim, unit, index, rung, time)


@inline_rule
def modifiers_at(sim: Sim, unit: Unit, time: float) -> tuple[float, float]:
    """The product of the modifiers just after an instant, and when a ladder or the starts will next change it."""
    if time + SAME < unit.steady_until:
        return unit.steady_product, unit.steady_until
    return _apply_modifiers(sim, unit, time)


@rule
def _apply_modifiers(sim: Sim, unit: Unit, time: float) -> tuple[float, float]:
    asset = sim.assets[unit.asset]
    product, change, steady = 1.0, NEVER, True
    for index in range(asset.modifiers):
        modifier = sim.modifiers[asset.modifiers_at + index]
        steady = steady and (modifier.kind == s.LADDER or modifier.kind == s.BY_OVERHAULS)
        if modifier.kind == s.LADDER:
            ladder = sim.ladders[unit.ladders_at + index]
            while ladder.next <= time + SAME:
                put_on_rung(sim, unit, index, ladder.rung + 1, ladder.next)
            product *= sim.numbers[modifier.values_at + ladder.rung]
            change = min(change, ladder.next)
        elif modifier.kind == s.BY_MONTH:
            product *= in_month(sim, modifier.values_at, modifier.values, time)
        else:
            level = unit.overhauls if modifier.kind == s.BY_OVERHAULS else unit.idle_share + 1e-9
            if modifier.kind == s.BY_STARTS:
                level = unit.starts + (time - unit.time + SAME) * _start_rate(asset, unit) + 1e-9
            passed = 0
            while sim.numbers[modifier.thresholds_at + passed] <= level:
                passed += 1
            product *= sim.numbers[modifier.values_at + passed]
            if modifier.kind == s.BY_STARTS and _start_rate(asset, unit) > 0:
                to_come = sim.numbers[modifier.thresholds_at + passed] - unit.starts
                change = min(change, planned(unit.time + to_come / asset.start_rate))
    unit.steady_product, unit.steady_until = product, change if steady else -NEVER
    return product, change


@inline_rule
def _start_rate(asset: AssetType, unit: Unit) -> float:
    return asset.start_rate if unit.state == s.RUNNING else 0.0


@rule
def index_at(sim: Sim, unit: Unit, time: float) -> float:
    """HIM at a time in the unit's present span."""
    asset = sim.assets[unit.asset]
    hours = unit.hours + unit.rate * (time - unit.time)
    wear = asset.ageing * hours * in_month(sim, asset.load_at, asset.load_months, time)
    return NEW_INDEX * math.exp(min(wear, 300.0)) * modifiers_at(sim, unit, time)[0]


@inline_rule
def hours_to_index(unit: Unit, pace: float, index: float) -> float:
    """The operating hours left until HIM reaches a level, while nothing else changes. `pace` is Φ load/rated."""
    if index == NEVER:
        return NEVER
    rise = math.log(index / (NEW_INDEX * unit.factor))
    if pace > 0:
        return rise / pace - unit.hours
    return 0.0 if rise <= 0 else NEVER


@rule
def update_idle_share(sim: Sim, unit: Unit, time: float) -> None:
    """The share of the time since new or overhauled without operating. At first it is that of the month's schedule."""
    asset = sim.assets[unit.asset]
    if time - unit.overhauled > SAME:
        worked = unit.lifetime_hours + unit.rate * (time - unit.time) - unit.hours_when_overhauled
        unit.idle_share = 1 - worked / (time - unit.overhauled)
    else:
        unit.idle_share = 1 - rate_of_use(sim, unit, asset, time)


@rule
def take_readings(sim: Sim, unit: Unit, until: float) -> None:
    """Record the index just before each year's end up to a time, and bring the idle share up to date."""
    setup, asset = sim.setup, sim.assets[unit.asset]
    while unit.next_reading <= until:
        time = unit.next_reading
        if time == setup.horizon or time == year_after(time) * YEAR:
            index = index_at(sim, unit, max(time - 2 * SAME, 0.0))
            band = 1
            for end in BAND_ENDS:
                band += index >= end
            column = asset.health_at + year_holding(time)
            units = 1 if setup.has_successors else asset.count
            sim.row[column] += index / units
            sim.row[column + band * setup.years] += 1 / units
        update_idle_share(sim, unit, time)
        unit.next_reading = min(time + asset.reading_step, setup.horizon) if time < setup.horizon else NEVER


@rule
def average_readings(sim: Sim, asset: AssetType) -> None:
    """Where places change type, divide each year's readings by the units that the type then had, if it had any."""
    years, series = sim.setup.years, len(BAND_ENDS) + 2
    for column in range(asset.health_at, asset.health_at + years):
        units = 0.0
        for band in range(1, series):
            units += sim.row[column + band * years]
        for position in range(series):
            sim.row[column + position * years] /= max(units, 1.0)
