"""Where a unit stands, and what stays there for its successors: duty, use, lost production, crews and stocks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fleetlife.closed_form.curves import level_charge
from fleetlife.scenario.assets import Asset, UnitInService
from fleetlife.scenario.case import Case, usage_so_far
from fleetlife.scenario.health import Modifier
from fleetlife.scenario.schema import Fleet
from fleetlife.scenario.succession import reachable
from fleetlife.scenario.values import Trend


@dataclass(frozen=True)
class Place:
    home: str
    """The type that holds it at time 0."""
    share: float
    """Of the time on duty. Between 0 and 1, units take turns, or else this is the mean of `units` places."""
    takes_turns: bool
    shortfall_cost: float
    """Of an hour down. It is 0 with standby, where only the simulator can tell when production is lost."""
    charge: float
    """Its share of crews and stocks, a year and before tax."""
    units: int = 1
    use_factor: float = 1.0
    """What the operating hours of any type are multiplied by here."""


@dataclass(frozen=True)
class Defender:
    """Units at time 0 that are alike and stand in like places."""

    place: Place
    row: UnitInService | None
    """None for units that are bought at time 0. Its `use_factor` has passed to the place."""
    name: str
    count: int

    @property
    def age(self) -> float:
        return self.row.age_years if self.row else 0.0

    @property
    def state(self) -> tuple[Place, str]:
        """Equal for defenders that cost the same."""
        return self.place, self.row.model_dump_json(exclude={"name", "count"}) if self.row else ""


def untriggered(case: Case) -> Case:
    """The case with its overhauls, inspections and replacement jobs, and with nothing that says when to replace."""
    return case.replacing(dict.fromkeys(case.scenario.assets))


def takes_turns(case: Case, home: str) -> bool:
    """Whether a type's units pass the duty round. Any stop does that, the one for a replacement too."""
    assets = case.scenario.assets
    return assets[home].has_standby and any(map(untriggered(case).has_downtime, reachable(assets, [home])))


def mean_place(case: Case, name: str) -> Place:
    """The one that stands for all of a type's places. A candidate has those of the first type that it may replace."""
    case = untriggered(case.owning(name))
    asset = case.scenario.assets[name]
    in_turns = takes_turns(case, name)
    return Place(
        home=name,
        share=(asset.duty or asset.units) / asset.units,
        takes_turns=in_turns,
        shortfall_cost=0.0 if asset.has_standby else asset.shortfall_cost_per_hour,
        charge=level_charge(case, name),
        units=asset.units if asset.has_standby and not in_turns else 1,
    )


def defenders_of(case: Case, home: str) -> Iterator[Defender]:
    """A type's units, in the simulator's order. Unless they take turns, the first `duty` run and the rest never do."""
    asset = case.scenario.assets[home]
    if not asset.units:
        return
    mean = mean_place(case, home)
    duty_left = asset.duty or asset.units
    rows: list[UnitInService | None] = [*asset.in_service, None]
    for number, row in enumerate(rows, start=1):
        count = row.count if row else asset.new_units
        unnamed = f"{home} {number}" if len(asset.in_service) > 1 else home
        name = row.name if row and row.name else unnamed
        own = replace(mean, use_factor=row.use_factor) if row else mean
        if mean.takes_turns:
            parts = {own: count}
            row = row and _with_usage(asset, row)
        else:
            running = min(count, duty_left)
            duty_left -= running
            parts = {replace(own, share=1.0, units=1): running, replace(own, share=0.0, units=1): count - running}
        if row and row.use_factor != 1:
            row = row.model_copy(update={"use_factor": 1.0})
        yield from (Defender(place, row, name, units) for place, units in parts.items() if units)


def in_place(case: Case, name: str, place: Place, years_on: int = 0) -> Case:
    """One type alone in a place, as the closed form prices it. The place's `charge` is left to be added.

    With `years_on`, the monthly series begin where a unit that is bought so many years from now meets them.
    """
    scenario = case.scenario
    asset = scenario.assets[name]
    oldest = case.oldest_rows[name]  # it sets how far the tables go
    changes = {
        "count": place.units,
        "duty": round(place.share * place.units) if place.units > 1 else None,
        "shortfall_cost_per_hour": place.shortfall_cost,
        "in_service": [oldest.model_copy(update={"count": 1, "use_factor": 1.0})] if oldest else [],
        "replaced_by": None,
        "progress": None,
    }
    asset = asset.model_copy(update=changes).at_use(place.use_factor)
    if place.takes_turns:
        asset = _part_time(asset, place.share)
    if years_on:
        asset = _later(asset, 12 * years_on)
    unstocked = {"stock": 0, "reorder_point": None}
    alone = {
        "assets": {name: asset},
        "fleet": Fleet.model_construct(),
        "spares": {label: spare.model_copy(update=unstocked) for label, spare in scenario.spares.items()},
        "uncertainty": {},
        "horizon_years": case.years_followed,
    }
    return Case(scenario.model_copy(update=alone), case.name, ages={name: None}, dates={})


def _part_time(asset: Asset, share: float) -> Asset:
    """A type whose units are all on duty, each with a share of the use."""
    modes = {
        label: mode.model_copy(update={"per_year": _scaled(mode.per_year, share)})
        for label, mode in asset.failures.items()
    }
    hours = [share * hours for hours in asset.monthly_hours]
    return asset.model_copy(update={"hours_per_year": None, "hours_per_month": hours, "failures": modes})


def _scaled(amount: Any, share: float) -> Any:
    if isinstance(amount, list):
        return [value * share for value in amount]
    if isinstance(amount, Trend):
        return amount.model_copy(update={"first": amount.first * share, "step": _scaled(amount.step, share)})
    return None if amount is None else amount * share


def _with_usage(asset: Asset, row: UnitInService) -> UnitInService:
    """A row with its hours filled in, so that they no longer depend on the hours that it runs from now on."""
    keys = "hours", "hours_since_overhaul", "years_since_overhaul"
    return row.model_copy(update=dict(zip(keys, map(float, usage_so_far(asset, row)), strict=True)))


def _later(asset: Asset, months: int) -> Asset:
    """An asset whose monthly series begin so many months on."""

    def turned(series: Any) -> Any:
        return np.roll(series, -months).tolist() if isinstance(series, list) else series

    health = asset.health
    if health:
        modifiers = {
            name: item.model_copy(update={"by_month": turned(item.by_month)}) if isinstance(item, Modifier) else item
            for name, item in health.modifiers.items()
        }
        health = health.model_copy(update={"load": turned(health.load), "modifiers": modifiers})
    return asset.model_copy(update={"hours_per_month": turned(asset.hours_per_month), "health": health})
