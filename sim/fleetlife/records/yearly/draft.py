"""A scenario from yearly costs: an asset for each class, with its cost by age at a level use and its units."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from fleetlife.core import limits
from fleetlife.core.messages import cost_growth, fleets
from fleetlife.core.messages import unit_years as messages
from fleetlife.core.notices import Notice
from fleetlife.records.draft import outline
from fleetlife.records.draft.outline import CAVEATS, MOST_UNITS
from fleetlife.records.draft.prices import Price, Purchases, price_of
from fleetlife.records.draft.text import Text
from fleetlife.records.entries import yearly_entries
from fleetlife.records.options import Given
from fleetlife.records.resale.curve import resale_curve
from fleetlife.records.resale.market import Market
from fleetlife.records.yearly.classes import CostClass
from fleetlife.results.fleet import DraftedAsset
from fleetlife.results.resale import ResaleCurve
from fleetlife.scenario.source import asset_source, source_toml
from fleetlife.tables.dates import iso
from fleetlife.tables.words import listed

CATEGORY = "running"
_UNLIKE_USE = 2
"""A unit whose meter is so many times more or less than its age at the level use is not well costed by its age."""


class YearlyDraft:
    def __init__(
        self, classes: list[CostClass], given: Given, market: Market | None, currency: str, price_day: float | None
    ) -> None:
        self.given, self.market, self.currency, self.price_day = given, market, currency, price_day
        self.table, self.is_only_asset, self.notes = classes[0].table, len(classes) == 1, list[Notice]()
        self.lists_units = 0 < self.table.in_service.sum() <= MOST_UNITS
        if self.table.in_service.sum() > MOST_UNITS:
            self.notes.append(fleets.TOO_MANY_TO_LIST(limit=MOST_UNITS))
        self.classes = [own for own in classes if own.in_service.any() or not self.lists_units]
        if len(self.classes) < len(classes):
            self.notes.append(fleets.CLASSES_GONE(classes=listed([c.name for c in classes if not c.in_service.any()])))
        self.prices = self._prices()
        self.resale: dict[str, ResaleCurve | None] = {}
        self.warnings: dict[str, list[Notice]] = {}
        """By class, those of the last text."""
        self.oldest = max(float(np.nanmax(self.table.age[self.table.used])), 1.0)
        self.searched = outline.years_searched(self.oldest)
        self.lives = outline.lives_in(self._text(self.searched, with_units=False), self.prices)

    def _prices(self) -> dict[str, Price]:
        units, prices = self.table.units, {}
        for own in self.classes:
            quoted, paid, bought = (values[own.members] for values in (units.new_price, units.price, units.born))
            purchases = Purchases(quoted, paid, bought, self.table.as_of, self.price_day)
            if price := price_of(own.name, self.given, purchases):
                prices[own.name] = price
        unpriced = [own.name for own in self.classes if own.name not in prices]
        source = self.table.cells.table.source
        outline.refuse_to_invent(source, self.given, unpriced, [], has_classes=not self.is_only_asset)
        self.notes += outline.question_one_price(self.given, len(self.classes))
        return prices

    def text(self, said: list[Notice]) -> str:
        """Of what was `said` of the files, the warnings that bear on an answer go into it."""
        horizon = outline.horizon_of(self.given, self.oldest, self.lives)
        text = self._text(horizon, with_units=self.lists_units)
        for name, life in self.lives.items():
            text.table("policies", "economic-life", *(("assets", name) if len(self.classes) > 1 else ()))
            text.put("replace", {"at_years": life}, "its economic life, as drafted")
        if left_out := text.put_uncertainty():
            self.notes.append(fleets.UNCERTAINTY_CUT(count=left_out, limit=limits.ENTRIES))
        files = {Path(self.table.cells.table.source).name: iso(self.table.as_of) if self.table.as_of else None}
        if self.market:
            files[Path(self.market.summary["source"]).name] = self.market.summary["last_sale"]
        covered = {
            own.name: asset_source(own.years.ages, self.resale[own.name], self.warnings[own.name])
            for own in self.classes
        }
        for own in self.classes:
            if own.name not in self.lives:
                self.warnings[own.name].append(fleets.NO_LIFE(years=self.searched))
        caveats = [note for note in [*said, *self.notes] if note.is_a(*CAVEATS, cost_growth.MAY_BE_INFLATION)]
        return f"{text}\n{source_toml(files, covered, caveats)}"

    def summary(self) -> dict[str, DraftedAsset]:
        return {
            own.name: {
                "price": self.prices[own.name].amount,
                "units": int(own.in_service.sum()) if self.lists_units else 0,
                "hours_per_year": self._hours_per_year(own),
                "oldest_years": own.years.ages[1],
                "life_years": self.lives.get(own.name),
                "resale": self.resale[own.name],
            }
            for own in self.classes
        }

    def _hours_per_year(self, own: CostClass) -> float | None:
        return own.years.level_use if self.table.measure == "hours" else None

    def _text(self, horizon: float, *, with_units: bool) -> Text:
        text, table, given = Text(), self.table, self.given
        text.comment(
            f"Written by `fleetlife fit` from {table.used.sum():,} yearly costs. They tell nothing of failures."
        )
        if table.as_of:
            text.comment(f"Time 0 is {iso(table.as_of)}, the day of the units' ages. --as-of sets another.")
        if self.price_day:
            text.comment(f"The costs are at the prices of {iso(self.price_day)}.")
        outline.put_economics(text, given, table.cells.table.source, self.currency, horizon)
        text.put_plan(horizon)
        for own in self.classes:
            self._asset(text, own, horizon, with_units=with_units)
        text.table("policies", "keep")
        return text

    def _asset(self, text: Text, own: CostClass, horizon: float, *, with_units: bool) -> None:
        price, use, hours = self.prices[own.name], own.years.level_use, self._hours_per_year(own)
        years = math.ceil(horizon + self.table.age_now[own.in_service].max(initial=0))
        said = self.warnings[own.name] = [*own.warnings(), *price.warnings]
        text.table("assets", own.name)
        text.put("price", price.amount, price.comment)
        if hours:
            text.put("hours_per_year", hours, "the level use")
        curve = None
        if self.market:
            curve, about_resale = resale_curve(
                self.market,
                own.name,
                price.amount,
                years,
                hours_per_year=hours,
                is_only_asset=self.is_only_asset,
                fleet_prices={name: new.amount for name, new in self.prices.items()},
            )
            said += about_resale
        self.resale[own.name] = curve
        outline.put_resale(text, curve)
        source = f"at {use:,.0f} {self.table.measure or 'units of use'} a year" if use else "the table's costs"
        entries = yearly_entries(CATEGORY, own.growth, years, source)
        text.put_entries(("assets", own.name), entries, weight=float(own.years.cost.sum()))
        if with_units:
            text.put_rows("in_service", self._units(own))

    def _units(self, own: CostClass) -> list[dict[str, Any]]:
        table, units = self.table, np.flatnonzero(own.in_service)
        ages = table.age_now[units]
        rows = [
            {"name": table.units.names[unit][: limits.NAME_LENGTH], "age_years": round(age, 3)}
            for unit, age in zip(units.tolist(), ages.tolist(), strict=True)
        ]
        if table.meter is None or not (use := own.years.level_use):
            return rows
        # From each unit's last reading, the meter goes on at the level use.
        last = table.meter.shape[1] - 1 - np.argmax(table.used[units, ::-1], axis=1)
        meters = table.meter[units, last] + use * (ages - table.age[units, last])
        is_read = table.used[units, last] & (meters >= 0)
        if table.measure == "hours":
            for place in np.flatnonzero(is_read).tolist():
                rows[place]["hours"] = round(float(meters[place]))
        is_unlike = is_read & (ages > 1) & ((meters > _UNLIKE_USE * use * ages) | (_UNLIKE_USE * meters < use * ages))
        if is_unlike.any():
            self.warnings[own.name].append(messages.UNLIKE_USE(count=int(is_unlike.sum()), units=len(units)))
        return rows
