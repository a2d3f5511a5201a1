"""A cost or a rate that falls by a step stops at zero, at ages that only the study of a life reaches."""

import numpy as np
import pytest

import fleetlife

FALLING = {"first": 3, "step": -1}  # 3, 2, 1, 0 and then nothing


def lives(asset, **options):
    scenario = {
        "horizon_years": 10,
        "economics": {"discount_rate": 0},
        "assets": {"unit": {"price": 20, **asset}},
        "policies": {"at-3": {"replace": {"at_years": 3}}},
    }
    return fleetlife.run(scenario, **options).tables["eac"]


EXACT = (20 + np.cumsum([3, 2, 1] + [0] * 57)) / np.arange(1, 61)


@pytest.mark.parametrize("engine", ["simpy", "compiled"])
def test_an_annual_cost(engine):
    table = lives({"annual_costs": {"bedding in": FALLING}}, replications=2, engine=engine)
    assert list(table["mean"]) == pytest.approx(EXACT) and list(table["closed_form"]) == pytest.approx(EXACT)


def test_failures_a_year():
    table = lives({"failures": {"teething": {"per_year": FALLING, "cost": 1}}}, replications=20_000)
    assert list(table["closed_form"]) == pytest.approx(EXACT)
    assert (abs(table["mean"] - EXACT) < 4 * table["stderr"]).all()
