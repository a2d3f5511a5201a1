"""Where a table's values say more than its headers: which column has the units, and which the dates."""

import re
from dataclasses import replace

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import work_orders as messages
from fleetlife.records.reading.vocabulary import FAULT_DATE, LIFE_ENDS, SUBSYSTEMS
from fleetlife.tables.contents import content_of, determines, holding
from fleetlife.tables.dates import dates, is_dated, year_alone
from fleetlife.tables.register import settle_dates
from fleetlife.tables.table import Table, rows_named
from fleetlife.tables.words import MACHINE, SYSTEM, fold, is_currency, is_missing, key, listed, time_unit

_REPORTED = r"report|notif|aviso|nota|open|apertura|abertura|start|inic|creat|crea|cria|entrada|qmdat|gstrp|erdat"
_CODE = re.compile(r"\b(id|cod|code|codigo|tag|no|n|nr|nro|num|number|numero|key|equnr|placa|patente|matricula)\b")
_BARE_CODE = re.compile(r"id|cod|code|codigo|tag|barcode|fleet|frota|flota|patrimonio|prefixo|rego|(license )?plate")
_SERIAL = re.compile(r"\b(serial|serie)\b")  # it changes when a machine's main part does
_DESCRIBED = re.compile(rf"((descripcion|descricao|denominacion|name) )?{MACHINE}( (description|desc))?")
_MACHINE_RANKS = (0, 1)  # of the headers of units. Later ones may name a machine's parts, or its place
_SURE, _LAST_RANK = -1, 99
_DAYS_OF_A_JOB = 31  # dates that are mostly so close are the steps of one job
_SHARE_OF_A_LOG = 0.1  # likewise, of the time that a long log covers


def settle_roles(table: Table) -> dict[int, str]:
    """Returns any column that fills the gaps of another, with that one's role."""
    if table.options.named("unit") is None:
        _pass_over_measures(table)
        _question_subsystems(table)
        settle_unit(table)
    settle_dates(table, "in_service")
    if table.options.named("date") is None:
        _part_day_from_hour(table)
        _pass_over_false_dates(table)
        _find_end_of_life(table)
        _find_dates(table)
    return _complete_fault_dates(table)


def _filled(table: Table, role: str) -> list[int]:
    return [column for _, column in table.candidates(role) if not table.is_empty(column)]


def _pass_over_measures(table: Table) -> None:
    """Beside "Equipment", a column headed "Unit" may hold the H of a duration."""
    columns = _filled(table, "unit")
    for column in columns if len(columns) > 1 else []:
        if all(time_unit(word) or is_currency(word) for word in table.words(column)):
            table.recast[column] = None


def _question_subsystems(table: Table) -> None:
    """Brakes and cabins are parts of one machine. Counted as machines, they would divide its failure rate."""
    for column in _filled(table, "unit"):
        header, words = table.headers[column], sorted(table.words(column))
        option, shown = table.options.spell_column("unit", header), listed([word[:30] for word in words], most=4)
        names_parts = len(words) > 1 and 2 * sum(bool(SUBSYSTEMS.fullmatch(fold(word))) for word in words) > len(words)
        is_system = bool(re.fullmatch(SYSTEM, key(header)))
        if names_parts and is_system:
            table.recast[column] = (_LAST_RANK, "mode")
            table.notes.append(messages.SUBSYSTEMS_NOT_UNITS(header=header, words=shown, option=option))
            continue
        if names_parts or (is_system and len(words) > 1 and not all(map(str.isdecimal, words))):
            option = table.options.spell_column("unit", "none")
            table.notes.append(messages.SUBSYSTEMS_AS_UNITS(header=header, words=shown, option=option))
        return


def settle_unit(table: Table) -> None:
    """A code beats a name, since two machines can share a name. Columns that match one to one are the same."""
    if table.options.named("unit") is not None:
        return
    ranks = {column: rank for rank, column in table.candidates("unit") if not table.is_empty(column)}
    if not ranks:
        described = [column for column in table.unrecognised() if _DESCRIBED.fullmatch(key(table.headers[column]))]
        ranks = dict.fromkeys(described, _MACHINE_RANKS[-1])
        table.recast |= {column: (rank, "unit") for column, rank in ranks.items()}
    if not ranks:
        return
    first = next(iter(ranks))
    rivals = [column for column, rank in ranks.items() if rank in (*_MACHINE_RANKS, ranks[first])]
    bare = [column for column in range(len(table.headers)) if _BARE_CODE.fullmatch(key(table.headers[column]))]
    rivals += [column for column in bare if column not in rivals and _names_few(table, column)]
    if len(rivals) < 2:
        return
    codes = [column for column in rivals if _is_code(table, column) and all(table.texts(column))]
    best = next((code for code in codes if code == first or determines(table, code, first)), first)
    tied = [column for column, rank in ranks.items() if rank == ranks[first] and column != best]
    if all(determines(table, best, column) for column in tied):
        table.recast[best] = (_SURE, "unit")


def _names_few(table: Table, column: int) -> bool:
    """Unlike the numbers of the rows or orders."""
    texts = table.texts(column)
    return 2 * len(set(texts)) <= len(texts)


