"""Fitting page one to a printed sheet. A page prints without scripts, so its height is estimated from its letters.

The lengths are those of `page.css` in print, with DejaVu Sans, which is wider than the usual fonts.
"""

from math import ceil

from fleetlife.report.document import FirstPage
from fleetlife.report.wording.text import width

_SHEET_MM = 244
_FIXED_MM = 22  # the brand, and the padding and margins of the parts
_FIGURE_MM = 58  # its title and the least height of its picture
_FACTS_ACROSS = 3
_LEAST_SCALE, _STEP = 0.6, 0.02


def scale_of(title: str, first: FirstPage, caveats: list[str]) -> float:
    """The size of the sheet's text, as a share of the usual, at which it fits."""
    scale = 1.0
    while scale > _LEAST_SCALE and _height_mm(title, first, caveats, scale) > _SHEET_MM:
        scale -= _STEP
    return round(scale, 2)


def _height_mm(title: str, first: FirstPage, caveats: list[str], scale: float) -> float:
    def lines(text: str, letters: int) -> int:
        """`letters` fill a line at the usual size."""
        return ceil(width(text) * scale / letters)

    lead, *others = first.answer() or [""]
    height = _FIXED_MM + 6.3 * lines(title, letters=54) + 5.8 * lines(lead, letters=64)
    height += sum(1.3 + 4.7 * lines(sentence, letters=88) for sentence in others)
    for place in range(0, len(first.facts), _FACTS_ACROSS):
        row = first.facts[place : place + _FACTS_ACROSS]
        height += 5.5 + 4.2 * max(lines(fact.text, letters=28) for fact in row)
    if caveats:
        height += 16 + sum(0.8 + 4.2 * lines(caveat, letters=96) for caveat in caveats)
    if table := first.table:
        height += 4.5 + 5.2 * lines(table.title, letters=72) + 4 * lines(table.note, letters=108)
        height += sum(1.3 + 4.2 * lines("   ".join(row), letters=90) for row in (table.header, *table.rows))
    if first.figure:
        height += _FIGURE_MM + 4.7 * lines(first.figure.reading, letters=92)
    return scale * (height + 4 * lines(first.checks, letters=108))
