"""The units in service on page one: which are due, in what order, and the bill."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from fleetlife.report.document import Chart, Grid, rows_for
from fleetlife.report.life.view import LifeView
from fleetlife.report.render import style
from fleetlife.results.life import KeepOrReplace
from fleetlife.results.life_what_if import NamedUnits

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NAMED = 3
_FEWEST_YEARS_DRAWN = 4


def in_order(decisions: Sequence[KeepOrReplace]) -> list[KeepOrReplace]:
    """The soonest first. Among them, those that cannot wait, and then the dearest to put off."""

    def urgency(decision: KeepOrReplace) -> tuple[float, float]:
        delay = cost_of_a_year(decision)
        return decision["keep_years"], -math.inf if delay is None else -delay

    return sorted(decisions, key=urgency)


def cost_of_a_year(decision: KeepOrReplace) -> float | None:
    """The present cost of replacing a unit at the best year's end after its date, as in a plan. None if it must go."""
    later = (row for row in decision["table"] if row["year"] >= math.floor(decision["keep_years"]) + 1)
    return min((row["over_best"] for row in later), default=None)


def decision(view: LifeView) -> Iterator[str]:
    if not view.decisions:
        return
    if len(view.decisions) == 1:
        yield one_unit(view, view.decisions[0])
    else:
        due: list[NamedUnits] = [
            {"unit": d["unit"], "count": d["count"]} for d in in_order(view.decisions) if not d["keep_years"]
        ]
        yield due_now(view, sum(row["count"] for row in due), due)
    if text := " ".join([*_rebuilt(view), *_pace(view), *_cash(view)]):
        yield text


def _rebuilt(view: LifeView) -> Iterator[str]:
    due = [d for d in in_order(view.decisions) if not d["keep_years"] and view.assets[d["challenger"]].get("rebuild")]
    if due and len(view.decisions) > 1:
        names = view.say.listed([view.quoted(d["unit"]) for d in due])
        yield view.say(f"To be rebuilt: {names}.", f"Para reconstruir: {names}.")


def _pace(view: LifeView) -> Iterator[str]:
    years = Counter(d["keep_years"] for d in view.decisions if d.get("one_after_another") for _ in range(d["count"]))
    if max(years.values(), default=0) > 1:
        yield view.say(
            "Do one year's replacements one after another: fleetlife plan gives the dates.",
            "Haga uno tras otro los reemplazos de un mismo año: fleetlife plan da las fechas.",
        )


def due_now(view: LifeView, count: int, first: Sequence[NamedUnits]) -> str:
    """`first` are the most urgent rows of the `count` units."""
    say, total = view.say, sum(decision["count"] for decision in view.decisions)
    if not count:
        return say("No unit in service is due now.", "Hoy no toca reemplazar ninguna unidad en servicio.")
    named = first if len(first) <= _MOST_NAMED + 1 else first[:_MOST_NAMED]
    names = [view.quoted(row["unit"]) + (f" ({row['count']})" if row["count"] > 1 else "") for row in named]
    if more := count - sum(row["count"] for row in named):
        names.append(say(f"{say.number(more)} more", f"{say.number(more)} más"))
    if len(view.decisions) == 1:
        return say(f"Replace {names[0]} now.", f"Reemplace ya {names[0]}.")
    order = say(", in this order", ", en este orden") if len(names) > 1 else ""
    due, owned, listed = say.number(count), say.number(total), view.say.listed(names, most=len(names))
    return say(
        f"Replace {due} of the {owned} units in service now{order}: {listed}.",
        f"Reemplace ya {due} de las {owned} unidades en servicio{order}: {listed}.",
    )


def bill(view: LifeView, purchases: float, trade_ins: float) -> str:
    say, bought = view.say, view.round_money(purchases)
    if not trade_ins:
        return say(f"The bill is {bought}.", f"La compra cuesta {bought}.")
    back = view.round_money(trade_ins)
    return say(
        f"The bill is {bought}, less {back} from trade-ins.",
        f"La compra cuesta {bought}, menos {back} de la venta de las usadas.",
    )


def _cash(view: LifeView) -> Iterator[str]:
    """What is due now, and then what comes next."""
    say, due = view.say, view.summary.get("due")
    if due and due["units"]:
        yield bill(view, due["purchases"], due["trade_ins"])
    waiting = [d for d in view.decisions if d["keep_years"] and not d["at_limit"]]
    coming = [d for d in waiting if d["keep_years"] <= 1]
    if coming:
        when = say("Within the year", "En el plazo de un año")
        if all(d["keep_years"] == 1 for d in coming):
            when = say("In a year", "Dentro de un año")
    elif waiting and len(view.decisions) > 1:
        years = min(d["keep_years"] for d in waiting)
        coming, wait = [d for d in waiting if d["keep_years"] == years], view.lasting(years)
        when = say(f"Then nothing for {wait}, when", f"Luego nada hasta dentro de {wait}, cuando")
    else:
        return
    count = sum(d["count"] for d in coming)
    units = say.count(count, say("unit falls due", "unidad"), say("units fall due", "unidades"))
    price, bought = view.round_money(math.fsum(_price(view, d) for d in coming)), _successors(view, coming)
    yield say(
        f"{when} {units}{bought}: {price} at today's prices, before trade-ins.",
        f"{when} toca reemplazar {units}{bought}: {price} a precios de hoy, sin descontar las usadas.",
    )


