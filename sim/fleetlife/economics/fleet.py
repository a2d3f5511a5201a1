"""A fleet's economics under one policy: the cost curve of each type in each place, and the chains that they make."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fleetlife.closed_form.reasons import Reason, about_inputs, about_one_life
from fleetlife.economics.chain import Chain
from fleetlife.economics.holdings import Correction, Holdings
from fleetlife.economics.method import Method
from fleetlife.economics.places import Defender, Place, defenders_of, mean_place, untriggered
from fleetlife.economics.short_life import short_life
from fleetlife.model.money import Array, Discounting
from fleetlife.results.life import LifeSimulation
from fleetlife.results.short_life import ShortLife
from fleetlife.scenario.case import Case
from fleetlife.scenario.succession import reachable

_MOST_ROWS = 16  # that stand for a type's units in service, in what they save over new ones


@dataclass(frozen=True)
class Simulated:
    """What the simulator finds of a type in its own places."""

    correction: Correction
    summary: LifeSimulation
    short_life: ShortLife | None = None


class FleetEconomics:
    """Each part is worked out when it is first asked for, and once."""

    def __init__(
        self, case: Case, simulated: Mapping[str, Simulated] | None = None, stated: "FleetEconomics | None" = None
    ) -> None:
        self.case = case
        self.assets = case.scenario.assets
        self.money = Discounting.of(case.scenario.economics)
        self.simulated = dict(simulated or {})
        self.stated: FleetEconomics = stated or self
        """Of a variant, the economics that it varies. The choice of method is made there."""
        self._methods: dict[str, Method] = {}
        self._reasons: dict[str, list[Reason]] = {}
        self._defenders: dict[str, list[Defender]] = {}
        self._holdings: dict[tuple[str, Place], Holdings] = {}
        self._as_it_stands: dict[str, Holdings] = {}
        self._chains: dict[tuple[frozenset[str], Place], Chain] = {}
        self._short_lives: dict[str, ShortLife | None] = {}

    def corrected(self, simulated: Mapping[str, Simulated]) -> "FleetEconomics":
        """The same fleet with what the simulator adds to some of its types."""
        if not simulated:
            return self
        economics = FleetEconomics(self.case, self.simulated | dict(simulated))
        economics._methods = self._methods
        return economics

    def variant(self, case: Case) -> "FleetEconomics":
        """The fleet at other rates or values. What the simulator adds to the closed form stays as it is."""
        return FleetEconomics(case, self.simulated, self.stated)

    @cached_property
    def at_real_ages(self) -> "FleetEconomics":
        """The variant in which any age can be chosen."""
        if self.money.continuous:
            return self
        return self.variant(self.case.changed("economics.timing", "continuous"))

    @cached_property
    def without_progress(self) -> Case:
        """The case with every unit at the prices of time 0. Progress is the chain's business."""
        assets = {name: asset.model_copy(update={"progress": None}) for name, asset in self.assets.items()}
        return self.case.changed("assets", assets)

    def method(self, name: str) -> Method:
        stated = self.stated
        if name not in stated._methods:
            stated._methods[name] = Method(stated.without_progress, name, real_ages=stated.money.continuous)
        return stated._methods[name]

    def reasons(self, name: str) -> list[Reason]:
        """Why one life of a type is not priced exactly, in any place. Finding them reads the whole register."""
        if name not in self._reasons:
            case = untriggered(self.case)
            self._reasons[name] = [*about_one_life(case, name), *about_inputs(case)]
        return self._reasons[name]

    def defenders(self, home: str) -> list[Defender]:
        if home not in self._defenders:
            self._defenders[home] = list(defenders_of(self.case, home))
        return self._defenders[home]

    def holdings(self, name: str, place: Place | None = None) -> Holdings:
        """A type in a place, or in the mean of its own. A correction goes by the operating hours."""
        place = place or mean_place(self.case, name)
        if (name, place) not in self._holdings:
            correction = None
            if name in self.simulated:
                hours = place.use_factor * place.share / self.method(name).holdings.place.share
                correction = self.simulated[name].correction.times(hours)
            self._holdings[name, place] = Holdings(self.case, name, place, correction)
        return self._holdings[name, place]

    def chain(self, names: Sequence[str], place: Place) -> Chain:
        """For some first choices, and all that may follow them."""
        members = reachable(self.assets, names)
        key = frozenset(members), place
        if key not in self._chains:
            units = {name: self.holdings(name, place).new for name in members}
            own = [name for name in members if name in self.simulated and self.holdings(name).place == place]
            lives = {name: self.as_it_stands(name).new.economic_life for name in own}
            self._chains[key] = Chain(units, self.assets, lives=lives)
        return self._chains[key]

    def as_it_stands(self, name: str) -> Holdings:
        """The holdings whose EAC is the type's answer.

        A type that shares things has no cost apart from its fleet, so its EAC is a unit's share of that fleet's, with
        the units in service at their resale value.
        """
        holdings = self.holdings(name)
        if holdings.correction is None or self.simulated[name].summary["from_new"]:
            return holdings
        if name not in self._as_it_stands:
            saved = self.saved_by_keeping(name, holdings.correction.ages)
            self._as_it_stands[name] = Holdings(self.case, name, holdings.place, holdings.correction.plus(-saved))
        return self._as_it_stands[name]

    def saved_by_keeping(self, name: str, ages: Array) -> Array:
        """For a type's mean unit, the level yearly saving of keeping it to each age over starting with a new one."""
        owned = [defender for defender in defenders_of(self.case.at_own_use(name), name) if defender.row]
        owned.sort(key=lambda defender: (defender.place.share, defender.age))
        by_place = {place: Holdings(self.case, name, place) for place in {defender.place for defender in owned}}
        eac = {place: holdings.closed_form(ages).eac for place, holdings in by_place.items()}
        size = math.ceil(len(owned) / _MOST_ROWS)
        saved = np.zeros_like(ages)
        for start in range(0, len(owned), size):
            alike = owned[start : start + size]
            defender = alike[len(alike) // 2]
            holdings = by_place[defender.place]
            saving = np.full_like(ages, -holdings.changeover(0.0))
            is_kept = ages > defender.age + 1e-6
            if is_kept.any():
                curve = holdings.in_service(defender.row).at(ages[is_kept] - defender.age)
                saving[is_kept] = eac[defender.place][is_kept] * curve.annuity - curve.cost
            saved += saving * sum(other.count for other in alike)
        return self.money.endless_share * saved / self.assets[name].units

    def short_life(self, name: str) -> ShortLife | None:
        """An age between whole years that is the better advice, in the case as it is stated."""
        stated = self.stated
        if name in stated.simulated:
            return stated.simulated[name].short_life
        if name not in stated._short_lives:
            is_exact = all(reason.code == "later_lives" for reason in stated.method(name).reasons)
            stated._short_lives[name] = short_life(stated.holdings(name), exact=is_exact)
        return stated._short_lives[name]
