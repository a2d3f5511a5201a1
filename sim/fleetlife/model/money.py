"""The money conventions, which are all that the simulator and the closed form share.

With discount rate i, inflation g and v = (1+g)/(1+i), a purchase or sale at time t is worth v^t. A running cost in
year n is worth (1+g)^(n-1) / (1+i)^(n-lead), where the lead is 0, 1/2 or 1 for year-end, mid-year and year-start
timing, and v^t under continuous timing.

Times are in years. Any input may be a column of values, one for each replication; years then run along the last axis.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fleetlife.scenario.assets import Asset, Depreciation, UnitInService
from fleetlife.scenario.schema import Economics
from fleetlife.scenario.values import Trend

Array = NDArray[np.float64]

_LEAD = {"year-end": 0.0, "mid-year": 0.5, "year-start": 1.0}
_ROUNDING_YEARS = 1e-9
_MOSTLY_DISCOUNTED = 8.0  # the real rate times the years
_MOST_GROWTH = 230.0  # of a trend's logarithm. It is reached only at ages that no unit reaches

# Percentages by year under the half-year convention: IRS Publication 946, table A-1.
_MACRS = {
    3: (33.33, 44.45, 14.81, 7.41),
    5: (20.0, 32.0, 19.2, 11.52, 11.52, 5.76),
    7: (14.29, 24.49, 17.49, 12.49, 8.93, 8.92, 8.93, 4.46),
    10: (10.0, 18.0, 14.4, 11.52, 9.22, 7.37, 6.55, 6.55, 6.56, 6.55, 3.28),
    15: (5.0, 9.5, 8.55, 7.7, 6.93, 6.23, 5.9, 5.9, 5.91, 5.9, 5.91, 5.9, 5.91, 5.9, 5.91, 2.95),
    20: (3.75, 7.219, 6.677, 6.177, 5.713, 5.285, 4.888, 4.522, *(4.462, 4.461) * 6, 2.231),
}


def year_number(t: ArrayLike) -> Array:
    """The n of the year (n-1, n] that holds a time. Time 0 counts as year 1."""
    return np.maximum(np.ceil(np.asarray(t, dtype=float) - _ROUNDING_YEARS), 1)


def _flow(decay: Any, length: Any) -> Array:
    """The integral of exp(-decay t) from 0 to `length`, which is `length` at a zero rate."""
    x = np.asarray(decay * length, dtype=float)
    return length * np.divide(-np.expm1(-x), x, out=np.ones_like(x), where=x != 0)


@dataclass(frozen=True)
class Discounting:
    """Present values under a discount rate, inflation and a timing."""

    rate: Any
    inflation: Any = 0.0
    timing: str = "year-end"

    @classmethod
    def of(cls, economics: Economics) -> "Discounting":
        return cls(economics.discount_rate, economics.inflation, economics.timing)

    @property
    def continuous(self) -> bool:
        return self.timing == "continuous"

    @property
    def decay(self) -> Any:
        """The real rate compounded continuously: v^t = exp(-decay t)."""
        return np.log1p(self.rate) - np.log1p(self.inflation)

    @property
    def nominal(self) -> "Discounting":
        """The same for amounts that do not rise with prices, such as tax depreciation."""
        return Discounting(self.rate, 0.0, self.timing)

    def capital(self, t: ArrayLike) -> Array:
        """What a purchase or sale of 1 at time t is worth."""
        return np.exp(-self.decay * np.asarray(t, dtype=float))

    def running(self, t: ArrayLike) -> Array:
        """What a running cost of 1 at time t is worth."""
        if self.continuous:
            return self.capital(t)
        return self.capital(year_number(t) - 1) * (1 + self.rate) ** (_LEAD[self.timing] - 1)

    def annuity(self, t: ArrayLike) -> Array:
        """A(t): what a running cost of 1 a year from 0 to t is worth."""
        t = np.asarray(t, dtype=float)
        if self.continuous:
            return _flow(self.decay, t)
        whole = np.floor(t)
        return self.running(1) * _flow(self.decay, whole) / _flow(self.decay, 1.0) + (t - whole) * self.running(
            whole + 1
        )

    @property
    def endless_share(self) -> Array:
        """1 / A(∞): the level yearly cost of 1 that is paid at time 0, once for all time. 0 at no real rate."""
        return np.maximum(-np.expm1(-self.decay), 0) / self.annuity(1.0)


def _worth_of_each_year(money: Discounting, years: int) -> Array:
    """The present value of a level cost of 1 a year, year by year."""
    return money.annuity(1.0) * money.capital(np.arange(years))


def endless_weights(money: Discounting, years: int) -> Array:
    """What each year's present cost adds to the level yearly cost of all time, where only some years are followed.

    The years count in full at first and then fade out. What fades is made up with their own mean real cost, so at a
    real rate of zero or less only that mean is left. The fading is smooth, as sin⁴, since a sharp end would depend on
    where it cut a cycle of replacements. Over eight cycles it lets through 0.004% of their swing.
    """
    settled = np.where(money.decay * years > _MOSTLY_DISCOUNTED, 0.5, 0.2)
    along = np.maximum(((np.arange(years) + 0.5) / years - settled) / (1 - settled), 1e-3)
    window = np.sin(np.pi * along) ** 4
    window = window / window.sum(axis=-1, keepdims=True)
    counted = (1 - np.cumsum(window, axis=-1) + window / 2) * money.endless_share
    worth = _worth_of_each_year(money, years)
    return counted + window / np.maximum(worth, 1e-300) * (1 - (counted * worth).sum(axis=-1, keepdims=True))


def endless_slopes(money: Discounting, weights: Array) -> Array:
    """How much each of the `endless_weights` changes through its year.

    Were they level, lives of nearly whole years would count as whole, since their ends take decades to cross into
    another year. Below a real rate of zero only the fading counts, so that a cost keeps the real value of its year.
    """
    slopes = np.zeros_like(weights)
    slopes[..., :-1] = weights[..., 1:] * np.maximum(money.capital(1.0), 1) - weights[..., :-1]
    worth = _worth_of_each_year(money, weights.shape[-1])
    return slopes - weights * (slopes * worth).sum(axis=-1, keepdims=True)  # so that they add nothing to a level cost


def as_row(values: list[Any]) -> Array:
    """A list along the last axis, whether its items are numbers or columns."""
    if not any(isinstance(value, np.ndarray) for value in values):
        return np.array(values, dtype=float)
    return np.hstack(np.broadcast_arrays(*(np.reshape(value, (-1, 1)) for value in values))).astype(float)


def _held(values: list[Any], length: int) -> Array:
    return as_row(values[:length])[..., np.minimum(np.arange(length), len(values) - 1)]


def by_year_of_age(amount: Any, years: int) -> Array:
    """A number, list or trend in years of age 1 to `years`.

    A list's last value holds past its end, which a unit passes only while its replacement is held up.
    """
    ages = np.arange(years)
    if isinstance(amount, list):
        return _held(amount, years)
    if not isinstance(amount, Trend):
        return amount * np.ones(years)
    if amount.growth is not None:
        most = _MOST_GROWTH / np.maximum(np.log1p(amount.growth), 1e-9)
        return amount.first * (1 + amount.growth) ** np.minimum(ages, most)
    return amount.first + (0.0 if amount.step is None else amount.step) * ages


def never_negative(amount: Any, years: int) -> Array:
    """`by_year_of_age` for a cost or a rate. A falling one stops at zero, past the ages that are checked."""
    return np.maximum(by_year_of_age(amount, years), 0)


def cost_factors(factor: Any, years: int) -> Array:
    """A failure mode's `cost_factor` in years of age 1 to `years`."""
    return never_negative(1.0 if factor is None else factor, years)


