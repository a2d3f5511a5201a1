"""Searching each policy on one measure, and judging the winners on fresh random numbers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from fleetlife.core.messages import optimize as messages
from fleetlife.engines.batch import Batch
from fleetlife.experiments.optimize.goal import Estimate, Goal, OneLifeFailsError
from fleetlife.experiments.optimize.search import GLANCE, Effort, Search, first_grid, full_effort
from fleetlife.experiments.optimize.trials import Trials, simulate, solved
from fleetlife.experiments.variation.evaluation import NotExactError, each, on_fresh_numbers
from fleetlife.experiments.variation.variants import Point, Variants, only_policy
from fleetlife.model.inputs import Uncertainty
from fleetlife.results.optimize import PairedDifference
from fleetlife.sampling.sampler import Sampler, batch_of
from fleetlife.scenario.schema import Scenario, policies_of

_WORK = 10  # the most that one stage of a search simulates, in runs of all the replications
_LEAST_TO_SCREEN = 16  # replications


@dataclass(frozen=True)
class _Allowance:
    """The work of all the replications at one point."""

    runs: float
    """In runs over the horizon, of the replications that were asked for."""
    most_runs: float
    """Where that is cheap."""
    cheap_events: float
    least_replications: int


_FOR_A_SEARCH = _Allowance(runs=2, most_runs=20, cheap_events=1e6, least_replications=100)
_FOR_A_GLANCE = _Allowance(runs=0.1, most_runs=1, cheap_events=1e5, least_replications=2)


@dataclass(frozen=True)
class Entrant:
    """One policy at the best point of its search."""

    search: Search
    point: Point

    @property
    def variants(self) -> Variants:
        return self.search.trials.variants

    @property
    def batch(self) -> Batch:
        return self.search.trials.batches[self.point]

    @property
    def searched(self) -> Estimate:
        return self.search.trials.estimate(self.point, self.search.full)


@dataclass(frozen=True)
class Outcome:
    entrants: list[Entrant]
    """From the best in the search. The fresh replications judge the choice, and take no part in it."""
    finals: list[Estimate]
    start: Batch
    """What the winner is judged against."""
    started: Estimate

    @property
    def count(self) -> int:
        """The replications, or 0 under the closed form."""
        return self.started.count


def saving_of(before: Estimate, after: Estimate) -> PairedDifference:
    """It is none where the closed form is too coarse to vouch for it."""
    too_small = abs(before.value - after.value) < before.resolution(after)
    return before.minus(before if too_small else after)


def contest(
    scenario: Scenario, spaces: list[Variants], goal: Goal, sampler: Sampler, count: int, holder: Batch | None = None
) -> Outcome:
    """By the closed form if it is exact at every point, and else with up to so many replications.

    The winner is judged against its policy as it stands. With the `holder` of another contest, it is judged against
    that, and the search is only a glance.
    """
    starts = {space.policy: holder or _starting_batch(scenario, space.policy) for space in spaces}
    try:
        solved(sampler, goal, list(starts.values()), messages.SEARCHING())
        effort = GLANCE if holder else full_effort(goal, simulated=False)
        return _play(spaces, starts, goal, sampler, effort, count=0)
    except NotExactError:
        effort = GLANCE if holder else full_effort(goal, simulated=True)
    known = [*starts.values(), *_on_the_grids(spaces, sampler, effort)]
    while True:
        measure = goal.measuring(known)
        afforded = _replications(measure, known, count, _FOR_A_GLANCE if holder else _FOR_A_SEARCH)
        sampler.check_size([batch for start in starts.values() for batch in measure.batches(start)] * _WORK, afforded)
        least = max(effort.least_replications * afforded // count, _LEAST_TO_SCREEN)
        try:
            return _play(spaces, starts, measure, sampler, replace(effort, least_replications=least), afforded)
        except OneLifeFailsError as error:
            known.append(error.batch)


def _starting_batch(scenario: Scenario, policy: str) -> Batch:
    """The policy as the scenario states it or, for one that the paths add, the scenario's first."""
    name = policy if policy in policies_of(scenario) else next(iter(policies_of(scenario)))
    alone = only_policy(scenario, name)
    return batch_of(alone, name, Uncertainty.of(alone))


def _on_the_grids(spaces: list[Variants], sampler: Sampler, effort: Effort) -> Iterator[Batch]:
    for space in spaces:
        for point in each(sampler, first_grid(space.axes, effort), messages.SEARCHING()):
            if isinstance(batch := space.at(point), Batch):
                yield batch


def _replications(goal: Goal, batches: list[Batch], count: int, allowance: _Allowance) -> int:
    """A fleet that is followed for ever covers many lives in a replication, so it gets fewer.

    The number does not depend on the engine, so that both give the same answer.
    """
    if goal.years is None and allowance is _FOR_A_SEARCH:
        return count
    some = batches[:: math.ceil(len(batches) / _WORK)]
    plain = sum(batch.workload.events for batch in some) / len(some)
    needed = sum(part.workload.events for batch in some for part in goal.batches(batch)) / len(some)
    work = plain * count
    events = max(allowance.runs * work, min(allowance.cheap_events, allowance.most_runs * work))
    return min(count, max(int(events / needed), allowance.least_replications))


def _play(
    spaces: list[Variants], starts: dict[str, Batch], goal: Goal, sampler: Sampler, effort: Effort, count: int
) -> Outcome:
    """With a count of 0, by the closed form."""
    entrants = []
    for space in spaces:
        search = Search(Trials(space, goal, sampler, count), effort)
        entrants.append(Entrant(search, search.run()))
    entrants.sort(key=lambda entrant: entrant.search.trials.standing(entrant.point, count))
    start = starts[entrants[0].variants.policy]
    batches = [*(entrant.batch for entrant in entrants), start]
    if count:
        samples = simulate(on_fresh_numbers(sampler), goal, batches, count, messages.JUDGING())
        finals = [goal.estimate(found, count) for found in samples]
    else:
        finals = solved(sampler, goal, batches, messages.JUDGING())
    return Outcome(entrants, finals[:-1], start, finals[-1])
