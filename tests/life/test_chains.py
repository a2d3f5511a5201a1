"""Successors and progress in `life`, against sums by hand and against schedules in the simulator."""

import copy
import math
from functools import cache

import numpy as np
import pytest
from pydantic import TypeAdapter
from scipy.optimize import minimize_scalar

import fleetlife
from building import assert_near
from fleetlife.core.errors import InputError
from fleetlife.report.document import document_of
from fleetlife.report.wording.language import Language
from fleetlife.results.life import LifeSummary


def hints_of(result):
    return " ".join(document_of(result._findings, Language()).hints)


def machine(price=100_000, first=10_000, growth=0.15, **more):
    resale = {"method": "declining-balance", "years": 20, "salvage": price * 0.75**20}
    return {"price": price, "resale": resale, "annual_costs": {"upkeep": {"first": first, "growth": growth}}} | more


def scenario(assets, rate=0.1, horizon=20, **economics):
    return {"format": 1, "horizon_years": horizon, "economics": {"discount_rate": rate, **economics}, "assets": assets}


def two_types(rate=0.25, **economics):
    owned = [{"name": "A", "age_years": 9}, {"name": "B", "age_years": 3}, {"name": "C", "age_years": 11}]
    old = machine(replaced_by=["old", "new"], in_service=owned)
    new = machine(130_000, 3000, count=0, available_from_years=2, progress={"price": -0.06, "running_cost": 0.01})
    return scenario({"old": old, "new": new}, rate, **economics)


def costs(data):
    result = fleetlife.run(data, replications=1, engine="simpy")
    return {name: policy["lcc"]["mean"] for name, policy in result.summary["policies"].items()}


@pytest.mark.parametrize(("price", "running"), [(-0.03, -0.03), (0.02, -0.05), (-0.08, 0.0)])
def test_the_chain_under_progress_is_the_cheapest_of_all(price, running):
    @cache
    def least(bought):
        if bought > 300:
            return 0.0, 0
        options = []
        for age in range(1, 61):
            capital = 100_000 * (1 + price) ** bought * (1 - (0.75 / 1.1) ** age)
            upkeep = (1 + running) ** bought * sum(10_000 * 1.15 ** (n - 1) / 1.1**n for n in range(1, age + 1))
            options.append((capital + upkeep + least(bought + age)[0] / 1.1**age, age))
        return min(options)

    for bought in range(300, 0, -1):
        least(bought)
    resale = {"method": "declining-balance", "years": 60, "salvage": 100_000 * 0.75**60}
    data = scenario({"m": machine(progress={"price": price, "running_cost": running}, resale=resale)})
    life = fleetlife.economic_life(data).summary["assets"]["m"]
    assert life["chain_present_cost"] == pytest.approx(least(0)[0], rel=1e-7)
    assert [p["keep_years"] for p in life["chain"]["purchases"]] == [
        least(p["at_years"])[1] for p in life["chain"]["purchases"]
    ]
    assert all(
        row["eac"] == pytest.approx(row["capital"] + row["running"] + row["successors"]) for row in life["table"]
    )


def test_under_continuous_timing_the_life_is_a_real_age():
    mode = {"shape": 2, "scale_hours": 8760, "cost": 3000}
    asset = {"price": 100_000, "failures": {"wear": mode}, "progress": {"price": -0.04, "running_cost": -0.04}}
    life = fleetlife.economic_life(scenario({"m": asset}, timing="continuous")).summary["assets"]["m"]
    rate = math.log(1.1)

    def chain(age):
        failures = 6000 * (1 - math.exp(-rate * age) * (1 + rate * age)) / rate**2
        return (100_000 + failures) / (1 - (0.96 / 1.1) ** age)

    best = minimize_scalar(chain, bounds=(1, 20))
    assert life["years"] == pytest.approx(best.x, abs=1 / 24)
    assert life["chain_present_cost"] == pytest.approx(best.fun, rel=1e-4)


def test_a_chain_of_lives_that_failures_end_costs_what_it_does_in_the_simulator():
    mode = {"shape": 3, "scale_hours": 6 * 8760, "cost": 150_000, "repair": "replace"}
    data = scenario(
        {"m": {"price": 100_000, "failures": {"f": mode}, "progress": {"price": -0.05, "running_cost": -0.05}}}
    )
    data["economics"] = {"discount_rate": 0.2, "timing": "continuous"}
    life = fleetlife.economic_life(data).summary["assets"]["m"]
    data |= {"horizon_years": 45, "policies": {"p": {"replace": {"at_years": life["years"]}}}}
    simulated = fleetlife.run(data, replications=100_000).summary["policies"]["p"]["lcc"]
    assert_near(simulated, life["chain_present_cost"])
    assert not life["exact"]


