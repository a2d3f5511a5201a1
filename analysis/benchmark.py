"""Fleetlife's speed, as ratios to other ways of doing the same work.

    make benchmark
    make benchmark SECTIONS="wear-out queue"

Contenders take turns within a round, so that a busy moment does not favour one. Each figure is the median of the
rounds, with their range. Fleetlife is timed through `fleetlife.run`, unless a line says otherwise. That includes its
statistics, closed form, long-run studies and SimPy replay, but only the failures of the replications asked for count.
"""

import argparse
import io
import json
import math
import os
import platform
import random
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numba  # noqa: E402
import numpy as np  # noqa: E402
import simpy  # noqa: E402

import fleetlife  # noqa: E402

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "fe92bd0"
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


# Each contender simulates so many replications, and returns the number of failures in them.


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


class Contender(NamedTuple):
    name: str
    work: Callable[[int], tuple[float, float]]
    """Gives the failures in so many replications, and the seconds that they took."""
    replications: int


def timed(work: Callable[[int], float], clock: Callable[[], float] = time.process_time) -> Any:
    def failures_and_seconds(replications: int) -> tuple[float, float]:
        start = clock()
        return work(replications), clock() - start

    return failures_and_seconds


def _spread(values: list[float]) -> str:
    return f"{statistics.median(values):.3g} ({min(values):.3g} to {max(values):.3g})"


