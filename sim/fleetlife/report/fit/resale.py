"""What the sales say, in sentences, a table and figures: alone, or as parts of a whole fit's report."""

from dataclasses import replace
from typing import TYPE_CHECKING

from fleetlife.report.document import FIRST_PAGE_ROWS, Chart, Document, Fact, FirstPage, Grid
from fleetlife.report.fit.caveats import gravest_warnings
from fleetlife.report.fit.view import FIGURE_HEIGHT, file_fact, prices
from fleetlife.report.render import style
from fleetlife.report.wording.language import Language, rounded
from fleetlife.report.wording.view import numbered
from fleetlife.results.findings import Columns, Findings
from fleetlife.results.resale import Bend, ClassOfSales, ResaleCurve, ResaleFit, SalesSummary

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CHARTS = 8
_MOST_POINTS = 1500
_MOST_ROWS = 40
_ROLES = {
    "price": ("price", "precio"),
    "new_price": ("price when new", "precio de nuevo"),
    "age": ("age", "edad"),
    "made": ("made", "fabricación"),
    "date": ("sale date", "fecha de venta"),
    "hours": ("hours", "horas"),
    "class": ("class", "clase"),
    "currency": ("currency", "moneda"),
}


def document(findings: Findings[SalesSummary], say: Language) -> Document:
    fit = findings.summary["resale"]
    figure, *others = sales_charts(fit, findings.tables["sales"], say)
    table = classes_grid(fit, say) if len(fit["classes"]) > 1 else _values_grid(fit, say)
    decision, count = sentences(fit, say), say.count(fit["sales"], say("sale", "venta"), say("sales", "ventas"))
    hints = []
    if fit["decline_per_year"] > 0:
        decision.append(
            say(
                "Next, set this loss of value against the fleet's costs by age, to find when to replace.",
                "Ahora compare esta pérdida de valor con los costes por edad, para saber cuándo reemplazar.",
            )
        )
        hints.append(say("Give this file as --sales to the fit of a log.", "Use este archivo con --sales en fit."))
    shown = table
    if len(table.rows) > FIRST_PAGE_ROWS:
        note = say("The commonest classes.", "Las clases más comunes.")
        shown = replace(table, rows=table.rows[:FIRST_PAGE_ROWS], note=f"{note} {table.note}".strip())
    facts = [
        file_fact(say("Records", "Registros"), fit["source"], count),
        Fact(say("Ages seen", "Edades observadas"), f"{_span(fit['ages'], say)} {say('years', 'años')}"),
        Fact(say("Prices", "Precios"), prices(fit["price_date"], say)),
    ]
    if len(fit["classes"]) > 1:
        facts.append(Fact(say("Classes", "Clases"), say.number(len(fit["classes"]))))
    return Document(
        title=say(f"Resale value by age, from {count}", f"Valor de reventa por edad, según {count}"),
        first_page=FirstPage(
            decision=decision,
            facts=facts,
            caveats=gravest_warnings(findings, fit["sales"]),
            table=shown,
            figure=replace(figure, height=FIGURE_HEIGHT),
        ),
        headline=[] if shown is table else [table],
        body=[*others],
        assumptions=assumptions(fit, say),
        hints=hints,
    )


def fact(fit: ResaleFit, say: Language) -> Fact:
    """The sales, on the first page of a whole fit."""
    count = say.number(fit["sales"])
    text = say(f"{count} sales, with no fall in price", f"{count} ventas, sin caída del precio")
    if fit["decline_per_year"] > 0:
        fall = _fall(fit, say, decimals=0)
        text = say(f"{count} sales, losing {fall}", f"{count} ventas, que pierden el {fall}")
    return file_fact(say("Resale", "Reventa"), fit["source"], text)


_MOST_CLASSES_TOLD = 4


def _span(ends: list[float], say: Language) -> str:
    return say(" to ", " a ").join(say.number(round(end, 1)) for end in ends)


def _shares(bounds: list[float], say: Language) -> str:
    return say(" to ", " a ").join(map(say.percent, bounds))


def _level(fit: ResaleFit, say: Language) -> str:
    level = say.number(100 * fit["confidence"])
    return say(f"{level}% bounds", f"límites del {level} %")


