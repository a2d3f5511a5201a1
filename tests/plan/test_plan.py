"""What a plan tells, against hand calculations, `life` and the simulator."""

import copy
import json
import re
import signal
import subprocess
import sys
import time
import tomllib

import numpy as np
import pytest
import tomli_w
from pydantic import TypeAdapter

import fleetlife
from fleetlife.core.messages import plan as says
from fleetlife.experiments.plan import search
from fleetlife.experiments.plan.highs import Answer
from fleetlife.experiments.plan.programme import Programme
from fleetlife.results.plan import PlanSummary

CARS = {
    "format": 1,
    "horizon_years": 5,
    "economics": {"discount_rate": 0},
    "plan": {"budget": 16_000, "end": "sell"},
    "assets": {
        "car": {
            "price": 12_000,
            "max_age_years": 5,
            "annual_costs": {"upkeep": [2000, 4000, 5000, 9000, 12_000]},
            "resale": [7000, 6000, 2000, 1000, 0],
            "in_service": [{"age_years": 1}, {"age_years": 2, "count": 2}, {"age_years": 3}, {"age_years": 4}],
        }
    },
}
VANS = {
    "format": 1,
    "horizon_years": 6,
    "economics": {"discount_rate": 0.08, "inflation": 0.03},
    "plan": {"budget": 150},
    "assets": {
        "van": {
            "price": 100,
            "hours_per_year": 2000,
            "resale": {"method": "declining-balance", "years": 10, "salvage": 10},
            "annual_costs": {"upkeep": {"first": 8, "growth": 0.25}},
            "in_service": [{"age_years": 8.5}, {"age_years": 6, "count": 2}, {"age_years": 2.25}],
        }
    },
}
ELECTRIC = {
    "count": 0,
    "price": 120,
    "available_from_years": 2,
    "progress": {"price": -0.03, "running_cost": -0.02},
    "annual_costs": {"upkeep": {"first": 2, "growth": 0.2}},
    "resale": {"method": "straight-line", "years": 12},
}
WRITE_OFF = {"method": "macrs", "years": 5}


def quick(scenario, **options):
    return fleetlife.plan(scenario, **{"what_if": False, "replications": 0} | options).summary


def many_vans(units, years=10):
    rng, scenario = np.random.default_rng(1), copy.deepcopy(VANS)
    scenario["assets"]["van"]["in_service"] = [{"age_years": age} for age in rng.uniform(0, 10, units).tolist()]
    return scenario | {"horizon_years": years, "plan": {"budget": 13 * units}}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"horizon_years": 5.5, "economics.timing": "continuous"},
        {"horizon_years": 0.5},
        {"economics.tax_rate": 0.3, "assets.van.tax_depreciation": WRITE_OFF, "plan.trade_ins": False},
        {"assets.van.duty": 3, "assets.van.count": 5, "fleet.crews": 1, "fleet.crew_cost_per_year": 9},
        {"spares.engine": {"stock": 2, "lead_time_hours": 100, "price": 5, "holding_cost_per_year": 1}},
        {"assets.electric": ELECTRIC, "assets.van.replaced_by": ["van", "electric"], "plan.carry_over": True},
        {"assets.electric": ELECTRIC, "assets.van.replaced_by": ["electric"], "assets.van.max_age_years": 9},
        {
            "policies.p": {
                "overhaul": {"every_years": 2, "cost": 7},
                "replace": {"at_years": 1},
                "set": {"assets.van.price": 90},
            }
        },
        {"assets.van.annual_costs.upkeep": [1] * 9, "policies.p.replace.at_years": 9, "plan.budget": 300},
        {"assets.van.in_service": [{"name": "A", "age_years": 7}, {"name": "A", "age_years": 1}, {"age_years": 5}]},
    ],
    ids=lambda changes: "+".join(changes) or "plain",
)
def test_with_nothing_random_the_simulator_spends_what_the_plan_says(changes):
    found = quick(VANS, set=changes, replications=2, engine="simpy")
    assert found["exact"]
    assert found["schedule"]
    assert found["simulated"]["lcc"]["mean"] == pytest.approx(found["cost"] + found["end_credit"], rel=1e-8)
    assert found["simulated"]["overrun_chance"] == 0
    for planned, simulated in zip(found["years"], found["simulated"]["years"], strict=True):
        assert simulated["capital"]["mean"] == pytest.approx(planned["spend"], abs=1e-6)
        assert planned["spend"] <= planned["available"]


