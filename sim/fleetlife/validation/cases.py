"""The list of cases. To add one, write a function that yields its checks, and give it a line here."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from fleetlife.results.validate import Group
from fleetlife.validation import (
    agreement,
    fleets,
    gonzalez,
    hidalgo,
    izar,
    long_run,
    machines,
    ruiz,
    textbooks,
    units,
    uriarte,
)
from fleetlife.validation.checks import Check, Words
from fleetlife.validation.simulator import Simulator


class Case(NamedTuple):
    name: str
    group: Group
    source: Words
    checks: Callable[[Simulator], Iterator[Check]]


CASES = (
    Case(
        "izar", "published", ("Izar et al.: an earthmover", "Izar et al.: equipo de movimiento de tierras"), izar.checks
    ),
    Case("uriarte", "published", ("Uriarte: optimal service life", "Uriarte: vida óptima de servicio"), uriarte.checks),
    Case(
        "gonzalez-prida",
        "published",
        ("González-Prida et al.: warranty after repair", "González-Prida et al.: garantía tras una reparación"),
        gonzalez.checks,
    ),
    Case("ruiz", "published", ("Ruiz and Ruiz: reliability", "Ruiz y Ruiz: fiabilidad"), ruiz.checks),
    Case("hidalgo", "published", ("Hidalgo: a sea water pump", "Hidalgo: bomba de agua de mar"), hidalgo.checks),
    Case("textbooks", "published", ("Sullivan et al., and Newnan", "Sullivan et al. y Newnan"), textbooks.defenders),
    Case("taha", "published", ("Taha: equipment replacement", "Taha: reemplazo de equipo"), textbooks.taha),
    Case(
        "relife",
        "published",
        ("relife 3.0.0, with the first purchase", "relife 3.0.0, con la primera compra"),
        textbooks.relife,
    ),
    Case("crew-queue", "exact", ("Crew queue", "Cola"), fleets.crew_queue),
    Case("standby", "exact", ("Standby", "Reserva"), fleets.standby),
    Case("base-stock", "exact", ("Base stock", "Repuestos"), fleets.base_stock),
    Case("random-drift", "exact", ("Random drift", "Deriva aleatoria"), fleets.random_drift),
    Case("minimal-repair", "exact", ("Minimal repair", "Reparación mínima"), units.minimal_repair),
    Case("imperfect-repair", "exact", ("Failures", "Fallos"), units.imperfect_repair),
    Case("replacement", "exact", ("Long-run EAC", "CAE a largo plazo"), units.replacement),
    Case("repair-warranty", "exact", ("Warranty", "Garantía"), units.repair_warranty),
    Case("long-run", "exact", ("Shared things, for ever", "Recursos comunes, a largo plazo"), long_run.checks),
    Case("uncertain-scale", "exact", ("Uncertain scale", "Escala incierta"), units.uncertain_scale),
    Case("rising-power", "exact", ("Rising power", "Potencia creciente"), machines.rising_power),
    Case("component", "exact", ("A part's age replacement", "Cambio de una pieza por edad"), machines.component),
    Case("rebuild", "exact", ("Rebuild or replace", "Reconstruir o reemplazar"), machines.rebuild),
    Case("cost-tables", "closed-form", ("Cost tables", "Tablas de costes"), agreement.cost_tables),
    Case("earthmovers", "closed-form", ("Earthmovers", "Maquinaria"), agreement.earthmovers),
    Case("pump", "closed-form", ("Pump", "Bomba"), agreement.pump),
    Case("recorded-pump", "closed-form", ("Recorded pump", "Bomba, 2 años"), agreement.recorded_pump),
    Case("engine", "closed-form", ("1,000 engines", "1.000 motores"), agreement.engine),
    Case("ageing-unit", "closed-form", ("Minimal repair", "Reparación mínima"), agreement.minimal_repair),
    Case("age-replacement", "closed-form", ("Fatal failure", "Fallo fatal"), agreement.age_replacement),
)
