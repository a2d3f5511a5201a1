"""What a command prints, and where it saves."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import tomli_w

from fleetlife import InputError, Result, load_result
from fleetlife.cli.output import check_output, present
from fleetlife.core.notices import VERBATIM
from fleetlife.results.findings import Findings


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_json_is_alone_on_standard_output_and_writes_nothing(result_of, capsys):
    result = result_of("awkward")
    warning = VERBATIM(text="Mind \x1b[2J this.")
    result = Result(Findings.of("run", result.summary | {"warnings": []}, result._findings.tables, [warning]))
    check_output("fleet.toml", "run", out=None, as_json=True, lang="en")
    present(result, "fleet.toml", out=None, as_json=True, lang="en")
    out, err = capsys.readouterr()
    assert json.loads(out) == result.summary and out.isascii()
    assert err == "Warning: Mind \\x1b[2J this.\n"
    assert not os.listdir()


@pytest.mark.parametrize(
    ("source", "command", "folder"),
    [
        ("earthmover-fleet", "run", "earthmover-fleet"),
        ("../plans/camión.v2.toml", "run", "camión.v2"),
        ("costs.csv", "life", "costs-life"),
        ("...toml", "run", "run"),
        (None, "validate", "validate"),
    ],
)
def test_the_default_folder_follows_the_source(source, command, folder):
    Path("results").mkdir()
    Path("results", folder).write_text("in the way")
    with pytest.raises(InputError, match=f"{folder}: is not a folder"):
        check_output(source, command, out=None, as_json=False, lang="en")


def test_checking_refuses_early_and_leaves_nothing():
    check_output("x", "run", out=Path("new", "folder"), as_json=False, lang="es")
    assert not os.listdir()
    with pytest.raises(InputError, match="en, es"):
        check_output("x", "run", out=None, as_json=True, lang="fr")
    Path("report.html").write_text("mine")
    with pytest.raises(InputError, match="will not be overwritten"):
        check_output("x", "run", out=Path(), as_json=True, lang="en")


def test_the_verdict_is_out_before_saving_can_fail(result_of, capsys):
    Path("file").touch()
    with pytest.raises(InputError):
        present(result_of("certain"), "x", out=Path("file"), as_json=False, lang="en")
    assert "480,000 USD" in capsys.readouterr().out


def test_a_command_needs_no_display_no_home_and_no_utf8(machine):
    machine["policies"] = {"[red]camión 泵": {"replace": {"at_years": 2}}, "../x": {}}
    Path("fleet.toml").write_bytes(tomli_w.dumps(machine).encode())
    Path("matplotlibrc").write_text("text.usetex: True\n")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(("XDG_", "MPL", "DISPLAY"))}
    environment |= {"HOME": os.path.abspath("fleet.toml"), "PYTHONIOENCODING": "ascii", "MPLBACKEND": "absent"}
    arguments = ["run", "fleet.toml", "--engine", "simpy", "--replications", "100", "--lang", "es", "--out", "."]
    done = subprocess.run([sys.executable, "-m", "fleetlife", *arguments], env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    lines = done.stdout.decode("ascii").splitlines()
    assert lines[0].startswith(r'Para una unidad de "digger", siga "[red]camion \u6cf5"')
    assert lines[-1] == "Informe: report.html" and max(map(len, lines)) <= 80
    assert load_result(".").summary["best_policy"] == "[red]camión 泵"


def test_a_warning_is_shown_once_where_both_streams_meet_and_on_each_where_they_do_not(machine):
    machine["spares"] = {"seal": {"stock": 1, "lead_time_hours": 24}}
    Path("fleet.toml").write_text(tomli_w.dumps(machine), "utf-8")
    line = [sys.executable, "-m", "fleetlife", "life", "fleet.toml"]
    together = subprocess.run(line, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=True)
    apart = subprocess.run(line, capture_output=True, text=True, check=True)
    assert [text.count("no job names") for text in (together.stdout, apart.stdout, apart.stderr)] == [1, 1, 1]
