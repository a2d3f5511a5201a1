"""Replaying the first replications in SimPy, to check the compiled engine and to trace one of them."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fleetlife.engines.batch import Batch
from fleetlife.engines.processes import new_sim
from fleetlife.engines.tally import Array
from fleetlife.engines.tracing import TracedFleet
from fleetlife.errors import EngineMismatchError

TOLERANCE = 1e-9
_SHARE_OF_EVENTS = 1e-4  # SimPy is some 300 times slower, so this is about 3% of the time
_LEAST_EVENTS = 4000
_MOST_REPLICATIONS = 10


@dataclass(frozen=True)
class Replay:
    replications: int
    years: float
    """How much of the horizon was played."""
    difference: float
    """The greatest relative difference between the engines."""
    events: list[dict[str, Any]]
    readings: list[dict[str, Any]]


def traced(batch: Batch, seed: int, replication: int) -> TracedFleet:
    """One replication, played in SimPy."""
    fleet: TracedFleet = batch.fleet(TracedFleet)(new_sim(batch.plan(seed, replication, 1)))
    fleet.run(seed, replication)
    return fleet


def difference(ours: Array, theirs: Array) -> float:
    """The greatest relative difference. A sum that cancels to almost nothing is judged by the terms in its row."""
    floor = 1e-5 * np.abs(ours).max(axis=-1, keepdims=True) + 1e-300
    return float(np.max(np.abs(ours - theirs) / np.maximum(np.abs(ours), floor)))


def replay(batch: Batch, seed: int, replications: int, *, check: bool) -> Replay:
    """Trace the first replication and, with `check`, hold the compiled engine to SimPy's numbers.

    Where even one replication would take SimPy long, both engines play only the start of the horizon.
    """
    events, years = batch.workload.events, batch.case.scenario.horizon_years
    allowed = _SHARE_OF_EVENTS * events * replications
    if events > max(allowed, _LEAST_EVENTS):
        years = max(float(f"{years * max(allowed, _LEAST_EVENTS) / events:.2g}"), 0.001)
        batch = replace(batch, case=batch.case.changed("horizon_years", min(years, batch.case.scenario.horizon_years)))
    fleet = traced(batch, seed, 0)
    count, gap = 0, 0.0
    if check:
        count = int(np.clip(allowed // events, 1, _MOST_REPLICATIONS))
        rows = np.array([fleet.sim.row, *batch.rows("simpy", seed, 1, count - 1)] if count > 1 else [fleet.sim.row])
        gap = difference(rows, batch.rows("compiled", seed, 0, count))
        if not gap <= TOLERANCE:
            raise EngineMismatchError(
                f'The compiled engine and SimPy differ by a relative {gap:.2g} under policy "{batch.case.name}" with '
                f"seed {seed}. This is a fault in Fleetlife: please report it with the scenario. Until it is mended, "
                "use --engine simpy."
            )
    return Replay(count, batch.case.scenario.horizon_years, gap, fleet.events, fleet.readings)