@pytest.mark.parametrize("economics", [{}, {"tax_rate": 0.3, "inflation": 0.02, "timing": "mid-year"}])
def test_no_other_date_or_successor_beats_the_advice_in_the_simulator(economics):
    data = two_types(**economics)
    for asset in data["assets"].values():
        asset["tax_depreciation"] = {"method": "straight-line", "years": 5}
    data["assets"]["old"]["in_service"] = [{"name": "A", "age_years": 7}]
    summary = fleetlife.economic_life(data).summary
    TypeAdapter(LifeSummary).validate_python(summary)
    (decision,), check = summary["keep_or_replace"], summary["check_scenario"]
    assert (decision["challenger"], decision["challenger_now"]) == ("new", "old")
    advice = check["policies"]["advice"]
    # The horizon cuts the last life short, so the date of that purchase is not the best one within it.
    for place in range(len(advice["assets"]["old"]["replace"]["schedule"]) - 1):
        for key, change in (("at_years", -1), ("at_years", 1), ("with", "old")):
            other = copy.deepcopy(advice)
            entry = other["assets"]["old"]["replace"]["schedule"][place]
            entry[key] = change if key == "with" else entry[key] + change
            if entry["at_years"] < 2:
                entry["with"] = "old"
            check["policies"][f"{place} {key} {change}"] = other
    found = costs(check)
    assert min(found, key=found.get) == "advice"
    # The horizon leaves out 0.1% of a place's cost, which is nearly the same under each policy.
    assert found["replace now"] - found["advice"] == pytest.approx(decision["saving"], abs=50)
    late = decision["table"][decision["keep_years"]]
    assert found["a year later"] - found["advice"] == pytest.approx(late["over_best"], abs=50)


def test_the_way_to_check_a_challenger_works(tmp_path):
    old = {"price": 7500, "resale": [6000, 4500, 3000, 1500], "annual_costs": {"a": [8250, 9900, 11700, 13200]}}
    new = {"price": 30000, "resale": [22500, 16875, 12750, 9750], "annual_costs": {"a": [3000, 4500, 7000, 10000]}}
    result = fleetlife.economic_life(scenario({"old": old, "new": new}, horizon=4), defender="old")
    assert "check.toml" in hints_of(result) and "check.toml" not in result.verdict()
    found = costs(result.save(tmp_path / "out").parent / "check.toml")
    assert min(found, key=found.get) == "advice"
    assert found["replace now"] - found["advice"] == pytest.approx(
        result.summary["keep_or_replace"][0]["saving"], abs=5
    )


def test_units_due_are_ordered_by_what_a_year_of_delay_costs():
    owned = [{"name": str(age), "age_years": age, "count": 2} for age in (10, 2, 13, 15, 11)]
    data = scenario({"m": machine(in_service=owned, max_age_years=15)})
    result = fleetlife.economic_life(data)
    due, eac = result.summary["due"], result.summary["assets"]["m"]["eac"]
    assert [unit["unit"] for unit in due["units"]] == ["15", "13", "11", "10"]
    one_more_year = 100_000 * 0.75**13 * (1 - 0.75 / 1.1) + (10_000 * 1.15**13 - eac) / 1.1
    assert [unit["deferral_cost"] for unit in due["units"][:2]] == [None, pytest.approx(one_more_year)]
    assert due["purchases"] == 800_000
    assert due["trade_ins"] == pytest.approx(sum(200_000 * 0.75**age for age in (10, 11, 13, 15)))
    assert "800,000, less" in result.verdict()


def test_no_unit_is_kept_past_its_greatest_age():
    result = fleetlife.economic_life(scenario({"m": machine(max_age_years=5, in_service=[{"age_years": 3}])}))
    life, (decision,) = result.summary["assets"]["m"], result.summary["keep_or_replace"]
    assert (life["years"], life["limit_reason"]) == (5, "max_age")
    assert (decision["keep_years"], decision["at_max_age"], decision["at_limit"]) == (2, True, False)
    assert "horizon_years" not in result.verdict()


@pytest.mark.parametrize("rate", [0.1, 0.0, -0.02])
def test_a_successor_that_never_pays_changes_nothing(rate):
    owned = {"in_service": [{"age_years": 2}]}
    alone = fleetlife.economic_life(scenario({"m": machine(**owned)}, rate)).summary
    assets = {"m": machine(replaced_by=["m", "dear"], **owned), "dear": machine(300_000, count=0)}
    both = fleetlife.economic_life(scenario(assets, rate)).summary
    assert both["assets"]["m"] == alone["assets"]["m"]
    for key in ("keep_years", "saving", "challenger_eac"):
        assert both["keep_or_replace"][0][key] == pytest.approx(alone["keep_or_replace"][0][key])


def test_at_no_interest_a_better_machine_is_still_awaited():
    result = fleetlife.economic_life(two_types(rate=0.0))
    life = result.summary["assets"]["old"]
    assert life["chain"]["purchases"][1]["asset"] == "new" and life["chain_present_cost"] is None
    age = life["years"]
    assert life["eac"] == pytest.approx((100_000 * (1 - 0.75**age) + sum(10_000 * 1.15 ** np.arange(age))) / age)
    assert result.figures("es")


