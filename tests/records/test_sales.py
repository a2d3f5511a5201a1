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
from fleetlife.records.resale.market import fit_sales
from fleetlife.report.fit.resale import curve_chart
from fleetlife.report.render.figures import figure_of
from fleetlife.report.wording.language import Language
from fleetlife.results.resale import SalesSummary

AGES = np.arange(4.0, 16)
EXACT = {"Age": AGES, "Price": 60_000 * 0.9**AGES}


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
    assert resale_curve(market, "van", 80_000, 9)[0]["basis"] == "decline"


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


def test_classes_that_fall_at_different_steady_rates_are_no_bend():
    ages, noise = np.tile(np.arange(1.0, 11), 6), np.random.default_rng(1).lognormal(0, 0.02, 120)
    sales = {
        "class": ["truck"] * 60 + ["crane"] * 60,
        "age": np.append(ages, ages + 8),
        "price": 1e5 * np.append(0.75**ages, 0.95 ** (ages + 8)) * noise,
    }
    result = fleetlife.fit(pd.DataFrame(sales), kind="sales")
    assert "sales_fall_not_steady" not in [notice["code"] for notice in result.summary["notices"]]
    assert "truck, 25.0%" in result.verdict()
    declines = {name: own["decline_per_year"] for name, own in result.summary["resale"]["classes"].items()}
    assert declines == pytest.approx({"truck": 0.25, "crane": 0.05}, abs=0.005)


@pytest.mark.parametrize(("age", "price"), [("age", "SalePrice"), ("Edad", "Precio de venta (€)")])
def test_sales_are_not_taken_for_lifetimes(age, price):
    sales = pd.DataFrame({age: [2, 4, 6, 8, 10], price: [8100, 6560, 5310, 4300, 3490]})
    with pytest.raises(fleetlife.InputError, match="--kind sales"):
        fleetlife.fit(sales)
    assert fleetlife.fit(sales, kind="sales").summary["resale"]["decline_per_year"] == pytest.approx(0.1, abs=0.002)
