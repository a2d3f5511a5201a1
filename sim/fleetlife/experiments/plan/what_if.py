"""The plan made again: under a range of level budgets, under a freeze, and at draws of the uncertain inputs."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fleetlife.core.paths import split
from fleetlife.economics.network import Budgets, Flows, Network, network_of
from fleetlife.experiments.plan.least_budget import least_level, rounded_up, stated
from fleetlife.experiments.plan.planner import Limit, Plan, Planner, Proposal
from fleetlife.experiments.plan.reading import Reader
from fleetlife.experiments.plan.search import FEW_UNITS
from fleetlife.model.inputs import Uncertainty
from fleetlife.model.money import Array
from fleetlife.results.plan import CurvePoint, Draws, Freeze, LeastBudget
from fleetlife.scenario.case import case_of
from fleetlife.scenario.schema import Scenario
from fleetlife.scenario.uncertain import target_in, with_values

_STEPS = 4
_NEAR = (0.8, 1.25)  # times the plan's own budget
_APART = 0.04  # of a budget, from the next on the curve
_HALVINGS = 5
_CLOSE = 0.02  # to the least budget that clears the backlog, or that lasts
_FREEZES = (1, 2)
_MOST_DRAWS = 20
_LEAST_DRAWS = 5
_HOLDERS = 10_000  # priced in all the draws
_RUNNING_COSTS = {"failures", "annual_costs", "consumption"}


class OtherBudgets:
    """The case for more money."""

    def __init__(self, reader: Reader, own: Proposal, unlimited: Plan) -> None:
        self.reader = reader
        self.own = own
        self.planner = own.planner
        self.network = own.planner.network
        self.unlimited = unlimited
        self.carry_over = own.limit.budgets.carry_over
        self.levels: dict[float, Proposal] = {}
        self.frozen: dict[int, Proposal] = {}
        self.least: LeastBudget | None = None
        self._is_narrowed = False
        self.ample = self._ample()
        """The level budget that pays for the plan with no limit."""

    def _level(self, budget: float) -> Limit:
        return Limit(Budgets(np.full(self.network.years, float(budget)), self.carry_over), later=budget)

    def _ample(self) -> float:
        every_year = self._level(1.0).budgets
        needed = every_year.so_far(self.unlimited.spend) / every_year.so_far(every_year.amounts)
        enough = short = rounded_up(max(float(needed.max()), 0.0), self.network)
        while not self.planner.lasts(self.unlimited, self._level(enough)):
            short = enough
            enough = _round(2 * enough + self.network.scale)
        while enough - short > _CLOSE * enough:
            middle = _round((short + enough) / 2, figures=3)
            if self.planner.lasts(self.unlimited, self._level(middle)):
                enough = middle
            else:
                short = middle
        return enough

    def explore(self, tell: Callable[[float], None]) -> None:
        tell(0.0)
        planner, amounts = self.planner, self.own.limit.budgets.amounts
        least = least_level(planner.later or self.network, self.carry_over, planner.highs)
        self.least = stated(least)
        if least.flows is not None and self.least:
            planner.add(least.network, least.flows, self.least["budget"])
        if len(amounts) and not np.ptp(amounts):
            self.levels[float(amounts[0])] = self.own
        budgets = self._range()
        freezes = [years for years in _FREEZES if years < self.network.years]
        steps = len(budgets) + _HALVINGS + len(freezes)
        for done, budget in enumerate(budgets):
            tell(done / steps)
            self.levels[budget] = Proposal(planner, self._level(budget)).sketch()
        for done in range(len(budgets), len(budgets) + _HALVINGS):
            tell(done / steps)
            short, enough = self._around_clearing(lambda proposal: planner.best(proposal.limit))
            if short is None or enough - short <= _CLOSE * enough:
                break
            budget = _round((short + enough) / 2, figures=3)
            self.levels[budget] = Proposal(planner, self._level(budget)).sketch()
        self._is_narrowed = planner.highs.seconds_left > 0
        for years in freezes:
            frozen = Budgets(np.append(np.zeros(years), amounts[years:]), self.carry_over)
            self.frozen[years] = Proposal(planner, replace(self.own.limit, budgets=frozen)).sketch()

    def _range(self) -> list[float]:
        """The two ends, then round budgets near the plan's, then round ones over the whole range."""
        low = self.least["budget"] if self.least else 0.0
        high = self.ample
        if len(self.network.starts) > FEW_UNITS:  # at the very least budget, a plan is hard to improve on
            low = min(_round(1.1 * low), high)
        budgets = list(dict.fromkeys([*self.levels, high, low]))
        amounts = self.own.limit.budgets.amounts
        near = [amounts.mean() * share for share in _NEAR] if len(amounts) else []
        steps = _STEPS if near else 2 * _STEPS
        for budget in map(_round, [*near, *np.linspace(low, high, steps + 1)[1:-1]]):
            if low < budget < high and all(abs(budget - other) > _APART * budget for other in budgets):
                budgets.append(budget)
        return [budget for budget in budgets if budget not in self.levels]

    def _around_clearing(self, plan_for: Callable[[Proposal], Plan | None]) -> tuple[float | None, float]:
        """The greatest budget tried whose plan has a backlog in the last year, and the next."""
        overdue = self.reader.overdue(self.network.years - 1)
        enough = self.ample
        for budget, proposal in sorted(self.levels.items(), reverse=True):
            plan = plan_for(proposal)
            if plan is None or proposal.shortfall or plan.flows[overdue].any():
                return budget, enough
            enough = budget
        return None, enough

    def clearing(self, plan_for: Callable[[Proposal], Plan | None]) -> float | None:
        """The least level budget found from which on the plan leaves no backlog in the last year."""
        return self._around_clearing(plan_for)[1] if self._is_narrowed else None

    def curve(self, plan_for: Callable[[Proposal], Plan | None], cost: Callable[[Plan], float]) -> list[CurvePoint]:
        points: list[CurvePoint] = []
        for budget, proposal in sorted(self.levels.items()):
            plan = plan_for(proposal)
            if plan is None or (proposal is not self.own and not _is_answered(proposal)):
                continue
            first_year = (line for line in self.reader.schedule(plan) if line["year"] == 1)
            points.append(
                {
                    "budget": budget,
                    "cost": cost(plan),
                    "gap": proposal.gap(plan),
                    "is_plan": proposal is self.own,
                    "spend": plan.spend.tolist(),
                    "replacements": self.reader.replacements(plan.flows),
                    "backlog": self.reader.backlog(plan.flows),
                    "next_year": [{"unit": line["unit"], "replaced_by": line["replaced_by"]} for line in first_year],
                }
            )
        return points

    def freezes(self, plan_for: Callable[[Proposal], Plan | None], cost: Callable[[Plan], float]) -> list[Freeze]:
        found: list[Freeze] = []
        for years, proposal in self.frozen.items():
            if proposal.search.is_impossible or proposal.shortfall:
                found.append({"years": years, "cost": None, "gap": None})
            elif _is_answered(proposal) and (plan := plan_for(proposal)):
                found.append({"years": years, "cost": cost(plan), "gap": proposal.gap(plan)})
        return found


