"""`fleetlife.plan`."""

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

from fleetlife.api.result import Result
from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.files import check_new, write_new
from fleetlife.core.messages import plan as says
from fleetlife.core.options import amount_option, whole_option
from fleetlife.core.progress import Progress, silent
from fleetlife.experiments.plan import study
from fleetlife.report.plan.report import plan_scenario
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.loading import Source, load


def plan(
    scenario: Source,
    *,
    budget: float | Sequence[float] | str | None = None,
    years: int | None = None,
    set: Mapping[str, Any] | None = None,
    policy: str | None = None,
    time_limit: float = 60,
    what_if: bool = True,
    write: str | os.PathLike[str] | None = None,
    replications: int | None = None,
    seed: int = 1,
    engine: str = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Result:
    """Find which units to replace in which year, at the least cost that the yearly budgets allow.

    Args:
        scenario: A TOML file, the name of a bundled example, the same keys as a dict, or a `Scenario`.
        budget: For each year, in the money of its day, or a list by year, or "unlimited". By default, `plan.budget`.
        years: How many years to plan, if fewer than the horizon. By default, `plan.years`, or else the horizon.
        set: Values to override first, by dotted path.
        policy: The policy whose overhauls and inspections are done. By default, the first.
        time_limit: The seconds after which the search stops, with the best plan so far and its gap. Pricing the
            units and simulating the plan come on top.
        what_if: Whether to plan under other budgets too, and at draws of any uncertain inputs.
        write: The name of a new TOML file, to hold the plan as a scenario.
        replications: Of the plan in the simulator. By default 10,000, or fewer for a large fleet. 0 leaves it out.
        seed: Fixes the random numbers.
        engine: "auto" is the compiled engine, checked against SimPy. "compiled" and "simpy" use only that one.
        workers: The number of threads that simulate. By default, one for each core.
        scheduler: The address of a Dask scheduler, to simulate on its cluster.
        progress: Called with the name of each task and the share of it that is done, or None for a one-off notice.

    Returns:
        A result with the tables "next_year", "schedule", "waiting", "years", "curve", "simulated_years" and
        "timeline", less any that is empty. `summary["plan_scenario"]` is ready for `fleetlife.run`.

    Raises:
        InputError: If the scenario or an argument is wrong, or if no plan meets the budget.
    """
    if replications is not None:
        replications = whole_option(replications, "replications", low=0, high=limits.REPLICATIONS)
    seconds = amount_option(time_limit, "time limit", positive=True)
    values = _with_budget(set, budget)
    if years is not None:
        values.pop("plan.years", None)
        values["plan.years"] = whole_option(years, "years", low=1, high=limits.HORIZON_YEARS)
    options = study.PlanOptions(
        policy, seconds, replications, bool(what_if), budget_given=budget is not None, years_given=years is not None
    )
    sampler = Sampler(seed, engine, workers, scheduler, progress)
    if write is not None:
        check_new(write, "write")
    findings = study.plan(load(scenario, values), sampler, options)
    if write is not None:
        write_new(write, plan_scenario(findings).encode(errors="replace"), "write")
        findings.summary["plan_scenario_file"] = os.fspath(write)
    return Result(findings)


def _with_budget(values: Mapping[str, Any] | None, budget: Any) -> dict[str, Any]:
    """Values to override, and last of all the budget if one is given."""
    if budget is None:
        return dict(values or {})
    others = {path: value for path, value in (values or {}).items() if path != "plan.budget"}
    return others | {"plan.budget": _budget_of(budget.tolist() if hasattr(budget, "tolist") else budget)}


def _budget_of(budget: Any) -> float | list[float] | None:
    if isinstance(budget, str):
        text = budget.strip()
        if text.lower() == "unlimited":
            return None
        if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", text) or re.search(r",0\d", text):
            raise InputError(says.NOT_A_BUDGET(text=text[:60]).at("budget"))
        if "," in text or text.startswith("["):
            budget = text.removeprefix("[").removesuffix("]").split(",")
    if isinstance(budget, Sequence) and not isinstance(budget, str):
        return [amount_option(amount, "budget") for amount in budget]
    return amount_option(budget, "budget")