def test_a_defender_needs_something_that_can_be_bought_today():
    data = scenario({"old": machine(), "new": machine(count=0, available_from_years=3)})
    with pytest.raises(InputError, match="can be bought today"):
        fleetlife.economic_life(data, defender="old")


STOCK = {"kit": {"stock": 3, "lead_time_hours": 0, "price": 10_000, "holding_cost_per_year": 10_000}}
STOPS = {"stop": {"per_year": 1, "repair_hours": 7}}
NEEDS_A_KIT = {"kit": {"per_year": 0.1, "spare": "kit"}}


@pytest.mark.parametrize(
    ("old", "new", "spares"),
    [
        ({"shortfall_cost_per_hour": 3000}, {"count": 0, "failures": STOPS}, {}),
        ({}, {"shortfall_cost_per_hour": 3000, "failures": STOPS}, {}),
        ({}, {"count": 0, "failures": NEEDS_A_KIT}, STOCK),
    ],
)
def test_a_challenger_bears_the_charges_of_the_place_that_it_takes(old, new, spares):
    """The shortfall cost stays with a place, and a stock is paid for whoever holds the place."""
    assets = {
        "first": machine(replaced_by=["first", "new"]),
        "old": machine(replaced_by=["old", "new"], in_service=[{"age_years": 6}], **old),
        "new": machine(70_000, **new),
    }
    data = scenario(assets) | {"spares": spares}
    (decision,) = fleetlife.economic_life(data, closed_form=True, asset="old").summary["keep_or_replace"]
    schedule = fleetlife.plan(data, what_if=False, replications=0).summary["schedule"]
    planned = next(line for line in schedule if line["unit"] == "old 1")
    assert (decision["keep_years"], decision["challenger"]) == (planned["year"] - 1, planned["replaced_by"])


@pytest.mark.parametrize("successors", [["part"], ["part", "heavy"]])
def test_parts_that_last_months_are_kept_to_their_best_age(successors, monkeypatch):
    monkeypatch.setattr("fleetlife.economics.chain.PROGRESS_YEARS", 10)  # there is no progress to follow

    def part(price, scale, cost, **more):
        wear = {"shape": 3, "scale_hours": scale, "cost": cost}
        return {"price": price, "hours_per_year": 8000, "failures": {"wear": wear}} | more

    ages = [0.05, 0.2, 0.6]
    owned = part(100, 4000, 80, replaced_by=successors, in_service=[{"age_years": age} for age in ages])
    found = fleetlife.economic_life(scenario({"part": owned, "heavy": part(500, 9000, 200, count=0)}, 0.02, 5)).summary
    best = 0.5 * (100 / (2 * 80)) ** (1 / 3)  # Barlow and Hunter's, with no discounting
    assert found["assets"]["part"]["short_life"]["years"] == pytest.approx(best, abs=0.01)
    assert [d["challenger"] for d in found["keep_or_replace"]] == ["part"] * 3
    assert [d["keep_years"] for d in found["keep_or_replace"]] == pytest.approx([best - 0.05, best - 0.2, 0], abs=0.01)
    assert {case["due"]["count"] for case in found["what_if"]["cases"]} == {1}


@pytest.mark.parametrize("timing", ["year-end", "continuous"])
@pytest.mark.parametrize(
    "more", [{}, {"failures": {"wreck": {"shape": 3, "scale_hours": 90_000, "repair": "replace"}}}]
)
def test_a_unit_just_bought_is_not_swapped_for_its_like(timing, more):
    owned = [{"age_years": 0}, {"age_years": 0, "failure_factor": 9}]
    asset = machine(in_service=owned, failures={"stop": {"per_year": 1, "cost": 1000}}) | more
    found = fleetlife.economic_life(scenario({"old": asset}, timing=timing)).summary
    sound, lemon = found["keep_or_replace"]
    assert sound["keep_years"] == pytest.approx(found["assets"]["old"]["years"], abs=1e-3)
    assert 1 <= lemon["keep_years"] <= sound["keep_years"]
    assert more or lemon["keep_years"] < sound["keep_years"]
    assert all(unit["unit"] != "old 1" for case in found["what_if"]["cases"] for unit in case["due"]["first"])


def test_a_young_unit_is_kept_to_the_overhaul_that_whole_years_from_now_would_miss():
    resale = {"method": "sum-of-digits", "years": 6, "salvage": 13_300}
    data = scenario({"old": machine(growth=0.2, resale=resale, in_service=[{"age_years": 0.25}])}, 0.08, 60)
    overhaul = {"every_years": 4, "cost": 50_000}
    found = fleetlife.economic_life(data | {"policies": {"p": {"overhaul": overhaul}}}).summary
    assert (found["assets"]["old"]["years"], found["keep_or_replace"][0]["keep_years"]) == (4, 3.75)
    at_once = {"at_years": 4, "schedule": [{"unit": "old 1", "at_years": 0}]}
    lcc = costs(data | {"policies": {"later": {"replace": {"at_years": 4}}, "now": {"replace": at_once}}})
    assert lcc["later"] < lcc["now"]
