"""A job that is under way at the age of replacement is finished first, and the economic life must count it."""

import pytest

import fleetlife

OVERHAUL = {"every_hours": 8700, "cost": 5000, "duration_hours": 2190}
PUMP = {"price": 50_000, "downtime_cost_per_hour": 50, "annual_costs": {"upkeep": {"first": 1000, "step": 3000}}}


def test_an_overhaul_that_begins_just_before_a_years_end_is_paid_for_in_full():
    scenario = {
        "horizon_years": 10,
        "economics": {"discount_rate": 0},
        "assets": {"pump": PUMP},
        "policies": {"p": {"overhaul": OVERHAUL}},
    }
    result = fleetlife.run(scenario, replications=200)
    eac = result.tables["eac"].set_index("age_years")["mean"]
    # By hand: replaced at 1 year, each life runs 8,700 hours and is then down for 2,190.
    years = (8700 + 2190) / 8760
    assert eac[1] == pytest.approx((50_000 + 5000 + 50 * 2190 + 1000 + 4000 * (years - 1)) / years, rel=0.002)
    assert result.summary["policies"]["p"]["economic_life"]["pump"]["years"] > 1


def test_the_closed_form_is_not_called_exact_beside_the_cost_of_a_fleet_as_it_stands():
    pump = PUMP | {"count": 2, "duty": 1, "in_service": [{"age_years": 2}, {"age_years": 3}]}
    scenario = {"horizon_years": 10, "economics": {"discount_rate": 0.08}, "assets": {"pump": pump}}
    [policy] = fleetlife.run(scenario, replications=4).summary["policies"].values()
    simulated, closed = policy["economic_life"]["pump"], policy["closed_form"]["economic_life"]["pump"]
    assert abs(simulated["eac"] / closed["eac"] - 1) > 0.01 and not closed["exact"]
