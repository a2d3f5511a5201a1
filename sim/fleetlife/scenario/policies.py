"""Policies: when to inspect, change parts, overhaul and replace."""

from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, Strict, create_model, field_validator, model_validator

from fleetlife.core import limits
from fleetlife.core.messages import keys as says
from fleetlife.core.paths import flatten
from fleetlife.scenario.distributions import Quantity, is_zero
from fleetlife.scenario.health import Months
from fleetlife.scenario.triggers import OverhaulTriggers, ReplaceTriggers
from fleetlife.scenario.values import PLAIN, TABLE, Amount, Few, Flag, Name, Positive, Share, Table, by_form, refuse


class Overhaul(OverhaulTriggers):
    """When to overhaul, and what it takes. The first trigger to come wins."""

    cost: Quantity = 0.0
    """The cost of each overhaul."""
    duration_hours: Quantity = 0.0
    """Calendar hours of work."""
    spare: Name | None = None
    """The spare that it takes."""
    effectiveness: Annotated[Share, Field(gt=0)] = 1.0
    """The share of operating hours, virtual ages and ladder progress that it removes."""
    step_months: Months | None = None
    """For a poor overhaul: the ladders' step until the next overhaul or replacement."""
    skip_within_years: Amount | None = None
    """One that falls due so near to a replacement by age or date is not done."""


class Part(Table):
    """The planned change of the part behind one failure mode."""

    every_hours: Positive
    """The mode's virtual age at which it falls due. The change sets that age to zero."""
    cost: Quantity = 0.0
    """The cost of each change."""
    duration_hours: Quantity = 0.0
    """Calendar hours of work."""
    spare: Name | None = None
    """The spare that it takes."""


class ChangeOuts(Table):
    """Parts that are changed at their own hours, and grouped to share a stop."""

    parts: Annotated[dict[Name, Part], Field(min_length=1), Few]
    """By failure mode."""
    stop_cost: Quantity = 0.0
    """Paid once for each stop, however many parts are changed."""
    stop_hours: Quantity = 0.0
    """Calendar hours of work, likewise."""
    early_hours: Amount = 0
    """At a stop, parts that are this near to due are changed too."""
    on_failure: Flag = False
    """Whether a repair that takes time is such a stop, with no `stop_cost` or `stop_hours`."""
    skip_within_years: Amount = 0
    """A change that falls due so near to a replacement by age or date is not done."""


if TYPE_CHECKING:
    _With = Table
else:  # `with` cannot be written as a field's name
    _WITH = Field(None, description="The type to buy. By default the same, or else the first of `replaced_by`.")
    _With = create_model("_With", __base__=Table, **{"with": (Name | None, _WITH)})


class _NamesSuccessor(_With):
    @property
    def successor(self) -> str | None:
        """The value of `with`."""
        name: str | None = getattr(self, "with")
        return name


class ScheduledReplacement(_NamesSuccessor):
    """The replacement of one unit on a date."""

    unit: Annotated[str, Strict(), Field(min_length=1, max_length=2 * limits.NAME_LENGTH)]
    """Its tag, or its type and number. The name stands for its place, whatever unit holds that by then."""
    at_years: Amount
    """The time from the start, which may be 0."""


class Replace(_NamesSuccessor, ReplaceTriggers):
    """When to replace, with what, and what it takes. The first trigger to come wins."""

    schedule: Annotated[list[ScheduledReplacement], Field(max_length=limits.LIST_LENGTH)] | None = None
    """Replacements of named units on given dates."""
    duration_hours: Quantity = 0.0
    """Calendar hours of work."""
    spare: Name | None = None
    """The spare that it takes."""

    @property
    def has_job(self) -> bool:
        """Whether it stops the unit, or needs a part."""
        return self.spare is not None or not is_zero(self.duration_hours)

    @model_validator(mode="after")
    def _ordered(self) -> "Replace":
        if any(a >= b for a, b in pairwise(self.fleet_dates_years or [])):
            refuse(says.MUST_RISE(), "fleet_dates_years")
        return self


class Inspection(Table):
    """With inspections, health triggers act at an inspection and not at once."""

    every_months: Months
    """Calendar months between inspections, counted from new or from the last overhaul."""
    cost: Amount = 0
    """The cost of each."""


_OFF = by_form(TABLE, PLAIN)


class AssetRules(Table):
    """Rules for one asset type, each in place of the policy's own. `false` switches one off."""

    overhaul: Annotated[Annotated[Overhaul, TABLE] | Annotated[Literal[False], PLAIN], _OFF] | None = None
    """As the policy's."""
    replace: Annotated[Annotated[Replace, TABLE] | Annotated[Literal[False], PLAIN], _OFF] | None = None
    """As the policy's."""
    inspection: Annotated[Annotated[Inspection, TABLE] | Annotated[Literal[False], PLAIN], _OFF] | None = None
    """As the policy's."""
    change_outs: Annotated[Annotated[ChangeOuts, TABLE] | Annotated[Literal[False], PLAIN], _OFF] | None = None
    """As the policy's."""


class Rules(Table):
    """The rules that hold for an asset."""

    overhaul: Overhaul | None = None
    """When to overhaul."""
    replace: Replace | None = None
    """When to replace."""
    inspection: Inspection | None = None
    """When health is looked at."""
    change_outs: ChangeOuts | None = None
    """When parts are changed."""


class Policy(Rules):
    """One alternative. Its rules hold for every asset type that has none of its own."""

    assets: dict[Name, AssetRules] = {}
    """Rules by asset type."""
    set: dict[str, Any] = {}
    """Scenario values to override under this policy, by path."""

    @field_validator("set", mode="before")
    @classmethod
    def _by_path(cls, values: Any) -> Any:
        return flatten(values) if isinstance(values, dict) else values

    def is_own(self, asset: str, rule: str) -> bool:
        """Whether an asset has a rule of its own in place of the policy's."""
        return getattr(self.assets.get(asset), rule, None) is not None

    def replace_rules(self) -> dict[str | None, Replace]:
        """Every `replace` table, under its asset type, or under None for the policy's own."""
        tables = {None: self.replace} | {name: own.replace for name, own in self.assets.items()}
        return {name: table for name, table in tables.items() if table}

    def rules_for(self, asset: str) -> Rules:
        """The rules that hold for one asset type."""
        rules = {
            rule: getattr(self.assets[asset] if self.is_own(asset, rule) else self, rule) or None
            for rule in Rules.model_fields
        }
        return Rules.model_construct(None, **rules)
