"""One unit, from time 0 until it is replaced.

While it lives it follows its timeline and gathers costs G(t). It is still there with chance S(t) = exp(-H(t)),
so its expected cost is ∫ S dG, plus what its end brings. Time is cut into pairs of cells in which S barely changes, and
each such integral is a trapezoid rule with one Richardson step, good to about 1e-9.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleetlife.closed_form.distributions.amounts import Amount
from fleetlife.closed_form.machine import Job, Machine, Mode
from fleetlife.closed_form.scheduled.pieces import MOMENT, Pieces
from fleetlife.closed_form.scheduled.timeline import Cohort, Timeline, first_life
from fleetlife.model.money import Array, value_factor
from fleetlife.scenario.distributions import mean_of

_HAZARD_STEP = 0.02
_CERTAIN = 40.0  # the cumulative hazard at which a life is over
_PAIRS = 400
_FINEST = 1e-11  # the least share of its time or its hours that a cell can resolve


@dataclass(frozen=True)
class Worth:
    """An amount in year n, of a life that began at time u, is worth exp(-decay u) × yearly[n - 1] of itself."""

    decay: float
    yearly: Array


@dataclass(frozen=True)
class Flow:
    """Amounts along a life. What does not depend on when the life began is already discounted into them."""

    category: str
    kind: str
    """Its key in `Life.worths`."""
    cells: Array
    lumps: Array
    """At each of `Life.moments`."""


@dataclass(frozen=True)
class Scatter:
    """Random costs along a life: a Poisson number in each cell, or one at some of the moments."""

    amount: Amount
    cells: Array
    lumps: Array


def _in_cells(at_edges: Array) -> Array:
    """The weight of each cell in ∫ f dG, from f at the edges of the pairs."""
    first, middle, last = at_edges[:-2:2], at_edges[1::2], at_edges[2::2]
    return np.column_stack([first / 2 + 2 * middle / 3 - last / 6, last / 2 + 2 * middle / 3 - first / 6]).ravel()


class Life:
    def __init__(self, machine: Machine, cohort: Cohort, timeline: Timeline, marks: Array | None = None) -> None:
        """`marks` are times that are to be edges of cells."""
        self.machine, self.money, self.cohort = machine, machine.discounting, cohort
        self.age = cohort.origin.age_years if cohort.origin else 0.0
        self.value_factor = value_factor(machine.asset, cohort.origin)
        self.cost_factor = cohort.origin.cost_factor if cohort.origin else 1.0
        self.is_random = cohort.on_duty and machine.ends_at_random
        pieces = timeline.pieces
        if len(pieces):
            pieces = pieces if marks is None else pieces.cut(marks)
            pieces = self._refined(pieces) if self.is_random else pieces
        self.pieces, self.edges = pieces, np.append(0.0, pieces.end)
        self.length = float(self.edges[-1])
        jobs = timeline.overhauls, timeline.inspections, timeline.replacements, *timeline.changes
        times = [events.time[events.time <= self.length + MOMENT] for events in jobs]
        self.moments = np.concatenate(times)
        kinds = np.repeat(np.arange(len(jobs)), list(map(len, times)))
        self.overhauled, inspected, self.replaced, *changed = (1.0 * (kinds == kind) for kind in range(len(jobs)))
        planned = machine.overhaul, machine.inspection, *machine.changes
        self._work = list(zip(planned, (self.overhauled, inspected, *changed), strict=True))
        """Each kind of planned job, and whether it is done at each moment."""
        self.dear = self.moments[sum(changed[:1], self.overhauled) > 0]
        """The times of its overhauls and stops."""
        self._counts, self._ending, hazard = self._hazards(pieces)
        self.survival = np.exp(-np.append(0.0, np.cumsum(hazard)))
        self.planned = float(self.survival[-1]) if self.replaced.any() else 0.0
        """The chance of reaching a planned replacement, which is at `length`."""

    @classmethod
    def of(cls, machine: Machine, cohort: Cohort) -> "Life":
        return cls(machine, cohort, first_life(machine.asset, machine.rules, cohort, machine.horizon))

    def _hazards(self, pieces: Pieces) -> tuple[Array, Array, Array]:
        """By mode and piece, the failures expected and the share of them that end the life; and the hazard of that."""
        modes, rule = self.machine.modes, self.machine.rules.replace
        counts = np.array([mode.failures(pieces, [0.0])[0] for mode in modes]).reshape(len(modes), len(pieces))
        fatal = np.array([mode.fatal for mode in modes], dtype=bool)
        ending = np.ones_like(counts) * fatal[:, None]
        if rule and rule.at_failure and not fatal.all():
            from scipy.special import gammaincc

            left = max(rule.at_failure - (self.cohort.origin.failures if self.cohort.origin else 0), 1)
            repairable = counts[~fatal].sum(axis=0)
            fewer = gammaincc(left, np.cumsum(repairable))
            hazard = np.where(fewer > 1e-300, np.diff(-np.log(np.maximum(fewer, 1e-300)), prepend=0), repairable)
            ending[~fatal] = np.clip(hazard / np.maximum(repairable, 1e-300), 0, 1)
        return counts, ending, (counts * ending).sum(axis=0)

    def _refined(self, pieces: Pieces) -> Pieces:
        """Pairs of cells, up to where the unit is sure to have failed, graded towards each start from 0 hours."""
        fresh = np.flatnonzero(pieces.last_hours > 2 * pieces.hours - pieces.part_lag.max(axis=1, initial=0))[:50]
        steps = np.outer((pieces.end - pieces.start)[fresh], 2 ** (-np.arange(1, 90) / 3))
        pieces = pieces.cut((pieces.start[fresh, None] + steps)[steps > 1e-13])
        for _ in range(12):
            hazard = self._hazards(pieces)[2]
            before = np.append(0.0, np.cumsum(hazard)[:-1])
            row = np.flatnonzero(before < _CERTAIN)
            pieces = pieces.part(row, pieces.start[row], pieces.end[row])
            length, run = pieces.end - pieces.start, pieces.hours / np.maximum(pieces.use, 1)
            parts = np.maximum(hazard[row] / _HAZARD_STEP / np.exp(before[row] / 10), length / pieces.end[-1] * _PAIRS)
            parts = np.minimum(parts, np.minimum(64, length / (_FINEST * (pieces.end + run))))
            if parts.max() <= 1.25:
                break
            pieces, _ = pieces.divided(parts)
        return pieces.divided(np.full(len(pieces), 2))[0]

    def in_cells(self, at_edges: Array) -> Array:
        return _in_cells(at_edges) if self.is_random else (at_edges[:-1] + at_edges[1:]) / 2

    def survival_at(self, times: Array) -> Array:
        return np.interp(times, self.edges, self.survival)

    @cached_property
    def worths(self) -> dict[str, Worth]:
        money, years = self.money, np.arange(1.0, math.ceil(self.machine.horizon) + 2)
        capital = Worth(float(money.decay), np.ones_like(years))
        worths = {"capital": capital, "running": capital, "write_off": capital, "count": replace(capital, decay=0.0)}
        if not money.continuous:
            worths["running"] = Worth(0.0, money.running(years))
            worths["write_off"] = Worth(-math.log1p(money.inflation), money.nominal.running(years))
        return worths

    def _over_cells(self, category: str, kind: str, cells: Array) -> Flow:
        return Flow(category, kind, cells, np.zeros_like(self.moments))

    def _at_moments(self, category: str, kind: str, lumps: Array) -> Flow:
        return Flow(category, kind, np.zeros(len(self.pieces)), lumps * np.exp(-self.worths[kind].decay * self.moments))

    @cached_property
    def service(self) -> Flow:
        """A running cost of 1 a year."""
        return self._over_cells(
            "", "running", np.diff(self.money.annuity(self.edges) if self.money.continuous else self.edges)
        )

    @cached_property
    def _present_counts(self) -> Array:
        decay = self.worths["running"].decay
        if not decay:
            return self._counts
        return np.array([mode.failures(self.pieces, [decay])[0] for mode in self.machine.modes])

    @cached_property
    def _paid(self) -> Array:
        return self.machine.paid_share(self.pieces, self._counts.sum(axis=0))

    def _amounts(self, job: Job, mode: Mode) -> list[tuple[Amount, Array]]:
        """What a job that a mode calls for may cost, each with its share of the mode's failures in every cell."""
        factors = mode.cost_factor[self.pieces.year_of_age] * self.cost_factor
        paid = [(job.amount(factor=float(factor)), self._paid * (factors == factor)) for factor in np.unique(factors)]
        return [*paid, (job.amount(covered=True), 1 - self._paid)]

    def _job_flows(self, job: Job, mode: Mode, present: Array) -> list[Flow]:
        paid = mode.cost_factor[self.pieces.year_of_age] * self.cost_factor * self._paid
        costs: dict[str, Array | float] = {job.category: mean_of(job.cost) * paid, **job.extras}
        return [self._over_cells(category, "running", cost * present) for category, cost in costs.items()]

    @cached_property
    def upkeep(self) -> list[Flow]:
        """The expected costs of a unit for as long as it lives, before the tax relief on running costs."""
        machine, age = self.machine, self.pieces.year_of_age
        flows = []
        for name, yearly in machine.annual.items():
            level = 1.0 if name == "revenue" else self.cost_factor
            flows.append(self._over_cells(name, "running", level * yearly[age] * self.service.cells))
        for mode, present, ending in zip(machine.modes, self._present_counts, self._ending, strict=True):
            if not mode.fatal:
                flows += self._job_flows(mode.job, mode, present * (1 - ending))
        for name, cost in machine.consumed(self.pieces, self.worths["running"].decay).items():
            flows.append(self._over_cells(name, "running", cost))
        for job, done in self._work:
            costs = {job.category: mean_of(job.cost), **job.extras} if done.any() else {}
            flows += [self._at_moments(category, "running", cost * done) for category, cost in costs.items()]
        if machine.tax:
            time = np.diff(self.money.nominal.annuity(self.edges) if self.money.continuous else self.edges)
            saved = machine.tax * machine.write_off[age] * (1 + self.money.inflation) ** -self.age
            flows.append(self._over_cells("tax", "write_off", -saved * time))
        return flows

    def scatter(self) -> list[Scatter]:
        """The random costs within `upkeep`."""
        found = [Scatter(job.amount(), np.zeros(len(self.pieces)), done) for job, done in self._work]
        for mode, count in zip(self.machine.modes, self._counts * (1 - self._ending), strict=True):
            for amount, share in self._amounts(mode.job, mode):
                found.append(Scatter(amount, count * share, np.zeros_like(self.moments)))
        return [s for s in found if (s.amount.square and s.cells.any()) or (s.amount.variance and s.lumps.any())]

    def endings(self) -> list[tuple[Amount, Array]]:
        """The cost of each way to end at random, and its share of each cell's hazard."""
        hazards = self._counts * self._ending
        found = []
        for mode, share in zip(self.machine.modes, hazards / np.maximum(hazards.sum(axis=0), 1e-300), strict=True):
            job = mode.job if mode.fatal else self.machine.replacement
            found += [(amount, share * part) for amount, part in self._amounts(job, mode)]
        return [(amount, share) for amount, share in found if share.any()]

    def sale(self, times: Array) -> dict[str, Array]:
        """What selling the unit costs at today's prices, by category."""
        ages = self.age + times
        return {
            "resale": -self.machine.resale(ages, self.value_factor),
            "tax": self.machine.sale_tax(ages, self.value_factor),
        }

    def weighted(self, flow: Flow) -> Flow:
        """A flow, times the chance that the unit is still there."""
        cells, lumps = flow.cells * self.in_cells(self.survival), flow.lumps * self.survival_at(self.moments)
        return Flow(flow.category, flow.kind, cells, lumps)

    @cached_property
    def expected(self) -> list[Flow]:
        """Every expected cost and count, the purchase of the next unit included."""
        machine, ended = self.machine, -np.diff(self.survival)
        repairs = (self._counts * (1 - self._ending)).sum(axis=0)
        flows = [*self.upkeep, self._over_cells("failures", "count", repairs)]
        flows += [
            self._at_moments("overhauls", "count", self.overhauled),
            self._at_moments("replacements", "count", self.replaced),
        ]
        flows += [
            self._at_moments(name, "running", cost * self.replaced) for name, cost in machine.replacement.extras.items()
        ]
        flows = [self.weighted(flow) for flow in flows]
        # A unit that is far past its life fails within one cell, however short.
        hazard = (self._counts * self._ending).sum(axis=0)
        exposed = np.where(hazard > 1, ended / np.maximum(hazard, 1), self.in_cells(self.survival))
        for mode, present, ending in zip(machine.modes, self._present_counts, self._ending, strict=True):
            if ending.any():
                job = mode.job if mode.fatal else machine.replacement
                flows += self._job_flows(job, mode, exposed * present * ending)
        flows += [self._over_cells(name, "count", ended) for name in ("failures", "replacements")]
        worth = self.money.capital(self.edges)
        for category, cost in (self.sale(self.edges) | {"purchase": machine.asset.price}).items():
            present = cost * worth
            flows.append(
                Flow(category, "capital", ended * self.in_cells(present), self.replaced * self.planned * present[-1])
            )
        return flows

    def gathered(self, flow: Flow, times: Array, inclusive: np.ndarray | bool) -> Array:
        """A flow's sum up to each time, with or without what falls due at that very moment."""
        total = np.interp(times, self.edges, np.append(0.0, np.cumsum(flow.cells)))
        if flow.lumps.any():
            order = np.argsort(self.moments, kind="stable")
            due = np.searchsorted(self.moments[order], times + np.where(inclusive, MOMENT, -MOMENT))
            total = total + np.append(0.0, np.cumsum(flow.lumps[order]))[due]
        return total
