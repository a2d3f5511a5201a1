"""The one choice of method: how far the closed form serves for a type, and how to simulate it where it does not."""

import math
from functools import cached_property

import numpy as np

from fleetlife.closed_form.reasons import Reason, about_inputs, about_later_lives, about_one_life, ends_at_random
from fleetlife.core import paths
from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.economics.holdings import Holdings, eac_by_age
from fleetlife.economics.minimum import minimum_of
from fleetlife.economics.places import untriggered
from fleetlife.economics.short_life import solved_eac
from fleetlife.model.money import Array
from fleetlife.results.common import EconomicLife
from fleetlife.scenario.case import Case
from fleetlife.scenario.distributions import mean_of
from fleetlife.scenario.endless import cycle_months, real_rate, replacement_takes_time
from fleetlife.scenario.schema import uncertain_inputs
from fleetlife.scenario.succession import reachable
from fleetlife.scenario.triggers import triggers_of
from fleetlife.scenario.uncertain import target_in

MATERIAL_GAP = 0.002
"""Between the first life's EAC and that of all lives."""

# The closed form's error, as a share of the cost, past which the simulator gives a figure, and a date. Costs are
# flat near the best date, so an error must be far larger to move that.
_ERROR_FOR_A_COST = 0.001
_ERROR_FOR_A_DATE = 0.05
_AGES_CHECKED = 3
_LONG_REPAIR_HOURS = 500  # shorter ones put a first life off by less than the sampling error of following the fleet
_SLIGHT_SHARE = 0.005  # of the price
_MONEY = {
    "price",
    "resale",
    "tax_depreciation",
    "annual_costs",
    "consumption",
    "revenue",
    "cost",
    "stop_cost",
    "cost_factor",
    "value",
}
_RATE = "economics.discount_rate"


