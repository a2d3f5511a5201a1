"""A case turned into the flat arrays that rules read.

The arithmetic here broadcasts. An uncertain input is a column in place of a number, and the arrays then have a row for
each replication, at the cost of building them once.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fleetlife.model import layout as col
from fleetlife.model import state as s
from fleetlife.model.flat_tables import Tables
from fleetlife.model.layout import Layout
from fleetlife.model.money import (
    Discounting,
    as_row,
    book_values,
    by_year_of_age,
    cost_factors,
    endless_slopes,
    endless_weights,
    never_negative,
    resale_values,
    value_factor,
)
from fleetlife.model.rules.clock import MONTH, NEVER, YEAR, planned
from fleetlife.model.rules.streams import key_of
from fleetlife.scenario.assets import Asset, FailureMode, Kijima, NewInPlace, Progress, Warranty
from fleetlife.scenario.case import Case, usage_so_far
from fleetlife.scenario.distributions import Distribution
from fleetlife.scenario.health import Health
from fleetlife.scenario.policies import ChangeOuts, Overhaul, Part, Replace, Rules
from fleetlife.scenario.site import ageing_rate, load_ratios
from fleetlife.scenario.triggers import failure_triggers, triggers_of

_STATE_KINDS = {"overhauls": s.BY_OVERHAULS, "starts": s.BY_STARTS, "idle_share": s.BY_IDLE_SHARE}


class Arrays(NamedTuple):
    """The fields of `Sim` that never change, each with one row or a row for each replication."""

    setup: NDArray[np.void]
    assets: NDArray[np.void]
    lines: NDArray[np.void]
    supplies: NDArray[np.void]
    modes: NDArray[np.void]
    modifiers: NDArray[np.void]
    dists: NDArray[np.void]
    spares: NDArray[np.void]
    origins: NDArray[np.void]
    numbers: NDArray[np.float64]


FLAT_RECORDS = (s.Setup, s.AssetType, s.Line, s.Supply, s.Mode, s.Modifier, s.Dist, s.SpareType, s.Origin)


@dataclass(frozen=True)
class FlatCase:
    arrays: Arrays
    layout: Layout

    def state_sizes(self) -> tuple[dict[type[s.Record], int], int]:
        """How many of each record of state a replication needs, in the order of `Sim`, and how many streams."""
        assets, spares = self.arrays.assets[0], self.arrays.spares.shape[1]
        units, clocks, ladders = (
            int(np.sum(assets["count"] * n)) for n in (1, assets["most_modes"], assets["most_modifiers"])
        )
        sizes = {s.Unit: units, s.Clock: clocks, s.Ladder: ladders, s.Group: len(assets), s.Stock: spares}
        return sizes, spares + units * s.UNIT_STREAMS + clocks * s.MODE_STREAMS + ladders


def flatten(case: Case, inputs: Mapping[str, NDArray[np.float64]] | None = None) -> FlatCase:
    """The arrays of a case. `inputs` gives, by path, a value for each replication."""
    tables = Tables(max(map(len, inputs.values())) if inputs else 1)
    layout = Layout.of(case.scenario)
    users = {spare: case.spare_users(spare) for spare in case.scenario.spares}
    for path, values in (inputs or {}).items():
        case = case.changed(path, values.reshape(-1, 1))
    spares = {name: position for position, name in enumerate(case.scenario.spares)}
    first_unit = 0
    for name, asset in case.scenario.assets.items():
        _add_origins(tables, asset)
        tables.add(
            s.AssetType,
            key=key_of("asset", name),
            first_unit=first_unit,
            life_at=layout.life_at[name],
            health_at=layout.health_at.get(name, -1),
            **_machine(tables, asset, layout),
            **_modes(tables, case, name, layout, spares),
            **_supplies(tables, asset, layout),
            **_succession(tables, case, name),
            **_health(tables, asset.health),
            **_rules(tables, case.rules(name), asset.health, spares, scheduled=bool(case.schedule)),
        )
        first_unit += asset.units
    _add_spares(tables, case, layout, users)
    _add_setup(tables, case, layout, first_unit)
    records: list[Any] = [tables.records(kind) for kind in FLAT_RECORDS]
    return FlatCase(Arrays._make([*records, tables.numbers()]), layout)


def _or(value: Any, default: Any) -> Any:
    return default if value is None else value


def _add_setup(tables: Tables, case: Case, layout: Layout, units: int) -> None:
    economics, fleet = case.scenario.economics, case.scenario.fleet
    money, years = Discounting.of(economics), np.arange(1, layout.years + 1)
    weights = None if case.longest_life is None else endless_weights(money, layout.years)
    tables.add(
        s.Setup,
        horizon=min(planned(case.scenario.horizon_years * YEAR), layout.years * YEAR),
        years=layout.years,
        continuous=money.continuous,
        decay=money.decay / YEAR,
        nominal_decay=money.nominal.decay / YEAR,
        inflation=np.log1p(economics.inflation) / YEAR,
        tax_rate=economics.tax_rate,
        worth_at=tables.add_numbers(money.running(years)),
        nominal_worth_at=tables.add_numbers(money.nominal.running(years)),
        price_level_at=tables.add_numbers((1 + economics.inflation) ** (years - 1.0)),
        annuity_at=tables.add_numbers(money.annuity(np.arange(layout.years + 1))),
        endless=weights is not None,
        longest_life=_or(case.longest_life, NEVER) * YEAR,
        endless_share=money.endless_share,
        endless_weights_at=-1 if weights is None else tables.add_numbers(weights),
        endless_slopes_at=-1 if weights is None else tables.add_numbers(endless_slopes(money, weights)),
        crews=_or(fleet.crews, units),
        crew_cost=_or(fleet.crews, 0) * fleet.crew_cost_per_year / YEAR,
        run_on=case.runs_on,
        units=units,
        totals_at=len(layout.categories),
        yearly_at=len(layout.categories) + len(col.TOTALS),
        capital_at=_or(layout.capital_at, -1),
        has_successors=any(len(holders) > 1 for holders in case.holders.values()),
        schedules_at=_add_schedules(tables, case),
    )


def _succession(tables: Tables, case: Case, name: str) -> dict[str, Any]:
    assets = case.scenario.assets
    asset, holders = assets[name], [assets[holder] for holder in case.holders[name]]
    progress = asset.progress or Progress.model_construct()
    return {
        "most_modes": max(len(holder.failures) for holder in holders),
        "most_modifiers": max(len(holder.health.modifiers) if holder.health else 0 for holder in holders),
        "successors_at": tables.add_numbers([list(assets).index(successor) for successor in case.successors(name)]),
        "rebuild": bool(asset.rebuild),
        "rebuilds_itself": case.is_rebuilt(name, name),
        "available_from": asset.available_from_years * YEAR,
        "max_age": _or(asset.max_age_years, NEVER) * YEAR,
        "price_decay": -np.log1p(progress.price) / YEAR,
        "cost_decay": -np.log1p(progress.running_cost) / YEAR,
    }


def _add_schedules(tables: Tables, case: Case) -> int:
    if not case.schedule:
        return -1
    types = {name: position for position, name in enumerate(case.scenario.assets)}
    numbers: list[float] = []
    starts = []
    for name, asset in case.scenario.assets.items():
        places = case.schedule.get(name, {})
        for number in range(asset.units):
            starts.append(len(numbers))
            for years, successor in places.get(number, ()):
                numbers += years * YEAR, types.get(successor or "", -1)
            numbers.append(NEVER)
    return tables.add_numbers(tables.add_numbers(np.array(numbers)) + np.array(starts, dtype=float))


def _add_spares(tables: Tables, case: Case, layout: Layout, users: dict[str, list[str]]) -> None:
    counts = np.array([asset.units for asset in case.scenario.assets.values()])
    for name, spare in case.scenario.spares.items():
        bearers = np.array([asset in users[name] for asset in case.scenario.assets])
        tables.add(
            s.SpareType,
            key=key_of("spare", name),
            stock=spare.stock,
            reorder_point=_or(spare.reorder_point, spare.stock - 1),
            order_quantity=spare.order_quantity,
            lead_time=tables.add_distribution(spare.lead_time_hours),
            price=spare.price,
            holding_cost=spare.holding_cost_per_year / YEAR,
            shares_at=tables.add_numbers(bearers * counts / counts[bearers].sum()),
            row_at=layout.spare_at[name],
        )


def _add_origins(tables: Tables, asset: Asset) -> None:
    index, names = tables.count(s.AssetType), list(asset.health.modifiers) if asset.health else []
    for unit in asset.in_service:
        lifetime_hours, hours, years = usage_so_far(asset, unit)
        tables.add(
            s.Origin,
            asset=index,
            count=unit.count,
            in_service=not isinstance(unit, NewInPlace),
            age=_whole_ticks(unit.age_years * YEAR),
            lifetime_hours=lifetime_hours,
            hours=hours,
            since_overhaul=_whole_ticks(years * YEAR),
            overhauls=unit.overhauls,
            failures=unit.failures,
            starts=unit.starts,
            failure_factor=unit.failure_factor,
            cost_factor=unit.cost_factor,
            use_factor=unit.use_factor,
            value_factor=value_factor(asset, unit),
            rungs_at=tables.add_numbers([unit.rungs.get(name, 0) - 1 for name in names]),
            part_hours_at=_add_part_hours(tables, asset, unit.part_hours),
        )
    no_rungs = tables.add_numbers([-1] * len(names))
    factors = dict.fromkeys(("failure_factor", "cost_factor", "use_factor", "value_factor"), 1.0)
    tables.add(s.Origin, asset=index, count=asset.new_units, rungs_at=no_rungs, part_hours_at=-1, **factors)


def _add_part_hours(tables: Tables, asset: Asset, hours: dict[str, float] | None) -> int:
    return tables.add_numbers([hours.get(name, -1) for name in asset.failures]) if hours else -1


def _whole_ticks(hours: Any) -> Any:
    return np.vectorize(planned)(hours) if np.ndim(hours) else planned(float(hours))


def _years_of_age(asset: Asset, layout: Layout) -> int:
    """How long its tables by age must be."""
    return layout.years + 1 + math.ceil(max((np.max(unit.age_years) for unit in asset.in_service), default=0))


def _machine(tables: Tables, asset: Asset, layout: Layout) -> dict[str, Any]:
    ages = _years_of_age(asset, layout)
    lines = [
        (layout.categories.index(col.annual_category(k)), never_negative(v, ages))
        for k, v in asset.annual_costs.items()
    ]
    if asset.revenue is not None:
        lines.append((col.REVENUE, -by_year_of_age(asset.revenue, ages)))
    lines_at = tables.count(s.Line)
    for category, amounts in lines:
        tables.add(s.Line, category=category, amounts_at=tables.add_numbers(amounts / YEAR))
    warranty = asset.warranty or Warranty.model_construct()
    return {
        "count": asset.units,
        "duty": _or(asset.duty, asset.units),
        "price": asset.price,
        "resale_at": tables.add_numbers(resale_values(asset.price, asset.resale, ages)),
        "book_at": tables.add_numbers(book_values(asset.price, asset.tax_depreciation, ages)),
        "lines_at": lines_at,
        "lines": len(lines),
        "downtime_cost": asset.downtime_cost_per_hour,
        "shortfall_cost": asset.shortfall_cost_per_hour,
        "use_at": tables.add_numbers(as_row(asset.monthly_hours) / MONTH),
        "use_months": len(asset.monthly_hours),
        "monthly": len(asset.monthly_hours) > 1 or _varies_by_month(asset.health),
        "purchase_warranty": warranty.after_purchase_months * MONTH,
        "repair_warranty": warranty.after_repair_months * MONTH,
    }


def _supplies(tables: Tables, asset: Asset, layout: Layout) -> dict[str, Any]:
    first = tables.count(s.Supply)
    for name, used in asset.consumes.items():
        rise = used.rise_per_1000_hours / 1000
        tables.add(
            s.Supply,
            category=layout.categories.index(col.annual_category(name)),
            per_hour=used.per_hour,
            price=used.price,
            rise=rise,
            level_from=NEVER if used.max_rise is None else used.max_rise / np.maximum(rise, 1e-100),
            kg_co2=_or(used.kg_co2, 0.0),
            row_at=layout.consumed_at[name],
        )
    return {"supplies_at": first, "supplies": len(asset.consumes)}


def _modes(tables: Tables, case: Case, name: str, layout: Layout, spares: dict[str, int]) -> dict[str, Any]:
    asset, rules, first = case.scenario.assets[name], case.rules(name), tables.count(s.Mode)
    heeded = bool((asset.warranty and np.any(asset.warranty.after_repair_months)) or failure_triggers(rules.replace))
    one_law = all(mode.per_year is None and not mode.phases for mode in asset.failures.values())
    steady = one_law and asset.health is None and not any(owner == name for owner, _ in layout.part_at)
    ages = _years_of_age(asset, layout)
    for label, mode in asset.failures.items():
        part = rules.change_outs.parts.get(label) if rules.change_outs else None
        row_at = layout.part_at.get((name, label), -1)
        tables.add(
            s.Mode,
            **_mode(tables, label, mode, ages, spares, heeded=heeded, steady=steady),
            **_part(tables, part, spares),
            row_at=row_at,
            takes_part=row_at >= 0
            and (mode.repair == "perfect" or bool(part and part.spare and part.spare == mode.spare)),
        )
    return {"modes_at": first, "modes": len(asset.failures)}


def _part(tables: Tables, part: Part | None, spares: dict[str, int]) -> dict[str, Any]:
    if part is None:
        return {"change_hours": NEVER, "change_spare": -1}
    return {
        "change_hours": part.every_hours,
        "change_cost": tables.add_distribution(part.cost),
        "change_duration": tables.add_distribution(part.duration_hours),
        "change_spare": spares.get(part.spare or "", -1),
    }


def _mode(
    tables: Tables, name: str, mode: FailureMode, ages: int, spares: dict[str, int], *, heeded: bool, steady: bool
) -> dict[str, Any]:
    """`heeded` says whether a trigger or a warranty looks at each failure, and `steady` that no law ever changes."""
    instant = not isinstance(mode.repair_hours, Distribution) and not np.any(mode.repair_hours)
    if isinstance(mode.repair, Kijima):
        repair, q = s.KIJIMA1 if mode.repair.model == "kijima1" else s.KIJIMA2, mode.repair.q
    else:
        repair, q = {"minimal": s.MINIMAL, "perfect": s.KIJIMA2, "replace": s.FATAL}[mode.repair], 0.0
    return {
        "key": key_of("mode", name),
        "phases_at": tables.add_numbers([*(value for stretch in mode.stretches() for value in stretch), NEVER]),
        "per_year_at": -1 if mode.per_year is None else tables.add_numbers(never_negative(mode.per_year, ages)),
        "cost": tables.add_distribution(mode.cost),
        "cost_factor_at": -1 if mode.cost_factor is None else tables.add_numbers(cost_factors(mode.cost_factor, ages)),
        "duration": tables.add_distribution(mode.repair_hours),
        "spare": spares.get(mode.spare or "", -1),
        "repair": repair,
        "q": q,
        "plain": repair == s.MINIMAL and instant and mode.spare is None and not heeded,
        "pauses": repair != s.FATAL and not instant and mode.spare is None and not heeded and steady,
    }


def _modifier_kinds(health: Health) -> list[int]:
    return [
        s.LADDER if isinstance(modifier, list) else _STATE_KINDS.get(modifier.state or "", s.BY_MONTH)
        for modifier in health.modifiers.values()
    ]


def _varies_by_month(health: Health | None) -> bool:
    if health is None:
        return False
    return len(load_ratios(health)) > 1 or not {s.BY_MONTH, s.BY_IDLE_SHARE}.isdisjoint(_modifier_kinds(health))


def _health(tables: Tables, health: Health | None) -> dict[str, Any]:
    if health is None:
        return {}
    modifiers_at, kinds = tables.count(s.Modifier), _modifier_kinds(health)
    for kind, (name, modifier) in zip(kinds, health.modifiers.items(), strict=True):
        values = modifier if isinstance(modifier, list) else modifier.by_month or modifier.values or []
        tables.add(
            s.Modifier,
            key=key_of("modifier", name),
            kind=kind,
            values_at=tables.add_numbers(values),
            values=len(values),
            thresholds_at=tables.add_numbers([*(getattr(modifier, "thresholds", None) or []), NEVER]),
        )
    return {
        "has_health": True,
        "ageing": ageing_rate(health),
        "load_at": tables.add_numbers(load_ratios(health)),
        "load_months": len(load_ratios(health)),
        "modifiers_at": modifiers_at,
        "modifiers": len(kinds),
        "random_drift": health.drift == "random",
        "start_rate": health.starts_per_year / YEAR,
        "reading_step": MONTH if s.BY_IDLE_SHARE in kinds else YEAR,
    }


def _triggers(tables: Tables, name: str, rule: Overhaul | Replace) -> dict[str, Any]:
    fields = {}
    for key, trigger in triggers_of(name).items():
        value = getattr(rule, key)
        if trigger.is_list:
            fields[trigger.field] = tables.add_numbers(as_row([*(value or []), NEVER]) * trigger.factor)
        else:
            fields[trigger.field] = _or(value, NEVER) * trigger.factor
    return fields


def _stops(tables: Tables, changes: ChangeOuts | None) -> dict[str, Any]:
    if changes is None:
        return {}
    return {
        "has_parts": True,
        "stop_cost": tables.add_distribution(changes.stop_cost),
        "stop_duration": tables.add_distribution(changes.stop_hours),
        "early_hours": changes.early_hours,
        "changes_on_failure": changes.on_failure,
        "heeds_stocks": any(part.spare for part in changes.parts.values()),
        "change_skip": changes.skip_within_years * YEAR,
    }


def _rules(
    tables: Tables, rules: Rules, health: Health | None, spares: dict[str, int], *, scheduled: bool
) -> dict[str, Any]:
    """`scheduled` says that places have dates, which hold for whatever type is in them."""
    overhaul, replace = rules.overhaul or Overhaul.model_construct(), rules.replace or Replace.model_construct()
    step = _or(health and health.step_months, NEVER)
    return {
        **_triggers(tables, "overhaul", overhaul),
        **_triggers(tables, "replace", replace),
        "step": step * MONTH,
        "has_rules": scheduled or bool(rules.given(*Rules.model_fields)),
        **_stops(tables, rules.change_outs),
        "overhaul_skip": _or(overhaul.skip_within_years, 0.0) * YEAR,
        "overhaul_cost": tables.add_distribution(overhaul.cost),
        "overhaul_duration": tables.add_distribution(overhaul.duration_hours),
        "overhaul_spare": spares.get(overhaul.spare or "", -1),
        "overhaul_keeps": 1 - overhaul.effectiveness,
        "overhaul_step": _or(overhaul.step_months, step) * MONTH,
        "inspection_interval": rules.inspection.every_months * MONTH if rules.inspection else NEVER,
        "inspection_cost": rules.inspection.cost if rules.inspection else 0.0,
        "replace_duration": tables.add_distribution(replace.duration_hours),
        "replace_spare": spares.get(replace.spare or "", -1),
    }
