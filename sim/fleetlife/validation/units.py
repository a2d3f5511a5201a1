"""One unit that wears out, under each kind of repair and replacement, against renewal theory and plain integrals."""

import math
from collections.abc import Iterator
from typing import Any

from scipy import special

from fleetlife.core.limits import LIFE_YEARS
from fleetlife.validation.checks import ROUNDING, Check, single
from fleetlife.validation.renewal import PowerLaw, long_run_eac, present_value, repaired_failures
from fleetlife.validation.simulator import FAILURES, LCC, Simulator

YEAR = 8760
HORIZON = 9
PRICE, COST, RATE = 25_000, 1000, 0.08
DECAY = math.log1p(RATE)
LAW = PowerLaw(shape=2.1, scale=1)


def _scenario(mode: Any = (), asset: Any = (), **more: Any) -> dict[str, Any]:
    wear = {"shape": LAW.shape, "scale_hours": LAW.scale * YEAR, "cost": COST, **dict(mode)}
    return {
        "format": 1,
        "horizon_years": HORIZON,
        "economics": {"discount_rate": RATE, "timing": "continuous"},
        "assets": {"unit": {"price": PRICE, "failures": {"wear": wear}, **dict(asset)}},
    } | more


def _replacing(**triggers: float) -> dict[str, Any]:
    return {"replace": {"replace": triggers}}


def minimal_repair(simulate: Simulator) -> Iterator[Check]:
    found, lcc = simulate(_scenario(), 15_000), PRICE + COST * present_value(LAW.rate, DECAY, HORIZON)
    yield found.check(FAILURES, "failures", LAW.count(HORIZON))
    yield found.check(LCC, "lcc", lcc)
    theory = found.policies["keep"]["closed_form"]["lcc"]["mean"]
    yield single(("closed form", "forma cerrada"), lcc, theory, ROUNDING * lcc)


def imperfect_repair(simulate: Simulator) -> Iterator[Check]:
    renewals = repaired_failures(LAW, HORIZON, lambda t, age: 0)
    found = simulate(_scenario({"repair": "perfect"}), 20_000)
    yield found.check(("perfect repair", "reparación perfecta"), "failures", renewals)
    halfway = {"I": lambda t, age: t / 2, "II": lambda t, age: age / 2}
    for kind, jump in halfway.items():
        exact = {0: renewals, 0.5: repaired_failures(LAW, HORIZON, jump), 1: LAW.count(HORIZON)}
        for q, failures in exact.items():
            repair = {"model": f"kijima{len(kind)}", "q": q}
            found = simulate(_scenario({"repair": repair}), 8000 if q == 1 else 20_000)
            name = f"Kijima {kind}, q = {q}"
            yield found.check((name, name.replace(".", ",")), "failures", failures)


def replacement(simulate: Simulator) -> Iterator[Check]:
    """A short horizon keeps these quick. The long run follows a life past it."""
    age, nth, limit, horizon = 0.8, 5, 2000, 4

    def survival(t: float) -> float:
        return math.exp(-LAW.count(t))

    fatal = {"repair": "replace", "cost": PRICE / 2}
    found = simulate(_scenario(fatal, policies=_replacing(at_years=age), horizon_years=1), 120_000)
    exact = long_run_eac(PRICE, survival, lambda t: PRICE / 2 * LAW.rate(t) * survival(t), DECAY, age)
    yield found.check(("age replacement", "por edad"), "long_run_eac", exact)

    def fewer(failures: int, t: float) -> float:
        return float(special.pdtr(failures - 1, LAW.count(t)))

    found = simulate(_scenario(policies=_replacing(at_failure=nth), horizon_years=horizon), 25_000)
    exact = long_run_eac(
        PRICE, lambda t: fewer(nth, t), lambda t: COST * LAW.rate(t) * fewer(nth - 1, t), DECAY, LIFE_YEARS
    )
    yield found.check(("5th failure", "al 5.º fallo"), "long_run_eac", exact)

    # Failures that are too dear come as a Poisson process of their own, and the first of them ends the life.
    dear = math.exp(-limit / COST)
    paid = COST - (limit + COST) * dear

    def spared(t: float) -> float:
        return survival(t) ** dear

    priced = {"cost": {"dist": "exponential", "mean": COST}}
    found = simulate(_scenario(priced, policies=_replacing(repair_cost_limit=limit), horizon_years=horizon), 60_000)
    exact = long_run_eac(PRICE, spared, lambda t: paid * LAW.rate(t) * spared(t), DECAY, LIFE_YEARS)
    yield found.check(("repair-cost limit", "límite de coste"), "long_run_eac", exact)


def repair_warranty(simulate: Simulator) -> Iterator[Check]:
    """After the first year's cover, the owner pays for a failure only if the month before it had none."""
    month = 1 / 12
    found = simulate(_scenario(asset={"warranty": {"after_purchase_months": 12, "after_repair_months": 1}}), 15_000)

    def uncovered(t: float) -> float:
        return LAW.rate(t) * math.exp(LAW.count(t - month) - LAW.count(t))

    claims = LAW.count(HORIZON) - present_value(uncovered, 0, HORIZON, start=1)
    yield found.check(("claims", "reclamaciones"), "warranty.claims", claims)
    yield found.check(LCC, "lcc", PRICE + COST * present_value(uncovered, DECAY, HORIZON, start=1))


def uncertain_scale(simulate: Simulator) -> Iterator[Check]:
    """A uniform scale multiplies the expected failures by the mean of (known scale / scale)^shape."""
    low, high, power = 7000, 11_000, 1 - LAW.shape
    scale = {"assets.unit.failures.wear.scale_hours": {"dist": "uniform", "low": low, "high": high}}
    found = simulate(_scenario(uncertainty=scale), 40_000)
    factor = (LAW.scale * YEAR) ** LAW.shape * (high**power - low**power) / power / (high - low)
    yield found.check(FAILURES, "failures", factor * LAW.count(HORIZON))
    yield found.check(LCC, "lcc", PRICE + factor * COST * present_value(LAW.rate, DECAY, HORIZON))
