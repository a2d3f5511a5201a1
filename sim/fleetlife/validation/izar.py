"""Izar, Garnica and Ynzunza: the economic life of an earthmover."""

from collections.abc import Iterator

from fleetlife.validation.checks import Check, Value, series, single
from fleetlife.validation.inputs import METHODS, earthmover, life
from fleetlife.validation.simulator import Simulator

_EAC = (100000.00, 99714.29, 99589.12, 99613.01, 99807.44, 100130.49, 100559.44, 101105.14, 101767.53, 102528.78)
_RUNNING = (42000.00, 42952.38, 44024.17, 45204.05, 46513.77, 47911.74, 49375.64, 50916.79, 52535.64, 54214.98)
_PERCENTS = (2, 4, 6, 8, 10, 12, 15, 20)
_LIVES = (
    (1, 1, 1, 2, 3, 5, 7),  # The last is misprinted, and has a check of its own.
    (10, 10, 10, 10, 10, 10, 10, 14),
    (8, 9, 9, 10, 10, 10, 10, 14),
    (1, 1, 1, 1, 1, 1, 1, 1),
)
_LOCAL = (
    "Year 11 is only a local minimum: 125,644 against 125,179.",
    "El año 11 es solo un mínimo local: 125.644 frente a 125.179.",
)
_HALF = ("Equation 5 lacks a factor of 2.", "A la ecuación 5 le falta un factor 2.")


def checks(_: Simulator) -> Iterator[Check]:
    base = life(earthmover())
    yield series(("Table 2, EAC", "Tabla 2, CAE"), _EAC, base["table"]["eac"][:10], 0.005)
    yield series(("Table 2, running cost", "Tabla 2, mantenimiento"), _RUNNING, base["table"]["running"][:10], 0.005)
    yield single(("Economic life", "Vida económica"), 3, base["years"])
    yield single(("Year in which the costs cross", "Año de cruce de los costes"), 8, base["crossing_years"])
    yield from _rates_and_methods()
    yield from _prices()


def _rates_and_methods() -> Iterator[Check]:
    table = [
        Value(published, life(earthmover(percent / 100, method))["years"], 0, f"{method}, {percent}%")
        for method, lives in zip(METHODS, _LIVES, strict=True)
        for percent, published in zip(_PERCENTS, lives, strict=False)
    ]
    yield Check(("Table 3, lives", "Tabla 3, vidas"), table)
    dear = life(earthmover(0.2))
    yield single(("Straight-line life at 20%", "Vida con línea recta al 20 %"), 14, dear["years"]).misprinted(
        _LOCAL, 11
    )
    minima = {minimum["years"]: minimum["eac"] for minimum in [*dear["local_minima"], dear]}
    name = ("Its two minima of EAC", "Sus dos mínimos del CAE")
    yield series(name, (125_644, 125_179), (minima.get(11), minima.get(14)), 0.5, (11, 14)).derived()
    lost = 320_000 - life(earthmover(method="sum-of-digits"))["table"]["resale"][0]
    name = ("Sum of digits, year 1", "Suma de dígitos, año 1")
    yield single(name, 47_272.73, lost, 0.005).misprinted(_HALF, 23_636.36)


def _prices() -> Iterator[Check]:
    found = [life(earthmover(price=price)) for price in range(280_000, 400_001, 40_000)]
    slope, lives = (found[-1]["eac"] - found[0]["eac"]) / 120_000, [each["years"] for each in found]
    yield single(("EAC per dollar of price", "CAE por dólar de precio"), 0.19, slope, 0.005)
    yield single(("The same, 280,000 to 400,000", "Ídem, de 280.000 a 400.000"), 0.187, slope, 0.0005).derived()
    yield single(("Life rises with price", "La vida crece con el precio"), True, lives == sorted(set(lives)))
