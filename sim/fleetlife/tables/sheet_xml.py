"""What an xlsx sheet holds that python-calamine does not tell: errors, formulas with no value, and what is hidden.

It gives the first two as empty cells. The XML is searched as bytes, and only the rows that show a sign are taken apart.
"""

import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree import ElementTree

from fleetlife.tables.words import UNSAVED

_TAG = rb"(?:\w+:)?"
_ROW = re.compile(rb"<%srow\b([^<>]*)>" % _TAG)
_TO_LAST_ROW = re.compile(rb".*</%srow>" % _TAG, re.DOTALL)
_CELL = re.compile(rb"<%sc(\s[^<>]*?)?(?:/>|>(.*?)</%sc>)" % (_TAG, _TAG), re.DOTALL)
_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,3})(\d{1,9})""")
_KIND = re.compile(rb"""\st\s*=\s*["'](\w+)""")
_VALUE = re.compile(rb"<%s[vt](?:\s[^<>]*)?>([^<]+)" % _TAG)
_FORMULA = re.compile(rb"<%sf[\s/>]" % _TAG)
_HIDDEN = re.compile(rb"""hidden\s*=\s*["'](?:1|true)""")
_COLUMNS = re.compile(rb"<%scol(\s[^<>]*)>" % _TAG)
_COLUMN_END = re.compile(rb"""\s(?:min|max)\s*=\s*["'](\d{1,5})""")
_SIGNS = (b'"e"', b"'e'", b"<f", b":f>", b":f ", b"hidden")
_CLOCK_FORMATS = {"18", "19", "20", "21", "45", "47"}
_CHUNK = 1 << 22
_HEAD = 1 << 18  # the columns' widths come before the cells


@dataclass
class Marks:
    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    """The text of errors and of formulas with no value, by row and column from 0."""
    hidden: set[int] = field(default_factory=set)
    """The numbers of the hidden rows."""
    hidden_columns: set[int] = field(default_factory=set)
    """Counted from 0."""
    may_hold_clocks: bool = True
    """Whether any cell may be formatted as a time of day alone."""
    counts_from_1904: bool = False


def marks_of(data: bytes, sheet: str) -> Marks:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        main = next(name for name in parts if name.endswith("workbook.xml"))
        folder, book = posixpath.dirname(main), _elements(archive, parts[main])
        links = _elements(archive, parts[posixpath.join(folder, "_rels", "workbook.xml.rels")])
        link = next(said["id"] for tag, said in book if tag == "sheet" and said["name"] == sheet)
        target = next(said["Target"] for _, said in links if said.get("Id") == link)
        styles = parts.get(posixpath.join(folder, "styles.xml"))
        marks = Marks(
            may_hold_clocks=styles is not None and _has_clock_format(_elements(archive, styles)),
            counts_from_1904=_is_set(book, "date1904"),
        )
        path = posixpath.normpath(posixpath.join("/", folder, target.lower())).lstrip("/")
        with archive.open(parts.get(path) or parts[target.lower()]) as xml:
            marks.hidden_columns = _hidden_columns(xml.read(_HEAD))
            xml.seek(0)
            _scan(xml, marks, awaits_calculation=_is_set(book, "fullCalcOnLoad"))
    return marks


def _elements(archive: zipfile.ZipFile, part: str) -> list[tuple[str, dict[str, str]]]:
    """Each tag and its attributes, without their namespaces."""
    return [
        (node.tag.rpartition("}")[2], {name.rpartition("}")[2]: value for name, value in node.attrib.items()})
        for node in ElementTree.fromstring(archive.read(part)).iter()
    ]


def _is_set(elements: list[tuple[str, dict[str, str]]], flag: str) -> bool:
    return any(said.get(flag) in ("1", "true") for _, said in elements)


def _has_clock_format(styles: list[tuple[str, dict[str, str]]]) -> bool:
    codes = [re.sub(r'\[[^\]]*\]|"[^"]*"', "", said.get("formatCode", "")).lower() for _, said in styles]
    is_custom = any("h" in code and not re.search("[dy]", code) for code in codes)
    return is_custom or any(said.get("numFmtId") in _CLOCK_FORMATS for _, said in styles)


def _hidden_columns(head: bytes) -> set[int]:
    hidden: set[int] = set()
    for said in filter(_HIDDEN.search, _COLUMNS.findall(head)):
        if ends := [int(number) for number in _COLUMN_END.findall(said)]:
            hidden.update(range(min(ends) - 1, max(ends)))
    return hidden


def _scan(xml: IO[bytes], marks: Marks, *, awaits_calculation: bool) -> None:
    """Some programs store 0 for each formula and ask to have it worked out on opening. Those zeros are no values."""
    zeros: list[tuple[int, int]] = []
    calculated: set[int] = set()
    for number, attributes, content in _marked_rows(xml):
        if _HIDDEN.search(attributes):
            marks.hidden.add(number)
        column = -1
        for said, inside in _CELL.findall(content):
            place = _PLACE.search(said)
            column = column_number(place[1]) - 1 if place else column + 1
            kind = _first(_KIND, said)
            if kind == b"e":
                marks.cells[number - 1, column] = html.unescape(_first(_VALUE, inside).decode()) or "#N/A"
            elif _FORMULA.search(inside):
                value = _first(_VALUE, inside).strip()
                if not value and kind not in (b"str", b"inlineStr"):
                    marks.cells[number - 1, column] = UNSAVED
                elif value in (b"0", b"0.0"):
                    zeros.append((number - 1, column))
                else:
                    calculated.add(column)
    if awaits_calculation:
        marks.cells |= {place: UNSAVED for place in zeros if place[1] not in calculated}


def _first(pattern: re.Pattern[bytes], text: bytes) -> bytes:
    match = pattern.search(text)
    return match[1] if match else b""


def column_number(letters: bytes) -> int:
    return sum((code - 64) * 26**power for power, code in enumerate(letters.upper()[::-1]))


def _marked_rows(xml: IO[bytes]) -> Iterator[tuple[int, bytes, bytes]]:
    """The number, attributes and content of each row that shows a sign."""
    number = 0
    for chunk in _whole_rows(xml):
        first = _ROW.search(chunk)
        if first is None or (_PLACE.search(first[1]) and not _has_sign(chunk)):
            continue
        pieces = _ROW.split(chunk)
        for attributes, content in zip(pieces[1::2], pieces[2::2], strict=True):
            place = _PLACE.search(attributes)
            number = int(place[2]) if place else number + 1
            if b"hidden" in attributes or _has_sign(content):
                yield number, attributes, content


def _has_sign(text: bytes) -> bool:
    return any(sign in text for sign in _SIGNS)


def _whole_rows(xml: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := xml.read(_CHUNK):
        rest += chunk
        if whole := _TO_LAST_ROW.match(rest):
            yield whole[0]
            rest = rest[whole.end() :]
    yield rest
