"""Dates in the usual English and Spanish spellings, as days on the scale of `date.toordinal`.

A column has one order of day and month. Any cell such as 31/01/2024 shows which; otherwise the table's other columns
do, and failing those the user is asked.
"""

import datetime
import math
import operator
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from fleetlife.core.errors import InputError, Question
from fleetlife.core.messages import cells as messages
from fleetlife.tables.numbers import Numbers, unreadable
from fleetlife.tables.options import DATE_ORDERS
from fleetlife.tables.table import Cell, Table, text_of
from fleetlife.tables.words import BEGINNINGS, fold, is_missing

DAYS_PER_YEAR = 365.25
_MONTHS = {
    name: month
    for month, names in enumerate(
        (
            "jan january ene enero janeiro",
            "feb february febrero fev fevereiro",
            "mar march marzo marco",
            "apr april abr abril",
            "may mayo mai maio",
            "jun june junio junho",
            "jul july julio julho",
            "aug august ago agosto",
            "sep sept september set septiembre setiembre setembro",
            "oct october octubre out outubro",
            "nov november noviembre novembro",
            "dec december dic diciembre dez dezembro",
        ),
        1,
    )
    for name in names.split()
}
_NOISE = re.compile(
    r"de|del|of|st|nd|rd|th|at|a|las?|t|(mon|tue|wed|thu|fri|sat|sun|lun|mie|jue|vie|sab|dom)\w*|martes"
)
_CLOCK = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s*m\.?|h|hrs?)?\s*(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?",
    re.ASCII | re.IGNORECASE,
)
_SERIAL_ZERO = datetime.date(1899, 12, 30).toordinal()
_ANY = "any"
_RUN = 2_000
_IBERIAN = re.compile(r"\b(fecha|data|equipo|equipamento|activo|ativo|maquina|unidade?|inicio|compra)\b")
_FEWEST_IN_SEQUENCE = 5  # dates, below which their order may be chance

_Readings = dict[str, float]
"""The day that a text stands for under each order, or under `_ANY` where the order is plain."""


def dates(table: Table, column: int, as_of: float = 0) -> Numbers:
    """A column as days, with the time of day as their fraction. `as_of` stands for today, if it is later."""
    cells = table.cells(column)
    texts, times, seen = list[str](), list[str](), dict[str, str]()
    for start in range(0, len(cells), _RUN):
        # Few of a long column's days or times differ, and one copy of each is far quicker to look up.
        for found, parts in zip((texts, times), _split(cells[start : start + _RUN]), strict=True):
            found += map(seen.setdefault, parts, parts)
    readings = {text: _readings(text.strip()) for text in dict.fromkeys(texts)}
    order = (table.options.date_order or _order(table, column, readings)).lower()
    _question_swaps(table, column, readings)
    days = {text: found.get(_ANY, found.get(order, math.nan)) for text, found in readings.items()}
    _settle_centuries(table, column, days, max(as_of, datetime.date.today().toordinal()))
    clocks = {time: time_of_day(time) if time else 0.0 for time in set(times)}
    values = list(map(operator.add, map(days.__getitem__, texts), map(clocks.__getitem__, times)))
    return Numbers(values, unreadable(cells, values))


def _settle_centuries(table: Table, column: int, days: dict[str, float], today: float) -> None:
    """Two digits that would put a date in the future stand for the century before. Work may be planned years ahead."""
    years_ahead = 1 if table.roles().get(column) in BEGINNINGS else 10
    latest = today + years_ahead * DAYS_PER_YEAR
    late = [text for text, day in days.items() if day > latest and not re.search(r"\d{4}", text)]
    for text in late:
        date = datetime.date.fromordinal(int(days[text]))
        days[text] = date.replace(year=date.year - 100).toordinal()
    if late:
        header = table.headers[column]
        table.note_once(messages.CENTURY_BEFORE(header=header, text=late[0].strip(), day=iso(days[late[0]])))


