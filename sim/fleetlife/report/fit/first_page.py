"""Page one of `fit` on a log or on lifetimes: cost by age, the trend, what to do next, and the worst units."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from fleetlife.report.document import FIRST_PAGE_ROWS, Chart, FirstPage, Grid
from fleetlife.report.fit import backtest, by_age, fleet, next_steps
from fleetlife.report.fit.caveats import gravest_warnings
from fleetlife.report.fit.facts import facts
from fleetlife.report.fit.method import law_in_words, poor_fit
from fleetlife.report.fit.reading import time_unit, times_read
from fleetlife.report.fit.trend import is_ageless, trend_hints, trend_in_words
from fleetlife.report.fit.view import FitView
from fleetlife.results.cost_growth import CostGrowth
from fleetlife.results.fit import FitSummary, FittedGroup

_AGE_BANDS = 4
_SHARES_FAILED = (0.01, 0.1, 0.25, 0.5)


def first_page(view: FitView[FitSummary], figure: Chart | None) -> FirstPage:
    summary, say = view.summary, view.say
    remarks = [*backtest.remarks(summary, view), *fleet.bad_actors_in_words(summary, say)]
    caveats = gravest_warnings(view.findings, summary["data"]["failures"])
    checks = [times_read(summary, say)]
    if fleet.has_classes(summary):
        opening = [by_age.classes_sentence(view, class_years(summary)), fleet.classes_in_words(summary, say)]
        table: Grid | None = _classes_grid(view)
    else:
        years = _years(summary, summary)
        opening = [by_age.sentence(view, years, _growths(summary)), trend_in_words(summary, say)]
        table = by_age.grid(view, years, _growths(summary)) if len(years) > 1 else _failures_grid(view)
        caveats += poor_fit(summary, say)
        checks.append(law_in_words(summary, say))
    return FirstPage(
        decision=[line for line in (*opening, *_next_steps(view)) if line],
        remarks=remarks,
        facts=list(facts(view)),
        caveats=caveats,
        table=table,
        figure=figure,
        checks=" ".join(checks),
    )


def hints(view: FitView[FitSummary]) -> Iterator[str]:
    summary, say = view.summary, view.say
    if not fleet.has_classes(summary):
        yield from trend_hints(summary["trend"], say)
    if all(is_ageless(group, summary) for group in fleet.classes_of(summary).values()):
        yield say(
            "Give purchase dates in a column, with --register FILE or with --in-service UNIT=DATE",
            "Indique las fechas de compra en una columna, con --register ARCHIVO o con --in-service UNIDAD=FECHA",
        )
        if "scenario" not in summary:
            return
    yield from next_steps.scenario_hints(summary, say)


def class_years(summary: FitSummary) -> dict[str, list[by_age.Years]]:
    return {name: _years(group, summary) for name, group in fleet.classes_of(summary).items()}


def _growths(summary: FitSummary) -> list[CostGrowth]:
    return [group["cost_growth"] for group in fleet.classes_of(summary).values() if "cost_growth" in group]


def _years(group: FittedGroup, summary: FitSummary) -> list[by_age.Years]:
    if is_ageless(group, summary):
        return []
    if "cost_growth" in group:
        return by_age.years_of(group["cost_growth"])
    rows = (group["costs"] and group["costs"]["by_age"]) or []
    return [
        by_age.Years(row["year"], row["year"], row["unit_years"], row["total_cost"])
        for row in rows
        if row["unit_years"] > 0
    ]


def _next_steps(view: FitView[FitSummary]) -> Iterator[str]:
    summary, say, classes = view.summary, view.say, fleet.classes_of(view.summary)
    ageless = [name for name, group in classes.items() if is_ageless(group, summary)]
    if ageless:
        yield next_steps.without_ages(say, ageless if len(classes) > 1 else [], is_drafted="assets" in summary)
    assets = summary.get("assets", {})
    if len(ageless) == len(classes) and not any(asset["life_years"] for asset in assets.values()):
        return
    if assets:
        yield next_steps.after_a_draft(view, assets)
    else:
        yield next_steps.before_a_draft(say, has_costs=summary["costs"] is not None)


def _classes_grid(view: FitView[FitSummary]) -> Grid:
    summary, say, years = view.summary, view.say, class_years(view.summary)
    groups = dict(list(fleet.classes_of(summary).items())[:FIRST_PAGE_ROWS])
    columns = {
        say("Class", "Clase"): [view.named(name) for name in groups],
        say("Units", "Unidades"): [say.number(group["data"]["units"]) for group in groups.values()],
        say("Failures", "Fallos"): [say.number(group["data"]["failures"]) for group in groups.values()],
    }
    note = ""
    if len(years) > len(groups):
        note = say("The classes with most failures.", "Las clases con más fallos.")
    if costs := by_age.class_columns(view, [years[name] for name in groups]):
        title = view.in_currency(say("Yearly cost of a unit", "Coste anual de una unidad"))
        return Grid.of_columns(title, columns | costs, f"{note} {by_age.clock_note(_growths(summary), say)}".strip())
    columns[say("Trend", "Tendencia")] = [fleet.trend_of(group, say) for group in groups.values()]
    return Grid.of_columns(say("Failures by class", "Fallos por clase"), columns, note)


def _failures_grid(view: FitView[FitSummary]) -> Grid | None:
    """For records with no costs by age."""
    summary, say = view.summary, view.say
    if summary["reading"]["kind"] != "events":
        return _lives_grid(view)
    table = view.findings.tables["mean_cumulative"]
    ages = [summary["data"]["oldest"] * band / _AGE_BANDS for band in range(_AGE_BANDS + 1)]
    so_far = [0.0, *([0.0, *table["mean"]][bisect_right(table["age"], age)] for age in ages[1:])]
    clock = say("Age", "Edad")
    if is_ageless(summary, summary):
        clock = say("Time on record", "Tiempo registrado")
    elif summary["data"].get("overhauls"):
        clock = say("Age since new or overhauled", "Edad desde nueva o tras mantenimiento mayor")
    spans = [say(" to ", " a ").join(say.any_size(age, figures=3) for age in ends) for ends in pairwise(ages)]
    failures = [say.number(round(end - start, 2), figures=3) for start, end in pairwise(so_far)]
    columns = {f"{clock} ({time_unit(summary, say)})": spans, say("Failures per unit", "Fallos por unidad"): failures}
    note = say(
        "Among the units observed then. A stretch in which few were observed says little.",
        "Entre las unidades observadas entonces. Un tramo con pocas unidades dice poco.",
    )
    return Grid.of_columns(say("Failures in equal stretches", "Fallos en tramos iguales"), columns, note)


def _lives_grid(view: FitView[FitSummary]) -> Grid | None:
    summary, say = view.summary, view.say
    if not (law := summary.get("weibull")):
        return None
    rows = []
    for share in _SHARES_FAILED:
        age = law["scale"] * (-math.log1p(-share)) ** (1 / law["shape"])
        beyond = say(" (beyond the records)", " (más allá de los datos)") if age > summary["data"]["oldest"] else ""
        rows.append([say.percent(share, decimals=0), say.any_size(float(f"{age:.3g}")) + beyond])
    header = [say("Share failed", "Proporción fallada"), f"{say('By age', 'A la edad')} ({time_unit(summary, say)})"]
    return Grid(say("How long units last, by the Weibull", "Cuánto duran las unidades, según la Weibull"), header, rows)
