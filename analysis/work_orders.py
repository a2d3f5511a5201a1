"""Write scenarios/work-orders.csv, the simulated log of the tutorial.

Ten wheel loaders, bought between 2013 and 2019, fail in three modes. Each mode is a power-law process in operating
hours, sampled here by inversion and without Fleetlife, so that the file also tests `fit`. The file is laid out as a
Spanish maintenance system exports it: Windows-1252, semicolons, decimal commas, dates with the day first, title rows,
a totals row, and one work order entered twice.

Usage: python analysis/work_orders.py
"""

import datetime
from pathlib import Path

import numpy as np

TARGET = Path(__file__).resolve().parents[1] / "scenarios" / "work-orders.csv"
LAST_DAY = datetime.date(2024, 12, 31)
HOURS_PER_YEAR = 3000
INFLATION = 0.03
SERVICE_HOURS, SERVICE_COST = 2000, 1400
MODES = {
    # The shape, the scale in hours, the mean cost at the last day's prices, and what the mechanics write.
    "Hidráulico": (2.2, 6000, 4200, ["Fuga en cilindro de elevación", "Rotura de latiguillo", "Bomba sin presión"]),
    "Motor": (2.8, 14000, 14000, ["Sobrecalentamiento", "Pérdida de potencia; humo negro", "Turbo dañado"]),
    "Eléctrico": (1.0, 3500, 650, ["No arranca", "Fallo del alternador", "Sensor de presión averiado"]),
}


def spanish(number: float, decimals: int = 0) -> str:
    return f"{number:,.{decimals}f}".translate(str.maketrans(",.", ".,"))


def jobs_of(rng: np.random.Generator, hours: float) -> list[tuple[float, str, str, str, float]]:
    """(hours, kind, mode, description, cost) of each job on a loader that has run so long."""
    jobs = [
        (float(due), "Preventivo", "", "Revisión de 2000 h", SERVICE_COST * rng.uniform(0.9, 1.1))
        for due in range(SERVICE_HOURS, int(hours), SERVICE_HOURS)
    ]
    for mode, (shape, scale, cost, descriptions) in MODES.items():
        ages = hours * rng.random(rng.poisson((hours / scale) ** shape)) ** (1 / shape)
        jobs += [(age, "Correctivo", mode, str(rng.choice(descriptions)), rng.gamma(3, cost / 3)) for age in ages]
    return jobs


def log_text(seed: int = 1) -> str:
    rng, records = np.random.default_rng(seed), []
    for number in range(1, 11):
        bought = datetime.date(2013, 3, 4) + datetime.timedelta(250 * (number - 1) + int(rng.integers(60)))
        hours = (LAST_DAY - bought).days / 365 * HOURS_PER_YEAR
        marks = [(0.0, "Alta", "", "Puesta en servicio", 0.0), (hours, "Fin", "", "Lectura de cierre", 0.0)]
        for age, *words, cost in [*marks, *jobs_of(rng, hours)]:
            day = bought + datetime.timedelta(round(age / HOURS_PER_YEAR * 365))
            paid = round(cost / (1 + INFLATION) ** ((LAST_DAY - day).days / 365.25), 2)
            records.append((day, f"CF-{number:02}", age, words, paid))
    rows, total = [], 0.0
    for order, (day, unit, age, (kind, mode, description), paid) in enumerate(sorted(records), 1001):
        quoted = f'"{description}"' if ";" in description else description
        cost = f"{spanish(paid, 2)} €" if paid else ""
        copies = 2 if order == 1200 else 1
        rows += [f"OT-{order};{day:%d/%m/%Y};{unit};{spanish(age)};{kind};{mode};{quoted};{cost}"] * copies
        total += copies * paid
    head = [
        "DATOS SIMULADOS (SIMULATED DATA): órdenes de trabajo de diez cargadoras ficticias;;;;;;;",
        f"Exportado el {LAST_DAY:%d/%m/%Y};;;;;;;",
        ";;;;;;;",
        "Orden;Fecha;Equipo;Horómetro;Tipo;Modo de falla;Descripción;Costo",
    ]
    return "\r\n".join([*head, *rows, f"TOTAL;;;;;;;{spanish(total, 2)} €", ""])


if __name__ == "__main__":
    TARGET.write_bytes(log_text().encode("cp1252"))
    print(f"Wrote {TARGET}")
