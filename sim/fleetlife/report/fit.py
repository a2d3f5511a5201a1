"""The verdict and the report of `fit`."""

from typing import Any

from fleetlife.findings import Findings, rows_of
from fleetlife.report import fit_charts
from fleetlife.report.document import Chart, Document, Grid
from fleetlife.report.fit_charts import MODELS
from fleetlife.report.fit_reading import (
    assumptions,
    between,
    counted,
    doubtful_rows,
    figure,
    level,
    time_unit,
    times_read,
)
from fleetlife.report.language import Language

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
_TRENDS = {
    "wearing out": (
        "{} is wearing out: failures come faster with age",
        "{} se desgasta: los fallos se aceleran con la edad",
    ),
    "improving": (
        "{} is not wearing out: failures come more slowly with age",
        "{} no se desgasta: los fallos se espacian con la edad",
    ),
    "probably wearing out": (
        "{} is probably wearing out: the records point that way, but not firmly",
        "{} probablemente se desgasta: los registros lo indican, pero no con firmeza",
    ),
    "probably improving": (
        "{} is not wearing out, and is probably improving",
        "{} no se desgasta, y probablemente mejora",
    ),
    "mixed": (
        "{} shows no single trend: the tests disagree, as when early failures are followed by wear",
        "{} no muestra una sola tendencia: las pruebas discrepan, como cuando a los fallos tempranos sigue el desgaste",
    ),
    "no trend": ("{} shows no clear sign of wearing out", "{} no muestra señales claras de desgaste"),
}
_MOST_ROWS = 40


def document(findings: Findings, say: Language) -> Document:
    summary = findings.summary
    is_log = summary["reading"]["kind"] == "events"
    body: list[Chart | Grid] = [(fit_charts.mean_cumulative if is_log else fit_charts.probability_plot)(findings, say)]
    body.append(_parameters(findings, say))
    if is_log:
        body.append(_tests(summary, say))
    if "yearly_costs" in findings.tables:
        body += [fit_charts.yearly_costs(findings, say), _yearly_costs(findings, say)]
    if is_log and summary["data"]["units"] > 1:
        body.append(_units(findings, say))
    verdict = [
        _trend(summary, say),
        _law(summary, say),
        *_best(summary, say),
        *_cost(summary, say),
        _data(summary, say),
    ]
    if file := summary.get("scenario_file"):
        verdict.append(
            say(f"Wrote {file}. Next: fleetlife life {file}", f"Se escribió {file}. Siga con: fleetlife life {file}")
        )
    return Document(
        title=say("What the records say", "Lo que dicen los registros"),
        verdict=verdict,
        headline=[_ranking(summary, say), *([_modes(findings, say)] if "modes" in findings.tables else [])],
        body=[*body, *doubtful_rows(findings, say)],
        assumptions=assumptions(summary, say),
    )


def _p(p: float | None, say: Language) -> str:
    return "-" if p is None else f"< {say.number(0.001)}" if p < 0.001 else say.number(p, 3)


def _p_is(p: float, say: Language) -> str:
    return f"p {'' if p < 0.001 else '= '}{_p(p, say)}"


def _trend(summary: dict[str, Any], say: Language) -> str:
    trend = summary["trend"]
    subject = say("The unit", "La unidad") if summary["data"]["units"] == 1 else say("The fleet", "La flota")
    sentence = say(*_TRENDS[trend["verdict"]]).format(subject)
    if trend.get("laplace") is None:
        return f"{sentence}."
    tests = [f"Laplace {say.number(trend['laplace'], 2)}, {_p_is(trend['laplace_p'], say)}"]
    if trend["verdict"].startswith("probably") and trend["laplace_p"] >= 1 - summary["confidence"]:
        tests += _tests_that_agree(trend, 1 - summary["confidence"], say)
    return f"{sentence} ({'; '.join(tests)})."


