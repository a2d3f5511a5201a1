"""The equivalent annual cost of one unit, by the age at which it is sold."""

import dataclasses
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.closed_form.accounts import level_stock_cost
from fleetlife.closed_form.machine import Machine
from fleetlife.closed_form.reasons import Reason
from fleetlife.closed_form.renewal.life import Flow, Life
from fleetlife.closed_form.scheduled.pieces import MOMENT
from fleetlife.closed_form.scheduled.timeline import Cohort, first_life
from fleetlife.model.money import Array, Discounting, year_number
from fleetlife.scenario.case import Case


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

    @property
    def exact(self) -> bool:
        return not self.reasons

    @property
    def cost(self) -> Array:
        return self.capital + self.running - self.revenue

    @property
    def eac(self) -> Array:
        return self.cost / self.annuity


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
            self.outlay = float(sum(machine.opening(np.array([origin.age_years])).values())[0])  # type: ignore[index]

    @property
    def breaks(self) -> Array:
        """The times at which the cost of keeping the unit jumps."""
        return np.append(self.timeline.overhauls.time, self.timeline.inspections.time)

    def at(self, times: ArrayLike) -> LifeCurve:
        times = np.asarray(times, dtype=float)
        machine, life = self.machine, Life(self.machine, self.cohort, self.timeline, times)
        over = (times > life.length) & bool(life.planned)
        sold, alive = life.sale(times), np.where(over, 0.0, life.survival_at(times))
        capital = self.outlay + alive * machine.discounting.capital(times) * (sold["resale"] + sold["tax"])
        annuity = _present(life, life.weighted(life.service), times)
        running = level_charge(machine.case, machine.name) * annuity + alive * self.changeover(times)
        revenue = write_off = np.zeros_like(times)
        for flow in life.expected:
            if flow.kind == "write_off":
                write_off = write_off + _present(life, flow, times)
            elif flow.kind == "running" and flow.category == "revenue":
                revenue = revenue - _present(life, flow, times)
            elif flow.kind == "running":
                running = running + _present(life, flow, times)
            elif flow.kind != "count" and flow.category != "purchase":
                capital = capital + _present(life, flow, times)
        net, capital, resale = 1 - machine.tax, capital + write_off, -sold["resale"]
        return LifeCurve(times, capital, net * running, net * revenue, annuity, resale, alive, self.reasons, write_off)

    def changeover(self, times: ArrayLike) -> Array:
        """The present cost, before tax, of the downtime and the spare of a replacement that begins at a time."""
        money, times = self.machine.discounting, np.asarray(times, dtype=float)
        cost = np.zeros_like(times)
        for category, amount in self.machine.replacement.extras.items():
            cost += amount * money.running(times if category == "spares" else times + 10 * MOMENT)
        return cost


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
        case = case.owning(asset).from_new(replace=replace)
        machine = Machine(case, asset)
        units = case.scenario.assets[asset].units
        self.share = (case.scenario.assets[asset].duty or units) / units
        self.end = case.scenario.horizon_years if replace else case.last_age(asset)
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
    )


def cycle_eac(case: Case) -> dict[str, float]:
    """By asset, E[cost] / E[annuity] of one unit's first life, with its `replace` rule and at most to the horizon."""
    end = [case.scenario.horizon_years]
    return {name: float(NewUnit(case, name, replace=True).at(end).eac[0]) for name in case.scenario.assets}
