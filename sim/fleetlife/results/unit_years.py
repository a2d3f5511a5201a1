"""The summary of `fit` on a table of cost by unit and year, or of totals to date."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from fleetlife.results.backtest import Backtest
from fleetlife.results.common import Maybe, Stamp, StatedScenario
from fleetlife.results.cost_growth import CostGrowth
from fleetlife.results.files import FileReading
from fleetlife.results.fleet import DraftedAsset
from fleetlife.results.forecast import Forecast
from fleetlife.results.resale import ResaleFit


class CostsReading(TypedDict):
    """How the file was understood."""

    kind: Literal["costs", "totals"]
    columns: dict[str, list[str]]
    """The headers in use, by their role."""
    unused_columns: list[str]
    use_unit: str | None
    """Hours, km, miles or cycles, if a header says."""
    years: list[int] | None
    """The first and the last calendar year, if the table has any."""


class YearlyClass(TypedDict):
    """The yearly costs of one class, or of the whole fleet."""

    units: int
    in_service: int
    unit_years: int
    """How many yearly costs were used."""
    use_per_year: Maybe
    """The level use at which the costs are stated: as given, or else the mean. None if the table has no use."""
    use_when_young: Maybe
    """The mean yearly use in the younger half of the unit-years."""
    use_when_old: Maybe
    borrows_growth: bool
    """Whether it takes the whole fleet's curve, at its own level."""
    cost_growth: CostGrowth
    """Its `other_per_year` is the whole yearly cost."""


class CostsSummary(Stamp, YearlyClass):
    """What `fit --kind costs` or `--kind totals` found."""

    source: str
    confidence: float
    reading: CostsReading
    files: NotRequired[list[FileReading]]
    """How each file was read."""
    backtest: NotRequired[Backtest]
    forecast: NotRequired[Forecast]
    """Where the years are the calendar's."""
    currency: str
    price_date: str | None
    """The day to whose prices the costs were brought. None if they are as written."""
    groups: NotRequired[dict[str, YearlyClass]]
    """By class."""
    resale: NotRequired[ResaleFit]
    options: dict[str, Any]
    """The keywords that were given."""
    assets: NotRequired[dict[str, DraftedAsset]]
    scenario: NotRequired[StatedScenario]
    scenario_file: NotRequired[str]