def _fall(fit: ResaleFit | ClassOfSales | ResaleCurve, say: Language, decimals: int = 1) -> str:
    """Such as "10% a year", or "28% a year to age 4, then 7%"."""
    if "bend" not in fit:
        return say.percent(fit["decline_per_year"], decimals) + say(" a year", " al año")
    before = say.percent(fit["bend"]["decline_before"], decimals)
    after = say.percent(fit["bend"]["decline_after"], decimals)
    age = say.number(fit["bend"]["age"])
    return say(
        f"{before} a year to age {age}, then {after}", f"{before} al año hasta los {age} años, y luego el {after}"
    )


def _bend_bounds(bend: Bend, say: Language) -> str:
    bounds = (bend["decline_before_bounds"], bend["decline_after_bounds"])
    return say(", then ", ", y luego ").join(_shares(piece, say) for piece in bounds)


def sentences(fit: ResaleFit, say: Language) -> list[str]:
    """The fall with age, what hours add, and the ages that have no sales."""
    decline, count = say.percent(fit["decline_per_year"]), say.number(fit["sales"])
    bounds = f"{_level(fit, say)}: {_shares(fit['decline_per_year_bounds'], say)}"
    if "bend" in fit:
        bounds = f"{_level(fit, say)}: {_bend_bounds(fit['bend'], say)}"
        fall = say(
            f"A used machine loses {_fall(fit, say)} ({bounds}), from {count} sales.",
            f"Una máquina usada pierde el {_fall(fit, say)} ({bounds}), según {count} ventas.",
        )
    elif fit["decline_per_year"] > 0:
        fall = say(
            f"A used machine loses {decline} of its value with each year of age ({bounds}), from {count} sales.",
            f"Una máquina usada pierde el {decline} de su valor por año de edad ({bounds}), según {count} ventas.",
        )
    else:
        fall = say(
            f"Prices do not fall with age in these {count} sales, so they give no resale values.",
            f"Los precios no bajan con la edad en estas {count} ventas, así que no dan valores de reventa.",
        )
    own = [(name, sold) for name, sold in fit["classes"].items() if not sold["borrows_decline"]]
    if len(own) > 1:
        rates = "; ".join(f"{name}, {_fall(sold, say)}" for name, sold in own[:_MOST_CLASSES_TOLD])
        fall += say(f" That is over all classes. Each has its own: {rates}.", f" Es la media de las clases: {rates}.")
    return [fall, *_hours(fit, say), _coverage(fit, say)]


def _hours(fit: ResaleFit, say: Language) -> list[str]:
    effect = next(iter(fit["classes"].values()))["hours"]
    if "hours" not in fit["columns"] or len(fit["classes"]) > 1:
        return []
    if effect is None:
        return [
            say(
                "The meter readings are too few, or follow age too closely, to tell what hours do.",
                "Las lecturas de horas son muy pocas, o siguen demasiado a la edad, para saber su efecto.",
            )
        ]
    count, loss = say.number(effect["sales"]), say.percent(effect["decline_per_1000_hours"])
    bounds = _shares(effect["decline_per_1000_hours_bounds"], say)
    if effect["is_clear"]:
        return [
            say(
                f"At equal age, each 1,000 hours take off {loss} ({bounds}), from {count} sales with a meter reading.",
                f"A igual edad, cada 1.000 horas restan el {loss} ({bounds}), según {count} ventas con horómetro.",
            )
        ]
    return [
        say(
            f"At equal age, hours do not clearly lower the price in the {count} sales with a meter reading.",
            f"A igual edad, las horas no bajan claramente el precio en las {count} ventas con horómetro.",
        )
    ]


def _coverage(fit: ResaleFit, say: Language) -> str:
    youngest, oldest = (say.number(round(age, 1)) for age in fit["ages"])
    stretches = [_span(gap, say) for gap in fit["ages_without_sales"]] + [say(f"over {oldest}", f"más de {oldest}")]
    if fit["ages"][0] <= 1:
        bare = "; ".join(stretches)
        return say(f"Ages with no sales behind them: {bare} years.", f"Edades sin ventas: {bare} años.")
    bare = "; ".join([say(f"under {youngest}", f"menos de {youngest}"), *stretches])
    return say(
        f"Ages with no sales behind them: {bare} years. What a new unit loses in its first years is not measured.",
        f"Edades sin ventas: {bare} años. No se mide lo que pierde una unidad nueva en sus primeros años.",
    )


