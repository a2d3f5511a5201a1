"""The tables of a run, one policy at a time. Each function gives columns; a scalar stands for a constant one."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from fleetlife.core.units import BAND_NAMES
from fleetlife.engines.replay import Replay
from fleetlife.experiments.run.comparison import Theory
from fleetlife.model.layout import YEARLY
from fleetlife.results.run import Difference, PolicyOutcome
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.statistics import at_rank, bands
from fleetlife.scenario.case import Case
from fleetlife.scenario.schedule import unit_names

Part = Mapping[str, Any]
PER_REPLICATION = ("lcc", "failures", "overhauls", "replacements", "availability", "service_level")
_BINS = 40
_TIMELINE_UNITS = 12


class Tables:
    """Tables that grow part by part."""

    def __init__(self) -> None:
        self.columns: dict[str, dict[str, list[Any]]] = defaultdict(dict)

    def add(self, name: str, policy: str, part: Part) -> None:
        cells = {key: value.tolist() if hasattr(value, "tolist") else value for key, value in part.items()}
        length = max((len(value) for value in cells.values() if isinstance(value, list)), default=1)
        table = self.columns[name]
        before = len(table.get("policy", ()))
        cells = {"policy": policy, **cells}
        for key in {**table, **cells}:
            value = cells.get(key)
            table.setdefault(key, [None] * before).extend(value if isinstance(value, list) else [value] * length)


def policy_row(policy: PolicyOutcome) -> Part:
    """A policy's headline figures, flat."""
    lcc, over, theory = policy["lcc"], policy["over_best"], policy["closed_form"]
    return {
        "rank": policy["rank"],
        **{f"lcc_{key}": lcc[key] for key in ("mean", "stderr", "sd", "p5", "p50", "p90", "p95", "cvar90")},
        "lcc_low": lcc["interval"][0],
        "lcc_high": lcc["interval"][1],
        "over_best": over["mean"],
        "over_best_low": over["interval"][0],
        "over_best_high": over["interval"][1],
        "chance_cheapest": policy["chance_cheapest"],
        **{
            key: policy[key]["mean"]
            for key in (
                "long_run_eac",
                "endless_eac",
                "failures",
                "overhauls",
                "replacements",
                "availability",
                "service_level",
            )
        },
        "closed_form_mean": theory["lcc"]["mean"],
        "closed_form_exact": theory["exact"],
        "z": theory["comparison"]["z"],
        "distance": theory["comparison"]["distance"],
    }


def difference_row(pair: Difference) -> Part:
    low, high = pair["interval"]
    return {
        "against": pair["against"],
        "mean": pair["mean"],
        "stderr": pair["stderr"],
        "low": low,
        "high": high,
        "distinguishable": pair["distinguishable"],
    }


def categories(sample: Sample, theory: Theory) -> Iterator[Part]:
    exact = theory.by_category()
    for column, name in enumerate(sample.layout.categories):
        if sample.mean(column) or exact.get(name):
            yield {"category": name, **sample.estimate(column), "closed_form": exact.get(name, 0.0)}


def yearly(sample: Sample, exact: Mapping[str, Any]) -> Iterator[Part]:
    """Means over all replications, and bands over those kept whole."""
    layout, rows, years = sample.layout, sample.rows, np.arange(1, sample.layout.years + 1)
    for name in YEARLY:
        columns = layout.yearly(name)
        means = {"mean": sample.mean(columns), "stderr": sample.stderr(columns)}
        varying = rows if means["stderr"].any() else rows[:1]
        yield {"series": name, "year": years, **means, **bands(varying[:, columns]), "closed_form": exact.get(name)}
    opening, cost = layout.total("opening_cost"), layout.yearly("cost")
    cumulative = rows[:, opening, None] + np.cumsum(rows[:, cost], axis=1)
    spread = (cumulative - cumulative[0]).std(axis=0, ddof=1) if len(rows) > 1 else np.full(len(years), np.nan)
    yield {
        "series": "cumulative_cost",
        "year": years,
        "mean": sample.mean(opening) + np.cumsum(sample.mean(cost)),
        "stderr": spread / np.sqrt(sample.count),
        **bands(cumulative),
        "closed_form": exact.get("cumulative_cost"),
    }


