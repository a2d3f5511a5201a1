"""Units that take turns on duty, as the closed form sees them: all run, each for a share of the time."""

from typing import Any

from fleetlife.scenario.assets import Asset, UnitInService
from fleetlife.scenario.case import usage_so_far
from fleetlife.scenario.values import Trend


def part_time(asset: Asset, share: float) -> Asset:
    """A type whose units are all on duty, each with a share of the use. None is ever short of the duty."""
    modes = {
        label: mode.model_copy(update={"per_year": _scaled(mode.per_year, share)})
        for label, mode in asset.failures.items()
    }
    changes = {
        "hours_per_year": None,
        "hours_per_month": [share * hours for hours in asset.monthly_hours],
        "failures": modes,
        "duty": None,
        "shortfall_cost_per_hour": 0.0,
    }
    return asset.model_copy(update=changes)


def _scaled(amount: Any, share: float) -> Any:
    if isinstance(amount, list):
        return [value * share for value in amount]
    if isinstance(amount, Trend):
        return amount.model_copy(update={"first": amount.first * share, "step": _scaled(amount.step, share)})
    return None if amount is None else amount * share


def with_usage(asset: Asset, row: UnitInService) -> UnitInService:
    """A row with its hours filled in, so that they no longer depend on the hours that it runs from now on."""
    keys = "hours", "hours_since_overhaul", "years_since_overhaul"
    return row.model_copy(update=dict(zip(keys, map(float, usage_so_far(asset, row)), strict=True)))
