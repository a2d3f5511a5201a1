"""The equivalent annual cost of one unit, by the age at which it is sold."""

import dataclasses
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.closed_form.accounts import level_stock_cost
from fleetlife.closed_form.machine import Machine
from fleetlife.closed_form.reasons import Reason
from fleetlife.closed_form.renewal.life import Flow, Life
from fleetlife.closed_form.scheduled.pieces import MOMENT
from fleetlife.closed_form.scheduled.timeline import Cohort, Timeline, first_life
from fleetlife.model.money import Array, Discounting, year_number
from fleetlife.scenario.case import Case
from fleetlife.scenario.endless import longest_life


@dataclass(frozen=True)
class LifeCurve:
    """Expected present values after tax, for a unit that is sold at each age unless its life ends before."""

    ages: Array
    capital: Array
    """The price, less the sale and the tax that depreciation saves."""
    running: Array
    revenue: Array
    annuity: Array
    resale: Array
    """At today's prices, before tax."""
    survival: Array
    reasons: tuple[Reason, ...] = ()
    write_off: Array | float = 0.0
    """The part of `capital` that is the tax saved by depreciation, as a negative cost."""
    progressing: Array | float = 0.0
    """The part of `running` that progress changes."""

    @property
    def exact(self) -> bool:
        return not self.reasons

    @property
    def cost(self) -> Array:
        return self.capital + self.running - self.revenue

    @property
    def eac(self) -> Array:
        return self.cost / self.annuity

    def among(self, ages: Array) -> "LifeCurve":
        """The curve at some of its own ages."""
        rows = np.searchsorted(self.ages, ages)
        columns: dict[str, Any] = {name: v[rows] for name, v in vars(self).items() if isinstance(v, np.ndarray)}
        return dataclasses.replace(self, **columns)


class Tenure:
    """Keeping one unit from time 0, for any time up to `end`. The rules of the case hold as they stand."""

    def __init__(self, machine: Machine, end: float, cohort: Cohort | None = None) -> None:
        self.machine, self.cohort = machine, cohort or Cohort()
        self.timeline = first_life(machine.asset, machine.rules, self.cohort, end)
        self.reasons = machine.reasons
        origin = self.cohort.origin
        self.outlay = machine.asset.price
        """What having the unit at time 0 costs: its price, or what selling it would have brought."""
        if origin:
            self.outlay = float(sum(machine.opening([origin]).values())[0])  # type: ignore[index]

    @property
    def breaks(self) -> Array:
        """The times at which the cost of keeping the unit jumps."""
        return np.concatenate([self.timeline.inspections.time, *(work + skip for work, skip in self._work)])

    @property
    def _work(self) -> list[tuple[Array, float]]:
        """The times of its overhauls and of its stops, each with the years before a sale in which they are skipped."""
        rules, timeline = self.machine.rules, self.timeline
        work = [(timeline.overhauls.time, (rules.overhaul and rules.overhaul.skip_within_years) or 0.0)]
        return work + ([(timeline.changes[0].time, rules.change_outs.skip_within_years)] if rules.change_outs else [])

    def at(self, times: ArrayLike, *, replaced: bool = True) -> LifeCurve:
        """A unit that is `replaced` at the times, and not only sold at a horizon, may skip its last work."""
        times = np.asarray(times, dtype=float)
        curve = self._along(self.timeline, times)
        if not (replaced and self.machine.case.skips_work(self.machine.name)):
            return curve
        columns: dict[str, Any] = {name: v.copy() for name, v in vars(curve).items() if isinstance(v, np.ndarray)}
        for rows in self._skipping_alike(times):
            sale = float(times[rows].max())
            shorter = self._along(
                first_life(self.machine.asset, self.machine.rules, self.cohort, sale, sale), times[rows]
            )
            for name, values in columns.items():
                values[rows] = getattr(shorter, name)
        return dataclasses.replace(curve, **columns)

    def _skipping_alike(self, sales: Array) -> list[list[int]]:
        """The positions of the sales before which work is skipped, grouped where the same work is."""
        skipping = [(work, skip) for work, skip in self._work if skip]
        firsts = np.array([np.searchsorted(work, sales - skip - MOMENT) for work, skip in skipping])
        ends = np.array([np.searchsorted(work, sales - MOMENT) for work, _ in skipping])
        # Where the two skips differ, a skipped overhaul can bring on a stop that only some of the sales skip.
        is_alone = len({skip for _, skip in skipping}) > 1
        groups: dict[Any, list[int]] = {}
        for row in np.flatnonzero((firsts < ends).any(axis=0)).tolist():
            groups.setdefault(row if is_alone else tuple(firsts[:, row]), []).append(row)
        return list(groups.values())

    def _along(self, timeline: Timeline, times: Array) -> LifeCurve:
        machine, life = self.machine, Life(self.machine, self.cohort, timeline, times)
        over = (times > life.length) & bool(life.planned)
        sold, alive = life.sale(times), np.where(over, 0.0, life.survival_at(times))
        capital = self.outlay + alive * machine.discounting.capital(times) * (sold["resale"] + sold["tax"])
        annuity = _present(life, life.weighted(life.service), times)
        running = level_charge(machine.case, machine.name) * annuity + alive * machine.changeover(times)
        revenue = write_off = progressing = np.zeros_like(times)
        for flow in life.expected:
            if flow.kind == "write_off":
                write_off = write_off + _present(life, flow, times)
            elif flow.kind == "running" and flow.category == "revenue":
                revenue = revenue - _present(life, flow, times)
            elif flow.kind == "running" and flow.category in machine.moved_by_progress:
                progressing = progressing + _present(life, flow, times)
            elif flow.kind == "running":
                running = running + _present(life, flow, times)
            elif flow.kind != "count" and flow.category != "purchase":
                capital = capital + _present(life, flow, times)
        net = 1 - machine.tax
        return LifeCurve(
            ages=times,
            capital=capital + write_off,
            running=net * (running + progressing),
            revenue=net * revenue,
            annuity=annuity,
            resale=-sold["resale"],
            survival=alive,
            reasons=self.reasons,
            write_off=write_off,
            progressing=net * progressing,
        )


