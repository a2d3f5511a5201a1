"""The further simulations behind a run's long-run costs and economic lives, and how much work each may take."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from fleetlife.core.messages import run as messages
from fleetlife.core.paths import join
from fleetlife.economics.age_curves import AgeCurve, first_life_curve, fleet_at_age, life_study, whole_fleet_curve
from fleetlife.economics.long_run import (
    YearlyCost,
    keep_yearly_cost,
    one_life_serves,
    proved_alike,
    starts_alone,
    yearly_cost,
    yearly_cost_study,
)
from fleetlife.economics.method import Method
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Keep
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.sampler import SIMPY_SLOWNESS, Sampler
from fleetlife.scenario.case import Case
from fleetlife.scenario.endless import real_rate
from fleetlife.scenario.schema import uncertain_inputs
from fleetlife.scenario.uncertain import target_in

# Following a fleet for ever may take this share of the work of its run, or more where that is still cheap.
_SHARE_FOR_A_COST, _CHEAP_FOR_A_COST = 0.05, 2e6
_SHARE_FOR_A_LIFE, _CHEAP_FOR_A_LIFE = 0.25, 5e6
_MOST_WORK_RATIO = 10
_LEAST_REPLICATIONS = 8
_PROBES = 20  # replications
_EVENTS_FOR_A_PROBE = 2e4


def _events(batch: Batch, count: int, share: float, cheap: float) -> float:
    """It depends on the replications asked for and not on the engine, so that both engines give the same numbers."""
    work = batch.workload.events * count
    if batch.custom:
        cheap /= SIMPY_SLOWNESS
    if batch.custom or not batch.inputs:  # a few replications do, unless each is a draw of uncertain inputs
        cheap = min(cheap, _MOST_WORK_RATIO * work)
    return max(share * work, cheap)


def events_for_a_life(batch: Batch, count: int) -> float:
    """The work that `whole_fleet_curve` may take, for each asset type, beside a run of so many replications."""
    return _events(batch, count, _SHARE_FOR_A_LIFE / len(batch.case.scenario.assets), _CHEAP_FOR_A_LIFE)


def replications_for_a_cost(batch: Batch, study: Batch, count: int) -> int:
    """Those of a `yearly_cost_study`, beside a run of so many. Each covers many lives, so fewer serve."""
    if study.case.longest_life is None:
        return count
    events = study.workload.events
    if batch.custom:  # the estimate knows nothing of its replacements, and would let each unit wear for all its life
        events = min(events, batch.workload.events * study.layout.years / batch.layout.years)
    affordable = _events(batch, count, _SHARE_FOR_A_COST, _CHEAP_FOR_A_COST) / events
    return min(count, max(int(affordable), _LEAST_REPLICATIONS))


def identity(batch: Batch) -> Hashable:
    """Equal for batches that give the same replications, as policies that differ only in `replace` do from new."""
    case = batch.case
    targets = tuple(target_in(case, path) for path in batch.inputs.draw(0, 0, 1)) if batch.inputs else None
    numbers: list[Any] = [*batch.fixed.arrays, np.array([case.last_age(name) for name in case.scenario.assets])]
    return (
        tuple(array.tobytes() for array in numbers),
        targets,
        id(batch.custom),
        bool(batch.custom and batch.may_replace),
    )


def _ways_agree(case: Case) -> bool:
    """Whether one life and the whole fleet give one yearly cost. They differ at a negative or uncertain real rate."""
    rates = {"economics.discount_rate", "economics.inflation"}
    return real_rate(case) >= 0 and rates.isdisjoint(target_in(case, path) for path in uncertain_inputs(case.scenario))


def _with_trigger(batch: Batch) -> Batch:
    """A policy in Python, marked as one that says when to replace: at the last age that is followed, if not before."""
    case = batch.case
    rule = case.policy.replace
    assert rule
    rule = rule.model_copy(update={"at_years": rule.at_years or case.years_followed})
    return replace(batch, case=case.changed(join(("policies", case.name, "replace")), rule))


class Studies:
    """Each is simulated once, however many policies share it. A run's own samples serve where they can."""

    def __init__(self, asked: Sampler, quickest: Sampler, samples: list[Sample], keep: Callable[[Batch], Keep]) -> None:
        """First lives take about the work of the run, so they go to the engine that was `asked` for."""
        self._asked = asked
        self.sampler, self.count, self._keep = quickest, samples[0].count, keep
        self._samples = {identity(sample.batch): sample for sample in samples}
        self._curves: dict[Hashable, AgeCurve] = {}
        self._seen_to_replace: dict[str, bool] = {}
        batches = [sample.batch for sample in samples]  # those that are compared must be measured alike
        self._one_life = all(_ways_agree(batch.case) or one_life_serves(batch, new=True) for batch in batches)

    def _sample(self, study: Batch, count: int) -> Sample:
        key = identity(study)
        if key not in self._samples:
            if study.case.longest_life is None:
                sampler, task, keep = self._asked, messages.FOLLOWING_FROM_NEW(), self._keep
            else:
                sampler, task, keep = self.sampler, messages.FOLLOWING_FOR_EVER(), keep_yearly_cost
            count = max(min(count, sampler.most_replications([study])), 1)
            self._samples[key] = sampler.sample([study], count, task, keep)[0]
        return self._samples[key]

    def yearly_cost(self, batch: Batch, *, new: bool) -> YearlyCost:
        stated = batch.case
        if batch.custom and self._replaces(batch):
            batch = _with_trigger(batch)
        if batch.custom and self._one_life and starts_alone(batch.case, new=new):
            # When a policy in Python replaces is known only once it has been run.
            lives = self._sample(replace(batch, case=stated).from_new(replace_rule=True), self.count)
            found = yearly_cost(lives, stated)
            is_cut = any(unit["share_cut_by_horizon"] for unit in found.per_unit.values())
            if proved_alike(lives) and not (is_cut and batch.case is not stated):
                return found
        study = yearly_cost_study(batch, new=new, one_life=self._one_life)
        return yearly_cost(self._sample(study, replications_for_a_cost(batch, study, self.count)), batch.case)

    def _replaces(self, batch: Batch) -> bool:
        """Whether a policy in Python is ever seen to replace a unit: within the horizon or, if that is quick, later."""
        if batch.case.name not in self._seen_to_replace:
            probe = batch.from_new(replace_rule=True)
            later = replace(probe, case=probe.case.changed("horizon_years", probe.case.years_followed))
            trials = [(probe, min(self.count, _PROBES))]
            if later.workload.events < _EVENTS_FOR_A_PROBE:
                trials.append((later, 1))
            pairs = (self.sampler.sample([one, replace(one, may_replace=False)], count) for one, count in trials)
            self._seen_to_replace[batch.case.name] = any((heeded.lcc != ignored.lcc).any() for heeded, ignored in pairs)
        return self._seen_to_replace[batch.case.name]

    def age_curve(self, batch: Batch, asset: str) -> AgeCurve:
        if not batch.case.scenario.assets[asset].units:
            batch = replace(batch, case=batch.case.owning(asset))
        if Method(batch.case, asset).first_life_serves:
            return self._first_life_curve(batch, asset)
        key = asset, identity(fleet_at_age(batch, asset, batch.case.last_age(asset)))
        if key not in self._curves:
            events = events_for_a_life(batch, self.count)
            self._curves[key] = whole_fleet_curve(self.sampler, batch, asset, events, most=self.count)
        return self._curves[key]

    def _first_life_curve(self, batch: Batch, asset: str, least_years: float = 0.0) -> AgeCurve:
        """It is followed further while its cost still falls, since the closed form may have put the life too early."""
        curve = first_life_curve(self._sample(*life_study(batch, self.count, least_years)), asset)
        reached, last = curve.ages[-1], batch.case.candidate_ages(asset)[-1]
        if curve.life()["years"] == reached and least_years <= reached < last:
            return self._first_life_curve(batch, asset, min(2 * math.ceil(reached), last))
        return curve
