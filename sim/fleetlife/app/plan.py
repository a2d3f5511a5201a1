"""Step 4: the plan, its units, and their pins."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from flask import Blueprint, abort, request, url_for
from werkzeug.wrappers import Response

from fleetlife.app import tasks
from fleetlife.app.desk import Field, begin, desk, go, has_tried, language, page, shown, typed, typed_number
from fleetlife.app.fleet import current_fit, has_scenario
from fleetlife.app.project import CHOICES, FLEET, Saved
from fleetlife.app.results import Shown
from fleetlife.records.files import rows_of_unit
from fleetlife.report.document import Grid
from fleetlife.results.findings import Findings

pages = Blueprint("plan", __name__)

_UNITS_ON_A_PAGE = 50
_MOST_HISTORY = 500  # rows
_ORDERS = ("year", "name", "asset", "age", "cost", "delay")
_FACTORS = (
    (
        "cost_factor",
        "It costs {} times what its class does at its age and use.",
        "Cuesta {} veces lo que su clase, a su edad y con su uso.",
    ),
    ("failure_factor", "It fails {} times as often as its class.", "Falla {} veces lo que su clase."),
    ("use_factor", "It works {} times as much as its class.", "Trabaja {} veces lo que su clase."),
)


@dataclass
class Unit:
    """What the plan and the fit say of one unit in service."""

    name: str
    asset: str
    age: float
    year: int | None = None
    """Of its first replacement."""
    delay: float | None = None
    """What a year's delay costs, if it is due now."""
    cost: float | None = None
    """Next year's, by the forecast."""
    is_waiting: bool = False
    pin: int | str | None = None


def _current(name: str, choices: Mapping[str, Any]) -> Saved | None:
    project = desk().project
    return project.saved(name, tasks.plan_digest(project, choices)) if has_scenario(current_fit()) else None


def _rows(findings: Findings[Any], table: str) -> Iterator[dict[str, Any]]:
    columns = findings.tables.get(table, {})
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def _units(plan: Saved) -> dict[str, Unit]:
    summary, fit = plan.findings.summary, current_fit()
    units: dict[str, Unit] = {}
    for row in _rows(plan.findings, "timeline"):
        units.setdefault(row["unit"], Unit(row["unit"], row["asset"], 0.0))
    for asset in summary["scenario"]["assets"].values():
        for row in asset["in_service"]:
            if row.get("name") in units:
                units[row["name"]].age = row["age_years"]
    for line in reversed(summary["schedule"]):
        units[line["unit"]].year = line["year"]
    for key, lines in summary["next_year"].items():
        for line in lines:
            units[line["unit"]].delay, units[line["unit"]].is_waiting = line["cost_of_deferring"], key == "waiting"
    for row in _rows(fit.findings, "forecast") if fit else ():
        if row["unit"] in units:
            units[row["unit"]].cost = row.get("cost")
    for name, pin in (summary["scenario"].get("plan", {}).get("pin") or {}).items():
        units[name].pin = pin
    return units


@pages.get("/plan")
def plan() -> Response | str:
    project, say = desk().project, language()
    if not has_scenario(current_fit()):
        job = desk().worker.running
        return page("plan.html", result=None, fields=[], pins={}) if job else go("/fleet")
    choices = project.choices()
    if not _current("plan", choices) and not has_tried():
        begin("/plan", tasks.plan, False)
    saved, pins = _current("plan", choices), choices.get(tasks.PINS, {})
    fields = [
        Field(
            "budget",
            say("Budget a year", "Presupuesto anual"),
            shown(choices.get("plan.budget")),
            known_as="plan.budget",
            suggested=say("No limit", "Sin límite"),
        ),
        Field(
            "years",
            say("Years to plan", "Años del plan"),
            shown(choices.get("plan.years")),
            known_as="plan.years",
            suggested=str(len(saved.findings.summary["years"])) if saved else "",
        ),
    ]
    if saved is None:
        return page("plan.html", result=None, fields=fields, pins=pins)
    free = _current("plan-without-pins", tasks.without_pins(choices))
    cost_of_pins = saved.findings.summary["cost"] - free.findings.summary["cost"] if pins and free else None
    listing = _listing(list(_units(saved).values()), len(saved.findings.summary["years"]))
    return page("plan.html", result=Shown(saved), fields=fields, pins=pins, cost_of_pins=cost_of_pins, **listing)


