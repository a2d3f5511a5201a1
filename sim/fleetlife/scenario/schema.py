"""The scenario file, format 1."""

import math
from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import Field, PrivateAttr, ValidationError, WrapValidator, field_validator, model_validator

from fleetlife.core import limits
from fleetlife.core.messages import keys as says
from fleetlife.core.notices import Notice
from fleetlife.core.paths import flatten, join, split
from fleetlife.scenario.assets import Asset
from fleetlife.scenario.display import html_of
from fleetlife.scenario.distributions import Distribution, Quantity
from fleetlife.scenario.policies import Policy
from fleetlife.scenario.source import Source
from fleetlife.scenario.values import (
    LIST,
    PLAIN,
    TABLE,
    Amount,
    Count,
    Few,
    Filled,
    Flag,
    Name,
    Number,
    Rate,
    Share,
    Table,
    Whole,
    by_form,
    fraction_of,
    refuse,
)

FORMAT = 1


class Economics(Table):
    """What money is worth."""

    discount_rate: Rate
    """Nominal and effective annual, as 0.08 or "8%"."""
    inflation: Rate = 0.0
    """The yearly rise of all prices."""
    timing: Literal["year-end", "mid-year", "year-start", "continuous"] = "year-end"
    """When in its year a running cost is paid."""
    tax_rate: Annotated[Share, Field(lt=1)] = 0.0
    """Tax on profit. Running costs and tax depreciation are deducted; a gain at sale is taxed."""


class Fleet(Table):
    """What all asset types share."""

    crews: Whole | None = None
    """How many jobs can be worked on at once. Unlimited by default."""
    crew_cost_per_year: Amount = 0
    """The cost of having one crew."""
    planned_work: Literal["stop", "run-on"] = "stop"
    """Whether a unit stops when its overhaul or replacement falls due, or runs on until its spare and a crew come."""

    @model_validator(mode="after")
    def _staffed(self) -> "Fleet":
        if self.crews == 0:
            refuse(says.NO_CREW(), "crews")
        if self.crews is None and self.crew_cost_per_year:
            refuse(says.CREW_COST_ALONE(), "crew_cost_per_year")
        return self


class Spare(Table):
    """A stock of one part."""

    stock: Annotated[Whole, Field(le=limits.STOCK)]
    """Parts on the shelf at time 0."""
    lead_time_hours: Quantity
    """Calendar hours from an order to its delivery."""
    reorder_point: Annotated[Whole, Field(le=limits.STOCK)] | None = None
    """Order when parts held and on order, less those awaited, fall to this. One below `stock` by default."""
    order_quantity: Annotated[Count, Field(le=limits.STOCK)] = 1
    """Parts in each order."""
    price: Amount = 0
    """Paid for each part of the first stock and of each order, on top of the job's cost."""
    holding_cost_per_year: Amount = 0
    """The cost of keeping one part on the shelf."""


def _year_or_keep(value: Any, check: Callable[[Any], Any]) -> Any:
    try:
        return check(value)
    except ValidationError:
        refuse(says.NOT_A_PIN())


class Plan(Table):
    """The terms of a replacement plan."""

    budget: Annotated[Annotated[Amount, PLAIN] | Annotated[list[Amount], Filled, LIST], by_form(PLAIN, LIST)] | None = (
        None
    )
    """For each year's replacements, in the money of its day, or a list by year. Unlimited by default."""
    carry_over: Flag = False
    """Whether unspent money passes to later years."""
    trade_ins: Flag = True
    """Whether a sale's proceeds go back into that year's budget."""
    end: Literal["continue", "sell"] = "continue"
    """Whether units held at the horizon are credited with what keeping them would save, or are only sold."""
    years: Annotated[Count, Field(le=limits.HORIZON_YEARS)] | None = None
    """How many years to plan, if fewer than the horizon. Other commands keep the whole horizon."""
    pin: dict[Name, Annotated[Count | Literal["keep"], WrapValidator(_year_or_keep)]] | None = None
    """By unit, the year of its first replacement, or "keep" to keep it through the planned years."""


class Correlation(Table):
    """Dependence between two uncertain inputs."""

    between: Annotated[list[str], Field(min_length=2, max_length=2)]
    """Their paths."""
    value: Annotated[Number, Field(ge=-1, le=1)]
    """The correlation of their normal scores (a Gaussian copula)."""

    @field_validator("between")
    @classmethod
    def _spelled_alike(cls, paths: list[str]) -> list[str]:
        return [join(split(path)) for path in paths]


_Uncertain = Annotated[Annotated[Distribution, TABLE] | Annotated[list[Correlation], LIST], by_form(TABLE, LIST)]


