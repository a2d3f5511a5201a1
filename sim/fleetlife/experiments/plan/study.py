"""`plan`: price the holdings, find the plan, try other budgets, and run it in the simulator."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from fleetlife.closed_form.reasons import Reason, about_stocks
from fleetlife.core.errors import InputError, naming
from fleetlife.core.messages import plan as says
from fleetlife.core.notices import Notice
from fleetlife.core.paths import join
from fleetlife.economics.corrections import corrected
from fleetlife.economics.deciding import NO_LIMIT, judged_types
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.economics.life import stated_reasons
from fleetlife.economics.network import Budgets, Network, has_many_uses, network_of
from fleetlife.economics.prices import Period
from fleetlife.economics.schedules import economic_lives, oldest_first
from fleetlife.experiments.plan.as_scenario import scenario_of
from fleetlife.experiments.plan.cautions import about_fleet, about_plan
from fleetlife.experiments.plan.highs import Highs
from fleetlife.experiments.plan.least_budget import offered_level, refusal
from fleetlife.experiments.plan.planner import Limit, Plan, Planner, Proposal, Verdicts
from fleetlife.experiments.plan.reading import Reader, distinct_names, pins_of
from fleetlife.experiments.plan.search import FEW_UNITS
from fleetlife.experiments.plan.simulation import Played, simulate
from fleetlife.experiments.plan.what_if import OtherBudgets, holding_up, plan_at_draws
from fleetlife.experiments.upkeep import upkeep_tables
from fleetlife.results.findings import Findings
from fleetlife.results.plan import PlanSummary, Replacement, Simulated, Year
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario import schema
from fleetlife.scenario.case import Case, case_of
from fleetlife.scenario.cautions import warnings_of
from fleetlife.scenario.caveats import ages_held, caveats_of
from fleetlife.scenario.loading import load
from fleetlife.scenario.schema import Scenario, source_of
from fleetlife.scenario.succession import reachable

_GAP_FOR_FEW_UNITS = 1e-4
_GAP = 1e-3
_NODES_FOR_A_PROPOSAL = 200  # where the simulator decides, a long proof on approximate prices would buy nothing
_TIME_FOR_THE_PROOF = 1 / 3  # of the limit, which other budgets may not take


@dataclass(frozen=True)
class PlanOptions:
    policy: str | None
    time_limit: float
    replications: int | None
    """0 leaves the simulation out."""
    what_if: bool
    budget_given: bool
    """Whether the budget is an argument, which a policy's `set` does not override."""
    years_given: bool = False
    """The same of the years."""


class _Status:
    """The task in hand, told again and again while the solver works."""

    def __init__(self, sampler: Sampler) -> None:
        self.sampler, self.task, self.share = sampler, says.PRICING(), 0.0

    def begin(self, task: Notice) -> None:
        self.task = task
        self.reach(0.0)

    def reach(self, share: float) -> None:
        self.share = share
        self.tick()

    def tick(self) -> None:
        self.sampler.tell(self.task, self.share)


