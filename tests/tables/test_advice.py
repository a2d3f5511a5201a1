"""Each option that a reader suggests is followed as typed, and must lead to the right answer."""

import json
import re
import shlex
import tomllib
from typing import NamedTuple

import openpyxl
import pytest
from typer.testing import CliRunner

import fleetlife
from fleetlife import InputError
from fleetlife.cli.app import app
from fleetlife.core.messages import cells, log_rows, logs, registers, selection, tables, work_orders, workbooks
from fleetlife.core.messages import yearly_tables as yearly
from fleetlife.core.notices import Message, Notice


class Advice(NamedTuple):
    message: Message
    table: str
    option: str
    """As the message spells it."""
    answer: object
    given: str = ""
    """The options with which the message arises. "~" ends those that the advice replaces."""
    blanks: dict[str, str] = {}  # noqa: RUF012
    """What the user puts for the words in capitals."""


AGES = "A,10,f|A,30,f|A,50,end|B,40,f|B,50,end"
DAYS = "2020-01-01,start|2020-01-21,f|2020-01-31,f"
METER = "date,hours,event|2020-01-01,{},start|2020-01-21,{},f|2020-01-31,{},f"
ORDERS = "order,unit,time,cost|71,A,10,5|71,A,{},{}|72,A,90,7"

