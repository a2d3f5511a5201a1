"""The points that a search has tried, and what is known of each."""

from collections import defaultdict
from collections.abc import Iterable

from fleetlife.core.notices import Notice
from fleetlife.engines.batch import Batch
from fleetlife.experiments.optimize.goal import Estimate, Goal
from fleetlife.experiments.variation.evaluation import each, solve_all
from fleetlife.experiments.variation.variants import Point, Variants
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.sampler import Sampler


def simulate(sampler: Sampler, goal: Goal, batches: list[Batch], count: int, task: Notice) -> list[list[Sample]]:
    """The samples that the goal needs of each batch."""
    needed = [goal.batches(batch) for batch in batches]
    samples = iter(sampler.sample([batch for group in needed for batch in group], count, task, goal.keep))
    return [[next(samples) for _ in group] for group in needed]


def solved(sampler: Sampler, goal: Goal, batches: list[Batch], task: Notice) -> list[Estimate]:
    """The objective of each batch by the closed form."""
    values = solve_all(sampler, goal.solve, [batch.case for batch in batches], task)
    return [Estimate.exact(value, goal.accuracy(batch)) for value, batch in zip(values, batches, strict=True)]


class Trials:
    """Points are only ever compared on the same replications. `replications` is 0 under the closed form."""

    def __init__(self, variants: Variants, goal: Goal, sampler: Sampler, replications: int) -> None:
        self.variants, self.goal, self.sampler, self.replications = variants, goal, sampler, replications
        self.batches: dict[Point, Batch] = {}
        self.problems: dict[Point, Notice] = {}
        self.counts: dict[Point, int] = {}
        """The replications of each valid point, in the order in which they were first tried."""
        self._exact: dict[Point, Estimate] = {}
        self._samples: dict[Point, list[Sample]] = {}
        self._standings: dict[tuple[Point, int], tuple[float, float]] = {}

    def valid(self, points: Iterable[Point], task: Notice) -> list[Point]:
        """Those points that have a batch. The others' problems are kept."""
        wanted = list(dict.fromkeys(points))
        for point in each(self.sampler, [p for p in wanted if p not in self.batches and p not in self.problems], task):
            found = self.variants.at(point)
            if isinstance(found, Notice):
                self.problems[point] = found
            elif problem := self.goal.problem(found.case, self.variants.values(point)):
                self.problems[point] = problem
            else:
                self.batches[point] = found
        return [point for point in wanted if point in self.batches]

    def evaluate(self, points: Iterable[Point], count: int, task: Notice) -> list[Point]:
        """Bring points up to so many replications, and give those that are valid."""
        valid = self.valid(points, task)
        new = [point for point in valid if point not in self.counts]
        if self.replications:
            self._simulate(new, valid, count, task)
        else:
            found_exact = solved(self.sampler, self.goal, [self.batches[point] for point in new], task)
            self._exact.update(zip(new, found_exact, strict=True))
        self.counts.update({point: max(self.counts.get(point, 0), count) for point in valid})
        return valid

    def _simulate(self, new: list[Point], valid: list[Point], count: int, task: Notice) -> None:
        short: dict[int, list[Sample]] = defaultdict(list)
        for point in valid:
            if self.counts.get(point, count) < count:
                short[self.counts[point]] += self._samples[point]
        for samples in short.values():
            self.sampler.extend(samples, count, task)
        if new:
            found = simulate(self.sampler, self.goal, [self.batches[point] for point in new], count, task)
            self._samples.update(zip(new, found, strict=True))

    def estimate(self, point: Point, count: int) -> Estimate:
        if not self.replications:
            return self._exact[point]
        return self.goal.estimate(self._samples[point], count)

    def standing(self, point: Point, count: int) -> tuple[float, float]:
        """Lower is better: the floors come first, and then the objective, less its rounding."""
        if (point, count) not in self._standings:
            estimate = self.estimate(point, count)
            shortfall = self.goal.shortfall(estimate, self.replications)
            self._standings[point, count] = shortfall, float(f"{estimate.value:.11e}")
        return self._standings[point, count]

    def ranked(self, count: int, points: Iterable[Point] | None = None) -> list[Point]:
        """Some points, or all that have so many replications, from the best. A tie goes to the one listed first."""
        among = (point for point, has in self.counts.items() if has >= count) if points is None else points
        return sorted(among, key=lambda point: self.standing(point, count))
