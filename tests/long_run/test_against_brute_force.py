"""Over generated scenarios with every feature, the long run is the plain cost of a very long horizon."""

import numpy as np
import pytest

import fleetlife
from fleetlife.engines.batch import Batch
from fleetlife.engines.replay import TOLERANCE, difference
from fleetlife.scenario.case import case_of
from fleetlife.scenario.endless import for_ever
from long_run.brute_force import discounted_scenario, for_a_century, regrets, yearly_costs

REPLICATIONS = 200
TRUNCATION = 1e-3  # of both sides together, since neither follows all time


def without_downtime(data):
    """The same scenario with nothing that the closed form does not take exactly."""
    data["spares"] = {}
    for name, asset in data["assets"].items():
        rules = data["policies"]["p"]["assets"][name]
        asset.pop("warranty", None)
        asset.get("health", {})["drift"] = "fixed"
        for mode in asset["failures"].values():
            mode.update(repair_hours=0, repair="replace" if mode["repair"] == "replace" else "minimal")
            mode.pop("spare", None)
        for rule in (rules.get("overhaul", {}), rules.get("replace", {})):
            for key in ("duration_hours", "spare", "at_failure", "repair_cost_limit"):
                rule.pop(key, None)
        if rules.get("replace") == {}:
            del rules["replace"]
    return data


def assert_long_run(found, data):
    for key, new in (("long_run_eac", True), ("endless_eac", False)):
        costs = yearly_costs(for_a_century(data, new=new), REPLICATIONS, new=new)
        stderr, slack = costs.std() / REPLICATIONS**0.5, TRUNCATION * abs(costs.mean())
        assert found[key]["mean"] == pytest.approx(costs.mean(), abs=4 * np.hypot(stderr, found[key]["stderr"]) + slack)
        theory = found["closed_form"][key]
        if theory and theory["exact"]:
            assert theory["mean"] == pytest.approx(costs.mean(), abs=4 * stderr + slack)
            assert theory["agrees"] is not False


@pytest.mark.parametrize("seed", range(12))
def test_the_long_run_and_the_life_of_a_fleet_that_shares_things(seed):
    data = discounted_scenario(seed)
    found = fleetlife.run(data, replications=1000, engine="compiled").summary["policies"]["p"]
    assert_long_run(found, data)
    for asset, life in found["economic_life"].items():
        if not data["assets"][asset]["count"]:
            continue
        regret, stderr = regrets(data, asset, range(1, int(life["last_age"]) + 1), 60)[life["years"]]
        assert regret <= 0.005 + 2 * stderr


@pytest.mark.parametrize("seed", range(12))
def test_what_is_called_exact(seed):
    data = without_downtime(discounted_scenario(seed))
    assert_long_run(fleetlife.run(data, replications=300, engine="compiled").summary["policies"]["p"], data)


@pytest.mark.parametrize("rate", [0.08, -0.02])
@pytest.mark.parametrize("seed", range(6))
def test_both_engines_follow_a_fleet_for_ever_alike(seed, rate):
    case = case_of(fleetlife.load(discounted_scenario(seed), {"economics.discount_rate": rate}))
    batch = Batch(for_ever(case).changed("horizon_years", 12))
    assert difference(batch.rows("simpy", 1, 0, 1), batch.rows("compiled", 1, 0, 1)) <= TOLERANCE
