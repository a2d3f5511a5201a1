"""Each unit as it is, on small fleets whose truth can be written down."""

import numpy as np
import pandas as pd
import pytest

import fleetlife
from fleetlife import InputError, fit
from fleetlife.core.messages import registers, unit_years
from fleetlife.records.models.credibility import fit_levels

DRAFT = {"scenario": True, "rate": "8%", "inflation": 0}
AS_OF = "2023-12-31"


def forecast(result, key="cost"):
    return {row["unit"]: row[key] for row in result.summary["forecast"]["units"]}


def codes(result):
    return {notice["code"] for notice in result.summary["notices"]}


def vans():
    """A mile costs 0.05, and 0.002 more with each thousand on the meter. One van idles, and one costs triple."""
    rows = []
    for unit in range(14):
        name, use, factor = {5: ("idle", 1000, 1), 6: ("lemon", 15_000, 3)}.get(unit, (f"V{unit}", 15_000, 1))
        for year in range(max(2010 + unit, 2020), 2024):
            meter = use * (year - 2009 - unit)
            cost = factor * use * (0.05 + 2e-6 * (meter - use / 2))
            rows.append((name, year, f"{2010 + unit}-01-01", 30_000, use, meter, cost))
    return pd.DataFrame(rows, columns=["unit", "year", "purchase date", "price", "annual miles", "odometer", "cost"])


def totals(header="Life-to-date maintenance"):
    """A year costs 2,000 and 600 more with each year of age."""
    ages = np.arange(1, 21)
    return pd.DataFrame(
        {
            "Unit": [f"P{age}" for age in ages],
            "Purchase date": [f"{2024 - age}-01-01" for age in ages],
            header: 2000 * ages + 300 * ages**2,
        }
    )


def orders(reasons=False):
    """Each truck fails a times in its year a, at 400. With `reasons`, it also has an accident of 5,000 every year."""
    rows = []
    for unit in range(12):
        for age in range(1, 7):
            days = [(day, "normal wear", 400) for day in np.linspace(0, 360, age + 2)[1:-1] + unit % 4]
            for day, reason, cost in days + [(25 * unit + 20, "accident", 5000)] * reasons:
                date = pd.Timestamp(2017 + age, 1, 1) + pd.Timedelta(days=int(day))
                rows.append((f"T{unit}", "2018-01-01", str(date.date()), "repair", reason, cost))
    return pd.DataFrame(rows, columns=["Unit", "Purchase date", "Date", "Type", "Reason", "Cost"])


def test_the_plan_replaces_the_lemon_and_keeps_the_idle_van():
    result = fit(vans(), **DRAFT)
    costs = forecast(result)
    assert costs["lemon"] == pytest.approx(3 * 15_000 * (0.05 + 2e-6 * 127_500), rel=0.1)
    assert costs["idle"] < 300
    plan = fleetlife.plan(result.scenario, what_if=False, replications=0).summary
    assert "lemon" in [line["unit"] for line in plan["next_year"]["replace"]]
    assert "idle" not in [line["unit"] for line in plan["schedule"]]


@pytest.mark.parametrize(
    "records, options",
    [(vans(), {}), (totals(), {"as_of": AS_OF, "price": 50_000}), (orders(True), {"as_of": AS_OF, "price": 50_000})],
    ids=["years", "totals", "orders"],
)
def test_a_year_with_no_replacement_spends_the_forecast(records, options):
    result = fit(records, **DRAFT, **options)
    scenario = result.scenario.to_dict()
    scenario.pop("uncertainty", None)
    plan = fleetlife.plan(scenario, budget=0, what_if=False, replications=2000).summary
    assert not plan["next_year"]["replace"]
    spent = plan["simulated"]["years"][0]["operating"]["mean"]
    assert spent == pytest.approx(result.summary["forecast"]["cost"]["mean"], rel=0.02)


def test_totals_give_the_cost_of_the_next_year():
    costs = forecast(fit(totals(), as_of=AS_OF, inflation=0))
    assert [costs["P1"], costs["P20"]] == pytest.approx([2900, 14_300], rel=0.01)


def test_a_total_a_thousand_times_too_large_is_named_and_steers_nothing():
    table = totals()
    table.iloc[7, 2] *= 1000
    result = fit(table, as_of=AS_OF, inflation=0)
    assert forecast(result) == pytest.approx(forecast(fit(totals(), as_of=AS_OF, inflation=0)), rel=0.01)
    assert any("P8" in warning for warning in result.summary["warnings"])


def test_a_cost_that_may_be_a_years_or_a_lifes_is_asked_about():
    with pytest.raises(InputError) as caught:
        fit(totals("Total cost"), as_of=AS_OF)
    assert caught.value.has(unit_years.TOTALS_OR_YEAR)
    assert forecast(fit(totals("Total cost"), as_of=AS_OF, kind="totals")) == forecast(fit(totals(), as_of=AS_OF))


