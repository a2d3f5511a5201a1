"""A file that a command creates is there whole or not at all, and never takes the place of another."""

import errno
import os
import signal
import subprocess
import sys

import pytest

from fleetlife import InputError
from fleetlife.core.files import write_new

# The system kills a process in the middle of a write that passes its limit on the size of a file.
KILLED_WHILE_WRITING = """
import resource, signal
from fleetlife.__main__ import main
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))
main()
"""
FIT = "fit log.csv --json --time-unit days"


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize(
    "command",
    [
        f"{FIT} --price 1000 --rate 0.08 --failure-cost 50 --scenario out.toml",
        f"{FIT} --save-settings out.toml",
        "new pump out.toml",
        "plan quarry --json --no-what-if --replications 0 --write out.toml",
    ],
)
def test_a_kill_leaves_no_file_to_block_the_rerun(command, tmp_path):
    def run(*start):
        return subprocess.run([sys.executable, "-B", *start, *command.split()], cwd=tmp_path, capture_output=True)

    rows = [f"{unit},{day + unit}" for unit in range(3) for day in (100, 190, 260, 310, 350)]
    (tmp_path / "log.csv").write_text("\n".join(["unit,time", *rows]))
    assert run("-c", KILLED_WHILE_WRITING).returncode == -signal.SIGXFSZ
    assert not (tmp_path / "out.toml").exists()
    (part,) = tmp_path.glob(".fleetlife-*.part")
    assert run("-m", "fleetlife").returncode == 0
    assert (tmp_path / "out.toml").read_bytes()[:20] == part.read_bytes()


@pytest.mark.parametrize("has_links", [True, False])
def test_a_file_that_appears_during_the_write_is_kept(has_links, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "Operation not permitted")

    if not has_links:
        monkeypatch.setattr(os, "link", refuse)
    write_new(tmp_path / "first", b"ours", "FILE")
    monkeypatch.setattr(os, "fsync", lambda _: (tmp_path / "second").write_bytes(b"theirs"))
    with pytest.raises(InputError, match="already exists"):
        write_new(tmp_path / "second", b"ours", "FILE")
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"first": b"ours", "second": b"theirs"}
