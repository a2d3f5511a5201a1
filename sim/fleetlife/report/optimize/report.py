"""The report of `optimize`: the best values, what they save, and how much room there is around them."""

from collections.abc import Iterator

import tomli_w

from fleetlife.report.document import Document, Grid
from fleetlife.report.optimize.charts import charts
from fleetlife.report.optimize.story import story, story_basis
from fleetlife.report.optimize.view import OptimizeView
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings
from fleetlife.results.optimize import LEVELS, Extent, OptimizeSummary

_LEVEL_NAMES = {
    "availability": ("availability", "disponibilidad"),
    "service_level": ("service level", "nivel de servicio"),
}
_MOST_LISTED = 4


def best_scenario(findings: Findings[OptimizeSummary]) -> str:
    """The winning scenario as TOML."""
    heading = "# The scenario at the best values that `fleetlife optimize` found.\n"
    return heading + tomli_w.dumps(findings.summary["best_scenario"])


def document(findings: Findings[OptimizeSummary], language: Language) -> Document:
    view = OptimizeView(findings, language)
    title = language("The best policy", "La mejor política")
    return Document(
        title=f"{view.summary['name']}: {title.lower()}" if view.summary["name"] else title,
        verdict=[*_best(view), _saving(view), *_floors(view), *_edges(view), *story(view), *_written(view)],
        headline=[_values_grid(view), *_policies_grid(view)],
        body=[*charts(view), _costs_grid(view)],
        assumptions=list(_assumptions(view)),
        attachments={"best.toml": best_scenario(findings)},
    )


def _best(view: OptimizeView) -> Iterator[str]:
    say, best = view.say, view.summary["best"]
    policy, settings = view.quoted(best["policy"]), view.settings(best["values"])
    yield say(f"Best: policy {policy} with {settings}.", f"Lo mejor: la política {policy} con {settings}.")
    basis = say("exact, from the closed form", "exacto, por la forma cerrada")
    if view.summary["method"] == "simulation":
        count = say.number(view.summary["replications"])
        basis = say(f"on {count} fresh replications", f"en {count} réplicas nuevas")
    yield f"{view.objective_name}: {view.amount(best['objective'], best)} ({basis})."


def _saving(view: OptimizeView) -> str:
    say, saving, start = view.say, view.summary["saving"], view.summary["start"]
    name = view.quoted(start["policy"])
    against = say(f"{name} as it stands", f"{name} tal como está")
    amount = view.amount(abs(saving["mean"]), saving)
    if saving["share"] is not None:
        amount += f" ({say.percent(abs(saving['share']), 1 if abs(saving['share']) >= 0.001 else 3)})"
    if not saving["mean"] and not saving["stderr"]:
        return say(f"It saves nothing: {against} is as good.", f"No ahorra nada: {against} es igual de buena.")
    if not saving["distinguishable"]:
        amount = view.amount(saving["mean"], saving)
        return say(
            f"The replications cannot tell it from {against}: the saving is {amount}.",
            f"Las réplicas no la distinguen de {against}: el ahorro es de {amount}.",
        )
    if saving["mean"] > 0:
        return say(f"It saves {amount} against {against}.", f"Ahorra {amount} frente a {against}.")
    if start["meets_floors"]:
        ending = say(", so keep that.", ", así que conviene mantenerla.")
    else:
        ending = say(", which misses the floor.", ", que no cumple el mínimo.")
    return say(f"It costs {amount} more than {against}", f"Cuesta {amount} más que {against}") + ending


def _floors(view: OptimizeView) -> Iterator[str]:
    say = view.say
    for level, floor in view.summary["floors"].items():
        name, reached = say(*_LEVEL_NAMES[level]), say.percent(view.summary["best"][level]["mean"], 3)
        wanted = view.value(floor, is_rate=True)
        yield say(
            f"Its {name} is {reached}, for a floor of {wanted}.", f"Su {name} es del {reached}; el mínimo, {wanted}."
        )


def _edges(view: OptimizeView) -> Iterator[str]:
    for path, side in view.summary["best"]["at_edge"].items():
        lado = "inferior" if side == "low" else "superior"
        yield view.say(
            f"Nothing beats the {side} edge of the range of {view.short(path)}.",
            f"Nada mejora el extremo {lado} del intervalo de {view.short(path)}.",
        )


def _written(view: OptimizeView) -> Iterator[str]:
    if file := view.summary.get("best_scenario_file"):
        yield view.say(f"The scenario at these values is in {file}.", f"El escenario con estos valores está en {file}.")


def _listed(view: OptimizeView, path: str, extent: Extent) -> str:
    """Some values of a list, or some stretches of a range."""
    spans = extent.get("ranges") or [[value] for value in extent["values"]]
    texts = [view.say(" to ", " a ").join(dict.fromkeys(view.value_of(path, x) for x in span)) for span in spans]
    if len(texts) > _MOST_LISTED + 1:
        texts[_MOST_LISTED - 1 : -1] = ["..."]
    return view.say(", ", "; ").join(texts)


