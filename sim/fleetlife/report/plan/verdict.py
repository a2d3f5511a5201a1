"""The answer of `plan`: what to replace next year, what that saves, what it may cost, and what the budget costs."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from fleetlife.report.plan.view import PlanView
from fleetlife.results.common import BoundedEstimate
from fleetlife.results.plan import Baseline, CurvePoint, Named
from fleetlife.results.scenario import units_in_service, units_owned

_MOST_NAMED, _MOST_MODELS = 6, 3
_LONGEST_LIST = 60  # letters, of the names in the sentence that is set large
_LIKELY = 0.5
_SLIGHT = 0.01  # of what the budget costs
_FIGURES = 3


def decision(view: PlanView) -> list[str]:
    say, summary = view.say, view.summary
    chosen, total = summary["next_year"]["replace"], say.number(summary["units"])
    if not chosen:
        opening = say("Next year, replace nothing.", "El próximo año, no reemplace ninguna unidad.")
        return [opening, " ".join([*_bought_new(view), *_running(view), _first_date(view)])]
    names, count = [view.short(line["unit"]) for line in chosen], say.number(len(chosen))
    opening = say(
        f"Next year, replace {count} of the {total} units", f"El próximo año, reemplace {count} de las {total} unidades"
    )
    if summary["units"] == 1 and view.scenario["assets"][chosen[0]["replaced_by"]].get("rebuild"):
        return [say(f"Next year, rebuild {names[0]}.", f"El próximo año, reconstruya {names[0]}."), _cash(view)]
    if summary["units"] == 1:
        opening = say(f"Next year, replace {names[0]}.", f"El próximo año, reemplace {names[0]}.")
    elif len(names) <= _MOST_NAMED and sum(map(len, names)) <= _LONGEST_LIST:
        opening += f": {view.say.listed(names, _MOST_NAMED)}."
    else:
        opening += "."
    orders_and_pace = [orders(view, chosen), *_pace(view)]
    return [opening, " ".join([*orders_and_pace, _cash(view), *_bought_new(view), *_running(view)])]


def orders(view: PlanView, lines: Sequence[Named]) -> str:
    """What to buy, and which units to rebuild instead."""
    rebuilt = [line for line in lines if view.scenario["assets"][line["replaced_by"]].get("rebuild")]
    sentences = [_purchases(view, bought)] if (bought := [line for line in lines if line not in rebuilt]) else []
    if rebuilt:
        names = view.short_list([line["unit"] for line in rebuilt], _MOST_MODELS)
        sentences.append(view.say(f"Rebuild {names}.", f"Reconstruya {names}."))
    return " ".join(sentences)


def _purchases(view: PlanView, lines: Sequence[Named]) -> str:
    counts = Counter(line["replaced_by"] for line in lines).most_common()
    parts = [f"{view.say.number(count)} × {view.model(model)}" for model, count in counts[:_MOST_MODELS]]
    if others := sum(count for _, count in counts[_MOST_MODELS:]):
        parts.append(view.say.number(others) + view.say(" of other types", " de otros tipos"))
    return f"{view.say('Buy', 'Compre')} {view.say.listed(parts, _MOST_MODELS)}."


def _pace(view: PlanView) -> Iterator[str]:
    chosen = view.summary["next_year"]["replace"]
    dates, last = {line.get("at_years", 0.0) for line in chosen}, max(map(view.month, chosen))
    if last > 1:
        yield view.say("Keep to the months that are listed.", "Siga los meses indicados.")
    elif len(dates) > 1:
        yield view.say("Do the jobs one after another.", "Haga los trabajos uno tras otro.")


def _first_date(view: PlanView) -> str:
    if not view.summary["schedule"]:
        return view.say("The plan keeps every unit to the horizon.", "El plan las conserva todas hasta el horizonte.")
    year = view.summary["schedule"][0]["year"]
    return view.say(f"The first replacement is in year {year}.", f"El primer reemplazo es en el año {year}.")


def _cash(view: PlanView) -> str:
    say, first = view.say, view.summary["years"][0]
    spend, sales = view.money(view.within(first["spend"], first["budget"])), view.round_money(first["trade_ins"])
    text = say(f"That takes {spend}", f"El desembolso es de {spend}")
    if view.has_budget:
        budget = view.money(first["budget"])
        text += say(f" of a budget of {budget}", f", de un presupuesto de {budget}")
    if not first["trade_ins"]:
        return f"{text}."
    if view.summary["terms"]["trade_ins"]:
        return text + say(f", after {sales} of trade-ins.", f", tras vender lo usado en {sales}.")
    return text + say(f". Trade-ins bring {sales}, counted apart.", f". Vender lo usado da {sales}, contados aparte.")


def _bought_new(view: PlanView) -> Iterator[str]:
    """The scenario's units that are not in service yet."""
    new = [(units_owned(asset) - units_in_service(asset), asset["price"]) for asset in view.scenario["assets"].values()]
    if total := sum(count for count, _ in new):
        units, bill = view.units(total), view.round_money(sum(count * price for count, price in new))
        yield view.say(
            f"Buying {units} new at the start takes {bill}, outside the budget.",
            f"Comprar {units} al comienzo exige {bill}, fuera del presupuesto.",
        )


