"""Reliability arithmetic on scipy.stats: lifetimes, failure counts, life tests, tolerances and the z-test.

Times may be in any unit, as long as it is the same throughout. Bad arguments raise `fleetlife.InputError`.
"""

from fleetlife.reliability.counts import FailureCount, binomial_failures, poisson_failures
from fleetlife.reliability.inference import HypothesisTest, LifeTest, life_test, z_test
from fleetlife.reliability.lifetimes import Lifetime, exponential, lognormal, normal, rayleigh, weibull
from fleetlife.reliability.tolerances import Tolerance, tolerance

__all__ = [
    "FailureCount",
    "HypothesisTest",
    "LifeTest",
    "Lifetime",
    "Tolerance",
    "binomial_failures",
    "exponential",
    "life_test",
    "lognormal",
    "normal",
    "poisson_failures",
    "rayleigh",
    "tolerance",
    "weibull",
    "z_test",
]
