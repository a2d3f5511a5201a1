"""Bad input is refused with the file, the key and the fix."""

import copy
import random

import pytest

import fleetlife
from building import WEAR, unit, wear_out
from fleetlife import InputError, load
from fleetlife.scenario.examples import example_files
from generated import generated_scenario

MODE = "assets.unit.failures.wear"
UNIFORM = {"dist": "uniform", "low": 1, "high": 2}


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("assets.unit.prise", 1, ["assets.unit.prise", 'Did you mean "price"']),
        ("assets.unti.price", 1, ['Did you mean "unit"']),
        ("assets.unit.price", "25,000", ["assets.unit.price", "must be a number"]),
        ("assets.unit.price", True, ["assets.unit.price", "must be a number"]),
        ("assets.unit.price", float("nan"), ["assets.unit.price", "finite"]),
        ("assets.unit.price", -1, ["assets.unit.price", "at least 0"]),
        ("assets.unit.price.x", 1, ["assets.unit.price", "single value"]),
        ("assets.unit.count", 2.5, ["assets.unit.count", "whole number"]),
        ("assets.unit.count", 10**7, ["assets.unit.count", "100,000"]),
        ("economics.discount_rate", 8, ["economics.discount_rate", '0.08 or "8%"']),
        ("economics.timing", "continous", ['Did you mean "continuous"']),
        ("format", 2, ["format", "newer", "Upgrade"]),
        ("assets.unit.annual_costs.fuel", [1, 2], ["annual_costs.fuel", "has 2 years", "year 9"]),
        ("assets.unit.resale", [1, 2], ["resale.values", "has 2 years"]),
        ("assets.unit.annual_costs.fuel", {"first": 5, "step": -1}, ["fuel.step", "below zero"]),
        (f"{MODE}.scale_hours", 1, [f"{MODE}.scale_hours", "1.9e+10", "units"]),
        (f"{MODE}.cost", {"dist": "gamma", "mean": 1}, [f"{MODE}.cost", "mean and sd"]),
        (f"{MODE}.spare", "seal", [f"{MODE}.spare", 'no spare "seal"']),
        ("policies.p.overhaul", {"cost": 1}, ["policies.p.overhaul", "no trigger"]),
        ("policies.p.overhaul.every_hours", 1e-4, ["policies.p.overhaul.every_hours", "7.9e+08"]),
        ("policies.p.overhaul.at_health", 4, ["at_health", "no health table"]),
        ("policies.p.replace.at_overhaul", 2, ["at_overhaul", "no overhaul"]),
        ("policies.p.assets.unti", {}, ["policies.p.assets.unti", 'Did you mean "unit"']),
        ("policies.p.set", {"assets.unit.prise": 1}, ["policies.p.set", 'Did you mean "price"']),
        ("assets.unit.duty", 2, ["assets.unit.duty", "raise count"]),
        ("fleet.crews", 0, ["fleet.crews", "no crew"]),
        ("economics.tax_rate", 0.3, ["assets.unit.tax_depreciation", "is missing"]),
        ("assets.unit.health.normal_life_hours", 5, ["normal_life_hours", "in hours"]),
        ("uncertainty", {f"{MODE}.scale": UNIFORM}, ["uncertainty", 'Did you mean "scale_hours"']),
        ("uncertainty", {"assets.unit.count": UNIFORM}, ["assets.unit.count", "choice"]),
        ("uncertainty", {"economics.timing": UNIFORM}, ["economics.timing", "not a single number"]),
        ("uncertainty", {"economics.discount_rate": UNIFORM}, ["economics.discount_rate", "150%"]),
    ],
)
def test_a_bad_value_is_refused_by_name(path, value, words):
    with pytest.raises(InputError) as error:
        load(wear_out(), {path: value})
    assert [word for word in words if word not in str(error.value)] == []


def test_a_health_trigger_that_a_new_unit_meets():
    with pytest.raises(InputError, match=r"^pump: policies.health-4.overhaul.at_health: .* already meets 0.5"):
        load("pump", {"policies.health-4.overhaul.at_health": 0.5})


