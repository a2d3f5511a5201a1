"""Logs that would give a plausible wrong number if they were taken at face value."""

import itertools
import math
import re

import numpy as np
import pytest
from pydantic import TypeAdapter
from scipy import stats

import fleetlife
from fleetlife import InputError, fit
from fleetlife.core.notices import VERBATIM, Notice
from fleetlife.records.models.history import History
from fleetlife.records.models.trend import trend_tests
from fleetlife.report.document import document_of
from fleetlife.report.fit.reading import doubtful_rows
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings
from fleetlife.results.reading import MOST_REASONS, LogSummary


def method(result):
    return " ".join(document_of(result._findings, Language()).assumptions)


def fitted(text, **options):
    header, *rows = (line.split(",") for line in text.split("|"))
    return fit(dict(zip(header, map(list, zip(*rows, strict=True)), strict=True)), **{"kijima": False, **options})


@pytest.mark.parametrize("header", ["Tipo de mantención", "Naturaleza"])
def test_preventive_jobs_are_not_failures_whatever_the_header(header):
    summary = fitted(f"Horas,{header}|100,Pana|200,Mantención preventiva|350,Correctiva|500,Imprevisto").summary
    assert summary["power_law"]["shape"] == pytest.approx(3 / math.log(5 * 500 / 350))


@pytest.mark.parametrize("header", ["Centro de costo", "Cost center", "Costo acumulado", "Costo por hora", "Unit cost"])
def test_what_is_not_the_cost_of_a_job(header):
    assert fitted(f"time,{header}|100,4100|350,4100|500,4200").summary["costs"] is None


def test_a_column_of_currencies_or_units():
    assert fitted("time,cost,Moneda|1,5,UF|4,7,UF").summary["costs"]["currency"] == "UF"
    with pytest.raises(InputError, match=r"several currencies \(CLP, USD\)"):
        fitted("time,cost,Moneda|1,5,USD|4,7000,CLP")
    with pytest.raises(InputError, match=r"several units \(days, hours\)"):
        fitted("time,UM|1,h|4,días")


@pytest.mark.parametrize(
    "text",
    [
        "Installed,Failure date|2020-01-01,2020-04-10|2020-01-11,2020-01-31|2020-12-01,",
        "Serial,Installed,Date,Reason|a,2020-01-01,2020-04-10,failure|b,2020-01-11,2020-01-31,failure|c,2020-12-01,,",
    ],
)
def test_a_life_with_no_failure_date_survives(text):
    with pytest.raises(InputError, match="row 4.*--end DATE"):
        fitted(text, skip_bad_rows=True)
    summary = fitted(text, end="2020-12-31").summary
    assert summary["exponential"]["mean_time"] == pytest.approx((100 + 20 + 30) / 2)


@pytest.mark.parametrize(
    "text", ["hours,failures|100,3|200,8", "Horas,Fallas acumuladas|100,3|200,8", "unit,time,No failures|A,5,3|B,9,8"]
)
def test_numbers_of_failures_are_never_ignored(text):
    with pytest.raises(InputError, match="holds numbers of failures"):
        fitted(text)


def test_a_count_of_zero_is_no_failure():
    data = fitted("Horas,Cantidad de fallas|100,2|200,2|300,0").summary["data"]
    assert (data["failures"], data["exposure"], data["units_observed_to_last_failure"]) == (4, 300, 0)
    assert fitted("hours,failures|100,1|200,1|300,0").summary["data"]["failures"] == 2


def yearly(values):
    return "Fecha,Horas|" + "|".join(f"{2001 + i}-01-15,{value}" for i, value in enumerate(values))


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (yearly([1000, 2000, 3000, 4000, 5000, 60000]), {}, "(row 7): a time far from"),
        (yearly([2, 3, 8]), {}, "--times dates"),
        ("date|2010-01-15|2011-01-15|1900-01-01|2013-01-15|2014-01-15", {}, "(row 4): a time far from"),
        ("date|2010-01-15|2011-01-15|2113-01-15", {}, "(row 4): a failure dated in the future"),
        ("time,Estado OT|1,Cerrada|3,Anulada|4,Cerrada", {}, "left out 1 row (row 3): a cancelled work order"),
        ("time,Falla|1,Sello|3,|4,Eje", {}, "(row 3): no fault named"),
        ("time,type|5,f|8,preventive|3,f", {"kind": "lifetimes"}, "(row 3): a job other than a failure"),
        ("Horas (miles)|1|3|4", {}, "not multiplied out"),
        ("date|2020-03-01|15/01/2020|2020-05-02|20/02/2020|2020-10-03", {}, "swapped their day and month"),
        ("unit,time|A,5|A,3|A,9", {}, "--times gaps"),
        ("unit,date|" + "|".join(f"{u},{y}-01-15" for u in range(10) for y in (2010, 2011, 2015)), {}, "and 2 more"),
        ("hours,cost (k$)|1,5|4,7", {"inflation": "3%", "time_unit": "days"}, "as --time-unit says"),
    ],
)
def test_each_warning_is_given_in_both_languages(text, options, warning):
    summary = fitted(text, **options).summary
    assert warning in " ".join(summary["warnings"])
    for notice in map(Notice.from_data, [*summary["notices"], *summary["reading"].get("row_reasons", [])]):
        assert not notice.is_a(VERBATIM)
        assert notice.text("es") != notice.text()
        assert not re.search(r"\b(more|rows?|blank)\b", notice.text("es"))
    account = {key: summary[key] for key in LogSummary.__annotations__}
    assert TypeAdapter(LogSummary).validate_python(account, strict=True) == account