def _listing(units: list[Unit], years: int) -> dict[str, Any]:
    """One page of the units, filtered and sorted as the address asks."""
    say, asked = language(), request.args
    text, asset, year = asked.get("text", ""), asked.get("asset", ""), asked.get("year", "")
    every = {"": say("All", "Todos")}
    dates = {str(number): str(number) for number in range(1, years + 1)} | {"None": say("Kept", "Se conserva")}
    filters = [
        Field("text", say("Find a unit", "Buscar una unidad"), text),
        Field("asset", say("Class", "Clase"), asset, choices=every | {unit.asset: unit.asset for unit in units}),
        Field("year", say("Replaced in year", "Sale en el año"), year, choices=every | dates),
    ]
    units = [unit for unit in units if text.casefold() in unit.name.casefold()]
    units = [unit for unit in units if asset in ("", unit.asset) and year in ("", str(unit.year))]
    order = asked.get("order", "year")
    key, falling = order.removeprefix("-") if order.removeprefix("-") in _ORDERS else "year", order.startswith("-")
    known = [unit for unit in units if getattr(unit, key) is not None]
    unknown = [unit for unit in units if getattr(unit, key) is None]
    units = sorted(known, key=lambda unit: getattr(unit, key), reverse=falling) + unknown
    last = max(math.ceil(len(units) / _UNITS_ON_A_PAGE), 1)
    number = min(max(asked.get("page", 1, type=int), 1), last)

    def link(**changes: Any) -> str:
        kept: dict[str, Any] = {"text": text, "asset": asset, "year": year, "order": order} | changes
        return url_for("plan.plan", _anchor="units", **{name: value for name, value in kept.items() if value})

    return {
        "units": units[(number - 1) * _UNITS_ON_A_PAGE : number * _UNITS_ON_A_PAGE],
        "count": len(units),
        "filters": filters,
        "order": f"-{key}" if falling else key,
        "number": number,
        "last": last,
        "link": link,
    }


@pages.post("/plan")
def change_plan() -> Response:
    project = desk().project
    choices = project.choices()
    if typed("do") == "unpin":
        choices.pop(tasks.PINS, None)
    else:
        choices |= {"plan.budget": typed_number("budget", is_large=True), "plan.years": typed_number("years")}
    return _plan_again(choices, thorough=typed("do") == "thorough")


def _plan_again(choices: dict[str, Any], *, thorough: bool = False) -> Response:
    project = desk().project
    project.store(CHOICES, choices)
    if (project.folder / FLEET).exists():
        begin("/plan", tasks.plan, thorough)
    return go("/plan")


@pages.get("/unit")
def unit() -> Response | str:
    project, say = desk().project, language()
    saved, fit = _current("plan", project.choices()), current_fit()
    if not (saved and fit):
        return go("/plan")
    own = _units(saved).get(request.args.get("name", "")) or abort(404)
    summary = saved.findings.summary
    numbers = range(1, len(summary["years"]) + 1)
    years = {str(year): say(f"Replace in year {year}", f"Reemplazar en el año {year}") for year in numbers}
    options = {"": say("Let the plan decide", "Que decida el plan")} | years | {"keep": say("Keep it", "Conservarla")}
    settings = project.located(tasks.without_scenario(project.settings()))
    headers, rows = rows_of_unit(settings, fit.findings.summary["files"][0], own.name)
    note = say(f"The last {_MOST_HISTORY} rows.", f"Las últimas {_MOST_HISTORY} filas.") * (len(rows) > _MOST_HISTORY)
    history = Grid(say("Its records", "Su historial"), headers, rows[-_MOST_HISTORY:], tuple(range(len(headers))), note)
    return page(
        "unit.html",
        unit=own,
        why=list(_why(own, summary)),
        pin=Field("pin", say("Pin it", "Fijarla"), str(own.pin or ""), choices=options),
        history=history,
    )


def _why(unit: Unit, summary: Mapping[str, Any]) -> Iterator[str]:
    say = language()

    def money(amount: float) -> str:
        return say.money(round(abs(amount)), summary["currency"])

    if unit.year is None:
        yield say("It is kept through the plan.", "Se conserva durante todo el plan.")
    else:
        yield say(f"It is replaced in year {unit.year}.", f"Se reemplaza en el año {unit.year}.")
    if unit.pin:
        yield say("You pinned it so.", "Usted lo fijó así.")
    elif unit.is_waiting:
        yield say(
            f"It is due now, but the money saves more on other units. Waiting costs {money(unit.delay or 0)}.",
            f"Le toca ya, pero el dinero ahorra más en otras unidades. Esperar cuesta {money(unit.delay or 0)}.",
        )
    elif unit.year != 1:
        yield say(
            "It is not due yet: keeping it costs less than a new one would.",
            "Aún no le toca: conservarla cuesta menos que una nueva.",
        )
    elif unit.delay is None:
        yield say("It has reached its greatest age.", "Ha llegado a su edad máxima.")
    elif unit.delay < 0:
        yield say(
            f"It goes early, at a cost of {money(unit.delay)}, for the sake of the other units.",
            f"Sale antes de tiempo, con un coste de {money(unit.delay)}, por el bien de las demás unidades.",
        )
    else:
        yield say(f"A year's delay would cost {money(unit.delay)}.", f"Aplazarla un año costaría {money(unit.delay)}.")
    if unit.cost is not None:
        yield say(
            f"If it stays, its maintenance next year is forecast at {money(unit.cost)}.",
            f"Si se queda, se prevé que su mantenimiento del próximo año cueste {money(unit.cost)}.",
        )
    for asset in summary["scenario"]["assets"].values():
        for row in (row for row in asset["in_service"] if row.get("name") == unit.name):
            for key, english, spanish in _FACTORS:
                if row.get(key, 1) != 1:
                    yield say(english, spanish).format(say.number(row[key], 2))


@pages.post("/unit")
def pin_unit() -> Response:
    choices, name, pin = desk().project.choices(), request.args.get("name", ""), typed("pin")
    pins = {other: year for other, year in choices.get(tasks.PINS, {}).items() if other != name}
    if pin:
        pins[name] = pin if pin == "keep" else typed_number("pin")
    return _plan_again(choices | {tasks.PINS: pins})
