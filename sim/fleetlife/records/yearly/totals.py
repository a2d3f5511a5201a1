"""Life-to-date totals: a register that also says what each unit has cost so far."""

import re
from dataclasses import replace

import numpy as np

from fleetlife.core.errors import InputError, Question
from fleetlife.core.messages import unit_years as messages
from fleetlife.core.notices import Notice
from fleetlife.records.options import FitOptions
from fleetlife.records.reading.register import read_register, register_of
from fleetlife.records.yearly.cells import HEADERS as YEARLY
from fleetlife.records.yearly.cells import TO_DATE, roles_in, year_in
from fleetlife.records.yearly.spending import Periods, Spent, Units
from fleetlife.tables import register as registers
from fleetlife.tables.contents import content_of, lacking
from fleetlife.tables.costs import note_uncounted
from fleetlife.tables.dates import DAYS_PER_YEAR, iso
from fleetlife.tables.numbers import currency_of, numbers
from fleetlife.tables.reading import read_table
from fleetlife.tables.table import Table
from fleetlife.tables.words import key, listed, loose

HEADERS = {"cost": (TO_DATE, r"total (costs?|costos?|costes?)|(costo|coste|custo) total", YEARLY["cost"][3])} | {
    role: patterns[:1] if role == "price" else patterns for role, patterns in registers.HEADERS.items()
}
_TOTAL = re.compile(r"\btotal(es)?\b")


def are_totals(table: Table) -> bool:
    """Of a table that was read for something else. Where its costs may be one year's, the user is asked."""
    roles = roles_in(table)
    if not roles["unit"] or len(set(table.cells(roles["unit"][0]))) < len(table):
        return False
    headers = [table.headers[column] for column in roles["cost"]]
    if any(year_in(header) or re.search(r"annual|yearly|anual|ytd|year to date", key(header)) for header in headers):
        return False
    if roles["to_date"]:
        return True
    has_years = bool(roles["year"]) and content_of(table, roles["year"][0]) == "years"
    is_one_year = has_years and len(table.words(roles["year"][0])) < 3
    if not headers or is_one_year or not (roles["purchased"] or roles["age"] or has_years):
        return False
    others = [table.headers[column] for column in range(len(table.headers)) if column not in roles["purchased"]]
    if any(key(header) in ("date", "fecha", "data") for header in others):
        return False
    notice = messages.TOTALS_OR_YEAR(header=headers[0]).at(table.source)
    is_likely = any(_TOTAL.search(key(header)) for header in headers)
    raise Question(notice, [{"kind": "totals"}, {"kind": "costs"}], None if is_likely else {"kind": "KIND"})


def read_totals(options: FitOptions) -> Spent:
    given = options.reading.table
    columns = {"name" if role == "unit" else role: header for role, header in given.columns.items()}
    table = read_table(options.records, HEADERS, replace(given, columns=columns))
    costs = _cost_columns(table)
    own = register_of(table, set(), options.by, with_sizes=True)
    register = None
    if options.register:
        register = read_register(options.register, set(map(loose, own.names)), options.by, with_sizes=True)
    stated = own.filled_from(register)
    value = stated.values
    as_of = options.as_of or registers.today()
    if options.as_of is None:
        table.notes.append(messages.TOTALS_TO_TODAY(day=iso(as_of)))
    born = np.where(np.isnan(value["purchased"]), as_of - value["age_years"] * DAYS_PER_YEAR, value["purchased"])
    if np.isnan(born).all():
        raise lacking(table, "purchased", messages.OF_AGES(), "dates", "years")
    is_owned = stated.is_owned(as_of)
    if len(ageless := np.flatnonzero(is_owned & np.isnan(born))):
        table.notes.append(messages.NOT_LISTED(units=listed([own.names[unit] for unit in ageless])))
    age = (as_of - born) / DAYS_PER_YEAR
    units = Units(own.names, stated.kinds, born, is_owned & (age > 0), age, stated)
    cost, currency = _costs(table, costs, options)
    measure, meter = _meter(own if any(role in own.columns for role in ("hours", "odometer", "meter")) else None)
    is_there = is_owned | (stated.is_leased & ~stated.is_retired)
    end = (np.where(is_there, as_of, np.fmin(value["retired"], as_of)) - born) / DAYS_PER_YEAR
    start = np.nan_to_num((value["bought_used"] - born) / DAYS_PER_YEAR)
    use = meter * (end - start) / np.maximum(end, 1e-9)
    back = np.floor(np.nan_to_num(age - end)).astype(int)
    periods = Periods(np.arange(len(table)), cost, start, end, use, meter + 0 * end, back, np.arange(len(table)))
    used = {role: [column] for role, column in own.columns.items()} | {"cost": costs}
    used = {"unit": used.pop("name")} | used
    unusable: dict[Notice, np.ndarray] = {
        messages.LACKS_COST(): ~(cost >= 0),
        messages.LACKS_AGE(): np.isnan(end) | (~is_there & np.isnan(value["retired"])),
        messages.BEFORE_PURCHASE(): end <= start,
        messages.LACKS_USE(): np.full(len(table), measure is not None) & ~(periods.use > 0),
    }
    kept, left_out = np.ones(len(table), bool), {}
    for reason, which in unusable.items():
        left_out[reason] = set(np.flatnonzero(which & kept).tolist())
        kept &= ~which
    if measure is None:
        table.notes.append(messages.NO_USE())
    return Spent(
        table,
        "totals",
        used,
        units,
        periods.only(kept),
        as_of,
        as_of,
        currency,
        measure or None,
        register or own,
        left_out,
    )


def _cost_columns(table: Table) -> list[int]:
    """Those named; or else those of the surest headers, added, unless one is their total."""
    found = [(rank, column) for rank, column in table.candidates("cost") if not table.is_empty(column)]
    if not found:
        raise lacking(table, "cost", messages.OF_TOTALS(), "money", "numbers")
    if table.options.named("cost"):
        return [column for _, column in found]
    best = [column for rank, column in found if rank == found[0][0]]
    totals = [column for column in best if _TOTAL.search(key(table.headers[column]))]
    costs = totals if len(totals) == 1 else best
    if len(costs) > 1:
        headers = listed([f'"{table.headers[column]}"' for column in costs])
        table.notes.append(messages.COSTS_ADDED(headers=headers, option=table.options.spell_column("cost")))
    note_uncounted(table, costs, [column for _, column in found if column not in best])
    return costs


def _costs(table: Table, columns: list[int], options: FitOptions) -> tuple[np.ndarray, str]:
    reads = [numbers(table, column) for column in columns]
    for column, read in zip(columns, reads, strict=True):
        table.note_scale(column)
        for position, text in [] if options.reading.skip_bad_rows else read.unreadable.items():
            raise InputError(messages.NOT_A_NUMBER(where=table.where(position, column), text=text))
    parts = np.array([read.values for read in reads])
    cost = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
    return cost, currency_of(table, columns[0], reads[0])


def _meter(register: registers.Register | None) -> tuple[str | None, np.ndarray | float]:
    """The measure of use, which is empty if no header names it, and the readings. It takes half of the units."""
    if register is not None:
        for role, measure in (("odometer", register.odometer_unit or ""), ("hours", "hours"), ("meter", "")):
            if 2 * np.count_nonzero(register.values[role] > 0) > len(register.names):
                return measure, register.values[role]
    return None, np.nan