# The answer is (units, failures, time observed), and the cost of the failures if there is a fourth.
LOGS = [
    Advice(tables.AMBIGUOUS_COLUMN, "Run hours,Engine hours|10,1|30,2", '--column "time=Run hours"', (1, 2, 30)),
    Advice(tables.MISSING_COLUMN, "x|10|30", "--column time=HEADER", (1, 2, 30), blanks={"HEADER": "x"}),
    Advice(cells.AMBIGUOUS_DECIMAL_MARK, "time;a|1.000;x|3.000;y", "--decimal comma", (1, 2, 3000)),
    Advice(cells.AMBIGUOUS_DECIMAL_MARK, "time;a|1.000;x|3.000;y", "--decimal point", (1, 2, 3)),
    Advice(cells.DECIMAL_POINT_ASSUMED, "time,a|1.000,x|3.000,y", "--decimal comma", (1, 2, 3000)),
    Advice(cells.MIXED_DECIMAL_MARKS, "time;a|1,5;x|2.5;y|3,5;z", "--decimal comma", (1, 2, 3.5), "--skip-bad-rows"),
    Advice(cells.AMBIGUOUS_DATE_ORDER, "date|01/01/2020|01/02/2020|01/03/2020", "--date-order dmy", (1, 2, 60)),
    Advice(cells.AMBIGUOUS_DATE_ORDER, "date|01/01/2020|01/02/2020|01/03/2020", "--date-order mdy", (1, 2, 2)),
    Advice(
        cells.MIXED_DATE_ORDERS,
        "date|13/01/2020|01/14/2020|15/01/2020|19/01/2020",
        "--date-order dmy",
        (1, 2, 6),
        "--skip-bad-rows",
    ),
    Advice(logs.TAKEN_AS_ONE_UNIT, "x,time|A,10|A,30|B,40", "--column unit=HEADER", (2, 3, 70), "", {"HEADER": "x"}),
    Advice(
        logs.TAKEN_AS_SEPARATE_LIVES,
        "x,time,failed|A,10,1|A,30,1|A,50,0|B,50,0",
        "--column unit=HEADER",
        (2, 2, 100),
        blanks={"HEADER": "x"},
    ),
    Advice(logs.ENDS_WITHOUT_UNITS, f"x,time,event|{AGES}", "--column unit=HEADER", (2, 3, 100), "", {"HEADER": "x"}),
    Advice(logs.ENDS_WITHOUT_UNITS, f"x,time,event|{AGES}", "--kind lifetimes", (5, 3, 180)),
    Advice(logs.NUMBERS_OF_FAILURES, "days,fail|10,3|30,4", "--column count=fail", (1, 7, 30)),
    Advice(logs.NUMBERS_OF_FAILURES, "days,fail|10,3|30,4", "--column count=none", (1, 2, 30)),
    Advice(
        work_orders.TALLY_UNUSED, "days,failures,event|10,3,f|30,4,f|50,,end", "--column count=failures", (1, 7, 50)
    ),
    Advice(
        logs.ALL_FAILURES,
        "time,Order type|10,Z1|20,Z2|30,Z1|40,Z3",
        '--column "event=Order type" --event WORD=failure --event "*=other"',
        (1, 2, 40),
        blanks={"WORD": "Z1"},
    ),
    Advice(
        logs.NUMBERS_OF_FAILURES, "unit,days,fail|A,10,3|B,30,4|C,40,0", "--column count=fail --kind events", (3, 7, 80)
    ),
    Advice(work_orders.TAKEN_AS_COUNTS, "days,qty,event|10,3,f|30,2,f|50,0,end", "--column count=none", (1, 2, 50)),
    Advice(work_orders.TALLY_UNUSED, "days,qty|10,3|30,2", "--column count=qty", (1, 5, 30)),
    Advice(
        work_orders.UNITS_ELSEWHERE,
        "Equipment,Functional Loc.,time|,F,10|E,F,20|,F,30",
        '--column "unit=Functional Loc."',
        (1, 3, 30),
    ),
    Advice(
        logs.ALL_FAILURES,
        "time,Parada|10,X|20,|30,X|40,",
        '--column event=Parada --event WORD=failure --event "*=other"',
        (1, 2, 40),
        blanks={"WORD": "X"},
    ),
    Advice(
        work_orders.ACCIDENTS_APART,
        "time,event,reason|2,f,wear|3,f,accident|4,f,wear|9,f,wear",
        "--column reason=none",
        (1, 4, 9),
    ),
    Advice(logs.AMBIGUOUS_PM, "time,event|1,PM|2,PM|3,PM|4,f|9,f", "--event PM=other", (1, 2, 9)),
    Advice(logs.PM_AS_OVERHAUL, "time,event|2,f|3,PM|4,f|9,f", "--event PM=overhaul", (1, 3, 9)),
    Advice(logs.UNCLEAR_WORDS, "time,event|2,f|3,oil leak|9,f", '--event "oil leak=failure"', (1, 3, 9)),
    Advice(logs.UNCLEAR_WORDS, "time,event|2,f|3,wash|9,f", '--event "*=other"', (1, 2, 9)),
    Advice(logs.UNCLEAR_STATUS, "time,status|5,1|7,2|9,2|4,2|8,1", "--event 2=failure --event 1=end", (5, 3, 33)),
    Advice(logs.UNCLEAR_STATUS, "time,status|5,1|7,2|9,2|4,2|8,1", "--event 2=end", (5, 2, 33)),
    Advice(
        work_orders.WORDS_BESIDE_CENSORED, "time,status|5,seal|7,shaft|9,censored", '--event "*=failure"', (3, 2, 21)
    ),
    Advice(work_orders.LIVES_ALL_FAILED, "time,status|5,failed|7,failed|19,failed", "--kind events", (1, 3, 19)),
    Advice(
        logs.ONLY_DATES,
        "date,x|2020-01-01,10|2020-03-01,30",
        "--column time=HEADER",
        (1, 2, 30),
        "--times ages",
        {"HEADER": "x"},
    ),
    Advice(logs.DATES_USED, METER.format(0, 70, 20), "--times gaps", (1, 2, 90)),
    Advice(logs.DATES_USED, METER.format(0, 70, 20), "--times ages", (1, 2, 70)),
    Advice(logs.SLOW_METER, METER.format(1, 2, 3), "--times dates", (1, 2, 30)),
    Advice(
        logs.IN_SERVICE_NEEDS_DATES, METER.format(0, 200, 300), "--times dates", (1, 2, 30), "--in-service 2020-01-01"
    ),
    Advice(logs.DATE_FOR_AN_AGE, METER.format(0, 200, 300), "--times dates", (1, 2, 40), "--end 2020-02-10"),
    Advice(logs.SEVERAL_TIME_UNITS, "time,UM|10,h|30,días", "--time-unit", (1, 2, 30), "", {"-unit": "-unit days"}),
    Advice(
        log_rows.SURVIVOR_WITHOUT_END,
        "Installed,Failure date|2020-01-01,2020-01-11|2020-01-01,2020-01-21|2020-01-01,",
        "--end DATE",
        (3, 2, 60),
        blanks={"DATE": "2020-01-31"},
    ),
    Advice(
        log_rows.NOT_AN_END_OF_LIFE, "time,event|5,start|10,f|30,f", "--kind events", (1, 2, 25), "--kind lifetimes"
    ),
    Advice(log_rows.ENDS_SEVERAL_UNITS, "time,event,count|10,f,1|30,f,2|50,end,4", "--kind lifetimes", (7, 3, 270)),
    Advice(log_rows.PERHAPS_GAPS, "unit,time,event|A,30,f|A,20,f|A,10,end", "--times gaps", (1, 2, 60)),
    Advice(log_rows.BELOW_THE_OVERHAUL, "time,event|5,f|9,overhaul|4,f|8,f", "--times since-overhaul", (1, 3, 17)),
    Advice(log_rows.BELOW_THE_OVERHAUL, "time,event|5,f|9,overhaul|4,f|8,f", "--times ages", (1, 3, 9)),
    Advice(log_rows.BELOW_THE_TIME_ABOVE, "time|50|20|70", "--kind lifetimes", (3, 3, 140)),
    Advice(log_rows.BELOW_THE_TIME_ABOVE, "time|50|20|70", "--times gaps", (1, 3, 140)),
    Advice(log_rows.BELOW_THE_TIME_ABOVE, "time|50|20|70", "--times ages", (1, 3, 70)),
    Advice(log_rows.OFTEN_BELOW, "unit,time|A,50|A,20|A,70|A,10|A,30|A,5", "--times gaps", (1, 6, 185)),
    Advice(log_rows.OFTEN_BELOW, "unit,time|A,50|A,20|A,70|A,10|A,30|A,5", "--times ages", (1, 6, 70)),
    Advice(log_rows.UNNAMED_FAULTS_COUNTED, "time,Falla|10,Fuga|20,|30,Ruido|40,", '--event "=other"', (1, 2, 40)),
    Advice(log_rows.UNNAMED_FAULTS_COUNTED, "time,Falla|10,Fuga|30,Ruido|40,", '--event "=end"', (3, 2, 80)),
    Advice(work_orders.BLANKS_SURVIVED, "unit,time,mode|A,9,Seal|B,20,Seal|C,30,", '--event "=end"', (3, 2, 59)),
    Advice(work_orders.BLANKS_SURVIVED, "unit,time,mode|A,9,Seal|B,20,Seal|C,30,", '--event "=failure"', (3, 3, 59)),
    Advice(log_rows.TIMES_SORTED, "unit,time|A,50|A,20|A,70", "--times gaps", (1, 3, 140)),
    Advice(log_rows.TIMES_SORTED, "unit,time|A,50|A,20|A,70", "--kind lifetimes", (3, 3, 140)),
    Advice(
        log_rows.READINGS_SORTED,
        "date,hours|" + "|".join(f"2020-01-{day:02},{day % 20 * 10}" for day in range(1, 26)),
        "--times dates",
        (1, 24, 24),
    ),
    Advice(log_rows.BAD_ROW, "time|10|x|30", "--skip-bad-rows", (1, 2, 30)),
    Advice(log_rows.BAD_ROWS, "time|10|x|y|30", "--skip-bad-rows", (1, 2, 30)),
    Advice(
        log_rows.ALL_ROWS_BAD, "time,x|a,10|b,30", "--column ROLE=HEADER", (1, 2, 30), "", {"ROLE=HEADER": "time=x"}
    ),
    Advice(log_rows.REPEATS_COUNTED, "time|10|10|30", "--drop-repeats", (1, 2, 30)),
    Advice(
        work_orders.SUBSYSTEMS_NOT_UNITS,
        "System,time|Engine,10|Brakes,20|Engine,30",
        "--column unit=System",
        (2, 3, 50),
    ),
    Advice(work_orders.SUBSYSTEMS_AS_UNITS, "System,time|Aft,10|Fore,20|Aft,30", "--column unit=none", (1, 3, 30)),
    Advice(
        work_orders.OPEN_ORDERS_COUNTED,
        "time,System status|10,TECO|20,CRTD MANC|30,TECO",
        "--where 'System status!~CRTD'",
        (1, 2, 30),
    ),
    Advice(work_orders.FURTHER_LINE, ORDERS.format(10, 6), "--column order=none", (1, 3, 90, 18)),
    Advice(work_orders.ORDER_NUMBERS_REUSED, ORDERS.format(50, 6), "--column order=order", (1, 2, 90, 18)),
    Advice(work_orders.REPEATED_COSTS_ADDED, ORDERS.format(10, 5), "--drop-repeats", (1, 2, 90, 12)),
    Advice(
        selection.BOUNDS_DROPPED,
        "time,event|10,f|20,repair|30,f|50,end",
        "--event WORD=other",
        (1, 2, 50),
        "--where event=f ~",
        {"WORD": "repair"},
    ),
]

