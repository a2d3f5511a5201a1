"""The life-cycle cost of each policy: the ranking, the spread, and where the money goes."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fleetlife.report.document import Chart, Grid
from fleetlife.report.render import style
from fleetlife.report.run.view import MOST_POLICIES_DRAWN, RunView
from fleetlife.results.run import SimulatedCost

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CATEGORIES = {
    "purchase": ("Purchases", "Compras"),
    "resale": ("Resale", "Reventa"),
    "tax": ("Tax", "Impuestos"),
    "revenue": ("Revenue", "Ingresos"),
    "downtime": ("Downtime", "Paradas"),
    "shortfall": ("Shortfall of duty", "Déficit de servicio"),
    "failures": ("Failures", "Fallos"),
    "overhauls": ("Overhauls", "Mantenimientos mayores"),
    "inspections": ("Inspections", "Inspecciones"),
    "change_outs": ("Change-outs", "Cambios de piezas"),
    "spares": ("Spares", "Repuestos"),
    "crews": ("Crews", "Cuadrillas"),
}
_MOST_IN_ONE_TABLE = 6
_POLICIES_ACROSS = 4  # where they take several tables


def sampling_grid(run: RunView) -> Grid:
    say, policies = run.say, run.policies.values()
    columns = {
        say("Policy", "Política"): [run.name(name) for name in run.policies],
        say("Mean", "Media"): [run.amount(policy["lcc"]["mean"]) for policy in policies],
        "±": [run.margin(policy["lcc"]["interval"]) for policy in policies],
    }
    note = say(
        "± is the 95% interval of the mean. More replications narrow it. It is not the risk in the cost.",
        "± es el intervalo del 95 % de la media. Más réplicas lo estrechan. No es el riesgo del coste.",
    )
    if run.has_choice and "chance_best" in run.best:
        chances = [run.share(policy["chance_best"], decimals=0) for policy in policies]
        columns[say("Chance best", "Prob. de ser la mejor")] = chances
        note += say(" The chance is over the uncertain inputs.", " La probabilidad es sobre los datos inciertos.")
    return Grid.of_columns(run.in_currency(say("Sampling error", "Error de muestreo")), columns, note=note)


def differences_grid(run: RunView) -> Iterator[Grid]:
    """Every pair of the cheapest policies. With two, page one has said it."""
    say, shown = run.say, list(run.policies)[:_MOST_IN_ONE_TABLE]
    pairs = [pair for pair in run.summary.get("differences", []) if pair["policy"] in shown]
    if len(pairs) < 2:
        return
    header = [say("Policy", "Política"), say("Against", "Frente a"), say("Costs more by", "Cuesta más en")]
    rows = [[run.name(pair["policy"]), run.name(pair["against"]), run.amount(pair["mean"])] for pair in pairs]
    note = ""
    if run.varies:
        header.append(say("95% interval", "Intervalo del 95 %"))
        rows = [[*row, run.span(*pair["interval"])] for row, pair in zip(rows, pairs, strict=True)]
        note = say(
            "Both policies meet the same futures. The intervals are sampling error, and hold all together.",
            "Ambas políticas afrontan los mismos futuros. Los intervalos son error de muestreo, y valen en conjunto.",
        )
    if len(shown) < len(run.policies):
        note += say(" The workbook has every pair.", " El libro de cálculo tiene todos los pares.")
    title = run.in_currency(say("One policy against another", "Una política frente a otra"))
    yield Grid(title, header, rows, text_columns=(0, 1), note=note.strip())


def _lcc(run: RunView) -> str:
    return run.say("Life-cycle cost", "Coste del ciclo de vida")


def ranking_chart(run: RunView) -> Chart:
    say, policies = run.say, list(run.policies.values())

    def draw(axes: "Axes") -> None:
        overs = [policy["over_best"] for policy in policies]
        shades = [style.PRIMARY if over["distinguishable"] else style.NEUTRAL for over in overs]
        axes.barh(range(len(overs)), [over["mean"] for over in overs], height=0.6, color=shades)
        for row, over in enumerate(overs):
            low, high = (over["mean"] if end is None else end for end in over["interval"])
            if high > low:
                axes.plot([low, high], [row, row], color=style.INK, linewidth=1, marker="|")
            text = f"+{run.amount(over['mean'])}" if row else say("lowest cost", "menor coste")
            style.beside(axes, high, row, text, style.INK if row else style.GOOD)
        left, right = axes.get_xlim() if any(over["mean"] for over in overs) else (0, 1)
        axes.set_xlim(left, right + 0.45 * (right - left))
        style.name_rows(axes, [run.name(name) for name in run.policies])
        style.money_axis(axes, "x", say("Extra life-cycle cost", "Coste adicional"), run.currency, say)

    reading = say(
        "What each policy costs above the cheapest.", "Lo que cuesta cada política por encima de la más barata."
    )
    if run.varies:
        reading = say(
            "What each policy costs above the cheapest, in the same futures. The 95% intervals hold all together; "
            "one that reaches zero leaves the order open.",
            "Lo que cuesta cada política por encima de la más barata, en los mismos futuros. Los intervalos del 95 % "
            "valen en conjunto; si uno llega a cero, el orden queda abierto.",
        )
    title = say("How the policies rank", "Clasificación de las políticas")
    return Chart("ranking", title, reading, draw, style.rows_height(len(policies), extra=0.8))


def distribution_chart(run: RunView) -> Chart:
    say, lcc, theory, bins = run.say, run.best["lcc"], run.best["closed_form"], run.table("distribution")
    is_flat = len(bins["low"]) == 1

    def draw(axes: "Axes") -> None:
        simulated, closed = say("Simulation", "Simulación"), closed_form_label(run, theory["exact"])
        if is_flat:
            axes.plot([lcc["mean"]] * 2, [0, 1], color=style.PRIMARY, lw=8, solid_capstyle="butt", label=simulated)
            axes.plot([theory["lcc"]["mean"]], [1], "o", color=style.ACCENT, markersize=9, label=closed)
        else:
            edges = [*bins["low"], bins["high"][-1]]
            axes.stairs(bins["simulated_share"], edges, fill=True, color=style.PRIMARY, alpha=0.45, label=simulated)
            middles = [(low + high) / 2 for low, high in zip(bins["low"], bins["high"], strict=True)]
            _closed_form_curve(run, axes, middles, bins["closed_form_share"], closed)
            axes.axvline(lcc["mean"], color=style.INK, linewidth=1, label=say("Mean", "Media"))
            axes.axvline(lcc["p90"], color=style.INK, linewidth=1, linestyle="--", label="P90")
        axes.set_ylim(bottom=0)
        style.money_axis(axes, "x", _lcc(run), run.currency, say)
        style.percent_axis(axes, "y", say("Futures", "Futuros"), say)
        style.legend(axes)

    low, high, mean = run.amount(lcc["p5"]), run.money(lcc["p95"]), run.money(lcc["mean"])
    reading = say(
        f"Nine in ten futures cost from {low} to {high}.", f"Nueve de cada diez futuros cuestan entre {low} y {high}."
    )
    if not lcc["sd"]:
        reading = say(f"Every simulated future costs {mean}.", f"Todos los futuros simulados cuestan {mean}.")
    title = run.about_best(say("What it may cost", "Lo que puede costar"))
    return Chart("lcc_distribution", title, reading, draw, height=2.0 if is_flat else 3.1)


def _closed_form_curve(run: RunView, axes: "Axes", costs: list[float], shares: list[float], label: str) -> None:
    """An approximation that lies elsewhere, or is much narrower, is shown by its mean so as not to dwarf the rest."""
    theory, tallest = run.best["closed_form"], max(run.table("distribution")["simulated_share"])
    if theory["exact"] or (sum(shares) > 0.5 and max(shares) < 3 * tallest):
        axes.plot(costs, shares, color=style.ACCENT, label=label)
    else:
        axes.axvline(theory["lcc"]["mean"], color=style.ACCENT, label=f"{label}: {run.say('mean', 'media')}")


def closed_form_label(run: RunView, exact: bool) -> str:
    return run.say("Closed form", "Forma cerrada") + ("" if exact else run.say(" (approximate)", " (aprox.)"))


def spread_grid(run: RunView) -> Grid:
    say = run.say
    headings = [say("Standard deviation", "Desviación estándar"), "P5", say("Median", "Mediana"), "P90", "P95"]
    headings.append(say("CVaR 90%", "CVaR 90 %"))

    def row(label: str, lcc: SimulatedCost) -> list[str]:
        return [label, *map(run.amount, (lcc["sd"], lcc["p5"], lcc["p50"], lcc["p90"], lcc["p95"], lcc["cvar90"]))]

    rows = []
    for name, policy in run.policies.items():
        rows.append(row(run.name(name), policy["lcc"]))
        if known := policy.get("without_uncertainty"):
            rows.append(row(say("↳ with known inputs", "↳ con datos conocidos"), known["lcc"]))
    note = say(
        "CVaR is the mean cost of the dearest tenth of futures.",
        "El CVaR es el coste medio de la décima parte más cara de los futuros.",
    )
    title = run.in_currency(
        say("Spread and tail of the life-cycle cost", "Dispersión y cola del coste del ciclo de vida")
    )
    return Grid(title, [say("Policy", "Política"), *headings], rows, note=note)


def _category(run: RunView, name: str) -> str:
    if name in _CATEGORIES:
        return run.say(*_CATEGORIES[name])
    clashes = name.endswith(" (annual)") and name.removesuffix(" (annual)") in _CATEGORIES
    return name.replace("(annual)", run.say("(annual)", "(anual)")) if clashes else name


def costs_by_category(run: RunView) -> list[tuple[str, float]]:
    """The best policy's, from the dearest down."""
    parts = run.best["cost_by_category"].items()
    return sorted(((_category(run, name), part["mean"]) for name, part in parts if part["mean"]), key=lambda p: -p[1])


