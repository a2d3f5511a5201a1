"""Step 3: the fitted fleet against its data, and what no file knew."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from flask import Blueprint
from werkzeug.wrappers import Response

from fleetlife.app import tasks
from fleetlife.app.desk import Field, begin, desk, go, has_tried, language, number_in, page, shown, typed, typed_number
from fleetlife.app.project import CHOICES, FLEET, SETTINGS, Saved
from fleetlife.app.reading import current_reading
from fleetlife.app.results import Shown
from fleetlife.core import paths
from fleetlife.core.errors import InputError
from fleetlife.core.messages import app as says
from fleetlife.core.options import rate_option
from fleetlife.records.settings import Settings, flag_of

pages = Blueprint("fleet", __name__)

_ALL = "*"
_RATES = {
    "rate": ("Discount rate, % a year", "Tasa de descuento, % anual"),
    "inflation": ("Inflation, % a year", "Inflación, % anual"),
}
_TEXTS = {
    "currency": ("Currency", "Moneda"),
    "price_date": ("Prices as of this day", "Precios de este día"),
    "backtest": ("Test the forecast from this day", "Probar el pronóstico desde este día"),
}
_AMOUNTS = {
    "failure_cost": ("Cost of a failure, if the files have none", "Coste de un fallo, si los archivos no lo dan"),
    "overhaul_cost": ("Cost of an overhaul, likewise", "Coste de un mantenimiento mayor, igualmente"),
    "horizon_years": ("Horizon in years", "Horizonte en años"),
}
_BY_CLASS = {
    "price": ("Price new", "Precio de una nueva"),
    "hours_per_year": ("Hours a year", "Horas al año"),
    "use_per_year": ("Km, miles or cycles a year", "Km, millas o ciclos al año"),
}


class _Extra(NamedTuple):
    """Something that no file knew, and that is set on top of the fitted scenario."""

    english: str
    spanish: str
    is_large: bool = False
    is_share: bool = False


_EXTRAS = {
    "max_age_years": _Extra("Greatest age in years", "Edad máxima en años"),
    "downtime_cost_per_hour": _Extra("Cost of an hour down", "Coste de una hora de parada", is_large=True),
    "failures.*.repair_hours": _Extra("Hours down for a failure", "Horas de parada por fallo"),
    "consumption.fuel.per_hour": _Extra("Fuel an hour", "Combustible por hora"),
    "consumption.fuel.price": _Extra("Price of fuel", "Precio del combustible"),
    "consumption.fuel.rise_per_1000_hours": _Extra(
        "Rise in fuel, % per 1,000 h", "Subida del consumo, % por 1.000 h", is_share=True
    ),
}


def current_fit() -> Saved | None:
    project = desk().project
    return project.saved("fit", project.digest(project.settings()))


def has_scenario(fit: Saved | None) -> bool:
    return bool(fit and fit.findings.summary.get("scenario")) and (desk().project.folder / FLEET).exists()


@pages.get("/fleet")
def fleet() -> Response | str:
    project = desk().project
    if not current_fit() and not has_tried():
        reading = current_reading()
        if not reading or reading.findings.summary["questions"]:
            return go("/reading")
        begin("/fleet", tasks.first_fit)
    say, saved, settings = language(), current_fit(), project.settings()
    latest = saved or project.saved("fit")
    summary = latest.findings.summary if latest else {}
    general = [
        Field(name, say(*label), _percent(settings.get(name)), known_as=flag_of(name)) for name, label in _RATES.items()
    ]
    more = [
        Field(name, say(*label), shown(settings.get(name)), flag_of(name), known_as=flag_of(name))
        for name, label in (_TEXTS | _AMOUNTS).items()
    ]
    choices = project.choices()
    classes = {name: list(_of_class(name, summary, settings, choices)) for name in _classes(summary)}
    return page(
        "fleet.html",
        result=saved and Shown(saved),
        general=general,
        more=more,
        classes=classes,
        is_ready=has_scenario(saved),
    )


def _percent(rate: Any) -> str:
    return "" if rate is None else shown(round(100 * rate_option(rate, "rate"), 10))


def _typed_percent(name: str) -> str | None:
    return f"{number_in(typed(name).removesuffix('%'), name)}%" if typed(name) else None


def _classes(summary: Mapping[str, Any]) -> list[str]:
    return list(summary.get("groups") or ()) or [_ALL]


def _asset(name: str, summary: Mapping[str, Any]) -> tuple[str, dict[str, Any]] | None:
    """The type in the scenario that a class has become."""
    assets = (summary.get("scenario") or {}).get("assets", {})
    key = next(iter(assets), "") if name == _ALL else name
    return (key, assets[key]) if key in assets else None


def _paths(extra: str, key: str, asset: Mapping[str, Any]) -> list[str]:
    """Where an extra goes: to each failure mode, or to the type itself."""
    modes = asset["failures"] if _ALL in extra else [""]
    return [
        paths.join(("assets", key, *(mode if part == _ALL else part for part in extra.split(".")))) for mode in modes
    ]


def _of_class(name: str, summary: Mapping[str, Any], settings: Settings, choices: Mapping[str, Any]) -> Iterator[Field]:
    say, found = language(), _asset(name, summary)
    for setting, label in _BY_CLASS.items():
        stated = settings.get(setting)
        value = stated.get(name, stated.get(_ALL)) if isinstance(stated, Mapping) else stated
        fitted = found[1].get(setting) if found else None
        if setting != "use_per_year" or value or not found:
            suggested = say.number(fitted, 0) if fitted else ""
            known_as = "" if found else flag_of(setting)
            yield Field(f"{setting}:{name}", say(*label), shown(value), known_as=known_as, suggested=suggested)
    for extra, about in _EXTRAS.items() if found else ():
        if found and (own := _paths(extra, *found)):
            value = choices.get(own[0])
            text = _percent(value) if about.is_share else shown(value)
            yield Field(f"{extra}:{name}", say(about.english, about.spanish), text, known_as=own[0])


@pages.post("/fleet")
def change_fleet() -> Response:
    project = desk().project
    before, latest = project.settings(), project.saved("fit")
    summary = latest.findings.summary if latest else {}
    settings = before | {name: _typed_percent(name) for name in _RATES}
    settings |= {name: typed(name) or None for name in _TEXTS}
    settings |= {name: typed_number(name, is_large=name != "horizon_years") for name in _AMOUNTS}
    for setting in _BY_CLASS:
        values = {name: typed_number(f"{setting}:{name}", is_large=True) for name in _classes(summary)}
        given = {name: value for name, value in values.items() if value is not None}
        settings[setting] = given.get(_ALL, given)
    choices = _with_extras(project.choices(), summary)
    if has_scenario(latest):
        project.scenario(FLEET, tasks.without_pins(choices))
    project.store(SETTINGS, settings)
    project.store(CHOICES, choices)
    if typed("do") == "next" and not typed("rate"):
        raise InputError(says.NEEDED().at("rate"))
    if not has_scenario(current_fit()):
        begin("/fleet", tasks.fit)
    return go("/plan" if typed("do") == "next" else "/fleet")


def _with_extras(choices: dict[str, Any], summary: Mapping[str, Any]) -> dict[str, Any]:
    """What was set on classes that are gone goes with them."""
    found = {path: value for path, value in choices.items() if not path.startswith("assets.")}
    for name in _classes(summary):
        asset = _asset(name, summary)
        for extra, about in _EXTRAS.items():
            control = f"{extra}:{name}"
            if asset and typed(control):
                value = _typed_percent(control) if about.is_share else typed_number(control, is_large=about.is_large)
                found |= dict.fromkeys(_paths(extra, *asset), value)
    return found
