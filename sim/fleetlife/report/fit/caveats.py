"""The warnings of a fit that page one puts first."""

import math
from typing import Any

from fleetlife.core.messages import backtest, cost_growth, fit, fleets, logs, periods, sales, unit_years, yearly_tables
from fleetlife.core.notices import Notice
from fleetlife.report.document import FIRST_PAGE_CAVEATS, Caveat
from fleetlife.results.findings import Findings

_SLIGHT_SHARE = 0.01
_GRAVEST_FIRST = (
    # The money or the records may not be what they were taken for.
    fleets.CURRENCIES_DIFFER,
    logs.TAKEN_AS_ONE_UNIT,
    logs.NO_STATUS,
    logs.ALL_FAILURES,
    periods.LAST_OVERHAUL_UNKNOWN,
    periods.AGELESS_LEFT_OUT,
    logs.LATE_RECORDS,
    periods.SILENT_STRETCH,
    fit.COSTS_ONLY_RISE,
    yearly_tables.UNCOUNTED_COLUMNS,
    fleets.OWNED_BUT_SILENT,
    sales.NEW_PRICES_RAISED,
    # The answer is missing, or has failed a test.
    backtest.MISSED,
    fleets.NO_LIFE,
    fit.DRAFT_WEAR_NOT_SHOWN,
    sales.NO_CLEAR_FALL,
    cost_growth.MAY_BE_INFLATION,
    cost_growth.ONE_LARGE_JOB,
    periods.OBSERVED_THROUGHOUT,
    cost_growth.OFF_TRACK,
    # It rests on little.
    fit.FEW_FAILURES,
    fleets.BORROWS,
    cost_growth.FEW_UNITS,
    cost_growth.NOT_SURE,
    cost_growth.NOT_SHOWN,
    cost_growth.NO_YOUNG_UNITS,
    fit.UNITS_DIFFER,
    unit_years.NO_USE,
    unit_years.BORROWS,
    sales.NO_INFLATION,
    fleets.STALE_PRICE,
    fleets.NOT_IN_REGISTER,
    fleets.NEVER_IN_LOG,
)


def gravest_warnings(findings: Findings[Any], records: int) -> list[Caveat]:
    """One of each kind, so that a warning given for every class does not hide the next.

    Any other fills the room that is left, unless it is of too few of the `records` to matter.
    """
    firsts = (next((notice for notice in findings.notices if notice.is_a(kind)), None) for kind in _GRAVEST_FIRST)
    others = (n for n in findings.notices if n.message.weight == "warning" and not n.is_a(*_GRAVEST_FIRST))
    weighty = (notice for notice in others if _rows_in(notice) >= _SLIGHT_SHARE * records)
    found: list[Caveat] = [*filter(None, firsts), *weighty]
    return found[:FIRST_PAGE_CAVEATS]


def _rows_in(notice: Notice) -> float:
    """How many rows a warning is of. One that names none is of them all."""
    rows = notice.values.get("rows")
    return rows.values.get("count", 1) if isinstance(rows, Notice) else math.inf
