"""HiGHS keeps the deadline, stops at Ctrl-C, and is believed only when it proves that there is no solution."""

import json
import os
import subprocess
import sys
import threading
import time

import highspy
import numpy as np
import pytest
from scipy import optimize, sparse

import fleetlife
from fleetlife.experiments.plan.highs import Answer, Highs, Model

PLAN = ["plan", "quarry", "--json", "--no-what-if", "--replications", "0"]


def equations(rows, totals):
    """The fewest ones in a vector of zeros and ones that has `rows @ x == totals`."""
    size, totals = len(rows[0]), np.array(totals, dtype=float)
    rows = sparse.csr_matrix(rows, dtype=float)
    return Model(np.ones(size), np.zeros(size), np.ones(size), rows, totals, totals, np.ones(size, dtype=bool))


def market_split():
    """A small problem that takes branch and bound hours."""
    rows = np.random.default_rng(0).integers(100, size=(6, 50))
    return equations(rows, rows.sum(axis=1) // 2)


def solver_stops():
    threads = [thread for thread in threading.enumerate() if thread.name.startswith("highs")]
    for thread in threads:
        thread.join(10)
    return not any(thread.is_alive() for thread in threads)


def python(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=50, env=os.environ | environment)


def test_the_solver_stops_at_the_deadline_and_prints_nothing(capfd):
    start = time.monotonic()
    assert Highs(0.3).solve(market_split(), {}) == Answer()
    assert time.monotonic() - start < 2
    assert capfd.readouterr() == ("", "")


def test_an_interruption_stops_the_solver():
    def interrupt():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Highs(30, interrupt).solve(market_split(), {})
    assert solver_stops()


def test_python_ends_cleanly_while_the_solver_is_stopping():
    code = "import runpy, sys; t = runpy.run_path(sys.argv[1]); t['Highs'](30, sys.exit).solve(t['market_split'](), {})"
    done = python(code, __file__)
    assert (done.returncode, done.stderr) == (0, "")


def test_the_command_does_not_wait_for_a_solver_that_overruns():
    code = (
        "import highspy, time; highspy.Highs.run = lambda _: time.sleep(100); import fleetlife.__main__ as m; m.main()"
    )
    done = python(code, *PLAN, "--time-limit", "0.5")
    assert done.returncode == 0
    assert json.loads(done.stdout)["timed_out"]


def test_a_plan_needs_no_second_python(tmp_path):
    """So it does not matter what Python prints at start-up, what `sys.path` holds or what `sys.executable` is."""
    (tmp_path / "sitecustomize.py").write_text("print('Welcome')")
    code = (
        "import pathlib, sys, fleetlife; sys.path.append(pathlib.Path('.')); sys.executable = 'frozen';"
        "print(fleetlife.plan('quarry', what_if=False, replications=0).summary['timed_out'])"
    )
    done = python(code, PYTHONPATH=os.pathsep.join([str(tmp_path), *sys.path]), PYTHONUNBUFFERED="1")
    assert done.stdout.split() == ["Welcome", "False"]


def test_the_highs_in_scipy_works_beside_ours():
    for _ in range(2):
        assert optimize.milp([1.0], integrality=[1], bounds=(0.5, 2)).x.tolist() == [1]
        assert Highs(30).solve(equations([[2, 3]], [3]), {}).x.tolist() == [0, 1]


def test_a_model_error_is_not_a_proof_that_there_is_no_solution():
    assert Highs(30).solve(equations([[2, 3]], [4]), {}).is_infeasible
    with pytest.raises(fleetlife.InputError, match='"Model error". A plan may still exist'):
        Highs(30).solve(equations([[2, 1e16]], [2]), {})


@pytest.mark.parametrize("status", ["kSolveError", "kUnknown", "kUnboundedOrInfeasible"])
def test_nor_is_numerical_trouble(status, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: getattr(highspy.HighsModelStatus, status))
    assert Highs(30).solve(equations([[2, 3]], [4]), {}) == Answer()