def budget(sample: Sample, probability: float) -> Part:
    """What each year needs, in the money of its day. `budget` suffices for that year with the given probability."""
    layout = sample.layout
    return {
        "year": np.arange(1, layout.years + 1),
        "mean": sample.mean(layout.yearly("budget")),
        "budget": np.quantile(sample.rows[:, layout.yearly("budget")], probability, axis=0, method="inverted_cdf"),
        **{name: sample.mean(layout.yearly(name)) for name in ("replacements", "overhauls", "failures")},
    }


def health(sample: Sample) -> Iterator[Part]:
    layout = sample.layout
    for asset in layout.health_at:
        columns = layout.health(asset)
        shares = {f"share_{name}": sample.mean(layout.health_band(asset, i)) for i, name in enumerate(BAND_NAMES)}
        year = np.arange(1, layout.years + 1)
        series = {"year": year, "mean": sample.mean(columns), **bands(sample.rows[:, columns]), **shares}
        held = sum(shares.values(), np.zeros(layout.years)) > 1 - 1e-9  # every replication has units of this type
        if held.any():
            yield {"asset": asset, **{name: values[held] for name, values in series.items()}}


def expected_costs(theory: Theory) -> Iterator[Part]:
    """The closed form's present cost by year and category. Year 0 is the opening purchase."""
    solution = theory.solution
    for name in theory.by_category():
        later = solution.cost_by_year.get(name, np.zeros_like(solution.failures_by_year))
        costs = np.append(solution.opening_cost.get(name, 0.0), later)
        if costs.any():
            yield {"category": name, "year": np.arange(len(costs)), "present_cost": costs}


def distribution(sample: Sample, theory: Theory) -> Part:
    """The share of replications in each bin of LCC, and the closed form's. With no randomness there is one bin."""
    lcc = np.sort(sample.lcc)
    low, high = at_rank(lcc, np.array([0.0002, 0.9998]) * (len(lcc) - 1))
    slack = theory.solution.resolution + 1e-9 * max(abs(low), abs(high)) + 1e-300
    gaps = np.diff(lcc[(lcc >= low) & (lcc <= high)])
    gaps = gaps[gaps > 1e-9 * max(abs(low), abs(high))]
    if len(gaps) and gaps.min() * 10 * _BINS > high - low and len(lcc) > 10 * len(gaps):
        # The costs lie on a lattice: give each bin the same number of its points.
        width = gaps.min() * np.ceil((high - low) / gaps.min() / _BINS)
        edges = np.arange(lcc[lcc >= low][0] - gaps.min() / 2, high + width, width)
    else:
        edges = np.linspace(low - slack, high + slack, _BINS + 1 if len(gaps) else 2)
    return {
        "low": edges[:-1],
        "high": edges[1:],
        "simulated_share": np.diff(np.searchsorted(lcc, edges, side="right")) / len(lcc),
        "closed_form_share": np.diff(theory.solution.cdf(edges)),
    }


def as_columns(records: list[dict[str, Any]]) -> Iterator[Part]:
    if records:
        yield {key: [record[key] for record in records] for key in records[0]}


def _timeline_units(replay: Replay) -> set[tuple[str, str]]:
    return set(list(dict.fromkeys((event["asset"], event["unit"]) for event in replay.events))[:_TIMELINE_UNITS])


def timeline(replay: Replay) -> Iterator[Part]:
    """The first replication's events, for the first units to have any."""
    shown = _timeline_units(replay)
    return as_columns([event for event in replay.events if (event["asset"], event["unit"]) in shown])


def timeline_standby(replay: Replay, case: Case) -> dict[str, list[str]]:
    """The timeline's units beyond their type's duty, which are on standby at time 0 with no event to say so."""
    shown = _timeline_units(replay)
    return {
        name: [unit for unit in unit_names(name, asset)[asset.duty :] if (name, unit) in shown]
        for name, asset in case.scenario.assets.items()
        if asset.has_standby
    }


def health_path(replay: Replay) -> Iterator[Part]:
    return as_columns(replay.readings)


def replications(sample: Sample, seed: int) -> Part:
    inputs = sample.batch.inputs
    return {
        "replication": np.arange(sample.count),
        **{name: sample.values(sample.layout.total(name)) for name in PER_REPLICATION},
        **(inputs.draw(seed, 0, sample.count) if inputs else {}),
    }
