"""English and Spanish wording. Each sentence is written in both, side by side, where it is used.

`core/messages/__init__.py` has the Spanish terms.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fleetlife.core.errors import InputError
from fleetlife.core.messages import commands as says
from fleetlife.core.notices import LANGUAGES, SPANISH_MARKS

_FIGURES, _MOST_FIGURES = 3, 6
_STEPS_IN_A_GAP = 5


def rounded(amount: float, gap: float | None = None) -> float:
    """Money to the three figures that mean something, or to as many as six if a `gap` from another sum must show."""
    if not amount:
        return 0.0
    size = math.floor(math.log10(abs(amount)))
    last = size - _FIGURES + 1
    if gap:
        last = max(min(last, math.floor(math.log10(abs(gap) / _STEPS_IN_A_GAP))), size - _MOST_FIGURES + 1)
    return round(amount, -last)


@dataclass(frozen=True)
class Language:
    code: str = "en"

    def __post_init__(self) -> None:
        if self.code not in LANGUAGES:
            raise InputError(says.NO_SUCH_LANGUAGE(code=self.code, languages=LANGUAGES).at("lang"))

    def __call__(self, english: str, spanish: str) -> str:
        return spanish if self.code == "es" else english

    def count(self, number: float, one: str, many: str) -> str:
        """A number with its noun, which is given in this language."""
        return f"{self.number(number)} {one if number == 1 else many}"

    def listed(self, items: Sequence[str], most: int = 3) -> str:
        """Some items as a phrase, with a count of those past `most`. A single one past it is named instead."""
        shown = list(items)
        if len(shown) > most + 1:
            more = self.number(len(shown) - most)
            shown[most:] = [self(f"{more} more", f"{more} más")]
        if len(shown) < 2:
            return "".join(shown)
        return f"{', '.join(shown[:-1])} {self('and', 'y')} {shown[-1]}"

    def number(self, value: float | None, decimals: int | None = None, *, figures: int = 4) -> str:
        """A number with this language's marks. By default it shows whole units, or `figures` if that is more."""
        if value is None:
            return "-"
        shown = decimals
        if shown is None:
            shown = min(max(figures - 1 - math.floor(math.log10(abs(value))), 0), figures + 5) if value else 0
        text = f"{round(value, shown) + 0.0:,.{shown}f}"
        if decimals is None and "." in text:
            text = text.rstrip("0").rstrip(".")
        return text.translate(SPANISH_MARKS) if self.code == "es" else text

    def any_size(self, value: float | None, figures: int = 4) -> str:
        """The same, with a power of ten where it would take many zeros."""
        if not value or 1e-5 <= abs(value) < 1e12:
            return self.number(value, figures=figures)
        mantissa, power = f"{value:.{figures - 1}e}".split("e")
        return f"{self.number(float(mantissa), figures=figures)}e{power}"

    def money(self, value: float | None, currency: str) -> str:
        return f"{self.number(value)} {currency}".rstrip()

    def percent(self, share: float | None, decimals: int = 1) -> str:
        return "-" if share is None else self.number(100 * share, decimals) + self("%", " %")

    def years(self, value: float) -> str:
        text = self.number(round(value, 2))
        return f"{text} {self('year', 'año') if text == '1' else self('years', 'años')}"
