"""A policy written in Python gives the same replications as the built-in rule that it imitates."""

import pytest

import fleetlife
from building import WEAR, unit, wear_out
from fleetlife import CustomPolicy, InputError

JOB = {"cost": 300, "duration_hours": 730}
FLEET = {"price": 5000, "count": 2, "failures": {"wear": WEAR | {"cost": {"dist": "exponential", "mean": 1000}}}}


@pytest.mark.parametrize(
    ("rules", "decide"),
    [
        ({"replace": {"at_years": 3}}, lambda u: "replace" if u.age_years >= 3 else "keep"),
        ({"replace": {"at_failure": 4}}, lambda u: "replace" if u.failures == 4 else None),
        ({"replace": {"repair_cost_limit": 2000}}, lambda u: "replace" if (u.repair_cost or 0) > 2000 else "keep"),
        (
            {"overhaul": {"every_hours": 8760, **JOB}},
            lambda u: "overhaul" if u.hours_since_overhaul > 8759.999 else "keep",
        ),
    ],
)
def test_it_matches_the_built_in_rule(rules, decide):
    policies = {"mine": CustomPolicy(decide, review_months=6, overhaul=JOB)}
    summary = fleetlife.run(unit(7, 0.1, rules, max_age_years=30, **FLEET), replications=8, policies=policies).summary
    mine, built_in = summary["policies"]["mine"], summary["policies"]["p"]
    assert mine["long_run_eac"]["replications"] == built_in["long_run_eac"]["replications"]
    for key in ("lcc", "long_run_eac", "failures", "availability"):
        assert mine[key]["mean"] == pytest.approx(built_in[key]["mean"], rel=1e-9)
    assert mine["economic_life"]["unit"]["eac"] == pytest.approx(built_in["economic_life"]["unit"]["eac"], rel=1e-9)
    assert (summary["engine"], mine["closed_form"]["exact"]) == ("simpy", False)


def test_an_overhaul_asked_for_at_a_failure_follows_the_repair():
    result = fleetlife.run(
        unit(5, **FLEET), replications=20, policies={"mine": lambda u: "overhaul" if u.failed_mode else "keep"}
    )
    mine = result.summary["policies"]["mine"]
    assert mine["overhauls"]["mean"] == pytest.approx(mine["failures"]["mean"]) != 0
    assert "mine" in result.verdict()


def test_a_wrong_answer_or_engine_is_refused():
    with pytest.raises(InputError, match="returned 'scrap'"):
        fleetlife.run(unit(), replications=2, policies={"mine": lambda u: "scrap"})
    with pytest.raises(InputError, match="needs SimPy"):
        fleetlife.run(unit(), engine="compiled", policies={"mine": lambda u: "keep"})


def test_a_python_policy_runs_beside_an_uncertain_input():
    data = wear_out(top={"uncertainty": {"assets.unit.price": {"dist": "uniform", "low": 20_000, "high": 30_000}}})
    policies = fleetlife.run(data, replications=4, policies={"mine": lambda unit: "keep"}).summary["policies"]
    assert policies["mine"]["lcc"]["mean"] == pytest.approx(policies["p"]["lcc"]["mean"], rel=1e-9)
