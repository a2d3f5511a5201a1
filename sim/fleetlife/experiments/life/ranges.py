"""How far an economic life moves with what is not known: its resale values, and the errors of a fit.

Each variant moves the answer's own curve by as much as the closed form moves. So what simulation and successors add to
that curve stays as it is.
"""

import math
from statistics import NormalDist
from typing import Any

import numpy as np

from fleetlife.closed_form.reasons import ends_at_random
from fleetlife.core import paths
from fleetlife.economics.holdings import Correction, eac_by_age
from fleetlife.economics.life import Curves
from fleetlife.economics.minimum import minimum_of, whole
from fleetlife.model.inputs import Uncertainty
from fleetlife.model.money import Array, resale_values
from fleetlife.results.life import AssetLife, FittedRange, LifeUnderResale, ResaleCase
from fleetlife.scenario.assets import Depreciation
from fleetlife.scenario.case import Case
from fleetlife.scenario.policies import Policy
from fleetlife.scenario.schema import correlations_of, uncertain_inputs
from fleetlife.scenario.source import AssetSource
from fleetlife.scenario.uncertain import target_in

TYPICAL_LOSSES: dict[ResaleCase, tuple[float, float]] = {
    "slow": (0.15, 0.07),
    "medium": (0.25, 0.12),
    "fast": (0.35, 0.20),
}
"""The share of its value that a machine loses in its first year, and in each later one. They are illustrative."""

_DRAWS = 100
_DRAWS_IN_A_TAIL = 5
_MOST_AGES = 150
_MARGIN_IN_ERRORS = 1.96


def typical_resale(price: float, curve: str, years: int) -> Array:
    """The value at ages 1 to `years` under one of `TYPICAL_LOSSES`."""
    first, later = next(losses for name, losses in TYPICAL_LOSSES.items() if name == curve)
    return price * (1 - first) * (1 - later) ** np.arange(float(years))


def add_ranges(stated: Case, name: str, life: AssetLife, curves: Curves, seed: int) -> None:
    """Give a life its `other_resale` and its `fitted_range`, where they apply."""
    asset, source = stated.scenario.assets[name], stated.scenario.source
    cover = source.assets.get(name) if source else None
    years = life["short_life"]["years"] if "short_life" in life else life["years"]
    is_machine = asset.price > 0 and years >= 1 and not ends_at_random(stated.replacing({name: None}), name)
    lacks_resale = asset.resale is None and is_machine
    if not (lacks_resale or cover):
        return
    variants = _Variants(stated, name, life, curves)
    cases = variants.typical_resale() if lacks_resale else variants.other_bridges(cover)
    if cases:
        life["other_resale"] = [variants.under(case, values) for case, values in cases.items()]
    if cover and (found := variants.fitted_range(cover, seed)):
        life["fitted_range"] = found