def _tests_that_agree(trend: dict[str, Any], alpha: float, say: Language) -> list[str]:
    """The evidence for a verdict that Laplace's test does not give."""
    tests = [
        ("MIL-HDBK-189", trend["mil_hdbk_189_p"], trend["mil_hdbk_189"] < trend["degrees_of_freedom"]),
        (
            say("order of the gaps", "orden de los intervalos"),
            trend.get("gap_ranks_p"),
            (trend.get("gap_ranks") or 0) > 0,
        ),
    ]
    is_wear = trend["verdict"].endswith("wearing out")
    return [f"{name}, {_p_is(p, say)}" for name, p, rises in tests if p is not None and p < alpha and rises == is_wear]


def _law(summary: dict[str, Any], say: Language) -> str:
    name = "power_law" if summary["reading"]["kind"] == "events" else "weibull"
    law, unit = summary[name], time_unit(summary, say)
    shape, scale = (f"{figure(law[key], say)} ({between(law[f'{key}_bounds'], say)})" for key in ("shape", "scale"))
    sentence = say(
        f"{MODELS[name][0]}, with {level(summary, say)} bounds: shape {shape}, scale {scale} {unit}.",
        f"{MODELS[name][1]}, con límites del {level(summary, say)}: forma {shape}, escala {scale} {unit}.",
    )
    if corrected := law.get("shape_bias_corrected"):
        shown = figure(corrected, say)
        sentence += say(f" Corrected for bias, the shape is {shown}.", f" Corregido el sesgo, la forma es {shown}.")
    if name == "weibull":
        b10, mean = figure(law["b10_life"], say), figure(law["mean_life"], say)
        sentence += say(
            f" A tenth fail by {b10}, and the mean life is {mean}.",
            f" El 10 % falla antes de {b10}, y la vida media es {mean}.",
        )
    return sentence


def _best(summary: dict[str, Any], say: Language) -> list[str]:
    best, *others = summary["ranking"]
    name, close = say(*MODELS[best["model"]]), [say(*MODELS[r["model"]]) for r in others if r["above_best"] < 2]
    sentence = say(f"Best model by AIC: {name}", f"Mejor modelo según el AIC: {name}")
    if close:
        sentence += say(f"; about as good: {', '.join(close)}", f"; casi igual de bueno: {', '.join(close)}")
    fit = summary.get("goodness_of_fit")
    if not fit or fit["p"] >= 1 - summary["confidence"]:
        return [f"{sentence}."]
    poor = say(
        "The power law fails its test of fit, so look at the plot before relying on it.",
        "La ley de potencia no pasa su prueba de ajuste: mire el gráfico antes de confiar en ella.",
    )
    return [f"{sentence}. {poor}"]


def _cost(summary: dict[str, Any], say: Language) -> list[str]:
    costs = summary["costs"]
    if not costs or not (each := costs["per_failure"]):
        return []
    mean, median = say.money(each["mean"], costs["currency"]), say.number(each["median"])
    prices = (
        say(f", at the prices of {costs['price_date']}", f", a precios de {costs['price_date']}")
        if costs["price_date"]
        else ""
    )
    return [
        say(
            f"A failure costs {mean} on average (median {median}){prices}.",
            f"Un fallo cuesta {mean} en promedio (mediana {median}){prices}.",
        )
    ]


def _data(summary: dict[str, Any], say: Language) -> str:
    data = summary["data"]
    failures, units = counted(data["failures"], "failure", "fallo", say), counted(data["units"], "unit", "unidad", say)
    parts = [
        f"{say.number(data[key])} {say(english, spanish)}"
        for key, english, spanish in (
            ("units_never_failed", "never failed", "sin fallos"),
            ("units_entered_late", "entered observation late", "con entrada tardía"),
            (
                "units_observed_to_last_failure",
                "observed only to the last failure",
                "con registro solo hasta el último fallo",
            ),
        )
        if data.get(key)
    ]
    if data.get("overhauls"):
        overhauls = counted(data["overhauls"], "overhaul", "mantenimiento mayor", say)
        parts.append(say(f"the clock restarted at {overhauls}", f"el reloj se reinició en {overhauls}"))
    details = f" ({'; '.join(parts)})" if parts else ""
    basis = say(f"From {failures} of {units}", f"Se basa en {failures} de {units}")
    return f"{basis}{details}. {times_read(summary, say)}"


