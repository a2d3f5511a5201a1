"""The simulator as the judge between schedules, on common random numbers.

Only the places whose prices are in doubt are simulated. The rest count at their prices, as do all credits at the
horizon. Rivals run a race: all get a few replications, and those that may still win get more. The work is counted in
events and not in seconds, so that a seed gives the same verdict on any machine.
"""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from fleetlife.closed_form.accounts import shared_cost
from fleetlife.core.messages import plan as says
from fleetlife.economics.corrections import part_of
from fleetlife.economics.network import Network
from fleetlife.economics.places import untriggered
from fleetlife.economics.schedules import Schedule, times_of
from fleetlife.engines.batch import Batch
from fleetlife.model.money import Array
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.sampler import Sampler
from fleetlife.sampling.statistics import mean_and_sd
from fleetlife.scenario import schedule as scenario
from fleetlife.scenario.succession import reachable

_EVENTS_TO_SET_UP = 5e4  # preparing a schedule takes about as long as simulating so many
_EVENTS_FOR_A_DATE = 100  # likewise, for each of its replacements
_FIRST_TRIALS = 600  # at the first count of replications, so many schedules would take all the work
_FULL_TRIALS = 40  # and so many at the greatest
_FEWEST = 4  # replications
_MOST_AT_FIRST = 256
_MOST = 16_384
_GROWTH = 4  # of the replications, in each round
_FINALISTS = 3
_SURE = 2.0  # standard errors
_NEGLIGIBLE = 5e-4  # of the cost, or of the price of ten units if that is less


class Judge:
    def __init__(self, network: Network, homes: Collection[str], sampler: Sampler, events: float) -> None:
        """`homes` are the types whose places are simulated."""
        self.network = network
        self.homes = [name for name in network.economics.assets if name in homes]
        self.places = network.places_of(homes)
        self.sampler = sampler
        self.events_left = events
        self._events = events
        case = untriggered(network.economics.case).changed("uncertainty", {})
        case = replace(case, dates={}).changed("horizon_years", network.period.horizon)
        self._case = part_of(case, self.homes, reachable(case.scenario.assets, self.homes))
        self._is_simulated = np.array([node.prices.place.home in homes for node in network.nodes])[network.tail]
        self._unsimulated = network.shared_cost - shared_cost(self._case.scenario)
        self._samples: dict[Schedule, Sample] = {}
        self._priced: dict[Schedule, float] = {}
        self._first = self._most = 0
        self.trials = 0.0
        """How many schedules the work could try once. It is 0 until `size_up`."""

    def size_up(self, schedule: Schedule, most: int | None = None) -> bool:
        """Set the replications by a typical schedule. False if the work would not pay for a verdict."""
        events = self._batch(schedule).workload.events
        self._first = int(np.clip(self._events / _FIRST_TRIALS / events, _FEWEST, _MOST_AT_FIRST))
        self._most = int(np.clip(self._events / _FULL_TRIALS / events, self._first, _MOST))
        self._most = min(self._most, most or _MOST)
        self._first = min(self._first, self._most)
        self.trials = self._events / (self._first * events + self._set_up(schedule))
        return self.trials >= _FULL_TRIALS / 2

    def _set_up(self, schedule: Schedule) -> float:
        return _EVENTS_TO_SET_UP + _EVENTS_FOR_A_DATE * sum(map(len, schedule.dates))

    def _batch(self, schedule: Schedule) -> Batch:
        network, by_age = self.network, dict(schedule.ages)
        times = times_of(network, schedule)
        dates: scenario.Schedule = {}
        oldest = dict.fromkeys(self._case.scenario.assets, 0.0)
        for home in (home for home in self.homes if home not in by_age):
            for number, place in enumerate(network.places_of([home])):
                bought = [name for _, name in schedule.dates[place]]
                if bought:
                    dates.setdefault(home, {})[number] = tuple(map(scenario.Date, times[place], bought))
                lives = np.diff([-network.defenders[place].age, *times[place], network.period.horizon])
                for name, years in zip([home, *bought], lives.tolist(), strict=True):
                    oldest[name] = max(oldest[name], years)
        # An age that no unit reaches changes nothing, and lets the work be estimated.
        ages = {name: by_age.get(name, years + 1) for name, years in oldest.items()}
        return Batch(replace(self._case, ages=ages, dates=dates))

    def costs(self, schedules: Iterable[Schedule], count: int | None = None) -> dict[Schedule, Array]:
        """What each costs in so many replications, or in the most that any gets."""
        count = count or self._most
        schedules = list(dict.fromkeys(schedules))
        new = [schedule for schedule in schedules if schedule not in self._samples]
        if new:
            samples = self.sampler.sample([self._batch(schedule) for schedule in new], count, says.DECIDING())
            for schedule, sample in zip(new, samples, strict=True):
                flows = self.network.flows_of(schedule.dates)
                assert flows is not None
                amounts = np.where(self._is_simulated, -self.network.credit, self.network.cost)
                self._samples[schedule] = sample
                self._priced[schedule] = float(flows @ amounts) + self._unsimulated
                self.events_left -= count * sample.batch.workload.events + self._set_up(schedule)
        for size in sorted({self._samples[schedule].count for schedule in schedules}):
            short = [self._samples[schedule] for schedule in schedules if self._samples[schedule].count == size]
            if size < count:
                self.sampler.extend(short, count, says.DECIDING())
                self.events_left -= (count - size) * sum(sample.batch.workload.events for sample in short)
        return {schedule: self._samples[schedule].lcc[:count] + self._priced[schedule] for schedule in schedules}

    def best(self, holder: Schedule, rivals: Iterable[Schedule], *, surely: bool = False, by: float = 0.0) -> Schedule:
        """The cheapest of some rivals if it beats the `holder` by more than a trifle, or `by` a share of the cost.

        With `surely`, it must do so beyond the sampling error, as a guard against the luckiest of many.
        """
        field = [rival for rival in dict.fromkeys(rivals) if rival != holder]
        count = self._first
        while field:
            costs = self.costs([holder, *field], count)
            size = abs(costs[holder].mean())
            trifle = _NEGLIGIBLE * min(size, 10 * self.network.scale)
            bar = max(trifle, by * size)
            gains = {rival: _estimate(costs[holder] - costs[rival]) for rival in field}
            field = sorted(field, key=lambda rival: -gains[rival][0])
            leader = field[0]
            gain, error = gains[leader]
            if count == self._most or self.events_left <= 0:
                return leader if gain > max(bar, _SURE * error * surely) else holder
            field = [rival for rival in field if gains[rival][0] + _SURE * gains[rival][1] > bar]
            leads = {rival: _estimate(costs[leader] - costs[rival]) for rival in field[1:]}
            field[1:] = [rival for rival, (mean, error) in leads.items() if mean + _SURE * error > trifle]
            if field == [leader] and gain - 2 * _SURE * error > bar:
                return leader
            field = field[: max(_FINALISTS, math.ceil(len(gains) / _GROWTH))]
            count = min(_GROWTH * count, self._most)
        return holder


def _estimate(values: Array) -> tuple[float, float]:
    """The mean and its standard error."""
    mean, sd = mean_and_sd(values)
    return mean, sd / math.sqrt(len(values))
