"""The economic life from cost, revenue and resale as functions of time (Uriarte, equations 6 to 20)."""

import math
import numbers
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import integrate, optimize

from fleetlife.closed_form.curves import LifeCurve
from fleetlife.core.errors import InputError
from fleetlife.core.messages import life as messages
from fleetlife.economics.holdings import CostCurve
from fleetlife.economics.life import life_of, max_npv
from fleetlife.experiments.life.study import tables_of
from fleetlife.model.money import Array, Discounting
from fleetlife.results.findings import Findings
from fleetlife.results.life import LifeSummary

Function = Callable[..., float] | float

_OUTPUT_LEVELS = 17
_AGES_PER_YEAR = 2  # while levels of output are compared


@dataclass(frozen=True)
class Functions:
    price: float
    cost: Function
    resale: Function
    revenue: Function
    money: Discounting
    horizon: float

    def _checked(self, name: str, output: tuple[float, ...]) -> Callable[[float], float]:
        given = getattr(self, name)

        def value(age: float) -> float:
            try:
                found = given(age, *output) if callable(given) else given
            except (TypeError, ArithmeticError, ValueError) as error:
                message = messages.OUTPUT_CURVE_FAILS if output else messages.CURVE_FAILS
                raise InputError(message(age=age, error=str(error)).at(name)) from error
            found = found.item() if isinstance(found, np.ndarray) and found.size == 1 else found
            if not isinstance(found, numbers.Real) or isinstance(found, bool) or not math.isfinite(found):
                raise InputError(messages.CURVE_NOT_FINITE(value=str(found)[:40], age=age).at(name))
            return float(found)

        return value

    def _integral(self, name: str, output: tuple[float, ...]) -> Callable[[Array], Array]:
        """The present value of a flow up to any ages, each from the last whole year before it."""
        flow, decay = self._checked(name, output), float(self.money.decay)
        if not callable(getattr(self, name)):
            return lambda ages: flow(0.0) * self.money.annuity(ages)

        def between(start: float, end: float) -> float:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", integrate.IntegrationWarning)
                total, error = integrate.quad(
                    lambda t: flow(t) * math.exp(-decay * t), start, end, epsabs=0, epsrel=1e-11, limit=200
                )
            if error > 1e-5 * (abs(total) + self.price) + 1e-12:
                raise InputError(messages.CURVE_HAS_NO_SUM(start=start, end=end).at(name))
            return float(total)

        years = np.cumsum([0.0, *(between(year, year + 1) for year in range(math.floor(self.horizon)))])
        return lambda ages: np.array([years[int(age)] + (between(int(age), age) if age % 1 else 0) for age in ages])

    def candidate(self, *output: float) -> CostCurve:
        cost, revenue = self._integral("cost", output), self._integral("revenue", output)
        resale = self._checked("resale", output)

        def at(ages: Array) -> LifeCurve:
            values = np.array([resale(float(age)) for age in ages])
            capital, annuity = self.price - values * self.money.capital(ages), self.money.annuity(ages)
            return LifeCurve(ages, capital, cost(ages), revenue(ages), annuity, values, np.ones_like(ages))

        return CostCurve(at, self.horizon, self.money, self.price)


def _best_output(functions: Functions, cost: Callable[[LifeCurve], Array], low: float, high: float) -> float:
    """The level of output at which a cost, at its own best age, is least."""

    def loss(level: float) -> float:
        return functions.candidate(level).least(cost, per_year=_AGES_PER_YEAR).best.value

    levels = np.linspace(low, high, _OUTPUT_LEVELS)
    losses = [loss(float(level)) for level in levels]
    best = int(np.argmin(losses))
    bounds = levels[max(best - 1, 0)], levels[min(best + 1, len(levels) - 1)]
    found = optimize.minimize_scalar(loss, bounds=bounds, method="bounded", options={"xatol": 1e-8 * (high - low)})
    return float(found.x if found.fun < losses[best] else levels[best])


def life_of_functions(
    functions: Functions, output: tuple[float, float] | None, name: str, currency: str
) -> Findings[LifeSummary]:
    """With a range of output, the table is at the level of greatest annual worth, and the NPV at its own best level."""
    notices = []
    if output is None:
        life, curve = life_of(functions.candidate())
    else:
        chain = _best_output(functions, lambda curve: curve.eac, *output)
        single = _best_output(functions, lambda curve: curve.cost, *output)
        life, curve = life_of(functions.candidate(chain))
        life["output"] = chain
        life["annual_worth"] = -life["eac"]
        life["max_npv"] = {**max_npv(functions.candidate(single)), "output": single}
        if {chain, single} & set(output):
            notices.append(messages.OUTPUT_AT_END().at("output"))
    money = functions.money
    summary: LifeSummary = {
        "name": name,
        "currency": currency,
        "policy": None,
        "horizon_years": functions.horizon,
        "economics": {"discount_rate": money.rate, "inflation": money.inflation, "timing": money.timing, "tax_rate": 0},
        "assets": {name: life},
        "options": {"price": functions.price, "output": list(output) if output else None},
    }
    return Findings.of("life", summary, tables_of(summary, {"eac_curve": {name: curve}}), notices)
