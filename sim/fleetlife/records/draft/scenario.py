"""The whole scenario: its assets, a horizon long enough to hold their lives, and the policies worth comparing."""

import math

import numpy as np

from fleetlife.core import limits
from fleetlife.core.messages import fit as messages
from fleetlife.core.messages import fleets
from fleetlife.core.notices import Notice
from fleetlife.records.draft import outline
from fleetlife.records.draft.asset import AssetDraft
from fleetlife.records.draft.prices import Purchases, price_of
from fleetlife.records.draft.text import Text
from fleetlife.records.draft.units import InService, in_service
from fleetlife.records.fleet.fitting import Fleet, by_class
from fleetlife.records.fleet.group import Group
from fleetlife.records.options import Given
from fleetlife.records.reading.lives import Lifetimes
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.vocabulary import FAILURE
from fleetlife.records.resale.market import Market
from fleetlife.results.fleet import DraftedAsset
from fleetlife.scenario.source import asset_source, source_toml
from fleetlife.tables.dates import date_option, iso
from fleetlife.tables.words import listed

_SHORT_LIFE = 3
"""In years. For a life no longer, whole years are too coarse."""
_OF_THE_FIT = (messages.KIJIMA_TIED_FAILURES,)
"""The warnings about a class that `life`, `run` and `plan` do not repeat."""


