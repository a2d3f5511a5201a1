"""Scenario paths in a manager's words. The user's own names stay as they were written."""

from collections.abc import Collection

from fleetlife.core import paths
from fleetlife.core.messages.triggers import trigger_label
from fleetlife.report.wording.language import Language

# By the keys below an asset type or a policy. Each * stands for a name, or a place in a list, and fills the next {}.
# Triggers have their words in core/messages/triggers.py.
_NAMES = {
    "horizon_years": ("horizon in years", "horizonte en años"),
    "economics.discount_rate": ("discount rate", "tasa de descuento"),
    "economics.inflation": ("inflation", "inflación"),
    "economics.tax_rate": ("tax rate", "tipo impositivo"),
    "economics.timing": ("timing of payments", "convención de pagos"),
    "fleet.crews": ("crews", "cuadrillas"),
    "fleet.crew_cost_per_year": ("yearly cost of a crew", "coste anual por cuadrilla"),
    "fleet.planned_work": ("waiting for planned work", "espera del trabajo planificado"),
    "spares.*.stock": ("stock of {}", "existencias de {}"),
    "spares.*.lead_time_hours": ("lead time of {} in hours", "plazo de entrega de {} en horas"),
    "spares.*.reorder_point": ("reorder point of {}", "punto de pedido de {}"),
    "spares.*.order_quantity": ("order size of {}", "tamaño del pedido de {}"),
    "spares.*.price": ("price of spare {}", "precio del repuesto {}"),
    "spares.*.holding_cost_per_year": ("yearly holding cost of {}", "coste anual de almacenar {}"),
    "price": ("purchase price", "precio de compra"),
    "count": ("units", "unidades"),
    "duty": ("units on duty", "unidades en marcha"),
    "hours_per_year": ("running hours a year", "horas de marcha al año"),
    "hours_per_month": ("running hours a month", "horas de marcha al mes"),
    "resale": ("resale", "reventa"),
    "resale.values": ("resale value", "valor de reventa"),
    "resale.salvage": ("salvage value", "valor residual"),
    "resale.method": ("depreciation method", "método de depreciación"),
    "resale.years": ("years of depreciation", "años de depreciación"),
    "resale.rate": ("sinking-fund rate", "tasa del fondo de amortización"),
    "tax_depreciation": ("tax depreciation", "depreciación fiscal"),
    "annual_costs.*": ("yearly cost of {}", "coste anual de {}"),
    "consumption.*.per_hour": ("{} an hour", "{} por hora"),
    "consumption.*.price": ("price of {}", "precio de {}"),
    "consumption.*.rise_per_1000_hours": ("rise in {} per 1,000 hours", "aumento de {} cada 1.000 horas"),
    "consumption.*.max_rise": ("greatest rise in {}", "aumento máximo de {}"),
    "consumption.*.kg_co2": ("CO2 of {}", "CO2 de {}"),
    "replaced_by": ("successors", "sucesores"),
    "available_from_years": ("years until it is available", "años hasta que esté disponible"),
    "max_age_years": ("greatest age in years", "edad máxima en años"),
    "progress.price": ("yearly change in price", "cambio anual del precio"),
    "progress.running_cost": ("yearly change in running cost", "cambio anual del coste de operación"),
    "plan.budget": ("budget", "presupuesto"),
    "replace.with": ("successor", "sucesor"),
    "replace.schedule": ("replacement schedule", "calendario de reemplazos"),
    "revenue": ("revenue", "ingresos"),
    "downtime_cost_per_hour": ("cost of an hour down", "coste por hora de parada"),
    "shortfall_cost_per_hour": ("cost of an hour short of duty", "coste por hora sin servicio"),
    "failures.*": ("{} failures", "fallos de {}"),
    "failures.*.shape": ("Weibull shape of {} failures", "forma de Weibull del fallo {}"),
    "failures.*.scale_hours": ("Weibull scale of {} failures", "escala de Weibull del fallo {}"),
    "failures.*.phases.*.shape": ("{} failures, shape in phase {}", "fallo {}, forma en la fase {}"),
    "failures.*.phases.*.scale_hours": ("{} failures, scale in phase {}", "fallo {}, escala en la fase {}"),
    "failures.*.phases.*.from_hours": ("{} failures, start of phase {}", "fallo {}, inicio de la fase {}"),
    "failures.*.per_year": ("{} failures a year", "fallos al año de {}"),
    "failures.*.cost": ("cost per {} failure", "coste por fallo {}"),
    "failures.*.cost_factor": ("cost factor of {} failures", "factor de coste del fallo {}"),
    "in_service.*.failure_factor": (
        "failure factor of row {} in service",
        "factor de fallos de la fila {} en servicio",
    ),
    "in_service.*.cost_factor": ("cost factor of row {} in service", "factor de coste de la fila {} en servicio"),
    "in_service.*.use_factor": ("use factor of row {} in service", "factor de uso de la fila {} en servicio"),
    "in_service.*.value": ("value of row {} in service", "valor de la fila {} en servicio"),
    "failures.*.repair_hours": ("repair hours per {} failure", "horas de reparación del fallo {}"),
    "failures.*.repair": ("repair of {} failures", "reparación del fallo {}"),
    "health": ("health", "salud"),
    "health.normal_life_hours": ("normal life in hours", "vida normal en horas"),
    "health.location_factor": ("location factor", "factor de emplazamiento"),
    "health.load": ("load", "carga"),
    "health.rated_load": ("rated load", "carga nominal"),
    "health.max_load": ("greatest load", "carga máxima"),
    "health.step_months": ("months between steps of wear", "meses entre escalones de desgaste"),
    "health.starts_per_year": ("starts a year", "arranques al año"),
    "health.modifiers.*": ("health modifier {}", "modificador de salud {}"),
    "warranty.after_purchase_months": ("months of purchase warranty", "meses de garantía de compra"),
    "warranty.after_repair_months": ("months of repair warranty", "meses de garantía de reparación"),
    "overhaul": ("overhaul", "mantenimiento mayor"),
    "overhaul.cost": ("overhaul cost", "coste del mantenimiento mayor"),
    "overhaul.duration_hours": ("hours down for an overhaul", "horas de parada por mant. mayor"),
    "overhaul.effectiveness": ("overhaul effectiveness", "eficacia del mantenimiento mayor"),
    "overhaul.step_months": ("months a step after overhaul", "meses por escalón tras mant. mayor"),
    "overhaul.skip_within_years": ("years with no overhaul before a sale", "años sin mant. mayor antes de vender"),
    "change_outs": ("change-outs", "cambios de piezas"),
    "change_outs.stop_cost": ("cost of a stop", "coste de una parada"),
    "change_outs.stop_hours": ("hours down for a stop", "horas de una parada"),
    "change_outs.early_hours": ("hours by which a part may go early", "horas de adelanto de una pieza"),
    "change_outs.on_failure": ("change-outs at breakdowns", "cambios de piezas en las averías"),
    "change_outs.skip_within_years": ("years with no change-out before a sale", "años sin cambios antes de vender"),
    "change_outs.parts.*.every_hours": ("hours between changes of {}", "horas entre cambios de {}"),
    "change_outs.parts.*.cost": ("cost of changing {}", "coste de cambiar {}"),
    "change_outs.parts.*.duration_hours": ("hours down to change {}", "horas de parada para cambiar {}"),
    "replace": ("replacement", "reemplazo"),
    "replace.duration_hours": ("hours down for a replacement", "horas de parada por reemplazo"),
    "inspection.cost": ("inspection cost", "coste de la inspección"),
}
_PARTS = {
    "mean": ("mean", "media"),
    "sd": ("standard deviation", "desviación típica"),
    "shape": ("shape", "forma"),
    "scale": ("scale", "escala"),
    "low": ("lowest", "mínimo"),
    "mode": ("most likely", "más probable"),
    "high": ("highest", "máximo"),
    "first": ("first year", "primer año"),
    "step": ("yearly step", "aumento anual"),
    "growth": ("growth", "crecimiento"),
    "method": ("method", "método"),
    "years": ("years", "años"),
}


