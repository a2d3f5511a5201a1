"""The price of a new unit of a class: as given, or else from the register."""

from dataclasses import dataclass

import numpy as np

from fleetlife.core.messages import fleets
from fleetlife.core.notices import Notice
from fleetlife.records.options import Given, for_class, names_class
from fleetlife.tables.dates import DAYS_PER_YEAR, iso

_RECENT_YEARS = 3
"""Purchases so near the class's latest give its price. One longer ago than this is stale."""
_UNLIKE = 2.0
"""The ratio between recent prices past which a class is taken to mix different machines."""


@dataclass(frozen=True)
class Price:
    amount: float
    comment: str
    warnings: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class Size:
    """A class that holds the large or the small units of another."""

    of_class: str
    multiple: float
    """Of the usual unit."""


@dataclass(frozen=True)
class Purchases:
    """Each array has a value for each unit of a class, which is NaN where nothing says."""

    quoted: np.ndarray
    """What a new one would cost."""
    paid: np.ndarray
    bought: np.ndarray
    as_of: float | None
    price_day: float | None
    """The day to whose prices the costs were brought."""
    size: Size | None = None


def price_of(name: str, given: Given, purchases: Purchases | None) -> Price | None:
    size = purchases.size if purchases and not names_class(given.price, name) else None
    if size and (amount := for_class(given.price, size.of_class)) is not None:
        return Price(float(f"{amount * size.multiple:.3g}"), f"--price, times {size.multiple:.3g} for the capacity")
    if (amount := for_class(given.price, name)) is not None:
        return Price(amount, "--price")
    if purchases is None:
        return None
    quoted, paid = purchases.quoted, purchases.paid
    if (quoted > 0).any():
        return Price(float(np.median(quoted[quoted > 0])), "the median of the register's replacement prices")
    if not (paid > 0).any():
        return None
    bought, paid, warnings = purchases.bought[paid > 0], paid[paid > 0], []
    comment = "the median of the register's prices"
    if not np.isnan(latest := float(np.fmax.reduce(bought))):
        is_recent = bought >= latest - _RECENT_YEARS * DAYS_PER_YEAR
        bought, paid = bought[is_recent], paid[is_recent]
        comment = f"the median of the register's {len(paid)} latest purchase(s), up to {iso(latest)}"
        if given.inflation is not None and (day := purchases.price_day or purchases.as_of):
            paid = paid * (1 + given.inflation) ** ((day - bought) / DAYS_PER_YEAR)
            paid = np.array([float(f"{amount:.4g}") for amount in paid])
            comment += f", at the prices of {iso(day)}"
        elif purchases.as_of and purchases.as_of - latest > _RECENT_YEARS * DAYS_PER_YEAR:
            warnings.append(fleets.STALE_PRICE(day=iso(latest)))
    low, high = np.quantile(paid, [0.1, 0.9])
    if high > _UNLIKE * low:
        warnings.append(fleets.UNLIKE_PRICES(low=paid.min(), high=paid.max()))
    return Price(round(float(np.median(paid)), 2), comment, tuple(warnings))
