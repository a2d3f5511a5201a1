"""One story: the winner beside the long run's best point, and its replacement age beside the economic life."""

from collections.abc import Iterator

from fleetlife.core.errors import InputError
from fleetlife.core.messages import optimize as messages
from fleetlife.core.notices import Notice
from fleetlife.experiments.optimize.contest import Entrant, Outcome, contest, saving_of
from fleetlife.experiments.optimize.goal import Estimate, Goal
from fleetlife.experiments.variation.axes import Axis
from fleetlife.experiments.variation.lives import exact_lives, simulated_lives
from fleetlife.experiments.variation.variants import Point, acting_keys
from fleetlife.results.common import EconomicLife
from fleetlife.results.optimize import AgeAndLife, Gap, LongRunCheck, LongRunPoint, Story
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.endless import real_rate
from fleetlife.scenario.schema import Scenario
from fleetlife.scenario.triggers import triggers_of

_WORTH_TELLING = 0.001  # of the yearly cost


def changes_the_counting(axis: Axis) -> bool:
    return acting_keys(axis.path)[0] in ("horizon_years", "economics")


def one_story(
    scenario: Scenario, goal: Goal, sampler: Sampler, outcome: Outcome, count: int
) -> tuple[Story, list[Notice]]:
    """With a warning if it cannot be told. A percentile, and points that are not like for like, have none."""
    story: Story = {}
    spaces, chosen = [entrant.variants for entrant in outcome.entrants], outcome.entrants[0]
    if goal.quantile is not None or any(changes_the_counting(axis) for space in spaces for axis in space.axes):
        return story, []
    try:
        if not goal.is_yearly:
            for_ever = Goal("endless", goal.floors)
            rematch = contest(scenario, spaces, for_ever, sampler, count, holder=chosen.batch)
            story["long_run"] = _long_run(for_ever, chosen, rematch)
            if story["long_run"]["differs"]:
                chosen = rematch.entrants[0]
        if ages := dict(_ages_and_lives(goal, sampler, chosen, count)):
            story["economic_life"] = ages
    except InputError as error:
        return story, [messages.LONG_RUN_LEFT_OUT(problems=error.notices)]
    return story, []


def _point(entrant: Entrant, cost: Estimate) -> LongRunPoint:
    return {
        "policy": entrant.variants.policy,
        "values": entrant.variants.values(entrant.point),
        "set": entrant.variants.overrides(entrant.point),
        "mean": cost.value,
        "stderr": cost.stderr,
    }


def _long_run(goal: Goal, winner: Entrant, rematch: Outcome) -> LongRunCheck:
    """The glance may fall short of the winner, which is then the long run's best too."""
    best, cost, held = rematch.entrants[0], rematch.finals[0], rematch.started
    if cost.value >= held.value or goal.shortfall(best.searched) or goal.shortfall(cost):
        best, cost = winner, held
    saving = saving_of(held, cost)
    return {
        "winner": _point(winner, held),
        "best": _point(best, cost),
        "saving": saving,
        "differs": saving["interval"][0] > 0 and saving["mean"] >= _WORTH_TELLING * abs(held.value),
        "method": "simulation" if rematch.count else "closed_form",
        "replications": rematch.count,
        "points": sum(len(entrant.search.trials.counts) for entrant in rematch.entrants),
    }


def _ages_and_lives(goal: Goal, sampler: Sampler, chosen: Entrant, count: int) -> Iterator[tuple[str, AgeAndLife]]:
    case = chosen.batch.case
    keys = {name: acting_keys(case.key_of(name, "replace", "at_years")) for name in case.types_in_use}
    varied = {name: axis for axis in chosen.variants.axes for name in keys if keys[name] == acting_keys(axis.path)}
    # The economic life is that of like following like, so it says nothing of when to change to a successor.
    renewed = {name: axis for name, axis in varied.items() if case.successors(name) == [name]}
    if not renewed:
        return
    exact = exact_lives(case) if sampler.engine == "auto" else None
    lives = exact or simulated_lives(sampler, [chosen.batch], count)[0]
    for name, axis in renewed.items():
        age, life = chosen.variants.values(chosen.point)[axis.path], lives[name]
        reason = None
        if age != life["years"] and not (life["at_limit"] and age > life["years"]):
            shared = sum(other is axis for other in varied.values()) > 1
            reason = _why_not_the_life(goal, chosen, axis, name, life, shared=shared)
        found: AgeAndLife = {
            "path": axis.path,
            "age_years": age,
            "life_years": life["years"],
            "at_limit": life["at_limit"],
            "reason": reason,
        }
        yield name, found


def _why_not_the_life(goal: Goal, chosen: Entrant, axis: Axis, asset: str, life: EconomicLife, *, shared: bool) -> Gap:
    """The first cause that applies."""
    case, age, years = chosen.batch.case, chosen.variants.values(chosen.point)[axis.path], life["years"]
    rule, trials = case.rules(asset).replace, chosen.search.trials
    if shared:
        return "several_types"
    if case.schedule or (rule and set(rule.given(*triggers_of("replace"))) - {"at_years"}):
        return "other_triggers"
    if axis.position(years) is None:
        return "not_tried"
    if abs(age - years) < 1 and age != round(age):
        return "whole_years"
    place = chosen.variants.axes.index(axis)
    at_life = (*chosen.point[:place], axis.position(years) or 0, *chosen.point[place + 1 :])
    on_the_way = (point for point in trials.counts if _between(point, chosen.point, at_life))
    if any(goal.shortfall(trials.estimate(p, trials.counts[p]), trials.replications) for p in on_the_way):
        return "floor"
    if any(abs(age - near) < 1 for near in life["within_1_percent"]):
        return "level"
    if goal.objective == "eac" and case.has_units_in_service and real_rate(case) > 0:
        return "from_new"
    return "method"


def _between(point: Point, one: Point, other: Point) -> bool:
    return all(min(a, b) <= x <= max(a, b) for x, a, b in zip(point, one, other, strict=True))
