"""The economic life at Sobol's thousands of points, for a type whose first life cannot give it.

Following the fleet for ever at each age and each point would take hours. So each point's curve of EAC by age is the
closed form's, plus what the closed form misses. That is simulated at the middle values, and again with each input
moved alone, and the inputs' effects on it are added. An input that only the simulator feels thus keeps its index, but
not its interactions. The result is then held against the simulator at some of the points.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fleetlife.core.messages import sensitivity
from fleetlife.economics.age_curves import fleet_at_age, years_to_study
from fleetlife.economics.holdings import Correction, eac_by_age
from fleetlife.economics.long_run import fleet_cost_per_unit, keep_yearly_cost
from fleetlife.economics.method import Method
from fleetlife.economics.minimum import first_minimum
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array
from fleetlife.experiments.sensitivity.design import case_at, medians_of
from fleetlife.experiments.sensitivity.drivers import Driver
from fleetlife.experiments.variation.evaluation import on_fresh_numbers, solve_each
from fleetlife.results.sensitivity import Approximation
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.case import Case

_MOVES = 24  # of all the inputs together, at 2 to 8 each
_TAIL = 0.02  # of an input's values, beyond its last move
_CHECKS = 8
_MOST_AGES = 24
_LEAST_REPLICATIONS, _MOST_REPLICATIONS = 8, 1000
_SHARE_OF_WORK = 0.5  # of that of the life-cycle costs


def _closed_curve(case: Case, drivers: Sequence[Driver], asset: str, ages: Array, row: Array) -> Array:
    return eac_by_age(case_at(case, drivers, row), asset, ages)


def _beyond_noise(effect: Array, noise: Array) -> Array:
    """An effect by age, shrunk by the share of its shape that is noise. `noise` is by age and replication."""
    shape, spread = effect - effect.mean(), (noise - noise.mean(axis=0)).var(axis=1, ddof=1) / noise.shape[1]
    size = float(shape @ shape)
    return shape * max(1 - float(spread.sum()) / size, 0.0) if size else shape


class FleetLives:
    def __init__(self, sampler: Sampler, case: Case, drivers: Sequence[Driver], design: Array, each: int) -> None:
        self.sampler, self.case, self.drivers, self.design = sampler, case, drivers, design
        self.rows, self.middle = design.reshape(-1, len(drivers)), medians_of(drivers)
        self.events = _SHARE_OF_WORK * len(self.rows) * each * Batch(case).workload.events
        shares = np.linspace(_TAIL, 1 - _TAIL, int(np.clip(_MOVES // len(drivers), 2, 8)))
        self.moves = [
            np.unique(np.append(np.quantile(column, shares, method="nearest"), middle))
            for column, middle in zip(self.rows.T, self.middle, strict=True)
        ]
        moved = [self._moved(index, x) for index, values in enumerate(self.moves) for x in values]
        self.cases = [case_at(case, drivers, row) for row in moved]
        names = list(case.scenario.assets)
        self.years = max(years_to_study(moved, names) for moved in self.cases)
        """How far lives are simulated."""
        self.assets = [name for name in names if not all(Method(moved, name).first_life_serves for moved in self.cases)]
        """The types whose lives must come from here."""

    def _moved(self, index: int, value: float) -> Array:
        row = self.middle.copy()
        row[index] = value
        return row

    def lives(self, asset: str) -> tuple[Array, Approximation]:
        """A type's life by matrix, repetition and row, and how far it is off."""
        ages = np.array(self.case.candidate_ages(asset, within=self.years))
        solve = partial(_closed_curve, self.case, self.drivers, asset, ages)
        closed = np.array(solve_each(self.sampler, solve, list(self.rows), sensitivity.SOLVING_LIVES()))
        finite = np.isfinite(closed).all(axis=1)
        fleets = _Fleets(self, asset, _ages_to_simulate(len(ages)))
        eac = closed + self._missed(fleets)
        places = first_minimum(eac)
        years = np.where(finite, ages[places], np.nan).reshape(len(self.design), 1, -1)
        checks = [fleets.check(self.rows[row], int(places[row])) for row in np.flatnonzero(finite)[:_CHECKS]]
        errors, extras = np.array(checks or [(np.nan, np.nan)]).T
        found: Approximation = {
            "points": len(checks),
            "mean_error_years": float(errors.mean()),
            "most_extra_cost": float(extras.max()),
        }
        return np.repeat(years, 2, axis=1), found

    def _missed(self, fleets: "_Fleets") -> Array:
        """What the closed form misses, by row and candidate age."""
        at_middle = fleets.missed(self.middle)
        missed = np.tile(at_middle.mean(axis=1), (len(self.rows), 1))
        for index, values in enumerate(self.moves):
            effects = np.zeros((len(values), len(at_middle)))
            for place in np.flatnonzero(values != self.middle[index]):
                change = fleets.missed(self._moved(index, values[place])) - at_middle
                effects[place] = _beyond_noise(change.mean(axis=1), change)
            missed += np.column_stack([np.interp(self.rows[:, index], values, by_move) for by_move in effects.T])
        return np.array([Correction(fleets.ages[fleets.places], row).at(fleets.ages) for row in missed])


