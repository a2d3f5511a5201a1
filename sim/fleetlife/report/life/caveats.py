"""What could change the decision of `life`, and what to try next."""

from collections.abc import Iterable, Iterator

from fleetlife.report.document import Caveat
from fleetlife.report.life.chain import resale_doubt
from fleetlife.report.life.view import LifeView
from fleetlife.report.wording.caveats import beyond_the_data
from fleetlife.report.wording.short_life import short_life_sentence
from fleetlife.results.common import Reason
from fleetlife.results.life import AssetLife

_CAUSES = {
    "downtime": ("jobs take time", "los trabajos llevan tiempo"),
    "spares": ("spares may run out", "pueden faltar repuestos"),
    "repair": ("repairs remove wear", "las reparaciones quitan desgaste"),
    "random_drift": ("health drifts at random", "la salud cambia al azar"),
    "failure_trigger": ("failures trigger replacement", "los fallos provocan reemplazos"),
    "repair_warranty": ("repairs have a warranty", "las reparaciones tienen garantía"),
    "moved_changes": ("failures move change-outs", "los fallos mueven los cambios de piezas"),
    "fatal_calendar": ("one life is not like the next", "una vida no es como la siguiente"),
    "fatal_fleet": ("units of like age are grouped", "se agrupan unidades de edad parecida"),
    "later_lives": ("one life is not like the next", "una vida no es como la siguiente"),
    "fatal_succession": ("failures end lives while machines change", "los fallos acaban vidas y las máquinas cambian"),
    "short_lives": ("lives are very short or regular", "las vidas son muy cortas o regulares"),
}


def causes(view: LifeView, codes: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(view.say(*_CAUSES.get(code, (code, code))) for code in codes))


def unmet(view: LifeView) -> dict[str, dict[str, Reason]]:
    """The assumptions that fail and that no simulation made good, by code and then by key."""
    found: dict[str, dict[str, Reason]] = {}
    reasons = []
    for life in view.lives.values():
        reasons += [r for r in life["reasons"] if "simulation" not in life or r["code"] == "uncertainty"]
        if "overhaul" in life:
            reasons += life["overhaul"]["reasons"]
    if "lcc" in view.summary:
        reasons += view.summary["lcc"]["reasons"]
    for reason in reasons:
        found.setdefault(reason["code"], {})[reason["key"]] = reason
    return found


def caveats(view: LifeView) -> Iterator[Caveat]:
    """The gravest first."""
    say, beyond = view.say, beyond_the_data(view.findings)
    resale = [text for name, life in view.shown if (text := resale_doubt(view, view.subject(name), life))]
    yield from resale[:1]
    yield from beyond
    yield from resale[1:]
    if ended := [view.unit(d) for d in view.decisions if not d["table"] and not d.get("at_max_age")]:
        names = view.say.listed(ended, most=2)
        yield say(
            f"No figures reach past the present age of {names}. That alone is why the advice is to replace now.",
            f"No hay cifras más allá de la edad actual de {names}. Solo por eso se aconseja reemplazar ya.",
        )
    for name, life in view.shown:
        if "short_life" in life and life["short_life"]["at_limit"] and life["limit_reason"] != "at_once":
            yield short_life_sentence(view, view.subject(name), life["short_life"])
    if any(decision["challenger_at_limit"] for decision in view.decisions):
        yield say(
            "A new unit has no economic life within the ages studied, so it may cost less than is counted here.",
            "Una unidad nueva no tiene vida económica en las edades estudiadas, así que podría costar menos.",
        )
    reasons = unmet(view)
    is_uncertain = reasons.pop("uncertainty", None) and not any("fitted_range" in life for life in view.lives.values())
    if reasons:
        what = say("This", "Esto")
        if view.is_simulated:
            what = say("What was not simulated", "Lo que no se simuló")
        why = causes(view, reasons)
        yield say(f"{what} is an approximation ({why}).", f"{what} es una aproximación ({why}).")
    yield from filter(None, (_close_ages(view, name, life) for name, life in view.shown))
    if is_uncertain:
        yield say("Uncertain inputs are at their stated values.", "Los datos inciertos toman su valor indicado.")


def _close_ages(view: LifeView, name: str, life: AssetLife) -> str:
    """Where the simulation leaves open an age that is not within 1% anyway."""
    ages, near = life["simulation"]["confidence_set"] if "simulation" in life else [], life["range_1_percent"]
    if all(near["low"] <= age <= near["high"] for age in ages):
        return ""
    who, span = view.subject(name), view.age_span(min(ages), max(ages))
    return view.say(
        f"The simulation cannot settle the best age for {who}: it is {span}.",
        f"La simulación no precisa la mejor edad para {who}: es {span}.",
    )


def hints(view: LifeView) -> Iterator[str]:
    say = view.say
    limits = [life["limit_reason"] for name, life in view.shown if not view.outlasts_the_data(name)]
    if "list_ends" in limits:
        yield say("Lengthen the lists by age to look further.", "Alargue las listas por edad para mirar más lejos.")
    if any("later_loss" in other for _, life in view.shown for other in life.get("other_resale", [])):
        yield say("Give `resale`, or fit it to sales.", "Indique `resale`, o ajústelo a ventas.")
    if unmet(view):
        yield say(
            "To check it, with the effect of any uncertain inputs, use fleetlife run.",
            "Para comprobarlo, con el efecto de los datos inciertos, use fleetlife run.",
        )
    if view.baseline is None and len(view.summary.get("scenario", {}).get("policies", {})) > 1:
        yield say(
            "To see what it saves against the policy that you follow today, add --set baseline=NAME",
            "Para ver lo que ahorra frente a la política que sigue hoy, añada --set baseline=NOMBRE",
        )
    if view.baseline is not None and not all("baseline" in life for _, life in view.owned):
        yield say("fleetlife run can cost today's practice.", "fleetlife run puede valorar la práctica actual.")
