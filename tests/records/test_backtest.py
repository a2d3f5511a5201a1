"""`fit --backtest`, on fleets whose truth is known."""

import runpy
from pathlib import Path

import jsonschema
import numpy as np
import pandas as pd
import pytest
from pydantic import TypeAdapter

from fleetlife import InputError, fit
from fleetlife.core.messages import backtest as messages
from fleetlife.results.fit import FitSummary
from fleetlife.results.schema import result_schema

STUDY = runpy.run_path(str(Path(__file__).parents[2] / "analysis" / "forecast_coverage.py"))
TRUTH, CUT = STUDY["TRUTHS"]["linear"], STUDY["CUT"]


def simulated(units, seed=1):
    return STUDY["simulated_log"](TRUTH, units, np.random.default_rng(seed))


def backtest(log, date=CUT, **options):
    return fit(log, kijima=False, backtest=date, **options).summary["backtest"]


def outcomes(test, what, key):
    return np.array([year[what][key] for year in test["years"]])


@pytest.fixture(scope="module")
def log():
    return simulated(units=40)


def test_what_happened_is_what_the_log_has_in_each_year(log):
    test, later = backtest(log), log[(log["date"] >= CUT) & (log["event"] != "end")]
    years = later.groupby(later["date"].str[:4])
    assert [year["start"] for year in test["years"]] == ["2019-01-01", "2020-01-01", "2021-01-01"]
    assert outcomes(test, "spending", "actual") == pytest.approx(years["cost"].sum().to_numpy())
    assert outcomes(test, "failures", "actual").tolist() == years["event"].agg(lambda e: sum(e == "failure")).tolist()
    assert test["failures_before"] + test["total"]["failures"]["actual"] == sum(log["event"] == "failure")
    assert test["years"][-1]["unit_years"] == pytest.approx(40, rel=0.003)


def test_a_years_forecast_sees_only_the_years_before_it_and_says_when_it_missed(log):
    is_later = (log["date"] >= CUT) & (log["event"] != "end")
    result = fit(pd.concat([log, log[is_later].assign(cost=log["cost"] * 9)]), kijima=False, backtest=CUT)
    plain, changed = backtest(log), result.summary["backtest"]
    for what in ("failures", "spending"):
        for key in ("forecast", "low", "high"):
            assert outcomes(changed, what, key)[0] == pytest.approx(outcomes(plain, what, key)[0])
        assert not outcomes(changed, what, "inside")[0]
        assert (outcomes(changed, what, "forecast")[1:] > 1.2 * outcomes(plain, what, "forecast")[1:]).all()
    assert sum(notice["code"] == messages.MISSED.code for notice in result.summary["notices"]) == 2


def test_a_large_fleet_is_forecast_closely():
    test = backtest(simulated(units=600))
    # 3,000 failures and 4,000 costs a year, at a coefficient of variation of 2.2, give errors of 2% and 4.5%.
    assert outcomes(test, "failures", "forecast") == pytest.approx(outcomes(test, "failures", "actual"), rel=0.07)
    assert outcomes(test, "spending", "forecast") == pytest.approx(outcomes(test, "spending", "actual"), rel=0.15)
    width = outcomes(test, "spending", "high") / outcomes(test, "spending", "low")
    assert ((width > 1.05) & (width < 1.4)).all()


def test_a_log_of_meters_gives_the_forecast_of_the_same_log_in_days(log):
    days = (pd.to_datetime(log["date"]) - pd.to_datetime(log["purchase date"])).dt.days
    by_meter, by_date = backtest(log.assign(hours=10 * days).drop(columns="purchase date")), backtest(log)
    for what in ("failures", "spending"):
        assert outcomes(by_meter, what, "actual") == pytest.approx(outcomes(by_date, what, "actual"))
        assert outcomes(by_meter, what, "forecast") == pytest.approx(outcomes(by_date, what, "forecast"), rel=0.01)


