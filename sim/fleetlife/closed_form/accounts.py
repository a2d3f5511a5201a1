"""Expected present costs and counts, by category and year."""

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.closed_form.machine import Machine
from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.model.money import Array, Discounting, year_number
from fleetlife.scenario.distributions import mean_of
from fleetlife.scenario.schema import Scenario, Spare


class Accounts:
    def __init__(self, scenario: Scenario) -> None:
        self.tax = scenario.economics.tax_rate
        self.years = max(math.ceil(scenario.horizon_years - 1e-9), 1)
        self.year_ends = np.minimum(np.arange(1.0, self.years + 1), scenario.horizon_years)
        self.opening: defaultdict[str, float] = defaultdict(float)
        self.costs: defaultdict[str, Array] = defaultdict(lambda: np.zeros(self.years))
        self.counts: defaultdict[str, Array] = defaultdict(lambda: np.zeros(self.years))
        self.lateness: Array | None = None
        """Where it is kept: by year, the sum of each cost times the part of its year that had passed."""

    def by_year(self, times: Array, values: ArrayLike) -> Array:
        year = np.minimum(year_number(times), self.years).astype(np.intp) - 1
        return np.bincount(year, values, self.years).astype(float)

    def add(self, category: str, times: Array, present: ArrayLike) -> None:
        """A purchase, a sale or a tax."""
        self.costs[category] += self.by_year(times, present)
        self._note_dates(times, present)

    def add_running(self, costs: Mapping[str, Array | float], times: Array, worth: Array) -> None:
        """Running costs before tax, where `worth` is the present value of 1."""
        for category, cost in costs.items():
            present = self.by_year(times, worth * cost)
            self.costs[category] += present
            self.costs["tax"] -= self.tax * present
            self._note_dates(times, worth * cost, 1 - self.tax)

    def _note_dates(self, times: Array, present: ArrayLike, after_tax: float = 1.0) -> None:
        if self.lateness is not None:
            self.lateness += after_tax * self.by_year(times, (times - year_number(times) + 1) * np.asarray(present))

    def count(self, name: str, times: Array, numbers: ArrayLike) -> None:
        self.counts[name] += self.by_year(times, numbers)

    def entries(self) -> Array:
        """Every present cost. They sum to the life-cycle cost."""
        return np.concatenate([list(self.opening.values()), *self.costs.values()])


def opening_accounts(machines: list[Machine]) -> Accounts:
    """The units owned or bought at time 0, the crews and the stocks."""
    accounts = Accounts(machines[0].scenario)
    if machines[0].case.longest_life is not None:
        accounts.lateness = np.zeros(accounts.years)
    add_shared_costs(accounts, machines[0].scenario)
    for machine in machines:
        asset = machine.asset
        accounts.opening["purchase"] += asset.new_units * asset.price
        for category, values in machine.opening(asset.in_service).items():
            accounts.opening[category] += float(values @ [row.count for row in asset.in_service])
    return accounts


def _first_order(spare: Spare) -> int:
    """The parts that are ordered at time 0, where the stock starts at or below its reorder point."""
    short = 0 if spare.reorder_point is None else max(spare.reorder_point + 1 - spare.stock, 0)
    return math.ceil(short / spare.order_quantity) * spare.order_quantity


def stock_costs(spare: Spare, discounting: Discounting, times: Array) -> tuple[float, Array]:
    """For a stock that nobody draws on: the price of its first parts, and its running cost up to each time."""
    ordered = _first_order(spare)
    waited = np.minimum(times, mean_of(spare.lead_time_hours) / HOURS_PER_YEAR)
    held = (spare.stock + ordered) * discounting.annuity(times) - ordered * discounting.annuity(waited)
    running = ordered * spare.price * discounting.running(0) + spare.holding_cost_per_year * held
    return spare.stock * spare.price, running


def level_stock_cost(spare: Spare, discounting: Discounting) -> float:
    """The same as one yearly charge for all time. The first parts are bought once, and not with every new unit."""
    holding = (spare.stock + _first_order(spare)) * spare.holding_cost_per_year
    delivery = np.array(mean_of(spare.lead_time_hours) / HOURS_PER_YEAR)
    bought, running = stock_costs(spare, discounting, delivery)
    once = bought + running - holding * discounting.annuity(delivery)
    return float(holding + once * discounting.endless_share)


def shared_cost(scenario: Scenario) -> float:
    """The present cost of crews and stocks over the horizon."""
    accounts = Accounts(scenario)
    add_shared_costs(accounts, scenario)
    return math.fsum(accounts.entries())


def add_shared_costs(accounts: Accounts, scenario: Scenario) -> None:
    """Crews and stocks."""
    discounting, ends = Discounting.of(scenario.economics), accounts.year_ends
    wages = (scenario.fleet.crews or 0) * scenario.fleet.crew_cost_per_year
    if wages:
        accounts.add_running({"crews": wages}, ends, np.diff(discounting.annuity(ends), prepend=0))
    for spare in scenario.spares.values():
        bought, held = stock_costs(spare, discounting, ends)
        accounts.opening["spares"] += bought
        accounts.opening["tax"] -= accounts.tax * bought
        accounts.add_running({"spares": 1.0}, ends, np.diff(held, prepend=0))
