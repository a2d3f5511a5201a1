"""A plan read as units, dates and money."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import plan as says
from fleetlife.core.paths import join
from fleetlife.economics.minimum import whole
from fleetlife.economics.network import END, Flows, Mask, Network
from fleetlife.economics.prices import Pin
from fleetlife.economics.schedules import Job, jobs_of
from fleetlife.experiments.plan.planner import Plan
from fleetlife.results.plan import Choice, NextYear, Replacement, Waiting
from fleetlife.scenario import schema
from fleetlife.scenario.case import Case
from fleetlife.scenario.schedule import unit_names


def stated_names(case: Case) -> list[str]:
    return [unit for name, asset in case.scenario.assets.items() for unit in unit_names(name, asset)]


def distinct_names(case: Case) -> list[str]:
    """The name of each place. A tag that is not the only one of its name gets a number."""
    assets = case.scenario.assets.values()
    tagged = [
        is_tagged
        for asset in assets
        for is_tagged in (
            *(bool(row.name) for row in asset.in_service for _ in range(row.count)),
            *[False] * asset.new_units,
        )
    ]
    names = stated_names(case)
    counts, numbers = Counter(names), Counter[str]()
    for place, name in enumerate(names):
        while tagged[place] and counts[name] > 1 and names[place] in counts:
            numbers[name] += 1
            names[place] = f"{name} ({numbers[name]})"
    return names


def pins_of(terms: schema.Plan, names: list[str], years: int) -> Iterator[Pin]:
    places = {name: place for place, name in enumerate(names)}
    for name, year in (terms.pin or {}).items():
        key = join(("plan", "pin", name))
        if name not in places:
            raise InputError(says.PIN_OF_NO_UNIT(hint=suggest(name, names)).at(key))
        if year == "keep":
            yield Pin(places[name], years, math.inf, key)
        elif year > years:
            raise InputError(says.PIN_PAST_THE_PLAN(years=years).at(key))
        else:
            yield Pin(places[name], year - 1, year - 1, key)


class Reader:
    def __init__(self, network: Network, names: list[str], unlimited: Flows) -> None:
        """`unlimited` is the plan with no limit on money, by which a unit is due."""
        self.network = network
        self.names = names
        reduced_costs = network.onward - network.values(network.cost)[network.tail]
        self.allowance = np.where(unlimited > 0, reduced_costs, 0.0)
        """What to take off each arc's cost where the simulator has overruled the prices, so that they agree with it."""
        self._onward = network.onward - self.allowance

    @cached_property
    def due(self) -> Mask:
        """By holder and time, whether with no limit on money it is better replaced then than at any later time."""
        network = self.network
        costs = np.full((len(network.nodes), network.years + 1), np.inf)
        held = ~network.is_purchase
        costs[network.tail[held], network.time[held]] = self._onward[held]
        later = np.minimum.accumulate(costs[:, :0:-1], axis=1)[:, ::-1]
        due = np.asarray(costs[:, :-1] + network.ties(costs[:, :-1]) < later)
        overruled = held & (self.allowance > network.ties(network.onward)) & (network.time < network.years)
        due[network.tail[overruled], network.time[overruled]] = True
        return due

    def overdue(self, time: int) -> Mask:
        """The holdings whose unit is kept at a time at which it is due."""
        return self.due[self.network.tail, time] & (self.network.time > time)

    def backlog(self, flows: Flows) -> list[int]:
        return [int(flows[self.overdue(time)].sum()) for time in range(self.network.years)]

    def replacements(self, flows: Flows) -> list[int]:
        return [int(count) for count in self.network.by_year(flows * self.network.is_purchase)]

    def _replacement(self, job: Job) -> Replacement:
        return {
            "year": int(job.time) + 1,
            "unit": self.names[job.place],
            "asset": job.sold,
            "age_years": whole(round(job.age, 9)),
            "replaced_by": job.bought,
            "price": job.price,
            "trade_in": job.trade_in,
            "at_years": whole(job.time),
        }

    def schedule(self, plan: Plan) -> list[Replacement]:
        """By year, and then in the scenario's order."""
        return sorted(map(self._replacement, jobs_of(self.network, plan.schedule)), key=lambda line: line["year"])

    def _holdings(self, plan: Plan, place: int) -> list[int]:
        """The arc of each unit that holds a place in turn."""
        path = self.network.path_of(place, plan.schedule.dates[place]) or []
        return [*path[::2], self.network.arcs_from(self.network.holder_after(place, path))[-1]]

    def _cost_of_deferring(self, holder: int) -> float | None:
        """For a holder at the start that can be replaced at once: the best later date, against now."""
        arcs = self.network.arcs_from(holder)
        return float(self._onward[arcs[1] : arcs.stop].min() - self._onward[arcs[0]]) if len(arcs) > 1 else None

    def next_year(self, plan: Plan, holds_up: list[float] | None) -> NextYear:
        network = self.network
        chosen: list[Choice] = []
        waiting: list[Waiting] = []
        at_once = {job.place: job for job in jobs_of(network, plan.schedule) if job.time < 1}
        for place, unit in enumerate(self.names):
            holder = int(network.starts[place])
            first = self._holdings(plan, place)[0]
            time = int(network.time[first])
            if time == 0:
                share = None if holds_up is None else holds_up[place]
                line = self._replacement(at_once[place])
                chosen.append({**line, "cost_of_deferring": self._cost_of_deferring(holder), "holds_up": share})
            elif self.due[holder, 0]:
                waiting.append(
                    {
                        "unit": unit,
                        "asset": network.nodes[holder].asset,
                        "age_years": whole(0.0 - network.nodes[holder].born),
                        "year": None if network.head[first] == END else time + 1,
                        "cost_of_deferring": self._cost_of_deferring(holder) or 0.0,
                    }
                )
        return {"replace": sorted(chosen, key=_urgency), "waiting": sorted(waiting, key=_urgency)}

    def timeline(self, plan: Plan) -> list[dict[str, object]]:
        """A row for each unit that holds each place."""
        network, rows = self.network, []
        for place, unit in enumerate(self.names):
            for arc in self._holdings(plan, place):
                holder, end = network.nodes[network.tail[arc]], int(network.time[arc])
                due = np.flatnonzero(self.due[network.tail[arc], :end])
                row: dict[str, object] = {
                    "unit": unit,
                    "asset": holder.asset,
                    "from_years": int(max(holder.born, 0)),
                    "to_years": whole(min(end, network.period.horizon)),
                    "overdue_from_years": int(due[0]) if len(due) else None,
                }
                rows.append(row)
        return rows


def _urgency(line: Choice | Waiting) -> float:
    cost = line["cost_of_deferring"]
    return -np.inf if cost is None else -cost
