"""`fleetlife.optimize`."""

import os
from collections.abc import Mapping
from typing import Any

from fleetlife.api.result import Result
from fleetlife.core.files import check_new, write_new
from fleetlife.core.progress import Progress, silent
from fleetlife.experiments.optimize import study
from fleetlife.experiments.optimize.goal import Goal
from fleetlife.experiments.variation.axes import Vary
from fleetlife.report.optimize.report import best_scenario
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.loading import Source, load


def optimize(
    scenario: Source,
    vary: Vary,
    *,
    set: Mapping[str, Any] | None = None,
    objective: str = "lcc",
    policy: str | None = None,
    min_availability: float | str | None = None,
    min_service_level: float | str | None = None,
    within: float | str = 0.01,
    write: str | os.PathLike[str] | None = None,
    replications: int = 10_000,
    seed: int = 1,
    engine: str = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Result:
    """Find the values of some paths at which a policy costs least.

    Args:
        scenario: A TOML file, the name of a bundled example, the same keys as a dict, or a `Scenario`.
        vary: By dotted path, a tuple `(low, high)` or `(low, high, step)`, or a list of values. The text that
            `--vary` takes will do too, as in "fleet.crews=1:4", or a list of such texts.
        set: Values to override first, by dotted path.
        objective: "lcc" (the mean life-cycle cost), "endless" (the equivalent annual cost of this fleet, for ever),
            "eac" (the same for a fleet that starts new) or a percentile of the life-cycle cost, such as "p90".
        policy: The policy to tune where no path names one. By default, the first.
        min_availability: A floor that the best point must meet, as 0.95 or "95%".
        min_service_level: The same for the service level.
        within: The share above the best cost that counts as near-optimal, as 0.01 or "1%".
        write: The name of a new TOML file, to hold the scenario at the best values.
        replications: For each finalist of a simulated search. The winner gets as many again, on fresh random numbers.
            A fleet that is followed for ever covers many lives in each, and may get fewer.
        seed: Fixes the random numbers. The same seed gives the same result, whatever the workers.
        engine: "auto" uses the closed form where it is exact at every point, and else the compiled engine, checked
            against SimPy. "compiled" and "simpy" always simulate.
        workers: The number of threads. By default, one for each core.
        scheduler: The address of a Dask scheduler, to work on its cluster.
        progress: Called with the name of each task and the share of it that is done, or None for a one-off notice.

    Returns:
        A result with the tables "points" and "slices". Its summary has the `best` point and its `saving`, and
        `summary["best_scenario"]` is ready for `fleetlife.run`.

    Raises:
        InputError: If the scenario or an argument is wrong, or if no point is valid and meets the floors.
    """
    goal = Goal.of(objective, {"availability": min_availability, "service_level": min_service_level})
    sampler = Sampler(seed, engine, workers, scheduler, progress)
    if write is not None:
        check_new(write, "write")
    findings = study.optimize(load(scenario, set), vary, goal, sampler, policy, replications, within)
    if write is not None:
        write_new(write, best_scenario(findings).encode(errors="replace"), "write")
    findings.summary["best_scenario_file"] = None if write is None else os.fspath(write)
    return Result(findings)
