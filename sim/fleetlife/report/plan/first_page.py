"""Page one of `plan`: next year's replacements and cash, the saving, the range, and what could change them."""

from collections.abc import Iterator

from fleetlife.report.document import FirstPage
from fleetlife.report.plan import charts
from fleetlife.report.plan.caveats import caveats
from fleetlife.report.plan.facts import facts
from fleetlife.report.plan.lists import first_replacements
from fleetlife.report.plan.verdict import cost_range, decision, more_money, saving
from fleetlife.report.plan.view import PlanView
from fleetlife.report.wording.caveats import with_warnings

_NO_GAP = 1e-5


def first_page(view: PlanView) -> FirstPage:
    return FirstPage(
        decision=decision(view),
        saving=" ".join(saving(view)),
        cost_range=cost_range(view),
        remarks=[" ".join(more_money(view))],
        facts=facts(view),
        caveats=with_warnings(caveats(view), view.findings),
        table=first_replacements(view),
        figure=charts.spending(view) if view.summary["schedule"] else None,
        checks=f"{view.say('Checks', 'Comprobaciones')}: {_gap(view)}; {_distance(view)}.",
    )


def _gap(view: PlanView) -> str:
    say, summary = view.say, view.summary
    if view.is_simulated:
        return say("the best plan found by simulation", "el mejor plan hallado por simulación")
    text = say("no plan costs less", "ningún plan cuesta menos")
    if summary["gap"] >= _NO_GAP:
        gap = view.share(summary["gap"])
        text = say(f"within {gap} of the best plan", f"a un {gap} o menos del mejor plan")
    return text if summary["exact"] else text + say(", on approximate costs", ", con costes aproximados")


def _distance(view: PlanView) -> str:
    say, simulated = view.say, view.summary["simulated"]
    if simulated is None:
        if view.is_simulated:
            return say("its cost has no range", "su coste no tiene rango")
        return say("it was not simulated, so its cost has no range", "no se ha simulado, y su coste no tiene rango")
    if view.is_simulated:
        count = say.number(simulated["replications"])
        return say(f"costed on {count} fresh replications", f"valorado con {count} réplicas nuevas")
    if simulated["agrees"]:
        return say("the simulation agrees", "la simulación concuerda")
    distance = view.round_money(abs(simulated["distance"]))
    if simulated["distance"] > 0:
        return say(f"the simulation finds {distance} more", f"la simulación da {distance} más")
    return say(f"the simulation finds {distance} less", f"la simulación da {distance} menos")


def hints(view: PlanView) -> Iterator[str]:
    say, summary = view.say, view.summary
    if file := summary["plan_scenario_file"]:
        yield say(f"The plan is in {file}, as a scenario.", f"El plan está en {file}, como escenario.")
    if summary["timed_out"]:
        yield say("To let the search finish, raise --time-limit.", "Para que la búsqueda termine, suba --time-limit.")
    if summary["scenario"].get("baseline") is None:
        if summary["scenario"]["policies"]:
            yield say(
                "For the saving against today's practice, name its policy: --set baseline=NAME",
                "Para ver el ahorro frente a la práctica actual, indique su política: --set baseline=NOMBRE",
            )
    elif summary["simulated"] is None:
        yield say(
            "The saving against today's practice needs a simulation: leave out --replications 0.",
            "El ahorro frente a la práctica actual exige simular: quite --replications 0.",
        )
