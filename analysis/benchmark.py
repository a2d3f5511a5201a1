"""Fleetlife's speed, as ratios to other ways of doing the same work, all measured in one run.

    make benchmark

Each figure is the best of several rounds. The contenders take turns within a round, so that a busy moment does not
favour one. Fleetlife is timed through `fleetlife.run`: statistics, closed form and SimPy replay included.
"""

import math
import os
import platform
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numba  # noqa: E402
import numpy as np  # noqa: E402
import simpy  # noqa: E402
from surpyval.recurrent import CrowAMSAA  # noqa: E402

import fleetlife  # noqa: E402

ROUNDS = 5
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


# Each contender does some work and returns the number of failures that it simulated.


def ours(scenario: dict[str, Any], replications: int, workers: int = 1) -> float:
    summary = fleetlife.run(scenario, replications=replications, workers=workers).summary
    return replications * summary["policies"]["keep"]["failures"]["mean"]


def surpyval_wear_out(items: int = 10_000) -> float:
    data = CrowAMSAA.from_params([1, SHAPE]).time_terminated_simulation_data(YEARS, items=items)
    return float(np.sum(data.c == 0))


def simpy_wear_out(replications: int = 3000) -> float:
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
def _numba_loop(replications: int) -> tuple[int, float]:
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


def numpy_wear_out(replications: int = 100_000) -> float:
    """With no state, the count is Poisson and the times are independent."""
    generator, failures = np.random.default_rng(1), 0
    for _ in range(replications // 500):
        counts = generator.poisson(YEARS**SHAPE, 500)
        ages = YEARS * generator.random(counts.sum()) ** (1 / SHAPE)
        np.add.reduceat(1000 * np.exp(-DECAY * ages), np.cumsum(counts) - counts)
        failures += len(ages)
    return failures


def simpy_crew_queue(replications: int = 40) -> float:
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


def race(
    title: str, contenders: dict[str, Callable[[], float]], clock: Callable[[], float] = time.process_time
) -> None:
    """Print each contender's failures a second, and how many times that the first does."""
    best = dict.fromkeys(contenders, 0.0)
    for _ in range(ROUNDS):
        for name, work in contenders.items():
            start = clock()
            failures = work()
            best[name] = max(best[name], failures / (clock() - start))
    print(f"\n{title}\n{'':34}{'million/s':>10}{'first / this':>14}")
    for name, speed in best.items():
        print(f"{name:34}{speed / 1e6:10.2f}{next(iter(best.values())) / speed:14.2f}", flush=True)


def _child(*arguments: str, **environment: str) -> tuple[float, float]:
    """The wall seconds and peak megabytes of a Python process."""
    with tempfile.TemporaryDirectory() as folder:
        # A fresh parent measures it, since a child's peak starts from its parent's.
        measure = "import os, subprocess, sys, time; t = time.time(); p = subprocess.Popen(sys.argv[1:], stdout=2); "
        measure += "_, status, use = os.wait4(p.pid, 0); print(time.time() - t, use.ru_maxrss); sys.exit(status > 0)"
        line = [sys.executable, "-c", measure, sys.executable, *arguments]
        done = subprocess.run(line, cwd=folder, env=os.environ | environment, capture_output=True, check=True)
    seconds, peak = map(float, done.stdout.split())
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def whole_commands() -> None:
    print(f"\nWhole processes, on all cores\n{'':58}{'seconds':>8}{'MB':>7}")

    def show(name: str, *arguments: str, rounds: int = 3, **environment: str) -> None:
        seconds, peak = min(_child(*arguments, **environment) for _ in range(rounds))
        print(f"{name:58}{seconds:8.2f}{peak:7.0f}", flush=True)

    with tempfile.TemporaryDirectory() as empty:
        first = ("-m", "fleetlife", "run", "earthmover", "--json")
        show("first run, with compilation", *first, rounds=1, NUMBA_CACHE_DIR=empty)
    for line in ("--help", "life earthmover --json", "life earthmover", "run earthmover-fleet", "run pump"):
        show(line, "-m", "fleetlife", *line.split())
    vary = "--vary policies.on-health.overhaul.at_health=1:8 --vary policies.on-health.inspection.every_months=1:12"
    show(
        "optimize pump-station, two thresholds", "-m", "fleetlife", "optimize", "pump-station", *vary.split(), rounds=1
    )
    for name, scale, replications in (
        ("wear-out, 100,000 replications", 8760, 100_000),
        ("wear-out, 1,000,000 replications", 8760, 1_000_000),
        ("wear-out, 200 replications of 100 failures", 8760, 200),
        ("wear-out, 200 replications of 1,200,000 failures", 100, 200),
    ):
        scenario = f"fleetlife.load({WEAR_OUT}, {{'assets.unit.failures.wear.scale_hours': {scale}}})"
        show(name, "-c", f"import fleetlife; fleetlife.run({scenario}, replications={replications})", rounds=1)


def main() -> None:
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, Numba {numba.__version__}"
    )
    ours(UNCERTAIN, 10)
    _numba_loop(1)
    race(
        "Wear-out, failures per CPU-second on one thread",
        {
            "Fleetlife, 500,000 replications": partial(ours, WEAR_OUT, 500_000),
            "Fleetlife, 50,000 replications": partial(ours, WEAR_OUT, 50_000),
            "Fleetlife, 10,000 replications": partial(ours, WEAR_OUT, 10_000),
            "Fleetlife, 500,000, uncertain": partial(ours, UNCERTAIN, 500_000),
            "SurPyval": surpyval_wear_out,
            "bare SimPy": simpy_wear_out,
            "bare Numba": lambda: _numba_loop(100_000)[0],
            "stateless NumPy": numpy_wear_out,
        },
    )
    threads = {f"{n} thread{'s'[: n - 1]}": partial(ours, WEAR_OUT, 1_000_000, n) for n in (2, 1)}
    race("Wear-out, failures per second of wall time", threads, time.perf_counter)
    race(
        "Crew queue, failures per CPU-second on one thread",
        {"Fleetlife, 10,000 replications": partial(ours, crew_queue(20), 10_000), "bare SimPy": simpy_crew_queue},
    )
    race(
        "Larger queues, failures per CPU-second on one thread",
        {
            f"{n:,} trucks, {200_000 // n} replications": partial(ours, crew_queue(n), 200_000 // n)
            for n in (1000, 10_000)
        },
    )
    whole_commands()


if __name__ == "__main__":
    main()
