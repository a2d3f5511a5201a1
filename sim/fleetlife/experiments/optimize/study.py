"""Searching each policy that the paths name, and judging the winner against the policy as it was."""

from collections.abc import Iterator
from typing import Any

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import optimize as messages
from fleetlife.core.notices import Notice
from fleetlife.core.options import fraction_option, whole_option
from fleetlife.experiments.optimize.contest import Entrant, Outcome, contest, saving_of
from fleetlife.experiments.optimize.goal import Estimate, Goal
from fleetlife.experiments.optimize.landscape import Landscape
from fleetlife.experiments.optimize.story import changes_the_counting, one_story
from fleetlife.experiments.variation import evaluation
from fleetlife.experiments.variation.axes import Vary, axes_of
from fleetlife.experiments.variation.oversights import free_additions, free_changes
from fleetlife.experiments.variation.variants import Variants, chosen_policies, with_certain
from fleetlife.results.findings import Findings
from fleetlife.results.optimize import Comparison, OptimizeSummary, Optimum, PolicyOptimum
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.cautions import warnings_of
from fleetlife.scenario.loading import load
from fleetlife.scenario.schema import Scenario, policies_of, source_of

_FLOOR = {"availability": messages.AVAILABILITY_OF, "service_level": messages.SERVICE_LEVEL_OF}
_UNDER_FLOOR = {"availability": messages.AVAILABILITY_UNDER_FLOOR, "service_level": messages.SERVICE_LEVEL_UNDER_FLOOR}


def optimize(
    scenario: Scenario, vary: Vary, goal: Goal, sampler: Sampler, policy: str | None, replications: int, within: Any
) -> Findings[OptimizeSummary]:
    asked = whole_option(replications, "replications", 2, limits.REPLICATIONS)
    share, axes = fraction_option(within, "within", below_one=True), axes_of(vary)
    if not axes:
        raise InputError(messages.NOTHING_VARIED().at("vary"))
    names, notices = chosen_policies(scenario, axes, policy)
    spaces = [Variants.of(scenario, name, axes) for name in names]
    with sampler:
        outcome = contest(scenario, spaces, goal, sampler, asked)
        winner, count, fresh = outcome.entrants[0], outcome.count, evaluation.on_fresh_numbers(sampler)
        if goal.shortfall(winner.searched):
            raise _unmet(scenario, goal, winner)
        check = evaluation.engine_check(fresh, winner.batch, count) if count else None
        notices += evaluation.check_draws(fresh, winner.batch, count)
        story, left_out = one_story(scenario, goal, sampler, outcome, asked)
    landscapes = [Landscape(e.search, e.point, f, share) for e, f in zip(outcome.entrants, outcome.finals, strict=True)]
    winning = _winning_scenario(scenario, winner, notices)
    notices = [*warnings_of(scenario), *notices, *_warnings(goal, outcome, landscapes), *left_out]
    if count:
        notices += evaluation.few_replications(count)
    summary: OptimizeSummary = {
        "name": scenario.name,
        "currency": scenario.currency,
        "objective": goal.objective,
        "floors": goal.floors,
        "vary": list({axis.path: axis.summary() for space in spaces for axis in space.axes}.values()),
        "method": "simulation" if count else "closed_form",
        "engine": evaluation.engine_used(sampler) if count else None,
        "replications": count,
        "seed": sampler.seed,
        "fresh_seed": fresh.seed if count else None,
        **_comparison(goal, outcome, landscapes, share),
        **story,
        "engine_check": check,
        "best_scenario": winning.model_dump(exclude_none=True, exclude_defaults=True),
        "scenario": scenario.to_dict(),
    }
    tables = {
        "points": [row for landscape in landscapes for row in landscape.points_table()],
        "slices": [row for landscape in landscapes for row in landscape.slices_table()],
    }
    return Findings.of("optimize", summary, tables, dict.fromkeys(notices))


def _unmet(scenario: Scenario, goal: Goal, nearest: Entrant) -> InputError:
    notice = messages.FLOOR_NOT_MET(
        floors=[_FLOOR[name](percent=floor * 100) for name, floor in goal.floors.items()],
        reached=[messages.LEVEL_REACHED(percent=nearest.searched.levels[name][0] * 100) for name in goal.floors],
        point=nearest.variants.describe(nearest.point),
    )
    return InputError(notice.at(source_of(scenario)))


def _optimum(goal: Goal, entrant: Entrant, final: Estimate, landscape: Landscape) -> Optimum:
    return {
        "values": entrant.variants.values(entrant.point),
        "set": entrant.variants.overrides(entrant.point),
        **final.summary(meets_floors=not goal.shortfall(final)),
        "objective_in_search": entrant.searched.value,
        "at_edge": landscape.edges(),
        "points": len(landscape.rows),
        "invalid_points": len(entrant.search.trials.problems),
    }


def _comparison(goal: Goal, outcome: Outcome, landscapes: list[Landscape], within: float) -> Comparison:
    optima = [_optimum(goal, *parts) for parts in zip(outcome.entrants, outcome.finals, landscapes, strict=True)]
    policies: dict[str, PolicyOptimum] = {
        entrant.variants.policy: {**optimum, "over_best": final.minus(outcome.finals[0])}
        for entrant, optimum, final in zip(outcome.entrants, optima, outcome.finals, strict=True)
    }
    variants, start = outcome.entrants[0].variants, outcome.started
    saving = saving_of(start, outcome.finals[0])
    low, high = saving["interval"]
    return {
        "best": {"policy": variants.policy, **optima[0]},
        "start": {
            "policy": outcome.start.case.name,
            "values": {axis.path: value for axis, value in zip(variants.axes, variants.stated, strict=True)},
            **start.summary(meets_floors=not goal.shortfall(start)),
        },
        "saving": {
            **saving,
            "share": saving["mean"] / abs(start.value) if start.value else None,
            "distinguishable": low > 0 or high < 0,
        },
        "near_optimal": {"within": within, "paths": landscapes[0].near_optimal()},
        "policies": policies,
    }


def _warnings(goal: Goal, outcome: Outcome, landscapes: list[Landscape]) -> Iterator[Notice]:
    for entrant, landscape in zip(outcome.entrants, landscapes, strict=True):
        yield from entrant.variants.warnings(entrant.search.trials.problems, len(landscape.rows))
        tried = [batch.case for batch in entrant.search.trials.batches.values()]
        yield from free_additions(entrant.variants, tried)
        yield from free_changes(entrant.variants, tried)
        yield from landscape.warnings()
        for axis in entrant.variants.axes:
            if changes_the_counting(axis):
                yield messages.UNLIKE_POINTS().at(axis.path)
    for name, floor in goal.floors.items():
        if (level := outcome.finals[0].levels[name][0]) < floor and goal.shortfall(outcome.finals[0]):
            yield _UNDER_FLOOR[name](percent=level * 100, floor=floor * 100)


def _winning_scenario(scenario: Scenario, winner: Entrant, notices: list[Notice]) -> Scenario:
    """The whole scenario at the best values, or the winning policy alone if another cannot run at them."""
    variants = winner.variants
    overrides = variants.overrides(winner.point)
    whole = with_certain(scenario, variants.made_certain).model_copy(update={"policies": policies_of(scenario)})
    try:
        return load(whole, overrides)
    except InputError as error:
        notices.append(messages.WINNING_POLICY_ALONE(problems=error.notices))
        return load(variants.base, overrides)
