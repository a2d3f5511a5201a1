"""Values that a scenario keeps in tables: `{ file = "costs.csv", column = "maintenance" }`, and fleet registers.

They are read at load and put in place, so that the scenario then stands alone.
"""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fleetlife.core import limits, paths
from fleetlife.core.errors import InputError, naming, suggest
from fleetlife.core.messages import scenario as says
from fleetlife.core.messages.keys import ONE_AND_OTHER
from fleetlife.core.notices import Notice, linked

_SHARED_KEYS = {
    "file": "A CSV, TSV or xlsx file, relative to the scenario.",
    "sheet": "The worksheet, by name or position.",
    "decimal": 'The decimal mark, "point" or "comma", where 1.234 is ambiguous.',
    "columns": 'The header for each role, where it is not recognised. "none" switches a role off.',
    "where": 'A condition that rows must meet, such as "Status!=Sold", or a list of them.',
}
_LIST_KEYS = _SHARED_KEYS | {"column": "The header of the numbers."}
_REGISTER_KEYS = _SHARED_KEYS | {
    "type": "The value, or values, of the type column whose rows are this asset's.",
    "as_of": "The day that is time 0, for ages from dates. Today by default.",
    "date_order": '"dmy", "mdy" or "ymd", where 03/04/2020 is ambiguous.',
}
_BY_AGE = re.compile(
    r"assets\..+\.(annual_costs\..+|revenue|per_year|cost_factor|(resale|tax_depreciation)(\.values)?)"
)


@dataclass(frozen=True)
class _Origin:
    path: str
    policy: str | None
    """The policy whose `set` has it."""
    file: str
    rows: list[int]
    """The row of the file for each item."""
    column: str | None

    def place(self, item: int | None) -> Notice | str:
        place: Notice | str = self.file
        if item is not None and item < len(self.rows):
            place = says.CITED_ROW(file=self.file, row=self.rows[item])
        return says.CITED_COLUMN(place=place, column=self.column) if self.column else place


def _paths_in(notice: Notice) -> Iterator[str]:
    """The keys that a notice speaks of."""
    yield from notice.place
    for name, value in notice.items:
        if isinstance(value, Notice):
            yield from _paths_in(value)
        elif name == "path":
            yield value


def _is_under(notice: Notice, policy: str) -> bool:
    return paths.join(("policies", policy, "set")) in notice.place or notice.values.get("policy") == policy


