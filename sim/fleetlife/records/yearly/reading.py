"""A table of cost by unit and year: each cost with the age, the use and the meter that go with it."""

import datetime

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import fleets, registers
from fleetlife.core.messages import unit_years as messages
from fleetlife.records.yearly.cells import Cells, year_in
from fleetlife.records.yearly.spending import Periods, Spent, Units
from fleetlife.tables.contents import classes_in, refuse_errors
from fleetlife.tables.dates import DAYS_PER_YEAR, year_alone
from fleetlife.tables.register import Register, leased_rows, read_days, said_to_be_gone, years_in
from fleetlife.tables.words import currency_in, fold, is_currency, listed, time_unit, time_unit_in

_FIXED = ("purchased", "price", "retired")
_CHANGING = ("new_price", "value", "policy_life", "capacity")
"""Of these, a unit's latest row counts."""
_FEW_DAYS = 15
"""A unit that was owned for all but so much of a year counts as there throughout."""
_MOSTLY_RISING = 0.95
_RISES_WITH_AGE = 0.3
"""The correlation past which a column of one year's hours is a meter."""


def year_ends(years: np.ndarray) -> np.ndarray:
    return np.array([datetime.date(year + 1, 1, 1).toordinal() for year in years.tolist()], float)


def read_unit_years(cells: Cells, register: Register | None, by: str | None, as_of: float | None) -> Spent:
    """`by` is the header of the classes, if the user named one."""
    if register is not None:
        _add_units_without_costs(cells, register)
    table, units = cells.table, _units(cells, register, by)
    cost, age = cells.grid(cells.columns["cost"], least=-limits.MONEY), _ages(cells, units)
    use, meter, measure = _use_and_meter(cells, age)
    if np.isnan(age).all():
        if meter is None or use is None or np.isnan(use).all():
            raise table.lacks("purchased", messages.OF_AGES())
        age = np.maximum(meter / np.nanmean(use), 1e-3)
        table.notes.append(messages.AGES_FROM_METERS())
    has_cost = ~np.isnan(cost)
    as_of, age_now = _now(cells, units, age, as_of)
    is_owned = ~units.is_retired | (units.values["retired"] > (as_of or datetime.date.today().toordinal()))
    in_service = _in_service(cells, is_owned, has_cost, age_now, has_register=register is not None)
    between = np.maximum.accumulate(has_cost, axis=1) & np.maximum.accumulate(has_cost[:, ::-1], axis=1)[:, ::-1]
    cells.leave_out(
        ~has_cost & (between | ~has_cost.any(axis=1)[:, None] | (not cells.runs_across)), messages.LACKS_COST()
    )
    cost[(cost == 0) & (age <= 0)] = np.nan
    unusable = {messages.LACKS_AGE(): np.isnan(age), messages.BEFORE_PURCHASE(): age <= 0}
    if cells.has_calendar_years:
        unusable[messages.NOT_OWNED_THROUGHOUT()] = _not_owned(cells, units, cost, ~in_service & (use is None))
    if use is None or meter is None:
        table.notes.append(messages.NO_USE())
        if register is None and len(free := np.flatnonzero(in_service & (cost[:, -1] == 0) & (age[:, -1] > 1))):
            table.notes.append(messages.ENDS_IN_ZEROS(units=listed([cells.names[unit] for unit in free])))
    else:
        use, meter = _completed(cells, use, meter, age, ~np.isnan(cost) & (age > 0))
        unusable[messages.LACKS_USE()] = np.isnan(use + meter)
    is_unfinished = cells.years >= datetime.date.today().year
    if is_unfinished.all():
        table.notes.append(messages.ONLY_UNFINISHED(year=int(cells.years[0])))
    else:
        unusable[messages.UNFINISHED()] = is_unfinished
    for reason, which in unusable.items():
        cells.leave_out(which & ~np.isnan(cost), reason)
        cost = np.where(which, np.nan, cost)
    if (cost < 0).any():
        table.notes.append(messages.CREDITS(rows=cells.named(cost < 0)))
    in_service &= ~units.is_leased
    listed_units = Units(cells.names, units.kinds, units.values["purchased"], in_service, age_now, units)
    column = cells.columns["cost"][0]
    beside = cells.units[column]
    currency = currency_in(table.headers[column]) or (beside if is_currency(beside) else "")
    periods, last_day = _periods(cells, cost, age, use, meter), None
    if cells.has_calendar_years:
        last_day = float(year_ends(cells.years)[-1] - 1)
    return Spent(
        table,
        "costs",
        cells.columns,
        listed_units,
        periods,
        as_of,
        last_day,
        currency,
        measure,
        register,
        cells.left_out,
    )


