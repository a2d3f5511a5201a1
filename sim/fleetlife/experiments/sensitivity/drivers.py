"""The inputs that a tornado or Sobol's method moves, and how far.

With no set-up these are the scenario's prices, costs, rates, hours and failure laws. Counts, the horizon and a
policy's triggers are choices, which `--vary` and `optimize` compare.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from fleetlife.core import paths
from fleetlife.core.notices import Notice
from fleetlife.experiments.variation.variants import batch_with, only_policy, with_certain
from fleetlife.model.inputs import Input
from fleetlife.results.sensitivity import InputEnd, InputRange
from fleetlife.scenario.case import Case, case_of
from fleetlife.scenario.distributions import Distribution
from fleetlife.scenario.schema import Correlation, Scenario, correlations_of, uncertain_inputs
from fleetlife.scenario.uncertain import target_in
from fleetlife.scenario.values import Trend

# Paths below each kind of table, in which * stands for every name or position.
_SHARED = (
    "economics.discount_rate economics.inflation economics.tax_rate fleet.crew_cost_per_year "
    "spares.*.lead_time_hours spares.*.price spares.*.holding_cost_per_year"
)
_OF_AN_ASSET = (
    "price resale.values resale.salvage hours_per_year hours_per_month annual_costs.* annual_costs.*.growth revenue "
    "revenue.growth downtime_cost_per_hour shortfall_cost_per_hour failures.*.shape failures.*.scale_hours "
    "failures.*.phases.*.shape failures.*.phases.*.scale_hours failures.*.per_year failures.*.per_year.growth "
    "failures.*.cost failures.*.cost_factor.growth failures.*.cost_factor.step failures.*.repair_hours "
    "failures.*.repair.q health.normal_life_hours health.location_factor health.load health.step_months "
    "health.starts_per_year warranty.after_purchase_months warranty.after_repair_months progress.price "
    "progress.running_cost consumption.*.per_hour consumption.*.price consumption.*.rise_per_1000_hours "
    "consumption.*.max_rise"
)
_OF_A_RULE = {
    "overhaul": ("cost", "duration_hours", "effectiveness", "step_months"),
    "replace": ("duration_hours",),
    "inspection": ("cost",),
    "change_outs": ("stop_cost", "stop_hours", "parts.*.cost", "parts.*.duration_hours"),
}
_AMOUNTS = {Distribution: ("mean", "sd", "scale", "low", "mode", "high", "values"), Trend: ("first", "step")}
_RATES = ("discount_rate", "inflation", "tax_rate", "growth", "rate", "rise_per_1000_hours", "max_rise")
_UNCERTAIN_ENDS = (0.05, 0.95)


def _amounts(value: Any) -> dict[str, Any]:
    """Those parts of a distribution or a trend that are in the quantity's own unit."""
    keys = next(keys for kind, keys in _AMOUNTS.items() if isinstance(value, kind))
    return {key: getattr(value, key) for key in value.given(*keys)}


def _numbers(value: Any, path: str) -> Iterator[tuple[str, float]]:
    if isinstance(value, list | BaseModel):
        for key, part in enumerate(value) if isinstance(value, list) else _amounts(value).items():
            yield from _numbers(part, f"{path}.{key}")
    else:
        yield path, value


def _times(value: Any, factor: float) -> Any:
    return [item * factor for item in value] if isinstance(value, list) else value * factor


