"""What every draft has, whether it comes from a log or from yearly costs: its horizon, its money and its checks."""

import math
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from fleetlife.core import limits
from fleetlife.core.errors import InputError, Question
from fleetlife.core.messages import (
    backtest,
    cost_growth,
    fleets,
    log_rows,
    logs,
    periods,
    registers,
    sales,
    tables,
    unit_years,
    yearly_tables,
)
from fleetlife.core.messages import fit as messages
from fleetlife.core.notices import Notice
from fleetlife.core.options import rate_value
from fleetlife.economics.holdings import Holdings
from fleetlife.economics.minimum import whole
from fleetlife.records.draft.text import Text
from fleetlife.records.options import Given
from fleetlife.scenario.case import case_of
from fleetlife.scenario.loading import load
from fleetlife.scenario.schema import Scenario
from fleetlife.tables.options import quoted
from fleetlife.tables.words import listed

MOST_UNITS = 20_000
"""More rows than this would pass the size of a scenario file."""
CAVEATS = (
    backtest.MISSED,
    fleets.IN_NO_CLASS,
    fleets.NOT_IN_REGISTER,
    fleets.EARLY_ORDERS_LEFT_OUT,
    fleets.CURRENCIES_DIFFER,
    fleets.METERS_FAR_AHEAD,
    fleets.METER_BEHIND_LOG,
    fleets.OWNED_BUT_SILENT,
    fleets.SEEM_BOUGHT_USED,
    fleets.ONE_PRICE_FOR_ALL,
    fleets.TOO_MANY_TO_LIST,
    fleets.UNCERTAINTY_CUT,
    log_rows.STRAY_TIMES_COUNTED,
    logs.LATE_RECORDS,
    logs.NO_STATUS,
    periods.TAKEN_AS_NEVER_OVERHAULED,
    periods.SILENT_STRETCH,
    messages.COSTS_ONLY_RISE,
    messages.KIND_WITHOUT_COSTS,
    tables.SCALED_COLUMN,
    sales.NEW_PRICES_RAISED,
    sales.NO_CLEAR_FALL,
    cost_growth.MAY_BE_INFLATION,
    registers.LEASED,
    unit_years.STRAY_TOTALS,
    unit_years.NO_USE,
    unit_years.AGES_FROM_METERS,
    unit_years.ONLY_UNFINISHED,
    unit_years.ENDS_IN_ZEROS,
    yearly_tables.UNCOUNTED_COLUMNS,
)
"""The warnings about whole files that `life`, `run` and `plan` repeat."""
_ASKED: dict[str, tuple[str, Any, Any]] = {
    fleets.NEEDS_CLASS_PRICE.code: ("price", 100_000, "AMOUNT"),
    messages.NEEDS_PRICE.code: ("price", 100_000, "AMOUNT"),
    messages.NEEDS_RATE.code: ("rate", 0.08, "RATE"),
    messages.NEEDS_FAILURE_COST.code: ("failure_cost", 1000, "AMOUNT"),
    logs.NEEDS_TIME_UNIT.code: ("time_unit", "hours", "UNIT"),
    logs.NEEDS_HOURS.code: ("hours_per_year", 2000, "HOURS"),
    logs.NEEDS_USE.code: ("use_per_year", 20_000, "USE"),
}
"""For each thing that a draft can lack: its keyword, a value with which to look for further problems, and its blank."""
_SHORTEST_HORIZON = 5
_SHORTEST_SEARCH = 40
"""A life is sought over so many years, or four times the oldest age in the records."""
_ROOM = 1.25
"""The horizon holds so many times the longest life, to show its cost rising again."""


def years_searched(oldest: float) -> int:
    return min(max(math.ceil(4 * oldest), _SHORTEST_SEARCH), limits.HORIZON_YEARS // 2)


def lives_in(text: Text, assets: Iterable[str]) -> dict[str, float]:
    """The economic life of each of some assets that has one, by the closed form."""
    case = case_of(checked(str(text)), None)
    found = {name: Holdings.of(case, name).new.economic_life for name in assets}
    return {name: whole(life.best.age) for name, life in found.items() if life.limit is None}


def horizon_of(given: Given, oldest: float, lives: Mapping[str, float]) -> float:
    needed = max(2 * oldest, _SHORTEST_HORIZON, *(_ROOM * life for life in lives.values()))
    return given.horizon_years or min(math.ceil(needed), limits.HORIZON_YEARS)


def refuse_to_invent(
    source: str, given: Given, unpriced: list[str], others: list[Notice], *, has_classes: bool
) -> None:
    """Ask for the prices and the rate where nothing gives them, and for some `others` that a draft needs."""
    needed = []
    if unpriced and has_classes:
        option = f"--price {quoted(f'{unpriced[0]}=AMOUNT')}"
        needed.append(fleets.NEEDS_CLASS_PRICE(classes=listed(unpriced, most=30), option=option))
    elif unpriced:
        needed.append(messages.NEEDS_PRICE())
    if given.rate is None:
        needed.append(messages.NEEDS_RATE())
    needed += others
    if not needed:
        return
    asked = [_ASKED[notice.code] for notice in needed]
    trial, blank = ({name: pair[side] for name, *pair in asked} for side in (0, 1))
    if unpriced and has_classes:
        trial["price"], blank["price"] = (dict.fromkeys(unpriced, side["price"]) for side in (trial, blank))
    raise Question(messages.DRAFT_NEEDS_OPTIONS(source=source, options=needed), [trial], blank)


def question_one_price(given: Given, classes: int) -> list[Notice]:
    if classes > 1 and given.price is not None and not isinstance(given.price, Mapping):
        return [fleets.ONE_PRICE_FOR_ALL().at("--price")]
    return []


def put_head(text: Text, given: Given, source: str, currency: str, horizon: float) -> None:
    """The first keys of the file, which is named after its `source`."""
    text.put("format", 1)
    text.put("name", Path(source).stem[: limits.NAME_LENGTH] or "fleet", "the title of its reports")
    if currency:
        text.put("currency", currency)
    reason = "twice the oldest age in the records, or more to hold the longest life"
    text.put("horizon_years", horizon, "--horizon" if given.horizon_years else reason)


def put_economics(text: Text, given: Given) -> None:
    """The table is left open."""
    text.table("economics")
    text.put("discount_rate", rate_value(given.rate or 0), "--rate")
    if given.inflation is not None:
        text.put("inflation", rate_value(given.inflation), "--inflation")


def checked(text: str) -> Scenario:
    """The scenario, as any command would read it."""
    try:
        return load(tomllib.loads(text))
    except InputError as error:
        raise InputError(messages.DRAFT_DOES_NOT_RUN().at("--scenario"), *error.notices) from None
