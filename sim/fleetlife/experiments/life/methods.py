"""The life-cycle cost by the methods that Hidalgo compares, with the yearly cash flow of each.

The traditional method has failures at a level 1/MTTF. The Weibull method follows each mode's law, and the health method
multiplies that by K. All three keep the policy's overhaul dates. A fourth takes given counts and dates.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fleetlife.closed_form.solve import Solution
from fleetlife.core.errors import InputError
from fleetlife.core.messages import life as messages
from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.economics.life import stated_reasons
from fleetlife.economics.minimum import whole
from fleetlife.model.layout import CATEGORIES, annual_category
from fleetlife.model.money import Array, Discounting, cost_factors
from fleetlife.results.life import CashFlowRow, MethodComparison, MethodCost, TraditionalRate
from fleetlife.scenario.assets import Asset, FailureMode
from fleetlife.scenario.case import Case
from fleetlife.scenario.distributions import mean_of

_CAPITAL = ("purchase", "resale")


@dataclass(frozen=True)
class Given:
    """What happened to each unit, or is assumed to."""

    failures: Sequence[float] | None = None
    overhaul_years: Sequence[float] | None = None
    overhaul_cost: float | None = None


@dataclass
class _Flows:
    opening: dict[str, float]
    costs: dict[str, Array]
    failures: Array
    overhauls: Array

    @classmethod
    def of(cls, solution: Solution) -> "_Flows":
        costs = dict(solution.cost_by_year)
        return cls(solution.opening_cost, costs, solution.failures_by_year, solution.overhauls_by_year)


def _mttf(mode: FailureMode) -> float | None:
    """In hours, of the first phase."""
    return mode.scale_hours * math.gamma(1 + 1 / mode.shape) if mode.scale_hours and mode.shape else None


def _level_rates(asset: Asset, hours: float) -> Asset:
    modes = dict(asset.failures)
    for label, mode in modes.items():
        if mttf := _mttf(mode):
            level: dict[str, Any] = {"per_year": hours / mttf, "shape": None, "scale_hours": None, "phases": []}
            modes[label] = mode.model_copy(
                update=level | {"repair": "replace" if mode.repair == "replace" else "minimal"}
            )
    return asset.model_copy(update={"failures": modes})


def _year_ends(case: Case, years: int) -> Array:
    return np.minimum(np.arange(years + 1.0), case.scenario.horizon_years)


def _cost_factors(case: Case, name: str, mode: FailureMode, years: int) -> Array:
    """A mode's mean `cost_factor` in each year of the horizon, at the ages that the policy gives the units then.

    It is what an annual cost of that size would come to, over one of 1.
    """
    asset = case.scenario.assets[name]
    if mode.cost_factor is None:
        return np.ones(years)
    ages = years + math.ceil(max((row.age_years for row in asset.in_service), default=0)) + 1
    charges = {"factor": cost_factors(mode.cost_factor, ages).tolist(), "level": 1.0}
    charged = _with_assets(case, {name: asset.model_copy(update={"annual_costs": charges})})
    costs = Solution(charged, distribution=False).cost_by_year
    return costs[annual_category("factor")] / costs[annual_category("level")]


def _cost_per_failure(case: Case, name: str, years: int) -> Array:
    """In each year. With several modes, their mean in the mix that the model expects."""
    asset = case.scenario.assets[name]
    if not asset.failures:
        raise InputError(messages.FAILURES_WITHOUT_MODE(asset=name).at("--failures"))
    if any(mode.repair == "replace" for mode in asset.failures.values()):
        raise InputError(messages.FAILURES_WITH_FATAL_MODE(asset=name).at("--failures"))
    costs = [mean_of(mode.cost) * _cost_factors(case, name, mode, years) for mode in asset.failures.values()]
    alone = (
        _with_assets(case, {name: asset.model_copy(update={"failures": {"": m}})}) for m in asset.failures.values()
    )
    counts = [Solution(one, distribution=False).failures for one in alone]
    return np.asarray(np.average(costs, axis=0, weights=counts if any(counts) else None))


def _with_assets(case: Case, assets: dict[str, Asset]) -> Case:
    return case.changed("assets", assets)


def _given_flows(case: Case, flows: _Flows, given: Given) -> _Flows:
    if len(case.scenario.assets) > 1:
        raise InputError(messages.GIVEN_FOR_SEVERAL())
    ((name, asset),) = case.scenario.assets.items()
    money, years, horizon = Discounting.of(case.scenario.economics), len(flows.failures), case.scenario.horizon_years
    ends, costs = _year_ends(case, years), {}
    if given.failures is not None:
        if len(given.failures) != years:
            raise InputError(messages.FAILURES_NOT_YEARLY(count=len(given.failures), years=years).at("--failures"))
        flows.failures = (asset.duty or asset.units) * np.array(given.failures, dtype=float)
        worth = np.diff(money.annuity(ends)) / np.diff(ends)
        costs["failures"] = flows.failures * worth * _cost_per_failure(case, name, years)
    if given.overhaul_years is not None:
        times, rule = np.array(given.overhaul_years, dtype=float), case.rules(name).overhaul
        if len(times) and not (times.min() > 0 and times.max() <= years):
            raise InputError(messages.OVERHAUL_YEAR_OUTSIDE(years=years).at("--overhaul-years"))
        if len(times) and rule is None and given.overhaul_cost is None:
            raise InputError(messages.OVERHAUL_YEARS_WITHOUT_COST(policy=case.name).at("--overhaul-years"))
        cost = given.overhaul_cost
        if cost is None:
            cost = mean_of(rule.cost) if rule else 0.0
        year = np.ceil(times).astype(np.intp) - 1
        flows.overhauls = asset.units * np.bincount(year, minlength=years).astype(float)
        costs["overhauls"] = asset.units * cost * np.bincount(year, money.running(np.minimum(times, horizon)), years)
    for category, present in costs.items():
        flows.costs["tax"] = flows.costs["tax"] - case.scenario.economics.tax_rate * (present - flows.costs[category])
        flows.costs[category] = present
    return flows


def _summary(case: Case, flows: _Flows) -> MethodCost:
    """Totals, and the cash flow in the money of each year."""
    present = {c: np.append(flows.opening[c], costs) for c, costs in flows.costs.items()}
    ends, nominal = _year_ends(case, len(flows.failures)), Discounting.of(case.scenario.economics).nominal
    running = np.append(1.0, np.diff(nominal.annuity(ends)) / np.diff(ends))
    groups = {
        "capital": list(_CAPITAL),
        "annual_costs": [category for category in present if category not in CATEGORIES],
        "failure_cost": ["failures"],
        "overhaul_cost": ["overhauls"],
        "other": [category for category in CATEGORIES if category not in (*_CAPITAL, "failures", "overhauls")],
    }
    cash = {
        group: sum((present[c] for c in members), np.zeros_like(ends))
        / (nominal.capital(ends) if group == "capital" else running)
        for group, members in groups.items()
    }
    total = np.sum(list(present.values()), axis=0)
    failures, overhauls = np.append(0.0, flows.failures), np.append(0.0, flows.overhauls)
    rows: list[CashFlowRow] = [
        {
            "year": whole(end),
            "failures": failures[place],
            "overhauls": overhauls[place],
            "capital": cash["capital"][place],
            "annual_costs": cash["annual_costs"][place],
            "failure_cost": cash["failure_cost"][place],
            "overhaul_cost": cash["overhaul_cost"][place],
            "other": cash["other"][place],
            "cash_flow": sum(amounts[place] for amounts in cash.values()),
            "present_value": total[place],
        }
        for place, end in enumerate(ends)
    ]
    return {
        "lcc": math.fsum(total),
        "failures": flows.failures.sum(),
        "failure_cost": present["failures"].sum(),
        "overhauls": flows.overhauls.sum(),
        "overhaul_cost": present["overhauls"].sum(),
        "cash_flow": rows,
    }


def compare_methods(case: Case, names: list[str], given: Given, *, calendar_hours: bool) -> MethodComparison:
    """For all the units of the named asset types, under the whole policy."""
    assets = {name: case.scenario.assets[name] for name in names}
    case = _with_assets(case, assets)
    hours = {name: HOURS_PER_YEAR if calendar_hours else asset.mean_hours_per_year for name, asset in assets.items()}
    level = _with_assets(case, {name: _level_rates(asset, hours[name]) for name, asset in assets.items()})
    full = Solution(case, distribution=False)
    flows = {
        "traditional": _Flows.of(Solution(level, distribution=False, with_k=False)),
        "weibull": _Flows.of(Solution(case, distribution=False, with_k=False)),
    }
    if any(asset.health for asset in assets.values()):
        flows["health"] = _Flows.of(full)
    if given.failures is not None or given.overhaul_years is not None:
        flows["given"] = _given_flows(case, _Flows.of(full), given)
    rates: list[TraditionalRate] = [
        {
            "asset": name,
            "mode": label,
            "mttf_hours": mttf,
            "hours_per_year": hours[name],
            "failures_per_year": hours[name] / mttf,
        }
        for name, asset in assets.items()
        for label, mode in asset.failures.items()
        if (mttf := _mttf(mode))
    ]
    return {
        "methods": {method: _summary(case, found) for method, found in flows.items()},
        "traditional_rates": rates,
        "exact": full.exact,
        "reasons": stated_reasons(full.reasons),
    }
