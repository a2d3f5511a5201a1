"""González-Prida, Barberá, Crespo and Parra: the warranty after the repair of an engine."""

from collections.abc import Iterator
from typing import Any

import fleetlife
from fleetlife.validation.checks import Check, Value, series, single
from fleetlife.validation.inputs import ENGINE_FAILURE_HOURS
from fleetlife.validation.simulator import Simulator

_COUNTS = (4, 6, 8)
_LAMBDA = (4.665380e-10, 1.983685e-10, 1.239698e-10)
_TABLES = (
    ("shape", ("Shape", "Forma"), (1.894397, 1.963938, 2.001898), 5e-7),
    ("time_to_next_failure", ("Time to next failure", "Tiempo al próximo fallo"), (21897.26, 17722.99, 15213.99), 5e-3),
    ("minimum_period_20", ("Warranty at 20% of it", "Garantía al 20 %"), (4379.45, 3544.60, 3042.80), 5e-3),
    ("minimum_period_40", ("Warranty at 40% of it", "Garantía al 40 %"), (8758.90, 7089.20, 6085.60), 5e-3),
    ("minimum_period_60", ("Warranty at 60% of it", "Garantía al 60 %"), (13138.35, 10633.80, 9128.40), 5e-3),
    ("expected_failures", ("Failures in 8,760 h", "Fallos en 8.760 h"), (0.387416, 0.484822, 0.568589), 5e-7),
    ("reliability", ("Reliability over 8,760 h", "Fiabilidad en 8.760 h"), (0.678809, 0.615807, 0.566324), 5e-7),
)
_TABLE_7 = {
    4: (0.909129, 0.825642, 0.749029, 0.678809, 0.614524, 0.555741, 0.502054, 0.453076),
    5: (0.900119, 0.809372, 0.727017, 0.652365, 0.584771, 0.523638, 0.468411, 0.418575),
    6: (0.887389, 0.786549, 0.696364, 0.615807, 0.543941, 0.479907, 0.422924, 0.372276),
    7: (0.877602, 0.769262, 0.673489, 0.588932, 0.514375, 0.448718, 0.390973, 0.340251),
    8: (0.869084, 0.754385, 0.654025, 0.566324, 0.489785, 0.423073, 0.365002, 0.314518),
}
_NOT_A_SCALE = (
    "Equations 2 and 6 treat alpha as a scale, which would be T / n^(1/shape). The tables, and equations 4 and 7, use "
    "it as n / T^shape.",
    "Las ecuaciones 2 y 6 tratan alfa como una escala, que sería T / n^(1/forma). Las tablas y las ecuaciones 4 y 7 "
    "lo usan como n / T^forma.",
)


def _warranty() -> Any:
    from pandas import DataFrame

    log = DataFrame({"unit": "engine", "time": ENGINE_FAILURE_HOURS, "event": "failure"})
    return fleetlife.warranty(log, risks=[0.2, 0.3, 0.4], period=8760)


def checks(_: Simulator) -> Iterator[Check]:
    result = _warranty()
    history, at = result.tables["history"].set_index("failures").loc[list(_COUNTS)], [f"n = {n}" for n in _COUNTS]
    yield series(("Alpha at 4, 6, 8 failures", "Alfa con 4, 6, 8 fallos"), _LAMBDA, history["lambda"], 5e-17, at)
    alpha = single(
        ("Alpha by equation 2", "Alfa por la ecuación 2"), _LAMBDA[-1], result.summary["power_law"]["lambda"], 5e-17
    )
    yield alpha.misprinted(_NOT_A_SCALE, round(ENGINE_FAILURE_HOURS[-1] / 8**2.001898))
    for column, name, published, tolerance in _TABLES:
        yield series(name, published, history[column], tolerance, at)
    ours = result.tables["reliability"].set_index(["failures", "time"])["reliability"]
    table = [
        Value(published, ours[n, 2190 * quarter], 5e-7, f"n = {n}, {2190 * quarter} h")
        for n, row in _TABLE_7.items()
        for quarter, published in enumerate(row, 1)
    ]
    yield Check(("Table 7, reliability", "Tabla 7, fiabilidad"), table)
    lengths = [period["length"] for period in result.summary["periods"]]
    name = ("Figure 5, period by risk", "Figura 5, plazo por riesgo")
    yield series(name, (3473.9, 5530.2, 7883.6), lengths, 0.05, ("20%", "30%", "40%")).derived()
