"""The best endless chain of purchases for one place, where types follow each other and progress changes their costs.

A unit of type j that is bought at b and kept to age a costs, as of b, C = p^b K(a) + c^b R(a) + F(a): its capital, the
running costs that progress changes, and the rest. With V(b) the least cost of all that follows a purchase at b,

    V_j(b) = min over a of  C + E[v^T V(b + T)],   T = min(a, the age at a fatal failure),

where V is the least V_k among j's successors that are available. That is solved backwards from a distant date, after
which progress stops and all costs a level E* a year. V has no finite value at a real rate of 0 or less, so the work is
done on the excess U = V - E* A(∞), which always has one: U_j(b) = min of C - E* A(a) + E[v^T U(b + T)].
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleetlife.closed_form.curves import LifeCurve
from fleetlife.experiments.life.economic import Candidate
from fleetlife.experiments.life.new_unit import NewType
from fleetlife.experiments.life.owned import Surcharge
from fleetlife.experiments.minimum import first_minimum, whole
from fleetlife.model.money import Array, Discounting
from fleetlife.results.life import Purchase
from fleetlife.scenario.assets import Asset, Progress
from fleetlife.scenario.case import Case
from fleetlife.scenario.succession import reachable

PROGRESS_YEARS = 200
"""After this, progress stops."""
_MOST_COMPOUNDING = 20  # in powers of e: past it, the later years weigh nothing or drown the first
_STEPS_IN_A_LIFE = 24
_FEWEST_STEPS, _MOST_STEPS = 12, 120  # in a year, under continuous timing
_MOST_AGES = 1200


def without_progress(case: Case) -> Case:
    """Every unit at the level of time 0."""
    assets = case.scenario.assets
    if not any(asset.progress for asset in assets.values()):
        return case
    return case.changed("assets", {name: a.model_copy(update={"progress": None}) for name, a in assets.items()})


def changes_with_time(assets: Mapping[str, Asset], names: Sequence[str]) -> bool:
    """Whether a chain that begins with one of these may be other than one like unit after another, from today."""
    return any(
        assets[name].has_progress or assets[name].available_from_years or set(assets[name].replaced_by or ()) - {name}
        for name in names
    )


@dataclass
class Model:
    """One type's costs in a place, by its date of purchase."""

    new: NewType
    """At the level of time 0."""
    stated: Asset
    share: float | None
    """Of the time on duty. None for the type's mean unit."""
    surcharge: Surcharge | None

    @cached_property
    def progress(self) -> Progress:
        return self.stated.progress or Progress.model_construct()

    @cached_property
    def unit(self) -> Candidate:
        return self.new.candidate(self.share)

    @cached_property
    def _without_running_costs(self) -> Candidate:
        case, name = self.new.case, self.new.name
        asset = case.scenario.assets[name]
        free = {label: mode.model_copy(update={"cost": 0.0}) for label, mode in asset.failures.items()}
        bare = asset.model_copy(update={"annual_costs": {}, "failures": free})
        return replace(self.new, case=case.changed("assets", case.scenario.assets | {name: bare})).candidate(self.share)

    def parts(self, ages: Array) -> tuple[LifeCurve, Array]:
        """Its curve at the level of time 0, and the part of its running cost that progress changes."""
        curve = self.unit.at(ages)
        changing = np.zeros_like(ages)
        if self.progress.running_cost:
            changing = curve.running - self._without_running_costs.at(ages).running
        if self.surcharge:
            share = self.new.chain.first.share if self.share is None else self.share
            curve = replace(curve, running=curve.running + self.surcharge.yearly(ages, share) * curve.annuity)
        return curve, changing

    def price_level(self, bought: float) -> float:
        return float((1 + self.progress.price) ** bought)

    def _running_at_level(self, parts: tuple[LifeCurve, Array], bought: float) -> Array:
        curve, changing = parts
        running: Array = curve.running + ((1 + self.progress.running_cost) ** bought - 1) * changing
        return running

    def cost_at_level(self, parts: tuple[LifeCurve, Array], bought: float) -> Array:
        """The cost of `at_level` alone, which a chain needs for thousands of dates."""
        return self.price_level(bought) * parts[0].capital + self._running_at_level(parts, bought) - parts[0].revenue

    def at_level(self, parts: tuple[LifeCurve, Array], bought: float) -> LifeCurve:
        curve, level, running = parts[0], self.price_level(bought), self._running_at_level(parts, bought)
        return replace(curve, capital=level * curve.capital, running=running, resale=level * curve.resale)


