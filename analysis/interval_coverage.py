"""Are the 95% intervals of `run` honest, and how much do common random numbers save?

Run `python analysis/interval_coverage.py`. It writes results/studies/coverage/, which docs/validation.md explains.

The case is a unit that wears out, with skewed repair costs. Its policies, and its best ages, are about a standard
error apart, so the run often picks the wrong one, and the intervals must hold all the same. The closed form is exact
for it and gives the true values.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from scipy import stats

import fleetlife

FOLDER = Path(__file__).resolve().parent.parent / "results" / "studies" / "coverage"
REPLICATIONS = 1000
PUMP_REPLICATIONS = 50_000
UNIT = {
    "price": 19_200,
    "resale": {"method": "declining-balance", "years": 10, "salvage": 2000},
    "failures": {"wear": {"shape": 2, "scale_hours": 17_520, "cost": {"dist": "lognormal", "mean": 1500, "sd": 1500}}},
}


def scenario(*ages: int) -> Any:
    policies = {f"at-{age}": {"replace": {"at_years": age}} for age in ages}
    economics = {"discount_rate": 0.08}
    return fleetlife.load(
        {"format": 1, "horizon_years": 10, "economics": economics, "assets": {"unit": UNIT}, "policies": policies}
    )


def holds(interval: list[float], value: float) -> bool:
    return interval[0] <= value <= interval[1]


def differences_hold(summary: dict[str, Any]) -> tuple[bool, bool]:
    """Whether every interval over the policy that this run picked holds, and whether that pick is the truly best."""
    exact = {name: policy["closed_form"]["lcc"]["mean"] for name, policy in summary["policies"].items()}
    picked = summary["best_policy"]
    covered = all(
        holds(policy["over_best"]["interval"], exact[name] - exact[picked])
        for name, policy in summary["policies"].items()
        if name != picked
    )
    return covered, picked == min(exact, key=exact.__getitem__)


def outcomes(seeds: int) -> Iterator[dict[str, Any]]:
    two, three = scenario(4, 5), scenario(4, 5, 6)
    for seed in range(1, seeds + 1):
        pair, trio = (
            fleetlife.run(case, replications=REPLICATIONS, seed=seed, engine="compiled", workers=1).summary
            for case in (two, three)
        )
        policy = pair["policies"]["at-4"]
        exact = policy["closed_form"]
        if not exact["exact"]:
            raise RuntimeError("The closed form is not exact for this case, so it cannot give the true values.")
        life, true_life = policy["economic_life"]["unit"], exact["economic_life"]["unit"]
        covered, right_pick = differences_hold(pair)
        yield {
            "mean LCC": holds(policy["lcc"]["interval"], exact["lcc"]["mean"]),
            "P90 of LCC": holds(policy["lcc"]["p90_interval"], exact["lcc"]["p90"]),
            "paired difference, two policies": covered,
            "both paired differences, three policies": differences_hold(trio)[0],
            "least EAC": holds(life["eac_interval"], true_life["eac"]),
            "economic life": true_life["years"] in life["confidence_set"],
            "wrong_policy_picked": not right_pick,
            "wrong_life_picked": life["years"] != true_life["years"],
            "years_in_confidence_set": len(life["confidence_set"]),
        }


def coverage(hits: pd.DataFrame) -> pd.DataFrame:
    """The share of seeds at which each interval held, with its exact binomial 95% bounds."""
    rows = []
    for name, column in hits.items():
        low, high = stats.binomtest(int(column.sum()), len(column)).proportion_ci()
        rows.append({"interval": name, "seeds": len(column), "coverage": column.mean(), "low": low, "high": high})
    return pd.DataFrame(rows).round(4)


def common_random_numbers() -> pd.DataFrame:
    """Independent runs would give a difference the sum of the two variances. Replications go with the variance."""
    summary = fleetlife.run("pump", replications=PUMP_REPLICATIONS).summary
    best, rows = summary["policies"][summary["best_policy"]], []
    for name in summary["ranking"][1:]:
        policy = summary["policies"][name]
        apart = (policy["lcc"]["sd"] ** 2 + best["lcc"]["sd"] ** 2) ** 0.5
        paired = policy["over_best"]["stderr"] * PUMP_REPLICATIONS**0.5
        row = {"policy": name, "against": summary["best_policy"], "sd_independent": apart, "sd_common": paired}
        rows.append(row | {"times_fewer_replications": (apart / paired) ** 2})
    return pd.DataFrame(rows).round(1)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure how often the 95% intervals of run cover the exact value.")
    parser.add_argument("--seeds", type=int, default=2000)
    parser.add_argument("--out", type=Path, default=FOLDER)
    options = parser.parse_args()
    found = pd.DataFrame(outcomes(options.seeds))
    context = ["wrong_policy_picked", "wrong_life_picked", "years_in_confidence_set"]
    tables = {
        "coverage": coverage(found.drop(columns=context)),
        "difficulty": found[context].mean().round(4).rename_axis("measure").reset_index(name="mean"),
        "common-random-numbers": common_random_numbers(),
    }
    options.out.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_csv(options.out / f"{name}.csv", index=False, lineterminator="\n")
        print(table.to_string(index=False), end="\n\n")


if __name__ == "__main__":
    main()