# The answer is the EAC of one year at no interest: the price, plus the costs, less the resale value.
MONEY = "--price 100 --rate 0"
COSTS = [
    Advice(yearly.NEEDS_RATE, "year,cost|1,5", "--rate 0", 105, "--price 100"),
    Advice(yearly.NEEDS_PRICE, "year,cost|1,5", "--price 320000", 320_005, "--rate 0"),
    Advice(yearly.WRONG_TOTAL, "year,fuel,total|1,5,9", "--column cost=HEADER", 109, MONEY, {"HEADER": "total"}),
    Advice(
        yearly.LIKELY_TOTAL,
        "year,fuel,parts,cost|1,1,1,2|2,200,300,500|3,500,400,900",
        "--column cost=HEADER",
        102,
        MONEY,
        {"HEADER": "cost"},
    ),
    Advice(yearly.NO_RESALE, "year,cost,x|1,5,60", "--column resale=HEADER", 45, MONEY, {"HEADER": "x"}),
    Advice(
        yearly.UNCOUNTED_COLUMNS,
        "year,Fuel ($),x|1,5,60",
        '--column "cost=Fuel ($)" --column cost=HEADER',
        165,
        MONEY,
        {"HEADER": "x"},
    ),
]

# The answer is each unit's age.
AS_OF = "as_of = 2024-01-01"
REGISTERS = [
    Advice(registers.TYPE_NOT_FOUND, "type,age|x,1|y,2", 'type = "..."', [2], "", {"...": "y"}),
    Advice(registers.TYPE_NOT_FOUND, "type,age|x,1|y,2", 'columns = { type = "none" }', [1, 2]),
    Advice(registers.FUTURE_DATE, "purchased|2024-12-31", "as_of", [4], f"{AS_OF} ~", {"as_of": "as_of = 2028-12-31"}),
    Advice(
        registers.UNUSED_COLUMNS,
        "age,x|1,7",
        'columns = { ROLE = "HEADER" }',
        [7],
        blanks={"ROLE": "age_years", "HEADER": "x"},
    ),
    Advice(cells.AMBIGUOUS_DATE_ORDER, "purchased|01/02/2020", 'date_order = "mdy"', [1460 / 365.25], AS_OF),
]


