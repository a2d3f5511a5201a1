"""Experiments: a scenario's form and text, its runs, the tuning of a threshold, and two runs side by side."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import PurePosixPath
from typing import Any

import tomlkit
from flask import Blueprint, abort, request
from tomlkit.exceptions import TOMLKitError
from werkzeug.wrappers import Response

from fleetlife.app import tasks
from fleetlife.app.desk import Field, Refusal, begin, desk, go, language, page, typed, typed_number
from fleetlife.app.fleet import current_fit, has_scenario
from fleetlife.app.forms import form_of, put, with_changes
from fleetlife.app.project import FLEET, references
from fleetlife.app.reading import uploads
from fleetlife.app.results import Shown, saved_or_404
from fleetlife.core import paths
from fleetlife.core.errors import InputError
from fleetlife.core.files import decode
from fleetlife.core.messages import app as says
from fleetlife.core.notices import Notice
from fleetlife.report.document import Grid
from fleetlife.report.wording.path_names import path_name
from fleetlife.scenario.examples import example_files
from fleetlife.scenario.loading import parse_toml
from fleetlife.tables.reading import SUFFIXES

pages = Blueprint("experiments", __name__)

_MOST_DIFFERENCES = 50


def _names() -> list[str]:
    return [path.stem for path in desk().project.listed("experiments", "*.toml")]


def _file(stem: str) -> str:
    if stem not in _names():
        abort(404)
    project, name = desk().project, f"experiments/{stem}.toml"
    return project.inside(project.folder / name, name)


def _results(stem: str = "", command: str = "") -> list[str]:
    """The names of the experiments' results, the latest first: a number, the command, and the experiment."""
    pattern = re.compile(rf"\d+-{command or '(run|optimize)'}-{re.escape(stem) or '.+'}")
    return [path.stem for path in desk().project.listed("results", "*.json") if pattern.fullmatch(path.stem)][::-1]


@pages.get("/experiments")
def experiments() -> str:
    examples = {name: parse_toml(file).get("name", name) for name, file in example_files().items()}
    return page(
        "experiments.html",
        examples=examples,
        own=_names(),
        has_fleet=has_scenario(current_fit()),
        runs=_results(command="run"),
        suffixes=",".join([".toml", *SUFFIXES]),
    )


@pages.post("/experiments")
def open_experiment() -> Response:
    project = desk().project
    if typed("example"):
        file = example_files().get(typed("example")) or abort(404)
        name, text = file.name, file.read_text("utf-8")
    elif typed("do") == "fleet":
        name, text = FLEET, _with_values((project.folder / FLEET).read_text("utf-8"), project.choices())
    else:
        name, text = _uploaded()
    return go(f"/experiments/{PurePosixPath(project.add('experiments', name, text.encode())).stem}")


def _with_values(text: str, values: Mapping[str, Any]) -> str:
    document = tomlkit.parse(text)
    for path, value in values.items():
        put(document, paths.split(path), value)
    return tomlkit.dumps(document)


def _uploaded() -> tuple[str, str]:
    """A scenario's name and text. The tables that came with it are kept, and it is pointed to them."""
    files = {file.filename or "": file.read() for file in uploads("upload", (".toml", *SUFFIXES))}
    scenarios = [name for name in files if name.lower().endswith(".toml")]
    if len(scenarios) != 1:
        raise InputError(says.ONE_SCENARIO().at("upload"))
    text = decode(files.pop(scenarios[0]), scenarios[0])
    kept = {name: desk().project.add("experiments", name, data) for name, data in files.items()}
    with suppress(TOMLKitError, RecursionError):  # its page will say what is wrong
        document = tomlkit.parse(text)
        for _, table in list(references(document)):
            if own := kept.get(PurePosixPath(table["file"].replace("\\", "/")).name):
                table["file"] = PurePosixPath(own).name
        text = tomlkit.dumps(document)
    return scenarios[0], text


def _text_of(name: str) -> str:
    return re.sub(r"\r+\n?", "\n", decode((desk().project.folder / name).read_bytes(), name))


@pages.get("/experiments/<stem>")
def experiment(stem: str) -> str:
    project, say, name = desk().project, language(), _file(stem)
    data: dict[str, Any] | None = None
    problems: list[Notice] = []
    try:
        data = parse_toml(project.folder / name)
        project.scenario(name)
    except InputError as error:
        problems = [notice.without(str(project.folder / name)) for notice in error.notices]
    numbers = {path: path_name(path, say, ("assets", "policies")) for path in _numbers(data or {})}
    return page(
        "experiment.html",
        problems,
        stem=stem,
        text=_text_of(name),
        form=None if data is None else form_of(data),
        results=_results(stem),
        sampling=[
            Field("replications", say("Replications", "Réplicas"), suggested=say("Automatic", "Automático")),
            Field("seed", say("Seed", "Semilla"), suggested="1"),
        ],
        tuning=[
            Field("vary", say("What to tune", "Qué ajustar"), choices=numbers),
            Field("low", say("From", "Desde")),
            Field("high", say("To", "Hasta")),
        ],
    )


