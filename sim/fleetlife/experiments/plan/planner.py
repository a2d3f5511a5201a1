"""The plans for one fleet under any budget: what the closed form proposes, and what the simulator makes of it.

A level budget goes on after the last planned year. A plan "lasts" if that budget can pay for the replacements that
are forced later on. Most plans do, so the later years enter a search only once its best plan has failed to.
"""

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fleetlife.economics.deciding import Decision, lasting_network
from fleetlife.economics.judge import Judge
from fleetlife.economics.network import ROUNDING, Budgets, Flows, Network, network_of
from fleetlife.economics.schedules import Schedule, spending
from fleetlife.experiments.plan.highs import Highs
from fleetlife.experiments.plan.least_budget import least_rise, rounded_up
from fleetlife.experiments.plan.search import Search
from fleetlife.model.money import Array
from fleetlife.results.plan import Shortfall
from fleetlife.sampling.sampler import Sampler


@dataclass(frozen=True)
class Limit:
    budgets: Budgets
    """Of the planned years."""
    later: float | None = None
    """The budget of each later year, if there is one."""


@dataclass(frozen=True, eq=False)
class Plan:
    schedule: Schedule
    flows: Flows
    spend: Array
    price: float
    """Its cost at the network's prices."""
    lasts_on: float = math.inf
    """A later budget that is known to be enough."""


class Planner:
    def __init__(self, network: Network, horizon: float, highs: Highs, pays_like: "Planner | None" = None) -> None:
        """`horizon` is the scenario's, which may be later than the plan's.

        `pays_like` has the same choices at the same cash, so its later years can tell whether a plan lasts.
        """
        self._payer = pays_like or self
        self.network = network
        self.horizon = horizon
        self.highs = highs
        self.found: list[Plan] = []
        """Under any budget. One that is allowed under another is a contender there, so more money never costs more."""

    @cached_property
    def later(self) -> Network | None:
        """The network with the later years laid out, if any unit can be forced to go in them."""
        network = self.network
        oldest = self.horizon + max(defender.age for defender in network.defenders)
        can_be_forced = any(network.economics.assets[node.asset].greatest_age < oldest for node in network.nodes)
        if not (can_be_forced and network.period.goes_on and self.horizon > network.years):
            return None
        period = replace(network.period, later_horizon=self.horizon)
        return network_of(network.economics, period, trade_ins=network.trade_ins)

    def plan_of(self, schedule: Schedule, lasts_on: float = math.inf) -> Plan | None:
        """The planned years of a schedule. None if the rules of a plan do not allow them."""
        schedule = schedule.before(self.network.period.horizon)
        flows = self.network.flows_of(schedule.dates)
        if flows is None:
            return None
        return Plan(schedule, flows, spending(self.network, schedule, flows), self.network.cost_of(flows), lasts_on)

    def add(self, network: Network, flows: Flows, lasts_on: float = math.inf) -> Plan:
        """Take note of a flow through the network, or through the `later` one."""
        plan = self.plan_of(Schedule(network.dates_of(flows)), lasts_on if network is not self.network else math.inf)
        assert plan
        self.found.append(plan)
        return plan

    def allows(self, plan: Plan, limit: Limit) -> bool:
        return not limit.budgets.excess(plan.spend, self.network.scale).any() and self.lasts(plan, limit)

    def lasts(self, plan: Plan, limit: Limit) -> bool:
        """True if it is sure to: with each unit replaced when it must be, or as early as there is money to spare."""
        if limit.later is None or self._payer.later is None or plan.lasts_on <= limit.later:
            return True
        return any(self._runs_out(plan, limit, early=early) is None for early in (False, True))

    def first_overrun(self, plan: Plan, limit: Limit) -> int | None:
        """The first year in which a plan passes the limit, or leads to forced replacements that do."""
        overruns = np.flatnonzero(limit.budgets.excess(plan.spend, self.network.scale))
        if len(overruns):
            return int(overruns[0]) + 1
        return None if self.lasts(plan, limit) else self._runs_out(plan, limit, early=True)

    def _runs_out(self, plan: Plan, limit: Limit, *, early: bool) -> int | None:
        """The later year in which the money does, if any."""
        later = self._payer.later
        assert later

        def entry(holder: int) -> tuple[int, int]:
            return int(later.time[later.arcs_from(holder)[-1]]), holder

        paths = (later.path_of(place, dates) or [] for place, dates in enumerate(plan.schedule.dates))
        deadlines = sorted(entry(later.holder_after(place, path)) for place, path in enumerate(paths))
        left = float(limit.budgets.amounts.sum() - plan.spend.sum())
        rounding = ROUNDING * ((limit.later or 0.0) + later.scale)
        for year in range(self.network.years, later.years):
            left = (left if limit.budgets.carry_over else 0.0) + (limit.later or 0.0)
            while deadlines[0][0] < later.years:
                deadline, holder = deadlines[0]
                sale = next((arc for arc in later.arcs_from(holder) if later.time[arc] == year), None)
                if sale is None:
                    break
                purchase = min(later.arcs_from(int(later.head[sale])), key=later.charge.__getitem__)
                charge = later.charge[sale] + later.charge[purchase]
                if deadline > year and not (early and charge <= left + rounding):
                    break
                left -= charge
                heapq.heapreplace(deadlines, entry(int(later.head[purchase])))
            if left < -rounding:
                return year + 1
        return None

    def with_later_years(self, limit: Limit) -> Budgets:
        assert self.later and limit.later is not None
        rest = np.full(self.later.years - self.network.years, limit.later)
        return Budgets(np.append(limit.budgets.amounts, rest), limit.budgets.carry_over)

    def best(self, limit: Limit, cost: Callable[[Plan], float] = lambda plan: plan.price) -> Plan | None:
        """Of the plans found so far. Among equals, the first."""
        return next((plan for plan in sorted(self.found, key=cost) if self.allows(plan, limit)), None)


