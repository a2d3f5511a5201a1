"""The economic life in words."""

from collections.abc import Iterator

from fleetlife.report.life.view import LifeView
from fleetlife.results.life import AssetLife, GreatestNpv

_MOST_DIPS = 3
_WHY_NONE = {
    "horizon": ("It may pay to keep it longer.", "Puede convenir conservarla más tiempo."),
    "list_ends": ("Its figures by age end there.", "Ahí acaban sus cifras por edad."),
    "no_wear_out": (
        "Its failure rate does not rise with age (the shape is at most 1), so a new unit is no better than an old one.",
        "Su tasa de fallos no crece con la edad (la forma no pasa de 1): una unidad nueva no es mejor que una vieja.",
    ),
    "costs_do_not_rise": (
        "Its running costs do not rise with age, so it pays to keep it as long as it lasts.",
        "Sus costes de operación no crecen con la edad, así que conviene conservar la unidad mientras dure.",
    ),
    "failure_costs_nothing": (
        "A failure costs no more than a planned replacement, so run it to failure.",
        "Un fallo no cuesta más que un reemplazo programado, así que conviene operar hasta el fallo.",
    ),
    "run_to_failure": (
        "No planned replacement pays before the unit is all but sure to have failed, so run it to failure.",
        "Ningún reemplazo programado compensa antes de que el fallo sea casi seguro: conviene operar hasta el fallo.",
    ),
}
_DATA_GIVE_NONE = (
    "Its data cannot give one: at the ages on record, costs do not rise fast enough to pay for a new unit.",
    "Sus datos no pueden darla: a las edades registradas, los costes no suben lo bastante para pagar una unidad nueva.",
)


def keep_and_look_again(view: LifeView, name: str, oldest: float) -> str:
    who, age = view.subject(name), view.lasting(oldest)
    return view.say(
        f"Keep {who} to {age}, the oldest age on record, and then look again.",
        f"Conserve {who} hasta tener {age}, la mayor edad registrada, y vuelva a estudiarlo entonces.",
    )


def answers(view: LifeView, name: str, life: AssetLife, *, briefly: bool = False) -> list[str]:
    """When to replace it, and what that costs. `briefly` is for one type of several."""
    oldest = view.age_to_look_again(name)
    if oldest is None:
        return _answers(view, name, life, briefly=briefly)
    advice = keep_and_look_again(view, name, oldest)
    if briefly:
        return [advice]
    if life["at_limit"]:
        return [advice, " ".join(_why_none(view, name, life))]
    age = view.lasting(life["years"])
    reason = view.say(
        f"If its costs went on as fitted, its life would be {age}, but no record shows that they do.",
        f"Si sus costes siguieran el ajuste, su vida sería de {age}, pero ningún registro lo demuestra.",
    )
    return [advice, reason]


def _answers(view: LifeView, name: str, life: AssetLife, *, briefly: bool) -> list[str]:
    say, who, best, short = view.say, view.subject(name), view.advice(life), view.short_life(life)
    if briefly and not short and life["limit_reason"] in ("horizon", "list_ends"):
        age, amount = view.lasting(best["years"]), view.round_money(best["eac"])
        return [
            say(
                f"A new {who} is best kept {age} or more, at {amount} a year.",
                f"Una unidad nueva de {who} se conserva {age} o más; cuesta {amount} al año.",
            )
        ]
    if not short and life["limit_reason"] not in (None, "max_age"):
        return _why_none(view, name, life)
    age = view.at_age(best["years"])
    if "short_life" in life and life["short_life"]["years"] == best["years"]:
        hours = say.number(float(f"{life['short_life']['hours']:.3g}"))
        age += say(f" ({hours} operating hours)", f" ({hours} horas de operación)")
    if "failure_chance" in life:
        age += say(" or at failure", " o al fallar")
    advice = say(f"Replace {who} {age}.", f"Reemplace {who} {age}.")
    if briefly and (view.decisions or not view.units(name)):
        advice = say(f"A new {who} is best replaced {age}.", f"Una unidad nueva de {who} se reemplaza {age}.")
        if view.assets[name].get("rebuild"):
            age = view.lasting(best["years"])
            advice = say(
                f"A unit rebuilt as {who} is best kept {age}.", f"Una unidad reconstruida como {who} se conserva {age}."
            )
    amount = view.round_money(best["eac"])
    if best["eac"] < 0 and "annual_worth" in life:
        amount = view.round_money(-best["eac"])
        text = say(f"That earns {amount} a year for each unit", f"Así cada unidad gana {amount} al año")
    else:
        text = say(f"That costs {amount} a year for each unit", f"Así cada unidad cuesta {amount} al año")
    if "chain" in life:
        text += say(", with its best successors.", ", con sus mejores sucesoras.")
    elif briefly:
        text += "."
    else:
        text += say(", its purchase included.", ", contando su compra.")
    near = life["range_1_percent"]
    if life["limit_reason"] == "max_age" and not short:
        text += say(
            " Its cost still falls, but no older unit is allowed.", " Su coste aún baja, pero no se admite más edad."
        )
    elif not (short or briefly) and view.lasting(near["low"]) != view.lasting(near["high"]):
        span = view.age_span(near["low"], near["high"])
        text += say(f" Any age {span} is within 1%.", f" Con cualquier edad {span}, no sube más del 1 %.")
    return [advice, text]


