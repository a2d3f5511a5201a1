"""Costs by age, against fleets whose costs are known."""

import numpy as np
import pytest

import fleetlife
from fleetlife.core.errors import InputError
from fleetlife.core.messages import cost_growth as messages
from fleetlife.records.cost_growth import fit_costs
from fleetlife.records.costs import read_costs
from fleetlife.records.downtime import downtime_of, read_downtime
from fleetlife.records.entries import repair_hours
from fleetlife.records.models.growth import fit_growth, spending_of
from fleetlife.records.models.modes import modes_of
from fleetlife.records.reading.options import LogOptions
from fleetlife.records.reading.source import read_records

CURVES = {
    "level": lambda age: 1000 + 0 * age,
    "linear": lambda age: 400 + 250 * age,
    "exponential": lambda age: 300 * np.exp(0.3 * age),
}


def jobs(rng, curve, units, each, sigma=1.0, unlike=0.0):
    unit = np.repeat(np.arange(units), each)
    age = rng.uniform(0, 10, len(unit))
    level = rng.lognormal(-(unlike**2) / 2, unlike, units)[unit]
    return unit, age, level * curve(age) * rng.lognormal(-(sigma**2) / 2, sigma, len(unit))


def growth_of(unit, age, cost):
    return fit_growth(spending_of(unit, age, cost, np.ones(len(age)), np.zeros(len(age), int), kinds=1))


def fitted(columns, per_year=1):
    log = read_records(columns, LogOptions())
    return fit_costs(log, read_costs(log, None, None), modes_of(log), per_year)


def log_of(unit, age, cost, event="failure", **more):
    """With each unit observed to an age of 10."""
    names = np.unique(unit)
    events = np.broadcast_to(event, unit.shape).tolist()
    return {
        "unit": [*unit.tolist(), *names.tolist()],
        "years": [*age.tolist(), *[10] * len(names)],
        "event": [*events, *["end"] * len(names)],
        "cost": [*cost.tolist(), *[None] * len(names)],
        **{name: [*values, *[None] * len(names)] for name, values in more.items()},
    }


@pytest.mark.parametrize("form", CURVES)
def test_each_form_is_recovered(form):
    fit = growth_of(*jobs(np.random.default_rng(1), CURVES[form], units=200, each=500))
    ages = np.array([2, 5, 9])
    assert fit.curve.form == form
    # A mean of 100,000 such costs has an error of 0.4%, and the curve's ends about twice that.
    assert fit.levels[0] * fit.curve(ages) == pytest.approx(CURVES[form](ages), rel=0.03)


@pytest.mark.parametrize("units", [2, 5, 40])
def test_heavy_tails_and_unlike_units_seldom_fake_a_change(units):
    rng = np.random.default_rng(2)
    fits = [growth_of(*jobs(rng, CURVES["level"], units, each=60, sigma=1.5, unlike=0.6)) for _ in range(150)]
    # At most 11% by design and 5% by the bounds, with three standard errors on top.
    assert np.mean([fit.curve.form != "level" for fit in fits]) < 0.19
    assert np.mean([abs(fit.rate.value) > fit.rate.reach(0.95) for fit in fits]) < 0.105


def test_a_costly_unit_that_happens_to_be_old_is_not_growth():
    unit = np.repeat(np.arange(6), 50)
    age = np.tile(np.linspace(0.02, 1, 50), 6) * np.where(unit < 3, 10, 6)
    assert growth_of(unit, age, np.where(unit < 3, 900.0, 100.0)).curve.form == "level"


def test_past_the_records_a_rise_goes_on_straight_and_a_fall_stops():
    rng = np.random.default_rng(3)
    rising = growth_of(*jobs(rng, CURVES["exponential"], units=30, each=100, sigma=0.1))
    assert rising.levels[0] * rising.curve(30) == pytest.approx(300 * np.exp(3) * (1 + 0.3 * 20), rel=0.03)
    falling = growth_of(*jobs(rng, lambda age: 1000 - 60 * age, units=30, each=100, sigma=0.1))
    assert falling.levels[0] * falling.curve(30) == pytest.approx(400, rel=0.03)


