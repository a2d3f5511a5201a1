"""Successors, progress, greatest ages and schedules, against hand arithmetic."""

import dataclasses
import math

import numpy as np
import pytest

import fleetlife
from building import events, unit
from fleetlife.closed_form.accounts import shared_cost
from fleetlife.closed_form.solve import solve
from fleetlife.core.messages import keys
from fleetlife.core.messages import scenario as says
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.economics.places import mean_place
from fleetlife.economics.prices import Period, Prices
from fleetlife.engines.batch import Batch
from fleetlife.scenario.case import case_of

NEW = {"count": 0, "price": 200, "annual_costs": {"fuel": 5}, "resale": [120, 100, 80, 60, 40, 20]}


def fleet(replace=None, new=None, years=6, rate=0.0, economics=None, **old):
    old = {"price": 100, "annual_costs": {"fuel": 30}, "replaced_by": ["unit", "new"]} | old
    data = unit(years, rate, {"replace": replace} if replace else {}, economics=economics, **old)
    data["assets"]["new"] = NEW | (new or {})
    return data


def scheduled(*entries):
    return {"schedule": [dict(zip(("unit", "at_years", "with"), entry, strict=False)) for entry in entries]}


def rows(data, count=1):
    batch = Batch(case_of(fleetlife.load(data)))
    return batch.rows("compiled", 1, 0, count), batch.layout


def assert_lcc(data, cost):
    (row,), layout = rows(data)
    found = solve(case_of(fleetlife.load(data)))
    assert found.exact
    assert (row[layout.total("lcc")], found.mean) == pytest.approx((cost, cost), rel=1e-12)


def test_a_replacement_buys_its_like_unless_that_is_not_listed():
    assert_lcc(fleet({"at_years": 3}), 2 * 100 + 6 * 30)
    assert_lcc(fleet({"at_years": 3}, replaced_by=["new"]), 100 + 90 + 200 + 15 - 80)


def test_a_successor_that_is_not_yet_available_waits_for_the_next_replacement():
    data = fleet({"at_years": 2, "with": "new"}, {"available_from_years": 3})
    assert events(data, "replaced", "held_by") == ["unit", "new"]
    assert_lcc(data, 2 * 100 + 4 * 30 + 200 + 10 - 100)


def test_progress_goes_by_the_purchase_date_and_leaves_revenue_alone():
    new = {"progress": {"price": "-10%", "running_cost": "-20%"}, "revenue": 1}
    data = fleet(scheduled(("unit 1", 2, "new")), new, years=4, rate=0.25)
    old = 100 + 30 * (0.8 + 0.8**2)
    assert_lcc(data, old + 0.81 * (200 * 0.8**2 - 100 * 0.8**4) + (5 * 0.64 - 1) * (0.8**3 + 0.8**4))


def test_a_unit_past_its_greatest_age_goes_at_time_0_and_lists_need_go_no_further():
    data = unit(5, price=100, max_age_years=2, annual_costs={"fuel": [1, 10]}, in_service=[{"age_years": 7}])
    assert events(data, "replaced") == [0, 2, 4]
    assert_lcc(data, 300 + 23)
    assert case_of(fleetlife.load(data)).last_age("unit") == 2


def test_no_unit_runs_on_past_its_greatest_age():
    policy = {"replace": {"at_years": 1, "duration_hours": 4380}}
    data = unit(1.9, count=2, max_age_years=1.25, policy=policy, top={"fleet": {"crews": 1, "planned_work": "run-on"}})
    assert events(data, "down") == [1, 1.25]


def test_a_successor_keeps_its_place_on_standby_and_has_its_own_rules():
    data = fleet(scheduled(("unit 2", 1, "new")), {"failures": {"f": {"per_year": 9, "cost": 1}}}, count=2, duty=1)
    data["policies"]["p"]["assets"] = {"new": {"overhaul": {"every_years": 2, "cost": 1000}}}
    assert_lcc(data, 200 + 7 * 30 + 200 + 25 - 40 + 2000)


@pytest.mark.parametrize(
    "policy",
    [
        lambda dates: {"assets": {"unit": {"replace": dates}}},
        lambda dates: {"replace": dates, "assets": {"unit": {"replace": False}, "new": {"replace": False}}},
    ],
)
def test_a_schedule_holds_for_a_type_with_no_rule(policy):
    data = fleet() | {"policies": {"p": policy(scheduled(("unit 1", 1, "new"), ("unit 1", 4, "new")))}}
    assert_lcc(data, 100 + 30 + (200 - 80) + (200 - 100) + 5 * 5)


def test_capital_goes_by_the_year_that_it_opens():
    data = fleet(
        scheduled(("unit 1", 0, "new"), ("unit 1", 2), ("unit 1", 2.5)), years=3, economics={"inflation": 0.21}
    )
    (row,), layout = rows(data)
    assert row[layout.capital("purchases")] == pytest.approx([200, 0, 200 * (1.1**4 + 1.1**5)])
    assert row[layout.capital("trade_ins")] == pytest.approx([0, 0, 100 * 1.1**4 + 160 * 1.1**5])
    assert row[layout.yearly("budget")] - row[layout.capital("in_budget")] == pytest.approx(5 * 1.21 ** np.arange(3))


