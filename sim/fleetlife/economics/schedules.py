"""A schedule of replacements: its dates, how its jobs are spread in each year, its money, and rules that make one."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fleetlife.closed_form.scheduled.pieces import MOMENT
from fleetlife.core import limits
from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.economics.network import Budgets, Dates, Flows, Network
from fleetlife.economics.prices import Prices
from fleetlife.model.money import Array
from fleetlife.scenario.case import Case
from fleetlife.scenario.distributions import mean_of

_DATE_DIGITS = 6  # of years: half a minute


@dataclass(frozen=True)
class Schedule:
    dates: tuple[Dates, ...]
    """Of each place, in the scenario's order."""
    spacing: float = 0.0
    """How many lengths of a job lie between the starts of those in one year. At most, they fill the year evenly."""
    spread: frozenset[str] = frozenset()
    """The types whose places are so spaced."""
    ages: tuple[tuple[str, float], ...] = ()
    """The types that go at an age. Their dates hold only until a failure ends a life."""

    def before(self, horizon: float) -> "Schedule":
        dates = tuple(tuple(date for date in own if date[0] < horizon - MOMENT) for own in self.dates)
        return Schedule(dates, self.spacing, self.spread, self.ages)


class Job(NamedTuple):
    """One replacement. Its money is that of its day."""

    place: int
    time: float
    sold: str
    age: float
    bought: str
    price: float
    trade_in: float


def times_of(network: Network, schedule: Schedule) -> list[list[float]]:
    """When each place's replacements begin, once they are spread."""
    times: list[list[float]] = [[] for _ in schedule.dates]
    by_year: dict[int, list[tuple[int, float]]] = defaultdict(list)
    for place, dates in enumerate(schedule.dates):
        for time, _ in dates:
            by_year[int(time)].append((place, time))
    case = network.economics.case
    lengths = {name: _job_years(case, name) for name in schedule.spread}
    crews = case.scenario.fleet.crews or 1
    for year in sorted(by_year):
        waiting = []
        for place, time in by_year[year]:
            defender = network.defenders[place]
            done = len(times[place])
            if not schedule.spacing or defender.place.home not in lengths:
                times[place].append(time)
                continue
            name = schedule.dates[place][done - 1][1] if done else defender.place.home
            bought = times[place][-1] if done else 0.0
            born = bought if done else -defender.age
            latest = network.prices_of(place).latest(name, None if done else defender.row, year, bought)
            latest = min(max(latest, time), born + case.scenario.assets[name].greatest_age)
            waiting.append((latest, place, time, lengths[defender.place.home]))
        step = 1 / math.ceil(len(waiting) / crews or 1)
        start = 0.0
        for turn, (latest, place, time, length) in enumerate(sorted(waiting), start=1):
            spread = math.floor(min(year + start, latest) * 10**_DATE_DIGITS) / 10**_DATE_DIGITS
            times[place].append(max(spread, min(time, max(latest, year))))
            if turn % crews == 0:
                start += step if schedule.spacing == math.inf else min(schedule.spacing * length, step)
    return times