def test_growth_is_that_of_each_unit_although_the_old_ones_are_small():
    rows = [
        (f"W{unit}", year, f"{2000 + unit}-01-01", 1000 * 1.3**unit * 1.08 ** (year - 2000 - unit))
        for unit in range(14)
        for year in range(2016, 2024)
    ]
    result = fit(pd.DataFrame(rows, columns=["unit", "year", "purchase date", "cost"]), inflation=0)
    assert "the old ones here are cheaper machines" in result.verdict()
    by_age = result.tables["fitted_costs"]
    assert by_age["fitted"].to_numpy() == pytest.approx(by_age["logged"].to_numpy(), rel=0.03)
    assert forecast(result) == pytest.approx(
        {name: 1.08 * cost for name, year, _, cost in rows if year == 2023}, rel=0.03
    )


def test_accidents_add_a_level_cost_and_leave_the_wear_as_it_is():
    plain, crashed = (fit(orders(reasons), end=AS_OF, inflation=0).summary for reasons in (False, True))
    assert crashed["power_law"]["shape"] == pytest.approx(plain["power_law"]["shape"], rel=0.01)
    assert crashed["forecast"]["cost"]["mean"] - plain["forecast"]["cost"]["mean"] == pytest.approx(60_000, rel=0.02)


def test_a_register_gives_leases_values_and_todays_practice():
    register = pd.DataFrame(
        {
            "Unit": [f"T{unit}" for unit in range(12)],
            "Purchase date": "2018-01-01",
            "Price": 50_000,
            "Ownership": ["Leased"] + ["Owned"] * 11,
            "Market value": [None, 12_345] + [None] * 10,
            "Policy life": 9,
        }
    )
    result = fit(orders(), register=register, as_of=AS_OF, **DRAFT)
    units = {unit.name: unit for unit in result.scenario.assets["asset"].in_service}
    assert "T0" not in units and len(units) == 11 and registers.LEASED.code in codes(result)
    assert (units["T1"].value, units["T2"].value) == (12_345, None)
    assert result.scenario.policies[result.scenario.baseline].replace.at_years == 9


@pytest.mark.parametrize("variance", [0.0, 0.5])
def test_levels_are_nearly_as_good_as_the_exact_posterior(variance):
    rng = np.random.default_rng(1)
    truth = rng.gamma(1 / variance, variance, 2000) if variance else np.ones(2000)
    counts = rng.poisson(2 * truth[:, None], (2000, 6)).astype(float)
    exact = (1 + variance * counts.sum(axis=1)) / (1 + variance * 12)
    found = fit_levels(counts, np.full(counts.shape, 2.0)).now
    assert np.mean((found - truth) ** 2) <= 1.05 * np.mean((exact - truth) ** 2)


def test_recent_years_count_more_where_levels_drift():
    rng = np.random.default_rng(2)
    truth = np.exp(np.cumsum(rng.normal(-0.045, 0.3, (1000, 13)), axis=1))
    counts = rng.poisson(20 * truth[:, :-1]).astype(float)
    found = fit_levels(counts, np.full(counts.shape, 20.0)).now
    assert np.abs(found - truth[:, -1]).mean() < 0.7 * np.abs(counts.mean(axis=1) / 20 - truth[:, -1]).mean()


def test_a_life_far_beyond_the_records_is_no_verdict():
    result = fit(totals().head(6), as_of=AS_OF, price=400_000, **DRAFT)
    life = fleetlife.economic_life(result.scenario)
    assert life.summary["assets"]["asset"]["years"] > 20
    assert "to 6 years, the oldest age on record, and then look again." in life.verdict()


def test_a_large_machine_is_no_lemon_where_its_price_says_so():
    small = vans().query("unit not in ('lemon', 'idle')")
    large = small.query("unit in ('V8', 'V9', 'V10', 'V11', 'V12', 'V13')")
    large = large.assign(unit=large["unit"] + " bus", price=4 * large["price"], cost=4 * large["cost"])
    result = fit(pd.concat([small, large]), **DRAFT)
    assert {name: asset.price for name, asset in result.scenario.assets.items()} == {"asset": 30e3, "asset x4": 120e3}
    years = {}
    for line in fleetlife.plan(result.scenario, what_if=False, replications=0).summary["schedule"]:
        years.setdefault(line["unit"], line["year"])
    assert years["V8 bus"] == years["V8"]
    assert list(fit(pd.concat([small, large]), by="none", **DRAFT).scenario.assets) == ["asset"]


@pytest.mark.parametrize("source", ["table", "register"])
def test_a_large_machine_is_no_lemon_where_its_capacity_says_so(source):
    small = vans().query("unit not in ('lemon', 'idle')").drop(columns="price").assign(kW=50)
    large = small.query("unit in ('V8', 'V9', 'V10', 'V11', 'V12', 'V13')")
    table = pd.concat([small, large.assign(unit=large["unit"] + " bus", kW=200, cost=4 * large["cost"])])
    files = {"register": table[["unit", "kW"]].drop_duplicates()} if source == "register" else {}
    result = fit(table.drop(columns="kW") if files else table, price=30_000, **files, **DRAFT)
    assert {name: asset.price for name, asset in result.scenario.assets.items()} == {"asset": 30e3, "asset x4": 120e3}
    lives = [asset["life_years"] for asset in result.summary["assets"].values()]
    assert lives[0] == lives[1]
    assert forecast(result)["V8 bus"] == pytest.approx(4 * forecast(result)["V8"], rel=0.01)


