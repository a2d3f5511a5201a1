"""The least money that allows a plan, and the refusal of a budget that allows none."""

import math

import numpy as np

from fleetlife.core.errors import InputError
from fleetlife.core.messages import plan as says
from fleetlife.core.notices import Notice
from fleetlife.economics.minimum import whole
from fleetlife.economics.network import ROUNDING, Budgets, Network
from fleetlife.experiments.plan.highs import Highs
from fleetlife.experiments.plan.search import FEW_UNITS, Search
from fleetlife.results.plan import LeastBudget

_MOST_NAMED = 12
_EXACT, _CLOSE = 1e-7, 1e-3
_NODES = 1000


def rounded_up(amount: float, network: Network) -> float:
    """To a whole amount, or where prices are small to a ten-thousandth of the largest."""
    digits = max(4 - math.floor(math.log10(network.scale)), 0)
    error = min(ROUNDING * (amount + network.scale), 10**-digits) / 2  # which must not add a step, nor take one off
    return whole(math.ceil((amount - error) * 10**digits) / 10**digits)


def least_level(network: Network, carry_over: bool, highs: Highs) -> Search:
    nothing = Budgets(np.zeros(network.years), carry_over)
    return _closely(Search(network, nothing, highs, raised=np.ones(network.years)).sketch())


def offered_level(network: Network, carry_over: bool, highs: Highs) -> Search:
    """The search behind the level budget that a refusal offers."""
    return least_level(network, carry_over, highs).prove(_CLOSE, nodes=1)


def stated(search: Search) -> LeastBudget | None:
    if search.flows is None:
        return None
    return {"budget": rounded_up(search.value, search.network), "bound": min(max(search.bound, 0.0), search.value)}


def _closely(search: Search) -> Search:
    if len(search.network.starts) > FEW_UNITS:
        return search
    return search.prove(_EXACT, _NODES)


def refusal(network: Network, budgets: Budgets, names: list[str], highs: Highs) -> InputError:
    """For budgets that are proven to allow no plan. Each amount that it offers is that of a plan that was found."""
    year = _first_year_unmet(network, budgets, highs)
    level = offered_level(network, budgets.carry_over, highs)
    least = stated(level)
    if year is None or least is None:
        return InputError(says.BUDGET_UNMET().at("plan.budget"))
    last = [int(network.time[network.arcs_from(holder)[-1]]) + 1 for holder in network.starts]
    forcing = sorted((due, place) for place, due in enumerate(last) if due <= year)
    units: list[Notice] = [says.UNIT_BY_YEAR(unit=names[place], year=due) for due, place in forcing[:_MOST_NAMED]]
    if len(forcing) > _MOST_NAMED:
        units.append(says.AND_MORE(count=len(forcing) - _MOST_NAMED))
    advice = [says.LEAST_BUDGET(budget=least["budget"])]
    if not level.is_within(1e-6):
        advice = [says.BUDGET_THAT_DOES(budget=least["budget"], bound=math.floor(least["bound"]))]
    if np.ptp(budgets.amounts) and (mended := _mended(network, budgets, year, highs)):
        advice.append(says.BUDGETS_THAT_DO(budgets=mended))
    notice = says.BUDGET_TOO_SMALL(year=year, count=len(forcing), units=units)
    return InputError(notice.followed_by(*advice).at("plan.budget"))


def least_rise(network: Network, budgets: Budgets, planned: int, highs: Highs) -> tuple[int, Search] | None:
    """For budgets that allow no plan: the first year that they fail, and the least rise after the planned years."""
    year = _first_year_unmet(network, budgets, highs)
    raised = (np.arange(network.years) >= planned).astype(float)
    rise = _closely(Search(network, budgets, highs, raised=raised).sketch())
    return None if year is None or rise.flows is None else (year, rise)


def _first_year_unmet(network: Network, budgets: Budgets, highs: Highs) -> int | None:
    met, unmet = 0, network.years
    while unmet - met > 1:
        years = (met + unmet) // 2
        search = Search(network, Budgets(budgets.amounts[:years], budgets.carry_over), highs).sketch()
        if search.is_impossible:
            unmet = years
        elif search.flows is None:
            return None
        else:
            met = years
    return unmet


def _mended(network: Network, budgets: Budgets, first: int, highs: Highs) -> list[float] | None:
    """The budgets, with each year in turn raised by the least that allows a plan up to it."""
    amounts = budgets.amounts.copy()
    for year in range(first, network.years + 1):
        so_far = Budgets(amounts[:year], budgets.carry_over)
        search = _closely(Search(network, so_far, highs, raised=np.eye(year)[-1]).sketch())
        if search.flows is None:
            return None
        if search.value:
            amounts[year - 1] = rounded_up(amounts[year - 1] + search.value, network)
    return [whole(float(amount)) for amount in amounts]
