"""What a run does when the compiled engine cannot be had."""

import os
from functools import partial

import pytest

import fleetlife
from building import command, strict_json, wear_out
from fleetlife import InputError
from fleetlife.core.messages import engines, sampling
from fleetlife.engines.compiled import kernel, loading
from fleetlife.engines.parallel import cluster
from fleetlife.sampling.sampler import batch_of


@pytest.fixture
def attempts(monkeypatch):
    """Compilation fails, as under a Numba whose private API has changed."""
    made = []

    def fail(*_):
        made.append(True)
        raise AttributeError("module 'cgutils' has\nno attribute 'gep_inbounds'")

    monkeypatch.setattr(loading, "LOADER", loading.Loader())
    monkeypatch.setattr(kernel, "_kernel", fail)
    return made


def test_auto_says_why_and_gives_simpys_result(attempts):
    said = []
    result = fleetlife.run(wear_out(), replications=20, progress=lambda task, share: said.append((task, share)))
    assert result == fleetlife.run(wear_out(), replications=20, engine="simpy")
    (notice,) = [task for task, share in said if share is None]
    assert "has no attribute 'gep_inbounds'" in notice and "uses SimPy" in notice
    with pytest.warns(RuntimeWarning, match="gep_inbounds"):
        fleetlife.run(wear_out(), replications=2)
    assert len(attempts) == 1


def test_a_search_names_the_engine_that_ran(attempts):
    search = partial(fleetlife.optimize, "pump-station", {"fleet.crews": [1, 2]}, replications=3)
    with pytest.warns(RuntimeWarning, match="uses SimPy"):
        assert search().summary["engine"] == "simpy"


def test_the_compiled_engine_by_name_is_refused(attempts):
    with pytest.raises(InputError, match="gep_inbounds.*--engine simpy"):
        fleetlife.run(wear_out(), replications=2, engine="compiled")


def test_a_job_too_large_for_simpy_is_refused(attempts):
    with pytest.raises(InputError) as refusal:
        fleetlife.run("earthmover-fleet", replications=500_000)
    assert refusal.value.has(engines.NOT_COMPILED) and refusal.value.has(sampling.TOO_MUCH_TO_SIMULATE)


def test_a_worker_that_cannot_compile_says_why_and_other_errors_pass(attempts):
    batch = batch_of(fleetlife.load(wear_out()), None, None)
    with pytest.raises(InputError, match="On a worker.*gep_inbounds"):
        cluster._on_worker(partial(batch.rows, "compiled", 1, 0, 1), cluster.build())
    with pytest.raises(ZeroDivisionError):
        cluster._on_worker(lambda _: 1 / 0, cluster.build())


def test_an_engine_that_cannot_be_kept_is_used_with_a_note(monkeypatch):
    fleetlife.run(wear_out(), replications=2)
    monkeypatch.setattr(loading, "LOADER", loading.Loader())
    monkeypatch.setattr(kernel._cache, "write_error", OSError(28, "No space left on device"))
    said = []
    result = fleetlife.run(wear_out(), replications=2, progress=lambda task, share: said.append(task))
    assert result.summary["engine"] == "compiled"
    assert sum("No space left" in task and "NUMBA_CACHE_DIR" in task for task in said) == 1


def test_with_numbas_compiler_switched_off(tmp_path):
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = command("run", "pump", "--replications", 2, "--json", "--lang", "es", cwd=tmp_path, env=environment)
    assert strict_json(done.stdout)["engine"] == "simpy"
    assert "NUMBA_DISABLE_JIT desactiva" in done.stderr and "Traceback" not in done.stderr


def test_validate_takes_simpys_share_of_replications_once_it_has_turned_to_simpy(tmp_path):
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    turned = command("validate", "--case", "replacement", "--json", cwd=tmp_path, env=environment)
    asked = fleetlife.validate("replacement", engine="simpy").summary
    summary = strict_json(turned.stdout)
    assert summary["cases"] == asked["cases"] and summary["notices"] == asked["notices"] != []
    assert turned.stderr.count("NUMBA_DISABLE_JIT") == 1
