"""A log with its register: classes, units that never failed, and the units of the scenario."""

import datetime

import numpy as np
import pandas as pd
import pytest
from pydantic import TypeAdapter

import fleetlife
from fleetlife import InputError, fit
from fleetlife.core.messages import fit as fit_messages
from fleetlife.core.messages import fleets, log_rows, periods, sales, yearly_tables
from fleetlife.results.fit import FitSummary

END = datetime.date(2023, 12, 31)
LAWS = {"Truck": (2.0, 1.5), "Loader": (1.3, 0.6)}
"""The shape, and the scale in years."""
DRAFT = {"scenario": True, "rate": "8%", "kijima": False}


def day(years_ago):
    return END - datetime.timedelta(round(365 * years_ago))


@pytest.fixture(scope="module")
def fleet():
    """Twelve units of each class, of 2 to 13 years, that run 2,000 hours a year."""
    rng, orders, units = np.random.default_rng(1), [], []
    for kind, (shape, scale) in LAWS.items():
        for age in range(2, 14):
            name = f"{kind[0]}-{age:02}"
            units.append((name, kind, day(age), 100_000, 2000 * age))
            for at in age * rng.random(rng.poisson((age / scale) ** shape)) ** (1 / shape):
                orders.append((name, day(age - at), round(2000 * at), "failure", rng.gamma(4, 500)))
    orders.append(("T-13", END, 26_000, "inspection", 0))
    return (
        pd.DataFrame(orders, columns=["Unit", "Date", "Hours", "Event", "Cost"]),
        pd.DataFrame(units, columns=["Unit", "Type", "Purchase date", "Price", "Hours"]),
    )


@pytest.fixture
def orders(fleet):
    return fleet[0].drop(columns="Hours")


@pytest.fixture
def register(fleet):
    return fleet[1].copy()


def with_unit(register, *cells):
    return pd.concat([register, pd.DataFrame([cells], columns=register.columns)], ignore_index=True)


def said(result, message):
    return " ".join(notice["text"] for notice in result.summary["notices"] if notice["code"] == message.code)


def units_of(result, asset):
    return {unit.name: unit for unit in result.scenario.assets[asset].in_service}


def test_each_class_is_fitted_as_it_would_be_alone(orders, register):
    result = fit(orders, register=register, confidence=0.99, **DRAFT)
    for kind, (shape, _) in LAWS.items():
        own = register[register["Type"] == kind]
        bought = dict(zip(own["Unit"], own["Purchase date"], strict=True))
        alone = fit(orders[orders["Unit"].isin(bought)], in_service=bought, end=END, kijima=False).summary
        law = result.summary["groups"][kind]["power_law"]
        assert (law["shape"], law["scale"]) == pytest.approx((alone["power_law"]["shape"], alone["power_law"]["scale"]))
        assert law["shape_bounds"][0] < shape < law["shape_bounds"][1]
        asset = result.scenario.assets[kind]
        assert (asset.price, asset.hours_per_year, len(asset.in_service)) == (100_000, pytest.approx(2000), 12)
    unit = units_of(result, "Truck")["T-07"]
    assert (unit.age_years, unit.hours) == (pytest.approx(7, abs=0.01), 14_000)
    assert TypeAdapter(FitSummary).validate_python(result.summary, strict=True) == result.summary
    assert "Clases: 2, según" in result.verdict("es")


def test_the_horizon_holds_the_life_and_a_policy_replaces_at_it(orders, register):
    result = fit(orders, register=register, price={"loader": 400_000}, **DRAFT)
    lives = fleetlife.economic_life(result.scenario, asset="Truck").summary["assets"]
    assert not lives["Truck"]["at_limit"]
    assert result.scenario.policies["economic-life"].assets["Truck"].replace.at_years == lives["Truck"]["years"]
    assert result.summary["assets"]["Loader"]["life_years"] is None and "Loader" in said(result, fleets.NO_LIFE)


@pytest.mark.parametrize(("meter", "exposure"), [([], 5 * 365), (["Hours"], 10_000)], ids=["dates", "meters"])
def test_a_unit_that_never_failed_adds_its_time(fleet, orders, register, meter, exposure):
    orders = fleet[0] if meter else orders
    before = fit(orders, register=register, kijima=False).summary["groups"]["Truck"]["data"]
    result = fit(orders, register=with_unit(register, "T-99", "Truck", day(5), 100_000, 10_000), **DRAFT)
    after = result.summary["groups"]["Truck"]["data"]
    assert after["exposure"] - before["exposure"] == pytest.approx(exposure)
    assert after["units_never_failed"] == before["units_never_failed"] + 1
    assert "T-99" in said(result, fleets.NEVER_IN_LOG) and "T-99" in units_of(result, "Truck")


