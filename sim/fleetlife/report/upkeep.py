"""Consumption, parts and the calendar of change-outs, for the reports of `run` and `plan`."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import TYPE_CHECKING, Any

from fleetlife.report.document import Chart, Grid
from fleetlife.report.render import style
from fleetlife.report.wording.text import shortened
from fleetlife.report.wording.view import View, numbered
from fleetlife.results.upkeep import Consumed, Upkeep

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DRAWN = 3  # consumptions
_YEARS_LISTED = 8  # of parts and change-outs. The tables have the rest
_MOST_UNITS = 40


def upkeep_parts(
    view: View[Any], found: Upkeep, calendar: list[dict[str, Any]], about: str = ""
) -> Iterator[Chart | Grid]:
    """Of one policy or plan. `about` ends each title."""
    for place, (name, used) in enumerate(list(found.get("consumption", {}).items())[:_MOST_DRAWN]):
        if used["share_from_wear"]:
            yield _consumption_chart(view, name, used, place, about)
        yield _consumption_by_year(view, name, used, about)
    if "parts" in found:
        yield _parts_by_year(view, found, about)
    if calendar:
        yield _calendar(view, calendar, about)


def _quantity(view: View[Any], used: Consumed, amount: float) -> str:
    return f"{view.round_amount(amount)} {shortened(used['unit'] or '', columns=20)}".rstrip()


def consumption_sentence(view: View[Any], found: Upkeep) -> str:
    """For page one: the dearest consumption, and what the policy saves of it."""
    consumed = found.get("consumption", {})
    if not consumed:
        return ""
    say, name = view.say, max(consumed, key=lambda name: consumed[name]["cost"]["mean"])
    used = consumed[name]
    what, cost, share = view.quoted(name), view.round_money(used["cost"]["mean"]), say.percent(used["share_from_wear"])
    text = say(f"Of the cost, {cost} is for {what}", f"Del coste, {cost} corresponde a {what}")
    if used["share_from_wear"]:
        text += say(f", and wear causes {share} of its use", f", y el desgaste causa el {share} de su consumo")
    text += "."
    saving = used.get("saving")
    if saving is None or saving["quantity"] <= 0:
        return text
    amounts = [_quantity(view, used, saving["quantity"])]
    if saving["kg_co2"]:
        amounts.append(view.round_amount(saving["kg_co2"] / 1000) + say(" t of CO2", " t de CO2"))
    saved, other = say.listed(amounts), view.quoted(saving["against"])
    return text + say(f" Against {other}, that saves {saved}.", f" Frente a {other}, ahorra {saved}.")


def consumption_by_policy(view: View[Any], policies: Mapping[str, Upkeep]) -> Iterator[Grid]:
    say = view.say
    lines = [(policy, *item) for policy, found in policies.items() for item in found.get("consumption", {}).items()]
    if not lines:
        return
    all_used = [used for _, _, used in lines]
    savings = [used.get("saving") for used in all_used]
    columns = {
        say("Policy", "Política"): [policy for policy, _, _ in lines],
        say("Consumption", "Consumo"): [name for _, name, _ in lines],
        view.in_currency(say("Cost", "Coste")): [view.round_amount(used["cost"]["mean"]) for used in all_used],
        say("Quantity", "Cantidad"): [_quantity(view, used, used["quantity"]["mean"]) for used in all_used],
        say("From wear", "Por desgaste"): [say.percent(used["share_from_wear"]) for used in all_used],
    }
    has_co2 = any(used["kg_co2"] for used in all_used)
    if has_co2:
        columns["CO2 (t)"] = [_tonnes(view, used["kg_co2"]["mean"] if used["kg_co2"] else None) for used in all_used]
    note = say("Means over the horizon, with costs in present value.", "Medias en el horizonte, en valor presente.")
    if first := next(filter(None, savings), None):
        columns[say("Cost saved", "Coste ahorrado")] = [view.round_amount(s["cost"]) if s else "-" for s in savings]
        columns[say("Quantity saved", "Cantidad ahorrada")] = [
            _quantity(view, used, saved["quantity"]) if saved else "-"
            for used, saved in zip(all_used, savings, strict=True)
        ]
        if has_co2:
            columns[say("CO2 saved (t)", "CO2 evitado (t)")] = [
                _tonnes(view, s["kg_co2"] if s else None) for s in savings
            ]
        other = view.quoted(first["against"])
        note += say(f" Savings are against {other}.", f" El ahorro es frente a {other}.")
    grid = Grid.of_columns(say("Consumption", "Consumo"), columns)
    yield Grid(grid.title, grid.header, grid.rows, (0, 1), note)


def _tonnes(view: View[Any], kg: float | None) -> str:
    return "-" if kg is None else view.round_amount(kg / 1000)


def _consumption_chart(view: View[Any], name: str, used: Consumed, place: int, about: str) -> Chart:
    say, years = view.say, used["years"]

    def draw(axes: "Axes") -> None:
        numbers, worn = [year["year"] for year in years], [year["from_wear"] for year in years]
        as_new = [year["quantity"] - year["from_wear"] for year in years]
        axes.bar(numbers, as_new, width=0.7, color=style.PRIMARY, label=say("As new", "Como nueva"))
        axes.bar(numbers, worn, width=0.7, bottom=as_new, color=style.ACCENT, label=say("From wear", "Por desgaste"))
        axes.set_xlabel(say("Year", "Año"))
        style.whole_ticks(axes)
        style.money_axis(axes, "y", say("Quantity", "Cantidad"), shortened(used["unit"] or "", columns=20), say)
        style.legend(axes)

    share = say.percent(used["share_from_wear"])
    reading = say(f"Wear causes {share} of all that is used.", f"El desgaste causa el {share} de todo lo consumido.")
    title = say(f"Use of {view.quoted(name)} by year", f"Consumo de {view.quoted(name)} por año")
    return Chart(numbered("consumption", place), title + about, reading, draw, height=2.8)


def _consumption_by_year(view: View[Any], name: str, used: Consumed, about: str) -> Grid:
    say, years = view.say, used["years"]
    columns = {
        say("Year", "Año"): [str(year["year"]) for year in years],
        view.in_currency(say("Spending", "Gasto")): [say.number(year["spending"]) for year in years],
        say("Quantity", "Cantidad") + (f" ({used['unit']})" if used["unit"] else ""): [
            say.number(year["quantity"]) for year in years
        ],
        say("From wear", "Por desgaste"): [say.percent(year["from_wear"] / (year["quantity"] or 1)) for year in years],
    }
    if used["kg_co2"]:
        columns["CO2 (t)"] = [say.number((year["kg_co2"] or 0) / 1000) for year in years]
    title = say(f"Spending on {view.quoted(name)}", f"Gasto en {view.quoted(name)}")
    return Grid.of_columns(
        title + about, columns, say("Means, in the money of each year.", "Medias, en moneda de cada año.")
    )


def _year_headings(view: View[Any], years: int) -> list[str]:
    return [f"{view.say('Year', 'Año')} {year}" for year in range(1, min(years, _YEARS_LISTED) + 1)]


def _parts_by_year(view: View[Any], found: Upkeep, about: str) -> Grid:
    say, rows, years = view.say, [], 0
    for asset, parts in found["parts"].items():
        for part, use in parts.items():
            years = len(use["years"])
            cells = []
            for year in use["years"][:_YEARS_LISTED]:
                low, high = year["needed_p5"], year["needed_p95"]
                band = "" if low == high else f" ({say.number(low)}–{say.number(high)})"
                cells.append(say.number(round(year["needed"], 1)) + band)
            if use["needed"]["mean"]:
                rows.append([asset, part, *cells])
    note = say(
        "The mean, and the range of nine futures in ten: its top is enough with a 95% chance. A failure counts "
        "only if its repair takes a spare or makes the part as new. The table parts has every year.",
        "La media, y el rango de nueve de cada diez futuros: su máximo basta con una probabilidad del 95 %. Un fallo "
        "cuenta solo si su reparación toma un repuesto o la deja como nueva. La tabla parts tiene todos los años.",
    )
    header = [say("Asset", "Equipo"), say("Part", "Pieza"), *_year_headings(view, years)]
    return Grid(say("Parts to buy", "Piezas que comprar") + about, header, rows, (0, 1), note)


def _calendar(view: View[Any], calendar: list[dict[str, Any]], about: str) -> Grid:
    say = view.say
    years = _year_headings(view, max(line["year"] for line in calendar))
    cells: dict[str, list[list[str]]] = {}
    for (unit, year, month), lines in groupby(calendar, lambda line: (line["unit"], line["year"], line["month"])):
        own = cells.setdefault(unit, [[] for _ in years])
        if year <= len(years):
            own[year - 1].append(f"{' + '.join(dict.fromkeys(line['part'] for line in lines))} ({month})")
    rows = [[unit, *("; ".join(stops) or "-" for stops in own)] for unit, own in cells.items()]
    note = say(
        "Each stop's parts and its month, in a future in which nothing fails. The table "
        "change_outs has every unit and year.",
        "Las piezas y el mes de cada parada, en un futuro en que nada falla. La tabla change_outs "
        "tiene todas las unidades y todos los años.",
    )
    title = say("Calendar of change-outs", "Calendario de cambios de piezas") + about
    return Grid(title, [say("Unit", "Unidad"), *years], rows[:_MOST_UNITS], tuple(range(len(years) + 1)), note)
