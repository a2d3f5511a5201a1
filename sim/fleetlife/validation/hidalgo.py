"""Hidalgo: the life-cycle cost of a sea water pump, with its health index."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import fleetlife
from fleetlife.validation.checks import Check, Value, series, single
from fleetlife.validation.inputs import Data, example, one_asset, recorded_pump
from fleetlife.validation.simulator import Simulator


class CashFlow(NamedTuple):
    failures: tuple[int, ...]
    overhaul_years: tuple[int, ...]
    failure_cost: float
    printed_lcc: float
    right_lcc: float
    model_lcc: float


_CASH_FLOWS = {
    "hours": CashFlow((1, 1, 2, 2, 2, 2, 1, 2, 2, 3), (6,), 2296, 6_409_516, 6_408_915, 6_408_632),
    "hours-poor": CashFlow((1, 2, 2, 3, 3, 2, 1, 2, 2, 3), (6,), 2739, 6_399_555, 6_399_543, 6_399_059),
    "health-4": CashFlow((1, 1, 2, 2, 1, 1, 2, 2, 1, 2), (4, 8), 1953, 6_428_549, 6_428_543, 6_425_908),
    "health-4-poor": CashFlow((1, 2, 2, 2, 1, 2, 2, 1, 2, 2), (4, 7, 10), 2236, 6_417_162, 6_417_156, 6_408_753),
    "health-5_5": CashFlow((1, 1, 2, 2, 2, 1, 1, 2, 2, 2), (5, 9), 2073, 6_426_149, 6_426_143, 6_425_002),
    "health-5_5-poor": CashFlow((1, 2, 2, 3, 1, 2, 2, 2, 1, 2), (4, 8), 2387, 6_409_182, 6_409_176, 6_407_611),
}
_BASELINE = (
    *(0.523, 0.545, 0.571, 0.586, 0.596, 0.622, 0.651, 0.679, 0.690, 0.721, 0.752, 0.775),
    *(0.810, 0.842, 0.876, 0.915, 0.957, 1.000, 1.046, 1.094, 1.112, 1.161, 1.212, 1.249),
)
_SITES: dict[str, dict[Any, float]] = {
    "coast_km": {1: 1.2, 5: 1.15, 10: 1.1, 20: 1.05, 21: 1},
    "mean_temperature_c": {10: 1, 20: 1.05, 30: 1.1, 31: 1.15},
    "altitude_m": {500: 1, 1000: 1.1, 2000: 1.2, 2001: 1.3},
    **{exposure: {True: 1.2} for exposure in ("outdoors", "dust", "corrosive")},
}
_BANDS = {3.99: 1, 4.01: 2, 5.99: 2, 6.01: 3, 6.99: 3, 7.01: 4, 7.99: 4, 8.01: 5}
_STRAY = (
    "Each total adds a stray 1 or 2 a year, and the first inflates its overhaul by one year too many.",
    "Cada total suma 1 o 2 de más al año, y el primero aplica un año de inflación de más a su revisión.",
)


def checks(simulate: Simulator) -> Iterator[Check]:
    yield from _index(simulate)
    yield from _sites_and_bands(simulate)
    yield from _failures()
    yield from _cash_flows()


def _index(simulate: Simulator) -> Iterator[Check]:
    """With K = 1, the health that a run reports is the baseline index, 0.5 exp(Φ × hours)."""
    scenario = recorded_pump([1])
    path = simulate(scenario, 2).table("health_path")
    by_month = path.groupby((path["time_years"] * 12).round())["health"].last()
    ageing = math.log(by_month[24] / 0.5) / sum(scenario["assets"]["pump"]["hours_per_month"])
    yield single(("Estimated life, hours", "Vida estimada, horas"), 39_465.7, math.log(11) / ageing, 0.05)
    yield single(("Ageing rate", "Tasa de envejecimiento"), 6.0759e-5, ageing, 5e-10)
    yield series(("Table 4-5, index", "Tabla 4-5, índice"), _BASELINE, (by_month[n] for n in range(1, 25)), 5e-4)


def _health_after_a_year(simulate: Simulator, healths: dict[str, Data], hours: float) -> Any:
    asset = {"price": 0, "hours_per_year": hours}
    assets = {name: asset | {"health": {"normal_life_hours": 8760, **health}} for name, health in healths.items()}
    return simulate(one_asset(1, {"discount_rate": 0}) | {"assets": assets}, 2).table("health").set_index("asset")


def _sites_and_bands(simulate: Simulator) -> Iterator[Check]:
    """After its normal life, a unit's index is 0.5 × 11^(site factor). An idle one stays at 0.5 × its modifier."""
    sites = {f"{key} = {value}": {"site": {key: value}} for key, factors in _SITES.items() for value in factors}
    index = _health_after_a_year(simulate, sites, 8760)["mean"]
    published = (factor for factors in _SITES.values() for factor in factors.values())
    ours = (math.log(index[name] / 0.5, 11) for name in sites)
    yield series(("Site factors", "Factores de emplazamiento"), published, ours, 1e-6, sites)
    levels = {str(level): {"modifiers": {"level": {"by_month": [2 * level]}}} for level in _BANDS}
    shares = _health_after_a_year(simulate, levels, 0)
    bands = (sum(band * shares.loc[level, f"share_HI{band}"] for band in range(1, 6)) for level in levels)
    yield series(("Band about 4, 6, 7 and 8", "Banda junto a 4, 6, 7 y 8"), _BANDS.values(), bands, at=levels)


