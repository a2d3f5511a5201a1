"""What a plan rests on."""

from collections.abc import Iterator

from fleetlife.report.plan.caveats import HOLDS_UP
from fleetlife.report.plan.view import PlanView
from fleetlife.report.wording.caveats import fitted_to
from fleetlife.report.wording.reasons import reason_text


def assumptions(view: PlanView) -> Iterator[str]:
    yield from _terms(view)
    yield from _rule_of_thumb(view)
    yield from _closed_form(view)
    yield from _search(view)
    yield from _simulation(view)
    yield from _baseline(view)
    yield from _draws(view)
    yield from fitted_to(view.findings, view.say)


def _terms(view: PlanView) -> Iterator[str]:
    say, summary = view.say, view.summary
    policy = view.quoted(summary["policy"])
    yield say(
        "Each unit is kept or replaced at the start of each year. Next year is year 1, which starts now.",
        "Cada unidad se conserva o se reemplaza al comienzo de cada año. El próximo año es el año 1, que empieza "
        "ahora.",
    )
    yield say(
        "The cost of a year's delay is in present value, and leaves later budgets aside.",
        "El coste de aplazar un año está en valor presente, y no tiene en cuenta los presupuestos posteriores.",
    )
    if summary["scenario"]["policies"]:
        yield say(
            f"Planned maintenance follows the policy {policy}. Its replacement triggers are left out.",
            f"El mantenimiento planificado sigue la política {policy}, sin sus criterios de reemplazo.",
        )
    if view.has_budget:
        limits = say("The budget limits purchases.", "El presupuesto limita las compras.")
        if summary["terms"]["trade_ins"]:
            limits = say("The budget limits purchases less trade-ins.", "El presupuesto limita compras menos ventas.")
        unspent = say("Unspent money is lost.", "El dinero no gastado se pierde.")
        if summary["terms"]["carry_over"]:
            unspent = say("Unspent money is carried over.", "El dinero no gastado pasa a los años siguientes.")
        overdue = say(
            "A unit is overdue if it is kept although, with no limit on money, it would be replaced.",
            "Una unidad está atrasada si se conserva aunque, sin límite de dinero, se reemplazaría.",
        )
        yield f"{limits} {unspent} {overdue}"
    if summary["terms"]["end"] == "sell":
        yield say(
            "All units are sold at the horizon, so little is bought in the last years.",
            "Todas las unidades se venden en el horizonte, por lo que en los últimos años se compra poco.",
        )
    else:
        credit, lcc = view.money(summary["end_credit"]), view.money(summary["cost"] + summary["end_credit"])
        yield say(
            f"The fleet goes on after the horizon. Plans are compared by their life-cycle cost, here {lcc}, less a "
            f"credit for what the last units would save after the horizon, here {credit}.",
            f"La flota sigue tras el horizonte. Los planes se comparan por su coste del ciclo de vida, aquí {lcc}, "
            f"menos un crédito por lo que las últimas unidades ahorrarían después, aquí {credit}.",
        )


def _rule_of_thumb(view: PlanView) -> Iterator[str]:
    say = view.say
    lives = "; ".join(
        f"{name}: {say('none', 'no tiene') if years is None else say.years(years)}"
        for name, years in view.summary["oldest_first"]["lives"].items()
    )
    yield say(
        f"Oldest first replaces the units that have reached their economic life ({lives}), and skips any that the "
        "money left cannot take.",
        f"La regla de las más viejas reemplaza las unidades que han alcanzado su vida económica ({lives}), y salta las "
        "que no caben en el dinero que queda.",
    )


