"""Units in service, each in its place, and their part of what simulation adds to the closed form."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fleetlife.closed_form.curves import LifeCurve, Tenure
from fleetlife.closed_form.machine import Machine
from fleetlife.closed_form.scheduled.timeline import Cohort
from fleetlife.experiments.life.new_unit import NewType
from fleetlife.experiments.life.places import takes_turns, with_use_spread
from fleetlife.model.money import Array
from fleetlife.scenario.assets import UnitInService
from fleetlife.scenario.case import Case, usage_so_far
from fleetlife.scenario.standby import with_usage

_MOST_ROWS = 40  # that stand for a type's units in service
_FEWEST_SURVIVORS = 0.1  # at ages that fewer reach, the simulation says little of one more year


@dataclass(frozen=True)
class Owned:
    """Units that are alike and stand in like places."""

    machine: Machine
    row: UnitInService | None
    name: str
    count: int
    share: float
    """Of the time on duty: 1, 0, or the type's own where its units take turns."""

    @property
    def age(self) -> float:
        return self.row.age_years if self.row else 0.0

    @cached_property
    def last(self) -> float:
        """The most years that it can be kept."""
        lists = [values for values in self.machine.asset.by_age().values() if isinstance(values, list)]
        return min([self.machine.horizon, self.allowed, *(len(values) - self.age for values in lists)])

    @property
    def allowed(self) -> float:
        """The years until `max_age_years`."""
        return (self.machine.asset.max_age_years or math.inf) - self.age

    @cached_property
    def tenure(self) -> Tenure:
        return Tenure(self.machine, self.last, Cohort(self.row, on_duty=self.share > 0))

    @property
    def job_now(self) -> float:
        """The downtime and the spare of replacing it at once, after tax."""
        return (1 - self.machine.tax) * float(self.tenure.changeover(0.0))


def owned_units(case: Case, name: str) -> Iterator[Owned]:
    """The rows of `in_service`, or else the type's units as they are priced. The first `duty` of them run."""
    study, asset = case.from_new(replace=False), case.scenario.assets[name]
    places, take_turns = asset.duty or asset.units, takes_turns(case, name)
    mean_share, listed = places / asset.units, asset.in_service
    if take_turns:
        study, listed = with_use_spread(study, name, mean_share), [with_usage(asset, row) for row in listed]
    if listed:
        # Only these two rows shape the machine, and each tenure would read all that it is given.
        oldest = max(listed, key=lambda row: row.age_years)
        most_worn = max(listed, key=lambda row: float(usage_so_far(asset, row)[1]))
        few = study.scenario.assets[name].model_copy(update={"in_service": [oldest, most_worn]})
        study = study.changed("assets", study.scenario.assets | {name: few})
    machine = Machine(study, name)
    rows: list[UnitInService | None] = [*listed] or [None]
    for number, row in enumerate(rows, start=1):
        unnamed = f"{name} {number}" if len(rows) > 1 else name
        label, count = row.name if row and row.name else unnamed, row.count if row else asset.units
        if take_turns:
            yield Owned(machine, row, label, count, mean_share)
            continue
        running = min(count, places)
        places -= running
        if running:
            yield Owned(machine, row, label, running, 1.0)
        if count > running:
            yield Owned(machine, row, label, count - running, 0.0)


class Surcharge:
    """The yearly cost q(T) that the closed form misses when a type is replaced at age T, as of queues and stockouts.

    The simulated EAC of a fleet as it stands also holds what its units in service save over new ones. That is taken
    out, by the closed form, since keep or replace counts it for each unit.
    """

    def __init__(self, new: NewType) -> None:
        assert new.simulated
        self._ages, self._share = new.simulated.ages, new.chain.first.share
        self._excess, curve = new.simulated.excess, new.chain.at(self._ages)
        if takes_turns(new.case, new.name):
            spread = new.candidate(self._share).at(self._ages)
            self._excess, curve = self._excess + curve.eac - spread.eac, spread
        if new.simulated.as_it_stands:
            self._excess = self._excess + saved_by_keeping(new, self._ages)
        left = new.chain.money.capital(self._ages) * np.maximum(curve.survival, _FEWEST_SURVIVORS)
        self._served = curve.annuity / left

    def yearly(self, ages: Array, share: float) -> Array:
        """For a place that is on duty for a share of the time."""
        return np.interp(ages, self._ages, self._excess) * share / self._share

    def of_keeping(self, unit: Owned, kept: LifeCurve) -> Array:
        """A life of T years bears q(T) A(T) in all. This is the present value of the part that is still to come."""
        later, now = self.yearly(unit.age + kept.ages, unit.share), self.yearly(np.array(unit.age), unit.share)
        served = np.interp(unit.age, np.append(0.0, self._ages), np.append(0.0, self._served))
        return later * kept.annuity + (later - now) * served


def saved_by_keeping(new: NewType, ages: Array, most_rows: int = _MOST_ROWS) -> Array:
    """For the type's mean unit, the level yearly saving of keeping it to each age over starting with a new one."""
    units = sorted(owned_units(new.case, new.name), key=lambda unit: (unit.share, unit.age))
    size, saved = math.ceil(len(units) / most_rows), np.zeros_like(ages)
    eac = {share: new.candidate(share).at(ages).eac for share in {unit.share for unit in units}}
    for start in range(0, len(units), size):
        run = units[start : start + size]
        unit = run[len(run) // 2]
        saving, kept = np.full_like(ages, -unit.job_now), ages > unit.age + 1e-6
        if kept.any():
            curve = unit.tenure.at(ages[kept] - unit.age)
            saving[kept] = eac[unit.share][kept] * curve.annuity - curve.cost
        saved += saving * sum(other.count for other in run)
    return new.chain.money.endless_share * saved / new.case.scenario.assets[new.name].units
