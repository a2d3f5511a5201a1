"""The published cases: the table of `validate`, and the papers' main curves redrawn from the public API.

Run `python analysis/published.py`. It writes results/studies/published/. Lines are Fleetlife's, and rings are the
values in the papers' tables.
"""

import argparse
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import fleetlife

FOLDER = Path(__file__).resolve().parent.parent / "results" / "studies" / "published"
METHODS = ("straight-line", "sum-of-digits", "declining-balance", "sinking-fund")
AGE = "Age at replacement (years)"


def panels(title: str, rows: int, columns: int, **options: Any) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(4.6 * columns, 3.3 * rows + 0.3), layout="constrained")
    figure.suptitle(title)
    return figure, list(figure.subplots(rows, columns, **options).flat)


def finish(axes: Axes, title: str, x: str, y: str, legend: bool = True) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.set_title(title, fontsize=10)
    axes.grid(alpha=0.25)
    axes.locator_params(axis="x", nbins=6, integer=True, steps=[1, 2, 5, 10])
    axes.spines[["top", "right"]].set_visible(False)
    if legend:
        axes.legend(fontsize=8, frameon=False)


def rings(axes: Axes, x: Any, y: Any, label: str | None = "published") -> None:
    axes.plot(x, y, "o", color="black", fillstyle="none", markersize=5, markeredgewidth=0.7, label=label)


def printed(checks: pd.DataFrame, case: str, quantity: str) -> pd.DataFrame:
    rows = checks[(checks["case"] == case) & (checks["quantity"] == quantity)]
    if rows.empty:
        raise LookupError(f'validate has no "{quantity}" in {case}.')
    return rows


def life(scenario: Any, changes: dict[str, Any] | None = None) -> tuple[dict[str, Any], pd.DataFrame]:
    result = fleetlife.economic_life(fleetlife.load(scenario, changes))
    (found,) = result.summary["assets"].values()
    return found, result.tables["by_age"].drop(columns="asset").set_index("year")


def machine(price: float, costs: list[float], economics: dict[str, Any], **more: Any) -> dict[str, Any]:
    asset = {"price": price, "annual_costs": {"running": costs}, **more}
    return {"format": 1, "horizon_years": len(costs), "economics": economics, "assets": {"machine": asset}}


def izar(checks: pd.DataFrame) -> Figure:
    figure, (costs, methods, rates, prices) = panels("Izar, Garnica and Ynzunza: the earthmover", 2, 2)
    table = life("earthmover")[1].loc[:10] / 1000
    for column, name in (("eac", "EAC"), ("capital", "capital recovery"), ("running", "maintenance")):
        costs.plot(table[column], label=name)
    for quantity, label in (("Table 2, EAC", "published"), ("Table 2, running cost", None)):
        rings(costs, table.index, printed(checks, "izar", quantity)["reference"] / 1000, label)
    finish(costs, "Figure 1: least at 3 years; the parts cross in year 8", AGE, "Thousand USD a year")
    percents = np.arange(2, 20.1, 0.25)
    for method in METHODS:
        resale = {"assets.earthmover.resale.method": method}
        resale |= {"assets.earthmover.resale.rate": 0.2} if method == "sinking-fund" else {}
        methods.plot(life("earthmover", resale)[1]["eac"] / 1000, label=method)
        lives = [life("earthmover", resale | {"economics.discount_rate": p / 100})[0]["years"] for p in percents]
        rates.step(percents, lives, where="mid")
    finish(methods, "Figure 6: EAC by depreciation method", AGE, "Thousand USD a year")
    table = printed(checks, "izar", "Table 3, lives")
    rings(rates, table["at"].str.extract(r"(\d+)%")[0].astype(int), table["reference"])
    rates.plot(20, printed(checks, "izar", "Straight-line life at 20%")["misprinted_as"], "kx", label="misprint")
    finish(rates, "Figure 3 and table 3, in the colours of figure 6", "Discount rate (%)", "Economic life (years)")
    thousands = np.arange(280, 401, 2)
    lives = [life("earthmover", {"assets.earthmover.price": 1000 * price})[0]["years"] for price in thousands]
    prices.step(thousands, lives, where="mid")
    prices.locator_params(axis="y", integer=True)
    finish(prices, "Figure 5: the life rises with the price", "Price (thousand USD)", "Economic life (years)", False)
    return figure


def uriarte(checks: pd.DataFrame) -> Figure:
    figure, grid = panels("Uriarte, figure 5: replace when marginal cost passes EAC", 1, 3, sharey=True)
    costs, resale = [1.0, 1.1, 1.3, 1.6, 2.0, 2.5, 3.1, 3.8, 4.6, 5.5, 6.5, 7.6], {"values": list(range(15, 3, -1))}
    cases = ((1, 0, {}, "No interest"), (3, 0.12, {}, "12%"), (4, 0.12, {"resale": resale}, "12% with resale"))
    for axes, (number, rate, more, title) in zip(grid, cases, strict=True):
        found, table = life(machine(24, costs, {"discount_rate": rate}, **more))
        axes.plot(table["eac"], label="EAC")
        axes.plot(table["marginal"].loc[2:], label="marginal cost")
        rings(axes, table.index, printed(checks, "uriarte", f"Table {number}, EAC")["reference"])
        axes.set_ylim(0, 16)
        finish(axes, f"{title}: {found['years']} years", AGE, "Million pesetas a year")
    return figure


