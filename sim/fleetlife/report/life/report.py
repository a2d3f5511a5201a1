"""The report of `life`."""

from collections.abc import Iterator
from pathlib import PurePath

from fleetlife.report.document import FIRST_PAGE_ROWS, Chart, Document, Grid
from fleetlife.report.life import decisions
from fleetlife.report.life.caveats import causes, hints, unmet
from fleetlife.report.life.chain import chain_grid, resale_grid
from fleetlife.report.life.charts import life_charts
from fleetlife.report.life.due import purchases_chart
from fleetlife.report.life.first_page import first_page, types_grid
from fleetlife.report.life.verdict import consequences, details
from fleetlife.report.life.view import MOST_TOLD, YEARS_PAST_THE_BEST, LifeView
from fleetlife.report.life.what_if import what_if
from fleetlife.report.wording.caveats import fitted_to, heeding_unknown_ages
from fleetlife.report.wording.language import Language
from fleetlife.report.wording.reasons import reason_text
from fleetlife.results.findings import Findings
from fleetlife.results.life import (
    AgeRow,
    AssetLife,
    LifeSimulation,
    LifeSummary,
)

_TABLES_IN_TERMINAL = 3
_ROWS_IN_TERMINAL = 25


def document(findings: Findings[LifeSummary], language: Language) -> Document:
    view = LifeView(findings, language)
    asked = [
        decisions.keep_or_replace(view),
        decisions.rebuilds(view),
        decisions.overhauls(view),
        decisions.methods(view),
    ]
    headline = [grid for section in asked for grid in section.headline]
    body: list[Chart | Grid] = [part for section in asked for part in section.body]
    appendix: list[Chart | Grid] = []
    charts = [life_charts(view, name, life, place) for place, (name, life) in enumerate(view.shown)]
    figure = purchases_chart(view) or charts[0].short or charts[0].cost
    first = first_page(view, [line for section in asked for line in section.verdict], figure)
    if len(view.lives) > FIRST_PAGE_ROWS or (len(view.shown) > MOST_TOLD and len(view.decisions) > 1):
        headline.insert(0, types_grid(view, len(view.lives)))
    for (name, life), drawn in zip(view.shown, charts, strict=True):
        body += [chart for chart in (drawn.short, drawn.cost, drawn.worth) if chart and chart is not first.figure]
        if "chain" in life:
            body.append(chain_grid(view, name, life))
        if "other_resale" in life:
            body.append(resale_grid(view, view.subject(name), life))
        if len(view.lives) <= _TABLES_IN_TERMINAL and len(life["table"]) <= _ROWS_IN_TERMINAL:
            headline.append(_age_grid(view, name, life))
        else:
            body.append(_age_grid(view, name, life))
        if view.summary["options"].get("simplified"):
            headline.append(_simplified_grid(view, name, life))
        elif len(view.shown) == 1:
            appendix.append(_simplified_grid(view, name, life))
    report = Document(
        _title(view),
        first_page=first,
        what_if=what_if(view),
        headline=headline,
        body=body,
        assumptions=[*_assumptions(view), *decisions.assumptions(view), *fitted_to(findings, language)],
        appendix=appendix,
        attachments=decisions.check_file(view),
        hints=[*hints(view), *decisions.hints(view)],
        other_figures=[drawn.optimum for drawn in charts if drawn.optimum],
    )
    return heeding_unknown_ages(report, findings, language)


def _title(view: LifeView) -> str:
    """A name that only repeats that of the data's file is left to the facts."""
    title, name = view.say("When to replace", "Cuándo reemplazar"), view.summary["name"]
    defaults = ["asset", *(PurePath(file["name"]).stem for file in view.files)]
    if not name or name in defaults or view.summary.get("cost_table") == "":
        return title
    return f"{title}: {name}"


def _marked(view: LifeView, life: AssetLife, rows: list[AgeRow], keys: list[str]) -> list[list[str]]:
    """Amounts by age, with a star at the economic life."""
    cells = []
    for row, money in zip(rows, view.amounts(rows, keys), strict=True):
        age = view.age(row["year"])
        if row["year"] == life["years"] and not life["at_limit"]:
            age = f"* {age}"
        cells.append([age, *money])
    return cells


def _age_grid(view: LifeView, name: str, life: AssetLife) -> Grid:
    say, who = view.say, view.subject(name)
    table = [row for row in life["table"] if row["year"] <= life["years"] + YEARS_PAST_THE_BEST]
    columns = {
        "capital": say("Capital recovery", "Recup. del capital"),
        "running": say("Running cost", "Coste de operación"),
        "revenue": say("Revenue", "Ingresos"),
        "successors": say("Later units", "Sucesoras"),
        "eac": say("EAC", "CAE"),
        "marginal": say("Marginal cost", "Coste marginal"),
        "resale": say("Resale", "Reventa"),
        "npv": say("NPV", "VAN"),
    }
    columns = {key: label for key, label in columns.items() if key in life["table"][0]}
    header, rows = [say("Age", "Edad"), *columns.values()], _marked(view, life, table, list(columns))
    if "survival" in life["table"][0]:
        header.append(say("Still running", "Siguen en marcha"))
        rows = [[*cells, say.percent(row["survival"])] for cells, row in zip(rows, table, strict=True)]
    title = view.titled(f"Equivalent annual cost of {who}, by age", f"Coste anual equivalente de {who}, por edad")
    notes = list(details(view, life))
    if len(view.shown) > 1:
        notes += consequences(view, life)
    note = " ".join(notes)
    if len(table) < len(life["table"]):
        note += view.later_years()
    return Grid(title, header, rows, text_columns=(), note=note.strip())


