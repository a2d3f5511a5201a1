"""Running batches: the options that every simulating command shares, and the limits on the work."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from types import TracebackType
from typing import Any

import numpy as np

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import engines as says
from fleetlife.core.messages import sampling
from fleetlife.core.notices import Notice
from fleetlife.core.options import check_choice, whole_option
from fleetlife.core.progress import Progress, silent, tell
from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.engines.batch import Batch, run_block
from fleetlife.engines.compiled import loading
from fleetlife.engines.parallel.pools import Pool, Threads, cores
from fleetlife.engines.tally import Keep, Tally
from fleetlife.model.inputs import Uncertainty
from fleetlife.model.rules.events import MOST_EVENTS
from fleetlife.sampling.sample import Sample
from fleetlife.scenario.case import Case, case_of
from fleetlife.scenario.schema import Scenario, source_of
from fleetlife.scenario.uncertain import with_values

ENGINES = ("auto", "simpy", "compiled")
SIMPY_SLOWNESS = 100
_SIMULATING = sampling.SIMULATING()


def batch_of(scenario: Scenario, policy: str | None, uncertainty: Uncertainty | None) -> Batch:
    """A policy's batch. Its case holds the medians of any uncertain inputs, which give the fleet its structure."""
    return Batch(
        case_of(with_values(scenario, uncertainty.medians()) if uncertainty else scenario, policy), uncertainty
    )


def only_lcc(batch: Batch) -> Keep:
    return Keep((batch.layout.total("lcc"),))


@dataclass
class _EngineChoice:
    """The engine in use. Copies of a sampler share it, so that all of them know when `auto` has turned to SimPy."""

    name: str
    why_not_compiled: Notice | None = None
    last_job: tuple[Sequence[Batch], int] | None = None
    """The batches and replications whose size was last allowed."""


