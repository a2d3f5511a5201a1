"""How a plan fares in the simulator, with its crews, spares, random failures and uncertain inputs."""

from typing import NamedTuple

import numpy as np

from fleetlife.economics.network import Budgets
from fleetlife.engines.batch import Batch
from fleetlife.engines.replay import engine_check_of, replay
from fleetlife.engines.tally import Keep
from fleetlife.experiments.plan.as_scenario import POLICY
from fleetlife.experiments.upkeep import upkeep
from fleetlife.model.inputs import Uncertainty
from fleetlife.model.layout import CAPITAL
from fleetlife.model.money import Array
from fleetlife.results.common import StatedScenario
from fleetlife.results.plan import Band, Baseline, Simulated, SimulatedYear
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.sampler import Sampler, batch_of
from fleetlife.sampling.statistics import bands, mean_estimate
from fleetlife.scenario.loading import load
from fleetlife.scenario.schema import Scenario

_MOST_REPLICATIONS, _LEAST_REPLICATIONS = 10_000, 100
_EVENTS = 2e7  # in all the replications, by default
_ROUNDING = 1e-7
_ROWS_FOR_BANDS = 10_000  # of consumption and parts


class Played(NamedTuple):
    """A plan to simulate."""

    scenario: StatedScenario
    cost: float
    credit: float


def _keep(batch: Batch) -> Keep:
    layout = batch.layout
    series = [layout.yearly("budget"), *map(layout.capital, CAPITAL)]
    columns = layout.total("lcc"), *(column for years in series for column in range(years.start, years.stop))
    return Keep(columns, _ROWS_FOR_BANDS if layout.consumed_at or layout.part_at else 0)


def simulate(
    plan: Played,
    rival: Played | None,
    today: Scenario | None,
    budgets: Budgets,
    sampler: Sampler,
    replications: int | None,
) -> Simulated:
    """Beside the plan go the rule of thumb, as `rival`, and the `baseline` policy of the scenario `today`."""
    scenario = load(plan.scenario)
    uncertainty = Uncertainty.of(scenario)
    batches = [batch_of(scenario, POLICY, uncertainty)]
    if rival:
        batches.append(batch_of(load(rival.scenario), POLICY, uncertainty))
    affordable = float(f"{_EVENTS / sum(batch.workload.events for batch in batches):.1g}")
    count = replications or int(np.clip(affordable, _LEAST_REPLICATIONS, _MOST_REPLICATIONS))
    if uncertainty:
        uncertainty.check_together(scenario, sampler.seed, count)
    if today:
        todays_inputs = Uncertainty.of(today)
        batches.append(batch_of(today, today.baseline, todays_inputs))
        if todays_inputs:
            todays_inputs.check_together(today, sampler.seed, count)
    with sampler:
        samples = sampler.sample(batches, count, keep=_keep)
        replays = [replay(batches[0], sampler.seed, count, check=True)] if sampler.engine == "auto" else []
    lcc, expected = mean_estimate(samples[0].lcc), plan.cost + plan.credit
    distance, noise = lcc["mean"] - expected, 4 * np.nan_to_num(lcc["stderr"] or 0.0)
    trade_ins = scenario.plan is None or scenario.plan.trade_ins
    years, overrun_chance = _spending(samples[0], budgets, trade_ins)
    low, high = np.quantile(samples[0].lcc, [0.05, 0.95]).tolist()
    found: Simulated = {
        "lcc": lcc,
        "lcc_range": {"p5": low, "p95": high},
        "distance": distance,
        "agrees": bool(abs(distance) <= max(noise, 1e-4 * abs(expected), _ROUNDING)),
        "saving": mean_estimate(samples[1].lcc - rival.credit - samples[0].lcc + plan.credit) if rival else None,
        "overrun_chance": overrun_chance,
        "years": years,
        "replications": count,
        "seed": sampler.seed,
        "engine": "simpy" if sampler.engine == "simpy" else "compiled",
        "engine_check": engine_check_of(replays),
        **upkeep(samples[0]),
    }
    if today and today.baseline:
        found["baseline"] = _baseline(today.baseline, samples[-1], samples[0], budgets, trade_ins)
    return found


def _baseline(policy: str, sample: Sample, plan: Sample, budgets: Budgets, trade_ins: bool) -> Baseline:
    years, overrun_chance = _spending(sample, budgets, trade_ins)
    return {
        "policy": policy,
        "lcc": mean_estimate(sample.lcc),
        "saving": mean_estimate(sample.lcc - plan.lcc),
        "capital": [year["capital"]["mean"] for year in years],
        "overrun_chance": overrun_chance,
    }


def _spending(sample: Sample, budgets: Budgets, trade_ins: bool) -> tuple[list[SimulatedYear], float | None]:
    """By year, and the chance of passing the budget in any."""
    total, purchases, sales, in_total = np.split(sample.tally.all_columns()[:, 1:], 1 + len(CAPITAL), axis=1)
    capital, operating = purchases - sales if trade_ins else purchases, total - in_total
    chances: list[float | None] = [None] * sample.layout.years
    in_any = None
    if len(budgets.amounts):
        charged = np.cumsum(capital, axis=1) if budgets.carry_over else capital
        over = charged - budgets.so_far(budgets.amounts) > _ROUNDING * purchases.max(axis=1, keepdims=True)
        chances, in_any = over.mean(axis=0).tolist(), float(over.any(axis=1).mean())
    series = zip(_bands(capital), _bands(operating), chances, strict=True)
    years: list[SimulatedYear] = [
        {"year": year, "capital": bought, "operating": running, "overrun_chance": chance}
        for year, (bought, running, chance) in enumerate(series, 1)
    ]
    return years, in_any


def _bands(rows: Array) -> list[Band]:
    found = bands(rows)
    columns = zip(rows.mean(axis=0), found["p10"], found["p50"], found["p90"], strict=True)
    return [{"mean": mean, "p10": low, "p50": middle, "p90": high} for mean, low, middle, high in columns]