def _periods(
    cells: Cells, cost: np.ndarray, age: np.ndarray, use: np.ndarray | None, meter: np.ndarray | None
) -> Periods:
    """Each year that is used and, where a table with a row for each unit has a cost to date, all the life before."""
    unit, year = at = np.nonzero(~np.isnan(cost))
    use, meter = (np.full(len(unit), np.nan) if values is None else values[at] for values in (use, meter))
    back = len(cells.years) - 1 - year
    years = Periods(unit, cost[at], np.maximum(age[at] - 1, 0), age[at], use, meter, back, cells.row[at])
    column = cells.table.find("to_date") if len(cells.table) <= len(cells.names) else None
    if column is None:
        return years
    cells.columns["to_date"] = [column]
    first = years.only(np.diff(unit, prepend=-1) != 0)
    spent = cells.of_units(cells.numbers(column, least=-limits.MONEY), column) - np.nansum(cost, axis=1)
    run = first.meter - first.use
    before = Periods(first.unit, spent[first.unit], 0 * first.start, first.start, run, run, first.back + 1, first.row)
    return years + before.only((before.cost > 0) & before.is_long & ~(run <= 0))


def _not_owned(cells: Cells, units: Register, cost: np.ndarray, is_gone: np.ndarray) -> np.ndarray:
    """A part of a year would pass for a cheap one. A unit that is gone with no date left in its last year of costs."""
    ends, is_paid = year_ends(cells.years), cost > 0
    came, left = units.values["bought_used"], units.values["retired"]
    outside = (ends > left[:, None] + _FEW_DAYS) | (ends - DAYS_PER_YEAR < came[:, None] - _FEW_DAYS)
    is_undated = is_gone & np.isnan(left) & (is_paid.sum(axis=1) > 1)
    paid_later: np.ndarray = np.cumsum(is_paid[:, ::-1], axis=1)[:, ::-1] - is_paid
    return np.asarray(outside | (is_undated[:, None] & (paid_later == 0)))


def _add_units_without_costs(cells: Cells, register: Register) -> None:
    listed_already = set(register.positions_of(cells.names).tolist())
    places = [place for place in np.flatnonzero(~register.is_retired).tolist() if place not in listed_already]
    if places:
        cells.add_units([register.names[place] for place in places])
        cells.table.notes.append(messages.NO_COST_ROWS(units=listed(cells.names[-len(places) :])))


def _now(cells: Cells, units: Register, age: np.ndarray, as_of: float | None) -> tuple[float | None, np.ndarray]:
    """The day, and each unit's age. Unless given it is the end of the last year, or a purchase since."""
    today = float(datetime.date.today().toordinal())
    born = units.values["purchased"]
    if not cells.has_calendar_years:
        by_purchase = ((as_of or today) - born) / DAYS_PER_YEAR
        return None, np.fmax(by_purchase, np.fmax.reduce(np.where(cells.row >= 0, age, np.nan), axis=1))
    end = year_ends(cells.years)[-1]
    day = as_of or float(born[born <= today].max(initial=min(end - 1, today)))
    return day, np.fmax.reduce(age + cells.years[-1] - cells.years, axis=1) + (day + 1 - end) / DAYS_PER_YEAR


def _in_service(
    cells: Cells, is_owned: np.ndarray, has_cost: np.ndarray, age: np.ndarray, *, has_register: bool
) -> np.ndarray:
    """By the register, or else those that the last year has."""
    is_named = np.array(cells.names, bool)
    in_service: np.ndarray = is_named & is_owned & (age > 0)
    if len(ageless := np.flatnonzero(is_named & is_owned & np.isnan(age))):
        cells.table.notes.append(messages.NOT_LISTED(units=listed([cells.names[unit] for unit in ageless])))
    if has_register or not cells.has_calendar_years or len(cells.years) == 1:
        return in_service
    is_there = has_cost[:, -1] if cells.runs_across else cells.row[:, -1] >= 0
    if len(gone := np.flatnonzero(in_service & ~is_there)):
        names = listed([cells.names[unit] for unit in gone])
        cells.table.notes.append(messages.NOT_IN_LAST_YEAR(units=names, year=int(cells.years[-1])))
    return in_service & is_there.astype(bool)


