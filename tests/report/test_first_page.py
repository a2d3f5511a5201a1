"""Page one: its order, its rounding, and what `run` puts on it."""

import re

import numpy as np
import pytest

import fleetlife
from fleetlife.core.messages import cautions, cost_growth, source
from fleetlife.report.document import Control, Document, Fact, FirstPage, Grid, Outcome, WhatIf, document_of
from fleetlife.report.render.page import page_of
from fleetlife.report.render.terminal import text_of
from fleetlife.report.wording.caveats import beyond_the_data, with_warnings
from fleetlife.report.wording.language import Language, rounded
from fleetlife.results.findings import Findings

FIRST = FirstPage(
    decision=["DECISION"],
    saving="SAVING",
    cost_range="RANGE",
    facts=[Fact("Rate", "FACT")],
    caveats=["CAVEAT1", "CAVEAT2", "CAVEAT3"],
    table=Grid("TABLE", ["a"], [["b"]]),
    checks="CHECKS",
)
DOCUMENT = Document("Title", first_page=FIRST, assumptions=["METHOD"], hints=["HINT"])
WORDS = r"DECISION|SAVING|RANGE|FACT|CAVEAT\d|TABLE|CHECKS|METHOD|HINT|WARNING\d|NOTE"


def simulated(scenario, replications=2, **options):
    return fleetlife.run(scenario, replications=replications, engine="simpy", **options)


def test_each_medium_keeps_the_order_and_only_the_terminal_has_hints():
    notices = [cautions.UNUSED_FUND_RATE(method="NOTE"), *(cautions.UNUSED_SPARE().at(f"WARNING{n}") for n in (1, 2))]
    page = page_of(DOCUMENT, Findings.of("life", {}, {}, notices), Language())
    opening = "DECISION SAVING RANGE FACT CAVEAT1 CAVEAT2"
    assert " ".join(re.findall(WORDS, page)) == f"{opening} TABLE CHECKS CAVEAT3 WARNING1 WARNING2 NOTE METHOD"
    assert "Further warnings in the appendix: 3." in page and "script" not in page
    assert " ".join(re.findall(WORDS, text_of(DOCUMENT, 80, "utf-8"))) == f"{opening} CAVEAT3 TABLE CHECKS HINT"
    assert " ".join(re.findall(WORDS, " ".join(DOCUMENT.sentences(Language())))) == f"{opening} CAVEAT3 CHECKS"


def test_the_sheet_has_a_warning_without_its_flags_and_the_appendix_and_the_terminal_have_it_whole():
    notice = cost_growth.MAY_BE_INFLATION()
    document = Document("Title", first_page=FirstPage(["DECISION"], caveats=[notice], checks="CHECKS"))
    sheet, appendix = page_of(document, Findings.of("fit", {}, {}, [notice]), Language()).split("CHECKS")
    assert "may be inflation." in sheet and "--inflation" not in sheet
    assert appendix.count("--inflation") == text_of(document, 500, "utf-8").count("--inflation") == 1
    assert "--inflation" not in " ".join(document.sentences(Language()))


def test_a_doubt_of_the_input_takes_second_place_and_one_from_the_fit_only_what_is_left():
    free, fitted = cautions.UNUSED_SPARE(), source.FROM_THE_FIT(caveat=cost_growth.MAY_BE_INFLATION())
    assert with_warnings(["one", "", "two"], Findings.of("run", {}, {}, [fitted, free])) == ["one", free, "two"]
    assert with_warnings(["one", "two"], Findings.of("run", {}, {}, [fitted])) == ["one", "two"]
    assert with_warnings(["one"], Findings.of("run", {}, {}, [fitted])) == ["one", fitted]


def test_a_type_is_said_only_once_to_lie_beyond_its_data():
    said = [source.PAST_THE_DATA(answer=answer, asset=asset, oldest=1) for asset in "ab" for answer in "xy"]
    assert beyond_the_data(Findings.of("life", {}, {}, said)) == [said[0], said[2]]


def test_a_what_if_needs_every_combination():
    with pytest.raises(ValueError, match="Each combination"):
        WhatIf([Control("Rate", ["5%", "8%"], stated=0)], {(0,): Outcome(["Only one."])})


@pytest.mark.parametrize(
    ("amount", "gap", "shown"),
    [
        (1_093_929, None, 1_090_000),
        (1_093_929, 2104, 1_093_900),
        (1_093_929, 1e-6, 1_093_930),
        (-80_422, None, -80_400),
        (999_700, None, 1_000_000),
        (0.012345, None, 0.0123),
        (0, 5, 0),
    ],
)
def test_money_is_rounded_to_the_figures_that_mean_something(amount, gap, shown):
    assert rounded(amount, gap) == shown


@pytest.mark.parametrize("name", ["certain", "choice", "station"])
def test_page_one_has_no_word_of_the_method_or_the_terminal(folder_of, name):
    page = (folder_of(name) / "report.html").read_text("utf-8")
    sheet = re.search(r'<div class="sheet".*?checks">.*?</div>', page, re.DOTALL)[0]
    assert not re.findall(r"(?i)closed form|simpy|theory|±|interval|replication", sheet)
    assert "--set" not in page and sheet.count("<svg") == sheet.count("<table") == 1


