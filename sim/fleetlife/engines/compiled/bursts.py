"""The compiled engine's short cut through failures that change nothing but the accounts.

It gives what `events.happen` would give one failure at a time, in `Lanes` of eight. Their logarithms and exponentials
round differently from the C library's. That cannot grow, since nothing else depends on when these failures come.

The draws, the inversions and the discounting each get a loop of their own, because a processor overlaps the turns of a
short loop and not those of a long one.
"""

import math

from fleetlife.engines.compiled.lane_draws import draw_many, uniforms
from fleetlife.engines.compiled.lanes import (
    LANES,
    Lanes,
    lane_numbers,
    last,
    leading,
    load,
    running_totals,
    store,
    where,
)
from fleetlife.engines.compiled.queues import Queues
from fleetlife.model import layout as col
from fleetlife.model import state as s
from fleetlife.model.rules.clock import YEAR, year_holding
from fleetlife.model.rules.events import MOST_EVENTS, cost_factor, count_failures
from fleetlife.model.rules.failures import GREATEST_LOG, UNKNOWN, level_at, mode_stream, time_at
from fleetlife.model.rules.ledger import book, charge, price_level_at, worth_at
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.spans import find_event
from fleetlife.model.rules.streams import skip
from fleetlife.model.state import Sim, Unit

_MOST = 256
ROOM = _MOST + 2 * LANES
"""The length of the arrays that hold a burst. Lanes reach past its last failure."""
_LEAST_EXPECTED = 0.5  # further failures, below which one at a time is quicker


@inline_rule
def may_burst(sim: Sim, unit: Unit) -> bool:
    """Whether a running unit's next event is such a failure."""
    return (
        unit.event == s.FAILURE
        and sim.modes[sim.assets[unit.asset].modes_at + unit.event_mode].plain
        and unit.growth == 0
        and unit.event_time > unit.covered_until
        and unit.events < MOST_EVENTS
    )


@rule
def burst(sim: Sim, queues: Queues, unit: Unit) -> bool:
    """Take the failing mode through its failures before anything else happens, or through a batch of them.

    The failures of other such modes do not count, since the order in which they are booked changes nothing.
    Says whether there were enough in view to do so.
    """
    asset, index = sim.assets[unit.asset], unit.event_mode
    mode, clock = sim.modes[asset.modes_at + index], sim.clocks[unit.clocks_at + index]
    until = unit.span_end
    for other in range(asset.modes):
        if not sim.modes[asset.modes_at + other].plain:
            until = min(until, sim.clocks[unit.clocks_at + other].next)
    expected = (level_at(unit, mode, clock, until) - clock.target) * clock.gain
    if not expected >= _LEAST_EXPECTED:
        return False
    stream = mode_stream(unit, index, s.FAILURE_TIME)
    drawn = int(min(expected + math.sqrt(expected) + 1, _MOST))
    _draw_targets(queues, clock, sim.streams[stream], drawn)
    count = _find_times(queues, unit, mode, clock, drawn, until)
    sim.streams[stream] = skip(sim.streams[stream], count)
    clock.target, clock.due, clock.next = queues.targets[count], UNKNOWN, queues.times[count]
    draw_many(sim, queues, mode.cost, mode_stream(unit, index, s.FAILURE_COST), count)
    _book(sim, queues, unit, mode, count)
    unit.events += count
    find_event(sim, unit)
    return True


@inline_rule
def _draw_targets(queues: Queues, clock: s.Clock, state: int, count: int) -> None:
    """Follow the clock's next failure, which has place 0, with at least `count` more."""
    target, spacing = clock.target, -1 / clock.gain
    for done in range(0, count, LANES):
        steps = running_totals(math.log(uniforms(state, done, 1)) * spacing)
        store(queues.targets, done + 1, target + steps)
        target += last(steps)


@inline_rule
def _find_times(queues: Queues, unit: Unit, mode: s.Mode, clock: s.Clock, drawn: int, until: float) -> int:
    """Give the number of failures to book. The time of the next is found too."""
    queues.times[0] = clock.next
    if clock.root != 1:
        for place in range(1, drawn + 1, LANES):
            store(queues.times, place, min(clock.root * math.log(load(queues.targets, place)), GREATEST_LOG))
    count = 0
    while count < drawn:
        scales = load(queues.targets, count + 1) if clock.root == 1 else math.exp(load(queues.times, count + 1))
        times = time_at(unit, mode, clock, scales)
        store(queues.times, count + 1, times)
        in_time = leading(times < until)
        if in_time < LANES:
            return count + in_time + 1
        count += LANES
    return count


@inline_rule
def _first(count: int, lanes: Lanes) -> Lanes:
    """So many of the lanes, and zeros."""
    return where(float(lane_numbers()) < count, lanes, 0.0)


@inline_rule
def _book(sim: Sim, queues: Queues, unit: Unit, mode: s.Mode, count: int) -> None:
    """Book the failures a year at a time. One at the very end of a year goes alone, as `charge` counts it apart."""
    if mode.cost_factor_at >= 0 or unit.cost_level != 1:
        for place in range(count):
            queues.costs[place] *= cost_factor(sim, unit, mode, queues.times[place])
    done = 0
    while done < count:
        first, year = done, year_holding(queues.times[done])
        present = cash = _first(0, 0.0)
        taken = LANES
        while taken == LANES and done < count:
            times, costs = load(queues.times, done), load(queues.costs, done)
            taken = min(max(leading(times < (year + 1) * YEAR), int(done == first)), count - done)
            present += _first(taken, costs * worth_at(sim, times, year))
            cash += _first(taken, costs * price_level_at(sim, times, year))
            done += taken
        count_failures(sim, unit, year, done - first)
        net = book(sim, col.REPAIRS, year, last(running_totals(present)), last(running_totals(cash)))
        charge(sim, unit, net, queues.times[first])
