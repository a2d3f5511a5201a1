"""The optimum against answers that are worked out here, or published."""

import json
import math
import tomllib

import numpy as np
import pytest
from scipy import integrate, optimize, stats
from typer.testing import CliRunner

import fleetlife
from fleetlife import InputError
from fleetlife.cli.app import app
from fleetlife.experiments.optimize.landscape import _close_gaps

AGE = "policies.planned.replace.at_years"


def scenario(asset, horizon=12, rate=0.0, **rest):
    economics = {"discount_rate": rate, "timing": "continuous"}
    return {"format": 1, "horizon_years": horizon, "economics": economics, "assets": {"unit": asset}, **rest}


def wearing(**rest):
    """Shape 3, scale 5 years, at 8% compounded continuously: relife 3.0.0 gives 10.1275 years and 19,692.75."""
    asset = {"price": 100_000, "failures": {"wear": {"shape": 3, "scale_hours": 5 * 8760, "cost": 8000}}}
    return scenario(asset, 20, math.expm1(0.08), policies={"planned": {"replace": {"at_years": 6}}}, **rest)


def wearing_eac(age):
    repairs = integrate.quad(lambda t: 8000 * 3 * t**2 / 125 * math.exp(-0.08 * t), 0, age)[0]
    return (100_000 + repairs) * 0.08 / -math.expm1(-0.08 * age)


@pytest.fixture(scope="module")
def exact():
    return fleetlife.optimize(wearing(), {AGE: (0, 20)}, objective="eac")


def test_the_closed_form_finds_the_published_optimum(exact):
    best = exact.summary["best"]
    assert exact.summary["method"] == "closed_form"
    assert best["values"][AGE] == pytest.approx(10.1275, abs=5e-4)
    assert best["objective"] == pytest.approx(19_692.75, abs=0.01)
    assert exact.summary["saving"]["mean"] == pytest.approx(wearing_eac(6) - wearing_eac(10.1275))
    assert best["at_edge"] == {}


def test_the_near_optimal_region_is_where_the_cost_is_within_one_percent(exact):
    ends = [optimize.brentq(lambda t: wearing_eac(t) - 1.01 * 19_692.75, *span) for span in ((5, 10), (10.2, 20))]
    (found,) = exact.summary["near_optimal"]["paths"][AGE]["ranges"]
    assert found == pytest.approx(ends, abs=0.05)


def test_an_invalid_point_is_reported(exact):
    points = exact.tables["points"]
    assert points[points["problem"].notna()][AGE].tolist() == [0]
    assert any("must be above 0" in warning for warning in exact.summary["warnings"])


def test_simulation_finds_it_too_and_is_judged_on_fresh_numbers():
    result = fleetlife.optimize(wearing(), {AGE: (2, 20)}, objective="eac", engine="compiled", replications=4000)
    found = result.summary
    best, saving, age = found["best"], found["saving"], found["best"]["values"][AGE]
    assert wearing_eac(age) < 1.002 * 19_692.75
    assert abs(best["objective"] - wearing_eac(age)) < 4 * best["stderr"] < 0.01 * best["objective"]
    assert abs(saving["mean"] - (wearing_eac(6) - wearing_eac(age))) < 4 * saving["stderr"]
    for seed, key in ((found["seed"], "objective_in_search"), (found["fresh_seed"], "objective")):
        again = fleetlife.run(found["best_scenario"], replications=4000, seed=seed, engine="compiled").summary
        assert again["policies"]["planned"]["long_run_eac"]["mean"] == pytest.approx(best[key], rel=1e-12)
    assert found["fresh_seed"] != found["seed"]
    assert result.tables["points"]["replications"].min() < 1000


def test_the_global_minimum_among_jumps():
    # n lives in 13 years cost 1,000 n + 300 × 13² / n at best, when they are equal. So n = 7, at 13/7 years.
    asset = {"price": 1000, "failures": {"wear": {"shape": 2, "scale_hours": 8760, "cost": 300}}}
    found = fleetlife.optimize(scenario(asset, 13), {AGE: (0.5, 13)}).summary
    assert found["best"]["values"][AGE] == pytest.approx(13 / 7, abs=1e-3)
    assert found["best"]["objective"] == pytest.approx(7000 + 300 * 13**2 / 7, abs=0.01)
    assert any("beside a jump" in warning for warning in found["warnings"])


def test_an_optimum_at_an_edge_is_flagged():
    found = fleetlife.optimize(wearing(), {AGE: (2, 8, 1)}, objective="eac").summary
    assert found["best"]["at_edge"] == {AGE: "high"}
    assert any("widen the range" in warning for warning in found["warnings"])


