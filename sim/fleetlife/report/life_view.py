"""The findings of `life`, with the wording that its parts share."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from fleetlife.findings import Columns, Findings
from fleetlife.report.language import Language

MOST_SHOWN = 12
"""Assets or units that get sentences, tables and figures of their own."""


@dataclass(frozen=True)
class LifeView:
    findings: Findings
    say: Language

    @property
    def summary(self) -> dict[str, Any]:
        return self.findings.summary

    @property
    def currency(self) -> str:
        return str(self.summary["currency"])

    @property
    def lives(self) -> dict[str, dict[str, Any]]:
        return dict(self.summary["assets"])

    @property
    def shown(self) -> list[tuple[str, dict[str, Any]]]:
        """A defender that is not to be bought again has no use for a life from new."""
        options = self.summary["options"]
        gone = options.get("defender")
        if gone in options.get("challengers", []) or len(self.lives) == 1:
            gone = None
        return [(name, life) for name, life in self.lives.items() if name != gone][:MOST_SHOWN]

    def quoted(self, name: str) -> str:
        return self.say(f'"{name}"', f"«{name}»")

    def money(self, value: float | None) -> str:
        return self.say.money(value, self.currency)

    def age(self, years: float) -> str:
        return self.say.number(round(years, 2))

    def titled(self, english: str, spanish: str) -> str:
        """A table's title, with its currency."""
        return self.say(english, spanish) + (f" ({self.currency})" if self.currency else "")

    def amounts(self, rows: list[dict[str, Any]], keys: Iterable[str]) -> list[list[str]]:
        """Columns of money, all with the decimals that give the largest amount five figures."""
        table = [[row[key] for key in keys] for row in rows]
        largest = max((abs(value) for row in table for value in row if value), default=1e4)
        decimals = min(max(4 - math.floor(math.log10(largest)), 0), 9)
        return [[self.say.number(value, decimals) for value in row] for row in table]

    def curve(self, table: str, asset: str) -> Columns:
        """One asset's rows of a table."""
        columns = self.findings.tables[table]
        rows = [place for place, name in enumerate(columns["asset"]) if name == asset]
        return {key: [values[place] for place in rows] for key, values in columns.items()}


def chart_name(name: str, place: int) -> str:
    """Figures are numbered, since an asset's name is the user's text."""
    return f"{name}_{place + 1}" if place else name
