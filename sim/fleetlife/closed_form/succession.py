"""The yearly cost of one unit after another, where later lives begin part-way through a year.

Unless timing is continuous, a running cost is carried to a fixed point of its year and a purchase is not. So a life
that begins with a year, and costs C, is not like one that begins at any moment. Averaged over that moment, running
costs are worth c = A(1) / A'(1) times their value in continuous time, which a prime marks. Such lives cost E a year.

The first life lasts A' in present years. With present chance s it ends on a whole year, and all begins again. Otherwise
the lives that follow cost E. With ρ the real rate, the yearly cost of all time is E + ρ (C / c - E A') / (1 - s).
"""

import dataclasses

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.closed_form.curves import LifeCurve, NewUnit, Tenure, mean_of_places
from fleetlife.closed_form.machine import Machine
from fleetlife.closed_form.scheduled.timeline import Cohort
from fleetlife.model.money import Array, Discounting
from fleetlife.scenario.case import Case


class Succession:
    """Units from new, each replaced at the same age or when a failure ends it."""

    def __init__(self, case: Case, asset: str) -> None:
        self.case, self.asset, self.first = case, asset, NewUnit(case, asset)
        self.money = Discounting.of(case.scenario.economics)
        self._tenures = {(True, self.money.timing): self.first.on_duty}

    def _tenure(self, on_duty: bool, timing: str) -> Tenure:
        if (on_duty, timing) not in self._tenures:
            machine = Machine(self.first.on_duty.machine.case.changed("economics.timing", timing), self.asset)
            self._tenures[on_duty, timing] = Tenure(machine, self.first.end, Cohort(on_duty=on_duty))
        return self._tenures[on_duty, timing]

    def at(self, ages: ArrayLike, share: float | None = None) -> LifeCurve:
        """The first life's curve, with the EAC of all time. `share` is on duty: by default, the type's own."""
        ages, share = np.asarray(ages, dtype=float), self.first.share if share is None else share
        if share in (0, 1):
            return self._of_place(ages, on_duty=share == 1)
        return mean_of_places(self._of_place(ages, on_duty=True), self._of_place(ages, on_duty=False), share)

    def _of_place(self, ages: Array, *, on_duty: bool) -> LifeCurve:
        money = self.money
        first = self._tenure(on_duty, money.timing).at(ages)
        is_whole = np.abs(ages - np.round(ages)) < 1e-9
        # Below a real rate of zero no chain has a finite cost, and the first life stands for all.
        stands = is_whole & ((first.survival == 1) | (money.decay < 0))
        if money.continuous or stands.all():
            return first
        later = self._tenure(on_duty, "continuous").at(ages)
        carried = _carried(money)
        capital = later.capital + later.write_off * (_carried(money.nominal) - 1)
        eac = (capital / carried + later.running - later.revenue) / later.annuity
        if money.decay > 0:
            ends_otherwise = 1 - is_whole * first.survival * money.capital(ages)
            eac = eac + money.decay * (first.cost / carried - eac * later.annuity) / np.maximum(ends_otherwise, 1e-15)
        extra = np.where(stands, 0.0, eac * first.annuity - first.cost)
        return dataclasses.replace(first, capital=first.capital + extra)


def _carried(money: Discounting) -> float:
    """What a level running cost is worth, over its worth in continuous time."""
    return float(money.annuity(1.0) / dataclasses.replace(money, timing="continuous").annuity(1.0))
