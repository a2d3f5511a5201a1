"""Change-outs against counts by hand, renewal theory and the simulator's own cost of following the advice."""

import math

import numpy as np
import pytest
from scipy import integrate

import fleetlife
from building import assert_near, events, outcome, table, unit
from fleetlife import InputError
from fleetlife.core.messages import keys

SOUND = {"shape": 1, "scale_hours": 1e15}
ENGINES = pytest.mark.parametrize("engine", ["simpy", "compiled"])


def machine(parts, years=10, failures=None, top=None, rules=None, asset=None, **table):
    """It runs all year, so that its hours are the calendar's."""
    policy = {"change_outs": {"parts": parts, **table}, **(rules or {})}
    failures = dict.fromkeys(parts, SOUND) | (failures or {})
    return unit(years=years, policy=policy, top=top, failures=failures, **(asset or {}))


@ENGINES
@pytest.mark.parametrize(("early_hours", "cost"), [(0, 12_410), (8500, 5880)])
def test_grouping_shares_the_stops(engine, early_hours, cost):
    lives = {"a": (13_000, 80), "b": (19_000, 185), "c": (34_000, 160), "d": (18_000, 125)}
    parts = {name: {"every_hours": hours, "cost": price} for name, (hours, price) in lives.items()}
    data = machine(parts, 60.5, asset={"hours_per_year": 1000}, stop_cost=1000, early_hours=early_hours)
    found = outcome(data, engine=engine)
    assert found["closed_form"]["exact"]
    assert (found["lcc"]["mean"], found["closed_form"]["lcc"]["mean"]) == pytest.approx((cost, cost))


def test_a_change_renews_its_own_mode_alone():
    failures = {name: {"shape": 2, "scale_hours": 8760, "cost": cost} for name, cost in (("a", 1), ("b", 0.1))}
    found = outcome(machine({"a": {"every_hours": 2 * 8760}}, failures=failures), 20_000)
    assert found["closed_form"]["lcc"]["mean"] == pytest.approx(5 * 2**2 + 0.1 * 10**2)
    assert_near(found["lcc"], 30)


def test_a_part_that_a_failure_renews_follows_age_replacement():
    failures = {"engine": {"shape": 3, "scale_hours": 1000, "cost": 50, "repair": "perfect"}}
    found = outcome(machine({"engine": {"every_hours": 600, "cost": 10}}, 40, failures), 400)
    failed = -math.expm1(-(0.6**3))
    cycles = 40 * 8760 / integrate.quad(lambda x: math.exp(-((x / 1000) ** 3)), 0, 600)[0]
    assert_near(found["lcc"], (cycles - 0.5) * (50 * failed + 10 * (1 - failed)))
    assert_near(found["parts"]["unit"]["engine"]["changed"], (cycles - 0.5) * (1 - failed))
    assert found["parts"]["unit"]["engine"]["needed"]["mean"] == pytest.approx(cycles - 0.5, rel=0.002)
    assert "moved_changes" in {reason["code"] for reason in found["closed_form"]["reasons"]}


def test_a_unit_in_service_has_its_parts_own_hours():
    row = {"name": "T", "age_years": 1, "part_hours": {"a": 2190}}
    data = machine({"a": {"every_hours": 8760}, "b": {"every_hours": 13_140}}, 2.1, asset={"in_service": [row]})
    assert events(data, "parts changed") == [0.5, 0.75, 1.75, 2]
    calendar = table(fleetlife.run(data, replications=1), "change_outs")
    assert [(line["unit"], line["part"]) for line in calendar] == [("T", part) for part in "baab"]
    assert [line["time_years"] for line in calendar] == pytest.approx([0.5, 0.75, 1.75, 2])


def test_a_register_file_gives_the_hours_of_parts(tmp_path):
    (tmp_path / "r.csv").write_text(
        "Unit,Age,Hours,Final drive part hours,Horas desde motor\nT,3,9000,700,\nU,2,800,,50\n"
    )
    data = unit(failures={"final-drive": SOUND, "motor": SOUND}, in_service={"file": str(tmp_path / "r.csv")})
    rows = fleetlife.load(data).assets["unit"].in_service
    assert [(row.hours, row.part_hours) for row in rows] == [(9000, {"final-drive": 700}), (800, {"motor": 50})]


@ENGINES
def test_a_stop_waits_for_all_its_spares_at_once_and_is_one_job(engine):
    spares = {"x": {"stock": 0, "lead_time_hours": 100}, "y": {"stock": 1, "lead_time_hours": 300}}
    parts = {
        name: {"every_hours": 5000, "duration_hours": 10, "spare": spare}
        for name, spare in zip("abc", "xyy", strict=True)
    }
    found = outcome(machine(parts, 1, top={"spares": spares}, stop_hours=7), engine=engine)
    assert (found["unit_hours"]["spare_wait"]["mean"], found["unit_hours"]["work"]["mean"]) == (300, 37)
    assert (found["crews"]["jobs"]["mean"], found["spares"]["y"]["stockouts"]["mean"]) == (1, 1)


@ENGINES
def test_a_unit_runs_on_until_the_spares_of_its_stop_are_there(engine):
    top = {"spares": {"x": {"stock": 0, "lead_time_hours": 380}}, "fleet": {"planned_work": "run-on"}}
    data = machine({"a": {"every_hours": 4000, "spare": "x", "cost": 5}}, 0.9, top=top)
    assert events(data, "parts changed") == [0.5]
    assert [outcome(data, engine=engine)[key]["mean"] for key in ("availability", "lcc")] == [1, 5]