def _why_none(view: LifeView, name: str, life: AssetLife) -> list[str]:
    say, who, age, reason = view.say, view.subject(name), view.say.years(life["years"]), life["limit_reason"]
    if reason == "at_once":
        amount = view.round_money(life["eac"])
        return [
            say(f"There is no economic life for {who}.", f"No hay vida económica para {who}."),
            say(
                f"Its yearly cost only rises with age, from {amount}. "
                "Check that a nearly new unit really sells for what it cost.",
                f"Su coste anual solo crece con la edad, desde {amount}. "
                "Compruebe que una unidad casi nueva se vende de verdad por lo que costó.",
            ),
        ]
    why = _WHY_NONE[reason or "horizon"]
    if reason in ("horizon", "list_ends") and view.outlasts_the_data(name):
        why = _DATA_GIVE_NONE
    level, amount = say("Its yearly cost is lowest", "El coste anual es mínimo"), view.round_money(life["eac"])
    if life["eac"] < 0 and "annual_worth" in life:
        level, amount = (
            say("Its annual worth is highest", "El beneficio anual es máximo"),
            view.round_money(-life["eac"]),
        )
    return [
        say(f"There is no economic life for {who} within {age}.", f"No hay vida económica para {who} en {age}."),
        say(f"{level} at that last age: {amount}. ", f"{level} a esa última edad: {amount}. ") + say(*why),
    ]


def consequences(view: LifeView, life: AssetLife) -> Iterator[str]:
    """What else a reader must know before acting."""
    say = view.say
    if "output" in life:
        level = say.number(life["output"])
        yield say(f"That is at the best output level, {level}.", f"Eso es con el mejor nivel de producción, {level}.")
    if "failure_chance" in life and not life["at_limit"] and not view.short_life(life):
        share, worst = say.percent(life["failure_chance"]), life["run_to_failure_eac"]
        text = say(f"{share} of units fail before that age.", f"El {share} de las unidades falla antes de esa edad.")
        if worst is not None:
            cost = view.round_money(worst)
            text += say(f" Running to failure costs {cost} a year.", f" Operar hasta el fallo cuesta {cost} al año.")
        yield text
    if "max_npv" in life:
        yield _npv(view, life["max_npv"])
    if view.summary["options"].get("simplified"):
        age, eac = say.years(life["simplified"]["years"]), view.money(life["simplified"]["eac"])
        yield say(
            f"The simplified capital recovery would give {age} and {eac} a year.",
            f"La recuperación del capital simplificada daría {age} y {eac} al año.",
        )


def _npv(view: LifeView, best: GreatestNpv) -> str:
    say, age, npv = view.say, view.say.years(best["years"]), view.round_money(best["npv"])
    text = say(
        f"If it is not to be replaced, its net present value is greatest at {age}: {npv}",
        f"Si no se va a reemplazar, su valor actual neto es máximo a la edad de {age}: {npv}",
    )
    if "output" in best:
        text += say(", at an output of ", ", con una producción de ") + say.number(best["output"])
    if best["at_limit"]:
        text += say(". That is at the limit of the ages studied", ". Es el límite de las edades estudiadas")
    return text + (say(". It never pays for itself.", ". Nunca se paga a sí misma.") if best["npv"] < 0 else ".")


def _marginal_meets_average(life: AssetLife) -> bool:
    if "marginal_at_optimum" not in life:
        return False
    sides = life["marginal_at_optimum"]["before"], life["marginal_at_optimum"]["after"]
    return all(cost is not None and abs(cost - life["eac"]) <= 1e-3 * abs(life["eac"]) for cost in sides)


def details(view: LifeView, life: AssetLife) -> Iterator[str]:
    """The notes under the table by age."""
    say = view.say
    if life["local_minima"]:
        nearest = sorted(life["local_minima"], key=lambda dip: dip["eac"])[:_MOST_DIPS]
        dips = "; ".join(f"{say.years(dip['years'])}, {view.money(dip['eac'])}" for dip in nearest)
        yield say(f"Local minima that cost no less: {dips}.", f"Mínimos locales que no cuestan menos: {dips}.")
    if _marginal_meets_average(life):
        yield say(
            "At the optimum, marginal cost meets average cost.", "En el óptimo, el coste marginal iguala al medio."
        )
    if life["crossing_years"] is not None:
        age = say.years(life["crossing_years"])
        yield say(
            f"Running cost has overtaken capital recovery at {age}.",
            f"El coste de operación supera a la recuperación del capital a la edad de {age}.",
        )
    if "simulation" in life:
        yield say(
            "Running cost holds what the simulation adds to the closed form.",
            "El coste de operación incluye lo que la simulación añade a la forma cerrada.",
        )
    chain = life["chain_present_cost"]
    if chain is None and "chain" in life:
        yield say(
            "Discounting does not outpace these costs, so an endless chain has no finite present cost.",
            "El descuento no supera a estos costes, así que una cadena infinita no tiene un coste actual finito.",
        )
    elif chain is None:
        yield say(
            "With no positive real rate, an endless chain has no finite present cost.",
            "Sin una tasa real positiva, una cadena infinita no tiene un coste actual finito.",
        )
    else:
        kind = say("cost", "coste") if chain >= 0 else say("worth", "valor")
        yield say(
            f"An endless chain of such units has a present {kind} of {view.money(abs(chain))}.",
            f"Una cadena infinita de estas unidades tiene un {kind} actual de {view.money(abs(chain))}.",
        )
