"""The key `backtest` of `fit`: each year from a date on, as a fit to the records before that year forecasts it."""

from typing import NotRequired

from typing_extensions import TypedDict


class Outcome(TypedDict):
    """A forecast, its band, and what happened."""

    forecast: float
    low: float
    high: float
    actual: float
    inside: bool
    """Whether the band holds what happened."""
    rules: NotRequired[dict[str, float]]
    """The totals that two rules of thumb give: each unit's own rate in its "last_year", and over "three_years"."""
    unit_errors: NotRequired[dict[str, float]]
    """The mean absolute error by unit, of the "forecast" and of each rule."""


class Span(TypedDict):
    """Some days after the date, over the whole fleet."""

    start: str
    end: str
    """The last day, which is the log's own in the last year."""
    unit_years: float
    """What was observed. The forecast is for just that."""
    failures: Outcome | None
    """None for a table of costs."""
    spending: Outcome | None
    """On failures and other jobs, without overhauls. None if the earlier records have no costs."""


class Backtest(TypedDict):
    """Whether the fit would have predicted."""

    date: str
    """The first day that the fit did not see."""
    level: float
    """The share of outcomes that each band should hold."""
    failures_before: int
    years: list[Span]
    total: Span