def test_classes_are_forecast_apart_and_a_new_one_is_left_out(log):
    dear = simulated(units=30, seed=2)
    dear = dear.assign(unit=dear["unit"] + 100, cost=dear["cost"] * 20)
    new = {
        "unit": 999,
        "event": ["failure", "end"],
        "date": ["2021-05-01", "2021-12-31"],
        "purchase date": "2021-01-01",
    }
    parts = {"cheap": log, "dear": dear, "new": pd.DataFrame(new).assign(cost=5)}
    fleet = pd.concat(part.assign(family=name) for name, part in parts.items())
    result = fit(fleet, by="family", start="2000-01-01", kijima=False, backtest=CUT)
    apart = sum(outcomes(backtest(part, start="2000-01-01"), "spending", "forecast") for part in (log, dear))
    assert outcomes(result.summary["backtest"], "spending", "forecast") == pytest.approx(apart, rel=1e-6)
    assert any(notice["code"] == messages.CLASSES_LEFT_OUT.code for notice in result.summary["notices"])


def test_overhauls_restart_the_clock_and_stay_out_of_the_spending():
    rng, rows = np.random.default_rng(3), []
    for unit in range(60):
        for cycle in range(4):
            days = 730 * cycle + np.ceil(729 * rng.uniform(size=rng.poisson(20)) ** (1 / 3))
            rows += [(unit, day, "failure", 100) for day in days] + [(unit, 730 * cycle + 730, "overhaul", 1e6)]
    table = pd.DataFrame(rows, columns=["unit", "day", "event", "cost"])
    table["date"] = (np.datetime64("2010-01-01") + table.pop("day").to_numpy().astype("timedelta64[D]")).astype(str)
    test = backtest(table, "2016-01-01", in_service="2010-01-01")
    # An eighth of a cycle's 20 failures fall in its first year.
    assert outcomes(test, "failures", "forecast") == pytest.approx([60 * 2.5, 60 * 17.5], rel=0.12)
    assert outcomes(test, "spending", "actual") == pytest.approx(100 * outcomes(test, "failures", "actual"))
    assert outcomes(test, "spending", "high") == pytest.approx(100 * outcomes(test, "failures", "high"))


@pytest.mark.parametrize(
    "date, message",
    [("1990-01-01", messages.TOO_EARLY), ("2008-06-01", messages.TOO_EARLY), ("2030-01-01", messages.TOO_LATE)],
)
def test_a_date_outside_the_records_is_refused(log, date, message):
    with pytest.raises(InputError) as caught:
        backtest(log, date)
    assert caught.value.has(message)


def test_a_log_without_dates_is_refused():
    with pytest.raises(InputError) as caught:
        backtest({"time": [100, 350, 500, 640, 700]})
    assert caught.value.has(messages.NEEDS_DATES)


@pytest.mark.parametrize("has_costs", [True, False])
def test_the_report_has_it(log, has_costs):
    result = fit(log if has_costs else log.drop(columns="cost"), kijima=False, backtest=CUT)
    TypeAdapter(FitSummary).validate_python(result.summary)
    assert f"there were {result.summary['backtest']['total']['failures']['actual']:.0f}" in result.verdict()
    assert ("backtest_spending" in result.figures(lang="es")) == has_costs
    assert len(result.tables["backtest"]) == 3


def test_a_missed_backtest_travels_with_the_scenario(log):
    dearer = log.assign(cost=log["cost"].where(log["date"] < CUT, 10 * log["cost"]))
    draft = {"scenario": True, "price": 100_000, "rate": "8%", "hours_per_year": 2000}
    summary = fit(dearer, kijima=False, backtest=CUT, **draft).summary
    assert messages.MISSED.code in [caveat["notice"]["code"] for caveat in summary["scenario"]["source"]["warnings"]]
    assert "backtest" in result_schema("fit")["$defs"]["FitSummary"]["properties"]
    jsonschema.validate(summary, result_schema("fit"))
