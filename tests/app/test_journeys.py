"""Both journeys, in Chromium. With FLEETLIFE_SCREENS set to a folder, each screen is saved there as a picture."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

import fleetlife
from fleetlife.scenario.examples import examples_folder

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="needs chromium on PATH")
LONG = 90_000  # ms
UNLABELLED = """[...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
    .filter(control => !control.labels.length).map(control => control.name)"""


@pytest.fixture
def page():
    """It fails the test on a server error, a script's error, or a request to anywhere else."""
    faults = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page(viewport={"width": 1280, "height": 800})
        page.set_default_timeout(LONG)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("response", lambda response: response.status >= 400 and faults.append(response.url))
        page.on("request", lambda request: request.url.startswith("http://127.0.0.1:") or faults.append(request.url))
        yield page
    assert faults == []


def press(page, name):
    with page.expect_navigation(wait_until="domcontentloaded"):
        page.get_by_role("button", name=name, exact=True).first.click()
    expect(page.locator("#job")).to_have_count(0, timeout=LONG)
    page.wait_for_selector("fieldset.page:enabled")


def look(page, name):
    page.wait_for_load_state()
    assert page.evaluate(UNLABELLED) == []
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    for width in (768, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        if folder := os.environ.get("FLEETLIFE_SCREENS"):
            page.screenshot(path=Path(folder, f"{name}-{width}.png"), full_page=True)


def repeated(page, app):
    """What the command on the page gives."""
    words = shlex.split(page.locator(".command code").inner_text())
    return json.loads(subprocess.check_output([sys.executable, "-m", *words, "--json"], cwd=app.folder))


def test_from_exports_to_a_plan(launch, page):
    app = launch()
    page.goto(app.address)
    look(page, "home")
    page.get_by_role("link", name="From exports to a plan").click()
    files = [examples_folder() / f"{name}.csv" for name in ("auctions", "register", "work-orders")]
    page.get_by_label("Drop files here").set_input_files(files)
    expect(page.get_by_label("work-orders.csv")).to_have_value("records", timeout=LONG)
    expect(page.get_by_label("register.csv")).to_have_value("register")
    expect(page.get_by_label("auctions.csv")).to_have_value("sales")
    look(page, "files")

    press(page, "Check the reading")
    expect(page.get_by_label("Correctivo (627)")).to_have_value("failure")
    expect(page.locator(".doubtful")).to_contain_text("Row 205")
    look(page, "reading")
    page.get_by_label("Modo de falla").select_option("")
    press(page, "Apply and read again")
    assert repeated(page, app)["files"][0]["columns"][5]["role"] is None
    page.get_by_label("Modo de falla").select_option("mode")
    press(page, "Apply and read again")

    press(page, "It is right: fit the fleet")
    page.get_by_label("Discount rate").fill("nine")
    page.get_by_label("Inflation").fill("3,0")
    press(page, "Apply")
    expect(page.get_by_label("Discount rate")).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_label("Inflation")).to_have_value("3,0")
    page.get_by_label("Discount rate").fill("9")
    press(page, "Apply")
    expect(page.locator("img[src*=backtest]").first).to_be_visible()
    page.locator("summary", has_text="Niveladora").click()
    page.locator("[name='max_age_years:Niveladora']").fill("14,5")
    look(page, "fleet")

    press(page, "Make the plan")
    page.get_by_label("Budget a year").fill("700.000")
    press(page, "Plan")
    free = repeated(page, app)
    assert free["terms"]["budget"] == 700_000 and free["scenario"]["assets"]["Niveladora"]["max_age_years"] == 14.5
    due = [line["unit"] for line in free["next_year"]["replace"]]
    page.get_by_label("Replaced in year").select_option("1")
    press(page, "Filter")
    assert sorted(page.locator(".units tbody a").all_inner_texts()) == sorted(due)

    page.locator(".units").get_by_role("link", name=due[0]).click()
    expect(page.get_by_text("It is replaced in year 1.")).to_be_visible()
    assert page.locator("td", has_text=due[0]).count() > 20
    look(page, "unit")
    page.get_by_label("Pin it").select_option("3")
    press(page, "Plan again")
    pinned = repeated(page, app)
    assert min(line["year"] for line in pinned["schedule"] if line["unit"] == due[0]) == 3
    cost = f"{pinned['cost'] - free['cost']:,.0f}"
    expect(page.locator(".pins")).to_contain_text(cost)
    look(page, "plan")

    for name, start in (("Workbook", b"PK"), ("Download the report", b"<!doctype"), ("Scenario", b"format")):
        with page.expect_download() as download:
            page.get_by_role("link", name=name).click()
        assert download.value.path().read_bytes().lower().startswith(start.lower())
    assert fleetlife.load(download.value.path()).plan.pin == {due[0]: 3}

    app.kill()
    again = launch("--lang", "es")
    page.goto(again.address)
    page.get_by_role("link", name="4 Plan").click()
    expect(page.locator(".pins")).to_contain_text(cost.replace(",", "."))
    look(page, "plan-es")
    page.get_by_role("link", name="Abrir el informe").click()
    expect(page.frame_locator("iframe").locator("html")).to_have_attribute("lang", "es", timeout=LONG)


def test_experiments(launch, page):
    app = launch()
    page.goto(app.address)
    page.get_by_role("link", name="Experiments").click()
    look(page, "experiments")
    press(page, "Four pumps, three on duty pump-station")
    page.get_by_label("Name of a new policy").fill("<b>yearly</b>")
    page.get_by_label("Name of a new policy").press("Enter")
    policy = page.locator("details[id='policies.<b>yearly</b>']")
    policy.locator("> summary").click()
    policy.locator("summary", has_text="Overhaul").first.click()
    interval = page.locator("[name='value:policies.<b>yearly</b>.overhaul.every_years']")
    interval.fill("-2")
    press(page, "Save and run")
    expect(interval).to_have_attribute("aria-invalid", "true")
    expect(interval).to_be_focused()
    look(page, "experiment")
    interval.fill("2,5")
    page.get_by_label("Replications").fill("300")
    press(page, "Save and run")
    first = repeated(page, app)
    assert first["scenario"]["policies"]["<b>yearly</b>"]["overhaul"]["every_years"] == 2.5
    assert first["policies"] == fleetlife.load_result(app.folder / "results/1-run-1-pump-station").summary["policies"]
    assert page.locator("main b").count() == 0 and page.locator("td", has_text="<b>yearly</b>").count()
    assert "# four months" in (app.folder / "experiments/1-pump-station.toml").read_text()
    look(page, "run")

    page.get_by_role("link", name="Change the inputs").click()
    page.get_by_text("Tune a threshold").click()
    page.get_by_label("What to tune").select_option("policies.on-health.overhaul.at_health")
    page.get_by_role("textbox", name="From", exact=True).fill("2,5")
    page.get_by_role("textbox", name="To", exact=True).fill("6")
    page.get_by_label("Replications").fill("100")
    press(page, "Find the best")
    look(page, "optimize")
    press(page, "Take the best value")
    assert 2.5 <= float(page.locator("[name='value:policies.on-health.overhaul.at_health']").input_value()) <= 6

    page.get_by_label("Replications").fill("1500000")
    page.get_by_role("button", name="Save and run").click()
    page.wait_for_selector("#job")
    page.reload()
    expect(page.locator("#job")).to_contain_text("Simulating", timeout=LONG)
    look(page, "working")
    press(page, "Cancel")
    page.get_by_label("Replications").fill("300")
    press(page, "Save and run")
    page.get_by_role("link", name="Set two runs side by side").click()
    expect(page.locator(".sides > section")).to_have_count(2)
    assert page.locator(".grid", has_text="What differs").locator("tbody tr").count() == 1
    press(page, "Español")
    look(page, "compare-es")
