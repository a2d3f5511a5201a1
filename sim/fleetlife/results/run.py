"""The summary of `run`. Money is in present value, and counts are for the whole fleet over the horizon."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from fleetlife.results.common import (
    BoundedEstimate,
    EconomicLife,
    EngineCheck,
    Estimate,
    Interval,
    Maybe,
    Mean,
    Reason,
    Stamp,
    StatedScenario,
)
from fleetlife.results.short_life import ShortLife
from fleetlife.results.upkeep import Upkeep


class Percentiles(TypedDict):
    p5: float
    p10: float
    p25: float
    p50: float
    p75: float
    p90: float
    p95: float


class SimulatedCost(BoundedEstimate, Percentiles):
    """The distribution of a life-cycle cost over the replications."""

    sd: Maybe
    p5_interval: Interval
    """A bound that lies beyond the sample is null."""
    p50_interval: Interval
    p90_interval: Interval
    p95_interval: Interval
    cvar90: float
    """The mean of the dearest tenth."""
    cvar90_interval: Interval


class OverBest(BoundedEstimate):
    """What a policy costs above the best in the same futures. The intervals of all policies hold together."""

    distinguishable: bool
    """Whether the interval lies above zero."""
    identical: bool
    """Whether the two cost the same in every replication."""


class Difference(OverBest):
    """What one policy costs above a cheaper one in the same futures."""

    policy: str
    against: str


class Standing(TypedDict):
    """A policy's place among the others."""

    rank: int
    """1 for the least mean cost."""
    over_best: OverBest
    chance_cheapest: float
    """The share of replications in which it costs least, with ties shared, when all policies get the same luck."""


class UnitHours(TypedDict):
    """The calendar hours that all units together spend in each state."""

    running: Estimate
    standby: Estimate
    spare_wait: Estimate
    crew_wait: Estimate
    work: Estimate


class CrewWork(TypedDict):
    count: int | None
    """Null for unlimited crews."""
    jobs: Estimate
    busy: Estimate
    """How many crews are at work, on average over time."""
    use: Estimate | None
    """`busy` as a share of `count`."""
    wait_hours_per_job: float


class SpareUse(TypedDict):
    demands: Estimate
    stockouts: Estimate
    """The demands that found the shelf empty."""
    orders: Estimate
    on_hand: Estimate
    """The stock, on average over time."""
    fill_rate: float
    """The share of demands that were met at once."""


class WarrantyClaims(TypedDict):
    claims: Estimate
    supplier_cost: Estimate
    """What the supplier pays. It is not part of the life-cycle cost."""


class Operations(TypedDict):
    """How the fleet was kept running. Crews, spares and warranty appear where the scenario has them."""

    failures: Estimate
    overhauls: Estimate
    replacements: Estimate
    inspections: Estimate
    availability: Estimate
    """The share of the time that units are fit to run."""
    service_level: Estimate
    """The running units as a share of those needed."""
    unit_hours: UnitHours
    crews: NotRequired[CrewWork]
    spares: NotRequired[dict[str, SpareUse]]
    warranty: NotRequired[WarrantyClaims]


class AgeSpread(TypedDict):
    """The distribution of a best age, in years."""

    mean: float
    p5: float
    p50: float
    p95: float


class Hindsight(AgeSpread):
    """The best age of each replication, once its failures are known. No one can choose it in advance."""

    mean_least_eac: float


class LifeOverInputs(AgeSpread):
    """The economic life that one would find if the uncertain inputs were known."""

    draws: int
    method: Literal["closed_form", "simulation"]
    """How each draw's expected EAC was found."""


class SimulatedLife(EconomicLife):
    """The age at replacement of least mean EAC, with the policy's own replacement triggers left out."""

    basis: NotRequired[Literal["first_life", "whole_fleet"]]
    """Whether one unit was followed from new or, since units share things, the fleet for ever at each age."""
    eac_stderr: Maybe
    eac_interval: Interval
    confidence_set: list[float]
    """The ages that no other beats. They hold the true economic life with a chance of at least 95%."""
    last_age: float
    """The greatest age studied."""
    replications: int
    hindsight: Hindsight
    over_inputs: NotRequired[LifeOverInputs]
    short_life: NotRequired[ShortLife]
    """Under the best policy, where an age between whole years is over 1% cheaper by the closed form."""


class UnitLongRun(Estimate):
    """The long-run EAC of one unit."""

    share_cut_by_horizon: float
    """The share of lives that end at the horizon's age, since the policy has no trigger for replacing this type."""