def _with_percentages(value: Any) -> Any:
    """A distribution of a rate may be written in percentages, as the rate itself may."""
    if isinstance(value, dict) and "dist" in value:
        return {key: _with_percentages(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_percentages(item) for item in value]
    return fraction_of(value) if isinstance(value, str) and value.strip().endswith("%") else value


class Scenario(Table):
    """A fleet, its economics and the policies to compare. Make one with `fleetlife.load`."""

    format: Literal[1]
    """The version of this file format."""
    name: Name | None = None
    """A title for reports."""
    currency: Annotated[str, Field(max_length=limits.NAME_LENGTH)] = ""
    """A label for amounts of money."""
    horizon_years: Annotated[Number, Field(ge=0.001, le=limits.HORIZON_YEARS)]
    """The period over which costs are counted."""
    economics: Economics
    """Rates and timing."""
    fleet: Fleet = Field(default_factory=Fleet)
    """Crews, and how planned work waits for them."""
    spares: Annotated[dict[Name, Spare], Few] = {}
    """Stocks of parts, by name."""
    assets: Annotated[dict[Name, Asset], Field(min_length=1, max_length=limits.ASSET_TYPES)]
    """The asset types, by name."""
    policies: Annotated[dict[Name, Policy], Field(max_length=limits.POLICIES)] = {}
    """The alternatives, by name. With none there is one, `keep`, that does nothing."""
    baseline: Name | None = None
    """The policy that is followed today. Savings are given against it."""
    plan: Plan | None = None
    """The terms of a replacement plan."""
    uncertainty: Annotated[dict[str, _Uncertain], Few] = {}
    """Distributions by path, drawn once per replication, and an optional list `correlations`."""
    source: Source | None = None
    """The data that it was fitted to, and the warnings that came with them."""

    _source: str = PrivateAttr("scenario")
    _notes: tuple[Notice, ...] = PrivateAttr(())

    @field_validator("uncertainty", mode="before")
    @classmethod
    def _by_path(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        table = flatten(table)
        for path, value in table.items():
            if path == "correlations" and not isinstance(value, list):
                refuse(says.NOT_CORRELATIONS(), path)
            if path != "correlations" and not isinstance(value, dict | Distribution):
                refuse(says.NOT_A_DISTRIBUTION(), path)
        return {path: _with_percentages(value) for path, value in table.items()}

    @field_validator("assets")
    @classmethod
    def _after_rebuilds(cls, assets: dict[str, Asset]) -> dict[str, Asset]:
        """A rebuild does not follow itself unless it says so. By default, what could have been bought instead does."""
        for name, asset in assets.items():
            if asset.rebuild and asset.replaced_by is None:
                origins = {key: old.replaced_by for key, old in assets.items() if name in (old.replaced_by or ())}
                options = [*(option for listed in origins.values() for option in listed or ()), *origins]
                new = [option for option in options if option in assets and not assets[option].rebuild]
                rivals = [option for option in new if any(option in (listed or ()) for listed in origins.values())]
                assets[name] = asset.model_copy(update={"replaced_by": list(dict.fromkeys(rivals or new)) or None})
        return assets

    @model_validator(mode="after")
    def _complete(self) -> "Scenario":
        first_units: dict[str, tuple[str, str]] = {}
        for name, asset in self.assets.items():
            for label, used in asset.consumes.items():
                if used.unit and (first := first_units.setdefault(label, (used.unit, name)))[0] != used.unit:
                    notice = says.UNLIKE_CONSUMPTION_UNITS(unit=first[0], path=join(("assets", first[1])))
                    refuse(notice, "assets", name, "consumption", label, "unit")
        if not any(asset.units for asset in self.assets.values()):
            refuse(says.ONLY_CANDIDATES(), "assets", next(iter(self.assets)), "count")
        budget, years = self.plan and self.plan.budget, math.ceil(self.horizon_years - 1e-9)
        if self.plan and self.plan.years:
            years = min(years, self.plan.years)
        if isinstance(budget, list) and len(budget) < years:
            refuse(says.BUDGETS_TOO_FEW(length=len(budget), years=years), "plan", "budget")
        return self

    def to_dict(self) -> dict[str, Any]:
        """The scenario as plain data with its defaults filled in, which `fleetlife.load` reads back."""
        return self.model_dump(exclude_none=True)

    def _repr_html_(self) -> str:
        return html_of(self.model_dump(exclude_none=True, exclude_defaults=True))


def source_of(scenario: Scenario) -> str:
    """The file or example that a scenario came from, for messages."""
    return scenario._source


def policies_of(scenario: Scenario) -> dict[str, Policy]:
    """The policies to compare."""
    return scenario.policies or {"keep": Policy()}


def uncertain_inputs(scenario: Scenario) -> dict[str, Distribution]:
    """The distributions under `[uncertainty]`, by path."""
    return {path: value for path, value in scenario.uncertainty.items() if isinstance(value, Distribution)}


def correlations_of(scenario: Scenario) -> list[Correlation]:
    """The correlations under `[uncertainty]`."""
    return [item for value in scenario.uncertainty.values() if isinstance(value, list) for item in value]