class _Variants:
    def __init__(self, stated: Case, name: str, life: AssetLife, curves: Curves) -> None:
        self.case, self.name = _alone(stated, name), name
        self.asset = self.case.scenario.assets[name]
        self.ages = np.array([float(row["year"]) for row in life["table"]])
        eac = np.array([row["eac"] for row in life["table"]])
        if curves:
            ages, every = curves["age_years"], math.ceil(len(curves["eac"]) / _MOST_AGES)
            shown = np.union1d(np.arange(0, len(ages), every), [np.argmin(curves["eac"]), len(ages) - 1])
            self.ages, eac = ages[shown], curves["eac"][shown]
        self._correction = Correction.between(eac, self.case, name, self.ages)
        self.resale = resale_values(self.asset.price, self.asset.resale, math.ceil(self.ages[-1]))[1:]
        self.years = np.arange(1, len(self.resale) + 1)

    def _eac(self, case: Case, resale: Array | None) -> Array:
        if resale is not None:
            path = paths.join(("assets", self.name, "resale"))
            case = case.changed(path, Depreciation.model_construct(values=resale.tolist()))
        return eac_by_age(case, self.name, self.ages, self._correction)

    def under(self, curve: ResaleCase, resale: Array) -> LifeUnderResale:
        found = minimum_of(self.ages.tolist(), self._eac(self.case, resale))
        first = 1 - resale[0] / self.asset.price
        life: LifeUnderResale = {
            "curve": curve,
            "first_year_loss": first,
            "years": whole(found["years"]),
            "eac": found["eac"],
            "at_limit": found["at_limit"],
        }
        if curve in TYPICAL_LOSSES:
            life["later_loss"] = TYPICAL_LOSSES[curve][1]
        return life

    def typical_resale(self) -> dict[ResaleCase, Array]:
        return {curve: typical_resale(self.asset.price, curve, len(self.years)) for curve in TYPICAL_LOSSES}

    def other_bridges(self, cover: AssetSource | None) -> dict[ResaleCase, Array]:
        """The lowest and the highest likely ways from the price to the youngest sale."""
        youngest = math.ceil(cover.sales_ages[0]) if cover and cover.sales_ages else 0
        if not 1 < youngest < len(self.resale) or not self.resale[youngest] > 0:
            return {}
        price, (first, second), is_bare = (
            self.asset.price,
            self.resale[youngest - 1 : youngest + 1],
            self.years < youngest,
        )
        carried_back = first * (first / second) ** np.maximum(youngest - self.years, 0)
        straight = price + (first - price) * self.years / youngest
        return {
            "early_loss": np.where(is_bare, np.minimum(carried_back, self.resale), self.resale),
            "straight_line": np.where(is_bare, straight, self.resale),
        }

    def fitted_range(self, cover: AssetSource, seed: int) -> FittedRange | None:
        uncertainty, margins = Uncertainty.of(self.case.scenario), cover.resale_margins if self.asset.resale else None
        if not (uncertainty or margins):
            return None
        draws = uncertainty.spread(seed, _DRAWS) if uncertainty else {}
        scores = map(NormalDist().inv_cdf, (np.random.default_rng([seed, 1]).permutation(_DRAWS) + 0.5) / _DRAWS)
        known, lives = self.case.changed("uncertainty", {}), []
        for draw, score in enumerate(scores):
            case, resale = known, None
            for path, values in draws.items():
                case = case.drawn(path, values[draw])
            if margins:
                asset = case.scenario.assets[self.name]
                spread = 1 + np.array(margins)[np.minimum(self.years, len(margins)) - 1]
                resale = resale_values(asset.price, asset.resale, len(self.years))[1:]
                resale = np.minimum(resale * spread ** (score / _MARGIN_IN_ERRORS), asset.price)
            lives.append(minimum_of(self.ages.tolist(), self._eac(case, resale)))
        low, *_, high = sorted(life["years"] for life in lives)[_DRAWS_IN_A_TAIL:-_DRAWS_IN_A_TAIL]
        least, *_, most = sorted(life["eac"] for life in lives)[_DRAWS_IN_A_TAIL:-_DRAWS_IN_A_TAIL]
        return {
            "low": whole(float(low)),
            "high": whole(float(high)),
            "high_at_limit": bool(high == self.ages[-1]),
            "draws": _DRAWS,
            "eac": {"low": least, "high": most},
        }


def _alone(stated: Case, name: str) -> Case:
    """The type by itself and new, with the uncertain inputs that bear on it. A whole fleet would be slow to vary."""
    scenario, rules = stated.owning(name).all_new([name]).scenario, stated.rules(name)
    asset = scenario.assets[name].model_copy(update={"replaced_by": None, "rebuild": None, "available_from_years": 0.0})
    job = rules.replace and rules.replace.model_copy(update={"schedule": None, "with": None})
    homes = {paths.join(("assets", name)) + ".": paths.join(("assets", name)) + ".", "economics.": "economics."}
    for rule in ("overhaul", "inspection", "change_outs"):
        homes[stated.key_of(name, rule) + "."] = paths.join(("policies", stated.name, rule)) + "."

    def is_own(target: str) -> bool:
        """Unlike another type's part in a table that several share."""
        keys = paths.split(target.removeprefix(stated.key_of(name, "change_outs") + "."))
        return keys[0] != "parts" or keys[1] in asset.failures

    moved = {}
    for path in uncertain_inputs(stated.scenario):
        target = target_in(stated, path) or ""
        for old, new in homes.items():
            if target.startswith(old) and "in_service" not in paths.split(target)[2:3] and is_own(target):
                moved[path] = new + target.removeprefix(old)
    table: dict[str, Any] = {target: stated.scenario.uncertainty[path] for path, target in moved.items()}
    pairs = [pair for pair in correlations_of(stated.scenario) if set(pair.between) <= moved.keys()]
    if pairs:
        table["correlations"] = [p.model_copy(update={"between": [moved[path] for path in p.between]}) for p in pairs]
    # Lists by age may end before the horizon, so the checks on a draw need a replacement where they end.
    last = {"at_years": stated.last_age(name)}
    policy = Policy.model_validate({"replace": (job.model_dump(exclude_none=True) if job else {}) | last})
    policy = policy.model_copy(update={rule: table for rule, table in rules if rule != "replace"})
    changes = {"assets": {name: asset}, "policies": {stated.name: policy}, "uncertainty": table, "source": None}
    return Case(scenario.model_copy(update=changes), stated.name)
