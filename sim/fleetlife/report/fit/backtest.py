"""Next year's forecast, and whether the fit would have predicted earlier years."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from fleetlife.report.document import Chart, Document, Grid
from fleetlife.report.fit.view import FitView
from fleetlife.report.render import style
from fleetlife.report.wording.language import Language
from fleetlife.results.backtest import Backtest, Outcome, Span
from fleetlife.results.forecast import Forecast

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FEW = 20
_RANGE: tuple[Literal["mean", "p05", "p95"], ...] = ("mean", "p05", "p95")
_WIDE = 4
"""The ratio of a band's ends past which to lie inside it says little."""


def _kinds(test: Backtest, say: Language) -> Iterator[tuple[str, Outcome, list[Outcome]]]:
    """Spending and failures, as far as the records have them: the name, the total and the years."""
    years, total = test["years"], test["total"]
    if total["spending"]:
        yield say("spending", "gasto"), total["spending"], [own for year in years if (own := year["spending"])]
    if total["failures"]:
        yield say("failures", "fallos"), total["failures"], [own for year in years if (own := year["failures"])]


def next_year(forecast: Forecast, view: FitView[Any]) -> str:
    say, parts = view.say, []
    if cost := forecast["cost"]:
        mean, low, high = view.round_money(cost["mean"]), view.round_amount(cost["p05"]), view.round_amount(cost["p95"])
        parts.append(say(f"a cost of {mean} ({low} to {high})", f"un coste de {mean} (de {low} a {high})"))
    if failures := forecast["failures"]:
        mean, low, high = (say.number(failures[key], 0 if failures["mean"] > _FEW else 1) for key in _RANGE)
        parts.append(say(f"{mean} failures ({low} to {high})", f"{mean} fallos (de {low} a {high})"))
    expected, day = say(" and ", " y ").join(parts), forecast["to"]
    return say(
        f"In the year to {day}, with every unit kept, expect {expected}. Ranges are 90%.",
        f"En el año que acaba el {day}, conservando todas las unidades, espere {expected}. Los rangos son del 90 %.",
    )


def remarks(summary: Mapping[str, Any], view: FitView[Any]) -> Iterator[str]:
    """For page one."""
    if (forecast := summary.get("forecast")) and forecast["units"]:
        yield next_year(forecast, view)
    if test := summary.get("backtest"):
        yield in_short(test, view)


def added_to(document: Document, test: Backtest, currency: str, say: Language) -> Document:
    return replace(
        document,
        assumptions=[*document.assumptions, _method(say)],
        headline=[grid(test, currency, say), *document.headline],
        body=[*charts(test, currency, say), *document.body],
    )


def in_short(test: Backtest, view: FitView[Any]) -> str:
    """For page one. The appendix has the bands."""
    say, date, parts = view.say, test["date"], []
    if failures := test["total"]["failures"]:
        forecast, actual = say.number(failures["forecast"], decimals=0), say.number(failures["actual"])
        parts.append(say(f"{forecast} failures, and there were {actual}", f"{forecast} fallos, y hubo {actual}"))
    if spending := test["total"]["spending"]:
        forecast, actual = view.round_money(spending["forecast"]), view.round_money(spending["actual"])
        parts.append(say(f"spending of {forecast}, and it was {actual}", f"un gasto de {forecast}, y fue de {actual}"))
    text = say(f"Backtest from {date}: it forecast ", f"Prueba retrospectiva desde el {date}: previó ") + "; ".join(
        parts
    )
    outcomes = [outcome for _, _, years in _kinds(test, say) for outcome in years]
    held, level = sum(outcome["inside"] for outcome in outcomes), say.percent(test["level"], decimals=0)
    text += say(
        f". {held} of {len(outcomes)} yearly {level} bands held",
        f". Acertaron {held} de {len(outcomes)} bandas anuales del {level}",
    )
    if spending and spending["high"] > _WIDE * spending["low"]:
        text += say(", but those of spending are a weak test", ", pero las del gasto son una prueba débil")
    return f"{text}."


def _method(say: Language) -> str:
    return say(
        "In the backtest, each year was forecast by a fit to the years before it.",
        "En la prueba retrospectiva, cada año se previó con un ajuste a los anteriores.",
    )


def _band(outcome: Outcome, say: Language) -> str:
    return say(" to ", " a ").join(say.number(end, 0) for end in (outcome["low"], outcome["high"]))


