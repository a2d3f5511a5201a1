"""What varied paths get for nothing. The cases are compared, so a path that holds a whole table counts too."""

import math
from collections.abc import Iterator, Sequence

from fleetlife.core import paths
from fleetlife.core.messages import variation
from fleetlife.core.notices import Notice
from fleetlife.engines.batch import Batch
from fleetlife.experiments.variation.variants import Variants, overlap
from fleetlife.scenario.case import Case, case_of
from fleetlife.scenario.cautions import most_held


def at_the_ends(variants: Variants) -> list[Case]:
    """The cases with every path at its first value, and at its last, where they are valid."""
    ends = [(0, len(axis.values) - 1) if axis.values else (axis.low, axis.high) for axis in variants.axes]
    found = map(variants.at, zip(*ends, strict=True))
    return [batch.case for batch in found if isinstance(batch, Batch)]


def free_additions(variants: Variants, tried: Sequence[Case]) -> Iterator[Notice]:
    """Warnings where some point has more crews or spares than another, or than the scenario, and they have no cost."""
    stated = case_of(variants.base, variants.policy).scenario
    scenarios = [case.scenario for case in tried]
    fewest = min(scenario.fleet.crews or math.inf for scenario in (stated, *scenarios))
    if any((s.fleet.crews or math.inf) > fewest and not s.fleet.crew_cost_per_year for s in scenarios):
        yield variation.FREE_CREWS().at("fleet.crews")
    for name in dict.fromkeys(name for scenario in scenarios for name in scenario.spares):
        spares = [scenario.spares[name] for scenario in scenarios if name in scenario.spares]
        stocks = {most_held(spare) for spare in (*spares, stated.spares.get(name))}
        if any(most_held(s) > min(stocks) and not (s.price or s.holding_cost_per_year) for s in spares):
            yield variation.FREE_SPARES().at(paths.join(("spares", name)))


def free_changes(variants: Variants, tried: Sequence[Case]) -> Iterator[Notice]:
    """Warnings where a point changes the price, costs or revenue of units that are already in service."""
    stated = case_of(variants.base, variants.policy).scenario
    for name, asset in stated.assets.items():
        for key in ("price", "annual_costs", "consumption", "failures", "revenue") if asset.in_service else ():
            path = paths.join(("assets", name, key))
            varied = any(overlap(path, axis.path) for axis in variants.axes)
            if varied and any(paths.lookup(case.scenario, path) != paths.lookup(stated, path) for case in tried):
                yield variation.FREE_CHANGE_IN_SERVICE().at(path)
