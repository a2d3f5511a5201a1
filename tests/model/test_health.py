import math

import numpy as np
import pytest
from scipy import integrate, stats

import fleetlife
from building import assert_near, outcome, table, unit
from fleetlife.scenario.health import Health
from fleetlife.scenario.site import estimated_life_hours, location_factor

CONSTANT = {"mode": {"shape": 1, "scale_hours": 876}}  # ten a year


def failures_with(replications=20_000, years=4, policy=None, asset=None, **health):
    health = {"normal_life_hours": 40_000, **health}
    return outcome(unit(years, failures=CONSTANT, health=health, policy=policy, **asset or {}), replications)[
        "failures"
    ]


@pytest.mark.parametrize(
    ("site", "factor"),
    [
        ({}, 1),
        ({"coast_km": 1}, 1.2),
        ({"coast_km": 5}, 1.15),
        ({"coast_km": 20.1}, 1),
        ({"mean_temperature_c": 20}, 1.05),
        ({"mean_temperature_c": 31, "coast_km": 9}, 1.15),
        ({"altitude_m": 2001, "dust": True}, 1.3),
        ({"corrosive": True}, 1.2),
    ],
)
def test_the_location_factor_is_the_largest_of_the_site(site, factor):
    assert location_factor(Health(normal_life_hours=1, site=site)) == factor


def test_the_published_estimated_life():
    assert estimated_life_hours(fleetlife.load("pump").assets["pump"].health) == pytest.approx(39_465.7, abs=0.05)


@pytest.mark.parametrize("load", [60, 130])
def test_load_scales_the_intensity(load):
    growth = math.log(11) / (40_000 / (100 / 130)) * (load / 100 - 1)
    exact = integrate.quad(lambda hours: math.exp(growth * hours) / 876, 0, 4 * 8760)[0]
    assert_near(failures_with(rated_load=100, max_load=130, load=load), exact)


def test_random_ladders_climb_on_their_own():
    def mean_factor(years):
        rungs = [*stats.poisson.pmf([0, 1], years), stats.poisson.sf(1, years)]
        return np.dot(rungs, [1, 1.5, 2]) ** 2

    ladders = {"a": [1, 1.5, 2], "b": [1, 1.5, 2]}
    found = failures_with(drift="random", step_months=12, modifiers=ladders)
    assert_near(found, 10 * integrate.quad(mean_factor, 0, 4)[0])


def test_modifiers_that_depend_on_state():
    def steps(state, threshold):
        return {"m": {"state": state, "thresholds": [threshold], "values": [1, 2]}}

    assert_near(failures_with(modifiers=steps("overhauls", 3), policy={"overhaul": {"every_years": 1}}), 30 + 20)
    assert_near(failures_with(modifiers=steps("starts", 60), starts_per_year=40), 15 + 50)
    # Idle for the first three months: over half the time until six have passed.
    idle = {"hours_per_month": [0] * 3 + [730] * 45}
    assert_near(failures_with(modifiers=steps("idle_share", 0.51), asset=idle), (45 + 3) * 10 / 12)


def test_health_by_year_and_its_bands():
    data = unit(years=3, health={"normal_life_hours": 2 * 8760}, policy={"overhaul": {"every_years": 2}})
    rows = table(fleetlife.run(data, replications=1), "health")
    assert [row["mean"] for row in rows] == pytest.approx([0.5 * 11**0.5, 5.5, 0.5 * 11**0.5])
    assert [(row["share_HI1"], row["share_HI2"]) for row in rows] == [(1, 0), (0, 1), (1, 0)]