class Proposal:
    """The search for the cheapest plan under one limit, at the network's prices."""

    def __init__(self, planner: Planner, limit: Limit) -> None:
        self.planner = planner
        self.limit = limit
        self.search = Search(planner.network, limit.budgets, planner.highs)
        self.shortfall: Shortfall | None = None
        """Set if no plan lasts. The limit's later budget is then raised by the least that lets one."""

    def sketch(self, fallback: Callable[[], Flows | None] | None = None) -> "Proposal":
        return self._after(lambda search: search.sketch(fallback))

    def prove(self, gap: float, nodes: int | None = None) -> "Proposal":
        return self._after(lambda search: search.prove(gap, nodes))

    def _after(self, step: Callable[[Search], object]) -> "Proposal":
        planner = self.planner
        if self.search.network is planner.network:
            for plan in planner.found:
                self.search.offer(plan.flows)
        step(self.search)
        if self.search.flows is None:
            return self
        plan = planner.add(self.search.network, self.search.flows, self.limit.later or 0.0)
        if not planner.lasts(plan, self.limit) and self._take_in_later_years():
            return self._after(step)
        return self

    def _take_in_later_years(self) -> bool:
        """False if the time ran out. The later years are then left out of the limit."""
        planner, later = self.planner, self.planner.later
        assert later and self.limit.later is not None
        budgets = planner.with_later_years(self.limit)
        search = Search(later, budgets, planner.highs).sketch()
        if search.is_impossible and (found := least_rise(later, budgets, planner.network.years, planner.highs)):
            year, rise = found
            self.limit = replace(self.limit, later=rounded_up(self.limit.later + rise.value, later))
            self.shortfall = {"year": year, "budget": self.limit.later or 0.0}
            search = Search(later, planner.with_later_years(self.limit), planner.highs)
            assert rise.flows is not None
            search.offer(rise.flows)
            search.sketch()
        if search.flows is None:
            self.limit = replace(self.limit, later=None)
            return False
        self.search = search
        return True

    def gap(self, plan: Plan) -> float:
        """At the network's prices, of a plan or, if the simulator has chosen a dearer one, of the search's best."""
        return self.search.gap_of(min(plan.price, self.search.value))


class Verdicts:
    """The simulator's, on a fleet whose closed form only proposes."""

    def __init__(self, planner: Planner, homes: Sequence[str], sampler: Sampler) -> None:
        self.planner = planner
        network = planner.network
        if network.period.goes_on:
            network = lasting_network(
                network.economics, network.years, trade_ins=network.trade_ins, pins=network.period.pins
            )
        self.sampler = sampler
        self.decision = Decision(network, homes, sampler)
        self._whole: dict[Plan, Schedule] = {}
        self._spacing = 0.0

    def _continued(self, plan: Plan) -> Schedule:
        """With the years that follow it."""
        if plan not in self._whole:
            network, years = self.decision.network, self.planner.network.years
            dates = (network.continued(place, dates, years) for place, dates in enumerate(plan.schedule.dates))
            self._whole[plan] = replace(plan.schedule, dates=tuple(dates), spread=self.decision.proposal.spread)
        return self._whole[plan]

    def best(self, limit: Limit, proposals: Sequence[Plan] = ()) -> Plan | None:
        """The `proposals` must be allowed. With none, the limit must be none."""
        planner = self.planner

        def allows(schedule: Schedule) -> bool:
            if not proposals:
                return True
            plan = planner.plan_of(schedule)
            return plan is not None and planner.allows(
                replace(plan, lasts_on=known.get(plan.schedule, math.inf)), limit
            )

        known = {self._continued(plan).before(planner.network.period.horizon): plan.lasts_on for plan in proposals}
        schedule = self.decision.best([self._continued(plan) for plan in proposals], limit.budgets, allows)
        plan = planner.plan_of(schedule, limit.later if limit.later is not None else math.inf)
        if plan:
            self._whole[plan] = schedule
            self._spacing = schedule.spacing
            planner.found.insert(0, plan)
        return plan

    def spread(self, plan: Plan, limit: Limit) -> Plan:
        """A proposal with its jobs spread as the last verdict had them, if the limit allows."""
        schedule = replace(plan.schedule, spacing=self._spacing, spread=self.decision.proposal.spread)
        other = self.planner.plan_of(schedule, plan.lasts_on) if self._spacing and not plan.schedule.spacing else None
        return other if other and self.planner.allows(other, limit) else plan

    @cached_property
    def _reporter(self) -> Judge:
        return Judge(self.planner.network, self.decision.homes, self.sampler.for_studies(), self.decision.events)

    def cost(self, plan: Plan) -> float:
        """Over the planned years, less its credit. All plans share random numbers, and not those that chose one."""
        judge = self._reporter
        if not judge.trials:
            judge.size_up(plan.schedule)
        with judge.sampler:
            return float(judge.costs([plan.schedule])[plan.schedule].mean())