def _units(cells: Cells, register: Register | None, by: str | None) -> Register:
    """What the table or the register says of each unit."""
    table = cells.table
    values = {role: np.full(len(cells.names), np.nan) for role in (*_FIXED, *_CHANGING, "bought_used", "age_years")}
    for role in (*_FIXED, *_CHANGING):
        if (column := table.find(role)) is None or (
            role == "retired" and said_to_be_gone(table, role, column) is not None
        ):
            continue
        cells.columns[role] = [column]
        by_row = _days(cells, column) if role in ("purchased", "retired") else cells.numbers(column)
        values[role] = cells.of_units(by_row, column) if role in _FIXED else cells.latest(by_row)
        if role == "value" and cells.has_calendar_years:
            current = cells.latest(np.where(cells.place == len(cells.years) - 1, by_row, np.nan))
            if len(stale := np.flatnonzero(np.isnan(current) & (values[role] >= 0) & (cells.row[:, -1] >= 0))):
                table.notes.append(messages.OLD_VALUES(units=listed([cells.names[unit] for unit in stale])))
            values[role] = current
        if role == "policy_life":
            values[role] *= years_in(table, column, cells.units[column])
    own = Register(
        table, cells.names, values, is_retired=~np.isnan(values["retired"]) | _gone(cells), is_leased=_leased(cells)
    )
    if register is not None:
        position = register.positions_of(cells.names)
        if missing := [name for name, place in zip(cells.names, position, strict=True) if name and place < 0]:
            table.notes.append(fleets.NOT_IN_REGISTER(units=listed(missing), register=register.table.source))
    units = own.filled_from(register)
    units.kinds = units.kinds or _kinds(cells, by)
    return units


def _gone(cells: Cells) -> np.ndarray:
    """By a tick or a status in each unit's latest row."""
    gone = np.zeros(len(cells.names), bool)
    for role in ("retired", "status"):
        for _, column in cells.table.candidates(role):
            if not cells.table.is_empty(column) and (rows := said_to_be_gone(cells.table, role, column)) is not None:
                cells.columns.setdefault(role, []).append(column)
                gone |= cells.latest(rows.astype(float)) == 1
    return gone


def _leased(cells: Cells) -> np.ndarray:
    """By each unit's latest row, since a lease may end in a purchase."""
    if columns := [column for _, column in cells.table.candidates("leased")]:
        cells.columns["leased"] = columns
    leased: np.ndarray = cells.latest(leased_rows(cells.table).astype(float)) == 1
    if leased.any():
        cells.table.notes.append(registers.LEASED(units=listed([cells.names[unit] for unit in np.flatnonzero(leased)])))
    return leased


def _kinds(cells: Cells, by: str | None) -> list[str]:
    table = cells.table
    if by is not None and fold(by) == "none":
        return []
    column = table.find("type") if by is None else table.index(by)
    if column is None:
        return []
    cells.columns["type"] = [column]
    refuse_errors(table, column)
    index, names = classes_in(table, column)
    kinds = cells.of_units(np.where(np.array(names, bool)[index], index, np.nan), column)
    for position in np.flatnonzero(np.isnan(kinds)[cells.unit] & cells.kept).tolist():
        raise InputError(registers.NO_TYPE(where=table.where(position, column)))
    if lost := [name for name, kind in zip(cells.names, kinds, strict=True) if name and np.isnan(kind)]:
        raise InputError(messages.IN_NO_CLASS(units=listed(lost)).at(table.source))
    return [names[int(kind)][: limits.NAME_LENGTH] for kind in np.nan_to_num(kinds)]


def _days(cells: Cells, column: int) -> np.ndarray:
    read = read_days(cells.table, column)
    if any(map(year_alone, set(cells.table.texts(column)))):
        cells.table.notes.append(registers.YEAR_ALONE(header=cells.table.headers[column]))
    cells.refuse(np.isin(np.arange(len(read.values)), list(read.unreadable)), column, messages.NOT_A_NUMBER)
    return np.array(read.values)