class LongRun(BoundedEstimate):
    """The fleet's yearly cost of following the policy for ever."""

    per_unit: dict[str, UnitLongRun]
    """By asset type."""
    replications: NotRequired[int]


class ClosedFormLongRun(Mean):
    exact: NotRequired[bool]
    agrees: NotRequired[bool | None]
    """Whether the simulation matches it. Null where it is not exact."""


class ClosedFormCost(Mean, Percentiles):
    sd: float


class ClosedFormLife(EconomicLife):
    exact: bool


class Comparison(TypedDict):
    """The simulated life-cycle cost against the closed form's."""

    difference: float
    """The simulated mean less the closed form's."""
    relative_difference: Maybe
    """As a share of the simulated mean."""
    z: Maybe
    """The difference in standard errors."""
    z_limit: float
    distance: float
    """The greatest gap between the two distributions (Kolmogorov)."""
    distance_limit: float
    agrees: bool | None
    """Null where the closed form is not exact."""


class ClosedForm(TypedDict):
    """The answer without simulation: exact, or else the nearest."""

    exact: bool
    reasons: list[Reason]
    """Why it is not exact."""
    lcc: ClosedFormCost
    failures: Mean
    overhauls: Mean
    replacements: Mean
    economic_life: dict[str, ClosedFormLife]
    """By asset type."""
    long_run_eac: ClosedFormLongRun
    endless_eac: NotRequired[ClosedFormLongRun | None]
    """Null where units are in service and there is no exact answer."""
    comparison: Comparison


class KnownInputs(TypedDict):
    """The cost with each uncertain input at the scenario's own value."""

    replications: int
    lcc: SimulatedCost


class PolicyOutcome(Standing, Operations, Upkeep):
    """What one policy gives."""

    lcc: SimulatedCost
    """The life-cycle cost."""
    cost_by_category: dict[str, Estimate]
    economic_life: dict[str, SimulatedLife]
    """By asset type."""
    long_run_eac: LongRun
    """For a fleet that starts new."""
    endless_eac: NotRequired[LongRun]
    """For the fleet as the scenario starts it, with units in service at their resale value."""
    endless_over_best: NotRequired[BoundedEstimate]
    """`endless_eac` less the least of any policy, in the same futures. The intervals of all policies hold together."""
    saving: NotRequired[BoundedEstimate]
    """With a baseline: its life-cycle cost less this policy's, in the same futures."""
    chance_best: NotRequired[float]
    """With uncertain inputs: the chance, over those inputs, that its expected life-cycle cost is the least."""
    closed_form: ClosedForm
    timeline_years: float
    """How much of the horizon the table `timeline` covers."""
    timeline_standby: NotRequired[dict[str, list[str]]]
    """By asset type, the units of that table which begin on standby. Older results lack it."""
    without_uncertainty: NotRequired[KnownInputs]


class PrecisionOutcome(TypedDict):
    """The half-width that was asked of the interval of each mean cost, and what came of it."""

    target: float
    relative: bool
    """Whether the half-widths are shares of the mean, and not money."""
    half_width: Maybe
    """The widest of any policy."""
    reached: bool
    cap: int
    """The most replications allowed."""


class UncertainInput(TypedDict):
    """The distribution from which an input was drawn."""

    p5: float
    p50: float
    p95: float
    share_truncated: float
    """How much of the stated distribution was cut off as not valid for its key."""
    whole: bool
    """Whether draws are rounded to whole numbers."""


class RunSummary(Stamp):
    """Every policy of a scenario, simulated on the same random numbers."""

    name: str | None
    currency: str
    engine: Literal["simpy", "compiled"]
    replications: int
    seed: int
    best_policy: str
    best_policy_for_ever: NotRequired[str]
    """The policy of least `endless_eac`."""
    ranking: list[str]
    """The policies, from the least mean cost up."""
    policies: dict[str, PolicyOutcome]
    baseline: NotRequired[str | None]
    """The policy that is followed today."""
    differences: NotRequired[list[Difference]]
    """For each pair of policies."""
    engine_check: EngineCheck | None
    precision: PrecisionOutcome | None
    budget_probability: float
    """The chance with which each year's budget suffices."""
    band_replications: int
    """How many of the first replications the yearly bands and budgets use."""
    uncertainty: dict[str, UncertainInput] | None
    """By the path of each uncertain input."""
    python_policies: list[str]
    """The policies that were written in Python."""
    scenario: StatedScenario
