"""A register laid beside a log's units: when each was bought and sold, and which have no record at all."""

import datetime
from dataclasses import dataclass

import numpy as np

from fleetlife.core.errors import InputError, Question
from fleetlife.core.messages import fleets
from fleetlife.records.reading.clock import DAYS_PER_YEAR, Clock, by_unit, least, most
from fleetlife.records.reading.rows import Rows
from fleetlife.records.reading.vocabulary import END, FAILURE, OTHER, OVERHAUL
from fleetlife.tables import dates
from fleetlife.tables.register import Register
from fleetlife.tables.words import listed, loose

_IN_A_DAY = {"days": 1.0, "weeks": 1 / 7, "months": 12 / DAYS_PER_YEAR, "years": 1 / DAYS_PER_YEAR}


@dataclass(frozen=True)
class Roster:
    """Each array has a value for each of the log's units, which now include those with no row."""

    register: Register
    position: np.ndarray
    """Its place in the register, or -1."""
    born: np.ndarray
    """The day on which it was new, or NaN."""
    owned_from: np.ndarray
    """The same, or for a unit bought used the day on which it came."""
    is_silent: np.ndarray
    """Whether the register alone has it."""
    as_of: float
    """The day of which the register speaks."""

    def of(self, values: np.ndarray) -> np.ndarray:
        """A column of the register, by the log's units."""
        return np.where(self.position >= 0, values[self.position], np.nan)

    def value(self, role: str) -> np.ndarray:
        return self.of(self.register.values[role])

    @property
    def left(self) -> np.ndarray:
        """The day on which it was sold or retired, or NaN."""
        return np.where(self.value("retired") <= self.as_of, self.value("retired"), np.nan)

    @property
    def is_owned(self) -> np.ndarray:
        return self.of(self.register.is_owned(self.as_of)) == 1

    def reading(self, unit: str | None) -> np.ndarray:
        """Its age or meter in a log's unit of time, now or when it left. NaN where the register does not say."""
        if unit in _IN_A_DAY:
            return (np.where(self.is_owned, self.as_of, self.left) - self.born) * _IN_A_DAY[unit]
        return self.of(self.register.meter(unit))


def roster_of(rows: Rows, clock: Clock, register: Register, as_of: float) -> Roster:
    """Match the names, and add the register's other units to the log's."""
    if "unit" not in rows.columns:
        raise rows.table.lacks("unit", fleets.UNIT_NAMES(), _naming(rows, register))
    position = register.positions_of(rows.names)
    in_use = np.bincount(rows.unit[rows.kept], minlength=len(rows.names)) > 0
    if not (position[in_use] >= 0).any():
        logged, registered = listed(rows.names, most=3), listed(register.names, most=3)
        option = register.table.options.spell_column("name")
        notice = fleets.NO_UNIT_MATCHES(logged=logged, registered=registered, option=option).at(register.table.source)
        answers = [{"columns": {"unit": rows.table.name_of(column)}} for column in _naming(rows, register)]
        raise Question(notice, answers) if answers else InputError(notice)
    rows.warn_of(in_use & (position < 0), fleets.NOT_IN_REGISTER, register=register.table.source)
    others = sorted(set(range(len(register.names))) - set(position.tolist()) - _deselected(rows, register))
    rows.names += [register.names[i] for i in others]
    position = np.append(position, others).astype(int)
    is_silent = np.append(~in_use, np.ones(len(others), bool)) & (position >= 0) & (not rows.options.unit_names)
    born = _births(rows, clock, register, position, as_of)
    came = np.where(position >= 0, register.values["bought_used"][position], np.nan)
    if clock.date is not None:
        came = np.minimum(came, np.fmin(least(rows, clock.date, rows.kept) - 1, as_of))
    return Roster(register, position, born, np.fmax(born, came), is_silent, as_of)


