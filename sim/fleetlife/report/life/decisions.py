"""The further questions of `life`: keep or replace, the overhaul interval, and the life-cycle cost by method."""

import math
from collections.abc import Iterator, Sized
from dataclasses import dataclass, field
from itertools import pairwise

import tomli_w

from fleetlife.report.document import Chart, Grid
from fleetlife.report.life.charts import delay_chart, failures_chart, overhaul_chart
from fleetlife.report.life.due import in_order
from fleetlife.report.life.view import MOST_SHOWN, YEARS_PAST_THE_BEST, LifeView
from fleetlife.results.life import (
    CashFlowRow,
    Due,
    KeepOrReplace,
    MethodComparison,
    OverhaulInterval,
)

_MOST_LISTED = 50
_FEW = 3
_CHECK_FILE = "check.toml"


@dataclass
class Section:
    verdict: list[str] = field(default_factory=list)
    headline: list[Grid] = field(default_factory=list)
    body: list[Chart | Grid] = field(default_factory=list)


def keep_or_replace(view: LifeView) -> Section:
    """The detail behind page one's decision."""
    decisions = view.decisions
    tabled = [decision for decision in decisions if decision["table"]][:_FEW]
    grids = [_delay_grid(view, decision) for decision in tabled]
    charts: list[Chart | Grid] = [delay_chart(view, decision, place) for place, decision in enumerate(tabled)]
    if len(decisions) <= _FEW:
        return Section([], grids, charts)
    due = view.summary.get("due")
    bill = [_due_grid(view, due)] if due and due["units"] else []
    return Section([], [], [*bill, _fleet_grid(view, decisions), *charts, *grids])


def assumptions(view: LifeView) -> Iterator[str]:
    steady = [decision for decision in view.decisions if "challenger_now" not in decision]
    if any(not math.isclose(d["challenger_eac"], view.lives[d["challenger"]]["eac"]) for d in steady):
        yield view.say(
            "Each unit faces a new one in its own place, whose yearly cost is not the fleet's mean.",
            "Cada unidad se compara con una nueva en su mismo puesto, cuyo coste anual no es la media de la flota.",
        )
    if any("simulation" in view.lives.get(d["asset"], {}) for d in view.decisions):
        yield view.say(
            "Each unit in service bears the fleet's mean waiting and downtime for its age.",
            "Cada unidad en servicio lleva la espera y la parada medias de la flota a su edad.",
        )


def hints(view: LifeView) -> Iterator[str]:
    yield from _how_to_check(view, view.decisions)
    options, owned = view.summary["options"], {decision["asset"] for decision in view.decisions}
    assets = view.summary.get("scenario", {}).get("assets", {})
    chooses = any(assets.get(name, {}).get("replaced_by") for name in owned)
    if owned and set(view.lives) - owned and not chooses and not (options["defender"] or options["challengers"]):
        yield view.say(
            "Each unit is weighed against a new one of its own type. To weigh it against another, add --challenger.",
            "Cada unidad se compara con una nueva de su mismo tipo. Para compararla con otro, añada --challenger.",
        )


def _left_out(view: LifeView, rows: Sized) -> str:
    if len(rows) <= _MOST_LISTED:
        return ""
    return view.say(" The workbook has every unit.", " El libro de cálculo tiene todas las unidades.")


def _due_grid(view: LifeView, due: Due) -> Grid:
    say, units = view.say, due["units"][:_MOST_LISTED]
    header = [say("Unit", "Unidad"), say("Count", "Cantidad"), say("Buy", "Comprar")]
    header += [say("A year's delay", "Un año de retraso"), say("Price", "Precio"), say("Trade-in", "Reventa")]
    rows = [
        [view.named(unit["unit"]), say.number(unit["count"]), view.named(unit["replaced_by"]), *money]
        for unit, money in zip(units, view.amounts(units, ["deferral_cost", "price", "trade_in"]), strict=True)
    ]
    note = say(
        "Amounts are for one unit. The dearest to defer come first, after any that cannot be kept another year (-).",
        "Los importes son por unidad. Primero van las más caras de aplazar, tras las que no pueden seguir otro año "
        "(-).",
    ) + _left_out(view, due["units"])
    return Grid(view.titled("Due now", "Toca reemplazar ya"), header, rows, text_columns=(0, 2), note=note)


