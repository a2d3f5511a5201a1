"""Resale values fitted to sales. Bounds are at the fit's `confidence`."""

from typing import Any, Literal, NotRequired

from typing_extensions import TypedDict

from fleetlife.results.common import Stamp
from fleetlife.results.files import FileReading


class HoursEffect(TypedDict):
    """Log price on age and hours together, among the sales with a meter reading."""

    sales: int
    decline_per_year: float
    """At equal hours, along a straight line."""
    decline_per_1000_hours: float
    """At equal age."""
    decline_per_1000_hours_bounds: list[float]
    is_clear: bool
    """Whether those bounds are above zero. Only then does a class's use change its curve."""
    hours_per_year: list[float]
    """The range of use that holds nine in ten of these sales."""


class ValueAtAge(TypedDict):
    """The mean price at an age, with its bounds."""

    age: float
    value: float
    low: float
    high: float


class Bend(TypedDict):
    """The age at which the yearly fall changes, and the fall on each side of it."""

    age: float
    decline_before: float
    decline_before_bounds: list[float]
    decline_after: float
    decline_after_bounds: list[float]


class ClassOfSales(TypedDict):
    """The fit to one class of machine."""

    sales: int
    ages: list[float]
    """Of the youngest and the oldest sold."""
    decline_per_year: float
    decline_per_year_bounds: list[float]
    bend: NotRequired[Bend]
    """If the sales show one. `values` then follow it, and `decline_per_year` is only their average fall."""
    borrows_decline: bool
    """Whether it has too few sales for a rate of its own."""
    hours: HoursEffect | None
    values: list[ValueAtAge]
    """From the youngest age to the oldest."""


class ResaleFit(TypedDict):
    """What the sales say."""

    source: str
    confidence: float
    columns: dict[str, str]
    """The header of each column in use, by its role."""
    sales: int
    """The rows used."""
    left_out: int
    last_sale: str | None
    currency: str
    price_date: str | None
    """The day to whose money prices were brought. None if they are as written."""
    in_shares: bool
    """Whether values are shares of each machine's price when new, and not money."""
    decline_per_year: float
    """1 - exp of the slope of log price on age, with each class at its own level. It ignores any bend."""
    decline_per_year_bounds: list[float]
    bend: NotRequired[Bend]
    """If the classes together show one."""
    ages: list[float]
    """Of the youngest and the oldest sold."""
    ages_without_sales: list[list[float]]
    """Stretches between those, of three years or more, with no sale."""
    classes: dict[str, ClassOfSales]
    """By name, the commonest first. Sales with no column of classes have one, named ""."""


class ResaleCurve(TypedDict):
    """An asset's resale values, from its price and the sales."""

    price: float
    values: list[float]
    """At the end of each year of age: the scenario's `resale`."""
    low: list[float]
    high: list[float]
    basis: Literal["prices", "decline"]
    """Whether it follows the level of the sales, or only falls from its price at their rate."""
    borrows_share: NotRequired[bool]
    """True if no sale names its class, so that it keeps the same share of its price as other machines do."""
    sales: int
    sales_ages: list[float]
    decline_per_year: float
    bend: NotRequired[Bend]
    """That of the sales which it follows."""
    follows_hours: bool
    """Whether its own use changed it."""


class SalesReading(TypedDict):
    """How the file was understood."""

    kind: Literal["sales"]


class SalesSummary(Stamp):
    """What `fit --kind sales` found."""

    source: str
    confidence: float
    reading: SalesReading
    files: NotRequired[list[FileReading]]
    """How each file was read."""
    resale: ResaleFit
    options: dict[str, Any]
    """The keywords that were given."""
