"""Time, peak memory and proven gap of `fleetlife plan --json` without its simulation, start-up included. Unix only.

Every unit has its own age and failure factor, so none can stand for another.

With --shared the units are pumps that share their duty, crews and spares, so that the simulator decides. The final
simulation is then counted too.

With --uses N each unit also has its own hours, cost factor and value, and one of N use factors. Places that differ in
use share no prices, so N sets the size of the network.

Usage: python analysis/plan_speed.py [--shared | --uses N] [UNITS ...]
"""

import argparse
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

import fleetlife

YEARS = 10
BUDGET_PER_UNIT = 40_000


def fleet(units: int) -> dict[str, Any]:
    """The bundled quarry, with two trucks to each loader."""
    rng, scenario = np.random.default_rng(1), fleetlife.load("quarry").to_dict()
    for name, count in (("truck", units - units // 3), ("loader", units // 3)):
        states = zip(rng.uniform(0, 12, count).tolist(), rng.gamma(8, 1 / 8, count).tolist(), strict=True)
        scenario["assets"][name]["in_service"] = [
            {"age_years": age, "failure_factor": factor} for age, factor in states
        ]
    return scenario | {"horizon_years": YEARS, "plan": {"budget": BUDGET_PER_UNIT * units}}


def fleet_with_uses(units: int, uses: int) -> dict[str, Any]:
    """The same, with all that a row can say of its unit."""
    rng = np.random.default_rng(2)
    scenario = fleet(units)
    factors = itertools.cycle(rng.permutation(np.linspace(0.6, 1.4, min(uses, units))).tolist())
    for asset in scenario["assets"].values():
        for row in asset["in_service"]:
            row["use_factor"] = next(factors)
            row["hours"] = row["age_years"] * asset["hours_per_year"] * row["use_factor"] * rng.uniform(0.8, 1.2)
            row["cost_factor"] = rng.gamma(16, 1 / 16)
            row["value"] = asset["price"] * 0.82 ** row["age_years"] * rng.uniform(0.7, 1.1)
    return scenario


def shared_fleet(units: int) -> dict[str, Any]:
    """A fifth of the pumps stand by, and there is a crew and a spare for every ten."""
    wear = {"shape": 2.2, "scale_hours": 12_000, "cost": 4000, "spare": "rotor"}
    pump = {
        "price": 200_000,
        "duty": units - units // 5,
        "hours_per_year": 6000,
        "shortfall_cost_per_hour": 500,
        "resale": {"method": "declining-balance", "years": 15, "salvage": 10_000},
        "annual_costs": {"service": {"first": 6000, "growth": 0.1}},
        "failures": {"wear": wear | {"repair_hours": {"dist": "exponential", "mean": 120}}},
        "in_service": [{"age_years": age} for age in np.random.default_rng(1).uniform(0, 12, units).tolist()],
    }
    return {
        "format": 1,
        "horizon_years": YEARS,
        "economics": {"discount_rate": 0.08},
        "fleet": {"crews": max(units // 10, 1)},
        "spares": {"rotor": {"stock": max(units // 10, 1), "lead_time_hours": 300, "price": 3000}},
        "assets": {"pump": pump},
        "policies": {"today": {"replace": {"at_years": 10, "duration_hours": 100}}},
        "plan": {"budget": BUDGET_PER_UNIT * units},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("units", type=int, nargs="*")
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--shared", action="store_true")
    kind.add_argument("--uses", type=int)
    options = parser.parse_args()
    is_shared = options.shared
    print("units  seconds  CPU seconds     MB      gap  widest gap on the curve")
    with tempfile.TemporaryDirectory() as folder:
        path, output = Path(folder, "fleet.toml"), Path(folder, "plan.json")
        for units in options.units or ((20, 200) if is_shared else (12, 25, 100, 500, 5000)):
            if options.uses:
                scenario = fleet_with_uses(units, options.uses)
            else:
                scenario = shared_fleet(units) if is_shared else fleet(units)
            path.write_text(tomli_w.dumps(scenario), "utf-8")
            command = [sys.executable, "-m", "fleetlife", "plan", str(path), "--json"]
            command += [] if is_shared else ["--replications", "0"]
            start = time.perf_counter()
            with output.open("wb") as file:
                _, status, usage = os.wait4(subprocess.Popen(command, stdout=file).pid, 0)
            if status:
                sys.exit(f"The plan of {units} units failed.")
            seconds, found = time.perf_counter() - start, json.loads(output.read_bytes())
            cpu, megabytes = (
                usage.ru_utime + usage.ru_stime,
                usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3),
            )
            widest = max(point["gap"] for point in found["curve"])
            print(
                f"{units:5} {seconds:8.1f} {cpu:12.1f} {megabytes:6.0f} {found['gap']:8.3%} {widest:8.3%}", flush=True
            )


if __name__ == "__main__":
    main()
