"""The scenario keys that the closed form has been taught, exactly or as a stated approximation.

A key that is added to the schema and not listed here makes the closed form inexact wherever it is used.
"""

from collections.abc import Iterator
from typing import Any

from fleetlife.core.paths import join
from fleetlife.scenario.case import Case
from fleetlife.scenario.values import Table

TAUGHT = {
    "Scenario": "format name currency horizon_years economics fleet spares assets policies plan uncertainty source "
    "baseline",
    "Economics": "discount_rate inflation timing tax_rate",
    "Fleet": "crews crew_cost_per_year planned_work",
    "Spare": "stock lead_time_hours reorder_point order_quantity price holding_cost_per_year",
    "Asset": "price count duty hours_per_year hours_per_month resale tax_depreciation annual_costs revenue "
    "downtime_cost_per_hour shortfall_cost_per_hour failures health warranty in_service replaced_by "
    "available_from_years max_age_years progress consumption rebuild",
    "Consumption": "per_hour unit price rise_per_1000_hours max_rise kg_co2",
    "Progress": "price running_cost",
    "Depreciation": "values method years salvage rate",
    "Trend": "first step growth",
    "FailureMode": "shape scale_hours phases per_year cost cost_factor repair_hours repair spare",
    "Phase": "from_hours shape scale_hours",
    "Kijima": "model q",
    "Outlay": "dist mean sd shape scale low mode high values weights",
    "Warranty": "after_purchase_months after_repair_months",
    "UnitInService": "name count age_years hours hours_since_overhaul years_since_overhaul overhauls failures starts "
    "failure_factor cost_factor use_factor value part_hours rungs",
    "NewInPlace": "count age_years use_factor",
    "Health": "normal_life_hours location_factor site rated_load max_load load drift step_months starts_per_year "
    "modifiers",
    "Site": "coast_km outdoors mean_temperature_c altitude_m dust corrosive",
    "Modifier": "by_month state thresholds values",
    "Policy": "overhaul replace inspection change_outs assets set",
    "Overhaul": "every_hours every_years at_health cost duration_hours spare effectiveness step_months "
    "skip_within_years",
    "ChangeOuts": "parts stop_cost stop_hours early_hours on_failure skip_within_years",
    "Part": "every_hours cost duration_hours spare",
    "Replace": "at_years at_hours at_health at_failure at_overhaul repair_cost_limit fleet_dates_years "
    "with schedule duration_hours spare",
    "ScheduledReplacement": "unit at_years with",
    "Inspection": "every_months cost",
}


def untaught_keys(case: Case, asset: str) -> Iterator[str]:
    """The paths that bear on an asset type, are not at their defaults and are not taught."""
    scenario, rules = case.scenario, case.rules(asset)
    yield from _own(scenario, ())
    yield from _own(case.policy, ("policies", case.name))
    for key in ("economics", "fleet", "spares"):
        yield from _below(getattr(scenario, key), (key,))
    yield from _below(scenario.assets[asset], ("assets", asset))
    for rule, table in rules:
        yield from (f"{case.key_of(asset, rule)}.{path}" for path in _below(table, ()))


def _own(table: Table, above: tuple[str | int, ...]) -> Iterator[str]:
    fields = type(table).model_fields
    for key in sorted(table.model_fields_set.difference(TAUGHT.get(type(table).__name__, "").split())):
        if getattr(table, key) != fields[key].get_default(call_default_factory=True):
            yield join((*above, key))


def _below(node: Any, above: tuple[str | int, ...]) -> Iterator[str]:
    children: Any = ()
    if isinstance(node, Table):
        yield from _own(node, above)
        children = vars(node).items()
    elif isinstance(node, dict):
        children = node.items()
    elif isinstance(node, list) and node and isinstance(node[0], Table):
        children = enumerate(node)
    for key, child in children:
        if isinstance(child, Table | dict | list):
            yield from _below(child, (*above, key))