def test_a_unit_too_young_for_an_order_is_no_doubt(orders, register):
    register = with_unit(register, "T-98", "Truck", day(0.02), 100_000, 40)
    result = fit(orders, register=with_unit(register, "T-99", "Truck", day(5), 100_000, 10_000), kijima=False)
    assert "T-98" in said(result, fleets.NO_ORDER_YET) and "T-98" not in said(result, fleets.NEVER_IN_LOG)
    for unit in range(40):
        register = with_unit(register, f"Van {unit}", "Truck", day(1), 100_000, 2000)
    assert "Van 0" in said(fit(orders, register=register, kijima=False), fleets.NEVER_IN_LOG)


def test_an_uncertain_shape_is_named_by_its_class_and_mode(orders, register):
    orders["Mode"] = "Engine"
    orders.loc[orders.index[orders["Unit"] == "T-13"][:60:10], "Mode"] = "Brakes"
    warning = said(fit(orders, register=register, **DRAFT), fit_messages.SHAPE_VERY_UNCERTAIN)
    assert warning.startswith('Truck: The shape of the failure mode "Brakes" is so uncertain')


@pytest.mark.parametrize(("meter", "per_year"), [([], 365), (["Hours"], 2000)], ids=["dates", "meters"])
def test_an_export_of_the_last_years_observes_units_from_its_start(fleet, orders, register, meter, per_year):
    orders = fleet[0] if meter else orders
    groups = fit(orders[orders["Date"] > day(4)], register=register, confidence=0.99).summary["groups"]
    for kind, (shape, _) in LAWS.items():
        assert groups[kind]["data"]["exposure"] == pytest.approx((2 + 3 + 10 * 4) * per_year, rel=0.01)
        assert groups[kind]["power_law"]["shape_bounds"][0] < shape < groups[kind]["power_law"]["shape_bounds"][1]


def test_a_sold_unit_counts_until_its_sale_and_is_not_in_service(orders, register):
    register["Sold"] = [day(3) if name == "T-10" else None for name in register["Unit"]]
    result = fit(orders[(orders["Unit"] != "T-10") | (orders["Date"] < day(3))], register=register, **DRAFT)
    assert result.summary["groups"]["Truck"]["data"]["exposure"] == pytest.approx(365 * (sum(range(2, 14)) - 3))
    assert "T-10" not in units_of(result, "Truck")


def test_without_a_register_the_units_that_left_are_not_in_service(orders, register):
    orders = orders.merge(register[["Unit", "Type", "Purchase date"]]).rename(columns={"Type": "Family"})
    orders = orders[(orders["Unit"] != "T-13") | (orders["Date"] < day(4))]
    result = fit(orders, by="Family", price=100_000, **DRAFT)
    assert "T-13" in said(result, fleets.TAKEN_AS_GONE) and "T-13" not in units_of(result, "Truck")
    assert units_of(result, "Loader")["L-09"].age_years == pytest.approx(9, abs=0.05)
    with pytest.raises(InputError) as caught:
        fit(orders.assign(Part=np.arange(len(orders)) % 2), by="Part")
    assert "not the class that its unit has" in str(caught.value)


@pytest.mark.parametrize("failures", [0, 1, 3])
def test_a_class_with_too_few_failures_borrows_and_says_so(orders, register, failures):
    few = pd.DataFrame({"Unit": "G-1", "Date": [day(k + 1) for k in range(failures)], "Event": "failure", "Cost": 700})
    register = with_unit(register, "G-1", "Grader", day(6), 80_000, 6000)
    result = fit(pd.concat([orders, few]), register=register, **DRAFT)
    groups, mode = result.summary["groups"], result.scenario.assets["Grader"].failures["failure"]
    assert groups["Grader"]["borrowed"]["classes"] == ["Truck", "Loader"] and "Grader" in said(result, fleets.BORROWS)
    assert groups["Loader"]["power_law"]["shape"] < mode.shape < groups["Truck"]["power_law"]["shape"]
    assert failures < (6000 / mode.scale_hours) ** mode.shape < failures + 1
    assert bool(said(result, fleets.BORROWS_COST)) == (failures == 0)
    assert "Too few failures: Grader" in result.verdict() and "mean_cumulative_1" in result.figures()