def grid(test: Backtest, currency: str, say: Language) -> Grid:
    kinds = {what.capitalize(): [*years, total] for what, total, years in _kinds(test, say)}
    starts = [*(year["start"] for year in test["years"]), say("All", "Todos")]
    rows = [
        [kind if start == starts[0] else "", start, *_cells(outcome, say)]
        for kind, outcomes in kinds.items()
        for start, outcome in zip(starts, outcomes, strict=True)
    ]
    level = say.percent(test["level"], 0)
    header = [
        "",
        say("Year from", "Año desde"),
        say("Forecast", "Previsión"),
        say(f"{level} band", f"Banda del {level}"),
    ]
    header += [say("Actual", "Real"), say("Outside", "Fuera")]
    outcomes = [outcome for own in kinds.values() for outcome in own]
    if all("rules" in outcome for outcome in outcomes):
        header += [say("Last year", "Último año"), say("Three-year mean", "Media de tres años")]
        for row, outcome in zip(rows, outcomes, strict=True):
            row += [say.number(total, 0) for total in outcome["rules"].values()]
    note = say(
        f"For the units and use observed, without overhauls. The last year ends on {test['total']['end']}.",
        "Para las unidades y el uso observados, sin mantenimientos mayores. El último año termina el "
        f"{test['total']['end']}.",
    )
    for what, total, _ in _kinds(test, say):
        if "unit_errors" in total:
            ours, last, mean = (say.any_size(error, figures=3) for error in total["unit_errors"].values())
            note += say(
                f" Mean error of {what} by unit: {ours}, against {last} for last year's and {mean} for three years'.",
                f" Error medio de {what} por unidad: {ours}, frente a {last} del último año y {mean} de tres años.",
            )
    title = say("Does it predict?", "¿Acierta sus previsiones?") + (f" ({currency})" if currency else "")
    return Grid(title, header, rows, text_columns=(0, 1, 5), note=note)


def _cells(outcome: Outcome, say: Language) -> list[str]:
    side = ""
    if not outcome["inside"]:
        side = say("above", "por encima") if outcome["actual"] > outcome["high"] else say("below", "por debajo")
    return [say.number(outcome["forecast"], 0), _band(outcome, say), say.number(outcome["actual"], 0), side]


def charts(test: Backtest, currency: str, say: Language) -> list[Chart]:
    years = test["years"]
    reading = say(
        "No fit saw the year that it forecast. About nine marks in ten should lie inside their bands.",
        "Ningún ajuste vio el año que previó. Unas nueve marcas de cada diez deben caer dentro de su banda.",
    )
    failures = [outcome for year in years if (outcome := year["failures"])]
    spending = [outcome for year in years if (outcome := year["spending"])]

    def draw_failures(axes: "Axes") -> None:
        _plot(axes, years, failures, test["level"], say)
        axes.set_ylabel(say("Failures", "Fallos"))

    def draw_spending(axes: "Axes") -> None:
        _plot(axes, years, spending, test["level"], say)
        style.money_axis(axes, "y", say("Spending", "Gasto"), currency, say)

    title = say("Failures, forecast and actual", "Fallos previstos y reales")
    found = [Chart("backtest_failures", title, reading, draw_failures)] if failures else []
    if spending:
        title = say("Spending, forecast and actual", "Gasto previsto y real")
        found.insert(0, Chart("backtest_spending", title, reading, draw_spending))
    return found


def _plot(axes: "Axes", years: list[Span], outcomes: list[Outcome], level: float, say: Language) -> None:
    places, share = list(range(len(years))), say.percent(level, 0)
    low, forecast = [outcome["low"] for outcome in outcomes], [outcome["forecast"] for outcome in outcomes]
    heights = [outcome["high"] - outcome["low"] for outcome in outcomes]
    band = say(f"{share} band", f"Banda del {share}")
    axes.bar(places, heights, 0.6, bottom=low, color=style.PRIMARY, alpha=style.BAND_ALPHA, label=band)
    starts, ends = [place - 0.3 for place in places], [place + 0.3 for place in places]
    axes.hlines(forecast, starts, ends, color=style.PRIMARY, label=say("Forecast", "Previsión"))
    marks = {
        True: ("o", style.INK, say("Actual", "Real")),
        False: ("D", style.BAD, say("Actual, outside", "Real, fuera")),
    }
    for inside, (marker, colour, label) in marks.items():
        if some := [place for place in places if outcomes[place]["inside"] == inside]:
            actual = [outcomes[place]["actual"] for place in some]
            axes.plot(some, actual, marker, color=colour, label=label, clip_on=False)
    every = len(years) // 8 + 1
    axes.set_xticks(places[::every], [year["start"][:7] for year in years[::every]])
    axes.set_xlabel(say("Year beginning", "Año que empieza en"))
    axes.use_sticky_edges = False
    axes.set_ylim(0, 1.06 * max(1, *(max(one["high"], one["actual"], one["forecast"]) for one in outcomes)))
    style.legend(axes)
