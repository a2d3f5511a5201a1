"""Follow the advice of `life` and `plan` in the simulator, on ordinary fleets at random.

    python analysis/follow_advice.py [FIRST_SEED] [FLEETS]

It writes results/studies/advice/fleets.csv, and prints the table of docs/validation.md.
"""

import sys
import time
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from advice import following  # noqa: E402


def study(seed: int) -> dict[str, object]:
    data = following.ordinary_fleet(seed)
    rule = following.best_age_rule(data)
    start = time.perf_counter()
    plan, plan_error = following.plan_over_rule(data, rule)
    seconds = time.perf_counter() - start
    budget = following.budget_for(rule)
    limited, limited_error = following.plan_over_rule(data, rule, budget) if budget else (None, None)
    apart, apart_error = following.life_against_plan(data) or (None, None)
    return {
        "seed": seed,
        "kind": following.KINDS[seed % len(following.KINDS)],
        "units": sum(len(asset.get("in_service", [])) for asset in data["assets"].values()),
        "plan_over_rule": plan,
        "plan_stderr": plan_error,
        "budgeted_over_rule": limited,
        "budgeted_stderr": limited_error,
        "life_over_plan": apart,
        "life_stderr": apart_error,
        "plan_seconds": round(seconds, 1),
    }


def table(fleets: pd.DataFrame) -> str:
    lines = []
    for kind, own in [*fleets.groupby("kind", sort=False), ("all", fleets)]:
        apart = own["life_over_plan"].dropna().abs()
        cells = [
            kind,
            len(own),
            f"{own['plan_over_rule'].mean():+.1%}",
            f"{own['plan_over_rule'].max():+.1%}",
            f"{own['budgeted_over_rule'].max():+.1%}",
            len(own) - len(apart),
            f"{apart.max():.2%}" if len(apart) else "",
        ]
        lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join(lines)


def main(first: int = 1000, count: int = 72) -> None:
    rows = []
    for seed in range(first, first + count):
        rows.append(study(seed))
        print({key: round(value, 4) if isinstance(value, float) else value for key, value in rows[-1].items()})
        sys.stdout.flush()
    fleets = pd.DataFrame(rows)
    folder = ROOT / "results" / "studies" / "advice"
    folder.mkdir(parents=True, exist_ok=True)
    fleets.round(5).to_csv(folder / "fleets.csv", index=False)
    print(table(fleets))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
