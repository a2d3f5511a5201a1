"""Evaluating many variants of a scenario: by the closed form where it is exact, and else by simulation."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import partial
from typing import Any, TypeVar

from fleetlife.core.messages import variation
from fleetlife.core.notices import Notice
from fleetlife.engines.batch import Batch
from fleetlife.engines.replay import engine_check_of, replay
from fleetlife.model.inputs import Uncertainty
from fleetlife.results.common import EngineCheck
from fleetlife.results.variation import Engine
from fleetlife.sampling.sampler import Sampler

T = TypeVar("T")
U = TypeVar("U")
_POINTS_PER_TASK = 4
_FEW_REPLICATIONS = 100


class NotExactError(Exception):
    """The closed form is not exact at some point. All are then simulated, so that like is compared with like."""


def _solve_chunk(solve: Callable[[T], U | None], items: Sequence[T], stop: Any) -> list[U | None]:
    return [None if stop is not None and stop[0] else solve(item) for item in items]


def solve_all(sampler: Sampler, solve: Callable[[T], U | None], items: Sequence[T], task: Notice) -> list[U]:
    """`solve` of each item, on the sampler's threads or cluster. It gives None where it is not exact."""
    if sampler.engine != "auto":
        raise NotExactError
    return solve_each(sampler, solve, items, task)


def solve_each(sampler: Sampler, solve: Callable[[T], U | None], items: Sequence[T], task: Notice) -> list[U]:
    """The same, whichever engine was asked for."""
    chunks = (items[start : start + _POINTS_PER_TASK] for start in range(0, len(items), _POINTS_PER_TASK))
    found: list[Any] = []
    for results in sampler.pool.map(partial(_solve_chunk, solve, chunk) for chunk in chunks):
        if any(result is None for result in results):
            raise NotExactError
        found += results
        sampler.tell(task, len(found) / len(items))
    return found


def each(sampler: Sampler, items: Sequence[T], task: Notice) -> Iterable[T]:
    """The items, with the progress through them reported."""
    for done, item in enumerate(items):
        sampler.tell(task, done / len(items))
        yield item


def part_of(sampler: Sampler, start: float, end: float) -> Sampler:
    """The same sampler, with its progress shown as a stretch of a longer task."""
    part = copy(sampler)
    part.progress = lambda task, share: sampler.progress(task, None if share is None else start + share * (end - start))
    return part


def on_fresh_numbers(sampler: Sampler) -> Sampler:
    """The same sampler, with the next seed."""
    fresh = copy(sampler)
    fresh.seed = (sampler.seed + 1) % 2**63
    return fresh


def check_draws(sampler: Sampler, batch: Batch, replications: int) -> list[Notice]:
    """Refuse uncertain inputs that cross, and give the warnings about those that are truncated."""
    if not isinstance(batch.inputs, Uncertainty):
        return []
    batch.inputs.check_together(batch.case.scenario, sampler.seed, replications)
    return list(batch.inputs.warnings())


def engine_check(sampler: Sampler, batch: Batch, replications: int) -> EngineCheck | None:
    """Under `auto`, replay a simulated batch in SimPy. A disagreement is an error."""
    if sampler.engine != "auto":
        return None
    sampler.prepare(batch)
    return engine_check_of([replay(batch, sampler.seed, replications, check=True)])


def engine_used(sampler: Sampler) -> Engine:
    return "simpy" if sampler.engine == "simpy" else "compiled"


def few_replications(count: int) -> list[Notice]:
    if count < _FEW_REPLICATIONS:
        return [variation.FEW_REPLICATIONS(count=count)]
    return []