def test_mismatches_are_named_with_the_fix(orders, register):
    result = fit(orders, register=register[register["Unit"] != "T-09"].replace("T-08", "t 8"), **DRAFT)
    assert "T-09" in said(result, fleets.NOT_IN_REGISTER) and "T-09" in said(result, fleets.IN_NO_CLASS)
    assert "T-08 = t 8" in said(result, fleets.SPELT_OTHERWISE) and "T-08" in units_of(result, "Truck")
    late = register.assign(**{"Purchase date": register["Purchase date"].replace(day(12), day(1))})
    with pytest.raises(InputError, match='row 12: "T-12" was bought on 2022-12-31.*--skip-bad-rows.*L-12'):
        fit(orders, register=late)
    assert "T-12" in said(fit(orders, register=late, skip_bad_rows=True), fleets.EARLY_ORDERS_LEFT_OUT)
    with pytest.raises(InputError, match='price of Loader.*--price "?Loader=AMOUNT'):
        fit(orders, register=register.assign(Price=[100_000] * 12 + [None] * 12), **DRAFT)
    with pytest.raises(InputError, match='no class "Truk".*Truck'):
        fit(orders, register=register, price={"Truk": 5}, **DRAFT)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"Unit": [f"X{k}" for k in range(24)]}, fleets.NO_UNIT_MATCHES),
        ({"Unit": ["T-02"] * 24}, fleets.NAMED_TWICE),
        ({"Quantity": 2}, fleets.SEVERAL_IN_A_ROW),
        ({"Price": -1}, fleets.NEGATIVE),
    ],
    ids=lambda value: getattr(value, "code", ""),
)
def test_a_register_that_cannot_go_with_the_log_is_refused(orders, register, change, message):
    with pytest.raises(InputError) as caught:
        fit(orders, register=register.assign(**change))
    assert caught.value.has(message)


def test_units_that_a_condition_leaves_out_are_not_taken_never_to_have_failed(orders, register):
    orders["Plant"] = np.where(orders["Unit"] < "T", "North", "South")
    assert list(fit(orders, register=register, where="Plant=North", kijima=False).summary["groups"]) == ["Loader"]


def test_the_price_is_that_of_the_latest_purchases_in_todays_money(orders, register):
    register["Price"] = [100_000 / 1.05**age for age in range(2, 14)] * 2
    result = fit(orders, register=register, inflation="5%", price_date=END, **DRAFT)
    assert result.scenario.assets["Truck"].price == pytest.approx(100_000, rel=1e-3)


def test_a_unit_starts_at_its_fitted_rate_whatever_its_meter_reads(orders, register):
    def next_year(register):
        result = fit(orders, register=register, hours_per_year=2000, **DRAFT)
        unit, mode = units_of(result, "Truck")["T-08"], result.scenario.assets["Truck"].failures["failure"]
        failures = np.diff((np.array([unit.hours, unit.hours + 2000]) / mode.scale_hours) ** mode.shape)[0]
        return unit.hours, unit.failure_factor * failures

    assert next_year(register.replace(16_000, 24_000)) == (24_000, pytest.approx(next_year(register)[1], rel=2e-3))


def test_the_last_overhaul_comes_from_the_log_or_the_register(orders, register):
    register["Last overhaul"] = [day(1) if name in ("T-09", "L-09") else None for name in register["Unit"]]
    overhaul = pd.DataFrame({"Unit": ["T-08"], "Date": [day(3)], "Event": ["overhaul"], "Cost": [9000]})
    result = fit(pd.concat([orders, overhaul]), register=register, **DRAFT)
    trucks, loader = units_of(result, "Truck"), units_of(result, "Loader")["L-09"]
    for unit, years in ((trucks["T-08"], 3), (trucks["T-09"], 1)):
        assert (unit.years_since_overhaul, unit.hours_since_overhaul) == pytest.approx((years, 2000 * years), rel=0.002)
    # The loaders' wear was fitted from new, so the register's overhaul takes none off.
    assert loader.years_since_overhaul == pytest.approx(1, rel=0.002) and loader.hours_since_overhaul == loader.hours
    assert "L-09" in said(result, fleets.OVERHAULS_NOT_LOGGED)


def test_a_unit_starts_at_its_virtual_age_under_imperfect_repair():
    times = [100, 350, 500, 640, 700, 810, 850, 890, 950, 990]
    log = {"hours": [*times, 1000], "event": ["failure"] * 10 + ["end"]}
    result = fit(log, hours_per_year=500, model="kijima2", scenario=True, price=1000, rate=0.08, failure_cost=50)
    age = 0.0
    for gap in np.diff(times, prepend=0):
        age = result.summary["kijima2"]["q"] * (age + gap)
    assert result.scenario.assets["asset"].in_service[0].hours_since_overhaul == pytest.approx(age + 10, abs=0.01)


