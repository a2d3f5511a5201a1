"""How a simulated fleet was kept running: its time, crews, spares and warranty."""

from fleetlife.core.units import HOURS_PER_YEAR
from fleetlife.results.common import Estimate
from fleetlife.results.run import CrewWork, Operations, SpareUse
from fleetlife.sampling.sample import Sample


def operations(sample: Sample) -> Operations:
    """Totals over the horizon. Crews, spares and warranty appear where the scenario has them."""
    scenario = sample.batch.case.scenario
    hours = scenario.horizon_years * HOURS_PER_YEAR
    found: Operations = {
        "failures": sample.estimate("failures"),
        "overhauls": sample.estimate("overhauls"),
        "replacements": sample.estimate("replacements"),
        "inspections": sample.estimate("inspections"),
        "availability": sample.estimate("availability"),
        "service_level": sample.estimate("service_level"),
        "unit_hours": {
            "running": sample.estimate("running_hours"),
            "standby": sample.estimate("standby_hours"),
            "spare_wait": sample.estimate("spare_wait_hours"),
            "crew_wait": sample.estimate("crew_wait_hours"),
            "work": sample.estimate("work_hours"),
        },
    }
    if sample.estimate("crew_jobs")["mean"] or scenario.fleet.crews:
        found["crews"] = _crews(sample, scenario.fleet.crews, hours)
    if scenario.spares:
        found["spares"] = {name: _spare(sample, name, hours) for name in scenario.spares}
    if any(asset.warranty for asset in scenario.assets.values()):
        found["warranty"] = {
            "claims": sample.estimate("warranty_claims"),
            "supplier_cost": sample.estimate("warranty_cost"),
        }
    return found


def _crews(sample: Sample, count: int | None, hours: float) -> CrewWork:
    jobs, busy = sample.estimate("crew_jobs"), _divided(sample.estimate("work_hours"), hours)
    return {
        "count": count,
        "jobs": jobs,
        "busy": busy,
        "use": _divided(busy, count) if count else None,
        "wait_hours_per_job": sample.estimate("crew_wait_hours")["mean"] / jobs["mean"] if jobs["mean"] else 0.0,
    }


def _spare(sample: Sample, name: str, hours: float) -> SpareUse:
    demands, stockouts, orders, shelf_hours = (
        sample.estimate(sample.layout.spare(name, total)) for total in ("demands", "stockouts", "orders", "shelf_hours")
    )
    return {
        "demands": demands,
        "stockouts": stockouts,
        "orders": orders,
        "on_hand": _divided(shelf_hours, hours),
        "fill_rate": 1 - stockouts["mean"] / demands["mean"] if demands["mean"] else 1.0,
    }


def _divided(estimate: Estimate, divisor: float) -> Estimate:
    stderr = estimate["stderr"]
    return {"mean": estimate["mean"] / divisor, "stderr": None if stderr is None else stderr / divisor}
