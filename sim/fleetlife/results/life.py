"""The summary of `life`. Costs are for one unit, after tax and at first-year prices, unless a key says otherwise."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from fleetlife.results.common import EconomicLife, Maybe, Reason, Stamp, StatedScenario
from fleetlife.results.life_what_if import WhatIf
from fleetlife.results.short_life import ShortLife

NoLifeReason = Literal[
    "at_once",
    "horizon",
    "list_ends",
    "no_wear_out",
    "costs_do_not_rise",
    "failure_costs_nothing",
    "run_to_failure",
    "max_age",
]
ResaleCase = Literal["slow", "medium", "fast", "early_loss", "straight_line"]
NoIntervalReason = Literal["at_once", "horizon", "no_wear_out"]


class Exactness(TypedDict):
    """How far the closed form can be trusted."""

    exact: bool
    reasons: list[Reason]
    """Its assumptions that the scenario does not meet."""


class Span(TypedDict):
    """An unbroken range."""

    low: float
    high: float


class AgeAndCost(TypedDict):
    """An age at replacement, and the equivalent annual cost (EAC) that it gives."""

    years: float
    eac: float


class AgeRow(TypedDict):
    """A unit that is replaced at one age."""

    year: float
    eac: float
    capital: float
    """The capital recovery within the EAC."""
    running: float
    """The running cost within the EAC."""
    marginal: Maybe
    """The cost of keeping the unit through this year. None for a year that no unit reaches."""
    resale: float
    present_cost: float
    simplified_capital: float
    """Straight-line depreciation plus average interest."""
    simplified_error: float
    """Its excess over the exact capital recovery."""
    revenue: NotRequired[float]
    """As an equivalent annual amount."""
    npv: NotRequired[float]
    """The net present value, where there is revenue."""
    survival: NotRequired[float]
    """The share of units still running, where a failure can end a life."""
    successors: NotRequired[float]
    """The part of the EAC that comes from later units being unlike this one. It is negative if they cost less."""


class Purchase(TypedDict):
    """One unit of a chain."""

    at_years: float
    """From now."""
    asset: str
    keep_years: float


class BestChain(TypedDict):
    """What to buy and when, where progress or successors make lives differ."""

    purchases: list[Purchase]
    """The unit itself, and the first that follow it, as long as no failure ends a life."""
    like_for_like: AgeAndCost
    """The answer if today's machine followed itself for ever."""


class LifeUnderResale(AgeAndCost):
    """The economic life with other resale values: typical ones, or other ways from the price to the youngest sale."""

    curve: ResaleCase
    first_year_loss: float
    later_loss: NotRequired[float]
    """Of a typical curve, in each later year."""
    at_limit: bool


class FittedRange(Span):
    """The 5th and 95th percentiles of the economic life, over the errors of the fit."""

    high_at_limit: bool
    """Whether `high` is the last age studied."""
    draws: int
    eac: NotRequired[Span]
    """The same percentiles of the least EAC."""


class BaselineCost(TypedDict):
    """A new unit and all that follow it under today's practice, the scenario's `baseline` policy."""

    eac: float
    years: NotRequired[float]
    """The age at which it is replaced, unless other triggers decide."""
    replaces: bool
    """If not, the unit is kept to the last age studied."""
    exact: bool


class MarginalCosts(TypedDict):
    """The marginal cost on each side of an age."""

    before: Maybe
    after: Maybe


class GreatestNpv(TypedDict):
    """The life of greatest net present value, for a unit that is not replaced."""

    years: float
    npv: float
    at_limit: bool
    """Whether it is at an end of the ages studied."""
    output: NotRequired[float]
    """The output level that gives it."""


class OverhaulInterval(Exactness):
    """The best interval between full overhauls, for a unit that is kept for ever."""

    years: float
    hours: float
    """Operating hours."""
    cost_per_year: float
    """Of failures and overhauls."""
    overhaul_cost: float
    """Of one overhaul, with its downtime and spare."""
    at_limit: bool
    """Whether the least cost is at an end of the intervals studied, so that there is no best one."""
    limit_reason: NoIntervalReason | None
    range_1_percent_hours: Span
    """The intervals around the best whose cost is within 1% of it."""


