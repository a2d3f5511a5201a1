"""The summary of `plan`. Costs are expected present values after tax, and spending is in the money of its day."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from fleetlife.results.common import BoundedEstimate, EngineCheck, Maybe, Reason, Stamp, StatedScenario
from fleetlife.results.upkeep import Upkeep


class Terms(TypedDict):
    """The scenario's `[plan]`."""

    budget: float | list[float] | None
    carry_over: bool
    trade_ins: bool
    end: Literal["continue", "sell"]


class Year(TypedDict):
    """What is done at the start of a year."""

    year: int
    budget: Maybe
    available: Maybe
    """The budget, with what was carried over into the year."""
    spend: float
    """What the budget is charged: the purchases, less the trade-ins if they go back into it."""
    purchases: float
    trade_ins: float
    replacements: int
    backlog: int
    """The units that are kept, although with no limit on money they would be replaced now."""
    unconstrained_spend: float
    money_saves: Maybe
    """What one more unit of this year's money saves, as a rate over whole units. None if the time ran out."""


class Replacement(TypedDict):
    """A line of the schedule."""

    year: int
    unit: str
    """The name of the place, which each successor keeps."""
    asset: str
    """The type that goes."""
    age_years: float
    replaced_by: str
    price: float
    trade_in: float
    at_years: NotRequired[float]
    """When the job begins, from now: at the start of its year, unless the jobs are spread over it."""


class Choice(Replacement):
    """A replacement in the first year."""

    cost_of_deferring: Maybe
    """By a year or more, money aside. None for a unit that must go. Below 0 it goes early, while there is money."""
    holds_up: Maybe
    """With uncertain inputs, the share of draws whose own plan replaces this unit in the first year."""


class Waiting(TypedDict):
    """A unit that is overdue, and that the first year's money does not reach."""

    unit: str
    asset: str
    age_years: float
    year: int | None
    """When it is replaced, if it is."""
    cost_of_deferring: float


class NextYear(TypedDict):
    """The first year. Its lists begin with the units that are dearest to defer."""

    replace: list[Choice]
    waiting: list[Waiting]


class Named(TypedDict):
    unit: str
    replaced_by: str


class CurvePoint(TypedDict):
    """The best plan found under one level budget."""

    budget: float
    cost: float
    gap: float
    is_plan: bool
    """Whether this is the plan's own budget."""
    spend: list[float]
    """By year, as the next two are."""
    replacements: list[int]
    backlog: list[int]
    next_year: list[Named]


class LeastBudget(TypedDict):
    """The least level budget found that allows any plan."""

    budget: float
    bound: float
    """It is proven that less than this does not."""


class Shortfall(TypedDict):
    """Replacements that are forced after the planned years, and that no plan lets the level budget pay for."""

    year: int
    """The first that the budget cannot meet."""
    budget: float
    """The least found that would do, in each year after the planned ones."""


class Freeze(TypedDict):
    """No money in the first years, and the plan's budgets after them."""

    years: int
    cost: Maybe
    """None where units must be replaced that there is then no money for."""
    gap: Maybe


class OldestFirst(TypedDict):
    """The rule of thumb: replace units that have reached their economic life, oldest first, as the money allows."""

    lives: dict[str, Maybe]
    """The economic life of each type, in whole years. None for a type that has none."""
    overrun_year: int | None
    """The first year in which units that must go take it over the budget. It then has no cost."""
    spend: list[float]
    backlog: list[int]


class Band(TypedDict):
    mean: float
    p10: float
    p50: float
    p90: float


class SimulatedYear(TypedDict):
    year: int
    capital: Band
    """As `spend`, with the purchases that failures force."""
    operating: Band
    """Annual costs, repairs, overhauls, inspections, spares and crews."""
    overrun_chance: Maybe


class Range(TypedDict):
    """Nine futures in ten fall within it."""

    p5: float
    p95: float


class Baseline(TypedDict):
    """Today's practice: the scenario's `baseline` policy as it stands, which heeds no budget."""

    policy: str
    lcc: BoundedEstimate
    saving: BoundedEstimate
    """Its `lcc` less the plan's, on the same random numbers. Both sell their units at the horizon, with no credit."""
    capital: list[float]
    """Its mean by year, counted as the plan's `spend` is."""
    overrun_chance: Maybe
    """Of its passing the plan's budget in some year."""


class Simulated(Upkeep):
    """The schedule in the simulator, with its units sold at the horizon."""

    lcc: BoundedEstimate
    lcc_range: NotRequired[Range]
    distance: float
    """The simulated mean less `closed_form_lcc`."""
    agrees: bool
    """Whether that is within four standard errors, or a hundredth of a percent."""
    saving: BoundedEstimate | None
    """Against oldest first, on the same random numbers and with both credits, where the closed form is not exact."""
    baseline: NotRequired[Baseline]
    overrun_chance: Maybe
    """Of passing the budget in some year."""
    years: list[SimulatedYear]
    replications: int
    seed: int
    engine: str
    engine_check: EngineCheck | None


class Draws(TypedDict):
    """The plans that were made afresh at draws of the uncertain inputs."""

    planned: int
    impossible: int
    """The further draws at which no plan met the budget."""


class PlanSummary(Stamp):
    """Which units to replace in which year."""

    name: str | None
    currency: str
    policy: str
    """Whose overhauls and inspections are done."""
    terms: Terms
    units: int
    cost: float
    """The life-cycle cost less `end_credit`."""
    gap: float
    """It is proven that, at the closed form's prices, no plan costs less by more than this share of `cost`."""
    bound: float
    unconstrained_cost: float
    oldest_first_cost: Maybe
    cost_of_limit: float
    saving: Maybe
    """Against oldest first."""
    end_credit: float
    """What going on with the last units would save, against the least endless cost of each place's first type."""
    closed_form_lcc: float
    exact: bool
    reasons: list[Reason]
    decided_by: NotRequired[Literal["closed_form", "simulation"]]
    """With "simulation", all costs of plans are simulated. `gap`, `bound` and `closed_form_lcc` are then about the
    closed form's corrected prices, and prove nothing of the fleet."""
    shortfall: NotRequired[Shortfall]
    next_year: NextYear
    years: list[Year]
    schedule: list[Replacement]
    oldest_first: OldestFirst
    curve: list[CurvePoint]
    least_budget: LeastBudget | None
    """None if other budgets were not studied, as for the next."""
    clearing_budget: Maybe
    """The least level budget on the curve from which on the plan leaves no backlog in the last year."""
    unconstrained_budget: float
    """The level budget that pays for the plan with no limit, which never has a backlog."""
    freezes: list[Freeze]
    simulated: Simulated | None
    draws: Draws | None
    time_limit: float
    timed_out: bool
    plan_scenario: StatedScenario
    """The plan as a scenario for `run`."""
    plan_scenario_file: str | None
    scenario: StatedScenario
