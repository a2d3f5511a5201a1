"""The summary of `fit`. Times are in the unit of the records, and bounds are at the summary's `confidence`."""

from typing import Literal, NotRequired, get_args

from typing_extensions import TypedDict

from fleetlife.results.backtest import Backtest
from fleetlife.results.common import Maybe, StatedScenario
from fleetlife.results.cost_growth import CostGrowth, Downtime
from fleetlife.results.files import FileReading
from fleetlife.results.fleet import Borrowed, DraftedAsset, RankedUnit, RegisterReading
from fleetlife.results.forecast import Forecast
from fleetlife.results.reading import LogSummary, Period
from fleetlife.results.resale import ResaleFit

Bounds = list[float]
"""A lower and an upper bound, both finite."""

KijimaName = Literal["kijima1", "kijima2"]
ModelName = Literal[
    "constant_rate", "power_law", "log_linear", KijimaName, "exponential", "weibull", "normal", "lognormal"
]
MODEL_NAMES: tuple[ModelName, ...] = get_args(ModelName)

TrendVerdict = Literal["wearing out", "probably wearing out", "no trend", "mixed", "probably improving", "improving"]
TrendBasis = Literal[
    "within units", "gaps", "shape", "shape disagrees", "tests disagree", "between units", "assumed periods"
]


class ModelFit(TypedDict):
    """How well a model fits."""

    log_likelihood: float
    aic: float
    """Akaike's criterion. Lower is better."""


class ConstantRateFit(ModelFit):
    """Failures at a constant rate. For lifetimes it is the exponential."""

    rate: float
    rate_bounds: Bounds
    mean_time: float
    """Between failures."""
    mean_time_bounds: Bounds


class ShapeAndScale(ModelFit):
    """A law under which (age / scale)^shape failures are expected by an age."""

    shape: float
    scale: float
    shape_bounds: Bounds
    scale_bounds: Bounds


class CorrelatedShapeAndScale(ShapeAndScale):
    """What the power law and the Weibull share."""

    correlation: Maybe
    """Of the estimates of ln(shape) and ln(scale)."""


class Estimates(TypedDict):
    """A shape and a scale, with Wald bounds on their logarithms."""

    shape: float
    scale: float
    shape_bounds: Bounds
    scale_bounds: Bounds
    correlation: Maybe


class FrailtyFit(CorrelatedShapeAndScale):
    """The power law times a gamma of mean 1 for each unit."""

    variance: float
    """Of that gamma. 0 is units that are alike."""
    variance_bounds: Bounds
    p: float
    """Of the test that the units are alike."""
    units_differ: bool
    """Whether p is under 5%. The power law's bounds and a scenario's laws then allow for it."""


class PowerLawFit(CorrelatedShapeAndScale):
    """The power law, in which a repair leaves a unit as it was."""

    shape_bias_corrected: Maybe
    """None if the correction would leave no positive shape."""


class WeibullFit(CorrelatedShapeAndScale):
    """The Weibull distribution of lifetimes."""

    mean_life: Maybe
    b10_life: float
    """The age by which a tenth have failed."""
    b10_life_bounds: Bounds


class KijimaFit(ShapeAndScale):
    """Imperfect repair: the power law at a virtual age."""

    q: float
    """The share of the age that a repair leaves: 0 is as good as new, and 1 as bad as old."""
    q_bounds: Bounds


class LogLinearFit(ModelFit):
    """The process whose intensity is rate_when_new × exp(growth × age)."""

    rate_when_new: float
    growth: float
    rate_when_new_bounds: Bounds
    growth_bounds: Bounds


class NormalFit(ModelFit):
    """The normal distribution of lifetimes."""

    mean: float
    sd: float
    mean_bounds: Bounds
    sd_bounds: Bounds


class LognormalFit(ModelFit):
    """The lognormal distribution of lifetimes."""

    mu: float
    """The mean of the logarithm."""
    sigma: float
    """The standard deviation of the logarithm."""
    median: float
    median_bounds: Bounds
    sigma_bounds: Bounds


class Fits(TypedDict, total=False):
    """An event log has the first five models, and lifetimes have the last four. One that was not fitted is None."""

    constant_rate: ConstantRateFit
    power_law: PowerLawFit | None
    log_linear: LogLinearFit | None
    kijima1: KijimaFit | None
    kijima2: KijimaFit | None
    exponential: ConstantRateFit
    weibull: WeibullFit | None
    """An event log with one row for each unit has it too."""
    normal: NormalFit | None
    lognormal: LognormalFit | None


class Observed(TypedDict):
    """What the models were fitted to."""

    units: int
    failures: int
    overhauls: NotRequired[int]
    exposure: float
    """The time under observation, over all units."""
    oldest: float
    """The greatest age observed."""
    units_never_failed: int
    units_entered_late: int
    """Those that were not observed from new."""
    units_observed_to_last_failure: NotRequired[int]
    period: NotRequired[Period]


class RankedModel(TypedDict):
    """A model's place by AIC."""

    model: ModelName
    aic: float
    above_best: float
    """Its AIC less the lowest."""
    weight: float
    """Its Akaike weight. The weights add up to 1."""


