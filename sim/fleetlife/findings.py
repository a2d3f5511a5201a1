"""What a command found, as plain data. Reports are drawn from this alone, so a saved result opens whole."""

import math
import platform
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib import metadata
from typing import Any

from fleetlife import __version__

RESULT_FORMAT = 1

Columns = dict[str, list[Any]]
"""A table, as equally long columns by name."""


@dataclass(frozen=True)
class Findings:
    summary: dict[str, Any]
    """Strict JSON: what `--json` prints. `command` says which report it belongs to."""
    tables: dict[str, Columns]
    """Each becomes a pandas table, a CSV file and a worksheet. Their names are the program's, never the user's."""

    @classmethod
    def of(cls, command: str, summary: Mapping[str, Any], tables: Mapping[str, Any]) -> "Findings":
        """Stamp a command's results. A table may be given as columns or as a list of rows."""
        stamped = {"format": RESULT_FORMAT, "command": command, "warnings": [], **summary, "versions": _versions()}
        return cls(plain(stamped), {name: _columns(table) for name, table in tables.items() if len(table)})


def plain(value: Any) -> Any:
    """Data in JSON's own types. A number that is not finite becomes None."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [item if type(item) is float and item - item == 0 else plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _columns(table: Any) -> Columns:
    if not isinstance(table, Mapping):
        table = {name: [row.get(name) for row in table] for name in dict.fromkeys(key for row in table for key in row)}
    columns: Columns = plain(table)
    return columns


def rows_of(table: Columns) -> list[dict[str, Any]]:
    """A table row by row."""
    return [dict(zip(table, values, strict=True)) for values in zip(*table.values(), strict=True)]


@cache
def _versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in ("numpy", "scipy", "numba", "simpy")}
    return {"fleetlife": __version__, "python": platform.python_version(), **libraries}
