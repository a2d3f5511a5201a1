"""What an answer rests on, as the first pages of `run`, `life` and `plan` state it."""

from collections.abc import Mapping, Sequence
from typing import Any

from fleetlife.report.document import Fact
from fleetlife.report.wording.language import Language
from fleetlife.report.wording.text import shortened
from fleetlife.report.wording.view import View
from fleetlife.results.scenario import StatedFile, StatedResale

_MOST_TYPES = 3
_MOST_FILES = 2
_RESALE_AGE = 5  # years: the one value that stands for a list, whose end may lie far beyond any sale


def of_each_type(view: View[Any], texts: Mapping[str, str]) -> str:
    """A fact of each asset type, after its name if there are several."""
    if len(texts) == 1:
        return next(iter(texts.values()))
    parts = [f"{shortened(view.named(name), columns=20)}: {text}" for name, text in texts.items()]
    if len(parts) > _MOST_TYPES:
        more = len(parts) - _MOST_TYPES + 1
        parts[_MOST_TYPES - 1 :] = [view.say(f"{more} more types", f"{more} tipos más")]
    return "; ".join(parts)


def stated_resale(view: View[Any], resale: StatedResale | None) -> str:
    if resale is None:
        return view.say("none counted", "no se cuenta")
    if values := resale.get("values", [])[:_RESALE_AGE]:
        amount, age = view.round_money(values[-1]), view.say.years(len(values))
    else:
        amount, age = view.round_money(resale.get("salvage", 0.0)), view.say.years(resale["years"])
    return view.say(f"{amount} after {age}", f"{amount} tras {age}")


def no_resale(view: View[Any], names: Sequence[str]) -> str:
    """The caveat for types that are taken to sell for nothing."""
    who = view.say.listed([view.quoted(shortened(name, columns=28)) for name in names])
    return view.say(
        f"No resale value is counted for {who}. If used units can be sold, the best age to replace them may move by "
        "years.",
        f"No se cuenta valor de reventa para {who}. Si las unidades usadas pueden venderse, la mejor edad de "
        "reemplazo puede moverse varios años.",
    )


def rates_fact(economics: Mapping[str, Any], say: Language) -> Fact:
    rate, inflation, tax = (say.number(100 * economics[key]) for key in ("discount_rate", "inflation", "tax_rate"))
    text = say(f"{rate}%", f"{rate} %")
    if economics["inflation"]:
        text += say(f", inflation {inflation}%", f", inflación del {inflation} %")
    if economics["tax_rate"]:
        text += say(f", tax {tax}%", f", impuestos del {tax} %")
    return Fact(say("Discount rate", "Tasa de descuento"), text)


def horizon_fact(years: float, say: Language) -> Fact:
    return Fact(say("Horizon", "Horizonte"), say.years(years) + say(", in present value", ", en valor presente"))


def data_fact(files: Sequence[StatedFile], say: Language) -> Fact:
    """The first files, and the latest date of any. The appendix has them all."""
    label = say("Data", "Datos")
    if not files:
        return Fact(label, say("no source or date stated", "sin fuente ni fecha indicadas"))
    names = say.listed([shortened(file["name"], columns=32) for file in files], _MOST_FILES)
    if dates := [file["date"] for file in files if "date" in file]:
        return Fact(label, f"{names}, {say('to', 'hasta')} {max(dates)}")
    return Fact(label, names + say(", undated", ", sin fecha"))
