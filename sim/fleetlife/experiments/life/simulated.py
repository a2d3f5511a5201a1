"""The cost by age where the closed form cannot be trusted: the fleet is followed for ever at each age."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from fleetlife.closed_form.succession import Succession
from fleetlife.core.errors import InputError
from fleetlife.core.messages import life as messages
from fleetlife.core.messages import run, sampling
from fleetlife.core.notices import Notice
from fleetlife.engines.batch import Batch
from fleetlife.experiments.long_run.whole_fleet import fleet_at_age, whole_fleet_curve
from fleetlife.experiments.long_run.yearly_cost import fleet_cost_per_unit, keep_yearly_cost, yearly_cost
from fleetlife.experiments.minimum import whole
from fleetlife.experiments.sampling.sampler import Sampler
from fleetlife.experiments.sampling.statistics import mean_estimate
from fleetlife.experiments.short_life import WORTH_CHECKING, best_real_age, compared
from fleetlife.model.money import Array
from fleetlife.results.life import AgeAndCost, LifeSimulation
from fleetlife.results.short_life import ShortLife
from fleetlife.scenario.case import Case

# The default work, in events. It is the same for both engines, so that they give the same numbers.
_EVENTS_FOR_A_TYPE, _EVENTS_IN_ALL, _MOST_EVENTS_IN_ALL = 1e7, 2e7, 6e7
_MOST_REPLICATIONS = 10_000
_PRECISION = 0.001  # the standard error at which the EAC is good enough, as a share of it
_LEAST_RUNS = 10  # five ages, twice each
_AROUND_A_REAL_AGE = (1, 0.75, 1.25)


@dataclass(frozen=True)
class Simulated:
    ages: Array
    excess: Array
    """At those ages, the simulated EAC less the closed form's."""
    as_it_stands: bool
    """Whether the type's units in service were followed, and not new ones."""
    summary: LifeSimulation
    short_life: ShortLife | None = None

    def excess_at(self, ages: Array) -> Array:
        return np.interp(ages, self.ages, self.excess)


@dataclass
class Simulations:
    by_type: dict[str, Simulated] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)


def simulate(case: Case, best_ages: Mapping[str, float], sampler: Sampler, replications: int | None) -> Simulations:
    """For the types that `best_ages` gives the closed form's life of. With `replications` there is no other limit."""
    found, types = Simulations(), len(best_ages)
    events = math.inf if replications else min(_EVENTS_FOR_A_TYPE, _EVENTS_IN_ALL / types)
    most_events = math.inf if replications else _MOST_EVENTS_IN_ALL / types

    @cache
    def least_events(name: str) -> float:
        age = max(best_ages.get(name, case.last_age(name)), case.candidate_ages(name)[0])
        return _LEAST_RUNS * fleet_at_age(Batch(_part(case.owning(name), [name])), name, age).workload.events

    apart = []
    with sampler:
        for name in best_ages:
            if least_events(name) > most_events:
                continue
            linked = _linked(case, name)
            together = sum(map(least_events, linked)) <= most_events
            part = _part(case.owning(name), linked if together else [name])
            try:
                whole_years = _of_type(sampler, part, name, events, replications or _MOST_REPLICATIONS)
                found.by_type[name] = _with_real_age(sampler, case, part, name, whole_years, events)
            except InputError as error:
                if replications or not error.has(sampling.TOO_MUCH_TO_SIMULATE, sampling.RUNAWAY_UNIT):
                    raise
            if name in found.by_type and not together:
                apart.append(name)
    if apart:
        found.notices.append(messages.SIMULATED_APART(assets=apart))
    if left_out := [name for name in best_ages if name not in found.by_type]:
        found.notices.append(messages.NOT_SIMULATED(assets=left_out))
    return found


def _spares(case: Case, name: str) -> set[str]:
    return {spare for _, spare in case.jobs(name).values() if spare}


def _linked(case: Case, name: str) -> list[str]:
    """The types whose units can hold up those of one type, even through others, and that type."""
    needs: dict[str, set[str | None]] = {other: set(_spares(case, other)) for other in case.scenario.assets}
    if case.crews_are_short:
        for other in filter(case.has_downtime, needs):
            needs[other].add(None)  # a crew
    shared = set(needs[name])
    for _ in needs:
        shared = shared.union(*(needed for needed in needs.values() if needed & shared))
    return [other for other, needed in needs.items() if other == name or needed & shared]


def _part(case: Case, names: list[str]) -> Case:
    """Some types with their successors and spares. Wages are level, so the closed form has them already."""
    scenario = case.scenario
    unowned: dict[str, object] = {"count": 0, "duty": None, "in_service": []}
    assets = {name: scenario.assets[name] for name in names}
    for holder in (holder for name in names for holder in case.holders[name]):
        assets.setdefault(holder, scenario.assets[holder].model_copy(update=unowned))
    used = set().union(*(_spares(case, name) for name in assets))
    case = case.changed("assets", assets)
    case = case.changed("spares", {label: spare for label, spare in scenario.spares.items() if label in used})
    return case.changed("fleet", scenario.fleet.model_copy(update={"crew_cost_per_year": 0.0}))