def curve_sentence(asset: str, curve: ResaleCurve, say: Language) -> str:
    """Where an asset's resale values in the scenario come from."""
    fall = _fall(curve, say)
    ages = _span(curve["sales_ages"], say)
    if curve["basis"] == "decline":
        return say(
            f'From new, "{asset}" is taken to lose {fall}, as the machines sold do at {ages} years.',
            f"Se supone que, desde nuevo, «{asset}» pierde el {fall}, como las máquinas vendidas de {ages} años.",
        )
    count = say.count(curve["sales"], say("sale", "venta"), say("sales", "ventas"))
    text = say(
        f'The resale value of "{asset}" follows {count} at ages of {ages} years',
        f"El valor de reventa de «{asset}» sigue {count} con edades de {ages} años",
    )
    text += say(", at its own hours.", ", con sus propias horas.") if curve["follows_hours"] else "."
    if curve.get("borrows_share"):
        text += say(
            " None names its class, so it keeps the same share of its price as they do.",
            " Ninguna nombra su clase, así que conserva la misma parte de su precio que ellas.",
        )
    if curve["sales_ages"][0] > 1:
        text += say(
            " Before that it is assumed to fall from its price at a steady rate.",
            " Antes se supone que baja desde su precio a un ritmo constante.",
        )
    return text


def assumptions(fit: ResaleFit, say: Language) -> list[str]:
    columns = "; ".join(f'{say(*_ROLES[role])}: "{header}"' for role, header in fit["columns"].items())
    used, lost = say.number(fit["sales"]), say.number(fit["left_out"])
    lines = [
        say(
            f"From {fit['source']}: {used} sales used and {lost} left out. Columns. {columns}.",
            f"De {fit['source']}: {used} ventas usadas y {lost} descartadas. Columnas. {columns}.",
        ),
        say(
            "Value falls by the same share each year, or by two shares in turn where the sales show a bend. It is the "
            "mean price, before the costs of selling.",
            "El valor baja en la misma proporción cada año, o en dos sucesivas si las ventas muestran un cambio de "
            "ritmo. Es el precio medio, antes de los gastos de venta.",
        ),
    ]
    if day := fit["price_date"]:
        lines.append(say(f"Sale prices are in the money of {day}.", f"Los precios de venta son de dinero del {day}."))
    return lines


def classes_grid(fit: ResaleFit, say: Language) -> Grid:
    rows = []
    for name, own in list(fit["classes"].items())[:_MOST_ROWS]:
        decline, hours = say.percent(own["decline_per_year"]), own["hours"]
        bounds = _shares(own["decline_per_year_bounds"], say)
        if "bend" in own:
            decline = _fall(own, say)
            bounds = _bend_bounds(own["bend"], say)
        if own["borrows_decline"]:
            decline += " *"
        by_hours = say.percent(hours["decline_per_1000_hours"]) if hours and hours["is_clear"] else "-"
        rows.append([name or "-", say.number(own["sales"]), _span(own["ages"], say), decline, bounds, by_hours])
    header = [say("Class", "Clase"), say("Sales", "Ventas"), say("Ages", "Edades"), say("A year", "Al año")]
    header += [_level(fit, say).capitalize(), say("Per 1,000 h", "Por 1.000 h")]
    note = ""
    if any(own["borrows_decline"] for own in fit["classes"].values()):
        note = say("* Too few sales: the rate of all classes.", "* Pocas ventas: el ritmo de todas las clases.")
    return Grid(say("Loss of value", "Pérdida de valor"), header, rows, note=note)