def _simplified_grid(view: LifeView, name: str, life: AssetLife) -> Grid:
    say, who = view.say, view.subject(name)
    header = [say("Age", "Edad"), say("Simplified", "Simplificada"), say("Its error", "Su error")]
    note = say(
        "Straight-line depreciation plus average interest, against the exact formula at year-end timing, before tax.",
        "Depreciación lineal más interés medio, frente a la fórmula exacta con pagos a fin de año, antes de impuestos.",
    )
    title = view.titled(f"Simplified capital recovery of {who}", f"Recuperación del capital simplificada de {who}")
    rows = _marked(view, life, life["table"], ["simplified_capital", "simplified_error"])
    return Grid(title, header, rows, text_columns=(), note=note)


def _how_simulated(view: LifeView, name: str, life: AssetLife, found: LifeSimulation) -> str:
    say, who, count = view.say, view.quoted(name), view.say.number(found["replications"])
    why = causes(view, (reason["code"] for reason in life["reasons"] if reason["code"] != "uncertainty"))
    ages = say(", ", "; ").join(map(view.age, found["ages"]))
    text = say(
        f"The closed form is not exact for {who} ({why}), so it was simulated for ever at the ages {ages}, with up "
        f"to {count} replications and seed {found['seed']}. At other ages the correction is interpolated.",
        f"La forma cerrada no es exacta para {who} ({why}), así que se simuló sin fin a las edades {ages}, con "
        f"hasta {count} réplicas y la semilla {found['seed']}. En las demás edades la corrección se interpola.",
    )
    error, alone = view.money(float(f"{found['eac_stderr'] or 0:.2g}")), say.years(life["closed_form"]["years"])
    close = say(", ", "; ").join(map(view.age, found["confidence_set"]))
    text += say(
        f" The EAC's standard error is {error}. The ages that may be the best, at 95%: {close}. The closed form alone "
        f"would say {alone}.",
        f" El error estándar del CAE es de {error}. Edades que pueden ser la mejor, al 95 %: {close}. La forma cerrada "
        f"por sí sola daría {alone}.",
    )
    if not found["from_new"]:
        text += say(
            " Its EAC is not that of a new unit, but a unit's share of the fleet as it stands, at resale value.",
            " Su CAE no es el de una unidad nueva, sino la parte de una unidad en la flota actual, a valor de reventa.",
        )
    return text


def _assumptions(view: LifeView) -> Iterator[str]:
    say, economics = view.say, view.summary["economics"]
    shares = economics["discount_rate"], economics["inflation"], economics["tax_rate"]
    rate, inflation, tax = (say.percent(share, decimals=2) for share in shares)
    yield say(
        f"Discount rate {rate}, inflation {inflation}, tax {tax}, timing {economics['timing']}.",
        f"Tasa de descuento {rate}, inflación {inflation}, impuestos {tax}, convención de pagos {economics['timing']}.",
    )
    follows = say("Each unit is followed by one like it.", "A cada unidad le sigue otra igual.")
    if any("chain" in life for life in view.lives.values()):
        follows = say(
            "Each unit is followed by its best successor, at the level that progress has reached by then.",
            "A cada unidad le sigue su mejor sucesora, al nivel que el progreso haya alcanzado entonces.",
        )
    yield say(
        f"The EAC is of one unit from new, after tax and at first-year prices. {follows}",
        f"El CAE es de una unidad nueva, tras impuestos y a precios del primer año. {follows}",
    )
    for name, life in view.lives.items():
        if "simulation" in life:
            yield _how_simulated(view, name, life, life["simulation"])
    if view.summary["policy"] is not None:
        policy = view.quoted(view.summary["policy"])
        yield say(
            f"The economic life takes any planned maintenance from policy {policy}, and not its replacements.",
            f"La vida económica toma de la política {policy} su mantenimiento planificado, y no sus reemplazos.",
        )
    if any("overhaul" in life for life in view.lives.values()):
        yield say(
            "The overhaul interval is for a unit kept for ever, with each cost discounted from its own time.",
            "El intervalo de mantenimiento mayor es para una unidad que nunca se retira, "
            "con cada coste descontado desde su fecha.",
        )
    for by_key in unmet(view).values():
        yield f"{', '.join(by_key)}: {reason_text(next(iter(by_key.values())), say)}"
