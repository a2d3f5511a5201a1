"""Page one of `plan`: today's practice, the range, the data's caveats, and the page in a browser."""

import html
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import fleetlife
from fleetlife.core.messages import plan as says
from fleetlife.core.messages import source
from fleetlife.report.document import document_of
from fleetlife.report.render.page import page_of
from fleetlife.report.wording.language import Language
from plan.test_plan import CARS, VANS, quick
from report.test_browser import CHROMIUM, chromium, dumped, measure

STORED = Path(__file__).parents[1] / "stored" / "format-1" / "plan"
AWKWARD = "</script><img src=x>&amp;"
TODAY = {"policies.today.replace.at_years": 5, "baseline": "today"}
needs_browser = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH")


@cache
def planned(name):
    if name == "stored":
        return fleetlife.load_result(STORED)
    if name == "cars":
        rows = [{"age_years": 1}, {"age_years": 2, "count": 2}, {"age_years": 3, "name": AWKWARD}, {"age_years": 4}]
        changes = TODAY | {"assets.car.in_service": rows, "currency": "€"}
        return fleetlife.plan(CARS, budget=24_000, set=changes, replications=2, engine="simpy")
    rows = [{"age_years": n % 10, "name": f"Furgoneta de reparto de la zona norte, número {n}"} for n in range(200)]
    changes = TODAY | {"assets.van.in_service": rows, "assets.van.resale": None, "currency": "USD"}
    changes["assets.van.failures.wear"] = {"shape": 2, "scale_hours": 9000, "cost": 9}
    changes["source"] = {"files": [{"name": "órdenes.csv"}], "assets": {"van": {"data_ages": [0, 6]}}}
    return fleetlife.plan(VANS, budget=2000, set=changes, replications=20, what_if=False)


def page(name, lang="en"):
    findings, say = planned(name)._findings, Language(lang)
    return page_of(document_of(findings, say), findings, say)


def sheet(name, lang):
    return re.search(r'<div class="sheet".*?checks">.*?</div>', page(name, lang), re.DOTALL)[0]


def codes(summary):
    return [notice["code"] for notice in summary["notices"]]


def test_the_saved_plan_does_not_name_a_baseline_that_it_lacks():
    assert fleetlife.load(quick(CARS, set=TODAY)["plan_scenario"]).baseline is None


def test_the_saving_against_today_is_as_by_hand():
    # Over 2 years, replacing at 5 changes the car of 4 in year 2. The five cost 35,000 and then 37,000 to run.
    result = fleetlife.plan(CARS, budget=11_000, set=TODAY | {"horizon_years": 2}, replications=2, engine="simpy")
    today = result.summary["simulated"]["baseline"]
    opening, closing = 7000 + 2 * 6000 + 2000 + 1000, 2000 + 2 * 1000 + 0 + 7000
    saving = opening + 12_000 + 35_000 + 37_000 - closing - result.summary["cost"]
    assert today["saving"]["mean"] == pytest.approx(saving)
    assert (today["capital"], today["overrun_chance"]) == ([0, 12_000], 1)
    assert f"saves {saving:,.0f} against today's practice" in result.verdict()
    assert "breaks the budget, with 12,000 in year 2" in result.verdict()


def test_today_is_paired_with_the_plan():
    changes = {
        "policies.today": {},
        "baseline": "today",
        "assets.van.failures.wear": {"shape": 2, "scale_hours": 5000, "cost": 9},
        'uncertainty."assets.van.failures.wear.cost"': {"dist": "uniform", "low": 2, "high": 14},
    }
    simulated = quick(VANS, budget=0, set=changes, replications=50)["simulated"]
    assert simulated["lcc"]["stderr"] > 1
    assert simulated["baseline"]["saving"]["interval"] == pytest.approx([0, 0], abs=1e-9)


def test_a_loss_that_the_years_after_the_horizon_make_good_is_not_told_as_one():
    result = fleetlife.plan(VANS, budget="unlimited", set=TODAY, what_if=False, replications=2, engine="simpy")
    assert -result.summary["end_credit"] < result.summary["simulated"]["baseline"]["saving"]["mean"] < 0
    assert "shows no sure saving against today's practice" in result.verdict()
    assert "practice is cheaper" not in result.verdict()


def test_next_years_cash_has_the_units_that_are_bought_at_the_start():
    result = fleetlife.plan(VANS, set={"assets.van.count": 7}, what_if=False, replications=0)
    assert "Buying 3 units new at the start takes 300, outside the budget." in result.verdict()


def test_a_baseline_over_another_horizon_is_not_compared():
    changes = {"policies": {"first": {}, "today": {"set": {"horizon_years": 2}}}, "baseline": "today"}
    found = quick(VANS, set=changes, replications=2, engine="simpy")
    assert "baseline" not in found["simulated"]
    assert says.BASELINE_UNLIKE.code in codes(found)


