"""What a run's decision rests on, in a few words each."""

from collections.abc import Callable, Iterator

from fleetlife.report.document import Fact
from fleetlife.report.run.policies import changes_in_words
from fleetlife.report.run.view import RunView
from fleetlife.report.wording.facts import data_fact, horizon_fact, no_resale, of_each_type, rates_fact, stated_resale
from fleetlife.report.wording.text import shortened

_LONGEST_FACT = 120  # letters


def facts(run: RunView) -> Iterator[Fact]:
    say = run.say
    yield Fact(say("Units", "Unidades"), _by_asset(run, _units, "count", "in_service"))
    yield Fact(say("Price new", "Precio de una nueva"), _by_asset(run, _price, "price"))
    yield Fact(say("Resale", "Reventa"), _by_asset(run, _resale, "resale"))
    yield rates_fact(run.scenario["economics"], say)
    yield horizon_fact(run.horizon_of(run.chosen_name), say)
    yield data_fact(run.scenario.get("source", {}).get("files", []), say)
    if changes := changes_in_words(run, run.chosen_name):
        yield Fact(say("The policy changes", "La política cambia"), shortened("; ".join(changes), _LONGEST_FACT))


def resale_caveat(run: RunView) -> str:
    """A caveat, where units are replaced or have an economic life, and are taken to sell for nothing."""
    lives, replaces = run.chosen["economic_life"], any(p["replacements"]["mean"] for p in run.policies.values())
    names = [
        name
        for name, asset in run.scenario["assets"].items()
        if asset["price"]
        and "resale" not in asset
        and not run.chosen_sets(name, "resale")
        and (replaces or (name in lives and not lives[name]["at_limit"]))
    ]
    return no_resale(run, names) if names else ""


def _by_asset(run: RunView, fact: Callable[[RunView, str], str], *keys: str) -> str:
    """A fact of each asset type, as the scenario states it under `keys`."""
    texts = {name: fact(run, name) for name in run.scenario["assets"]}
    for name in texts:
        if any(run.chosen_sets(name, key) for key in keys):
            texts[name] += run.say(" (the policy changes it)", " (la política lo cambia)")
    return of_each_type(run, texts)


def _units(run: RunView, asset: str) -> str:
    say, count, used = run.say, run.units(asset), run.units_in_service(asset)
    if not count:
        return say("none yet", "aún ninguna")
    if not used:
        return say.number(count) + say(", bought new", ", de nueva compra")
    if used == count:
        return say.number(count) + say(" in service", " en servicio")
    return say.number(count) + say(f", {say.number(used)} in service", f", {say.number(used)} en servicio")


def _price(run: RunView, asset: str) -> str:
    return run.money(run.scenario["assets"][asset]["price"])


def _resale(run: RunView, asset: str) -> str:
    return stated_resale(run, run.scenario["assets"][asset].get("resale"))
