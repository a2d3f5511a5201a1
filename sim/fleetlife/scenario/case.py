"""A scenario as one policy sees it. The engines and the closed form both start from a case."""

import dataclasses
import math
import weakref
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from fleetlife.core import limits, paths
from fleetlife.core.errors import InputError, naming, suggest
from fleetlife.core.messages import scenario as says
from fleetlife.scenario.assets import Asset, NewInPlace, UnitInService
from fleetlife.scenario.distributions import is_zero
from fleetlife.scenario.policies import Policy, Replace, Rules
from fleetlife.scenario.schedule import Schedule, schedule_of
from fleetlife.scenario.schema import Scenario, policies_of, source_of, uncertain_inputs
from fleetlife.scenario.triggers import triggers_of
from fleetlife.scenario.validation import validated

_RESOLVED: dict[int, dict[str, Scenario]] = {}


@dataclass(frozen=True)
class Case:
    """One policy, with the scenario as its `set` leaves it."""

    scenario: Scenario
    name: str
    ages: Mapping[str, float | None] = field(default_factory=dict)
    """Asset types that are replaced like for like, at an age and by no other trigger, or with None are kept.

    Their job and their `max_age_years` stay.
    """
    longest_life: float | None = None
    """Set where the policy is followed for ever, to the horizon that the scenario states."""
    named: Scenario | None = field(default=None, repr=False, compare=False)
    """The scenario whose units a schedule names, where this one is a changed copy of it."""
    dates: Schedule | None = field(default=None, repr=False, compare=False)
    """A schedule that takes the place of the policy's."""

    @property
    def policy(self) -> Policy:
        return policies_of(self.scenario)[self.name]

    def rules(self, asset: str) -> Rules:
        """The overhaul, replacement and inspection rules of an asset type. Its `max_age_years` is in `at_years`."""
        if asset not in self._rules:
            self._rules[asset] = self._rules_of(asset)
        return self._rules[asset]

    @cached_property
    def _rules(self) -> dict[str, Rules]:
        return {}

    def _rules_of(self, asset: str) -> Rules:
        rules, max_age = self.policy.rules_for(asset), self.scenario.assets[asset].max_age_years
        if changes := rules.change_outs:  # a policy's own table may name the parts of several types
            parts = {name: part for name, part in changes.parts.items() if name in self.scenario.assets[asset].failures}
            own = changes.model_copy(update={"parts": parts}) if parts else None
            rules = rules.model_copy(update={"change_outs": own})
        if asset in self.ages or self.longest_life is not None:
            rules = rules.model_copy(update={"replace": self._replace_rule(asset, rules.replace)})
        if max_age is not None:
            rules = rules.model_copy(update={"replace": _by_age(rules.replace or Replace.model_construct(), max_age)})
        return rules

    def _replace_rule(self, asset: str, stated: Replace | None) -> Replace | None:
        rule = stated or Replace.model_construct()
        if asset in self.ages:
            cleared = dict.fromkeys([*triggers_of("replace"), "schedule", "with"])
            rule = rule.model_copy(update=cleared | {"at_years": self.ages[asset]})
        if self.longest_life is None:
            return rule if rule.has_job or rule.at_years is not None else None
        rule = _by_age(rule, self.life_limit(asset))
        dates = rule.fleet_dates_years and _continued(rule.fleet_dates_years, self.scenario.horizon_years)
        return rule.model_copy(update={"fleet_dates_years": dates})

    @cached_property
    def schedule(self) -> Schedule:
        """The dates of the places that the policy names, as far as this case still has those places."""
        if self.dates is not None:
            return self.dates
        kept: Schedule = {}
        for asset, places in schedule_of(self.named or self.scenario, self.policy, self.name).items():
            if asset in self.scenario.assets and asset not in self.ages:
                units = self.scenario.assets[asset].units
                kept[asset] = {number: dates for number, dates in places.items() if number < units}
        return kept

    def successors(self, asset: str) -> list[str]:
        """What a replacement buys unless a schedule says: the first of these that is available. The last always is."""
        if asset in self.ages:
            return [asset]
        assets, rule = self.scenario.assets, self.policy.rules_for(asset).replace
        choices = [rule.successor] if rule and rule.successor else []
        listed = assets[asset].replaced_by or [asset]
        choices += [asset] if asset in listed else [*listed, asset]
        last = next(
            n for n, name in enumerate(choices) if name == asset or not np.any(assets[name].available_from_years)
        )
        return choices[: last + 1]

    def followers(self, assets: Iterable[str]) -> list[str]:
        """Some types, and all that may follow them without a schedule."""
        found = list(dict.fromkeys(assets))
        for asset in found:
            found += [name for name in dict.fromkeys(self.successors(asset)) if name not in found]
        return found

    @cached_property
    def holders(self) -> dict[str, list[str]]:
        """By asset type, the types that may come to hold its places, itself first."""
        holders = {}
        for asset in self.scenario.assets:
            places = self.schedule.get(asset, {}).values()
            holders[asset] = self.followers(
                [asset, *(date.successor for dates in places for date in dates if date.successor)]
            )
        return holders

    @cached_property
    def use_factors(self) -> dict[str, set[float]]:
        """By asset type, those of the places that it may come to hold. With no such place, 1."""
        found: dict[str, set[float]] = {name: set() for name in self.scenario.assets}
        for home, asset in self.scenario.assets.items():
            for holder in self.holders[home]:
                found[holder] |= asset.use_factors
        return {name: factors or {1.0} for name, factors in found.items()}

    @property
    def types_in_use(self) -> list[str]:
        """The asset types that are owned, or that the policy may buy."""
        assets = self.scenario.assets
        used = {holder for name, asset in assets.items() if asset.units for holder in self.holders[name]}
        return [name for name in assets if name in used]

    def lives_differ(self, asset: str) -> bool:
        """Whether a schedule, a successor or progress makes the next unit in this type's places unlike the first."""
        return (
            bool(self.schedule.get(asset)) or len(self.holders[asset]) > 1 or self.scenario.assets[asset].has_progress
        )

    def spare_users(self, spare: str) -> list[str]:
        """The asset types whose places bear a spare's cost: those that may need it, or all if none does."""
        owned = [name for name, asset in self.scenario.assets.items() if asset.units]
        needing = {name for name in self.scenario.assets if any(spare == used for _, used in self.jobs(name).values())}
        return [name for name in owned if needing.intersection(self.holders[name])] or owned

    def key_of(self, asset: str, rule: str, *keys: str) -> str:
        """The path at which the file gives an asset's rule."""
        own = ("assets", asset) if self.policy.is_own(asset, rule) else ()
        return paths.join(("policies", self.name, *own, rule, *keys))

    def jobs(self, asset: str) -> dict[str, tuple[Any, str | None]]:
        """(duration, spare) of each kind of job on an asset, under the path of its table."""
        rules = self.rules(asset)
        jobs = {
            paths.join(("assets", asset, "failures", name)): (mode.repair_hours, mode.spare)
            for name, mode in self.scenario.assets[asset].failures.items()
        }
        for key, rule in (("overhaul", rules.overhaul), ("replace", rules.replace)):
            if rule:
                jobs[self.key_of(asset, key)] = (rule.duration_hours, rule.spare)
        if changes := rules.change_outs:
            jobs[self.key_of(asset, "change_outs")] = (changes.stop_hours, None)
            for name, part in changes.parts.items():
                jobs[self.key_of(asset, "change_outs", "parts", name)] = (part.duration_hours, part.spare)
        return jobs

    def skips_work(self, asset: str) -> bool:
        """Whether what is done to a unit depends on when it is to be replaced."""
        rules = self.rules(asset)
        return any(rule and rule.skip_within_years for rule in (rules.overhaul, rules.change_outs))

    def is_rebuilt(self, held: str, successor: str) -> bool:
        """Whether a successor is made from the unit held. A rebuild that is studied like for like is sold instead."""
        asset = self.scenario.assets[successor]
        follows_itself = successor in (asset.replaced_by or ()) and (held not in self.ages or bool(self.schedule))
        return bool(asset.rebuild) and (held != successor or follows_itself)

    @property
    def repeatable_types(self) -> list[str]:
        """Those that have an economic life like for like: all but the rebuilds that cannot follow themselves."""
        assets = self.scenario.assets
        return [name for name, asset in assets.items() if not asset.rebuild or self.is_rebuilt(name, name)]

    def has_downtime(self, asset: str) -> bool:
        """Whether a unit of this asset can ever be down."""
        return any(spare or not is_zero(duration) for duration, spare in self.jobs(asset).values())

    @property
    def has_units_in_service(self) -> bool:
        return any(asset.in_service for asset in self.scenario.assets.values())

    @cached_property
    def oldest_rows(self) -> dict[str, UnitInService | None]:
        """By asset type. A long register is searched once, and not for each of its places."""
        assets = self.scenario.assets
        return {name: max(assets[name].in_service, key=lambda row: row.age_years, default=None) for name in assets}

    @property
    def has_use_factors(self) -> bool:
        """Whether a place may have other hours than its type. No one life then stands for the type's places."""
        if not self.has_units_in_service:
            return False
        is_drawn = any(paths.split(path)[-1] == "use_factor" for path in uncertain_inputs(self.scenario))
        return is_drawn or any(factors != {1.0} for factors in self.use_factors.values())

    @property
    def crews_are_short(self) -> bool:
        """Whether a job could have to wait for a crew."""
        crews, assets = self.scenario.fleet.crews, self.scenario.assets
        if crews is None:
            return False
        return crews < sum(assets[name].units for name in assets if any(map(self.has_downtime, self.holders[name])))

    @property
    def runs_on(self) -> bool:
        """Whether planned work may have to wait, and its unit runs on meanwhile."""
        fleet = self.scenario.fleet
        if fleet.planned_work != "run-on":
            return False
        rules = [self.rules(name) for name in self.scenario.assets]
        parts = [part for own in rules if own.change_outs for part in own.change_outs.parts.values()]
        jobs = [*(job for own in rules for job in (own.overhaul, own.replace)), *parts]
        return fleet.crews is not None or any(job and job.spare for job in jobs)

    def shares(self, asset: str) -> bool:
        """Whether what befalls a unit of this asset depends on other units, through crews, spares or duty."""
        holders = self.holders[asset]
        needs_spares = any(spare for holder in holders for _, spare in self.jobs(holder).values())
        if self.scenario.assets[asset].has_standby or needs_spares:
            return True
        return any(map(self.has_downtime, holders)) and self.crews_are_short

    @property
    def units_interact(self) -> bool:
        """Whether one unit cannot stand for the rest of its type, since they share things or the cost of things."""
        scenario = self.scenario
        return bool(scenario.spares or scenario.fleet.crew_cost_per_year) or any(map(self.shares, scenario.assets))

    def changed(self, path: str, value: Any) -> "Case":
        """This case with one value changed, unchecked."""
        return dataclasses.replace(
            self, scenario=paths.assign(self.scenario, path, value), named=self.named or self.scenario
        )

    def drawn(self, path: str, value: float) -> "Case":
        """This case at a draw of an uncertain input. A whole number stays one."""
        is_whole = type(paths.lookup(self.scenario, path)) is int and float(value).is_integer()
        return self.changed(path, int(value) if is_whole else float(value))

    def owning(self, asset: str) -> "Case":
        """The case in which a candidate is studied: new, in the places of the first type that it may replace."""
        assets = dict(self.scenario.assets)
        if assets[asset].units:
            return self
        places: dict[str, Any] = {"count": 1}
        for name, old in assets.items():
            if old.units and asset in (*self.holders[name], *(old.replaced_by or ())):
                places = {"count": old.units, "duty": old.duty, "shortfall_cost_per_hour": old.shortfall_cost_per_hour}
                assets[name] = old.model_copy(update={"count": 0, "duty": None, "in_service": []})
                break
        assets[asset] = assets[asset].model_copy(update=places | {"rebuild": None})
        return self.changed("assets", assets)

    def all_new(self, names: Iterable[str] | None = None) -> "Case":
        """This case with the units of some asset types, or of all, bought at time 0."""
        assets = dict(self.scenario.assets)
        for name in assets if names is None else names:
            assets[name] = assets[name].model_copy(update={"in_service": [], "count": assets[name].units})
        return self.changed("assets", assets)

    def new_in_places(self) -> "Case":
        """Like `all_new`, with each place's `use_factor` kept."""
        assets = dict(self.scenario.assets)
        for name, asset in assets.items():
            rows = [NewInPlace(age_years=0, count=row.count, use_factor=row.use_factor) for row in asset.in_service]
            assets[name] = asset.model_copy(update={"in_service": rows})
        return self.changed("assets", assets)

    def at_own_use(self, name: str) -> "Case":
        """This case with a `use_factor` of 1 in all of a type's places, as its economic life has it."""
        asset = self.scenario.assets[name]
        if asset.use_factors <= {1.0}:
            return self
        rows = [row.model_copy(update={"use_factor": 1.0}) for row in asset.in_service]
        return self.changed(paths.join(("assets", name, "in_service")), rows)

    def from_new(self, *, replace: bool) -> "Case":
        """The case in which a unit's life is studied from new, with or without its planned replacement.

        Where units do not interact, and no schedule tells them apart, one of each type stands for the rest. A
        candidate then has one too.
        """
        case = self.all_new()
        if not self.units_interact and not (replace and self.schedule):
            if not all(asset.units for asset in self.scenario.assets.values()):
                case = case.changed("fleet.crews", None)  # so that the added units make nobody wait
            alone = {"count": 1, "duty": None}
            case = case.changed(
                "assets", {name: a.model_copy(update=alone) for name, a in case.scenario.assets.items()}
            )
        return case if replace else case.replacing(dict.fromkeys(self.scenario.assets))

    def replacing(self, ages: Mapping[str, float | None]) -> "Case":
        """This case with some asset types replaced at an age and by no other trigger, or with None kept."""
        return dataclasses.replace(self, ages={**self.ages, **ages})

    @property
    def stated_horizon(self) -> float:
        """The scenario's own, also where the policy is followed for ever."""
        return self.longest_life or self.scenario.horizon_years

    @property
    def years_followed(self) -> float:
        """How far a unit is followed. The horizon bounds the life-cycle cost, and not a life."""
        return max(float(limits.LIFE_YEARS), self.stated_horizon)

    def has_trigger(self, asset: str) -> bool:
        """Whether the policy says when to replace a type. A schedule does not, since it comes to an end."""
        if asset in self.ages:
            return self.ages[asset] is not None
        rule = self.policy.rules_for(asset).replace
        return rule is not None and bool(rule.given(*triggers_of("replace")))

    def life_limit(self, asset: str) -> float:
        """The age at which a life ends at the latest in the long run. With no trigger, that is the horizon's age."""
        limit = self.years_followed if self.has_trigger(asset) else self.stated_horizon
        return min(limit, self.scenario.assets[asset].listed_years)

    def last_age(self, asset: str) -> float:
        """The greatest candidate for the economic life."""
        return min(self.years_followed, self.scenario.assets[asset].greatest_age)

    def candidate_ages(self, asset: str, within: float = math.inf) -> list[float]:
        """The whole years among which the economic life is sought, or the last age if that is under a year."""
        last = min(self.last_age(asset), within)
        return list(range(1, math.floor(last + 1e-9) + 1)) or [last]


