"""The reader moves the budget, among those at which the plan was made again."""

from collections.abc import Iterator

from fleetlife.report.document import Control, Grid, Outcome, WhatIf
from fleetlife.report.plan.verdict import orders
from fleetlife.report.plan.view import PlanView
from fleetlife.results.plan import CurvePoint

_MOST_NAMED = 20


def what_if(view: PlanView) -> WhatIf | None:
    say, own = view.say, _own_point(view)
    others = [point for point in view.summary["curve"] if not point["is_plan"]]
    if not others:
        return None
    points = sorted([own, *others], key=lambda point: point["budget"])
    options, stated = [_option(view, point) for point in points], points.index(own)
    outcomes: dict[tuple[int, ...], Outcome] = {
        (place,): Outcome(list(_sentences(view, point, own)), _beside(view, point, own))
        for place, point in enumerate(points)
    }
    note = say(
        "Each other budget is the same in every year, and has its own plan.",
        "Los demás presupuestos son iguales todos los años, y cada uno tiene su plan.",
    )
    if view.is_simulated:
        note += say(
            " Those plans were simulated but not improved, so planning at such a budget may find a better one.",
            " Esos planes se simularon sin mejorarlos: planificar con uno de esos presupuestos puede dar otro mejor.",
        )
    return WhatIf([Control(say("Budget a year", "Presupuesto anual"), options, stated)], outcomes, note)


def _option(view: PlanView, point: CurvePoint) -> str:
    if not point["is_plan"]:
        return view.money(point["budget"])
    budgets = {year["budget"] for year in view.summary["years"]}
    if len(budgets) > 1:
        return view.say("as stated, year by year", "el indicado, año por año")
    return view.money(budgets.pop()) if view.has_budget else view.say("no limit", "sin límite")


def _own_point(view: PlanView) -> CurvePoint:
    """The plan itself, which is on the curve only if its budget is level. It is placed at the mean of its budgets."""
    summary, years = view.summary, view.summary["years"]
    budget = sum(year["budget"] or 0.0 for year in years) / len(years)
    return {
        "budget": budget if view.has_budget else float("inf"),
        "cost": summary["cost"],
        "gap": summary["gap"],
        "is_plan": True,
        "spend": [year["spend"] for year in years],
        "replacements": [year["replacements"] for year in years],
        "backlog": [year["backlog"] for year in years],
        "next_year": list(summary["next_year"]["replace"]),
    }


def _sentences(view: PlanView, point: CurvePoint, own: CurvePoint) -> Iterator[str]:
    say, names = view.say, [line["unit"] for line in point["next_year"]]
    if names:
        named, bought = view.say.listed(names, _MOST_NAMED), orders(view, point["next_year"])
        yield say(f"Next year, replace {named}. {bought}", f"El próximo año, reemplace {named}. {bought}")
    else:
        yield say("Next year, replace nothing.", "El próximo año, no reemplace ninguna unidad.")
    if point is own:
        return
    planned = [line["unit"] for line in own["next_year"]]
    if added := _without(names, planned):
        yield say("Brought forward: ", "Se adelantan: ") + view.say.listed(added, _MOST_NAMED) + "."
    if dropped := _without(planned, names):
        yield say("Put off: ", "Se aplazan: ") + view.say.listed(dropped, _MOST_NAMED) + "."
    extra = round(point["cost"] - own["cost"], 4)
    amount = view.round_money(abs(extra))
    if extra > 0:
        yield say(f"The fleet costs {amount} more than in the plan.", f"La flota cuesta {amount} más que en el plan.")
    elif extra < 0:
        yield say(f"The fleet costs {amount} less than in the plan.", f"La flota cuesta {amount} menos que en el plan.")
    else:
        yield say("The fleet costs the same as in the plan.", "La flota cuesta lo mismo que en el plan.")


def _without(names: list[str], others: list[str]) -> list[str]:
    taken = set(others)
    return [name for name in names if name not in taken]


def _beside(view: PlanView, point: CurvePoint, own: CurvePoint) -> Grid:
    say, last, gap = view.say, len(own["spend"]), point["cost"] - own["cost"]

    def column(plan: CurvePoint) -> list[str]:
        budget = view.summary["years"][0]["budget"] if plan is own else plan["budget"]
        return [
            say.number(plan["replacements"][0]),
            say.number(view.within(plan["spend"][0], budget)),
            view.round_amount(sum(plan["spend"])),
            say.number(plan["backlog"][0]),
            say.number(plan["backlog"][-1]),
            view.round_amount(plan["cost"], round(gap, 4)),
        ]

    columns = {
        "": [
            say("Replacements next year", "Reemplazos del próximo año"),
            view.in_currency(say("Spending next year", "Gasto del próximo año")),
            view.in_currency(say("Spending in all years", "Gasto de todos los años")),
            say("Overdue next year", "Atrasadas el próximo año"),
            say(f"Overdue in year {last}", f"Atrasadas en el año {last}"),
            view.in_currency(view.cost_title),
        ]
    }
    if point is not own:
        columns[say("With this budget", "Con este presupuesto")] = column(point)
    columns[say("The plan", "El plan")] = column(own)
    return Grid.of_columns("", columns)
