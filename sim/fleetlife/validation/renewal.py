"""Exact answers from renewal arguments, which share no code with the simulator or the closed form. Times are in years.

Imperfect repair. The virtual age a is a Markov process: it grows with time, and at a failure it jumps to 0 (perfect
repair), to qt (Kijima I, in which it is q times the whole age t) or to qa (Kijima II). So m(t, a), the failures still
to come, solves ∂m/∂t + ∂m/∂a + h(a) (1 + m(t, jump) - m) = 0, with m = 0 at the horizon. For perfect repair that is
the renewal equation. It is solved backwards by a second-order scheme, and Richardson's rule removes the leading error.

Lives of random length. By the renewal-reward theorem the long-run EAC is E[present cost] / E[annuity] of one life:
(price + ∫ exp(-δt) s(t) dt) / ∫ exp(-δt) S(t) dt, where S(t) is the chance that the life lasts beyond t, and s(t)
the expected rate of spending.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import quad

Curve = Callable[[float], float]


@dataclass(frozen=True)
class PowerLaw:
    shape: float
    scale: float

    def count(self, age: Any) -> Any:
        return (age / self.scale) ** self.shape

    def rate(self, age: float) -> float:
        return self.shape * self.count(age) / age


def present_value(flow: Curve, decay: float, end: float, start: float = 0.0) -> float:
    return float(quad(lambda t: math.exp(-decay * t) * flow(t), start, end, epsabs=0, epsrel=1e-11, limit=200)[0])


def long_run_eac(price: float, survival: Curve, spending: Curve, decay: float, end: float) -> float:
    """Of lives that are cut at the age `end`."""
    return (price + present_value(spending, decay, end)) / present_value(survival, decay, end)


def repaired_failures(law: PowerLaw, years: float, jump: Callable[[float, Any], Any], steps: int = 400) -> float:
    """The expected failures of a new unit, where a repair at time t takes the virtual age a to `jump(t, a)`."""
    return (4 * _backwards(law, years, jump, 2 * steps) - _backwards(law, years, jump, steps)) / 3


def _backwards(law: PowerLaw, years: float, jump: Callable[[float, Any], Any], steps: int) -> float:
    """Within a step, m after a jump is taken as linear in time: predicted from the step's end, then corrected."""
    ages = np.linspace(0, years, steps + 1)
    hazard = np.diff(law.count(ages))
    fails = -np.expm1(-hazard)
    late_share = 1 / hazard - (1 - fails) / fails
    to_come = np.zeros(steps + 1)
    for step in range(steps, 0, -1):
        end = 1 + np.interp(jump(ages[step], ages[1 : step + 1]), ages[: step + 1], to_come)
        start, spared = end, (1 - fails[:step]) * to_come[1:]
        for _ in range(3):
            to_come = spared + fails[:step] * (start + late_share[:step] * (end - start))
            start = 1 + np.interp(jump(ages[step - 1], ages[:step]), ages[:step], to_come)
    return float(to_come[0])
