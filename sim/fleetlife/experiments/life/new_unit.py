"""A new unit of an asset type, with one like it after it for ever: by the closed form, or corrected by simulation."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from fleetlife.closed_form.curves import LifeCurve, level_charge
from fleetlife.closed_form.reasons import Reason
from fleetlife.closed_form.succession import Succession
from fleetlife.experiments.life.economic import Candidate, Curves, life_of, marginal_costs, stated_reasons
from fleetlife.experiments.life.exactness import needs_simulation, unlike_lives
from fleetlife.experiments.life.overhaul import wears_out
from fleetlife.experiments.life.places import with_use_spread
from fleetlife.experiments.short_life import short_life
from fleetlife.model.money import Array
from fleetlife.results.life import AssetLife, NoLifeReason
from fleetlife.scenario.assets import Asset
from fleetlife.scenario.case import Case
from fleetlife.scenario.distributions import mean_of
from fleetlife.scenario.endless import cycle_months

if TYPE_CHECKING:
    from fleetlife.experiments.life.simulated import Simulated

_SHARES_OF_A_SHORT_LIFE = np.arange(8, 51) / 20


@dataclass
class NewType:
    case: Case
    name: str
    simulated: "Simulated | None" = None
    """Set before `answer` is read."""
    variant_of: "NewType | None" = None
    """The type as stated, where only money differs. A variant takes its reasons, and seeks no short life."""
    extra_charge: float = 0.0
    """In the places of another type: what those bear a year for crews and stocks over its own, after tax."""

    @cached_property
    def chain(self) -> Succession:
        return Succession(self.case, self.name)

    def candidate(self, share: float | None = None) -> Candidate:
        """By the closed form: in a place that is on duty for a share of the time, or else the type's mean unit."""
        chain, price = self.chain, self.case.scenario.assets[self.name].price
        if share is not None and 0 < share < 1:
            chain, share = Succession(with_use_spread(self.case, self.name, share), self.name), 1.0
        first = chain.first

        @lru_cache(maxsize=4)  # a life reads the same ages often
        def at(ages: tuple[float, ...]) -> LifeCurve:
            curve = chain.at(np.array(ages), share)
            return replace(curve, running=curve.running + self.extra_charge * curve.annuity)

        return Candidate(
            lambda ages: at(tuple(ages.tolist())),
            first.end,
            self.chain.money,
            price,
            first.on_duty.breaks,
            one_life=first.at,
        )

    def in_places_of(self, home: str, timing: str) -> "NewType":
        """With the duty, the shortfall cost and the share of crews and stocks that stay with a type's places."""
        own, place = (_owned_and_kept(self.case, name) for name in (self.name, home))
        terms = _terms_of(place, home)
        if _terms_of(own, self.name) == terms and timing == own.scenario.economics.timing:
            return self
        held = place.scenario.assets[home]
        changes = {"count": held.units, "duty": held.duty, "shortfall_cost_per_hour": held.shortfall_cost_per_hour}
        asset = own.scenario.assets[self.name].model_copy(update={**changes, "in_service": []})
        case = own.changed("assets", own.scenario.assets | {self.name: asset}).changed("economics.timing", timing)
        charge = level_charge(place.changed("economics.timing", timing), home) - level_charge(case, self.name)
        return NewType(case, self.name, variant_of=self, extra_charge=charge * (1 - case.scenario.economics.tax_rate))

    @property
    def as_stated(self) -> "NewType":
        return self.variant_of.as_stated if self.variant_of else self

    @cached_property
    def closed_form(self) -> tuple[AssetLife, Curves]:
        return life_of(self.candidate())

    @cached_property
    def reasons(self) -> list[Reason]:
        if self.variant_of:
            return self.variant_of.reasons
        return [*self.chain.first.on_duty.reasons, *unlike_lives(self.chain, self.closed_form[0]["years"])]

    @property
    def needs_simulation(self) -> bool:
        kept = self.case.replacing({self.name: None})
        return needs_simulation(kept, self.name, self.reasons, self.closed_form[0]["years"])

    @cached_property
    def answer(self) -> tuple[AssetLife, Curves]:
        (life, curve), unit, simulated = self.closed_form, self.candidate(), self.simulated
        if simulated:

            def corrected(ages: Array) -> LifeCurve:
                closed = self.chain.at(ages)
                return replace(closed, running=closed.running + simulated.excess_at(ages) * closed.annuity)

            settled, curve = life_of(replace(unit, at=corrected, known_at=np.union1d(unit.years, simulated.ages)))
            settled["simulation"] = simulated.summary
            settled["closed_form"] = {"years": life["years"], "eac": life["eac"]}
            life = settled
        life["exact"], life["reasons"] = not self.reasons, stated_reasons(self.reasons)
        if life["limit_reason"] == "horizon":
            life["limit_reason"] = self.why_none()
        if self.variant_of:
            return life, curve
        if short := simulated.short_life if simulated else short_life(self.case, self.name):
            life["short_life"] = short
        return life, curve

    def around_short_life(self, life: AssetLife) -> Curves:
        """The EAC at real ages near a short life, for its figure. Empty where one smooth curve does not hold."""
        short = life.get("short_life")
        if not short or short["at_limit"] or self.simulated or cycle_months(self.case.scenario.assets[self.name]) > 1:
            return {}
        ages = short["years"] * _SHARES_OF_A_SHORT_LIFE
        ages = ages[ages <= self.chain.first.end]
        solved_over_quick = short["eac"] - self.chain.at([short["years"]]).eac
        return {"age_years": ages, "eac": self.chain.at(ages).eac + solved_over_quick}

    @property
    def ends_at_max_age(self) -> bool:
        """Whether `max_age_years` is what ends the ages studied."""
        return self.case.scenario.assets[self.name].max_age_years == self.case.last_age(self.name)

    def why_none(self) -> NoLifeReason:
        if self.ends_at_max_age:
            return "max_age"
        return _why_none(self.case.scenario.assets[self.name], self.candidate(), self.case.scenario.horizon_years)


def _owned_and_kept(case: Case, name: str) -> Case:
    return case.owning(name).replacing(dict.fromkeys(case.scenario.assets))


def _terms_of(case: Case, name: str) -> tuple[float, float, float]:
    """Of a type's places: the share on duty, the shortfall cost and the level charge."""
    asset = case.scenario.assets[name]
    return (asset.duty or asset.units) / asset.units, asset.shortfall_cost_per_hour, level_charge(case, name)


def _why_none(asset: Asset, unit: Candidate, horizon: float) -> NoLifeReason:
    """Why EAC is still falling at the last age."""
    curve = unit.first_life(np.linspace(0, unit.last, 5)[1:] if unit.money.continuous and unit.last < 4 else unit.years)
    running = marginal_costs(curve, curve.running - curve.revenue)
    running = running[np.isfinite(running)]
    fatal = [mode for mode in asset.failures.values() if mode.repair == "replace"]
    level = len(running) > 1 and np.all(np.diff(running) <= 1e-7 * np.abs(running[1:]))
    if level or curve.survival[-1] < 1e-6:
        if any(mode.shape for mode in asset.failures.values()) and not wears_out(asset):
            return "no_wear_out"
        if fatal and not any(mean_of(mode.cost) for mode in fatal):
            return "failure_costs_nothing"
        return "run_to_failure" if curve.survival[-1] < 1e-6 else "costs_do_not_rise"
    listed = any(isinstance(values, list) and len(values) <= horizon for values in asset.by_age().values())
    return "list_ends" if listed else "horizon"
