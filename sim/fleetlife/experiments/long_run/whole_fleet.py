"""The economic life of a type that shares things: the age at which the fleet, followed for ever, costs least.

Each age is a simulation of its own, on common random numbers. All ages get a few replications, and then those that may
still beat the leader get more. Other types keep their policy. What an age does to their cost, as by holding up the
crew, is charged to this type.
"""

import math
from dataclasses import replace

import numpy as np

from fleetlife.closed_form.solve import life_curve
from fleetlife.core.messages import run as messages
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array
from fleetlife.experiments.long_run.age_curve import AgeCurve, margin
from fleetlife.experiments.long_run.yearly_cost import fleet_cost_per_unit, keep_yearly_cost
from fleetlife.experiments.sampling.sample import Sample
from fleetlife.experiments.sampling.sampler import Sampler
from fleetlife.experiments.sampling.statistics import mean_and_sd
from fleetlife.scenario.case import Case
from fleetlife.scenario.endless import for_ever

_FIRST_SHARE = 1 / 3  # of the work, for all the ages
_MOST_AT_FIRST = 256  # replications
_LEAST_AGES = 5
_NEGLIGIBLE = 0.001  # of a unit's cost: an age that cannot gain this much on the leader is not pursued


def fleet_at_age(batch: Batch, asset: str, age: float) -> Batch:
    """The fleet for ever, with one type replaced at an age. A type that shares nothing starts new."""
    case = batch.case.owning(asset)
    if not case.units_interact:
        case = case.from_new(replace=True)
        case = case.changed("assets", {asset: case.scenario.assets[asset]})
    elif not case.shares(asset):
        case = case.all_new([asset])
    return replace(batch, case=for_ever(case.replacing({asset: age})), may_replace=False)


def whole_fleet_curve(sampler: Sampler, batch: Batch, asset: str, events: float, most: int) -> AgeCurve:
    """The curve from about so many events in all, and at most so many replications of any age."""
    race = _Race(sampler, batch, asset, events, most)
    while race.widen() or race.deepen():
        pass
    return race.curve()


def _by_promise(case: Case, asset: str) -> list[float]:
    """The candidate ages, from the cheapest in the closed form."""
    ages = case.candidate_ages(asset)
    return [ages[place] for place in np.argsort(life_curve(case, asset).eac, kind="stable")]


class _Race:
    def __init__(self, sampler: Sampler, batch: Batch, asset: str, events: float, most: int) -> None:
        self.sampler, self.batch, self.asset, self.events_left, self.most = sampler, batch, asset, events, most
        self.candidates = batch.case.candidate_ages(asset)
        self.samples: dict[float, Sample] = {}
        entered: dict[float, Batch] = {}
        least, work = min(most, 2), 0.0
        for age in _by_promise(batch.case, asset):
            fleet = fleet_at_age(batch, asset, age)
            work += fleet.workload.events
            if len(entered) >= _LEAST_AGES and work * min(most, 8) > events * _FIRST_SHARE:
                break
            entered[age] = fleet
        # One length for all, so that ages which no unit reaches cost exactly the same.
        self.years = max(fleet.case.scenario.horizon_years for fleet in entered.values())
        fleets = {age: self._as_long_as_the_rest(fleet) for age, fleet in entered.items()}
        affordable = events * _FIRST_SHARE / sum(fleet.workload.events for fleet in fleets.values())
        self.first = int(np.clip(affordable, least, min(most, _MOST_AT_FIRST)))
        self._enter(fleets)

    def _as_long_as_the_rest(self, fleet: Batch) -> Batch:
        return replace(fleet, case=fleet.case.changed("horizon_years", self.years))

    def _enter(self, fleets: dict[float, Batch]) -> None:
        batches = list(fleets.values())
        samples = self.sampler.sample(batches, self.first, messages.TRYING_EACH_AGE(), keep_yearly_cost)
        self.samples = dict(sorted((self.samples | dict(zip(fleets, samples, strict=True))).items()))
        self.events_left -= self.first * sum(batch.workload.events for batch in batches)

    def _per_unit(self, age: float) -> Array:
        return fleet_cost_per_unit(self.samples[age], self.asset)

    def _anchor(self) -> float:
        """The cheapest of the ages with the most replications, against which the others are measured."""
        count = max(sample.count for sample in self.samples.values())
        ages = [age for age, sample in self.samples.items() if sample.count == count]
        return min(ages, key=lambda age: self._per_unit(age).mean())

    def _over_anchor(self) -> tuple[Array, Array, Array]:
        """For each age: what it costs over the anchor, the standard error of that, and the margin of their test."""
        base, level = self._per_unit(self._anchor()), self._level().mean()
        rows = []
        for age, sample in self.samples.items():
            excess, sd = mean_and_sd(self._per_unit(age) - base[: sample.count])
            stderr = sd / math.sqrt(sample.count)
            rows.append((excess, stderr, margin(stderr, level, sample.count, len(self.samples))))
        excesses, stderrs, margins = np.array(rows).T
        return excesses, stderrs, margins

    def _level(self) -> Array:
        """Each replication's yearly cost of one unit of this type alone, at the anchor."""
        sample = self.samples[self._anchor()]
        units = sample.batch.case.scenario.assets[self.asset].units
        return sample.values(sample.layout.life_total(self.asset, "endless")) / units

    def widen(self) -> bool:
        """Enter the leader's neighbours, if they were left out."""
        place = self.candidates.index(list(self.samples)[int(np.argmin(self._over_anchor()[0]))])
        missing = [age for age in self.candidates[max(place - 1, 0) : place + 2] if age not in self.samples]
        if missing:
            self._enter({age: self._as_long_as_the_rest(fleet_at_age(self.batch, self.asset, age)) for age in missing})
        return bool(missing)

    def deepen(self) -> bool:
        """Give more replications to the ages that may still beat the anchor, if there are any to give."""
        anchor, (excesses, _, margins) = self._anchor(), self._over_anchor()
        hopeful = excesses - margins < -_NEGLIGIBLE * abs(self._level().mean())
        rivals = [self.samples[age] for age, hope in zip(self.samples, hopeful, strict=True) if hope or age == anchor]
        count = self.samples[anchor].count
        spent = sum(sample.count * sample.batch.workload.events for sample in rivals)
        affordable = (self.events_left + spent) / sum(sample.batch.workload.events for sample in rivals)
        wanted = int(min(2 * count, affordable, self.most))
        if len(rivals) < 2 or wanted <= count:
            return False
        for size in sorted({sample.count for sample in rivals}):
            self.sampler.extend(
                [sample for sample in rivals if sample.count == size], wanted, messages.TRYING_EACH_AGE()
            )
        self.events_left -= sum(wanted * sample.batch.workload.events for sample in rivals) - spent
        return True

    def curve(self) -> AgeCurve:
        level, base = self._level(), self._per_unit(self._anchor())
        excesses, _, margins = self._over_anchor()
        eac, stderr, each = mean_and_sd(level)[0] + excesses, [], []
        for age, mean in zip(self.samples, eac, strict=True):
            own = self._per_unit(age)
            own = own - base[: len(own)] + level[: len(own)]
            stderr.append(mean_and_sd(own)[1] / math.sqrt(len(own)))
            each.append(own[: self.first] + (mean - own[: self.first].mean()))
        return AgeCurve(
            basis="whole_fleet",
            ages=list(self.samples),
            eac=eac,
            stderr=np.array(stderr),
            beaten=excesses > margins,
            each=np.column_stack(each),
            replications=len(level),
        )