def _naming(rows: Rows, register: Register) -> list[int]:
    """The log's columns whose values are mostly the register's names."""
    names = set(map(loose, register.names))
    words = [set(map(loose, rows.table.words(column))) for column in range(len(rows.table.headers))]
    return [column for column, own in enumerate(words) if 2 * len(own & names) > len(own)]


def present_day(closing: float | None, register: Register | None, given: float | None) -> float:
    """As given; or the end of a dated log, or the register's last purchase if that is later; or else today."""
    today = float(datetime.date.today().toordinal())
    if given is not None:
        return given
    if closing is None:
        return today
    if register is None:
        return closing
    purchases = register.values["purchased"][~register.has_year_alone]
    return float(purchases[purchases <= today].max(initial=closing))


def _deselected(rows: Rows, register: Register) -> set[int]:
    """The register's units that --where chose against, by what they are and not by their jobs."""
    whole = rows.table.unselected
    if whole is None:
        return set()
    units, dropped = whole.texts(rows.columns["unit"]), set()
    for column in rows.table.selected_by:
        pairs = set(zip(units, whole.texts(column), strict=True))
        if len(pairs) == len(set(units)):
            chosen = set(rows.table.texts(column))
            dropped |= {loose(unit) for unit, value in pairs if value not in chosen}
    return {i for i, name in enumerate(register.names) if loose(name) in dropped}


def _births(rows: Rows, clock: Clock, register: Register, position: np.ndarray, as_of: float) -> np.ndarray:
    """A purchase known only by its year, or by an age, moves to before the unit's first record if it can."""
    is_listed, values = position >= 0, register.values
    is_aged = np.isnan(values["purchased"])
    bought = np.where(is_aged, as_of - values["age_years"] * dates.DAYS_PER_YEAR, values["purchased"])
    born = np.where(is_listed, bought[position], np.nan)
    slack = np.where(is_aged, dates.DAYS_PER_YEAR, register.has_year_alone * dates.DAYS_PER_YEAR / 2)[position]
    first = np.full(len(born), as_of)
    if clock.date is not None:
        first = np.fmin(least(rows, clock.date, rows.kept), as_of)
    born = np.where((first < born) & (born - slack <= first), (born - slack + first) / 2, born)
    if clock.times == "dates":
        given = by_unit(rows, clock, rows.options.in_service, "--in-service")
        born = np.where(np.isnan(given), born, given)
    if clock.date is not None:
        _refuse_early_orders(rows, clock.date, register, position, born)
    return born


def _refuse_early_orders(
    rows: Rows, day: np.ndarray, register: Register, position: np.ndarray, born: np.ndarray
) -> None:
    is_early = rows.kept & (day < born[rows.unit]) & (position[rows.unit] >= 0)
    if not is_early.any():
        return
    units = np.unique(rows.unit[is_early]).tolist()
    if rows.options.skip_bad_rows:
        rows.leave_out(is_early, fleets.BEFORE_PURCHASE())
        rows.warn_of(np.isin(np.arange(len(born)), units), fleets.EARLY_ORDERS_LEFT_OUT)
        return
    own = np.flatnonzero(is_early & (rows.unit == units[0]))
    first = int(own[np.argmin(day[own])])
    notice = fleets.BOUGHT_AFTER_FIRST_ORDER(
        where=register.table.where(int(position[units[0]])),
        name=rows.names[units[0]],
        bought=dates.iso(born[units[0]]),
        day=dates.iso(day[first]),
        order=rows.table.where(first),
    )
    if len(units) > 1:
        notice = notice.followed_by(fleets.LIKEWISE(units=listed([rows.names[i] for i in units[1:]])))
    raise Question(notice, [{"skip_bad_rows": True}])


def retirements(rows: Rows, day: np.ndarray, roster: Roster) -> np.ndarray:
    """The day on which each unit left: as the register says, or at its last job if that came later."""
    last = most(rows, day, np.isin(rows.events.codes, (FAILURE, OTHER, OVERHAUL, END)))
    rows.warn_of(last > roster.left + 1, fleets.ORDERS_AFTER_SALE)
    return np.where(last > roster.left, last, roster.left)
