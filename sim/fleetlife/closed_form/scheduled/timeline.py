"""What happens to a unit on schedule.

With no downtime, fixed drift and no trigger that depends on failures, its hours, health, inspections, overhauls and
replacements are known in advance. They are found by stepping from each change to the next.
"""

import math
from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from fleetlife.closed_form.scheduled.condition import Condition, follows_calendar
from fleetlife.closed_form.scheduled.pieces import MOMENT, Pieces
from fleetlife.model.money import Array, value_factor
from fleetlife.scenario.assets import Asset, UnitInService
from fleetlife.scenario.case import usage_so_far
from fleetlife.scenario.policies import Replace, Rules
from fleetlife.scenario.schedule import Date

_BATCH = 400_000  # numbers held at once


class Cohort(NamedTuple):
    """Units that start alike."""

    origin: UnitInService | None = None
    on_duty: bool = True
    units: int = 1
    bought: float | None = None
    """When they take over from a predecessor. None for those that are there from the start."""
    dates: tuple[Date, ...] = ()
    """Of their places' schedule, those still to come."""
    use_factor: float = 1.0
    """Of their places."""


class Successors(NamedTuple):
    """What replaces a type's units where no schedule says."""

    own: str
    available_from: Mapping[str, float]
    """The successors in order of choice."""
    rebuilds: frozenset[str] = frozenset()
    """The types that would be made from its units."""

    def at(self, time: float) -> str:
        return next((name for name, first in self.available_from.items() if first <= time + MOMENT), self.own)


_LIKE_FOR_LIKE = Successors("", {})


class Events(NamedTuple):
    time: Array
    bought: Array
    units: Array
    value_factor: Array


@dataclass(frozen=True)
class Timeline:
    pieces: Pieces
    overhauls: Events
    inspections: Events
    changes: list[Events]
    """Empty with no change-outs. Otherwise the stops, and then the changes of each part in turn."""
    replacements: Events
    kept: Events
    """The units still owned at the end."""
    purchases: Events
    handed_on: list[tuple[str, Cohort]]
    """The units of other types that take over places."""


def cohorts_of(asset: Asset, schedule: Mapping[int, tuple[Date, ...]] | None = None) -> list[Cohort]:
    """The units of an asset type. The first `duty` run, and with no downtime the rest never do."""
    counts: Counter[tuple[str, bool, tuple[Date, ...]]] = Counter()
    origins: dict[str, UnitInService | None] = {}
    duty, first = asset.duty or asset.units, 0
    for origin, units in [*((row, row.count) for row in asset.in_service), (None, asset.new_units)]:
        key = origin.model_dump_json(exclude={"name", "count"}) if origin else ""
        origins[key] = origin
        if schedule:
            counts.update((key, place < duty, schedule.get(place, ())) for place in range(first, first + units))
        else:
            running = min(units, max(duty - first, 0))
            counts[key, True, ()] += running
            counts[key, False, ()] += units - running
        first += units
    uses = {key: origin.use_factor if origin else 1.0 for key, origin in origins.items()}
    return [
        Cohort(origins[key], on_duty, units, dates=dates, use_factor=uses[key])
        for (key, on_duty, dates), units in counts.items()
        if units
    ]


def timelines(
    asset: Asset, rules: Rules, cohorts: Sequence[Cohort], end: float, successors: Successors = _LIKE_FOR_LIKE
) -> Iterator[Timeline]:
    """All cohorts until `end`, or until another type takes their places, in batches of bounded size."""
    walker = _Walker(asset, rules, successors, cohorts)
    for cohort in cohorts:
        walker.begin(cohort)
        while walker.advance(end):
            if len(walker.pieces) > _BATCH:
                yield walker.take()
        if walker.in_place:
            walker.log(walker.kept)
    yield walker.take()


def first_life(asset: Asset, rules: Rules, cohort: Cohort, end: float, sale: float = math.inf) -> Timeline:
    """One unit to its planned replacement, or to `end`. Work is skipped as if it were to be replaced at the `sale`."""
    walker = _Walker(asset, rules, _LIKE_FOR_LIKE, [cohort])
    walker.sale = sale
    walker.begin(cohort._replace(units=1))
    while walker.advance(end, one_life=True):
        pass
    return walker.take()