def _is_answered(proposal: Proposal) -> bool:
    """Whether it has a plan that lasts, and the time did not run out."""
    return proposal.search.money_prices is not None and not proposal.shortfall


def _round(amount: float, figures: int = 2) -> float:
    return float(round(amount, figures - 1 - math.floor(math.log10(amount)))) if amount > 0 else 0.0


def _replaced_at_once(network: Network, flows: Flows) -> Array:
    """For each place, the share of those that start like it which are replaced in the first year."""
    at_once = np.bincount(network.tail, flows * (network.time == 0), len(network.nodes))
    return np.asarray(at_once[network.starts] / network.supply[network.starts])


def plan_at_draws(
    given: Scenario, own: Proposal, reader: Reader, plan: Plan, seed: int, tell: Callable[[float], None]
) -> list[Array | None] | None:
    """`_replaced_at_once` at each draw, or None for one that has no plan. None if no input is uncertain."""
    network, highs = own.planner.network, own.planner.highs
    case = network.economics.case
    uncertainty = Uncertainty.of(given)
    untriggered = case.replacing(dict.fromkeys(case.scenario.assets))
    if uncertainty is None or not any(target_in(untriggered, item.path) for item in uncertainty.inputs):
        return None
    count = int(np.clip(_HOLDERS / len(network.nodes), _LEAST_DRAWS, _MOST_DRAWS))
    values = uncertainty.spread(seed, count)
    only_running_costs = all(_RUNNING_COSTS.intersection(split(path)[2:3]) for path in values)
    found: list[Array | None] = []
    while len(found) < count and highs.seconds_left:
        scenario = with_values(given, {path: float(column[len(found)]) for path, column in values.items()})
        drawn = network_of(
            network.economics.variant(case_of(scenario, case.name)),
            network.period,
            trade_ins=network.trade_ins,
            tell=lambda share: tell((len(found) + share) / count),
        )
        same_choices = np.array_equal(drawn.head, network.head)
        if same_choices:
            drawn = replace(drawn, cost=drawn.cost - reader.allowance)
        same_cash = only_running_costs and same_choices and np.array_equal(drawn.charge, network.charge)
        planner = Planner(drawn, own.planner.horizon, highs, own.planner if same_cash else None)
        if same := planner.plan_of(plan.schedule):
            planner.found.append(same)  # so that only a better plan counts against a choice
        best = planner.best(Proposal(planner, own.limit).sketch().limit)
        if highs.seconds_left:
            found.append(None if best is None else _replaced_at_once(drawn, best.flows))
    return found


def holding_up(network: Network, flows: Flows, drawn: list[Array | None]) -> tuple[Draws, list[float] | None]:
    """For each place, the share of draws that replace it at once. Of like units, any may stand for another."""
    planned = [shares for shares in drawn if shares is not None]
    draws: Draws = {"planned": len(planned), "impossible": len(drawn) - len(planned)}
    if not planned:
        return draws, None
    ours = np.maximum(_replaced_at_once(network, flows), 1e-300)
    return draws, np.minimum(np.array(planned) / ours, 1.0).mean(axis=0).tolist()