def year_alone(text: str) -> int | None:
    """The year, if that is all that a cell gives. A number format may have put a mark in it."""
    match = re.fullmatch(r"([12])[., ]?(\d{3})(?:[.,]0+)?(?:[eE]\+?0?3)?", text, re.ASCII)
    year = int(match[1] + match[2]) if match else 0
    return year if 1850 <= year < 2100 else None


def middle_of(year: int, latest: float = math.inf) -> float:
    """The day that a year alone stands for: its middle, or that of its part before a day known to be later."""
    first = datetime.date(year, 1, 1).toordinal()
    return first + (max(latest - first, 0) / 2 if latest < first + 365 else 182)


def is_dated(table: Table, column: int) -> bool:
    """Whether a column's first cells are mostly spelled as dates. Plain numbers are not."""
    texts = [text for cell in table.sample(column)[:200] if not is_missing(text := text_of(cell))]
    spelled = [text for text in texts if not re.fullmatch(r"[\d., ]*\d{3}[.,]\d{3}|\d*[.,]?\d*( ?e[+-]?\d+)?", text)]
    count = sum(bool(_readings(text.strip())) for text in _split(spelled)[0])
    return 2 * count > len(texts)


def date_option(value: Any, option: str) -> float:
    """An option that is a date."""
    (day,), (clock,) = _split([str(value).strip()])
    days = set(_readings(day).values()) if not day.isdigit() or len(day) == 8 else set()
    time = time_of_day(clock) if clock else 0.0
    found = days.pop() + time if len(days) == 1 else math.nan
    if math.isnan(found):
        raise InputError(messages.UNCLEAR_DATE(text=str(value)[:40]).at(option))
    return found


def iso(day: float) -> str:
    return datetime.date.fromordinal(int(day)).isoformat()


def time_of_day(text: str) -> float:
    """A clock's reading as a share of the day, in UTC if it has an offset. NaN if it is none."""
    match = _CLOCK.fullmatch(text_of(text[:80]).lstrip("T"))
    if not match:
        return math.nan
    hour, minute, second = int(match[1]), int(match[2]), float((match[3] or "0").replace(",", "."))
    if hour > 24 or minute > 59 or second >= 61:
        return math.nan
    if match[4]:
        hour = hour % 12 + (12 if match[4].lower() == "p" else 0)
    offset = int(f"{match[5]}1") * (60 * int(match[6]) + int(match[7] or 0)) if match[5] else 0
    return ((60 * hour + minute - offset) * 60 + second) / 86400


def _split(cells: Sequence[Cell]) -> tuple[list[str], list[str]]:
    """Each cell's date, and its time of day, which starts two places before the first colon."""
    texts = [cell if isinstance(cell, str) else text_of(cell) for cell in cells]
    cuts = [text.find(":") - 2 for text in texts]
    return (
        [text if cut < 0 else text[:cut] for text, cut in zip(texts, cuts, strict=True)],
        ["" if cut < 0 else text[cut:] for text, cut in zip(texts, cuts, strict=True)],
    )


