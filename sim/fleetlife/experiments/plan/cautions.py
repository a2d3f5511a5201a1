"""Warnings about what a plan leaves out, or rests on."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from fleetlife.closed_form.reasons import ends_at_random
from fleetlife.core.messages import plan as says
from fleetlife.core.notices import Notice
from fleetlife.core.paths import join
from fleetlife.economics.network import Flows, Network
from fleetlife.economics.schedules import economic_lives
from fleetlife.economics.short_life import whole_years_mislead
from fleetlife.experiments.plan.as_scenario import ends_with_lists, fixed_arrivals
from fleetlife.experiments.plan.planner import Plan
from fleetlife.experiments.plan.reading import Reader, stated_names
from fleetlife.scenario.case import Case
from fleetlife.scenario.succession import reachable

_SHORT_YEARS = 2  # past this economic life, a whole age is near enough to the best


def about_fleet(case: Case, reader: Reader, plan: Plan) -> Iterator[Notice]:
    assets, untriggered = case.scenario.assets, case.replacing(dict.fromkeys(case.scenario.assets))
    holders = {home: reachable(assets, [home]) for home, asset in assets.items() if asset.units}
    for name, asset in assets.items():
        key = join(("assets", name))
        if not any(name in types for types in holders.values()):
            yield says.NEVER_CONSIDERED().at(key)
            continue
        if len({bool(assets[other].revenue) for other in holders.get(name, ())}) > 1:
            yield says.UNEVEN_REVENUE().at(key)
        if ends_with_lists(asset, case.scenario.horizon_years):
            yield says.LIST_ENDS(years=asset.listed_years).at(key)
        if ends_at_random(untriggered, name):
            age = dict(plan.schedule.ages).get(name)
            yield (says.FAILURES_BUY() if age is None else says.GOES_BY_AGE(years=age)).at(key)
    for name, years in economic_lives(reader.network).items():
        short = reader.network.economics.short_life(name) if years <= _SHORT_YEARS else None
        if short and whole_years_mislead(short):
            yield says.LASTS_MONTHS(years=short["years"], share=short["saving_share"]).at(join(("assets", name)))
    repeated = [stated for stated, name in zip(stated_names(case), reader.names, strict=True) if stated != name]
    if repeated:
        yield says.NAMES_REPEAT(name=repeated[0])


def about_plan(case: Case, reader: Reader, plan: Plan) -> Iterator[Notice]:
    yield from _sold_young(reader.network, plan.flows)
    for path in fixed_arrivals(case, reader.schedule(plan)):
        yield says.ARRIVES_AS_STATED().at(join(("uncertainty", path)))


def _sold_young(network: Network, flows: Flows) -> Iterator[Notice]:
    """A plan may park money in a new unit for a year, if it loses little of its value."""
    counts = Counter[str]()
    for arc in np.flatnonzero((flows > 0) & (network.stage > 0) & (network.cash < 0)):
        holder = network.nodes[network.tail[arc]]
        if network.time[arc] - holder.born == 1:
            counts[holder.asset] += int(flows[arc])
    for asset, count in counts.items():
        yield says.SOLD_YOUNG(count=count).at(join(("assets", asset, "resale")))
