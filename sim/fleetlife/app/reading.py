"""Steps 1 and 2: the files, and how they are read."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flask import Blueprint, request
from werkzeug.datastructures import FileStorage
from werkzeug.wrappers import Response

from fleetlife.app import tasks
from fleetlife.app.desk import Field, begin, desk, go, has_tried, language, page, shown, typed
from fleetlife.app.project import SETTINGS, USES, Saved
from fleetlife.core.assignments import by_name
from fleetlife.core.errors import InputError
from fleetlife.core.messages import app as says
from fleetlife.core.messages import tables as of_tables
from fleetlife.core.notices import Notice
from fleetlife.records.files import headers_of, rows_numbered
from fleetlife.records.settings import Settings, flag_of, merged
from fleetlife.report.fit.files import counts_in_words, role_name
from fleetlife.results.files import FileReading, OpenQuestion
from fleetlife.scenario.examples import examples_folder
from fleetlife.tables.reading import SUFFIXES

pages = Blueprint("reading", __name__)

_SAMPLES = ("work-orders.csv", "register.csv", "auctions.csv")
_USES = {
    "records": ("Work orders or costs", "Órdenes de trabajo o costes"),
    "register": ("Register of units", "Inventario de unidades"),
    "sales": ("Sales of used machines", "Ventas de máquinas usadas"),
    "": ("Not used", "Sin usar"),
}
_MEANINGS = {
    "failure": ("Failure", "Fallo"),
    "other": ("Routine job", "Trabajo rutinario"),
    "overhaul": ("Overhaul", "Mantenimiento mayor"),
    "accident": ("Accident", "Accidente"),
    "start": ("Start of observation", "Inicio de la observación"),
    "end": ("End of observation", "Fin de la observación"),
}
_YES = {"true": ("Yes", "Sí")}
# Each setting of the reading, with its label and any choices.
_OPTIONS: dict[str, tuple[str, str, dict[str, tuple[str, str]] | None]] = {
    "kind": (
        "The rows are",
        "Las filas son",
        {
            "events": ("Work orders or events", "Órdenes de trabajo o sucesos"),
            "costs": ("Costs by unit and year", "Costes por unidad y año"),
            "totals": ("Costs to date", "Costes acumulados"),
            "lifetimes": ("Lifetimes", "Tiempos de vida"),
            "sales": ("Sales", "Ventas"),
        },
    ),
    "decimal": ("Decimal mark", "Separador decimal", {"point": ("Point", "Punto"), "comma": ("Comma", "Coma")}),
    "date_order": (
        "Order of dates",
        "Orden de las fechas",
        {
            "dmy": ("Day, month, year", "Día, mes, año"),
            "mdy": ("Month, day, year", "Mes, día, año"),
            "ymd": ("Year, month, day", "Año, mes, día"),
        },
    ),
    "times": (
        "The times are",
        "Los tiempos son",
        {
            "ages": ("Ages or meters", "Edades o contadores"),
            "gaps": ("Times between events", "Tiempos entre sucesos"),
            "dates": ("Dates", "Fechas"),
            "since-overhaul": ("Since the last overhaul", "Desde el último mantenimiento mayor"),
        },
    ),
    "time_unit": (
        "Unit of time",
        "Unidad de tiempo",
        {
            "minutes": ("Minutes", "Minutos"),
            "hours": ("Hours", "Horas"),
            "days": ("Days", "Días"),
            "weeks": ("Weeks", "Semanas"),
            "months": ("Months", "Meses"),
            "years": ("Years", "Años"),
            "km": ("Kilometres", "Kilómetros"),
            "miles": ("Miles", "Millas"),
            "cycles": ("Cycles", "Ciclos"),
        },
    ),
    "drop_repeats": ("Leave out repeated rows", "Descartar las filas repetidas", _YES),
    "skip_bad_rows": ("Leave out unreadable rows", "Descartar las filas ilegibles", _YES),
    "by": ("Column of the classes", "Columna de las clases", None),
    "as_of": ("Day of the ages and meters", "Día de las edades y los contadores", None),
    "in_service": ("Day on which all were new", "Día en que todas eran nuevas", None),
    "start": ("The records begin", "El historial empieza", None),
    "end": ("The records end", "El historial termina", None),
    "where": ("Only rows where HEADER=VALUE", "Solo filas con ENCABEZADO=VALOR", None),
    "register_where": ("The same for the register", "Lo mismo para el inventario", None),
    "sales_where": ("The same for the sales", "Lo mismo para las ventas", None),
    "sheet": ("Worksheet", "Hoja", None),
    "register_sheet": ("The register's worksheet", "Hoja del inventario", None),
    "sales_sheet": ("The sales' worksheet", "Hoja de las ventas", None),
}
_BY_UNIT = ("in_service", "start", "end")
_APART = ";"


def _said(labels: Mapping[str, tuple[str, str]]) -> dict[str, str]:
    return {value: language()(*label) for value, label in labels.items()}


def uploads(name: str, suffixes: tuple[str, ...]) -> list[FileStorage]:
    files = [file for file in request.files.getlist(name) if file.filename]
    if not files:
        raise InputError(says.NO_FILE().at(name))
    for file in files:
        if Path(file.filename or "").suffix.lower() not in suffixes:
            raise InputError(says.WRONG_KIND_OF_FILE(suffixes=list(suffixes)).at(file.filename))
    return files


@pages.get("/files")
def files() -> str:
    project = desk().project
    settings = project.settings()
    uses = {settings[use]: use for use in USES if use in settings}
    names = [f"files/{path.name}" for path in project.listed("files")]
    names += [name for name in uses if name not in names]
    menus = [Field(f"use:{name}", Path(name).name, uses.get(name, ""), choices=_said(_USES)) for name in names]
    return page("files.html", menus=menus, suffixes=",".join(SUFFIXES))


@pages.post("/files")
def change_files() -> Response:
    project = desk().project
    if typed("do") == "use":
        chosen = [(use, name[4:]) for name, use in request.form.items() if name.startswith("use:") and use in USES]
        uses = {use: project.inside(project.folder / name, name) for use, name in chosen}
        if "records" not in uses or len(uses) < len(chosen):
            raise InputError(says.ONE_FILE_FOR_EACH_USE())
        project.store(SETTINGS, tasks.with_uses(project.settings(), uses))
        return go("/reading")
    if typed("do") == "samples":
        given = [(name, (examples_folder() / name).read_bytes()) for name in _SAMPLES]
    else:
        given = [(file.filename or "", file.read()) for file in uploads("upload", tuple(SUFFIXES))]
    begin("/files", tasks.sort, [project.add("files", name, data) for name, data in given])
    return go("/files")


def current_reading() -> Saved | None:
    project = desk().project
    return project.saved("reading", project.digest(tasks.without_scenario(project.settings())))


@dataclass
class _Asked:
    text: str
    menus: list[Field]


@dataclass
class _File:
    title: str
    counts: str
    roles: list[Field]
    rows: list[tuple[str, ...]]
    words: list[Field]
    doubtful: dict[int, list[str]]
    """The rows that a warning or a question names, by their numbers in the file."""


@pages.get("/reading")
def reading() -> Response | str:
    settings = desk().project.settings()
    if "records" not in settings:
        return go("/files")
    if not current_reading() and not has_tried():
        begin("/reading", tasks.check)
    saved = current_reading()
    summary = saved.findings.summary if saved else {"questions": [], "files": []}
    questions = [_asked(number, question) for number, question in enumerate(summary["questions"])]
    said = [Notice.from_data(notice) for question in summary["questions"] for notice in question["notices"]]
    said += saved.findings.notices if saved else ()
    return page(
        "reading.html",
        saved=saved,
        questions=questions,
        files=[_file(number, own, said, with_words=not questions) for number, own in enumerate(summary["files"])],
        warnings=[notice.text(language().code) for notice in (saved.findings.notices if saved else ())],
        options=[_option(name, settings) for name in _OPTIONS],
    )


def _words_asked(question: OpenQuestion) -> list[str]:
    """The words whose meanings are all that a question asks for."""
    answers = question["answers"]
    return list(answers[0]["events"]) if answers and all(set(answer) == {"events"} for answer in answers) else []


def _asked(number: int, question: OpenQuestion) -> _Asked:
    """No answer is chosen beforehand unless the data speak for it."""
    say, answers = language(), question["answers"]
    text = " ".join(Notice.from_data(notice).text(say.code) for notice in question["notices"])
    blank = {"": say("Choose…", "Elija…")}
    if words := _words_asked(question):
        advised = answers[0]["events"] if question["is_advised"] else {}
        menus = [
            Field(f"answer:{number}:{place}", _word(word), advised.get(word, ""), choices=blank | _said(_MEANINGS))
            for place, word in enumerate(words)
        ]
        return _Asked(text, menus)
    choices = {str(place): "; ".join(_in_words(answer)) for place, answer in enumerate(answers)}
    value = "0" if question["is_advised"] else ""
    menu = Field(f"answer:{number}", say("Answer", "Respuesta"), value, choices=blank | choices)
    return _Asked(text, [menu] if answers else [])


def _word(word: str) -> str:
    say = language()
    return {"*": say("All other rows", "Todas las demás filas"), "": say("(empty)", "(vacía)")}.get(word, word)


def _in_words(answer: Mapping[str, Any]) -> Iterator[str]:
    say = language()
    for name, value in answer.items():
        if name.endswith("columns"):
            for role, headers in value.items():
                yield f"{role_name(role, say)} = {headers if isinstance(headers, str) else ' + '.join(headers)}"
        elif name == "events":
            yield from (f"{_word(word)} = {_said(_MEANINGS).get(meaning, meaning)}" for word, meaning in value.items())
        else:
            english, spanish, choices = _OPTIONS.get(name, (name, name, None))
            yield f"{say(english, spanish)}: {_said(choices or {}).get(_text(value), _text(value))}"


def _file(number: int, reading: FileReading, said: list[Notice], *, with_words: bool) -> _File:
    say, columns = language(), reading["columns"]
    known = list(headers_of(reading["given_as"], reading["kind"]))
    roles, words = [], []
    for place, column in enumerate(columns):
        own = [column["role"]] if column["role"] else []
        choices = {role: role_name(role, say) for role in (*own, *column["candidates"], *known)}
        choices = {"": say("Not used", "Sin usar")} | choices
        roles.append(Field(f"role:{number}:{place}", column["header"], column["role"] or "", choices=choices))
        for position, value in enumerate(column["values"] if with_words else ()):
            if meaning := value.get("meaning"):
                label = f"{_word(value['value'])} ({say.number(value['count'])})"
                choices = {meaning: meaning} | _said(_MEANINGS)
                words.append(Field(f"word:{number}:{place}:{position}", label, meaning, choices=choices))
    title = f"{_said(_USES)[reading['given_as']]}: {Path(reading['source']).name}"
    rows = list(zip(*(column["first"] for column in columns), strict=False))
    return _File(title, counts_in_words(reading, say), roles, rows, words, _doubtful(reading, said))


def _doubtful(reading: FileReading, said: list[Notice]) -> dict[int, list[str]]:
    project = desk().project
    numbers = {row for notice in said if reading["source"] in str(notice) for row in _rows_named(notice)}
    try:
        settings = project.located(tasks.without_scenario(project.settings()))
        return rows_numbered(settings, reading, numbers) if numbers else {}
    except InputError:  # an open question stands in the way
        return {}


def _rows_named(notice: Notice) -> Iterator[int]:
    values = notice.values
    if notice.is_a(of_tables.SEVERAL_ROWS):
        yield from values["rows"].values["items"]
    elif isinstance(values.get("row"), int):
        yield values["row"]
    for value in values.values():
        if isinstance(value, Notice):
            yield from _rows_named(value)


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        value = [item if key == "*" else f"{key}={item}" for key, item in value.items()]
    return f"{_APART} ".join(map(str, value)) if isinstance(value, list) else shown(value)


def _option(name: str, settings: Settings) -> Field:
    say, (english, spanish, choices) = language(), _OPTIONS[name]
    default = say("No", "No") if choices is _YES else say("As the file shows", "Según el archivo")
    flag = flag_of(name)
    menu = {"": default} | _said(choices) if choices else None
    return Field(name, say(english, spanish), _text(settings.get(name) or None), flag, menu, known_as=flag)


@pages.post("/reading")
def change_reading() -> Response:
    project, saved = desk().project, current_reading()
    before = project.settings()
    settings = _with_options(before)
    if saved:
        summary = saved.findings.summary
        for number, own in enumerate(summary["files"]):
            settings = merged(settings, _corrections(number, own))
        for number, question in enumerate(summary["questions"]):
            settings = merged(settings, _answer(number, question), adding=True)
    project.store(SETTINGS, settings)
    is_settled = saved and not saved.findings.summary["questions"] and project.settings() == before
    return go("/fleet" if is_settled and typed("do") == "next" else "/reading")


def _with_options(settings: Settings) -> Settings:
    changed = dict(settings)
    for name, (_, _, choices) in _OPTIONS.items():
        text = typed(name)
        if name not in request.form or text == _text(settings.get(name) or None):
            continue
        parts = [part.strip() for part in re.split(_APART, text) if part.strip()]
        if not parts:
            changed.pop(name, None)
        elif name in _BY_UNIT:
            changed[name] = by_name(parts)
        else:
            changed[name] = True if choices is _YES else parts if name.endswith("where") else text
    return changed


def _corrections(number: int, reading: FileReading) -> Settings:
    """The roles and meanings that were changed."""
    columns = reading["columns"]
    before = [column["role"] or "" for column in columns]
    after = [request.form.get(f"role:{number}:{place}", role) for place, role in enumerate(before)]
    moved = {role for old, new in zip(before, after, strict=True) if old != new for role in (old, new) if role}
    roles: dict[str, Any] = {}
    for role in sorted(moved.intersection(headers_of(reading["given_as"], reading["kind"]))):
        headers = [column["header"] for column, own in zip(columns, after, strict=True) if own == role]
        roles[role] = headers if len(headers) > 1 else headers[0] if headers else "none"
    words = {
        value["value"]: meaning
        for place, column in enumerate(columns)
        for position, value in enumerate(column["values"])
        if (meaning := typed(f"word:{number}:{place}:{position}")) and meaning != value.get("meaning")
    }
    return {"columns" if reading["given_as"] == "records" else f"{reading['given_as']}_columns": roles, "events": words}


def _answer(number: int, question: OpenQuestion) -> Settings:
    if words := _words_asked(question):
        meanings = {word: typed(f"answer:{number}:{place}") for place, word in enumerate(words)}
        return {"events": {word: meaning for word, meaning in meanings.items() if meaning}}
    return {str(place): answer for place, answer in enumerate(question["answers"])}.get(typed(f"answer:{number}"), {})