def _how_to_check(view: LifeView, decisions: list[KeepOrReplace]) -> list[str]:
    if "check_scenario" in view.summary:
        return [
            view.say(
                f"To simulate this advice, give fleetlife run the file {_CHECK_FILE}, which is saved with the report. "
                "Its schedules change machines by replace.with.",
                f"Para simular este consejo, pase a fleetlife run el archivo {_CHECK_FILE}, que se guarda con el "
                "informe. Sus calendarios cambian de máquina con replace.with.",
            )
        ]
    if "due" not in view.summary or all(decision["challenger"] == decision["asset"] for decision in decisions):
        return []
    return [
        view.say(
            "To simulate a change of machine with fleetlife run, give the challenger count = 0 and name it in a "
            "policy's replace.with.",
            "Para simular un cambio de máquina con fleetlife run, ponga count = 0 en la candidata y nómbrela en el "
            "replace.with de una política.",
        )
    ]


def check_file(view: LifeView) -> dict[str, str]:
    """The scenario that checks the advice, by its file's name."""
    scenario = view.summary.get("check_scenario")
    return {_CHECK_FILE: tomli_w.dumps(scenario)} if scenario else {}


def _against_rival(view: LifeView, decision: KeepOrReplace) -> str:
    say, new = view.say, view.quoted(decision.get("challenger_now", decision["challenger"]))
    eac, saving = view.money(decision["challenger_eac"]), view.money(decision["saving"])
    text = say(
        f"A change to {new}, and those that follow it, cost {eac} a year.",
        f"Cambiar a {new}, con sus sucesoras, cuesta {eac} al año.",
    )
    if decision["keep_years"]:
        wait = say.years(decision["keep_years"])
        text += say(
            f" Waiting {wait} saves {saving}, in present value.", f" Esperar {wait} ahorra {saving}, en valor actual."
        )
    if decision.get("at_max_age"):
        text += say(" No older unit is allowed.", " No se admite más edad.")
    return text


def _delay_grid(view: LifeView, decision: KeepOrReplace) -> Grid:
    say, who = view.say, view.unit(decision)
    rows = [row for row in decision["table"] if row["year"] <= decision["keep_years"] + YEARS_PAST_THE_BEST]
    header = [
        say("Years from now", "Años desde hoy"),
        say("Marginal cost", "Coste marginal"),
        say("Cost of that year's delay", "Coste de ese año de retraso"),
        say("EAC", "CAE"),
        say("Present cost over the best", "Coste actual sobre el mejor"),
    ]
    amounts = view.amounts(rows, ("marginal", "cost_of_delay", "eac", "over_best"))
    value = view.money(decision["value_now"])
    note = say(
        f"Keeping it gives up {value}, what selling it now would bring. What was paid for it is sunk.",
        f"Conservarla es renunciar a {value}, lo que daría venderla hoy. Lo que se pagó por ella es un coste hundido.",
    )
    note += f" {_against_rival(view, decision)}"
    if len(rows) < len(decision["table"]):
        note += view.later_years()
    cells = [[view.age(row["year"]), *money] for row, money in zip(rows, amounts, strict=True)]
    return Grid(view.titled(f"Keeping {who}", f"Conservar {who}"), header, cells, text_columns=(), note=note)


def _fleet_grid(view: LifeView, decisions: list[KeepOrReplace]) -> Grid:
    say = view.say
    listed = in_order(decisions)[:_MOST_LISTED]
    header = [
        say("Unit", "Unidad"),
        say("Count", "Cantidad"),
        say("Age", "Edad"),
        say("Years to keep", "Años que conservar"),
        say("Challenger", "Candidata"),
        say("Saving by keeping", "Ahorro al conservar"),
    ]
    rows = [
        [
            view.unit(d, quoted=False),
            say.number(d["count"]),
            view.age(d["age_years"] or 0),
            view.at_least(d["keep_years"], d["at_limit"] and d["keep_years"] > 0),
            view.named(d["challenger"]),
            *saving,
        ]
        for d, saving in zip(listed, view.amounts(listed, ["saving"]), strict=True)
    ]
    note = say(
        "The most urgent come first, and a + means at least so long.",
        "Primero van las más urgentes, y un + significa al menos ese tiempo.",
    ) + _left_out(view, decisions)
    return Grid(view.titled("Keep or replace", "Conservar o reemplazar"), header, rows, text_columns=(0, 4), note=note)


