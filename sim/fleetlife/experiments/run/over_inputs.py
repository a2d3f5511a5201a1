"""What one would decide if the uncertain inputs were known: the best policy and the economic life at each draw."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from fleetlife.closed_form.solve import solve
from fleetlife.core.messages import run as messages
from fleetlife.economics.age_curves import AgeCurve, ages_of, ages_summary, life_study, mean_eac
from fleetlife.economics.holdings import eac_by_age
from fleetlife.economics.method import Method
from fleetlife.economics.minimum import first_minimum
from fleetlife.economics.studies import identity
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Array
from fleetlife.model.inputs import Uncertainty
from fleetlife.results.run import LifeOverInputs
from fleetlife.sampling.ranking import chances_of_least
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.case import Case
from fleetlife.scenario.uncertain import target_in

_LEAST_DRAWS, _MOST_DRAWS = 100, 1000
_INNER_REPLICATIONS = 200
_MOST_YEARS_SOLVED = 400  # of all units in service. A larger fleet is quicker to simulate, and its mean is sharp
_SHARE_OF_THE_RUN = 0.25
Basis = Literal["closed_form", "simulation"]


@dataclass(frozen=True)
class _Repeated:
    """Each draw of the inputs, for so many replications in a row."""

    draws: dict[str, Array]
    times: int

    def draw(self, seed: int, first: int, count: int) -> dict[str, Array]:
        return {path: values[np.arange(first, first + count) // self.times] for path, values in self.draws.items()}


class OverInputs:
    """Expected values at each draw come from the closed form where that is exact, and else from simulation."""

    def __init__(self, sampler: Sampler, uncertainty: Uncertainty, replications: int) -> None:
        self._sampler, self._replications = sampler, replications
        self.count = min(replications, int(np.clip(replications // 4000, _LEAST_DRAWS, _MOST_DRAWS)))
        self._draws = uncertainty.spread(sampler.seed, self.count)
        self._curves: dict[Hashable, tuple[dict[str, Array], Basis]] = {}

    def _cases(self, case: Case) -> list[Case]:
        known = case.changed("uncertainty", {})
        targets = {path: target for path in self._draws if (target := target_in(known, path))}
        cases = [known] * self.count
        for path, target in targets.items():
            cases = [case.drawn(target, value) for case, value in zip(cases, self._draws[path], strict=True)]
        return cases

    def _inner(self, batch: Batch) -> int:
        """The replications at each draw: a share of the run's own work in all, or more where that is cheap."""
        affordable = (1e4 if self._sampler.engine_for(batch) == "simpy" else 1e7) / batch.workload.events
        return int(
            np.clip(max(affordable, _SHARE_OF_THE_RUN * self._replications) / self.count, 2, _INNER_REPLICATIONS)
        )

    def chances_best(self, batches: list[Batch]) -> list[float]:
        """For each policy, the share of the draws at which its expected life-cycle cost is least."""
        if len(batches) == 1:
            return [1.0]
        means = self._exact_means(batches)
        if means is None:
            inner = min(map(self._inner, batches))
            repeated = [replace(batch, inputs=_Repeated(self._draws, inner)) for batch in batches]
            samples = self._sampler.sample(repeated, self.count * inner, messages.POLICIES_OVER_INPUTS())
            means = [sample.lcc.reshape(self.count, inner).mean(axis=1) for sample in samples]
        return chances_of_least(means)

    def _exact_means(self, batches: list[Batch]) -> list[Array] | None:
        scenario = batches[0].case.scenario
        years = scenario.horizon_years * sum(len(asset.in_service) for asset in scenario.assets.values())
        if years > _MOST_YEARS_SOLVED or any(batch.custom for batch in batches):
            return None
        means = []
        for batch in batches:
            own = []
            for case in self._cases(batch.case):
                solution = solve(case, distribution=False)
                if not solution.exact:
                    return None
                own.append(solution.mean)
            means.append(np.array(own))
            self._sampler.tell(messages.POLICIES_OVER_INPUTS(), len(means) / len(batches))
        return means

    def life(self, batch: Batch, asset: str, curve: AgeCurve) -> tuple[LifeOverInputs, Array]:
        """The distribution of the economic life, and the share of each of a curve's ages."""
        method: Basis = "closed_form"
        if curve.basis == "whole_fleet":
            eac = self._shifted(batch.case, asset, curve)
        else:
            study = life_study(batch, self._replications)[0]
            key = identity(study)
            if key not in self._curves:
                self._curves[key] = self._first_lives(study)
            curves, method = self._curves[key]
            eac = curves[asset]
        spread, shares = ages_summary(curve.ages, first_minimum(eac))
        return {**spread, "draws": self.count, "method": method}, shares

    def _shifted(self, case: Case, asset: str, curve: AgeCurve) -> Array:
        """The closed form at each draw, with the correction that takes its mean to the simulated curve."""
        solved = np.array([eac_by_age(known, asset, curve.ages) for known in self._cases(case)])
        return solved + (curve.eac - solved.mean(axis=0))

    def _first_lives(self, study: Batch) -> tuple[dict[str, Array], Basis]:
        cases = self._cases(study.case.from_new(replace=False))
        assets = list(study.case.scenario.assets)
        exact = None if study.custom else self._exact_curves(cases, {name: ages_of(study, name) for name in assets})
        if exact is not None:
            return exact, "closed_form"
        batches = [replace(study, case=case, inputs=None) for case in cases]
        samples = self._sampler.sample(batches, self._inner(study), messages.LIFE_OVER_INPUTS())
        return {name: np.array([mean_eac(sample, name) for sample in samples]) for name in assets}, "simulation"

    def _exact_curves(self, cases: list[Case], ages: dict[str, list[float]]) -> dict[str, Array] | None:
        curves: dict[str, list[Array]] = {name: [] for name in ages}
        for done, case in enumerate(cases, 1):
            for name in ages:
                if Method(case, name).reasons:
                    return None
                curves[name].append(eac_by_age(case, name, ages[name]))
            self._sampler.tell(messages.LIFE_OVER_INPUTS(), done / len(cases))
        return {name: np.array(own) for name, own in curves.items()}
