"""How each file of a fit was read, and what is still to be settled. It has all that a form needs."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from fleetlife.core.notices import NoticeData
from fleetlife.results.common import Stamp


class Value(TypedDict):
    value: str
    count: int
    meaning: NotRequired[str]
    """In the column of events, what it was taken for."""


class Column(TypedDict):
    header: str
    holds: str
    """By its values: nothing, dates, years, times of day, yes or no, money, numbers, words or text."""
    role: str | None
    """What it is used as."""
    candidates: list[str]
    """The roles that its header or its values would suit."""
    values: list[Value]
    """All of them if they are few, the commonest first. Otherwise none."""
    first: list[str]
    """Its first cells."""
    option: NotRequired[str]
    """For an unused column that could change the answer, the option that uses it."""


class FileReading(TypedDict):
    source: str
    given_as: Literal["records", "register", "sales"]
    kind: str | None
    """events, lifetimes, costs, totals, register or sales. None where a question comes first."""
    columns: list[Column]
    rows: int
    """Of data, with those that were left out."""
    counts: dict[str, int]
    """The rows by what became of them: "left_out", and for a log each meaning, or else "used"."""
    units: int | None


class OpenQuestion(TypedDict):
    """Something that stops the fit."""

    notices: list[NoticeData]
    answers: list[dict[str, Any]]
    """Keywords of `fit`, each set of which settles it. With none, the file itself must be corrected."""
    is_advised: bool
    """Whether the data speak for the first answer. If not, only the user can know."""


class CheckReading(TypedDict):
    kind: Literal["check"]


class CheckSummary(Stamp):
    """What `fit --check` found."""

    source: str
    reading: CheckReading
    files: list[FileReading]
    """With open questions, they are read under the first answer to each."""
    questions: list[OpenQuestion]
    command_line: str
    """The command that fits these files, with the advised answers. A word in capitals is for the user to fill in."""
    settings: dict[str, Any]
    """The keywords that give this reading again."""
    settings_file: NotRequired[str]
