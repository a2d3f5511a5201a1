"""When to replace each unit where the closed form cannot be trusted: it proposes, and the simulator decides.

The proposal meets the plain age rules, with the jobs of each year spread in several ways. The winner is then improved
by moving its dates, from the first year on, for as long as the work lasts. With no limit on money and a fleet that goes
on, the result is the answer of both `life` and `plan`.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from fleetlife.economics.corrections import linked_to
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.economics.judge import Judge
from fleetlife.economics.keep_or_replace import Decided
from fleetlife.economics.network import Budgets, Dates, Network, network_of
from fleetlife.economics.prices import Period, Pin
from fleetlife.economics.schedules import Schedule, at_ages, brought_forward, oldest_first, with_dates_of
from fleetlife.results.life import KeepOrReplace
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.succession import reachable

NO_LIMIT = Budgets(np.zeros(0), carry_over=False)

_EVENTS = 8e7  # for one decision
_DISCOUNTED_AWAY = 3.0  # the real rate times the years after which the closed form's credit serves: 5% is left
_SPACINGS = (0.0, 1.0, 3.0, math.inf)
_SHARE_FOR_RULES = 0.15  # of the schedules that can be tried
_FEWEST_AGES = 4
_MOST_MOVED_SINGLY = 24  # places. In a larger fleet one unit's date is lost in the noise of the rest
_MOST_EXCHANGED = 6
_MOST_EXPLAINED = 8  # defenders whose other dates are simulated, for their tables
_MOST_MORTAL = 300  # places that are simulated only because failures end their lives
_WORTH_A_PROOF = 0.01  # what an age rule must save for a plan that is proven to be given up


def judged_types(economics: FleetEconomics, *, mortal_too: bool = False) -> list[str]:
    """The owned types whose dates the simulator decides, and those that share crews or spares with them.

    With `mortal_too`, also those whose lives can end in a failure. A fixed date may meet a unit that is nearly new.
    """
    assets = economics.assets
    owned = [name for name, asset in assets.items() if asset.units]
    doubtful = [
        name for name in owned if any(economics.method(other).simulates_dates for other in reachable(assets, [name]))
    ]
    judged = {other for name in doubtful for other in linked_to(economics.without_progress, name)}
    mortal = [name for name in owned if mortal_too and _may_go_by_age(economics, name)]
    if sum(assets[name].units for name in mortal) <= _MOST_MORTAL:
        judged.update(mortal)
    return [name for name in owned if name in judged]


def _may_go_by_age(economics: FleetEconomics, name: str) -> bool:
    return economics.holdings(name).ends_at_random and reachable(economics.assets, [name]) == [name]


def lasting_network(
    economics: FleetEconomics, years: int = 0, *, trade_ins: bool = True, pins: tuple[Pin, ...] = ()
) -> Network:
    """One that is long enough to stand for a fleet that goes on, and to show what follows so many planned years."""
    decay = float(economics.money.decay)
    followed = economics.case.years_followed
    enough = min(_DISCOUNTED_AWAY / decay, followed) if decay > 0 else followed
    period = Period(math.ceil(max(enough, years + enough / 2)), goes_on=True, pins=pins)
    return network_of(economics, period, trade_ins=trade_ins)


class Decision:
    """The search among the schedules of one network."""

    def __init__(
        self, network: Network, homes: Sequence[str], sampler: Sampler, replications: int | None = None
    ) -> None:
        """`replications` are the most that any schedule gets."""
        self.network = network
        self.economics = network.economics
        self.homes = homes
        self.sampler = sampler.for_studies(fresh=True)
        self.proposal = Schedule(network.dates_of(network.cheapest(network.cost)), spread=frozenset(homes))
        """The closed form's, with no limit on money."""
        self.events = _EVENTS * self.sampler.speed_for(self.economics.case)
        self.judge = Judge(network, homes, self.sampler, self.events)
        self.is_affordable = self.judge.size_up(self.proposal, replications)
        self.in_doubt = judged_types(self.economics)

    def best(
        self,
        proposals: Sequence[Schedule] = (),
        budgets: Budgets = NO_LIMIT,
        allows: Callable[[Schedule], bool] = lambda schedule: True,
    ) -> Schedule:
        """The cheapest found that `allows` lets through. The first proposal must be such a one."""
        self.judge.events_left = self.events

        def allowed(schedules: Iterable[Schedule]) -> list[Schedule]:
            distinct = dict.fromkeys(schedules)
            return [one for one in distinct if self.network.flows_of(one.dates) is not None and allows(one)]

        best, *others = proposals or [self.proposal]
        with self.sampler:
            if not self.in_doubt:
                return self.judge.best(best, self._age_rules(best, budgets, allowed), by=_WORTH_A_PROOF)
            best = self.judge.best(best, allowed([*self._spaced(best), *others]))
            best = self.judge.best(best, self._age_rules(best, budgets, allowed))
            best = self.judge.best(best, allowed(self._spaced(best)))
            return self._improved(best, allowed)

    def _spaced(self, schedule: Schedule) -> list[Schedule]:
        return [replace(schedule, spacing=spacing) for spacing in _SPACINGS]

    def _age_rules(
        self, base: Schedule, budgets: Budgets, allowed: Callable[[Iterable[Schedule]], list[Schedule]]
    ) -> list[Schedule]:
        """The best plain rule, found for one type after another, as the only item. Empty if none is allowed."""
        network = self.network
        count = max(int(_SHARE_FOR_RULES * self.judge.trials / len(self.homes)), _FEWEST_AGES)
        ranked = {home: self._ages_by_price(base, home)[:count] for home in self.homes}
        ages = {home: own[0] for home, own in ranked.items() if own}
        best: Schedule | None = None

        def following(ages: dict[str, float]) -> Schedule:
            by_age = tuple((home, age) for home, age in ages.items() if _may_go_by_age(self.economics, home))
            plain = replace(at_ages(network, base, ages), ages=by_age)
            if allowed([plain]) or not len(budgets.amounts):
                return plain
            return with_dates_of(network, base, oldest_first(network, budgets, ages), self.homes)

        for home in list(ages):
            rules = {following(ages | {home: age}): age for age in reversed(ranked[home])}
            if rivals := allowed(reversed(rules)):
                best = self.judge.best(best or rivals[0], rivals)
                ages[home] = rules.get(best, ages[home])
        if best is None or not self.in_doubt:
            return [best] if best else []
        dated = {home: age for home, age in ages.items() if home not in dict(best.ages)}
        variants = [at_ages(network, best, dated, whole_years=True), replace(best, spacing=0.0)]
        for home, age in dated.items():
            near = [other for other in (age, age + 1, age + 2, 1.5 * age // 1) if other < math.inf]
            variants += [at_ages(network, best, {home: other}, staggered=True) for other in near]
        return [self.judge.best(best, allowed(variants))]

    def _ages_by_price(self, base: Schedule, home: str) -> list[float]:
        """The ages at which a type could be replaced, from the cheapest at the network's prices."""
        network = self.network
        asset = self.economics.assets[home]
        oldest = max(network.defenders[place].age for place in network.places_of([home]))
        costs = {}
        for age in range(1, math.floor(min(oldest + network.years + 1, asset.greatest_age)) + 1):
            flows = network.flows_of(at_ages(network, base, {home: age}).dates)
            if flows is not None:
                costs[float(age)] = network.cost_of(flows)
        return sorted(costs, key=costs.__getitem__)

    def _improved(self, best: Schedule, allowed: Callable[[Iterable[Schedule]], list[Schedule]]) -> Schedule:
        period = self.network.period
        years = math.ceil(period.years / 2) if period.goes_on else period.years
        while True:
            before = best
            for year in range(years):
                while self.judge.events_left > 0:
                    moved = self.judge.best(best, allowed(self._moves(best, year)), surely=True)
                    if moved == best:
                        break
                    best = moved
            if best == before or self.judge.events_left <= 0:
                return best

    def _moves(self, schedule: Schedule, year: int) -> Iterator[Schedule]:
        """The schedules that differ from one by what some places do in a year."""
        network = self.network
        by_age = dict(schedule.ages)
        places = network.places_of([home for home in self.in_doubt if home not in by_age])
        distinct = list({(network.starts[place], schedule.dates[place]): place for place in places}.values())
        sets = [[place] for place in distinct] if len(places) <= _MOST_MOVED_SINGLY else []
        for home in self.in_doubt:
            due = [place for place in network.places_of([home]) if place in places]
            due = [place for place in due if any(int(time) == year for time, _ in schedule.dates[place])]
            due.sort(key=lambda place: network.defenders[place].age)
            sets += [part for part in (due, due[: len(due) // 2], due[len(due) // 2 :]) if len(part) > 1]
        for chosen in sets:
            for changed in zip(
                *(self._other_dates(schedule.dates[place], place, year) for place in chosen), strict=False
            ):
                yield _with(schedule, dict(zip(chosen, changed, strict=True)))
        if year:
            yield from (brought_forward(network, schedule, year, pause) for pause in _SPACINGS[1:-1])
        if not year and len(distinct) <= _MOST_EXCHANGED:
            for one, other in combinations(distinct, 2):
                yield _with(schedule, {one: schedule.dates[other], other: schedule.dates[one]})

    def _other_dates(self, dates: Dates, place: int, year: int) -> Iterator[Dates]:
        horizon = self.network.period.horizon
        before = tuple(date for date in dates if date[0] < year)
        rest = dates[len(before) :]

        def moved(some: Dates, years: float) -> Dates:
            return tuple((time + years, name) for time, name in some if time + years < horizon)

        held = before[-1][1] if before else self.network.defenders[place].place.home
        successors = self.network.prices_of(place).successors(held, year)
        if not rest or int(rest[0][0]) > year:
            yield from ((*before, (float(year), name), *rest) for name in successors[:1])
            if rest:
                yield *before, *moved(rest, year - int(rest[0][0]))
            return
        for years in (1, -1):
            yield *before, *moved(rest, years)
            yield *before, *moved(rest[:1], years), *rest[1:]
        yield *before, *moved(rest, 3)
        yield *before, *rest[1:]
        yield before
        for name in successors:
            yield self.network.continued(place, (*before, (rest[0][0], name)))

    def overruled(self, best: Schedule, decisions: Sequence[KeepOrReplace]) -> dict[int, list[Decided]]:
        """Of the decisions on one type's defenders, by their position, those that a schedule does otherwise."""
        network = self.network
        home = decisions[0]["asset"]
        found: dict[int, list[Decided]] = {}
        if home in dict(best.ages):
            return found
        places = iter(network.places_of([home]))
        for position, decision in enumerate(decisions):
            own = [next(places) for _ in range(decision["count"])]
            firsts = {place: self._first(best, place) for place in own}
            if all(_agrees(decision, *first) for first in firsts.values()):
                continue
            found[position] = []
            for (year, successor), count in sorted(Counter(firsts.values()).items(), key=lambda item: item[0][0]):
                alike = [place for place in own if firsts[place] == (year, successor)]
                over_best = self._over_best(best, alike, year) if len(found) <= _MOST_EXPLAINED else {}
                found[position].append(Decided(count, year, successor, over_best))
        return found

    def _first(self, schedule: Schedule, place: int) -> tuple[int, str | None]:
        dates = schedule.dates[place]
        return (int(dates[0][0]), dates[0][1]) if dates else (self.network.years, None)

    def _over_best(self, best: Schedule, places: list[int], year: int) -> dict[int, float]:
        """For each of some like places, what a first replacement now, in a year or next to the best year costs more."""
        network = self.network
        rivals: dict[Schedule, int] = {}
        for other in sorted({0, 1, year - 1, year + 1} & set(range(network.years)) - {year}):
            # Half a year later too, since the first day of a year may be taken by another unit's job.
            for shift in (other - year, other - year + 0.5):
                rival = _with(best, {place: self._shifted(best.dates[place], place, other, shift) for place in places})
                if network.flows_of(rival.dates) is not None:
                    rivals[rival] = other
        with self.sampler:
            costs = self.judge.costs([best, *rivals])
        over_best = {year: 0.0}
        for rival, other in rivals.items():
            excess = max(float((costs[rival] - costs[best]).mean()) / len(places), 0.0)
            over_best[other] = min(over_best.get(other, math.inf), excess)
        return over_best

    def _shifted(self, dates: Dates, place: int, first: int, years: float) -> Dates:
        """A place's dates, all so much later. If that breaks a rule, the best that follow one in the `first` year."""
        network = self.network
        moved = tuple((time + years, name) for time, name in dates if time + years < network.period.horizon)
        if moved and int(moved[0][0]) == first and network.path_of(place, moved) is not None:
            return network.continued(place, moved, int(moved[-1][0]) + 1)
        return network.continued(place, network.with_successors(place, [first + years % 1]))


def _agrees(decision: KeepOrReplace, year: int, successor: str | None) -> bool:
    """Whether a decision is, in whole years, a schedule's first replacement. With no successor, that has none."""
    years = decision["keep_years"]
    if successor is None:
        return years >= year
    return successor == decision["challenger"] and abs(years - year) < 1 and (years == 0) == (year == 0)


def _with(schedule: Schedule, changes: dict[int, Dates]) -> Schedule:
    return replace(schedule, dates=tuple(changes.get(place, dates) for place, dates in enumerate(schedule.dates)))