def _ages(cells: Cells, units: Register) -> np.ndarray:
    """From the purchase, or else from a column of ages, or else from years that are themselves years of age."""
    age, years = np.full(cells.row.shape, np.nan), cells.years
    if cells.has_calendar_years:
        age = (year_ends(years) - units.values["purchased"][:, None]) / DAYS_PER_YEAR
    if columns := cells.find("age"):
        cells.columns["age"], stated = columns, cells.grid(columns[-1:], most=limits.AGE_YEARS)
        if (stated == 0).any():
            # They count from 0, so they are whole years completed, or else they number each unit's years of age.
            are_years = not cells.has_calendar_years and np.count_nonzero(cells.row >= 0) > 2 * len(cells.names)
            stated += 1 if are_years else 0.5
        from_year = np.fmax.reduce(stated - years, axis=1, keepdims=True) + years
        age = np.where(np.isnan(age), np.where(np.isnan(stated), from_year, stated), age)
    elif not cells.has_calendar_years:
        age[:] = years + 1 if years[0] == 0 else years
    age = np.where(np.isnan(age), units.values["age_years"][:, None] + years - years[-1], age)
    return np.where(age > limits.AGE_YEARS, np.nan, age)


def _use_and_meter(cells: Cells, age: np.ndarray) -> tuple[np.ndarray | None, np.ndarray | None, str | None]:
    """As the table has them, and their unit. A bare "Hours" may be either."""
    table, columns = cells.table, {role: cells.find(role) for role in ("use", "meter")}
    if not any(columns.values()):
        return None, None, None
    use, meter = (cells.grid(found) for found in columns.values())
    measures = {
        table.headers[found[0]]: time_unit(cells.units[found[0]]) or _measure_in(table.headers[found[0]])
        for found in columns.values()
        if found
    }
    if len(set(measures.values()) - {None}) > 1:
        first, second = measures
        notice = messages.UNLIKE_MEASURES(use=first, meter=second, option=table.options.spell_column("meter", "none"))
        raise InputError(notice.at(table.source))
    if not columns["meter"] and table.candidates("use")[0][0] > 0:
        header = table.headers[columns["use"][0]]
        if _is_meter(use, age):
            use, meter, columns = meter, use, {"meter": columns["use"]}
            table.notes.append(messages.TAKEN_AS_METER(header=header, option=table.options.spell_column("use", header)))
        elif not year_in(header):
            table.notes.append(messages.TAKEN_AS_USE(header=header, option=table.options.spell_column("meter", header)))
    cells.columns |= {role: found for role, found in columns.items() if found}
    gained = np.diff(meter, axis=1, prepend=np.nan)
    use = np.where(np.isnan(use) & (gained >= 0), gained, use)
    return use, meter, next(filter(None, measures.values()), None)


def _measure_in(header: str) -> str | None:
    words = fold("".join(" " if letter.isdigit() else letter for letter in header)).split()
    found = {time_unit(word) for word in words} & {"hours", "km", "miles", "cycles"}
    if len(found) == 1:
        return found.pop()
    return unit if (unit := time_unit_in(header)) in ("hours", "km", "miles", "cycles") else None


def _is_meter(values: np.ndarray, age: np.ndarray) -> bool:
    steps = np.diff(values, axis=1)
    steps = steps[~np.isnan(steps)]
    if len(steps):
        return bool(np.mean(steps >= 0) >= _MOSTLY_RISING and np.mean(steps > 0) > 0.5)
    known = ~np.isnan(values + age) & (age >= 1)
    if known.sum() < 3 or not np.ptp(values[known]) or not np.ptp(age[known]):
        return False
    return bool(np.corrcoef(values[known], age[known])[0, 1] > _RISES_WITH_AGE)


def _completed(
    cells: Cells, use: np.ndarray, meter: np.ndarray, age: np.ndarray, needed: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each from the other, where the table has only one."""
    share, notes = np.clip(age, 1e-9, 1), cells.table.notes
    lacks_use = np.isnan(use) & ~np.isnan(meter) & needed
    use = np.where(lacks_use, meter / np.maximum(age, 1e-9) * share, use)
    if (lacks_use & (age > 1)).any():
        notes.append(messages.USE_ESTIMATED(rows=cells.named(lacks_use & (age > 1))))
    so_far, first = np.nancumsum(use, axis=1), np.argmax(~np.isnan(use) & (age > 0), axis=1)[:, None]
    before = np.fmax.reduce(meter - so_far, axis=1, keepdims=True)
    guessed = np.take_along_axis(use / share * (age - share), first, axis=1)
    if (unknown := np.isnan(before) & (guessed > 0.01 * so_far[:, -1:]) & needed).any():
        notes.append(messages.METER_ESTIMATED(rows=cells.named(unknown)))
    meter = np.where(np.isnan(meter), np.where(np.isnan(before), guessed, before) + so_far, meter)
    if (behind := needed & (meter < 0.9 * use)).any():
        notes.append(messages.METER_BELOW_USE(rows=cells.named(behind)))
    return use, np.maximum(meter, use)