@pytest.mark.parametrize(
    ("timing", "fatal"), [("year-end", False), ("continuous", False), ("mid-year", True), ("continuous", True)]
)
def test_holdings_add_up_to_the_simulated_cost(timing, fatal):
    modes = {"wear": {"shape": 2, "scale_hours": 9000, "cost": 8, "cost_factor": {"first": 1, "step": 0.5}}}
    new = {"failures": modes, "tax_depreciation": {"method": "macrs", "years": 3}}
    if fatal:
        modes["end"] = {"shape": 1.5, "scale_hours": 30_000, "cost": 20, "repair": "replace"}
    else:
        new["progress"] = {"price": -0.05, "running_cost": -0.1}
    data = fleet(
        scheduled(("A", 2, "new"), ("A", 3, "new")),
        new,
        years=5.5,
        rate=0.1,
        economics={"timing": timing, "inflation": 0.03, "tax_rate": 0.3},
        failures=modes,
        resale={"method": "straight-line", "years": 8},
        tax_depreciation={"method": "straight-line", "years": 4},
        in_service=[{"name": "A", "age_years": 1, "failure_factor": 2}],
    )
    data["policies"]["p"]["overhaul"] = {"every_years": 1, "cost": 25}
    data["fleet"] = {"crews": 1, "crew_cost_per_year": 3}
    case = case_of(fleetlife.load(data))
    prices = Prices(
        FleetEconomics(case), dataclasses.replace(mean_place(case, "unit"), charge=0), Period(5.5, goes_on=False)
    )
    total = shared_cost(case.scenario) + prices.sales("unit", row=case.scenario.assets["unit"].in_service[0]).cost[2]
    total += prices.sales("new", 2).cost[1] + prices.sales("new", 3).cost[-1]
    simulated, layout = rows(data, 40_000)
    lcc = simulated[:, layout.total("lcc")]
    assert abs(lcc.mean() - total) < 4 * lcc.std() / math.sqrt(len(lcc)) < 0.01 * total
    assert not prices.reasons("new")
    found = solve(case)
    if fatal:
        assert {reason.code for reason in found.reasons} == {"fatal_succession"}
    else:
        assert found.exact and found.mean == pytest.approx(total, rel=1e-12)
        assert lcc.std() == pytest.approx(found.sd, rel=0.02)


def test_the_long_run_follows_successors_and_progress():
    data = fleet({"at_years": 2, "with": "new"}, {"progress": {"price": -0.1, "running_cost": -0.1}}, rate=0.25)
    first, cycle, ratio = 100 + 30 * 1.44, 200 + 5 * 1.44 - 100 * 0.64, 0.64 * 0.81
    eac = 0.25 * (first + cycle * ratio / (1 - ratio))
    found = fleetlife.run(data, replications=2).summary["policies"]["p"]
    for estimate in (found["long_run_eac"], found["endless_eac"], found["closed_form"]["long_run_eac"]):
        assert estimate["mean"] == pytest.approx(eac, rel=5e-4)


TWINS = [{"name": "A", "age_years": 1}, {"name": "A", "age_years": 2}]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (fleet(replaced_by=["nwe"]), says.NO_SUCH_SUCCESSOR),
        (fleet({"at_years": 1, "with": "nwe"}), says.NO_SUCH_SUCCESSOR),
        (fleet(scheduled(("unit 1", 1, "nwe"))), says.NO_SUCH_SUCCESSOR),
        (fleet({"at_years": 1, "with": "new"}, replaced_by=["unit"]), says.SUCCESSOR_NOT_LISTED),
        (fleet(scheduled(("unit 1", 1, "new")), replaced_by=["unit"]), says.SUCCESSOR_NOT_LISTED),
        (fleet(scheduled(("unit 1", 1, "new")), {"available_from_years": 2}), says.SUCCESSOR_TOO_EARLY),
        (fleet(scheduled(("unit 2", 1))), says.NO_SUCH_UNIT_TO_SCHEDULE),
        (fleet(scheduled(("A", 1)), in_service=TWINS), says.SCHEDULED_UNIT_AMBIGUOUS),
        (fleet(scheduled(("unit 1", 1), ("unit 1", 1))), says.SCHEDULED_TWICE),
        (fleet(scheduled(("unit 1", 1, "new")), years=8), says.LIST_TOO_SHORT),
        (fleet(available_from_years=1), keys.OWNED_BEFORE_AVAILABLE),
        (fleet(count=0), keys.ONLY_CANDIDATES),
        (fleet() | {"plan": {"budget": [1, 2]}}, keys.BUDGETS_TOO_FEW),
    ],
)
def test_what_cannot_be_is_refused(data, message):
    with pytest.raises(fleetlife.InputError) as refused:
        fleetlife.load(data)
    assert refused.value.has(message)


def test_one_successor_for_unrelated_types_is_refused():
    data = fleet({"at_years": 1, "with": "new"})
    data["assets"]["crane"] = {"price": 1}
    with pytest.raises(fleetlife.InputError) as refused:
        fleetlife.load(data)
    assert refused.value.has(says.SUCCESSOR_FOR_ALL)
