"""A report before it has a medium. Each command describes one; the terminal and the page render it.

All strings here are plain text, users' names included. Escaping is the renderer's job.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from importlib import import_module
from itertools import product
from typing import TYPE_CHECKING

from fleetlife.core.notices import Notice
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import COMMANDS, Findings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FIRST_PAGE_ROWS = 6
FIRST_PAGE_CAVEATS = 2
_MOST_UNITS_NAMED = 8

Caveat = str | Notice
"""A report's own sentence, or one of the result's warnings."""


@dataclass(frozen=True)
class Grid:
    """A table of formatted text."""

    title: str
    header: list[str]
    rows: list[list[str]]
    text_columns: tuple[int, ...] = (0,)
    """The columns that are aligned left. The others hold numbers."""
    note: str = ""

    @classmethod
    def of_columns(cls, title: str, columns: dict[str, list[str]], note: str = "") -> "Grid":
        """A table from its columns by heading, of which the first is text."""
        return cls(title, list(columns), [list(row) for row in zip(*columns.values(), strict=True)], note=note)


@dataclass(frozen=True)
class Chart:
    """A figure, drawn only when it is wanted. `draw` imports Matplotlib itself if it needs more than the axes."""

    name: str
    """Its key in `Result.figures()`."""
    title: str
    reading: str
    """One line that says what to see in it."""
    draw: Callable[["Axes"], None]
    height: float = 3.4
    """In inches."""


@dataclass(frozen=True)
class Fact:
    """One thing that an answer rests on, such as "Horizon" and "15 years"."""

    label: str
    text: str


@dataclass(frozen=True)
class FirstPage:
    """What someone who signs needs, on one printed sheet. Every medium gives its parts in this order.

    A sheet holds about 1,000 letters of sentences, six facts, a table of `FIRST_PAGE_ROWS` rows and a figure up to
    2.6 inches high. The figure shrinks to make room, and then the text.
    """

    decision: list[str]
    """What to do, to which units, and next year's cash. The first sentence is set large."""
    saving: str = ""
    cost_range: str = ""
    """What the cost may really be. Sampling error belongs with the method."""
    remarks: list[str] = field(default_factory=list)
    """Other findings that bear on the decision, such as the economic life beside a policy."""
    facts: list[Fact] = field(default_factory=list)
    caveats: list[Caveat] = field(default_factory=list)
    """What could change the decision, the gravest first. The sheet shows `FIRST_PAGE_CAVEATS`, and the appendix the
    rest."""
    table: Grid | None = None
    figure: Chart | None = None
    checks: str = ""
    """One short line. The detail goes to the appendix."""

    def answer(self) -> list[str]:
        return [line for line in (*self.decision, self.saving, self.cost_range, *self.remarks) if line]

    def sentences(self, say: Language, *, flags: bool = False) -> list[str]:
        """All that comes before the table, as plain sentences. With `flags`, a warning says what to type."""
        facts = " ".join(f"{fact.label}: {fact.text}." for fact in self.facts)
        caveats = [f"{say('Take care', 'Atención')}: {words_of(caveat, say, flags=flags)}" for caveat in self.caveats]
        return [line for line in (*self.answer(), facts, *caveats) if line]


@dataclass(frozen=True)
class Control:
    """An input that the reader of a page may change."""

    label: str
    options: list[str]
    stated: int
    """The place among the options of the scenario's own value."""


@dataclass(frozen=True)
class Outcome:
    sentences: list[str]
    table: Grid | None = None


@dataclass(frozen=True)
class WhatIf:
    """Answers worked out beforehand, among which a page's controls choose. Without scripts it shows the stated one."""

    controls: list[Control]
    outcomes: dict[tuple[int, ...], Outcome]
    """For every combination, by the place of each control's option."""
    note: str = ""

    def __post_init__(self) -> None:
        combinations = set(product(*(range(len(control.options)) for control in self.controls)))
        if set(self.outcomes) != combinations or self.stated not in combinations:
            raise ValueError("Each combination of options needs one outcome, and the stated one must be among them.")

    @property
    def stated(self) -> tuple[int, ...]:
        return tuple(control.stated for control in self.controls)


@dataclass(frozen=True)
class Document:
    """It opens with a `first_page`, or else with a `verdict`."""

    title: str
    verdict: list[str] = field(default_factory=list)
    """The answer in a few plain sentences."""
    headline: list[Grid] = field(default_factory=list)
    """The tables that follow the opening, in the terminal too."""
    body: list[Chart | Grid] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    """The method and what it assumes, for the appendix."""
    attachments: dict[str, str] = field(default_factory=dict)
    """Further texts to save beside the page, by file name."""
    first_page: FirstPage | None = None
    what_if: WhatIf | None = None
    appendix: list[Chart | Grid] = field(default_factory=list)
    """The checks in detail, and sampling error."""
    hints: list[str] = field(default_factory=list)
    """Flags and commands to try next. Only the terminal shows them."""
    preface: list[str] = field(default_factory=list)
    """How the input was read. The terminal starts with it."""
    other_figures: list[Chart] = field(default_factory=list)
    """Those that `Result.figures()` gives and the page leaves out."""

    def sentences(self, say: Language) -> list[str]:
        """The answer without its tables."""
        if self.first_page is None:
            return self.verdict
        return [line for line in (*self.first_page.sentences(say), self.first_page.checks) if line]

    def untold(self, notices: Iterable[Notice]) -> list[Notice]:
        """The notices that are not among the first page's caveats, the gravest first."""
        told = self.first_page.caveats if self.first_page else []
        return [notice for notice in gravest_first(notices) if notice not in told]

    def opening_tables(self) -> list[Grid]:
        if self.first_page and self.first_page.table:
            return [self.first_page.table, *self.headline]
        return self.headline

    def charts(self) -> list[Chart]:
        first = self.first_page.figure if self.first_page else None
        return [part for part in (first, *self.body, *self.appendix, *self.other_figures) if isinstance(part, Chart)]


def rows_for(count: int) -> int:
    """How many rows page one gives to so many units that are to go. It runs a little long to name them all."""
    return count if FIRST_PAGE_ROWS < count <= _MOST_UNITS_NAMED else FIRST_PAGE_ROWS


def words_of(caveat: Caveat, say: Language, *, flags: bool) -> str:
    return caveat if isinstance(caveat, str) else caveat.text(say.code, flags=flags)


def gravest_first(notices: Iterable[Notice]) -> list[Notice]:
    """The warnings, which may change the answer, and then the notes."""
    return sorted(notices, key=lambda notice: notice.message.weight == "note")


def document_of(findings: Findings, language: Language) -> Document:
    """The report of any command, from `document(findings, language)` in `report.py` of its folder."""
    module = import_module(f"fleetlife.report.{COMMANDS[COMMANDS.index(findings.summary['command'])]}.report")
    document: Document = module.document(findings, language)
    return document