def _is_code(table: Table, column: int) -> bool:
    if _SERIAL.search(key(table.headers[column])):
        return False
    words = table.words(column)
    is_spelt_so = 2 * sum(bool(re.fullmatch(r"\S*\d\S*", word)) for word in words) > len(words)
    return is_spelt_so or bool(_CODE.search(key(table.headers[column])))


def _holds_dates(table: Table, column: int) -> bool:
    words = [word for word in table.words(column) if not is_missing(word)]
    if is_dated(table, column):
        return True
    return all(year_alone(word) or re.fullmatch(r"[2-5]\d{4}([.,]\d+)?|(19|20)\d{6}", word) for word in words)


def _part_day_from_hour(table: Table) -> None:
    """Headers such as Día and Hora may head spans of time. Over dates and times of day, they do not."""
    columns = _filled(table, "time") if table.options.named("time") is None else []
    if len(columns) > 1 and not _filled(table, "date") and (days := holding(table, columns, "dates")):
        table.recast[days[0]] = (0, "date")
        table.recast |= dict.fromkeys(holding(table, columns, "times of day")[:1], (0, "clock"))


def _pass_over_false_dates(table: Table) -> None:
    """A column of times of day is the clock of the date with its header. One of words or amounts is no date."""
    columns = _filled(table, "date")
    dated = [column for column in columns if _holds_dates(table, column)]
    for column in (column for column in columns if column not in dated):
        header = key(table.headers[column])
        if content_of(table, column) == "times of day":
            is_its_clock = bool(dated) and header == key(table.headers[dated[0]])
            table.recast[column] = (0, "clock") if is_its_clock else None
        elif dated or not re.search(r"\b(date|fecha)\b", header):
            table.recast[column] = None


def _find_end_of_life(table: Table) -> None:
    """With a beginning and no other time, the day of retirement is when each life ended."""
    if not _filled(table, "in_service") or any(_filled(table, role) for role in ("date", "time", "gap")):
        return
    stops = {column for _, column in table.candidates("end")} if _filled(table, "entry") else set()
    for column, header in enumerate(table.headers):
        if (
            column not in stops
            and LIFE_ENDS.fullmatch(key(header))
            and not table.is_empty(column)
            and _holds_dates(table, column)
        ):
            table.recast[column] = (0, "date")


def _find_dates(table: Table) -> None:
    """Where nothing else tells the time, a column of dates does. Of the steps of one job, the first is its date."""
    found = [(rank, column) for rank, column in table.candidates("date") if not table.is_empty(column)]
    columns = [column for rank, column in found if rank == found[0][0]]
    if not columns and not _filled(table, "time") and not _filled(table, "gap"):
        limits = {column: rank for role in ("entry", "end") for rank, column in table.candidates(role)}
        columns = holding(table, sorted([*table.unrecognised(), *limits]), "dates")
        units = _filled(table, "unit")
        of_jobs = [column for column in columns if units and not determines(table, units[0], column)]
        columns = of_jobs or [column for column in columns if limits.get(column, 1)]
        table.recast |= dict.fromkeys(columns, (_LAST_RANK, "date"))
    if len(columns) > 1 and (first := _first_step(table, columns)) is not None:
        table.recast[first] = (_SURE, "date")


def _first_step(table: Table, columns: list[int]) -> int | None:
    """Of some columns of dates that all lie close, the earliest of those that most rows have."""
    try:
        days = np.array([dates(replace(table, notes=[]), column).values for column in columns])
    except InputError:
        return None
    whole = days[:, ~np.isnan(days).any(axis=0)]
    if not whole.size or np.median(np.ptp(whole, axis=0)) > max(_DAYS_OF_A_JOB, _SHARE_OF_A_LOG * np.ptp(whole)):
        return None
    return columns[int(np.lexsort((np.median(whole - whole[0], axis=1), np.isnan(days).sum(axis=1)))[0])]


def _complete_fault_dates(table: Table) -> dict[int, str]:
    """SAP and Maximo give the start of a fault for breakdowns alone. Other orders have the day of their report.

    A user who names two columns of dates asks for the same.
    """
    columns = _filled(table, "date")
    if len(columns) < 2:
        return {}
    fault, report = columns[:2]
    if table.options.named("date") is None:
        first, second = (key(table.headers[column]) for column in (fault, report))
        is_pair = re.fullmatch(FAULT_DATE, first) and re.search(_REPORTED, second)
        if not is_pair or (_filled(table, "in_service") and not _filled(table, "order")):
            return {}
    else:
        table.options = replace(table.options, columns={**table.options.columns, "date": str(fault + 1)})
    cells, others = table.cells(fault), table.texts(report)
    blank = [i for i, text in enumerate(table.texts(fault)) if not text and others[i]]
    if blank:
        for i in blank:
            cells[i] = others[i]
        table.rewrite(fault, cells)
        rows = rows_named([table.rows[i] for i in blank])
        table.notes.append(
            messages.DATES_COMPLETED(header=table.headers[fault], other=table.headers[report], rows=rows)
        )
    return {report: "date"}
