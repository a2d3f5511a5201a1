"""An asset type: what it costs, how it is used and how it fails."""

import math
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator, model_validator

from fleetlife.core import limits
from fleetlife.core.errors import suggest
from fleetlife.core.messages import keys as says
from fleetlife.core.notices import Notice
from fleetlife.core.units import HOURS_PER_YEAR, LONGEST_MONTH_HOURS
from fleetlife.scenario.distributions import Quantity
from fleetlife.scenario.health import Health
from fleetlife.scenario.values import (
    PLAIN,
    TABLE,
    Amount,
    Count,
    Few,
    Filled,
    Flag,
    Name,
    Number,
    Positive,
    Rate,
    Share,
    Table,
    Whole,
    Yearly,
    by_form,
    refuse,
)

MACRS_CLASSES = (3, 5, 7, 10, 15, 20)
_GREATEST_FACTOR = 1000
_WORTHLESS = 1e-12  # of the price: what rounding can leave of a value of zero
Shape = Annotated[Number, Field(ge=0.05, le=1000)]
Age = Annotated[Amount, Field(le=limits.AGE_YEARS)]


class Depreciation(Table):
    """A value that falls with age, from the price."""

    values: Annotated[list[Amount], Filled] | None = None
    """The value at the end of each year of age, in place of a method."""
    method: Literal["straight-line", "sum-of-digits", "declining-balance", "sinking-fund", "macrs"] | None = None
    """How the value falls. "macrs" is for tax alone."""
    years: Annotated[Count, Field(le=1000)] | None = None
    """The age at which the value reaches `salvage`, or the MACRS class."""
    salvage: Amount | None = None
    """The value at `years`. 0 by default."""
    rate: Rate | None = None
    """What the sinking fund earns."""

    @model_validator(mode="before")
    @classmethod
    def _plain_list(cls, data: Any) -> Any:
        return {"values": data} if isinstance(data, list) else data

    @model_validator(mode="after")
    def _complete(self) -> "Depreciation":
        if self.values is not None:
            for key in self.given("method", "years", "salvage", "rate"):
                refuse(says.BESIDE_VALUES(), key)
        elif self.method is None:
            refuse(says.NO_DEPRECIATION())
        elif self.years is None:
            refuse(says.NO_DEPRECIATION_YEARS(), "years")
        elif self.method == "sinking-fund" and self.rate is None:
            refuse(says.NO_FUND_RATE(), "rate")
        elif self.method == "declining-balance" and not self.salvage:
            refuse(says.ZERO_SALVAGE(), "salvage")
        elif self.method == "macrs" and self.years not in MACRS_CLASSES:
            refuse(says.NOT_A_MACRS_CLASS(classes=MACRS_CLASSES), "years")
        elif self.method == "macrs" and self.salvage:
            refuse(says.MACRS_SALVAGE(), "salvage")
        return self


class Phase(Table):
    """New power-law parameters from a virtual age on. One that is left out carries over from the phase before."""

    from_hours: Positive
    """The virtual age at which the phase begins."""
    shape: Shape | None = None
    """The shape in this phase."""
    scale_hours: Positive | None = None
    """The scale in this phase."""


class Kijima(Table):
    """A repair that removes part of the wear."""

    model: Literal["kijima1", "kijima2"]
    """Type I acts on the wear since the last repair, type II on all of it."""
    q: Share
    """The share of that wear which stays: 0 is a perfect repair and 1 a minimal one."""


