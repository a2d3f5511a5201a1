"""The tables of a plan that name units: those to replace next year, those that wait, and the later years'."""

from collections.abc import Iterator, Sequence

from fleetlife.report.document import FIRST_PAGE_ROWS, Grid, rows_for
from fleetlife.report.plan.view import PlanView
from fleetlife.results.plan import Choice, Replacement

_MOST_IN_HEADLINE, _MOST_IN_PAGE = 25, 100


def first_replacements(view: PlanView) -> Grid | None:
    """Page one's table: the head of next year's list, or else of the schedule."""
    say, chosen, schedule = view.say, view.summary["next_year"]["replace"], view.summary["schedule"]
    if chosen:
        title = say("Replace next year", "Reemplazar el próximo año")
        first = chosen[: rows_for(len(chosen))]
        if len(first) < len(chosen):
            count = say.number(len(chosen))
            title = say(f"The most urgent of the {count}", f"Las más urgentes de las {count}")
        return _choices(view, title, first, "", is_brief=True)
    if schedule:
        return _dated(view, say("The first replacements", "Los primeros reemplazos"), schedule[:FIRST_PAGE_ROWS], "")
    return None


def rest_of_next_year(view: PlanView) -> Iterator[Grid]:
    chosen = view.summary["next_year"]["replace"]
    if rest := chosen[rows_for(len(chosen)) :]:
        title = view.say("Replace next year, continued", "Reemplazar el próximo año, continuación")
        note = _left_out(view, rest, _MOST_IN_HEADLINE, "next_year")
        yield _choices(view, title, rest[:_MOST_IN_HEADLINE], note, is_brief=False)


def _choices(view: PlanView, title: str, chosen: list[Choice], note: str, *, is_brief: bool) -> Grid:
    say = view.say
    header = say(
        "Unit|Age|Buy|Price|Trade-in|A year's delay costs", "Unidad|Edad|Comprar|Precio|Venta|Aplazar un año cuesta"
    ).split("|")
    is_uncertain, rows = chosen[0]["holds_up"] is not None, []
    for line in chosen:
        delay, unit, model = line["cost_of_deferring"], line["unit"], view.named(line["replaced_by"])
        if is_brief:
            unit, model = view.short(unit), view.short(model)
        row = [unit, say.number(round(line["age_years"], 1)), model]
        row += [say.number(line["price"]), view.round_amount(line["trade_in"])]
        row.append(say("must go", "debe salir") if delay is None else view.round_amount(delay))
        rows.append([*row, say.percent(line["holds_up"], 0)] if is_uncertain else row)
    if is_uncertain:
        header.append(say("Holds up", "Se mantiene"))
    _add_months(view, header, rows, chosen)
    if any((line["cost_of_deferring"] or 0) < 0 for line in chosen):
        note += say(
            "Below zero, a unit goes early for the sake of the others.",
            "Si es negativo, la unidad sale antes en beneficio de las demás.",
        )
    return Grid(view.in_currency(title), header, rows, (0, 2), note)


def waiting(view: PlanView) -> Iterator[Grid]:
    say, lines = view.say, view.summary["next_year"]["waiting"]
    if not lines:
        return
    header = say("Unit|Age|Replaced in year|A year's delay costs", "Unidad|Edad|Sale en el año|Aplazar un año cuesta")
    rows = [
        [
            *(line["unit"], say.number(round(line["age_years"], 1))),
            *(say.number(line["year"]), view.round_amount(line["cost_of_deferring"])),
        ]
        for line in lines[:_MOST_IN_HEADLINE]
    ]
    note = _left_out(view, lines, _MOST_IN_HEADLINE, "waiting")
    note += say("With no limit on money, these would go next year.", "Sin límite de dinero, saldrían el próximo año.")
    title = view.in_currency(say("Overdue, and left to wait", "Atrasadas, y a la espera"))
    yield Grid(title, header.split("|"), rows, note=note)


def later_years(view: PlanView) -> Iterator[Grid]:
    say, later = view.say, [line for line in view.summary["schedule"] if line["year"] > 1]
    if later:
        note = _left_out(view, later, _MOST_IN_PAGE, "schedule") + say(
            "A new unit takes the name of the one it replaces.", "Una unidad nueva toma el nombre de la que reemplaza."
        )
        yield _dated(view, say("The later years", "Los años siguientes"), later[:_MOST_IN_PAGE], note)


def _dated(view: PlanView, title: str, lines: list[Replacement], note: str) -> Grid:
    say = view.say
    rows = [
        [
            *(str(line["year"]), line["unit"], say.number(round(line["age_years"], 1))),
            *(view.named(line["replaced_by"]), view.round_amount(line["price"]), view.round_amount(line["trade_in"])),
        ]
        for line in lines
    ]
    header = say("Year|Unit|Age|Buy|Price|Trade-in", "Año|Unidad|Edad|Comprar|Precio|Venta").split("|")
    _add_months(view, header, rows, lines)
    return Grid(view.in_currency(title), header, rows, (0, 1, 3), note)


def _add_months(view: PlanView, header: list[str], rows: list[list[str]], lines: Sequence[Replacement]) -> None:
    """A last column, where jobs are spread over their year."""
    if any(view.month(line) > 1 for line in lines):
        header.append(view.say("Month", "Mes"))
        for row, line in zip(rows, lines, strict=True):
            row.append(str(view.month(line)))


def _left_out(view: PlanView, lines: Sequence[object], most: int, table: str) -> str:
    if len(lines) <= most:
        return ""
    more = view.say.number(len(lines) - most)
    return view.say(f"The table {table} has {more} more. ", f"La tabla {table} tiene {more} más. ")
