"""A class's accidents: at a constant rate, and at a level cost."""

from dataclasses import dataclass, replace

import numpy as np

from fleetlife.records.costs import Costs
from fleetlife.records.models.power_law import Law
from fleetlife.records.reading.log import Log


@dataclass(frozen=True)
class Accidents:
    count: int
    law: Law
    mean_cost: float
    """0 where nothing says."""
    sd_cost: float

    def times(self, law: Law, factor: float) -> "Accidents":
        return replace(self, law=law, mean_cost=factor * self.mean_cost, sd_cost=factor * self.sd_cost)


def accidents_of(log: Log, costs: Costs | None, failure_cost: float | None) -> Accidents | None:
    """`failure_cost` is theirs too where none has a cost."""
    jobs = np.flatnonzero(log.is_observed & log.rows.is_accident)
    if not len(jobs) or not log.exposure > 0:
        return None
    known = costs.values[jobs][~np.isnan(costs.values[jobs])] if costs else np.zeros(0)
    law = Law(1.0, log.exposure / len(jobs), np.diag([0.0, 1 / len(jobs)]))
    mean = max(float(known.mean()), 0.0) if len(known) else failure_cost or 0.0
    return Accidents(len(jobs), law, mean, float(known.std(ddof=1)) if len(known) > 1 else 0.0)
