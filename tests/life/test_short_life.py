"""Ages between whole years, and lives that begin part-way through a year, against the plain LCC of a long horizon."""

import pytest

from building import unit
from fleetlife import load
from fleetlife.closed_form.succession import Succession
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.engines.batch import Batch
from fleetlife.model.money import Discounting
from fleetlife.scenario.case import case_of

YEARS = 130
TAXED = {"inflation": 0.03, "tax_rate": 0.3}


def part(timing="year-end", scale=2500, repair="minimal", economics=None, **asset):
    return unit(
        years=8,
        rate=0.1,
        economics={"timing": timing, **(economics or {})},
        price=1000,
        tax_depreciation={"method": "straight-line", "years": 2},
        failures={"wear": {"shape": 3, "scale_hours": scale, "cost": 600, "repair": repair}},
        **asset,
    )


def assert_long_horizon_costs(eac, data, age):
    case = case_of(load(data, {"horizon_years": YEARS, "policies.p.replace.at_years": age}))
    batch = Batch(case)
    costs = batch.rows("compiled", 1, 0, 1500)[:, batch.layout.total("lcc")]
    costs = costs / Discounting.of(case.scenario.economics).annuity(YEARS) / case.scenario.assets["unit"].units
    stderr = costs.std() / len(costs) ** 0.5
    assert stderr < 0.0025 * eac
    assert eac == pytest.approx(costs.mean(), abs=4 * stderr + 0.001 * eac)


@pytest.mark.parametrize(
    "data",
    [
        part(),
        part("continuous"),
        part("year-start", economics=TAXED),
        part("mid-year", scale=13_000),
        part(hours_per_month=[700, 700, 100, 0, 300]),
        part(count=3, duty=2),
    ],
)
def test_both_costs_of_a_short_life_are_true_in_the_long_run(data):
    short = FleetEconomics(case_of(load(data))).short_life("unit")
    assert short["exact"] and short["saving"] > 0.01 * short["whole_years_eac"]
    assert_long_horizon_costs(short["eac"], data, short["years"])
    assert_long_horizon_costs(short["whole_years_eac"], data, short["whole_years"])


def test_the_hours_are_barlow_and_hunter_s():
    data = part(hours_per_year=6000) | {"economics": {"discount_rate": 0}}
    assert FleetEconomics(case_of(load(data))).short_life("unit")["hours"] == pytest.approx(
        2500 * (1000 / 600 / 2) ** (1 / 3), 1e-4
    )


@pytest.mark.parametrize("example", ["earthmover", "pump"])
def test_a_long_life_has_nothing_to_tell(example):
    assert FleetEconomics(case_of(load(example))).short_life(example) is None


@pytest.mark.parametrize(
    ("data", "age"),
    [
        (part(repair="replace"), 1),
        (part("year-start", repair="replace", economics=TAXED), 2),
        (part(scale=12_000, repair="replace", economics=TAXED), 1),
        (part(scale=12_000, repair="replace", count=2, duty=1), 3),
    ],
)
def test_lives_that_end_at_random_begin_at_any_moment(data, age):
    assert_long_horizon_costs(Succession(case_of(load(data)), "unit").at([age]).eac[0], data, age)


def test_a_life_of_days_that_rests_on_reselling_as_new_is_not_advised():
    resale = {"method": "declining-balance", "years": 10, "salvage": 10_000}
    wear = {"shape": 2.5, "scale_hours": 15_000, "cost": 30_000}
    asset = {"price": 100_000, "count": 2, "duty": 1, "resale": resale, "failures": {"wear": wear}}
    asset["annual_costs"] = {"upkeep": {"first": 5000, "step": 4000}}
    data = {"horizon_years": 12, "economics": {"discount_rate": 0.08}, "assets": {"unit": asset}}
    assert FleetEconomics(case_of(load(data))).short_life("unit")["at_limit"]