def _by_age(rule: Replace, age: Any) -> Replace:
    """A rule that replaces at an age, if not before."""
    return rule.model_copy(update={"at_years": age if rule.at_years is None else np.minimum(rule.at_years, age)})


def _continued(dates: list[Any], years: float) -> list[Any]:
    """Fleet dates that go on at their last interval. A single date is its own interval."""
    interval = dates[-1] - (dates[-2] if len(dates) > 1 else 0)
    more = math.ceil(np.max((years - dates[-1]) / np.maximum(interval, years / limits.LIST_LENGTH)))
    return [*dates, *(dates[-1] + interval * step for step in range(1, more + 1))]


def case_of(scenario: Scenario, policy: str | None = None) -> Case:
    """The case of a named policy, or of the first."""
    policies = policies_of(scenario)
    name = next(iter(policies)) if policy is None else policy
    if name not in policies:
        raise InputError(says.NO_SUCH_POLICY(name=name, hint=suggest(name, policies)).at(source_of(scenario)))
    if not policies[name].set:
        return Case(scenario, name)
    return Case(_as_policy_sets_it(scenario, name), name)


def _as_policy_sets_it(scenario: Scenario, name: str) -> Scenario:
    """It is worked out once for each scenario. A changed copy is another object, so it is never given a stale one."""
    if id(scenario) not in _RESOLVED:
        _RESOLVED[id(scenario)] = {}
        weakref.finalize(scenario, _RESOLVED.pop, id(scenario), None)
    resolved = _RESOLVED[id(scenario)]
    if name not in resolved:
        data = scenario.to_dict()
        with naming(paths.join(("policies", name, "set"))):
            for path, value in scenario.policies[name].set.items():
                if paths.split(path)[0] in ("policies", "format", "uncertainty", "source", "baseline"):
                    raise InputError(says.POLICY_CANNOT_SET().at(path))
                data = assign_known(data, path, value)
            resolved[name] = validated(data)
        resolved[name]._source = source_of(scenario)
    return resolved[name]


