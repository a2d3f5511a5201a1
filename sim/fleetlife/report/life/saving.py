"""What the advice saves, and how far its cost could really be from the one that is given."""

import math

from fleetlife.report.life.chain import fitted_range
from fleetlife.report.life.view import LifeView
from fleetlife.results.life import AssetLife

_LEVEL = 5e-4  # of a yearly cost: closer than this, two practices cost the same


def saving(view: LifeView) -> str:
    say, owned = view.say, view.owned
    if len(view.decisions) == 1 and view.decisions[0]["age_years"] is None:
        return _of_the_units(view)
    if view.baseline is not None and all("baseline" in life for _, life in owned):
        return _against_today(view)
    against = _against_other_age(view, *owned[0]) if len(owned) == 1 and "chain" not in owned[0][1] else ""
    against = against or _of_the_units(view) or _against_keeping_all(view)
    if view.baseline is not None:
        name = view.quoted(view.baseline)
        return say(
            f"Today's practice, {name}, cannot be costed in this study. {against}",
            f"La práctica actual, {name}, no puede valorarse en este estudio. {against}",
        ).strip()
    return against and say("Today's practice is not stated. ", "No se indica la práctica actual. ") + against


def _a_year(view: LifeView, each: dict[str, float]) -> str:
    """A yearly amount for one unit of each type, and for the fleet."""
    say, units = view.say, {name: view.units(name) or 1 for name in each}
    count, total = sum(units.values()), view.round_money(math.fsum(each[name] * units[name] for name in each))
    if count == 1:
        return say(f"{total} a year", f"{total} al año")
    return say(
        f"{total} a year for the {say.number(count)} units", f"{total} al año en las {say.number(count)} unidades"
    )


def _against_today(view: LifeView) -> str:
    say, name = view.say, view.quoted(view.baseline or "")
    if not all(life["baseline"]["replaces"] for _, life in view.owned):
        name += say(" (taken to replace at the horizon's age)", " (se supone que reemplaza a la edad del horizonte)")
    each = {asset: life["baseline"]["eac"] - view.advice(life)["eac"] for asset, life in view.owned}
    total = math.fsum(amount * (view.units(asset) or 1) for asset, amount in each.items())
    cost = math.fsum(abs(life["eac"]) * (view.units(asset) or 1) for asset, life in view.owned)
    if abs(total) <= _LEVEL * cost:
        return say(f"Today's practice, {name}, costs the same.", f"La práctica actual, {name}, cuesta lo mismo.")
    amount = _a_year(view, each if total > 0 else {asset: -amount for asset, amount in each.items()})
    if not all(life["baseline"]["exact"] for _, life in view.owned):
        amount = say("about ", "unos ") + amount
    if total < 0:
        return say(
            f"But today's practice, {name}, is cheaper in the long run, by {amount}: this is no reason to change it.",
            f"Pero la práctica actual, {name}, cuesta a largo plazo {amount} menos: no hay motivo para cambiarla.",
        )
    return say(
        f"In the long run, replacing at the best age saves {amount} against today's practice, {name}.",
        f"A largo plazo, reemplazar a la mejor edad ahorra {amount} frente a la práctica actual, {name}.",
    )


def _against_other_age(view: LifeView, name: str, life: AssetLife) -> str:
    say, last, to_failure = view.say, life["table"][-1], life.get("run_to_failure_eac")
    if short := view.short_life(life):
        age, cost = view.at_age(short["whole_years"]), short["whole_years_eac"]
        other = say(f"replacing {age}", f"reemplazar {age}")
    elif life["at_limit"]:
        return ""
    elif to_failure is not None:
        other, cost = say("running to failure", "operar hasta el fallo"), to_failure
    else:
        age, cost = say.years(last["year"]), last["eac"]
        other = say(f"keeping each unit for {age}", f"conservar cada unidad {age}")
    if cost <= view.advice(life)["eac"]:
        return ""
    amount = _a_year(view, {name: cost - view.advice(life)["eac"]})
    return say(f"Against {other}, this saves {amount}.", f"Frente a {other}, ahorra {amount}.")