def _ranking(summary: dict[str, Any], say: Language) -> Grid:
    rows = []
    for row in summary["ranking"]:
        fit = summary[row["model"]]
        keys = [key for key in _PARAMETERS if key in fit and key not in ("rate", "b10_life")]
        estimates = say(", ", "; ").join(f"{say(*_PARAMETERS[key])} {figure(fit[key], say)}" for key in keys)
        rows.append([say(*MODELS[row["model"]]), estimates, say.number(row["above_best"], 1)])
    header = [say("Model", "Modelo"), say("Estimates", "Estimaciones"), say("AIC over best", "AIC sobre el mejor")]
    return Grid(say("Models, best first", "Modelos, del mejor al peor"), header, rows, (0, 1))


def _parameters(findings: Findings, say: Language) -> Grid:
    rows = [
        [
            say(*MODELS[row["model"]]),
            say(*_PARAMETERS[row["parameter"]]),
            figure(row["estimate"], say),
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
    return Grid(say("Parameters", "Parámetros"), [*header, bounds], rows, (0, 1), note)


def _tests(summary: dict[str, Any], say: Language) -> Grid:
    trend, fit, differ = summary["trend"], summary["goodness_of_fit"] or {}, summary["units_differ"] or {}
    constant = say("The rate is constant", "La tasa es constante")
    tests = [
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
            fit.get("cramer_von_mises"),
            fit.get("p"),
        ),
        (
            say("Dispersion", "Dispersión"),
            say("The units are alike", "Las unidades son semejantes"),
            differ.get("dispersion"),
            differ.get("p"),
        ),
    ]
    header = [say("Test", "Prueba"), say("Hypothesis", "Hipótesis"), say("Statistic", "Estadístico"), "p"]
    rows = [[name, hypothesis, figure(value, say), _p(p, say)] for name, hypothesis, value, p in tests]
    note = say("A small p speaks against the hypothesis.", "Un p pequeño contradice la hipótesis.")
    return Grid(say("Tests", "Pruebas"), header, rows, (0, 1), note)


def _modes(findings: Findings, say: Language) -> Grid:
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


def _yearly_costs(findings: Findings, say: Language) -> Grid:
    columns = {
        "year": ("Year of age", "Año de edad"),
        "unit_years": ("Unit-years seen", "Unidades-año observadas"),
        "failures": ("Failures", "Fallos"),
        "failure_cost": ("Their cost", "Su coste"),
        "total_cost": ("All costs", "Todos los costes"),
    }
    currency = findings.summary["costs"]["currency"]
    title = say("Per unit and year", "Por unidad y año") + (f" ({currency})" if currency else "")
    return _grid(title, findings.tables["yearly_costs"], columns, say)


def _units(findings: Findings, say: Language) -> Grid:
    columns = {
        "unit": ("Unit", "Unidad"),
        "entry": ("Seen from age", "Desde la edad"),
        "end": ("To age", "Hasta la edad"),
        "failures": ("Failures", "Fallos"),
        "expected_failures": ("By the power law", "Según la ley de potencia"),
    }
    return _grid(say("Units", "Unidades"), findings.tables["units"], columns, say)


def _grid(title: str, table: dict[str, list[Any]], columns: dict[str, tuple[str, str]], say: Language) -> Grid:
    names = [name for name in columns if name in table]
    rows = zip(*(table[name][:_MOST_ROWS] for name in names), strict=True)
    cells = [[cell if isinstance(cell, str) else figure(cell, say) for cell in row] for row in rows]
    more = say("The first rows. The CSV table has the rest.", "Las primeras filas. La tabla CSV tiene el resto.")
    return Grid(title, [say(*columns[name]) for name in names], cells, note=more * (len(table[names[0]]) > _MOST_ROWS))
