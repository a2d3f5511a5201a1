"""What a log says of costs: the cost of a failure, and the yearly cost of a unit by its age."""

import datetime
import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError, Question
from fleetlife.core.messages import fit as messages
from fleetlife.records.models.power_law import log_bounds, z_of
from fleetlife.records.reading.lives import Lifetimes
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.rows import Rows, measures
from fleetlife.records.reading.vocabulary import END, FAILURE, NO, OTHER, OVERHAUL, START
from fleetlife.results.findings import Columns
from fleetlife.results.fit import EventCost
from fleetlife.tables.costs import note_uncounted
from fleetlife.tables.dates import date_option, iso
from fleetlife.tables.numbers import currency_of, numbers
from fleetlife.tables.words import is_currency, key, listed, time_unit_in

KINDS = {"failure": FAILURE, "overhaul": OVERHAUL, "other": OTHER}
MOST_LOG_GROWTH = 50
_JOBS_COMPARED, _FEWEST_STEPS, _NEARLY_ALL = 20_000, 10, 0.95
_PLANNED_COST = 3
"""The rank of such headers."""
_A_PART = re.compile(
    r"labou?r|(spare )?parts|spares|materials?|services|contractors?|outside work|sublet|act(lab|mat|serv|tool)cost"
    r"|mano obra|mao obra|repuestos|recambios|refacciones|pecas|materiales|materiais|servicios|terceros|taller"
    r"|other|otros|outros|additional|misc\w*|extern\w+|tax(es)?|impuestos"
)
_PART_OF_A_BILL = re.compile(rf"((total|valor|amount) )?({_A_PART.pattern})( (total|amount|value))?")


@dataclass(frozen=True)
class Costs:
    values: np.ndarray
    """Each row's cost, or NaN."""
    currency: str
    price_date: str | None
    """The day to whose prices they were brought."""


def read_costs(records: Log | Lifetimes, inflation: float | None, price_date: Any) -> Costs | None:
    rows, table = records.rows, records.rows.table
    columns = [column for _, column in table.candidates("cost")] if table.options.named("cost") else []
    if not columns:
        if (column := _cost_column(rows)) is None:
            return None
        columns = [column]
        _question_other_costs(rows, column)
    rows.columns |= {f"cost {place}".removesuffix(" 1"): column for place, column in enumerate(columns, 1)}
    header, currencies = measures(rows, lambda word: word.upper() if len(word) > 1 and is_currency(word) else None)
    if len(currencies) > 1:
        option = table.options.spell_column("cost", "none")
        notice = messages.SEVERAL_CURRENCIES(header=header, currencies=listed(currencies), option=option)
        raise InputError(notice.at(table.source))
    reads = [numbers(table, column) for column in columns]
    parts = np.array([read.values for read in reads])
    values = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
    is_job = ~np.isin(rows.events.codes, (END, NO, START))
    unreadable = np.zeros(len(values), bool)
    for column, read in zip(columns, reads, strict=True):
        unreadable[list(read.unreadable)] = True
        table.note_scale(column)
    rows.lines.add_up(values, unreadable)
    values[unreadable] = np.nan
    rows.refuse(np.abs(values) > limits.MONEY, "cost", messages.IMPOSSIBLE_COST())
    if np.isnan(values[is_job & rows.kept]).all():
        table.notes.append(messages.NO_COSTS(header=table.headers[columns[0]]))
        return None
    example = next((text for read in reads for i, text in read.unreadable.items() if is_job[i] and rows.kept[i]), "")
    rows.flag(is_job & unreadable, messages.UNREADABLE_COST(), messages.UNREADABLE_COSTS_AVERAGED, text=example)
    is_missing = is_job & np.isnan(values) & ~unreadable
    has_mean = np.isin(rows.events.codes, np.unique(rows.events.codes[is_job & rows.kept & ~np.isnan(values)]))
    rows.flag(is_missing & has_mean, messages.MISSING_COST(), messages.MISSING_COSTS_AVERAGED)
    rows.flag(is_missing & ~has_mean, messages.NO_COST_OF_ITS_KIND(), messages.KIND_WITHOUT_COSTS)
    rows.flag(is_job & (values < 0), messages.NEGATIVE_COST(), messages.NEGATIVE_COSTS_CREDITED)
    rows.flag(is_job & (values == 0), messages.ZERO_COST(), messages.ZERO_COSTS_COUNTED)
    if isinstance(records, Log) and _only_rise(records, values, is_job & rows.kept & (values > 0)):
        table.notes.append(messages.COSTS_ONLY_RISE(header=table.headers[columns[0]]))
    factors, day = _price_factors(records, inflation, price_date, is_job & ~np.isnan(values))
    return Costs(values * factors, currency_of(table, columns[0], reads[0]) or "".join(currencies), day)


def _only_rise(log: Log, costs: np.ndarray, jobs: np.ndarray) -> bool:
    order = np.flatnonzero(jobs)[:_JOBS_COMPARED]
    order = order[np.lexsort((log.age[order], log.rows.unit[order]))]
    steps = np.diff(costs[order])[(np.diff(log.rows.unit[order]) == 0) & (np.diff(log.age[order]) > 0)]
    return len(steps) >= _FEWEST_STEPS and bool(np.mean(steps > 0) > _NEARLY_ALL)