@pytest.mark.parametrize("engine", ["auto", "compiled"])
def test_a_percentile_can_choose_otherwise_than_the_mean(engine):
    # Failures are Poisson. Replacing at 2 years halves their mean from 4 to 2, and their P90 from 7 to 4.
    asset = {"price": 2500, "failures": {"wear": {"shape": 2, "scale_hours": 2 * 8760, "cost": 1000}}}
    options = {"vary": {AGE: [2, 4]}, "engine": engine, "replications": 20_000}
    by_mean, by_tail = (fleetlife.optimize(scenario(asset, 4), objective=name, **options) for name in ("lcc", "p90"))
    assert by_mean.summary["best"]["values"] == {AGE: 4}
    assert by_tail.summary["best"]["values"] == {AGE: 2}
    assert by_tail.summary["best"]["objective"] == pytest.approx(5000 + 1000 * stats.poisson.ppf(0.9, 2), rel=1e-3)


@pytest.mark.parametrize("objective", ["lcc", "eac", "p90"])
def test_the_standard_error_of_the_saving_is_its_spread_over_seeds(objective):
    given = fleetlife.load(wearing(), {"assets.unit.failures.wear.cost": {"dist": "gamma", "mean": 8000, "sd": 4000}})
    options = {"objective": objective, "engine": "compiled", "replications": 500}
    savings = [fleetlife.optimize(given, {AGE: [10]}, seed=2 * n, **options).summary["saving"] for n in range(60)]
    ratio = np.std([s["mean"] for s in savings], ddof=1) / np.sqrt(np.mean([s["stderr"] ** 2 for s in savings]))
    assert abs(ratio - 1) < 3 / math.sqrt(2 * 59)


def queue():
    mode = {"shape": 1, "scale_hours": 1000, "repair_hours": {"dist": "exponential", "mean": 200}}
    asset = {"count": 6, "price": 0, "downtime_cost_per_hour": 10, "failures": {"stop": mode}}
    return scenario(asset, 4, fleet={"crews": 1, "crew_cost_per_year": 20_000})


def queue_availability(crews):
    """In the steady state of the finite-source queue."""
    weights = np.cumprod([1, *((6 - n) * 0.2 / min(n + 1, crews) for n in range(6))])
    return 1 - weights @ np.arange(7) / weights.sum() / 6


def test_whole_numbers_and_a_floor():
    costs = {c: 20_000 * c + 6 * 87_600 * (1 - queue_availability(c)) for c in range(1, 6)}
    free = fleetlife.optimize(queue(), "fleet.crews=1:5", replications=400)
    assert free.summary["best"]["values"] == {"fleet.crews": min(costs, key=costs.get)} == {"fleet.crews": 2}
    assert free.tables["points"]["fleet.crews"].tolist() == [1, 2, 3, 4, 5]
    assert free.summary["engine_check"]["agree"]
    floor = (queue_availability(2) + queue_availability(3)) / 2
    held = fleetlife.optimize(queue(), "fleet.crews=1:5", min_availability=floor, replications=400)
    assert held.summary["best"]["values"] == {"fleet.crews": 3}
    assert held.tables["points"]["meets_floors"].tolist() == [False, False, True, True, True]
    assert not held.summary["start"]["meets_floors"]


def test_a_floor_that_nothing_meets_says_how_near_it_got():
    with pytest.raises(InputError, match=r"service level of 90%\. The nearest reaches 83\.\d+%, at fleet.crews = 4"):
        fleetlife.optimize(queue(), "fleet.crews=1:4", min_service_level="90%", replications=200)


def test_one_point_that_is_not_exact_has_all_simulated():
    found = fleetlife.optimize(wearing(), {"policies.planned.replace.duration_hours": [0, 100]}, replications=100)
    assert found.summary["method"] == "simulation"