def _price(view: LifeView, decision: KeepOrReplace) -> float:
    return decision["count"] * view.assets[decision["challenger"]]["price"]


def _successors(view: LifeView, decisions: Sequence[KeepOrReplace]) -> str:
    """Nothing where like follows like."""
    if all(d["challenger"] == d["asset"] for d in decisions):
        return ""
    names = view.say.listed([view.quoted(name) for name in dict.fromkeys(d["challenger"] for d in decisions)], most=2)
    return view.say(f", to be replaced with {names}", f" por {names}")


def purchases_chart(view: LifeView) -> Chart | None:
    """The price of each unit's next replacement, by its year. None unless several rows have a date."""
    say, by_year = view.say, defaultdict[int, float](float)
    dated = [d for d in view.decisions if not (d["at_limit"] and d["keep_years"])]
    if len(dated) < 2:
        return None
    for decision in dated:
        by_year[math.ceil(decision["keep_years"])] += _price(view, decision)

    def draw(axes: "Axes") -> None:
        axes.bar(list(by_year), list(by_year.values()), width=0.7, color=style.PRIMARY)
        axes.set_xlim(-0.6, max(*by_year, _FEWEST_YEARS_DRAWN) + 0.6)
        axes.set_xlabel(say("Years from now", "Años desde hoy"))
        style.whole_ticks(axes)
        style.money_axis(axes, "y", say("Price", "Precio"), view.currency, say)

    reading = say(
        "Each unit's next replacement, at today's prices and before trade-ins.",
        "El próximo reemplazo de cada unidad, a precios de hoy y sin descontar las usadas.",
    )
    if len(dated) < len(view.decisions):
        reading += say(" Some have no date yet.", " Algunas aún no tienen fecha.")
    return Chart("purchases", say("When the money is needed", "Cuándo hace falta el dinero"), reading, draw, height=2.2)


def one_unit(view: LifeView, decision: KeepOrReplace) -> str:
    say, who, years = view.say, view.unit(decision), decision["keep_years"]
    new = say("a new one", "una nueva")
    if view.assets[decision["challenger"]].get("rebuild") and not (years and decision["at_limit"]):
        name, wait = view.quoted(decision["challenger"]), view.lasting(years)
        if not years:
            return say(f"Rebuild {who} now, as {name}.", f"Reconstruya ya {who}, como {name}.")
        return say(
            f"Keep {who} for {wait} more, and then rebuild it as {name}.",
            f"Conserve {who} {wait} más, y reconstrúyala luego como {name}.",
        )
    if decision["challenger"] != decision["asset"]:
        name = view.quoted(decision["challenger"])
        new = say(f"a new {name}", f"una unidad nueva de {name}")
    if not years:
        return say(f"Replace {who} now with {new}.", f"Reemplace ya {who} por {new}.")
    wait = view.lasting(years)
    if decision["at_limit"]:
        return say(f"Keep {who} for at least {wait} more.", f"Conserve {who} al menos {wait} más.")
    return say(f"Keep {who} for {wait} more, and then buy {new}.", f"Conserve {who} {wait} más, y compre luego {new}.")


def _when(view: LifeView, decision: KeepOrReplace) -> str:
    say, wait = view.say, view.lasting(decision["keep_years"])
    if not decision["keep_years"]:
        return say("now", "ya")
    if decision["at_limit"]:
        return say(f"in {wait} or more", f"en {wait} o más")
    return say(f"in {wait}", f"en {wait}")


def order_grid(view: LifeView) -> Grid:
    say, ordered = view.say, in_order(view.decisions)
    most = rows_for(sum(not d["keep_years"] for d in ordered))
    listed, others = ordered[:most], ordered[most:]
    texts = {say("Unit", "Unidad"): [view.unit(d, quoted=False) for d in listed]}
    texts[say("Replace", "Reemplazar")] = [_when(view, d) for d in listed]
    if len(view.lives) > 1:
        texts[say("Buy", "Comprar")] = [view.named(d["challenger"]) for d in listed]
    numbers = {say("Age", "Edad"): [say.number(d["age_years"] or 0, decimals=1) for d in listed]}
    delay = say("A year's delay costs", "Aplazar un año cuesta")
    if any(d["count"] > 1 for d in listed):
        numbers[say("Count", "Cantidad")] = [say.number(d["count"]) for d in listed]
        delay += say(", each", ", por unidad")
    delays = [cost_of_a_year(d) if d["keep_years"] % 1 == 0 else None for d in listed]
    numbers[delay] = ["-" if cost is None else view.round_amount(cost) for cost in delays]
    grid = Grid.of_columns(view.titled("The order of replacement", "El orden de reemplazo"), texts | numbers)
    return Grid(grid.title, grid.header, grid.rows, tuple(range(len(texts))), _not_listed(view, others))


def _not_listed(view: LifeView, others: Sequence[KeepOrReplace]) -> str:
    say, later = view.say, sum(d["count"] for d in others if d["keep_years"])
    now = sum(d["count"] for d in others) - later
    parts = []
    if now:
        parts.append(say(f"Also due now: {say.number(now)}.", f"Otras que reemplazar ya: {say.number(now)}."))
    if later:
        parts.append(
            say(f"Others that can wait: {say.number(later)}.", f"Otras que pueden esperar: {say.number(later)}.")
        )
    return " ".join(parts)
