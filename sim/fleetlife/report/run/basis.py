"""What a run's answer rests on: its check against theory, its uncertain inputs and its assumptions."""

from collections.abc import Iterator

from fleetlife.report.document import Grid
from fleetlife.report.run.checks import checks_in_full
from fleetlife.report.run.view import MOST_ASSETS_DRAWN, MOST_POLICIES_DRAWN, RunView
from fleetlife.report.wording.caveats import fitted_to
from fleetlife.report.wording.reasons import reason_text
from fleetlife.results.run import PrecisionOutcome, UncertainInput

_TIMINGS = {
    "year-end": ("at the end of their year", "al final de su año"),
    "mid-year": ("in the middle of their year", "a mitad de su año"),
    "year-start": ("at the start of their year", "al principio de su año"),
    "continuous": ("when they arise", "cuando se producen"),
}


def theory_grid(run: RunView) -> Grid:
    say, rows = run.say, []
    findings = {
        True: say("agrees", "coincide"),
        False: say("DISAGREES", "NO COINCIDE"),
        None: say("approximate", "aproximada"),
    }
    for name, policy in run.policies.items():
        theory = policy["closed_form"]
        gap = theory["comparison"]
        costs = [run.amount(cost) for cost in (policy["lcc"]["mean"], theory["lcc"]["mean"], gap["difference"])]
        rows.append(
            [
                run.name(name),
                *costs,
                say.number(gap["z"], decimals=2),
                say.number(gap["distance"], decimals=4),
                findings[gap["agrees"]],
            ]
        )
    header = say(
        "Policy|Simulated mean|Closed form|Difference|z|Distance|Finding",
        "Política|Media simulada|Forma cerrada|Diferencia|z|Distancia|Resultado",
    )
    gap = run.best["closed_form"]["comparison"]
    z, distance = say.number(gap["z_limit"], decimals=2), say.number(gap["distance_limit"], decimals=4)
    note = say(
        "The closed form is a calculation independent of the simulation. z is the difference in "
        "standard errors, and the distance is the greatest gap between the two distributions (Kolmogorov). Where the "
        f"closed form is exact, they agree if z is within ±{z} and the distance is under {distance}.",
        "La forma cerrada es un cálculo independiente de la simulación. z es la diferencia en errores estándar, y "
        "la distancia es la mayor separación entre las dos distribuciones (Kolmogórov). Cuando la forma cerrada es "
        f"exacta, coinciden si z está dentro de ±{z} y la distancia es menor que {distance}.",
    )
    return Grid(
        run.in_currency(say("The check against theory", "El contraste con la teoría")),
        header.split("|"),
        rows,
        note=note,
    )


def reasons_grid(run: RunView) -> Iterator[Grid]:
    say = run.say
    reasons: dict[str, tuple[dict[str, None], dict[str, None]]] = {}
    for name, policy in run.policies.items():
        for reason in policy["closed_form"]["reasons"]:
            keys, names = reasons.setdefault(reason_text(reason, say), ({}, {}))
            keys[reason["key"]] = names[name] = None
    rows = [
        [
            text,
            run.say.listed(list(keys), most=1),
            say("all", "todas") if len(names) == len(run.policies) else run.listed_policies(list(names)),
        ]
        for text, (keys, names) in reasons.items()
    ]
    if rows:
        title = say("Why the closed form is not exact", "Por qué la forma cerrada no es exacta")
        header = [say("Reason", "Motivo"), say("In the scenario", "En el escenario"), say("Policies", "Políticas")]
        yield Grid(title, header, rows, text_columns=(0, 1, 2))


def inputs_grid(run: RunView, inputs: dict[str, UncertainInput]) -> Grid:
    say = run.say
    rows = [
        [path, *(say.number(draws[key]) for key in ("p5", "p50", "p95")), run.share(draws["share_truncated"])]
        for path, draws in inputs.items()
    ]
    header = say("Input|P5|Median|P95|Cut off as invalid", "Dato|P5|Mediana|P95|Descartado por no válido")
    note = say(
        'Each is drawn once for each future. "Known inputs" are the values in the scenario instead.',
        "Cada uno se sortea una vez por futuro. Los «datos conocidos» son, en cambio, los valores del escenario.",
    )
    return Grid(say("Uncertain inputs", "Datos inciertos"), header.split("|"), rows, note=note)


def assumptions(run: RunView) -> list[str]:
    return [*_scenario(run), *fitted_to(run.findings, run.say), *_simulation(run), checks_in_full(run), *_left_out(run)]


