"""The records that rules read and write.

SimPy holds them as Python objects and the compiled engine as NumPy records with the same fields. Times are calendar
hours from the start. A field called `..._at` is where a table begins in `Sim.numbers`, `Sim.row` or a record array.
"""

from functools import cache
from typing import Annotated, Any, NamedTuple

import numpy as np

Key = Annotated[int, "an unsigned 64-bit stream key"]

# What a unit is doing. From AWAITING_SPARE on, it is down.
RUNNING, STANDBY, AWAITING_SPARE, AWAITING_CREW, IN_WORK = range(5)

# What happens next, in the order in which events at one instant are handled. Jobs carry the code of their cause.
CHANGE, INSPECTION, DELIVERY, JOB_END, FAILURE, REPLACEMENT, OVERHAUL, CHANGE_OUT, NOTHING = range(9)

# What a job still needs before work can begin.
NEEDS_SPARE, NEEDS_CREW, READY = range(3)

# A part at a stop: it stays, or its spare is still wanted, is being sought or is held.
STAYS, WANTED, SOUGHT, HELD = range(4)

MINIMAL, KIJIMA1, KIJIMA2, FATAL = range(4)
LADDER, BY_MONTH, BY_OVERHAULS, BY_STARTS, BY_IDLE_SHARE = range(5)
FIXED, EXPONENTIAL, LOGNORMAL, GAMMA, WEIBULL, NORMAL, UNIFORM, TRIANGULAR, PERT, EMPIRICAL = range(10)

# A unit's streams, followed by MODE_STREAMS for each failure mode and then one for each modifier.
# Change-outs draw from those of overhauls.
OVERHAUL_COST, OVERHAUL_HOURS, REPLACEMENT_HOURS, UNIT_STREAMS = range(4)
FAILURE_TIME, FAILURE_COST, REPAIR_HOURS, MODE_STREAMS = range(4)


class Record:
    """A flat record of the annotated fields."""

    def __init__(self, values: tuple[Any, ...] | None = None) -> None:
        layout = dtype_of(type(self))
        for name, value in zip(layout.names or (), values or _blank(type(self)), strict=True):
            setattr(self, name, value)


_remembered: Any = cache


@_remembered
def dtype_of(kind: type[Record]) -> np.dtype[np.void]:
    """The NumPy form of a record."""
    codes = {float: "f8", int: "i8", bool: "?", Key: "u8"}
    return np.dtype([(name, codes[field]) for name, field in kind.__annotations__.items()], align=True)


@_remembered
def _blank(kind: type[Record]) -> Any:
    return np.zeros((), dtype_of(kind)).item()


class Setup(Record):
    """What holds for the whole fleet."""

    horizon: float
    years: int
    continuous: bool
    decay: float  # per hour, real
    nominal_decay: float
    inflation: float  # per hour, compounded continuously
    tax_rate: float
    worth_at: int  # by year: the present value of a running cost of 1,
    nominal_worth_at: int  # the same for an amount that inflation leaves alone,
    price_level_at: int  # and what it comes to in the money of its day
    annuity_at: int  # A(n), from n = 0
    endless: bool  # whether the policy is followed for ever, so that every life of every unit is watched
    longest_life: float
    endless_share: float  # what a cost at time 0 adds to the level yearly cost of all time,
    endless_weights_at: int  # and by year, what a present cost adds to it,
    endless_slopes_at: int  # and how much more by the year's end
    crews: int
    crew_cost: float  # per hour, all crews
    run_on: bool  # whether planned work is booked, and its unit runs on until it can begin
    units: int
    totals_at: int  # the columns of layout.py
    yearly_at: int
    capital_at: int  # -1 where the row has no such columns
    has_successors: bool  # whether a place can pass to another type
    schedules_at: int  # by unit, where its dates begin; -1 for no schedule