def _numbers(data: Mapping[str, Any]) -> list[str]:
    """The paths of the numbers that one may choose: the policies' first, and then the crews' and the spares'."""
    tables = {key: data[key] for key in ("policies", "fleet", "spares") if key in data}
    found = [(path, value) for path, value in _leaves(tables) if type(value) in (int, float)]
    return sorted((path for path, _ in found), key=lambda path: bool(re.search("cost|price|duration", path)))


def _leaves(node: Any, keys: tuple[str, ...] = ()) -> Iterator[tuple[str, Any]]:
    if isinstance(node, Mapping):
        for key, item in node.items():
            yield from _leaves(item, (*keys, key))
    else:
        yield paths.join(keys), node


@pages.post("/experiments/<stem>")
def change_experiment(stem: str) -> Response:
    """A scenario is saved even if it is not valid yet, so that it can be built up key by key."""
    project, name = desk().project, _file(stem)
    before = _text_of(name)
    text = request.form.get("text", before).replace("\r\n", "\n")
    try:
        data = parse_toml(project.folder / name)
    except InputError:  # a file that is not TOML has no form
        data = None
    if data is not None:
        text = with_changes(text, data, request.form)
    if text != before:
        project.write(name, text)
    if typed("do") not in ("run", "optimize"):
        return go(request.path)
    try:
        project.scenario(name)
        return _begin_experiment(stem)
    except InputError as error:  # the scenario is saved, so its page shows the file and not what was sent
        unsaved = {control: typed(control) for control in ("replications", "seed", "vary", "low", "high")}
        desk().refusal = Refusal(request.path, error.notices, unsaved)
        return go(request.path)


def _begin_experiment(stem: str) -> Response:
    numbers = {option: typed_number(option, is_large=True) for option in ("replications", "seed")}
    options: dict[str, Any] = {option: value for option, value in numbers.items() if value is not None}
    if typed("do") == "optimize":
        ends = {end: typed_number(end) for end in ("low", "high")}
        for end in (end for end, value in ends.items() if value is None):
            raise InputError(says.NEEDED().at(end))
        options["vary"] = f"{paths.join(paths.split(typed('vary')))}={ends['low']}:{ends['high']}"
    result = f"{desk().project.next_number('results')}-{typed('do')}-{stem}"
    begin(request.path, tasks.experiment, result, stem, options)
    return go(f"/results/{result}")


@pages.get("/results/<name>")
def result(name: str) -> Response | str:
    stem = name.split("-", 2)[-1]
    if name in _results():
        return page("result.html", result=Shown(saved_or_404(name)), stem=stem if stem in _names() else None)
    if desk().worker.running:
        return page("result.html", result=None, stem=None)
    return go(f"/experiments/{stem}") if stem in _names() else abort(404)


@pages.post("/results/<name>")
def take_best(name: str) -> Response:
    """Write a search's best values into its experiment."""
    stem = name.split("-", 2)[-1]
    file, best = _file(stem), saved_or_404(name).findings.summary.get("best") or abort(404)
    desk().project.scenario(file)
    desk().project.write(file, _with_values(_text_of(file), best["values"]))
    return go(f"/experiments/{stem}")


@pages.get("/compare")
def compare() -> str:
    say, runs = language(), _results(command="run")
    names = [request.args.get(side, default) for side, default in zip("ab", [*runs[1::-1], "", ""], strict=False)]
    labels = say("One run", "Una simulación"), say("Another run", "Otra simulación")
    menus = [
        Field(side, label, name, choices={run: run for run in runs})
        for side, label, name in zip("ab", labels, names, strict=True)
    ]
    if len(set(names).intersection(runs)) < 2:
        return page("compare.html", [says.TWO_RUNS()], menus=menus, sides=[], differences=None)
    sides = [Shown(saved_or_404(name)) for name in names]
    return page("compare.html", menus=menus, sides=sides, differences=_differences(*sides))


def _differences(one: Shown, other: Shown) -> Grid:
    say = language()
    inputs = [
        dict(_leaves(side.summary["scenario"])) | {key: side.summary[key] for key in ("replications", "seed")}
        for side in (one, other)
    ]
    changed = [path for path in inputs[0] | inputs[1] if inputs[0].get(path) != inputs[1].get(path)]
    rows = [
        [path_name(path, say, ("assets", "policies")), *(str(side.get(path, "-"))[:60] for side in inputs)]
        for path in changed[:_MOST_DIFFERENCES]
    ]
    more = len(changed) - len(rows)
    note = say(f"And {more} more.", f"Y {more} más.") if more else "" if rows else say("Nothing.", "Nada.")
    header = [say("Input", "Dato"), one.name, other.name]
    return Grid(say("What differs", "En qué difieren"), header, rows, (0, 1, 2), note)