def at_level(curve: LifeCurve, price_level: float, cost_level: float) -> LifeCurve:
    """The curve of a unit whose price, and whose running costs, progress has multiplied."""
    return dataclasses.replace(
        curve,
        capital=price_level * curve.capital,
        running=curve.running + (cost_level - 1) * curve.progressing,
        resale=price_level * curve.resale,
        progressing=cost_level * curve.progressing,
    )


def level_charge(case: Case, asset: str) -> float:
    """One unit's equal share of crews and stocks, a year and before tax. All share a stock that none names."""
    assets, fleet, money = case.scenario.assets, case.scenario.fleet, Discounting.of(case.scenario.economics)
    charge = (fleet.crews or 0) * fleet.crew_cost_per_year / sum(other.units for other in assets.values())
    for label, spare in case.scenario.spares.items():
        users = case.spare_users(label)
        if asset in users:
            charge += level_stock_cost(spare, money) / sum(assets[name].units for name in users)
    return charge


def _present(life: Life, flow: Flow, times: Array) -> Array:
    """The present value of a flow up to each time, for a life that begins at time 0."""
    yearly = life.worths[flow.kind].yearly
    cells = flow.cells * yearly[life.pieces.start.astype(np.intp)]
    lumps = flow.lumps * yearly[year_number(life.moments).astype(np.intp) - 1]
    return life.gathered(Flow(flow.category, flow.kind, cells, lumps), times, inclusive=False)


class NewUnit:
    """A unit from new. With standby, its EAC is the mean of a place on duty and a place in waiting."""

    def __init__(self, case: Case, asset: str, *, replace: bool = False) -> None:
        self.end = longest_life(case, asset) if replace else case.last_age(asset)
        case = case.owning(asset).from_new(replace=replace)
        machine = Machine(case.changed("horizon_years", case.years_followed), asset)
        units = case.scenario.assets[asset].units
        self.share = (case.scenario.assets[asset].duty or units) / units
        self.on_duty = Tenure(machine, self.end)
        self.waiting = Tenure(machine, self.end, Cohort(on_duty=False)) if self.share < 1 else None

    def at(self, ages: ArrayLike) -> LifeCurve:
        curve = self.on_duty.at(ages)
        if self.waiting is None:
            return curve
        return mean_of_places(curve, self.waiting.at(ages), self.share)


def mean_of_places(on_duty: LifeCurve, waiting: LifeCurve, share: float) -> LifeCurve:
    """The curve whose EAC is the mean of the two, with a share on duty."""
    weight = (1 - share) * on_duty.annuity / waiting.annuity  # their lives need not be as long
    return dataclasses.replace(
        on_duty,
        capital=share * on_duty.capital + weight * waiting.capital,
        running=share * on_duty.running + weight * waiting.running,
        revenue=share * on_duty.revenue + weight * waiting.revenue,
        survival=share * on_duty.survival + (1 - share) * waiting.survival,
        write_off=share * on_duty.write_off + weight * waiting.write_off,
        progressing=share * on_duty.progressing + weight * waiting.progressing,
    )


def cycle_eac(case: Case) -> dict[str, float]:
    """By asset, E[cost] / E[annuity] of one unit's first life, with its `replace` rule."""
    units = {name: NewUnit(case, name, replace=True) for name in case.scenario.assets}
    return {name: float(unit.at([unit.end]).eac[0]) for name, unit in units.items()}