def race(title: str, *contenders: Contender, same_model: bool = True, count: int = ROUNDS) -> None:
    """Print each contender's failures a second, and how many times that the first does in the same round."""
    for contender in contenders:
        contender.work(max(contender.replications // 100, 1))  # to import and compile
    rounds = [[contender.work(contender.replications) for contender in contenders] for _ in range(count)]
    failures, seconds = np.array(rounds).T
    speeds = failures / seconds
    each = failures[:, 0] / [contender.replications for contender in contenders]
    print(f"\n{title}\n{'':24}{'replications':>12}{'failures each':>15}{'million a second':>28}{'first / this':>24}")
    for contender, mean, speed in zip(contenders, each, speeds, strict=True):
        figures = f"{_spread(list(speed / 1e6)):>28}{_spread(list(speeds[0] / speed)):>24}"
        print(f"{contender.name:24}{contender.replications:12,}{mean:15.2f}{figures}", flush=True)
        stderr = math.sqrt(mean / contender.replications + mean / contenders[0].replications)  # as for Poisson counts
        if same_model and abs(mean - each[0]) > 5 * stderr:
            sys.exit(f"{contender.name} does not simulate the same model as {contenders[0].name}")


def wear_out() -> None:
    race(
        "Wear-out, failures per CPU-second on one thread",
        Contender("Fleetlife", timed(partial(ours, WEAR_OUT)), 1_000_000),
        Contender("tick", timed(tick_wear_out), 10_000),
        Contender("SurPyval", timed(surpyval_wear_out), 5000),
        Contender("bare SimPy", timed(simpy_wear_out), 1500),
        Contender("bare Numba", timed(lambda replications: _numba_loop(replications)[0]), 50_000),
        Contender("stateless NumPy", timed(numpy_wear_out), 100_000),
        Contender("Fleetlife", timed(partial(ours, WEAR_OUT)), 100_000),
        Contender("Fleetlife", timed(partial(ours, WEAR_OUT)), 10_000),
    )


def queue() -> None:
    race(
        "Crew queue of 20 trucks, failures per CPU-second on one thread",
        Contender("Fleetlife", timed(partial(ours, crew_queue(20))), 20_000),
        Contender("RePyability", timed(repyability_crew_queue), 2000),
        Contender("bare SimPy", timed(simpy_crew_queue), 30),
        Contender("Fleetlife, engine alone", timed(partial(engine_alone, crew_queue(20))), 5000),
        count=5 * ROUNDS,  # the median of fewer moves by a quarter from run to run
    )


def scaling() -> None:
    race(
        "Wear-out, failures per second of wall time",
        Contender("two threads", timed(partial(ours, WEAR_OUT, workers=2), time.perf_counter), 500_000),
        Contender("one thread", timed(partial(ours, WEAR_OUT), time.perf_counter), 500_000),
    )
    race(
        "Other sizes and inputs, failures per CPU-second on one thread",
        Contender("1,000 trucks", timed(partial(engine_alone, crew_queue(1000))), 50),
        Contender("10,000 trucks", timed(partial(engine_alone, crew_queue(10_000))), 5),
        Contender("uncertain wear-out", timed(partial(ours, UNCERTAIN)), 200_000),
        same_model=False,
    )


def serve() -> None:
    """Do the work that each line of input asks for, with whichever Fleetlife this process has imported."""
    for line in sys.stdin:
        name, scenario, replications = json.loads(line)
        work = {"ours": ours, "engine_alone": engine_alone}[name]
        print(json.dumps(timed(partial(work, scenario))(replications)), flush=True)


def _unpack_release(folder: Path) -> None:
    """The first release, from the repository's history."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")


@contextmanager
def _released() -> Iterator[tuple[Path, Any]]:
    """The folder of the first release, and a way to have it do work."""
    with tempfile.TemporaryDirectory() as folder:
        _unpack_release(Path(folder))
        environment = os.environ | {
            "PYTHONPATH": str(Path(folder, "sim")),
            "NUMBA_CACHE_DIR": str(Path(folder, "cache")),
        }
        line, pipe = [sys.executable, __file__, "--serve"], subprocess.PIPE
        with subprocess.Popen(line, stdin=pipe, stdout=pipe, env=environment, text=True) as process:

            def ask(name: str, scenario: str, replications: int) -> Any:
                assert process.stdin and process.stdout
                print(json.dumps([name, scenario, replications]), file=process.stdin, flush=True)
                return json.loads(process.stdout.readline())

            yield Path(folder), ask


def release() -> None:
    with _released() as (folder, ask):
        print(f"\nThe release's first run, with compilation: {ask('ours', 'earthmover', 1)[1]:.1f} CPU-seconds")
        for name, in_engine, in_run in (("earthmover-fleet", 3000, 20_000), ("pump", 8000, 40_000)):
            scenario = str(folder / "scenarios" / f"{name}.toml")
            for what, work, replications in (("engine alone", engine_alone, in_engine), ("whole run", ours, in_run)):
                race(
                    f"{name}, {what}, failures per CPU-second on one thread",
                    Contender("Fleetlife", timed(partial(work, scenario)), replications),
                    Contender("the release", partial(ask, work.__name__, scenario), replications),
                )


def _verdict_and_end(source: Path, folder: Path) -> tuple[float, float]:
    """The wall seconds until `run earthmover-fleet` prints its first line, and until it ends."""
    environment = os.environ | {"PYTHONPATH": str(source)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    line, start = [sys.executable, "-m", "fleetlife", "run", "earthmover-fleet"], time.perf_counter()
    with subprocess.Popen(line, cwd=folder, env=environment, stdout=subprocess.PIPE) as process:
        assert process.stdout
        process.stdout.readline()
        verdict = time.perf_counter() - start
        process.communicate()
    if process.returncode:
        sys.exit(f"The run failed under {source}")
    return verdict, time.perf_counter() - start


def answer() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _unpack_release(folder)
        sources = {"Fleetlife": Path(fleetlife.__file__).parents[1], "the release": folder / "sim"}
        rounds = [[_verdict_and_end(source, folder) for source in sources.values()] for _ in range(2 * ROUNDS)]
    verdicts, ends = np.array(rounds[1:]).T  # the first round compiles
    print(f"\nA warm run of earthmover-fleet, wall seconds on all cores\n{'':24}{'verdict':>28}{'end':>28}")
    rows = [*zip(sources, verdicts, ends, strict=True), ("ratio", verdicts[0] / verdicts[1], ends[0] / ends[1])]
    for name, verdict, end in rows:
        print(f"{name:24}{_spread(list(verdict)):>28}{_spread(list(end)):>28}", flush=True)


def _child(*arguments: str, **environment: str) -> tuple[float, float, float]:
    """The wall seconds, CPU seconds and peak megabytes of a Python process."""
    with tempfile.TemporaryDirectory() as folder:
        # A fresh parent measures it, since a child's peak starts from its parent's.
        measure = "import os, subprocess, sys, time; t = time.time(); p = subprocess.Popen(sys.argv[1:], stdout=2); "
        measure += "_, status, use = os.wait4(p.pid, 0); "
        measure += "print(time.time() - t, use.ru_utime + use.ru_stime, use.ru_maxrss); sys.exit(status > 0)"
        line = [sys.executable, "-c", measure, sys.executable, *arguments]
        done = subprocess.run(line, cwd=folder, env=os.environ | environment, capture_output=True, check=True)
    seconds, busy, peak = map(float, done.stdout.split())
    return seconds, busy, peak / (2**20 if sys.platform == "darwin" else 2**10)


def commands() -> None:
    print(f"\nWhole processes, on all cores\n{'':50}{'seconds':>24}{'CPU-seconds':>13}{'MB':>7}")

    def show(name: str, *arguments: str, rounds: int = 3, **environment: str) -> None:
        seconds, busy, peaks = zip(*(_child(*arguments, **environment) for _ in range(rounds)), strict=True)
        print(f"{name:50}{_spread(list(seconds)):>24}{statistics.median(busy):13.2f}{max(peaks):7.0f}", flush=True)

    with tempfile.TemporaryDirectory() as empty:
        first = ("-m", "fleetlife", "run", "earthmover", "--json")
        show("first run, with compilation", *first, rounds=1, NUMBA_CACHE_DIR=empty)
    quick = ("--help", "life earthmover --json", "life earthmover")
    for line in (*quick, "run earthmover-fleet --json", "run earthmover-fleet", "run pump"):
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


SECTIONS = {
    "wear-out": wear_out,
    "queue": queue,
    "release": release,
    "scaling": scaling,
    "answer": answer,
    "commands": commands,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure Fleetlife's speed.")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; all by default")
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.serve:
        serve()
        return
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section is called {min(unknown)}. Choose from {', '.join(SECTIONS)}")
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, Numba {numba.__version__}"
    )
    ours(WEAR_OUT, 10)  # so that the engine is in its cache
    for section in options.sections or SECTIONS:
        SECTIONS[section]()


if __name__ == "__main__":
    main()