def rebuilds(view: LifeView) -> Section:
    """The highest quote at which each unit's rebuild pays."""
    say = view.say
    quotes = [(decision, quote) for decision in in_order(view.decisions) for quote in decision.get("rebuilds", ())]
    if not quotes:
        return Section([], [], [])
    rows = [
        [
            view.unit(decision, quoted=False),
            view.named(quote["asset"]),
            say.number(quote["price"]),
            say.number(quote["highest_quote"]) if quote["highest_quote"] else say("none", "ninguno"),
            view.lasting(quote["at_years"]) if quote["at_years"] else say("now", "ya"),
        ]
        for decision, quote in quotes[:_MOST_LISTED]
    ]
    header = say("Unit|Rebuild|Listed price|Highest quote|When", "Unidad|Reconstrucción|Precio|Precio máximo|Cuándo")
    note = say(
        "Above the highest quote, keeping the unit or buying new costs less. It is at today's prices, and counts the "
        "trade-in that a rebuild gives up.",
        "Por encima del precio máximo, cuesta menos conservar la unidad o comprar una nueva. Está a precios de hoy, y "
        "cuenta la venta de la usada, a la que se renuncia.",
    )
    grid = Grid(
        view.titled("When a rebuild pays", "Cuándo compensa reconstruir"), header.split("|"), rows, (0, 1), note
    )
    decision, quote = quotes[0]
    who, most, listed = view.unit(decision), view.money(quote["highest_quote"]), view.money(quote["price"])
    verdict = say(
        f"Rebuilding {who} pays at a quote of up to {most}, against the {listed} listed.",
        f"Reconstruir {who} compensa hasta un precio de {most}, frente a los {listed} previstos.",
    )
    if not quote["highest_quote"]:
        verdict = say(f"Rebuilding {who} pays at no price.", f"Reconstruir {who} no compensa a ningún precio.")
    return Section([verdict], [grid] if len(quotes) > 1 else [], [])


def overhauls(view: LifeView) -> Section:
    found = [(name, life["overhaul"]) for name, life in view.lives.items() if "overhaul" in life][:MOST_SHOWN]
    charts: list[Chart | Grid] = [overhaul_chart(view, name, best, place) for place, (name, best) in enumerate(found)]
    return Section([_interval(view, name, best) for name, best in found], [], charts)


def _interval(view: LifeView, name: str, best: OverhaulInterval) -> str:
    who, consumes = view.subject(name), view.assets[name].get("consumption")
    say, hours, years = view.say, view.say.number(best["hours"]), view.say.years(best["years"])
    if best["limit_reason"] == "no_wear_out":
        return say(
            f"No overhaul of {who} pays: no failure rate rises with its hours (the shape is at most 1).",
            f"Ningún mantenimiento mayor de {who} compensa: "
            "ninguna tasa de fallos crece con las horas (la forma no pasa de 1).",
        )
    if best["limit_reason"] == "at_once":
        return say(
            f"There is no best overhaul interval for {who}: an overhaul costs next to nothing. Check its cost.",
            f"No hay un intervalo óptimo de mantenimiento mayor para {who}: apenas cuesta. Compruebe su coste.",
        )
    if best["at_limit"]:
        return say(
            f"No overhaul of {who} pays within {years}: it costs more than the wear that it would prevent.",
            f"Ningún mantenimiento mayor de {who} compensa en {years}: cuesta más que el desgaste que evitaría.",
        )
    cost, near = view.round_money(best["cost_per_year"]), best["range_1_percent_hours"]
    low, high = say.number(near["low"]), say.number(near["high"])
    wear = (
        say("failures, extra consumption", "los fallos y el consumo de más")
        if consumes
        else say("failures", "los fallos")
    )
    return say(
        f"Overhaul {who} every {hours} hours ({years}), for {cost} a year in {wear} and overhauls; "
        f"anything from {low} to {high} hours is within 1%.",
        f"Dé mantenimiento mayor a {who} cada {hours} horas ({years}). Cuesta {cost} al año con {wear}; "
        f"de {low} a {high} horas, la diferencia no pasa del 1 %.",
    )


