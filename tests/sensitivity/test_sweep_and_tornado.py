"""Sweeps against Izar's published figures, and tornadoes against sums worked out here."""

import json

import numpy as np
import pytest
from typer.testing import CliRunner

import fleetlife
from fleetlife import InputError
from fleetlife.cli.app import app

RATE, PRICE, METHOD = "economics.discount_rate", "assets.earthmover.price", "assets.earthmover.resale.method"
TABLE_3 = {
    "straight-line": [1, 1, 1, 2, 3, 5, 7, 14],  # the paper prints 11 for 14, which is only a local minimum
    "sum-of-digits": [10, 10, 10, 10, 10, 10, 10, 14],
    "declining-balance": [8, 9, 9, 10, 10, 10, 10, 14],
    "sinking-fund": [1] * 8,
}


@pytest.mark.parametrize("engine", ["auto", "compiled"])
def test_izars_table_3_is_one_command(engine):
    args = ["sensitivity", "earthmover", "--vary", f"{RATE}=2%,4%,6%,8%,10%,12%,15%,20%", "--engine", engine]
    args += ["--vary", f"{METHOD}={','.join(TABLE_3)}", "--set", "assets.earthmover.resale.rate=20%"]
    found = json.loads(
        CliRunner().invoke(app, [*args, "--replications", "100", "--json"], catch_exceptions=False).stdout
    )
    lives = {method: [] for method in TABLE_3}
    for point in found["sweep"]:
        lives[point["values"][METHOD]].append(point["economic_life"]["earthmover"]["years"])
    assert lives == TABLE_3
    assert found["warnings"] == []


def test_izars_price_sweep():
    result = fleetlife.sensitivity("earthmover", f"{PRICE}=280000:400000")
    table = result.tables["sweep"].set_index(PRICE)
    assert table.index.tolist() == list(range(280_000, 400_001, 10_000))
    assert table["eac"][320_000] == pytest.approx(99_589.12, abs=0.01)
    assert (table["eac"][400_000] - table["eac"][280_000]) / 120_000 == pytest.approx(0.187, abs=5e-4)
    assert table["life_years"].is_monotonic_increasing and table["life_years"].nunique() > 1
    assert "+0.187" in result.verdict()


def test_invalid_points_stay_in_the_table():
    result = fleetlife.sensitivity("earthmover", {METHOD: ["sinking-fund", "straight-line"]})
    table = result.tables["sweep"]
    assert "sinking fund earns" in table["problem"][0] and np.isnan(table["lcc"][0])
    assert table["life_years"][1] == 3
    assert any("1 of the 2 points" in warning for warning in result.summary["warnings"])


def test_a_simulated_sweep_agrees_with_run():
    result = fleetlife.sensitivity("pump-station", "spares.rotor.stock=0:1", replications=300)
    ran = fleetlife.run("pump-station", replications=300).summary["policies"]
    for point, name in zip(result.summary["sweep"], ("on-hours-no-spare", "on-hours"), strict=True):
        assert point["lcc"]["mean"] == pytest.approx(ran[name]["lcc"]["mean"], rel=1e-12)
        assert point["economic_life"]["pump"]["eac"] == pytest.approx(ran[name]["economic_life"]["pump"]["eac"])
    assert fleetlife.sensitivity("pump-station", "spares.rotor.stock=0:1", replications=300, workers=3) == result


def plain(**rest):
    """With no discounting, its LCC is 1,000 + 600 + 60 + 6 × 50."""
    asset = {
        "price": 1000,
        "hours_per_year": 8000,
        "annual_costs": {"fuel": [100, 200, 300], "tyres": {"first": 10, "step": 10}},
        "failures": {
            "stop": {"shape": 1, "scale_hours": 4000, "cost": {"dist": "pert", "low": 20, "mode": 40, "high": 120}}
        },
    }
    return {"format": 1, "horizon_years": 3, "economics": {"discount_rate": 0}, "assets": {"unit": asset}, **rest}


CHANGES = {
    "price": (-200, 200),
    "annual_costs.fuel": (-120, 120),
    "annual_costs.tyres": (-12, 12),
    "failures.stop.cost": (-60, 60),
    "failures.stop.scale_hours": (300 / 0.8 - 300, 300 / 1.2 - 300),
    "failures.stop.shape": (50 * 6**0.8 - 300, 50 * 6**1.2 - 300),
    "hours_per_year": (-60, 33),  # a year has no room for 20% more
}


