"""The level yearly cost of following a policy for ever: from new (`long_run_eac`) or as the fleet is (`endless_eac`).

Where every replacement starts the same story afresh, it is E[cost] / E[annuity] of one life. Elsewhere the whole fleet
is followed for many lives, as `scenario/endless.py` says.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from fleetlife.closed_form.curves import NewUnit
from fleetlife.economics.method import inputs_move_lives
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array, Keep
from fleetlife.model.money import Discounting
from fleetlife.results.common import BoundedEstimate
from fleetlife.results.run import LongRun, UnitLongRun
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.statistics import interval, mean_and_sd, ratio_influence
from fleetlife.scenario.case import Case
from fleetlife.scenario.endless import (
    cycle_months,
    for_ever,
    lives_are_alike,
    longest_life,
    real_rate,
    replacement_takes_time,
)


def starts_alone(case: Case, *, new: bool) -> bool:
    """Whether each unit starts new and shares nothing. At no real rate, how the fleet starts counts for nothing."""
    if case.has_use_factors:
        return False
    return not case.units_interact and (new or real_rate(case) <= 0 or not case.has_units_in_service)


def one_life_serves(batch: Batch, *, new: bool) -> bool:
    """Whether one life stands for all."""
    case, in_python = batch.case, batch.custom is not None and batch.may_replace
    if (in_python and batch.inputs) or any(inputs_move_lives(case, name) for name in case.types_in_use):
        return False
    alike = (lives_are_alike(case, name, replaced_in_python=in_python) for name in case.scenario.assets)
    return starts_alone(case, new=new) and all(alike)


def proved_alike(lives: Sample) -> bool:
    """Whether each type's first lives all lasted the same whole years, with no stop and no calendar to follow."""
    case = lives.batch.case
    annuities = Discounting.of(case.scenario.economics).annuity(np.arange(1, lives.layout.years + 1))
    for name, asset in case.scenario.assets.items():
        rule, served = case.rules(name).replace, lives.rows[:, lives.layout.life_annuity(name).stop - 1]
        if 12 % cycle_months(asset) or (rule and rule.fleet_dates_years) or replacement_takes_time(case, name):
            return False
        if case.lives_differ(name):
            return False
        if not any(np.allclose(served, annuity, rtol=1e-9) for annuity in annuities):
            return False
    return lives.estimate("availability")["mean"] == 1


def yearly_cost_study(batch: Batch, *, new: bool, one_life: bool = True, least_years: float = 0) -> Batch:
    """The batch that gives the yearly cost. Without `one_life` the fleet is followed for ever in any case."""
    if one_life and one_life_serves(batch, new=new):
        return whole_lives(batch)
    if new and batch.case.has_use_factors:
        return replace(batch, case=for_ever(batch.case.new_in_places(), least_years))
    if new or not batch.case.has_units_in_service:
        return replace(batch, case=for_ever(batch.case.from_new(replace=True), least_years))
    return replace(batch, case=for_ever(batch.case, least_years))


def whole_lives(batch: Batch) -> Batch:
    """The batch in which one life of each type is followed to its end, past the horizon if need be."""
    study = batch.from_new(replace_rule=True)
    assets = study.case.scenario.assets
    ends = {name: longest_life(study.case, name) for name in assets}
    if max(ends.values()) <= study.case.scenario.horizon_years:
        return study
    capped = {name: asset.model_copy(update={"max_age_years": ends[name]}) for name, asset in assets.items()}
    return replace(study, case=study.case.changed("assets", capped).changed("horizon_years", max(ends.values())))


def _columns(study: Batch, asset: str) -> tuple[int, ...]:
    layout = study.layout
    if study.case.longest_life is not None:
        return (layout.life_total(asset, "endless"),)
    return layout.life_cost(asset).stop - 1, layout.life_annuity(asset).stop - 1


def keep_yearly_cost(study: Batch) -> Keep:
    return Keep(tuple(column for asset in study.case.scenario.assets for column in _columns(study, asset)))


