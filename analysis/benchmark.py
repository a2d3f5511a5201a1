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
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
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

import fleetlife  # noqa: E402

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "fe92bd0"
ROUNDS = 5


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
