"""What the worker does: call a public function, and keep its result with the command that repeats it."""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import tomli_w

import fleetlife
from fleetlife.app.project import FLEET, SETTINGS, USES, Project
from fleetlife.core.errors import InputError
from fleetlife.core.messages import app as says
from fleetlife.core.progress import Progress, tell
from fleetlife.records.files import sort_files
from fleetlife.records.settings import Settings, command_line
from fleetlife.tables.options import quoted

OF_THE_SCENARIO = ("rate", "price", "failure_cost", "overhaul_cost", "horizon_years", "model")
"""The settings that only a scenario needs."""
PINS = "plan.pin"
_YEARS_TESTED = 3
_DRAFT = ".draft.toml"


def without_scenario(settings: Settings) -> Settings:
    return {name: value for name, value in settings.items() if name not in OF_THE_SCENARIO}


def without_pins(choices: Mapping[str, Any]) -> dict[str, Any]:
    return {path: value for path, value in choices.items() if path != PINS}


def sort(project: Project, progress: Progress, new: list[str]) -> None:
    """Give each file the use that it looks to have. A new one takes the place of an older one of its kind."""
    tell(progress, says.READING(), None)
    settings = project.settings()
    in_use = [settings[use] for use in USES if use in settings]
    project.store(SETTINGS, with_uses(settings, sort_files([*new, *in_use])))


def with_uses(settings: Settings, uses: Mapping[str, str]) -> Settings:
    """The settings for other files. What was said of a file's columns and rows goes with it."""
    if uses.get("records") != settings.get("records"):
        settings = {name: settings[name] for name in ("rate", "inflation", "currency") if name in settings}
    for use in ("register", "sales"):
        if uses.get(use) != settings.get(use):
            settings = {name: value for name, value in settings.items() if not name.startswith(use)}
    return settings | dict(uses)


def check(project: Project, progress: Progress) -> None:
    tell(progress, says.READING(), None)
    settings = without_scenario(project.settings())
    result = fleetlife.fit(**settings, check=True)
    project.keep("reading", result._findings, f"{command_line(settings)} --check", project.digest(settings))


def fit(project: Project, progress: Progress) -> None:
    """With a scenario once there is a rate. If that is refused, the fit alone is kept, so that it can be looked at."""
    tell(progress, says.FITTING(), None)
    settings, refusal = project.settings(), None
    digest = project.digest(settings)
    result = None
    if "rate" in settings:
        try:
            draft = project.folder / _DRAFT  # `fit` writes only new files
            draft.unlink(missing_ok=True)
            result = fleetlife.fit(**settings, scenario=draft)
            draft.replace(project.folder / FLEET)
            result.summary["scenario_file"] = FLEET
            asked = settings | {"scenario": "fleet-again.toml"}
        except InputError as error:
            refusal = error
    if result is None:
        asked = without_scenario(settings)
        result = fleetlife.fit(**asked)
    project.keep("fit", result._findings, command_line(asked), digest)
    if refusal:
        raise refusal


def first_fit(project: Project, progress: Progress) -> None:
    """As `fit`. Records that are long enough are then tested on their last years, unless a date was chosen."""
    fit(project, progress)
    settings, saved = project.settings(), project.saved("fit")
    start = saved and (saved.findings.summary.get("forecast") or {}).get("from")
    if start and "backtest" not in settings:
        tell(progress, says.TESTING(), None)
        since = f"{int(start[:4]) - _YEARS_TESTED}{start[4:]}".replace("-02-29", "-03-01")
        with suppress(InputError):  # the page then says that nothing was tested
            fleetlife.fit(**without_scenario(settings), backtest=since)
            project.store(SETTINGS, settings | {"backtest": since})
            fit(project, progress)


def plan_digest(project: Project, choices: Mapping[str, Any]) -> str:
    return project.digest({"scenario": FLEET}, choices)


def plan(project: Project, progress: Progress, thorough: bool) -> None:
    """Where units are pinned, the plan without the pins is made too, to show what they cost."""
    choices = project.choices()
    free = without_pins(choices)
    if choices != free and not project.saved("plan-without-pins", plan_digest(project, free)):
        _plan(project, progress, "plan-without-pins", free, thorough=False)
    _plan(project, progress, "plan", choices, thorough=thorough)


def _plan(project: Project, progress: Progress, name: str, choices: dict[str, Any], *, thorough: bool) -> None:
    scenario = project.scenario(FLEET, choices)
    result = fleetlife.plan(scenario, what_if=thorough, replications=None if thorough else 0, progress=progress)
    words = ["fleetlife plan", FLEET, *(f"--set {quoted(f'{path}={_toml(value)}')}" for path, value in choices.items())]
    words += [] if thorough else ["--no-what-if --replications 0"]
    project.keep(name, result._findings, " ".join(words), plan_digest(project, choices))


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False)


def experiment(project: Project, progress: Progress, name: str, stem: str, options: dict[str, Any]) -> None:
    """`run` or, with `vary`, `optimize`. A copy of the scenario stays beside the result, since the original changes."""
    scenario = project.scenario(f"experiments/{stem}.toml")
    command = "optimize" if "vary" in options else "run"
    result = getattr(fleetlife, command)(scenario, **options, progress=progress)
    copy = f"results/{name}.toml"
    project.write(copy, tomli_w.dumps(scenario.to_dict()))
    flags = [f"--{option} {quoted(str(value))}" for option, value in options.items()]
    project.keep(name, result._findings, " ".join(["fleetlife", command, copy, *flags]))
