"""Stretches of time in which nothing changes but the clock, held as columns."""

from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

from fleetlife.model.money import Array

Index = NDArray[np.intp]

MOMENT = 2.2e-9
"""Years within which two planned moments are one: 0.07 seconds."""


def runs(counts: Index) -> tuple[Index, Index]:
    """For rows repeated `counts` times each: the row of each copy, and its place among that row's copies."""
    row = np.repeat(np.arange(len(counts)), counts)
    return row, np.arange(len(row)) - (np.cumsum(counts) - counts)[row]


@dataclass(frozen=True)
class Pieces:
    """Each piece lies in one calendar year and one year of age. In it, K = `modifier` × exp(`strain` × hours)."""

    start: Array
    end: Array
    bought: Array
    """When the unit was bought: below 0 for one in service."""
    hours: Array
    """Operating hours since new or overhauled, at the start. Under minimal repair, this is every virtual age."""
    stated_hours: Array
    """The part of `hours` that a unit in service came with. It is a virtual age already, which no repair has to cut."""
    use: Array
    """Operating hours gained a year."""
    modifier: Array
    """0 on standby, where nothing fails."""
    strain: Array
    failure_factor: Array
    """The unit's own, beside K."""
    cost_factor: Array
    """The unit's own, beside progress."""
    units: Array
    """How many units this piece stands for."""
    part_lag: Array
    """A column for each failure mode, or none if no part has its own age: how far its hours lie behind `hours`."""
    part_stated: Array
    """Likewise, its own `stated_hours`."""

    def __len__(self) -> int:
        return len(self.start)

    @property
    def middle(self) -> Array:
        return (self.start + self.end) / 2

    @property
    def last_hours(self) -> Array:
        return self.hours + self.use * (self.end - self.start)

    @property
    def year_of_age(self) -> Index:
        """Counted from 0."""
        return (self.middle - self.bought).astype(np.intp)

    def of_mode(self, mode: int) -> "Pieces":
        """With the hours of one failure mode's part. K stays that of the unit's own hours."""
        if not self.part_lag.size:
            return self
        lag = self.part_lag[:, mode]
        modifier = self.modifier * np.exp(self.strain * lag)
        hours = np.maximum(self.hours - lag, 0)
        return replace(self, hours=hours, stated_hours=self.part_stated[:, mode], modifier=modifier)

    def part(self, row: Index, start: Array, end: Array) -> "Pieces":
        """The given pieces, narrowed to the given times."""
        taken = Pieces(*(getattr(self, column.name)[row] for column in fields(self)))
        return replace(taken, start=start, end=end, hours=taken.hours + taken.use * (start - taken.start))

    def divided(self, counts: Array) -> tuple["Pieces", Index]:
        """Each piece in at least so many equal parts, and the piece that each part came from."""
        whole = np.maximum(np.ceil(counts), 1).astype(np.intp)
        row, place = runs(whole)
        step = ((self.end - self.start) / whole)[row]
        start = self.start[row]
        end = np.where(place + 1 == whole[row], self.end[row], start + (place + 1) * step)
        return self.part(row, start + place * step, end), row

    def cut(self, times: Array) -> "Pieces":
        """The pieces of one unit, with further boundaries."""
        inside = times[(times > self.start[0]) & (times < self.end[-1])]
        edges = np.unique(np.concatenate([self.start, self.end[-1:], inside]))
        return self.part(np.searchsorted(self.start, edges[:-1], side="right") - 1, edges[:-1], edges[1:])
