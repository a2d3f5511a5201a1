"""What a user can say about a table where the table itself is unclear."""

import json
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fleetlife.core.errors import Answer, InputError, suggest
from fleetlife.core.messages import tables

_MARKS = {".": ".", "point": ".", "dot": ".", "punto": ".", ",": ",", "comma": ",", "coma": ","}
DATE_ORDERS = ("dmy", "mdy", "ymd")


def quoted(argument: str) -> str:
    """An argument as it must be typed in a shell."""
    if re.fullmatch(r"[\w=./%+-]+", argument):
        return argument
    return shlex.quote(argument) if re.search(r'["`\\!]|\$[^\s)]', argument) else f'"{argument}"'


@dataclass(frozen=True)
class TableOptions:
    columns: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    """The header, or headers, that play each role. An empty one, or "none", switches the role off."""
    decimal: str | None = None
    """The decimal mark: "point" or "comma"."""
    date_order: str | None = None
    """One of dmy, mdy and ymd."""
    sheet: str | int | None = None
    """A worksheet's name, or its position from 1."""
    in_scenario: bool = False
    """Whether these are keys of a scenario file and not flags, so that messages spell them rightly."""
    where: Any = None
    """Conditions that a row must meet, as "HEADER=VALUE" or a list of such, or the values wanted under each header."""

    def __post_init__(self) -> None:
        if not isinstance(self.columns, Mapping):
            raise InputError(tables.COLUMNS_NOT_BY_ROLE().at("columns"))
        if self.decimal is not None and str(self.decimal).lower() not in _MARKS:
            raise InputError(tables.NOT_A_DECIMAL_MARK(value=str(self.decimal)).at("decimal"))
        if self.date_order is not None and str(self.date_order).lower() not in DATE_ORDERS:
            raise InputError(tables.NOT_A_DATE_ORDER(value=str(self.date_order), choices=DATE_ORDERS))

    @property
    def mark(self) -> str | None:
        return None if self.decimal is None else _MARKS[self.decimal.lower()]

    def named(self, role: str) -> list[str] | None:
        """The headers given for a role: None where the user said nothing, and empty where it is switched off."""
        if role not in self.columns:
            return None
        given = self.columns[role]
        names = list(given) if isinstance(given, list | tuple) else [given]
        return [str(name) for name in names if name is not None and str(name).strip().lower() not in ("", "none")]

    def check_roles(self, roles: Sequence[str]) -> None:
        for role in self.columns:
            if role not in roles:
                raise InputError(tables.NO_SUCH_ROLE(role=str(role), hint=suggest(str(role), roles)).at("columns"))

    def spell(self, option: str, value: str) -> str:
        """How the user would give an option."""
        if self.in_scenario:
            return f'{option} = "{value}"'
        return f"--{option.replace('_', '-')} {quoted(value)}"

    def spell_column(self, role: str, header: str = "HEADER") -> str:
        """How the user would name a column."""
        if self.in_scenario:
            return f"columns = {{ {role} = {json.dumps(header, ensure_ascii=False)} }}"
        return f"--column {quoted(f'{role}={header}')}"

    def answer(self, option: str, value: Any) -> Answer:
        """An option as the keyword that sets it for this table."""
        return {option: value}


@dataclass(frozen=True)
class CompanionOptions(TableOptions):
    """For a table that goes with a log, as a register does. Advice about it names its own flags."""

    name: str = ""

    def spell(self, option: str, value: str) -> str:
        return super().spell(f"{self.name}-{option}" if option in ("sheet", "where") else option, value)

    def spell_column(self, role: str, header: str = "HEADER") -> str:
        return f"--{self.name}-column {quoted(f'{role}={header}')}"

    def answer(self, option: str, value: Any) -> Answer:
        return {f"{self.name}_{option}" if option in ("columns", "sheet", "where") else option: value}