def _values_grid(view: OptimizeView) -> Grid:
    say, summary = view.say, view.summary
    within, rows = view.within, []
    for path, value in summary["best"]["values"].items():
        axis = view.axes[path]
        tried: Extent = {"values": axis["values"]} if "values" in axis else {"ranges": [[axis["low"], axis["high"]]]}
        values = [view.value_of(path, x) for x in (summary["start"]["values"][path], value)]
        near = _listed(view, path, summary["near_optimal"]["paths"][path])
        rows.append([view.short(path), _listed(view, path, tried), *values, near])
    header = say(f"Setting|Tried|Was|Best|Within {within}", f"Ajuste|Probado|Antes|Mejor|A menos del {within}")
    note = say(
        f"The last column is where each setting can go, alone, for at most {within} more.",
        f"La última columna dice hasta dónde puede ir cada ajuste, por sí solo, con un sobrecoste máximo del {within}.",
    )
    return Grid(say("The best values", "Los mejores valores"), header.split("|"), rows, (0, 1, 4), note)


def _policies_grid(view: OptimizeView) -> Iterator[Grid]:
    say, policies = view.say, view.summary["policies"]
    if len(policies) < 2:
        return
    rows = []
    for name, found in policies.items():
        over = say.number(found["over_best"]["mean"]) + view.margin(found["over_best"])
        misses = "" if found["meets_floors"] else say(" (misses the floor)", " (no cumple el mínimo)")
        rows.append([name + misses, view.settings(found["values"]), say.number(found["objective"]), over])
    header = say("Policy|Its best values|Cost|Over the best", "Política|Sus mejores valores|Coste|Sobre la mejor")
    yield Grid(view.in_currency(view.objective_name), header.split("|"), rows, (0, 1))


def _costs_grid(view: OptimizeView) -> Grid:
    say, rows = view.say, []
    best, start = view.summary["best"], view.summary["start"]
    for label, found in ((say("Best", "Mejor"), best), (say("As it stands", "Tal como está"), start)):
        interval = say(" to ", " a ").join(map(say.number, found["interval"])) if found["stderr"] else "-"
        levels = [say.percent(found[level]["mean"], 3) for level in LEVELS]
        rows.append([label, found["policy"], say.number(found["objective"]), interval, *levels])
    header = say(
        "|Policy|Cost|95% interval|Availability|Service level",
        "|Política|Coste|Intervalo del 95 %|Disponibilidad|Nivel de servicio",
    )
    return Grid(view.in_currency(view.objective_name), header.split("|"), rows, (0, 1))


def _about_the_objective(view: OptimizeView) -> Iterator[str]:
    say, objective = view.say, view.summary["objective"]
    if objective not in ("eac", "endless"):
        yield from view.horizon()
        yield say(
            "The best age or interval for one horizon need not be the best for another. For a fleet that goes on "
            "indefinitely, use the objective endless.",
            "La mejor edad o el mejor intervalo para un horizonte pueden no serlo para otro. Para una flota que sigue "
            "indefinidamente, use el objetivo endless.",
        )
        return
    fleet = say("a fleet that starts new", "una flota que empieza nueva")
    if objective == "endless":
        fleet = say(
            "the fleet as it stands, with units in service at their resale value",
            "la flota tal como está, con las unidades en servicio a su valor de reventa",
        )
    yield say(
        f"The cost is the level yearly amount of following the policy for ever, for {fleet}. Where no rule says "
        "when to replace, that is done at the horizon's age.",
        f"El coste es el importe anual constante de seguir la política para siempre, para {fleet}. Si ninguna "
        "regla dice cuándo reemplazar, se hace a la edad del horizonte.",
    )


def _assumptions(view: OptimizeView) -> Iterator[str]:
    say, summary = view.say, view.summary
    yield from _about_the_objective(view)
    yield from story_basis(view)
    points = say.number(sum(found["points"] for found in summary["policies"].values()))
    yield say(
        f"{points} points were tried: a grid over the whole of each range, then finer grids around its best minima.",
        f"Se probaron {points} puntos: una malla que cubre cada intervalo y otras más finas en sus mejores mínimos.",
    )
    if summary["method"] == "simulation":
        searched = view.money(summary["best"]["objective_in_search"])
        seed, fresh = summary["seed"], summary["fresh_seed"]
        yield say(
            f"The search compared points on common random numbers (seed {seed}), where the winner cost {searched}. "
            f"Its cost and saving here come from others (seed {fresh}), so the choice does not flatter them. ± is "
            "half of the 95% interval, which is paired for the saving.",
            f"La búsqueda comparó los puntos con números aleatorios comunes (semilla {seed}), y el ganador costó "
            f"{searched}. Su coste y su ahorro salen aquí de otros (semilla {fresh}), para que la elección no los "
            "favorezca. ± es la mitad del intervalo del 95 %, pareado en el caso del ahorro.",
        )
    yield from view.engine_check()
    yield from view.key_to(view.axes)
