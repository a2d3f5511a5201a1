"""`fit` on a table of cost by unit and year, against a fleet whose costs are known."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pydantic import TypeAdapter

from fleetlife import InputError, economic_life, fit
from fleetlife.core.messages import unit_years as messages
from fleetlife.results.unit_years import CostsSummary

COUNTY = Path(__file__).parents[3] / "shared" / "data" / "county_fleet.csv"
DRAFT = {"scenario": True, "rate": "8%"}


def per_km(meter):
    return 0.05 + 1e-6 * meter


def fleet(units=150, years=(2018, 2019, 2020), noise=0.3, seed=1):
    """Use falls by 15% with each year of age, and the cost of a kilometre rises with the meter."""
    rng, rows = np.random.default_rng(seed), []
    for unit in range(units):
        bought, pace = 2005 + unit % 14, 30_000 * rng.uniform(0.6, 1.4)
        for year in [year for year in years if year >= bought]:
            use = pace * 0.85 ** np.arange(year - bought + 1)
            cost = use[-1] * per_km(use.sum() - use[-1] / 2) * rng.lognormal(-(noise**2) / 2, noise)
            rows.append((f"V{unit}", year, f"{bought}-01-01", 20_000, round(use[-1]), round(use.sum()), round(cost, 2)))
    return pd.DataFrame(rows, columns=["unit", "year", "purchase date", "price", "annual km", "odometer km", "cost"])


def codes(result):
    return {notice["code"] for notice in result.summary["notices"]}


def line_of(result, asset="asset"):
    """A usual unit's cost in its first year, and how much more in its second."""
    drafted = result.scenario.assets[asset]
    if "running" in drafted.annual_costs:
        return drafted.annual_costs["running"].first, drafted.annual_costs["running"].step
    hours = drafted.hours_per_year * np.arange(3)
    first, second = np.diff(sum(m.cost.mean * (hours / m.scale_hours) ** m.shape for m in drafted.failures.values()))
    return first, second - first


def true_line(use):
    return use * per_km(use / 2), 1e-6 * use**2


def test_cost_rises_at_a_level_use_although_it_falls_in_the_table():
    result = fit(fleet(units=1400), use_per_year=20_000, **DRAFT)
    logged = result.tables["by_calendar_age"].set_index("year")["cost"]
    assert logged[14] < 0.5 * logged[4]
    # The errors of the first year's cost and of the step are about 2%.
    assert line_of(result) == pytest.approx(true_line(20_000), rel=0.06)
    first, step = true_line(20_000)
    discount = 1.08 ** -np.arange(1.0, 41)
    costs = (20_000 + np.cumsum((first + step * np.arange(40)) * discount)) / np.cumsum(discount)
    assert costs[result.summary["assets"]["asset"]["life_years"] - 1] < 1.005 * costs.min()
    TypeAdapter(CostsSummary).validate_python(result.summary)


def test_every_layout_gives_the_same_fit():
    long = fleet(noise=0)
    wide = long.pivot(index=["unit", "purchase date", "price"], columns="year")
    wide.columns = [f"{name} {year}" for name, year in wide.columns]
    wide = wide.reset_index()
    spanish = long.set_axis(["Equipo", "Año", "Fecha de compra", "Precio", "Km anuales", "Odómetro", "Costo"], axis=1)
    layouts = [
        long.sample(frac=1, random_state=1),
        spanish,
        wide,
        wide.drop(columns=["odometer km 2018", "odometer km 2019"]).rename(columns={"odometer km 2020": "odometer"}),
        long[long["year"] == 2020].drop(columns="year").rename(columns={"cost": "maintenance2020"}),
        long.assign(parts=long["cost"] / 4, labour=long["cost"] * 3 / 4).drop(columns="cost"),
        long.assign(**{"year": "FY" + long["year"].astype(str), "fuel (l)": 3000, "cumulative cost": 9e4}),
        long.assign(parts=long["cost"] / 4).rename(columns={"cost": "total cost"}),
    ]
    for table in layouts:
        assert line_of(fit(table, use_per_year=20_000, **DRAFT)) == pytest.approx(true_line(20_000), rel=0.003)