def _of_type(sampler: Sampler, part: Case, name: str, events: float, most: int) -> Simulated:
    curve = whole_fleet_curve(sampler, Batch(part), name, events, most)
    ages, life = np.array(curve.ages, dtype=float), curve.life()
    as_it_stands = part.shares(name) and bool(part.scenario.assets[name].in_service)
    summary: LifeSimulation = {
        "eac_stderr": life["eac_stderr"],
        "confidence_set": life["confidence_set"],
        "ages": curve.ages,
        "replications": curve.replications,
        "seed": sampler.seed,
        "from_new": not as_it_stands,
    }
    excess = curve.eac - Succession(part, name).at(ages).eac
    # Common random numbers settle the order of the ages long before they settle the level of the cost.
    fleet = fleet_at_age(Batch(part), name, life["years"])
    wanted = curve.replications * ((life["eac_stderr"] or 0) / (_PRECISION * life["eac"] or math.inf)) ** 2
    count = int(min(wanted, most, events / 2 / fleet.workload.events))
    if count > 2 * curve.replications:
        (sample,) = sampler.sample([fleet], count, run.FOLLOWING_FOR_EVER(), keep_yearly_cost)
        level = yearly_cost(sample, dict.fromkeys(fleet.case.scenario.assets, 1)).per_unit[name]
        excess += level["mean"] - life["eac"]
        summary["eac_stderr"], summary["replications"] = level["stderr"], count
    return Simulated(ages, excess, as_it_stands, summary)


def _with_real_age(sampler: Sampler, case: Case, part: Case, name: str, found: Simulated, events: float) -> Simulated:
    """Where the corrected curve is cheaper between whole years, simulate that too, against the best whole year."""
    chain = Succession(case, name)
    eac = chain.at(found.ages).eac + found.excess
    best: AgeAndCost = {"years": found.ages[np.argmin(eac)], "eac": eac.min()}
    hoped, at_limit = best_real_age(case, name, found.excess_at)
    if best["eac"] - hoped["eac"] <= WORTH_CHECKING * abs(best["eac"]):
        return found
    ages = [age for factor in _AROUND_A_REAL_AGE if (age := factor * hoped["years"]) <= chain.first.end]
    if 2 * len(ages) * fleet_at_age(Batch(part), name, min(ages)).workload.events > max(events, _EVENTS_FOR_A_TYPE):
        return replace(found, short_life=compared(case, name, hoped, best, at_limit=at_limit, exact=False))
    base, *others = _yearly_costs(sampler, part, name, [best["years"], *ages], events, found.summary["replications"])
    place = int(np.argmin([costs.mean() for costs in others]))
    gain = mean_estimate(base - others[place])
    if not _dearer(base, others[place]) or ages[place] in found.ages:
        return found
    real: AgeAndCost = {"years": ages[place], "eac": best["eac"] - gain["mean"]}
    short = compared(case, name, real, best, at_limit=at_limit and ages[place] <= hoped["years"], exact=False)
    if short:
        short["saving_stderr"] = gain["stderr"]
    if not chain.money.continuous:
        return replace(found, short_life=short)
    tried = np.union1d(found.ages, ages)
    excess = dict(zip(found.ages, found.excess, strict=True))
    for age, closed, costs in zip(ages, chain.at(ages).eac, others, strict=True):
        excess[age] = best["eac"] + (costs - base).mean() - closed
    close = [age for age, costs in zip(ages, others, strict=True) if not _dearer(costs, others[place])]
    summary = found.summary.copy()
    summary["ages"], summary["confidence_set"] = list(map(whole, tried)), sorted(close)
    summary["eac_stderr"] = math.hypot(summary["eac_stderr"] or 0, gain["stderr"] or 0)
    return Simulated(tried, np.array([excess[age] for age in tried]), found.as_it_stands, summary, short)


def _dearer(costs: Array, others: Array) -> bool:
    least = mean_estimate(costs - others)["interval"][0]
    return least is not None and least > 0


def _yearly_costs(sampler: Sampler, part: Case, name: str, ages: list[float], events: float, most: int) -> list[Array]:
    """For each age, each replication's cost of all the types over the units of one."""
    fleets = [fleet_at_age(Batch(part), name, age) for age in ages]
    count = min(most, max(events / 2 / sum(fleet.workload.events for fleet in fleets), 2))
    samples = sampler.sample(fleets, int(count), run.TRYING_EACH_AGE(), keep_yearly_cost)
    return [fleet_cost_per_unit(sample, name) for sample in samples]
