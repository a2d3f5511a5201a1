"""A scenario's caveats reach its answers, and a life says how sure it is."""

import tomllib

import numpy as np
import pytest
from scipy import stats

import fleetlife
from fleetlife.core.errors import InputError
from fleetlife.core.messages import sales, tables
from fleetlife.core.notices import Notice
from fleetlife.records.resale.curve import resale_curve
from fleetlife.records.resale.market import market_of
from fleetlife.scenario.source import asset_source, source_toml
from fleetlife.tables.options import TableOptions
from fleetlife.tables.sales import read_sales

YEARS = np.arange(1, 31)


def machine(source=None, top=None, **changes):
    asset = {"price": 100_000, "annual_costs": {"upkeep": {"first": 5000, "step": 2000}}} | changes
    data = {"format": 1, "horizon_years": 30, "economics": {"discount_rate": 0.08}, "assets": {"m": asset}}
    return data | (top or {}) | ({"source": source} if source else {})


def by_hand(resale=0.0, step=2000):
    worth = 1.08**-YEARS
    return 1 + np.argmin((100_000 - resale * worth + np.cumsum((5000 + step * (YEARS - 1)) * worth)) / np.cumsum(worth))


def said(result, lang="en"):
    return [Notice.from_data(data).text(lang) for data in result.summary["notices"]]


def test_warnings_come_back_from_the_file_in_either_language():
    nested = tables.LEFT_OUT(rows=tables.ONE_ROW(row=7), reason=sales.IMPOSSIBLE_YEAR(text='{x} "<b>\n')).at("a.csv")
    own = sales.BORROWED_RATE(asset="m", count=1).followed_by(tables.NO_SUCH_COLUMN(name="x", hint=None))
    text = source_toml({"a.csv": "2024-01-31"}, {"m": asset_source([0, 30], warnings=[own])}, [nested])
    data = machine(tomllib.loads(text)["source"])
    for result in (fleetlife.economic_life(data), fleetlife.run(data, replications=1, engine="simpy")):
        for lang in ("en", "es"):
            for warning in (nested, own):
                assert any(line.endswith(warning.text(lang)) for line in said(result, lang))
    assert "a.csv, to 2024-01-31" in result.verdict()


@pytest.mark.parametrize(
    "notice", [{}, {"code": "unheard_of"}, {"code": "sales_fall_not_steady", "values": {"age": [[{}]], "share": 1}}]
)
def test_a_warning_that_cannot_be_worded_keeps_its_text(notice):
    result = fleetlife.economic_life(machine({"warnings": [{"text": "Mind {this}.", "notice": notice}]}))
    assert said(result) == ["From the fit: Mind {this}."]


@pytest.mark.parametrize(
    ("cover", "codes"),
    [
        ({"data_ages": [0, 12], "sales_ages": [1, 20]}, []),
        ({"data_ages": [0, 8]}, ["answer_past_the_data"]),
        ({"data_ages": [9, 20]}, ["answer_before_the_data"]),
        ({"sales_ages": [14, 20]}, ["answer_beyond_the_sales"]),
    ],
)
def test_an_answer_beyond_the_data_is_said_to_be(cover, codes):
    result = fleetlife.economic_life(machine({"assets": {"m": cover}}))
    assert result.summary["assets"]["m"]["years"] == by_hand() == 12
    assert [notice["code"] for notice in result.summary["notices"]] == codes
    assert all(line in result.verdict("es") for line in said(result, "es"))


def test_run_says_when_its_policy_keeps_units_past_the_data():
    def verdict(age):
        data = machine({"assets": {"m": {"data_ages": [0, 13]}}}, {"policies": {"p": {"replace": {"at_years": age}}}})
        return fleetlife.run(data, replications=1, engine="simpy").verdict()

    assert "Keeping units to 20 years lies beyond the data" in verdict(20)
    assert "beyond the data" not in verdict(13)


def test_data_that_give_no_life_do_not_ask_for_a_longer_horizon():
    data = machine({"assets": {"m": {"data_ages": [0, 8]}}}, annual_costs={"upkeep": {"first": 5000, "step": 10}})
    verdict = fleetlife.economic_life(data).verdict()
    assert "Its data cannot give one" in verdict and "Raise horizon_years" not in verdict


def test_a_misnamed_asset_and_reversed_ages_are_pointed_out():
    assert "source.assets.n: no asset" in said(fleetlife.economic_life(machine({"assets": {"n": {}}})))[0]
    with pytest.raises(InputError, match="source.assets.m.data_ages: give the youngest"):
        fleetlife.load(machine({"assets": {"m": {"data_ages": [5, 1]}}}))


def test_with_no_resale_the_life_is_shown_under_typical_curves():
    result = fleetlife.economic_life(machine())
    curves = [100_000 * first * later ** (YEARS - 1) for first, later in ((0.85, 0.93), (0.75, 0.88), (0.65, 0.8))]
    assert [other["years"] for other in result.summary["assets"]["m"]["other_resale"]] == list(map(by_hand, curves))
    assert "could change the decision" in result.verdict()
    scrap = fleetlife.economic_life(machine(resale={"method": "straight-line", "years": 1}))
    assert "could change the decision" not in scrap.verdict()


def test_the_range_of_a_life_is_that_of_its_inputs():
    uncertain = {"assets.m.annual_costs.upkeep.step": {"dist": "uniform", "low": 1000, "high": 3000}}
    result = fleetlife.economic_life(machine({"assets": {"m": {"data_ages": [0, 30]}}}, {"uncertainty": uncertain}))
    found = result.summary["assets"]["m"]["fitted_range"]
    assert [found["low"], found["high"]] == [by_hand(step=step) for step in stats.uniform(1000, 2000).ppf([0.95, 0.05])]
    assert f"from {found['low']} to {found['high']} years" in result.verdict()


def test_the_ages_before_the_youngest_sale_are_tried_other_ways():
    ages = np.arange(8.0, 20)
    sold = {"Age": ages, "Price": 70_000 * 0.9**ages * np.tile([0.9, 1.1], 6)}
    market = market_of(read_sales(sold, TableOptions(), None, None), 0.95, None)
    curve, _ = resale_curve(market, "m", 100_000, 30, is_only_asset=True)
    source = tomllib.loads(source_toml({}, {"m": asset_source([0, 20], curve)}))["source"]
    result = fleetlife.economic_life(machine(source, resale=curve["values"]))
    life, values = result.summary["assets"]["m"], np.array(curve["values"])
    straight = np.where(YEARS < 8, 100_000 + (values[7] - 100_000) * YEARS / 8, values)
    assert life["other_resale"][1]["years"] == by_hand(straight) != life["years"]
    assert life["fitted_range"]["low"] <= life["years"] == by_hand(values) <= life["fitted_range"]["high"]
    assert "No sale shows" in result.verdict()