def _against_keeping_all(view: LifeView) -> str:
    each = {name: life["table"][-1]["eac"] - view.advice(life)["eac"] for name, life in view.owned}
    if not any(amount > 0 for amount in each.values()):
        return ""
    amount = _a_year(view, each)
    return view.say(
        f"Against keeping each unit to the last age studied, this saves {amount}.",
        f"Frente a conservar cada unidad hasta la última edad estudiada, ahorra {amount}.",
    )


def _of_the_units(view: LifeView) -> str:
    """In present value: of replacing the due units on time, or else of keeping the others."""
    say = view.say
    due = view.summary["due"]["units"] if "due" in view.summary else []
    if late := math.fsum(unit["count"] * (unit["deferral_cost"] or 0) for unit in due):
        amount = view.round_money(late)
        return say(
            f"Against putting off for a year what is due, this saves {amount}.",
            f"Frente a aplazar un año lo que toca, ahorra {amount}.",
        )
    if kept := math.fsum(decision["count"] * decision["saving"] for decision in view.decisions):
        amount = view.round_money(kept)
        return say(
            f"Against replacing now, this saves {amount} in present value.",
            f"Frente a reemplazar ya, ahorra {amount} en valor actual.",
        )
    return ""


def cost_range(view: LifeView) -> str:
    """It is a range of the expected cost, and says so where failures add luck to that."""
    text, assets = _expected_range(view), view.summary.get("scenario", {}).get("assets", {})
    if text and any(assets.get(name, {}).get("failures") for name, _ in view.owned):
        text += view.say(" Luck with failures comes on top.", " A eso se suma el azar de los fallos.")
    return text


def _expected_range(view: LifeView) -> str:
    """From the errors of a fit where they are known, and else from the other cases that were worked out."""
    say, owned, other = view.say, view.owned, view.summary.get("what_if")
    fitted = [(name, life) for name, life in view.told if "fitted_range" in life]
    if fitted:
        return " ".join(fitted_range(view, name, life["fitted_range"]) for name, life in fitted)
    if other is None:
        return ""
    cases = [case for case in other["cases"] if case["resale"] in ("faster", "stated", "slower")]
    advice = [
        {name: case["assets"][name].get("short_life", case["assets"][name]) for name, _ in owned} for case in cases
    ]
    units = {name: (view.units(name) or 1) if len(owned) > 1 else 1 for name, _ in owned}
    costs = [math.fsum(units[name] * best["eac"] for name, best in lives.items()) for lives in advice]
    if math.isclose(min(costs), max(costs)):
        return ""
    low, high = view.rate(other["discount_rates"][0]), view.rate(other["discount_rates"][-1])
    text = say(f"With a rate from {low} to {high}", f"Con una tasa del {low} al {high}")
    if "faster" in other["resales"]:
        text += say(" and resale falling faster or slower", " y una reventa que caiga más o menos deprisa")
    span = view.money_span(min(costs), max(costs))
    if any("annual_worth" in life for _, life in owned):
        text += say(", net of revenue", ", descontados los ingresos")
    if len(owned) > 1:
        return text + say(f", all units cost {span} a year.", f", todas las unidades cuestan {span} al año.")
    name, life = owned[0]
    who = view.quoted(name) if len(view.lives) > 1 else say("a unit", "una unidad")
    text += say(f", {who} costs {span} a year", f", {who} cuesta {span} al año")
    if any(case["assets"][name]["at_limit"] for case in cases) and not view.short_life(life):
        return f"{text}."
    ages = view.age_span(min(lives[name]["years"] for lives in advice), max(lives[name]["years"] for lives in advice))
    return text + say(f", and the best age is {ages}.", f", y la mejor edad es {ages}.")