def path_name(path: str, say: Language, named: Collection[str] = ()) -> str:
    """`named` holds "assets" and "policies" where the reader must be told which one is meant."""
    keys, owners = list(paths.split(path)), []
    while len(keys) > 2 and keys[0] in ("assets", "policies"):
        if keys[0] in named:
            owners.append(keys[1])
        keys = [key for part in keys[3:] for key in paths.split(part)] if keys[2] == "set" else keys[2:]
    return _words(keys, say) + (f" ({', '.join(owners)})" if owners else "")


def _words(keys: list[str], say: Language) -> str:
    """A trigger's label or the longest pattern that fits, and then whatever keys are left."""
    if len(keys) > 1 and (label := trigger_label(keys[0], keys[1])):
        return ", ".join([label.text(say.code), *(_part(key, say) for key in keys[2:])])
    fitting = [pattern for name in _NAMES if _fits(pattern := name.split("."), keys)]
    if not fitting:
        return paths.join(keys)
    pattern = max(fitting, key=len)
    names = [_name(keys[place], pattern[place - 1]) for place, part in enumerate(pattern) if part == "*"]
    rest = [_part(key, say) for key in keys[len(pattern) :]]
    return ", ".join([say(*_NAMES[".".join(pattern)]).format(*names), *rest])


def _name(key: str, table: str) -> str:
    """A reader counts rows from 1, and the power law itself is the first phase."""
    first = {"in_service": 1, "phases": 2}
    return str(int(key) + first[table]) if table in first and key.isdecimal() else key


def _fits(pattern: list[str], keys: list[str]) -> bool:
    return len(pattern) <= len(keys) and all(part in ("*", key) for part, key in zip(pattern, keys, strict=False))


def _part(key: str, say: Language) -> str:
    """A path counts a list's items from 0, and a reader from 1."""
    if key.isdecimal():
        return f"{say('item', 'elemento')} {int(key) + 1}"
    return say(*_PARTS[key]) if key in _PARTS else key
