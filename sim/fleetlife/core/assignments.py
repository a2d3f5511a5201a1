"""Options of the form NAME=VALUE, as a command line or a settings file gives them."""

from typing import Any

from fleetlife.core.errors import InputError
from fleetlife.core.messages import commands as says


def columns_of(assignments: list[str] | None) -> dict[str, Any]:
    """The values of `--column`: the headers given for each role."""
    named: dict[str, Any] = {}
    for assignment in assignments or []:
        role, equals, header = assignment.partition("=")
        if not equals:
            raise InputError(says.NOT_ROLE_AND_HEADER(text=assignment[:100]).at("--column"))
        named.setdefault(role.strip().lower().replace("-", "_"), []).append(header.strip())
    return named


def meanings_of(assignments: list[str] | None) -> dict[str, str]:
    """The values of `--event`: the meaning of each word."""
    events = {}
    for assignment in assignments or []:
        word, equals, meaning = assignment.rpartition("=")
        if not equals:
            raise InputError(says.NOT_WORD_AND_MEANING(text=assignment[:100]).at("--event"))
        events[word] = meaning.strip().lower()
    return events


def by_name(assignments: list[str] | None) -> dict[str, str] | str | None:
    """Values of [NAME=]VALUE: the one for all, or each by its name, with "*" for the rest."""
    parts = [assignment.rpartition("=") for assignment in assignments or []]
    values = {unit if equals else "*": value for unit, equals, value in parts}
    return values["*"] if list(values) == ["*"] else values or None