def flattened(notices):
    for notice in notices:
        yield notice
        yield from flattened([*notice.then, *(value for _, value in notice.items if isinstance(value, Notice))])


def followed(advice, attempt, separator=" "):
    """`attempt` takes options, and gives the answer and the notices."""
    replaced, _, kept = advice.given.rpartition("~")
    try:
        _, notices = attempt(replaced + kept)
    except InputError as error:
        notices = error.notices
    notice = next(notice for notice in flattened(notices) if notice.is_a(advice.message))
    assert advice.option in notice.text()
    assert set(re.findall(r"--[a-z-]+", notice.text("es"))) == set(re.findall(r"--[a-z-]+", notice.text()))
    option = advice.option
    for blank, value in advice.blanks.items():
        option = option.replace(blank, value)
    return attempt(kept + separator + option)[0]


def run(name, path, options):
    done = CliRunner().invoke(app, [name, str(path), "--json", *shlex.split(options)], catch_exceptions=False)
    summary = json.loads(done.stdout)
    return summary, [Notice.from_data(notice) for notice in summary["notices"]]


def fitted(path, options):
    summary, notices = run("fit", path, f"--no-kijima {options}")
    found = [summary["data"][key] for key in ("units", "failures", "exposure")]
    return (*found, summary["costs"]["per_failure"]["total"]) if summary["costs"] else tuple(found), notices


