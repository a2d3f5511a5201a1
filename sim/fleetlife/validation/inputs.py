"""The published cases as scenarios. The earthmover and the pump are bundled examples."""

import math
from typing import Any

import fleetlife
from fleetlife.scenario.examples import example_files

Data = dict[str, Any]

MACHINE_COSTS = (1.0, 1.1, 1.3, 1.6, 2.0, 2.5, 3.1, 3.8, 4.6, 5.5, 6.5, 7.6)
ADVANCE_COSTS = (600, 730, 800, 850, 1000, 1250, 1550, 2300, 2600, 3500, 3800, 4200, 4400, 5000, 5500)
RECORDED_K = (
    *(1.053, 1.055, 1.056, 1.266, 1.304, 1.255, 1.034, 1.031, 1.123, 1.072, 1.049, 1.074),
    *(1.088, 1.087, 1.090, 1.096, 1.100, 1.109, 1.112, 1.115, 1.155, 1.156, 1.100, 1.211),
)
ENGINE_FAILURE_HOURS = (49_234, 95_501, 138_376, 175_165, 199_173, 217_052, 234_552, 251_052)


def example(name: str, changes: Data | None = None) -> Data:
    """A bundled example, even where the working folder has a file of that name."""
    data: Data = fleetlife.load(example_files()[name], changes).to_dict()
    return data


def one_asset(years: float, economics: Data, **asset: Any) -> Data:
    return {"format": 1, "horizon_years": years, "economics": economics, "assets": {"unit": asset}}


def machine(rate: float, *, resale: bool, **more: Any) -> Data:
    """Uriarte's, in millions of pesetas."""
    sale = {"resale": {"values": list(range(15, 3, -1))}} if resale else {}
    return one_asset(12, {"discount_rate": rate}, price=24, annual_costs={"operating": MACHINE_COSTS}, **sale, **more)


def paid_in_advance(price: float = 20_200, costs: Any = ADVANCE_COSTS, rate: float = 0.08) -> Data:
    """Ruiz and Ruiz's example 4, or their example 5 with its own figures."""
    economics = {"discount_rate": rate, "timing": "year-start"}
    return one_asset(len(costs), economics, price=price, annual_costs={"maintenance": costs})


def rising_costs() -> Data:
    return paid_in_advance(80, list(range(0, 121, 12)), 0.05)


def recorded_pump(factors: Any = RECORDED_K) -> Data:
    """The two years for which Hidalgo prints K."""
    data = example("pump") | {"horizon_years": 2, "policies": {}}
    data["assets"]["pump"]["health"]["modifiers"] = {"recorded": {"by_month": factors}}
    return data


def challenger() -> Data:
    resale, costs = [22_500, 16_875, 12_750, 9750, 7125], [3000, 4500, 7000, 10_000, 13_000]
    return one_asset(
        5, {"discount_rate": 0.1}, price=30_000, resale={"values": resale}, annual_costs={"running": costs}
    )


def minimal_repair() -> Data:
    """relife's. The rate is 8% compounded continuously."""
    wear = {"shape": 3, "scale_hours": 5 * 8760, "cost": 8000}
    return one_asset(
        15, {"discount_rate": math.expm1(0.08), "timing": "continuous"}, price=100_000, failures={"wear": wear}
    )


def age_replacement() -> Data:
    """relife's. The rate is 4% compounded continuously."""
    fatal = {"shape": 3, "scale_hours": 40 * 8760, "cost": 20_000, "repair": "replace"}
    return one_asset(
        40, {"discount_rate": math.expm1(0.04), "timing": "continuous"}, price=10_000, failures={"fatal": fatal}
    )