class AssetType(Record):
    """An asset type under one policy. A trigger that is not set is infinite.

    The places that its units hold at time 0 stay its own under any successor, with their duty, shortfall and lives.
    """

    key: Key
    first_unit: int
    count: int
    duty: int
    most_modes: int  # of any type that may hold its places
    most_modifiers: int
    successors_at: int  # types in order of choice, down to itself or another that is always available
    available_from: float
    max_age: float
    price: float
    price_decay: float  # per hour of purchase date, compounded continuously
    cost_decay: float
    resale_at: int
    book_at: int
    lines_at: int
    lines: int
    supplies_at: int
    supplies: int
    rebuild: bool  # whether it is made from a unit of another type that it follows,
    rebuilds_itself: bool  # and from one of its own
    downtime_cost: float
    shortfall_cost: float
    use_at: int  # operating hours per calendar hour, by month
    use_months: int
    monthly: bool  # whether anything changes from month to month
    modes_at: int
    modes: int
    purchase_warranty: float
    repair_warranty: float
    has_health: bool
    ageing: float
    load_at: int
    load_months: int
    modifiers_at: int
    modifiers: int
    random_drift: bool
    step: float
    start_rate: float
    reading_step: float  # health is read each year, and each month where the idle share counts
    has_rules: bool  # whether any inspection or planned work can fall due
    overhaul_hours: float
    overhaul_interval: float
    overhaul_health: float
    overhaul_cost: int  # a distribution
    overhaul_duration: int
    overhaul_spare: int  # -1 for none
    overhaul_keeps: float  # the share of wear that stays
    overhaul_step: float
    overhaul_skip: float  # the calendar hours before a replacement in which none is done
    has_parts: bool  # whether any are changed
    stop_cost: int
    stop_duration: int
    early_hours: float
    changes_on_failure: bool
    change_skip: float
    heeds_stocks: bool  # whether the choice of parts depends on what is in stock
    inspection_interval: float
    inspection_cost: float
    replace_age: float
    replace_hours: float
    replace_health: float
    replace_failure: float
    replace_overhaul: float
    replace_cost_limit: float
    dates_at: int  # ends with infinity
    replace_duration: int
    replace_spare: int
    life_at: int  # columns of the row
    health_at: int


class Line(Record):
    """An annual cost, or revenue as a negative one, per hour by year of age."""

    category: int
    amounts_at: int


class Supply(Record):
    """A consumption."""

    category: int
    per_hour: float
    price: float
    rise: float  # as a share, for each operating hour
    level_from: float  # the operating hours at which the rise stops
    kg_co2: float
    row_at: int


class Mode(Record):
    key: Key
    phases_at: int  # (from_hours, shape, scale) for each phase, then infinity
    per_year_at: int  # -1 for a power law
    cost: int
    cost_factor_at: int  # by year of age; -1 for none
    duration: int
    spare: int
    repair: int
    q: float
    plain: bool  # whether a failure outside the purchase warranty changes nothing but the accounts
    pauses: bool  # whether it also stops the unit for a repair, which alters no law of any mode
    change_hours: float  # infinite where its part is not changed
    change_cost: int
    change_duration: int
    change_spare: int
    row_at: int  # of its part's series; -1 for none
    takes_part: bool  # whether a repair counts in them


class Modifier(Record):
    key: Key
    kind: int
    values_at: int
    values: int
    thresholds_at: int  # ends with infinity


class Dist(Record):
    """A distribution. `plan_tables.parameters` says what a, b and c hold."""

    kind: int
    a: float
    b: float
    c: float
    values_at: int  # empirical values, then their cumulative shares
    values: int


class SpareType(Record):
    key: Key
    stock: int
    reorder_point: int
    order_quantity: int
    lead_time: int
    price: float
    holding_cost: float  # per hour
    shares_at: int  # by asset type: the share of this spare's costs that it bears
    row_at: int