def test_a_refused_cell_is_named_in_both_languages():
    with pytest.raises(InputError) as caught:
        fitted("unit,time,event|A,5,end|A,7,failure|A,9,failure")
    assert caught.value.text().endswith(
        """, row 3, column "time": "7" is after the end of the unit's observation. Correct the one or the other. """
        "If the times are those between events, give --times gaps. The same holds for 1 row (row 4)."
    )
    assert ", fila 3, columna «time»: «7» es posterior al fin" in caught.value.text("es")
    assert caught.value.text("es").endswith("--times gaps. Lo mismo ocurre en 1 fila (fila 4).")


def test_the_report_words_each_reason_that_it_shows_however_many_there_are():
    unreadable = "|".join(f"x{number}" for number in range(2 * MOST_REASONS))
    result = fitted(f"time|1|3|4|{unreadable}", skip_bad_rows=True)
    findings = Findings(result.summary, {"rows": result.tables["rows"].to_dict("list")})
    (grid,) = doubtful_rows(findings, Language("es"))
    assert len(grid.rows) == len(result.summary["reading"]["row_reasons"]) == MOST_REASONS
    assert grid.rows[0] == ["«time» dice «x0», que no es un número", "no", "1", "5"]
    assert all(reason.endswith("que no es un número") for reason, *_ in grid.rows)


def test_an_even_log_raises_no_warning():
    assert fitted(yearly(range(1000, 12_000, 1000))).summary["warnings"] == []


def test_lives_of_one_unit_are_not_sorted_into_ages():
    with pytest.raises(InputError, match="--times gaps"):
        fitted("unit,TTF|A,50|A,20|A,70")


def test_gaps_that_shorten_steadily_are_wear_and_kijima_is_not_crowned():
    result = fit({"time": np.cumsum([49, 46, 43, 37, 24, 18, 17, 16])})
    assert result.summary["trend"]["laplace_p"] > 0.2 and result.summary["trend"]["verdict"] == "probably wearing out"
    assert "order of the gaps, p = 0.008" in method(result)
    assert result.summary["kijima1"] and not any("kijima" in row["model"] for row in result.summary["ranking"])


def test_the_gap_statistic_is_standard_over_all_orders():
    def statistic(one, other):
        age = np.append(np.cumsum(one), np.cumsum(other))
        spans = np.zeros(2), np.full(2, 99.0), np.arange(2), np.zeros(2, bool)
        return trend_tests(History(*spans, np.repeat([0, 1], [4, 2]), age))["gap_ranks"]

    orders = itertools.product(itertools.permutations([1.0, 3, 3, 9]), itertools.permutations([2.0, 7]))
    values = [statistic(*order) for order in orders]
    assert [np.mean(values), np.var(values)] == pytest.approx([0, 1])


def test_lifetimes_by_mode_count_other_modes_as_survivals():
    time, count = np.array([90, 150, 400, 310, 350, 420, 500.0]), np.array([2, 2, 1, 3, 1, 2, 4])
    mode = np.array(["seal"] * 3 + ["shaft"] * 3 + [""])
    lives = {"days": time, "failed": 1 * (mode != ""), "mode": mode, "count": count, "cost": [5, 5, 5, 9, 9, 9, ""]}
    result = fit(lives, scenario=True, price=100, rate=0.1)
    for name, cost in (("seal", 5), ("shaft", 9)):
        sample = stats.CensoredData.right_censored(np.repeat(time, count), np.repeat(mode != name, count))
        shape, _, scale = stats.weibull_min.fit(sample, floc=0)
        found, written = result.summary["modes"][name]["weibull"], result.scenario.assets["asset"].failures[name]
        assert [found["shape"], found["scale"]] == pytest.approx([shape, scale], rel=1e-4)
        assert [written.scale_hours, written.cost] == pytest.approx([24 * scale, cost], rel=1e-4)


def test_a_small_lead_of_a_kijima_model_is_put_down_to_chance():
    result = fit({"time": np.cumsum(np.random.default_rng(0).exponential(size=60)[30:]) ** 0.5})
    assert result.summary["kijima_lead_is_clear"] is False and "Chance often" in method(result)


def test_jobs_of_a_kind_with_no_costs_are_not_said_to_be_averaged():
    events = ["failure", "inspection"] * 6
    log = {"Age": list(range(500, 6500, 500)), "Event": events, "Cost": [900, None] * 5 + [None, None]}
    said = {n["code"]: n["text"] for n in fleetlife.fit(log).summary["notices"]}
    assert "6 rows" in said["fit_kind_without_costs"] and "1 row " in said["fit_missing_costs_averaged"]
