"""What to do after a fit: in words for the page, and as commands for the terminal."""

from collections.abc import Iterator, Mapping
from typing import Any

from fleetlife.report.fit.view import MOST_NAMED, FitView
from fleetlife.report.wording.language import Language
from fleetlife.results.fleet import DraftedAsset

_MOST_LIVES_TOLD = 4


def life_in_words(asset: DraftedAsset, say: Language) -> str:
    if not (life := asset["life_years"]):
        return "-"
    if life > asset["oldest_years"]:
        return say.years(life) + say(" (beyond the records)", " (más allá de los datos)")
    return say.years(life)


def after_a_draft(view: FitView[Any], assets: Mapping[str, DraftedAsset]) -> str:
    say = view.say
    lives = [
        f"{view.named(name)} {life_in_words(asset, say)}" if len(assets) > 1 else life_in_words(asset, say)
        for name, asset in assets.items()
        if asset["life_years"]
    ]
    step = say(
        "Next, add any fuel or downtime costs, and settle when to replace.",
        "Ahora añada combustible y paradas, y decida cuándo reemplazar.",
    )
    if not lives:
        return step
    found = say.listed(lives, _MOST_LIVES_TOLD)
    return say(f"Economic life as drafted: {found}. {step}", f"Vida económica del borrador: {found}. {step}")


def before_a_draft(say: Language, has_costs: bool) -> str:
    if has_costs:
        return say(
            "Next, set these costs against the price of a new unit and a discount rate, to find when to replace.",
            "Ahora compare estos costes con el precio de una unidad nueva y una tasa de descuento, para saber cuándo "
            "reemplazar.",
        )
    return say(
        "The records give no costs. To find when to replace, get the cost of a failure and the price of a new unit.",
        "Los registros no dan costes. Para saber cuándo reemplazar, obtenga el coste de un fallo y el precio de una "
        "unidad nueva.",
    )


def without_ages(say: Language, classes: list[str], is_drafted: bool) -> str:
    """`classes` are those whose ages are unknown, and is empty for a fleet of one class."""
    of = say(" for ", " para ") + say.listed(classes, MOST_NAMED) if classes else ""
    text = say(
        f"These records cannot give an economic life{of}: they do not say when the units were new, so a change over "
        "the years may or may not be wear. Next, find their purchase dates.",
        f"Estos datos no pueden dar una vida económica{of}: no dicen cuándo eran nuevas las unidades, así que no se "
        "sabe si un cambio con los años es desgaste. Ahora busque sus fechas de compra.",
    )
    if is_drafted:
        text += say(
            " Any life from the scenario assumes that each unit was new when its records began.",
            " Toda vida que salga del escenario supone que cada unidad era nueva al empezar sus registros.",
        )
    return text


def scenario_hints(summary: Mapping[str, Any], say: Language) -> Iterator[str]:
    if file := summary.get("scenario_file"):
        yield say(f"Wrote {file}. Next: fleetlife life {file}", f"Se escribió {file}. Siga con: fleetlife life {file}")
    elif "scenario" not in summary:
        yield say(
            "To draft a scenario from this fit, add --scenario FILE.toml",
            "Para obtener un escenario de este ajuste, añada --scenario ARCHIVO.toml",
        )
