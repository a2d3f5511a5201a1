"""The simulation beside the closed form."""

import math

import numpy as np
from scipy import special

from fleetlife.closed_form.long_run import ACCURACY, ForEver, endless, long_run
from fleetlife.closed_form.solve import Reason, solve
from fleetlife.economics.long_run import YearlyCost
from fleetlife.economics.method import Method
from fleetlife.engines.tally import Array
from fleetlife.results.run import ClosedForm, ClosedFormLongRun, Comparison
from fleetlife.sampling.statistics import (
    PERCENTILES,
    critical,
    kolmogorov_distance,
    mean_and_sd,
    named_percentiles,
)
from fleetlife.scenario.case import Case
from fleetlife.scenario.endless import real_rate

FALSE_ALARM_RATE = 0.001
"""The chance that a run of a correct simulator is said to disagree, over all its policies and both tests."""

_MOST_COMPARED = 200_000
_LEAST_TO_TEST = 30


class Theory:
    """The closed form of one policy."""

    def __init__(self, case: Case, *, custom: bool) -> None:
        self.case, self.solution = case, solve(case)
        self.methods = {name: Method(case, name) for name in case.repeatable_types}
        self.reasons = list(self.solution.reasons)
        if custom:
            self.reasons.insert(0, Reason.of("python_policy", "policies"))
        self.custom = custom

    def summary(self, lcc: Array, new: YearlyCost, owned: YearlyCost, policies: int, *, skewed: bool) -> ClosedForm:
        """`new` and `owned` are the simulated long runs. `skewed` says that they rest on too few failures to test."""
        solution, alpha = self.solution, FALSE_ALARM_RATE / (2 * policies)
        from_new = long_run(self.case)
        as_owned = endless(self.case) if self.case.has_units_in_service else from_new
        percentiles = solution.quantile(np.array(PERCENTILES) / 100)
        return {
            "exact": not self.reasons,
            "reasons": [{"code": reason.code, "key": reason.key, "text": reason.text} for reason in self.reasons],
            "lcc": {"mean": solution.mean, "sd": solution.sd, **named_percentiles(percentiles)},
            "failures": {"mean": solution.failures},
            "overhauls": {"mean": solution.overhauls},
            "replacements": {"mean": solution.replacements},
            "economic_life": {
                name: {
                    **method.closed_form,
                    "exact": not method.reasons and not self.custom and self._is_of_a_new_unit(name),
                }
                for name, method in self.methods.items()
            },
            "long_run_eac": self._compare_for_ever(from_new, new, alpha, skewed),
            "endless_eac": self._compare_for_ever(as_owned, owned, alpha, skewed) if as_owned else None,
            "comparison": self._compare(lcc, alpha, skewed),
        }

    def _is_of_a_new_unit(self, asset: str) -> bool:
        """Whether the simulated life has the closed form's EAC, and not that of a fleet as it stands or as it ends."""
        case = self.case
        if real_rate(case) >= 0 and not (case.has_units_in_service and case.shares(asset)):
            return True
        return self.methods[asset].first_life_serves

    def _compare_for_ever(
        self, solved: ForEver, simulated: YearlyCost, alpha: float, skewed: bool
    ) -> ClosedFormLongRun:
        """The test rests on the sample's own spread, so it is made only where that can be trusted.

        Below a real rate of zero the closed form stops at the end of whole lives, and a fleet's mean is another figure.
        """
        same_figure = simulated.from_one_life or real_rate(self.case) >= 0
        exact, agrees = solved.exact and same_figure and not self.custom, None
        if exact and not skewed and (simulated.count >= _LEAST_TO_TEST or not self.solution.sd):
            noise = np.nan_to_num(critical(simulated.count, alpha / 100) * simulated.stderr)
            agrees = bool(abs(simulated.mean - solved.eac) <= noise + ACCURACY * abs(solved.eac) + 1e-9)
        return {"mean": solved.eac, "exact": exact, "agrees": agrees}

    def _compare(self, lcc: Array, alpha: float, skewed: bool) -> Comparison:
        """The z-score of the mean, and Kolmogorov's distance against the Dvoretzky-Kiefer-Wolfowitz bound."""
        solution, head = self.solution, lcc[:_MOST_COMPARED]
        mean, sd = mean_and_sd(lcc)
        gap = mean - solution.mean
        stderr = math.sqrt(sd**2 / len(lcc)) if self.reasons else solution.sd / math.sqrt(len(lcc))
        rounding = 1e-9 * abs(solution.mean) + 1e-300
        if abs(gap) <= rounding:
            z = 0.0
        elif stderr:
            z = gap / stderr
        else:
            z = math.nan
        distance = kolmogorov_distance(head, solution.cdf, solution.resolution + rounding)
        z_limit, distance_limit = -special.ndtri(alpha / 2), math.sqrt(math.log(2 / alpha) / (2 * len(head)))
        mean_agrees = abs(z) <= z_limit or (skewed and math.isfinite(z))
        return {
            "difference": gap,
            "relative_difference": gap / abs(mean) if mean else math.nan,
            "z": z,
            "z_limit": z_limit,
            "distance": distance,
            "distance_limit": distance_limit,
            "agrees": None if self.reasons else bool(mean_agrees and distance <= distance_limit),
        }

    def by_category(self) -> dict[str, float]:
        opening, yearly = self.solution.opening_cost, self.solution.cost_by_year
        return {name: opening.get(name, 0.0) + float(np.sum(yearly.get(name, 0.0))) for name in opening | yearly}

    def by_year(self) -> dict[str, Array]:
        """The expected values of those yearly series that the closed form has."""
        cost = sum(self.solution.cost_by_year.values(), np.zeros_like(self.solution.failures_by_year))
        cumulative = sum(self.solution.opening_cost.values()) + np.cumsum(cost)
        return {"cost": cost, "cumulative_cost": cumulative, "failures": self.solution.failures_by_year}
