"""The ways in which a log can be written, and what is questioned."""

import datetime
import math

import pytest

from fleetlife import InputError, fit

LOG = "unit,time,event\nA,100,failure\nA,350,failure\nA,500,failure\nA,600,end\nB,420,failure\nB,600,end\nC,600,end\n"
SHAPE = 4 / sum(math.log(600 / time) for time in (100, 350, 500, 420))
SCALE = 600 * (3 / 4) ** (1 / SHAPE)


@pytest.fixture
def fitted(tmp_path):
    def result(text, **options):
        (tmp_path / "log.csv").write_text(text, encoding="utf-8")
        return fit(tmp_path / "log.csv", **{"kijima": False, **options})

    return result


def day(age, new=datetime.date(2019, 3, 20)):
    return f"{new + datetime.timedelta(age):%d/%m/%Y}"


ROWS = [(unit, int(time), event) for unit, time, event in (line.split(",") for line in LOG.splitlines()[1:])]
WORDS = {"failure": "Avería", "end": "FIN"}
FORMS = {
    "plain": (LOG, {}),
    "newest first": ("unit,time,event\n" + "\n".join(LOG.splitlines()[:0:-1]), {}),
    "spanish": ("Equipo;Horas;Evento\n" + "".join(f"{u.lower()};{t},0;{WORDS[e]}\n" for u, t, e in ROWS), {}),
    "yes and no": ("Equipo;Horas;Falla\n" + "".join(f"{u};{t};{'NS'[e != 'end']}\n" for u, t, e in ROWS), {}),
    "censored": ("id,age,censored\n" + "".join(f"{u},{t},{int(e == 'end')}\n" for u, t, e in ROWS), {}),
    "one and two": (LOG.replace("failure", "2").replace("end", "1"), {"events": {"2": "failure", "1": "end"}}),
    "named": (LOG.replace("unit,time,event", "x,y,z"), {"columns": {"unit": "x", "time": "2", "event": "Z"}}),
    "gaps": ("unit,TBF,event\nA,100,f\nB,420,f\nA,250,f\nA,150,f\nA,100,end\nB,180,end\nC,600,end", {}),
    "end as an option": ("unit,time,event\nA,100,f\nA,350,f\nA,500,f\nB,420,f\nC,9,inspection\n", {"end": 600}),
    "overhauls": ("time,event\n100,f\n350,f\n500,f\n600,overhaul\n1020,f\n1200,overhaul\n1800,end\n", {}),
    "a meter that restarts": (
        "time,event\n100,f\n350,f\n500,f\n600,overhaul\n420,f\n600,overhaul\n600,end\n",
        {"times": "since-overhaul"},
    ),
    "late entry": (LOG.replace("B,420,failure\nB,600", "B,400,end\nD,400,start\nD,420,failure\nD,600"), {}),
    "entry column": (LOG.replace("event", "event,entry").replace("C,600,end", "C,250,end\nD,600,end,250"), {}),
    "start and end columns": (
        "unit,start,end,time,event\nA,0,600,100,f\nA,,,350,f\nA,,,500,f\nB,400,600,420,f\nC,,,400,end\nD,,,600,end\n",
        {},
    ),
    "dates": ("Asset,Date,Event\n" + "".join(f"{u},{day(t)},{e}\n" for u, t, e in ROWS), {"in_service": "2019-03-20"}),
    "dates with a column of birth": (
        "Equipo,Fecha,Evento,Fecha de compra\n" + "".join(f"{u},{day(t)},{e},{day(0)}\n" for u, t, e in ROWS),
        {},
    ),
    "dates beside the hours of each job": (
        "Equipo,Fecha,Evento,Horas\n"
        + "".join(f"{u},{day(t)},{e},{9 - i}\n" for i, (u, t, e) in enumerate([(u, 0, "alta") for u in "ABC"] + ROWS)),
        {},
    ),
    "a meter beside dates": (
        "Equipo,Fecha,Horas,Evento\n" + "".join(f"{u},{day(t // 9)},{t},{e}\n" for u, t, e in ROWS),
        {},
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_textbook_estimate(fitted, form):
    law = fitted(FORMS[form][0], **FORMS[form][1]).summary["power_law"]
    assert [law["shape"], law["scale"]] == pytest.approx([SHAPE, SCALE], rel=1e-9)


def test_the_reading_is_stated(fitted):
    assert '"TBF" was read as gaps' in fitted(FORMS["gaps"][0]).verdict()
    assert "«Horas» se leyó como edades desde nuevo, en horas" in fitted(FORMS["spanish"][0]).verdict("es")


def test_with_no_date_of_birth_the_first_record_starts_the_clock(fitted):
    summary = fitted("date\n" + "\n".join(map(day, (0, 100, 350, 500)))).summary
    assert summary["power_law"]["shape"] == pytest.approx(3 / math.log(5 * 500 / 350))
    assert summary["reading"]["age_zero"] == "first record" and "--in-service" in " ".join(summary["warnings"])


@pytest.mark.parametrize("text", ["Falla;Horas\n1;100\n2;350\n3;500\n", "ID,time\n71,100\n75,350\n90,500\n"])
def test_row_numbers_are_neither_events_nor_units(fitted, text):
    assert fitted(text).summary["power_law"]["shape"] == pytest.approx(3 / math.log(5 * 500 / 350))


def test_row_numbers_are_not_counts(fitted):
    assert fitted("Nº;Vida;Estado\n1;10;F\n2;30;S\n3;25;F\n4;7;F\n").summary["data"]["units"] == 4


@pytest.mark.parametrize("unit", [1 / 8760, 3600, 1e-9])
def test_the_unit_of_time_changes_no_shape(fitted, unit):
    more = [*ROWS, ("B", 555, "failure"), ("C", 590, "failure")]
    hours, other = (
        fitted(
            "unit,time,event\n" + "".join(f"{u},{t * k!r},{e}\n" for u, t, e in more), kijima=True, times="ages"
        ).summary
        for k in (1, unit)
    )
    for model in ("power_law", "kijima1", "kijima2"):
        assert other[model]["shape"] == pytest.approx(hours[model]["shape"], rel=1e-5)
        assert other[model]["scale"] == pytest.approx(hours[model]["scale"] * unit, rel=1e-5)
    assert other["log_linear"]["growth"] * unit == pytest.approx(hours["log_linear"]["growth"])
    assert other["trend"] == pytest.approx(hours["trend"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LOG.replace("350", "-350"), 'row 3, column "time": "-350" is a negative time'),
        (LOG.replace("420", "620"), "row 6.*after the end"),
        (LOG.replace("350", "soon"), 'row 3: "time" reads "soon".*--skip-bad-rows'),
        (LOG.replace("B,420", ",420"), 'row 6: "unit" has no value'),
        (LOG + "C,700,end\n", "row 9.*second end"),
        (LOG + "B,500,start\n", "row 6.*before the start"),
        (LOG.replace("A,500,failure", "A,500,swap"), "row 4.*--event"),
        ("time,status\n5,1\n7,2\n9,2\n", "row 3.*--event 2=failure --event 1=end"),
        ("time,failed\n5,1\n7,2\n9,1\n", "row 3.*--event 2=failure"),
        ("time,failed,entry\n5,1,6\n7,1,0\n", "row 2.*after the end of that life"),
        ("time,failed,count\n5,1,1.5\n7,1,1\n", "row 2.*not a count"),
        ("time\n50\n20\n70\n", "row 3.*--kind lifetimes, --times gaps"),
        ("time,event\n5,f\n9,overhaul\n4,f\n8,f\n", "row 4.*--times since-overhaul"),
        ("time,event\n1,pm\n2,pm\n3,pm\n4,f\n5,f\n", "--event pm=overhaul"),
        ("unit,time,event\nA,5,failure\nA,9,end\n", "only one failure.*at least two"),
        ("unit,time,event\nA,400,end\nB,600,end\n", r"no failures.*above 271\.1 "),
        ("time,failed\n5,1\n5,1\n", "no shape fits"),
        ("unit,note\nA,x\n", "--column time=HEADER"),
    ],
)
def test_what_is_questioned(fitted, text, message):
    with pytest.raises(InputError, match=message):
        fitted(text)


@pytest.mark.parametrize(
    "options",
    [
        {"times": "age"},
        {"confidence": 95},
        {"time_unit": "furlongs"},
        {"colums": {}},
        {"columns": {"tim": "time"}},
        {"events": {"falure": "end"}},
        {"end": "2020-01-01"},
        {"end": {"Z": 700}},
        {"units": ["Z"]},
        {"price": 5},
        {"hours_per_year": math.nan},
    ],
    ids=str,
)
def test_bad_options(fitted, options):
    with pytest.raises(InputError):
        fitted(LOG, **options)


def test_rows_are_counted_and_listed(fitted):
    text = LOG.replace("A,350,failure", "A,350,failure\nA,350,failure\nA,?x,failure") + "Total,3170,\n"
    kept, dropped = (fitted(text, skip_bad_rows=True, drop_repeats=drop) for drop in (False, True))
    assert kept.summary["data"]["failures"] == 5 and dropped.summary["power_law"]["shape"] == pytest.approx(SHAPE)
    assert kept.tables["rows"][["row", "used"]].values.tolist() == [[4, True], [5, False], [11, False]]
    assert dropped.summary["rows"] == {"used": 7, "left_out": 3, "flagged": {}}


def test_costs_by_age_in_the_money_of_one_day(fitted):
    text = (
        "unit,date,event,cost\nA,2020-01-01,new,\nA,2020-07-01,failure,100\nA,2021-04-01,failure,300\n"
        "A,2021-05-01,service,50\nA,2021-12-31,end,\nB,2020-01-01,new,\nB,2020-09-01,failure,\nB,2020-12-31,end,\n"
    )
    table = fitted(text).tables["yearly_costs"]
    assert table["unit_years"].tolist() == [2, 1]
    assert table["total_cost"].tolist() == [(100 + 200) / 2, 350]
    later = fitted(text, inflation="10%", price_date="2022-07-01").summary["costs"]["per_failure"]
    assert later["total"] == pytest.approx(100 * 1.1**2 + 300 * 1.1**1.25, rel=3e-4)