def test_the_saving_is_against_the_baseline(machine):
    # By hand: keeping costs 480,000; replacing at 2 years 260,000; and every year 440,000.
    machine["policies"] = {"keep": {}, "at-1": {"replace": {"at_years": 1}}, "at-2": {"replace": {"at_years": 2}}}
    result = simulated(machine | {"baseline": "keep"})
    assert (
        """That policy saves 220,000 USD (45.8%) over 4 years against today's practice, "keep".""" in result.verdict()
    )
    savings = {name: policy["saving"]["mean"] for name, policy in result.summary["policies"].items()}
    assert savings == pytest.approx({"keep": 0, "at-1": 40_000, "at-2": 220_000})
    pairs = result.tables["differences"].set_index(["policy", "against"])["mean"].to_dict()
    assert pairs == pytest.approx({("at-1", "at-2"): 180_000, ("keep", "at-2"): 220_000, ("keep", "at-1"): 40_000})
    assert 'stay with "at-2"' in simulated(machine | {"baseline": "at-2"}).verdict()


def test_differences_are_paired_and_the_range_is_the_spread_of_the_cost(machine):
    machine["assets"]["digger"]["failures"] = {"any": {"per_year": [2, 3, 4, 5], "cost": 5000}}
    machine["policies"] = {"keep": {}, "at-1": {"replace": {"at_years": 1}}, "at-2": {"replace": {"at_years": 2}}}
    result = simulated(machine, 100, per_replication=True)
    costs = result.tables["replications"].pivot(index="replication", columns="policy", values="lcc")
    assert len(result.summary["differences"]) == 3
    for pair in result.summary["differences"]:
        difference = costs[pair["policy"]] - costs[pair["against"]]
        assert (pair["mean"], pair["stderr"]) == pytest.approx((difference.mean(), difference.sem()))
    stated = re.search(r"from ([\d,]+) to ([\d,]+) USD", result.verdict()).groups()
    assert [int(end.replace(",", "")) for end in stated] == pytest.approx(
        np.percentile(costs["at-2"], [5, 95]), abs=500
    )


def test_a_baseline_must_be_a_policy(machine):
    machine |= {"policies": {"every-2": {}}, "baseline": "every2"}
    with pytest.raises(fleetlife.InputError, match='baseline: there is no policy "every2".*every-2'):
        fleetlife.load(machine)
    others = simulated(machine | {"baseline": "every-2"}, set={"policies": {"a": {}}}).summary
    assert others["baseline"] is None and "baseline_replaced" in [notice["code"] for notice in others["notices"]]


def test_a_baseline_does_not_hinder_the_study_of_another_policy(machine):
    machine |= {"policies": {"keep": {}, "p": {"replace": {"at_years": 1}}}, "baseline": "keep"}
    result = fleetlife.optimize(machine, {"policies.p.replace.at_years": [1, 2]}, replications=2, engine="simpy")
    assert result.summary["best"]["values"] == {"policies.p.replace.at_years": 2}


def test_the_decision_names_the_units_that_are_due(machine):
    ages = {"old": 2.5, "nearly": 1.5, "young": 0.5}
    machine["assets"]["digger"] |= {"in_service": [{"name": name, "age_years": age} for name, age in ages.items()]}
    machine["policies"] = {"at-2": {"replace": {"at_years": 2}}}
    verdict = simulated(machine).verdict()
    assert "with 2 replacements. Due for replacement by age: old (2.5 years) and nearly (1.5 years)." in verdict


def test_page_one_is_all_about_the_policy_to_go_by(machine):
    machine["horizon_years"] = 10
    machine["economics"]["discount_rate"] = 0.08
    machine["assets"]["digger"]["annual_costs"] = {"service": {"first": 5000, "step": 4000}}
    machine["policies"] = {"at-8": {"replace": {"at_years": 8}}, "at-10": {"replace": {"at_years": 10}}}
    result = simulated(machine | {"baseline": "at-10"})
    first, policies = document_of(result._findings, Language()).first_page, result.summary["policies"]
    assert result.summary["best_policy"] == "at-10"
    assert 'follow "at-8"' in first.decision[0] and '"at-8"' in first.figure.title
    assert f"{rounded(policies['at-8']['lcc']['mean']):,.0f}" in first.cost_range
    yearly = policies["at-10"]["endless_eac"]["mean"] - policies["at-8"]["endless_eac"]["mean"]
    assert f"In the long run it saves {rounded(yearly):,.0f} USD" in first.saving


def test_policies_past_the_sheet_are_listed_once(result_of):
    document = document_of(result_of("awkward")._findings, Language())
    assert [len(grid.rows) for grid in document.opening_tables()] == [6, 6]
    assert len({row[0] for grid in document.opening_tables() for row in grid.rows}) == 12


def test_default_names_are_spanish_in_spanish(machine):
    machine["assets"] = {"asset": machine["assets"]["digger"]}
    verdict = simulated(machine).verdict("es")
    assert "«equipo»" in verdict and "asset" not in verdict


def test_page_one_names_its_data_and_an_answer_beyond_them(machine):
    source = {"files": [{"name": "orders.xlsx", "date": "2024-06-30"}], "assets": {"digger": {"data_ages": [0, 1]}}}
    verdict = simulated(machine | {"source": source}).verdict()
    assert "Data: orders.xlsx, to 2024-06-30." in verdict and "lies beyond the data" in verdict