@pytest.mark.parametrize("engine", ["auto", "compiled"])
def test_the_tornado_picks_its_inputs_and_scales_each_as_a_whole(engine):
    bars = fleetlife.sensitivity(plain(), engine=engine, replications=40_000).summary["tornado"]
    assert {bar["path"] for bar in bars} == {f"assets.unit.{key}" for key in CHANGES}
    assert [bar["path"] for bar in bars[:3]] == [
        f"assets.unit.{k}" for k in ("price", "annual_costs.fuel", "failures.stop.shape")
    ]
    for bar in bars:
        for side, expected in zip(("low", "high"), CHANGES[bar["path"].removeprefix("assets.unit.")], strict=True):
            lcc = bar[side]["lcc"]
            assert abs(lcc["change"] - expected) <= 4 * lcc["change_stderr"] + 1e-6 < 2
    hours = next(bar for bar in bars if bar["path"].endswith("hours_per_year"))
    assert (hours["low"]["value"], hours["high"]["value"], hours["high"]["factor"]) == (6400, 8880, 1.11)


def test_the_tornado_moves_progress_and_the_growth_of_a_failure_s_cost():
    data = plain(policies={"p": {"replace": {"at_years": 2}}})
    data["assets"]["unit"] = {
        "price": 1000,
        "progress": {"price": -0.1},
        "failures": {"stop": {"per_year": 1, "cost": 100, "cost_factor": {"first": 1, "growth": 0.5}}},
    }
    bars = {bar["path"]: bar for bar in fleetlife.sensitivity(data, replications=2).summary["tornado"]}
    progress, growth = bars["assets.unit.progress.price"], bars["assets.unit.failures.stop.cost_factor.growth"]
    assert progress["lcc_swing"] == pytest.approx(1000 * (0.92**2 - 0.88**2))
    assert growth["lcc_swing"] == pytest.approx(100 * (1.6 - 1.4))
    assert progress["is_rate"] and not bars["assets.unit.price"]["is_rate"]


def test_the_tornado_follows_the_policy_and_the_uncertain_inputs():
    policies = {"a": {}, "b": {"set": {"assets.unit.price": 5000}, "overhaul": {"every_years": 2, "cost": 70}}}
    spread = {"assets.unit.hours_per_year": {"dist": "uniform", "low": 4000, "high": 8000}}
    found = fleetlife.sensitivity(plain(policies=policies, uncertainty=spread), policy="b", change="10%").summary
    bars = {bar["path"]: bar for bar in found["tornado"]}
    assert bars["assets.unit.price"]["lcc_swing"] == pytest.approx(1000)
    assert bars["policies.b.overhaul.cost"]["lcc_swing"] == pytest.approx(14)
    assert [bars["assets.unit.hours_per_year"][side]["value"] for side in ("low", "high")] == pytest.approx(
        [4200, 7800]
    )
    assert "policies.b.overhaul.every_years" not in bars


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"vary": [f"{RATE}=1%,2%", f"{PRICE}=1,2", "horizon_years=1,2"]}, "one or two paths"),
        ({"vary": [f"policies.every-{n}.replace.at_years=1,2" for n in (3, 7)]}, "one at a time"),
        ({"vary": f"{PRICE}=1,2"}, "no varied value is valid.*above the price"),
        ({"vary": f"{RATE}=1%,2%", "change": 0.1}, "change"),
        ({"change": 20}, "below 1"),
        ({"samples": 256}, "Add --sobol"),
        ({"sobol": True, "samples": 1000}, "512 or 1024"),
        ({"sobol": True, "vary": f"{METHOD}=straight-line,sum-of-digits"}, "Sweep it instead"),
        ({"sobol": True, "vary": "assets.earthmover.count=2:8"}, "Sweep it instead"),
        ({"sobol": True, "vary": "assets.earthmover.prize=2:8"}, 'Did you mean "price"'),
        ({"sobol": True, "vary": [f"{PRICE}=70000:90000", "assets.earthmover.resale.salvage=0:99000"]}, "not together"),
    ],
)
def test_bad_input_names_the_fix(options, message):
    with pytest.raises(InputError, match=message):
        fleetlife.sensitivity("earthmover-fleet", **options)


@pytest.mark.parametrize(
    ("options", "figures"),
    [
        ({}, ["tornado", "life_tornado"]),
        ({"vary": {METHOD: list(TABLE_3)}}, ["lcc", "life", "eac"]),
        ({"vary": {RATE: "5%:15%:5%", METHOD: list(TABLE_3)}}, ["life", "lcc"]),
        ({"sobol": True, "samples": 16}, ["sobol", "life_sobol"]),
    ],
)
def test_each_analysis_has_its_report_in_both_languages(tmp_path, options, figures):
    result = fleetlife.sensitivity("earthmover", **options)
    assert list(result.figures()) == figures
    assert "life-cycle cost" in result.verdict() and "ciclo de vida" in result.verdict("es")
    assert fleetlife.load_result(result.save(tmp_path, "es")) == result
