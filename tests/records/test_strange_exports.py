"""Exports whose headers mislead, in every way that they may be saved."""

import csv
import datetime
import re
from pathlib import Path

import openpyxl
import pytest

from fleetlife import InputError, economic_life, fit, load

EXPORTS = Path(__file__).parent / "exports"
SMALL_LOGS = [
    *("qualified_words", "preventive_flag", "planned_flag_es", "code_and_name", "id_and_name", "not_started"),
    *("date_and_hour_brackets", "portuguese_start", "portuguese_data", "cancelled_warning", "year_installed"),
]
ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)")


def rows_of(name):
    text = (EXPORTS / f"{name}.csv").read_text(encoding="utf-8")
    return list(csv.reader(text.splitlines(), delimiter=";" if ";" in text else ","))


def as_text(rows, path, separator, encoding, date):
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator).writerows([[ISO.sub(date, cell) for cell in row] for row in rows])
    return path


def as_workbook(rows, path):
    def typed(cell):
        if ISO.match(cell):
            return datetime.datetime.fromisoformat(cell)
        if re.fullmatch(r"\d\d:\d\d:\d\d", cell):
            return datetime.time.fromisoformat(cell)
        return {"TRUE": True, "FALSE": False, "": None}.get(cell, int(cell) if cell.isdigit() else cell)

    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(list(map(typed, row)))
    book.save(path)
    return path


def fitted(source, **options):
    return fit(source, kijima=False, **options).summary


@pytest.mark.parametrize("name", SMALL_LOGS)
def test_each_holds_12_failures_of_3_units_however_it_is_saved(name, tmp_path):
    clean, rows = fitted(EXPORTS / f"{name}.csv"), rows_of(name)
    assert (clean["data"]["failures"], clean["data"]["units"]) == (12, 3)
    for source in (
        as_text(rows, tmp_path / "a.csv", ";", "cp1252", r"\3/\2/\1"),
        as_text(rows, tmp_path / "b.txt", "\t", "utf-16", r"\2/\3/\1"),
        as_workbook(rows, tmp_path / "c.xlsx"),
    ):
        assert fitted(source)["power_law"]["shape"] == pytest.approx(clean["power_law"]["shape"], rel=1e-9)


def flagged(header, failure, routine):
    rows = rows_of("preventive_flag")[1:]
    columns = {"Equipo": [row[0] for row in rows], "Fecha": [row[1] for row in rows]}
    return columns | {header: [routine if row[2] == "TRUE" else failure for row in rows]}


@pytest.mark.parametrize(
    ("header", "failure", "routine"),
    [
        ("¿Es preventivo?", "No", "Sí"),
        ("Planejada (S/N)", "N", "S"),
        ("Is_Scheduled", "0", "1"),
        ("PM", "", "x"),
        ("No programado", "Sí", "No"),
        ("Corretiva", "Sim", "Não"),
        ("Breakdown", "X", ""),
        ("Tipo de manutenção", "Corretiva emergencial", "Preventiva mensal"),
        ("Work type", "Corrective - deferred", "Preventive 500 h"),
        ("Naturaleza", "Correctivo programado", "Inspección semanal"),
        ("Tipo", "Parada no programada", "Parada programada"),
    ],
)
def test_a_flag_or_a_qualified_word_tells_failures_from_routine_work(header, failure, routine):
    for options in ({}, {"columns": {"event": header}}):
        (reading,) = fitted(flagged(header, failure, routine), **options)["files"]
        assert (reading["counts"]["failure"], reading["counts"]["other"]) == (12, 36)


def test_descriptions_of_faults_are_no_kinds_of_job():
    found = fitted(flagged("Falla", "Falla eléctrica", "Fuga de aceite"))
    assert found["data"]["failures"] == 48 and len(found["modes"]) == 2


@pytest.mark.parametrize("options", [{}, {"events": {"": "end"}}])
def test_a_life_with_no_type_of_failure_did_not_fail(options):
    found = fitted(EXPORTS / "blank_mode_survivors.csv", **options)
    assert (found["weibull"]["shape"], found["weibull"]["scale"]) == pytest.approx((1.834, 767.7), rel=1e-3)
    assert any('--event "=end"' in warning for warning in found["warnings"]) == (not options)


def test_a_status_of_the_paperwork_is_not_called_unread():
    assert not any("every row counts" in text for text in fitted(EXPORTS / "cancelled_warning.csv")["warnings"])


def test_a_total_with_depreciation_in_it_is_not_a_running_cost():
    found = economic_life(EXPORTS / "depreciation_column.csv", price=50_000, rate=0).summary["assets"]["asset"]
    assert (found["years"], found["eac"]) == (3, pytest.approx((50_000 - 30_000 + 9500) / 3))


