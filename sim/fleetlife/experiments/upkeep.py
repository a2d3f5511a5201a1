"""What a simulated fleet consumes, the parts that it needs, and its calendar of change-outs."""

import math
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import Any

import numpy as np

from fleetlife.core import limits
from fleetlife.core.paths import join
from fleetlife.engines.batch import Batch
from fleetlife.engines.replay import traced
from fleetlife.model.money import year_number
from fleetlife.results.common import Estimate
from fleetlife.results.upkeep import Consumed, PartUse, Upkeep
from fleetlife.sampling.sample import Sample
from fleetlife.scenario.case import Case
from fleetlife.scenario.schedule import unit_names

Row = dict[str, Any]

_MOST_IN_CALENDAR = 50_000  # rows
_NEVER_HOURS = 1e30


def upkeep(sample: Sample) -> Upkeep:
    """Means are over all the replications, and bands over those that were kept whole."""
    found: Upkeep = {}
    for name in sample.layout.consumed_at:
        found.setdefault("consumption", {})[name] = _consumed(sample, name)
    for asset, mode in sample.layout.part_at:
        found.setdefault("parts", {}).setdefault(asset, {})[mode] = _part_use(sample, asset, mode)
    return found


def _total(sample: Sample, years: slice) -> Estimate:
    totals = sample.rows[:, years].sum(axis=1)
    spread = float(totals.std(ddof=1)) if len(totals) > 1 else math.nan
    return {"mean": float(sample.mean(years).sum()), "stderr": spread / math.sqrt(sample.count)}


def _consumed(sample: Sample, name: str) -> Consumed:
    layout = sample.layout
    stated = [asset.consumes[name] for asset in sample.batch.case.scenario.assets.values() if name in asset.consumes]
    has_co2 = any(used.kg_co2 is not None for used in stated)
    quantity, from_wear, spending, co2 = (
        sample.mean(layout.consumed(name, series)) for series in ("quantity", "from_wear", "spending", "kg_co2")
    )
    low, high = np.quantile(sample.rows[:, layout.consumed(name, "spending")], [0.05, 0.95], axis=0)
    return {
        "unit": next((used.unit for used in stated if used.unit), None),
        "cost": sample.estimate(layout.consumption_cost(name)),
        "quantity": _total(sample, layout.consumed(name, "quantity")),
        "share_from_wear": float(from_wear.sum() / (quantity.sum() or 1)),
        "kg_co2": _total(sample, layout.consumed(name, "kg_co2")) if has_co2 else None,
        "years": [
            {
                "year": year + 1,
                "quantity": quantity[year],
                "from_wear": from_wear[year],
                "spending": spending[year],
                "spending_p5": low[year],
                "spending_p95": high[year],
                "kg_co2": co2[year] if has_co2 else None,
            }
            for year in range(layout.years)
        ],
    }


def _part_use(sample: Sample, asset: str, mode: str) -> PartUse:
    changed, needed = (sample.layout.part(asset, mode, series) for series in ("changed", "needed"))
    low, middle, high = np.quantile(sample.rows[:, needed], [0.05, 0.5, 0.95], axis=0, method="inverted_cdf")
    case = sample.batch.case
    changes = case.rules(asset).change_outs
    part = changes.parts.get(mode) if changes else None
    return {
        "spare": (part and part.spare) or case.scenario.assets[asset].failures[mode].spare,
        "changed": _total(sample, changed),
        "needed": _total(sample, needed),
        "years": [
            {
                "year": year + 1,
                "changed": sample.mean(changed)[year],
                "needed": sample.mean(needed)[year],
                "needed_p5": int(low[year]),
                "needed_p50": int(middle[year]),
                "needed_p95": int(high[year]),
            }
            for year in range(sample.layout.years)
        ],
    }


def add_savings(policies: Mapping[str, Upkeep], against: str) -> None:
    """To each policy's consumption, what it saves against another's."""
    theirs = policies[against].get("consumption", {})
    for name, policy in policies.items():
        for label, own in policy.get("consumption", {}).items():
            if name != against and (other := theirs.get(label)):
                emitted, before = own["kg_co2"], other["kg_co2"]
                own["saving"] = {
                    "against": against,
                    "cost": other["cost"]["mean"] - own["cost"]["mean"],
                    "quantity": other["quantity"]["mean"] - own["quantity"]["mean"],
                    "kg_co2": before["mean"] - emitted["mean"] if before and emitted else None,
                }


def upkeep_tables(found: Upkeep, case: Case) -> dict[str, list[Row]]:
    return {
        "consumption": [
            {"consumption": name, "unit": used["unit"], **year}
            for name, used in found.get("consumption", {}).items()
            for year in used["years"]
        ],
        "parts": [
            {"asset": asset, "part": mode, "spare": use["spare"], **year}
            for asset, parts in found.get("parts", {}).items()
            for mode, use in parts.items()
            for year in use["years"]
        ],
        "change_outs": list(islice(_calendar(case), _MOST_IN_CALENDAR)),
    }


def _calendar(case: Case) -> Iterator[Row]:
    """Each unit's change-outs in a replication in which nothing fails, so that standby, crews and spares all count."""
    if not any(case.rules(name).change_outs for name in case.types_in_use):
        return
    batch = Batch(_without_failures(case))
    if batch.workload.events > limits.TRACED_EVENTS:
        return
    lines: dict[tuple[str, str], list[Row]] = {
        (name, unit): [] for name, asset in case.scenario.assets.items() for unit in unit_names(name, asset)
    }
    for change in traced(batch, seed=0, replication=0).changes:
        lines[change.place, change.unit].append(_line(change.unit, change.asset, change.part, change.years))
    yield from chain.from_iterable(lines.values())


def _without_failures(case: Case) -> Case:
    never = {"shape": 1.0, "scale_hours": _NEVER_HOURS, "phases": [], "per_year": None}
    for name, asset in case.scenario.assets.items():
        modes = {label: mode.model_copy(update=never) for label, mode in asset.failures.items()}
        case = case.changed(join(("assets", name, "failures")), modes)
    return case


def _line(unit: str, asset: str, part: str, time: float) -> Row:
    year = int(year_number(time))
    month = max(math.ceil(12 * (time - year + 1) - 1e-6), 1)
    return {"unit": unit, "asset": asset, "part": part, "year": year, "month": month, "time_years": time}
