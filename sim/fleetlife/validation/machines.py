"""Consumption, change-outs and rebuilds against formulas that are worked out here."""

import math
from collections.abc import Iterator

import fleetlife
from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.validation import inputs
from fleetlife.validation.checks import ROUNDING, Check, mean_value, single
from fleetlife.validation.renewal import PowerLaw, present_value
from fleetlife.validation.simulator import LCC, Simulator

_NO_DISCOUNTING = {"discount_rate": 0}


def rising_power(simulate: Simulator) -> Iterator[Check]:
    """Wear adds b x to an hour's cost. With an overhaul C every T hours, C / T + b T / 2 is least at √(2 C / b)."""
    hours, hourly_cost, rise, overhaul = 2400, 230, 1.5e-5, 50_000
    power = {"per_hour": 2300, "price": 0.1, "rise_per_1000_hours": 1000 * rise}
    best = math.sqrt(2 * overhaul / (hourly_cost * rise))
    cycles = 4
    pump = inputs.one_asset(
        cycles * best / hours, _NO_DISCOUNTING, price=0, hours_per_year=hours, consumption={"power": power}
    )
    found = inputs.life(pump, overhaul=True, overhaul_cost=overhaul)["overhaul"]
    yield single(("best interval, hours", "mejor intervalo, horas"), best, found["hours"], 1e-5 * best)
    pump["policies"] = {"restore": {"overhaul": {"every_hours": best, "cost": overhaul}}}
    lcc = cycles * best * hourly_cost * (1 + rise * best / 2) + (cycles - 1) * overhaul
    yield simulate(pump, 2).check(LCC, "lcc", lcc)


def component(simulate: Simulator) -> Iterator[Check]:
    """Age replacement of a part. By renewal reward, a late year costs a cycle's mean cost over its mean length."""
    law, age, planned, failed, years = PowerLaw(shape=3, scale=0.1), 0.06, 10_000, 50_000, 4
    engine = {"shape": law.shape, "scale_hours": law.scale * HOURS_PER_YEAR, "cost": failed, "repair": "perfect"}
    part = {"every_hours": age * HOURS_PER_YEAR, "cost": planned}
    truck = inputs.one_asset(years, _NO_DISCOUNTING, price=0, failures={"engine": engine})
    found = simulate(truck | {"policies": {"p": {"change_outs": {"parts": {"engine": part}}}}}, 40_000)
    survives = math.exp(-law.count(age))
    length = present_value(lambda t: math.exp(-law.count(t)), 0.0, age)
    yearly = found.table("yearly")
    last_year = yearly[(yearly["series"] == "cost") & (yearly["year"] == years)].iloc[0]
    exact = (planned * survives + failed * (1 - survives)) / length
    yield Check(("cost of a late year", "coste de un año tardío"), [mean_value(exact, last_year, found.replications)])


def rebuild(simulate: Simulator) -> Iterator[Check]:
    """Three more years from a rebuild, which gives up a trade-in of 40,000, or from a new machine."""
    rate, trade_in, quote = 0.15, 40_000, 79_000
    sale, annuity = (1 + rate) ** -3, (1 - (1 + rate) ** -3) / rate
    new = 220_000 + 45_000 * annuity - 50_000 * sale
    besides_the_quote = trade_in + 85_000 * annuity - 30_000 * sale
    three_years = {"count": 0, "max_age_years": 3}
    assets = {
        "old": {"price": 150_000, "resale": [trade_in], "max_age_years": 1, "in_service": [{"age_years": 1}]},
        "rebuilt": three_years | {"price": quote, "resale": [40_000, 35_000, 30_000], "annual_costs": {"run": 85_000}},
        "new": three_years | {"price": 220_000, "resale": [90_000, 70_000, 50_000], "annual_costs": {"run": 45_000}},
    }
    assets["old"]["replaced_by"] = ["rebuilt", "new"]
    assets["rebuilt"]["rebuild"] = True
    scenario = inputs.one_asset(3, {"discount_rate": rate}) | {"assets": assets, "plan": {"end": "sell"}}
    (decision,) = fleetlife.economic_life(scenario).summary["keep_or_replace"]
    highest = decision["rebuilds"][0]["highest_quote"]
    yield single(("highest quote", "precio máximo"), new - besides_the_quote, highest, ROUNDING * new)
    plan = fleetlife.plan(scenario, what_if=False, replications=0).summary
    yield single(("the plan buys new", "el plan compra una nueva"), new, plan["cost"], ROUNDING * new)
    yield simulate(scenario, 2).check(("rebuilt", "reconstruida"), "lcc", quote + besides_the_quote)
