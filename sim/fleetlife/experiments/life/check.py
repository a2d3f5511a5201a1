"""Advice to change machines, as a scenario in which `run` can check it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any

from fleetlife.core.errors import InputError
from fleetlife.economics.keep_or_replace import Contest
from fleetlife.model.money import Discounting
from fleetlife.results.common import StatedScenario
from fleetlife.results.life import KeepOrReplace, Purchase
from fleetlife.scenario.case import Case
from fleetlife.scenario.loading import load
from fleetlife.scenario.schedule import unit_names

_MOST_UNITS = 20
_LONGEST_YEARS = 100
_WEIGHT_AT_THE_END = 0.001


def check_scenario(case: Case, weighed: Sequence[Contest], decisions: Sequence[KeepOrReplace]) -> StatedScenario | None:
    """The units in question, with the advice, replacing now and replacing a year later as schedules.

    None where like follows like, for a large fleet, or where the longer horizon makes a scenario that cannot run.
    """
    assets = case.scenario.assets
    contests = {contest.name: contest for contest in weighed}
    if all(d["challenger"] == d["asset"] for d in decisions) or sum(assets[n].units for n in contests) > _MOST_UNITS:
        return None
    decay = float(Discounting.of(case.scenario.economics).decay)
    fading = -math.log(_WEIGHT_AT_THE_END) / decay if decay > 0 else math.inf
    horizon = max(math.ceil(min(fading, _LONGEST_YEARS)), case.scenario.horizon_years)
    data: dict[str, Any] = case.scenario.to_dict() | {"horizon_years": horizon, "uncertainty": {}, "policies": {}}
    for key in ("plan", "source", "baseline"):
        data.pop(key, None)
    for name, asset in data["assets"].items():
        if not any(other.rebuild for other in assets.values()):  # a rebuild must be listed
            asset.pop("replaced_by", None)
        if name not in contests:
            asset.pop("duty", None)
            asset |= {"count": 0, "in_service": []}
    advised = [decision["keep_years"] for decision in decisions]
    later = [d["keep_years"] + 1 if _can_wait(d) else d["keep_years"] for d in decisions]
    for label, years in {"advice": advised, "replace now": [0.0] * len(advised), "a year later": later}.items():
        if label == "advice" or years != advised:
            data["policies"][label] = _policy(case, contests, iter(_by_unit(decisions, years)), horizon)
    try:
        return load(data).to_dict()
    except InputError:
        return None


def _can_wait(decision: KeepOrReplace) -> bool:
    return bool(decision["table"]) and decision["table"][-1]["year"] >= decision["keep_years"] + 1


def _by_unit(decisions: Sequence[KeepOrReplace], years: Sequence[float]) -> list[float]:
    return [kept for decision, kept in zip(decisions, years, strict=True) for _ in range(decision["count"])]


def _policy(case: Case, contests: Mapping[str, Contest], kept: Iterator[float], horizon: float) -> dict[str, Any]:
    """`kept` has the years for each unit in turn."""
    own: dict[str, Any] = {}
    for name, asset in case.scenario.assets.items():
        rules = case.rules(name).model_dump(exclude_none=True)
        job = {key: value for key, value in rules.get("replace", {}).items() if key in ("duration_hours", "spare")}
        places = _purchases(contests[name], kept, horizon) if name in contests else []
        schedule = [
            {"unit": unit, "at_years": purchase["at_years"], "with": purchase["asset"]}
            for unit, purchases in zip(unit_names(name, asset), places, strict=False)
            for purchase in purchases
        ]
        own[name] = rules | {"replace": job | ({"schedule": schedule} if schedule else {})}
    return {"assets": own}


def _purchases(contest: Contest, kept: Iterator[float], horizon: float) -> list[list[Purchase]]:
    """For each place of a type: those in service, and then those bought at time 0."""

    def within(purchases: Iterator[Purchase]) -> list[Purchase]:
        return list(takewhile(lambda purchase: purchase["at_years"] < horizon, purchases))

    name = contest.name
    places = []
    for defender in contest.economics.defenders(name):
        if defender in contest.defenders:
            places += [within(contest.purchases(defender, next(kept))) for _ in range(defender.count)]
        else:
            chain = contest.economics.chain([name], defender.place)
            places += [within(chain.purchases([name], name, 0.0))[1:]] * defender.count
    return places
