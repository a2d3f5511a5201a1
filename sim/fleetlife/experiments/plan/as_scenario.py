"""A plan as a scenario that `run` accepts: the fleet, and one policy that replaces as the plan says."""

from typing import Any

from fleetlife.core import paths
from fleetlife.experiments.plan.reading import stated_names
from fleetlife.results.common import StatedScenario
from fleetlife.results.plan import Replacement
from fleetlife.scenario.assets import Asset
from fleetlife.scenario.case import Case
from fleetlife.scenario.schema import Plan, correlations_of, uncertain_inputs
from fleetlife.scenario.uncertain import target_in

POLICY = "plan"
_JOB = ("duration_hours", "spare")


def ends_with_lists(asset: Asset, horizon: float) -> bool:
    """Whether it is the end of a list by age, and nothing else, that keeps a unit from growing older."""
    oldest = horizon + max((row.age_years for row in asset.in_service), default=0.0)
    return asset.listed_years < min(oldest, asset.max_age_years or oldest) - 1e-9


def fixed_arrivals(case: Case, schedule: list[Replacement]) -> list[str]:
    """The uncertain dates of arrival of the types that a schedule buys. A later draw would leave it nothing to buy."""
    bought = dict.fromkeys(line["replaced_by"] for line in schedule)
    dates = (paths.join(("assets", name, "available_from_years")) for name in bought)
    return [path for path in dates if path in uncertain_inputs(case.scenario)]


def scenario_of(
    case: Case, terms: Plan, names: list[str], schedule: list[Replacement], ages: dict[str, float]
) -> StatedScenario:
    """What the policy sets is written into the scenario itself. The types in `ages` go at an age, and on no date."""
    data, assets = case.scenario.to_dict(), case.scenario.assets
    policy = case.policy.model_dump(exclude_none=True, exclude={"set"})
    for rules in (policy, *policy["assets"].values()):
        if rules.get("replace"):
            rules["replace"] = {key: value for key, value in rules["replace"].items() if key in _JOB}
    dates = []
    for name, age in ages.items():
        rule = case.rules(name).replace
        job = rule.model_dump(include=set(_JOB), exclude_none=True) if rule else {}
        policy["assets"].setdefault(name, {})["replace"] = job | {"at_years": age}
    for line in (line for line in schedule if line["asset"] not in ages):
        date = {"unit": line["unit"], "at_years": line["at_years"]}
        if line["replaced_by"] in (assets[line["asset"]].replaced_by or [line["asset"]]):
            date["with"] = line["replaced_by"]
        dates.append(date)
    policy.setdefault("replace", {})["schedule"] = dates
    for name, asset in assets.items():
        if ends_with_lists(asset, case.scenario.horizon_years):
            data["assets"][name]["max_age_years"] = asset.listed_years
    if names != stated_names(case):
        _rename(case, data, names)
    data.pop("baseline", None)
    data |= {"policies": {POLICY: policy}, "plan": terms.model_dump(exclude_none=True)}
    return data | {"uncertainty": _uncertainty(case, fixed_arrivals(case, schedule))}


def _rename(case: Case, data: StatedScenario, names: list[str]) -> None:
    """Give each tagged unit a row of its own, under the name that the plan knows it by."""
    place = 0
    for name, asset in case.scenario.assets.items():
        rows = []
        for row in data["assets"][name]["in_service"]:
            own = names[place : place + row["count"]]
            rows += [row | {"name": unit, "count": 1} for unit in own] if "name" in row else [row]
            place += row["count"]
        data["assets"][name]["in_service"] = rows
        place += asset.new_units


def _uncertainty(case: Case, fixed: list[str]) -> dict[str, Any]:
    """The uncertain inputs that still act, at their new paths."""
    untriggered, moved = case.replacing(dict.fromkeys(case.scenario.assets)), {}
    for path in uncertain_inputs(case.scenario):
        if path not in fixed and (target := target_in(untriggered, path)):
            keys = paths.split(target)
            moved[path] = paths.join(("policies", POLICY, *keys[2:])) if keys[0] == "policies" else target
    inputs = uncertain_inputs(case.scenario)
    table: dict[str, Any] = {new: inputs[old].model_dump(exclude_none=True) for old, new in moved.items()}
    correlations = [
        {"between": [moved[path] for path in item.between], "value": item.value}
        for item in correlations_of(case.scenario)
        if all(path in moved for path in item.between)
    ]
    if correlations:
        table["correlations"] = correlations
    return table