def _running(view: PlanView) -> Iterator[str]:
    simulated = view.summary["simulated"]
    if simulated and (mean := simulated["years"][0]["operating"]["mean"]) > 0:
        amount = view.round_money(mean)
        yield view.say(f"Running the fleet that year takes {amount}.", f"Operar la flota ese año exige {amount}.")


def is_above_zero(difference: BoundedEstimate) -> bool:
    low = difference["interval"][0]
    return low is not None and round(low, 6) > 0


def is_below_zero(difference: BoundedEstimate) -> bool:
    high = difference["interval"][1]
    return high is not None and round(high, 6) < 0


def saving_against_today(view: PlanView, today: Baseline) -> BoundedEstimate:
    """A loss is in doubt if what the plan saves after the horizon could make it good."""
    low, high = today["saving"]["interval"]
    return {**today["saving"], "interval": [low, None if high is None else high + view.summary["end_credit"]]}


def saving(view: PlanView) -> Iterator[str]:
    say, summary, today = view.say, view.summary, view.baseline
    rule, clauses = say("replacing the oldest first", "reemplazar primero las más viejas"), []
    if today:
        policy = view.model(today["policy"])
        practice = say(f"today's practice ({policy})", f"la práctica actual ({policy})")
        if view.summary["terms"]["end"] == "continue":
            practice += say(" up to the horizon", " hasta el horizonte")
        clauses.append(_against(view, saving_against_today(view, today), practice))
    if summary["simulated"] and (simulated := summary["simulated"]["saving"]):
        clauses.append(_against(view, simulated, rule))
    elif (amount := summary["saving"]) is not None:
        clauses.append(_against(view, {"mean": amount, "stderr": 0.0, "interval": [amount, amount]}, rule))
    if clauses:
        yield say("The plan ", "El plan ") + say(", and ", ", y ").join(clauses) + "."
    yield from _todays_overrun(view)
    if year := summary["oldest_first"]["overrun_year"]:
        yield rule.capitalize() + say(
            f" would break the budget in year {year}.", f" rebasaría el presupuesto en el año {year}."
        )


def _against(view: PlanView, difference: BoundedEstimate, other: str) -> str:
    say, amount = view.say, view.round_money(abs(difference["mean"]))
    if is_above_zero(difference):
        return say(f"saves {amount} against {other}", f"ahorra {amount} frente a {other}")
    if is_below_zero(difference):
        return say(f"costs {amount} more than {other}", f"cuesta {amount} más que {other}")
    if not round(difference["mean"], 6):
        return say(f"saves nothing against {other}", f"no ahorra nada frente a {other}")
    return say(f"shows no sure saving against {other}", f"no da un ahorro seguro frente a {other}")


def _todays_overrun(view: PlanView) -> Iterator[str]:
    say, today = view.say, view.baseline
    if today is None or (today["overrun_chance"] or 0.0) < _LIKELY:
        return
    years = zip(today["capital"], view.summary["years"], strict=True)
    spend = next((spend for spend, year in years if spend > (year["budget"] or 0.0)), max(today["capital"]))
    amount, year = view.round_money(spend), today["capital"].index(spend) + 1
    breaks = say("breaks", "rebasa")
    if today["overrun_chance"] != 1:
        breaks = say("probably breaks", "probablemente rebasa")
    yield say(
        f"Today's practice {breaks} the budget, with {amount} in year {year}.",
        f"La actual {breaks} el presupuesto, con {amount} en el año {year}.",
    )