def _depreciated(price: Any, plan: Depreciation, years: int) -> Array:
    """The value at ages 0 to `years`, level once the method's own years are over."""
    if plan.values is not None:
        return _held([price, *plan.values], years + 1)
    life: Any = plan.years
    if plan.method == "macrs":
        return price * _held([1.0, *np.maximum(1 - np.cumsum(_MACRS[life]) / 100, 0)], years + 1)
    age = np.minimum(np.arange(years + 1.0), life)
    salvage = 0.0 if plan.salvage is None else plan.salvage
    if plan.method == "declining-balance":
        return price * (salvage / price) ** (age / life)
    if plan.method == "sum-of-digits":
        share = age * (2 * life - age + 1) / (life * (life + 1))
    elif plan.method == "sinking-fund":
        growth = np.log1p(plan.rate)  # type: ignore[arg-type]
        share = np.exp(growth * (age - life)) * _flow(growth, age) / _flow(growth, life)
    else:
        share = age / life
    return price - (price - salvage) * share


def resale_values(price: Any, resale: Depreciation | None, years: int) -> Array:
    """What a unit sells for at ages 0 to `years`. Between whole years the value is linear."""
    if resale is None:
        return np.zeros(years + 1)
    values = _depreciated(price, resale, years)
    if resale.years is None:
        return values
    yearly = (price - (0.0 if resale.salvage is None else resale.salvage)) / resale.years
    return np.maximum(values - yearly * np.maximum(np.arange(years + 1) - resale.years, 0), 0)


def value_factor(asset: Asset, row: UnitInService | None) -> Any:
    """What a unit's own `value` multiplies its type's resale curve by."""
    if row is None or row.value is None:
        return 1.0
    years = int(np.max(row.age_years)) + 1
    weights = np.maximum(1 - np.abs(np.arange(years + 1) - row.age_years), 0)  # interpolation that broadcasts
    curve = (weights * resale_values(asset.price, asset.resale, years)).sum(axis=-1, keepdims=True)
    factor = row.value / np.where(curve > 0, curve, np.inf)
    return factor if factor.ndim > 1 else float(factor[0])


def book_values(price: Any, depreciation: Depreciation | None, years: int) -> Array:
    """The value for tax at ages 0 to `years`, in the money of the purchase date. It stays at its salvage."""
    return price * np.ones(years + 1) if depreciation is None else _depreciated(price, depreciation, years)
