"""A document's verdict and headline tables as plain lines. Nothing is cut short: text wraps, and tables fold."""

import re
import unicodedata

from fleetlife.report.document import Document, Grid
from fleetlife.report.wording.language import Language
from fleetlife.report.wording.text import visible, width

_GAP = "  "
_LONGEST_UNWRAPPED = 24  # letters of a name, or of a word in a heading
_USUAL_NAME = 32
_ENGLISH = Language()
_PLAINER = {"±": "+/-", "…": "...", "×": "x", "–": "-", "—": "-", "−": "-", "≥": ">=", "≤": "<=", "€": "EUR"}
_PLAINER |= {"«": '"', "»": '"', "“": '"', "”": '"', "’": "'", "¿": "", "¡": "", "·": "-", "≈": "~"}


def text_of(document: Document, columns: int, encoding: str, language: Language = _ENGLISH) -> str:
    """What a terminal of this width and encoding shows."""

    def lines_of(sentences: list[str]) -> list[str]:
        return [line for sentence in sentences if sentence for line in wrapped(printable(sentence, encoding), columns)]

    first = document.first_page
    blocks = [
        *([lines_of(document.preface)] if document.preface else []),
        lines_of(first.sentences(language, flags=True) if first else document.verdict),
        *(_grid_lines(grid, columns, encoding) for grid in document.opening_tables()),
    ]
    if closing := lines_of([first.checks if first else "", *document.hints]):
        blocks.append(closing)
    return "\n".join(line for block in blocks for line in ("", *block)).removeprefix("\n")


def printable(text: str, encoding: str) -> str:
    """Text that a console can show. A letter that it lacks loses its accent, or else is given by its code."""
    text = visible(text)
    if _fits(text, encoding):
        return text
    if not _fits("ñ", encoding):
        text = re.sub(r"\b([Aa])ño", r"\1nio", text)  # Without its tilde, "año" is a rude word.
    return "".join(c if _fits(c, encoding) else _plainer(c) for c in text)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeError:
        return False
    return True


def _plainer(letter: str) -> str:
    bare = "".join(c for c in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(c))
    return _PLAINER.get(letter, bare if bare.isascii() else ascii(letter)[1:-1])


def wrapped(text: str, columns: int) -> list[str]:
    """Lines no wider than `columns`, broken at spaces where that is possible."""
    lines: list[str] = []
    for word in re.split(" (?!%)", text):
        if lines and width(f"{lines[-1]} {word}") <= columns:
            lines[-1] += f" {word}"
            continue
        lines.append("")
        for letter in word:
            if width(lines[-1] + letter) > columns:
                lines.append("")
            lines[-1] += letter
    return lines


def _grid_lines(grid: Grid, columns: int, encoding: str) -> list[str]:
    header, *rows = [[printable(cell, encoding) for cell in row] for row in (grid.header, *grid.rows)]
    lines = wrapped(printable(grid.title, encoding), columns) if grid.title else []
    full = [max(width(row[n]) for row in (header, *rows)) for n in range(len(header))]
    least = [_least_width(header[n], [row[n] for row in rows], n in grid.text_columns) for n in range(len(header))]
    for place, block in enumerate(_blocks(least, columns)):
        widths = _widened({n: least[n] for n in block}, full, grid.text_columns, columns)
        if place:
            lines.append("")
        lines += _row_lines(header, widths, grid.text_columns, is_header=True)
        lines.append(_GAP.join("-" * size for size in widths.values()))
        lines += [line for row in rows for line in _row_lines(row, widths, grid.text_columns)]
    return lines + (wrapped(printable(grid.note, encoding), columns) if grid.note else [])


def _least_width(heading: str, cells: list[str], is_text: bool) -> int:
    widest = max(map(width, cells), default=1)
    return max(
        min(widest, _LONGEST_UNWRAPPED) if is_text else widest,
        *(min(width(word), _LONGEST_UNWRAPPED) for word in heading.split(" ")),
        1,
    )


def _blocks(widths: list[int], columns: int) -> list[list[int]]:
    """The columns in groups that fit the terminal, each led by the first column."""
    blocks = [[0]]
    for n in range(1, len(widths)):
        if len(blocks[-1]) > 1 and sum(widths[m] + len(_GAP) for m in blocks[-1]) + widths[n] > columns:
            blocks.append([0])
        blocks[-1].append(n)
    return blocks


def _widened(widths: dict[int, int], full: list[int], text_columns: tuple[int, ...], columns: int) -> dict[int, int]:
    """Share the room that is left. Names come before headings, until they are as wide as names usually get."""
    room = columns - sum(widths.values()) - len(_GAP) * (len(widths) - 1)
    for _ in range(room):
        short = [n for n in widths if widths[n] < full[n]]
        if short:
            widths[
                min(short, key=lambda n: (n not in text_columns or widths[n] >= _USUAL_NAME, widths[n] / full[n]))
            ] += 1
    return widths


def _row_lines(row: list[str], widths: dict[int, int], left: tuple[int, ...], is_header: bool = False) -> list[str]:
    cells = {n: wrapped(row[n], size) for n, size in widths.items()}
    height = max(map(len, cells.values()))
    padded = []
    for n, parts in cells.items():
        blank = [""] * (height - len(parts))
        spaced = [(part, " " * (widths[n] - width(part))) for part in (blank + parts if is_header else parts + blank)]
        padded.append([part + space if n in left else space + part for part, space in spaced])
    return [_GAP.join(parts).rstrip() for parts in zip(*padded, strict=True)]
