"""Choosing the analysis, and gathering its findings."""

from dataclasses import dataclass

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import cautions
from fleetlife.core.messages import sensitivity as messages
from fleetlife.core.notices import Notice
from fleetlife.core.options import fraction_option, whole_option
from fleetlife.experiments.sensitivity.drivers import as_policy_sees_it
from fleetlife.experiments.sensitivity.sobol import has_no_luck, sobol, with_ranges
from fleetlife.experiments.sensitivity.sweep import listed, sweep
from fleetlife.experiments.sensitivity.tornado import tornado
from fleetlife.experiments.variation import evaluation
from fleetlife.experiments.variation.axes import Vary, axes_of
from fleetlife.experiments.variation.oversights import at_the_ends, free_additions
from fleetlife.experiments.variation.variants import Variants, chosen_policies
from fleetlife.results.findings import Findings
from fleetlife.results.sensitivity import Analysis, SensitivitySummary
from fleetlife.results.variation import Method
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.cautions import warnings_of
from fleetlife.scenario.schema import Scenario

_REPLICATIONS = {"sweep": 10_000, "tornado": 10_000, "sobol": 100}  # at each point
_CHANGE = 0.2


@dataclass(frozen=True)
class SensitivityOptions:
    vary: Vary | None = None
    sobol: bool = False
    policy: str | None = None
    change: float | str | None = None
    samples: int | None = None
    replications: int | None = None


def sensitivity(scenario: Scenario, sampler: Sampler, options: SensitivityOptions) -> Findings[SensitivitySummary]:
    axes = axes_of(options.vary)
    analysis = _analysis(options, varied=bool(axes))
    count, change = _settings(analysis, options, varied=bool(axes))
    (policy, *others), notices = chosen_policies(scenario, axes, options.policy)
    if others:
        raise InputError(messages.SEVERAL_POLICIES(policy=policy, other=others[0]).at("vary"))
    variants = Variants.of(scenario, policy, axes)
    if analysis == "sweep":
        variants = listed(variants)
    else:
        seen = with_ranges(as_policy_sees_it(variants.base, policy), variants.axes)
        if analysis == "sobol" and options.replications is None and has_no_luck(seen, policy):
            count = 2
    with sampler:
        if analysis == "sweep":
            section = sweep(variants, sampler, count)
        elif analysis == "tornado":
            section = tornado(seen, policy, change, sampler, count)
        else:
            section = sobol(seen, policy, change, sampler, count, options.samples)
            notices += free_additions(variants, at_the_ends(variants))
        simulated = not (section.exact_lcc and section.exact_life)
        check = evaluation.engine_check(sampler, section.batch, count) if simulated else None
    if analysis == "sobol" and options.change is not None and section.summary["change"] is None:
        notices.append(messages.CHANGE_UNUSED())
    notices = [*_still_true(scenario, variants), *notices, *section.notices]
    if simulated and analysis != "sobol":
        notices += evaluation.few_replications(count)
    varied = [axis.summary() for axis in variants.axes]
    if analysis == "sweep":
        varied = [{**path, "stated": stated} for path, stated in zip(varied, variants.stated, strict=True)]
    summary: SensitivitySummary = {
        "name": scenario.name,
        "currency": scenario.currency,
        "analysis": analysis,
        "policy": policy,
        "methods": {"lcc": _method(section.exact_lcc), "economic_life": _method(section.exact_life)},
        "engine": evaluation.engine_used(sampler) if simulated else None,
        "replications": count if simulated else 0,
        "seed": sampler.seed,
        "vary": varied,
        **section.summary,
        "engine_check": check,
        "scenario": scenario.to_dict(),
    }
    return Findings.of("sensitivity", summary, {analysis: section.table}, dict.fromkeys(notices))


def _analysis(options: SensitivityOptions, *, varied: bool) -> Analysis:
    if options.sobol:
        return "sobol"
    return "sweep" if varied else "tornado"


def _method(exact: bool) -> Method:
    return "closed_form" if exact else "simulation"


def _settings(analysis: Analysis, options: SensitivityOptions, *, varied: bool) -> tuple[int, float]:
    """The replications at each point, and the share by which an input with no range is moved."""
    if options.samples is not None and analysis != "sobol":
        raise InputError(messages.SAMPLES_WITHOUT_SOBOL().at("samples"))
    if options.change is not None and varied:
        raise InputError(messages.CHANGE_WITH_VARY().at("change"))
    wanted = _REPLICATIONS[analysis] if options.replications is None else options.replications
    count = whole_option(wanted, "replications", 2, limits.REPLICATIONS)
    change = _CHANGE if options.change is None else fraction_option(options.change, "change", below_one=True)
    if analysis == "sobol":
        count += count % 2  # for two equal halves
    return count, change


def _still_true(scenario: Scenario, variants: Variants) -> list[Notice]:
    """The scenario's warnings, less that about a rate which only one of the swept methods takes."""
    used = [(f"{axis.path.removesuffix('.method')}.rate",) for axis in variants.axes if "sinking-fund" in axis.values]
    return [n for n in warnings_of(scenario) if not (n.is_a(cautions.UNUSED_FUND_RATE) and n.place in used)]