def _closed_form(view: PlanView) -> Iterator[str]:
    say = view.say
    if view.summary["exact"] and not view.is_simulated:
        yield say(
            "The costs come from the closed form, which is exact for this fleet.",
            "Los costes salen de la forma cerrada, que es exacta para esta flota.",
        )
        return
    if view.is_simulated:
        yield say(
            "The closed form only proposed a plan for this fleet. The simulator chose among that plan, plain age "
            "rules and changes to their dates, all on the same random numbers.",
            "La forma cerrada solo propuso un plan para esta flota. El simulador eligió entre ese plan, reglas "
            "simples de edad y cambios en sus fechas, todos con los mismos números aleatorios.",
        )
    else:
        yield say(
            "The costs come from the closed form, which is not exact for this fleet. The gap is proven for those "
            "costs alone.",
            "Los costes salen de la forma cerrada, que no es exacta para esta flota. El margen vale solo para esos "
            "costes.",
        )
    keys: dict[str, list[str]] = {}
    for reason in view.summary["reasons"]:
        keys.setdefault(reason_text(reason, say), []).append(reason["key"])
    for text, paths in keys.items():
        yield f"{view.say.listed(paths, most=3)}: {text}"


def _search(view: PlanView) -> Iterator[str]:
    say, summary = view.say, view.summary
    cost, bound, gap = view.money(summary["cost"]), view.money(summary["bound"]), say.percent(summary["gap"], 3)
    if view.is_simulated:
        yield say(
            f"The plan costs {cost} in the simulator. It is the best that was found, and a better one may exist.",
            f"El plan cuesta {cost} en el simulador. Es el mejor que se halló, y puede existir otro mejor.",
        )
        return
    yield say(
        f"The plan costs {cost}, and it is proven that none within its budget costs under {bound}: a gap of {gap}.",
        f"El plan cuesta {cost}, y está probado que con su presupuesto ninguno baja de {bound}: un margen del {gap}.",
    )


def _simulation(view: PlanView) -> Iterator[str]:
    say, simulated = view.say, view.summary["simulated"]
    if simulated is None:
        return
    count, seed, lcc = say.number(simulated["replications"]), simulated["seed"], simulated["lcc"]
    mean, expected = view.money(lcc["mean"]), view.money(view.summary["closed_form_lcc"])
    error = say.number(None if lcc["stderr"] is None else round(lcc["stderr"], 6))
    yield say(
        f"In {count} replications (seed {seed}), with the units sold at the horizon, the life-cycle cost is "
        f"{mean}, with a standard error of {error}. The closed form gives {expected}.",
        f"En {count} réplicas (semilla {seed}), con las unidades vendidas en el horizonte, el coste del ciclo de "
        f"vida es de {mean}, con un error típico de {error}. La forma cerrada da {expected}.",
    )
    if saving := simulated["saving"]:
        amount, error = view.money(saving["mean"]), view.money(saving["stderr"])
        yield say(
            f"On the same random numbers, the saving against oldest first is {amount}, with a standard error of "
            f"{error}.",
            f"Con los mismos números aleatorios, el ahorro frente a la regla de las más viejas es de {amount}, con un "
            f"error típico de {error}.",
        )


def _baseline(view: PlanView) -> Iterator[str]:
    if today := view.baseline:
        policy, cost = view.quoted(today["policy"]), view.money(today["lcc"]["mean"])
        saving, error = view.money(today["saving"]["mean"]), view.money(today["saving"]["stderr"])
        yield view.say(
            f"Today's practice, {policy}, is simulated as it stands, with no budget, and costs {cost}. On the same "
            f"random numbers the plan saves {saving}, with a standard error of {error}. Both sell their units at the "
            "horizon, so what either would save after it is left out.",
            f"La práctica actual, {policy}, se simula tal cual, sin presupuesto, y cuesta {cost}. Con los mismos "
            f"números aleatorios el plan ahorra {saving}, con un error típico de {error}. Ambos venden sus unidades en "
            "el horizonte, y no se cuenta lo que ahorrarían después.",
        )


def _draws(view: PlanView) -> Iterator[str]:
    if (draws := view.summary["draws"]) and draws["planned"]:
        count, share = draws["planned"], view.say.percent(HOLDS_UP, 0)
        yield view.say(
            f"The plan was made afresh at {count} draws of the uncertain inputs. A choice holds up in those that also "
            f"replace its unit next year, and is in doubt under {share}.",
            f"El plan se rehízo con {count} sorteos de los datos inciertos. Una elección se mantiene en los que "
            f"también reemplazan su unidad el próximo año, y es dudosa por debajo del {share}.",
        )