class FailureMode(Table):
    """One way to fail: a power law in operating hours, or expected failures by year of age."""

    shape: Shape | None = None
    """Above 1 the unit wears out; 1 is a constant rate."""
    scale_hours: Positive | None = None
    """The operating hours by which one failure is expected."""
    phases: Annotated[list[Phase], Few] = []
    """Later stretches of the power law."""
    per_year: Yearly | None = None
    """Expected failures in each year of calendar age, in place of the power law."""
    cost: Quantity = 0.0
    """The cost of each failure."""
    cost_factor: Yearly | None = None
    """What each cost is multiplied by, by year of age. 1 by default."""
    repair_hours: Quantity = 0.0
    """Calendar hours of work after each failure."""
    repair: Annotated[
        Annotated[Literal["minimal", "perfect", "replace"], PLAIN] | Annotated[Kijima, TABLE], by_form(PLAIN, TABLE)
    ] = "minimal"
    """What the repair does to this mode's virtual age. "replace" ends the unit's life."""
    spare: Name | None = None
    """The spare that each repair takes."""

    def stretches(self) -> list[tuple[float, float, float]]:
        """(from_hours, shape, scale_hours) of the power law and of each phase. Empty for `per_year`."""
        if self.shape is None or self.scale_hours is None:
            return []
        rows = [(0.0, self.shape, self.scale_hours)]
        for phase in self.phases:
            _, shape, scale = rows[-1]
            shape = shape if phase.shape is None else phase.shape
            rows.append((phase.from_hours, shape, scale if phase.scale_hours is None else phase.scale_hours))
        return rows

    @model_validator(mode="after")
    def _one_law(self) -> "FailureMode":
        if self.per_year is not None:
            if self.given("shape", "scale_hours") or self.phases:
                refuse(says.TWO_FAILURE_LAWS())
            if self.repair not in ("minimal", "replace"):
                refuse(says.PER_YEAR_REPAIR(), "repair")
        elif self.shape is None or self.scale_hours is None:
            refuse(says.NO_FAILURE_LAW(), "scale_hours" if self.shape else "shape")
        if any(a.from_hours >= b.from_hours for a, b in pairwise(self.phases)):
            refuse(says.PHASES_UNORDERED(), "phases")
        return self


class Consumption(Table):
    """Energy, fuel or anything else that a unit uses up while it runs."""

    per_hour: Amount
    """What a new or fully overhauled unit uses in an operating hour."""
    unit: Name | None = None
    """What that is measured in, such as "kWh"."""
    price: Amount
    """Of one such unit, at first-year prices."""
    rise_per_1000_hours: Annotated[Rate, Field(ge=0)] = 0.0
    """As a share of `per_hour`, in a line with the operating hours as the last overhaul left them."""
    max_rise: Annotated[Rate, Field(ge=0)] | None = None
    """The share of `per_hour` at which the rise stops. None by default."""
    kg_co2: Amount | None = None
    """The emissions of one such unit."""

    @model_validator(mode="before")
    @classmethod
    def _priced(cls, data: Any) -> Any:
        if isinstance(data, dict) and "price" not in data and data.keys() <= cls.model_fields.keys():
            refuse(says.NO_CONSUMPTION_PRICE(), "price")
        return data


class Warranty(Table):
    """The periods in which a failure's cost is the supplier's."""

    after_purchase_months: Amount = 0
    """Calendar months from each purchase."""
    after_repair_months: Amount = 0
    """Calendar months from the end of each repair, a covered one included."""


class Progress(Table):
    """How a type changes in real terms with each year of its purchase date."""

    price: Rate = 0.0
    """Of its price and all its resale values."""
    running_cost: Rate = 0.0
    """Of its annual costs, its consumption and the costs of its failures, for life."""


class UnitInService(Table):
    """A unit that is already owned at time 0."""

    name: Name | None = None
    """Its tag, for the trace and for a schedule."""
    count: Count = 1
    """How many units this row stands for."""
    age_years: Age
    """Calendar age."""
    hours: Amount | None = None
    """Operating hours since new. By default, the age times its mean hours a year."""
    hours_since_overhaul: Amount | None = None
    """Operating hours since the last overhaul, which are also the virtual ages. `hours` by default."""
    years_since_overhaul: Age | None = None
    """Calendar time since the last overhaul. By default, in proportion to the hours."""
    overhauls: Whole = 0
    """Overhauls so far."""
    failures: Whole = 0
    """Failures so far."""
    starts: Whole = 0
    """Starts since the last overhaul."""
    failure_factor: Annotated[Amount, Field(le=_GREATEST_FACTOR)] = 1.0
    """Multiplies the intensity of all its failure modes, until it is replaced."""
    cost_factor: Annotated[Amount, Field(le=_GREATEST_FACTOR)] = 1.0
    """Multiplies its annual costs, its consumption and the costs of its failures, until it is replaced."""
    use_factor: Annotated[Positive, Field(le=_GREATEST_FACTOR)] = 1.0
    """Its operating hours as a multiple of its type's. Its successors, of any type, keep it."""
    value: Amount | None = None
    """What it would sell for now. Later values follow the type's `resale` in proportion."""
    part_hours: dict[Name, Amount] | None = None
    """By failure mode, the operating hours since that part was new. `hours_since_overhaul` by default."""
    rungs: dict[Name, Count] = {}
    """The rung of each ladder, the first being 1. By default, the rung that fixed drift has reached."""

    @model_validator(mode="after")
    def _possible(self) -> "UnitInService":
        for key in self.given("hours", "hours_since_overhaul"):
            if getattr(self, key) > self.age_years * 12 * LONGEST_MONTH_HOURS:
                refuse(says.HOURS_PAST_AGE(age=self.age_years), key)
        if self.hours is not None and (self.hours_since_overhaul or 0) > self.hours:
            refuse(says.HOURS_PAST_TOTAL(hours=self.hours), "hours_since_overhaul")
        if (self.years_since_overhaul or 0) > self.age_years:
            refuse(says.YEARS_PAST_AGE(age=self.age_years), "years_since_overhaul")
        if self.overhauls and not self.given("hours_since_overhaul", "years_since_overhaul"):
            refuse(says.OVERHAUL_UNPLACED(), "overhauls")
        return self


