"""The key `forecast` of `fit`."""

from typing_extensions import TypedDict

from fleetlife.results.common import Maybe


class Range(TypedDict):
    """A total over the fleet, and its 90% range."""

    mean: float
    p05: float
    p95: float


class UnitForecast(TypedDict):
    unit: str
    cost: Maybe
    failures: Maybe


Forecast = TypedDict(
    "Forecast", {"from": str, "to": str, "cost": Range | None, "failures": Range | None, "units": list[UnitForecast]}
)
"""For twelve months, with the units in service all kept, in the money of the price date. `failures` counts every
unplanned job, accidents included. Either is None where the records have none.
"""
