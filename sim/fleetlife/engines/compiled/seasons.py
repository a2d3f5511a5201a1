"""The compiled engine's short cut through months that differ in nothing but the hours worked.

`events.happen` would close a span and open another at each month's end. Here the unit ages by the same sums, while its
clocks keep their targets. That rounds the times of failures differently, so it is only for units whose failures change
nothing but the accounts.
"""

from fleetlife.model import state as s
from fleetlife.model.rules.clock import MONTH, month_after
from fleetlife.model.rules.events import MOST_EVENTS
from fleetlife.model.rules.failures import aim, hours_to_failure, set_law
from fleetlife.model.rules.health import rate_of_use, take_readings
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.spans import add_wear, find_event, planned_work
from fleetlife.model.state import Sim, Unit

_FASTEST = 1.02  # operating hours per calendar hour: 31 whole days in an average month
_MARGIN = 1.0  # hours


@inline_rule
def may_pass_months(sim: Sim, unit: Unit) -> bool:
    """Whether a running unit's next event is the end of a month in which it has worked under a steady load."""
    asset = sim.assets[unit.asset]
    return (
        unit.event == s.CHANGE
        and asset.use_months > 1
        and asset.load_months <= 1
        and unit.growth == 0
        and 0 < unit.rate <= _FASTEST
        and unit.span_end == (month_after(unit.time) + 1) * MONTH
        and unit.events < MOST_EVENTS
    )


@inline_rule
def _quiet_until(sim: Sim, unit: Unit) -> float:
    """A time before which no law or modifier changes and no work falls due, however hard the unit works."""
    asset, rate = sim.assets[unit.asset], unit.rate
    until = min(sim.setup.horizon, unit.steady_until) if asset.has_health else sim.setup.horizon
    unit.rate = _FASTEST
    if asset.has_rules:
        until = min(until, planned_work(sim, unit, asset, asset.ageing)[0])
    for index in range(asset.modes):
        mode, clock = sim.modes[asset.modes_at + index], sim.clocks[unit.clocks_at + index]
        gain = clock.gain
        if not mode.plain or mode.per_year_at >= 0 or gain == 0:
            until = unit.time
            break
        until = min(until, set_law(sim, unit, mode, clock))
        clock.gain = gain
    unit.rate = rate
    return until - _MARGIN


@rule
def pass_months(sim: Sim, unit: Unit) -> bool:
    """Move a unit's span on to the month of its next failure, or to the last quiet one. Says whether it has moved."""
    asset, began = sim.assets[unit.asset], unit.time
    until = _quiet_until(sim, unit)
    if unit.span_end + MONTH >= until:
        return False
    hours_left = until * _FASTEST
    for index in range(asset.modes):
        hours_left = min(hours_left, hours_to_failure(sim.clocks[unit.clocks_at + index]))
    while unit.span_end + MONTH < until:
        end = unit.span_end
        worked, rate = unit.rate * (end - unit.time), rate_of_use(sim, unit, asset, end)
        hours_left -= worked
        if hours_left <= 0 or not 0 < rate <= _FASTEST:
            break
        if unit.next_reading <= end:
            take_readings(sim, unit, end)
        for index in range(asset.modes):
            sim.clocks[unit.clocks_at + index].age += worked
        add_wear(sim, unit, asset, end)
        unit.time, unit.rate, unit.span_end = end, rate, end + MONTH
        unit.events += 1
    if unit.time == began:
        return False
    for index in range(asset.modes):
        clock = sim.clocks[unit.clocks_at + index]
        aim(unit, sim.modes[asset.modes_at + index], clock, clock.target)
    find_event(sim, unit)
    return True