def codes(summary):
    return {notice["code"] for notice in summary["notices"]}


def test_the_files_beside_a_log():
    log, register = EXPORTS / "log.csv", EXPORTS / "register_euro.csv"
    with pytest.raises(InputError, match='row 2, column "Type": "#N/A"'):
        fitted(log, register=EXPORTS / "register_error_type.csv")
    assert "fleet_currencies_differ" in codes(fitted(log, register=register, sales=EXPORTS / "sales_dollar.csv"))
    found = fitted(log, register=register, sales=EXPORTS / "sales_plural.csv")
    assert "class_spelt_twice" in codes(found) and found["resale"]["classes"]["Cargadora"]["sales"] == 12


def test_a_condition_takes_a_negative_number():
    assert fitted({"time": [1, 2, 4], "cost": [5, -9, -3]}, where="cost>-5")["data"]["failures"] == 2


def test_a_hidden_column_in_use_is_named_and_a_spill_error_is_one_bad_cell(tmp_path):
    book = openpyxl.Workbook()
    for row in ["time", "cost", "Invoiced"], [10, 5, 7.5], [30, "#SPILL!", 8.5], [45, 6, 9.5]:
        book.active.append(row)
    book.active["B3"].data_type = "e"
    book.active.column_dimensions["B"].hidden = True
    book.save(tmp_path / "log.xlsx")
    found = fitted(tmp_path / "log.xlsx")
    assert found["data"]["failures"] == 3 and any('hidden column "cost"' in text for text in found["warnings"])
    assert found["files"][0]["columns"][2]["option"] == "--column cost=Invoiced"
    followed = fitted(tmp_path / "log.xlsx", columns={"cost": "Invoiced"})
    assert followed["costs"]["per_failure"]["mean"] == 8.5 and "hidden_columns_read" not in codes(followed)


def test_a_scenario_and_a_fit_read_one_register_alike(tmp_path):
    register = tmp_path / "register.csv"
    register.write_text(
        "Unit,In service,Year built,Sold\nK1,2021-01-01,2021,\nK2,2021-01-01,2015,\nK3,2021-01-01,2021,2024-10-01\n"
    )
    options = {"as_of": "2024-12-31", "price": 9000, "rate": 0.1, "failure_cost": 100, "scenario": True}
    drafted = fit(EXPORTS / "id_and_name.csv", register=register, kijima=False, **options).scenario
    asset = {"price": 9000, "in_service": {"file": str(register), "as_of": "2024-12-31"}}
    stated = load({"format": 1, "horizon_years": 5, "economics": {"discount_rate": 0.1}, "assets": {"asset": asset}})
    for scenario in drafted, stated:
        ages = {row.name: row.age_years for row in scenario.assets["asset"].in_service}
        assert ages == pytest.approx({"K1": 4, "K2": 9.5}, abs=0.01)


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [
        ("Priority", "Emergency", "Routine"),
        ("Cause", "Breakage", "Lubrication"),
        ("Detected by", "Breakdown", "Inspection"),
    ],
)
def test_a_column_about_the_failure_does_not_make_some_routine(header, one, other):
    assert fitted(flagged(header, one, other))["data"]["failures"] == 48


@pytest.mark.parametrize(
    ("header", "done", "not_done"),
    [("Estado", "Cerrada", "Cancelada por usuario"), ("Cancelled", "No", "Yes"), ("Ejecutada", "Sí", "No")],
)
def test_orders_that_were_not_carried_out_are_left_out(header, done, not_done):
    assert fitted(flagged(header, done, not_done))["data"]["failures"] == 12


@pytest.mark.parametrize(("first", "second"), [("Entrada", "Saída"), ("Out of service", "Back in service")])
def test_the_days_in_and_out_of_the_workshop_date_one_job(first, second):
    _, *rows = rows_of("portuguese_start")
    columns = dict(zip(("Veículo", first, second), map(list, zip(*rows, strict=True)), strict=True))
    assert fitted(columns)["data"] == fitted(EXPORTS / "portuguese_start.csv")["data"]


def test_a_fleet_number_beats_a_name_and_a_serial_number_does_not():
    _, *rows = rows_of("code_and_name")
    codes, names, days = map(list, zip(*rows, strict=True))
    assert fitted({"Fleet #": codes, "Asset": names, "Date": days})["data"]["units"] == 3
    assert fitted({"Serial No": codes, "Machine": names, "Date": days})["data"]["units"] == 2
