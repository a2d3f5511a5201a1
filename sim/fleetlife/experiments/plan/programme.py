"""Part of a network and its budgets, in the form that HiGHS takes.

The columns are the arcs, the money carried over from each year, the rise of the budgets and a constant 1. Money is
counted in the largest price. A holder at the start that is left with one arc has no choice, and is taken out.
In a wide network, so is each later arc that its units must then take.
"""

from typing import NamedTuple

import numpy as np
from highspy import kHighsIInf
from scipy import sparse

from fleetlife.economics.network import END, Budgets, Flows, Mask, Network
from fleetlife.experiments.plan.highs import Answer, Highs, Model
from fleetlife.model.money import Array

_DEAREST = 1e7  # prices. HiGHS is told no greater cost, which leaves its bounds true
_WHOLE = 1e-6
_ARCS_FOR_SIMPLEX = 10_000
_FOR_ONE_YEAR = {
    "mip_max_nodes": 30,
    "mip_pscost_minreliable": 0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Objective(NamedTuple):
    costs: Array
    """Of each arc."""
    constant: float
    raised: Array | None
    """What a rise of 1 adds to each year's budget."""
    cost_of_rise: float = 1.0


class Programme:
    def __init__(self, network: Network, budgets: Budgets, objective: Objective, chosen: Mask, supply: Array) -> None:
        self.network, years, scale = network, len(budgets.amounts), network.scale
        is_first = network.stage == 0
        settled = chosen & is_first & (np.bincount(network.tail[chosen], minlength=len(supply))[network.tail] == 1)
        self._settled = np.where(settled, supply[network.tail], 0.0)
        if network.is_wide:
            self._settled = network.forced(chosen, supply)
            settled = self._settled > 0
        self.arcs = arcs = np.flatnonzero(chosen & ~settled)
        self.limits = (budgets.amounts - network.by_year(self._settled * network.charge)[:years]) / scale
        columns, width = np.arange(len(arcs)), len(arcs) + years + 2

        arriving = np.bincount(network.head, self._settled, len(supply))
        left = supply + arriving - np.bincount(network.tail, self._settled, len(supply))
        ends = np.append(network.tail[arcs], network.head[arcs])
        signs = np.repeat([1.0, -1.0], len(arcs)), (ends, np.tile(columns, 2))
        nodes = np.setdiff1d(np.union1d(ends, np.flatnonzero(left)), [END])
        balance = sparse.csr_matrix(signs, shape=(len(supply), width))[nodes]
        self._supply = left[nodes]

        charges = network.charge[arcs] / scale, (network.time[arcs], columns)
        spent = sparse.csr_matrix(charges, shape=(network.years + 1, len(arcs)))[:years]
        others = np.zeros((years, years + 2))
        others[:, :years] = np.eye(years) - np.eye(years, k=-1)
        others[:, years] = 0.0 if objective.raised is None else -objective.raised
        money = sparse.hstack([spent, sparse.csr_matrix(others)])
        self._rows = sparse.vstack([balance, money], format="csr")

        constant = (objective.constant + self._settled[settled] @ objective.costs[settled]) / scale
        costs = np.minimum(objective.costs[arcs] / scale, _DEAREST)
        self._costs = np.concatenate([costs, np.zeros(years), [objective.cost_of_rise, constant]])
        most = np.where(is_first[arcs], supply[network.tail[arcs]], len(network.starts))
        carried = np.full(years, np.inf if budgets.carry_over else 0.0)
        self._lower = np.append(np.zeros(width - 1), 1.0)
        self._upper = np.concatenate([most, carried, [0.0 if objective.raised is None else np.inf, 1.0]])

    def units(self, x: Array) -> Array:
        """A solution, on all the network's arcs."""
        units = self._settled.copy()
        units[self.arcs] = x[: len(self.arcs)]
        return units

    def flows(self, x: Array) -> Flows:
        return np.round(self.units(x)).astype(np.int64)

    def rise(self, x: Array) -> float:
        return float(x[-2])

    def value(self, x: Array) -> float:
        return float(self._costs @ x) * self.network.scale

    def divided(self, highs: Highs) -> Answer:
        """The best solution if units could be divided, with the duals of the budgets."""
        # No arc can carry more than its bound in any case, and a bound would take a share of the prices.
        upper = np.append(np.full(len(self.arcs), np.inf), self._upper[len(self.arcs) :])
        model = self._model(np.zeros(len(self.arcs), dtype=bool), self._lower, upper)
        answer = highs.solve(model, {"solver": "simplex" if len(self.arcs) < _ARCS_FOR_SIMPLEX else "ipm"})
        return answer if answer.duals is None else answer._replace(duals=answer.duals[len(self._supply) :])

    def whole(self, highs: Highs, gap: float, nodes: int | None, **options: float) -> Answer:
        model = self._model(np.ones(len(self.arcs), dtype=bool), self._lower, self._upper)
        return highs.solve(model, {"mip_rel_gap": gap, "mip_max_nodes": nodes or kHighsIInf, **options})

    def year_by_year(self, highs: Highs, gap: float) -> Flows | None:
        """A good plan, quickly: each year in turn is settled in whole units, while later years may divide them."""
        lower, upper, times = self._lower.copy(), self._upper.copy(), self.network.time[self.arcs]
        x = None
        for time in range(self.network.years):
            now = np.flatnonzero(times == time)
            if x is None or np.abs(x[now] - np.round(x[now])).max(initial=0.0) > _WHOLE:
                x = highs.solve(self._model(times == time, lower, upper), {"mip_rel_gap": gap, **_FOR_ONE_YEAR}).x
            if x is None:
                return None
            lower[now] = upper[now] = np.round(x[now])
        return None if x is None else self.flows(x)

    def _model(self, whole: Mask, lower: Array, upper: Array) -> Model:
        """`whole` marks the arcs whose units may not be divided."""
        return Model(
            costs=self._costs,
            lower=lower,
            upper=upper,
            rows=self._rows,
            row_lower=np.append(self._supply, np.full(len(self.limits), -np.inf)),
            row_upper=np.append(self._supply, self.limits),
            is_integer=np.append(whole, np.zeros(len(self._costs) - len(whole), dtype=bool)),
        )
