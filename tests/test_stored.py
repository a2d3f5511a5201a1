"""Scenarios and results of every released format still open, whole.

The files under `stored/` are as a release wrote them. Add a folder for a new format or release, and never edit
an old one. The `records/` beside a release's results are the made-up inputs of its `fit` and `warranty`.
"""

import json
from contextlib import chdir
from pathlib import Path

import jsonschema
import pandas as pd
import pytest
from pydantic import TypeAdapter

import fleetlife
from fleetlife.results.findings import COMMANDS
from fleetlife.results.schema import result_schema, summary_type

STORED = Path(__file__).parent / "stored"
RESULTS = sorted(path.parent for path in STORED.glob("*/*/summary.json"))


def name_of(folder):
    return f"{folder.parent.name}/{folder.name}"


def keys_of(value, above=""):
    found = {above}
    for key, item in value.items() if isinstance(value, dict) else ():
        found |= keys_of(item, f"{above}/{key}")
    for item in value if isinstance(value, list) else ():
        found |= keys_of(item, f"{above}/*") - {f"{above}/*"}
    return found


def test_every_command_has_a_stored_result():
    assert {folder.name for folder in RESULTS} == set(COMMANDS)
    assert {name_of(folder) for folder in RESULTS} == {
        f"{release}/{command}" for release, questions in AGAIN.items() for command in questions
    }


@pytest.mark.parametrize("folder", RESULTS, ids=name_of)
def test_a_stored_result_opens_and_reports(folder, tmp_path):
    result = fleetlife.load_result(folder)
    assert result.summary == json.loads((folder / "summary.json").read_text())
    assert set(result.tables) == set(json.loads((folder / "tables.json").read_text()))
    assert fleetlife.load_result(result.save(tmp_path, lang="es")) == result


@pytest.mark.parametrize("file", sorted(STORED.glob("*/scenario.toml")), ids=lambda file: file.parent.name)
def test_a_stored_scenario_means_what_it_did(file):
    then = fleetlife.load_result(file.parent / "run")
    assert fleetlife.load(file).to_dict() == then.scenario.to_dict()
    now = fleetlife.run(file, replications=then.summary["replications"]).summary
    old, new = (summary["policies"]["planned"]["lcc"] for summary in (then.summary, now))
    assert new["mean"] == pytest.approx(old["mean"], abs=4 * 2**0.5 * old["stderr"])


LOG = pd.DataFrame(
    {
        "unit": ["A"] * 5 + ["B"] * 5,
        "time": [310, 720, 905, 1180, 1300, 450, 800, 1010, 1120, 1250],
        "event": (["failure"] * 4 + ["end"]) * 2,
    }
)
FORMAT_1 = {
    "life": lambda then: fleetlife.economic_life(then.scenario),
    "plan": lambda then: fleetlife.plan(then.scenario, replications=20),
    "optimize": lambda then: fleetlife.optimize(then.scenario, {"policies.p.replace.at_years": [2, 3, 4]}),
    "sensitivity": lambda then: fleetlife.sensitivity(then.scenario, {"economics.discount_rate": [0.05, 0.1]}),
    "fit": lambda then: fleetlife.fit(LOG),
    "warranty": lambda then: fleetlife.warranty(LOG, unit="A"),
    "validate": lambda then: fleetlife.validate(list(then.summary["cases"])),
    "run": lambda then: fleetlife.run(then.scenario, replications=then.summary["replications"]),
}
E4B6C1D = {
    "life": lambda then: fleetlife.economic_life(then.scenario, simplified=True, lcc=True, replications=100),
    "plan": lambda then: fleetlife.plan(then.scenario, replications=50),
    "optimize": lambda then: fleetlife.optimize(
        then.scenario,
        {"policies.planned.replace.at_years": [3, 4, 5], "spares.seal.stock": [0, 1]},
        min_availability=0.5,
        replications=100,
    ),
    "sensitivity": lambda then: fleetlife.sensitivity(then.scenario, sobol=True, samples=64, replications=10),
    "fit": lambda then: fleetlife.fit(
        "records/log.csv",
        register="records/register.csv",
        sales="records/sales.csv",
        as_of="2024-12-31",
        price_date="2024-12-31",
        backtest="2023-12-31",
        inflation="2%",
        rate="8%",
        scenario=True,
    ),
    "warranty": lambda then: fleetlife.warranty("records/log.csv", unit="V1", pool=True, period=500),
    "validate": lambda then: fleetlife.validate(list(then.summary["cases"])),
    "run": lambda then: fleetlife.run(then.scenario, replications=100, per_replication=True, trace=0),
}
AGAIN = {"format-1": FORMAT_1, "e4b6c1d": E4B6C1D}
"""The call that made each stored result, to be made from the release's folder."""


@pytest.mark.parametrize("folder", RESULTS, ids=name_of)
def test_every_command_keeps_its_json_keys_and_its_tables_and_meets_its_schema(folder):
    command = folder.name
    then = fleetlife.load_result(folder)
    with chdir(folder.parent):
        now = AGAIN[folder.parent.name][command](then)
    assert keys_of(then.summary) - keys_of(now.summary) == set()
    for name, table in then.tables.items():
        assert set(table.columns) <= set(now.tables[name].columns), name
    adapter = TypeAdapter(summary_type(command))
    for summary in (then.summary, now.summary):
        assert adapter.validate_python(summary, strict=True) == summary
        jsonschema.validate(summary, result_schema(command))
    assert [notice["text"] for notice in now.summary["notices"]] == now.summary["warnings"]
