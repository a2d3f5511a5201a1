"""What happens to the units themselves: their health, and the events of one simulated future."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from fleetlife.core.units import BAND_ENDS, BAND_NAMES
from fleetlife.report.document import Chart
from fleetlife.report.render import style
from fleetlife.report.run.view import MOST_ASSETS_DRAWN, RunView
from fleetlife.report.run.years import year_axis
from fleetlife.report.wording.view import numbered
from fleetlife.results.findings import Columns, rows_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_Unit = tuple[str, str]
_BAND_COLOURS = ("#5fa889", "#c5cf6e", "#eec55a", "#e58d45", "#c4524b")
_MARKS = {
    "failure": (("Failure", "Fallo"), "|", style.BAD),
    "overhauled": (("Overhaul", "Mantenimiento mayor"), "v", style.INK),
    "parts changed": (("Change-out", "Cambio de piezas"), "d", style.GOOD),
    "replaced": (("Replacement", "Reemplazo"), "s", style.ACCENT),
}
_STATES = {
    "down": (("Down", "Parada"), "#e3a19c"),
    "standby": (("On standby", "En reserva"), "#b9d5e8"),
}


def health_charts(run: RunView) -> Iterator[Chart]:
    for place, asset in enumerate(list(dict.fromkeys(run.table("health").get("asset", ())))[:MOST_ASSETS_DRAWN]):
        yearly = run.table("health", asset=asset)
        yield _health_chart(run, asset, yearly, place)
        if any(0 < share < 1 - 1e-9 for band in BAND_NAMES for share in yearly[f"share_{band}"]):
            yield _bands_chart(run, asset, yearly, place)


def _health_chart(run: RunView, asset: str, yearly: Columns, place: int) -> Chart:
    say, path = run.say, run.table("health_path", asset=asset)

    def draw(axes: "Axes") -> None:
        ends = [min(year, run.horizon) for year in yearly["year"]]
        if path:
            axes.plot(
                path["time_years"], path["health"], color=style.PRIMARY, lw=1.4, label=say("One unit", "Una unidad")
            )
            events = rows_of(run.table("timeline", asset=asset, unit=path["unit"][0]))
            for kind in ("overhauled", "replaced"):
                words, marker, colour = _MARKS[kind]
                if times := [event["time_years"] for event in events if event["event"] == kind]:
                    place_on_axis: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "clip_on": False}
                    axes.plot(times, [1] * len(times), marker, color=colour, label=say(*words), **place_on_axis)
        axes.vlines(ends, yearly["p5"], yearly["p95"], color=style.MUTED, linewidth=1)
        axes.plot(
            ends, yearly["mean"], "o", color=style.MUTED, ms=4, label=say("Mean at year end", "Media a fin de año")
        )
        _draw_index_bands(axes, max(9, min(1.05 * max([*path.get("health", ()), *yearly["p95"]]), 20)))
        axes.set_xlabel(say("Time (years)", "Tiempo (años)"))
        axes.set_ylabel(say("Health index", "Índice de salud"))
        style.whole_ticks(axes)
        style.legend(axes)

    worst = max(yearly["mean"])
    index, year = say.number(worst, decimals=1), yearly["year"][yearly["mean"].index(worst)]
    reading = say(
        f"A higher index is worse. Its mean at a year's end peaks at {index}, in year {year}.",
        f"Un índice más alto es peor. Su media a fin de año alcanza el máximo, {index}, en el año {year}.",
    )
    if yearly["p5"] != yearly["p95"]:
        reading += say(" Whiskers hold nine futures in ten.", " Las barras abarcan nueve de cada diez futuros.")
    title = run.about_best(say(f"Health of {run.quoted(asset)}", f"Salud de {run.quoted(asset)}"))
    return Chart(numbered("health", place), title, reading, draw)


def _draw_index_bands(axes: "Axes", top: float) -> None:
    for name, low, high, colour in zip(BAND_NAMES, (0, *BAND_ENDS), (*BAND_ENDS, top), _BAND_COLOURS, strict=True):
        axes.axhspan(low, high, color=colour, alpha=0.16, linewidth=0, zorder=0)
        axes.text(
            1.01, (low + high) / 2, name, transform=axes.get_yaxis_transform(), va="center", color=style.MUTED, size=8.5
        )
    axes.set_ylim(0, top)
    axes.grid(False)


def _bands_chart(run: RunView, asset: str, yearly: Columns, place: int) -> Chart:
    say = run.say

    def draw(axes: "Axes") -> None:
        edges, below = [0.5, *(year + 0.5 for year in yearly["year"])], [0.0] * len(yearly["year"])
        for band, colour in zip(BAND_NAMES, _BAND_COLOURS, strict=True):
            above = [base + share for base, share in zip(below, yearly[f"share_{band}"], strict=True)]
            axes.stairs(above, edges, baseline=below, fill=True, color=colour, label=band)
            below = above
        axes.set(xlim=(edges[0], edges[-1]), ylim=(0, 1))
        year_axis(run, axes)
        style.percent_axis(axes, "y", say("Units", "Unidades"), say)
        style.legend(axes)

    poor = [fourth + fifth for fourth, fifth in zip(yearly["share_HI4"], yearly["share_HI5"], strict=True)]
    share = run.share(max(poor))
    reading = say(
        f"HI1 is the best condition and HI5 the worst. At most {share} of the units end a year in HI4 or HI5.",
        f"HI1 es el mejor estado y HI5 el peor. Como máximo, el {share} de las unidades acaba un año en HI4 o HI5.",
    )
    if not max(poor):
        reading = say(
            "HI1 is the best condition and HI5 the worst. No unit ends a year in HI4 or HI5.",
            "HI1 es el mejor estado y HI5 el peor. Ninguna unidad acaba un año en HI4 o HI5.",
        )
    title = say(f"Condition of {run.quoted(asset)} by band", f"Estado de {run.quoted(asset)} por banda")
    return Chart(numbered("health_bands", place), title, reading, draw, height=2.6)


def timeline_chart(run: RunView) -> Iterator[Chart]:
    say, events, years = run.say, rows_of(run.table("timeline")), run.best["timeline_years"]
    units = _units_in_order(run, events)
    if not any(event["event"] in _MARKS for event in events):
        return

    def draw(axes: "Axes") -> None:
        rows = {unit: row for row, unit in enumerate(units)}
        waiting = _first_on_standby(run, events)
        axes.hlines(range(len(units)), 0, years, color=style.FAINT, linewidth=7, zorder=1)
        for state, (words, colour) in _STATES.items():
            if spans := [(rows[unit], *span) for unit in units for span in _spans(events, unit, state, years, waiting)]:
                axes.hlines(*zip(*spans, strict=True), color=colour, linewidth=7, zorder=1, label=say(*words))
        for kind, (words, marker, colour) in _MARKS.items():
            if points := [(e["time_years"], rows[e["asset"], e["unit"]]) for e in events if e["event"] == kind]:
                size = 9 if kind == "failure" else 6
                axes.plot(*zip(*points, strict=True), marker, color=colour, ms=size, mew=0.7, label=say(*words))
        style.name_rows(axes, [unit for _, unit in units])
        axes.spines["left"].set_visible(False)
        axes.set_xlim(-0.01 * years, 1.01 * years)
        axes.set_xlabel(say("Time (years)", "Tiempo (años)"))
        style.legend(axes)

    fleet = sum(map(run.units, run.scenario["assets"]))
    reading = say(
        "The first simulated future: an example, not a forecast.",
        "El primer futuro simulado: un ejemplo, no un pronóstico.",
    )
    if len(units) < fleet:
        reading += say(
            f" It shows the first {len(units)} units to have an event.",
            f" Muestra las primeras {len(units)} unidades con algún suceso.",
        )
    if years < run.horizon:
        reading += say(f" It stops after {say.years(years)}.", f" Se detiene tras {say.years(years)}.")
    title = run.about_best(say("One possible history", "Una historia posible"))
    yield Chart("timeline", title, reading, draw, style.rows_height(len(units), extra=1.0))


def _units_in_order(run: RunView, events: list[dict[str, Any]]) -> list[_Unit]:
    assets = {name: place for place, name in enumerate(run.scenario["assets"])}
    units = {(event["asset"], event["unit"]) for event in events}
    return sorted(units, key=lambda unit: (assets[unit[0]], len(unit[1]), unit[1]))


def _first_on_standby(run: RunView, events: list[dict[str, Any]]) -> set[_Unit]:
    """The units that are on standby at time 0, with no event to say so."""
    if "timeline_standby" in run.best:
        return {(asset, unit) for asset, units in run.best["timeline_standby"].items() for unit in units}
    if not run.best["unit_hours"]["standby"]["mean"]:
        return set()
    # An older result does not list them. Such a unit first changes state by a start, or is found not to have run.
    histories: dict[_Unit, list[dict[str, Any]]] = {}
    for event in events:
        histories.setdefault((event["asset"], event["unit"]), []).append(event)
    waiting = set()
    for unit, history in histories.items():
        first = next((event for event in history if event["event"] in ("start", *_STATES)), history[0])
        never_run = history[0]["time_years"] > 0 and not history[0]["hours_since_overhaul"]
        if first["event"] == "start" or never_run:
            waiting.add(unit)
    return waiting


def _spans(
    events: list[dict[str, Any]], unit: _Unit, state: str, end: float, waiting: set[_Unit]
) -> Iterator[tuple[float, float]]:
    """When a unit was down, or on standby."""
    now, since = "standby" if unit in waiting else "start", 0.0
    for event in events:
        if (event["asset"], event["unit"]) == unit and event["event"] in ("start", *_STATES):
            if now == state and event["time_years"] > since:
                yield since, event["time_years"]
            now, since = event["event"], event["time_years"]
    if now == state and end > since:
        yield since, end
