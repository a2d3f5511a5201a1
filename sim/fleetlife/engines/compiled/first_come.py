"""The compiled engine's short cut through jobs that nothing later can delay.

With no spares and no standby, and where crews serve jobs in the order in which they were called for, a job begins when
the first crew is done with those before it. That is known when the unit goes down. So the unit runs ahead through the
whole job, and needs neither a waiting line nor a second turn in the calendar.
"""

from fleetlife.engines.compiled.queues import NO_KEY, Queues, key_of, set_key, time_of
from fleetlife.model import state as s
from fleetlife.model.rules.jobs import await_crew, begin_work, end_job, go_down, start
from fleetlife.model.rules.rule import inline_rule, rule
from fleetlife.model.state import Sim, Unit


@inline_rule
def _takes_time(sim: Sim, duration: int) -> bool:
    return sim.dists[duration].kind != s.FIXED or sim.dists[duration].a > 0


@rule
def is_first_come(sim: Sim) -> bool:
    """Whether the short cut holds for a replication. Planned work would let repairs pass, if it had to wait."""
    if len(sim.spares) > 0 or sim.setup.run_on:
        return False
    for index in range(len(sim.assets)):
        asset = sim.assets[index]
        planned_stops = _takes_time(sim, asset.overhaul_duration) or _takes_time(sim, asset.replace_duration)
        planned_stops = planned_stops or asset.has_parts
        if asset.duty < asset.count or (planned_stops and sim.setup.crews < sim.setup.units):
            return False
    return True


@rule
def free_crews(sim: Sim, queues: Queues) -> None:
    """`queues.crews` is a calendar of the times at which the crews are free."""
    for index in range(len(queues.crews)):
        queues.crews[index].key, queues.crews[index].winner = NO_KEY, 0
    if sim.setup.crews < sim.setup.units:
        for crew in range(sim.setup.crews):
            set_key(queues.crews, crew, 0)


@inline_rule
def crew_free_at(sim: Sim, queues: Queues, time: float) -> float:
    """When a job that is called for now can begin."""
    return max(time, time_of(queues.crews[1].key)) if sim.setup.crews < sim.setup.units else time


@inline_rule
def keep_crew_until(sim: Sim, queues: Queues, time: float) -> None:
    if sim.setup.crews < sim.setup.units:
        set_key(queues.crews, queues.crews[1].winner, key_of(time, 0))


@rule
def see_job_through(sim: Sim, queues: Queues, unit: Unit, time: float) -> None:
    """Take a unit through a job that needs a crew, and back to duty, as far as the horizon allows."""
    horizon, begins = sim.setup.horizon, crew_free_at(sim, queues, time)
    go_down(sim, unit, time)
    await_crew(sim, unit, time)
    if begins >= horizon:
        unit.event_time = horizon
        return
    begin_work(sim, unit, begins)
    ends = unit.event_time
    keep_crew_until(sim, queues, min(ends, horizon))
    if ends < horizon:
        end_job(sim, unit, ends)
        start(sim, unit, ends)
