"""`fleetlife.validate`."""

from collections.abc import Iterable
from typing import Any

from fleetlife.api.result import Result
from fleetlife.core.errors import EngineMismatchError, InputError, WordedError, suggest
from fleetlife.core.messages import validation as messages
from fleetlife.core.progress import Progress, silent, tell
from fleetlife.results.findings import Findings
from fleetlife.results.validate import CaseOutcome, ValidateSummary
from fleetlife.sampling.sampler import Sampler
from fleetlife.validation.cases import CASES, Case
from fleetlife.validation.checks import FALSE_ALARM_RATE, Check, in_languages
from fleetlife.validation.simulator import SIMPY_SHARE, Simulator


def validate(
    cases: str | Iterable[str] | None = None,
    *,
    seed: int = 1,
    engine: str = "auto",
    workers: int | None = None,
    progress: Progress = silent,
) -> Result:
    """Check this installation against published figures and exact results.

    Args:
        cases: The cases to run, or their groups: "published", "exact" and "closed-form". All by default.
        seed: Of the simulated cases. A correct simulator fails at about one seed in 1,000.
        engine: "auto", "compiled" or "simpy". SimPy is given fewer replications, so it checks less finely.
        workers: How many cores to use. The result does not depend on it.
        progress: Called with what is being done and the share of the cases that are finished.

    Returns:
        A result whose `summary["passed"]` is the answer. `tables["checks"]` has each value beside its reference.

    Raises:
        InputError: If an option is wrong. A value that misses its reference raises nothing.
    """

    def one_off(task: str, share: float | None) -> None:
        if share is None:
            progress(task, None)

    chosen, options = _chosen(cases), Sampler(seed, engine, workers, progress=one_off)
    simulate, outcomes = Simulator(options), []
    for done, case in enumerate(chosen):
        tell(progress, messages.CHECKING(case=case.name), done / len(chosen))
        outcomes.append(_outcome(case, simulate))
    tests = sum(value.noise is not None for checks, _ in outcomes for check in checks for value in check.values)
    level = FALSE_ALARM_RATE / max(tests, 1)
    judged = {case.name: _judged(case, *outcome, level) for case, outcome in zip(chosen, outcomes, strict=True)}
    rows = [row for name, case in judged.items() for row in _rows(name, case)]
    summary: ValidateSummary = {
        "passed": all(case["passed"] for case in judged.values()),
        "values_checked": len(rows),
        "values_missed": sum(not row["passed"] for row in rows),
        "statistical_tests": tests,
        "false_alarm_rate": FALSE_ALARM_RATE,
        "seed": options.seed,
        "engine": engine,
        "cases": judged,
    }
    notices = []
    if options.engine == "simpy" and tests:
        notices.append(messages.FEWER_IN_SIMPY(divisor=1 / SIMPY_SHARE))
    return Result(Findings.of("validate", summary, {"checks": rows}, notices))


def _chosen(names: str | Iterable[str] | None) -> list[Case]:
    if names is None:
        return list(CASES)
    wanted = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    known = [*dict.fromkeys(case.group for case in CASES), *(case.name for case in CASES)]
    if not wanted:
        raise InputError(messages.NO_CASES().at("case"))
    for name in wanted:
        if name not in known:
            raise InputError(messages.UNKNOWN_CASE(name=str(name), hint=suggest(str(name), known)).at("case"))
    return [case for case in CASES if case.name in wanted or case.group in wanted]


def _outcome(case: Case, simulate: Simulator) -> tuple[list[Check], WordedError | None]:
    """A case's checks, and the error that stopped it. Its inputs are sound, so refusing them is a miss too."""
    checks = []
    try:
        for check in case.checks(simulate):
            checks.append(check)
    except (InputError, EngineMismatchError) as error:
        return checks, error
    return checks, None


def _judged(case: Case, checks: list[Check], error: WordedError | None, level: float) -> CaseOutcome:
    judged = [check.judged(level) for check in checks]
    outcome: CaseOutcome = {
        "group": case.group,
        "source": in_languages(case.source),
        "passed": error is None and all(check["passed"] for check in judged),
        "error": None,
        "checks": judged,
    }
    if error is not None:
        outcome["error"] = error.text()
        outcome["error_notices"] = [notice.to_data() for notice in error.notices]
    return outcome


def _rows(name: str, case: CaseOutcome) -> list[dict[str, Any]]:
    return [
        {
            "case": name,
            "group": case["group"],
            "source": case["source"]["en"],
            "quantity": check["name"]["en"],
            **value,
            "reference": _number(value["reference"]),
            "ours": _number(value["ours"]),
            "misprinted_as": _number(value["misprinted_as"]),
            "misprint_reason": check["misprint"]["en"] if check["misprint"] else None,
            "derived": check["derived"],
        }
        for check in case["checks"]
        for value in check["values"]
    ]


def _number(value: float | None) -> float | None:
    """A yes or no as 1 or 0, so that a column holds one type."""
    return None if value is None else float(value)
