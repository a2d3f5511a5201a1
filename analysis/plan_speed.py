"""Time, peak memory and proven gap of `fleetlife plan --json` without its simulation, start-up included. Unix only.

Every unit has its own age and failure factor, so none can stand for another. CPU time includes the solver's process,
and the memory is that of the larger of the two.

With --shared the units are pumps that share their duty, crews and spares, so that the simulator decides. The final
simulation is then counted too.

Usage: python analysis/plan_speed.py [--shared] [UNITS ...]
"""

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
    is_shared = "--shared" in sys.argv
    sizes = [int(word) for word in sys.argv[1:] if word != "--shared"]
    print("units  seconds  CPU seconds     MB      gap  widest gap on the curve")
    with tempfile.TemporaryDirectory() as folder:
        path, output = Path(folder, "fleet.toml"), Path(folder, "plan.json")
        for units in sizes or ((20, 200) if is_shared else (12, 25, 100, 500, 5000)):
            path.write_text(tomli_w.dumps(shared_fleet(units) if is_shared else fleet(units)), "utf-8")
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
