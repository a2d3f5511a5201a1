"""The published cases as scenarios, and their economic life. The earthmover and the pump are bundled examples."""

import math
from typing import Any

import fleetlife
from fleetlife.scenario.examples import example_files

Data = dict[str, Any]

METHODS = ("straight-line", "sum-of-digits", "declining-balance", "sinking-fund")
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


def life(scenario: Data, **options: Any) -> Data:
    """What `economic_life` finds for a scenario's only asset, with its table as columns."""
    found: Data
    (found,) = fleetlife.economic_life(scenario, **options).summary["assets"].values()
    return found | {"table": {key: [row[key] for row in found["table"]] for key in found["table"][0]}}


def earthmover(rate: float = 0.1, method: str = "straight-line", price: float = 320_000) -> Data:
    """Izar's. Its sinking fund earns 20%."""
    resale = {"method": method, "years": 10, "salvage": 60_000} | ({"rate": 0.2} if method == "sinking-fund" else {})
    changes = {"economics.discount_rate": rate, "assets.earthmover.price": price, "assets.earthmover.resale": resale}
    return example("earthmover", changes)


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
    data = example("pump", {"horizon_years": 2})
    del data["policies"]
    data["assets"]["pump"]["health"]["modifiers"] = {"recorded": {"by_month": factors}}
    return data


def challenger() -> Data:
    resale, costs = [22_500, 16_875, 12_750, 9750, 7125], [3000, 4500, 7000, 10_000, 13_000]
    return one_asset(
        5, {"discount_rate": 0.1}, price=30_000, resale={"values": resale}, annual_costs={"running": costs}
    )


def defender() -> Data:
    """It is worth 7,500, which is what keeping it gives up."""
    resale, costs = [6000, 4500, 3000, 1500], [8250, 9900, 11_700, 13_200]
    return one_asset(4, {"discount_rate": 0.1}, price=7500, resale={"values": resale}, annual_costs={"running": costs})


def taxed_defender() -> Data:
    """Newnan's, at the age of 5. The rate, and the resale values at other ages, play no part in its value then."""
    return one_asset(
        5,
        {"discount_rate": 0.1, "tax_rate": 0.34},
        price=12_500,
        resale={"method": "straight-line", "years": 10, "salvage": 3500},
        tax_depreciation={"method": "straight-line", "years": 10, "salvage": 2500},
        in_service=[{"age_years": 5}],
    )


def engines() -> Data:
    """A thousand of González-Prida's engine in the year after its eighth failure, under the published law."""
    shape, coefficient, hours = 2.001898, 1.239698e-10, ENGINE_FAILURE_HOURS[-1]
    wear = {"shape": shape, "scale_hours": coefficient ** (-1 / shape)}
    units = [{"count": 1000, "age_years": hours / 8760, "hours": hours}]
    return one_asset(1, {"discount_rate": 0}, price=0, failures={"wear": wear}, in_service=units)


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
