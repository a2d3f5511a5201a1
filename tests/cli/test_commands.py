"""The command line, as a user meets it."""

import signal
import subprocess
import sys

import pytest

from building import command, strict_json

SCRIPT = """
import fleetlife
print(fleetlife.run("earthmover-fleet", replications=500, workers=2).summary["best_policy"])
"""


def test_from_an_example_to_a_report(tmp_path):
    assert "earthmover-fleet" in command("examples", cwd=tmp_path).stdout
    assert command("new", "earthmover-fleet", "mine.toml", cwd=tmp_path).returncode == 0
    again = command("new", "pump", "mine.toml", cwd=tmp_path)
    assert (again.returncode, "already exists" in again.stderr) == (2, True)
    done = command("run", "mine.toml", "--replications", 200, cwd=tmp_path)
    assert done.returncode == 0 and '"every-3"' in done.stdout
    assert {"report.html", "summary.json"} <= {path.name for path in (tmp_path / "results" / "mine").iterdir()}


def test_json_is_one_strict_document_and_no_file(tmp_path):
    settings = ["--set", "economics.discount_rate=20%", "--set", "assets.earthmover.count=2"]
    done = command("run", "earthmover", "--replications", 1, "--json", *settings, cwd=tmp_path)
    life = strict_json(done.stdout)["policies"]["keep"]["economic_life"]["earthmover"]
    assert (life["years"], life["eac"]) == (14, pytest.approx(125_178.91))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "pumpp"], 'Did you mean "pump"'),
        (["run", "missing.toml"], "missing.toml: there is no such file"),
        (["run", "pump", "--set", "economics.discount_rate=8"], "pump: economics.discount_rate"),
        (["run", "pump", "--set", "horizon_years"], "PATH=VALUE"),
    ],
)
def test_bad_input_exits_with_2_and_no_traceback(tmp_path, arguments, words):
    done = command(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr and "Traceback" not in done.stderr


def test_the_schema_is_json(tmp_path):
    assert "horizon_years" in strict_json(command("schema", cwd=tmp_path).stdout)["properties"]


def test_help_loads_no_numerical_library():
    script = "import sys, fleetlife.cli.app; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "typer" in loaded and not {"numpy", "numba", "scipy", "pandas", "matplotlib", "pydantic"} & set(loaded)


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("every-3\n", "")


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_leaves_earlier_results_whole(tmp_path):
    command("run", "pump", "--replications", 100, cwd=tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    line = [sys.executable, "-m", "fleetlife", "run", "pump", "--replications", "5000000"]

    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.default_int_handler)

    with subprocess.Popen(line, cwd=tmp_path, stderr=subprocess.PIPE, text=True, preexec_fn=hear_ctrl_c) as running:
        assert "Simulating" in running.stderr.readline()
        running.send_signal(signal.SIGINT)
        assert "Traceback" not in running.stderr.read()
    assert running.returncode == 130
    assert before and before == {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space")
@pytest.mark.parametrize(
    "excess",
    [
        ["--set", "assets.pump.count=1000000000"],
        ["--set", "horizon_years=1e9"],
        ["--set", "assets.pump.failures.general.scale_hours=1e-9"],
        ["--set", "policies.hours.overhaul.every_hours=1e-9"],
        ["--replications", "1000000000000"],
    ],
)
def test_past_a_limit_the_refusal_needs_little_time_or_memory(tmp_path, excess):
    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    done = command("run", "pump", *excess, cwd=tmp_path, preexec_fn=cap)
    assert done.returncode == 2
    assert excess[-1].split("=")[0] in done.stderr
