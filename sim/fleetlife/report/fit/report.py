"""The report of `fit`, and its tables."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fleetlife.report.document import Chart, Document, Grid
from fleetlife.report.fit import backtest, by_age, charts, cost_growth, files, fleet, resale, unit_years
from fleetlife.report.fit.charts import MODELS
from fleetlife.report.fit.first_page import class_years, first_page, hints
from fleetlife.report.fit.method import method
from fleetlife.report.fit.reading import assumptions, between, counted, doubtful_rows, level, time_unit
from fleetlife.report.fit.trend import p_value
from fleetlife.report.fit.view import FitView
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings, rows_of
from fleetlife.results.fit import FitSummary

_PARAMETERS = {
    "shape": ("shape", "forma"),
    "scale": ("scale", "escala"),
    "q": ("q", "q"),
    "rate": ("rate", "tasa"),
    "mean_time": ("mean time", "tiempo medio"),
    "rate_when_new": ("rate when new", "tasa inicial"),
    "growth": ("growth", "crecimiento"),
    "b10_life": ("B10 life", "vida B10"),
    "mean": ("mean", "media"),
    "sd": ("sd", "desviación"),
    "median": ("median", "mediana"),
    "sigma": ("sigma", "sigma"),
}
_MOST_ROWS = 40
_MOST_WORST = 5
_TALLEST_FIRST = 3.0
"""In inches, of the figure on page one. The legend of five models needs more than most figures have."""
_MOST_CLASSES_DRAWN = 8


def document(findings: Findings[Any], say: Language) -> Document:
    kind = findings.summary["reading"]["kind"]
    if kind == "check":
        return files.document(findings, say)
    if kind == "sales":
        found = resale.document(findings, say)
    else:
        found = unit_years.document(findings, say) if kind in ("costs", "totals") else _of_a_log(findings, say)
    if test := findings.summary.get("backtest"):
        currency = findings.summary["currency"] if kind == "costs" else charts.currency_of(findings.summary)
        found = backtest.added_to(found, test, currency, say)
    read = files.files_in_words(findings.summary, say, flags=False)
    preface = list(files.files_in_words(findings.summary, say))
    return replace(found, preface=preface, assumptions=[*found.assumptions, *read])


def _of_a_log(findings: Findings[FitSummary], say: Language) -> Document:
    summary = findings.summary
    view = FitView(findings, say, charts.currency_of(summary))
    headline, body = _of_classes(findings, say) if fleet.has_classes(summary) else _of_one_class(findings, say)
    figure = _first_figure(view, body)
    body = [part for part in body if part is not figure]
    assumed = [*method(summary, say), *assumptions(summary, say), *fleet.register_assumptions(summary, say)]
    if "resale" in summary:
        body += _resale(view)
        assumed += resale.assumptions(summary["resale"], say)
    return Document(
        title=_title(summary, say),
        first_page=first_page(view, replace(figure, height=min(figure.height, _TALLEST_FIRST)) if figure else None),
        headline=[*headline, *fleet.ranking_grid(summary, say, most=_MOST_WORST)],
        body=body,
        assumptions=assumed,
        appendix=[*_models_and_tests(findings, say), *doubtful_rows(findings, say)],
        hints=list(hints(view)),
    )


def _title(summary: FitSummary, say: Language) -> str:
    units = counted(summary["data"]["units"], "unit", "unidad", say)
    if summary["reading"]["kind"] != "events":
        return say(f"Time to failure of {units}", f"Tiempo hasta el fallo de {units}")
    if summary["costs"]:
        return say(f"Costs and failures of {units}", f"Costes y fallos de {units}")
    return say(f"Failures of {units}", f"Fallos de {units}")


def _first_figure(view: FitView[FitSummary], body: list[Chart | Grid]) -> Chart | None:
    """Cost by age where the records give it, and else the failures."""
    years, figures = class_years(view.summary), {part.name: part for part in body if isinstance(part, Chart)}
    wanted = ["mean_cumulative", "probability_plot", "mean_cumulative_1", "probability_plot_1"]
    if fleet.has_classes(view.summary):
        if chart := by_age.classes_chart(view, years):
            return chart
    elif any(len(own) > 1 for own in years.values()):
        wanted = ["cost_growth", "yearly_costs", *wanted]
    return next((figures[name] for name in wanted if name in figures), None)


def _models_and_tests(findings: Findings[FitSummary], say: Language) -> list[Grid]:
    summary = findings.summary
    if fleet.has_classes(summary):
        return []
    grids = [_ranking(summary, say), _parameters(findings, say)]
    if summary["reading"]["kind"] == "events":
        grids.append(_tests(summary, say))
    return grids


def _of_one_class(findings: Findings[FitSummary], say: Language) -> tuple[list[Grid], list[Chart | Grid]]:
    """The tables of the headline, and the body."""
    summary = findings.summary
    is_log = summary["reading"]["kind"] == "events"
    body: list[Chart | Grid] = [(charts.mean_cumulative if is_log else charts.probability_plot)(findings, say)]
    if "yearly_costs" in findings.tables:
        body += [charts.yearly_costs(findings, say), _yearly_costs(findings, say)]
    if (growth := summary.get("cost_growth")) and growth["by_age"]:
        body.append(cost_growth.chart(growth, charts.currency_of(summary), say))
    body += fleet.ranking_chart(findings, say)
    if is_log and summary["data"]["units"] > 1:
        body.append(_units(findings, say))
    return [_modes(findings, say)] if "modes" in findings.tables else [], body


def _of_classes(findings: Findings[FitSummary], say: Language) -> tuple[list[Grid], list[Chart | Grid]]:
    """Likewise. The classes with most failures get figures."""
    summary, groups = findings.summary, findings.summary["groups"]
    body: list[Chart | Grid] = [*fleet.ranking_chart(findings, say)]
    drawn = list(fleet.classes_of(summary))[:_MOST_CLASSES_DRAWN]
    for place, name in enumerate(drawn, 1):
        own, figures = fleet.class_findings(findings, name), []
        if "mean_cumulative" in own.tables:
            figures.append(replace(charts.mean_cumulative(own, say), height=3.2))
        if "probability_plot" in own.tables:
            figures.append(charts.probability_plot(own, say))
        if (growth := groups[name].get("cost_growth")) and growth["by_age"]:
            figures.append(cost_growth.chart(growth, charts.currency_of(summary), say))
        body += [replace(chart, name=f"{chart.name}_{place}", title=f"{name}: {chart.title}") for chart in figures]
        if "modes" in own.tables:
            modes = _modes(own, say)
            body.append(replace(modes, title=f"{name}: {modes.title}"))
    return [fleet.classes_grid(summary, say)], body


def _resale(view: FitView[FitSummary]) -> list[Chart | Grid]:
    findings, say = view.findings, view.say
    fit, assets = findings.summary["resale"], findings.summary.get("assets", {})
    parts: list[Chart | Grid] = [
        resale.classes_grid(fit, say),
        *resale.sales_charts(fit, findings.tables["sales"], say),
    ]
    for place, (name, asset) in enumerate(list(assets.items())[:_MOST_CLASSES_DRAWN]):
        if asset["resale"]:
            parts.append(resale.curve_chart(fit, view.named(name), asset["resale"], place, say))
    return parts


def _ranking(summary: FitSummary, say: Language) -> Grid:
    rows = []
    for row in summary["ranking"]:
        fit: Mapping[str, Any] = summary[row["model"]] or {}
        keys = [key for key in _PARAMETERS if key in fit and key not in ("rate", "b10_life")]
        estimates = say(", ", "; ").join(f"{say(*_PARAMETERS[key])} {say.any_size(fit[key])}" for key in keys)
        rows.append([say(*MODELS[row["model"]]), estimates, say.number(row["above_best"], 1)])
    header = [say("Model", "Modelo"), say("Estimates", "Estimaciones"), say("AIC over best", "AIC sobre el mejor")]
    return Grid(say("Models, best first", "Modelos, del mejor al peor"), header, rows, text_columns=(0, 1))


def _parameters(findings: Findings[FitSummary], say: Language) -> Grid:
    rows = [
        [
            say(*MODELS[row["model"]]),
            say(*_PARAMETERS[row["parameter"]]),
            say.any_size(row["estimate"]),
            between([row["low"], row["high"]], say),
        ]
        for row in rows_of(findings.tables["parameters"])
    ]
    confidence, unit = level(findings.summary, say), time_unit(findings.summary, say)
    header = [say("Model", "Modelo"), say("Parameter", "Parámetro"), say("Estimate", "Estimación")]
    note = say(
        f"Times are in {unit}, and rates are their inverse.",
        f"Los tiempos están en {unit}, y las tasas son su inverso.",
    )
    bounds = say(f"{confidence} bounds", f"Límites del {confidence}")
    return Grid(say("Parameters", "Parámetros"), [*header, bounds], rows, text_columns=(0, 1), note=note)


def _tests(summary: FitSummary, say: Language) -> Grid:
    trend, fit, differ = summary["trend"], summary["goodness_of_fit"], summary["units_differ"]
    constant = say("The rate is constant", "La tasa es constante")
    tests = [
        (
            say("Within units", "Dentro de cada unidad"),
            constant,
            trend.get("within_units"),
            trend.get("within_units_p"),
        ),
        ("Laplace", constant, trend["laplace"], trend["laplace_p"]),
        ("MIL-HDBK-189", constant, trend["mil_hdbk_189"], trend["mil_hdbk_189_p"]),
        (
            say("Order of the gaps", "Orden de los intervalos"),
            say("The gaps neither shorten nor lengthen", "Los intervalos no se acortan ni se alargan"),
            trend.get("gap_ranks"),
            trend.get("gap_ranks_p"),
        ),
        (
            "Cramér-von Mises",
            say("The power law fits", "La ley de potencia ajusta"),
            fit["cramer_von_mises"] if fit else None,
            fit["p"] if fit else None,
        ),
        (
            say("Dispersion", "Dispersión"),
            say("The units are alike", "Las unidades son semejantes"),
            differ["dispersion"] if differ else None,
            differ["p"] if differ else None,
        ),
    ]
    header = [say("Test", "Prueba"), say("Hypothesis", "Hipótesis"), say("Statistic", "Estadístico"), "p"]
    rows = [[name, hypothesis, say.any_size(value), p_value(p, say)] for name, hypothesis, value, p in tests]
    if "within_units" not in trend:
        del rows[0]
    note = say("A small p speaks against the hypothesis.", "Un p pequeño contradice la hipótesis.")
    return Grid(say("Tests", "Pruebas"), header, rows, text_columns=(0, 1), note=note)


def _modes(findings: Findings[FitSummary], say: Language) -> Grid:
    columns = {
        "failures": ("Failures", "Fallos"),
        "shape": ("Shape", "Forma"),
        "shape_low": ("Low", "Lím. inf."),
        "shape_high": ("High", "Lím. sup."),
        "scale": ("Scale", "Escala"),
        "mean_cost": ("Mean cost", "Coste medio"),
    }
    return _grid(
        say("Failure modes", "Modos de fallo"), findings.tables["modes"], {"mode": ("Mode", "Modo"), **columns}, say
    )


def _yearly_costs(findings: Findings[FitSummary], say: Language) -> Grid:
    columns = {
        "year": ("Year of age", "Año de edad"),
        "unit_years": ("Unit-years seen", "Unidades-año observadas"),
        "failures": ("Failures", "Fallos"),
        "failure_cost": ("Their cost", "Su coste"),
        "total_cost": ("All costs", "Todos los costes"),
    }
    currency = charts.currency_of(findings.summary)
    title = say("Per unit and year", "Por unidad y año") + (f" ({currency})" if currency else "")
    return _grid(title, findings.tables["yearly_costs"], columns, say)


def _units(findings: Findings[FitSummary], say: Language) -> Grid:
    columns = {
        "unit": ("Unit", "Unidad"),
        "entry": ("Seen from age", "Desde la edad"),
        "end": ("To age", "Hasta la edad"),
        "failures": ("Failures", "Fallos"),
        "expected_failures": ("By the power law", "Según la ley de potencia"),
    }
    if not findings.summary["power_law"]:
        columns["expected_failures"] = ("At a constant rate", "Con tasa constante")
    return _grid(say("Units", "Unidades"), findings.tables["units"], columns, say)


def _grid(title: str, table: dict[str, list[Any]], columns: dict[str, tuple[str, str]], say: Language) -> Grid:
    names = [name for name in columns if name in table]
    rows = zip(*(table[name][:_MOST_ROWS] for name in names), strict=True)
    cells = [[cell if isinstance(cell, str) else say.any_size(cell) for cell in row] for row in rows]
    note = ""
    if len(table[names[0]]) > _MOST_ROWS:
        note = say("The first rows. The CSV table has the rest.", "Las primeras filas. La tabla CSV tiene el resto.")
    return Grid(title, [say(*columns[name]) for name in names], cells, note=note)