def _scenario(run: RunView) -> Iterator[str]:
    say, economics, horizon = run.say, run.scenario["economics"], run.say.years(run.scenario["horizon_years"])
    rate, inflation, tax = (say.number(100 * economics[key]) for key in ("discount_rate", "inflation", "tax_rate"))
    timing = say(*_TIMINGS[economics["timing"]])
    yield say(
        f"Costs are counted over {horizon} and discounted at {rate}% a year, with inflation of {inflation}%. "
        f"Running costs are paid {timing}.",
        f"Los costes abarcan {horizon} y se descuentan al {rate} % anual, con una inflación del {inflation} %. "
        f"Los costes de operación se pagan {timing}.",
    )
    if economics["tax_rate"]:
        yield say(f"Costs are after tax at {tax}%.", f"Los costes son después de impuestos, al {tax} %.")
    yield say(
        "The life-cycle cost is purchases and running costs, less sales and revenue, in present value. Units are "
        "bought at the start, or counted at their resale value if already in service, and are sold at the horizon.",
        "El coste del ciclo de vida son las compras y los costes de operación, menos ventas e ingresos, en valor "
        "presente. Las unidades se compran al inicio, o cuentan por su valor de reventa si ya están en servicio, y se "
        "venden al final del horizonte.",
    )
    for name, asset in run.scenario["assets"].items():
        count, price, used = run.units(name), run.money(asset["price"]), run.units_in_service(name)
        facts = [say.count(count, say("unit", "unidad"), say("units", "unidades"))]
        if not count:
            facts = [say("a candidate, not yet owned", "un candidato, aún sin unidades")]
        if "max_age_years" in asset:
            age = say.years(asset["max_age_years"])
            facts.append(say(f"replaced by the age of {age}", f"se reemplaza como tarde a la edad de {age}"))
        if used:
            facts.append(say(f"{say.number(used)} already in service", f"{say.number(used)} ya en servicio"))
        if "duty" in asset:
            facts.append(say(f"{asset['duty']} needed on duty", f"se necesitan {asset['duty']} en marcha"))
        if "resale" not in asset:
            facts.append(say("no resale value", "sin valor de reventa"))
        yield f"{run.quoted(name)}: {', '.join(facts)}; {say('price new', 'precio de una nueva')}, {price}."


def _simulation(run: RunView) -> Iterator[str]:
    say, summary = run.say, run.summary
    count = say.number(summary["replications"])
    engine = "SimPy" if summary["engine"] == "simpy" else say("compiled", "compilado")
    yield say(
        f"Futures (replications) simulated with the {engine} engine: {count}, the same for every policy. Intervals are "
        "at 95%, and measure the error of simulation, not errors in the inputs.",
        f"Futuros (réplicas) simulados con el motor {engine}: {count}, los mismos para todas las políticas. Los "
        "intervalos son del 95 % y miden el error de la simulación, no los errores de los datos.",
    )
    if summary["band_replications"] < summary["replications"]:
        count = say.number(summary["band_replications"])
        yield say(
            f"Yearly bands and budgets use the first {count}.",
            f"Las bandas y los presupuestos anuales usan los primeros {count}.",
        )
    if check := summary["engine_check"]:
        count, years, units = (
            say.number(check["replications"]),
            say.years(check["years"]),
            say.number(check.get("units")),
        )
        yield say(
            f"A second engine, SimPy, replayed {years} of the first futures ({count} for each policy; units: {units}), "
            "and agrees.",
            f"Un segundo motor, SimPy, repitió {years} de los primeros futuros ({count} por política; unidades: "
            f"{units}), y coincide.",
        )
    if precision := summary["precision"]:
        yield _precision(run, precision)


def _precision(run: RunView, precision: PrecisionOutcome) -> str:
    say = run.say

    def shown(half_width: float) -> str:
        return say.number(100 * half_width) + say("%", " %") if precision["relative"] else run.money(half_width)

    target = shown(precision["target"])
    outcome = say("reached", "se alcanzó") if precision["reached"] else say("NOT reached", "NO se alcanzó")
    widest = "" if precision["half_width"] is None else f" (±{shown(precision['half_width'])})"
    return say(
        f"A precision of ±{target} was asked for each mean cost, and was {outcome}{widest}.",
        f"Se pidió una precisión de ±{target} para cada coste medio, y {outcome}{widest}.",
    )


def _left_out(run: RunView) -> Iterator[str]:
    if len(run.best["economic_life"]) > MOST_ASSETS_DRAWN or len(run.policies) > MOST_POLICIES_DRAWN:
        yield run.say(
            f"Figures by asset show the first {MOST_ASSETS_DRAWN} types, and costs by category the "
            f"{MOST_POLICIES_DRAWN} cheapest policies. The workbook has them all.",
            f"Las figuras por equipo muestran los {MOST_ASSETS_DRAWN} primeros tipos, y los costes por categoría, las "
            f"{MOST_POLICIES_DRAWN} políticas más baratas. El libro de cálculo los incluye todos.",
        )
