"""The simulated equivalent annual cost by age at replacement, found in one of two ways.

For a unit that stands alone, one simulation of its first life gives the cost at every age. Otherwise the fleet is
followed for ever at each age, on common random numbers. All ages get a few replications, and then those that may still
beat the leader get more. Other types keep their policy. What an age does to their cost, as by holding up the crew, is
charged to this type.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from fleetlife.core import limits
from fleetlife.core.messages import run as messages
from fleetlife.economics.holdings import Holdings, eac_by_age
from fleetlife.economics.long_run import fleet_cost_per_unit, keep_yearly_cost
from fleetlife.economics.minimum import first_minimum, minimum_of
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array
from fleetlife.results.run import AgeSpread, SimulatedLife
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.sampler import SIMPY_SLOWNESS, Sampler
from fleetlife.sampling.statistics import ALPHA, bands, critical, interval, mean_and_sd, ratio_influence
from fleetlife.scenario.case import Case
from fleetlife.scenario.endless import for_ever

_ROUNDING = 1e-12
_LEVEL = 1e-9
_SHORTEST_YEARS = 1e-13  # the clock's tick
_LEAST_REPLICATIONS = 20  # of first lives
_WORK_RATIO = 5  # of first lives, to the run itself
_CHEAP_EVENTS = 2e7
_FIRST_SHARE = 1 / 3  # of the work on a whole fleet, for all the ages
_MOST_AT_FIRST = 256  # replications
_LEAST_AGES = 5
_NEGLIGIBLE = 0.001  # of a unit's cost: an age that cannot gain this much on the leader is not pursued


@dataclass(frozen=True)
class AgeCurve:
    """For one unit of an asset type."""

    basis: Literal["first_life", "whole_fleet"]
    ages: list[float]
    eac: Array
    stderr: Array
    beaten: Any
    """Whether another age is surely cheaper. The rest hold the true economic life with a chance of at least 95%."""
    each: Array
    """The curve of each of the first replications."""
    replications: int

    def life(self) -> SimulatedLife:
        least = minimum_of(self.ages, self.eac)
        best = self.ages.index(least["years"])
        return {
            **least,
            "basis": self.basis,
            "eac_stderr": self.stderr[best],
            "eac_interval": list(interval(self.eac[best], self.stderr[best], self.replications)),
            "confidence_set": [age for age, out in zip(self.ages, self.beaten, strict=True) if not out],
            "last_age": self.ages[-1],
            "replications": self.replications,
            "hindsight": {**self._hindsight()[0], "mean_least_eac": self.each.min(axis=1).mean()},
        }

    def table(self) -> dict[str, Any]:
        columns = {"age_years": self.ages, "mean": self.eac, "stderr": self.stderr, **bands(self.each)}
        return columns | {"hindsight_share": self._hindsight()[1]}

    def _hindsight(self) -> tuple[AgeSpread, Array]:
        return ages_summary(self.ages, first_minimum(self.each))


def margin(stderr: Any, eac: Any, replications: int, ages: int) -> Any:
    """By how much an age must cost more than another to be beaten: a one-sided paired test, Bonferroni-adjusted."""
    return critical(replications, 2 * ALPHA / max(ages - 1, 2)) * stderr + _LEVEL * np.abs(eac)


def ages_summary(ages: Sequence[float], picks: Any) -> tuple[AgeSpread, Array]:
    """The distribution of a best age, and each age's share, from its position in each replication or draw."""
    shares = np.bincount(picks, minlength=len(ages)) / len(picks)
    cumulative = np.cumsum(shares) + _ROUNDING
    p5, p50, p95 = (ages[int(np.searchsorted(cumulative, share))] for share in (0.05, 0.5, 0.95))
    return {"mean": float(np.dot(shares, ages)), "p5": p5, "p50": p50, "p95": p95}, shares


def years_to_study(case: Case, names: Sequence[str]) -> float:
    """The horizon or, where the closed form puts the economic life of one of some types near it or later, more."""
    return max([case.scenario.horizon_years, *(Holdings.of(case, name).new.worth_studying().last for name in names)])


