"""The words and the figure for costs by age."""

from typing import TYPE_CHECKING

from fleetlife.report.document import Chart
from fleetlife.report.render import style
from fleetlife.report.wording.language import Language, rounded
from fleetlife.results.cost_growth import CostCurve, CostGrowth

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CLOCKS = {
    "age": ("age", "la edad"),
    "use": ("use", "el uso"),
    "calendar time": ("the time on record", "el tiempo registrado"),
}
_AXES = {
    "age": ("Year of age", "Año de edad"),
    "use": ("Year of age, at the fleet's mean use", "Año de edad, con el uso medio de la flota"),
    "calendar time": ("Year since the unit's records began", "Año desde el inicio de los registros de la unidad"),
}
_FORMS = {"linear": ("along a line", "en línea recta"), "exponential": ("exponentially", "de forma exponencial")}
_LEAST_SHOWN = 0.25
"""Unit-years. One repair in a few days of observation would make a bar that dwarfs the rest."""


def sentences(growth: CostGrowth, currency: str, say: Language) -> list[str]:
    """For the verdict: one for each cost that changes with age."""
    other = say("The yearly cost of other jobs", "El coste anual de otros trabajos")
    if growth["per_failure"] is None:
        other = say("The yearly cost of a unit", "El coste anual de una unidad")
    curves = {
        say("The cost of a failure", "El coste de un fallo"): growth["per_failure"],
        other: growth["other_per_year"],
    }
    return [
        _change(subject, curve, growth, currency, say)
        for subject, curve in curves.items()
        if curve and curve["form"] != "level"
    ]


def _change(subject: str, curve: CostCurve, growth: CostGrowth, currency: str, say: Language) -> str:
    verb = say("rises", "sube") if curve["at_oldest"] > curve["at_youngest"] else say("falls", "baja")
    form, clock = say(*_FORMS[curve["form"]]), say(*_CLOCKS[growth["over"]])
    first, last = (say.money(rounded(cost), currency) for cost in (curve["at_youngest"], curve["at_oldest"]))
    young, old = (say.number(age, 1) for age in (growth["youngest_years"], growth["oldest_years"]))
    rate = say.percent(curve["growth_per_year"], 0)
    low, high = (say.percent(bound, 0) for bound in curve["growth_bounds"] or (None, None))
    return say(
        f"{subject} {verb} with {clock}, {form}, from {first} to {last} between {young} and {old} years. "
        f"Fitted as a steady rate, the change is {rate} a year ({low} to {high}).",
        f"{subject} {verb} con {clock}, {form}, de {first} a {last} entre los {young} y los {old} años. "
        f"Ajustado como tasa fija, el cambio es del {rate} al año (de {low} a {high}).",
    )


def chart(growth: CostGrowth, currency: str, say: Language, name: str = "cost_growth", of: str = "") -> Chart:
    """The logged and the fitted cost by age. Each class needs its own `name`, and `of` adds it to the title."""
    least = min(_LEAST_SHOWN, max(row["unit_years"] for row in growth["by_age"]))
    rows = [row for row in growth["by_age"] if row["unit_years"] >= least]

    def draw(axes: "Axes") -> None:
        thin = 0.25 * max(row["unit_years"] for row in rows)
        kinds = [
            (say("Logged", "Registrado"), style.PRIMARY, [row for row in rows if row["unit_years"] >= thin]),
            (
                say("Logged, on few units", "Registrado, con pocas unidades"),
                style.NEUTRAL,
                [row for row in rows if row["unit_years"] < thin],
            ),
        ]
        for label, colour, some in kinds:
            if some:
                axes.bar([row["year"] for row in some], [row["logged"] for row in some], color=colour, label=label)
        years, fitted = [row["year"] for row in rows], [row["fitted"] for row in rows]
        axes.plot(years, fitted, "o-", color=style.ACCENT, markersize=4, label=say("Fitted", "Ajustado"))
        axes.set_xlabel(say(*_AXES[growth["over"]]))
        style.whole_ticks(axes)
        style.money_axis(axes, "y", say("Cost per unit and year", "Coste por unidad y año"), currency, say)
        style.legend(axes)

    title = say("Cost by age, logged and fitted", "Coste por edad, registrado y ajustado")
    reading = say(
        "The line is what the scenario expects, without overhauls. It should run through the tops of the bars.",
        "La línea es lo que espera el escenario, sin mantenimientos mayores. Debe pasar por lo alto de las barras.",
    )
    return Chart(name, f"{title}: {of}" if of else title, reading, draw)
