"""Uriarte: the optimal service life of a machine. His tables are cut off, not rounded, and hold to 0.002."""

import math
from collections.abc import Iterator

from scipy.optimize import brentq

import fleetlife
from fleetlife.validation.checks import Check, series, single
from fleetlife.validation.inputs import life, machine
from fleetlife.validation.simulator import Simulator

_TABLES = {
    1: (25.000, 13.050, 9.133, 7.250, 6.200, 5.583, 5.228, 5.050, 4.999, 5.050, 5.181, 5.383),
    3: (27.880, 15.248, 11.114, 9.123, 8.002, 7.324, 6.906, 6.653, 6.514, 6.456, 6.458, 6.505),
    4: (12.880, 8.644, 7.262, 6.613, 6.270, 6.092, 6.014, 6.003, 6.041, 6.115, 6.216, 6.340),
}
_MARGINAL = (12.88, 3.90, 3.98, 4.16, 4.44, 4.82, 5.30, 5.88, 6.56, 7.34, 8.22, 9.20)


def checks(_: Simulator) -> Iterator[Check]:
    found = [life(machine(rate, resale=resale)) for rate, resale in ((0, False), (0.12, False), (0.12, True))]
    for (number, published), ours in zip(_TABLES.items(), found, strict=True):
        yield series((f"Table {number}, EAC", f"Cuadro {number}, CAE"), published, ours["table"]["eac"], 0.002)
    yield series(("Their lives", "Sus vidas"), (9, 10, 8), (ours["years"] for ours in found), at=_TABLES)
    least = (ours["eac"] for ours in found)
    yield series(("Their least EAC", "Sus CAE mínimos"), (5.000, 6.456, 6.003), least, 0.0005, _TABLES)
    yield series(("Table 5, marginal cost", "Cuadro 5, coste marginal"), _MARGINAL, found[2]["table"]["marginal"], 5e-4)
    yield from (check.derived() for check in (*_with_revenue(), *_continuous()))


def _with_revenue() -> Iterator[Check]:
    """He works no example of these methods, so they are given his machine and a revenue of 7 a year."""
    revenue, rate, price = 7, 0.12, 24
    found = life(machine(rate, resale=True, revenue=revenue), simplified=True)
    paying = max(year for year, cost in enumerate(_MARGINAL, 1) if cost < revenue)
    npv = sum((revenue - cost) / (1 + rate) ** year for year, cost in enumerate(_MARGINAL[:paying], 1))
    yield single(("Eq. 3, life of greatest NPV", "Ec. 3, vida de máximo VAN"), paying, found["max_npv"]["years"])
    yield single(("Eq. 1, that NPV", "Ec. 1, ese VAN"), npv, found["max_npv"]["npv"], 1e-6)
    yield single(("Eq. 15, annual worth", "Ec. 15, valor anual"), revenue - 6.003, found["annual_worth"], 0.0005)
    simplified = [(price - (16 - n)) / n * (1 + rate * (n + 1) / 2) + rate * (16 - n) for n in range(1, 13)]
    yield series(("Eq. 28, simplified", "Ec. 28, simplificada"), simplified, found["table"]["simplified_capital"], 1e-6)


def _continuous() -> Iterator[Check]:
    """Output x earns 4x and costs x²/2 + t a year at age t. So x = 4, and the earnings before ageing are 8.

    A unit that is not replaced stops when 8 = t. In a chain, the marginal cost T equals the average cost where
    T - (1 - exp(-ρT)) / ρ = ρ × price.
    """
    price, decay = 10, math.log(1.12)
    result = fleetlife.economic_life_of_curves(
        price=price,
        rate=0.12,
        horizon_years=10,
        cost=lambda t, x: x * x / 2 + t,
        revenue=lambda t, x: 4 * x,
        output=(0, 9),
    )
    (found,) = result.summary["assets"].values()
    years = brentq(lambda t: t + math.expm1(-decay * t) / decay - decay * price, 0, 20)
    yield single(("Eq. 7, best output", "Ec. 7, producción óptima"), 4, found["max_npv"]["output"], 1e-4)
    yield single(("Eq. 12, continuous life", "Ec. 12, vida continua"), 8, found["max_npv"]["years"], 1e-4)
    yield single(("Eq. 19, life in a chain", "Ec. 19, vida en cadena"), years, found["years"], 1e-4)
    yield single(("Its average = marginal net cost", "Su coste neto medio = marginal"), years - 8, found["eac"], 1e-6)