def _ages_to_simulate(count: int) -> list[int]:
    """The places of all the ages or, of too many, the ends and some that are closer together at the young end."""
    if count <= _MOST_AGES:
        return list(range(count))
    return sorted({round(place) - 1 for place in np.geomspace(1, count, _MOST_AGES)})


class _Fleets:
    """The fleet for ever at some ages of one type. All points and ages share one length and their random numbers."""

    def __init__(self, lives: FleetLives, asset: str, places: list[int]) -> None:
        self.lives, self.asset, self.places = lives, asset, places
        self.ages = np.array(lives.case.candidate_ages(asset, within=lives.years))
        at_middle = [fleet_at_age(Batch(lives.case), asset, age) for age in self.ages[places].tolist()]
        oldest = (fleet_at_age(Batch(case), asset, float(self.ages[-1])) for case in lives.cases)
        self.years = max(fleet.case.scenario.horizon_years for fleet in oldest)
        work = sum(self._as_long(fleet).workload.events for fleet in at_middle) * (len(lives.cases) + _CHECKS)
        self.count = int(np.clip(lives.events / len(lives.assets) / work, _LEAST_REPLICATIONS, _MOST_REPLICATIONS))

    def _as_long(self, fleet: Batch) -> Batch:
        return replace(fleet, case=fleet.case.changed("horizon_years", self.years))

    def _costs(self, case: Case, places: list[int], sampler: Sampler) -> Array:
        """The yearly cost of the fleet over the units of this type, by age and replication."""
        fleets = [self._as_long(fleet_at_age(Batch(case), self.asset, age)) for age in self.ages[places].tolist()]
        samples = sampler.sample(fleets, self.count, sensitivity.SOLVING_LIVES(), keep_yearly_cost)
        return np.array([fleet_cost_per_unit(sample, self.asset) for sample in samples])

    def missed(self, row: Array) -> Array:
        case = case_at(self.lives.case, self.lives.drivers, row)
        closed = eac_by_age(case, self.asset, self.ages[self.places])
        return np.asarray(self._costs(case, self.places, self.lives.sampler) - closed[:, None])

    def check(self, row: Array, place: int) -> tuple[float, float]:
        """How far an age is from the best on other random numbers: in years, and as a share of the cost."""
        places = sorted({*self.places, place})
        case = case_at(self.lives.case, self.lives.drivers, row)
        costs = self._costs(case, places, on_fresh_numbers(self.lives.sampler)).mean(axis=1)
        best, own = int(first_minimum(costs)), places.index(place)
        extra = (costs[own] - costs[best]) / (abs(costs[best]) or 1.0)
        return float(abs(self.ages[place] - self.ages[places[best]])), float(extra)