def _cost_column(rows: Rows) -> int | None:
    table = rows.table
    try:
        return table.find("cost")
    except Question as error:
        names = [answer["columns"]["cost"] for answer in error.answers]
        notice = error.notices[0].followed_by(messages.ADD_OR_IGNORE_COSTS())
        amounts = np.nan_to_num([numbers(table, table.index(name)).values for name in names])
        totals = np.flatnonzero(np.isclose(2 * amounts, amounts.sum(axis=0), rtol=1e-3).all(axis=1))
        added = {"columns": {"cost": names}}
        is_part = [bool(_A_PART.search(key(table.headers[table.index(name)]))) for name in names]
        if len(totals) and not is_part[totals[0]]:  # one is the sum of the rest, or two are the same
            raise Question(notice, [error.answers[totals[0]], *error.answers, added]) from None
        raise Question(notice, [added, *error.answers], None if all(is_part) else error.blank) from None


def _question_other_costs(rows: Rows, column: int) -> None:
    """Beside "Parts cost", a column headed "Labour" is the rest of the bill."""
    table = rows.table
    ranks = {other: rank for rank, other in table.candidates("cost")}
    if ranks[column] > 0:
        others = [other for other, rank in ranks.items() if other != column and rank < _PLANNED_COST]
        for other in table.unrecognised():
            if _PART_OF_A_BILL.fullmatch(key(table.headers[other])) and not time_unit_in(table.headers[other]):
                others.append(other)
        note_uncounted(table, [column], others)


def _price_factors(
    records: Log | Lifetimes, inflation: float | None, price_date: Any, costed: np.ndarray
) -> tuple[Any, str | None]:
    rows, days = records.rows, records.clock.date
    if inflation is None:
        return 1.0, None
    if days is None:
        rows.table.notes.append(messages.COSTS_WITHOUT_DATES())
        return 1.0, None
    rows.refuse(costed & np.isnan(days), "date", messages.COST_WITHOUT_DATE())
    day = date_option(datetime.date.today() if price_date is None else price_date, "--price-date")
    growth = math.log1p(inflation) * (day - days) / 365.25
    rows.refuse(costed & (np.abs(growth) > MOST_LOG_GROWTH), "date", messages.COST_DATE_TOO_FAR())
    return np.exp(np.clip(growth, -MOST_LOG_GROWTH, MOST_LOG_GROWTH)), iso(day)


def cost_per_event(
    records: Log | Lifetimes, costs: Costs | None, code: int, which: Any = slice(None), confidence: float = 0.95
) -> EventCost | None:
    """The cost of one event of a kind, or of some of that kind. None if no such cost is known."""
    if costs is None:
        return None
    values = of_kind(records, costs, code)[which]
    known = values[~np.isnan(values)]
    if not len(known):
        return None
    mean, sd = float(known.mean()), float(known.std(ddof=1)) if np.ptp(known) else 0.0
    error = sd / math.sqrt(len(known))
    return {
        "count": len(known),
        "mean": mean,
        "mean_bounds": log_bounds(mean, z_of(confidence) * error / mean) if mean > 0 and len(known) > 1 else None,
        "stderr": error if len(known) > 1 else None,
        "sd": sd if len(known) > 1 else None,
        "median": float(np.median(known)),
        "total": float(known.sum()),
    }


def of_kind(records: Log | Lifetimes, costs: Costs, code: int) -> np.ndarray:
    """The cost of each event of a kind. A row of an event log that counts several failures holds their total."""
    if code == FAILURE:
        return costs.values[records.positions] / (records.count[records.positions] if isinstance(records, Log) else 1)
    return costs.values[records.rows.kept & (records.rows.events.codes == code)]


def yearly_costs(log: Log, costs: Costs, per_year: float) -> Columns:
    """For each year of age since new: the unit-years observed, and the failures and costs per unit-year."""
    windows = log.observed.windows
    used = ~np.isnan(windows.end)
    entry, end = windows.start[used] / per_year, windows.end[used] / per_year
    if end.max() > limits.AGE_YEARS:
        raise InputError(messages.UNIT_TOO_OLD(years=end.max()).at(log.rows.table.source))
    years = max(math.ceil(end.max() - 1e-9), 1)
    exposure = np.diff([np.clip(year, entry, end).sum() for year in range(years + 1)])
    seen = exposure > 1e-9 * exposure.max()
    year = np.clip(np.ceil(np.nan_to_num(log.age) / per_year - 1e-9), 1, years).astype(int) - 1
    observed = log.is_observed

    def per_unit_year(which: np.ndarray, weights: np.ndarray) -> np.ndarray:
        return np.bincount(year[which], weights[which], years)[seen] / exposure[seen]

    table = {"year": np.flatnonzero(seen) + 1, "unit_years": exposure[seen]}
    table["failures"] = per_unit_year(observed & (log.rows.events.codes == FAILURE), log.count)
    for kind, code in KINDS.items():
        each = of_kind(log, costs, code)
        if not np.isnan(each).all():
            filled = np.where(np.isnan(costs.values), np.nanmean(each) * log.count, costs.values)
            table[f"{kind}_cost"] = per_unit_year(observed & (log.rows.events.codes == code), filled)
    table["total_cost"] = np.sum([values for name, values in table.items() if name.endswith("_cost")], axis=0)
    return {name: values.tolist() for name, values in table.items()}
