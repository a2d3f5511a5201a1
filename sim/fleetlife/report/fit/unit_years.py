"""The report of `fit` on a table of cost by unit and year."""

from collections.abc import Iterator
from dataclasses import replace

from fleetlife.report.document import FIRST_PAGE_ROWS, Chart, Document, Fact, FirstPage, Grid
from fleetlife.report.fit import backtest, by_age, cost_growth, next_steps, resale
from fleetlife.report.fit.caveats import gravest_warnings
from fleetlife.report.fit.files import role_name
from fleetlife.report.fit.reading import counted
from fleetlife.report.fit.view import FIGURE_HEIGHT, FitView, file_fact, prices
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings, rows_of
from fleetlife.results.unit_years import CostsSummary, YearlyClass

_MOST_CHARTS = 8
_MOST_ROWS = 40
_LESS_USE = 0.85
_USE = {"hours": ("hours", "horas"), "km": ("km", "km"), "miles": ("miles", "millas"), "cycles": ("cycles", "ciclos")}
_FORMS = {
    "level": ("level", "constante"),
    "linear": ("linear", "lineal"),
    "exponential": ("exponential", "exponencial"),
}


def document(findings: Findings[CostsSummary], say: Language) -> Document:
    summary = findings.summary
    currency, groups = summary["currency"], summary.get("groups", {})
    body: list[Chart | Grid] = []
    if len(groups) > 1:
        largest = sorted(groups, key=lambda name: -groups[name]["unit_years"])[:_MOST_CHARTS]
        body += [
            cost_growth.chart(groups[name]["cost_growth"], currency, say, f"cost_growth_{place}", name)
            for place, name in enumerate(largest, 1)
        ]
    body.append(_by_calendar_age(findings, say))
    assumed = _assumptions(summary, say)
    if market := summary.get("resale"):
        assumed += resale.sentences(market, say)
        body += resale.sales_charts(market, findings.tables["sales"], say)
    units = counted(summary["units"], "unit", "unidad", say)
    return Document(
        title=say(f"Yearly costs of {units}", f"Costes anuales de {units}"),
        first_page=_first_page(FitView(findings, say, currency)),
        headline=[_classes(summary, say)],
        body=body,
        assumptions=assumed,
        hints=list(next_steps.scenario_hints(summary, say)),
    )


def _first_page(view: FitView[CostsSummary]) -> FirstPage:
    summary, say, growth = view.summary, view.say, view.summary["cost_growth"]
    years = by_age.years_of(growth)
    if growth["over"] == "calendar time":
        step = next_steps.without_ages(say, [], is_drafted="assets" in summary)
    elif "assets" in summary:
        step = next_steps.after_a_draft(view, summary["assets"])
    else:
        step = next_steps.before_a_draft(say, has_costs=True)
    opening = [by_age.sentence(view, years, [growth]), *_verdict(summary, say)]
    ends, curve = by_age.young_and_old(years), growth["other_per_year"]
    if ends and curve and curve["at_oldest"] > curve["at_youngest"] and ends[1].cost < ends[0].cost:
        opening[0] = say(
            "A unit costs more as it ages, although the old ones here are cheaper machines than the young.",
            "Una unidad cuesta más al envejecer, aunque aquí las viejas son máquinas más baratas que las jóvenes.",
        )
    return FirstPage(
        decision=[line for line in (*opening, step) if line],
        remarks=list(backtest.remarks(summary, view)),
        facts=list(_facts(summary, say)),
        caveats=gravest_warnings(view.findings, summary["unit_years"]),
        table=_first_table(view, years),
        figure=replace(cost_growth.chart(growth, view.currency, say), height=FIGURE_HEIGHT),
    )


def _first_table(view: FitView[CostsSummary], years: list[by_age.Years]) -> Grid | None:
    say, groups, growths = view.say, view.summary.get("groups", {}), [view.summary["cost_growth"]]
    largest = sorted(groups, key=lambda name: -groups[name]["unit_years"])[:FIRST_PAGE_ROWS]
    costs = by_age.class_columns(view, [by_age.years_of(groups[name]["cost_growth"]) for name in largest])
    if len(groups) > 1 and costs:
        columns = {
            say("Class", "Clase"): [view.named(name) for name in largest],
            say("Units", "Unidades"): [say.number(groups[name]["units"]) for name in largest],
        }
        note = say("The largest classes.", "Las clases más grandes.") if len(groups) > len(largest) else ""
        note = f"{note} {by_age.clock_note(growths, say)}".strip()
        return Grid.of_columns(view.in_currency(say("Cost by age", "Coste por edad")), columns | costs, note)
    return by_age.grid(view, years, growths) if years else None


