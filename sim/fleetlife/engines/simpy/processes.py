"""The SimPy engine: the readable definition of the model.

Each unit is a process. Places on duty and crews are resources, and spare stocks are containers.
"""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np
import simpy
from numpy.typing import NDArray

from fleetlife.engines.simpy.resources import Shelf, Story, Turn, settled
from fleetlife.model import state as s
from fleetlife.model.flatten import FLAT_RECORDS, FlatCase
from fleetlife.model.rules import bookings, events, jobs, parts, spares
from fleetlife.model.rules.replication import begin_replication, end_replication
from fleetlife.model.rules.spans import open_span, restart_span
from fleetlife.model.state import Sim, Unit


class Fleet:
    """One replication. Subclasses watch it through `note`, or take part in it through `happen`."""

    def __init__(self, sim: Sim) -> None:
        self.sim = sim
        self.env = simpy.Environment()
        self.duty = {n: simpy.Resource(self.env, asset.duty) for n, asset in enumerate(sim.assets) if asset.count}
        self.crews = simpy.PriorityResource(self.env, sim.setup.crews)
        self.shelves = [Shelf(self.env, init=spare.stock) for spare in sim.spares]
        self.bookings = Bookings(self)
        self.disturbances: dict[int, simpy.Event] = {}

    def run(self, seed: int, replication: int) -> list[float]:
        """Play the replication to the horizon, where nothing more is done, and give its row."""
        begin_replication(self.sim, seed, replication)
        for index in range(len(self.shelves)):
            self.reorder(index)
        for unit in self.sim.units:
            self.env.process(self.life(unit))
        self.env.run(until=self.sim.setup.horizon)
        end_replication(self.sim)
        return self.sim.row

    def life(self, unit: Unit) -> Story:
        """A unit runs or stands by until it needs a job, has the job done, and queues for duty again.

        The queue is first come first served, so the unit that has stood by the longest starts next.
        """
        duty = self.duty[unit.group]
        place = duty.request()
        while True:
            yield from self.serve(unit, place)
            if bookings.is_superseded(unit):
                yield from self.bookings.withdraw(unit)
            if bookings.must_book(self.sim, unit):
                self.bookings.book(unit)
                continue
            in_stock = self.call_for_spare(unit)
            if in_stock and unit.job_hours == 0:
                yield from self.take_spares(unit)
                self.end_job(unit)
                open_span(self.sim, unit)
                continue
            jobs.go_down(self.sim, unit, self.env.now)
            self.note(unit, "down")
            self.bookings.step_aside(unit)
            place.cancel()
            duty.release(place)
            yield from self.take_spares(unit)
            yield from self.work(unit)
            self.end_job(unit)
            self.bookings.resume(unit)
            place = duty.request()
            if not place.triggered:
                open_span(self.sim, unit)
                self.note(unit, "standby")

    def serve(self, unit: Unit, place: simpy.Event) -> Story:
        """Age, fail and be inspected, on duty or on standby, until a job is called for."""
        while unit.job == s.NOTHING:
            if unit.state == s.STANDBY and place.triggered:
                jobs.start(self.sim, unit, self.env.now)
                self.note(unit, "start")
            turn = self.turn(unit)
            news = turn if unit.state == s.RUNNING else turn | place
            if unit.in_step:
                self.disturbances[unit.index] = self.env.event()
                news = news | self.disturbances[unit.index]
            yield news
            if turn.processed:
                self.happen(unit)

    def disturb(self, unit: Unit) -> None:
        """Let a running or standby unit answer to a change that another's event has made. It must be `in_step`."""
        restart_span(self.sim, unit, self.env.now)
        if unit.index in self.disturbances:
            self.disturbances.pop(unit.index).succeed()

    def work(self, unit: Unit) -> Story:
        """Wait for a crew, repairs before planned work, and keep it until the job is done."""
        if unit.job_hours == 0:
            jobs.begin_work(self.sim, unit, self.env.now)
            yield self.turn(unit)
            return
        jobs.await_crew(self.sim, unit, self.env.now)
        if unit.job_needs == s.READY:
            crew = self.bookings.requests[unit.index]
        else:
            crew = self.crews.request(priority=not unit.job_urgent)
        with crew:
            yield crew
            jobs.begin_work(self.sim, unit, self.env.now)
            self.note(unit, "work begins")
            yield self.turn(unit)

    def call_for_spare(self, unit: Unit) -> bool:
        """Order more parts if this job brings the stock low enough, and say whether it can go ahead now."""
        if not spares.needs_part(unit):
            return True
        in_stock = parts.demand_spares(self.sim, unit)
        for index in range(len(self.shelves)):
            self.reorder(index)
        return in_stock

    def take_spares(self, unit: Unit) -> Story:
        spare = unit.job_spare if spares.needs_part(unit) else -1
        while spare >= 0:
            yield self.shelves[spare].take(priority=not unit.job_urgent)
            spares.change_stock(self.sim, spare, -1, self.env.now)
            self.note(unit, "spare taken")
            spare = parts.next_spare(self.sim, unit) if unit.job_has_parts else -1

    def restock(self, index: int, count: int) -> Story:
        """Put parts on a shelf. Each job that waits there goes on its way before the next is served."""
        shelf = self.shelves[index]
        while count and shelf.get_queue:
            shelf.put(1)
            count -= 1
            yield settled(self.env)
        if count:
            shelf.put(count)

    def reorder(self, index: int) -> None:
        while spares.must_order(self.sim, index):
            self.env.process(self.delivery(index, spares.order(self.sim, index, self.env.now)))

    def delivery(self, index: int, time: float) -> Story:
        yield Turn(self.env, time, events.rank(self.sim, s.DELIVERY, index))
        count = self.sim.spares[index].order_quantity
        spares.change_stock(self.sim, index, count, self.env.now)
        yield from self.restock(index, count)

    def turn(self, unit: Unit) -> Turn:
        """The moment of the unit's next event."""
        return Turn(self.env, unit.event_time, events.rank(self.sim, unit.event, unit.index))

    def happen(self, unit: Unit) -> None:
        events.happen(self.sim, unit)

    def end_job(self, unit: Unit) -> None:
        jobs.end_job(self.sim, unit, self.env.now)

    def note(self, unit: Unit, event: str) -> None:
        """Called after each step of a job."""


