"""Tables as CSV files and as a workbook. Numbers stay numbers, and text is never taken for a formula."""

import csv
import io
import json
from pathlib import Path
from typing import Any

import xlsxwriter

from fleetlife.report.wording.language import Language
from fleetlife.report.wording.text import visible, width
from fleetlife.results.findings import Columns

WORKSHEET_CELLS = 250_000
"""A larger table takes seconds to write and to open. Its sheet points to its CSV file."""
_NOT_TEXT = {int, float, bool, type(None)}
_SHEET_NAME_LENGTH = 31  # Excel's limit
_NARROWEST, _WIDEST = 12, 50  # a column, in letters
_CELLS_MEASURED = 200


def write_csv(table: Columns, path: Path) -> None:
    """UTF-8 with the mark by which Excel knows it."""
    columns = [cells if set(map(type, cells)) <= _NOT_TEXT else _csv_cells(cells) for cells in table.values()]
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(_csv_cells(list(table)))
        writer.writerows(zip(*columns, strict=True))


def _csv_cells(cells: list[Any]) -> list[Any]:
    safe = {text: _inert(text) for text in {cell for cell in cells if type(cell) is str}}
    shown = []
    for cell in cells:
        if type(cell) is str:
            shown.append(safe[cell])
        else:
            shown.append(cell if type(cell) in _NOT_TEXT else _text(cell))
    return shown


def _inert(text: str) -> str:
    shown = visible(text)
    return f"'{shown}" if shown.lstrip().startswith(("=", "+", "-", "@")) else shown


def _text(cell: Any) -> str:
    return visible(cell if isinstance(cell, str) else json.dumps(cell, ensure_ascii=False))


def workbook_of(tables: dict[str, Columns], csv_names: dict[str, str], language: Language) -> bytes:
    """An xlsx file with a sheet for each table."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#eff5fa"})
        formats = {code: book.add_format({"num_format": code}) for code in ("#,##0", "#,##0.00", "General")}
        for name, table in tables.items():
            sheet = book.add_worksheet(name[:_SHEET_NAME_LENGTH])
            if not fits_workbook(table):
                sheet.write_string(0, 0, too_large(name, table, csv_names[name], language))
                continue
            for place, (title, cells) in enumerate(table.items()):
                sheet.set_column(place, place, _column_width(title, cells), formats[_number_format(cells)])
                sheet.write_string(0, place, visible(title), heading)
                _write_cells(sheet, place, cells)
            sheet.freeze_panes(row=1, col=0)
            sheet.autofilter(0, 0, _rows(table), len(table) - 1)
    return file.getvalue()


def fits_workbook(table: Columns) -> bool:
    return _rows(table) * len(table) <= WORKSHEET_CELLS


def _rows(table: Columns) -> int:
    return len(next(iter(table.values()), []))


def too_large(name: str, table: Columns, csv_name: str, language: Language) -> str:
    """What the workbook says in place of a table."""
    count = language.number(_rows(table))
    return language(
        f"The table {name} has {count} rows, too many for the workbook. All of them are in {csv_name}.",
        f"La tabla {name} tiene {count} filas, demasiadas para el libro. Están todas en {csv_name}.",
    )


def _column_width(title: str, cells: list[Any]) -> int:
    """Room for the heading with its filter's button, and for the first cells of text."""
    texts = (width(cell) + 1 for cell in cells[:_CELLS_MEASURED] if type(cell) is str)
    return min(max(width(title) + 3, _NARROWEST, *texts), _WIDEST)


def _number_format(cells: list[Any]) -> str:
    sizes = [abs(cell) for cell in cells if type(cell) is float and cell]
    if not sizes or min(sizes) < 1 or max(sizes) < 100:
        return "General"
    return "#,##0" if min(sizes) >= 1000 else "#,##0.00"


def _write_cells(sheet: Any, column: int, cells: list[Any]) -> None:
    for row, cell in enumerate(cells, 1):
        if type(cell) is bool:
            sheet.write_boolean(row, column, cell)
        elif isinstance(cell, int | float):
            sheet.write_number(row, column, cell)
        elif cell is not None:
            _write_text(sheet, row, column, _text(cell))


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    # XlsxWriter takes a string of this form for its own rich-text XML, and copies it unescaped.
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(row, column, text)