class LifeSimulation(TypedDict):
    """How an economic life was settled by following the fleet for ever at each age."""

    eac_stderr: Maybe
    confidence_set: list[float]
    """The simulated ages that cannot be told from the best, at 95%."""
    ages: list[float]
    """Those that were simulated. At the rest, the correction to the closed form is interpolated."""
    replications: int
    """At the best whole year. Ages that were soon beaten got fewer."""
    seed: int
    from_new: bool
    """If not, the EAC is a unit's share of the fleet as it stands, with units in service at their resale value."""


class LifeDetails(TypedDict, total=False):
    """What is known of some lives only."""

    marginal_at_optimum: MarginalCosts
    """Under continuous timing. At a smooth minimum both equal the EAC."""
    failure_chance: float
    """The share of units that fail before the economic life, where a failure can end a life."""
    run_to_failure_eac: Maybe
    """The EAC with no planned replacement. None unless almost every unit fails within the ages studied."""
    annual_worth: float
    """Minus the EAC, where there is revenue."""
    max_npv: GreatestNpv
    output: float
    """The output level of greatest annual worth, where a range was given."""
    overhaul: OverhaulInterval
    short_life: ShortLife
    simulation: LifeSimulation
    """Where `years`, `eac` and the table are simulated."""
    closed_form: AgeAndCost
    """There, what the closed form alone would answer."""
    chain: BestChain
    """There, `years` is the first unit's life, and `eac` the level yearly cost of the whole chain."""
    other_resale: list[LifeUnderResale]
    fitted_range: FittedRange
    baseline: BaselineCost


class AssetLife(EconomicLife, Exactness, LifeDetails):
    """The economic life of an asset type, and all that follows from its cost by age."""

    limit_reason: NoLifeReason | None
    """Why there is no economic life, where `at_limit` is true."""
    range_1_percent: Span
    """The ages around the minimum whose EAC is within 1% of it."""
    local_minima: list[AgeAndCost]
    """The other dips."""
    crossing_years: Maybe
    """The first age at which running cost has overtaken capital recovery, if it does."""
    chain_present_cost: Maybe
    """Of replacing at that age for ever. None at a real rate of 0 or less."""
    simplified: AgeAndCost
    """The answer with the simplified capital recovery."""
    table: list[AgeRow]


class DelayRow(TypedDict):
    """A unit in service that is kept for some more years."""

    year: float
    """From now."""
    marginal: Maybe
    """The cost of keeping it through this year."""
    cost_of_delay: Maybe
    """The marginal cost less the challenger's EAC, and less what a better machine that comes meanwhile saves."""
    eac: float
    over_best: float
    """The present cost of replacing it then, over that of the best choice."""


class Keeping(TypedDict):
    """How long to keep a unit in service."""

    value_now: float
    """What selling it now would bring."""
    keep_years: float
    """0 means replace it now."""
    saving: float
    """In present value, over replacing it now."""
    at_limit: bool
    """Whether the ages studied end there, so that it may pay to keep it longer."""
    at_max_age: NotRequired[bool]
    """Whether `max_age_years` allows no longer."""
    table: list[DelayRow]


class RebuildQuote(TypedDict):
    """What rebuilding one unit is worth."""

    asset: str
    """The rebuild."""
    price: float
    """As the scenario lists it."""
    highest_quote: float
    """At today's prices, the most at which it is still the best course for this unit. 0 if it pays at no price."""
    at_years: float
    """When it would then be done."""