class Chain:
    """Solved once for some first choices and all that may follow them. Dates lie on a grid of steps."""

    def __init__(self, models: Mapping[str, Model], money: Discounting) -> None:
        self.models, self.money = models, money
        self._per_year = self._steps_in_a_year()
        self._end = math.ceil(self._years_followed() * self._per_year)
        self._ages = {name: self._ages_of(model.unit.last) for name, model in models.items()}
        self._parts = {name: model.parts(self._ages[name]) for name, model in models.items()}
        lasting = [name for name in models if name in self.successors(name)] or list(models)
        self._level = min(float(self._curve(name, self._end).eac.min()) for name in lasting)
        steps = self._end + self._step(max(model.unit.last for model in models.values())) + 2
        self._excess = {name: np.zeros(steps) for name in models}
        self._kept = {name: np.zeros(self._end + 1) for name in models}
        self._solve()

    def successors(self, name: str) -> list[str]:
        return self.models[name].stated.replaced_by or [name]

    def first_date(self, name: str) -> float:
        """The first date of the grid on which a type can be bought."""
        return self._step(self.models[name].stated.available_from_years) / self._per_year

    def _step(self, years: float) -> int:
        return math.ceil(years * self._per_year - 1e-6)

    def _steps_in_a_year(self) -> int:
        if not self.money.continuous:
            return min(math.ceil(1 / min(model.unit.last for model in self.models.values()) - 1e-9), _MOST_STEPS) or 1
        lives = [model.new.closed_form[0]["years"] for model in self.models.values()]
        wanted = min(_STEPS_IN_A_LIFE / min(lives), _MOST_AGES / (2 * max(lives)))
        return int(np.clip(math.ceil(wanted), _FEWEST_STEPS, _MOST_STEPS))

    def _years_followed(self) -> float:
        rates = [math.log1p(rate) for model in self.models.values() for _, rate in model.progress]
        pace = max(max(*rates, 0) + max(-self.money.decay, 0), self.money.decay / 2, 1e-9)
        latest = max(model.stated.available_from_years + model.unit.last for model in self.models.values())
        return max(min(PROGRESS_YEARS, _MOST_COMPOUNDING / pace), latest + 1)

    def _ages_of(self, last: float) -> Array:
        per_year = self._per_year if self.money.continuous else 1
        count = min(math.floor(last * per_year + 1e-9), _MOST_AGES)
        return np.arange(1, count + 1) / per_year if count else np.array([last])

    def _curve(self, name: str, step: int) -> LifeCurve:
        return self.models[name].at_level(self._parts[name], step / self._per_year)

    @cached_property
    def _share(self) -> float:
        """1 / A(∞), carried on to rates of 0 and less: E[v^T] = 1 - this × a life's annuity."""
        return float(-np.expm1(-self.money.decay) / self.money.annuity(1.0))

    def _endings(self, curve: LifeCurve) -> tuple[Array, Array]:
        """The present chance that a unit is sold at each age, and that it fails in the step before."""
        sold = curve.survival * self.money.capital(curve.ages)
        if curve.survival.min() == 1:
            return sold, np.zeros_like(sold)
        return sold, np.diff(1 - self._share * curve.annuity - sold, prepend=0)

    def _solve(self) -> None:
        endings = {name: self._endings(parts[0]) for name, parts in self._parts.items()}
        offsets = {name: np.maximum(np.round(a * self._per_year), 1).astype(int) for name, a in self._ages.items()}
        following = {name: np.zeros_like(excess) for name, excess in self._excess.items()}
        level = {name: self._level * curve.annuity for name, (curve, _) in self._parts.items()}
        mortal = {name for name, (_, failed) in endings.items() if failed.any()}
        for step in range(self._end, -1, -1):
            for name, (sold, failed) in endings.items():
                own = self.models[name].cost_at_level(self._parts[name], step / self._per_year)
                after = following[name][step + offsets[name]]
                costs = own - level[name] + sold * after
                if name in mortal:
                    costs += np.cumsum(failed * _midway(after))
                best = (costs <= costs.min() + 1e-12 * np.abs(own).max()).argmax()
                self._excess[name][step], self._kept[name][step] = costs[best], self._ages[name][best]
            for name in self.models:
                following[name][step] = self._excess[self._choice(self.successors(name), name, step)][step]

    def _choice(self, options: Sequence[str], fallback: str, step: int) -> str:
        """The best of the types that are available. With none, a unit is followed by its like."""
        ready = [name for name in options if self._step(self.models[name].stated.available_from_years) <= step]
        if len(ready) < 2:
            return ready[0] if ready else fallback
        step = min(step, self._end)
        return ready[int(first_minimum(np.array([self._excess[name][step] for name in ready])))]

    def purchases(self, options: Sequence[str], fallback: str, start: float) -> Iterator[Purchase]:
        """What to buy from a date on, without end, as long as no failure ends a life."""
        while True:
            step = round(start * self._per_year)
            name = self._choice(options, fallback, math.floor(start * self._per_year + 1e-6))
            years = float(self._kept[name][min(step, self._end)])
            yield {"at_years": whole(round(start, 9)), "asset": name, "keep_years": whole(years)}
            options, fallback, start = self.successors(name), name, start + years

    def yearly_cost(self, name: str, bought: float) -> float:
        """Of all time, from a purchase on. With no positive real rate that says nothing, and its own EAC stands in."""
        step = self._step(bought)
        if self.money.decay > 0:
            return self._level + self._share * float(self._excess[name][step])
        return float(np.interp(self._kept[name][step], self._ages[name], self._curve(name, step).eac))

    def sequel(
        self, unit: Candidate, options: Sequence[str], fallback: str, first: str, start: float = 0.0
    ) -> Callable[[LifeCurve], Array]:
        """What to add to the cost of keeping a unit from `start`, so that `yearly_cost(first, start)` prices its years.

        It is what the chain of `options` that follows the unit costs over the chain that begins with `first` at
        `start`, in present value: negative where waiting brings a better machine.
        """
        origin, ages = self._step(start), np.append(0.0, self._ages_of(unit.last))
        steps = origin + np.arange(self._step(unit.last) + 1)
        choices = [self._choice(options, fallback, step) for step in steps.tolist()]
        excess = np.array(
            [self._excess[name][step] if step <= self._end else 0 for name, step in zip(choices, steps, strict=True)]
        )
        times, now = (steps - origin) / self._per_year, float(self._excess[first][origin])
        _, failed = self._endings(unit.at(ages[1:]))
        after_failure = np.append(0.0, np.cumsum(failed * _midway(np.interp(ages[1:], times, excess) - now)))
        shift = self.yearly_cost(first, start) - self._level - self._share * now

        def added(curve: LifeCurve) -> Array:
            sold = curve.survival * self.money.capital(curve.ages)
            after_sale = sold * (np.interp(curve.ages, times, excess) - now)
            total: Array = after_sale + np.interp(curve.ages, ages, after_failure) + shift * curve.annuity
            return total

        return added