class NewInPlace(UnitInService):
    """A row's places with units that are bought at time 0. It is for studies from new, and is in no file."""


class Asset(Table):
    """A type of machine, and how many of it there are."""

    price: Amount
    """What a new unit costs."""
    count: Annotated[Whole, Field(le=limits.UNITS)] | None = None
    """The number of units: 1, or those in service, by default. The rest are bought at time 0. 0 is a candidate."""
    duty: Count | None = None
    """How many run at once, the rest being on cold standby. All by default."""
    hours_per_year: Annotated[Amount, Field(le=12 * LONGEST_MONTH_HOURS)] | None = None
    """Operating hours that a running unit gains in a year. 8,760 by default."""
    hours_per_month: Annotated[list[Annotated[Amount, Field(le=LONGEST_MONTH_HOURS)]], Filled] | None = None
    """The same by calendar month. The list repeats."""
    resale: Depreciation | None = None
    """What a used unit sells for. Nothing by default."""
    tax_depreciation: Depreciation | None = None
    """The book value for tax. Needed when there is a `tax_rate`."""
    annual_costs: Annotated[dict[Name, Yearly], Few] = {}
    """Freely named costs a year, by year of age, at first-year prices."""
    consumption: Annotated[dict[Name, Consumption], Few] | None = None
    """What it uses up by the operating hour, by name."""
    revenue: Yearly | None = None
    """Income a year, by year of age. It counts as a negative cost."""
    downtime_cost_per_hour: Amount = 0
    """Charged for each unit that is down, waiting included."""
    shortfall_cost_per_hour: Amount = 0
    """Charged for each unit short of `duty`."""
    failures: Annotated[dict[Name, FailureMode], Few] = {}
    """The failure modes, by name."""
    health: Health | None = None
    """The health index."""
    warranty: Warranty | None = None
    """When the supplier pays for failures."""
    in_service: Annotated[list[UnitInService], Field(max_length=limits.UNITS)] = []
    """The units already owned."""
    replaced_by: Annotated[list[Name], Field(min_length=1, max_length=limits.ASSET_TYPES)] | None = None
    """The types that may take a unit's place. Itself by default."""
    rebuild: Flag | None = None
    """Whether it is made from the unit that it follows, which then brings no trade-in. `price` is the rebuild's."""
    available_from_years: Age = 0.0
    """The earliest time at which a candidate can be bought."""
    max_age_years: Annotated[Positive, Field(le=limits.AGE_YEARS)] | None = None
    """The age at which a unit is replaced at the latest, under any policy."""
    progress: Progress | None = None
    """The real change in its costs for each year of purchase date."""

    @field_validator("consumption", mode="before")
    @classmethod
    def _named(cls, given: Any) -> Any:
        if isinstance(given, dict) and not isinstance(given.get("per_hour", {}), dict | Consumption):
            refuse(says.CONSUMPTION_UNNAMED())
        return given

    @property
    def units(self) -> int:
        """The number of units."""
        if self.count is not None:
            return self.count
        return sum(row.count for row in self.in_service) or 1

    @property
    def new_units(self) -> int:
        """The number bought at time 0."""
        return self.units - sum(row.count for row in self.in_service)

    @property
    def consumes(self) -> dict[str, Consumption]:
        """Its `consumption`, which may be empty."""
        return self.consumption or {}

    @property
    def has_standby(self) -> bool:
        """Whether some units wait while others run."""
        return self.duty is not None and self.duty < self.units

    @property
    def monthly_hours(self) -> list[float]:
        """Operating hours by calendar month, to be repeated."""
        return self.hours_per_month or [(HOURS_PER_YEAR if self.hours_per_year is None else self.hours_per_year) / 12]

    @property
    def mean_hours_per_year(self) -> float:
        """Operating hours in an average year of running."""
        return 12 * sum(self.monthly_hours) / len(self.monthly_hours)

    @property
    def use_factors(self) -> set[float]:
        """Those of its places."""
        return {row.use_factor for row in self.in_service} | ({1.0} if self.new_units else set())

    def at_use(self, factor: float) -> "Asset":
        """This type with its operating hours multiplied."""
        if factor == 1:
            return self
        if self.hours_per_month:
            return self.model_copy(update={"hours_per_month": [factor * hours for hours in self.hours_per_month]})
        return self.model_copy(update={"hours_per_year": factor * self.mean_hours_per_year})

    def has_resale_at(self, age: float) -> bool:
        """Whether the resale curve is above zero at an age."""
        resale = self.resale
        if resale is None:
            return False
        if resale.values is not None:
            values = [self.price, *resale.values]
            return any(values[min(year, len(values) - 1)] for year in (math.floor(age), math.ceil(age)))
        assert resale.years
        lost = (self.price - (resale.salvage or 0)) * math.floor(age) / resale.years
        return self.price - lost > _WORTHLESS * self.price

    @property
    def has_progress(self) -> bool:
        """Whether what a unit costs depends on when it was bought."""
        return self.progress is not None and bool(self.progress.price or self.progress.running_cost)

    @property
    def listed_years(self) -> float:
        """The age at which its shortest list by age ends, if it has one."""
        return min((len(values) for values in self.by_age().values() if isinstance(values, list)), default=math.inf)

    @property
    def greatest_age(self) -> float:
        """The age past which no unit is kept: `max_age_years`, or the end of a list by age."""
        return min(self.max_age_years or math.inf, self.listed_years)

    def by_age(self) -> dict[tuple[str, ...], Any]:
        """Everything that is given by year of age, under its key."""
        found: dict[tuple[str, ...], Any] = {("annual_costs", name): v for name, v in self.annual_costs.items()}
        found |= {("failures", name, "per_year"): mode.per_year for name, mode in self.failures.items()}
        found |= {("failures", name, "cost_factor"): mode.cost_factor for name, mode in self.failures.items()}
        found |= {("revenue",): self.revenue, ("resale", "values"): self.resale and self.resale.values}
        return {key: value for key, value in found.items() if value is not None}

    def why_no_part(self, name: str) -> Notice | None:
        """What keeps a name from being that of a part, if anything does."""
        if name not in self.failures:
            hint = suggest(name, self.failures) if self.failures else says.ADD_A_FAILURE_MODE()
            return says.NOT_A_PART(hint=hint)
        return None if self.failures[name].per_year is None else says.PART_WITHOUT_HOURS()

    @field_validator("resale")
    @classmethod
    def _market_method(cls, resale: Depreciation | None) -> Depreciation | None:
        if resale and resale.method == "macrs":
            refuse(says.MACRS_RESALE(), "method")
        return resale

    @model_validator(mode="after")
    def _consistent(self) -> "Asset":
        if self.hours_per_year is not None and self.hours_per_month is not None:
            refuse(says.BOTH_KEYS(one="hours_per_year", other="hours_per_month"))
        if self.new_units < 0:
            refuse(says.COUNT_BELOW_OWNED(owned=self.units - self.new_units), "count")
        if self.duty is not None and self.duty > self.units:
            refuse(says.DUTY_PAST_COUNT(duty=self.duty, units=self.units), "duty")
        if self.available_from_years and self.units:
            refuse(says.OWNED_BEFORE_AVAILABLE(), "available_from_years")
        for key in self.given("resale", "tax_depreciation"):
            if (getattr(self, key).salvage or 0) > self.price:
                refuse(says.SALVAGE_PAST_PRICE(price=self.price), key, "salvage")
        ladders = self.health.ladders if self.health else {}
        for index, row in enumerate(self.in_service):
            if row.value and not self.has_resale_at(row.age_years):
                refuse(says.VALUE_WITHOUT_RESALE(age=row.age_years), "in_service", index, "value")
            for name in row.part_hours or ():
                if problem := self.why_no_part(name):
                    refuse(problem, "in_service", index, "part_hours", name)
            for name, rung in row.rungs.items():
                key_of_rung = ("in_service", index, "rungs", name)
                if name not in ladders:
                    refuse(says.NOT_A_LADDER(hint=suggest(name, ladders)), *key_of_rung)
                if rung > len(ladders[name]):
                    refuse(says.NO_SUCH_RUNG(rungs=len(ladders[name])), *key_of_rung)
        return self
