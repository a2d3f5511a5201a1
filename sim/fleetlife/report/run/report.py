"""The report of `run`: the decision, the figures behind it, and then the tables to look things up in."""

from collections.abc import Iterator

from fleetlife.report.document import Chart, Document, Grid
from fleetlife.report.run import basis, costs, life, units, years
from fleetlife.report.run.first_page import first_page, hints, other_policies
from fleetlife.report.run.long_run import long_run_grid
from fleetlife.report.run.operations import has_downtime, operations_grids
from fleetlife.report.run.policies import policies_grid
from fleetlife.report.run.verdict import rules_fit_a_sentence
from fleetlife.report.run.view import RunView
from fleetlife.report.upkeep import consumption_by_policy, upkeep_parts
from fleetlife.report.wording.caveats import heeding_unknown_ages
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings, rows_of
from fleetlife.results.run import RunSummary


def document(findings: Findings[RunSummary], language: Language) -> Document:
    run = RunView(findings, language)
    title = language("Life-cycle cost", "Coste del ciclo de vida")
    if run.has_choice:
        title = language("Overhaul and replacement", "Mantenimiento mayor y reemplazo")
    report = Document(
        title=f"{title}: {run.summary['name']}" if run.summary["name"] else title,
        first_page=first_page(run),
        headline=list(other_policies(run)),
        body=[*_figures(run), *_tables(run)],
        assumptions=basis.assumptions(run),
        appendix=list(_appendix(run)),
        hints=list(hints(run)),
        other_figures=list(years.cost_charts(run)),
    )
    return heeding_unknown_ages(report, findings, language)


def _figures(run: RunView) -> Iterator[Chart]:
    if run.has_choice:
        yield costs.ranking_chart(run)
    yield costs.distribution_chart(run)
    yield from life.life_charts(run)
    yield from costs.categories_chart(run)
    if run.best["failures"]["mean"]:
        yield years.failures_chart(run)
    yield from units.health_charts(run)
    if has_downtime(run.best):
        yield years.availability_chart(run)
    yield from units.timeline_chart(run)


def _tables(run: RunView) -> Iterator[Chart | Grid]:
    if run.has_choice or not rules_fit_a_sentence(run):
        yield policies_grid(run)
    yield from costs.differences_grid(run)
    if run.varies:
        yield costs.spread_grid(run)
    yield life.life_grid(run)
    yield long_run_grid(run)
    if run.has_choice:
        yield from costs.categories_grids(run)
    yield years.budget_grid(run)
    yield from operations_grids(run)
    yield from consumption_by_policy(run, {run.name(name): policy for name, policy in run.policies.items()})
    calendar = rows_of(run.table("change_outs", run.chosen_name))
    yield from upkeep_parts(run, run.chosen, calendar, run.about(run.chosen_name, ""))
    if inputs := run.summary["uncertainty"]:
        yield basis.inputs_grid(run, inputs)


def _appendix(run: RunView) -> Iterator[Grid]:
    if run.varies:
        yield costs.sampling_grid(run)
    yield basis.theory_grid(run)
    yield from basis.reasons_grid(run)
