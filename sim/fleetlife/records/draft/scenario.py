"""The whole scenario: its assets, a horizon long enough to hold their lives, and the policies worth comparing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fleetlife.core import limits
from fleetlife.core.messages import fit as messages
from fleetlife.core.messages import fleets
from fleetlife.core.notices import Notice
from fleetlife.records.draft import outline
from fleetlife.records.draft.asset import AssetDraft, Shared
from fleetlife.records.draft.from_costs import CostDraft
from fleetlife.records.draft.from_log import SHORT_LIFE, LogDraft
from fleetlife.records.draft.prices import Price, Purchases, price_of
from fleetlife.records.draft.text import Text
from fleetlife.records.draft.units import InService
from fleetlife.records.fleet.fitting import Fleet, by_class
from fleetlife.records.fleet.group import Group
from fleetlife.records.options import Given
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.vocabulary import FAILURE
from fleetlife.records.resale.market import Market
from fleetlife.records.yearly.classes import CostClass
from fleetlife.results.fleet import DraftedAsset
from fleetlife.scenario.source import asset_source, source_toml
from fleetlife.tables.dates import date_option, iso
from fleetlife.tables.register import Register
from fleetlife.tables.words import listed

_TODAY = "today"


@dataclass(frozen=True)
class Origin:
    """The records that a draft comes from."""

    source: str
    last_day: str | None
    held: str
    """What they hold, in a few words."""
    price_date: str | None
    currency: str
    register: Register | None


class Draft:
    def __init__(self, assets: Sequence[AssetDraft], origin: Origin) -> None:
        self.origin = origin
        self.shared = assets[0].shared
        self.notes = outline.question_one_price(self.shared.given, len(assets))
        self.has_classes = len(assets) > 1
        self.lists_units = sum(len(asset.rows) for asset in assets) <= outline.MOST_UNITS
        self.assets = list(assets)
        if not self.lists_units:
            self.notes.append(fleets.TOO_MANY_TO_LIST(limit=outline.MOST_UNITS))
        elif any(asset.rows for asset in assets):
            self.assets = [asset for asset in assets if asset.rows]
            if gone := [asset.name for asset in assets if not asset.rows]:
                self.notes.append(fleets.CLASSES_GONE(classes=listed(gone)))
        oldest = max(asset.oldest_years for asset in assets)
        self.searched = outline.years_searched(oldest)
        self.is_continuous = any(asset.fails_young for asset in self.assets)
        self.lives = self._lives()
        unsold = [asset.name for asset in self.assets if asset.resale is None]
        if not self.is_continuous and any(self.lives.get(name, math.inf) < SHORT_LIFE for name in unsold):
            self.is_continuous = True
            self.lives = self._lives()
        self.horizon = outline.horizon_of(self.shared.given, oldest, self.lives)

    def _lives(self) -> dict[str, float]:
        aged = [asset.name for asset in self.assets if asset.ages]
        return outline.lives_in(self._text(self.searched, is_final=False), aged)

    def text(self, said: list[Notice]) -> str:
        """Of what was `said` of the files, the warnings that bear on an answer go into it."""
        text = self._text(self.horizon, is_final=True)
        if left_out := text.put_uncertainty():
            self.notes.append(fleets.UNCERTAINTY_CUT(count=left_out, limit=limits.ENTRIES))
        register, market, as_of = self.origin.register, self.shared.market, self.shared.as_of
        files = {self.origin.source: self.origin.last_day}
        if register:
            files.setdefault(register.table.source, iso(as_of) if as_of else None)
        if market:
            files.setdefault(market.summary["source"], market.summary["last_sale"])
        assets = {asset.name: asset_source(asset.ages, asset.resale, asset.caveats()) for asset in self.assets}
        caveats = [note for note in [*said, *self.notes] if note.is_a(*outline.CAVEATS)]
        return f"{text}\n{source_toml(files, assets, caveats)}"

    def warnings(self) -> list[Notice]:
        """Those of the last `text`."""
        said = {asset.name: list(asset.warnings) for asset in self.assets}
        for asset in self.assets:
            if asset.must_have_a_life and asset.name not in self.lives:
                said[asset.name].append(fleets.NO_LIFE(years=self.searched))
        if not self.has_classes:
            return [*self.notes, *dict.fromkeys(said[self.assets[0].name])]
        return [*self.notes, *by_class(said)]

    def summary(self) -> dict[str, DraftedAsset]:
        return {
            asset.name: {
                "price": asset.price.amount,
                "units": len(asset.rows) if self.lists_units else 0,
                "hours_per_year": asset.hours_per_year,
                "oldest_years": asset.oldest_years,
                "life_years": self.lives.get(asset.name),
                "resale": asset.resale,
            }
            for asset in self.assets
        }

    def _text(self, horizon: float, *, is_final: bool) -> Text:
        text, origin = Text(), self.origin
        text.comment(f"Written by `fleetlife fit` from {origin.held}.")
        if self.shared.as_of:
            text.comment(f"Time 0 is {iso(self.shared.as_of)}, the day of the units' ages. --as-of sets another.")
        if origin.price_date:
            text.comment(f"The costs are at the prices of {origin.price_date}.")
        practice = {asset.name: found for asset in self.assets if is_final and (found := asset.age_in_practice())}
        outline.put_head(text, self.shared.given, origin.source, origin.currency, horizon)
        if practice:
            text.put("baseline", _TODAY, "today's practice, against which savings are counted")
        outline.put_economics(text, self.shared.given)
        if self.is_continuous:
            text.put("timing", "continuous", "whole years are too coarse for so short a life")
        text.put_plan(horizon)
        for asset in self.assets:
            asset.write(text, horizon, with_units=is_final and self.lists_units)
        overhauls = {asset.name: rule for asset in self.assets if (rule := asset.overhaul())}
        text.lines.append("")
        text.comment("`fleetlife life` studies the first policy, and `fleetlife run` compares them all.")
        for name, rule in overhauls.items():
            text.table("policies", "overhaul", *self._scope(name))
            text.put("overhaul", rule, "the mean of the log's completed intervals")
        text.table("policies", "keep")
        lives = self.lives if is_final else {}
        drafted = {name: (float(f"{life:.3g}"), "its economic life, as drafted") for name, life in lives.items()}
        for policy, ages in (("economic-life", drafted), (_TODAY, practice)):
            for name in [asset.name for asset in self.assets if ages and asset.name in ages | overhauls]:
                text.table("policies", policy, *self._scope(name))
                if name in overhauls:
                    text.put("overhaul", overhauls[name])
                if name in ages:
                    text.put("replace", {"at_years": ages[name][0]}, ages[name][1])
        return text

    def _scope(self, name: str) -> tuple[str, ...]:
        return ("assets", name) if len(self.assets) > 1 else ()


def _prices(
    source: str, given: Given, purchases: dict[str, Purchases | None], needed: list[Notice]
) -> dict[str, Price]:
    """Of each class. `needed` is what else the draft lacks."""
    prices = {name: price for name, own in purchases.items() if (price := price_of(name, given, own))}
    lacking = [own.size.of_class if own and own.size else name for name, own in purchases.items() if name not in prices]
    unpriced = list(dict.fromkeys(lacking))
    outline.refuse_to_invent(source, given, unpriced, needed, has_classes=len(purchases) > 1)
    return prices


def draft_of_log(
    fleet: Fleet, units: dict[str, InService], given: Given, market: Market | None, currency: str
) -> Draft:
    whole, records = fleet.whole, fleet.whole.records
    source, roster = records.rows.table.source, records.roster if isinstance(records, Log) else None
    needed = list(dict.fromkeys(group.usage.lacking for group in fleet.groups if group.usage.per_year is None))
    if given.failure_cost is None and whole.failure_cost is None:
        needed.append(messages.NEEDS_FAILURE_COST())
    prices = _prices(source, given, {group.name: _purchases(group) for group in fleet.groups}, needed)
    as_of = whole.presence.as_of if whole.presence else None
    shared = Shared(given, prices, market, roster.register if roster else None, as_of)
    assets = []
    for group in fleet.groups:
        own = np.flatnonzero(group.records.has_units).tolist() if isinstance(group.records, Log) else []
        places = {records.rows.names[i][: limits.NAME_LENGTH]: int(roster.position[i]) for i in own if roster}
        is_whole = group.records is records
        assets.append(LogDraft(group.name, shared, places, group, units.get(group.name), whole.cost(FAILURE), is_whole))
    day = None
    if isinstance(records, Log) and (period := records.observed.period):
        day = period["end"]
    elif isinstance(records, Log) and records.clock.date is not None:
        day = iso(np.nanmax(records.clock.date[records.rows.kept], initial=1))
    data = whole.found.summary["data"]
    held = f"{data['failures']:,} failures of {data['units']:,} unit(s)"
    return Draft(
        assets, Origin(source, day, held, whole.costs.price_date if whole.costs else None, currency, shared.register)
    )


def _purchases(group: Group) -> Purchases | None:
    log, day = group.records, None
    if not isinstance(log, Log) or not (roster := log.roster):
        return None
    if group.costs and group.costs.price_date:
        day = date_option(group.costs.price_date, "--price-date")
    quoted, paid = (roster.value(role)[log.has_units] for role in ("new_price", "price"))
    return Purchases(quoted, paid, roster.born[log.has_units], roster.as_of, day)


def draft_of_costs(classes: list[CostClass], given: Given, market: Market | None, currency: str) -> Draft:
    spent = classes[0].spent
    units, source = spent.units, spent.table.source
    if units.in_service.any():  # a class that is gone needs no price
        classes = [own for own in classes if own.in_service.any()]
    purchases: dict[str, Purchases | None] = {}
    for own in classes:
        quoted, paid = (units.value(role)[own.members] for role in ("new_price", "price"))
        purchases[own.name] = Purchases(
            quoted, paid, units.born[own.members], spent.as_of, spent.price_day, spent.sizes.get(own.name)
        )
    shared = Shared(given, _prices(source, given, purchases, []), market, units.stated, spent.as_of)
    assets = []
    for own in classes:
        places = {units.names[i][: limits.NAME_LENGTH]: i for i in np.flatnonzero(own.members).tolist()}
        assets.append(CostDraft(own.name, shared, places, own))
    held = f"{len(spent.periods.cost):,} costs, which tell nothing of single failures"
    last_day, price_date = (iso(day) if day else None for day in (spent.last_day, spent.price_day))
    return Draft(assets, Origin(source, last_day, held, price_date, currency, spent.register))
