"""What could change a plan's decision, the gravest first."""

from collections import Counter
from collections.abc import Iterator

from fleetlife.core.messages import plan as says
from fleetlife.report.document import Caveat
from fleetlife.report.plan.verdict import is_below_zero, saving_against_today
from fleetlife.report.plan.view import PlanView
from fleetlife.report.wording.caveats import beyond_the_data
from fleetlife.report.wording.facts import no_resale

HOLDS_UP = 0.8
"""The share of draws in which a choice must be made again to count as firm."""
_MOST_NAMED = 3
_WIDE_GAP = 0.01
_REMOTE = 0.0005  # a chance that would show as 0.0%


def caveats(view: PlanView) -> Iterator[Caveat]:
    yield from _beaten(view)
    for notice in view.findings.notices:
        is_wide = notice.is_a(says.GAP_REMAINS) and view.summary["gap"] > _WIDE_GAP
        if is_wide or notice.is_a(says.NOT_JUDGED):
            yield notice
    beyond = beyond_the_data(view.findings)
    yield from beyond[:1]
    yield from _overrun(view)
    yield from _in_doubt(view)
    yield from _no_resale(view)
    yield from (notice for notice in view.findings.notices if notice.is_a(says.SOLD_YOUNG))
    yield from beyond[1:]
    yield from _not_on_sale(view)
    if view.summary["terms"]["end"] == "sell":
        yield view.say(
            "The fleet is taken to be sold at the horizon. If it goes on, the last years may need more purchases.",
            "Se supone que la flota se vende en el horizonte. Si sigue, los últimos años pueden exigir más compras.",
        )


def _beaten(view: PlanView) -> Iterator[str]:
    say, simulated, today = view.say, view.summary["simulated"], view.baseline
    if simulated and simulated["saving"] and is_below_zero(simulated["saving"]):
        yield say(
            "In the simulation, replacing the oldest first is cheaper: do not rely on this plan.",
            "En la simulación, reemplazar primero las más viejas cuesta menos: no se fíe de este plan.",
        )
    if today and is_below_zero(saving_against_today(view, today)) and not today["overrun_chance"]:
        yield say(
            "Within the horizon today's practice is cheaper, and no budget forbids it. Find out why before changing.",
            "Dentro del horizonte la práctica actual cuesta menos, y ningún presupuesto la impide. Averigüe por qué "
            "antes de cambiarla.",
        )


def _overrun(view: PlanView) -> Iterator[str]:
    say, simulated, draws = view.say, view.summary["simulated"], view.summary["draws"]
    if simulated and (simulated["overrun_chance"] or 0.0) >= _REMOTE:
        worst = max(simulated["years"], key=lambda year: year["overrun_chance"] or 0.0)
        chance, most = say.percent(simulated["overrun_chance"]), say.percent(worst["overrun_chance"])
        yield say(
            f"The chance of passing the budget in some year is {chance}, and is highest in year {worst['year']} "
            f"({most}).",
            f"La probabilidad de rebasar el presupuesto algún año es del {chance}, y es mayor en el año "
            f"{worst['year']} ({most}).",
        )
    if draws and (unmet := draws["impossible"]):
        count = draws["planned"] + unmet
        yield say(
            f"At {unmet} of {count} draws of the uncertain inputs, no plan meets the budget.",
            f"En {unmet} de {count} sorteos de los datos inciertos, ningún plan cumple el presupuesto.",
        )


def _in_doubt(view: PlanView) -> Iterator[str]:
    say, draws, chosen = view.say, view.summary["draws"], view.summary["next_year"]["replace"]
    doubtful = [line["unit"] for line in chosen if (line["holds_up"] or 0.0) < HOLDS_UP - 1e-9]
    if draws and draws["planned"] and doubtful:
        count, share, named = draws["planned"], say.percent(HOLDS_UP, 0), view.short_list(doubtful, _MOST_NAMED)
        yield say(
            f"Of next year's choices, these hold in under {share} of {count} draws of the uncertain inputs: {named}.",
            f"En duda: {named}. Menos del {share} de {count} sorteos de los datos inciertos confirman su reemplazo.",
        )


def _no_resale(view: PlanView) -> Iterator[str]:
    assets = view.scenario["assets"]
    if names := [name for name, asset in assets.items() if asset["price"] and "resale" not in asset]:
        yield no_resale(view, names)


def _not_on_sale(view: PlanView) -> Iterator[str]:
    """The type that the plan buys most of, among those that cannot be bought yet."""
    assets, schedule = view.scenario["assets"], view.summary["schedule"]
    lines = [line for line in schedule if assets[line["replaced_by"]].get("available_from_years")]
    if lines:
        name, _ = Counter(line["replaced_by"] for line in lines).most_common(1)[0]
        years = [line["year"] for line in lines if line["replaced_by"] == name]
        order = f"{view.say.number(len(years))} × {view.model(name)}"
        yield view.say(
            f"From year {years[0]} the plan buys {order}, which is not on sale yet. If it comes later or dearer, "
            "waiting for it may not pay.",
            f"Desde el año {years[0]} el plan compra {order}, que aún no está a la venta. Si llega más tarde o más "
            "caro, puede no compensar esperarlo.",
        )