@pytest.mark.parametrize(
    "kept, message", [("annual km", messages.TAKEN_AS_USE), ("odometer km", messages.TAKEN_AS_METER)]
)
def test_a_bare_column_of_hours_is_told_by_how_it_runs(kept, message):
    table = fleet(noise=0, years=range(2005, 2021))
    driven = table.query("unit == 'V0'")["annual km"].sum()
    table = table.assign(hours=table[kept] / 10).drop(columns=["annual km", "odometer km"])
    result = fit(table, hours_per_year=2000, **DRAFT)
    assert message.code in codes(result)
    assert line_of(result) == pytest.approx(true_line(20_000), rel=0.003)
    first = result.scenario.assets["asset"].in_service[0]
    assert (first.name, first.age_years) == ("V0", pytest.approx(16, abs=0.01))
    assert first.hours == pytest.approx(driven / 10, abs=2)


def test_without_use_it_goes_by_age_and_says_so():
    table = {"unit": np.repeat(list("ABCDE"), 6), "year": np.tile(np.arange(1, 7), 5)}
    result = fit(table | {"cost": 1000 + 300 * (table["year"] - 1)}, price=5000, **DRAFT)
    assert line_of(result) == pytest.approx((1000, 300), rel=1e-6)
    assert messages.NO_USE.code in codes(result)


def test_inflation_is_not_taken_for_age():
    table = pd.DataFrame({"unit": np.repeat(list("ABCDE"), 8), "year": np.tile(np.arange(2011, 2019), 5)})
    table = table.assign(**{"purchase date": "2011-01-01", "cost": 1000 * 1.1 ** (table["year"] - 2018)})
    curve = fit(table, inflation="10%", price_date="2018-07-02").summary["cost_growth"]["other_per_year"]
    assert (curve["form"], curve["mean"]) == ("level", pytest.approx(1000, rel=1e-3))


def test_classes_prices_and_units_come_from_a_register():
    vans, trucks = fleet(noise=0), fleet(units=2, years=[2020], noise=0)
    trucks = trucks.assign(unit=["T1", "T2"], cost=trucks["cost"] * 3, price=90_000)
    table = pd.concat([vans.assign(type="van"), trucks.assign(type="truck")])
    register = table[["unit", "type", "purchase date", "price"]].drop_duplicates().assign(status="active")
    register.loc[register["unit"] == "V3", "status"] = "sold"
    register.loc[-1] = ["V-new", "van", "2020-07-01", 20_000, "active"]
    result = fit(
        table.drop(columns=["type", "purchase date", "price"]), register=register, use_per_year=20_000, **DRAFT
    )
    assets = result.scenario.assets
    assert {name: asset.price for name, asset in assets.items()} == {"van": 20_000, "truck": 90_000}
    names = {unit.name for unit in assets["van"].in_service}
    assert "V-new" in names and "V3" not in names and len(names) == 150
    assert result.summary["groups"]["truck"]["borrows_growth"]
    assert line_of(result, "truck") == pytest.approx(3 * np.array(true_line(20_000)), rel=0.01)


def test_rows_that_are_left_out_are_listed_and_a_unit_that_is_gone_is_named():
    table = fleet(units=20).astype({"cost": object})
    table.loc[1, "cost"], table.loc[4, "unit"] = None, ""
    result = fit(table.drop(index=8), **DRAFT)
    assert result.tables["rows"]["reason"].tolist() == [messages.LACKS_COST().text(), messages.LACKS_NAME().text()]
    assert result.summary["unit_years"] == 57 and result.summary["in_service"] == 19
    assert messages.NOT_IN_LAST_YEAR.code in codes(result)


@pytest.mark.parametrize(
    "column, value, message",
    [
        ("cost", "lots", messages.NOT_A_NUMBER),
        ("annual km", -5, messages.IMPOSSIBLE),
        ("year", 2018, messages.REPEATED_YEAR),
        ("year", 19, messages.IMPOSSIBLE),
        ("purchase date", "2001-01-01", messages.TWO_VALUES),
        ("odometer km", 1e12, messages.METER_TOO_HIGH),
    ],
)
def test_a_bad_cell_is_refused(column, value, message):
    table = fleet(units=20).astype(object)
    table.loc[1, column] = value
    with pytest.raises(InputError) as caught:
        fit(table, kind="costs")
    assert caught.value.has(message)


