"""Page one of `life`: what it says, what it leaves to others, and how it looks and answers in a browser."""

import html
import re
from functools import cache
from pathlib import Path

import pytest

import fleetlife
from building import unit
from fleetlife.report.document import Grid, document_of
from fleetlife.report.render.page import page_of
from fleetlife.report.wording.language import Language
from life.test_what_if import JOBS, fleet, with_a_successor
from report.test_browser import chromium, dumped, measure
from report.test_browser import pytestmark as needs_browser

STORED = Path(__file__).parents[1] / "stored" / "format-1" / "life"
FATAL = {"shape": 3, "scale_hours": 5000, "cost": 9000, "repair": "replace"}
AWKWARD = "</script><b>&amp;"
STUDIES = {
    "earthmover": lambda: fleetlife.economic_life("earthmover"),
    "fleet": lambda: fleetlife.economic_life(fleet(policy=JOBS, top={"baseline": "p"}, resale=None), closed_form=True),
    "successor": lambda: fleetlife.economic_life(with_a_successor()),
    "part": lambda: fleetlife.economic_life(unit(5, 0.08, price=2000, hours_per_year=6000, failures={"wear": FATAL})),
    "released": lambda: fleetlife.load_result(STORED),
}


@cache
def studied(name):
    return STUDIES[name]()


def document(result, lang="en"):
    return document_of(result._findings, Language(lang))


def page(result, lang="en"):
    return page_of(document(result, lang), result._findings, Language(lang))


def test_the_decision_comes_first_with_round_money():
    assert studied("earthmover").verdict().splitlines()[:3] == [
        'Replace "earthmover" at 3 years.',
        "That costs 99,600 USD a year for each unit, its purchase included. Any age from 1 to 7 years is within 1%.",
        "Today's practice is not stated. Against keeping each unit for 15 years, this saves 5,970 USD a year.",
    ]


@pytest.mark.parametrize("lang", ["en", "es"])
@pytest.mark.parametrize("name", STUDIES)
def test_page_one_has_no_method_or_command_and_no_table_comes_twice(name, lang):
    result, parts = studied(name), document(studied(name), lang)
    assert not re.search(r"closed form|forma cerrada|SimPy|fleetlife |--\w|\w_\w|`|por \d", result.verdict(lang))
    titles = [part.title for part in (*parts.opening_tables(), *parts.body, *parts.appendix) if isinstance(part, Grid)]
    assert len(titles) == len(set(titles))
    assert "optimum" not in [getattr(part, "name", "") for part in (parts.first_page.figure, *parts.body)]
    assert {"eac", "optimum"} <= {chart.name for chart in parts.charts()}


def test_units_come_in_the_order_of_the_result_and_scrap_is_the_first_caveat():
    summary, first = studied("fleet").summary, document(studied("fleet")).first_page
    due = [row["unit"] for row in summary["due"]["units"]]
    assert len(due) > 1 and [row[0] for row in first.table.rows if row[1] == "now"] == due[:6]
    assert f"The bill is {summary['due']['purchases']:,.0f}." in " ".join(first.decision)
    life = summary["assets"]["unit"]
    saving = float(f"{18 * (life['baseline']['eac'] - life['eac']):.3g}")
    assert f"{saving:,.0f} a year for the 18 units against today's practice" in first.saving
    assert first.caveats[0].startswith("No resale value is given")


def test_a_practice_that_is_cheaper_is_not_called_a_saving():
    data = fleet(policy={"overhaul": {"every_years": 1, "cost": 50_000}}, top={"baseline": "now"}, in_service=None)
    data["policies"]["now"] = {"replace": {"at_years": 8}}
    assert 'today\'s practice, "now", is cheaper' in fleetlife.economic_life(data).verdict()


def test_a_unit_that_is_due_only_for_want_of_figures_is_said_to_be():
    data = fleet(resale=[50_000] * 15, in_service=[{"name": "old", "age_years": 15}, {"age_years": 1}])
    data["policies"]["p"] = {"replace": {"at_years": 15}}
    assert 'No figures reach past the present age of "old"' in fleetlife.economic_life(data).verdict()


def test_a_part_s_life_is_in_months_and_is_the_least_of_its_table():
    first = document(studied("part")).first_page
    assert first.decision[0] == 'Replace "unit" at 4.9 months (2,460 operating hours) or at failure.'
    assert "(best)" in min(first.table.rows, key=lambda row: float(row[1].replace(",", "")))[0]


def test_a_cost_table_s_default_names_do_not_show(tmp_path):
    (tmp_path / "costes.csv").write_text("Año;Mantenimiento\n1;1000\n2;9000\n3;40000\n", "utf-8")
    result = fleetlife.economic_life(tmp_path / "costes.csv", price=20_000, rate=0.1)
    assert document(result, "es").title == "Cuándo reemplazar"
    assert result.verdict("es").startswith("Reemplace la unidad a los 2 años.")
    assert "Datos: costes.csv, sin fecha" in result.verdict("es") and "asset" not in page(result, "es")


@needs_browser
def test_page_one_is_one_sheet_and_fits_a_phone(tmp_path):
    pages = [page(studied(name), "es") for name in ("fleet", "successor", "part")]
    assert [view["faults"] for view in measure(pages, tmp_path)] == [[]] * 6
    sheets = "".join(re.search(r'<div class="sheet".*?checks">.*?</div>', text, re.DOTALL)[0] for text in pages)
    (tmp_path / "sheets.html").write_text(f"{pages[0].split('<main>')[0]}<main>{sheets}</main>", "utf-8")
    chromium(tmp_path / "sheets.html", f"--print-to-pdf={tmp_path}/sheets.pdf")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "sheets.pdf").read_bytes())) == len(pages)


CHOOSE = """
onload = () => {
  const page = document.querySelector("iframe").contentDocument, controls = [...page.querySelectorAll("select")];
  const shown = () => [...page.querySelectorAll(".outcome")].filter(part => part.offsetHeight).map(p => p.innerText);
  const seen = [shown()];
  ["12%", "None"].forEach((wanted, place) => {
    controls[place].selectedIndex = [...controls[place].options].findIndex(option => option.text === wanted);
    controls[place].dispatchEvent(new Event("change", {bubbles: true}));
    seen.push(shown());
  });
  document.body.textContent = JSON.stringify(seen);
};
"""


@needs_browser
def test_the_controls_show_what_set_gives(tmp_path):
    data = fleet(in_service=[{"name": AWKWARD, "age_years": 14}, {"age_years": 8}, {"age_years": 2}])
    frame = f'<iframe srcdoc="{html.escape(page(fleetlife.economic_life(data)))}"></iframe>'
    (tmp_path / "frame.html").write_text(
        f"<!DOCTYPE html><meta charset=utf-8><script>{CHOOSE}</script>{frame}", "utf-8"
    )
    dearer = {"economics.discount_rate": 0.12}
    choices = [{}, dearer, dearer | {"assets.unit.resale": [0] * 30}]
    for [shown], changes in zip(dumped(tmp_path / "frame.html"), choices, strict=True):
        summary = fleetlife.economic_life(data, set=changes).summary
        life, due = summary["assets"]["unit"], summary["due"]["units"]
        assert f"at {life['years']} years. That costs {round(life['eac'], -2):,.0f} a year" in shown
        assert f"Replace {len(due)} of the 3 units" in shown and AWKWARD in shown
