"""The report of `run`: the decision, the figures behind it, and then the tables to look things up in."""

from collections.abc import Iterator

from fleetlife.findings import Findings
from fleetlife.report import run_basis, run_costs, run_life, run_units, run_years
from fleetlife.report.document import Chart, Document, Grid
from fleetlife.report.language import Language
from fleetlife.report.run_operations import has_downtime, operations_grids
from fleetlife.report.run_policies import policies_grid
from fleetlife.report.run_verdict import verdict
from fleetlife.report.run_view import RunView


def document(findings: Findings, language: Language) -> Document:
    run = RunView(findings, language)
    return Document(
        title=run.summary["name"] or language("Life-cycle cost of the fleet", "Coste del ciclo de vida de la flota"),
        verdict=verdict(run),
        headline=[run_costs.ranking_grid(run)],
        body=[*_figures(run), *_tables(run)],
        assumptions=run_basis.assumptions(run),
    )


def _figures(run: RunView) -> Iterator[Chart]:
    if run.has_choice:
        yield run_costs.ranking_chart(run)
    yield run_costs.distribution_chart(run)
    yield from run_life.life_charts(run)
    yield from run_costs.categories_chart(run)
    yield run_years.budget_chart(run)
    yield from run_years.cost_charts(run)
    if run.best["failures"]["mean"]:
        yield run_years.failures_chart(run)
    yield from run_units.health_charts(run)
    if has_downtime(run.best):
        yield run_years.availability_chart(run)
    yield from run_units.timeline_chart(run)


def _tables(run: RunView) -> Iterator[Grid]:
    yield policies_grid(run)
    if run.varies:
        yield run_costs.spread_grid(run)
    yield run_life.life_grid(run)
    yield run_life.long_run_grid(run)
    if run.has_choice:
        yield from run_costs.categories_grids(run)
    yield run_years.budget_grid(run)
    yield from operations_grids(run)
    if run.summary["uncertainty"]:
        yield run_basis.inputs_grid(run)
    yield run_basis.theory_grid(run)
    yield from run_basis.reasons_grid(run)