def _midway(values: Array) -> Array:
    """Half-way through each step, from the values at their ends."""
    return (values + np.append(values[0], values[:-1])) / 2


class Chains:
    """The chains of a study, each solved when it is first wanted."""

    def __init__(self, stated: Case, types: Mapping[str, NewType], corrected_as: "Chains | None" = None) -> None:
        """With `corrected_as`, simulation adds to each type what it adds there."""
        self.assets, self.types, self._corrected_as = stated.scenario.assets, types, corrected_as
        self._stated, self._money = stated, Discounting.of(stated.scenario.economics)
        self._surcharges: dict[str, Surcharge] = {}
        self._solved: dict[tuple[frozenset[str], float | None], Chain] = {}
        self._placed: dict[tuple[str, frozenset[str], str], Chains] = {}

    @property
    def any_solved(self) -> bool:
        return bool(self._solved) or any(placed.any_solved for placed in self._placed.values())

    def in_places_of(self, home: str, names: Sequence[str], timing: str | None = None) -> "Chains":
        """For some types, and all that may follow them, as they would stand in the places of one type."""
        members, timing = reachable(self.assets, names), timing or self._money.timing
        key = home, frozenset(members), timing
        if key not in self._placed:
            types = {name: self.types[name].in_places_of(home, timing) for name in members}
            if all(new is self.types[name] for name, new in types.items()):
                return self
            self._placed[key] = Chains(self._stated.changed("economics.timing", timing), types, corrected_as=self)
        return self._placed[key]

    def surcharge(self, name: str) -> Surcharge | None:
        """Of a type that was simulated."""
        if self._corrected_as:
            return self._corrected_as.surcharge(name)
        if name not in self._surcharges and name in self.types and self.types[name].simulated:
            self._surcharges[name] = Surcharge(self.types[name])
        return self._surcharges.get(name)

    def of(self, names: Sequence[str], share: float | None) -> Chain:
        members = reachable(self.assets, names)
        if share is None and all(self.types[name].chain.first.share == 1 for name in members):
            share = 1.0  # with no standby, the mean unit is one on duty
        key = frozenset(members), share
        if key not in self._solved:
            models = {name: Model(self.types[name], self.assets[name], share, self.surcharge(name)) for name in members}
            self._solved[key] = Chain(models, self._money)
        return self._solved[key]
