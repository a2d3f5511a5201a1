"""`fleetlife.run`."""

from collections.abc import Mapping
from typing import Any

from fleetlife.api.result import Result
from fleetlife.core.progress import Progress, silent
from fleetlife.experiments.run import study
from fleetlife.experiments.run.python_policies import PythonPolicies
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.loading import Source, load


def run(
    scenario: Source,
    *,
    set: Mapping[str, Any] | None = None,
    replications: int | None = None,
    seed: int = 1,
    engine: str = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    precision: float | str | None = None,
    budget_probability: float | str = 0.9,
    per_replication: bool = False,
    trace: int | None = None,
    policies: PythonPolicies | None = None,
    progress: Progress = silent,
) -> Result:
    """Simulate each policy of a scenario, rank them, and compare them with the closed form.

    Args:
        scenario: A scenario file, the name of an example, a dict in the file's form, or what `load` returned.
        set: Values to override, by path, as in `{"economics.discount_rate": "6%"}`.
        replications: How many futures to simulate, 10,000 by default, or fewer for a heavy fleet.
            With `precision` it is the cap, 1,000,000 by default.
        seed: Fixes the random numbers, which are the same for every policy and engine.
        engine: "compiled", "simpy", or "auto", which runs the compiled engine and checks it by a replay in SimPy.
        workers: How many threads to use. By default, one for each core.
        scheduler: The address of a Dask scheduler, to simulate on its cluster.
        precision: Simulate until the 95% interval of each mean life-cycle cost has this half-width: a share of the
            mean ("0.1%" or 0.001) or, from 1 up, an amount of money.
        budget_probability: The chance with which each year's budget should suffice, as 0.9 or "90%".
        per_replication: Add the table "replications", with a row for each policy and replication.
        trace: Add the table "trace", with every event of the replication of this number, from 0.
        policies: Further policies written in Python, by name: each a `CustomPolicy`, or just its function. They run
            in SimPy.
        progress: Called with the name of a task and the share of it that is done, or None for a one-off notice.

    Returns:
        A result whose summary ranks the policies and gives each one's life-cycle cost, operations, economic life and
        closed form. Its tables hold the same by year and by age.

    Raises:
        InputError: The scenario or an option is not valid, or the run would pass the limits on work.
        EngineMismatchError: The replay in SimPy did not give the compiled engine's numbers.
    """
    options = study.RunOptions(
        replications=replications,
        precision=precision,
        budget_probability=budget_probability,
        per_replication=per_replication,
        trace=trace,
        policies=policies,
    )
    return Result(study.run(load(scenario, set), Sampler(seed, engine, workers, scheduler, progress), options))
