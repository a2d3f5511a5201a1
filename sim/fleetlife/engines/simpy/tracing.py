"""The SimPy engine with a record of everything that happens in a replication."""

from typing import Any, NamedTuple

from fleetlife.engines.simpy.python_policy import AdvisedFleet
from fleetlife.engines.simpy.resources import Story
from fleetlife.model import layout as col
from fleetlife.model import state as s
from fleetlife.model.rules.clock import MONTH, YEAR
from fleetlife.model.rules.events import is_called_in
from fleetlife.model.state import Unit

COLUMNS = (
    "time_years",
    "asset",
    "unit",
    "event",
    "mode",
    "present_cost",
    "age_years",
    "hours_since_overhaul",
    "health",
)
_ENDS = {s.FAILURE: "repaired", s.OVERHAUL: "overhauled", s.REPLACEMENT: "replaced", s.CHANGE_OUT: "parts changed"}
_PLANNED = {
    s.INSPECTION: "inspection",
    s.OVERHAUL: "overhaul due",
    s.REPLACEMENT: "replacement due",
    s.CHANGE_OUT: "change-out due",
}
_OF_EVENTS = (col.REPAIRS, col.OVERHAULS, col.CHANGE_OUTS, col.INSPECTIONS, col.PURCHASE, col.RESALE)
_MOST_READINGS = 240
_MOMENT = 2.0**-12  # hours: on the clock's grid, and long enough to tell two planned moments apart


class Change(NamedTuple):
    """One part that was changed, at the time when its stop began."""

    place: str
    unit: str
    asset: str
    part: str
    years: float


class TracedFleet(AdvisedFleet):
    """Keeps `events`, flat records of `COLUMNS`, `changes`, and `readings` of the health of each type's first unit.

    An event's `asset` is that of the place. Where places can change type, `held_by` is the type that is then in it.
    """

    def run(self, seed: int, replication: int) -> list[float]:
        self.events: list[dict[str, Any]] = []
        self.readings: list[dict[str, Any]] = []
        self.changes: list[Change] = []
        self._stopped: dict[int, float] = {}
        self.env.process(self.monitor())
        return super().run(seed, replication)

    def note(self, unit: Unit, event: str) -> None:
        self.record(unit, event)

    def record(self, unit: Unit, event: str, mode: str | None = None) -> dict[str, Any]:
        view = self.view(unit, None)
        facts = {"asset": self.asset_names[unit.group], "event": event, "mode": mode, "present_cost": 0.0}
        self.events.append({name: facts[name] if name in facts else getattr(view, name) for name in COLUMNS})
        if self.sim.setup.has_successors:
            self.events[-1]["held_by"] = view.asset
        if event in _PLANNED.values() or event in _ENDS.values():
            self.read(unit, self.env.now)
        return self.events[-1]

    def happen(self, unit: Unit) -> None:
        self._stopped[unit.index] = self.env.now / YEAR
        if unit.event not in _PLANNED:
            super().happen(unit)
            return
        entry, before = self.record(unit, "called in" if is_called_in(unit) else _PLANNED[unit.event]), self.paid()
        super().happen(unit)
        entry["present_cost"] = self.paid() - before

    def fail(self, unit: Unit, cost: float) -> None:
        entry, before = self.record(unit, "failure", self.mode_names[unit.asset][unit.event_mode]), self.paid()
        super().fail(unit, cost)
        entry["present_cost"] = self.paid() - before

    def end_job(self, unit: Unit) -> None:
        job, before, names = unit.job, self.paid(), self.mode_names[unit.asset]
        clocks = self.sim.clocks[unit.clocks_at : unit.clocks_at + len(names)] if unit.job_has_parts else []
        changed = [name for name, clock in zip(names, clocks, strict=False) if clock.part != s.STAYS]
        where = self.asset_names[unit.group], self.unit_names[unit.index], self.asset_names[unit.asset]
        self.changes += [Change(*where, part, self._stopped[unit.index]) for part in changed]
        super().end_job(unit)
        self.record(unit, _ENDS[job], ", ".join(changed) or None)["present_cost"] = self.paid() - before

    def paid(self) -> float:
        """The present cost, before tax, of the events so far."""
        return sum(self.sim.row[category] for category in _OF_EVENTS)

    def read(self, unit: Unit, time: float) -> None:
        asset = self.sim.assets[unit.asset]
        if asset.has_health and unit.asset == unit.group and unit.index == asset.first_unit:
            names = {"asset": self.asset_names[unit.asset], "unit": self.unit_names[unit.index]}
            self.readings.append({**names, "time_years": time / YEAR, "health": self.health(unit, time)})

    def monitor(self) -> Story:
        """Read health at the start, and then just before the end of each month, or of longer steps."""
        horizon = self.sim.setup.horizon
        step = MONTH * -(-horizon // (MONTH * _MOST_READINGS))
        mark = 0.0
        while any(asset.has_health for asset in self.sim.assets):
            for asset in self.sim.assets:
                if asset.count:
                    self.read(self.sim.units[asset.first_unit], self.env.now)
            if mark >= horizon:
                return
            mark = min(mark + step, horizon)
            yield self.env.timeout(mark - _MOMENT - self.env.now)