def test_the_range_is_that_of_the_cost_and_not_of_its_mean():
    # With no interest and no purchases, the cost varies by 1 for each of a Poisson number of failures.
    changes = {
        "economics": {"discount_rate": 0},
        "assets.van.failures.flat": {"shape": 1, "scale_hours": 120, "cost": 1},
    }
    result = fleetlife.plan(VANS, budget=0, set=changes, replications=4000, what_if=False)
    failures = stats.poisson(4 * 6 * 2000 / 120)
    stated = re.search(r"from ([\d,]+) to ([\d,]+), if the inputs", result.verdict()).groups()
    exact = result.summary["cost"] - failures.mean() + failures.ppf([0.05, 0.95])
    stderr = np.sqrt(0.05 * 0.95 / 4000) / stats.norm.pdf(1.645) * failures.std()
    assert [float(end.replace(",", "")) for end in stated] == pytest.approx(exact, abs=4 * stderr + 1)


@pytest.mark.parametrize(("budget", "is_beyond"), [(0, True), ("unlimited", False)])
def test_it_repeats_the_fits_caveats_and_says_when_its_own_ages_pass_the_data(budget, is_beyond):
    data = {"warnings": [{"text": "Half the invoices are lost."}], "assets": {"van": {"data_ages": [0, 10]}}}
    result = fleetlife.plan(VANS, budget=budget, set={"source": data}, what_if=False, replications=0)
    assert source.FROM_THE_FIT.code in codes(result.summary)
    assert (source.PAST_THE_DATA.code in codes(result.summary)) == is_beyond
    assert ("to 14.5 years lies beyond the data" in result.verdict()) == is_beyond


@pytest.mark.parametrize("name", ["stored", "cars", "many"])
def test_page_one_speaks_of_the_fleet_and_not_of_the_program(name):
    for lang, opening in (("en", "Next year, replace"), ("es", "El próximo año, reemplace")):
        words = re.sub(r"<svg.*?</svg>", "", sheet(name, lang), flags=re.DOTALL)
        assert opening in words
        assert not re.search(r"closed form|forma cerrada|HiGHS|SimPy|reemplace [^.]* por \d", words)
        assert not re.search(r" --[a-z]|fleetlife run", page(name, lang).partition("<main>")[2])


def test_rounding_never_shows_spending_above_the_budget():
    changes = {"assets.car.price": 123_650, "assets.car.in_service": [{"age_years": 5}], "horizon_years": 1}
    result = fleetlife.plan(CARS, budget=123_700, set=changes, what_if=False, replications=0)
    assert "takes 123,700 of a budget of 123,700" in result.verdict()


def test_a_missing_table_names_its_option():
    with pytest.raises(KeyError, match="what_if=True"):
        planned("many").tables["curve"]


@needs_browser
def test_page_one_is_one_sheet_and_fits_a_phone(tmp_path):
    cases = [("stored", "es"), ("cars", "en"), ("many", "es")]
    head = page("cars").partition("<main>")[0].replace("</style>", "@page { size: letter }</style>")
    (tmp_path / "sheets.html").write_text(f"{head}<main>{''.join(sheet(*case) for case in cases)}</main>", "utf-8")
    chromium(tmp_path / "sheets.html", f"--print-to-pdf={tmp_path}/sheets.pdf")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "sheets.pdf").read_bytes())) == len(cases)
    assert [view["faults"] for view in measure([page("cars", "es")], tmp_path)] == [[], []]


CHOOSE = """
onload = () => {
  const page = document.querySelector("iframe").contentDocument, budget = page.querySelector("select");
  const shown = () => [...page.querySelectorAll(".outcome")].filter(part => part.offsetHeight).map(p => p.innerText);
  const seen = {opened: shown(), chosen: [], images: page.images.length};
  for (const option of budget.options) {
    budget.value = option.value;
    budget.dispatchEvent(new Event("change", {bubbles: true}));
    seen.chosen.push(shown());
  }
  document.body.textContent = JSON.stringify(seen);
};
"""


@needs_browser
def test_the_reader_moves_the_budget(tmp_path):
    frame = f'<iframe width="390" srcdoc="{html.escape(page("cars"))}"></iframe>'
    (tmp_path / "frame.html").write_text(
        f"<!DOCTYPE html><meta charset=utf-8><script>{CHOOSE}</script>{frame}", "utf-8"
    )
    seen, summary = dumped(tmp_path / "frame.html"), planned("cars").summary
    assert seen["images"] == 0
    assert "Budget a year: 24,000\xa0€. As stated." in seen["opened"][0]
    assert any(AWKWARD in shown for [shown] in seen["chosen"])
    assert len({len(point["next_year"]) for point in summary["curve"]}) > 2
    for point, [shown] in zip(summary["curve"], seen["chosen"], strict=True):
        assert f"Budget a year: {point['budget']:,.0f}\xa0€" in shown
        listed = re.search("Next year, replace (.*)", shown)[1]
        assert all(line["unit"] in listed for line in point["next_year"])
        assert f"Replacements next year\t{point['replacements'][0]}" in shown
        assert f"Spending next year (€)\t{point['spend'][0]:,.0f}" in shown
        assert f"Overdue in year 5\t{point['backlog'][-1]}" in shown
        assert f"Present cost (€)\t{point['cost']:,.0f}" in shown


@pytest.mark.parametrize(
    ("budget", "option"), [("unlimited", "no limit"), ([30_000, 20_000], "as stated, year by year")]
)
def test_a_budget_that_is_not_level_is_an_option_of_its_own(budget, option):
    result = fleetlife.plan(CARS, budget=budget, set={"horizon_years": 2}, replications=0)
    [control] = document_of(result._findings, Language()).what_if.controls
    assert control.options[control.stated] == option
