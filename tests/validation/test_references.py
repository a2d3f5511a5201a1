"""The exact answers that `validate` relies on, against formulas and figures worked out elsewhere."""

import math

import numpy as np
import pytest
from scipy import stats

from fleetlife.validation import fleets, units
from fleetlife.validation.markov import birth_death, together
from fleetlife.validation.renewal import PowerLaw, long_run_eac, repaired_failures

LAW = PowerLaw(2.1, 1)


class NoSimulation:
    def check(self, name, path, reference):
        return path, reference


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (fleets.crew_queue, {"availability": 0.9067695544, "failures": 1588.660259, "lcc": 9908884.70}),
        (fleets.standby, {"availability": 0.9390045124, "service_level": 0.9856213216, "lcc": 23954135.57}),
        (units.uncertain_scale, {"lcc": 88837.03552}),
    ],
)
def test_figures_from_a_separate_calculation(case, expected):
    references = dict(case(lambda scenario, replications: NoSimulation()))
    assert {path: references[path] for path in expected} == pytest.approx(expected, rel=1e-8)


def test_a_two_state_chain_has_its_textbook_transient():
    fail, mend, decay, years = 2, 5, 0.3, 1.5
    flow = [-math.expm1(-rate * years) / rate for rate in (decay, decay + fail + mend)]
    down = fail / (fail + mend) * (flow[0] - flow[1])
    assert birth_death([fail, 0], [0, mend]).time_in_states(years, decay) == pytest.approx([flow[0] - down, down])


def test_orders_from_a_large_fleet_are_poisson_as_palm_says():
    chain = birth_death([3] * 40, np.arange(40) * 2)
    settled = chain.time_in_states(21) - chain.time_in_states(20)
    assert settled == pytest.approx(stats.poisson(1.5).pmf(range(40)), abs=1e-12)


def test_independent_ladders_multiply():
    time = together(birth_death([1, 0], [0, 0]), birth_death([2, 2, 0], [0, 0, 0])).time_in_states(50)
    assert (time[0], time[1], time[3], time.sum()) == pytest.approx((1 / 3, 2 / 9, 1 / 6, 50))


def test_the_renewal_function_reaches_its_asymptote():
    mean, square = math.gamma(1 + 1 / 2.1), math.gamma(1 + 2 / 2.1)
    assert repaired_failures(LAW, 9, lambda t, age: 0) == pytest.approx(9 / mean + square / 2 / mean**2 - 1, rel=1e-7)


@pytest.mark.parametrize("jump", [lambda t, age: t, lambda t, age: age])
def test_a_repair_that_keeps_all_the_wear_is_minimal(jump):
    assert repaired_failures(LAW, 4, jump) == pytest.approx(4**2.1, rel=1e-5)


def test_kijima_at_a_half_matches_a_separate_simulation():
    assert repaired_failures(LAW, 9, lambda t, age: t / 2) == pytest.approx(49.5566, rel=2e-4)
    assert repaired_failures(LAW, 9, lambda t, age: age / 2) == pytest.approx(15.83267, rel=2e-4)


def test_age_replacement_matches_relife():
    life = stats.weibull_min(3, scale=40)
    eac = long_run_eac(10_000, life.sf, lambda t: 20_000 * life.pdf(t), 0.04, 29.0712)
    assert eac == pytest.approx(792.3146, abs=5e-5)
