"""The economic life of a unit that stands alone: one simulation of its first life gives the cost at every age."""

import math
from dataclasses import replace

import numpy as np

from fleetlife.closed_form.reasons import ends_at_random
from fleetlife.closed_form.solve import life_curve
from fleetlife.closed_form.succession import first_life_stands
from fleetlife.core import limits, paths
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array
from fleetlife.experiments.long_run.age_curve import AgeCurve, margin
from fleetlife.experiments.sampling.sample import Sample
from fleetlife.experiments.sampling.statistics import ratio_influence
from fleetlife.scenario.case import Case
from fleetlife.scenario.distributions import mean_of
from fleetlife.scenario.endless import replacement_takes_time
from fleetlife.scenario.schema import uncertain_inputs
from fleetlife.scenario.triggers import triggers_of
from fleetlife.scenario.uncertain import target_in

_SHORTEST_YEARS = 1e-13  # the clock's tick
_LEAST_REPLICATIONS = 20
_WORK_RATIO = 5  # to the run itself
_CHEAP_EVENTS = 2e7
_LONG_REPAIR_HOURS = 500  # shorter ones put a first life off by less than the sampling error of following the fleet
_SLIGHT_SHARE = 0.005  # of the price
_MONEY = {"price", "resale", "tax_depreciation", "annual_costs", "revenue", "cost", "cost_factor"}


def inputs_move_lives(case: Case, asset: str) -> bool:
    """Whether uncertain inputs change how long an asset's lives last, or make later ones unlike the first.

    A draw holds for all the lives of its replication. E[cost] / E[annuity] over all draws would count each by the
    length of its lives, and so make too little of those in which lives are short and dear.
    """
    targets = [paths.split(target) for path in uncertain_inputs(case.scenario) if (target := target_in(case, path))]
    own = [keys for keys in targets if keys[0] == "policies" or keys[:2] == ("assets", asset)]
    if any(keys[:3] == ("assets", asset, "progress") for keys in own):
        return True  # although its median may be none
    rule = case.rules(asset).replace
    if not (rule and rule.repair_cost_limit is not None):
        own = [keys for keys in own if _MONEY.isdisjoint(keys[2:])]
    by_wear = ends_at_random(case, asset) or (rule and set(rule.given(*triggers_of("replace"))) - {"at_years"})
    return any(by_wear or keys[-1] in ("at_years", "max_age_years") for keys in own)


def _jobs_outlast_years(case: Case, name: str) -> bool:
    """Whether it matters that a job under way at the age of replacement is finished first, which a first life misses.

    Repairs seldom meet that moment. Overhauls come at set hours, and so may meet it in every life.
    """
    asset, overhaul = case.scenario.assets[name], case.rules(name).overhaul
    if any(mean_of(mode.repair_hours) > _LONG_REPAIR_HOURS for mode in asset.failures.values()):
        return True
    if overhaul is None:
        return False
    lost = mean_of(overhaul.duration_hours) * (asset.downtime_cost_per_hour + asset.shortfall_cost_per_hour)
    return bool(lost > _SLIGHT_SHARE * asset.price)


def first_life_serves(case: Case, asset: str) -> bool:
    """Whether an asset's economic life can be read from a first life. If not, the fleet must be followed for ever."""
    if case.units_interact or replacement_takes_time(case, asset) or _jobs_outlast_years(case, asset):
        return False
    kept = case.replacing(dict.fromkeys(case.scenario.assets))
    return not inputs_move_lives(kept, asset) and first_life_stands(case, asset)


def life_study(batch: Batch, count: int) -> tuple[Batch, int]:
    """The batch that follows a unit without its planned replacement, and how many replications it can afford.

    Kept to the horizon, a unit that its policy replaces young may fail beyond all reason. Then the study stops where
    the closed form puts EAC at over twice its minimum for good, and takes fewer replications if that is not enough.
    """
    study, work = batch.from_new(replace_rule=False), _WORK_RATIO * batch.workload.events
    budget = max(work * count, _CHEAP_EVENTS / (100 if batch.custom else 1))
    if study.workload.events * count <= budget:
        return study, count
    years = 0.0
    for name in study.case.scenario.assets:
        curve = life_curve(study.case, name)
        least = np.nanmin(curve.eac)
        years = max(years, curve.ages[np.flatnonzero(curve.eac <= least + abs(least))[-1]] + 1.0)
    years = min(years, study.case.scenario.horizon_years)
    while True:
        study = replace(study, case=study.case.changed("horizon_years", years))
        if study.workload.per_unit <= max(work, limits.EVENTS_PER_UNIT / 10) or years < 0.002:
            return study, min(count, max(int(_WORK_RATIO * budget / study.workload.events), _LEAST_REPLICATIONS))
        years = float(math.floor(years * 0.8)) or years / 2


def mean_eac(sample: Sample, asset: str) -> Array:
    """E[cost] / E[annuity] at each candidate age."""
    eac: Array = sample.mean(sample.layout.life_cost(asset)) / sample.mean(sample.layout.life_annuity(asset))
    return eac[: len(sample.batch.case.candidate_ages(asset))]


def first_life_curve(sample: Sample, asset: str) -> AgeCurve:
    """From a sample of a `life_study`, with its first rows kept."""
    ages, layout = sample.batch.case.candidate_ages(asset), sample.layout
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