def _facts(summary: CostsSummary, say: Language) -> Iterator[Fact]:
    count, units = say.number(summary["unit_years"]), counted(summary["units"], "unit", "unidad", say)
    seen = say(f"{count} yearly costs of {units}", f"{count} costes anuales de {units}")
    if summary["reading"]["kind"] == "totals":
        seen = say(f"the costs to date of {units}", f"los costes acumulados de {units}")
    yield file_fact(say("Records", "Registros"), summary["source"], seen)
    if years := summary["reading"]["years"]:
        yield Fact(say("Period", "Periodo"), say(" to ", " a ").join(map(str, sorted(set(years)))))
    if len(groups := summary.get("groups", {})) > 1:
        yield Fact(say("Classes", "Clases"), say.number(len(groups)))
    yield Fact(say("Costs", "Costes"), prices(summary["price_date"], say))
    if "resale" in summary:
        yield resale.fact(summary["resale"], say)


def _use_unit(summary: CostsSummary, say: Language) -> str:
    return say(*_USE.get(summary["reading"]["use_unit"] or "", ("units of use", "unidades de uso")))


def _verdict(summary: CostsSummary, say: Language) -> list[str]:
    growth, currency = summary["cost_growth"], summary["currency"]
    lines = cost_growth.sentences(growth, currency, say)
    if not lines and (curve := growth["other_per_year"]):
        mean = say.money(curve["mean"], currency)
        lines.append(
            say(
                f"A unit costs {mean} a year, and the table shows no change with age.",
                f"Una unidad cuesta {mean} al año, y la tabla no muestra cambio con la edad.",
            )
        )
    if use := summary["use_per_year"]:
        level = f"{say.number(use)} {_use_unit(summary, say)}"
        lines.append(
            say(f"That is at a level use of {level} a year.", f"Eso es con un uso constante de {level} al año.")
        )
        young, old = summary["use_when_young"], summary["use_when_old"]
        if young and old is not None and old < _LESS_USE * young:
            lines[-1] += say(
                f" In the table the older half run {say.number(old)} and the younger {say.number(young)}, which hides "
                "part of what age costs.",
                f" En la tabla la mitad más vieja hace {say.number(old)} y la más joven {say.number(young)}, lo que "
                "oculta parte de lo que cuesta la edad.",
            )
    return lines


def _classes(summary: CostsSummary, say: Language) -> Grid:
    groups: dict[str, YearlyClass] = summary.get("groups") or {say("All", "Todas"): summary}
    rows = []
    for name, group in list(groups.items())[:_MOST_ROWS]:
        if curve := group["cost_growth"]["other_per_year"]:
            form = say(*_FORMS[curve["form"]]) + ("*" if group["borrows_growth"] else "")
            growth = "-" if curve["form"] == "level" else say.percent(curve["growth_per_year"], 0)
            use, cost = say.number(group["use_per_year"]), say.number(curve["mean"])
            rows.append([name, say.number(group["in_service"]), use, cost, form, growth])
    header = [say("Class", "Clase"), say("In service", "En servicio"), say("Use a year", "Uso anual")]
    header += [say("Mean cost", "Coste medio"), say("Form", "Forma"), say("Growth a year", "Aumento anual")]
    notes = []
    if any(group["borrows_growth"] for group in groups.values()):
        notes.append(say("* The whole fleet's curve.", "* La curva de toda la flota."))
    if len(groups) > _MOST_ROWS:
        notes.append(say("The first classes. The JSON has the rest.", "Las primeras clases. El JSON tiene el resto."))
    title = say("Yearly cost of a unit", "Coste anual de una unidad")
    return Grid(title, header, rows, text_columns=(0, 4), note=" ".join(notes))


def _by_calendar_age(findings: Findings[CostsSummary], say: Language) -> Grid:
    rows = rows_of(findings.tables["by_calendar_age"])[:_MOST_ROWS]
    columns = {
        "year": say("Year of age", "Año de edad"),
        "unit_years": say("Unit-years seen", "Unidades-año observadas"),
        "cost": say("Cost a year", "Coste anual"),
        "use": say("Use a year", "Uso anual"),
    }
    cells = {header: [say.number(row[name]) for row in rows] for name, header in columns.items() if name in rows[0]}
    return Grid.of_columns(say("As the table has it, by calendar age", "Según la tabla, por edad de calendario"), cells)


def _assumptions(summary: CostsSummary, say: Language) -> list[str]:
    reading = summary["reading"]
    columns = "; ".join(f"{role_name(role, say)}: {', '.join(headers)}" for role, headers in reading["columns"].items())
    lines = [say(f"Read from {summary['source']}. {columns}.", f"Leído de {summary['source']}. {columns}.")]
    if unused := ", ".join(reading["unused_columns"]):
        lines.append(say(f"Not used: {unused}.", f"Sin usar: {unused}."))
    if summary["use_per_year"]:
        lines.append(
            say(
                "A year's cost is in proportion to its use, at a rate that depends on the meter.",
                "El coste de un año es proporcional a su uso, con una tasa que depende del contador.",
            )
        )
    if day := summary["price_date"]:
        lines.append(say(f"Costs are at the prices of {day}.", f"Los costes están a precios de {day}."))
    level = say.percent(summary["confidence"], 0)
    return [
        *lines,
        say(
            f"Bounds are at {level}, and allow for unlike units.",
            f"Los límites son del {level}, y admiten unidades distintas.",
        ),
    ]