def _lcc(scenario: Data, **options: Any) -> Any:
    return fleetlife.economic_life(scenario, lcc=True, **options).summary["lcc"]


def _failures() -> Iterator[Check]:
    methods = _lcc(recorded_pump())["methods"]
    plain, with_k = ([row["failures"] for row in methods[name]["cash_flow"][1:]] for name in ("weibull", "health"))
    yield series(("Failures in years 1, 2", "Fallos en los años 1, 2"), (1.232, 1.341), plain, 5e-4)
    yield series(("The same with K", "Ídem con K"), (1.352, 1.493), with_k, 5e-4)
    full, own = (_lcc(example("pump"), calendar_hours=calendar) for calendar in (True, False))
    rates = [found["traditional_rates"][0]["failures_per_year"] for found in (full, own)]
    cost = full["methods"]["traditional"]["failure_cost"]
    yield single(("Traditional failure cost", "Coste de fallos tradicional"), 1987, cost, 0.5)
    yield single(("Its failures in 8,760 h", "Sus fallos en 8.760 h"), 1.496, rates[0], 5e-4)
    yield single(("At the pump's own hours", "Con las horas reales"), 1.286, rates[1], 5e-4).derived()


def _cash_flows() -> Iterator[Check]:
    """The thesis prints only 24 of its 120 values of K, so its totals are rebuilt from its own counts and dates."""
    pump, flows = example("pump"), _CASH_FLOWS.values()
    found = [
        _lcc(pump, policy=name, failures=flow.failures, overhaul_years=flow.overhaul_years)["methods"]
        for name, flow in _CASH_FLOWS.items()
    ]
    given, model = [each["given"] for each in found], [each["health"]["lcc"] for each in found]
    published, ours = (flow.failure_cost for flow in flows), (each["failure_cost"] for each in given)
    yield series(("Table 4-13, failure cost", "Tabla 4-13, fallos"), published, ours, 0.5, _CASH_FLOWS)
    right, ours = (flow.right_lcc for flow in flows), (each["lcc"] for each in given)
    totals = series(("Table 4-14, LCC", "Tabla 4-14, coste total"), right, ours, 0.5, _CASH_FLOWS)
    yield totals.misprinted(_STRAY, *(flow.printed_lcc for flow in flows))
    name = ("LCC from the model", "Coste total del modelo")
    yield series(name, (flow.model_lcc for flow in flows), model, 0.5, _CASH_FLOWS).derived()
    near = [
        Value(flow.printed_lcc, lcc, 0.0014 * flow.printed_lcc, policy)
        for (policy, flow), lcc in zip(_CASH_FLOWS.items(), model, strict=True)
    ]
    yield Check(("The same, near the printed", "Ídem, frente al impreso"), near)