def test_short_lived_parts_get_continuous_timing_and_a_fit_for_each_maker():
    lives = np.random.default_rng(1).weibull(3, 60) * np.repeat([200, 300], 30)
    parts = {"days": lives, "failed": [1] * 60, "Maker": ["A"] * 30 + ["B"] * 30}
    result = fit(parts, by="Maker", scenario=True, price=100, rate=0.08, failure_cost=2000)
    assert result.scenario.economics.timing == "continuous"
    alone = fit({"days": lives[30:], "failed": [1] * 30}).summary["weibull"]
    assert result.summary["groups"]["B"]["weibull"] == alone
    assert 0 < result.summary["assets"]["A"]["life_years"] < result.summary["assets"]["B"]["life_years"] < 1
    assert list(result.figures()) == ["probability_plot_1", "probability_plot_2"]


def test_a_class_name_stays_text(orders, register, tmp_path):
    name = 'a."b"] = \\ <x> # $x^$'
    result = fit(orders, register=register.replace("Truck", name), **DRAFT)
    assert list(result.scenario.assets) == [name, "Loader"] and "<x>" not in result.save(tmp_path / "out").read_text()


def test_a_register_is_not_taken_for_lifetimes(register):
    with pytest.raises(InputError) as caught:
        fit(register.drop(columns="Type"))
    assert caught.value.has(fleets.IS_A_REGISTER)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_units_bought_after_the_log_ends(orders, register):
    register = with_unit(with_unit(register, "N-1", "New", day(-0.5), 9000, 0), "T-99", "Truck", day(-80), 9000, 0)
    result = fit(orders, register=register, **DRAFT)
    assert result.summary["register"]["as_of"] == str(day(-0.5)) and units_of(result, "New")["N-1"].age_years == 0
    assert "T-99" in said(result, fleets.NOT_YET_BOUGHT) and "T-99" not in units_of(result, "Truck")


def test_a_class_with_no_meter_takes_the_fleets_use_and_says_so(fleet, register):
    result = fit(fleet[0], register=with_unit(register, "G-1", "Grader", day(1), 80_000, None), **DRAFT)
    assert result.scenario.assets["Grader"].hours_per_year == pytest.approx(2000)
    assert "Grader" in said(result, fleets.BORROWS_USE)


def test_a_draft_is_named_after_its_file_and_plans_ten_years_of_its_horizon(orders, register):
    scenario = fit(orders, register=register, **DRAFT).scenario
    assert scenario.name == "table" and scenario.horizon_years > 10
    assert len(fleetlife.plan(scenario, what_if=False, replications=0).summary["years"]) == 10


def caveats(result):
    source = result.scenario.source
    found = [*source.warnings, *(caveat for asset in source.assets.values() for caveat in asset.warnings)]
    return {caveat.notice["code"] for caveat in found}


def holds_the_shapes(result):
    bounds = {kind: group["power_law"]["shape_bounds"] for kind, group in result.summary["groups"].items()}
    return all(bounds[kind][0] < shape < bounds[kind][1] for kind, (shape, _) in LAWS.items())


def test_a_sound_log_raises_no_doubt_whatever_the_order_within_a_day(fleet, register):
    result = fit(fleet[0].sort_values("Hours", ascending=False), register=register, **DRAFT)
    assert not said(result, log_rows.READINGS_SORTED)
    doubts = (fleets.OWNED_BUT_SILENT, fleets.SEEM_BOUGHT_USED, fleets.METERS_FAR_AHEAD, periods.SILENT_STRETCH)
    assert not caveats(result) & {doubt.code for doubt in doubts}


