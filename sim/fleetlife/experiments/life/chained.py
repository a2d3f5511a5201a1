"""The economic life of a unit that better or other machines follow."""

import math
from dataclasses import replace
from itertools import islice, takewhile

import numpy as np

from fleetlife.closed_form.curves import LifeCurve
from fleetlife.closed_form.reasons import Reason, ends_at_random
from fleetlife.core.paths import join
from fleetlife.experiments.life.chain import Chain, Chains, changes_with_time
from fleetlife.experiments.life.economic import Candidate, Curves, life_of, stated_reasons
from fleetlife.experiments.life.new_unit import NewType
from fleetlife.experiments.life.places import takes_turns
from fleetlife.experiments.short_life import whole_years_mislead
from fleetlife.model.money import Array
from fleetlife.results.life import AssetLife, Purchase

_MOST_PURCHASES = 12


def life_in_chain(chains: Chains, name: str) -> tuple[AssetLife, Curves]:
    """The life of a type's first purchase, with the best chain after it. Where like follows like, its own answer."""
    new = chains.types[name]
    if not changes_with_time(chains.assets, [name]):
        return new.answer
    spread = new.simulated and takes_turns(new.case, name)
    chain = chains.in_places_of(name, [name]).of([name], new.chain.first.share if spread else None)
    start, alike = chain.first_date(name), new.answer[0]
    bought = list(islice(chain.purchases([name], name, start), _MOST_PURCHASES))
    if not chains.assets[name].has_progress and all(purchase["asset"] == name for purchase in bought):
        return new.answer
    life, curves = _first_life(chain, name, start)
    stated = new.as_stated.answer[0].get("short_life")
    if stated and whole_years_mislead(stated) and name in chain.successors(name) and stated["eac"] < life["eac"]:
        return new.answer  # no chain of whole years beats its own short life
    later = islice(chain.purchases(chain.successors(name), name, start + life["years"]), _MOST_PURCHASES - 1)
    following, horizon = list(later), new.case.scenario.horizon_years
    first: Purchase = {"at_years": bought[0]["at_years"], "asset": name, "keep_years": life["years"]}
    life["chain"] = {
        "purchases": [first, following[0], *takewhile(lambda p: p["at_years"] < horizon, following[1:])],
        "like_for_like": {"years": alike["years"], "eac": alike["eac"]},
    }
    reasons = _reasons(chains, name, [purchase["asset"] for purchase in bought])
    life["exact"], life["reasons"] = not reasons, stated_reasons(reasons)
    life["crossing_years"] = alike["crossing_years"] if start == 0 else None
    if life["limit_reason"] == "horizon":
        life["limit_reason"] = new.why_none()
    if _outgrows_discounting(chain, bought[-1]["asset"]):
        life["chain_present_cost"] = None
    return life, curves


def _first_life(chain: Chain, name: str, start: float) -> tuple[AssetLife, Curves]:
    model = chain.models[name]

    def own(ages: Array) -> LifeCurve:
        return model.at_level(model.parts(ages), start)

    added = chain.sequel(model.unit, chain.successors(name), name, first=name, start=start)

    def with_sequel(ages: Array) -> LifeCurve:
        curve = own(ages)
        return replace(curve, capital=curve.capital + added(curve))

    arrivals = [chain.first_date(other) - start for other in chain.models]
    price, breaks = model.unit.price * model.price_level(start), np.append(model.unit.breaks, arrivals)
    life, curves = life_of(Candidate(with_sequel, model.unit.last, chain.money, price, breaks, one_life=own))
    yearly = own(model.unit.years)
    for row, amount in zip(life["table"], added(yearly) / yearly.annuity, strict=True):
        row["capital"] -= amount
        row["successors"] = amount
    if curves:
        drawn = own(curves["age_years"])
        curves["successors"] = added(drawn) / drawn.annuity
        curves["capital"] = curves["capital"] - curves["successors"]
    return life, curves


def _reasons(chains: Chains, name: str, bought: list[str]) -> list[Reason]:
    types: list[NewType] = [chains.types[other] for other in dict.fromkeys([name, *bought])]
    reasons = [reason for new in types for reason in new.reasons]
    for new in types:
        if ends_at_random(new.case, new.name):
            reasons.append(Reason.of("fatal_succession", join(("assets", new.name, "failures"))))
    return list(dict.fromkeys(reasons))


def _outgrows_discounting(chain: Chain, name: str) -> bool:
    return any(math.log1p(rate) >= chain.money.decay for _, rate in chain.models[name].progress)