class Method:
    """For the economic life of one type, replaced with its like. With `real_ages`, that may lie between whole years."""

    def __init__(self, case: Case, name: str, *, real_ages: bool = False) -> None:
        self.name = name
        self.case = untriggered(case.owning(name))
        self.holdings = Holdings.of(case, name)
        self._real_ages = real_ages

    @cached_property
    def ages(self) -> list[float]:
        """The whole ages that are worth simulating and showing."""
        return self.case.candidate_ages(self.name, within=self.holdings.new.worth_studying().last)

    @cached_property
    def closed_form(self) -> EconomicLife:
        """Its answer in whole years."""
        return minimum_of(self.ages, self.eac(self.ages))

    def eac(self, ages: list[float]) -> Array:
        """The closed form's."""
        return self.holdings.new.at(np.array(ages, dtype=float)).eac

    @cached_property
    def reasons(self) -> list[Reason]:
        """Why the closed form is not exact."""
        names = [self.name]
        if self.holdings.place.takes_turns and not self.case.has_downtime(self.name):
            names = reachable(self.case.scenario.assets, names)
        found = [reason for name in names for reason in about_one_life(self.case, name)]
        return [*found, *about_inputs(self.case), *self._unlike_lives]

    @property
    def simulates_costs(self) -> bool:
        """Whether the closed form's costs need a correction."""
        return self._error > _ERROR_FOR_A_COST

    @property
    def simulates_dates(self) -> bool:
        """Whether the closed form only proposes when to replace each unit, and the simulator decides."""
        return self._error > _ERROR_FOR_A_DATE

    @cached_property
    def _error(self) -> float:
        """About how far off the closed form may be, as a share of the cost.

        Simulating at the stated values would not mend uncertain inputs, and below a real rate of zero no chain has a
        cost. A unit that shares nothing, and only stops for its jobs, is off by about its share of time down.
        """
        codes = {reason.code for reason in self.reasons if reason.key != _RATE} - {"uncertainty"}
        if not codes:
            return 0.0
        if codes != {"downtime"} or self.case.shares(self.name):
            return math.inf
        age = [self.closed_form["years"]]
        key = paths.join(("assets", self.name, "downtime_cost_per_hour"))
        dearer = self.case.changed(key, self.holdings.asset.downtime_cost_per_hour + 1)
        hours_down = eac_by_age(dearer, self.name, age)[0] - self.closed_form["eac"]
        return float(hours_down) / (1 - self.case.scenario.economics.tax_rate) / HOURS_PER_YEAR

    @cached_property
    def first_life_serves(self) -> bool:
        """Whether one simulated life gives the cost at every age. If not, the fleet must be followed for ever."""
        case, name = self.case, self.name
        if case.units_interact or replacement_takes_time(case, name) or self._jobs_outlast_years():
            return False
        if case.skips_work(name):
            return False
        if inputs_move_lives(case, name) or any(reason.key != _RATE for reason in self._unlike_lives):
            return False
        if not self.holdings.ends_at_random:
            return True
        first_life = self.holdings.new.first_life(np.array(self.ages, dtype=float)).eac.min()
        return bool(abs(self.closed_form["eac"] - first_life) <= MATERIAL_GAP * abs(first_life))

    def _jobs_outlast_years(self) -> bool:
        """Whether it matters that a job under way at the age of replacement is finished first.

        Repairs seldom meet that moment. Overhauls and change-outs come at set hours, and so may meet it in every life.
        """
        asset = self.case.scenario.assets[self.name]
        if any(mean_of(mode.repair_hours) > _LONG_REPAIR_HOURS for mode in asset.failures.values()):
            return True
        planned = [job for key, job in self.case.jobs(self.name).items() if key.startswith("policies")]
        lost = sum(mean_of(hours) for hours, _ in planned) * (
            asset.downtime_cost_per_hour + asset.shortfall_cost_per_hour
        )
        return bool(lost > _SLIGHT_SHARE * asset.price)

    @cached_property
    def _unlike_lives(self) -> list[Reason]:
        """Why later lives cost materially more or less than the closed form has them."""
        asset = self.holdings.asset
        is_seasonal = cycle_months(asset) > 1
        if asset.has_progress:
            return [Reason.of("later_lives", paths.join(("assets", self.name, "progress")))]
        if self.holdings.ends_at_random and is_seasonal:
            return list(about_later_lives(self.case, self.name))
        if self.holdings.ends_at_random and real_rate(self.case) < 0:
            return [Reason.of("later_lives", _RATE)]
        if is_seasonal and self._seasons_matter():
            key = "hours_per_month" if len(set(asset.monthly_hours)) > 1 else "health"
            return [Reason.of("later_lives", paths.join(("assets", self.name, key)))]
        return []

    def _seasons_matter(self) -> bool:
        """Whether, at the best ages, later lives meet a monthly series at points that change the cost."""
        curve = self.holdings.new
        ages = np.array(self.ages, dtype=float)
        ages = ages[np.argsort(curve.at(ages).eac)[:_AGES_CHECKED]]
        if self._real_ages:
            ages = np.append(ages, curve.economic_life.best.age)
        for age, eac in zip(ages, curve.at(ages).eac, strict=True):
            if not 12 * age % cycle_months(self.holdings.asset):
                continue
            if real_rate(self.case) < 0 or abs(solved_eac(self.holdings, age) - eac) > MATERIAL_GAP * abs(eac):
                return True
        return False


def inputs_move_lives(case: Case, asset: str) -> bool:
    """Whether uncertain inputs change how long an asset's lives last, or make later ones unlike the first.

    A draw holds for all the lives of its replication. E[cost] / E[annuity] over all draws would count each by the
    length of its lives, and so make too little of those in which lives are short and dear.
    """
    targets = [paths.split(target) for path in uncertain_inputs(case.scenario) if (target := target_in(case, path))]
    own = [keys for keys in targets if keys[0] == "policies" or keys[:2] == ("assets", asset)]
    if any(keys[:3] == ("assets", asset, "progress") for keys in own):
        return True  # although its median may be none
    rule = case.rules(asset).replace
    if not (rule and rule.repair_cost_limit is not None):
        own = [keys for keys in own if _MONEY.isdisjoint(keys[2:])]
    by_wear = ends_at_random(case, asset) or (rule and set(rule.given(*triggers_of("replace"))) - {"at_years"})
    return any(by_wear or keys[-1] in ("at_years", "max_age_years") for keys in own)
