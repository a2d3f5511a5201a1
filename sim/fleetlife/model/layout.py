"""The row of numbers that one replication yields, and where each result is in it.

In order: the present cost by category; the totals; the yearly series; each asset type's life and health series;
each spare's totals; the series of each consumption and each part;
and where the scenario has a plan or a schedule, the capital spending by year.
"""

import math
from dataclasses import dataclass

from fleetlife.core.units import BAND_NAMES
from fleetlife.scenario.schema import Scenario

CATEGORIES = (
    "purchase",
    "resale",
    "tax",
    "revenue",
    "downtime",
    "shortfall",
    "failures",
    "overhauls",
    "inspections",
    "spares",
    "crews",
    "change_outs",
)
PURCHASE, RESALE, TAX, REVENUE, DOWNTIME, SHORTFALL, REPAIRS, OVERHAULS, INSPECTIONS, SPARES, CREWS = range(11)
CHANGE_OUTS = 11
FIRST_BUDGETED = REPAIRS  # running costs from here on, annual costs included, are money that a budget must hold

TOTALS = (
    # Unit-hours in each state come first, in the order of the states.
    "running_hours",
    "standby_hours",
    "spare_wait_hours",
    "crew_wait_hours",
    "work_hours",
    "lcc",
    "opening_cost",
    "failures",
    "overhauls",
    "replacements",
    "inspections",
    "availability",
    "service_level",
    "crew_jobs",
    "warranty_claims",
    "warranty_cost",
    "runaway",
    # The present cost, after tax, of the downtime and shortfall of stopped units whose planned work has yet to begin.
    "planned_wait_cost",
)
(
    LCC,
    OPENING_COST,
    FAILURE_COUNT,
    OVERHAUL_COUNT,
    REPLACEMENT_COUNT,
    INSPECTION_COUNT,
    AVAILABILITY,
    SERVICE_LEVEL,
    CREW_JOBS,
    WARRANTY_CLAIMS,
    WARRANTY_COST,
    RUNAWAY,
    PLANNED_WAIT_COST,
) = range(5, len(TOTALS))

# `cost` is in present value and, with the opening cost, sums to the LCC. `budget` is in the money of its day.
YEARLY = ("cost", "budget", "failures", "overhauls", "replacements", "availability", "service_level")
COST_BY_YEAR, BUDGET, FAILURES_BY_YEAR, OVERHAULS_BY_YEAR, REPLACEMENTS_BY_YEAR, UP_BY_YEAR, SERVED_BY_YEAR = range(7)

# In the money of its day. `purchases` and `trade_ins` go by a plan's year n, which is [n-1, n), and leave out what is
# bought with the fleet at time 0 and sold at the horizon. `in_budget` is the part of `budget` that they make up.
CAPITAL = ("purchases", "trade_ins", "in_budget")
PURCHASES, TRADE_INS, CAPITAL_IN_BUDGET = range(3)

SPARE_TOTALS = ("demands", "stockouts", "orders", "shelf_hours")
DEMANDS, STOCKOUTS, ORDERS, SHELF_HOURS = range(4)

# By year, and then the present cost before tax. `spending` is in the money of its day.
CONSUMED = ("quantity", "from_wear", "spending", "kg_co2")
QUANTITY, FROM_WEAR, SPENDING, CO2, PRESENT_COST = range(5)

# By year. `needed` also counts the failures whose repair takes a new part.
PART_SERIES = ("changed", "needed")
CHANGED, NEEDED = range(2)

# Of an asset type, after its two series by year: the watched lives that ended, and where a policy is followed for
# ever, those of them that reached the longest life, and the level yearly cost of all its units.
LIFE_TOTALS = ("ended", "cut", "endless")
LIVES_ENDED, LIVES_CUT, ENDLESS_COST = range(3)


def annual_category(name: str) -> str:
    """The category of an annual cost or a consumption: its name, set apart where a built-in category has it too."""
    return f"{name} (annual)" if name in CATEGORIES else name


