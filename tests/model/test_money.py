"""The money conventions, against sums written out by hand."""

import math

import pytest

import fleetlife
from building import outcome, table, unit
from fleetlife.model.money import Discounting, book_values, resale_values
from fleetlife.scenario.assets import MACRS_CLASSES, Depreciation

I, G = 0.10, 0.03  # noqa: E741
V = (1 + G) / (1 + I)
WORTH = {
    "year-end": lambda n: (1 + G) ** (n - 1) / (1 + I) ** n,
    "mid-year": lambda n: (1 + G) ** (n - 1) / (1 + I) ** (n - 0.5),
    "year-start": lambda n: V ** (n - 1),
    "continuous": lambda n: (V**n - V ** (n - 1)) / math.log(V),
}


@pytest.mark.parametrize("timing", WORTH)
def test_costs_purchases_and_sales_are_discounted_as_stated(timing):
    data = unit(
        years=3,
        rate=I,
        economics={"inflation": G, "timing": timing},
        policy={"replace": {"at_years": 2}},
        price=1000,
        resale=[700, 500],
        annual_costs={"fuel": [10, 20]},
    )
    running = sum(cost * WORTH[timing](n) for n, cost in enumerate([10, 20, 10], 1))
    assert outcome(data)["lcc"]["mean"] == pytest.approx(1000 + 500 * V**2 - 700 * V**3 + running, rel=1e-12)


@pytest.mark.parametrize("timing", WORTH)
@pytest.mark.parametrize("rate", [0, -0.05, 0.03, 0.2])
def test_a_flat_cost_is_its_own_eac(timing, rate):
    data = unit(years=4.5, rate=rate, economics={"inflation": G, "timing": timing}, annual_costs={"rent": 70})
    found = outcome(data)
    assert found["economic_life"]["unit"]["eac"] == pytest.approx(70, rel=1e-12)
    assert found["long_run_eac"]["mean"] == pytest.approx(70, rel=1e-12)
    assert found["lcc"]["mean"] == pytest.approx(70 * Discounting(rate, G, timing).annuity(4.5), rel=1e-12)


@pytest.mark.parametrize(
    ("method", "values"),
    [
        ({"method": "straight-line"}, [100, 75, 50, 25, 0, 0]),
        ({"method": "sum-of-digits"}, [100, 62.5, 37.5, 25, 0, 0]),
        ({"method": "declining-balance"}, [100, 100 * 0.25 ** (1 / 3), 100 * 0.25 ** (2 / 3), 25, 0, 0]),
        ({"method": "sinking-fund", "rate": 0.2}, [100, 100 - 75 / 3.64, 100 - 75 * 2.2 / 3.64, 25, 0, 0]),
        ({"method": "sinking-fund", "rate": 0}, [100, 75, 50, 25, 0, 0]),
    ],
)
def test_depreciation_methods(method, values):
    plan = Depreciation(years=3, salvage=25, **method)
    assert resale_values(100, plan, 5) == pytest.approx(values)
    assert book_values(100, plan, 5) == pytest.approx([*values[:4], 25, 25])


@pytest.mark.parametrize("life", MACRS_CLASSES)
def test_macrs_tables_follow_the_declining_balance_that_defines_them(life):
    rate, left, expected = (2 if life <= 10 else 1.5) / life, 1.0, [1.0]
    for year in range(life + 1):
        left -= rate / 2 if year == 0 else min(left, left * max(rate, 1 / (life + 0.5 - year)))
        expected.append(left)
    assert book_values(1, Depreciation(method="macrs", years=life), life + 1) == pytest.approx(expected, abs=2e-4)


def test_tax_and_revenue():
    data = unit(
        years=2,
        rate=I,
        economics={"inflation": G, "tax_rate": 0.4},
        price=1000,
        resale=[800, 700],
        tax_depreciation={"method": "straight-line", "years": 4},
        annual_costs={"fuel": 100},
        revenue=300,
    )
    sale = 700 * (1 + G) ** 2
    flows = [-200 * 0.6 - 0.4 * 250, -200 * (1 + G) * 0.6 - 0.4 * 250 - sale + 0.4 * (sale - 500)]
    assert outcome(data)["lcc"]["mean"] == pytest.approx(1000 + flows[0] / 1.1 + flows[1] / 1.21, rel=1e-12)


def test_a_unit_in_service_counts_its_resale_and_goes_on_from_its_age():
    data = unit(
        years=1, price=1000, resale=[800, 600, 500], annual_costs={"a": [10, 20, 40]}, in_service=[{"age_years": 1.5}]
    )
    assert outcome(data)["lcc"]["mean"] == pytest.approx(700 + (20 + 40) / 2 - 550)


def test_the_budget_is_in_the_money_of_its_day():
    data = unit(
        years=3,
        rate=I,
        economics={"inflation": G},
        policy={"replace": {"at_years": 2}},
        price=1000,
        resale=[700, 500],
        annual_costs={"fuel": 10},
        revenue=99,
    )
    budget = table(fleetlife.run(data, replications=1), "budget")
    assert [row["budget"] for row in budget] == pytest.approx([10, 10 * 1.03 + 500 * 1.03**2, 10 * 1.03**2])
    assert [row["replacements"] for row in budget] == [0, 1, 0]


def test_an_annual_cost_may_share_its_name_with_a_built_in_category():
    found = outcome(unit(years=1, price=5, annual_costs={"purchase": 7}))["cost_by_category"]
    assert {name: cost["mean"] for name, cost in found.items()} == pytest.approx(
        {"purchase": 5, "purchase (annual)": 7}
    )
