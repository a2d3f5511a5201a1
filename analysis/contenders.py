"""The models that `benchmark.py` times, and each way of simulating them.

A contender simulates so many replications, and returns the number of failures in them.
"""

import math
import random
from functools import cache
from typing import Any

import numba
import numpy as np
import simpy

import fleetlife

SHAPE, YEARS, DECAY = 2.1, 9, math.log(1.08)

WEAR_OUT: dict[str, Any] = {
    "format": 1,
    "horizon_years": YEARS,
    "economics": {"discount_rate": 0.08, "timing": "continuous"},
    "assets": {"unit": {"price": 25_000, "failures": {"wear": {"shape": SHAPE, "scale_hours": 8760, "cost": 1000}}}},
}
UNCERTAIN = WEAR_OUT | {
    "uncertainty": {"assets.unit.failures.wear.scale_hours": {"dist": "uniform", "low": 7000, "high": 11_000}}
}


def crew_queue(trucks: int) -> dict[str, Any]:
    """A finite-source queue with a crew for every ten trucks."""
    breakdown = {"shape": 1, "scale_hours": 1000, "cost": 2000, "repair_hours": {"dist": "exponential", "mean": 70}}
    truck = {"count": trucks, "price": 100_000, "downtime_cost_per_hour": 50, "failures": {"breakdown": breakdown}}
    return WEAR_OUT | {"horizon_years": 10, "fleet": {"crews": trucks // 10}, "assets": {"truck": truck}}


def ours(scenario: Any, replications: int, workers: int = 1) -> float:
    summary = fleetlife.run(scenario, replications=replications, workers=workers).summary
    return replications * sum(policy["failures"]["mean"] for policy in summary["policies"].values())


def engine_alone(source: Any, replications: int) -> float:
    """The compiled engine and its tally, under each policy. These private names are the same in the release."""
    from fleetlife.engines.batch import Batch, run_block
    from fleetlife.engines.tally import Keep
    from fleetlife.scenario.case import case_of

    scenario, failures = fleetlife.load(source), 0.0
    for policy in list(scenario.policies) or [None]:
        batch = Batch(case_of(scenario, policy))
        size, keep = batch.block_size("compiled"), Keep((batch.layout.total("lcc"),))
        for first in range(0, replications, size):
            tally = run_block(batch, "compiled", 1, first, min(size, replications - first), keep, None)
            failures += tally.count * tally.mean[batch.layout.total("failures")]
    return failures


def tick_wear_out(replications: int) -> float:
    """A path for each unit, with no costs. Resetting one simulator is twice as fast as making one for each."""
    from tick.base import TimeFunction
    from tick.hawkes import SimuInhomogeneousPoisson

    ages = np.linspace(0, YEARS, 100)
    intensity = TimeFunction((ages, SHAPE * ages ** (SHAPE - 1)))
    process, failures = SimuInhomogeneousPoisson([intensity], end_time=YEARS, seed=1, verbose=False), 0
    for _ in range(replications):
        process.reset()
        process.simulate()
        failures += len(process.timestamps[0])
    return failures


def surpyval_wear_out(replications: int) -> float:
    from surpyval.recurrent import CrowAMSAA

    data = CrowAMSAA.from_params([1, SHAPE]).time_terminated_simulation_data(YEARS, items=replications)
    return float(np.sum(data.c == 0))


def simpy_wear_out(replications: int) -> float:
    failures, cost = 0, 0.0

    def unit(env: simpy.Environment) -> Any:
        nonlocal failures, cost
        level = 0.0
        while True:
            level += random.expovariate(1)
            yield env.timeout(level ** (1 / SHAPE) - env.now)
            failures, cost = failures + 1, cost + 1000 * math.exp(-DECAY * env.now)

    for _ in range(replications):
        env = simpy.Environment()
        env.process(unit(env))
        env.run(until=YEARS)
    return failures


@numba.njit
def numba_loop(replications: int) -> tuple[int, float]:
    failures, cost = 0, 0.0
    for _ in range(replications):
        level = 0.0
        while True:
            level += np.random.exponential()
            age = level ** (1 / SHAPE)
            if age >= YEARS:
                break
            failures, cost = failures + 1, cost + 1000 * math.exp(-DECAY * age)
    return failures, cost


def numpy_wear_out(replications: int) -> float:
    """With no state, the count is Poisson and the times are independent."""
    generator, failures = np.random.default_rng(1), 0
    for _ in range(replications // 500):
        counts = generator.poisson(YEARS**SHAPE, 500)
        ages = YEARS * generator.random(counts.sum()) ** (1 / SHAPE)
        np.add.reduceat(1000 * np.exp(-DECAY * ages), np.cumsum(counts) - counts)
        failures += len(ages)
    return failures


@cache
def _trucks_in_parallel() -> Any:
    from repyability import RepairableRBD
    from surpyval import Exponential

    truck = {"reliability": Exponential.from_params([1 / 1000]), "repairability": Exponential.from_params([1 / 70])}
    edges = [edge for number in range(20) for edge in (("in", number), (number, "out"))]
    return RepairableRBD(edges, dict.fromkeys(range(20), truck), repair_crews=2)


def repyability_crew_queue(replications: int) -> float:
    """At its fastest: with no costs and no curve. Its failures are the trucks' hours up over their mean life."""
    result = _trucks_in_parallel().availability(
        87_600, mc_samples=replications, seed=1, engine="numba", control_variate=False, curve_points=2, n_jobs=1
    )
    return sum(result.node_uptime[number] for number in range(20)) / 1000


def simpy_crew_queue(replications: int) -> float:
    failures, cost = 0, 0.0

    def truck(env: simpy.Environment, crews: simpy.Resource) -> Any:
        nonlocal failures, cost
        while True:
            yield env.timeout(random.expovariate(1 / 1000))
            failed = env.now
            with crews.request() as crew:
                yield crew
                yield env.timeout(random.expovariate(1 / 70))
            failures += 1
            cost += (2000 + 50 * (env.now - failed)) * math.exp(-DECAY * failed / 8760)

    for _ in range(replications):
        env = simpy.Environment()
        crews = simpy.Resource(env, 2)
        for _ in range(20):
            env.process(truck(env, crews))
        env.run(until=87_600)
    return failures
