"""`fleetlife.sensitivity`."""

from collections.abc import Mapping
from typing import Any

from fleetlife.api.result import Result
from fleetlife.core.progress import Progress, silent
from fleetlife.experiments.sensitivity import study
from fleetlife.experiments.variation.axes import Vary
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.loading import Source, load


def sensitivity(
    scenario: Source,
    vary: Vary | None = None,
    *,
    set: Mapping[str, Any] | None = None,
    sobol: bool = False,
    policy: str | None = None,
    change: float | str | None = None,
    samples: int | None = None,
    replications: int | None = None,
    seed: int = 1,
    engine: str = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Result:
    """Show how one policy's mean life-cycle cost and economic life depend on the inputs.

    By default this is a tornado, in which each input moves alone: by ± `change`, or to the 5th and 95th percentiles of
    its `[uncertainty]`.

    Args:
        scenario: A TOML file, the name of a bundled example, the same keys as a dict, or a `Scenario`.
        vary: One or two paths to sweep, with their ranges or lists, as for `optimize`. With `sobol`, any number.
        set: Values to override first, by dotted path.
        sobol: Whether to give Sobol's indices. They are over the uncertain inputs and the ranges in `vary` or, with
            neither, over the tornado's inputs.
        policy: The policy to study where no path names one. By default, the first.
        change: How far an input with no distribution moves, as 0.2 or "20%", which is the default. Not with `vary`.
        samples: The number of rows in each of Sobol's matrices, a power of 2. By default 256 to 1,024.
        replications: At each point that is simulated. By default 10,000, or 100 for Sobol's indices.
        seed: Fixes the random numbers. The same seed gives the same result, whatever the workers.
        engine: "auto" uses the closed form where it is exact at every point, and else the compiled engine, checked
            against SimPy. "compiled" and "simpy" always simulate.
        workers: The number of threads. By default, one for each core.
        scheduler: The address of a Dask scheduler, to work on its cluster.
        progress: Called with the name of each task and the share of it that is done, or None for a one-off notice.

    Returns:
        A result with one table, named "tornado", "sweep" or "sobol". Its summary has a key of the same name.

    Raises:
        InputError: If the scenario or an argument is wrong, or if no point is valid.
    """
    options = study.SensitivityOptions(vary, sobol, policy, change, samples, replications)
    return Result(study.sensitivity(load(scenario, set), Sampler(seed, engine, workers, scheduler, progress), options))
