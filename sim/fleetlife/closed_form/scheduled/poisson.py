"""Units whose lives end on schedule. Their cost is a constant, a compound Poisson sum and the overhauls' random costs.

With w(t) the worth of a running cost, λ(t) a mode's intensity and C its cost, the sum has mean E[C] ∫ w λ dt and
variance E[C²] ∫ w² λ dt. An overhaul at t adds w(t)² Var[C].
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np

from fleetlife.closed_form.accounts import Accounts
from fleetlife.closed_form.distributions.amounts import Amount
from fleetlife.closed_form.machine import Machine
from fleetlife.closed_form.scheduled.pieces import Pieces
from fleetlife.closed_form.scheduled.timeline import Cohort, Timeline, timelines
from fleetlife.model.money import Array
from fleetlife.scenario.distributions import mean_of

_TIME_CELLS = 2048
_WORK = 100_000  # cells of all cohorts together


@dataclass(frozen=True)
class Draws:
    """Independent draws of a cost, each counting at a worth: so many of them, or a Poisson number with that mean."""

    amount: Amount
    worth: Array
    number: Array


@dataclass
class Risks:
    """The random part of a fleet's cost."""

    listed: bool
    """Whether the draws are to be listed, beyond their variance."""
    variance: float = 0.0
    poisson: list[Draws] = field(default_factory=list)
    planned: list[Draws] = field(default_factory=list)


def add_scheduled(accounts: Accounts, risks: Risks, machine: Machine, cohorts: list[Cohort]) -> None:
    """The units in an asset type's places from just after time 0, as they fare if no failure ends a life."""
    waiting = {machine.name: cohorts} if cohorts else {}
    machines = {machine.name: machine}
    cells = min(_TIME_CELLS, _WORK / max(len(cohorts), 1))
    while waiting:
        successors: dict[str, Counter[Cohort]] = defaultdict(Counter)
        for name, group in waiting.items():
            if name not in machines:
                machines[name] = Machine(machine.case, name, with_k=machine.with_k)
            holder = machines[name]
            for timeline in timelines(holder.asset, holder.rules, group, holder.horizon, holder.successors):
                add_upkeep(accounts, risks, holder, timeline, cells)
                _add_trades(accounts, holder, timeline)
                for successor, cohort in timeline.handed_on:
                    successors[successor][cohort._replace(units=1)] += cohort.units
        waiting = {
            name: [cohort._replace(units=units) for cohort, units in alike.items()]
            for name, alike in successors.items()
        }


def add_upkeep(
    accounts: Accounts, risks: Risks, machine: Machine, timeline: Timeline, cells: float = _TIME_CELLS
) -> None:
    """All the costs of a timeline but its purchases and sales."""
    _add_ownership(accounts, machine, timeline)
    _add_planned(accounts, risks, machine, timeline)
    if machine.repairable and len(timeline.pieces):
        _add_failures(accounts, risks, machine, timeline.pieces, cells)


def _add_ownership(accounts: Accounts, machine: Machine, timeline: Timeline) -> None:
    money, pieces = machine.discounting, timeline.pieces
    age, times = pieces.year_of_age, pieces.middle
    worth = pieces.units * (money.annuity(pieces.end) - money.annuity(pieces.start))
    level = machine.cost_level(pieces.bought) * pieces.cost_factor
    annual = {name: costs[age] if name == "revenue" else costs[age] * level for name, costs in machine.annual.items()}
    accounts.add_running(annual, times, worth)
    consumed = machine.consumed(pieces, money.decay if money.continuous else 0.0)
    worth = pieces.units * machine.cost_level(pieces.bought) * (1.0 if money.continuous else money.running(times))
    accounts.add_running(consumed, times, worth)
    if machine.tax:
        worth = pieces.units * (money.nominal.annuity(pieces.end) - money.nominal.annuity(pieces.start))
        paid = (1 + money.inflation) ** pieces.bought * machine.price_level(pieces.bought)
        accounts.add("tax", times, -machine.tax * machine.write_off[age] * paid * worth)


def _add_trades(accounts: Accounts, machine: Machine, timeline: Timeline) -> None:
    money = machine.discounting
    for time, bought, units, factor in (timeline.replacements, timeline.kept):
        worth = units * money.capital(time) * machine.price_level(bought)
        accounts.add("resale", time, -worth * machine.resale(time - bought, factor))
        accounts.add("tax", time, worth * machine.sale_tax(time - bought, factor))
    time, _, units, _ = timeline.purchases
    accounts.add("purchase", time, units * money.capital(time) * machine.price_level(time) * machine.asset.price)


def _add_planned(accounts: Accounts, risks: Risks, machine: Machine, timeline: Timeline) -> None:
    jobs = [
        ("overhauls", machine.overhaul, timeline.overhauls),
        ("inspections", machine.inspection, timeline.inspections),
        ("replacements", machine.replacement, timeline.replacements),
        *(("changes", job, events) for job, events in zip(machine.changes, timeline.changes, strict=True)),
    ]
    for name, job, (time, _, units, _) in jobs:
        if not len(time):
            continue
        worth, amount = machine.discounting.running(time), job.amount()
        accounts.count(name, time, units)
        accounts.add_running({job.category: mean_of(job.cost), **job.extras}, time, units * worth)
        if amount.variance:
            risks.variance += amount.variance * float(units @ (worth * (1 - machine.tax)) ** 2)
            if risks.listed:
                risks.planned.append(Draws(amount, worth * (1 - machine.tax), units))


def _add_failures(accounts: Accounts, risks: Risks, machine: Machine, pieces: Pieces, cells: float) -> None:
    money, net = machine.discounting, 1 - machine.tax
    if money.continuous and money.decay and risks.listed:
        pieces, _ = pieces.divided((pieces.end - pieces.start) * cells / machine.horizon)
    times = pieces.middle
    if money.continuous:
        moments = [mode.failures(pieces, [0.0, money.decay, 2 * money.decay]) for mode in machine.repairable]
    else:
        powers = money.running(times) ** np.arange(3)[:, None]
        moments = [mode.failures(pieces, [0.0]) * powers for mode in machine.repairable]
    paid = machine.paid_share(pieces, np.sum(moments, axis=0)[0])
    cell = (times * _TIME_CELLS / machine.horizon if money.continuous else times).astype(np.intp)
    for mode, moment in zip(machine.repairable, moments, strict=True):
        job, (count, worth, square) = mode.job, moment * pieces.units
        accounts.count("failures", times, count)
        factor = mode.cost_factor[pieces.year_of_age] * machine.cost_level(pieces.bought) * pieces.cost_factor
        accounts.add_running({job.category: mean_of(job.cost) * factor * paid, **job.extras}, times, worth)
        size, extra = factor, sum(job.extras.values())
        if extra:  # the factor leaves downtime and spares alone
            size = (factor * mean_of(job.cost) + extra) / job.amount().mean
        alike = cell if np.ptp(size) == 0 else np.unique(cell + 1j * size, return_inverse=True)[1]
        for amount, share, scale in ((job.amount(), paid, size), (job.amount(covered=True), 1 - paid, 1.0)):
            risks.variance += amount.square * net**2 * float(square @ (share * scale**2))
            if risks.listed and amount.square:
                number = np.bincount(alike, count * share).astype(float)
                total = np.bincount(alike, worth * share * scale)
                some = (number > 1e-200) & (total > 0)
                risks.poisson.append(Draws(amount, net * total[some] / number[some], number[some]))
