"""Crews, standby, spares and random drift, against Markov chains."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from fleetlife.validation.checks import Check
from fleetlife.validation.markov import birth_death, together
from fleetlife.validation.simulator import AVAILABILITY, FAILURES, LCC, Simulator

YEAR = 8760
HORIZON = 10
RATE = 0.08
DECAY = math.log1p(RATE)


def _scenario(asset: dict[str, Any], **more: Any) -> dict[str, Any]:
    economics = {"discount_rate": RATE, "timing": "continuous"}
    return {"format": 1, "horizon_years": HORIZON, "economics": economics, "assets": {"unit": asset}} | more


def _exponential(mean: float) -> dict[str, Any]:
    return {"dist": "exponential", "mean": mean}


def crew_queue(simulate: Simulator) -> Iterator[Check]:
    """The state is the number of units down."""
    units, crews, life, repair, price, cost, downtime = 20, 2, 1000, 70, 100_000, 2000, 50
    mode = {"shape": 1, "scale_hours": life, "cost": cost, "repair_hours": _exponential(repair)}
    asset = {"count": units, "price": price, "downtime_cost_per_hour": downtime, "failures": {"any": mode}}
    found = simulate(_scenario(asset, fleet={"crews": crews}), 1000)
    down = np.arange(units + 1)
    failing, busy = (units - down) * YEAR / life, np.minimum(down, crews)
    chain = birth_death(failing, busy * YEAR / repair)
    time, worth = chain.time_in_states(HORIZON), chain.time_in_states(HORIZON, DECAY)
    yield found.check(AVAILABILITY, "availability", 1 - time @ down / units / HORIZON)
    yield found.check(FAILURES, "failures", time @ failing)
    yield found.check(("crew use", "uso de cuadrillas"), "crews.use", time @ busy / crews / HORIZON)
    yield found.check(LCC, "lcc", units * price + worth @ (cost * failing + downtime * YEAR * down))


def standby(simulate: Simulator) -> Iterator[Check]:
    """The state is the number of units down. Those on standby cannot fail."""
    units, duty, life, repair, price, cost, shortfall, rate = 4, 3, 5856.13, 400, 3_100_000, 193, 5000, 0.1
    mode = {"shape": 1, "scale_hours": life, "cost": cost, "repair_hours": _exponential(repair)}
    asset = {"count": units, "duty": duty, "price": price, "shortfall_cost_per_hour": shortfall}
    scenario = _scenario(asset | {"failures": {"any": mode}}, fleet={"crews": 1}, economics={"discount_rate": rate})
    found = simulate(scenario, 50_000)
    down = np.arange(units + 1)
    running = np.minimum(units - down, duty)
    failing = running * YEAR / life
    chain = birth_death(failing, np.minimum(down, 1) * YEAR / repair)
    time, worth = chain.time_in_states(HORIZON), chain.time_at_year_ends(HORIZON, rate)
    yield found.check(AVAILABILITY, "availability", 1 - time @ down / units / HORIZON)
    yield found.check(("service level", "nivel de servicio"), "service_level", time @ running / duty / HORIZON)
    yield found.check(FAILURES, "failures", time @ failing)
    yield found.check(LCC, "lcc", units * price + worth @ (cost * failing + shortfall * YEAR * (duty - running)))


def base_stock(simulate: Simulator) -> Iterator[Check]:
    """Each failure takes a part and orders one. The state is the number on order; those past the stock are awaited."""
    units, stock, life, lead, part, holding, downtime = 5, 3, 2000, 1000, 800, 400, 2
    mode = {"shape": 1, "scale_hours": life, "spare": "part"}
    asset = {"count": units, "price": 0, "downtime_cost_per_hour": downtime, "failures": {"any": mode}}
    spare = {"stock": stock, "lead_time_hours": _exponential(lead), "price": part, "holding_cost_per_year": holding}
    found = simulate(_scenario(asset, spares={"part": spare}), 16_000)
    ordered = np.arange(stock + units + 1)
    shelf, down = np.maximum(stock - ordered, 0), np.maximum(ordered - stock, 0)
    failing = (units - down) * YEAR / life
    chain = birth_death(failing, ordered * YEAR / lead)
    time, worth = chain.time_in_states(HORIZON), chain.time_in_states(HORIZON, DECAY)
    yield found.check(("parts on hand", "en almacén"), "spares.part.on_hand", time @ shelf / HORIZON)
    yield found.check(("stock-outs", "faltantes"), "spares.part.stockouts", time @ (failing * (shelf == 0)))
    yield found.check(AVAILABILITY, "availability", 1 - time @ down / units / HORIZON)
    yield found.check(LCC, "lcc", stock * part + worth @ (part * failing + holding * shelf + downtime * YEAR * down))


def random_drift(simulate: Simulator) -> Iterator[Check]:
    """The state is the rung of each of two ladders. Overload adds the factor exp(Φt (load / rated load - 1)) to K."""
    wear, leaks, step, life, cost, normal_life, overload = [1, 1.2, 1.5, 2], [1, 1.3], 30, 4000, 1000, 80_000, 1.1
    health: dict[str, Any] = {"normal_life_hours": normal_life, "rated_load": 1, "max_load": 1, "load": overload}
    health |= {"drift": "random", "step_months": step, "modifiers": {"wear": wear, "leaks": leaks}}
    mode = {"shape": 1, "scale_hours": life, "cost": cost}
    found = simulate(_scenario({"price": 0, "failures": {"any": mode}, "health": health}), 40_000)
    chain = together(*(birth_death([12 / step] * len(ladder), [0] * len(ladder)) for ladder in (wear, leaks)))
    failing, growth = np.kron(wear, leaks) * YEAR / life, math.log(11) * YEAR / normal_life * (overload - 1)
    yield found.check(FAILURES, "failures", chain.time_in_states(HORIZON, -growth) @ failing)
    yield found.check(LCC, "lcc", cost * chain.time_in_states(HORIZON, DECAY - growth) @ failing)