def categories_chart(run: RunView) -> Iterator[Chart]:
    say, parts = run.say, costs_by_category(run)
    if not parts:
        return

    def draw(axes: "Axes") -> None:
        costs = [cost for _, cost in parts]
        axes.barh(
            range(len(parts)), costs, height=0.6, color=[style.PRIMARY if cost > 0 else style.GOOD for cost in costs]
        )
        for row, cost in enumerate(costs):
            style.beside(axes, max(cost, 0), row, run.amount(cost))
        axes.axvline(0, color=style.NEUTRAL, linewidth=0.8)
        left, right = axes.get_xlim()
        axes.set_xlim(left, right + 0.22 * (right - left))
        style.name_rows(axes, [name for name, _ in parts])
        style.money_axis(axes, "x", say("Present value", "Valor presente"), run.currency, say)

    name, cost = run.quoted(parts[0][0]), run.money(parts[0][1])
    reading = say(f"The largest item is {name}, at {cost}.", f"La mayor partida es {name}, con {cost}.")
    if parts[-1][1] < 0:
        reading += say(
            " Negative amounts are money that comes back.", " Los importes negativos son dinero que se recupera."
        )
    title = run.about_best(say("Where the money goes", "A dónde va el dinero"))
    yield Chart("cost_by_category", title, reading, draw, style.rows_height(len(parts), extra=0.8))


def categories_grids(run: RunView) -> Iterator[Grid]:
    """The cheapest policies side by side, a few to a table."""
    say, names = run.say, list(run.policies)[:MOST_POLICIES_DRAWN]
    costs = {
        name: {category: part["mean"] for category, part in run.policies[name]["cost_by_category"].items()}
        for name in names
    }
    categories = list(dict.fromkeys(category for parts in costs.values() for category in parts))
    title = run.in_currency(say("Present cost by category", "Coste por categoría, en valor presente"))
    across = len(names) if len(names) <= _MOST_IN_ONE_TABLE else _POLICIES_ACROSS
    for first in range(0, len(names), across):
        group = names[first : first + across]
        rows = [
            [_category(run, category), *(run.amount(costs[name].get(category, 0)) for name in group)]
            for category in categories
        ]
        headings = style.labels(map(run.name, group), columns=48)
        rows.append(["Total", *(run.amount(run.policies[name]["lcc"]["mean"]) for name in group)])
        yield Grid("" if first else title, [say("Category", "Categoría"), *headings], rows)
