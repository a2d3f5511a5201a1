"""The life-cycle cost of a case, without simulation.

Units whose lives end on schedule cost a constant plus a compound Poisson sum. Those whose lives can end in a failure
need renewal equations. Units are independent, so means and variances add and transforms multiply.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.closed_form.accounts import Accounts, opening_accounts
from fleetlife.closed_form.distributions.compound import CostDistribution, scheduled_distribution
from fleetlife.closed_form.distributions.mixture import mixed_distribution
from fleetlife.closed_form.machine import Machine
from fleetlife.closed_form.reasons import (
    Reason,
    about_inputs,
    about_later_lives,
    about_one_life,
    about_stocks,
    about_succession,
)
from fleetlife.closed_form.renewal.chain import FINE, ROUGH, Chain, is_resolved
from fleetlife.closed_form.renewal.life import Life
from fleetlife.closed_form.renewal.means import add_renewals
from fleetlife.closed_form.scheduled.poisson import Risks, add_scheduled
from fleetlife.closed_form.scheduled.timeline import Cohort, cohorts_of
from fleetlife.core.paths import join
from fleetlife.model.layout import Layout
from fleetlife.model.money import Array
from fleetlife.scenario.case import Case

_MOST_COHORTS = 100  # of one asset type whose lives end at random
_UNLIKE_SCHEDULE = ("failure_trigger", "fatal_calendar", "fatal_succession", "short_lives")


class _Group:
    """The units of an asset type, split by whether a failure can end their lives."""

    def __init__(self, case: Case, name: str, with_k: bool = True) -> None:
        self.case, self.machine = case, Machine(case, name, with_k=with_k)
        at_risk = self.machine.ends_at_random
        self.cohorts = cohorts_of(self.machine.asset, None if at_risk else case.schedule.get(name))
        self.mortal = [cohort for cohort in self.cohorts if at_risk and cohort.on_duty]
        self.scheduled = [cohort for cohort in self.cohorts if not (at_risk and cohort.on_duty)]

    @cached_property
    def _by_use(self) -> dict[float, list[Cohort]]:
        found: dict[float, list[Cohort]] = {}
        for cohort in _fewer(self.mortal):
            found.setdefault(cohort.use_factor, []).append(cohort)
        return found

    @cached_property
    def new(self) -> dict[float, Life]:
        """By use factor, since a place's use shapes all the lives in it."""
        return {
            use: Life.of(self.machine, Cohort(units=sum(c.units for c in cohorts if c.origin is None), use_factor=use))
            for use, cohorts in self._by_use.items()
        }

    @cached_property
    def renewals(self) -> list[tuple[list[Life], Life]]:
        """First lives, and the life that follows them."""
        return [
            ([Life.of(self.machine, cohort) if cohort.origin else new for cohort in self._by_use[use]], new)
            for use, new in self.new.items()
        ]

    def reasons(self) -> list[Reason]:
        name = self.machine.name
        found = [*about_one_life(self.case, name), *about_succession(self.case, name)]
        if self.mortal:
            found += about_later_lives(self.case, name)
            if len(self.mortal) > _MOST_COHORTS:
                found.append(Reason.of("fatal_fleet", join(("assets", name, "in_service"))))
            if not all(map(is_resolved, self.new.values())):
                found.append(Reason.of("short_lives", join(("assets", name, "failures"))))
        return found