def test_operating_spending_is_by_calendar_year_in_the_money_of_its_day():
    found = quick(CARS, set={"economics.inflation": 0}, replications=2, engine="simpy")
    ages, upkeep = {"car 1": 1, "car 2": 2, "car 3": 2, "car 4": 3, "car 5": 4}, [2000, 4000, 5000, 9000, 12_000]
    for year in found["simulated"]["years"]:
        ages |= {line["unit"]: 0 for line in found["schedule"] if line["year"] == year["year"]}
        assert year["operating"]["mean"] == pytest.approx(sum(upkeep[age] for age in ages.values()))
        ages = {unit: age + 1 for unit, age in ages.items()}


def test_with_no_limit_the_horizon_does_not_bend_the_plan():
    def dates(years):
        found = quick(VANS, budget="unlimited", set={"horizon_years": years})
        assert not any(year["backlog"] for year in found["years"])
        return [(line["unit"], line["year"]) for line in found["schedule"] if line["year"] <= 6]

    assert dates(6) == dates(25)


def test_the_credit_at_a_horizon_within_a_year_is_what_keeping_to_a_later_years_start_saves():
    # With no interest, a chain costs (12,000 - 6,000 + 2,000 + 4,000) / 2 = 6,000 a year. A car of half a year is worth
    # 9,500. Kept to 2 years it loses 3,500 and costs 5,000 to run, against 9,000 for the chain.
    fleet = {"assets.car.in_service": [], "horizon_years": 0.5, "plan.end": "continue"}
    assert quick(CARS, set=fleet)["end_credit"] == pytest.approx(500)


def test_a_delay_costs_next_years_marginal_cost_less_the_least_yearly_cost():
    found = quick(VANS, budget="unlimited", set={"assets.van.in_service": [{"age_years": 6}, {"age_years": 9}]})
    life = fleetlife.economic_life(VANS, set={"horizon_years": 20, "assets.van.in_service": []}).summary["assets"][
        "van"
    ]
    delays = [(life["table"][age]["marginal"] - life["eac"]) / 1.08 for age in (9, 6)]
    assert [line["unit"] for line in found["next_year"]["replace"]] == ["van 2", "van 1"]
    assert [line["cost_of_deferring"] for line in found["next_year"]["replace"]] == pytest.approx(delays)
    assert found["oldest_first"]["lives"] == {"van": life["years"]}
    assert found["saving"] == 0


def test_oldest_first_skips_what_the_money_cannot_take():
    # The economic life is 2. In year 1, 17,000 takes the car of 4 years (11,000), skips the one of 3 (10,000), and
    # takes one of 2 (6,000). The five then cost 4,000 + 2,000 + 5,000 + 9,000 + 2,000 to run.
    found = quick(CARS, budget=17_000, set={"horizon_years": 2})
    assert found["oldest_first"]["spend"] == [17_000, 17_000]
    opening, running = 7000 + 2 * 6000 + 2000 + 1000, 22_000 + (2000 + 4000 + 9000 + 2000 + 4000)
    assert found["oldest_first_cost"] == opening + 34_000 + running - (7000 + 6000 + 1000 + 7000 + 6000)


def test_more_money_saves_at_the_stated_rate_in_a_large_fleet():
    fleet = {"assets.van.in_service": [{"age_years": age, "count": 2000} for age in (3, 6, 9)], "horizon_years": 3}
    poor, rich = (quick(VANS, set=fleet, budget=[first, 90_000, 90_000]) for first in (60_000, 70_000))
    slack = (poor["cost"] - poor["bound"]) + (rich["cost"] - rich["bound"])
    expected = 10_000 * poor["years"][0]["money_saves"]
    assert slack < expected / 10
    assert poor["cost"] - rich["cost"] == pytest.approx(expected, abs=slack + 1e-6)


def test_a_large_fleet_is_proven_within_a_thousandth():
    found = quick(many_vans(700))
    assert found["gap"] <= 1e-3
    assert found["unconstrained_cost"] < found["bound"] <= found["cost"] <= found["oldest_first_cost"]
    assert all(year["spend"] <= year["budget"] for year in found["years"])


