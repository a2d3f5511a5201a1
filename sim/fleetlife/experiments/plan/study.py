"""`plan`: price the holdings, find the plan, try other budgets, and run it in the simulator."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from fleetlife.closed_form.reasons import Reason, about_stocks
from fleetlife.core.errors import InputError, naming
from fleetlife.core.messages import plan as says
from fleetlife.core.notices import Notice
from fleetlife.experiments.life.economic import stated_reasons
from fleetlife.experiments.plan.as_scenario import scenario_of
from fleetlife.experiments.plan.cautions import about_fleet, about_plan
from fleetlife.experiments.plan.draws import holding_up, plan_at_draws
from fleetlife.experiments.plan.highs import Highs, warm_up
from fleetlife.experiments.plan.least_budget import refusal
from fleetlife.experiments.plan.network import Flows, Network, network_of
from fleetlife.experiments.plan.oldest_first import economic_lives, oldest_first
from fleetlife.experiments.plan.other_budgets import OtherBudgets
from fleetlife.experiments.plan.prices import years_of
from fleetlife.experiments.plan.programme import Budgets
from fleetlife.experiments.plan.reading import Reader, distinct_names
from fleetlife.experiments.plan.search import FEW_UNITS, Search
from fleetlife.experiments.plan.simulation import Played, simulate
from fleetlife.experiments.sampling.sampler import Sampler
from fleetlife.results.findings import Findings
from fleetlife.results.plan import PlanSummary, Simulated, Year
from fleetlife.scenario.case import Case, case_of
from fleetlife.scenario.cautions import warnings_of
from fleetlife.scenario.caveats import ages_held, caveats_of
from fleetlife.scenario.loading import load
from fleetlife.scenario.schema import Plan, Scenario, source_of

_FAR = 0.05  # of the closed form's cost, from the simulator's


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


def plan(stated: Scenario, sampler: Sampler, options: PlanOptions) -> Findings[PlanSummary]:
    terms = _terms(stated, options)
    given = _cut_to(stated, terms.years)
    case, status = case_of(given, options.policy), _Status(sampler)
    budgets = _budgets(terms, years_of(case))
    if options.what_if or len(budgets.amounts):
        warm_up()
    with naming(source_of(given)):
        network = network_of(case, terms, status.reach)
        reader, highs = Reader(network, distinct_names(case)), Highs(options.time_limit, status.tick)
        aim = 1e-4 if len(network.starts) <= FEW_UNITS else 1e-3
        status.begin(says.SEARCHING())
        search, rule = Search(network, budgets, highs), oldest_first(network, budgets)
        search.offer(rule)
        if search.sketch().is_impossible:
            raise refusal(network, budgets, reader.names, highs)
    if search.flows is None:
        raise InputError(says.NO_PLAN_IN_TIME(seconds=options.time_limit).at("time limit"))

    others, drawn = OtherBudgets(reader, search, highs), None
    if options.what_if:
        with highs.sparing(0.0 if search.is_within(aim) else 1 / 3):
            status.begin(says.OTHER_BUDGETS())
            others.explore(status.reach)
            status.begin(says.AT_DRAWS())
            drawn = plan_at_draws(given, case, terms, search, sampler.seed, status.reach)
            is_cut_short = not highs.seconds_left
    highs.tick = lambda: sampler.tell(says.NARROWING(gap=search.gap), 1 - highs.seconds_left / options.time_limit)
    search.prove(aim)
    others.share()

    notices = [*warnings_of(stated), *about_fleet(case, reader), *about_plan(case, reader, search.flows)]
    if terms.years and terms.years > network.years:
        notices.append(says.YEARS_PAST_HORIZON(years=terms.years, horizon=case.scenario.horizon_years).at("plan.years"))
    if not search.is_within(aim):
        notices.append(says.GAP_REMAINS(seconds=options.time_limit, gap=search.gap))
    if options.what_if and is_cut_short:
        notices.append(says.ANSWERS_LEFT_OUT(seconds=options.time_limit))

    def played(flows: Flows) -> Played:
        scenario = scenario_of(case, terms, reader.names, reader.schedule(flows))
        return Played(scenario, network.cost_of(flows), float(flows @ network.credit))

    flows, reasons = search.flows, _reasons(case, network)
    best, overruns = played(flows), np.flatnonzero(budgets.excess(network, rule))
    rule_cost = None if len(overruns) else network.cost_of(rule)
    if given.source:
        notices = [*caveats_of(given, held=ages_held(case_of(load(best.scenario)))), *notices]
    today, simulated = None, None
    if given.baseline is not None:
        if _counts_alike(case, case_of(given, given.baseline)):
            today = given
        else:
            notices.append(says.BASELINE_UNLIKE(name=given.baseline).at("baseline"))
    if options.replications != 0:
        rival = played(rule) if reasons and rule_cost is not None and (rule != flows).any() else None
        simulated = simulate(best, rival, today, budgets, sampler, options.replications)
        notices += _far_off(simulated, best.cost + best.credit)
    draws, holds_up = (None, None) if drawn is None else holding_up(network, flows, drawn)
    unconstrained = min(network.cost_of(network.cheapest(network.cost)), best.cost)
    summary: PlanSummary = {
        "name": given.name,
        "currency": case.scenario.currency,
        "policy": case.name,
        "terms": {
            "budget": terms.budget,
            "carry_over": terms.carry_over,
            "trade_ins": terms.trade_ins,
            "end": terms.end,
        },
        "units": len(network.starts),
        "cost": best.cost,
        "gap": search.gap,
        "bound": min(search.bound, best.cost),
        "unconstrained_cost": unconstrained,
        "oldest_first_cost": rule_cost,
        "cost_of_limit": _difference(network, best.cost, unconstrained),
        "saving": None if rule_cost is None else _difference(network, rule_cost, best.cost),
        "end_credit": best.credit,
        "closed_form_lcc": best.cost + best.credit,
        "exact": not reasons,
        "reasons": stated_reasons(reasons),
        "next_year": reader.next_year(flows, holds_up),
        "years": _years(reader, search, flows),
        "schedule": reader.schedule(flows),
        "oldest_first": {
            "lives": dict(economic_lives(network)),
            "overrun_year": int(overruns[0]) + 1 if len(overruns) else None,
            "spend": network.spend(rule).tolist(),
            "backlog": reader.backlog(rule),
        },
        "curve": others.curve(),
        "least_budget": others.least,
        "clearing_budget": others.clearing,
        "unconstrained_budget": others.ample,
        "freezes": others.freezes(),
        "simulated": simulated,
        "draws": draws,
        "time_limit": options.time_limit,
        "timed_out": any(notice.is_a(says.GAP_REMAINS, says.ANSWERS_LEFT_OUT) for notice in notices),
        "plan_scenario": best.scenario,
        "plan_scenario_file": None,
        "scenario": given.to_dict(),
    }
    tables = _tables(summary) | {"timeline": reader.timeline(flows, case.scenario.horizon_years)}
    return Findings.of("plan", summary, tables, notices)


def _terms(stated: Scenario, options: PlanOptions) -> Plan:
    terms, own = case_of(stated, options.policy).scenario.plan or Plan(), stated.plan or Plan()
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


def _budgets(terms: Plan, years: int) -> Budgets:
    if terms.budget is None:
        return Budgets(np.zeros(0), terms.carry_over)
    amounts = terms.budget[:years] if isinstance(terms.budget, list) else [terms.budget] * years
    return Budgets(np.array(amounts, dtype=float), terms.carry_over)


def _counts_alike(case: Case, other: Case) -> bool:
    ours, theirs = case.scenario, other.scenario
    return ours.horizon_years == theirs.horizon_years and ours.economics == theirs.economics


def _difference(network: Network, cost: float, other: float) -> float:
    """Exactly 0 for two plans that tie."""
    return cost - other if abs(cost - other) > 1e-10 * (abs(cost) + network.scale) else 0.0


def _years(reader: Reader, search: Search, flows: Flows) -> list[Year]:
    network, amounts, prices = reader.network, search.budgets.amounts, search.money_prices
    spend, unlimited = network.spend(flows), network.spend(network.cheapest(network.cost))
    purchases = network.by_year(flows * network.cash * network.is_purchase)
    trade_ins = network.by_year(flows * -network.cash * ~network.is_purchase)
    replacements, backlog = reader.replacements(flows), reader.backlog(flows)
    available = amounts
    if len(amounts) and search.budgets.carry_over:
        available = np.cumsum(amounts - spend) + spend
    if not len(amounts):
        prices = np.zeros(network.years)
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
            "unconstrained_spend": unlimited[time],
            "money_saves": None if prices is None else prices[time] + 0.0,
        }
        for time in range(network.years)
    ]


def _reasons(case: Case, network: Network) -> list[Reason]:
    priced = dict.fromkeys((node.prices, node.asset) for node in network.nodes)
    found = [reason for prices, asset in priced for reason in prices.reasons(asset)]
    return list(dict.fromkeys([*found, *about_stocks(case)]))


def _far_off(simulated: Simulated, expected: float) -> Iterator[Notice]:
    if not simulated["agrees"] and simulated["replications"] > 1 and abs(simulated["distance"]) > _FAR * abs(expected):
        yield says.FAR_FROM_SIMULATION(expected=expected, simulated=simulated["lcc"]["mean"])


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
