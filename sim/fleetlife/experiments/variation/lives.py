"""The economic lives at some points: by the closed form, from first lives, or from the fleet followed for ever."""

from collections.abc import Sequence

from fleetlife.economics.age_curves import first_life_curve, life_study, whole_fleet_curve
from fleetlife.economics.method import Method
from fleetlife.economics.studies import events_for_a_life
from fleetlife.engines.batch import Batch
from fleetlife.engines.tally import Keep
from fleetlife.experiments.variation.evaluation import part_of
from fleetlife.results.common import EconomicLife
from fleetlife.results.run import SimulatedLife
from fleetlife.sampling.sample import Sample
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.case import Case

_NUMBERS_KEPT = 1_000_000  # of each point's first rows, from which the error of its life is estimated


def exact_lives(case: Case) -> dict[str, EconomicLife] | None:
    methods = {name: Method(case, name) for name in case.repeatable_types}
    if any(method.reasons for method in methods.values()):
        return None
    return {name: method.closed_form for name, method in methods.items()}


def keep_first_lives(batch: Batch) -> Keep:
    return Keep((batch.layout.total("lcc"),), max(_NUMBERS_KEPT // batch.layout.width, 100))


def simulated_lives(
    sampler: Sampler, batches: Sequence[Batch], count: int, fleets: Sequence[Sample] = ()
) -> list[dict[str, SimulatedLife]]:
    """By point and asset type. The points' own `fleets`, with `keep_first_lives`, serve as first lives if they can."""
    lives = []
    for place, batch in enumerate(batches):
        part = part_of(sampler, place / len(batches), (place + 1) / len(batches))
        serves = {name: Method(batch.case, name).first_life_serves for name in batch.case.repeatable_types}
        events = events_for_a_life(batch, count)
        curves = {name: whole_fleet_curve(part, batch, name, events, most=count) for name in serves if not serves[name]}
        if any(serves.values()):
            study, afforded = life_study(batch, count)
            if fleets and study is batch:
                sample = fleets[place]
            else:
                (sample,) = part.sample([study], afforded, keep=keep_first_lives)
            curves |= {name: first_life_curve(sample, name) for name in serves if serves[name]}
        lives.append({name: curves[name].life() for name in serves})
    return lives
