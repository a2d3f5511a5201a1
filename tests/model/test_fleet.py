"""Crews, spares, standby and warranty, in cases simple enough to work out by hand."""

import pytest

from building import assert_near, events, outcome, unit

MONTH = 730
YEARLY = {"every_years": 1, "duration_hours": MONTH}


def months(data, kind):
    return [round(12 * time, 6) for time in events(data, kind)]


def test_one_crew_takes_simultaneous_jobs_in_turn_and_waiting_is_downtime():
    data = unit(2, count=3, downtime_cost_per_hour=2, policy={"overhaul": YEARLY}, top={"fleet": {"crews": 1}})
    found = outcome(data)
    assert months(data, "work begins") == [12, 13, 14]
    assert found["availability"]["mean"] == pytest.approx(1 - 6 / 72)
    assert found["lcc"]["mean"] == pytest.approx(2 * 6 * MONTH)
    assert found["crews"]["use"]["mean"] == pytest.approx(3 / 24)
    assert found["crews"]["wait_hours_per_job"] == pytest.approx(MONTH)


def test_repairs_go_before_planned_work_but_interrupt_nothing():
    data = unit(1.5, count=3, policy={"overhaul": YEARLY}, top={"fleet": {"crews": 1}})
    # Sure to fail just after it turns two, half a month into the first overhaul.
    sudden = {"per_year": [0, 0, 2000], "repair": "replace", "repair_hours": MONTH}
    data["assets"]["other"] = {"price": 0, "failures": {"m": sudden}, "in_service": [{"age_years": 11.5 / 12}]}
    data["policies"]["p"]["assets"] = {"other": {"overhaul": False}}
    assert events(data, "work begins", "unit") == ["unit 1", "other 1", "unit 2", "unit 3"]
    assert months(data, "work begins") == [12, 13, 14, 15]


def test_the_unit_longest_on_standby_starts_next():
    policy = {"overhaul": {"every_hours": 3 * MONTH, "duration_hours": MONTH}}
    data = unit(1.1, count=3, duty=1, shortfall_cost_per_hour=9, policy=policy)
    assert events(data, "start", "unit") == ["unit 2", "unit 3", "unit 1", "unit 2"]
    assert outcome(data)["service_level"]["mean"] == 1


def test_shortfall_is_charged_for_each_unit_short_of_duty():
    found = outcome(unit(2, count=3, duty=2, shortfall_cost_per_hour=9, policy={"overhaul": YEARLY}))
    assert found["lcc"]["mean"] == pytest.approx(2 * 9 * MONTH)
    assert found["service_level"]["mean"] == pytest.approx(23 / 24)


def test_a_job_waits_for_its_spare_and_the_shelf_is_paid_for():
    spare = {"stock": 1, "lead_time_hours": 3 * MONTH, "price": 100, "holding_cost_per_year": 12}
    data = unit(2, count=2, policy={"overhaul": {"every_years": 1, "spare": "kit"}}, top={"spares": {"kit": spare}})
    found = outcome(data)
    assert months(data, "overhauled") == [12, 15]
    assert found["availability"]["mean"] == pytest.approx(1 - 3 / 48)
    assert (found["spares"]["kit"]["stockouts"]["mean"], found["spares"]["kit"]["fill_rate"]) == (1, 0.5)
    assert found["lcc"]["mean"] == pytest.approx(3 * 100 + 12 + 9)


def test_orders_come_in_batches_at_the_reorder_point():
    spare = {"stock": 3, "reorder_point": 1, "order_quantity": 3, "lead_time_hours": 0}
    data = unit(9, policy={"overhaul": {"every_years": 1, "spare": "kit"}}, top={"spares": {"kit": spare}})
    assert outcome(data)["spares"]["kit"]["orders"]["mean"] == 3  # at the second, fifth and eighth demand


def test_a_replacement_that_takes_time_renews_the_unit_when_it_ends():
    data = unit(3, price=120, annual_costs={"a": 12}, policy={"replace": {"at_years": 1, "duration_hours": MONTH}})
    assert months(data, "replaced") == [13, 26]
    assert outcome(data)["long_run_eac"]["mean"] == pytest.approx((120 + 13) / (13 / 12))


def test_warranty_moves_costs_to_the_supplier():
    failures = {"m": {"per_year": 10, "cost": 1}}
    policy = {"replace": {"at_years": 2}}
    found = outcome(unit(4, failures=failures, warranty={"after_purchase_months": 6}, policy=policy), 30_000)
    assert_near(found["lcc"], 30)
    assert_near(found["warranty"]["supplier_cost"], 10)
