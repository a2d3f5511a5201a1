"""At what cost per failure does overhauling the sea water pump on health beat overhauling it on hours?

Usage: python analysis/health_or_hours.py [FOLDER]

The life-cycle cost is linear in the cost per failure, in every replication, so two costs give the break-even of two
fixed policies. Policies whose thresholds are tuned to the cost are compared at several costs.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import fleetlife

FAILURE_COST = "assets.pump.failures.general.cost"
DRIFT = "assets.pump.health.drift"
ON_HOURS, ON_HEALTH = "hours", ("health-4", "health-5_5")
THRESHOLDS = {
    "policies.hours.overhaul.every_hours": (10_000, 80_000),  # the pump runs about 75,000 hours in ten years
    "policies.health-4.overhaul.at_health": (1, 80),  # by which its index stays under 80
}
COSTS = (193, 10_000, 30_000, 100_000)
REPLICATIONS = 100_000
DEAR = 100_000


def exact_gaps() -> dict[str, np.ndarray]:
    """With ladders that climb on schedule: each policy's mean cost over that on hours, at failure costs 0 and DEAR."""
    sweeps = {
        name: fleetlife.sensitivity("pump", {FAILURE_COST: [0, DEAR]}, policy=name).tables["sweep"]["lcc"].to_numpy()
        for name in (ON_HOURS, *ON_HEALTH)
    }
    return {name: (sweeps[name] - sweeps[ON_HOURS])[:, None] for name in ON_HEALTH}


def simulated_gaps() -> dict[str, np.ndarray]:
    """The same for each replication, with ladders that climb at random."""
    data = fleetlife.load("pump", {DRIFT: "random"}).to_dict()
    data["policies"] = {name: data["policies"][name] for name in (ON_HOURS, *ON_HEALTH)}
    runs = [
        fleetlife.run(fleetlife.load(data, {FAILURE_COST: cost}), replications=REPLICATIONS, per_replication=True)
        for cost in (0, DEAR)
    ]
    costs = [run.tables["replications"].pivot(index="replication", columns="policy", values="lcc") for run in runs]
    return {name: np.array([table[name] - table[ON_HOURS] for table in costs]) for name in ON_HEALTH}


def break_even(gaps: np.ndarray) -> dict[str, float]:
    """Where the mean gap crosses zero, with half of its 95% interval by the delta method."""
    extra, avoided = gaps[0], (gaps[0] - gaps[1]) / DEAR
    cost = extra.mean() / avoided.mean()
    margin = 1.96 * np.std(extra - cost * avoided) / np.sqrt(len(extra)) / abs(avoided.mean())
    return {
        "extra_overhaul_cost": extra.mean(),
        "discounted_failures_avoided": avoided.mean(),
        "break_even_cost_per_failure": cost,
        "margin_95": margin,
    }


def tuned(drift: str, cost: float) -> dict[str, float | str]:
    """Both kinds of policy at their best thresholds, and what the one on health saves."""
    found = fleetlife.optimize(fleetlife.load("pump", {DRIFT: drift, FAILURE_COST: cost}), THRESHOLDS).summary
    hours, health = found["policies"][ON_HOURS], found["policies"][ON_HEALTH[0]]
    (every_hours,), (at_health,) = hours["values"].values(), health["values"].values()
    return {
        "drift": drift,
        "cost_per_failure": cost,
        "every_hours": every_hours,
        "at_health": at_health,
        "lcc_on_hours": hours["objective"],
        "health_saves": hours["over_best"]["mean"] - health["over_best"]["mean"],
        "margin_95": 1.96 * max(hours["over_best"]["stderr"], health["over_best"]["stderr"]),
    }


def figure(lines: pd.DataFrame) -> Figure:
    drawing = Figure(figsize=(7, 3.6), layout="constrained")
    axes, costs = drawing.add_subplot(), np.array([0, 1.6 * lines["break_even_cost_per_failure"].max()])
    for row in lines.itertuples():
        saving = row.discounted_failures_avoided * costs - row.extra_overhaul_cost
        look = {"color": f"C{ON_HEALTH.index(row.policy)}", "ls": "-" if row.drift == "fixed" else "--"}
        axes.plot(costs, saving, label=f"{row.policy}, {row.drift} drift", **look)
    axes.axhline(0, color="grey", lw=1)
    axes.set(xlabel="Cost per failure (USD)", ylabel="Saving against every 40,000 hours (USD)", xlim=costs)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    return drawing


def main(folder: Path) -> None:
    gaps = {"fixed": exact_gaps(), "random": simulated_gaps()}
    lines = pd.DataFrame(
        {"drift": drift, "policy": name, **break_even(gaps[drift][name])} for drift in gaps for name in ON_HEALTH
    )
    best = pd.DataFrame(tuned(drift, cost) for drift in gaps for cost in COSTS)
    folder.mkdir(parents=True, exist_ok=True)
    figure(lines).savefig(folder / "break-even.png", dpi=100)
    for name, table in (("break-even", lines), ("tuned", best)):
        table.round(4).to_csv(folder / f"{name}.csv", index=False)
        print(table.round(3).to_string(index=False), end="\n\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1] / "results/studies/health-or-hours")