def cost_range(view: PlanView) -> str:
    """Of the life-cycle cost. The end credit is no money that anyone gets, and is left out."""
    say, summary, simulated = view.say, view.summary, view.summary["simulated"]
    expected, ends = summary["cost"] + summary["end_credit"], []
    if simulated and simulated["replications"] > 1:
        if not simulated["agrees"]:
            expected = simulated["lcc"]["mean"]
        if likely := simulated.get("lcc_range"):
            ends = [likely["p5"], likely["p95"]]
    width = round(ends[1] - ends[0], 6) if ends else None
    years, cost = say.years(view.scenario["horizon_years"]), view.round_money(expected, width)
    text = say(f"Expect the fleet to cost {cost} over {years}.", f"El coste esperado es de {cost} en {years}.")
    if expected < 0:
        text += say(" Below zero, that is a net income.", " Al ser negativo, es un ingreso neto.")
    if not ends:
        return text
    if not width:
        return text + say(" That is as sure as its inputs.", " Es tan seguro como sus datos.")
    low, high = view.round_amount(ends[0], width), view.round_money(ends[1], width)
    proviso = say("if the inputs are right", "si los datos son correctos")
    if view.scenario.get("uncertainty"):
        proviso = say("allowing for the uncertain inputs", "contando con los datos inciertos")
    return text + say(
        f" Nine times in ten it will be from {low} to {high}, {proviso}.",
        f" Nueve de cada diez veces estará entre {low} y {high}, {proviso}.",
    )


def more_money(view: PlanView) -> Iterator[str]:
    say, summary = view.say, view.summary
    ample = view.money(_enough(summary["unconstrained_budget"]))
    if not view.has_budget:
        if summary["schedule"]:
            yield say(
                f"No budget was set. One of {ample} a year would pay for this plan.",
                f"No se fijó un presupuesto. Uno de {ample} al año pagaría este plan.",
            )
        return
    if shortfall := summary.get("shortfall"):
        year = shortfall["year"]
        budget = f"{say.number(shortfall['budget'], figures=12)} {view.currency}".rstrip()  # in full: less would not do
        first = len(summary["years"]) + 1
        yield say(
            f"This budget runs short in year {year}, whatever the plan: it will take {budget} a year from year "
            f"{first}.",
            f"Con cualquier plan, este presupuesto no alcanza en el año {year}: harán falta {budget} al año desde el "
            f"año {first}.",
        )
        return
    if not summary["cost_of_limit"]:
        yield say("A larger budget would save nothing.", "Un presupuesto mayor no ahorraría nada.")
        return
    budget, saved = ample, view.round_money(summary["cost_of_limit"])
    if step := _next_step(view):
        budget, saved = view.money(step["budget"]), view.round_money(summary["cost"] - step["cost"])
    if overdue := summary["years"][0]["backlog"]:
        units = view.units(overdue)
        yield say(f"The budget leaves {units} overdue.", f"Falta dinero para {units} más.")
    yield say(
        f"With {budget} a year you would save a further {saved}.", f"Con {budget} al año ahorraría otros {saved}."
    )


def case_for_money(view: PlanView) -> Iterator[str]:
    """What page one has no room for."""
    say, summary = view.say, view.summary
    if not summary["cost_of_limit"]:
        return
    cost, ample = view.with_share(summary["cost_of_limit"]), view.money(_enough(summary["unconstrained_budget"]))
    yield say(
        f"The budget costs {cost} against no limit, which would take {ample} a year.",
        f"El presupuesto cuesta {cost} frente a no tener límite, lo que exigiría {ample} al año.",
    )
    if clearing := view.clearing_budget:
        budget = view.money(_enough(clearing))
        yield say(
            f"From {budget} a year up, no budget studied leaves a unit overdue in the last year.",
            f"Desde {budget} al año, ningún presupuesto estudiado deja unidades atrasadas el último año.",
        )


def _enough(budget: float) -> float:
    """Rounded up, since less would not do."""
    if budget <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(budget)) - _FIGURES + 1)
    return math.ceil(round(budget / step, ndigits=9)) * step


def _next_step(view: PlanView) -> CurvePoint | None:
    """The least budget studied above the plan's that saves something, short of all that there is to save."""
    summary = view.summary
    greatest = max(year["budget"] or 0.0 for year in summary["years"])
    for point in summary["curve"]:
        share = (summary["cost"] - point["cost"]) / summary["cost_of_limit"]
        if point["budget"] > greatest and _SLIGHT < share < 1 - _SLIGHT:
            return point
    return None
