"""The figures of `life`."""

from typing import TYPE_CHECKING, NamedTuple

from fleetlife.report.document import Chart
from fleetlife.report.life.view import LifeView
from fleetlife.report.render import style
from fleetlife.report.wording.view import numbered
from fleetlife.results.findings import Columns
from fleetlife.results.life import (
    AssetLife,
    GreatestNpv,
    KeepOrReplace,
    MethodCost,
    OverhaulInterval,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DOTS = 40
_LIVES_DRAWN = 4  # of a part that lasts under a year, whose later ages would hide its minimum


def _numbers(values: list[float | None]) -> list[float]:
    return [float("nan") if value is None else value for value in values]


def _mark(axes: "Axes", x: float, y: float, label: str) -> None:
    axes.plot([x], [y], "o", color=style.ACCENT, markersize=8, label=label, zorder=5, clip_on=False)


def _lowest(view: LifeView, life: AssetLife) -> str:
    if "short_life" in life and life["short_life"]["years"] != life["years"]:
        return view.say("Best whole year", "Mejor año entero")
    return view.say("Lowest", "Mínimo")


def _finish(view: LifeView, axes: "Axes", title: str) -> None:
    axes.set_xlabel(view.say("Age at replacement (years)", "Edad de reemplazo (años)"))
    if axes.get_xlim()[1] > 3:
        style.whole_ticks(axes)
    style.money_axis(axes, "y", title, view.currency, view.say)
    style.legend(axes)


class LifeCharts(NamedTuple):
    cost: Chart
    optimum: Chart | None
    """It has the same axis as `cost`, so the page leaves it out."""
    worth: Chart | None
    short: Chart | None


def life_charts(view: LifeView, name: str, life: AssetLife, place: int) -> LifeCharts:
    real = "eac_curve" in view.findings.tables
    curve = view.curve("eac_curve" if real else "by_age", name)
    ages = curve["age_years" if real else "year"]
    line = "-" if real or len(life["table"]) > _MOST_DOTS else ".-"
    optimum = worth = None
    if not life["at_limit"]:
        optimum = _optimum_chart(view, name, life, place, ages, curve, line)
    if "max_npv" in life and "output" not in life:
        worth = _npv_chart(view, name, life["max_npv"], place, ages, curve, line)
    return LifeCharts(
        _eac_chart(view, name, life, place, ages, curve, line), optimum, worth, _short_chart(view, name, place)
    )


def _short_chart(view: LifeView, name: str, place: int) -> Chart | None:
    say, curve, best, who = view.say, view.short_curve(name), view.advice(view.lives[name]), view.subject(name)
    if not curve:
        return None

    def draw(axes: "Axes") -> None:
        axes.plot([12 * age for age in curve], list(curve.values()), color=style.PRIMARY, lw=2.2, label="Total")
        _mark(axes, 12 * best["years"], best["eac"], say("Lowest", "Mínimo"))
        _finish(view, axes, say("A year", "Al año"))
        axes.set_xlabel(say("Age at replacement (months)", "Edad de reemplazo (meses)"))

    reading = say("The best age lies between whole years.", "La mejor edad cae entre años enteros.")
    title = say(f"What {who} costs a year, by month of age", f"Lo que cuesta {who} al año, por meses de edad")
    return Chart(numbered("short_life", place), title, reading, draw, height=2.6)


def _mark_near(view: LifeView, axes: "Axes", life: AssetLife) -> None:
    near = life["range_1_percent"]
    if near["high"] > near["low"]:
        label = view.say("Within 1%", "A menos del 1 %")
        axes.axvspan(near["low"], near["high"], color=style.ACCENT, alpha=style.BAND_ALPHA, lw=0, label=label)


def _mark_short_life(view: LifeView, axes: "Axes", life: AssetLife) -> None:
    if "short_life" in life and life["short_life"]["years"] != life["years"]:
        short, label = life["short_life"], view.say("Between whole years", "Entre años enteros")
        axes.plot([short["years"]], [short["eac"]], "D", color=style.GOOD, markersize=7, label=label, zorder=5)


def _eac_chart(
    view: LifeView, name: str, life: AssetLife, place: int, ages: list[float], curve: Columns, line: str
) -> Chart:
    say = view.say

    def draw(axes: "Axes") -> None:
        axes.plot(ages, curve["eac"], line, color=style.PRIMARY, lw=2.2, label="Total")
        axes.plot(ages, curve["capital"], color=style.GOOD, lw=1.3, label=say("Owning", "Posesión"))
        axes.plot(ages, curve["running"], color=style.MUTED, lw=1.3, label=say("Running", "Operación"))
        parts = ["eac", "capital", "running"]
        if "chain" in life:
            parts.append("successors")
            axes.plot(ages, curve["successors"], color=style.BAD, lw=1.3, label=say("Later units", "Sucesoras"))
        _mark(axes, life["years"], life["eac"], _lowest(view, life))
        _mark_short_life(view, axes, life)
        if not view.short_life(life):
            _mark_near(view, axes, life)
        last = ages[-1]
        if view.advice(life)["years"] < 1 and not life["at_limit"] and last > _LIVES_DRAWN * life["years"]:
            last = _LIVES_DRAWN * life["years"]
            axes.set_xlim(0, last)
        later = [i for i, age in enumerate(ages) if min(life["years"], last) / 3 <= age <= last]
        seen = [life["eac"], *(curve[key][i] for key in parts for i in later)]
        low, high = min(0, *seen), max(seen)
        if high > low:
            below = 0.05 * (high - low) if low < 0 else 0
            axes.set_ylim(low - below, high + 0.1 * (high - low))
        _finish(view, axes, say("A year", "Al año"))

    who = view.subject(name)
    reading = say(
        "The total is owning it (its price less its resale, with interest) plus running it",
        "El total es la posesión (el precio menos la reventa, con intereses) más la operación",
    ) + (say(", less revenue.", ", menos los ingresos.") if "annual_worth" in life else ".")
    if "chain" in life:
        reading += say(
            " It also holds what later units cost over this one.",
            " Incluye además lo que las sucesoras cuestan sobre esta.",
        )
    return Chart(
        numbered("eac", place),
        say(f"What {who} costs a year", f"Lo que cuesta {who} al año"),
        reading,
        draw,
        height=2.6,
    )


def _optimum_chart(
    view: LifeView, name: str, life: AssetLife, place: int, ages: list[float], curve: Columns, line: str
) -> Chart:
    say, best = view.say, life["eac"]

    def draw(axes: "Axes") -> None:
        _mark_near(view, axes, life)
        axes.plot(ages, curve["eac"], line, color=style.PRIMARY, lw=2.2, label=say("EAC", "CAE"))
        marginal = _numbers(curve["marginal"])
        axes.plot(ages, marginal, "--", color=style.BAD, lw=1.3, label=say("Marginal cost", "Coste marginal"))
        _mark(axes, life["years"], best, _lowest(view, life))
        _mark_short_life(view, axes, life)
        lowest = min(best, life["short_life"]["eac"]) if "short_life" in life else best
        rise = max(eac for age, eac in zip(ages, curve["eac"], strict=True) if age >= life["years"] / 2) - best
        rise = max(rise, 0.02 * abs(best))
        if lowest < best:  # a short life's curve climbs far out of sight
            rise = min(rise, max(2 * (best - lowest), 0.1 * abs(best)))
        if rise:
            axes.set_ylim(lowest - 0.6 * rise, best + 1.15 * rise)
        _finish(view, axes, say("Cost a year", "Coste anual"))

    who = view.subject(name)
    reading = say(
        "Close up. EAC falls while one more year costs less than the average so far, and rises once it costs more.",
        "De cerca. El CAE baja mientras un año más cuesta menos que la media hasta entonces, y sube cuando cuesta más.",
    )
    return Chart(numbered("optimum", place), say(f"When to replace {who}", f"Cuándo reemplazar {who}"), reading, draw)


def _npv_chart(
    view: LifeView, name: str, best: GreatestNpv, place: int, ages: list[float], curve: Columns, line: str
) -> Chart:
    say, who = view.say, view.subject(name)

    def draw(axes: "Axes") -> None:
        axes.plot(ages, [-cost for cost in curve["present_cost"]], line, color=style.PRIMARY, label=say("NPV", "VAN"))
        _mark(axes, best["years"], best["npv"], say("Greatest", "Máximo"))
        _finish(view, axes, say("Net present value", "Valor actual neto"))
        axes.set_xlabel(say("Age at sale (years)", "Edad de venta (años)"))

    reading = say(
        "With no successor, it pays to keep the unit while a year's revenue covers that year's marginal cost.",
        "Sin sucesora, conviene conservar la unidad mientras el ingreso de un año cubra su coste marginal.",
    )
    return Chart(numbered("npv", place), say(f"The worth of {who}", f"El valor de {who}"), reading, draw)


def overhaul_chart(view: LifeView, name: str, best: OverhaulInterval, place: int) -> Chart:
    say, curve, who = view.say, view.curve("overhaul_curve", name), view.subject(name)

    def draw(axes: "Axes") -> None:
        hours = curve["hours"]
        axes.plot(hours, curve["cost_per_year"], color=style.PRIMARY, lw=2.2, label="Total")
        axes.plot(
            hours, curve["overhaul_cost"], color=style.GOOD, lw=1.3, label=say("Overhauls", "Mantenimientos mayores")
        )
        axes.plot(hours, curve["failure_cost"], color=style.MUTED, lw=1.3, label=say("Failures", "Fallos"))
        if any(curve.get("consumption_cost") or ()):
            label = say("Consumption from wear", "Consumo por desgaste")
            axes.plot(hours, curve["consumption_cost"], color=style.ACCENT, lw=1.3, label=label)
        _mark(axes, best["hours"], best["cost_per_year"], say("Lowest", "Mínimo"))
        if best["cost_per_year"] > 0:
            axes.set_ylim(0, 2.2 * best["cost_per_year"])
        axes.set_xlabel(say("Interval (operating hours)", "Intervalo (horas de operación)"))
        style.money_axis(axes, "y", say("Cost a year", "Coste anual"), view.currency, say)
        style.legend(axes)

    reading = say(
        "A longer interval spends less on overhauls and, where the unit wears, more on failures and consumption.",
        "Un intervalo más largo gasta menos en mantenimientos mayores y, si hay desgaste, más en fallos y consumo.",
    )
    title = say(f"How often to overhaul {who}", f"Mantenimiento mayor de {who}: cada cuánto")
    return Chart(numbered("overhaul", place), title, reading, draw)


def delay_chart(view: LifeView, decision: KeepOrReplace, place: int) -> Chart:
    say, rows, who = view.say, decision["table"], view.unit(decision)

    def draw(axes: "Axes") -> None:
        years, marginal = [row["year"] for row in rows], _numbers([row["marginal"] for row in rows])
        label = say("Keeping it through that year", "Conservarla durante ese año")
        axes.bar(years, marginal, width=0.7 * min(years[0], 1), color=style.PRIMARY, label=label)
        if "challenger_now" in decision:
            delays = _numbers([row["cost_of_delay"] for row in rows])
            spared = [cost - delay for cost, delay in zip(marginal, delays, strict=True)]
            label = say("What putting off the purchase saves", "Lo que ahorra aplazar la compra")
            axes.plot(years, spared, "o-", color=style.ACCENT, label=label)
        else:
            label = say("Challenger's EAC", "CAE de la candidata")
            axes.axhline(decision["challenger_eac"], color=style.ACCENT, label=label)
        _finish(view, axes, say("Cost a year", "Coste anual"))
        axes.set_xlabel(say("Years from now", "Años desde hoy"))

    reading = say(
        "A bar above the line is a year in which the old unit costs more than a new one would.",
        "Una barra sobre la línea es un año en que la unidad actual cuesta más que una nueva.",
    )
    return Chart(
        numbered("delay", place), say(f"Keep or replace {who}", f"Conservar o reemplazar {who}"), reading, draw
    )


def failures_chart(view: LifeView, costs: dict[str, MethodCost], labels: dict[str, str]) -> Chart:
    say = view.say

    def draw(axes: "Axes") -> None:
        for place, (method, found) in enumerate(costs.items()):
            years, failures = zip(*((row["year"], row["failures"]) for row in found["cash_flow"][1:]), strict=True)
            axes.plot(years, failures, ".-", color=style.colour(place), label=labels[method])
        axes.set_ylim(bottom=0)
        axes.set(xlabel=say("Year", "Año"), ylabel=say("Failures in the year", "Fallos en el año"))
        style.whole_ticks(axes)
        style.legend(axes)

    reading = say(
        "The traditional method has the same failures every year, so it shows neither wear nor what an overhaul gains.",
        "El método tradicional da los mismos fallos cada año: no muestra el desgaste ni lo que gana un "
        "mantenimiento mayor.",
    )
    return Chart("failures", say("Failures by method", "Fallos según el método"), reading, draw)