def cases_of(scenario: Scenario) -> list[Case]:
    """A case for each policy."""
    return [case_of(scenario, name) for name in policies_of(scenario)]


def assign_known(data: dict[str, Any], path: str, value: Any) -> dict[str, Any]:
    """Change a value in a scenario's plain form. A misspelt asset is an error, not a new asset."""
    keys = paths.split(path)
    assets = data.get("assets")
    if keys[0] == "assets" and len(keys) > 2 and isinstance(assets, dict) and keys[1] not in assets:
        raise InputError(says.NO_SUCH_ASSET(name=keys[1], hint=suggest(keys[1], assets)).at(path))
    changed: dict[str, Any] = paths.assign(data, path, value)
    return changed


def usage_so_far(asset: Asset, unit: UnitInService) -> tuple[Any, Any, Any]:
    """A unit's hours since new, hours since overhaul and years since overhaul, with their defaults filled in."""
    given: tuple[Any, Any, Any] = unit.hours, unit.hours_since_overhaul, unit.years_since_overhaul
    hours, recent, years = given
    if hours is None:
        yearly = asset.mean_hours_per_year * unit.use_factor
        hours = np.maximum(unit.age_years * yearly, 0 if recent is None else recent)
    if recent is None:
        recent = hours if years is None else hours * years / np.maximum(unit.age_years, 1e-300)
    if years is None:
        years = unit.age_years * np.where(recent < hours, recent / np.maximum(hours, 1e-300), 1)
    return hours, recent, years