class _Study:
    """The steps of one plan, in the order of its methods."""

    def __init__(self, stated: Scenario, sampler: Sampler, options: PlanOptions) -> None:
        self.sampler = sampler
        self.options = options
        self.terms = _terms(stated, options)
        self.stated = stated
        self.given = _cut_to(stated, self.terms.years)
        self.case = case_of(self.given, options.policy)
        self.status = _Status(sampler)
        self.notices: list[Notice] = []
        self.verdicts: Verdicts | None = None
        self._costed: list[Plan] = []

    def price(self) -> None:
        """The network, with a correction to its prices where the simulator is to decide."""
        economics = FleetEconomics(case_of(self.stated, self.options.policy))
        if judged_types(economics):
            owned = [name for name, asset in economics.assets.items() if asset.units]
            names = [name for name in reachable(economics.assets, owned) if economics.method(name).simulates_costs]
            quick = self.sampler.for_studies()
            economics, _ = corrected(economics, names, quick, speed=quick.speed_for(economics.case))
        period = Period(self.case.scenario.horizon_years, goes_on=self.terms.end == "continue")
        period = replace(period, pins=tuple(pins_of(self.terms, distinct_names(self.case), period.years)))
        self.network = network_of(economics, period, trade_ins=self.terms.trade_ins, tell=self.status.reach)

    def find_unlimited(self) -> None:
        """The plan with no limit on money. The time limit starts after it."""
        network = self.network
        economics = network.economics
        self.planner = Planner(network, economics.case.scenario.horizon_years, Highs(self.options.time_limit))
        self.unlimited = self.planner.add(network, network.cheapest(network.cost))
        if homes := judged_types(economics, mortal_too=True):
            verdicts = Verdicts(self.planner, homes, self.sampler)
            if verdicts.decision.is_affordable:
                self.verdicts = verdicts
                self.unlimited = verdicts.best(Limit(NO_LIMIT)) or self.unlimited
            else:
                self.notices.append(says.NOT_JUDGED(assets=homes))
        self.reader = Reader(network, distinct_names(self.case), self.unlimited.flows)
        self.planner.highs = Highs(self.options.time_limit, self.status.tick)

    def search(self) -> None:
        """The best plan within the budget and, with `what_if`, within others."""
        network, planner, options = self.network, self.planner, self.options
        highs = planner.highs
        limit = _limit(self.terms, network.years)
        self.status.begin(says.SEARCHING())
        self.rule = planner.add(network, oldest_first(network, limit.budgets))
        # At the budget that a refusal offered, the plan behind that offer may be the only one that can be found.
        self.own = own = Proposal(planner, limit).sketch(
            lambda: offered_level(network, self.terms.carry_over, highs).flows
        )
        if own.search.is_impossible:
            raise refusal(network, limit.budgets, self.reader.names, highs)
        if own.search.flows is None:
            raise InputError(says.NO_PLAN_IN_TIME(seconds=options.time_limit).at("time limit"))
        aim = _GAP_FOR_FEW_UNITS if len(network.starts) <= FEW_UNITS else _GAP
        decided = self._decided(aim) if self.verdicts else None
        self.others = OtherBudgets(self.reader, own, self.unlimited)
        self.drawn = None
        if options.what_if:
            with highs.sparing(0.0 if own.search.is_within(aim) else _TIME_FOR_THE_PROOF):
                self.status.begin(says.OTHER_BUDGETS())
                self.others.explore(self.status.reach)
                self.status.begin(says.AT_DRAWS())
                so_far = decided or self._cheapest()
                self.drawn = plan_at_draws(self.stated, own, self.reader, so_far, self.sampler.seed, self.status.reach)
                if not highs.seconds_left:
                    self.notices.append(says.ANSWERS_LEFT_OUT(seconds=options.time_limit))
        if decided is None:
            self._prove(aim)
        self.best = decided or self._cheapest()
        if not own.search.is_within(aim) and not (network.economics.simulated and highs.seconds_left):
            self.notices.insert(0, says.GAP_REMAINS(seconds=options.time_limit, gap=own.search.gap))
        if own.shortfall:
            self.notices.insert(0, says.LATER_SHORTFALL(**own.shortfall, first=network.years + 1))

    def _prove(self, aim: float) -> None:
        highs, seconds = self.planner.highs, self.options.time_limit
        highs.tick = lambda: self.sampler.tell(
            says.NARROWING(gap=self.own.search.gap), 1 - highs.seconds_left / seconds
        )
        self.own.prove(aim, _NODES_FOR_A_PROPOSAL if self.network.economics.simulated else None)
        highs.tick = self.status.tick

    def _cheapest(self) -> Plan:
        plan = self.planner.best(self.own.limit)
        assert plan
        return plan

    def _decided(self, aim: float) -> Plan:
        """The simulator's choice. It does not depend on other budgets, and takes none of the time limit."""
        assert self.verdicts
        planner = self.planner
        with planner.highs.sparing(_TIME_FOR_THE_PROOF if self.options.what_if else 0.0):
            self._prove(aim)
        limit = self.own.limit
        if planner.allows(self.unlimited, limit):
            return self.unlimited
        proposals = [self._cheapest(), *(plan for plan in [self.rule] if planner.allows(plan, limit))]
        with planner.highs.paused():
            return self.verdicts.best(limit, proposals) or proposals[0]

    @property
    def is_simulated(self) -> bool:
        """False where the prices are exact and no age rule has beaten them."""
        by_age = self.best.schedule.ages or self.unlimited.schedule.ages
        return self.verdicts is not None and bool(self.verdicts.decision.in_doubt or by_age)

    def cost(self, plan: Plan) -> float:
        """At the network's prices or, where the simulator decides, as it finds."""
        if self.verdicts is None or not self.is_simulated:
            return plan.price
        chosen, own = self.verdicts.cost(self.best), self.verdicts.cost(plan)
        # A plan that the budget allows was passed over, for what follows the planned years or by sampling error.
        return max(own, chosen) if self.planner.allows(plan, self.own.limit) else own

    def plan_for(self, proposal: Proposal) -> Plan | None:
        if proposal is self.own:
            return self.best
        if self.verdicts is None or not self.is_simulated:
            return self.planner.best(proposal.limit)
        if proposed := self.planner.best(proposal.limit):
            self._costed.append(self.verdicts.spread(proposed, proposal.limit))
        rivals = (self.unlimited, self.best, *self._costed)
        return min((plan for plan in rivals if self.planner.allows(plan, proposal.limit)), key=self.cost, default=None)

    def played(self, plan: Plan) -> Played:
        lines = self.reader.schedule(plan)
        scenario = scenario_of(self.case, self.terms, self.reader.names, lines, dict(plan.schedule.ages))
        return Played(scenario, plan.price, float(plan.flows @ self.network.credit))

    def simulate(self, best: Played, rival: Plan | None) -> Simulated | None:
        given, today = self.given, None
        if given.baseline is not None:
            if _counts_alike(self.case, case_of(given, given.baseline)):
                today = given
            else:
                self.notices.append(says.BASELINE_UNLIKE(name=given.baseline).at("baseline"))
        if self.options.replications == 0:
            return None
        other = self.played(rival) if rival and rival.schedule.dates != self.best.schedule.dates else None
        return simulate(best, other, today, self.own.limit.budgets, self.sampler, self.options.replications)


