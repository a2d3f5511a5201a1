"""Sales of used machines: reading them, the fit, and an asset's values."""

import numpy as np
import pandas as pd
import pytest
from pydantic import TypeAdapter
from scipy import stats

import fleetlife
from fleetlife.core.errors import InputError
from fleetlife.core.messages import sales as says
from fleetlife.records.resale.curve import resale_curve
from fleetlife.records.resale.line import fit_line
from fleetlife.records.resale.market import market_of
from fleetlife.report.fit.resale import curve_chart
from fleetlife.report.render.figures import figure_of
from fleetlife.report.wording.language import Language
from fleetlife.results.resale import SalesSummary
from fleetlife.tables.options import TableOptions
from fleetlife.tables.sales import read_sales

AGES = np.arange(4.0, 16)
EXACT = {"Age": AGES, "Price": 60_000 * 0.9**AGES}


def fit_sales(source, options=None, *, confidence=0.95, inflation=None, price_date=None, currency=None):
    return market_of(read_sales(source, options or TableOptions(), inflation, price_date), confidence, currency)


def noisy(seed, count=60, per_1000_hours=0.0):
    """The mean price is 60,000 × 0.9^age, less the effect of hours. Older machines scatter more."""
    random = np.random.default_rng(seed)
    ages = random.uniform(3, 15, count)
    hours, spread = ages * random.uniform(500, 1500, count), 0.1 + 0.01 * ages
    errors = random.normal(-(spread**2) / 2, spread)
    return {"Age": ages, "Hours": hours, "Price": 60_000 * 0.9**ages * np.exp(errors - per_1000_hours * hours / 1000)}


def test_the_decline_is_the_slope_of_log_price(tmp_path):
    data = noisy(1)
    result = fleetlife.fit(data, kind="sales")
    slope = stats.linregress(data["Age"], np.log(data["Price"])).slope
    assert result.summary["resale"]["decline_per_year"] == pytest.approx(1 - np.exp(slope))
    TypeAdapter(SalesSummary).validate_python(result.summary)
    assert "Edades sin ventas: menos de 3," in result.verdict("es")
    assert fleetlife.load_result(result.save(tmp_path / "out")) == result


def test_the_bounds_cover_the_truth():
    fits = [fit_sales(noisy(seed), confidence=0.9).summary for seed in range(300)]
    rates = [fit["decline_per_year_bounds"] for fit in fits]
    values = [next(row for row in fit["classes"][""]["values"] if row["age"] == 9) for fit in fits]
    three_errors = 3 * (0.9 * 0.1 / 300) ** 0.5
    assert np.mean([low < 0.1 < high for low, high in rates]) == pytest.approx(0.9, abs=three_errors)
    covered = [row["low"] < 60_000 * 0.9**9 < row["high"] for row in values]
    assert np.mean(covered) == pytest.approx(0.9, abs=three_errors)


def test_a_spanish_file_loses_only_its_impossible_rows(tmp_path):
    rows = [f"15/06/2020;{2020 - age};{60_000 * 0.9**age:.2f}".replace(".", ",") for age in range(4, 12)]
    rows += ["15/06/2020;1000;9000", "15/06/2020;2022;9000", "15/06/2020;2010;", "15/06/2020;2010;1", ";2010;9000"]
    (file := tmp_path / "ventas.csv").write_text(
        "\n".join(["Fecha de venta;Año de fabricación;Precio de venta", *rows]), "cp1252"
    )
    result = fleetlife.fit(file, kind="sales")
    assert result.tables["sales_left_out"]["row"].tolist() == [10, 11, 12, 13, 14]
    assert result.tables["sales_left_out"]["reason"].nunique() == 5
    assert result.summary["resale"]["decline_per_year"] == pytest.approx(0.1, abs=1e-4)


def test_inflation_is_not_taken_for_a_slower_fall():
    sold = {"Year made": [2000] * 12, "Year sold": 2000 + AGES, "Price": 60_000 * (0.9 * 1.05) ** AGES}
    assert fit_sales(sold, inflation=0.05).summary["decline_per_year"] == pytest.approx(0.1, abs=1e-4)
    assert any(warning.is_a(says.NO_INFLATION) for warning in fit_sales(sold).warnings)
    new = np.tile([50_000, 900_000], 6)
    own = fit_sales(
        {"Age": AGES, "Purchase price": new, "Sale price": new * 0.8 * (0.9 * 1.05) ** AGES}, inflation=0.05
    )
    assert resale_curve(own, "any", 1000, 6)[0]["values"][5] == pytest.approx(800 * 0.9**6, rel=1e-3)


