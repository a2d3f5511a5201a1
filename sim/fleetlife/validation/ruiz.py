"""Ruiz and Ruiz: five examples of reliability and replacement."""

from collections.abc import Iterator

from fleetlife.validation.checks import Check, series, single
from fleetlife.validation.inputs import ADVANCE_COSTS, life, paid_in_advance, rising_costs
from fleetlife.validation.simulator import Simulator

_HOURS = (70, 101, 157, 202, 299, 320, 364, 455, 563, 638, 724, 771, 835, 861, 882)
_TABLE_1 = (
    *(20200.00, 10839.42, 7746.94, 6216.37, 5327.21, 4771.42, 4410.39),
    *(4211.98, 4082.89, 4042.66, 4028.08, 4037.14, 4054.02, 4144.90),
)
_YEARS = (*range(1, 14), 15)  # Year 14 is misprinted, and has a check of its own.
_TABLE_2 = (46.83, 39.59, 38.76, 40.43, 43.31, 46.83, 50.72, 54.83, 59.06, 63.35)  # from year 2

_ROUNDED_Z = ("They come from z rounded to two decimals.", "Provienen de z redondeado a dos decimales.")
_TOTAL = ("It does not follow from the listed times.", "No se deduce de los tiempos indicados.")
_FROM_TOTAL = ("They come from that total.", "Provienen de ese total.")
_VERDICT = ("Neither total reaches the critical 72,955.", "Ningún total alcanza el valor crítico, 72.955.")
_FIRST_YEAR = ("The first year's 600 is left out.", "Se omiten los 600 del primer año.")
_SLIP = ("The last digit is wrong.", "El último dígito es erróneo.")
_PRICE = ("The text says 50, and the table uses 80.", "El texto dice 50 y la tabla usa 80.")


def checks(_: Simulator) -> Iterator[Check]:
    yield from _reliability()
    yield from _replacement()


def _reliability() -> Iterator[Check]:
    from fleetlife import reliability

    joints = [reliability.tolerance(mean=5, sd=0.17, low=4.75, high=high) for high in (5.25, 5.29)]
    ours, at = (joints[0].within, joints[1].above), ("5 ± 0.25", "> 5.29")
    shares = series(("Ex. 1, shares of joints", "Ej. 1, proporciones"), (0.8586, 0.0440), ours, 5e-5, at)
    yield shares.misprinted(_ROUNDED_Z, 0.8584, 0.0436)
    tests = [reliability.z_test(sample_mean=4.92, mean=5, sd=0.35, size=100, significance=p) for p in (0.05, 0.01)]
    yield single(("Ex. 1, z", "Ej. 1, z"), -2.2857, tests[0].statistic, 5e-5)
    yield single(("Ex. 1, rejected at 5%", "Ej. 1, rechazo al 5 %"), True, tests[0].rejected)
    yield single(("Ex. 1, rejected at 1%", "Ej. 1, rechazo al 1 %"), False, tests[1].rejected)

    trial, printed = reliability.life_test(_HOURS, units=80), reliability.LifeTest(71_172, 15)
    total = single(("Ex. 2, time on test", "Ej. 2, tiempo de ensayo"), 64_572, trial.time_on_test)
    yield total.misprinted(_TOTAL, 71_172)
    yield single(("Ex. 2, mean life", "Ej. 2, vida media"), 4304.8, trial.mean_life, 0.05).derived()
    bounds = series(
        ("Ex. 2, 90% bounds", "Ej. 2, límites al 90 %"), (2950.3, 6983.5), trial.bounds(), 0.05, ("min", "max")
    )
    yield bounds.misprinted(_FROM_TOTAL, 3251.9, 7697.2)
    yield series(("The same from its total", "Ídem con su total"), (3251.9, 7697.2), printed.bounds(), 0.2)
    tests = [each.test(5000 / 1.5, alternative="greater") for each in (trial, printed)]
    yield single(("Ex. 2, critical time", "Ej. 2, tiempo crítico"), 72_955, tests[0].critical_high, 0.5).derived()
    verdict = single(("Ex. 2, 3,333.3 rejected", "Ej. 2, rechazo de 3.333,3"), False, any(t.rejected for t in tests))
    yield verdict.misprinted(_VERDICT, True)

    battery = reliability.weibull(shape=0.5, coefficient=0.1)
    yield single(("Ex. 3, mean life", "Ej. 3, vida media"), 200, battery.mean_life, 1e-6)
    yield single(("Ex. 3, R(300)", "Ej. 3, R(300)"), 0.177, battery.reliability(300), 5e-4)


def _replacement() -> Iterator[Check]:
    found, table = life(paid_in_advance()), life(paid_in_advance(costs=(0, *ADVANCE_COSTS[1:])))["table"]["eac"]
    yield single(("Ex. 4, life", "Ej. 4, vida"), 11, found["years"])
    yield single(("Ex. 4, EAC", "Ej. 4, CAE"), 4105.90, found["eac"], 0.005).misprinted(_FIRST_YEAR, 4028.08)
    ours = (table[year - 1] for year in _YEARS)
    yield series(("Table 1, without that 600", "Tabla 1, sin esos 600"), _TABLE_1, ours, 0.005, _YEARS)
    yield single(("Table 1, year 14", "Tabla 1, año 14"), 4093.08, table[13], 0.005).misprinted(_SLIP, 4093.00)
    found = life(rising_costs())
    first, *later = found["table"]["eac"]
    yield single(("Ex. 5, EAC(1), the price", "Ej. 5, CAE(1), el precio"), 80, first, 0.005).misprinted(_PRICE, 50)
    yield single(("Ex. 5, life", "Ej. 5, vida"), 4, found["years"])
    yield single(("Ex. 5, EAC", "Ej. 5, CAE"), 38.76, found["eac"], 0.005)
    yield series(("Table 2, EAC", "Tabla 2, CAE"), _TABLE_2, later, 0.005, range(2, 12))