def plan(stated: Scenario, sampler: Sampler, options: PlanOptions) -> Findings[PlanSummary]:
    study = _Study(stated, sampler, options)
    with naming(source_of(stated)):
        study.price()
        study.find_unlimited()
        study.search()
    summary = _summary(study)
    case, reader, terms = study.case, study.reader, study.terms
    notices = [*warnings_of(stated), *about_fleet(case, reader, study.best), *about_plan(case, reader, study.best)]
    if terms.years and terms.years > study.network.years:
        notices.append(says.YEARS_PAST_HORIZON(years=terms.years, horizon=case.scenario.horizon_years).at("plan.years"))
    if stated.source:
        notices = [*caveats_of(stated, held=ages_held(case_of(load(summary["plan_scenario"])))), *notices]
    tables = _tables(summary) | {"timeline": reader.timeline(study.best)}
    has_parts = any(case.rules(name).change_outs for name in case.scenario.assets)
    tables |= upkeep_tables(summary["simulated"] or {}, case_of(load(summary["plan_scenario"])) if has_parts else case)
    return Findings.of("plan", summary, tables, [*notices, *study.notices])


def _summary(study: _Study) -> PlanSummary:
    network, reader, own, others, terms = study.network, study.reader, study.own, study.others, study.terms
    best = study.played(study.best)
    reasons = _reasons(study.case, network)
    overrun_year = study.planner.first_overrun(study.rule, own.limit)
    cost = study.cost(study.best)
    rule_cost = None if overrun_year else study.cost(study.rule)
    unconstrained = min(study.cost(study.unlimited), cost)
    draws, holds_up = (None, None) if study.drawn is None else holding_up(network, study.best.flows, study.drawn)
    schedule = reader.schedule(study.best)
    plan_for = cache(study.plan_for)
    summary: PlanSummary = {
        "name": study.given.name,
        "currency": study.case.scenario.currency,
        "policy": study.case.name,
        "terms": {
            "budget": terms.budget,
            "carry_over": terms.carry_over,
            "trade_ins": terms.trade_ins,
            "end": terms.end,
        },
        "units": len(network.starts),
        "cost": cost,
        "gap": own.gap(study.best),
        "bound": min(own.search.bound, cost),
        "unconstrained_cost": unconstrained,
        "oldest_first_cost": rule_cost,
        "cost_of_limit": _difference(network, cost, unconstrained),
        "saving": None if rule_cost is None else _difference(network, rule_cost, cost),
        "end_credit": best.credit,
        "closed_form_lcc": best.cost + best.credit,
        "exact": not reasons,
        "reasons": stated_reasons(reasons),
        "decided_by": "simulation" if study.is_simulated else "closed_form",
        "next_year": reader.next_year(study.best, holds_up),
        "years": _years(study, schedule),
        "schedule": schedule,
        "oldest_first": {
            "lives": dict(economic_lives(network)),
            "overrun_year": overrun_year,
            "spend": study.rule.spend.tolist(),
            "backlog": reader.backlog(study.rule.flows),
        },
        "curve": others.curve(plan_for, study.cost),
        "least_budget": others.least,
        "clearing_budget": others.clearing(plan_for),
        "unconstrained_budget": others.ample,
        "freezes": others.freezes(plan_for, study.cost),
        "simulated": study.simulate(best, study.rule if reasons and rule_cost is not None else None),
        "draws": draws,
        "time_limit": study.options.time_limit,
        "timed_out": any(notice.is_a(says.GAP_REMAINS, says.ANSWERS_LEFT_OUT) for notice in study.notices),
        "plan_scenario": best.scenario,
        "plan_scenario_file": None,
        "scenario": study.given.to_dict(),
    }
    if own.shortfall:
        summary["shortfall"] = own.shortfall
    return summary