def _fewer(cohorts: list[Cohort]) -> list[Cohort]:
    """Where there are too many, the middle one of each run of like uses and ages stands for the run."""
    if len(cohorts) <= _MOST_COHORTS:
        return cohorts
    owned = sorted(
        (c for c in cohorts if c.origin), key=lambda c: (c.use_factor, c.origin.age_years if c.origin else 0)
    )
    size = math.ceil(len(owned) / _MOST_COHORTS)
    runs = [owned[start : start + size] for start in range(0, len(owned), size)]
    merged = [run[len(run) // 2]._replace(units=sum(cohort.units for cohort in run)) for run in runs]
    return merged + [cohort for cohort in cohorts if cohort.origin is None]


def _reasons(case: Case, groups: list[_Group]) -> list[Reason]:
    found = [reason for group in groups for reason in group.reasons()]
    return list(dict.fromkeys([*found, *about_stocks(case), *about_inputs(case)]))


class Solution:
    """A fleet's life-cycle cost. The means are found at once, and the rest when it is first asked for."""

    def __init__(self, case: Case, distribution: bool, *, with_k: bool = True) -> None:
        self._groups = [_Group(case, name, with_k) for name in case.types_in_use]
        accounts, self._risks = self._on_schedule(distribution)
        for group in self._groups:
            for firsts, new in group.renewals:
                add_renewals(accounts, firsts, new)
        categories = Layout.of(case.scenario).categories
        self.reasons = _reasons(case, self._groups)
        self.exact = not self.reasons
        self.opening_cost = {category: accounts.opening[category] for category in categories}
        self.cost_by_year = {category: accounts.costs[category] for category in categories}
        self.lateness = accounts.lateness
        self.failures_by_year = accounts.counts["failures"]
        self.failures = float(self.failures_by_year.sum())
        self.overhauls_by_year = accounts.counts["overhauls"]
        self.overhauls = float(self.overhauls_by_year.sum())
        self.replacements = float(accounts.counts["replacements"].sum())
        self.mean = math.fsum(accounts.entries())
        self._slack = 1e-10 * float(np.abs(accounts.entries()).sum())

    def _on_schedule(self, listed: bool, *, mortal_too: bool = False) -> tuple[Accounts, Risks]:
        accounts, risks = opening_accounts([group.machine for group in self._groups]), Risks(listed)
        for group in self._groups:
            add_scheduled(accounts, risks, group.machine, group.cohorts if mortal_too else group.scheduled)
        return accounts, risks

    @cached_property
    def _chains(self) -> list[Chain]:
        mesh = FINE if self.exact else ROUGH
        return [Chain(firsts, new, mesh) for group in self._groups for firsts, new in group.renewals]

    @cached_property
    def sd(self) -> float:
        return math.sqrt(self._risks.variance + sum(chain.variance for chain in self._chains))

    @cached_property
    def _distribution(self) -> CostDistribution:
        risks = self._risks if self._risks.listed else self._on_schedule(True)[1]
        if not self._chains:
            return scheduled_distribution(risks, self.mean, self._slack)
        if self.sd <= self._slack:
            return CostDistribution.certain(self.mean, 1e3 * self._slack)
        unbroken = None
        unlike = any(reason.code in _UNLIKE_SCHEDULE for reason in self.reasons)
        if not unlike and math.prod(chain.unbroken for chain in self._chains) > 1e-6:
            accounts, all_risks = self._on_schedule(True, mortal_too=True)
            unbroken = scheduled_distribution(all_risks, math.fsum(accounts.entries()), self._slack)
        return mixed_distribution(self._chains, risks, self.mean, unbroken, self._slack)

    @property
    def resolution(self) -> float:
        """The width in money within which the CDF's jumps are located, or 0 if it has none."""
        return self._distribution.resolution

    def cdf(self, x: ArrayLike) -> Array:
        """The chance that the life-cycle cost is at most x."""
        return self._distribution.cdf(x)

    def quantile(self, p: ArrayLike) -> Array:
        """The least cost at which the CDF reaches p."""
        return self._distribution.quantile(p)


def reasons(case: Case) -> list[Reason]:
    """The assumptions that fail. There are none where the closed form is exact."""
    return _reasons(case, [_Group(case, name) for name in case.types_in_use])


def solve(case: Case, distribution: bool = True) -> Solution:
    """The exact answer, or else the nearest. Without `distribution`, nothing is done for the CDF unless it is used."""
    return Solution(case, distribution)
