"""An edit to anything that is compiled, at any depth in the tree, makes another engine and another build."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import fleetlife
from fleetlife.engines.compiled import kernel
from fleetlife.engines.compiled.fingerprint import fingerprint
from fleetlife.model import state
from fleetlife.model.rules import failures
from fleetlife.model.rules.rule import RULES

ASK = """
from fleetlife.engines.compiled import kernel
from fleetlife.engines.parallel.cluster import build
print(kernel._cache.fingerprint, build().split()[-1])
"""


def test_editing_a_rule_or_its_constant_changes_the_cache_key_and_the_build(tmp_path):
    copy = tmp_path / "fleetlife"
    shutil.copytree(Path(fleetlife.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))

    def after(file, old, new):
        text = (copy / file).read_text("utf-8")
        assert old in text
        (copy / file).write_text(text.replace(old, new), "utf-8")
        environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"}
        return subprocess.check_output([sys.executable, "-c", ASK], env=environment, text=True).split()

    seen = [
        after("core/messages/common.py", "Did you mean", "Did you want"),
        after("model/rules/failures.py", "age * mode.q if", "age * mode.q / 2 if"),
        after("core/units.py", "NEW_INDEX = 0.5", "NEW_INDEX = 0.6"),
    ]
    keys, builds = zip(*seen, strict=True)
    assert len(set(keys)) == len(set(builds)) == 3


def test_code_in_memory_that_the_files_no_longer_hold_has_its_own_key(monkeypatch):
    """As in a notebook that has outlived an upgrade."""
    keys = [fingerprint()]
    assert keys == [kernel._cache.fingerprint]
    rule = next(function for function in RULES if function.__module__ == failures.__name__)
    monkeypatch.setattr(rule, "__code__", rule.__code__.replace(co_consts=(*rule.__code__.co_consts, 0.5)))
    keys.append(fingerprint())
    monkeypatch.setattr(state, "PERT", state.PERT + 1)
    assert len({*keys, fingerprint()}) == 3
