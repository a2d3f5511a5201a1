"""One class as an asset of the scenario: what it has whatever records it was fitted to."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from fleetlife.core.messages import fleets
from fleetlife.core.notices import Notice
from fleetlife.records.draft.prices import Price
from fleetlife.records.draft.text import Text
from fleetlife.records.options import Given
from fleetlife.records.resale.curve import resale_curve
from fleetlife.records.resale.market import Market
from fleetlife.results.resale import ResaleCurve
from fleetlife.tables.dates import DAYS_PER_YEAR
from fleetlife.tables.register import Register
from fleetlife.tables.words import listed

_MOST_VALUE = 10  # times the price of a new unit. A slip of three zeros is beyond it
_FEWEST_DISPOSALS = 3  # that show a practice


@dataclass(frozen=True)
class Shared:
    """What the assets of one draft have in common."""

    given: Given
    prices: dict[str, Price]
    market: Market | None
    register: Register | None
    as_of: float | None


@dataclass
class AssetDraft(ABC):
    name: str
    shared: Shared
    listed: dict[str, int]
    """The place in the register of each of its units, whether in service or not, by name."""
    resale: ResaleCurve | None = field(default=None, init=False)
    warnings: list[Notice] = field(default_factory=list, init=False)
    """Those of the last `write`."""

    @property
    @abstractmethod
    def rows(self) -> list[dict[str, Any]]:
        """Of its units in service."""

    @property
    @abstractmethod
    def ages(self) -> tuple[float, float] | None:
        """The youngest and the oldest in its records, in years. None if they are unknown."""

    @property
    @abstractmethod
    def oldest_years(self) -> float:
        """On the clock of its records."""

    @property
    @abstractmethod
    def hours_per_year(self) -> float | None:
        """Operating hours, where they are known."""

    @abstractmethod
    def _write(self, text: Text, years: int, *, with_units: bool) -> None:
        """Its use, its units and its costs. `years` is the greatest age that a unit can reach."""

    @property
    def price(self) -> Price:
        return self.shared.prices[self.name]

    @property
    def fails_young(self) -> bool:
        """Whether a failure ends its life, and most do so within a few years."""
        return False

    @property
    def must_have_a_life(self) -> bool:
        """Whether it is worth a warning that it has none."""
        return self.ages is not None

    def overhaul(self) -> dict[str, Any] | None:
        """The rule that its units were overhauled by."""
        return None

    def caveats(self) -> list[Notice]:
        """What `life`, `run` and `plan` repeat."""
        return [notice for notice in self.warnings if notice.message.weight == "warning"]

    def write(self, text: Text, horizon: float, *, with_units: bool) -> None:
        years = math.ceil(horizon + max((row["age_years"] for row in self.rows), default=0))
        self.warnings = list(self.price.warnings)
        text.table("assets", self.name)
        if self.ages:
            text.comment(f"The records reach an age of {self.oldest_years:.3g} years. All beyond is extrapolated.")
        text.put("price", self.price.amount, self.price.comment)
        self._put_resale(text, years)
        self._write(text, years, with_units=with_units)

    def _put_resale(self, text: Text, years: int) -> None:
        if market := self.shared.market:
            prices = {name: price.amount for name, price in self.shared.prices.items()}
            self.resale, said = resale_curve(
                market,
                self.name,
                self.price.amount,
                years,
                hours_per_year=self.hours_per_year,
                is_only_asset=len(prices) == 1,
                fleet_prices=prices,
            )
            self.warnings += said
        if self.resale:
            youngest, oldest = self.resale["sales_ages"]
            comment = f"from {self.resale['sales']:,} sales at ages {youngest:.3g} to {oldest:.3g}"
            text.put("resale", self.resale["values"], comment)
        elif values := self._resale_by_values(years):
            text.put("resale", values, "one steady fall, from the register's market values")
        else:
            text.comment("Nothing is known of resale, so a used unit sells for nothing. Give --sales, or add:")
            text.comment('resale = { method = "straight-line", years = 10, salvage = 0 }')

    def _values(self) -> list[float]:
        """For each row, its market value or NaN."""
        return [value if value <= _MOST_VALUE * self.price.amount else math.nan for value in self._stated_values()]

    def _stated_values(self) -> list[float]:
        register = self.shared.register
        places = (self.listed.get(row.get("name", ""), -1) for row in self.rows)
        return [float(register.values["value"][place]) if register and place >= 0 else math.nan for place in places]

    def _resale_by_values(self, years: int) -> list[float] | None:
        values, ages = np.array(self._values()), np.array([row["age_years"] for row in self.rows])
        known = (values > 0) & (ages > 0)
        if not known.any() or self.price.amount <= 0:
            return None
        slope = np.log(values[known] / self.price.amount) @ ages[known] / (ages[known] @ ages[known])
        curve = self.price.amount * np.exp(min(slope, 0) * np.arange(1, years + 1))
        return [float(f"{value:.4g}") for value in curve] if slope < 0 else None

    def _put_units(self, text: Text, *, with_units: bool) -> None:
        if not with_units:
            return
        if not self.rows:
            text.comment("One unit, bought new. For a fleet, add count or in_service.")
            return
        rows, values = self.rows, self._values()
        stated = zip(rows, self._stated_values(), strict=True)
        if strays := [row["name"] for row, value in stated if value > _MOST_VALUE * self.price.amount]:
            self.warnings.append(fleets.VALUES_TOO_HIGH(units=listed(strays), times=_MOST_VALUE))
        if self.resale or self._resale_by_values(1):
            rows = [row | ({"value": value} if value >= 0 else {}) for row, value in zip(rows, values, strict=True)]
        elif unused := [row["name"] for row, value in zip(rows, values, strict=True) if value > 0]:
            self.warnings.append(fleets.VALUES_UNUSED(units=listed(unused)))
        text.comment("A factor of 2 is a unit that fails, costs or works twice as much as others with its hours.")
        text.put_rows("in_service", rows)

    def age_in_practice(self) -> tuple[float, str] | None:
        """At which its units are replaced today, and how that is known: as stated, or else when half have gone."""
        register, places = self.shared.register, [place for place in self.listed.values() if place >= 0]
        if register is None or self.shared.as_of is None or not places:
            return None
        stated = register.values["policy_life"][places]
        if (stated > 0).any():
            return float(np.median(stated[stated > 0])), "the register's life by policy"
        born, left = register.values["purchased"][places], register.values["retired"][places]
        is_gone = left <= self.shared.as_of
        ages = (np.where(is_gone, left, self.shared.as_of) - born) / DAYS_PER_YEAR
        is_known = (ages > 0) & (is_gone | ~register.is_retired[places])
        ages, is_gone = ages[is_known], is_gone[is_known]
        if is_gone.sum() < _FEWEST_DISPOSALS:
            return None
        order = np.lexsort((~is_gone, ages))
        kept = np.cumprod(1 - is_gone[order] / np.arange(len(ages), 0, -1))  # Kaplan and Meier's estimate
        if kept[-1] > 0.5:
            return None
        return round(float(ages[order][np.argmax(kept <= 0.5)]), 1), "the median age of the register's disposals"