@dataclass(frozen=True)
class Driver:
    """An input. With `scaled`, its distribution is that of a factor on the stated value, list or distribution."""

    input: Input
    stated: Any
    scaled: bool = False

    @property
    def path(self) -> str:
        return self.input.path

    def values(self, x: float) -> dict[str, Any]:
        """What to set, by path."""
        if not self.scaled:
            return {self.path: int(x) if self.input.whole else float(x)}
        if isinstance(self.stated, BaseModel):
            return {f"{self.path}.{key}": _times(part, float(x)) for key, part in _amounts(self.stated).items()}
        return {self.path: _times(self.stated, float(x))}

    def numbers(self) -> dict[str, float]:
        """Each single number that it sets, by path, as a multiple of its own value."""
        return dict(_numbers(self.stated, self.path)) if self.scaled else {self.path: 1.0}

    @property
    def is_one_number(self) -> bool:
        return not isinstance(self.stated, list | BaseModel)

    def ends(self) -> list[float]:
        """Its low and high ends: the whole range of a factor, or else the 5th and 95th percentiles."""
        return [float(x) for x in self.input.at((0, 1) if self.scaled else _UNCERTAIN_ENDS)]

    def summary(self) -> InputRange:
        """How far it moves: as a factor where it is scaled, and as a value where it is one number."""
        low, high = map(self._end, self.ends())
        *_, table, key = paths.split(self.path)
        return {
            "path": self.path,
            "stated": self.stated if self.is_one_number else None,
            "is_rate": table == "progress" or (key in _RATES and table != "annual_costs"),
            "low": low,
            "high": high,
        }

    def _end(self, x: float) -> InputEnd:
        return {
            "factor": round(x, 12) if self.scaled else None,
            "value": float(f"{self.values(x)[self.path]:.14g}") if self.is_one_number else None,
        }


def as_policy_sees_it(scenario: Scenario, policy: str) -> Scenario:
    """A scenario of one policy with its `set` applied, and with those uncertain inputs that reach it."""
    case = case_of(only_policy(scenario, policy), policy)
    targets = {path: target for path in uncertain_inputs(case.scenario) if (target := target_in(case, path))}
    table: dict[str, Any] = {target: case.scenario.uncertainty[path] for path, target in targets.items()}
    table["correlations"] = [
        Correlation(between=[targets[path] for path in item.between], value=item.value)
        for item in correlations_of(case.scenario)
        if set(item.between) <= set(targets)
    ]
    plain = case.policy.model_copy(update={"set": {}})
    return case.scenario.model_copy(update={"policies": {policy: plain}, "uncertainty": table})


def at_stated_values(scenario: Scenario) -> Scenario:
    return with_certain(scenario, uncertain_inputs(scenario))


def _expanded(node: Any, pattern: list[str], above: tuple[str, ...]) -> Iterator[str]:
    if not pattern:
        yield paths.join(above)
    elif pattern[0] == "*":
        for key, item in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _expanded(item, pattern[1:], (*above, str(key)))
    elif isinstance(node, BaseModel) and (item := getattr(node, pattern[0], None)) is not None:
        yield from _expanded(item, pattern[1:], (*above, pattern[0]))


def usual_paths(case: Case) -> list[str]:
    """The inputs to move when none are named. Those that are zero cannot be scaled, and are left out."""
    scenario = case.scenario
    patterns = [*_SHARED.split(), *(f"assets.*.{pattern}" for pattern in _OF_AN_ASSET.split())]
    found = [path for pattern in patterns for path in _expanded(scenario, pattern.split("."), ())]
    for name in scenario.assets:
        for rule, keys in _OF_A_RULE.items():
            table, above = getattr(case.rules(name), rule), paths.split(case.key_of(name, rule))
            found += [path for key in keys for path in _expanded(table, key.split("."), above)]
    return [path for path in dict.fromkeys(found) if any(x for _, x in _numbers(paths.lookup(scenario, path), path))]


def scaled_driver(scenario: Scenario, policy: str, path: str, change: float) -> Driver | None:
    """An input times 1 ± `change`, or as near to that as is valid, to a twentieth of it. None if it cannot move."""
    stated = paths.lookup(scenario, path)

    def driver(low: float, high: float) -> Driver:
        factors = Distribution(dist="uniform", low=low, high=high)
        return Driver(Input(path, factors, whole=False, low=0.0, high=1.0), stated, scaled=True)

    def furthest(sign: int) -> float:
        for twentieths in range(20, 0, -1):
            factor = 1 + sign * change * twentieths / 20
            if not isinstance(batch_with(scenario, policy, driver(0, 1).values(factor)), Notice):
                return factor
        return 1.0

    low, high = furthest(-1), furthest(1)
    return None if math.isclose(low, high) else driver(low, high)