def test_any_workers_engine_or_cluster_give_the_same_result():
    distributed = pytest.importorskip("distributed")
    simulated = {"scenario": queue(), "vary": "fleet.crews=1:3", "replications": 20}
    solved = {"scenario": wearing(), "vary": {AGE: (4, 12, 1)}}
    local = [fleetlife.optimize(**options, workers=1) for options in (simulated, solved)]
    assert fleetlife.optimize(**simulated, workers=3) == local[0]
    in_simpy = fleetlife.optimize(**simulated, engine="simpy").summary["best"]
    assert in_simpy["objective"] == pytest.approx(local[0].summary["best"]["objective"], rel=1e-9)
    settings = {"processes": False, "protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster:
        for options, expected in zip((simulated, solved), local, strict=True):
            assert fleetlife.optimize(**options, scheduler=cluster.scheduler_address) == expected


def test_the_winning_scenario_is_written_runs_and_overwrites_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = "policies.hours-poor.overhaul.every_hours"
    args = ["optimize", "pump", "--vary", f"{path}=30000,50000", "--write", "best.toml", "--json"]
    found = json.loads(CliRunner().invoke(app, args, catch_exceptions=False).stdout)
    text = (tmp_path / "best.toml").read_text("utf-8")
    assert fleetlife.load(tomllib.loads(text)).to_dict() == fleetlife.load("pump", found["best"]["set"]).to_dict()
    ran = fleetlife.run("best.toml", replications=10).summary["policies"]["hours-poor"]
    assert ran["closed_form"]["lcc"]["mean"] == pytest.approx(found["best"]["objective"], rel=1e-12)
    with pytest.raises(InputError, match="already exists"):
        fleetlife.optimize("pump", f"{path}=20000,25000", write="best.toml")
    assert (tmp_path / "best.toml").read_text("utf-8") == text


@pytest.mark.parametrize(("lang", "start"), [("en", "Best: "), ("es", "Lo mejor: ")])
def test_the_report_has_a_curve_for_each_path_and_a_heat_map(tmp_path, lang, start):
    vary = {"fleet.crews": (0, 3), "assets.unit.failures.stop.repair": ["minimal", {"model": "kijima1", "q": 0.5}]}
    shares = []
    result = fleetlife.optimize(
        queue(), vary, min_availability=0.8, replications=100, progress=lambda _, x: shares.append(x)
    )
    assert result.verdict(lang).startswith(start)
    assert list(result.figures(lang)) == ["heat_map", "curve", "curve_2"]
    assert fleetlife.load_result(result.save(tmp_path, lang)) == result
    assert max(share for share in shares if share is not None) == 1


@pytest.mark.parametrize(("stderr", "near"), [(0.0, False), (0.2, False), (0.3, True)])
def test_only_a_gap_that_noise_explains_is_closed(stderr, near):
    rows = [
        {"over_best": over, "over_best_stderr": stderr, "meets_floors": True, "near_optimal": over <= 1}
        for over in (1.5, 0, 1.5, 0.5, 1.5)
    ]
    _close_gaps(rows, 1.0)
    assert [row["near_optimal"] for row in rows] == [False, True, near, True, False]


def test_the_winning_scenario_is_saved_beside_the_report_and_spares_the_users_own(tmp_path):
    (tmp_path / "best.toml").write_text("mine")
    fleetlife.optimize("earthmover", "policies.p.replace.at_years=2,3,4", objective="eac").save(tmp_path)
    assert (tmp_path / "best.toml").read_text() == "mine"
    assert fleetlife.load(tmp_path / "best-2.toml").policies["p"].replace.at_years == 3


def test_an_age_beyond_the_horizon_has_its_own_eac_up_to_60_years():
    asset = {"price": 50_000, "annual_costs": {"upkeep": {"first": 1000, "step": 500}}}
    given = {"format": 1, "horizon_years": 10, "economics": {"discount_rate": 0}, "assets": {"a": asset}}
    found = fleetlife.optimize(given, {AGE: [5, 8, 15, 70]}, objective="eac").summary
    assert found["best"]["values"] == {AGE: 15}
    assert found["best"]["objective"] == pytest.approx(50_000 / 15 + 1000 + 500 * 7)
    assert any("Raise horizon_years" in warning for warning in found["warnings"])


def test_hopeless_points_are_dropped_early_and_the_optimum_is_still_found():
    # With n overhauls, a unit's year costs 2,000 n + 100 × 400 / (n + 1), least at n = 3 or 4.
    asset = {"price": 0, "count": 4, "failures": {"wear": {"shape": 2, "scale_hours": 438, "cost": 100}}}
    given = scenario(asset, 1, policies={"p": {"overhaul": {"every_hours": 8760, "cost": 2000}}})
    hours = [8760 / n + 1e-6 for n in range(1, 13)]
    result = fleetlife.optimize(given, {"policies.p.overhaul.every_hours": hours}, engine="compiled", replications=640)
    best, counts = result.summary["best"], result.tables["points"]["replications"]
    assert abs(best["objective"] - 4 * 16_000) < 4 * best["stderr"] < 0.005 * best["objective"]
    assert counts.max() == 640
    assert counts.median() == 40
