"""A refusal's command is followed, and a settings file is used again."""

import json
import shlex
import shutil
from pathlib import Path

import pytest
from pydantic import TypeAdapter

from building import command
from fleetlife import InputError, fit
from fleetlife.results.files import CheckSummary

EXPORTS = Path(__file__).parent / "exports"
DAYS = ["02/01/2021", "05/03/2021", "01/06/2021", "09/09/2021", "03/12/2021", "07/04/2022", "02/08/2022", "06/11/2022"]


@pytest.fixture
def troubled(tmp_path):
    """Four doubts in a log, and one in its register."""
    kinds = ["Correctivo", "Mejora", "Correctivo", "Correctivo"] * 2
    lines = [f"K{n % 2};{day};{kind};1.200;850" for n, (day, kind) in enumerate(zip(DAYS, kinds, strict=True))]
    lines += [";01/12/2022;Correctivo;1.200;850"]
    (tmp_path / "mis órdenes.csv").write_text(
        "\n".join(["Equipo;Fecha;Tipo;Costo repuestos;Costo mano de obra", *lines]), encoding="utf-8"
    )
    (tmp_path / "flota.csv").write_text("Equipo;Fecha de compra\nK0;2020-01-01\nK1;2020-01-01\n", encoding="utf-8")
    return tmp_path


def last_command(done):
    assert done.returncode == 2 and "Traceback" not in done.stderr
    words = shlex.split(done.stderr.splitlines()[-1])
    assert words[:2] == ["fleetlife", "fit"]
    return words[1:]


def test_one_refusal_lists_every_doubt_and_its_command_gives_the_right_answer(troubled):
    refused = command("fit", "mis órdenes.csv", "--register", "flota.csv", "--no-kijima", "--json", cwd=troubled)
    assert all(text in refused.stderr for text in ("Mejora", "02/01/2021", "row 10", "Costo repuestos", "1.200"))
    found = json.loads(command(*last_command(refused), cwd=troubled).stdout)
    assert (found["data"]["failures"], found["costs"]["per_failure"]["mean"]) == (6, 2050)
    assert found["data"]["period"]["end"] >= "2022-11-06"


def test_times_that_go_up_and_down_get_no_verdict_until_they_are_named(tmp_path):
    refused = command("fit", EXPORTS / "gaps_as_ages.csv", "--json", cwd=tmp_path)
    found = json.loads(command(*last_command(refused), cwd=tmp_path).stdout)
    gaps = [float(line.split(",")[1]) for line in (EXPORTS / "gaps_as_ages.csv").read_text().splitlines()[1:]]
    assert found["data"]["exposure"] == pytest.approx(sum(gaps))


def test_what_only_the_user_knows_is_left_blank():
    log = {"unit": ["A"] * 4, "hours": [10, 30, 50, 90], "type": ["Z1", "Z2", "Z1", "Z1"]}
    with pytest.raises(InputError) as caught:
        fit(log, columns={"event": "type"}, scenario=True)
    last = caught.value.text().splitlines()[-1]
    assert all(part in last for part in ("--event Z1=MEANING", "--event Z2=MEANING", "--price AMOUNT", "--rate RATE"))
    assert "--scenario FILE" in last and "mayúsculas" in caught.value.text("es")


def test_a_file_that_must_be_corrected_does_not_hide_the_problems_of_the_others():
    sales = {"Age": [1, 2, 3], "Fetched (EUR)": [90, 80, 70]}
    with pytest.raises(InputError) as caught:
        fit(EXPORTS / "log.csv", register=EXPORTS / "register_error_type.csv", sales=sales)
    assert all(part in caught.value.text() for part in ("#N/A", "correct the files first", '"price=Fetched (EUR)"'))


def test_a_check_gives_the_reading_and_the_questions_as_data(troubled):
    summary = fit(troubled / "mis órdenes.csv", check=True).summary
    assert TypeAdapter(CheckSummary).validate_python(summary, strict=True) == summary
    kind = next(column for column in summary["files"][0]["columns"] if column["header"] == "Tipo")
    assert (kind["role"], kind["values"][0]) == ("event", {"value": "Correctivo", "count": 7, "meaning": "failure"})
    assert len(summary["questions"]) == 5 and all(question["is_advised"] for question in summary["questions"])
    answers = {name: value for question in summary["questions"] for name, value in question["answers"][0].items()}
    assert not fit(troubled / "mis órdenes.csv", check=True, **answers).summary["questions"]


