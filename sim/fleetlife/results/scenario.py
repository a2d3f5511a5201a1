"""The parts of a stated scenario that reports read. `fleetlife schema` describes the whole of it."""

from collections.abc import Mapping
from typing import Any, Literal, NotRequired, cast

from typing_extensions import TypedDict

from fleetlife.results.common import StatedScenario


class StatedEconomics(TypedDict):
    discount_rate: float
    inflation: float
    tax_rate: float
    timing: Literal["year-end", "mid-year", "year-start", "continuous"]


class StatedUnits(TypedDict):
    """A row of units in service."""

    count: int
    age_years: float
    name: NotRequired[str]


class StatedResale(TypedDict):
    """Either `values` by year of age, or a method that reaches `salvage` at `years`."""

    values: NotRequired[list[float]]
    years: NotRequired[int]
    salvage: NotRequired[float]


class StatedFile(TypedDict):
    name: str
    date: NotRequired[str]


class StatedSource(TypedDict):
    files: NotRequired[list[StatedFile]]


class StatedAsset(TypedDict):
    price: float
    count: NotRequired[int]
    duty: NotRequired[int]
    in_service: list[StatedUnits]
    max_age_years: NotRequired[float]
    resale: NotRequired[StatedResale]
    rebuild: NotRequired[bool]


class ScenarioOutline(TypedDict):
    horizon_years: float
    economics: StatedEconomics
    assets: dict[str, StatedAsset]
    policies: dict[str, dict[str, Any]]
    """Each policy's rules, whose keys are those of the triggers, and its `set`."""
    source: NotRequired[StatedSource]


def outline_of(scenario: StatedScenario) -> ScenarioOutline:
    """The same data, typed. It was validated as a whole before it was run."""
    return cast(ScenarioOutline, scenario)


def units_in_service(asset: Mapping[str, Any]) -> int:
    return sum(row["count"] for row in asset.get("in_service", []))


def units_owned(asset: Mapping[str, Any]) -> int:
    """Those in service, and those bought at time 0."""
    count: int = asset.get("count", units_in_service(asset) or 1)
    return count
