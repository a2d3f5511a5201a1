"""Lives of nearly whole years end at much the same time of year for decades, and must not be taken for whole."""

import math

import pytest

from building import outcome, unit

RARELY_FATAL = {"end": {"shape": 3, "scale_hours": 300 * 8760, "repair": "replace"}}


@pytest.mark.parametrize("age", [2.056, 4.874, 5.125])
@pytest.mark.parametrize("force", [1e-9, 0.02])
@pytest.mark.parametrize("failures", [{}, RARELY_FATAL])
def test_the_cost_for_ever_is_that_of_a_geometric_series(age, force, failures):
    data = unit(
        8,
        math.expm1(force),
        {"replace": {"at_years": age}, "overhaul": {"every_years": 1.7, "cost": 300}},
        economics={"timing": "continuous"},
        price=1000,
        in_service=[{"age_years": 0}],  # worth nothing, and so the whole fleet is followed
        failures=failures,
    )
    overhauls = sum(300 * math.exp(-force * 1.7 * n) for n in range(1, math.ceil(age / 1.7)))
    exact = force * (overhauls + 1000 * math.exp(-force * age)) / -math.expm1(-force * age)
    found = outcome(data)
    assert found["endless_eac"]["mean"] == pytest.approx(exact, rel=1e-3)
    assert found["closed_form"]["endless_eac"]["mean"] == pytest.approx(exact, rel=1e-3)