@pytest.mark.parametrize("option", [{"in_service": "2001-01-01"}, {"model": "constant"}])
def test_the_options_of_a_log_are_refused(option):
    with pytest.raises(InputError) as caught:
        fit(fleet(units=20), **option)
    assert caught.value.has(messages.NOT_FOR_COSTS)


def test_one_year_of_each_unit_is_not_taken_for_lifetimes():
    table = {"unit": list("ABCD"), "age": [2, 5, 7, 9], "annual maintenance cost": [300, 500, 700, 900]}
    assert fit(table).summary["reading"]["kind"] == "costs"


def test_a_log_of_jobs_with_a_column_of_years_stays_a_log():
    log = {"unit": list("AAAABBB"), "year": [2019, 2019, 2020, 2020, 2019, 2020, 2020], "cost": [5] * 7}
    assert fit(log | {"hours": [10, 50, 80, 95, 30, 70, 90]}).summary["reading"]["kind"] == "events"


@pytest.mark.parametrize("lang, words", [("en", "level use"), ("es", "uso constante")])
def test_the_report(lang, words):
    result = fit(fleet(units=30), **DRAFT)
    assert words in result.verdict(lang=lang) and "cost_growth" in result.figures(lang=lang)


@pytest.mark.skipif(not COUNTY.exists(), reason="the public field data is absent")
def test_the_county_fleet_gets_a_life():
    result = fit(COUNTY, **DRAFT)
    assert sum(len(asset.in_service) for asset in result.scenario.assets.values()) == 1458
    assert result.summary["cost_growth"]["other_per_year"]["growth_bounds"][0] > 0
    assert not economic_life(result.scenario, asset="ICE").summary["assets"]["ICE"]["at_limit"]


def test_sales_in_another_currency_are_a_caveat_of_the_scenario():
    sales = {"age": [2, 4, 6, 8, 10], "sale price (EUR)": [14_000, 11_000, 8_000, 6_500, 5_000]}
    result = fit(fleet().rename(columns={"cost": "cost (USD)"}), sales=sales, **DRAFT)
    assert [caveat.notice["code"] for caveat in result.scenario.source.warnings].count("fleet_currencies_differ") == 1


@pytest.fixture
def sold():
    """A year from age a costs 2,300 + 600 a. Every other unit is sold on 2 July 2021, and then costs 0."""
    rows = []
    for unit in range(12):
        for year in range(2018, 2024):
            age, share = year - 2007 - unit, 1
            if unit % 2 and year >= 2021:
                share = 0.5 if year == 2021 else 0
            sale = "2021-07-02" if unit % 2 else ""
            rows.append((f"V{unit}", year, f"{2007 + unit}-01-01", sale, share * (2300 + 600 * age)))
    return pd.DataFrame(rows, columns=["unit", "year", "purchase date", "sold", "cost"])


def test_the_years_in_which_a_unit_was_not_owned_are_not_cheap_ones(sold):
    bare, register = sold.drop(columns="sold"), sold[["unit", "purchase date", "sold"]].drop_duplicates()
    for table, listed in ((sold, None), (bare, register), (bare[bare["cost"] > 0], None)):
        result = fit(table, register=listed, price=50_000, **DRAFT)
        assert line_of(result) == pytest.approx((2300, 600), rel=0.002)
        assert result.summary["in_service"] == 6
    assert messages.ENDS_IN_ZEROS.code in codes(fit(bare))
    assert fit(bare, register=register, as_of="2021-01-01").summary["in_service"] == 12


def test_ages_from_0_may_number_a_units_years():
    rows = [(f"V{unit}", age, 2300 + 600 * age) for unit in range(9) for age in range(3 + unit)]
    result = fit(pd.DataFrame(rows, columns=["unit", "age", "cost"]), price=50_000, **DRAFT)
    assert line_of(result) == pytest.approx((2300, 600), rel=0.002)


def test_litres_are_no_cost_and_a_column_that_may_be_one_is_named():
    result = fit(fleet().assign(**{"fuel litres": 3000, "taller": 900}))
    assert result.summary["reading"]["columns"]["cost"] == ["cost"]
    assert any('did not count "taller".' in warning for warning in result.summary["warnings"])
