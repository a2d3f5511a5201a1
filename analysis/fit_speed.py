"""CPU time and peak memory of `fleetlife fit --json` on long simulated logs, start-up included. Unix only.

Usage: python analysis/fit_speed.py
"""

import datetime
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

ROWS_PER_UNIT = 100
NEW = datetime.datetime(2005, 1, 1)


def failures(rows: int) -> Iterator[tuple[int, list[float]]]:
    rng = np.random.default_rng(1)
    for unit in range(rows // ROWS_PER_UNIT):
        yield unit, np.sort(20_000 * rng.random(ROWS_PER_UNIT - 1) ** (1 / 1.8)).tolist()


def ages(rows: int) -> Iterator[str]:
    yield "unit,time,event\n"
    for unit, times in failures(rows):
        yield from (f"U{unit},{time!r},failure\n" for time in times)
        yield f"U{unit},20000,end\n"


def work_orders(rows: int) -> Iterator[str]:
    yield "Orden;Equipo;Fecha;Tipo;Modo;Descripción;Costo\n"
    for unit, times in failures(rows):
        yield f"{unit}-0;U{unit};{NEW:%d/%m/%Y};Alta;;;\n"
        for job, time in enumerate(times, 1):
            cost = f"{time % 7 * 1000:,.2f} €".translate(str.maketrans(",.", ".,"))
            day = NEW + datetime.timedelta(hours=8 * time)
            yield f"{unit}-{job};U{unit};{day:%d/%m/%Y %H:%M:%S};Correctivo;m{job % 5};Fuga número {job};{cost}\n"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.csv")
        for log in (ages, work_orders):
            for rows in (100_000, 1_000_000):
                with path.open("w", encoding="utf-8") as file:
                    file.writelines(log(rows))
                command = [sys.executable, "-m", "fleetlife", "fit", str(path), "--json"]
                process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
                _, status, usage = os.wait4(process.pid, 0)
                if status:
                    sys.exit(f"fit failed on {rows:,} rows of {log.__name__}")
                megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
                print(
                    f"{log.__name__:<12}{rows:>10,} rows {usage.ru_utime + usage.ru_stime:6.1f} s {megabytes:6.0f} MB"
                )


if __name__ == "__main__":
    main()