def methods(view: LifeView) -> Section:
    if "lcc" not in view.summary:
        return Section()
    say, comparison = view.say, view.summary["lcc"]
    found = comparison["methods"]
    labels = {
        "traditional": say("Traditional", "Tradicional"),
        "weibull": "Weibull",
        "health": say("With health", "Con salud"),
        "given": say("As given", "Con lo indicado"),
    }
    costs = sorted(result["lcc"] for result in found.values())
    gap = min(filter(None, (high - low for low, high in pairwise(costs))), default=None)
    totals = "; ".join(f"{labels[method]} {view.round_money(result['lcc'], gap)}" for method, result in found.items())
    horizon = say.years(view.summary["horizon_years"])
    verdict = say(f"Life-cycle cost over {horizon}: {totals}.", f"Coste del ciclo de vida en {horizon}: {totals}.")
    *others, last = (_cash_grid(view, labels[method], result["cash_flow"]) for method, result in found.items())
    return Section(
        [verdict], [_methods_grid(view, comparison, labels), last], [failures_chart(view, found, labels), *others]
    )


def _methods_grid(view: LifeView, comparison: MethodComparison, labels: dict[str, str]) -> Grid:
    say, found = view.say, comparison["methods"]
    header = [say("Method", "Método"), say("Failures", "Fallos"), say("Overhauls", "Mant. mayores")]
    header += [
        say("Failure cost", "Coste de fallos"),
        say("Overhaul cost", "Coste de mant. mayores"),
        say("LCC", "CCV"),
    ]
    amounts = view.amounts(list(found.values()), ("failure_cost", "overhaul_cost", "lcc"))
    rows = [
        [labels[method], say.number(result["failures"], decimals=2), say.number(result["overhauls"]), *money]
        for (method, result), money in zip(found.items(), amounts, strict=True)
    ]
    title = view.titled("Present cost of all units, by method", "Coste actual de todas las unidades, por método")
    return Grid(title, header, rows, note=" ".join(_rates(view, comparison)))


def _rates(view: LifeView, comparison: MethodComparison) -> Iterator[str]:
    say = view.say
    for rate in comparison["traditional_rates"][:_FEW]:
        count, hours = say.number(rate["failures_per_year"]), say.number(rate["hours_per_year"])
        mode, mttf = view.quoted(rate["mode"]), say.number(rate["mttf_hours"])
        yield say(
            f"Traditional, {mode}: {hours} hours over an MTTF of {mttf} is {count} failures a year.",
            f"Tradicional, {mode}: {hours} horas entre un MTTF de {mttf} son {count} fallos al año.",
        )


def _cash_grid(view: LifeView, method: str, rows: list[CashFlowRow]) -> Grid:
    say = view.say
    columns = {
        "capital": "Capital",
        "annual_costs": say("Running costs", "Costes de operación"),
        "failure_cost": say("Failure cost", "Coste de fallos"),
        "overhaul_cost": say("Overhauls", "Mant. mayores"),
        "other": say("Other", "Otros"),
    }
    columns = {key: label for key, label in columns.items() if any(row.get(key) for row in rows)}
    columns |= {"cash_flow": say("Cash flow", "Flujo de caja"), "present_value": say("Present value", "Valor actual")}
    cells = [
        [view.age(row["year"]), say.number(row["failures"], decimals=2), *money]
        for row, money in zip(rows, view.amounts(rows, columns), strict=True)
    ]
    title = view.titled(f"Cash flow in each year's money: {method}", f"Flujo de caja en moneda de cada año: {method}")
    return Grid(title, [say("Year", "Año"), say("Failures", "Fallos"), *columns.values()], cells, text_columns=())
