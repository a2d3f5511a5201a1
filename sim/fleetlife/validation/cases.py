"""The list of cases. To add one, write a function that yields its checks, and give it a line here."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from fleetlife.validation import fleets, units
from fleetlife.validation.checks import Check, Words
from fleetlife.validation.simulator import Simulator


class Case(NamedTuple):
    name: str
    group: str
    source: Words
    checks: Callable[[Simulator], Iterator[Check]]


CASES = (
    Case("crew-queue", "exact", ("Crew queue", "Cola"), fleets.crew_queue),
    Case("standby", "exact", ("Standby", "Reserva"), fleets.standby),
    Case("base-stock", "exact", ("Base stock", "Repuestos"), fleets.base_stock),
    Case("random-drift", "exact", ("Random drift", "Deriva aleatoria"), fleets.random_drift),
    Case("minimal-repair", "exact", ("Minimal repair", "Reparación mínima"), units.minimal_repair),
    Case("imperfect-repair", "exact", ("Failures", "Fallas"), units.imperfect_repair),
    Case("replacement", "exact", ("Long-run EAC", "CAE a largo plazo"), units.replacement),
    Case("repair-warranty", "exact", ("Warranty", "Garantía"), units.repair_warranty),
    Case("uncertain-scale", "exact", ("Uncertain scale", "Escala incierta"), units.uncertain_scale),
)
