"""The report of `plan`: next year's list, the years that follow, and the case for more money."""

from collections.abc import Iterator

import tomli_w

from fleetlife.report.document import Document, Grid
from fleetlife.report.plan import charts
from fleetlife.report.plan.basis import assumptions
from fleetlife.report.plan.facts import types_grid
from fleetlife.report.plan.first_page import first_page, hints
from fleetlife.report.plan.lists import later_years, rest_of_next_year, waiting
from fleetlife.report.plan.timeline import timeline_chart
from fleetlife.report.plan.verdict import case_for_money
from fleetlife.report.plan.view import PlanView
from fleetlife.report.plan.what_if import what_if
from fleetlife.report.upkeep import upkeep_parts
from fleetlife.report.wording.caveats import heeding_unknown_ages
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings, rows_of
from fleetlife.results.plan import Band, PlanSummary


def plan_scenario(findings: Findings[PlanSummary]) -> str:
    """The plan as TOML."""
    heading = "# The schedule that `fleetlife plan` found, as a scenario for `fleetlife run`.\n"
    return heading + tomli_w.dumps(findings.summary["plan_scenario"])


def document(findings: Findings[PlanSummary], language: Language) -> Document:
    view = PlanView(findings, language)
    title = language("Replacement plan", "Plan de reemplazo")
    report = Document(
        title=f"{title}: {view.summary['name']}" if view.summary["name"] else title,
        first_page=first_page(view),
        what_if=what_if(view),
        headline=[*rest_of_next_year(view), _years(view)],
        body=[
            timeline_chart(view),
            *waiting(view),
            *charts.curve(view),
            *_curve(view),
            *_freezes(view),
            *charts.backlog(view),
            *charts.simulated(view),
            *_simulated(view),
            *later_years(view),
            *upkeep_parts(view, view.summary["simulated"] or {}, rows_of(findings.tables.get("change_outs", {}))),
        ],
        assumptions=list(assumptions(view)),
        appendix=[types_grid(view)],
        hints=list(hints(view)),
        attachments={"plan.toml": plan_scenario(findings)},
    )
    return heeding_unknown_ages(report, findings, language)


def _years(view: PlanView) -> Grid:
    say, years = view.say, view.summary["years"]
    columns = {
        say("Year", "Año"): [str(year["year"]) for year in years],
        say("Replace", "Reemplazos"): [say.number(year["replacements"]) for year in years],
        say("Spend", "Gasto"): [say.number(view.within(year["spend"], year["available"])) for year in years],
    }
    note = say("Spending is in the money of its day.", "El gasto está en dinero de cada año.")
    if view.has_budget:
        columns[say("Budget", "Presupuesto")] = [say.number(year["budget"]) for year in years]
        if view.summary["terms"]["carry_over"]:
            columns[say("Available", "Disponible")] = [say.number(year["available"]) for year in years]
        columns[say("Overdue", "Atrasadas")] = [say.number(year["backlog"]) for year in years]
        columns[say("1 more saves", "1 más ahorra")] = [say.number(year["money_saves"], 2) for year in years]
        note += say(
            " What 1 more of budget saves is a rate: money saves nothing until it buys a whole unit.",
            " Lo que ahorra 1 más de presupuesto es una tasa: nada se ahorra hasta comprar una unidad entera.",
        )
        note = " ".join([*case_for_money(view), note])
    if today := view.baseline:
        spending = [view.round_amount(round(amount, 4)) for amount in today["capital"]]
        columns[say("Today's practice spends", "Gasto de la práctica actual")] = spending
    return Grid.of_columns(view.in_currency(say("Year by year", "Año por año")), columns, note)


def _curve(view: PlanView) -> Iterator[Grid]:
    say, points, cost = view.say, view.summary["curve"], view.summary["cost"]
    if len(points) < 2:
        return
    spread = (points[0]["cost"] - points[-1]["cost"]) / len(points)
    own = say(" (this plan)", " (este plan)")
    columns = {
        say("Budget a year", "Presupuesto anual"): [
            say.number(point["budget"]) + (own if point["is_plan"] else "") for point in points
        ],
        view.cost_title: [view.round_amount(point["cost"], spread) for point in points],
        say("Over this plan", "Sobre este plan"): [view.round_amount(round(p["cost"] - cost, 4)) for p in points],
        say("Replace next year", "Reemplazos del próximo año"): [say.number(p["replacements"][0]) for p in points],
        say("Overdue at the end", "Atrasadas al final"): [say.number(point["backlog"][-1]) for point in points],
        say("Gap", "Margen"): [say.percent(point["gap"], 2) for point in points],
    }
    note = say(
        "The gap is the most that a better plan under that budget could save.",
        "El margen es lo más que ahorraría un plan mejor con ese presupuesto.",
    )
    yield Grid.of_columns(view.in_currency(say("Other budgets", "Otros presupuestos")), columns, note)


def _freezes(view: PlanView) -> Iterator[Grid]:
    say, rows = view.say, []
    for freeze in view.summary["freezes"]:
        cells = [say("not possible", "no es posible"), "-", "-"]
        if freeze["cost"] is not None:
            extra = round(freeze["cost"] - view.summary["cost"], 4)
            cells = [view.round_amount(freeze["cost"], extra), view.round_amount(extra), say.percent(freeze["gap"], 2)]
        rows.append([say.years(freeze["years"]), *cells])
    if rows:
        header = [say("No money for", "Sin dinero durante"), view.cost_title]
        header += say("Over this plan|Gap", "Sobre este plan|Margen").split("|")
        note = say(
            "The frozen money is lost, and later budgets stay as they are.",
            "El dinero congelado se pierde, y los presupuestos posteriores no cambian.",
        )
        yield Grid(view.in_currency(say("What a freeze costs", "Lo que cuesta congelar")), header, rows, note=note)


def _simulated(view: PlanView) -> Iterator[Grid]:
    say, simulated = view.say, view.summary["simulated"]
    if simulated is None:
        return

    def band(spending: Band) -> str:
        ends = (view.round_amount(round(end, 4)) for end in (spending["p10"], spending["p90"]))
        return say(" to ", " a ").join(dict.fromkeys(ends))

    years = simulated["years"]
    columns = {
        say("Year", "Año"): [str(year["year"]) for year in years],
        say("Capital", "Inversión"): [view.round_amount(round(year["capital"]["mean"], 4)) for year in years],
        say("Capital, P10 to P90", "Inversión, P10 a P90"): [band(year["capital"]) for year in years],
        say("Operating", "Operación"): [view.round_amount(round(year["operating"]["mean"], 4)) for year in years],
        say("Operating, P10 to P90", "Operación, P10 a P90"): [band(year["operating"]) for year in years],
    }
    if view.has_budget:
        columns[say("Chance of overrun", "Prob. de rebasar")] = [say.percent(year["overrun_chance"]) for year in years]
    yield Grid.of_columns(view.in_currency(say("Simulated spending", "Gasto simulado")), columns)