def test_failures_that_force_purchases_can_overrun_the_budget():
    wreck = {"shape": 1, "scale_hours": 40_000, "repair": "replace"}
    changes = {"assets.van.failures.wreck": wreck, "horizon_years": 2}
    result = fleetlife.plan(VANS, set=changes, budget=0, what_if=False, replications=20_000)
    simulated = result.summary["simulated"]
    chance = 1 - np.exp(-4 * 2000 / 40_000)
    assert simulated["years"][0]["overrun_chance"] == pytest.approx(chance, abs=4 * np.sqrt(chance / 20_000))
    assert simulated["agrees"]
    assert says.FAILURES_BUY.code in [notice["code"] for notice in result.summary["notices"]]


def test_standby_units_that_take_turns_are_priced_at_their_share_of_the_hours():
    mode = {"shape": 2, "scale_hours": 1000, "cost": 1, "repair_hours": 1}
    changes = {
        "assets.van.failures.wear": mode,
        "assets.van.duty": 2,
        "assets.van.in_service": [],
        "assets.van.count": 4,
    }
    found = quick(VANS, set=changes, budget=0, replications=2000)
    assert not found["exact"]
    assert abs(found["simulated"]["distance"]) < 0.02 * found["closed_form_lcc"]


def test_where_the_closed_form_is_far_off_the_cost_is_the_simulator_s():
    mode = {"shape": 1, "scale_hours": 500, "repair_hours": 4000}
    changes = {"assets.van.failures.wear": mode, "assets.van.downtime_cost_per_hour": 0.01, "fleet.crews": 1}
    found = quick(VANS, set=changes, replications=200)
    lcc = found["simulated"]["lcc"]
    assert found["decided_by"] == "simulation"
    assert found["cost"] + found["end_credit"] == pytest.approx(lcc["mean"], abs=5 * lcc["stderr"])


def test_where_costs_are_approximate_the_saving_is_simulated_too():
    changes = {"assets.car.failures.wear": {"shape": 1, "scale_hours": 5000, "cost": 100, "repair_hours": 1}}
    found = quick(CARS, set=changes | {"plan.end": "continue"}, budget=24_000, replications=2000)
    assert found["saving"] > 1000
    assert found["simulated"]["saving"]["mean"] == pytest.approx(found["saving"], rel=0.01)


def test_a_close_choice_does_not_hold_up_under_uncertain_inputs():
    changes = {
        "assets.van.in_service": [{"age_years": 12}, {"age_years": 5}],
        'uncertainty."assets.van.annual_costs.upkeep.first"': {"dist": "uniform", "low": 2, "high": 14},
    }
    result = fleetlife.plan(VANS, budget="unlimited", set=changes, replications=0)
    old, young = result.summary["next_year"]["replace"]
    stated = {key: value for key, value in changes.items() if key.startswith("assets")}
    goes = [
        len(
            quick(VANS, budget="unlimited", set=stated | {"assets.van.annual_costs.upkeep.first": first})["next_year"][
                "replace"
            ]
        )
        == 2
        for first in np.linspace(2.3, 13.7, 20)
    ]
    assert (old["holds_up"], young["holds_up"]) == (1, pytest.approx(np.mean(goes)))
    assert 0.2 < young["holds_up"] < 0.8
    assert "draws of the uncertain inputs: van 2." in result.verdict()


def test_the_example_reports_and_its_saved_plan_repeats_the_simulation(tmp_path):
    result = fleetlife.plan("quarry", replications=500, seed=3)
    found = result.summary
    assert TypeAdapter(PlanSummary).validate_python(found, strict=True) == found
    assert min(found["cost_of_limit"], found["saving"]) > 0
    assert "electric-truck" in {line["replaced_by"] for line in found["schedule"]}
    assert found["simulated"]["agrees"]
    assert result.verdict().startswith("Next year, replace 2 of the 12 units: L-01 and T-05.")
    assert result.verdict("es").startswith("El próximo año, reemplace 2")
    folder = result.save(tmp_path, lang="es").parent
    assert fleetlife.load_result(folder) == result
    again = fleetlife.run(folder / "plan.toml", replications=500, seed=3).summary["policies"]["plan"]["lcc"]
    assert again["mean"] == pytest.approx(found["simulated"]["lcc"]["mean"], rel=1e-12)