def _values_grid(fit: ResaleFit, say: Language) -> Grid:
    def shown(value: float) -> str:
        return say.percent(value) if fit["in_shares"] else say.any_size(rounded(value))

    values = next(iter(fit["classes"].values()))["values"]
    whole = [row for row in values if row["age"] % 1 == 0] or values
    rows = [
        [say.number(row["age"]), shown(row["value"]), say(" to ", " a ").join(map(shown, (row["low"], row["high"])))]
        for row in whole[:: 1 + (len(whole) - 1) // FIRST_PAGE_ROWS]
    ]
    header = [say("Age", "Edad"), _value_title(fit, say), _level(fit, say).capitalize()]
    title = say("Value by age", "Valor por edad")
    return Grid(f"{title} ({fit['currency']})" if fit["currency"] and not fit["in_shares"] else title, header, rows)


def _value_title(fit: ResaleFit, say: Language) -> str:
    return say("Share of new price", "Parte del precio nuevo") if fit["in_shares"] else say("Price", "Precio")


def sales_charts(fit: ResaleFit, sales: Columns, say: Language) -> list[Chart]:
    """A figure for each of the commonest classes. `sales` is the table of that name."""
    return [_sales_chart(fit, sales, place, say) for place in range(min(len(fit["classes"]), _MOST_CHARTS))]


def _sales_chart(fit: ResaleFit, sales: Columns, place: int, say: Language) -> Chart:
    name, own = list(fit["classes"].items())[place]

    def draw(axes: "Axes") -> None:
        points = [row[1:] for row in zip(sales["class"], sales["age"], sales["price"], strict=True) if row[0] == name]
        ages, paid = zip(*points[:: 1 + len(points) // _MOST_POINTS], strict=True)
        axes.plot(ages, paid, "o", color=style.NEUTRAL, markersize=3, alpha=0.6, label=say("Sales", "Ventas"))
        rows = own["values"]
        lines = [row["value"] for row in rows], [row["low"] for row in rows], [row["high"] for row in rows]
        _draw_curve(axes, [row["age"] for row in rows], *lines, _level(fit, say), say)
        _shade_bare_ages(axes, own["ages"], own["ages"][1] + 1, say)
        if fit["in_shares"]:
            style.percent_axis(axes, "y", _value_title(fit, say), say)
        else:
            style.money_axis(axes, "y", _value_title(fit, say), fit["currency"], say)
        style.legend(axes)

    title = say("Sale prices by age", "Precios de venta por edad")
    reading = say(
        "The band bounds the mean price. A single machine may fetch much more or less.",
        "La banda acota el precio medio. Una máquina concreta puede venderse por mucho más o menos.",
    )
    return Chart(numbered("sales", place), f"{title}: {name}" if name else title, reading, draw)


def curve_chart(fit: ResaleFit, asset: str, curve: ResaleCurve, place: int, say: Language) -> Chart:
    """An asset's resale values in the scenario. `place` numbers the figure among those of other assets."""

    def draw(axes: "Axes") -> None:
        years = min(len(curve["values"]), round(curve["sales_ages"][1]) + 5)
        values, low, high = ([curve["price"], *v[:years]] for v in (curve["values"], curve["low"], curve["high"]))
        _draw_curve(axes, list(range(years + 1)), values, low, high, _level(fit, say), say)
        _shade_bare_ages(axes, curve["sales_ages"], years, say)
        style.money_axis(axes, "y", say("Resale value", "Valor de reventa"), fit["currency"], say)
        style.legend(axes)

    title = say(f"Resale value in the scenario: {asset}", f"Valor de reventa en el escenario: {asset}")
    return Chart(numbered("resale", place), title, curve_sentence(asset, curve, say), draw)


def _draw_curve(
    axes: "Axes", ages: list[float], values: list[float], low: list[float], high: list[float], band: str, say: Language
) -> None:
    axes.plot(ages, values, color=style.PRIMARY, label=say("Mean value", "Valor medio"))
    axes.fill_between(ages, low, high, color=style.PRIMARY, alpha=0.25, linewidth=0, label=band.capitalize(), zorder=2)
    axes.set_ylim(bottom=0)
    axes.set_xlabel(say("Age (years)", "Edad (años)"))
    style.whole_ticks(axes)


def _shade_bare_ages(axes: "Axes", covered: list[float], end: float, say: Language) -> None:
    label = say("No sales", "Sin ventas")
    axes.axvspan(0, covered[0], color=style.ACCENT, alpha=0.1, linewidth=0, label=label)
    axes.axvspan(min(covered[1], end), end, color=style.ACCENT, alpha=0.1, linewidth=0)
    axes.set_xlim(0, end)