@dataclass(frozen=True)
class Layout:
    """Columns of the row, by name."""

    categories: tuple[str, ...]
    years: int
    life_at: dict[str, int]
    health_at: dict[str, int]
    spare_at: dict[str, int]
    consumed_at: dict[str, int]
    part_at: dict[tuple[str, str], int]
    """By asset type and failure mode, for the parts that any policy changes."""
    width: int
    capital_at: int | None = None

    @classmethod
    def of(cls, scenario: Scenario) -> "Layout":
        assets = scenario.assets.values()
        consumed = dict.fromkeys(name for asset in assets for name in asset.consumes)
        named = [*(name for asset in assets for name in asset.annual_costs), *consumed]
        categories = (*CATEGORIES, *dict.fromkeys(map(annual_category, named)))
        years = math.ceil(scenario.horizon_years - 1e-9)
        width = len(categories) + len(TOTALS) + len(YEARLY) * years
        life_at, health_at, spare_at = {}, {}, {}
        for name, asset in scenario.assets.items():
            life_at[name], width = width, width + 2 * years + len(LIFE_TOTALS)
            if asset.health:
                health_at[name], width = width, width + (1 + len(BAND_NAMES)) * years
        for name in scenario.spares:
            spare_at[name], width = width, width + len(SPARE_TOTALS)
        consumed_at, part_at = {}, {}
        for name in consumed:
            consumed_at[name] = width
            width += len(CONSUMED) * years + 1
        for name, asset in scenario.assets.items():
            tables = [policy.rules_for(name).change_outs for policy in scenario.policies.values()]
            for mode in asset.failures:
                if any(table and mode in table.parts for table in tables):
                    part_at[name, mode] = width
                    width += len(PART_SERIES) * years
        rules = [rule for policy in scenario.policies.values() for rule in policy.replace_rules().values()]
        capital_at = None
        if scenario.plan is not None or any(rule.schedule is not None for rule in rules):
            capital_at, width = width, width + len(CAPITAL) * years
        return cls(categories, years, life_at, health_at, spare_at, consumed_at, part_at, width, capital_at)

    def _series(self, start: int, position: int) -> slice:
        return slice(start + position * self.years, start + (position + 1) * self.years)

    def total(self, name: str) -> int:
        return len(self.categories) + TOTALS.index(name)

    def yearly(self, name: str) -> slice:
        return self._series(len(self.categories) + len(TOTALS), YEARLY.index(name))

    def capital(self, name: str) -> slice:
        """A series of `CAPITAL`. Operating spending is `yearly("budget")` less `capital("in_budget")`."""
        assert self.capital_at is not None
        return self._series(self.capital_at, CAPITAL.index(name))

    def life_cost(self, asset: str) -> slice:
        """The present cost of one unit from new, sold at each year's end or when its life ends before that."""
        return self._series(self.life_at[asset], 0)

    def life_annuity(self, asset: str) -> slice:
        """The annuity of the time that it served."""
        return self._series(self.life_at[asset], 1)

    def life_total(self, asset: str, total: str) -> int:
        return self.life_at[asset] + 2 * self.years + LIFE_TOTALS.index(total)

    def health(self, asset: str) -> slice:
        """The units' mean index just before each year's end."""
        return self._series(self.health_at[asset], 0)

    def health_band(self, asset: str, band: int) -> slice:
        """The share of units in an index band just before each year's end."""
        return self._series(self.health_at[asset], 1 + band)

    def consumed(self, name: str, series: str) -> slice:
        return self._series(self.consumed_at[name], CONSUMED.index(series))

    def consumption_cost(self, name: str) -> int:
        return self.consumed_at[name] + PRESENT_COST * self.years

    def part(self, asset: str, mode: str, series: str) -> slice:
        return self._series(self.part_at[asset, mode], PART_SERIES.index(series))

    def spare(self, name: str, total: str) -> int:
        return self.spare_at[name] + SPARE_TOTALS.index(total)
