"""Rules of what a replacement buys, and of a place passing to another type."""

from fleetlife.model import state as s
from fleetlife.model.rules.clock import NEVER, SAME
from fleetlife.model.rules.failures import mode_stream
from fleetlife.model.rules.health import ladder_stream
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.rules.streams import branch, exponential
from fleetlife.model.state import Sim, Unit


@inline_rule
def choose_successor(sim: Sim, unit: Unit, time: float) -> int:
    """The type to buy now. The replacement serves for every date of the unit's schedule that has come."""
    named = -1
    while unit.schedule_at >= 0 and sim.numbers[unit.schedule_at] <= time + SAME:
        if sim.numbers[unit.schedule_at + 1] >= 0:
            named = int(sim.numbers[unit.schedule_at + 1])
        unit.schedule_at += 2
    if named >= 0:
        return named
    choice = sim.assets[unit.asset].successors_at
    while sim.numbers[choice] != unit.asset and sim.assets[int(sim.numbers[choice])].available_from > time + SAME:
        choice += 1
    return int(sim.numbers[choice])


@rule
def fit_out(sim: Sim, unit: Unit, key: int, hours: float) -> None:
    """Give a unit the streams of its type, and its failure clocks at a virtual age."""
    asset = sim.assets[unit.asset]
    for purpose in range(s.UNIT_STREAMS):
        sim.streams[unit.streams_at + purpose] = branch(key, purpose)
    for index in range(asset.modes):
        mode_key = branch(key, sim.modes[asset.modes_at + index].key)
        for purpose in range(s.MODE_STREAMS):
            sim.streams[mode_stream(unit, index, purpose)] = branch(mode_key, purpose)
        clock = sim.clocks[unit.clocks_at + index]
        clock.age, clock.age_when_repaired, clock.gain, clock.next = hours, hours, 0.0, NEVER
        clock.part, clock.held_gain = s.STAYS, 0.0
        clock.budget = exponential(sim, mode_stream(unit, index, s.FAILURE_TIME))
    for index in range(asset.modifiers):
        sim.streams[ladder_stream(asset, unit, index)] = branch(key, sim.modifiers[asset.modifiers_at + index].key)
    unit.factor, unit.growth, unit.next_reading, unit.steady_until = 1.0, 0.0, NEVER, -NEVER


@rule
def change_type(sim: Sim, unit: Unit, successor: int) -> None:
    """Put another type in a unit's place. Its luck depends on the place and on how often that has changed hands."""
    asset = sim.assets[successor]
    unit.asset, unit.type_changes = successor, unit.type_changes + 1
    fit_out(sim, unit, branch(branch(unit.key, asset.key), unit.type_changes), 0.0)
    for index in range(unit.ladders_at, unit.ladders_at + asset.modifiers):
        ladder = sim.ladders[index]
        ladder.rung, ladder.next, ladder.origin = 0, NEVER, unit.time
    if asset.has_health:
        unit.next_reading = min((int(unit.time / asset.reading_step) + 1) * asset.reading_step, sim.setup.horizon)