class Inliner:
    """Reads the tables that one scenario names, and remembers where each item came from."""

    def __init__(self, folder: Path, notes: list[Notice]) -> None:
        self.folder, self.notes = folder, notes
        self.origins: list[_Origin] = []

    def ready_for(self, data: dict[str, Any], path: str) -> dict[str, Any]:
        """The data, with a table read already if the path leads to one of its items."""
        keys = paths.split(path)
        for depth in (depth for depth in range(1, len(keys)) if keys[depth].isdigit()):
            above = paths.join(keys[:depth])
            if _is_reference(reference := paths.lookup(data, above)):
                data = paths.assign(data, above, self._read(data, keys[:depth], reference))
        return data

    def anchored(self, value: Any) -> Any:
        """An override. A file that it names may be in the working folder, if it is not beside the scenario."""
        if _is_reference(value) and not os.path.isfile(self.folder / value["file"]) and os.path.isfile(value["file"]):
            return value | {"file": os.path.abspath(value["file"])}
        return {key: self.anchored(item) for key, item in value.items()} if isinstance(value, dict) else value

    def inlined(self, data: dict[str, Any]) -> dict[str, Any]:
        def walk(node: Any, keys: tuple[str, ...]) -> Any:
            if _is_reference(node) and keys:
                return self._read(data, keys, node)
            if isinstance(node, dict):
                return {key: walk(item, (*keys, key)) for key, item in node.items()}
            if isinstance(node, list) and any(isinstance(item, dict) for item in node):
                return [walk(item, (*keys, str(i))) for i, item in enumerate(node)]
            return node

        inlined: dict[str, Any] = walk(data, ())
        return inlined

    @contextmanager
    def citing(self) -> Iterator[None]:
        """Add the file and row to each line of an input error that speaks of a value from a table."""
        try:
            yield
        except InputError as error:
            raise InputError(*map(self._cited, error.notices)) from None

    def _cited(self, notice: Notice) -> Notice:
        named, places = list(_paths_in(notice)), {}
        for origin in sorted(self.origins, key=lambda origin: origin.policy is not None):
            if origin.policy is not None and not _is_under(notice, origin.policy):
                continue
            pattern = re.compile(rf"{re.escape(origin.path)}(?:\.values)?(?:\.(\d+)|$)")
            if match := next(filter(None, map(pattern.match, named)), None):
                places[origin.path] = origin.place(int(match[1]) if match[1] else None)
        if not places:
            return notice
        return notice.followed_by(says.SEE_TABLE(places=linked(ONE_AND_OTHER, list(places.values()))))

    def _read(self, data: dict[str, Any], keys: tuple[str, ...], reference: dict[str, Any]) -> list[Any]:
        policy = keys[1] if keys[0] == "policies" and keys[2:3] == ("set",) and len(keys) > 3 else None
        target = keys if policy is None else (*paths.split(keys[3]), *keys[4:])
        is_register = len(target) == 3 and (target[0], target[2]) == ("assets", "in_service")
        with naming(paths.join(keys)):
            _check_keys(reference, _REGISTER_KEYS if is_register else _LIST_KEYS)
            file = self._located(os.fspath(reference["file"]))
            if is_register:
                items, rows, notes = self._register(data, target[1], file, reference)
                column = None
            else:
                items, rows, column, notes = self._column(file, reference, bool(_BY_AGE.fullmatch(paths.join(target))))
        origin = _Origin(paths.join(target), policy, str(file), rows, column)
        for other in self.origins if is_register else ():
            if (other.policy, other.file, other.rows, other.column) == (policy, origin.file, rows, None):
                notes.append(says.ROWS_SERVE_TWICE(one=other.path, other=origin.path).at(file))
        self.origins.append(origin)
        self.notes += [note for note in notes if note not in self.notes]
        return items

    def _located(self, name: str) -> Path:
        from fleetlife.tables.reading import SUFFIXES

        file = self.folder / name.replace("\\", "/")
        if file.suffix.lower() not in SUFFIXES or (os.path.exists(file) and not os.path.isfile(file)):
            raise InputError(says.NOT_A_TABLE_FILE(name=name[:200], suffixes=SUFFIXES))
        if len(self.origins) >= limits.TABLES_IN_A_SCENARIO:
            raise InputError(says.TOO_MANY_TABLES(most=limits.TABLES_IN_A_SCENARIO))
        return file

    def _column(self, file: Path, reference: dict[str, Any], by_age: bool) -> tuple[Any, ...]:
        from fleetlife.tables.lists import column_list

        column = reference.get("column")
        return column_list(file, None if column is None else str(column), _options(reference), by_age=by_age)

    def _register(self, data: dict[str, Any], asset: str, file: Path, reference: dict[str, Any]) -> tuple[Any, ...]:
        from fleetlife.tables.in_service import Wanted, read_in_service

        assets = paths.lookup(data, "assets")
        modifiers = paths.lookup(data, paths.join(("assets", asset, "health", "modifiers")))
        ladders = [
            name
            for name, value in (modifiers.items() if isinstance(modifiers, dict) else ())
            if isinstance(value, list) or _is_reference(value)
        ]
        kinds = reference.get("type")
        types = None if kinds is None else [str(kind) for kind in (kinds if isinstance(kinds, list) else [kinds])]
        names = list(assets) if isinstance(assets, dict) else []
        failures = paths.lookup(data, paths.join(("assets", asset, "failures")))
        modes = list(map(str, failures)) if isinstance(failures, dict) else []
        wanted = Wanted(asset, names, ladders, types, reference.get("as_of"), modes)
        return read_in_service(file, wanted, _options(reference))


def _is_reference(value: Any) -> bool:
    return isinstance(value, dict) and isinstance(value.get("file"), str | os.PathLike)


def _check_keys(reference: dict[str, Any], known: dict[str, str]) -> None:
    for key in reference:
        if key not in known:
            raise InputError(says.NOT_A_TABLE_KEY(key=key, hint=suggest(key, known)))


def _options(reference: dict[str, Any]) -> Any:
    from fleetlife.tables.options import TableOptions

    keys = ("decimal", "date_order", "sheet", "where")
    return TableOptions(reference.get("columns", {}), **{key: reference.get(key) for key in keys}, in_scenario=True)


def admit_files(schema: dict[str, Any]) -> dict[str, Any]:
    """A scenario's JSON Schema, with a table allowed in place of each list of numbers and of `in_service`."""

    def widened(node: Any, key: str = "") -> Any:
        if isinstance(node, list):
            return [widened(item) for item in node]
        if not isinstance(node, dict):
            return node
        node = {name: widened(item, name) for name, item in node.items()}
        is_numbers = node.get("type") == "array" and node.get("items", {}).get("type") == "number"
        if not (is_numbers or key == "in_service" or node.get("$ref") == "#/$defs/Depreciation"):
            return node
        about = {name: node.pop(name) for name in ("title", "description", "default") if name in node}
        plain = [{"type": "array", "items": {"type": "number"}}] if "$ref" in node else []
        return about | {"anyOf": [node, *plain, {"$ref": f"#/$defs/{'Register' if key == 'in_service' else 'Column'}"}]}

    widest: dict[str, Any] = widened(schema)
    for name, keys, description in (
        ("Column", _LIST_KEYS, "A list of numbers, read from a column of a table."),
        ("Register", _REGISTER_KEYS, "The units in service, read from a table with a row for each."),
    ):
        widest["$defs"][name] = {
            "title": name,
            "description": description,
            "type": "object",
            "properties": {key: {"description": text} for key, text in keys.items()},
            "required": ["file"],
            "additionalProperties": False,
        }
    return widest