def test_a_register_row_older_than_its_cost_table():
    data = unit(2, annual_costs={"fuel": [1] * 5}, in_service=[{"age_years": 1}, {"name": "B-7", "age_years": 6}])
    with pytest.raises(InputError, match=r"annual_costs.fuel: has 5 years.*in_service.1 \(B-7, aged 6\)"):
        load(data)


def test_a_short_list_will_do_where_replacement_comes_first():
    data = unit(20, price=90, annual_costs={"fuel": [1, 2, 3]}, policy={"replace": {"at_years": 3}})
    life = fleetlife.run(data, replications=1).summary["policies"]["p"]["economic_life"]["unit"]
    assert (life["years"], life["at_limit"]) == (3, True)


def test_a_run_too_large_is_refused_before_it_starts():
    with pytest.raises(InputError, match=r"1.2e\+10 events.*wear.scale_hours"):
        fleetlife.run(unit(failures={"wear": WEAR | {"scale_hours": 100}}), replications=10_000)


@pytest.mark.parametrize(
    "option",
    [
        {"replications": 0},
        {"replications": 2.5},
        {"seed": -1},
        {"workers": 0},
        {"engine": "numba"},
        {"precision": "tight"},
        {"budget_probability": 90},
        {"trace": -1},
        {"policies": {"mine": 3}},
    ],
)
def test_a_bad_option_is_refused_by_name(option):
    with pytest.raises(InputError, match=next(iter(option)).replace("_", " ")):
        fleetlife.run("earthmover", **option)


def _places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from _places(node[key])


def damaged_scenario(seed):
    chance = random.Random(seed)
    data = copy.deepcopy(generated_scenario(seed % 40).to_dict())
    junk = [
        0,
        -1,
        1,
        1e-300,
        1e-7,
        0.999,
        1e9,
        1e300,
        10**400,
        float("inf"),
        "",
        "8%",
        True,
        [],
        [0],
        [[1]],
        {},
        UNIFORM,
    ]
    for _ in range(chance.choice([1, 1, 2])):
        node, key = chance.choice(list(_places(data)))
        if chance.random() < 0.2:
            del node[key]
        else:
            node[key] = copy.deepcopy(chance.choice(junk))
    return data


def test_damaged_scenarios_give_a_result_or_a_clear_error():
    results, errors = 0, 0
    for seed in range(250):
        try:
            summary = fleetlife.run(damaged_scenario(seed), replications=2).summary
        except InputError as error:
            assert str(error).startswith("scenario: "), seed
            errors += 1
        else:
            assert all(policy["lcc"]["mean"] is not None for policy in summary["policies"].values()), seed
            results += 1
    assert min(results, errors) > 30


def test_damaged_files_load_or_give_a_clear_error(tmp_path):
    chance, path, errors = random.Random(1), tmp_path / "damaged.toml", 0
    originals = [file.read_bytes() for file in example_files().values()]
    for _ in range(400):
        data = bytearray(chance.choice(originals))
        start = chance.randrange(len(data))
        data[start : start + chance.choice([0, 1, 5, 400])] = chance.choice(
            [b"", b"\0", b"\x81", b'"', b"[", b".", b"9"]
        )
        path.write_bytes(data)
        try:
            load(path)
        except InputError as error:
            assert str(error).startswith(str(path))
            errors += 1
    assert errors > 100


@pytest.mark.parametrize(
    "text",
    ["a = " + "[" * 100_000, "a" + ".a" * 200_000 + " = 1", "a = { a" + ".a" * 200_000 + " = 1 }", "#" * 6_000_000],
    ids=["brackets", "dots", "inline dots", "size"],
)
def test_files_past_the_limits_are_refused(tmp_path, text):
    (tmp_path / "big.toml").write_text(text)
    with pytest.raises(InputError, match="nested|larger than the limit"):
        load(tmp_path / "big.toml")