def test_a_policys_uncertain_inputs_go_with_the_plan(tmp_path):
    changes = {
        "policies.p": {"overhaul": {"every_years": 2, "cost": 7}, "replace": {"at_years": 4}},
        "uncertainty": {
            "policies.p.overhaul.cost": {"dist": "uniform", "low": 5, "high": 9},
            "policies.p.replace.at_years": {"dist": "uniform", "low": 3, "high": 5},
        },
    }
    quick(VANS, set=changes, write=tmp_path / "plan.toml")
    assert list(tomllib.loads((tmp_path / "plan.toml").read_text())["uncertainty"]) == ["policies.plan.overhaul.cost"]
    fleetlife.load(tmp_path / "plan.toml")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"budget": 5000}, r"year 2\. .* car 5 \(by year 2\)\. The least level budget that would do is 12000 a year"),
        ({"budget": "900,000"}, "one amount or a list"),
        ({"budget": "0,0,9"}, "plan.budget"),
        ({"budget": -1}, "budget"),
        ({"time_limit": 0}, "time limit"),
        ({"set": {"assets.car.replaced_by": ["cart"]}}, "cart"),
        ({"set": {"assets.car.max_age_years": 0.5}}, "once a year"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(fleetlife.InputError, match=words):
        quick(CARS, **options)


def old_cars(price, ages):
    car = {"price": price, "max_age_years": 5, "in_service": [{"age_years": age} for age in ages]}
    return CARS | {"assets": {"car": car}}


def offered_budget(scenario, budget):
    """As it is printed."""
    with pytest.raises(fleetlife.InputError, match="no plan meets") as refusal:
        quick(scenario, budget=budget)
    return re.search(r"(\S+) a year", str(refusal.value))[1]


@pytest.mark.parametrize(("price", "least"), [(0.1, "0.3"), (1e12, "3000000000000"), (1e12 + 0.25, "3000000000001")])
def test_the_least_budget_is_enough_and_less_is_not(price, least):
    scenario = old_cars(price, [4, 4, 4, 4, 4, 3])
    assert offered_budget(scenario, 0) == least
    assert len(quick(scenario, budget=least)["next_year"]["replace"]) >= 2
    assert offered_budget(scenario, float(least) - min(price / 10, 1)) == least


def test_the_offered_budget_has_a_plan_even_where_branching_finds_none(monkeypatch):
    scenario = many_vans(400)
    scenario["plan"]["carry_over"] = True
    scenario["assets"]["van"] |= {"price": 1e6, "max_age_years": 11}
    monkeypatch.setattr(Programme, "whole", lambda *_, **options: Answer())
    budget = offered_budget(scenario, 0)
    assert all(year["spend"] <= year["available"] for year in quick(scenario, budget=budget)["years"])


def test_a_plan_that_just_meets_the_budget_is_not_lost_to_one_that_just_passes_it(monkeypatch):
    monkeypatch.setattr(search, "_BEAM_UNITS", 0)
    scenario = old_cars(1e7, [4, 4, 3, 3]) | {"horizon_years": 3}
    scenario["assets"]["car"] |= {"annual_costs": {"upkeep": 1e6}, "replaced_by": ["car", "rival"]}
    scenario["assets"]["rival"] = {"count": 0, "price": 1e7 + 1}
    found = quick(scenario, budget=[0, 2e7, 2e7])
    assert [line["replaced_by"] for line in found["schedule"]] == ["car"] * 4


def test_the_budget_for_later_years_is_printed_in_full():
    result = fleetlife.plan(old_cars(1200.25, [0]), set={"plan.end": "continue", "horizon_years": 9}, years=2, budget=0)
    assert "take 1,200.3 a year" in result.verdict()
    assert "take 1,200.3 a year" in result.summary["warnings"][0]


def test_at_the_time_limit_the_best_plan_comes_with_its_gap():
    result = fleetlife.plan(many_vans(60), time_limit=0.001, replications=0)
    found = result.summary
    assert found["timed_out"]
    assert found["clearing_budget"] is None
    assert found["gap"] == pytest.approx(1 - found["bound"] / found["cost"])
    assert found["gap"] > 1e-3
    assert all(year["spend"] <= year["budget"] for year in found["years"])
    assert "of the best plan" in result.verdict()


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_the_command_prints_only_json_and_heeds_ctrl_c(tmp_path):
    (tmp_path / "few.toml").write_text(tomli_w.dumps(CARS))
    (tmp_path / "many.toml").write_text(tomli_w.dumps(many_vans(25, years=40)))
    command = [sys.executable, "-m", "fleetlife", "plan", "--json", "--replications", "0"]
    done = subprocess.run([*command, tmp_path / "few.toml", "--budget", "24000"], capture_output=True, check=True)
    assert json.loads(done.stdout)["cost"] == 156_000
    with subprocess.Popen(
        [*command, tmp_path / "many.toml"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job inherits it as ignored
    ) as running:
        time.sleep(3)
        running.send_signal(signal.SIGINT)
        assert running.communicate(timeout=10) == (b"", b"")
    assert running.returncode == 130


@pytest.mark.parametrize("policy", [{}, {"set": {"horizon_years": 9}}])
def test_fewer_years_give_the_plan_of_a_shorter_horizon(policy):
    quick = {"budget": [16_000] * 3, "what_if": False, "replications": 0}
    expected = fleetlife.plan(CARS | {"horizon_years": 3}, **quick).summary
    longer = CARS | {"policies": {"own": policy}}
    by_key = fleetlife.plan(longer, set={"plan.years": 3}, **quick).summary
    by_argument = fleetlife.plan(longer, years=3, set={"plan.years": 4}, **quick).summary
    for found in (by_key, by_argument):
        assert (found["cost"], found["schedule"]) == (expected["cost"], expected["schedule"])
        assert found["scenario"]["horizon_years"] == found["plan_scenario"]["horizon_years"] == 3


def test_years_past_the_horizon_are_not_planned_and_that_is_said():
    summary = fleetlife.plan(CARS, years=8, what_if=False, replications=0).summary
    assert len(summary["years"]) == 5
    assert says.YEARS_PAST_HORIZON.code in [notice["code"] for notice in summary["notices"]]
    with pytest.raises(fleetlife.InputError, match="years"):
        fleetlife.plan(CARS, years=0)


def vans_with(**types):
    data = copy.deepcopy(VANS)
    data["assets"]["van"]["replaced_by"] = ["van", next(iter(types))]
    data["assets"] |= types
    return data


def codes_of(summary):
    return [notice["code"] for notice in summary["notices"]]


def test_a_plan_does_not_buy_a_type_for_its_credit_when_its_successors_are_dear():
    van = VANS["assets"]["van"] | {"count": 0, "in_service": []}
    data = vans_with(lease=van | {"price": 0.9 * van["price"], "replaced_by": ["dear"]}, dear=van | {"price": 300})

    def bought(**changes):
        return {line["replaced_by"] for line in quick(data, budget="unlimited", set=changes)["schedule"]}

    assert bought(**{"plan.end": "continue"}) == {"van"}
    assert bought(**{"plan.end": "continue", "assets.lease.replaced_by": ["lease"]}) == {"lease"}


def test_a_part_that_lasts_months_is_not_planned_by_years_in_silence():
    wear = {"shape": 3, "scale_hours": 4000, "cost": 80}
    found = quick(VANS | {"assets": {"part": {"price": 100, "hours_per_year": 8000, "failures": {"wear": wear}}}})
    (notice,) = found["notices"]
    assert notice["code"] == says.LASTS_MONTHS.code
    assert notice["values"]["years"] == pytest.approx(0.5 * (100 / (2 * 80)) ** (1 / 3), abs=0.02)


def test_a_successor_may_have_an_uncertain_date():
    data = vans_with(electric=ELECTRIC)
    data["uncertainty"] = {"assets.electric.available_from_years": {"dist": "uniform", "low": 1, "high": 5}}
    found = fleetlife.plan(data, what_if=False, replications=2, engine="simpy").summary
    assert says.ARRIVES_AS_STATED.code in codes_of(found)
    assert found["simulated"]["lcc"]["mean"] == pytest.approx(found["closed_form_lcc"])


def test_what_falls_by_a_step_stops_at_zero_past_the_horizon():
    def cost(falling):
        van = {"price": 100, "annual_costs": {"upkeep": {"first": 8, "growth": 0.05}, "fee": falling}}
        van["failures"] = {"teething": {"per_year": falling, "cost": 2}}
        return quick(VANS | {"assets": {"van": van}})["cost"]

    assert cost({"first": 6, "step": -1}) == pytest.approx(cost([6, 5, 4, 3, 2, 1, *[0] * 70]))