def _terms(stated: Scenario, options: PlanOptions) -> schema.Plan:
    terms, own = case_of(stated, options.policy).scenario.plan or schema.Plan(), stated.plan or schema.Plan()
    if options.budget_given:
        terms = terms.model_copy(update={"budget": own.budget})
    if options.years_given:
        terms = terms.model_copy(update={"years": own.years})
    return terms


def _cut_to(scenario: Scenario, years: int | None) -> Scenario:
    """The scenario with no horizon, its own or a policy's, longer than the years to plan."""
    if years is None:
        return scenario
    policies = dict(scenario.policies)
    for name, policy in scenario.policies.items():
        if "horizon_years" in policy.set:
            horizon = min(case_of(scenario, name).scenario.horizon_years, years)
            policies[name] = policy.model_copy(update={"set": policy.set | {"horizon_years": horizon}})
    horizon = min(scenario.horizon_years, float(years))
    return scenario.model_copy(update={"horizon_years": horizon, "policies": policies})


def _limit(terms: schema.Plan, years: int) -> Limit:
    if terms.budget is None:
        return Limit(Budgets(np.zeros(0), terms.carry_over))
    if isinstance(terms.budget, list):
        return Limit(Budgets(np.array(terms.budget[:years], dtype=float), terms.carry_over))
    return Limit(Budgets(np.full(years, float(terms.budget)), terms.carry_over), later=terms.budget)


def _counts_alike(case: Case, other: Case) -> bool:
    ours, theirs = case.scenario, other.scenario
    return ours.horizon_years == theirs.horizon_years and ours.economics == theirs.economics


def _difference(network: Network, cost: float, other: float) -> float:
    """Exactly 0 for two plans that tie."""
    return cost - other if abs(cost - other) > 1e-10 * (abs(cost) + network.scale) else 0.0


def _years(study: _Study, schedule: list[Replacement]) -> list[Year]:
    network, budgets = study.network, study.own.limit.budgets
    amounts, spend = budgets.amounts, study.best.spend
    prices = study.own.search.money_prices if len(amounts) else np.zeros(network.years)
    times = np.array([line["year"] - 1 for line in schedule], dtype=int)
    purchases = np.bincount(times, [line["price"] for line in schedule], network.years).astype(float)
    trade_ins = np.bincount(times, [line["trade_in"] for line in schedule], network.years).astype(float)
    replacements = study.reader.replacements(study.best.flows)
    backlog = study.reader.backlog(study.best.flows)
    available = np.cumsum(amounts - spend) + spend if len(amounts) and budgets.carry_over else amounts
    return [
        {
            "year": time + 1,
            "budget": amounts[time] if len(amounts) else None,
            "available": available[time] if len(amounts) else None,
            "spend": spend[time],
            "purchases": purchases[time],
            "trade_ins": trade_ins[time],
            "replacements": replacements[time],
            "backlog": backlog[time],
            "unconstrained_spend": study.unlimited.spend[time],
            "money_saves": None if prices is None else prices[time] + 0.0,
        }
        for time in range(network.years)
    ]


def _reasons(case: Case, network: Network) -> list[Reason]:
    priced = dict.fromkeys((node.prices, node.asset) for node in network.nodes)
    found = [reason for prices, asset in priced for reason in prices.reasons(asset)]
    for name in case.scenario.assets:
        if has_many_uses(network.economics.defenders(name)):
            found.append(Reason.of("many_uses", join(("assets", name, "in_service"))))
    return list(dict.fromkeys([*found, *about_stocks(case)]))


def _tables(summary: PlanSummary) -> dict[str, Any]:
    simulated = summary["simulated"]["years"] if summary["simulated"] else []
    return {
        "next_year": summary["next_year"]["replace"],
        "schedule": [{**line, "net": line["price"] - line["trade_in"]} for line in summary["schedule"]],
        "waiting": summary["next_year"]["waiting"],
        "years": summary["years"],
        "curve": [
            {
                "budget": point["budget"],
                "cost": point["cost"],
                "gap": point["gap"],
                "first_year_replacements": point["replacements"][0],
                "first_year_spend": point["spend"][0],
                "last_year_backlog": point["backlog"][-1],
            }
            for point in summary["curve"]
        ],
        "simulated_years": [
            {
                "year": year["year"],
                **{f"capital_{key}": value for key, value in year["capital"].items()},
                **{f"operating_{key}": value for key, value in year["operating"].items()},
                "overrun_chance": year["overrun_chance"],
            }
            for year in simulated
        ],
    }
