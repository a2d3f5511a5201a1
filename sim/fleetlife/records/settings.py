"""The options of `fit` as keywords, as a settings file and as a command line."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomli_w

from fleetlife.core.assignments import by_name, columns_of, meanings_of
from fleetlife.core.errors import Answer, InputError, naming, suggest
from fleetlife.core.files import write_once
from fleetlife.core.messages import settings as says
from fleetlife.tables.options import quoted

Settings = dict[str, Any]
"""Keywords of `fit`, with its records under "records". Those that were not given are absent."""

PATHS = ("records", "register", "sales", "scenario", "out")
_BY_ROLE = ("columns", "register_columns", "sales_columns")
_BY_NAME = ("in_service", "start", "end", "hours_per_year", "use_per_year", "price")
_LISTS = ("units", "where", "register_where", "sales_where")
_SWITCHES = ("drop_repeats", "skip_bad_rows", "kijima", "json")
_PLAIN = (
    *("by", "as_of", "decimal", "date_order", "sheet", "register_sheet", "sales_sheet", "kind", "times", "time_unit"),
    *("confidence", "inflation", "price_date", "currency", "rate", "failure_cost", "overhaul_cost", "horizon_years"),
    *("model", "backtest", "lang"),
)
_KEYWORDS = (*PATHS, *_BY_ROLE, "events", *_BY_NAME, *_LISTS, *_SWITCHES, *_PLAIN)
_FLAGS = {name: name.removesuffix("s") for name in (*_BY_ROLE, "events", "units")} | {"horizon_years": "horizon"}
OF_THE_COMMAND = ("out", "json", "lang")
"""They say how to show a result, which in Python is left to the result."""


def merged(settings: Mapping[str, Any], over: Answer, *, adding: bool = False) -> Settings:
    """Some options over others, role by role and word by word. With `adding`, conditions are added to those there."""
    found = dict(settings)
    for name, value in over.items():
        below = found.get(name)
        if isinstance(value, Mapping) and name not in _LISTS and name != "records" and name not in PATHS:
            if name in _BY_NAME and below is not None and not isinstance(below, Mapping):
                below = {"*": below}
            value = {**below, **value} if isinstance(below, Mapping) else value
        elif adding and name in _LISTS and below:
            value = [*_assignments(below), *value]
        found[name] = value
    return found


def read_settings(file: str | os.PathLike[str]) -> Settings:
    """An option may be spelt as its flag or as its keyword. Paths are relative to the file."""
    from fleetlife.scenario.loading import parse_toml

    path = Path(file)
    keywords = {name: name for name in _KEYWORDS} | {flag: name for name, flag in _FLAGS.items()}
    found: Settings = {}
    document = parse_toml(path)
    with naming(str(path)):
        for key, value in document.items():
            name = keywords.get(key.lstrip("-").replace("-", "_"))
            if name is None:
                raise InputError(says.NO_SUCH_SETTING(hint=suggest(key, keywords)).at(key))
            if name in found:
                raise InputError(says.SET_TWICE().at(key))
            with naming(key):
                found[name] = _setting(name, value, path.parent)
    return found


def _setting(name: str, value: Any, folder: Path) -> Any:
    if name in _SWITCHES:
        if not isinstance(value, bool):
            raise InputError(says.NOT_A_SWITCH())
        return value
    if name in PATHS:
        if not isinstance(value, str) or not value:
            raise InputError(says.NOT_A_PATH())
        return os.path.normpath(folder / value)
    if name in (*_BY_ROLE, "events") and not isinstance(value, Mapping):
        texts = list(map(str, value if isinstance(value, list) else [value]))
        return meanings_of(texts) if name == "events" else columns_of(texts)
    if name in _BY_NAME and (isinstance(value, list) or "=" in str(value)) and not isinstance(value, Mapping):
        return by_name(list(map(str, value if isinstance(value, list) else [value])))
    if name in _PLAIN and isinstance(value, Mapping | list | bool):
        raise InputError(says.NOT_ONE_VALUE())
    return value


def write_settings(file: str | os.PathLike[str], settings: Settings, questions: list[str]) -> None:
    """Open `questions` become comments, so that no answer is written down that nobody gave."""
    folder = os.path.dirname(os.path.abspath(file))
    document = {}
    for name, value in settings.items():
        if name not in PATHS:
            document[name] = _storable(value)
        elif isinstance(value, str | os.PathLike):
            document[name] = _relative(value, folder)
    notes = ["Options of `fleetlife fit`. Use them with --settings. Paths are relative to this file.", *questions]
    comments = "".join(f"# {''.join(c if c.isprintable() else ' ' for c in note)}\n" for note in notes)
    write_once(file, f"{comments}\n{tomli_w.dumps(document)}".encode(errors="replace"), "--save-settings")


def _relative(path: str | os.PathLike[str], folder: str) -> str:
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another drive
        return Path(path).resolve().as_posix()


def _storable(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _storable(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set):
        return list(map(_storable, value))
    return value if isinstance(value, str | int | float) else "" if value is None else str(value)


def flag_of(keyword: str) -> str:
    return f"--{_FLAGS.get(keyword, keyword).replace('_', '-')}"


def command_line(settings: Mapping[str, Any]) -> str:
    """The command that these keywords stand for. A frame has no name, so a word in capitals stands for it."""
    words = ["fleetlife", "fit"]
    if "records" in settings:
        words.append(_typed(settings["records"], "RECORDS"))
    for name, value in settings.items():
        flag = flag_of(name)
        if name in _SWITCHES:
            words += [flag] if value else ["--no-kijima"] if name == "kijima" else []
        elif name in (*PATHS, "settings", "save_settings"):
            words += [] if name == "records" else [flag, _typed(value, "FILE")]
        else:
            for text in _assignments(value, bare="*" if name in _BY_NAME else None):
                words += [f"{flag}={quoted(text)}"] if text.startswith("-") else [flag, quoted(text)]
    return " ".join(words)


def _typed(source: Any, blank: str) -> str:
    return quoted(os.fspath(source)) if isinstance(source, str | os.PathLike) else blank


def _assignments(value: Any, bare: str | None = None) -> list[str]:
    """What follows each use of a flag."""
    if isinstance(value, Mapping):
        return [text if key == bare else f"{key}={text}" for key, item in value.items() for text in _assignments(item)]
    if isinstance(value, list | tuple | set):
        return [text for item in value for text in _assignments(item)] or ["none"]
    return ["" if value is None else str(value)]
