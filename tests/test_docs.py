"""The manual's examples run, and its reference is complete."""

import re
import shlex
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

import fleetlife
from fleetlife.cli.app import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text("utf-8") for page in PAGES)


def steps(page):
    """(language, code) for each Python block, each named file, and each `fleetlife` line of a shell block."""
    for language, code in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text("utf-8")):
        if language == "sh":
            lines = code.replace("\\\n", " ").splitlines()
            yield from ((language, line) for line in lines if line.startswith("fleetlife "))
        elif language == "python" or re.match(r"# [\w-]+\.(toml|csv)\n", code):
            yield language, code


@pytest.mark.parametrize("page", [page for page in PAGES if any(steps(page))], ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in steps(page):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language == "sh":
            done = CliRunner().invoke(app, shlex.split(code, comments=True)[1:], catch_exceptions=False)
            assert done.exit_code == 0, f"{code}\n{done.output}"
        else:
            name, contents = code.split("\n", 1)
            Path(name.removeprefix("# ")).write_text(contents, "utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?ms)^```.*?^```|`[^`]*`", "", page.read_text("utf-8"))
    for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


def test_every_scenario_key_is_in_the_reference():
    schema, reference = fleetlife.Scenario.model_json_schema(), (ROOT / "docs" / "scenario.md").read_text("utf-8")
    keys = {key for model in (schema, *schema["$defs"].values()) for key in model["properties"]}
    assert [key for key in keys if not re.search(f"`{key}`|\\b{key} =", reference)] == []


def test_every_option_and_public_name_is_in_the_manual():
    options = {name for command in get_command(app).commands.values() for each in command.params for name in each.opts}
    wanted = [*(name for name in options if name.startswith("--")), *fleetlife.__all__]
    assert [name for name in wanted if name not in MANUAL] == []