def test_sizes_fake_no_growth_in_totals_and_a_rare_size_is_its_own():
    table = totals().assign(MW=np.repeat([1, 4, 16], [10, 9, 1]))
    table["Life-to-date maintenance"] = 1000 * table["MW"] * np.arange(1, 21)
    result = fit(table, as_of=AS_OF, price=400_000, **DRAFT)
    assert forecast(result) == pytest.approx(dict(zip(table["Unit"], 1000 * table["MW"], strict=True)), rel=0.01)
    assert sorted(asset.price for asset in result.scenario.assets.values()) == [100e3, 400e3, 1600e3]


@pytest.mark.parametrize(
    "header, gone, there", [("Status", "Sold", "Active"), ("Status", "Leased", "Active"), ("Sold", "Yes", "No")]
)
def test_a_unit_that_its_last_row_calls_sold_or_leased_is_not_in_service(header, gone, there):
    table = vans()
    table[header] = np.where((table["unit"] == "V0") & (table["year"] == 2023), gone, there)
    assert set(forecast(fit(table))) == set(table["unit"]) - {"V0"}


def test_a_market_value_of_years_ago_is_not_todays():
    table = vans()
    result = fit(table.assign(**{"Market value": np.where(table["year"] == 2020, 9000, np.nan)}), **DRAFT)
    assert unit_years.OLD_VALUES.code in codes(result)
    assert not any(row.value for row in result.scenario.assets["asset"].in_service)


def test_a_capacity_in_words_is_no_size():
    assert "groups" not in fit(vans().assign(**{"Capacity": "large", "Useful life (hours)": 9000})).summary


def test_a_table_of_years_gives_the_latest_value_and_todays_practice():
    table = vans()
    result = fit(table.assign(**{"Market value": 1000 * (2030 - table["year"]), "Useful life (months)": 96}), **DRAFT)
    assert {row.value for row in result.scenario.assets["asset"].in_service} == {7000}
    assert result.scenario.policies[result.scenario.baseline].replace.at_years == 8


def test_prices_that_rise_over_the_years_are_no_sizes():
    table = vans()
    table["price"] = 30_000 * 1.09 ** (table["purchase date"].str[:4].astype(int) - 2023)
    assert "groups" not in fit(table).summary


def test_a_year_a_thousand_times_too_large_is_named_and_steers_nothing():
    table = vans()
    table.loc[3, "cost"] *= 1000
    result = fit(table, inflation=0)
    assert unit_years.STRAY_TOTALS.code in codes(result)
    assert forecast(result) == pytest.approx(forecast(fit(vans(), inflation=0)), rel=0.02)


@pytest.mark.parametrize("table, unit", [(vans(), "V0"), (totals(), "P20")], ids=["years", "totals"])
def test_a_leased_unit_is_fitted_and_not_planned(table, unit):
    leased = table.assign(Ownership=np.where(table.iloc[:, 0] == unit, "Leased", "Owned"))
    result, owned = (fit(each, as_of=AS_OF, inflation=0) for each in (leased, table))
    assert registers.LEASED.code in codes(result)
    assert forecast(result) == pytest.approx({name: cost for name, cost in forecast(owned).items() if name != unit})


def test_a_market_value_far_above_the_price_is_named_and_left_out():
    table = totals().assign(**{"Market value": 50_000 * 0.85 ** np.arange(1, 21)})
    table.iloc[7, 3] *= 1000
    result = fit(table, as_of=AS_OF, price=50_000, **DRAFT)
    asset = result.scenario.assets["asset"]
    assert asset.in_service[7].value is None and any("P8" in warning for warning in result.summary["warnings"])


def test_accidents_with_no_cost_take_the_stated_cost_of_a_failure():
    log = orders(True).drop(columns="Cost")
    found = fit(log, end=AS_OF, failure_cost=600, price=50_000, **DRAFT).summary["forecast"]
    assert found["cost"]["mean"] == pytest.approx(600 * found["failures"]["mean"])


def test_a_cost_beside_the_totals_that_is_not_counted_is_named():
    result = fit(totals().assign(**{"Fuel cost": 3000}), as_of=AS_OF)
    assert any('did not count "Fuel cost"' in warning for warning in result.summary["warnings"])


@pytest.mark.parametrize("with_total", [False, True])
def test_parts_and_labour_to_date_are_added_once(with_total):
    table = totals("Total cost to date")
    whole = table["Total cost to date"] if with_total else table.pop("Total cost to date")
    table = table.assign(**{"Parts cost to date": whole / 4, "Labor cost to date": 3 * whole / 4})
    assert forecast(fit(table, as_of=AS_OF)) == pytest.approx(forecast(fit(totals(), as_of=AS_OF)))
