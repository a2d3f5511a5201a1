"""What a plan rests on, in a few words each."""

from typing import Any

from fleetlife.report.document import Fact, Grid
from fleetlife.report.plan.view import PlanView
from fleetlife.report.wording.facts import data_fact, horizon_fact, of_each_type, rates_fact, stated_resale
from fleetlife.results.scenario import units_owned


def facts(view: PlanView) -> list[Fact]:
    say, assets = view.say, view.scenario["assets"]
    stocks = {name: _stock(view, asset) for name, asset in assets.items()}
    resales = {name: stated_resale(view, asset.get("resale")) for name, asset in assets.items()}
    return [
        Fact(say("Units and price new", "Unidades y precio"), of_each_type(view, stocks)),
        Fact(say("Resale", "Reventa"), of_each_type(view, resales)),
        Fact(say("Budget", "Presupuesto"), _budget(view)),
        rates_fact(view.scenario["economics"], say),
        horizon_fact(view.scenario["horizon_years"], say),
        data_fact(view.scenario.get("source", {}).get("files", []), say),
    ]


def types_grid(view: PlanView) -> Grid:
    say, assets = view.say, view.scenario["assets"]
    header = say("Type|Units|Price new|Resale", "Tipo|Unidades|Precio de una nueva|Reventa").split("|")
    rows = [
        [
            view.named(name),
            say.number(units_owned(asset)),
            say.number(asset["price"]),
            stated_resale(view, asset.get("resale")),
        ]
        for name, asset in assets.items()
    ]
    return Grid(view.in_currency(say("The types", "Los tipos")), header, rows)


def _stock(view: PlanView, asset: dict[str, Any]) -> str:
    count = view.say.number(units_owned(asset)) if units_owned(asset) else view.say("none yet,", "aún ninguna,")
    return f"{count} {view.say('at', 'a')} {view.money(asset['price'])}"


def _budget(view: PlanView) -> str:
    say, terms = view.say, view.summary["terms"]
    if not view.has_budget:
        return say("no limit", "sin límite")
    amounts = [year["budget"] or 0.0 for year in view.summary["years"]]
    text = view.money(max(amounts)) + say(" a year", " al año")
    if min(amounts) < max(amounts):
        text = f"{say.number(min(amounts))} {say('to', 'a')} {text}"
    if terms["trade_ins"]:
        text += say(", plus trade-ins", ", más las ventas")
    if terms["carry_over"]:
        return text + say("; unspent money is carried over", "; lo no gastado se acumula")
    return text + say("; unspent money is lost", "; lo no gastado se pierde")
