"""Measuring what the closed form misses of a type: the fleet is followed for ever at each age of replacement."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cache

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import life as messages
from fleetlife.core.messages import run, sampling
from fleetlife.core.notices import Notice
from fleetlife.economics.age_curves import fleet_at_age, whole_fleet_curve
from fleetlife.economics.fleet import FleetEconomics, Simulated
from fleetlife.economics.holdings import Correction, Holdings
from fleetlife.economics.long_run import fleet_cost_per_unit, keep_yearly_cost, yearly_cost
from fleetlife.economics.minimum import whole
from fleetlife.economics.short_life import WORTH_CHECKING, best_real_age, compared
from fleetlife.engines.batch import Batch
from fleetlife.model.money import Array
from fleetlife.results.life import AgeAndCost, LifeSimulation
from fleetlife.sampling.sampler import Sampler
from fleetlife.sampling.statistics import mean_estimate
from fleetlife.scenario.case import Case

# The default work, in events. It is the same for both engines, so that they give the same numbers.
_EVENTS_FOR_A_TYPE = 1e7
_EVENTS_IN_ALL = 2e7
_MOST_EVENTS_IN_ALL = 6e7
_MOST_REPLICATIONS = 10_000
_PRECISION = 0.001  # the standard error at which the EAC is good enough, as a share of it
_LEAST_RUNS = 10  # five ages, twice each
_AROUND_A_REAL_AGE = (1, 0.75, 1.25)


def corrected(
    economics: FleetEconomics,
    names: Iterable[str],
    sampler: Sampler,
    replications: int | None = None,
    speed: float = 1.0,
) -> tuple[FleetEconomics, list[Notice]]:
    """The economics with some types simulated, and what had to be left out. With `replications`, nothing is.

    The default work is cut to the `speed` of the engine, as a share of the compiled one's.
    """
    names = list(names)
    if not names:
        return economics, []
    case = economics.without_progress
    events = math.inf if replications else speed * min(_EVENTS_FOR_A_TYPE, _EVENTS_IN_ALL / len(names))
    most_events = math.inf if replications else speed * _MOST_EVENTS_IN_ALL / len(names)

    @cache
    def least_events(name: str) -> float:
        age = economics.method(name).closed_form["years"]
        return _LEAST_RUNS * fleet_at_age(Batch(part_of(case.owning(name), [name])), name, age).workload.events

    found: dict[str, Simulated] = {}
    apart = []
    with sampler:
        for name in names:
            if least_events(name) > most_events:
                continue
            linked = linked_to(case, name)
            together = sum(map(least_events, linked)) <= most_events
            part = part_of(case.owning(name), linked if together else [name])
            try:
                found[name] = _of_type(economics, sampler, part, name, events, replications or _MOST_REPLICATIONS)
            except InputError as error:
                if replications or not error.has(sampling.TOO_MUCH_TO_SIMULATE, sampling.RUNAWAY_UNIT):
                    raise
            if name in found and not together:
                apart.append(name)
    notices = [messages.SIMULATED_APART(assets=apart)] if apart else []
    if left_out := [name for name in names if name not in found]:
        notices.append(messages.NOT_SIMULATED(assets=left_out))
    return economics.corrected(found), notices


def _spares(case: Case, name: str) -> set[str]:
    return {spare for _, spare in case.jobs(name).values() if spare}


def linked_to(case: Case, name: str) -> list[str]:
    """The types whose units can hold up those of one type, even through others, and that type."""
    needs: dict[str, set[str | None]] = {other: set(_spares(case, other)) for other in case.scenario.assets}
    if case.crews_are_short:
        for other in filter(case.has_downtime, needs):
            needs[other].add(None)  # a crew
    shared = set(needs[name])
    for _ in needs:
        shared = shared.union(*(needed for needed in needs.values() if needed & shared))
    return [other for other, needed in needs.items() if other == name or needed & shared]


def part_of(case: Case, names: list[str], successors: Iterable[str] = ()) -> Case:
    """Some types with their successors and spares. Wages are level, so the closed form has them already."""
    scenario = case.scenario
    unowned: dict[str, object] = {"count": 0, "duty": None, "in_service": []}
    assets = {name: scenario.assets[name] for name in names}
    for holder in [*(holder for name in names for holder in case.holders[name]), *successors]:
        assets.setdefault(holder, scenario.assets[holder].model_copy(update=unowned))
    for name, asset in assets.items():
        if not set(asset.replaced_by or ()) <= set(assets):
            assets[name] = asset.model_copy(update={"replaced_by": None})
    used = set().union(*(_spares(case, name) for name in assets))
    case = case.changed("assets", assets)
    case = case.changed("spares", {label: spare for label, spare in scenario.spares.items() if label in used})
    return case.changed("fleet", scenario.fleet.model_copy(update={"crew_cost_per_year": 0.0}))


def _of_type(economics: FleetEconomics, sampler: Sampler, part: Case, name: str, events: float, most: int) -> Simulated:
    """The correction is for new units. What those in service save is taken out, since each has its own curve."""
    found = _with_real_age(economics, sampler, part, name, _at_whole_ages(sampler, part, name, events, most), events)
    if found.summary["from_new"]:
        return found
    return replace(found, correction=found.correction.plus(economics.saved_by_keeping(name, found.correction.ages)))


def _at_whole_ages(sampler: Sampler, part: Case, name: str, events: float, most: int) -> Simulated:
    curve = whole_fleet_curve(sampler, Batch(part), name, events, most)
    life = curve.life()
    summary: LifeSimulation = {
        "eac_stderr": life["eac_stderr"],
        "confidence_set": life["confidence_set"],
        "ages": curve.ages,
        "replications": curve.replications,
        "seed": sampler.seed,
        "from_new": not (part.shares(name) and part.scenario.assets[name].in_service),
    }
    correction = Correction.between(curve.eac, part, name, curve.ages)
    # Common random numbers settle the order of the ages long before they settle the level of the cost.
    fleet = fleet_at_age(Batch(part), name, life["years"])
    wanted = curve.replications * ((life["eac_stderr"] or 0) / (_PRECISION * life["eac"] or math.inf)) ** 2
    count = int(min(wanted, most, events / 2 / fleet.workload.events))
    if count > 2 * curve.replications:
        (sample,) = sampler.sample([fleet], count, run.FOLLOWING_FOR_EVER(), keep_yearly_cost)
        level = yearly_cost(sample, fleet.case).per_unit[name]
        correction = correction.plus(level["mean"] - life["eac"])
        summary["eac_stderr"] = level["stderr"]
        summary["replications"] = count
    return Simulated(correction, summary)


def _with_real_age(
    economics: FleetEconomics, sampler: Sampler, part: Case, name: str, found: Simulated, events: float
) -> Simulated:
    """Where the corrected curve is cheaper between whole years, simulate that too, against the best whole year."""
    holdings = Holdings.of(economics.case, name, found.correction)
    years = found.correction.ages
    eac = holdings.new.at(years).eac
    best: AgeAndCost = {"years": years[np.argmin(eac)], "eac": eac.min()}
    hoped, at_limit = best_real_age(holdings)
    if best["eac"] - hoped["eac"] <= WORTH_CHECKING * abs(best["eac"]):
        return found
    ages = [age for factor in _AROUND_A_REAL_AGE if (age := factor * hoped["years"]) <= holdings.new.last]
    if 2 * len(ages) * fleet_at_age(Batch(part), name, min(ages)).workload.events > max(events, _EVENTS_FOR_A_TYPE):
        return replace(found, short_life=compared(holdings, hoped, best, at_limit=at_limit, exact=False))
    base, *others = _yearly_costs(sampler, part, name, [best["years"], *ages], events, found.summary["replications"])
    winner = int(np.argmin([costs.mean() for costs in others]))
    if not _dearer(base, others[winner]) or ages[winner] in years:
        return found
    gain = mean_estimate(base - others[winner])
    real: AgeAndCost = {"years": ages[winner], "eac": best["eac"] - gain["mean"]}
    short = compared(holdings, real, best, at_limit=at_limit and ages[winner] <= hoped["years"], exact=False)
    if short:
        short["saving_stderr"] = gain["stderr"]
    if not holdings.money.continuous:
        return replace(found, short_life=short)
    excess = dict(zip(years, found.correction.excess, strict=True))
    for age, closed, costs in zip(ages, holdings.closed_form(ages).eac, others, strict=True):
        excess[age] = best["eac"] + (costs - base).mean() - closed
    tried = np.union1d(years, ages)
    close = [age for age, costs in zip(ages, others, strict=True) if not _dearer(costs, others[winner])]
    summary = found.summary.copy()
    summary["ages"] = list(map(whole, tried))
    summary["confidence_set"] = sorted(close)
    summary["eac_stderr"] = math.hypot(summary["eac_stderr"] or 0, gain["stderr"] or 0)
    return Simulated(Correction(tried, np.array([excess[age] for age in tried])), summary, short)


def _dearer(costs: Array, others: Array) -> bool:
    least = mean_estimate(costs - others)["interval"][0]
    return least is not None and least > 0


def _yearly_costs(sampler: Sampler, part: Case, name: str, ages: list[float], events: float, most: int) -> list[Array]:
    """For each age, each replication's cost of all the types over the units of one."""
    fleets = [fleet_at_age(Batch(part), name, age) for age in ages]
    count = min(most, max(events / 2 / sum(fleet.workload.events for fleet in fleets), 2))
    samples = sampler.sample(fleets, int(count), run.TRYING_EACH_AGE(), keep_yearly_cost)
    return [fleet_cost_per_unit(sample, name) for sample in samples]
