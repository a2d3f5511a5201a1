"""A fleet in the report of `fit`: its classes, its register and its bad actors."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from fleetlife.report.document import Chart, Grid
from fleetlife.report.fit.charts import currency_of
from fleetlife.report.fit.reading import between, counted, level, time_unit
from fleetlife.report.fit.view import MOST_NAMED
from fleetlife.report.render import style
from fleetlife.report.wording.language import Language, rounded
from fleetlife.results.findings import Findings, rows_of
from fleetlife.results.fit import FitSummary, FittedGroup
from fleetlife.results.fleet import RankedUnit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TRENDS = {
    "wearing out": ("wearing out", "con desgaste"),
    "probably wearing out": ("probably wearing out", "desgaste probable"),
    "no trend": ("no clear trend", "sin tendencia clara"),
    "mixed": ("mixed signs", "indicios opuestos"),
    "probably improving": ("probably improving", "mejora probable"),
    "improving": ("improving", "mejora"),
}
_SURE = 0.95
"""The chance of being worse than its class from which a unit is called a bad actor."""
_MOST_DRAWN = 15


def has_classes(summary: FitSummary) -> bool:
    return len(summary.get("groups", {})) > 1


def class_findings(findings: Findings[FitSummary], name: str) -> Findings[FitSummary]:
    """One class as if it had been fitted alone."""
    tables = {}
    for key, table in findings.tables.items():
        if key.startswith("group_") and (own := [i for i, group in enumerate(table["group"]) if group == name]):
            columns = {column: [values[i] for i in own] for column, values in table.items() if column != "group"}
            filled = {column: values for column, values in columns.items() if any(v is not None for v in values)}
            tables[key.removeprefix("group_")] = filled
    summary: Any = {**findings.summary, **findings.summary["groups"][name]}
    return Findings(summary, tables)


def classes_of(summary: FitSummary) -> dict[str, FittedGroup]:
    """Those with most failures first. A fleet with no classes is one, without a name."""
    if not has_classes(summary):
        return {"": summary}
    return dict(sorted(summary["groups"].items(), key=lambda item: -item[1]["data"]["failures"]))


def trend_of(group: FittedGroup, say: Language) -> str:
    if "borrowed" in group:
        return say("too few failures", "muy pocos fallos")
    if group["trend"].get("over") == "calendar time":
        return say("ages unknown", "edades desconocidas")
    return say(*_TRENDS[group["trend"]["verdict"]])


def classes_in_words(summary: FitSummary, say: Language) -> str:
    by_trend: dict[str, list[str]] = {}
    for name, group in summary["groups"].items():
        by_trend.setdefault(trend_of(group, say), []).append(name)
    return " ".join(
        f"{trend[0].upper()}{trend[1:]}: {say.listed(names, MOST_NAMED)}." for trend, names in by_trend.items()
    )


def register_in_words(summary: FitSummary, say: Language) -> list[str]:
    if not (register := summary.get("register")):
        return []
    units, owned = counted(register["units"], "unit", "unidad", say), say.number(register["in_service"])
    return [
        say(
            f"{register['source']} has {units}, with {owned} in service on {register['as_of']}.",
            f"{register['source']} tiene {units}, con {owned} en servicio el {register['as_of']}.",
        )
    ]


def register_assumptions(summary: FitSummary, say: Language) -> list[str]:
    if not (register := summary.get("register")):
        return []
    columns = "; ".join(f'{role}: "{header}"' for role, header in register["columns"].items())
    if unused := ", ".join(f'"{header}"' for header in register["unused_columns"][:30]):
        columns += say(f". Not used: {unused}", f". Sin usar: {unused}")
    return [say(f"Columns of {register['source']}. {columns}.", f"Columnas de {register['source']}. {columns}.")]


def _bad_actors(summary: FitSummary) -> list[RankedUnit]:
    """Those that are surely worse, in a class whose units are shown to differ."""

    def differs(name: str) -> bool:
        frailty = summary.get("groups", {}).get(name, summary).get("frailty")
        return bool(frailty and frailty["units_differ"])

    ranked = summary.get("bad_actors", [])
    return [unit for unit in ranked if differs(unit["group"]) and (unit["chance_worse"] or 0) >= _SURE]


def bad_actors_in_words(summary: FitSummary, say: Language) -> list[str]:
    if "bad_actors" not in summary:
        return []
    if not (units := _bad_actors(summary)):
        return [
            say(
                "No unit is shown to fail more often than others like it.",
                "No se demuestra que ninguna unidad falle más que sus semejantes.",
            )
        ]
    worst, times = units[0], say.number(units[0]["failure_factor"], 1)
    bounds = f"{say.number(worst['factor_low'], 1)} {say('to', 'a')} {say.number(worst['factor_high'], 1)}"
    sentence = say(
        f"The worst unit is {worst['unit']}: it fails {times} times as often as others of its age ({bounds})",
        f"La peor unidad es {worst['unit']}: falla {times} veces lo que otras de su edad ({bounds})",
    )
    if worst["excess_cost"]:
        cost = say.money(rounded(worst["excess_cost"]), currency_of(summary))
        sentence += say(f", which has cost about {cost}", f", lo que ha costado unos {cost}")
    if others := say.listed([unit["unit"] for unit in units[1:]], MOST_NAMED):
        sentence += say(f". Also clearly worse: {others}", f". También claramente peores: {others}")
    return [f"{sentence}."]


def classes_grid(summary: FitSummary, say: Language) -> Grid:
    groups, assets = summary["groups"], summary.get("assets", {})
    laws = [group.get("power_law") or group.get("weibull") for group in groups.values()]
    costs = [group["costs"]["per_failure"] if group["costs"] else None for group in groups.values()]
    columns = {
        say("Class", "Clase"): [f"{name} *" if "borrowed" in group else name for name, group in groups.items()],
        say("Units", "Unidades"): [say.number(group["data"]["units"]) for group in groups.values()],
        say("Failures", "Fallos"): [say.number(group["data"]["failures"]) for group in groups.values()],
        say("Shape", "Forma"): [say.number(law["shape"] if law else None, 2) for law in laws],
        say(f"{level(summary, say)} bounds", f"Límites del {level(summary, say)}"): [
            between([round(bound, 2) for bound in law["shape_bounds"]], say) if law else "" for law in laws
        ],
        say("Scale", "Escala"): [say.any_size(law["scale"] if law else None) for law in laws],
    }
    if any(costs):
        columns[say("Failure cost", "Coste por fallo")] = [
            say.number(rounded(cost["mean"]) if cost else None) for cost in costs
        ]
    if assets:
        columns[say("Price", "Precio")] = [
            say.number(assets[name]["price"]) if name in assets else "" for name in groups
        ]
    note = say(f"Scales are in {time_unit(summary, say)}.", f"Las escalas están en {time_unit(summary, say)}.")
    if any("borrowed" in group for group in groups.values()):
        note += say(" * Borrows its law from the others.", " * Toma prestada la ley de las demás.")
    return Grid.of_columns(say("Classes", "Clases"), columns, note)


def _chance(chance: float | None, say: Language) -> str:
    if chance is None:
        return "-"
    return f"> {say.percent(0.99, 0)}" if chance > 0.99 else say.percent(chance, 0)


def ranking_grid(summary: FitSummary, say: Language, most: int) -> list[Grid]:
    units = [unit for unit in summary.get("bad_actors", []) if unit["excess_failures"] > 0][:most]
    if not _bad_actors(summary):
        return []
    gone = say(" (gone)", " (de baja)")
    columns = {say("Unit", "Unidad"): [unit["unit"] + ("" if unit["in_service"] else gone) for unit in units]}
    if has_classes(summary):
        columns[say("Class", "Clase")] = [unit["group"] for unit in units]
    columns |= {
        say("Failures", "Fallos"): [say.number(unit["failures"]) for unit in units],
        say("Expected", "Esperados"): [say.number(unit["expected_failures"], 1) for unit in units],
        "Factor": [say.number(unit["failure_factor"], 2) for unit in units],
        say("Chance worse", "Prob. de ser peor"): [_chance(unit["chance_worse"], say) for unit in units],
    }
    if any(unit["excess_cost"] for unit in units):
        columns[say("Excess cost", "Sobrecoste")] = [say.number(rounded(unit["excess_cost"] or 0)) for unit in units]
    note = say(
        "Against others of the class at the same ages. ranked_units.csv has every unit.",
        "Frente a otras de su clase a las mismas edades. ranked_units.csv tiene todas.",
    )
    grid = Grid.of_columns(say("Worst units", "Peores unidades"), columns, note)
    return [replace(grid, text_columns=(0, 1)) if has_classes(summary) else grid]


def ranking_chart(findings: Findings[FitSummary], say: Language) -> list[Chart]:
    summary = findings.summary
    if not _bad_actors(summary):
        return []
    units = [unit for unit in rows_of(findings.tables["ranked_units"]) if unit["chance_worse"] is not None][
        :_MOST_DRAWN
    ]

    def draw(axes: "Axes") -> None:
        places = np.arange(len(units))[::-1]
        colours = [style.BAD if unit["chance_worse"] >= _SURE else style.NEUTRAL for unit in units]
        axes.hlines(places, [u["factor_low"] for u in units], [u["factor_high"] for u in units], colors=colours)
        axes.scatter([unit["failure_factor"] for unit in units], places, color=colours, zorder=3)
        axes.axvline(1, color=style.NEUTRAL, linestyle="--", linewidth=1)
        axes.set_yticks(places, [unit["unit"][:30] for unit in units])
        axes.set_xlim(left=0)
        axes.set_ylim(-0.7, len(units) - 0.3)
        axes.set_xlabel(say("Failures, as a multiple of its class's", "Fallos, como múltiplo de los de su clase"))

    reading = say(
        f"By excess cost, with {level(summary, say)} bounds. Short records stay near 1. Grey may be bad luck.",
        f"Por sobrecoste, con límites del {level(summary, say)}. Con pocos datos, tiende a 1. El gris puede ser azar.",
    )
    title = say("Units that fail most", "Unidades que más fallan")
    return [Chart("bad_actors", title, reading, draw, height=1.2 + 0.2 * len(units))]