def _readings(text: str) -> _Readings:
    if re.fullmatch(r"\d{5}([.,]\d+)?", text, re.ASCII):
        serial = float(text.replace(",", "."))
        return {_ANY: _SERIAL_ZERO + serial} if 10_000 <= serial < 80_000 else {}
    words = [word for word in re.findall(r"[0-9]+|[^\W0-9]+", fold(text)) if not _NOISE.fullmatch(word)]
    if len(words) == 4 and words[0] == "mar":  # Tuesday, in Spanish
        del words[0]
    if len(words) == 1 and len(words[0]) == 8:
        words = [words[0][:4], words[0][4:6], words[0][6:]]
    months = [word for word in words if word in _MONTHS]
    figures = [word for word in words if word.isascii() and word.isdigit() and len(word) <= 4]
    if len(months) > 1 or len(months) + len(figures) != len(words):
        return {}
    if len(words) == 2 and any(len(figure) == 4 for figure in figures) and (months or re.search("[-/]", text)):
        year, month = sorted(words, key=lambda word: word not in figures or len(word) != 4)
        return _valid({_ANY: (year, month, "1")})
    if len(words) != 3:
        return {}
    if months:
        day, year = figures[::-1] if len(figures[0]) == 4 else figures
        return _valid({_ANY: (year, months[0], day)})
    a, b, c = figures
    if len(a) == 4:
        return _valid({_ANY: (a, b, c)})
    return _valid({"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)})


def _valid(candidates: dict[str, tuple[str, str, str]]) -> _Readings:
    found = {}
    for order, (year, month, day) in candidates.items():
        full = _full_year(year)
        if len(year) in (2, 4) and 1850 <= full <= 2200:
            try:
                found[order] = float(datetime.date(full, _MONTHS.get(month) or int(month), int(day)).toordinal())
            except ValueError:
                continue
    return found


def _full_year(digits: str) -> int:
    """Two digits stand at first for a year from 1960 to 2059."""
    year = int(digits)
    if len(digits) == 4:
        return year
    return year + (2000 if year < 60 else 1900)


def _likeliest(readings: dict[str, _Readings], orders: Iterable[str]) -> list[str]:
    """The orders that read the most cells. A two-digit year comes first only between dashes."""
    counts = Counter(order for text, found in readings.items() for order in found if order != "ymd" or "-" in text)
    most = max(counts[order] for order in orders)
    return [order for order in orders if counts[order] == most]


def _order(table: Table, column: int, readings: dict[str, _Readings]) -> str:
    orders = _likeliest(readings, DATE_ORDERS)
    for other in range(len(table.headers)):
        if len(orders) > 1 and other != column and _doubtful(readings, orders) and is_dated(table, other):
            orders = _likeliest({day: _readings(day.strip()) for day in _split(table.sample(other))[0]}, orders)
    example = _doubtful(readings, orders)
    problem = messages.AMBIGUOUS_DATE_ORDER
    if example is None and orders[0] != "ymd":
        rival = "mdy" if orders[0] == "dmy" else "dmy"
        example = next((text for text, found in readings.items() if rival in found and orders[0] not in found), None)
        orders, problem = [orders[0], rival], messages.MIXED_DATE_ORDERS
    if example is None:
        return orders[0]
    position = _split(table.cells(column))[0].index(example)
    options = [table.options.spell("date_order", order) for order in orders]
    notice = problem(where=table.where(position, column), text=example.strip()[:40], options=options)
    if problem is messages.MIXED_DATE_ORDERS:
        raise InputError(notice)
    if likely := _likely_order(table, readings, orders):
        orders = sorted(orders, key=lambda order: order != likely)
    raise Question(notice, [{"date_order": order} for order in orders], None if likely else {"date_order": "ORDER"})


def _likely_order(table: Table, readings: dict[str, _Readings], orders: list[str]) -> str | None:
    """The one order that puts the rows in sequence, or else the day first where the headers are not English."""

    def is_in_sequence(order: str) -> bool:
        days = [day for found in readings.values() if (day := found.get(_ANY, found.get(order)))]
        return days in (sorted(days), sorted(days, reverse=True))

    in_sequence = list(filter(is_in_sequence, orders))
    if len(in_sequence) == 1 and len(readings) > _FEWEST_IN_SEQUENCE:
        return in_sequence[0]
    is_iberian = any(_IBERIAN.search(fold(header)) for header in table.headers)
    return "dmy" if is_iberian and "dmy" in orders else None


def _question_swaps(table: Table, column: int, readings: dict[str, _Readings]) -> None:
    """A spreadsheet set to the other order reads 03/04/2020 the wrong way round, and leaves 13/04/2020 as text."""
    held = [text for text in readings if re.match(r"\d{4}-\d\d-\d\d", text)]
    typed = [found for found in readings.values() if found and _ANY not in found]
    is_split = all(text[8:10] <= "12" for text in held) and not any({"dmy", "mdy"} <= found.keys() for found in typed)
    if len(held) > 2 and typed and is_split:
        table.note_once(messages.DAY_AND_MONTH_SWAPPED(header=table.headers[column]))


def _doubtful(readings: dict[str, _Readings], orders: list[str]) -> str | None:
    """A cell that these orders read differently."""
    return next((text for text, found in readings.items() if len({found.get(order) for order in orders}) > 1), None)