def test_a_check_fits_nothing_and_writes_no_answer_that_nobody_gave(troubled):
    done = command("fit", "mis órdenes.csv", "--check", "--save-settings", "s.toml", "--lang", "es", cwd=troubled)
    assert done.returncode == 2 and "Por resolver" in done.stdout and not (troubled / "results").exists()
    assert "Still open" in (troubled / "s.toml").read_text(encoding="utf-8")
    assert command("fit", "--settings", "s.toml", cwd=troubled).returncode == 2


SAME = [
    {"records": "log.csv", "register": "register_euro.csv", "sales": "sales_plural.csv"},
    {"records": "log.csv", "register": "register_euro.csv", "by": "none", "where": "Cost>400"},
    {"records": "sales_dollar.csv", "kind": "sales"},
    {"records": "gaps_as_ages.csv", "times": "gaps"},
    *({"records": f"{name}.csv"} for name in ("date_and_hour_brackets", "blank_mode_survivors", "preventive_flag")),
    *({"records": f"{name}.csv"} for name in ("code_and_name", "portuguese_start", "year_installed", "not_started")),
]


@pytest.mark.parametrize("given", SAME, ids=lambda given: given["records"])
def test_saved_settings_give_the_same_fit_from_any_folder(given, tmp_path):
    folder = shutil.copytree(EXPORTS, tmp_path / "project")
    given = {name: folder / value if str(value).endswith(".csv") else value for name, value in given.items()}
    fit(**given, check=True, save_settings=folder / "settings.toml")
    direct = fit(**given).summary
    again = fit(settings=folder.rename(tmp_path / "moved") / "settings.toml").summary
    for key in direct.keys() & {"data", "power_law", "weibull", "costs", "groups"}:
        assert again[key] == direct[key]
    assert again.get("resale", {}).get("classes") == direct.get("resale", {}).get("classes")


def test_a_settings_file_takes_the_names_of_flags_and_a_flag_wins(tmp_path):
    (tmp_path / "log.csv").write_text("x,t,k\nA,10,a\nA,30,b\nB,45,a\nB,70,a\n")
    (tmp_path / "s.toml").write_text(
        'records = "log.csv"\ncolumn = ["unit=x", "event=k"]\nevent = { a = "failure", b = "other", c = "other" }\n'
        'time-unit = "days"\nconfidence = 0.8\njson = true\n'
    )
    found = json.loads(command("fit", "--settings", "s.toml", cwd=tmp_path).stdout)
    assert (found["data"]["failures"], found["data"]["units"], found["confidence"]) == (3, 2, 0.8)
    flags = "--event", "b=failure", "--confidence", "0.95"
    found = json.loads(command("fit", "--settings", "s.toml", *flags, cwd=tmp_path).stdout)
    assert (found["data"]["failures"], found["confidence"]) == (4, 0.95)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('colums = ["a=b"]', 's.toml: colums: is not an option of fit. Did you mean "columns"'),
        ("records = 3", "s.toml: records: must be a file's name"),
        ('drop_repeats = "yes"', "s.toml: drop_repeats: must be true or false"),
        ("horizon = 3\nhorizon_years = 4", "s.toml: horizon_years: is given under two names"),
        ("rate = 8%", "s.toml: "),
        ('by = "x"', "Name the file of records"),
    ],
)
def test_a_bad_settings_file_is_refused_by_its_key(tmp_path, text, said):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(InputError, match=said):
        fit(settings=tmp_path / "s.toml")


def test_a_fit_starts_by_saying_how_it_read_and_what_it_left(tmp_path):
    lines = [f"K{n % 2},2021-0{n + 1}-15,{'North' if n % 2 else 'South'},{100 * n} USD" for n in range(8)]
    (tmp_path / "log.csv").write_text("\n".join(["Asset,Date,Site,Billed", *lines, "K2,2021-09-20,North,5 USD"]))
    opening = " ".join(command("fit", "log.csv", cwd=tmp_path).stdout.split("\n\n")[0].split())
    assert opening.startswith('log.csv: 3 units, 9 failures, 0 routine jobs, 0 rows left out. Unit = "Asset", date')
    assert "--by Site" in opening and "--column cost=Billed" in opening