@pytest.mark.parametrize("dropped", [["Hours"], []], ids=["dates", "meters"])
class TestWhatTheLogLacks:
    def test_a_unit_that_left_unknown_to_the_register(self, fleet, register, dropped):
        orders = fleet[0].drop(columns=dropped)
        orders = orders[(orders["Unit"] != "T-12") | (orders["Date"] < day(4))]
        register["Gone"] = [day(4) if name == "T-12" else None for name in register["Unit"]]
        result = fit(orders, register=register, **DRAFT)
        assert "T-12" in said(result, fleets.OWNED_BUT_SILENT) and fleets.OWNED_BUT_SILENT.code in caveats(result)
        for header in ("End of service", "Fecha de salida"):
            assert "T-12" not in units_of(
                fit(orders, register=register.rename(columns={"Gone": header}), **DRAFT), "Truck"
            )

    @pytest.mark.parametrize(("units", "years_ago"), [(("T", "L"), 6), ("L", 20)], ids=["all", "class"])
    def test_missing_years(self, fleet, register, dropped, units, years_ago):
        orders = fleet[0].drop(columns=dropped)
        orders = orders[~(orders["Unit"].str.startswith(units) & orders["Date"].between(day(years_ago), day(4)))]
        result = fit(orders, register=register, **DRAFT)
        assert periods.SILENT_STRETCH.code in caveats(result)
        advice = said(result, periods.SILENT_STRETCH).split('"')[1]
        followed = fit(orders, register=register, where=advice, confidence=0.99, kijima=False)
        assert holds_the_shapes(followed) and not said(followed, periods.SILENT_STRETCH)

    def test_the_first_years_of_units_bought_used(self, fleet, register, dropped):
        used = ["T-11", "T-12", "T-13"]
        orders = fleet[0].drop(columns=dropped)
        orders = orders[~orders["Unit"].isin(used) | (orders["Date"] > day(3))]
        built = register["Purchase date"].copy()
        register.loc[register["Unit"].isin(used), ["Purchase date", "Price"]] = day(3), 10_000
        if not dropped:
            assert ", ".join(used) in said(fit(orders, register=register, kijima=False), fleets.SEEM_BOUGHT_USED)
        result = fit(orders, register=register.assign(**{"Year built": built}), confidence=0.99, **DRAFT)
        years = result.summary["groups"]["Truck"]["data"]["exposure"] / (365 if dropped else 2000)
        assert years == pytest.approx(sum(range(2, 11)) + 3 * 3, rel=0.001) and holds_the_shapes(result)
        assert units_of(result, "Truck")["T-12"].age_years == pytest.approx(12, abs=0.02)
        assert result.summary["assets"]["Truck"]["price"] == 100_000


def test_one_mistyped_meter_in_the_register_is_named(fleet, register):
    register.loc[register["Unit"] == "T-09", "Hours"] += 4000
    assert "meters of T-09 are" in said(fit(fleet[0], register=register, kijima=False), fleets.METERS_FAR_AHEAD)


def test_stale_meters_in_the_register_do_not_slow_the_fleet(fleet, register):
    register["Hours"] *= 0.7
    result = fit(fleet[0], register=register, **DRAFT)
    assert result.summary["assets"]["Truck"]["hours_per_year"] == pytest.approx(2000, rel=0.05)


def test_placeholders_for_dates_and_accents_in_classes_change_nothing(orders, register):
    plain = fit(orders, register=register, **DRAFT).summary["assets"]
    register["Sold"] = ["1900-01-01", "9999-12-31"] * 12
    register.loc[5, "Type"] = "Trúck"
    assert fit(orders, register=register, **DRAFT).summary["assets"] == plain


def test_the_rest_of_a_bill_is_not_left_out_in_silence(orders, register):
    orders = orders.assign(Labour=500, **{"Labour (h)": 4}).rename(columns={"Cost": "Parts cost"})
    result = fit(orders, register=register, **DRAFT)
    assert 'did not count "Labour".' in said(result, yearly_tables.UNCOUNTED_COLUMNS)
    both = fit(orders, register=register, columns={"cost": ["Parts cost", "Labour"]}, kijima=False)
    means = [fitted.summary["costs"]["per_failure"]["mean"] for fitted in (result, both)]
    assert means[1] - means[0] == pytest.approx(500) and not said(both, yearly_tables.UNCOUNTED_COLUMNS)


def test_a_running_total_of_costs_is_questioned(orders, register):
    orders = orders.sort_values("Date")
    assert not said(fit(orders, kijima=False), fit_messages.COSTS_ONLY_RISE)
    orders["Cost"] = orders.groupby("Unit")["Cost"].cumsum()
    assert fit_messages.COSTS_ONLY_RISE.code in caveats(fit(orders, register=register, **DRAFT))


def test_the_lines_of_a_job_are_one_failure(orders):
    numbered = orders.assign(**{"Job No": 1000 + orders.index})
    lines = pd.concat([numbered, numbered.assign(Cost=100)])
    assert fit(lines, kijima=False).summary["data"]["failures"] == len(orders) - 1


def test_sales_of_unlike_machines_in_one_class_are_questioned(orders, register):
    own = pd.DataFrame({"Type": "Truck", "Age": range(1, 13), "Sale price": 100_000 * 0.85 ** np.arange(1, 13)}).round()
    mixed = pd.concat([own, own.assign(**{"Sale price": own["Sale price"] // 4})])
    for sold, is_questioned in ((own, False), (mixed, True)):
        result = fit(orders, register=register, sales=sold, **DRAFT)
        assert (sales.UNLIKE_MACHINES.code in caveats(result)) == is_questioned