def fleet_cost_per_unit(sample: Sample, asset: str) -> Array:
    """Each replication's yearly cost of a whole fleet that is followed for ever, over the units of one type."""
    assets = sample.batch.case.scenario.assets
    total = sum(sample.values(sample.layout.life_total(name, "endless")) for name in assets)
    return np.asarray(total / assets[asset].units)


@dataclass(frozen=True)
class YearlyCost:
    mean: float
    influence: Array
    """Each replication's share in the error of the mean."""
    per_unit: dict[str, UnitLongRun]
    count: int
    from_one_life: bool

    @property
    def stderr(self) -> float:
        return _stderr(self.influence, self.count)

    def summary(self) -> LongRun:
        return {
            "mean": self.mean,
            "stderr": self.stderr,
            "interval": list(interval(self.mean, self.stderr, self.count)),
            "per_unit": self.per_unit,
            "replications": self.count,
        }

    def minus(self, other: "YearlyCost", alpha: float) -> BoundedEstimate:
        """The difference, paired over the replications that both have."""
        shared = min(len(self.influence), len(other.influence))
        ours, theirs = self.influence[:shared], other.influence[:shared]
        fewer, more = sorted((self.count, other.count))
        alone = ours if self.count == fewer else theirs
        variance = _stderr(ours - theirs, more) ** 2 + _stderr(alone, fewer) ** 2 * (1 - fewer / more)
        gap, stderr = self.mean - other.mean, math.sqrt(variance)
        return {"mean": gap, "stderr": stderr, "interval": list(interval(gap, stderr, fewer, alpha))}


def yearly_cost(sample: Sample, stated: Case, count: int | None = None) -> YearlyCost:
    """From a sample of a `yearly_cost_study`, for the fleet of the case that is studied.

    With `keep_yearly_cost`, `count` takes its first replications alone. Without it, the first rows must be kept.
    """
    per_unit: dict[str, UnitLongRun] = {}
    influence, kept = np.zeros(1), set(keep_yearly_cost(sample.batch).columns) <= set(sample.keep.columns)
    count = count or sample.count
    units = {name: asset.units for name, asset in stated.scenario.assets.items()}
    for name, simulated in sample.batch.case.scenario.assets.items():
        if not units[name]:
            continue  # what a candidate costs is counted in the places that it takes
        columns = _columns(sample.batch, name)
        values = [sample.values(column)[:count] if kept else sample.rows[:, column] for column in columns]
        means = [mean_and_sd(v)[0] for v in values] if kept else [sample.mean(column) for column in columns]
        if sample.batch.case.longest_life is None:
            mean = means[0] / means[1]
            own = ratio_influence(*values)
        else:
            mean = means[0] / simulated.units
            own = (values[0] - means[0]) / simulated.units
        influence = influence + units[name] * own
        share_cut = _share_cut(sample, stated, name)
        per_unit[name] = {"mean": mean, "stderr": _stderr(own, count), "share_cut_by_horizon": share_cut}
    total = sum(units[name] * unit["mean"] for name, unit in per_unit.items())
    return YearlyCost(total, influence, per_unit, count, from_one_life=sample.batch.case.longest_life is None)


def _share_cut(sample: Sample, stated: Case, name: str) -> float:
    """The share of a type's lives that are ended by the horizon's age, and by nothing that the scenario says."""
    horizon = stated.scenario.horizon_years
    if stated.has_trigger(name) and stated.years_followed > horizon:
        return 0.0
    ended, cut = (float(sample.mean(sample.layout.life_total(name, total))) for total in ("ended", "cut"))
    if sample.batch.case.longest_life is not None:
        return cut / ended if ended else 1.0
    if sample.batch.case.scenario.horizon_years == horizon:
        return 1 - ended
    unit = NewUnit(stated, name)  # another type was followed further, so the simulator does not tell these apart
    return float(unit.at([horizon]).survival[0]) if unit.end >= horizon else 0.0


def _stderr(influence: Array, count: int) -> float:
    return float(np.sqrt(np.sum(influence**2) / (len(influence) - 1 or np.nan) / count))
