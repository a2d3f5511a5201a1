"""A command that lacks its argument says so. `make oldest-typer` runs this again with the oldest Typer allowed."""

import pytest

from building import command


@pytest.mark.parametrize("name", ["new", "run", "plan", "warranty"])
def test_a_missing_argument_is_a_usage_error(name, tmp_path):
    done = command(name, cwd=tmp_path)
    assert done.returncode == 2
    assert "Missing argument" in done.stderr and "Traceback" not in done.stderr
