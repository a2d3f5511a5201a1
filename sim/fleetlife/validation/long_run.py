"""Fleets that share things, followed for ever, against sums over all time that are written out here."""

import math
from collections.abc import Iterator
from typing import Any

from fleetlife.validation.checks import Check, Words, single
from fleetlife.validation.renewal import PowerLaw, present_value
from fleetlife.validation.simulator import Simulated, Simulator

YEAR = 8760
PRICE, RATE = 100_000, 0.08
DECAY = math.log1p(RATE)
FIRST_COST, COST_STEP = 5000, 4000
_TOLERANCE = 5e-4  # relative: what following only some of all time may lose


def _scenario(asset: dict[str, Any], replace: dict[str, Any], timing: str, **more: Any) -> dict[str, Any]:
    return {
        "format": 1,
        "horizon_years": 20,
        "economics": {"discount_rate": RATE, "timing": timing},
        "assets": {"unit": {"price": PRICE, **asset}},
        "policies": {"policy": {"replace": replace}},
    } | more


def _certain(name: Words, found: Simulated, key: str, exact: float) -> Check:
    return single(name, exact, found.policies["policy"][key]["mean"], _TOLERANCE * exact)


def _upkeep(years: int, age: int = 0) -> float:
    """The present cost of so many years from an age, each paid at its end."""
    return sum((FIRST_COST + COST_STEP * (age + year)) / (1 + RATE) ** (year + 1) for year in range(years))


def _chain(years: int) -> float:
    """The present cost of buying a unit every so many years, for ever."""
    return (PRICE + _upkeep(years)) / (1 - (1 + RATE) ** -years)


_RISING = {"annual_costs": {"upkeep": {"first": FIRST_COST, "step": COST_STEP}}}


def checks(simulate: Simulator) -> Iterator[Check]:
    yield from _standby(simulate)
    yield from _insurance_spare(simulate)
    yield from _fleet_dates(simulate)
    yield from _one_crew(simulate)


def _standby(simulate: Simulator) -> Iterator[Check]:
    """The unit on duty is replaced on its hours. The idle one lasts for as long as any unit is followed."""
    law, cost, life = PowerLaw(shape=2.5, scale=1.7), 8000, 2.5
    wear = {"shape": law.shape, "scale_hours": law.scale * YEAR, "cost": cost}
    fleet = {"count": 2, "duty": 1, "failures": {"wear": wear}}
    found = simulate(_scenario(fleet, {"at_hours": life * YEAR}, "continuous"), 400)
    on_duty = (PRICE + cost * present_value(law.rate, DECAY, life)) / -math.expm1(-DECAY * life)
    idle = PRICE / -math.expm1(-DECAY * 60)
    yield found.check(("standby", "reserva"), "long_run_eac", DECAY * (on_duty + idle))


def _insurance_spare(simulate: Simulator) -> Iterator[Check]:
    """The first part is bought once, and not with each new unit."""
    part = {"stock": 1, "lead_time_hours": 0, "price": 60_000}
    found = simulate(_scenario(_RISING, {"at_years": 4}, "year-end", spares={"part": part}), 2)
    yield _certain(("spare", "repuesto"), found, "long_run_eac", RATE * (_chain(4) + part["price"]))
    life = found.policies["policy"]["economic_life"]["unit"]["years"]
    yield single(("spare, life", "repuesto, vida"), min(range(1, 21), key=_chain), life, 0)


def _fleet_dates(simulate: Simulator) -> Iterator[Check]:
    """The dates go on every seven years, and the unit in hand is seven years old."""
    owned = _RISING | {"in_service": [{"age_years": 7}]}
    found = simulate(_scenario(owned, {"fleet_dates_years": [1, 8]}, "year-end"), 2)
    later = _chain(7) / (1 + RATE)
    yield _certain(("dates", "fechas"), found, "endless_eac", RATE * (_upkeep(1, age=7) + later))
    yield _certain(("dates, from new", "fechas, de nuevas"), found, "long_run_eac", RATE * (PRICE + _upkeep(1) + later))


def _one_crew(simulate: Simulator) -> Iterator[Check]:
    """All units fall due together and queue for one crew. That staggers them, so they never wait again."""
    units, age, job, per_hour = 20, 6, 100 / YEAR, 50
    fleet = {"count": units, "downtime_cost_per_hour": per_hour}
    rule = {"at_years": age, "duration_hours": job * YEAR}
    found = simulate(_scenario(fleet, rule, "continuous", fleet={"crews": 1}), 2)

    def life(down: float) -> float:
        return PRICE + per_hour * YEAR * math.exp(-DECAY * age) * -math.expm1(-DECAY * down) / DECAY

    later = life(job) / -math.expm1(-DECAY * (age + job))
    present = sum(life(turn * job) + later * math.exp(-DECAY * (age + turn * job)) for turn in range(1, units + 1))
    yield _certain(("one crew", "una cuadrilla"), found, "long_run_eac", DECAY * present)