def brought_forward(network: Network, schedule: Schedule, year: int, pause: float) -> Schedule:
    """With the jobs that a greatest age fixes at the start of a year moved before it, so that they follow one another.

    `pause` is how many lengths of a job lie between their starts.
    """
    case, dates = network.economics.case, list(schedule.dates)
    crews = case.scenario.fleet.crews or 1
    forced = []
    for job in jobs_of(network, schedule):
        is_spread = network.defenders[job.place].place.home in schedule.spread
        if is_spread and job.time == year and job.age >= case.scenario.assets[job.sold].greatest_age - MOMENT:
            forced.append(job)
    for turn, job in list(enumerate(forced))[crews:]:
        earlier = min(turn // crews * pause * _job_years(case, job.sold), turn / len(forced))
        before = tuple(date for date in dates[job.place] if date[0] < year)
        dates[job.place] = network.continued(job.place, (*before, (round(year - earlier, _DATE_DIGITS), job.bought)))
    return replace(schedule, dates=tuple(dates))


def _job_years(case: Case, name: str) -> float:
    """The longer of a type's replacement and its overhaul. Units bought together are due for overhaul together."""
    rules = case.rules(name)
    hours = [mean_of(rule.duration_hours) for rule in (rules.replace, rules.overhaul) if rule]
    return max(hours, default=0.0) / HOURS_PER_YEAR


def jobs_of(network: Network, schedule: Schedule) -> list[Job]:
    """By place, and then by time."""
    jobs = []
    for place, (dates, times) in enumerate(zip(schedule.dates, times_of(network, schedule), strict=True)):
        prices = network.prices_of(place)
        held = prices.place.home
        born = -network.defenders[place].age
        row = network.defenders[place].row
        for time, (_, bought) in zip(times, dates, strict=True):
            trade_in = float(prices.trade_in(held, born, np.array(time, dtype=float), row))
            if prices.assets[bought].rebuild:
                trade_in = 0.0
            jobs.append(Job(place, time, held, time - born, bought, prices.price(bought, time), trade_in))
            held = bought
            born = time
            row = None
    return jobs


def spending(network: Network, schedule: Schedule, flows: Flows) -> Array:
    """What the budget is charged in each year. A job that is done later in its year may take a little more."""
    if not schedule.spacing and all(time % 1 == 0 for dates in schedule.dates for time, _ in dates):
        return network.spend(flows)
    spend = np.zeros(network.years)
    for job in jobs_of(network, schedule):
        spend[int(job.time)] += job.price - (job.trade_in if network.trade_ins else 0.0)
    return spend


def at_ages(
    network: Network, base: Schedule, ages: Mapping[str, float], *, whole_years: bool = False, staggered: bool = False
) -> Schedule:
    """A schedule in which some types follow a plain age rule, whatever the money.

    With `whole_years` each job is at the start of its year. With `staggered`, a type's units start their cycles evenly
    apart, from the date of the oldest.
    """
    dates = list(base.dates)
    for home, age in ages.items():
        places = sorted(network.places_of([home]), key=lambda place: -network.defenders[place].age)
        for turn, place in enumerate(places):
            first = max(age - network.defenders[places[0] if staggered else place].age, 0.0)
            if staggered:
                first += turn * age / len(places)
            first = math.floor(first + MOMENT) if whole_years or staggered else round(first, 9)
            times = np.arange(first, network.period.horizon - MOMENT, age) if age < math.inf else np.zeros(0)
            dates[place] = network.with_successors(place, times.tolist())
    return Schedule(tuple(dates), base.spacing, base.spread, base.ages)


def economic_lives(network: Network) -> dict[str, float]:
    """By type, in whole years, in a place on duty with the type's own hours."""
    on_duty = {node.asset: node.prices for node in reversed(network.nodes) if node.prices.place.share}
    for name, prices in on_duty.items():
        if prices.place.use_factor != 1:
            on_duty[name] = Prices(network.economics, replace(prices.place, use_factor=1.0), network.period)
    return {name: _economic_life(prices, name) for name, prices in sorted(on_duty.items())}


def _economic_life(prices: Prices, name: str) -> float:
    """In whole years. Where the type was simulated in this place, it is the age that `life` gives."""
    economics = prices.economics
    if name not in economics.case.repeatable_types:
        chain = economics.chain([name], prices.place)
        return max(round(next(chain.purchases([name], name, chain.first_date(name)))["keep_years"]), 1)
    if name in economics.simulated and economics.holdings(name).place == prices.place:
        found = economics.as_it_stands(name).new.economic_life
        if found.limit is None:
            return max(round(found.best.age), 1)
    return prices.like_for_like(name).years


def oldest_first(network: Network, budgets: Budgets, lives: Mapping[str, float] | None = None) -> Flows:
    """The rule of thumb: each year, replace the units that have reached their economic life, oldest first.

    One that the money left cannot take is skipped. Units that may not be kept another year go before all others,
    whatever the money. Each is followed by the successor of least yearly cost. `lives` sets other ages for some types.
    """
    nodes = network.nodes
    times = network.time.tolist()
    by_type = {(node.prices, node.asset) for node in nodes}
    ages = {(prices, name): (lives or {}).get(name) or _economic_life(prices, name) for prices, name in by_type}
    flows = np.zeros(len(times), np.int64)
    holders = network.starts.tolist()
    left = 0.0
    purchases: dict[int, int] = {}
    for time in range(network.years):
        budget = budgets.amounts[time] if time < len(budgets.amounts) else math.inf
        left = left + budget if budgets.carry_over else budget
        due = []
        for place, holder in enumerate(holders):
            node = nodes[holder]
            arcs = network.arcs_from(holder)
            may_wait = times[arcs[-1]] > time
            if time - node.born >= ages[node.prices, node.asset] - MOMENT or not may_wait:
                due += [(may_wait, node.born, place, arc) for arc in arcs if times[arc] == time]
        for may_wait, _, place, sale in sorted(due):
            vacancy = int(network.head[sale])
            if vacancy not in purchases:
                purchases[vacancy] = _least_yearly_cost(network, vacancy, time)
            purchase = purchases[vacancy]
            charge = network.charge[sale] + network.charge[purchase]
            if may_wait and charge > left + 1e-11 * network.scale:
                continue
            left -= charge
            flows[[sale, purchase]] += 1
            holders[place] = int(network.head[purchase])
    np.add.at(flows, [network.arcs_from(holder)[-1] for holder in holders], 1)
    return flows


def _least_yearly_cost(network: Network, vacancy: int, time: int) -> int:
    def eac(arc: int) -> float:
        bought = network.nodes[network.head[arc]]
        own = bought.prices.like_for_like(bought.asset, time)
        return own.eac + float(network.forgone[arc] / bought.prices.money.annuity(min(own.years, limits.LIFE_YEARS)))

    arcs = network.arcs_from(vacancy)
    return min(reversed(arcs), key=eac) if len(arcs) > 1 else arcs[0]


def with_dates_of(network: Network, base: Schedule, flows: Flows, homes: Collection[str]) -> Schedule:
    """A schedule with the dates of a flow, spread as another is. No type of `homes` goes by its age."""
    ages = tuple(item for item in base.ages if item[0] not in homes)
    return Schedule(network.dates_of(flows), base.spacing, base.spread, ages)
