"""The cost of a place up to a fixed date, where a unit that a failure ends is renewed with its like meanwhile."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from fleetlife.closed_form.accounts import Accounts
from fleetlife.closed_form.machine import Machine
from fleetlife.closed_form.renewal.life import Flow, Life
from fleetlife.closed_form.renewal.means import add_renewals
from fleetlife.closed_form.scheduled.timeline import Cohort
from fleetlife.model.money import Array
from fleetlife.scenario.assets import UnitInService


class RenewedInPlace:
    """One type, up to one date. A register's units share the new life that follows a failure."""

    def __init__(self, machine: Machine, end: float) -> None:
        self._machine = Machine(machine.case.changed("horizon_years", end), machine.name)
        self._new = _CostedLife.of(self._machine, Cohort())

    def by_year(self, row: UnitInService | None) -> dict[str, Array]:
        """All but the first purchase, for a sale at each year's end and at the date, in present value after tax.

        The parts are "capital", the "progressing" costs that progress changes, and the "other" running costs.
        """
        accounts = _ByProgress(self._machine)
        closings = _ByProgress(self._machine)
        first = _CostedLife.of(self._machine, Cohort(row)) if row else self._new
        add_renewals(accounts, [first], self._new, closings)
        parts = "capital", "progressing", "other"
        return {part: np.cumsum(accounts.costs[part]) + closings.costs[part] for part in parts}


class _ByProgress(Accounts):
    """Accounts after tax, with a category for each way in which progress moves a cost."""

    def __init__(self, machine: Machine) -> None:
        super().__init__(machine.scenario)
        self._moved = machine.moved_by_progress

    def add(self, category: str, times: Array, present: ArrayLike) -> None:
        super().add("capital", times, present)

    def add_running(self, costs: Mapping[str, Array | float], times: Array, worth: Array) -> None:
        for category, cost in costs.items():
            part = "progressing" if category in self._moved else "other"
            super().add(part, times, (1 - self.tax) * cost * worth)


class _CostedLife(Life):
    """A life with only what its price needs, since a register may have thousands to follow."""

    @cached_property
    def expected(self) -> list[Flow]:
        """No counts, and one flow for all the costs that are discounted alike and that progress moves alike."""
        merged: dict[tuple[str, bool], Flow] = {}
        for flow in super().expected:
            key = flow.kind, flow.category in self.machine.moved_by_progress
            if like := merged.get(key):
                merged[key] = Flow(like.category, like.kind, like.cells + flow.cells, like.lumps + flow.lumps)
            elif flow.kind != "count":
                merged[key] = flow
        return list(merged.values())

    @cached_property
    def _sale_at_edges(self) -> dict[str, Array]:
        return self._net_sale(self.edges)

    def _net_sale(self, times: Array) -> dict[str, Array]:
        parts = super().sale(times)
        return {"resale": parts["resale"] + parts["tax"]}

    def sale(self, times: Array) -> dict[str, Array]:
        return self._sale_at_edges if times is self.edges else self._net_sale(times)