class Bookings:
    """Planned work that waits for its spare and a crew while its unit runs on.

    A booking's requests have its turn as their priority. Turns count from 1, so repairs go first.
    """

    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self.sim = fleet.sim
        self.env = fleet.env
        self.turns = itertools.count(1)
        self.requests: dict[int, Any] = {}
        """By unit, the last request of its booking: for its part, or for its crew."""

    def book(self, unit: Unit) -> None:
        wants_part = spares.needs_part(unit)
        bookings.book_job(self.sim, unit, self.fleet.call_for_spare(unit), next(self.turns), self.env.now)
        self._seek_spare(unit, unit.booked_spare if wants_part else -1)

    def _seek_spare(self, unit: Unit, spare: int) -> None:
        if spare < 0:
            self._seek_crew(unit)
            return
        self.requests[unit.index] = request = self.fleet.shelves[spare].take(priority=unit.booked_turn)
        request.callbacks.append(lambda _: self._set_spare_aside(unit, spare))

    def _set_spare_aside(self, unit: Unit, spare: int) -> None:
        spares.change_stock(self.sim, spare, -1, self.env.now)
        self.fleet.note(unit, "spare taken")
        self._seek_spare(unit, parts.next_spare(self.sim, unit) if unit.booked == s.CHANGE_OUT else -1)

    def _seek_crew(self, unit: Unit) -> None:
        unit.booked_needs = s.NEEDS_CREW
        if unit.job == s.NOTHING:
            crew = self.fleet.crews.request(unit.booked_turn) if unit.booked_hours > 0 else self.env.timeout(0)
            self.requests[unit.index] = crew
            crew.callbacks.append(lambda _: self._call_in(unit))

    def _call_in(self, unit: Unit) -> None:
        unit.booked_needs = s.READY
        self.fleet.disturb(unit)

    def step_aside(self, unit: Unit) -> None:
        """While its unit is under repair, a booking lets others have the crew."""
        if bookings.awaits_crew(unit):
            self.requests[unit.index].cancel()

    def resume(self, unit: Unit) -> None:
        if bookings.awaits_crew(unit):
            self._seek_crew(unit)

    def withdraw(self, unit: Unit) -> Story:
        """Cancel a booking, and let others have what the replacement cannot use."""
        request = self.requests[unit.index]
        if unit.booked_needs != s.READY:
            request.cancel()
        part_returned, crew_freed = bookings.cancel_booking(self.sim, unit, self.env.now)
        self.fleet.note(unit, "booking cancelled")
        if part_returned:
            yield from self.fleet.restock(unit.booked_spare, 1)
        while (spare := parts.give_back_spare(self.sim, unit, self.env.now)) >= 0:
            yield from self.fleet.restock(spare, 1)
        if crew_freed:
            self.fleet.crews.release(request)
            yield settled(self.env)


def new_sim(flat: FlatCase, row: int = 0) -> Sim:
    """A replication as Python objects, from its row of each array of a flat case."""
    *tables, numbers = (array[min(row, len(array) - 1)].tolist() for array in flat.arrays)
    setup, *records = ([kind(values) for values in table] for kind, table in zip(FLAT_RECORDS, tables, strict=True))
    sizes, streams = flat.state_sizes()
    state = [[kind() for _ in range(size)] for kind, size in sizes.items()]
    return Sim._make([setup[0], *records, numbers, *state, [0] * streams, [0.0] * flat.layout.width])


def simulate(
    flat: FlatCase, seed: int, first: int, count: int, fleet: Callable[[Sim], Fleet] = Fleet
) -> NDArray[np.float64]:
    """The rows of `count` replications from number `first` on."""
    return np.array([fleet(new_sim(flat, i)).run(seed, first + i) for i in range(count)])