def test_a_shift_towards_a_costly_mode_is_not_counted_twice():
    rng = np.random.default_rng(4)
    unit, age, _ = jobs(rng, CURVES["level"], units=30, each=60)
    is_engine = rng.uniform(0, 10, len(age)) < age
    fit = fitted(log_of(unit, age, np.where(is_engine, 5000, 100), mode=np.where(is_engine, "engine", "tyre").tolist()))
    assert fit.failure_costs("engine", years=20).values == {"cost": pytest.approx(5000)}
    assert fit.failure_costs("tyre", years=20).values == {"cost": pytest.approx(100)}


@pytest.mark.parametrize("form", CURVES)
def test_the_entries_give_a_scenario_the_true_cost_by_age(form):
    rng = np.random.default_rng(5)
    unit, age, cost = jobs(rng, CURVES[form], units=100, each=200, sigma=0.3)
    fit = fitted(log_of(unit, age, cost, np.where(np.arange(len(age)) % 2, "failure", "other")))
    failure, annual = fit.failure_costs(None, years=10), fit.annual_costs(years=10)
    mode = {"shape": 1, "scale_hours": 876, **failure.values}
    uncertainty = {f"assets.a.failures.f.{path}": spread for path, spread in failure.uncertain.items()}
    uncertainty |= {f"assets.a.{path}": spread for path, spread in annual.uncertain.items()}
    scenario = {"format": 1, "horizon_years": 10, "economics": {"discount_rate": 0}, "uncertainty": uncertainty}
    scenario["assets"] = {"a": {"price": 1000, "failures": {"f": mode}, **annual.values}}
    table = fleetlife.economic_life(scenario).summary["assets"]["a"]["table"]
    spent = np.diff([row["running"] * row["year"] for row in table[:10]], prepend=0)
    truth = 20 * CURVES[form](np.arange(10) + 0.5)
    assert spent[1:] == pytest.approx(truth[1:], rel=0.05)
    assert [row["fitted"] for row in fit.summary(0.95)["by_age"]] == pytest.approx(spent, rel=0.05)
    assert not any(notice.is_a(messages.OFF_TRACK) for notice in fit.warnings())


def test_a_fit_that_misses_the_log_says_so():
    bathtub = jobs(np.random.default_rng(6), lambda age: 100 + 200 * (age - 5) ** 2, units=30, each=100, sigma=0.3)
    assert any(notice.is_a(messages.OFF_TRACK) for notice in fitted(log_of(*bathtub)).warnings())


def test_one_huge_bill_is_named_and_is_not_growth():
    unit, age, cost = jobs(np.random.default_rng(7), CURVES["level"], units=10, each=30, sigma=0.3)
    cost[age.argmax()] = 1e6
    fit = fitted(log_of(unit, age, cost))
    assert fit.per_failure.curve.form == "level"
    assert any(notice.is_a(messages.ONE_LARGE_JOB) for notice in fit.warnings())


@pytest.mark.parametrize(
    "header, cells",
    [
        ("Downtime (min)", [60, 120, 360, None]),
        ("Horas de parada", ["1,0", "2,0", "6,0", "?"]),
        ("Downtime", ["1:00", "2:00", "6:00", -4]),
    ],
)
def test_downtime_becomes_repair_hours(header, cells):
    log = read_records({"age": [100, 300, 400, 900], header: cells}, LogOptions())
    entries = repair_hours(downtime_of(log, read_downtime(log)))
    assert entries.values["repair_hours"] == {"dist": "gamma", "mean": pytest.approx(3), "sd": pytest.approx(7**0.5)}
    assert log.rows.flagged[messages.NO_DOWNTIME()].tolist() == [3]


def test_downtime_in_kilometres_is_refused():
    log = read_records({"age": [100, 300, 400], "Downtime (km)": [1, 2, 3]}, LogOptions())
    with pytest.raises(InputError) as caught:
        read_downtime(log)
    assert caught.value.has(messages.DOWNTIME_NOT_TIME)
