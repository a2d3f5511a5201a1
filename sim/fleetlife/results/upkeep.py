"""What a fleet consumes and which parts it needs, as `run` and `plan` both give them."""

from typing import NotRequired

from typing_extensions import TypedDict

from fleetlife.results.common import Estimate


class ConsumedYear(TypedDict):
    """Means for the whole fleet."""

    year: int
    quantity: float
    from_wear: float
    """The part of `quantity` that new units would not have used."""
    spending: float
    """In the money of its day."""
    spending_p5: float
    spending_p95: float
    kg_co2: float | None


class ConsumptionSaved(TypedDict):
    """Another policy's figures less these."""

    against: str
    """The baseline, or else the first policy."""
    cost: float
    quantity: float
    kg_co2: float | None


class Consumed(TypedDict):
    """One consumption of the whole fleet over the horizon."""

    unit: str | None
    cost: Estimate
    """In present value, before tax."""
    quantity: Estimate
    share_from_wear: float
    """Of the quantity."""
    kg_co2: Estimate | None
    """Null where no type states its emissions."""
    saving: NotRequired[ConsumptionSaved]
    years: list[ConsumedYear]


class PartYear(TypedDict):
    year: int
    changed: float
    needed: float
    needed_p5: int
    needed_p50: int
    needed_p95: int
    """So many are enough with a chance of at least 95%."""


class PartUse(TypedDict):
    """One part of one asset type over the horizon."""

    spare: str | None
    changed: Estimate
    """Before it failed."""
    needed: Estimate
    """Those, and the failures whose repair is perfect or takes the same spare."""
    years: list[PartYear]


class Upkeep(TypedDict):
    """Each key appears where the scenario has such things."""

    consumption: NotRequired[dict[str, Consumed]]
    parts: NotRequired[dict[str, dict[str, PartUse]]]
    """By asset type and failure mode."""
