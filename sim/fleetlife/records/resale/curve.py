"""An asset's `resale` values, from its price, its use and the sales.

From the youngest sale on, a value is the fitted mean price. Before it the value falls from the price at one steady
rate. That bridge is an assumption, but the cost of keeping a new unit to an age that the sales cover does not depend
on it. An asset with no sales of its own keeps the same share of its price as the machines sold keep of theirs. Where
the sales cannot be tied to any price in the fleet, it takes their fall with age alone.
"""

from collections.abc import Mapping

import numpy as np

from fleetlife.core.messages import sales as says
from fleetlife.core.notices import Notice
from fleetlife.records.resale.market import Market
from fleetlife.records.resale.regression import Array
from fleetlife.results.resale import ResaleCurve
from fleetlife.tables.words import fold

_LEAST_SHARE_WHEN_NEW = 0.25
"""Sales whose line starts below this share of the price are of some cheaper machine."""
_MOST_SHARE_WHEN_NEW = 1.5
_UNLIKE = 2.0
"""The ratio between the quartiles of prices at one age, past which they are not of one kind of machine."""


def resale_curve(
    market: Market,
    asset: str,
    price: float,
    years: int,
    *,
    hours_per_year: float | None = None,
    is_only_asset: bool = False,
    fleet_prices: Mapping[str, float] | None = None,
) -> tuple[ResaleCurve | None, list[Notice]]:
    """The values at ages 1 to `years`, and the warnings that bear on them. None if prices do not fall with age.

    Args:
        market: What `market_of` returned.
        asset: Its name, which is sought among the classes of the sales.
        price: Of a new unit.
        years: The greatest age that a unit can reach: the horizon plus the age of the oldest in service.
        hours_per_year: Its use, if that is known in hours.
        is_only_asset: Whether the fleet has no other class, so that sales of a single class are taken for its own.
        fleet_prices: Of a new unit of each class in the fleet, which tell what the machines sold cost new.
    """
    ages = np.arange(1.0, years + 1)
    warnings = []
    name = _class_of(market, asset, is_only_asset)
    is_own = name is not None
    new_price = price
    if name is None:
        name, new_price = _stand_in(market, fleet_prices or {asset: price}) or (None, price)
    fit = market.summary if name is None else market.summary["classes"][name]
    if fit["decline_per_year"] <= 0 or price <= 0:
        return None, [says.NO_CURVE(asset=asset)]
    reason = says.OTHER_CLASSES() if name is None else _mismatch(market, name, new_price)
    follows_hours = False
    if name is None or reason:
        line = market.line if name is None else market.classes[name].line
        logs = line.logs(ages)
        margins = line.chosen.reach(market.summary["confidence"]) * np.sqrt(line.variances(ages, np.zeros(1)))
        shares = [logs, logs - margins, logs + margins]
        warnings.append(says.RATE_ALONE(asset=asset, decline=fit["decline_per_year"], reason=reason))
    else:
        own = market.summary["classes"][name]
        effect = own["hours"]
        if not is_own:
            sold = says.OF_CLASS(name=name) if name else says.OF_NO_CLASS()
            basis = says.OWN_NEW_PRICES() if market.summary["in_shares"] else says.TAKEN_NEW_PRICE(price=new_price)
            warnings.append(says.SHARE_BORROWED(sold=sold, basis=basis))
        elif own["borrows_decline"]:
            warnings.append(says.BORROWED_RATE(asset=asset, count=own["sales"]))
        prices = market.classes[name]
        low, high = np.quantile(prices.logs_when_new, [0.25, 0.75])
        if (times := float(np.exp(high - low))) > _UNLIKE:
            warnings.append(says.UNLIKE_MACHINES(asset=asset, times=times))
        # What is hard use for one class says nothing of another.
        if effect and effect["is_clear"] and hours_per_year is not None and (is_own or not name):
            follows_hours, (low, high) = True, effect["hours_per_year"]
            if not low <= hours_per_year <= high:
                warnings.append(says.USE_BEYOND_SALES(asset=asset, hours=hours_per_year, low=low, high=high))
        shares = _log_shares(market, name, new_price, ages, hours_per_year if follows_hours else None)
    values, lows, highs = (_falling(price, logs) for logs in shares)
    curve: ResaleCurve = {
        "price": price,
        "values": values,
        "low": lows,
        "high": highs,
        "basis": "decline" if reason else "prices",
        "sales": fit["sales"],
        "sales_ages": fit["ages"],
        "decline_per_year": fit["decline_per_year"],
        "follows_hours": follows_hours,
    }
    if not is_own and not reason:
        curve["borrows_share"] = True
    if "bend" in fit:
        curve["bend"] = fit["bend"]
    return curve, warnings


def _class_of(market: Market, asset: str, is_only_asset: bool) -> str | None:
    names = list(market.classes)
    for name in names:
        shorter, longer = sorted((fold(name), fold(asset)), key=len)
        if name and longer in (shorter, f"{shorter}s", f"{shorter}es"):
            return name
    # Shares of the price when new suit a machine of any size.
    if len(names) == 1 and (is_only_asset or (names == [""] and market.summary["in_shares"])):
        return names[0]
    return None


def _stand_in(market: Market, fleet_prices: Mapping[str, float]) -> tuple[str, float] | None:
    """The class of sales that stands in for an asset with none, and what its machines are taken to cost new.

    The commonest that names a class of the fleet is best, since its price is known. Any other is taken to cost the
    median of the fleet's prices that it can belong to, so that sales of trucks are not set against the price of vans.
    """
    named = {_class_of(market, asset, False): price for asset, price in fleet_prices.items()}
    for name in sorted(market.classes, key=lambda name: name not in named):
        prices = [named[name]] if name in named else fleet_prices.values()
        if possible := [price for price in prices if price > 0 and not _mismatch(market, name, price)]:
            return name, float(np.median(possible))
    return None


def _mismatch(market: Market, name: str, price: float) -> Notice | None:
    """Why a class's prices cannot be those of a machine that costs `price` new."""
    prices = market.classes[name]
    if market.summary["in_shares"]:
        return None
    youngest = prices.ages.min()
    when_new, first = np.exp(prices.log_values(np.array([0, max(youngest, 1)]))[0])
    if _LEAST_SHARE_WHEN_NEW <= when_new / price <= _MOST_SHARE_WHEN_NEW and first < price:
        return None
    return says.OTHER_MACHINES(value=first, age=max(youngest, 1), price=price)


def _log_shares(market: Market, name: str, price: float, ages: Array, hours_per_year: float | None) -> list[Array]:
    """The log of value over price: the estimate, and its lower and upper bounds."""
    prices = market.classes[name]
    covered = np.maximum(ages, prices.ages.min())
    logs, margins = prices.log_values(covered)
    if hours_per_year is not None and (both := prices.with_hours()):
        extra = (hours_per_year * covered - prices.usual_hours(covered)) / 1000
        logs = logs + both.slopes[-1] * extra
        margins = np.hypot(margins, (both.bounds(-1, prices.confidence)[1] - both.slopes[-1]) * extra)
    if not market.summary["in_shares"]:
        logs = logs - np.log(price)
    return [bound * ages / covered for bound in (logs, logs - margins, logs + margins)]


def _falling(price: float, log_shares: Array) -> list[float]:
    """Values that never rise, nor pass the price."""
    values = price * np.exp(np.minimum.accumulate(np.minimum(log_shares, 0)))
    return [min(float(f"{value:.4g}"), price) for value in values]