class Draft:
    def __init__(self, fleet: Fleet, given: Given, market: Market | None, currency: str) -> None:
        self.fleet, self.given, self.market, self.currency = fleet, given, market, currency
        self.notes: list[Notice] = []
        self.assets = self._assets()
        self.oldest = max(group.oldest_years for group in fleet.groups)
        self.searched = outline.years_searched(self.oldest)
        self.is_continuous = any(map(_fails_young, self.assets))
        self.lives = self._lives()
        unsold = [asset.group.name for asset in self.assets if asset.resale is None]
        if not self.is_continuous and any(self.lives.get(name, math.inf) < _SHORT_LIFE for name in unsold):
            self.is_continuous = True
            self.lives = self._lives()
        self.horizon = outline.horizon_of(given, self.oldest, self.lives)

    def _assets(self) -> list[AssetDraft]:
        groups, given = self.fleet.groups, self.given
        prices = [price_of(group.name, given, _purchases(group)) for group in groups]
        fleet_cost = self.fleet.whole.cost(FAILURE)
        self._refuse_to_invent([group.name for group, price in zip(groups, prices, strict=True) if price is None])
        self.notes += outline.question_one_price(given, len(groups))
        units = [in_service(group) for group in groups]
        if sum(len(own.rows) for own in units) > outline.MOST_UNITS:
            units = [InService([], []) for _ in groups]
            self.notes.append(fleets.TOO_MANY_TO_LIST(limit=outline.MOST_UNITS))
        amounts = {group.name: price.amount for group, price in zip(groups, prices, strict=True) if price}
        assets = [
            AssetDraft(group, given, price, own, self.market, len(groups) == 1, fleet_cost, amounts)
            for group, price, own in zip(groups, prices, units, strict=True)
            if price
        ]
        if any(own.rows for own in units):
            if gone := [asset.group.name for asset in assets if not asset.units.rows]:
                self.notes.append(fleets.CLASSES_GONE(classes=listed(gone)))
            return [asset for asset in assets if asset.units.rows]
        return assets

    def _refuse_to_invent(self, unpriced: list[str]) -> None:
        whole = self.fleet.whole
        needed = list(dict.fromkeys(group.usage.lacking for group in self.fleet.groups if group.usage.per_year is None))
        if self.given.failure_cost is None and whole.failure_cost is None:
            needed.append(messages.NEEDS_FAILURE_COST())
        source = whole.records.rows.table.source
        outline.refuse_to_invent(source, self.given, unpriced, needed, has_classes=bool(self.fleet.by))

    def _lives(self) -> dict[str, float]:
        aged = [asset.group.name for asset in self.assets if not asset.lacks_ages]
        return outline.lives_in(self._text(self.searched, is_final=False), aged)

    def text(self, said: list[Notice]) -> str:
        """Of what was `said` of the files, the warnings that bear on an answer go into it."""
        text = self._text(self.horizon, is_final=True)
        if left_out := text.put_uncertainty():
            self.notes.append(fleets.UNCERTAINTY_CUT(count=left_out, limit=limits.ENTRIES))
        return f"{text}\n{self._source(said)}"

    def _source(self, said: list[Notice]) -> str:
        records, day = self.fleet.whole.records, None
        if isinstance(records, Log) and (period := records.observed.period):
            day = period["end"]
        elif isinstance(records, Log) and records.clock.date is not None:
            day = iso(np.nanmax(records.clock.date[records.rows.kept], initial=1))
        files = {records.rows.table.source: day}
        if isinstance(records, Log) and records.roster:
            files.setdefault(records.roster.register.table.source, iso(records.roster.as_of))
        if self.market:
            files.setdefault(self.market.summary["source"], self.market.summary["last_sale"])
        assets = {}
        for asset in self.assets:
            own = [*asset.group.warnings(), *asset.warnings]
            if asset.group.records is not records:
                own += [note for note in asset.group.records.rows.table.notes if note.is_a(*outline.CAVEATS)]
            own = [notice for notice in own if notice.message.weight == "warning" and not notice.is_a(*_OF_THE_FIT)]
            assets[asset.group.name] = asset_source(asset.ages, asset.resale, own)
        return source_toml(files, assets, [note for note in [*said, *self.notes] if note.is_a(*outline.CAVEATS)])

    def warnings(self) -> list[Notice]:
        """Those of the last `text`."""
        said = {asset.group.name: [*asset.warnings, *self._about_life(asset)] for asset in self.assets}
        if len(self.fleet.groups) == 1:
            return [*self.notes, *dict.fromkeys(said[self.assets[0].group.name])]
        return [*self.notes, *by_class(said)]

    def _about_life(self, asset: AssetDraft) -> list[Notice]:
        if asset.lacks_ages or asset.group.name in self.lives or isinstance(asset.group.records, Lifetimes):
            return []
        return [fleets.NO_LIFE(years=self.searched)]

    def summary(self) -> dict[str, DraftedAsset]:
        return {
            asset.group.name: {
                "price": asset.price.amount,
                "units": len(asset.units.rows),
                "hours_per_year": asset.group.usage.hours_per_year,
                "oldest_years": asset.group.oldest_years,
                "life_years": self.lives.get(asset.group.name),
                "resale": asset.resale,
            }
            for asset in self.assets
        }

    def _text(self, horizon: float, *, is_final: bool) -> Text:
        text, given, whole = Text(), self.given, self.fleet.whole
        data = whole.found.summary["data"]
        text.comment(f"Written by `fleetlife fit` from {data['failures']:,} failures of {data['units']:,} unit(s).")
        if whole.presence and whole.presence.as_of and isinstance(whole.records, Log):
            text.comment(f"Time 0 is {iso(whole.presence.as_of)}, the day of the units' ages. --as-of sets another.")
        if whole.costs and whole.costs.price_date:
            text.comment(f"The log's costs are at the prices of {whole.costs.price_date}.")
        outline.put_economics(text, given, whole.records.rows.table.source, self.currency, horizon)
        if self.is_continuous:
            text.put("timing", "continuous", "whole years are too coarse for so short a life")
        text.put_plan(horizon)
        for asset in self.assets:
            asset.write(text, horizon, with_units=is_final)
        self._policies(text, self.lives if is_final else {})
        return text

    def _policies(self, text: Text, lives: dict[str, float]) -> None:
        overhauls = {asset.group.name: rule for asset in self.assets if (rule := asset.overhaul())}
        text.lines.append("")
        text.comment("`fleetlife life` studies the first policy, and `fleetlife run` compares them all.")
        for name, rule in overhauls.items():
            text.table("policies", "overhaul", *self._scope(name))
            text.put("overhaul", rule, "the mean of the log's completed intervals")
        text.table("policies", "keep")
        for name in [asset.group.name for asset in self.assets if lives and asset.group.name in lives | overhauls]:
            text.table("policies", "economic-life", *self._scope(name))
            if name in overhauls:
                text.put("overhaul", overhauls[name])
            if name in lives:
                text.put("replace", {"at_years": float(f"{lives[name]:.3g}")}, "its economic life, as drafted")

    def _scope(self, name: str) -> tuple[str, ...]:
        return ("assets", name) if len(self.assets) > 1 else ()


def _fails_young(asset: AssetDraft) -> bool:
    """Whether a failure ends its life, and most do so within a few years."""
    group = asset.group
    if not isinstance(group.records, Lifetimes):
        return False
    return min(mode.law.scale for mode in group.modes if mode.law) < _SHORT_LIFE * (group.usage.per_year or 1)


def _purchases(group: Group) -> Purchases | None:
    log, day = group.records, None
    if not isinstance(log, Log) or not (roster := log.roster):
        return None
    if group.costs and group.costs.price_date:
        day = date_option(group.costs.price_date, "--price-date")
    quoted, paid = (roster.value(role)[log.has_units] for role in ("new_price", "price"))
    return Purchases(quoted, paid, roster.born[log.has_units], roster.as_of, day)
