"""What an economic life rests on, in a few words each."""

from collections.abc import Callable, Iterator

from fleetlife.report.document import Fact
from fleetlife.report.life.view import LifeView
from fleetlife.report.wording.facts import data_fact, of_each_type, rates_fact


def facts(view: LifeView) -> Iterator[Fact]:
    say = view.say
    if view.assets:
        yield Fact(say("Units", "Unidades"), _of_each(view, _units))
    yield Fact(say("Price new", "Precio de una nueva"), _of_each(view, _price))
    yield Fact(say("Resale", "Reventa"), _of_each(view, _resale))
    yield rates_fact(view.summary["economics"], say)
    last = say.years(max(life["table"][-1]["year"] for life in view.lives.values()))
    yield Fact(say("Ages shown", "Edades mostradas"), say(f"up to {last}", f"hasta {last}"))
    yield data_fact(view.files, say)


def _of_each(view: LifeView, fact: Callable[[LifeView, str], str]) -> str:
    return of_each_type(view, {name: fact(view, name) for name in view.lives})


def _units(view: LifeView, name: str) -> str:
    say, total, owned = view.say, view.units(name), view.units_in_service(name)
    if not total:
        return say("none yet", "aún ninguna")
    if view.is_priced_as_used(name):
        owned = total
    if not owned:
        return say(f"{say.number(total)}, studied from new", f"{say.number(total)}, desde su compra")
    counted = say.number(owned) if owned == total else f"{say.number(owned)} {say('of', 'de')} {say.number(total)}"
    return counted + say(" in service", " en servicio")


def _price(view: LifeView, name: str) -> str:
    price = view.money(view.assets[name]["price"] if view.assets else view.summary["options"]["price"])
    return price + view.say(" as it is", " tal como está") if view.is_priced_as_used(name) else price


def _resale(view: LifeView, name: str) -> str:
    """At the age that is advised, since that is the sale on which the answer rests."""
    say, life = view.say, view.lives[name]
    if not any(row["resale"] for row in life["table"]):
        return say("none counted", "no se cuenta")
    row = min(life["table"], key=lambda row: abs(row["year"] - life["years"]))
    return f"{view.round_money(row['resale'])} {view.at_age(row['year'])}"