class Origin(Record):
    """The state in which some units of an asset type begin."""

    asset: int
    count: int
    in_service: bool
    age: float
    lifetime_hours: float
    hours: float
    since_overhaul: float
    overhauls: int
    failures: int
    starts: float
    failure_factor: float
    cost_factor: float
    use_factor: float
    value_factor: float
    rungs_at: int  # by modifier, from 0; -1 where none is given
    part_hours_at: int  # by mode, -1 where none is given; -1 for none at all


class Unit(Record):
    """A unit as of `time`, when its present span began. Within a span nothing but its ages changes."""

    asset: int
    group: int  # the type whose place it holds
    index: int
    key: Key
    type_changes: int
    schedule_at: int  # its dates to come, each a time and a successor or -1, then infinity; -1 for no schedule
    cost_level: float  # of its annual and failure costs, by its purchase date or its own factor
    value_factor: float  # of its resale values
    use_factor: float  # of its operating hours. It stays with the place
    state: int
    watched: bool  # whether its costs count in its type's EAC
    clocks_at: int
    ladders_at: int
    streams_at: int
    time: float
    state_since: float
    down_since: float
    rate: float  # operating hours per calendar hour
    hours: float  # since new or overhauled
    lifetime_hours: float
    growth: float  # K = factor * exp(growth * hours)
    factor: float
    steady_product: float  # of the modifiers, when last worked out,
    steady_until: float  # and the time up to which it cannot change by itself
    failure_factor: float  # its own, beside K
    ceiling: float  # the greatest exp(growth * hours) in this span
    span_end: float
    span_event: int
    event_time: float
    event: int
    event_mode: int
    job: int
    job_hours: float
    job_spare: int
    job_urgent: bool
    job_needs: int
    job_has_parts: bool
    booked: int  # planned work that waits while the unit runs on
    booked_hours: float
    booked_spare: int
    booked_needs: int
    booked_short: bool  # whether its part was out of stock
    booked_turn: int  # its place in the queues, from 1; 0 for none
    in_step: bool  # whether another's event may disturb it, so that it must not run ahead of the fleet
    born: float
    overhauled: float
    hours_when_overhauled: float
    next_inspection: float
    next_date: float
    next_reading: float
    covered_until: float
    step: float
    starts: float
    idle_share: float
    overhauls: int
    failures: int
    ordered: int  # planned work that an inspection has called for
    events: int


class Clock(Record):
    """One failure mode of one unit."""

    age: float  # virtual, at the start of the span
    age_when_repaired: float
    budget: float  # the cumulative intensity still to pass before the next failure, unless it is held
    gain: float  # 0 while the clock stands still
    shape: float
    root: float  # 1 / shape
    scale: float
    target: float  # the value of (age / scale) ** shape at which the next failure comes
    due: float  # age / scale at the target
    held_gain: float  # the gain at which it last stopped, or 0 once its budget is up to date,
    held_scales: float  # and its age / scale then
    next: float  # may be infinite where that is after the span
    last_scales: float  # the last age / scale that was raised to the shape,
    last_level: float  # and what that gave
    part: int  # its state at the stop that is in hand or booked,
    part_short: bool  # and whether its spare was out of stock


class Ladder(Record):
    rung: int
    next: float
    origin: float  # under fixed drift, when it was on its first rung


class Group(Record):
    """The places of an asset type, together."""

    running: int
    since: float
    waiting: int  # stopped for planned work that has yet to begin, where there is standby
    waiting_since: float
    life_end: float  # of the watched unit's first life


class Stock(Record):
    on_hand: int
    position: int  # on hand and on order, less those awaited
    since: float


class Sim(NamedTuple):
    """One replication: the flat case, the state and the row of results."""

    setup: Setup
    assets: list[AssetType]
    lines: list[Line]
    supplies: list[Supply]
    modes: list[Mode]
    modifiers: list[Modifier]
    dists: list[Dist]
    spares: list[SpareType]
    origins: list[Origin]
    numbers: list[float]
    units: list[Unit]
    clocks: list[Clock]
    ladders: list[Ladder]
    groups: list[Group]
    stocks: list[Stock]
    streams: list[int]
    row: list[float]
