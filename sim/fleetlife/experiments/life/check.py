"""Advice to change machines, as a scenario in which `run` can check it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any

from fleetlife.core.errors import InputError
from fleetlife.experiments.life.chain import Chains
from fleetlife.experiments.life.defender import contest_of, first_choices
from fleetlife.experiments.life.owned import owned_units
from fleetlife.model.money import Discounting
from fleetlife.results.common import StatedScenario
from fleetlife.results.life import KeepOrReplace, Purchase
from fleetlife.scenario.case import Case
from fleetlife.scenario.loading import load
from fleetlife.scenario.schedule import unit_names

_MOST_UNITS = 20
_LONGEST_YEARS = 100
_WEIGHT_AT_THE_END = 0.001


def check_scenario(
    case: Case, chains: Chains, contests: Mapping[str, list[str]], decisions: Sequence[KeepOrReplace]
) -> StatedScenario | None:
    """The units in question, with the advice, replacing now and replacing a year later as schedules.

    None where like follows like, for a large fleet, or where the longer horizon makes a scenario that cannot run.
    """
    assets = case.scenario.assets
    if all(d["challenger"] == d["asset"] for d in decisions) or sum(assets[n].units for n in contests) > _MOST_UNITS:
        return None
    decay = float(Discounting.of(case.scenario.economics).decay)
    fading = -math.log(_WEIGHT_AT_THE_END) / decay if decay > 0 else math.inf
    horizon = max(math.ceil(min(fading, _LONGEST_YEARS)), case.scenario.horizon_years)
    data: dict[str, Any] = case.scenario.to_dict() | {"horizon_years": horizon, "uncertainty": {}, "policies": {}}
    for key in ("plan", "source", "baseline"):
        data.pop(key, None)
    for name, asset in data["assets"].items():
        asset.pop("replaced_by", None)
        if name not in contests:
            asset.pop("duty", None)
            asset |= {"count": 0, "in_service": []}
    advised = [decision["keep_years"] for decision in decisions]
    later = [d["keep_years"] + 1 if _can_wait(d) else d["keep_years"] for d in decisions]
    for label, years in {"advice": advised, "replace now": [0.0] * len(advised), "a year later": later}.items():
        if label == "advice" or years != advised:
            data["policies"][label] = _policy(case, chains, contests, iter(years), horizon)
    try:
        return load(data).to_dict()
    except InputError:
        return None


def _can_wait(decision: KeepOrReplace) -> bool:
    return bool(decision["table"]) and decision["table"][-1]["year"] >= decision["keep_years"] + 1


def _policy(
    case: Case, chains: Chains, contests: Mapping[str, list[str]], kept: Iterator[float], horizon: float
) -> dict[str, Any]:
    """`kept` has the years for each decision in turn."""
    own: dict[str, Any] = {}
    for name, asset in case.scenario.assets.items():
        rules = case.rules(name).model_dump(exclude_none=True)
        job = {key: value for key, value in rules.get("replace", {}).items() if key in ("duration_hours", "spare")}
        places = _purchases(case, chains, name, contests[name], kept, horizon) if name in contests else []
        schedule = [
            {"unit": unit, "at_years": purchase["at_years"], "with": purchase["asset"]}
            for unit, purchases in zip(unit_names(name, asset), places, strict=False)
            for purchase in purchases
        ]
        own[name] = rules | {"replace": job | ({"schedule": schedule} if schedule else {})}
    return {"assets": own}


def _purchases(
    case: Case, chains: Chains, name: str, rivals: list[str], kept: Iterator[float], horizon: float
) -> list[list[Purchase]]:
    """For each place of a type: those in service, and then those bought at time 0."""

    def within(purchases: Iterator[Purchase]) -> list[Purchase]:
        return list(takewhile(lambda purchase: purchase["at_years"] < horizon, purchases))

    asset, places = case.scenario.assets[name], []
    _, placed = contest_of(case, chains, name, rivals)
    for unit in owned_units(case, name):
        chain = placed.of(first_choices(chains.assets, name, rivals), unit.share)
        places += [within(chain.purchases(rivals, name, next(kept)))] * unit.count
    if asset.in_service and asset.new_units:
        chain = chains.in_places_of(name, [name]).of([name], None)
        places += [within(chain.purchases([name], name, 0.0))[1:]] * asset.new_units
    return places
