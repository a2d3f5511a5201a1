"""The table of triggers is complete, and a key that the closed form does not know makes it inexact."""

import ast
from pathlib import Path

import pytest

import fleetlife
from building import events, unit
from fleetlife.closed_form import taught
from fleetlife.closed_form.solve import reasons
from fleetlife.core.messages.triggers import WORDS
from fleetlife.model.state import AssetType
from fleetlife.scenario.case import case_of
from fleetlife.scenario.policies import Overhaul, Replace
from fleetlife.scenario.triggers import RULES, triggers_of
from fleetlife.scenario.workload import workload

TRIGGERS = [(rule, key) for rule in RULES for key in triggers_of(rule)]
RULE_SOURCES = [file.read_text("utf-8") for file in (Path(fleetlife.__file__).parent / "model/rules").glob("*.py")]
READ_BY_RULES = {n.attr for text in RULE_SOURCES for n in ast.walk(ast.parse(text)) if isinstance(n, ast.Attribute)}
FIRING = {
    "every_hours": 900,
    "every_years": 0.1,
    "at_years": 0.1,
    "at_hours": 900,
    "at_health": 0.6,
    "at_failure": 1,
    "at_overhaul": 1,
    "repair_cost_limit": 1,
    "fleet_dates_years": [1, 2],
}


def scenario_with(rule, key):
    policy = {"overhaul": {"every_years": 1}} if key == "at_overhaul" else {}
    failures = {"f": {"shape": 1, "scale_hours": 8760, "cost": 10}}
    health = {"normal_life_hours": 20_000}
    return unit(policy=policy | {rule: {key: FIRING[key]}}, failures=failures, health=health)


def test_every_key_of_a_rule_is_a_trigger_or_describes_the_job():
    of_the_job = {"cost", "duration_hours", "spare", "effectiveness", "step_months", "with", "schedule"}
    of_the_job.add("skip_within_years")
    for rule, table in (("overhaul", Overhaul), ("replace", Replace)):
        assert set(table.model_fields) - of_the_job == set(triggers_of(rule))
    assert set(WORDS) == {*TRIGGERS, ("inspection", "every_months")}


@pytest.mark.parametrize(("rule", "key"), TRIGGERS)
def test_a_trigger_acts_and_is_counted_in_the_workload(rule, key):
    field, data = triggers_of(rule)[key].field, scenario_with(rule, key)
    assert field in AssetType.__annotations__ and field in READ_BY_RULES
    jobs = len(events(data, "overhauled" if rule == "overhaul" else "replaced"))
    assert 0 < jobs <= 2 * workload(case_of(fleetlife.load(data))).per_unit


@pytest.mark.parametrize(
    ("table", "key", "path"),
    [("Replace", "at_years", "policies.p.replace.at_years"), ("FailureMode", "cost", "assets.unit.failures.f.cost")],
)
def test_a_key_that_the_closed_form_was_not_taught_makes_it_inexact(monkeypatch, table, key, path):
    case = case_of(fleetlife.load(scenario_with("replace", "at_years")))
    assert reasons(case) == []
    monkeypatch.setitem(taught.TAUGHT, table, " ".join(set(taught.TAUGHT[table].split()) - {key}))
    assert [(reason.code, reason.key) for reason in reasons(case)] == [("untaught", path)]