class Sampler:
    """Simulates batches on common random numbers. Use it in a `with` block, which also stops the work on Ctrl-C."""

    def __init__(
        self,
        seed: int,
        engine: str = "auto",
        workers: int | None = None,
        scheduler: str | None = None,
        progress: Progress = silent,
    ) -> None:
        self.seed = whole_option(seed, "seed", low=0, high=2**63 - 1)
        check_choice(str(engine), ENGINES, "engine")
        self._choice = _EngineChoice(engine)
        self.workers = None if workers is None else whole_option(workers, "workers", low=1, high=limits.WORKERS)
        self.scheduler, self.progress = scheduler, progress

    @property
    def engine(self) -> str:
        """The engine that was asked for, or "simpy" once `auto` has found that the compiled one cannot be had."""
        return self._choice.name

    def __enter__(self) -> "Sampler":
        if self.scheduler is None:
            self.pool: Pool = Threads(self.workers or cores())
        else:
            from fleetlife.engines.parallel.cluster import Cluster

            self.pool = Cluster(self.scheduler)
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.pool.close()

    def for_studies(self, *, fresh: bool = False) -> "Sampler":
        """A sampler for the many small trials behind advice, whichever engine was asked to report on it.

        With `fresh` it takes the next seed, so that advice is not reported on the random numbers that chose it.
        """
        return Sampler((self.seed + fresh) % 2**63, workers=self.workers, progress=self.progress)

    def beside(self) -> AbstractContextManager["Sampler"]:
        """For the studies beside a run, which SimPy was not asked to play. Both engines give the same numbers."""
        return self.for_studies() if self.engine == "simpy" else nullcontext(self)

    def speed_for(self, case: Case) -> float:
        """The share of the compiled engine's speed that can be had."""
        return 1.0 if self.engine_for(Batch(case)) == "compiled" else 1 / SIMPY_SLOWNESS

    def tell(self, task: Notice, share: float | None) -> None:
        """Report progress."""
        tell(self.progress, task, share)

    def engine_for(self, batch: Batch) -> str:
        """The engine that will simulate a batch. To be sure of that, the compiled one is made ready."""
        workers_alone_compile = self.scheduler is not None and self.engine == "compiled"
        if self._planned_engine(batch) == "compiled" and not workers_alone_compile:
            self.prepare(batch)
        return self._planned_engine(batch)

    def _planned_engine(self, batch: Batch) -> str:
        if batch.custom and self.engine == "compiled":
            raise InputError(sampling.PYTHON_POLICY_NEEDS_SIMPY().at("engine"))
        return "simpy" if batch.custom or self.engine == "simpy" else "compiled"

    def prepare(self, batch: Batch) -> None:
        """Have the compiled engine ready in this process. Failing that, `auto` turns to SimPy if the job allows."""
        why = loading.LOADER.load(batch.fixed, lambda news: self.tell(news, None))
        if why is None or self.engine == "simpy":
            return
        if self.engine == "compiled":
            raise InputError(why.followed_by(says.OR_USE_SIMPY()))
        self._choice.name, self._choice.why_not_compiled = "simpy", why
        if self._choice.last_job:
            self.check_size(*self._choice.last_job)
        if self.progress is silent:
            warnings.warn(str(says.SIMPY_INSTEAD(why=why)), RuntimeWarning, stacklevel=1)
        self.tell(says.SIMPY_INSTEAD(why=why), None)

    def most_replications(self, batches: Sequence[Batch]) -> int:
        """How many replications of these batches the limits allow."""
        load = 0.0
        for batch in batches:
            in_simpy = self._planned_engine(batch) == "simpy"
            limit = limits.EVENTS_PER_SIMPY_RUN if in_simpy else limits.EVENTS_PER_RUN
            # More than an event an hour for each unit is almost surely a slip of units.
            suspect = batch.workload.per_unit > HOURS_PER_YEAR * batch.case.scenario.horizon_years
            load += batch.workload.events / limit * (10 if suspect else 1)
        return int(min(1 / load, limits.REPLICATIONS, limits.REPLICATIONS_IN_ALL / len(batches)))

    def check_size(self, batches: Sequence[Batch], replications: int) -> None:
        """Refuse at once what would take hours."""
        most = self.most_replications(batches)
        if replications > most:
            worst = max(batches, key=lambda batch: batch.workload.events)
            events = replications * sum(batch.workload.events for batch in batches)
            notice = sampling.TOO_MUCH_TO_SIMULATE(
                replications=replications,
                events=events,
                key=worst.workload.key,
                per_unit=worst.workload.per_unit,
                most=most,
                faster=sampling.OR_THE_COMPILED_ENGINE() if self._planned_engine(worst) == "simpy" else None,
            )
            notice = notice.at(source_of(worst.case.scenario))
            if self._choice.why_not_compiled:
                raise InputError(self._choice.why_not_compiled, notice)
            raise InputError(notice)
        self._choice.last_job = batches, replications

    def sample(
        self,
        batches: Sequence[Batch],
        replications: int,
        task: Notice = _SIMULATING,
        keep: Callable[[Batch], Keep] = only_lcc,
    ) -> list[Sample]:
        """Replications 0 to `replications` - 1 of each batch."""
        keeps = [keep(batch) for batch in batches]
        tallies = self._tally(batches, keeps, 0, replications, task)
        return [Sample(*parts) for parts in zip(batches, keeps, tallies, strict=True)]

    def extend(self, samples: Sequence[Sample], replications: int, task: Notice = _SIMULATING) -> None:
        """Bring samples of one size up to a greater one."""
        batches, keeps = [sample.batch for sample in samples], [sample.keep for sample in samples]
        for sample, later in zip(
            samples, self._tally(batches, keeps, samples[0].count, replications, task), strict=True
        ):
            sample.tally.add(later)

    def _tally(self, batches: Sequence[Batch], keeps: list[Keep], first: int, end: int, task: Notice) -> list[Tally]:
        self.check_size(batches, end)
        engines = [self.engine_for(batch) for batch in batches]
        done, whole = 0.0, (end - first) * sum(batch.workload.events for batch in batches)
        tallies: dict[int, Tally] = {}
        for index, tally in self._blocks(batches, engines, keeps, first, end):
            _check_block(batches[index], tally)
            if tallies.setdefault(index, tally) is not tally:
                tallies[index].add(tally)
            done += tally.count * batches[index].workload.events
            self.tell(task, min(done / whole, 1.0))
        return [tallies[index] for index in range(len(batches))]

    def _blocks(
        self, batches: Sequence[Batch], engines: list[str], keeps: list[Keep], first: int, end: int
    ) -> Iterator[tuple[int, Tally]]:
        def tasks(here: bool) -> Iterator[Any]:
            for index, (batch, engine) in enumerate(zip(batches, engines, strict=True)):
                # SimPy holds the interpreter's lock, so threads would gain it nothing and would not hear Ctrl-C.
                if here == (engine == "simpy" and self.scheduler is None):
                    size = batch.block_size(engine)
                    for start in range(first, end, size):
                        block = partial(
                            run_block, batch, engine, self.seed, start, min(size, end - start), keeps[index]
                        )
                        yield partial(_numbered, index, block)

        yield from self.pool.map(tasks(here=False))
        yield from (task(None) for task in tasks(here=True))


def _numbered(index: int, block: Callable[[Any], Tally], stop: Any) -> tuple[int, Tally]:
    return index, block(stop)


def _check_block(batch: Batch, tally: Tally) -> None:
    policy, source = batch.case.name, source_of(batch.case.scenario)
    if tally.mean[batch.layout.total("runaway")]:
        raise InputError(sampling.RUNAWAY_UNIT(policy=policy, most=MOST_EVENTS, key=batch.workload.key).at(source))
    if not np.isfinite(tally.squares).all():
        raise InputError(sampling.SIMULATED_COSTS_OVERFLOW(policy=policy).at(source))
