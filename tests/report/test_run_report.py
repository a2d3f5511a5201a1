"""The words and figures of `run`."""

import copy
import io
import re
from html.parser import HTMLParser
from pathlib import Path

import matplotlib
import pytest
from matplotlib.text import Text

import fleetlife
from fleetlife.report.document import Chart, document_of
from fleetlife.report.render import style
from fleetlife.report.render.figures import figure_of
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings
from fleetlife.results.upgrade import notice_of_sentence

REFERENCE = Path(__file__).parents[2] / "docs" / "reference"


class Page(HTMLParser):
    def __init__(self, folder):
        super().__init__()
        self.tags, self.ids, self.links, self.text, self.drawn = [], [], [], [], []
        self.feed((folder / "report.html").read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.ids += [value for key, value in attributes if key == "id"]
        self.links += [value for key, value in attributes if key.endswith(("href", "src"))]

    def handle_data(self, data):
        if data.strip() and self.tags[-1] != "style":
            (self.drawn if self.tags[-1] == "text" else self.text).append(data.strip().replace("\xa0", " "))


def chart_of(result, name):
    return next(part for part in document_of(result._findings, Language()).body if getattr(part, "name", "") == name)


def simulated(scenario, replications=2):
    return fleetlife.run(scenario, replications=replications, engine="simpy")


def test_the_verdict_gives_the_answer_worked_by_hand(result_of):
    # Two machines at 100,000 with 30,000 of service each, against one with 380,000.
    assert result_of("choice").verdict().split("\n")[:6] == [
        'For one unit of "digger", follow "every-2": replace at 2 years of age.',
        "Next year's cash is 10,000 USD, besides the opening purchase.",
        'That policy saves 220,000 USD (45.8%) over 4 years against "keep".',
        "Expect a cost of 260,000 USD over 4 years. The simulated cost does not vary, so it is as sure as its inputs.",
        'The economic life of "digger" is 2 years, at 65,000 USD a year for each unit.',
        "Units: 1, bought new. Price new: 100,000 USD. Resale: none counted. Discount rate: 0%. Horizon: 4 years, in "
        "present value. Data: no source or date stated.",
    ]
    *_, caveat, checks = result_of("choice").verdict().split("\n")
    assert caveat.startswith('Take care: No resale value is counted for "digger".')
    assert checks == "Checks: an independent calculation agrees."
    assert "Esa política ahorra 220.000 USD (45,8 %) en 4 años frente a «keep»." in result_of("choice").verdict("es")


def test_the_verdict_owns_up_to_ties(machine):
    machine["policies"] = {"a": {}, "b": {}}
    assert 'The cost is exactly the same under "b".' in simulated(machine).verdict()
    machine["assets"]["digger"]["failures"] = {"any": {"per_year": [9] * 4, "cost": 1000}}
    # At a constant rate, this only moves money between the failures' cost and their number.
    machine["policies"]["b"] = {"set": {"assets.digger.failures.any": {"per_year": [4.5] * 4, "cost": 2000}}}
    verdict = simulated(machine, 50).verdict()
    assert verdict.startswith("No policy is clearly cheapest") and "cannot tell it apart" in verdict
    assert "saves" not in verdict


def test_a_life_at_the_last_age_is_not_called_an_economic_life(machine):
    machine["assets"]["digger"]["annual_costs"] = {"service": 1000}
    assert '"digger" has no economic life: it pays to keep it to 60 years' in simulated(machine).verdict()


def test_a_disagreement_with_theory_is_said_plainly(result_of):
    findings = copy.deepcopy(result_of("choice")._findings)
    findings.summary["policies"]["keep"]["closed_form"]["comparison"]["agrees"] = False
    verdict = fleetlife.Result(findings).verdict()
    assert 'A check failed: for "keep"' in verdict and "an independent calculation does NOT agree" in verdict
    assert "a simplified calculation differs by" in result_of("station").verdict()


@pytest.mark.filterwarnings("error")
def test_one_replication_of_part_of_a_year_at_no_cost_still_has_a_report(machine, tmp_path):
    machine |= {"horizon_years": 0.5, "currency": "", "policies": {"a": {}, "b": {"replace": {"at_years": 0.2}}}}
    machine["assets"]["digger"] = {"price": 0, "failures": {"any": {"per_year": [9], "cost": 0}}}
    simulated(machine, 1).save(tmp_path)
    page = Page(tmp_path)
    assert page.drawn and not re.search(r"\b(None|nan|inf)\b", " ".join(page.text + page.drawn))


def test_names_stay_text_on_the_page_which_needs_nothing_else(folder_of, names):
    page = Page(folder_of("awkward"))
    assert not {"script", "img", "b", "i", "r"} & set(page.tags)
    shown = [name.strip().replace("\x07\x1b", r"\x07\x1b") for name in names]
    assert set(shown) <= set(page.text)
    assert {name for name in shown if len(name) < 28} <= {text.lstrip("\u200b") for text in page.drawn}
    assert len(page.ids) == len(set(page.ids))
    assert all(link == "data:," or link.removeprefix("#") in page.ids for link in page.links)


def test_the_spanish_page_has_no_english_and_no_decimal_points(folder_of):
    page = Page(folder_of("station", "es"))
    text = " ".join(piece for piece in page.text + page.drawn if "numpy" not in piece)
    english = r"\b(the|of|and|is|in|to|for|years?|costs?|mean|policy|failures?|purchases?|crews?|spares?|million)\b"
    assert not re.findall(english, re.sub(r"\S+\.bomba\S*|(fleet|spares|policies)\.\S+", "", text), re.IGNORECASE)
    assert not re.findall(r"\d\.\d{1,2}\b|\b0\.\d", text)
    assert {"Cuadrillas", "Repuestos", "Garantía", "Datos inciertos", "Compras", "La banda con datos conocidos"} <= {
        *page.text,
        *page.drawn,
    }


def test_figures_leave_matplotlib_as_it_was_and_can_be_saved(result_of):
    with matplotlib.rc_context({"font.size": 31, "text.usetex": True}):
        before = dict(matplotlib.rcParams)
        figures = result_of("certain").figures()
        assert dict(matplotlib.rcParams) == before
    assert list(figures) == ["budget", "lcc_distribution", "eac", "cost_by_category", "yearly_cost", "cumulative_cost"]
    assert [bar.get_height() for bar in figures["budget"].axes[0].patches] == [10_000, 20_000, 150_000, 200_000]
    assert figures["budget"].axes[0].get_ylabel() == "Spending (thousand USD)"
    figures["eac"].savefig(io.BytesIO(), format="png")


def test_names_stay_text_in_a_figure_that_the_user_saves():
    def draw(axes):
        for name in ("_x", "$x^$"):
            axes.plot([1, 2], [1e3, 2e7], label=style.label(name))
        axes.set_xticks([1, 2], style.labels(["$y^$", "\x07"]))
        axes.set_yscale("log")
        style.legend(axes)

    figure = figure_of(Chart("", "$z^$", "", draw), Language("es"))
    figure.savefig(io.BytesIO(), format="png")
    assert {"\u200b_x", "$x^$", "$y^$", "$z^$", r"\x07", "10.000"} <= {t.get_text() for t in figure.findobj(Text)}


@pytest.mark.parametrize("is_older_result", [False, True])
def test_the_timeline_shows_standby_only_where_there_is_some(machine, is_older_result):
    machine["assets"]["digger"] |= {"count": 2, "duty": 1}
    machine["policies"] = {"p": {"overhaul": {"every_hours": 8760, "duration_hours": 876}}}
    result = simulated(machine)
    if is_older_result:
        del result.summary["policies"]["p"]["timeline_standby"]
    axes = figure_of(chart_of(result, "timeline"), Language()).axes[0]
    [standby] = [lines for lines in axes.collections if lines.get_label() == "On standby"]
    spans = sorted((round(a[0], 6), round(b[0], 6), a[1]) for a, b in standby.get_segments())
    assert spans == [(0, 1, 1), (1.1, 2, 0), (2.1, 3, 1), (3.1, 4, 0)]


def test_the_units_on_standby_follow_a_policys_own_duty(machine):
    machine["assets"]["digger"] |= {"count": 3, "duty": 2, "in_service": [{"name": "old", "age_years": 1}]}
    rules = {"replace": {"at_years": 2}}
    machine["policies"] = {"two": rules, "one": rules | {"set": {"assets.digger.duty": 1}}}
    policies = simulated(machine).summary["policies"]
    assert policies["two"]["timeline_standby"] == {"digger": ["digger 3"]}
    assert policies["one"]["timeline_standby"] == {"digger": ["digger 2", "digger 3"]}


def test_long_names_that_differ_only_in_the_middle_get_different_labels():
    labels = style.labels(["a" * 50 + middle + "z" * 50 for middle in "12"])
    assert len(set(labels)) == 2 and max(map(len, labels)) < 35


def test_a_result_with_no_scenario_has_none():
    assert fleetlife.Result(Findings.of("fit", {}, {})).scenario is None


def test_the_manual_names_every_key_table_and_column(result_of):
    def keys(data):
        return {word for key, value in data.items() for word in (key, *keys(value))} if isinstance(data, dict) else ()

    result = result_of("station")
    manual = "".join((REFERENCE / page).read_text("utf-8") for page in ("run.md", "results.md"))
    used = keys(result.summary | {"scenario": None}) | keys(result._findings.tables)
    named = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", manual))))
    assert used - named == {"salud", "bomba", "sello", "energía", "assets.bomba.price"}


def test_the_warnings_of_a_run_are_put_into_spanish(machine):
    wide = {"dist": "normal", "mean": 10, "sd": 10}
    machine["spares"] = {"idle": {"stock": 1, "lead_time_hours": wide}}
    machine["assets"]["digger"] |= {
        "resale": {"method": "straight-line", "years": 4, "salvage": 0, "rate": 0.1},
        "failures": {"any": {"per_year": [1] * 4, "cost": wide}},
        "health": {"normal_life_hours": 1e5, "modifiers": {"dust": {"by_month": [1, 1.1]}}},
    }
    changes = {"horizon_years": 3, "assets.digger.annual_costs.oil": 5, "assets.digger.resale": [2e5] * 4}
    machine["policies"] = {"a": {"overhaul": {"every_years": 1, "step_months": 6}}, "b": {"set": changes}}
    machine["uncertainty"] = {"spares.idle.price": {"dist": "normal", "mean": 1000, "sd": 1000}}
    result = fleetlife.run(machine, replications=5, precision=1e-9, engine="simpy")
    warnings, spanish = result.summary["warnings"], [notice.text("es") for notice in result._findings.notices]
    assert len(warnings) >= 12 and not set(warnings) & set(spanish)
    assert any("el 15,9 % de los valores" in warning for warning in spanish)
    assert [notice_of_sentence(warning).text("es") for warning in warnings] == spanish