def test_no_stop_waits_for_the_spare_of_a_part_that_is_not_due():
    parts = {"a": {"every_hours": 4380}, "b": {"every_hours": 5000, "spare": "x"}}
    for lead_time, first in ((100, "a"), (0, "a, b")):
        data = machine(parts, 1, top={"spares": {"x": {"stock": 0, "lead_time_hours": lead_time}}}, early_hours=1000)
        assert events(data, "parts changed", "mode")[0] == first


def test_a_breakdown_serves_as_a_stop():
    """Each cycle ends at the first breakdown from 3,000 hours on, or else in a stop at 4,000."""
    failures = {"tyre": {"shape": 1, "scale_hours": 1000, "repair_hours": 1e-3}}
    data = machine(
        {"a": {"every_hours": 4000, "cost": 1}}, 150, failures, stop_cost=10, early_hours=1000, on_failure=True
    )
    cycles = 150 * 8760 / (3000 + 1000 * -math.expm1(-1)) - 0.5
    assert_near(outcome(data, 600)["lcc"], cycles * (1 + 10 * math.exp(-1)))


@pytest.mark.parametrize("rule", ["change_outs", "overhaul"])
def test_no_work_is_done_just_before_a_replacement(rule):
    data = machine({"a": {"every_hours": 8760, "cost": 1}}, 7.5, rules={"replace": {"at_years": 3.5}})
    if rule == "overhaul":
        data["policies"]["p"]["overhaul"] = data["policies"]["p"].pop("change_outs")["parts"]["a"]
    data["policies"]["p"][rule]["skip_within_years"] = 0.5
    assert events(data, "overhauled" if rule == "overhaul" else "parts changed") == [1, 2, 4.5, 5.5]
    assert outcome(data)["closed_form"]["lcc"]["mean"] == 4


def truck():
    failures = {
        "a": {"shape": 3, "scale_hours": 30_000, "cost": 9000},
        "b": {"shape": 2, "scale_hours": 9000, "cost": 900},
    }
    asset = {"price": 100_000, "in_service": [{"age_years": 3, "part_hours": {"a": 5000}}]}
    data = machine({"a": {"every_hours": 30_000, "cost": 20_000}}, 16, failures, asset=asset, skip_within_years=1.2)
    return data | {"economics": {"discount_rate": 0.07}}


def test_each_age_of_replacement_is_priced_with_the_work_that_it_skips():
    life = fleetlife.economic_life(truck()).summary["assets"]["unit"]
    assert life["exact"]
    for row in life["table"][2:9]:
        data = truck()
        data["policies"]["p"]["replace"] = {"at_years": row["year"]}
        found = outcome(data, 2000)
        assert found["closed_form"]["long_run_eac"]["mean"] == pytest.approx(row["eac"], rel=1e-9)
        assert_near(found["long_run_eac"], row["eac"])


@pytest.mark.parametrize("end", ["sell", "continue"])
def test_a_plan_costs_what_it_says_although_work_is_skipped(end):
    plan = fleetlife.plan(truck(), set={"plan.end": end}, what_if=False).summary
    replayed = fleetlife.run(plan["plan_scenario"], replications=1).summary["policies"]["plan"]["closed_form"]
    assert plan["schedule"]
    assert plan["cost"] + plan["end_credit"] == pytest.approx(replayed["lcc"]["mean"], rel=1e-9)
    assert plan["simulated"]["agrees"]


def test_optimize_finds_the_best_interval():
    data = machine({"a": {"every_hours": 500, "cost": 400}}, 60, {"a": {"shape": 2, "scale_hours": 1000, "cost": 100}})
    path = "policies.p.change_outs.parts.a.every_hours"
    best = fleetlife.optimize(data, vary={path: [1000, 1500, 2000, 3000, 4000]}, replications=100).summary["best"]
    assert best["values"][path] == 1000 * np.sqrt(400 / 100)


@pytest.mark.parametrize(
    ("part", "message"), [("engin", keys.NOT_A_PART), ("paint", keys.PART_WITHOUT_HOURS)], ids=["unknown", "by age"]
)
def test_a_part_must_be_a_failure_mode_with_hours(part, message):
    failures = {"engine": SOUND, "paint": {"per_year": 1}}
    by_policy = unit(failures=failures, policy={"change_outs": {"parts": {part: {"every_hours": 9000}}}})
    by_row = unit(failures=failures, in_service=[{"age_years": 1, "part_hours": {part: 5}}])
    for data, key in ((by_policy, "change_outs.parts"), (by_row, "part_hours")):
        with pytest.raises(InputError, match=f"{key}.{part}") as refusal:
            fleetlife.load(data)
        assert refusal.value.has(message)


def test_a_policys_table_holds_for_the_types_that_have_its_parts():
    data = machine({"a": {"every_hours": 8760, "cost": 1}}, 3.5)
    data["assets"]["other"] = {"price": 5}
    data["uncertainty"] = {"policies.p.change_outs.parts.a.cost": {"dist": "uniform", "low": 1, "high": 1.0001}}
    assert outcome(data)["lcc"]["mean"] == pytest.approx(8, rel=1e-4)
    assert set(fleetlife.economic_life(data).summary["assets"]) == {"unit", "other"}


def test_the_calendar_follows_units_that_take_turns():
    parts = {"engine": {"every_hours": 9000}}
    data = machine(parts, 8, asset={"count": 2, "duty": 1, "hours_per_year": 5000}, stop_hours=24)
    calendar = sorted(table(fleetlife.run(data, replications=1), "change_outs"), key=lambda line: line["time_years"])
    assert [line["time_years"] for line in calendar] == pytest.approx([1.8, 3.6, 5.4, 7.2], abs=1e-3)
    assert calendar[0]["unit"] == calendar[2]["unit"] != calendar[1]["unit"]