class KeepOrReplace(Keeping):
    """A unit in service against the best of its challengers."""

    asset: str
    unit: str
    count: int
    """How many units are like it."""
    age_years: float | None
    """None for a defender that is not listed under `in_service`."""
    on_standby: NotRequired[bool]
    """Whether it waits for good. A row whose units are partly on duty has a decision for each part."""
    challenger: str
    challenger_years: float
    """The challenger's economic life, in this unit's place."""
    challenger_eac: float
    """Of new units in this unit's place, on duty or on standby."""
    challenger_at_limit: bool
    """Whether the challenger has no economic life within the ages studied."""
    value_factor: NotRequired[float]
    """Where the unit has its own `value`: that, over its type's resale value at its age."""
    rebuilds: NotRequired[list[RebuildQuote]]
    """For each rebuild among its challengers, where there is another course to weigh it against."""
    challenger_now: NotRequired[str]
    """Where machines change with time: the best to buy today, whose chain `challenger_eac` and `saving` are about.
    `challenger` is then the best on the advised date."""
    one_after_another: NotRequired[bool]
    """True where the date holds only if the jobs that fall due in one year are spread over it."""


class DueUnit(TypedDict):
    """Like units that should be replaced now. Amounts are for one of them."""

    asset: str
    unit: str
    count: int
    replaced_by: str
    deferral_cost: Maybe
    """The present cost of replacing it a year late. None if it cannot be kept for another year."""
    price: float
    trade_in: float
    """What it sells for, before tax."""


class Due(TypedDict):
    """What should be replaced now, and the bill."""

    units: list[DueUnit]
    """Those that cannot wait, and then the dearest to defer first."""
    purchases: float
    trade_ins: float


class CashFlowRow(TypedDict):
    """One year for all units. Amounts are in that year's money, but for `present_value`."""

    year: float
    failures: float
    overhauls: float
    capital: float
    """Purchases less sales."""
    annual_costs: float
    failure_cost: float
    overhaul_cost: float
    other: float
    cash_flow: float
    """The sum of those amounts."""
    present_value: float


class MethodCost(TypedDict):
    """The life-cycle cost of all units by one method. Costs are present values."""

    lcc: float
    failures: float
    failure_cost: float
    overhauls: float
    overhaul_cost: float
    cash_flow: list[CashFlowRow]


class TraditionalRate(TypedDict):
    """The level failure rate that the traditional method gives a mode."""

    asset: str
    mode: str
    mttf_hours: float
    hours_per_year: float
    failures_per_year: float


class MethodComparison(Exactness):
    """The life-cycle cost by several methods."""

    methods: dict[str, MethodCost]
    """By name: `traditional` and `weibull`, and where they apply `health` and `given`."""
    traditional_rates: list[TraditionalRate]


class Economics(TypedDict):
    """What money is worth."""

    discount_rate: float
    inflation: float
    timing: str
    tax_rate: float


class StatedOptions(TypedDict, total=False):
    """The arguments of `economic_life`, or else `price` and `output` of `economic_life_of_curves`."""

    policy: str | None
    asset: str | None
    defender: str | None
    challengers: list[str]
    simplified: bool
    overhaul: bool
    overhaul_cost: float | None
    lcc: bool
    calendar_hours: bool
    failures: list[float] | None
    overhaul_years: list[float] | None
    closed_form: bool
    replications: int | None
    price: float
    output: list[float] | None


class FurtherAnswers(TypedDict, total=False):
    """The answers that are given only when they are asked for."""

    keep_or_replace: list[KeepOrReplace]
    due: Due
    check_scenario: StatedScenario
    """Where a challenger of another type wins: that advice and its neighbours as schedules, for `run`."""
    lcc: MethodComparison


class LifeSummary(Stamp, FurtherAnswers):
    """When to replace each asset."""

    name: str | None
    currency: str
    policy: str | None
    """Whose overhauls and inspections are taken. None for a life from curves."""
    horizon_years: float
    economics: Economics
    assets: dict[str, AssetLife]
    options: StatedOptions
    scenario: NotRequired[StatedScenario]
    """A life from curves has none."""
    cost_table: NotRequired[str]
    """Where the scenario was made from a cost table: its file's name, or nothing for one in memory."""
    what_if: NotRequired[WhatIf]
