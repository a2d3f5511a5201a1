"""When planned work falls due, in cases simple enough to work out by hand."""

import math

import pytest

import fleetlife
from building import WEAR, assert_near, events, outcome, table, unit

HEALTH = {"normal_life_hours": 8760}  # the index is 0.5 * 11 ** years


def years_to(index, factor=1):
    return math.log(index / 0.5 / factor) / math.log(11)


def test_yearly_replacement_leaves_no_overhaul_due_at_two():
    found = outcome(unit(years=10, policy={"replace": {"at_years": 1}, "overhaul": {"every_years": 2}}))
    assert (found["replacements"]["mean"], found["overhauls"]["mean"]) == (9, 0)


@pytest.mark.parametrize("overhaul", [{"every_years": 2}, {"every_hours": 17_520}, {"at_health": 0.5 * 11**2}])
def test_a_replacement_cancels_an_overhaul_due_with_it(overhaul):
    found = outcome(unit(years=6, policy={"replace": {"at_years": 2}, "overhaul": overhaul}, health=HEALTH))
    assert (found["replacements"]["mean"], found["overhauls"]["mean"]) == (2, 0)


@pytest.mark.parametrize("a_year", [3, 7, 10, 11, 49])
def test_rounding_never_moves_work_across_a_year_end(a_year):
    result = fleetlife.run(unit(years=4, policy={"overhaul": {"every_years": 1 / a_year}}), replications=1)
    assert [row["overhauls"] for row in table(result, "budget")] == [a_year, a_year, a_year, a_year - 1]


def test_an_overhaul_at_the_end_of_a_candidate_life_is_not_in_it():
    result = fleetlife.run(unit(years=3, price=60, policy={"overhaul": {"every_years": 2, "cost": 30}}), replications=1)
    assert [row["mean"] for row in table(result, "eac")][:3] == pytest.approx([60, 30, 30])


def test_hours_follow_the_calendar_months():
    data = unit(years=0.5, hours_per_month=[100, 0, 300], policy={"overhaul": {"every_hours": 250}})
    assert events(data, "overhauled") == pytest.approx([2.5 / 12, 4 / 12, (5 + 250 / 300) / 12])


def test_health_acts_at_once_or_at_the_next_inspection():
    rule = {"overhaul": {"at_health": 4}}
    assert events(unit(years=1, health=HEALTH, policy=rule), "overhauled") == pytest.approx([years_to(4)])
    inspected = unit(years=2, health=HEALTH, policy=rule | {"inspection": {"every_months": 4, "cost": 5}})
    assert events(inspected, "overhauled") == [1]
    assert outcome(inspected)["lcc"]["mean"] == 5 * 5


def test_a_ladder_step_can_set_off_the_trigger():
    health = HEALTH | {"step_months": 6, "modifiers": {"leaks": [1, 3]}}
    assert events(unit(years=1.2, health=health, policy={"overhaul": {"at_health": 4}}), "overhauled") == [0.5, 1]


def test_a_poor_overhaul_speeds_the_ladders_until_the_replacement():
    health = HEALTH | {"step_months": 6, "modifiers": {"leaks": [1, 9]}}
    policy = {"overhaul": {"at_health": 4, "step_months": 3}, "replace": {"at_years": 1}}
    assert events(unit(years=2, health=health, policy=policy), "overhauled") == [0.5, 0.75, 1.5, 1.75]


def test_a_partial_overhaul_removes_a_share_of_the_ages():
    policy = {"overhaul": {"every_years": 1, "effectiveness": 0.5}}
    data = unit(years=3, policy=policy, failures={"wear": WEAR})
    assert events(data, "overhauled", "hours_since_overhaul") == pytest.approx([4380, 6570])
    exact = 1 + (1.5**2.1 - 0.5**2.1) + (1.75**2.1 - 0.75**2.1)
    assert_near(outcome(data, 50_000)["failures"], exact)


@pytest.mark.parametrize(
    ("replace", "times"),
    [
        ({"at_hours": 21_900}, [2.5, 5]),
        ({"at_overhaul": 3}, [3]),
        ({"fleet_dates_years": [1.5, 4, 6]}, [1.5, 4]),
        ({"at_health": 4}, [years_to(4) * n for n in range(1, 7)]),
        ({"at_years": 2, "fleet_dates_years": [3], "at_hours": 99_999}, [2, 3, 5]),
    ],
)
def test_replacement_triggers(replace, times):
    data = unit(years=6, health=HEALTH, policy={"replace": replace, "overhaul": {"every_years": 1}})
    assert events(data, "replaced") == pytest.approx(times)


def test_a_failure_over_the_cost_limit_is_counted_but_not_paid_for():
    failures = {"mode": {"per_year": 4, "cost": {"dist": "empirical", "values": [10, 10, 10, 99]}}}
    found = outcome(unit(years=10, failures=failures, policy={"replace": {"repair_cost_limit": 50}}), 30_000)
    assert_near(found["failures"], 40)
    assert_near(found["replacements"], 10)
    assert_near(found["lcc"], 300)


def test_a_policy_treats_each_asset_type_differently():
    data = unit(years=7)
    data["assets"] |= {"other": {"price": 1}, "third": {"price": 1}}
    data["policies"]["p"] = {
        "replace": {"at_years": 3},
        "assets": {"other": {"replace": {"at_years": 5}}, "third": {"replace": False}},
    }
    assert events(data, "replaced", "asset") == ["unit", "other", "unit"]


def test_units_in_service_go_on_from_their_state():
    health = HEALTH | {"step_months": 120, "modifiers": {"leaks": [1, 2]}}
    register = [
        {"name": "old", "age_years": 9, "hours_since_overhaul": 0, "years_since_overhaul": 0},
        {"name": "leaky", "age_years": 1, "hours": 876, "rungs": {"leaks": 2}},
    ]
    policy = {"overhaul": {"at_health": 4}, "replace": {"at_years": 8}}
    data = unit(years=0.6, health=health, in_service=register, policy=policy)
    assert (events(data, "replaced", "unit"), events(data, "replaced")) == (["old"], [0])
    assert events(data, "overhauled") == pytest.approx([years_to(4, factor=2) - 0.1])