def first_lives(batch: Batch, years: float) -> Batch:
    """The batch that follows a unit of each type for some years, without its planned replacement."""
    study = batch.from_new(replace_rule=False)
    if years == study.case.scenario.horizon_years:
        return study
    return replace(study, case=study.case.changed("horizon_years", years))


def life_study(batch: Batch, count: int, least_years: float = 0.0) -> tuple[Batch, int]:
    """The batch of first lives, and how many replications it can afford.

    Kept to the horizon, a unit that its policy replaces young may fail beyond all reason. Then the study stops where
    the closed form puts EAC at over twice its minimum for good, and takes fewer replications if that is not enough.
    """
    case = batch.case
    study = first_lives(batch, max(years_to_study(case, list(case.scenario.assets)), least_years))
    work = _WORK_RATIO * batch.workload.events
    budget = max(work * count, _CHEAP_EVENTS / (SIMPY_SLOWNESS if batch.custom else 1))
    if study.workload.events * count <= budget:
        return study, count
    years = 0.0
    for name in case.scenario.assets:
        ages = ages_of(study, name)
        eac = eac_by_age(case, name, ages)
        least = np.nanmin(eac)
        years = max(years, ages[np.flatnonzero(eac <= least + abs(least))[-1]] + 1.0)
    years = min(years, study.case.scenario.horizon_years)
    while True:
        study = first_lives(batch, years)
        if study.workload.per_unit <= max(work, limits.EVENTS_PER_UNIT / 10) or years < 0.002:
            return study, min(count, max(int(_WORK_RATIO * budget / study.workload.events), _LEAST_REPLICATIONS))
        years = float(math.floor(years * 0.8)) or years / 2


def ages_of(study: Batch, asset: str) -> list[float]:
    """The candidate ages that a batch of first lives reaches."""
    return study.case.candidate_ages(asset, within=study.case.scenario.horizon_years)


def mean_eac(sample: Sample, asset: str) -> Array:
    """E[cost] / E[annuity] at each candidate age."""
    eac: Array = sample.mean(sample.layout.life_cost(asset)) / sample.mean(sample.layout.life_annuity(asset))
    return eac[: len(ages_of(sample.batch, asset))]


def first_life_curve(sample: Sample, asset: str) -> AgeCurve:
    """From a sample of a `life_study`, with its first rows kept."""
    ages, layout = ages_of(sample.batch, asset), sample.layout
    cost, annuity = (  # by column, along which everything below runs
        np.asfortranarray(sample.rows[:, series(asset)][:, : len(ages)])
        for series in (layout.life_cost, layout.life_annuity)
    )
    eac, influence = mean_eac(sample, asset), ratio_influence(cost, annuity)
    covariance = np.einsum("ij,ik->jk", influence, influence) / (len(cost) - 1 or np.nan) / sample.count
    variance = np.diag(covariance)
    apart = np.sqrt(np.maximum(variance[:, None] + variance - 2 * covariance, 0))
    return AgeCurve(
        basis="first_life",
        ages=ages,
        eac=eac,
        stderr=np.sqrt(variance),
        beaten=(eac[:, None] - eac > margin(apart, eac, sample.count, len(ages))).any(axis=1),
        each=cost / np.maximum(annuity, _SHORTEST_YEARS),
        replications=sample.count,
    )


def fleet_at_age(batch: Batch, asset: str, age: float) -> Batch:
    """The fleet for ever, with one type replaced at an age. A type that shares nothing starts new."""
    case = batch.case.owning(asset).at_own_use(asset)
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
    ages = case.candidate_ages(asset, within=years_to_study(case, [asset]))
    return [ages[place] for place in np.argsort(eac_by_age(case, asset, ages), kind="stable")]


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
        """Enter the leader's neighbours if they were left out, and ages further off, since the best may be far away."""
        tried = [self.candidates.index(age) for age in self.samples]
        leader = tried[int(np.argmin(self._over_anchor()[0]))]
        below = max((place for place in tried if place < leader), default=-1)
        above = min((place for place in tried if place > leader), default=min(2 * leader + 2, len(self.candidates)))
        wanted = {leader - 1, leader + 1, (below + leader) // 2, (leader + above + 1) // 2}
        missing = [self.candidates[place] for place in sorted(wanted - set(tried)) if 0 <= place < len(self.candidates)]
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
