"""How often do the bands of `fit --backtest` hold on real fleets, and does it beat the rules of thumb?

    python analysis/real_forecasts.py FOLDER

FOLDER holds the public data that docs/validation.md names, which are not distributed with Fleetlife. The script prints
the table of that page.
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import fleetlife


def backtests(folder: Path) -> Iterator[tuple[str, dict[str, Any]]]:
    sets: dict[str, tuple[str, dict[str, Any]]] = {
        "Generators": ("generator_costs.csv", {"backtest": "2007-01-01", "inflation": 0}),
        "City": ("city_orders.csv", {"backtest": "2011-01-01", "register": folder / "city_register.csv"}),
        "Excavators": (
            "excavator_work_orders.csv",
            {"backtest": "2007-01-01", "events": {"PM01": "failure", "*": "other"}, "drop_repeats": True},
        ),
    }
    for name, (file, options) in sets.items():
        yield name, fleetlife.fit(folder / file, **options).summary["backtest"]


def main(folder: str) -> None:
    held = []
    for name, test in backtests(Path(folder)):
        for what in ("failures", "spending"):
            if not (total := test["total"][what]):
                continue
            years, errors = [year[what]["inside"] for year in test["years"]], total["unit_errors"]
            held += years
            cells = [
                f"{name}, {what}",
                f"{test['total']['start'][:4]} to {test['total']['end'][:4]}",
                f"{sum(years)} of {len(years)}",
                f"{total['forecast'] / total['actual'] - 1:+.0%}",
                *(f"{errors['forecast'] / errors[rule]:.2f}" for rule in ("last_year", "three_years")),
            ]
            print(f"| {' | '.join(cells)} |", flush=True)
    print(f"| All | | {sum(held)} of {len(held)} | | | |")


if __name__ == "__main__":
    main(*sys.argv[1:])