@pytest.mark.parametrize(
    ("header", "is_doubted"), [("New price", True), ("Precio nuevo", True), ("Original price", False)]
)
def test_a_new_price_that_may_be_todays_is_not_inflated_in_silence(header, is_doubted):
    market = fit_sales({"Age": AGES, header: [90_000] * 12, "Sale price": 70_000 * 0.9**AGES}, inflation=0.05)
    assert any(warning.is_a(says.NEW_PRICES_RAISED) for warning in market.warnings) == is_doubted


def test_each_class_has_its_own_level_and_a_small_one_borrows_its_rate():
    ages, kinds = [*AGES, 14, 15], ["Trucks"] * 11 + ["TRUCKS", "Crane", "Crane"]
    market = fit_sales({"Tipo": kinds, "Edad": ages, "Precio": [*EXACT["Price"], 9e5 * 0.9**14, 9e5 * 0.9**15]})
    assert market.summary["decline_per_year"] == pytest.approx(0.1)
    assert [own["borrows_decline"] for own in market.summary["classes"].values()] == [False, True]
    assert resale_curve(market, "truck", 80_000, 9)[0]["values"][8] == pytest.approx(60_000 * 0.9**9, rel=1e-3)
    assert resale_curve(market, "crane", 1e6, 9)[1][0].is_a(says.BORROWED_RATE)


@pytest.mark.parametrize(
    ("sold", "fleet"),
    [
        ({}, {"truck": 80_000, "van": 80_000}),
        ({}, {"truck": 80_000, "tipper": 70_000, "van": 90_000}),
        ({}, {"truck": 80_000, "van": 20_000, "crane": 900_000}),
        ({"Class": ["Trucks"] * 12}, {"truck": 80_000, "van": 50_000}),
        ({"Class": ["T-800"] * 12}, {"truck": 80_000, "van": 20_000}),
        ({"Class": ["T-800"] * 12, "Original price": [80_000] * 12}, {"crane": 900_000, "van": 20_000}),
    ],
)
def test_a_class_with_no_sales_keeps_the_same_share_of_its_price(sold, fleet):
    market = fit_sales(EXACT | sold)
    curve, warnings = resale_curve(market, "van", fleet["van"], 15, fleet_prices=fleet)
    assert curve["values"][3:] == pytest.approx(fleet["van"] * 0.75 * 0.9**AGES, rel=1e-3)
    assert curve["borrows_share"] and [warning.code for warning in warnings] == [says.SHARE_BORROWED.code]


def test_sales_of_a_class_in_the_fleet_stand_in_before_commoner_ones_of_unknown_price():
    prices = np.concatenate([EXACT["Price"], np.tile(EXACT["Price"], 2) / 2])
    market = fit_sales({"Class": ["truck"] * 12 + ["bus"] * 24, "Age": np.tile(AGES, 3), "Price": prices})
    curve, _ = resale_curve(market, "van", 40_000, 4, fleet_prices={"truck": 80_000, "van": 40_000})
    assert curve["values"][3] == pytest.approx(30_000 * 0.9**4, rel=1e-3)


def test_sales_that_suit_no_class_give_their_rate_alone():
    curve, warnings = resale_curve(fit_sales(EXACT), "van", 9000, 2, fleet_prices={"van": 9000, "crane": 900_000})
    assert curve["values"] == pytest.approx([8100, 7290])
    assert [warning.code for warning in warnings] == [says.RATE_ALONE.code]


def test_a_curve_runs_from_the_price_to_the_youngest_sale_and_then_follows_the_sales():
    market = fit_sales(EXACT)
    curve, warnings = resale_curve(market, "asset", 100_000, 20, is_only_asset=True)
    bridge = 100_000 * (0.6 * 0.9**4) ** (np.arange(1, 4) / 4)
    assert curve["values"] == pytest.approx([*bridge, *(60_000 * 0.9 ** np.arange(4, 21))], rel=1e-3)
    assert not warnings
    assert figure_of(curve_chart(market.summary, "asset", curve, 0, Language("es")), Language("es")).axes


@pytest.mark.parametrize("price", [30_000, 5_000_000])
def test_sales_of_another_machine_give_their_rate_alone(price):
    curve, warnings = resale_curve(fit_sales(EXACT), "asset", price, 3, is_only_asset=True)
    assert curve["values"] == pytest.approx([price * 0.9, price * 0.81, price * 0.729])
    assert warnings[0].is_a(says.RATE_ALONE) and warnings[0].values["reason"].is_a(says.OTHER_MACHINES)


