"""Rules of when failures come and what a repair does.

Each mode is a Poisson process of unit rate, run on the clock of its own cumulative intensity. A unit-exponential
`budget` is spent as the unit runs, and what is left of it carries over stops, overhauls and changes of condition, so
that policies share their luck. Within a span the cumulative intensity is gain * (age / scale) ** shape, which is
inverted exactly. Where load makes K vary within a span, candidates come at K's ceiling and are thinned.
"""

import math

from fleetlife.model import state as s
from fleetlife.model.rules.clock import NEVER, SAME, YEAR, on_grid, planned, year_after
from fleetlife.model.rules.rule import inline_rule
from fleetlife.model.rules.streams import exponential, uniform
from fleetlife.model.state import Clock, Mode, Sim, Unit

GREATEST_LOG = 600.0
"""Of a power, to keep it short of overflow."""
UNKNOWN = -1.0
"""In place of a clock's `due`, until it is needed."""
_CLEARLY = 1 + 1e-9  # more than rounding


@inline_rule
def mode_stream(unit: Unit, mode: int, purpose: int) -> int:
    return unit.streams_at + s.UNIT_STREAMS + mode * s.MODE_STREAMS + purpose


@inline_rule
def _power(base: float, exponent: float) -> float:
    if exponent == 1:
        return base
    return math.exp(min(exponent * math.log(base), GREATEST_LOG)) if base > 0 else 0.0


@inline_rule
def _pace(unit: Unit, mode: Mode) -> float:
    """How fast a mode's age runs: by operating hours, or by the calendar for `per_year`."""
    return unit.rate if mode.per_year_at < 0 else 1.0


@inline_rule
def _level(clock: Clock, scales: float) -> float:
    if clock.shape == 1:
        return scales
    if scales != clock.last_scales:  # one span's end is the next one's start
        clock.last_scales, clock.last_level = scales, _power(scales, clock.shape)
    return clock.last_level


@inline_rule
def level_at(unit: Unit, mode: Mode, clock: Clock, time: float) -> float:
    """(age / scale) ** shape at a time in the span."""
    return _level(clock, (clock.age + _pace(unit, mode) * (time - unit.time)) / clock.scale)


@inline_rule
def time_at(unit: Unit, mode: Mode, clock: Clock, scales: float) -> float:
    """When the clock's age would be so many times its scale, were the span to last."""
    return on_grid(unit.time + max(clock.scale * scales - clock.age, 0.0) / _pace(unit, mode))


@inline_rule
def aim(unit: Unit, mode: Mode, clock: Clock, target: float) -> None:
    """Set the level at which a running clock next fails, and find when that is."""
    clock.target, clock.due = target, _power(target, clock.root)
    clock.next = time_at(unit, mode, clock, clock.due)


@inline_rule
def hours_to_failure(clock: Clock) -> float:
    """The age that a running clock has to gain, from the start of its span, to reach its target."""
    return clock.scale * _power(clock.target, clock.root) - clock.age


@inline_rule
def _settle(clock: Clock) -> None:
    """Find what is left of a stopped clock's budget, before its law, age or gain changes."""
    if clock.held_gain > 0:
        clock.budget = max(clock.target - _level(clock, clock.held_scales), 0.0) * clock.held_gain
        clock.held_gain = 0.0


@inline_rule
def _set_shape(clock: Clock, shape: float) -> None:
    if shape != clock.shape:
        _settle(clock)
        clock.shape, clock.root, clock.last_scales, clock.last_level = shape, 1 / shape, 0.0, 0.0


@inline_rule
def set_law(sim: Sim, unit: Unit, mode: Mode, clock: Clock) -> float:
    """Put a running unit's clock under the law that holds now, and give the time at which that law ends."""
    if mode.per_year_at >= 0:
        age = year_after(unit.time - unit.born + SAME)
        _set_shape(clock, 1.0)
        clock.age, clock.scale = 0.0, YEAR
        clock.gain = max(sim.numbers[mode.per_year_at + age], 0.0)
        return planned(unit.born + (age + 1) * YEAR)
    if unit.rate == 0:
        return NEVER
    phase = mode.phases_at
    while sim.numbers[phase + 3] <= clock.age + SAME:
        phase += 3
    _set_shape(clock, sim.numbers[phase + 1])
    clock.scale, clock.gain = sim.numbers[phase + 2], 1.0
    end = sim.numbers[phase + 3]
    return NEVER if end == NEVER else planned(unit.time + (end - clock.age) / unit.rate)


@inline_rule
def start_clock(unit: Unit, mode: Mode, clock: Clock) -> None:
    """Let a clock run from the start of a span, under the unit's condition."""
    clock.gain *= unit.factor * unit.ceiling * unit.failure_factor
    if clock.gain < 1e-200:
        clock.gain = 0.0
        return
    scales = clock.age / clock.scale
    if clock.gain == clock.held_gain and scales == clock.held_scales:  # it goes on as it stopped
        if clock.due == UNKNOWN:
            clock.due = _power(clock.target, clock.root)
        clock.next = time_at(unit, mode, clock, clock.due)
        return
    _settle(clock)
    target = _level(clock, scales) + clock.budget / clock.gain
    if clock.shape != 1 and target > level_at(unit, mode, clock, unit.span_end) * _CLEARLY:
        clock.target, clock.due, clock.next = target, UNKNOWN, NEVER  # no root need be taken
    else:
        aim(unit, mode, clock, target)


@inline_rule
def stop_clock(unit: Unit, mode: Mode, clock: Clock, time: float) -> None:
    """Bring a clock to the end of a span. It keeps its target, since most clocks start again as they stopped."""
    clock.age += _pace(unit, mode) * (time - unit.time)
    if clock.gain > 0:
        clock.held_gain, clock.held_scales = clock.gain, clock.age / clock.scale
    clock.gain, clock.next = 0.0, NEVER


@inline_rule
def strikes(sim: Sim, unit: Unit) -> bool:
    """Move the clock that has run out on to its next candidate, and say whether this one is a failure."""
    mode = sim.modes[sim.assets[unit.asset].modes_at + unit.event_mode]
    clock = sim.clocks[unit.clocks_at + unit.event_mode]
    stream = mode_stream(unit, unit.event_mode, s.FAILURE_TIME)
    aim(unit, mode, clock, clock.target + exponential(sim, stream) / clock.gain)
    if unit.growth == 0:
        return True
    hours = unit.hours + unit.rate * (unit.event_time - unit.time)
    return uniform(sim, stream) * unit.ceiling < math.exp(min(unit.growth * hours, 300.0))


@inline_rule
def repaired_age(mode: Mode, clock: Clock, age: float) -> float:
    """What a repair leaves of a virtual age. A perfect repair is Kijima II with q = 0."""
    if mode.repair == s.KIJIMA1:
        return clock.age_when_repaired + mode.q * (age - clock.age_when_repaired)
    return age * mode.q if mode.repair == s.KIJIMA2 else age


@inline_rule
def repair(mode: Mode, clock: Clock) -> None:
    """Set back a stopped clock's virtual age."""
    clock.age = clock.age_when_repaired = repaired_age(mode, clock, clock.age)
