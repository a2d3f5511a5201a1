"""`run`: simulate every policy on the same random numbers, rank them, and set the closed form beside them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import cautions
from fleetlife.core.messages import run as messages
from fleetlife.core.notices import Notice
from fleetlife.core.options import fraction_option, whole_option
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.economics.studies import Studies
from fleetlife.engines.batch import Batch
from fleetlife.engines.custom import CustomPolicy
from fleetlife.engines.replay import Replay, engine_check_of, replay, traced
from fleetlife.engines.tally import Keep
from fleetlife.experiments.run import tables
from fleetlife.experiments.run.comparison import Theory
from fleetlife.experiments.run.operations import operations
from fleetlife.experiments.run.over_inputs import OverInputs
from fleetlife.experiments.run.python_policies import PythonPolicies, with_python_policies
from fleetlife.experiments.upkeep import add_savings, upkeep, upkeep_tables
from fleetlife.model.inputs import Uncertainty
from fleetlife.results.findings import Findings
from fleetlife.results.run import (
    KnownInputs,
    PolicyOutcome,
    PrecisionOutcome,
    RunSummary,
    SimulatedLife,
    UncertainInput,
)
from fleetlife.sampling.precision import DEFAULT_CAP, Precision
from fleetlife.sampling.ranking import alpha_for_pairs, differences, rank, saving
from fleetlife.sampling.rare_failures import missed_variance, rare_modes, sampling_warnings
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.sampler import Sampler, batch_of
from fleetlife.sampling.statistics import describe
from fleetlife.scenario.case import Case, case_of
from fleetlife.scenario.cautions import warnings_of
from fleetlife.scenario.caveats import ages_held, caveats_of
from fleetlife.scenario.schema import Scenario, policies_of

DEFAULT_REPLICATIONS = 10_000
_DEFAULT_EVENTS = 5e7  # in all the policies: a second or two of the compiled engine
_LEAST_BY_DEFAULT = 1000  # replications, of which fifty lie beyond a P5 or a P95
_MOST_ROWS = 50_000  # kept whole, for percentile bands
_NUMBERS_KEPT = 25_000_000
_LEAST_ROWS = 100
_LEAST_WITH_KNOWN_INPUTS = 2000  # replications, for the bands without input uncertainty
_MOST_WITH_KNOWN_INPUTS = 20_000
_FEW_REPLICATIONS = 100
_VISIBLE_SHARE = 0.005  # of the cost


@dataclass(frozen=True)
class RunOptions:
    replications: int | None = None
    precision: float | str | None = None
    budget_probability: float | str = 0.9
    per_replication: bool = False
    trace: int | None = None
    policies: PythonPolicies | None = None


def _batches(scenario: Scenario, customs: dict[str, CustomPolicy], uncertainty: Uncertainty | None) -> list[Batch]:
    return [replace(batch_of(scenario, name, uncertainty), custom=customs.get(name)) for name in policies_of(scenario)]


def _keep(policies: int, totals: tuple[str, ...], batch: Batch) -> Keep:
    rows = min(_MOST_ROWS, max(_NUMBERS_KEPT // (batch.layout.width * policies), _LEAST_ROWS))
    return Keep(tuple(map(batch.layout.total, totals)), rows)


def _default_replications(batches: list[Batch]) -> int:
    """Fewer for a heavy fleet. It does not depend on the engine, so that both give the same numbers."""
    affordable = _DEFAULT_EVENTS / sum(batch.workload.events for batch in batches)
    return min(max(int(float(f"{affordable:.1g}")), _LEAST_BY_DEFAULT), DEFAULT_REPLICATIONS)


def run(given: Scenario, sampler: Sampler, options: RunOptions) -> Findings[RunSummary]:
    precision = None if options.precision is None else Precision.of(options.precision)
    wanted = options.replications
    if wanted is not None:
        wanted = whole_option(wanted, "replications", low=1, high=limits.REPLICATIONS)
    chance = fraction_option(options.budget_probability, "budget probability", below_one=True)
    scenario, customs = with_python_policies(given, options.policies)
    uncertainty = Uncertainty.of(given)
    batches = _batches(scenario, customs, uncertainty)
    count = wanted or (DEFAULT_CAP if precision else _default_replications(batches))
    is_cut = wanted is None and count < DEFAULT_REPLICATIONS
    _check_exports(options, batches, count)
    if not precision:
        sampler.check_size(batches, count)
    keep = partial(_keep, len(batches), tables.PER_REPLICATION if options.per_replication else ("lcc",))
    with sampler, sampler.beside() as quickest:
        if precision:
            samples, narrowed = precision.sample(sampler, batches, count, keep)
        else:
            samples, narrowed = sampler.sample(batches, count, keep=keep), None
        count = samples[0].count
        if uncertainty:
            uncertainty.check_together(given, sampler.seed, count)
        outcomes = _Outcomes(sampler, samples, Studies(sampler, quickest, samples, keep), uncertainty, chance, options)
        policies = {
            sample.batch.case.name: outcomes.policy(sample, case_of(scenario, sample.batch.case.name))
            for sample in samples
        }
        if outcomes.over_inputs:
            for name, chance_best in zip(policies, outcomes.over_inputs.chances_best(batches), strict=True):
                policies[name]["chance_best"] = chance_best
            fewer = min(count, max(count // 10, _LEAST_WITH_KNOWN_INPUTS), _MOST_WITH_KNOWN_INPUTS)
            if is_cut:
                fewer = count * _LEAST_WITH_KNOWN_INPUTS // DEFAULT_REPLICATIONS
            known = _batches(scenario, customs, uncertainty=None)
            for sample in sampler.sample(known, fewer, messages.SIMULATING_KNOWN_INPUTS(), keep):
                policies[sample.batch.case.name]["without_uncertainty"] = outcomes.without_uncertainty(sample)
    pairs = differences(outcomes.costs, outcomes.missed_variance, outcomes.order)
    for pair in pairs:
        outcomes.tables.add("differences", pair["policy"], tables.difference_row(pair))
    add_savings(policies, given.baseline or next(iter(policies)))
    if given.baseline is not None:
        for name, policy in policies.items():
            policy["saving"] = saving(outcomes.costs, outcomes.missed_variance, name, given.baseline)
    notices = [*warnings_of(given), *(uncertainty.warnings() if uncertainty else ()), *_warnings(samples, narrowed)]
    if is_cut:
        notices.append(messages.FEWER_FOR_SPEED(count=count, usual=DEFAULT_REPLICATIONS))
    best = case_of(scenario, outcomes.order[0])
    lives = {name: life["years"] for name, life in policies[best.name]["economic_life"].items() if not life["at_limit"]}
    notices += caveats_of(given, lives, {} if best.name in customs else ages_held(best))
    summary: RunSummary = {
        "name": given.name,
        "currency": given.currency,
        "engine": "simpy" if customs or sampler.engine == "simpy" else "compiled",
        "replications": count,
        "seed": sampler.seed,
        "best_policy": outcomes.order[0],
        "best_policy_for_ever": outcomes.best_for_ever,
        "ranking": outcomes.order,
        "policies": policies,
        "baseline": given.baseline,
        "differences": pairs,
        "engine_check": engine_check_of(outcomes.replays),
        "precision": narrowed,
        "budget_probability": chance,
        "band_replications": min(len(sample.rows) for sample in samples),
        "uncertainty": _inputs_summary(uncertainty) if uncertainty else None,
        "python_policies": list(customs),
        "scenario": given.to_dict(),
    }
    return Findings.of("run", summary, outcomes.tables.columns, notices)


def _check_exports(options: RunOptions, batches: list[Batch], count: int) -> None:
    """Refuse a table of replications, or a trace, that would be too large."""
    if options.per_replication and count * len(batches) > limits.EXPORTED_REPLICATIONS:
        most = limits.EXPORTED_REPLICATIONS // len(batches)
        raise InputError(messages.TOO_MANY_TO_EXPORT(most=most).at("replications"))
    if options.trace is not None:
        whole_option(options.trace, "trace", low=0, high=limits.REPLICATIONS - 1)
        if sum(batch.workload.events for batch in batches) > limits.TRACED_EVENTS:
            raise InputError(messages.TRACE_TOO_LONG(most=limits.TRACED_EVENTS).at("trace"))


def _warnings(samples: list[Sample], precision: PrecisionOutcome | None) -> Iterator[Notice]:
    yield from dict.fromkeys(warning for sample in samples for warning in sampling_warnings(sample))
    for sample in samples:
        waiting, cost = sample.estimate("planned_wait_cost")["mean"], abs(sample.estimate("lcc")["mean"])
        if waiting > _VISIBLE_SHARE * cost > 0:
            yield cautions.WAITING_TO_BE_SERVED(policy=sample.batch.case.name, share=waiting / cost)
    if precision and not precision["reached"]:
        yield messages.PRECISION_NOT_REACHED(cap=precision["cap"])
    if samples[0].count < _FEW_REPLICATIONS:
        yield messages.FEW_REPLICATIONS(count=samples[0].count)


def _inputs_summary(uncertainty: Uncertainty) -> dict[str, UncertainInput]:
    inputs: dict[str, UncertainInput] = {}
    for item in uncertainty.inputs:
        p5, p50, p95 = item.at([0.05, 0.5, 0.95])
        inputs[item.path] = {"p5": p5, "p50": p50, "p95": p95, "share_truncated": item.share_cut, "whole": item.whole}
    return inputs


class _Outcomes:
    """Gathers each policy's summary, and its part of every table."""

    def __init__(
        self,
        sampler: Sampler,
        samples: list[Sample],
        studies: Studies,
        uncertainty: Uncertainty | None,
        chance: float,
        options: RunOptions,
    ) -> None:
        self.sampler, self.studies, self.chance, self.options = sampler, studies, chance, options
        self.missed_variance = {sample.batch.case.name: missed_variance(sample) for sample in samples}
        self.costs = {sample.batch.case.name: sample.lcc for sample in samples}
        self.order, self.standing = rank(self.costs, self.missed_variance)
        self.over_inputs = uncertainty and OverInputs(studies.sampler, uncertainty, samples[0].count)
        self.endless = {sample.batch.case.name: studies.yearly_cost(sample.batch, new=False) for sample in samples}
        self.best_for_ever = min(self.order, key=lambda name: self.endless[name].mean)
        self.tables = tables.Tables()
        self.replays: list[Replay] = []

    def policy(self, sample: Sample, stated: Case) -> PolicyOutcome:
        """`stated` is the case at the values in the file, which the closed form takes."""
        batch, name, seed, wanted = sample.batch, stated.name, self.sampler.seed, self.options.trace
        played = self._replay(sample)
        theory = Theory(stated, custom=batch.custom is not None)
        long_run, endless = self.studies.yearly_cost(batch, new=True), self.endless[name]
        summary: PolicyOutcome = {
            "lcc": describe(sample.lcc, self.missed_variance[name]),
            **self.standing[name],
            **operations(sample),
            **upkeep(sample),
            "cost_by_category": {
                part["category"]: {"mean": part["mean"], "stderr": part["stderr"]}
                for part in tables.categories(sample, theory)
            },
            "economic_life": self._economic_life(batch, theory),
            "long_run_eac": long_run.summary(),
            "endless_eac": endless.summary(),
            "endless_over_best": endless.minus(self.endless[self.best_for_ever], alpha_for_pairs(len(self.order))),
            "closed_form": theory.summary(
                sample.lcc, long_run, endless, len(self.order), skewed=bool(rare_modes(sample))
            ),
            "timeline_years": played.years,
            "timeline_standby": tables.timeline_standby(played, batch.case),
        }
        parts: dict[str, Iterable[tables.Part]] = {
            "policies": [tables.policy_row(summary)],
            "categories": tables.categories(sample, theory),
            "distribution": [tables.distribution(sample, theory)],
            "yearly": tables.yearly(sample, theory.by_year()),
            "budget": [tables.budget(sample, self.chance)],
            "expected_costs": tables.expected_costs(theory),
            "health": tables.health(sample),
            "timeline": tables.timeline(played),
            "health_path": tables.health_path(played),
            "replications": [tables.replications(sample, seed)] if self.options.per_replication else [],
            "trace": [] if wanted is None else tables.as_columns(traced(batch, seed, wanted).events),
        }
        parts |= {table: tables.as_columns(rows) for table, rows in upkeep_tables(summary, stated).items()}
        for table, pieces in parts.items():
            for piece in pieces:
                self.tables.add(table, name, piece)
        return summary

    def _replay(self, sample: Sample) -> Replay:
        check = self.sampler.engine == "auto" and self.sampler.engine_for(sample.batch) == "compiled"
        if check:
            self.sampler.prepare(sample.batch)
        self.replays.append(replay(sample.batch, self.sampler.seed, sample.count, check=check))
        return self.replays[-1]

    def _economic_life(self, batch: Batch, theory: Theory) -> dict[str, SimulatedLife]:
        lives = {}
        for asset, method in theory.methods.items():
            simulated = self.studies.age_curve(batch, asset)
            lives[asset], table = simulated.life(), simulated.table()
            if self._tells_short_life(batch, asset) and (short := FleetEconomics(theory.case).short_life(asset)):
                lives[asset]["short_life"] = short
            if self.over_inputs:
                lives[asset]["over_inputs"], table["over_inputs_share"] = self.over_inputs.life(batch, asset, simulated)
            self.tables.add(
                "eac", batch.case.name, {"asset": asset, **table, "closed_form": method.eac(simulated.ages)}
            )
        return lives

    def _tells_short_life(self, batch: Batch, asset: str) -> bool:
        """It comes from the closed form, which knows neither queues, progress nor policies in Python."""
        case = batch.case.owning(asset)
        if case.shares(asset) or case.scenario.assets[asset].has_progress:
            return False
        return case.name == self.order[0] and batch.custom is None

    def without_uncertainty(self, sample: Sample) -> KnownInputs:
        for part in tables.yearly(sample, {}):
            shown = {key: value for key, value in part.items() if key != "closed_form"}
            self.tables.add("yearly_without_uncertainty", sample.batch.case.name, shown)
        return {"replications": sample.count, "lcc": describe(sample.lcc)}