@pytest.mark.parametrize("use", [600, 1400])
def test_a_curve_follows_its_own_hours(use):
    market = fit_sales(noisy(2, count=20_000, per_1000_hours=0.04))
    curve, _ = resale_curve(market, "asset", 70_000, 8, hours_per_year=use, is_only_asset=True)
    # The standard error is 0.3%, and the scatter of hours adds 0.6% to the mean.
    assert curve["values"][7] == pytest.approx(60_000 * 0.9**8 * np.exp(-0.04 * 8 * use / 1000), rel=0.015)


def test_prices_that_rise_give_no_values():
    market = fit_sales({"Age": AGES, "Price": 1000 * AGES})
    assert resale_curve(market, "asset", 100, 5) == (None, [says.NO_CURVE(asset="asset")])


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        ({"Age": [5] * 6, "Price": range(1, 7)}, {}, "a year or more apart"),
        ({"Year made": 2000 + AGES, "Price": AGES}, {}, "sale dates"),
        (EXACT, {"inflation": "3%"}, "sale dates"),
        ({"Age (hours)": AGES, "Price": AGES}, {}, "in years"),
        (EXACT | {"Currency": ["USD", "EUR"] * 6}, {}, "several currencies"),
        (EXACT, {"scenario": True}, "--scenario: does not apply"),
    ],
)
def test_what_cannot_be_fitted_is_refused(data, options, words):
    with pytest.raises(InputError, match=words):
        fleetlife.fit(data, kind="sales", **options)


def bent(ages, before=0.72, after=0.93, bend=4):
    return 200_000 * before ** np.minimum(ages, bend) * after ** np.maximum(ages - bend, 0)


def bent_sales(seed, count, spread=0.15):
    random = np.random.default_rng(seed)
    ages = random.uniform(1, 14, count)
    return {"Age": ages, "Price": bent(ages) * random.lognormal(-(spread**2) / 2, spread, count)}


def test_a_curve_bends_with_the_sales_and_goes_on_at_the_later_rate(tmp_path):
    ages = np.repeat(np.arange(1.0, 13), 2)
    sales = {"Age": ages, "Price": bent(ages)}
    market = fit_sales(sales)
    curve, warnings = resale_curve(market, "asset", 200_000, 25, is_only_asset=True)
    assert curve["values"] == pytest.approx(bent(np.arange(1, 26)), rel=1e-3)
    assert not warnings and not market.warnings
    other, _ = resale_curve(market, "asset", 20_000, 25, is_only_asset=True)
    assert other["basis"] == "decline" and other["values"] == pytest.approx(bent(np.arange(1, 26)) / 10, rel=1e-3)
    result = fleetlife.fit(sales, kind="sales")
    assert "28.0% a year to age 4, then 7.0%" in result.verdict()
    assert "hasta los 4 años, y luego el 7,0" in result.verdict("es")
    TypeAdapter(SalesSummary).validate_python(result.summary)
    assert fleetlife.load_result(result.save(tmp_path / "out")) == result


@pytest.mark.parametrize("count", [20, 60, 200])
def test_a_steady_fall_is_seldom_taken_for_a_bend(count):
    samples = [noisy(seed, count) for seed in range(300)]
    assert np.mean([fit_line(np.log(sales["Price"]), sales["Age"]).bend is not None for sales in samples]) <= 0.05


def test_the_bounds_of_a_bent_curve_cover_the_truth():
    markets = [fit_sales(bent_sales(seed, 200), confidence=0.9) for seed in range(200)]
    curves = [resale_curve(market, "asset", 200_000, 20, is_only_asset=True)[0] for market in markets]
    for age in (2, 8, 20):
        covered = [curve["low"][age - 1] < bent(age) < curve["high"][age - 1] for curve in curves]
        assert np.mean(covered) == pytest.approx(0.9, abs=3 * (0.9 * 0.1 / 200) ** 0.5)


def test_a_bent_curve_never_rises():
    ages = np.repeat(np.arange(1.0, 13), 2)
    own = fit_sales({"Age": ages, "Price": bent(ages, after=1.03)}).summary["classes"][""]
    assert own["bend"]["decline_after"] == own["bend"]["decline_after_bounds"][0] == 0
    for key in ("value", "low", "high"):
        assert np.diff([row[key] for row in own["values"]]).max() <= 0


@pytest.mark.parametrize("young", [[1, 2, 3], [1] * 5 + [2] * 5])
def test_a_few_sales_or_ages_make_no_piece(young):
    ages = np.array([*young, *[10, 11, 12] * 3], float)
    assert "bend" not in fit_sales({"Age": ages, "Price": bent(ages)}).summary


def test_one_wrong_model_year_makes_no_bend():
    sales = noisy(1)
    ages = np.append(sales["Age"], 30)
    assert "bend" not in fit_sales({"Age": ages, "Price": np.append(sales["Price"], 60_000 * 0.9**10)}).summary


