"""When to replace: the economic life in its separate senses."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fleetlife.report.document import Chart, Grid
from fleetlife.report.render import style
from fleetlife.report.run.costs import closed_form_label
from fleetlife.report.run.view import MOST_ASSETS_DRAWN, RunView
from fleetlife.report.run.years import draw_band
from fleetlife.report.wording.view import numbered
from fleetlife.results.common import EconomicLife
from fleetlife.results.run import AgeSpread, SimulatedLife

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def life_charts(run: RunView) -> Iterator[Chart]:
    for place, (asset, life) in enumerate(list(run.best["economic_life"].items())[:MOST_ASSETS_DRAWN]):
        yield _eac_chart(run, asset, life, place)
        if "over_inputs" in life:
            yield _best_age_chart(run, asset, life["over_inputs"], place)


def _eac_chart(run: RunView, asset: str, life: SimulatedLife, place: int) -> Chart:
    say, curve = run.say, run.table("eac", asset=asset)

    def draw(axes: "Axes") -> None:
        ages, exact = curve["age_years"], run.best["closed_form"]["economic_life"][asset]["exact"]
        draw_band(run, axes, ages, curve)
        axes.plot(ages, curve["closed_form"], "--", color=style.ACCENT, lw=1.4, label=closed_form_label(run, exact))
        axes.plot([life["years"]], [life["eac"]], "o", color=style.INK, markersize=8, label=say("Lowest", "Mínimo"))
        # The first years' EAC can be so high that the part which decides looks flat.
        ceiling = max(3 * life["eac"], 1.1 * max(curve["p95"][ages.index(life["years"]) :]))
        if life["eac"] > 0 and axes.get_ylim()[1] > ceiling:
            axes.set_ylim(min(*curve["p5"], *curve["closed_form"]) - 0.1 * life["eac"], ceiling)
        axes.set_xlabel(say("Age at replacement (years)", "Edad de reemplazo (años)"))
        style.whole_ticks(axes)
        style.money_axis(axes, "y", say("EAC a year", "CAE por año"), run.currency, say)
        style.legend(axes)

    age, eac = say.years(life["years"]), run.money(life["eac"])
    reading = say(
        f"The equivalent annual cost (EAC) of one unit is lowest at {age}: {eac} a year.",
        f"El coste anual equivalente (CAE) de una unidad es mínimo a la edad de {age}: {eac} al año.",
    )
    if life["at_limit"]:
        reading += say(" It still falls there, at the last age studied.", " Aún baja ahí, en la última edad estudiada.")
    title = say(f"When to replace {run.quoted(asset)}", f"Cuándo reemplazar {run.quoted(asset)}")
    return Chart(numbered("eac", place), title, reading, draw)


def _best_age_chart(run: RunView, asset: str, over: AgeSpread, place: int) -> Chart:
    say, curve = run.say, run.table("eac", asset=asset)

    def draw(axes: "Axes") -> None:
        axes.bar(curve["age_years"], curve["over_inputs_share"], width=0.7, color=style.PRIMARY)
        axes.set_xlabel(say("Economic life (years)", "Vida económica (años)"))
        style.whole_ticks(axes)
        style.percent_axis(axes, "y", say("Draws of the inputs", "Muestras de los datos"), say)

    ages = _middle_ages(run, over)
    reading = say(
        f"If the uncertain inputs were known, the economic life in years would be {ages} in at least nine "
        "cases of ten.",
        f"Si se conocieran los datos inciertos, la vida económica en años sería de {ages} en al menos nueve de cada "
        "diez casos.",
    )
    if curve["over_inputs_share"][-1]:
        reading += say(
            " The last age stands for no economic life within the ages studied.",
            " La última edad significa que no hay vida económica en las edades estudiadas.",
        )
    name = run.quoted(asset)
    title = say(f"How uncertain inputs move the life of {name}", f"Cómo mueven los datos inciertos la vida de {name}")
    return Chart(numbered("life_over_inputs", place), title, reading, draw, height=2.5)


def _middle_ages(run: RunView, ages: AgeSpread) -> str:
    low, high = run.say.number(ages["p5"]), run.say.number(ages["p95"])
    return low if low == high else f"{low} {run.say('to', 'a')} {high}"


def life_grid(run: RunView) -> Grid:
    say, lives = run.say, run.best["economic_life"].values()
    theories = run.best["closed_form"]["economic_life"].values()
    columns = {
        say("Asset", "Equipo"): list(map(run.named, run.best["economic_life"])),
        say("Least mean EAC", "Mínimo del CAE medio"): [age_text(run, life) for life in lives],
        say("95% confidence set", "Conjunto de confianza del 95 %"): [
            run.ages(life["confidence_set"]) for life in lives
        ],
        say("Within 1%", "A menos del 1 %"): [run.ages(life["within_1_percent"]) for life in lives],
        say("Closed form", "Forma cerrada"): [("" if t["exact"] else "≈ ") + age_text(run, t) for t in theories],
    }
    notes = [
        say(
            "Decide on the least mean EAC, which leaves out the policy's own replacement triggers.",
            "Decida con el mínimo del CAE medio, que omite los umbrales de reemplazo de la política.",
        )
    ]
    if any(life.get("basis") == "whole_fleet" for life in lives):
        notes.append(
            say(
                "The whole fleet was followed for ever at each age, with its queues, spares and standby.",
                "Se siguió toda la flota indefinidamente con cada edad, con sus colas, repuestos y reservas.",
            )
        )
    if run.varies:
        columns[say("Best in hindsight", "Mejor a posteriori")] = [_spread(run, life["hindsight"]) for life in lives]
        notes.append(
            say(
                "Hindsight picks the best age in each future once its failures are known, which no one can do in "
                "advance; it is given as the median (P5 to P95).",
                "A posteriori se elige la mejor edad de cada futuro conociendo ya sus fallos, lo que nadie puede hacer "
                "de antemano; se da la mediana (P5 a P95).",
            )
        )
    if all("over_inputs" in life for life in lives):
        columns[say("Over uncertain inputs", "Según los datos inciertos")] = [
            _spread(run, life["over_inputs"]) for life in lives
        ]
    if any(life["at_limit"] for life in (*lives, *theories)):
        notes.append(
            say(
                "+ marks the last age studied, at which the yearly cost still falls.",
                "+ marca la última edad estudiada, en la que el coste anual aún baja.",
            )
        )
    title = run.about_best(say("Economic life in years", "Vida económica en años"))
    return Grid.of_columns(title, columns, note=" ".join(notes))


def age_text(run: RunView, life: EconomicLife) -> str:
    return run.say.number(life["years"]) + ("+" if life["at_limit"] else "")


def _spread(run: RunView, ages: AgeSpread) -> str:
    median = run.say.number(ages["p50"])
    return median if ages["p5"] == ages["p95"] else f"{median} ({_middle_ages(run, ages)})"
