"""The level yearly cost of following a policy for ever.

Where every replacement starts the same story afresh, it is E[cost] / E[annuity] of one life. Elsewhere the fleet is
solved over many lives, and `endless_weights` carries those years on for all time.
"""

from dataclasses import dataclass

import numpy as np

from fleetlife.closed_form.curves import cycle_eac
from fleetlife.closed_form.solve import reasons, solve
from fleetlife.model.money import Discounting, endless_slopes, endless_weights
from fleetlife.scenario.case import Case
from fleetlife.scenario.endless import for_ever, lives_are_alike, outlasts_progress, real_rate

ACCURACY = 5e-4
"""Relative, where many lives are solved."""

_MOST_STEPS = 200_000  # years or months, of all the units that start differently


@dataclass(frozen=True)
class ForEver:
    eac: float
    """Of the whole fleet."""
    exact: bool


def long_run(case: Case) -> ForEver:
    """For a fleet that starts new. Where no way is exact, it is the nearest."""
    if case.has_use_factors:
        return _over_many_lives(case.new_in_places()) or ForEver(long_run(_at_mean_use(case)).eac, exact=False)
    assets = case.scenario.assets
    alike = all(lives_are_alike(case, name) for name in assets)
    if not alike and (found := _over_many_lives(case.all_new())):
        return found
    eac = sum(assets[name].units * each for name, each in cycle_eac(case).items())
    return ForEver(eac, exact=alike and not reasons(case.all_new()))


def _at_mean_use(case: Case) -> Case:
    """New units, each with the mean hours of its type's places."""
    assets = dict(case.scenario.assets)
    for name, asset in assets.items():
        excess = sum(row.count * (row.use_factor - 1) for row in asset.in_service)
        assets[name] = asset.at_use(1 + excess / max(asset.units, 1))
    return case.changed("assets", assets).all_new()


def endless(case: Case) -> ForEver | None:
    """For the fleet as the scenario starts it, or None where that would be neither quick nor exact."""
    if real_rate(case) <= 0 or not case.has_units_in_service:
        return long_run(case)
    return None if reasons(case) else _over_many_lives(case)


def _over_many_lives(case: Case) -> ForEver | None:
    unending = for_ever(case)
    years = int(unending.scenario.horizon_years)
    steps = sum(
        (1 + len(asset.in_service) + len(case.schedule.get(name, ())))
        * years
        * (12 if asset.health or asset.hours_per_month else 1)
        for name, asset in case.scenario.assets.items()
    )
    if real_rate(case) < 0 or steps > _MOST_STEPS:
        return None
    solution, money = solve(unending, distribution=False), Discounting.of(case.scenario.economics)
    assert solution.lateness is not None
    weights = endless_weights(money, years)
    eac = sum(solution.opening_cost.values()) * money.endless_share
    eac += sum(weights @ costs for costs in solution.cost_by_year.values())
    eac += np.dot(endless_slopes(money, weights), solution.lateness)
    return ForEver(float(eac), solution.exact and outlasts_progress(unending))