def test_strays_are_judged_against_the_bent_curve():
    ages = np.array([*range(1, 7), *range(1, 7), *np.repeat(np.arange(7, 21), 5), 9], float)
    prices = bent(ages, before=0.55, after=0.97, bend=6)
    market = fit_sales({"Age": ages, "Price": [*prices[:-1], 1]})
    assert market.summary["left_out"] == 1
    assert market.summary["classes"][""]["values"][0]["value"] == pytest.approx(prices[0])


def test_hours_are_told_apart_from_a_bend():
    ages = np.repeat(np.arange(1.0, 13), 2)
    hours = 1500 * np.minimum(ages, 4) + 500 * np.maximum(ages - 4, 0) + np.tile([-400, 400], 12)
    market = fit_sales({"Age": ages, "Hours": hours, "Price": bent(ages) * 0.96 ** (hours / 1000)})
    assert market.summary["classes"][""]["hours"]["decline_per_1000_hours"] == pytest.approx(0.04)
    curve, _ = resale_curve(market, "asset", 200_000, 12, hours_per_year=1000, is_only_asset=True)
    assert curve["values"] == pytest.approx(bent(np.arange(1, 13)) * 0.96 ** np.arange(1, 13), rel=1e-3)


def test_a_class_too_small_to_prove_a_bend_takes_that_of_all_classes():
    ages = np.concatenate([np.repeat(np.arange(1.0, 13), 3), np.arange(1.0, 10)])
    sales = {"Class": ["truck"] * 36 + ["van"] * 9, "Age": ages, "Price": bent(ages) * np.repeat([1, 0.25], [36, 9])}
    curve, _ = resale_curve(fit_sales(sales), "van", 50_000, 12)
    assert curve["values"] == pytest.approx(bent(np.arange(1, 13)) / 4, rel=1e-3)


def test_classes_that_fall_at_different_steady_rates_are_no_bend():
    ages, noise = np.tile(np.arange(1.0, 11), 6), np.random.default_rng(1).lognormal(0, 0.02, 120)
    sales = {
        "class": ["truck"] * 60 + ["crane"] * 60,
        "age": np.append(ages, ages + 8),
        "price": 1e5 * np.append(0.75**ages, 0.95 ** (ages + 8)) * noise,
    }
    result = fleetlife.fit(pd.DataFrame(sales), kind="sales")
    assert not any("bend" in fit for fit in (result.summary["resale"], *result.summary["resale"]["classes"].values()))
    assert "truck, 25.0%" in result.verdict()
    declines = {name: own["decline_per_year"] for name, own in result.summary["resale"]["classes"].items()}
    assert declines == pytest.approx({"truck": 0.25, "crane": 0.05}, abs=0.005)


@pytest.mark.parametrize(("age", "price"), [("age", "SalePrice"), ("Edad", "Precio de venta (€)")])
def test_sales_are_not_taken_for_lifetimes(age, price):
    sales = pd.DataFrame({age: [2, 4, 6, 8, 10], price: [8100, 6560, 5310, 4300, 3490]})
    with pytest.raises(fleetlife.InputError, match="--kind sales"):
        fleetlife.fit(sales)
    assert fleetlife.fit(sales, kind="sales").summary["resale"]["decline_per_year"] == pytest.approx(0.1, abs=0.002)


@pytest.mark.parametrize("kind", ["events", "costs"])
def test_unclassed_sales_set_the_level_of_every_class_in_a_draft(kind):
    units = {"T1": "Truck", "T2": "Truck", "V1": "Van", "V2": "Van"}
    years = [(unit, year) for unit in units for year in range(2015, 2025)]
    records = pd.DataFrame([{"Unit": unit, "Year": year, "Cost": 500 * (year - 2014)} for unit, year in years])
    if kind == "events":
        records["Date"] = [f"{year}-0{3 + row % 5}-15" for row, year in enumerate(records.pop("Year"))]
    register = {"Unit": list(units), "Type": list(units.values()), "Purchase date": ["2015-01-01"] * 4}
    money = {"price": {"Truck": 80_000, "Van": 20_000}, "rate": "8%"}
    result = fleetlife.fit(records, kind=kind, register=register, sales=EXACT, scenario=True, **money)
    for name, price in money["price"].items():
        resale = result.summary["scenario"]["assets"][name]["resale"]["values"]
        assert resale[3:15] == pytest.approx(price * 0.75 * 0.9**AGES, rel=1e-3)
    assert [notice["code"] for notice in result.summary["notices"]].count(says.SHARE_BORROWED.code) == 1
