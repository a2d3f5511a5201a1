"""Page one of `fit`, on records whose costs by age can be worked out by hand."""

import pytest

from fleetlife import fit
from fleetlife.core.messages import cost_growth, fleets, tables
from fleetlife.core.notices import fields_of
from fleetlife.report.document import document_of
from fleetlife.report.fit.by_age import Years, young_and_old
from fleetlife.report.fit.caveats import gravest_warnings
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings

SALES = {"Age": list(range(2, 14)), "Price": [50_000 * 0.9**age * (1 + 0.02 * (age % 2)) for age in range(2, 14)]}
LIVES = {"time": [120, 340, 410, 560, 700, 800, 800], "failed": [1, 1, 1, 1, 1, 0, 0]}
YEARLY = {
    "unit": [unit for unit in "ABCDEF" for _ in range(4)],
    "age": [1, 2, 3, 4] * 6,
    "cost": [1000 * age + offset for offset in (-50, 50) * 3 for age in (1, 2, 3, 4)],
}


def orders(units="ABCDEF"):
    """Each unit fails 2k times in its year k, at 500 a time. Those of type "big" cost twice as much."""
    rows = [
        (unit, f"{2018 + year}-{month:02}-{10 + place}", "big" if place % 2 else "small", 1000 if place % 2 else 500)
        for place, unit in enumerate(units)
        for year in range(1, 5)
        for month in range(2, 2 + 2 * year)
    ]
    return dict(zip(("unit", "date", "type", "cost"), map(list, zip(*rows, strict=True)), strict=True))


def aged(**options):
    return fit(orders(), in_service="2019-01-01", end="2022-12-31", kijima=False, **options)


def document(result, lang="en"):
    return document_of(result._findings, Language(lang))


def test_it_leads_with_cost_by_age_and_leaves_the_statistics_to_the_appendix():
    report = document(aged())
    first = report.first_page
    assert first.decision[0].startswith("A unit has cost about 1,500 a year in year")
    costs = [float(row[1].replace(",", "")) for row in first.table.rows]
    assert costs == pytest.approx([1500, 3000, 4500, 6000], rel=0.005)  # A calendar year is not quite 365.25 days.
    assert first.decision[-1].startswith("Next") and "120 failures of 6 units" in first.facts[0].text
    assert "AIC" in " ".join(report.assumptions)
    assert "Laplace" in [row[0] for grid in report.appendix for row in grid.rows]


def test_each_class_has_its_own_costs():
    first = document(aged(by="type")).first_page
    young = {row[0]: row[3].split()[0] for row in first.table.rows}
    assert young == {"big": "2,000", "small": "1,000"} and first.figure.name == "cost_by_age"


def test_the_young_and_the_old_are_weighed_by_what_was_seen_of_them():
    years = [Years(1, 1, 10, 100), Years(2, 2, 10, 200), Years(3, 3, 9, 300), Years(4, 4, 1, 1300)]
    assert young_and_old(years) == (years[0], Years(3, 4, 10, 400))
    assert young_and_old(years[:1]) is None and young_and_old([]) is None


@pytest.mark.parametrize("options", [{}, {"by": "type"}])
def test_without_ages_it_gives_no_cost_by_age_and_says_that_there_is_no_life(options):
    result = fit(orders(), kijima=False, **options)
    assert "These records cannot give an economic life" in result.verdict()
    assert "no pueden dar una vida económica" in result.verdict("es")
    report = document(result)
    assert report.first_page.figure.name.startswith("mean_cumulative") and "--in-service" in report.hints[-1]
    assert not any("cost" in line for line in report.first_page.decision)


def test_an_older_result_without_ages_does_not_claim_wear():
    result = fit(orders(), kijima=False)
    del result._findings.summary["trend"]["over"]
    assert result.verdict().startswith("The fleet fails more and more often in calendar time")


@pytest.mark.parametrize("records, kind", [(SALES, "sales"), (LIVES, "lifetimes"), (YEARLY, "costs"), (None, "events")])
def test_every_kind_has_a_whole_first_page_with_no_command_in_its_answer(records, kind):
    result = fit(records, kind=kind) if records else aged()
    for lang in ("en", "es"):
        report = document(result, lang)
        first = report.first_page
        assert first.facts and first.table.rows and first.figure and "--" in " ".join(report.hints)
        assert not any(word in " ".join(first.answer()) for word in ("--", "fleetlife ", "AIC", "Laplace"))
        names = [chart.name for chart in report.charts()]
        assert len(names) == len(set(names))


def test_the_default_name_is_spanish_in_spanish():
    result = aged(sales=SALES, scenario=True, price=50_000, rate="8%")
    titles = " ".join(f"{chart.title} {chart.reading}" for chart in document(result, "es").charts())
    assert "equipo" in titles and "asset" not in titles


def test_the_gravest_warnings_come_first():
    kinds = (tables.OTHER_SHEETS, cost_growth.MAY_BE_INFLATION, fleets.CURRENCIES_DIFFER)
    notices = [kind(**dict.fromkeys(fields_of(kind.english), "x")) for kind in kinds]
    findings = Findings({"notices": [notice.to_data() for notice in notices]}, {})
    assert gravest_warnings(findings, records=100) == [notices[2], notices[1]]


def test_a_few_odd_rows_among_many_stay_off_page_one():
    notice = tables.LEFT_OUT(rows=tables.SEVERAL_ROWS(count=3, rows="4, 5, 6"), reason="x")
    findings = Findings({"notices": [notice.to_data()]}, {})
    assert gravest_warnings(findings, records=100) == [notice]
    assert gravest_warnings(findings, records=1000) == []