def written(advice, tmp_path):
    (tmp_path / "t.csv").write_text(advice.table.replace("|", "\n"), encoding="utf-8")
    return tmp_path / "t.csv"


def name_of(advice):
    return f"{advice.message.code} {advice.option}"


@pytest.mark.parametrize("advice", LOGS, ids=name_of)
def test_advice_on_a_log(advice, tmp_path):
    assert followed(advice, lambda options: fitted(written(advice, tmp_path), options)) == advice.answer


@pytest.mark.parametrize("advice", COSTS, ids=name_of)
def test_advice_on_a_cost_table(advice, tmp_path):
    def attempt(options):
        summary, notices = run("life", written(advice, tmp_path), options)
        return summary["assets"]["asset"]["eac"], notices

    assert followed(advice, attempt) == pytest.approx(advice.answer)


@pytest.mark.parametrize("advice", REGISTERS, ids=name_of)
def test_advice_on_a_register(advice, tmp_path):
    def attempt(keys):
        asset = {"price": 1, "in_service": {"file": str(written(advice, tmp_path)), **tomllib.loads(keys)}}
        found = fleetlife.load(
            {"format": 1, "horizon_years": 1, "economics": {"discount_rate": 0}, "assets": {"a": asset}}
        )
        return [unit.age_years for unit in found.assets["a"].in_service], found._notes

    assert followed(advice, attempt, "\n") == pytest.approx(advice.answer)


SHEETS = [
    Advice(tables.AMBIGUOUS_SHEET, "", '--sheet "North pit"', (1, 3, 50)),
    Advice(
        workbooks.HIDDEN_ROWS,
        "",
        "--where 'HEADER!=VALUE'",
        (1, 2, 50),
        "--sheet 2",
        {"HEADER": "time", "VALUE": "30"},
    ),
]


@pytest.mark.parametrize("advice", SHEETS, ids=name_of)
def test_advice_on_a_workbook(advice, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "North pit"
    for sheet in (book.active, book.create_sheet("South pit")):
        for cell in ("time", 10, 30, 50):
            sheet.append([cell])
        sheet.row_dimensions[3].hidden = True
    book.save(tmp_path / "t.xlsx")
    assert followed(advice, lambda options: fitted(tmp_path / "t.xlsx", options)) == advice.answer


def test_no_advice_on_a_table_or_its_rows_goes_untried():
    tried = {advice.message for advice in (*LOGS, *COSTS, *REGISTERS, *SHEETS)}
    # These name an option that was given already, or one to check.
    tried |= {log_rows.UNDATED_STILL_WORKING, log_rows.FUTURE_FAILURES_COUNTED, yearly.PRICE_OVERRIDDEN}
    tried.add(workbooks.HIDDEN_COLUMNS)  # followed in tests/records/test_strange_exports.py
    for module in (cells, log_rows, registers, selection, tables, work_orders, workbooks, yearly):
        for message in vars(module).values():
            if isinstance(message, Message) and re.search(r"--\w|\{option", message.english):
                assert message in tried, message.code
