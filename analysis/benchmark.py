"""Fleetlife's speed, as ratios to other ways of doing the same work.

    make benchmark
    make benchmark SECTIONS="wear-out queue"

Contenders take turns within a round, so that a busy moment does not favour one. Each figure is the median of the
rounds, with their range. Fleetlife is timed through `fleetlife.run`, unless a line says otherwise. That includes its
statistics, closed form, long-run studies and SimPy replay, but only the failures of the replications asked for count.
"""

import argparse
import io
import math
import os
import platform
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numba  # noqa: E402
import numpy as np  # noqa: E402
from contenders import (  # noqa: E402
    UNCERTAIN,
    WEAR_OUT,
    crew_queue,
    engine_alone,
    numba_loop,
    numpy_wear_out,
    ours,
    repyability_crew_queue,
    simpy_crew_queue,
    simpy_wear_out,
    surpyval_wear_out,
    tick_wear_out,
)

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "e4b6c1d"
ROUNDS, JOB_ROUNDS = 5, 3
PYTHON_POLICY = """
import fleetlife
from fleetlife import CustomPolicy

def on_health(unit):
    return "overhaul" if unit.health >= 2 else None

policy = CustomPolicy(on_health, review_months=3, overhaul={"cost": 30_000, "duration_hours": 500})
fleetlife.run("pump-station", policies={"in-python": policy}, replications=50)
"""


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
        Contender("bare Numba", timed(lambda replications: numba_loop(replications)[0]), 50_000),
        Contender("stateless NumPy", timed(numpy_wear_out), 100_000),
        Contender("Fleetlife", timed(partial(ours, WEAR_OUT)), 100_000),
    )
    race(
        "The same at the default size",
        Contender("Fleetlife", timed(partial(ours, WEAR_OUT)), 10_000),
        Contender("tick", timed(tick_wear_out), 10_000),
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


def _unpack_release(folder: Path) -> Path:
    """The source of the last release, from the repository's history."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder / "sim"


def jobs() -> None:
    """The commands that users wait on, beside the last release. Each keeps its own compiled engine."""
    fitted = str(ROOT / "analysis" / "fitted-quarry.toml")
    command = ("-m", "fleetlife")
    lines = {
        "pump-station in SimPy, 50": (*command, "run", "pump-station", "--engine", "simpy", "--replications", "50"),
        "pump-station, 100,000": (*command, "run", "pump-station", "--replications", "100000", "--workers", "1"),
        "run, fitted quarry": (*command, "run", fitted),
        "plan, fitted quarry": (*command, "plan", fitted, "--budget", "700000"),
        "a policy in Python, 50": ("-c", PYTHON_POLICY),
    }
    print(f"\nWhole commands, CPU-seconds\n{'':28}{'Fleetlife':>24}{'the release':>24}{'times as fast':>24}")
    with tempfile.TemporaryDirectory() as folder:
        released = {"PYTHONPATH": str(_unpack_release(Path(folder))), "NUMBA_CACHE_DIR": str(Path(folder, "cache"))}
        for environment in ({}, released):
            _child(*command, "run", "earthmover", **environment)  # to compile
        for name, line in lines.items():
            rounds = [[_child(*line)[1], _child(*line, **released)[1]] for _ in range(JOB_ROUNDS)]
            now, before = np.array(rounds).T
            print(f"{name:28}", *(f"{_spread(list(row)):>23}" for row in (now, before, before / now)), flush=True)


def _child(*arguments: str, **environment: str) -> tuple[float, float, float]:
    """The wall seconds, CPU seconds and peak megabytes of a Python process."""
    with tempfile.TemporaryDirectory() as folder:
        # A fresh parent measures it, since a child's peak starts from its parent's.
        measure = "import os, subprocess, sys, time; t = time.time(); p = subprocess.Popen(sys.argv[1:], stdout=2); "
        measure += "_, status, use = os.wait4(p.pid, 0); "
        measure += "print(time.time() - t, use.ru_utime + use.ru_stime, use.ru_maxrss); sys.exit(status > 0)"
        inherited = dict(os.environ)
        inherited.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
        line = [sys.executable, "-c", measure, sys.executable, *arguments]
        done = subprocess.run(line, cwd=folder, env=inherited | environment, capture_output=True, check=True)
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
    "scaling": scaling,
    "jobs": jobs,
    "commands": commands,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure Fleetlife's speed.")
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; all by default")
    options = parser.parse_args()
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