class _Walker:
    def __init__(self, asset: Asset, rules: Rules, successors: Successors, cohorts: Sequence[Cohort]) -> None:
        self.asset, self.overhaul, self.successors = asset, rules.overhaul, successors
        self.replace = replace = rules.replace or Replace.model_construct()
        self.condition = Condition(asset.health) if asset.health else None
        self.monthly = follows_calendar(asset) or bool(self.condition and self.condition.by_idle)
        self.warranty = asset.warranty.after_purchase_months / 12 if asset.warranty else 0.0
        self.look_every = rules.inspection.every_months / 12 if rules.inspection else math.inf
        self.every_hours = (rules.overhaul and rules.overhaul.every_hours) or math.inf
        self.every_years = (rules.overhaul and rules.overhaul.every_years) or math.inf
        self.levels = replace.at_health, rules.overhaul.at_health if rules.overhaul else None
        self.at_years, self.at_hours = replace.at_years or math.inf, replace.at_hours or math.inf
        self.dates = [*(replace.fleet_dates_years or []), math.inf]
        self.pieces, self.overhauled, self.inspected, self.replaced, self.kept = (array("d") for _ in range(5))
        self.purchased = array("d")
        self.handed_on: list[tuple[str, Cohort]] = []
        self.sale = math.inf
        self.change_outs = changes = rules.change_outs
        has_own_ages = changes or any(cohort.origin and cohort.origin.part_hours for cohort in cohorts)
        self.modes = list(asset.failures) if has_own_ages else []
        parts = changes.parts if changes else {}
        self.parts = [(self.modes.index(name), part.every_hours) for name, part in parts.items()]
        self.changed = [array("d") for _ in range(1 + len(parts) if parts else 0)]

    def take(self) -> Timeline:
        """What has been recorded since the last call."""
        logs = self.overhauled, self.inspected, self.replaced, self.kept, self.purchased, *self.changed
        plain = len(fields(Pieces)) - 2
        rows = np.array(self.pieces).reshape(-1, plain + 2 * len(self.modes))
        pieces = Pieces(*rows[:, :plain].T.copy(), *np.hsplit(rows[:, plain:], 2))
        overhauls, inspections, replacements, kept, purchases, *changes = (
            Events(*np.array(log).reshape(-1, len(Events._fields)).T) for log in logs
        )
        for log in (self.pieces, *logs):
            del log[:]
        handed_on, self.handed_on = self.handed_on, []
        return Timeline(pieces, overhauls, inspections, changes, replacements, kept, purchases, handed_on)

    def log(self, events: "array[float]") -> None:
        events.extend((self.now, self.bought, self.units, self.value_factor))

    def begin(self, cohort: Cohort) -> None:
        origin, self.on_duty, self.units, bought, self.schedule, self.use_factor = cohort
        self.uses = [12 * hours * self.use_factor * self.on_duty for hours in self.asset.monthly_hours]
        self.now, self.in_place = bought or 0.0, True
        self._renew(self.uses[int((self.now + MOMENT) * 12) % len(self.uses)])
        if bought is not None:
            self.log(self.purchased)
        if origin:
            self.total_hours, self.hours, years = map(float, usage_so_far(self.asset, origin))
            self.stated_hours = self.hours
            self.part_stated = [(origin.part_hours or {}).get(name, self.hours) for name in self.modes]
            self.part_lag = [self.hours - hours for hours in self.part_stated]
            self.bought, self.fresh_at, self.overhauls = -origin.age_years, -years, origin.overhauls
            self.failure_factor = origin.failure_factor
            self.cost_factor = origin.cost_factor
            self.value_factor = value_factor(self.asset, origin)
            self.looks = int((years + MOMENT) / self.look_every)
            if self.condition:
                self.condition.resume(origin, self.hours, years, self.overhaul)

    def _renew(self, use: float) -> None:
        self.bought = self.fresh_at = self.now
        self.hours = self.stated_hours = self.total_hours = 0.0
        self.part_lag, self.part_stated = [0.0] * len(self.modes), [0.0] * len(self.modes)
        self.overhauls = self.looks = 0
        self.failure_factor = self.cost_factor = self.value_factor = 1.0
        self.date = self.dates[bisect_right(self.dates, self.now + MOMENT) if self.now else 0]
        if self.schedule:
            self.date = min(self.date, self.schedule[0].years)
        if self.condition:
            self.condition.renew(self.now, use)

    def _when(self, hours_left: float, use: float) -> float:
        if use:
            return self.now + hours_left / use
        return self.now if hours_left <= 1e-6 else math.inf

    def advance(self, end: float, one_life: bool = False) -> bool:
        """Do what is due, or else go on to the next change. False once there is nothing left."""
        now, condition, soon = self.now, self.condition, self.now + MOMENT
        if soon >= end:
            return False
        month = int(soon * 12)
        use = self.uses[month % len(self.uses)]
        change = worn_out = worn = math.inf
        if condition:
            change = condition.read(now, month, self.overhauls, self.on_duty)
            worn_out = self._when(condition.hours_at(self.levels[0]) - self.hours, use)
            worn = self._when(condition.hours_at(self.levels[1]) - self.hours, use)
        replace_at = min(self.bought + self.at_years, self._when(self.at_hours - self.total_hours, use), self.date)
        overhaul_at = min(self.fresh_at + self.every_years, self._when(self.every_hours - self.hours, use))
        look_at = self.fresh_at + (self.looks + 1) * self.look_every
        ends_life = self.overhauls + 1 >= (self.replace.at_overhaul or math.inf)
        if self.overhaul and not ends_life and self._is_sold_within(self.overhaul.skip_within_years):
            overhaul_at = worn = math.inf
        stop_at = math.inf
        if self.change_outs and not self._is_sold_within(self.change_outs.skip_within_years):
            stop_at = self._when(min(self._hours_left()), use)
        looking = look_at <= soon < min(replace_at, overhaul_at, stop_at)
        if looking:
            self.log(self.inspected)
            self.looks += 1
        if looking or look_at == math.inf:
            replace_at, overhaul_at = min(replace_at, worn_out), min(overhaul_at, worn)
        if replace_at <= soon or (overhaul_at <= soon and ends_life):
            self._replace(use)
            return self.in_place and not one_life
        if overhaul_at <= soon:
            self._overhaul(use)
        elif stop_at <= soon:
            self._change_parts(use)
        elif not looking:
            self._run(min(end, change, replace_at, overhaul_at, stop_at, look_at), month, use)
        return True

    def _is_sold_within(self, years: float | None) -> bool:
        return bool(years and self.now + years + MOMENT >= min(self.bought + self.at_years, self.date, self.sale))

    def _hours_left(self) -> list[float]:
        """Until each part is due."""
        return [every_hours - self.hours + self.part_lag[mode] for mode, every_hours in self.parts]

    def _change_parts(self, use: float) -> None:
        assert self.change_outs
        self.log(self.changed[0])
        window = self.change_outs.early_hours + max(2 * use * MOMENT, 1e-6)
        for (mode, _), left, changes in zip(self.parts, self._hours_left(), self.changed[1:], strict=True):
            if left <= window:
                self.log(changes)
                self.part_lag[mode], self.part_stated[mode] = self.hours, 0.0

    def _replace(self, use: float) -> None:
        come = [date for date in self.schedule if date.years <= self.now + MOMENT]
        self.schedule = self.schedule[len(come) :]
        successor = next((date.successor for date in reversed(come) if date.successor), self.successors.at(self.now))
        if successor in self.successors.rebuilds:
            self.value_factor = 0.0
        self.log(self.replaced)
        self.in_place = successor == self.successors.own
        if self.in_place:
            self._renew(use)
            self.log(self.purchased)
        else:
            cohort = Cohort(None, self.on_duty, self.units, self.now, self.schedule, self.use_factor)
            self.handed_on.append((successor, cohort))

    def _overhaul(self, use: float) -> None:
        assert self.overhaul
        self.log(self.overhauled)
        kept = 1 - self.overhaul.effectiveness
        self.hours *= kept
        self.stated_hours *= kept
        self.part_lag = [kept * hours for hours in self.part_lag]
        self.part_stated = [kept * hours for hours in self.part_stated]
        self.fresh_at, self.looks = self.now, 0
        self.overhauls += 1
        if self.condition:
            self.condition.overhaul(self.now, use, self.overhaul)

    def _run(self, until: float, month: int, use: float) -> None:
        now, condition = self.now, self.condition
        age = now - self.bought + MOMENT
        turn = (month + 1) / 12 if self.monthly else month // 12 + 1.0
        until = min(until, self.bought + (min(self.warranty, int(age) + 1) if age < self.warranty else int(age) + 1))
        if until > turn - MOMENT:
            until = turn
        gained = use * (until - now)
        modifier, strain = 1.0, 0.0
        if condition:
            modifier, strain = condition.modifier, condition.ageing * (condition.load - 1)
            condition.run((until - now) * self.on_duty, gained)
        wear = self.hours, self.stated_hours, use, modifier * self.on_duty, strain, self.failure_factor
        self.pieces.extend(
            (now, until, self.bought, *wear, self.cost_factor, self.units, *self.part_lag, *self.part_stated)
        )
        self.now, self.hours, self.total_hours = until, self.hours + gained, self.total_hours + gained