class Trend(TypedDict):
    """Whether failures come faster with age. Lifetimes have the verdict alone. Every p-value is two-sided."""

    laplace: NotRequired[Maybe]
    """A standard normal under a constant rate, and positive for wear."""
    laplace_p: NotRequired[Maybe]
    mil_hdbk_189: NotRequired[Maybe]
    """A chi-square under a constant rate, and below its degrees of freedom for wear."""
    mil_hdbk_189_p: NotRequired[Maybe]
    degrees_of_freedom: NotRequired[int | None]
    gap_ranks: NotRequired[Maybe]
    """The standardised rank correlation of the gaps with their order, positive when they shorten."""
    gap_ranks_p: NotRequired[Maybe]
    within_units: NotRequired[float]
    """The test that the verdict rests on, as a standard normal that is positive for wear."""
    within_units_p: NotRequired[float]
    burstiness: NotRequired[float]
    """How many times a Poisson process's variance that test allowed for."""
    over: NotRequired[Literal["age", "calendar time"]]
    """Where ages are unknown, a trend is one in calendar time, whatever the verdict's words."""
    basis: NotRequired[TrendBasis | None]
    """What a trend rests on, why it is "mixed", or "assumed periods" for one that only those periods would show."""
    verdict: TrendVerdict


class GoodnessOfFit(TypedDict):
    """The Cramér-von Mises test. A small p speaks against the model."""

    model: ModelName
    cramer_von_mises: float
    p: float


class UnitsDiffer(TypedDict):
    """Pearson's test that the units share one law."""

    dispersion: float
    """How many times as much their counts vary as chance would have them."""
    p: float


class FittedModels(Fits):
    """The models and tests of one set of records. Only an event log has the keys after `trend`."""

    data: Observed
    best_model: ModelName
    ranking: list[RankedModel]
    """The models that can be compared, best first."""
    trend: Trend
    goodness_of_fit: NotRequired[GoodnessOfFit | None]
    units_differ: NotRequired[UnitsDiffer | None]
    kijima_lead_is_clear: NotRequired[bool | None]
    """Whether a Kijima model that ranks first beats the power law by more than chance. None if neither is first."""
    frailty: NotRequired[FrailtyFit | None]
    """None for a single unit."""
    borrowed: NotRequired[Borrowed]
    """Only a class with too few failures has it. Its `power_law` is then borrowed, and it has no other model."""


class EventCost(TypedDict):
    """The cost of one event, from those whose cost is known. A single cost has no bounds or spread."""

    count: int
    mean: float
    mean_bounds: Bounds | None
    stderr: Maybe
    sd: Maybe
    median: float
    total: float


class YearOfAge(TypedDict):
    """The failures and costs per unit-year, in one year of age. A kind of job with no known cost has no key."""

    year: int
    """Counted from 1."""
    unit_years: float
    """How much was observed at that age."""
    failures: float
    failure_cost: NotRequired[float]
    overhaul_cost: NotRequired[float]
    other_cost: NotRequired[float]
    total_cost: float


class LoggedCosts(TypedDict):
    """What the records say of costs."""

    currency: str
    price_date: str | None
    """The day to whose prices they were brought. None if they are as written."""
    per_failure: EventCost | None
    per_overhaul: EventCost | None
    per_other: EventCost | None
    by_age: list[YearOfAge] | None
    """None for lifetimes, and where the use in a year is unknown."""


class FailureMode(TypedDict):
    """One mode, with a power law in an event log and a Weibull among lifetimes. The law is None if none fits."""

    failures: int
    power_law: NotRequired[PowerLawFit | None]
    weibull: NotRequired[WeibullFit | None]
    cost: EventCost | None


class FittedAccidents(TypedDict):
    """Repairs due to accidents, misuse or vandalism. They are in no model of the failures."""

    count: int
    mean_time: float
    """Between those of one unit."""
    mean_cost: float | None


class FittedGroup(FittedModels):
    """All that is fitted to a class, or to the whole of the records."""

    costs: LoggedCosts | None
    modes: dict[str, FailureMode]
    """By name, the commonest first."""
    cost_growth: NotRequired[CostGrowth]
    """A fleet of several classes has it only in each of them."""
    accidents: NotRequired[FittedAccidents]
    downtime: NotRequired[Downtime]


class FitSummary(LogSummary, FittedGroup):
    """What `fit` found. With classes, the models at this level are of them all together."""

    files: NotRequired[list[FileReading]]
    """How each file was read."""
    backtest: NotRequired[Backtest]
    forecast: NotRequired[Forecast]
    """For dated records."""
    by: NotRequired[str]
    """The header of the classes."""
    groups: NotRequired[dict[str, FittedGroup]]
    """Each class, by its name."""
    register: NotRequired[RegisterReading]
    bad_actors: NotRequired[list[RankedUnit]]
    """The first rows of the table `ranked_units`."""
    resale: NotRequired[ResaleFit]
    assets: NotRequired[dict[str, DraftedAsset]]
    """Those of the scenario."""
    scenario: NotRequired[StatedScenario]
    """The scenario drafted from the fit, if one was asked for."""
    scenario_file: NotRequired[str]
    """Where it was written."""