def gonzalez_prida(checks: pd.DataFrame) -> Figure:
    figure, (curves, periods) = panels("González-Prida, Barberá, Crespo and Parra: warranty after repair", 1, 2)
    hours = [49_234, 95_501, 138_376, 175_165, 199_173, 217_052, 234_552, 251_052]
    tables = fleetlife.warranty(pd.DataFrame({"unit": "engine", "time": hours, "event": "failure"}), period=8760).tables
    table = tables["reliability"].query("failures >= 4")
    for count, rows in table.groupby("failures"):
        curves.plot(rows["time"], rows["reliability"], label=f"after failure {count}")
    rings(curves, table["time"], printed(checks, "gonzalez-prida", "Table 7, reliability")["reference"])
    finish(curves, "Figure 3 and table 7", "Hours since the repair", "Reliability")
    history = tables["history"].query("failures >= 4").set_index("failures")
    for risk in (40, 30, 20):
        periods.plot(history[f"period_at_risk_{risk}"], ".-", label=f"risk of {risk}%")
    finish(periods, "Figure 5", "Failures so far", "Warranty period (hours)")
    return figure


def ruiz(checks: pd.DataFrame) -> Figure:
    figure, (fourth, fifth) = panels("Ruiz and Ruiz: costs paid in advance", 1, 2)
    later = [730, 800, 850, 1000, 1250, 1550, 2300, 2600, 3500, 3800, 4200, 4400, 5000, 5500]
    for first, label in ((600, "with the first year's 600"), (0, "without it, as printed")):
        table = life(machine(20_200, [first, *later], {"discount_rate": 0.08, "timing": "year-start"}))[1]
        fourth.plot(table["eac"].loc[5:], label=label)
    rows = printed(checks, "ruiz", "Table 1, without that 600").iloc[4:]
    rings(fourth, rows["at"].astype(int), rows["reference"])
    finish(fourth, "Figure 3, from year 5: least at 11 years", AGE, "EAC (monetary units a year)")
    table = life(machine(80, list(range(0, 121, 12)), {"discount_rate": 0.05, "timing": "year-start"}))[1]
    fifth.plot(table["eac"], label="EAC")
    rows = printed(checks, "ruiz", "Table 2, EAC")
    rings(fifth, rows["at"].astype(int), rows["reference"])
    finish(fifth, "Figure 4: least at 4 years", AGE, "EAC (monetary units a year)")
    return figure


def hidalgo(checks: pd.DataFrame) -> Figure:
    figure, (*healths, failures, totals) = panels("Hidalgo: the sea water pump", 2, 2)
    run = fleetlife.run("pump", replications=100)
    paths = run.tables["health_path"]
    for axes, suffix, title in zip(healths, ("", "-poor"), ("full", "poor"), strict=True):
        for policy, label in (("hours", "40,000 h"), ("health-4", "index 4"), ("health-5_5", "index 5.5")):
            rows = paths[paths["policy"] == policy + suffix]
            axes.plot(rows["time_years"], rows["health"], label=f"at {label}")
        axes.set_ylim(0, 9)
        finish(axes, f"Figures 4-5 to 4-10: {title} overhauls", "Years", "Modified health index")
    flows = fleetlife.economic_life("pump", lcc=True, calendar_hours=True).tables["cash_flow"].query("year > 0")
    for method, label in (("traditional", "1 / MTTF"), ("weibull", "Weibull"), ("health", "Weibull with K")):
        failures.plot(flows[flows["method"] == method].set_index("year")["failures"], label=label)
    rings(failures, (1, 2), printed(checks, "hidalgo", "Failures in years 1, 2")["reference"], "published Weibull")
    failures.set_ylim(0, 2.2)
    finish(failures, "Figure 5-1, with K from the ladders", "Year", "Expected failures")
    rows = printed(checks, "hidalgo", "Table 4-14, LCC")
    model = [run.summary["policies"][name]["closed_form"]["lcc"]["mean"] / 1000 for name in rows["at"]]
    totals.plot(model, rows["at"], "o", label="model")
    rings(totals, rows["misprinted_as"] / 1000, rows["at"])
    totals.invert_yaxis()
    finish(totals, "Table 4-14", "Life-cycle cost (thousand USD)", "")
    return figure


def main() -> int:
    parser = argparse.ArgumentParser(description="Recompute the published cases and redraw their curves.")
    parser.add_argument("--out", type=Path, default=FOLDER)
    folder = parser.parse_args().out
    result = fleetlife.validate("published")
    checks = result.tables["checks"]
    folder.mkdir(parents=True, exist_ok=True)
    table = checks.drop(columns=["group", "statistical"])
    table.to_csv(folder / "table.csv", index=False, float_format="%.10g", lineterminator="\n")
    for draw in (izar, uriarte, gonzalez_prida, ruiz, hidalgo):
        draw(checks).savefig(folder / f"{draw.__name__.replace('_', '-')}.png", dpi=90)
    print(result.verdict().splitlines()[0])
    return 0 if result.summary["passed"] else 1


if __name__ == "__main__":
    sys.exit(main())
