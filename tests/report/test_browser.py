"""The page as Chromium lays it out, on a desktop and on a phone."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from fleetlife.report.document import Chart, Control, Document, Fact, FirstPage, Grid, Outcome, WhatIf
from fleetlife.report.render.page import page_of
from fleetlife.report.wording.language import Language
from fleetlife.results.findings import Findings

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="needs chromium on PATH")

PAGES = [("awkward", "en"), ("station", "es"), ("certain", "en")]
WIDTHS = [1280, 360]
MEASURE = """
function faults(view) {
  const page = view.document, found = [], pictures = page.querySelectorAll("figure svg");
  if (page.documentElement.scrollWidth > view.innerWidth) found.push("the page scrolls sideways");
  for (const table of page.querySelectorAll(".scroll"))
    if (view.innerWidth > 900 && table.scrollWidth > table.clientWidth + 1) found.push("too wide: " + table.innerText);
  for (const picture of pictures) {
    const frame = picture.getBoundingClientRect();
    const texts = [...picture.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
    if (frame.width < 340 || frame.height < 60 || texts.length < 3) found.push("a figure is small or empty");
    const scale = frame.width / picture.viewBox.baseVal.width;
    for (const text of picture.querySelectorAll("text"))
      if (scale * parseFloat(view.getComputedStyle(text).fontSize) < 8) found.push("too small: " + text.textContent);
    texts.forEach(([words, a], place) => {
      if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1)
        found.push("cut off: " + words);
      for (const [others, b] of texts.slice(0, place))
        if (a.left + 2 < b.right && b.left + 2 < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom)
          found.push(`overlap: ${words} and ${others}`);
    });
  }
  return {width: view.innerWidth, figures: pictures.length, faults: found};
}
onload = () => {
  const seen = [...document.querySelectorAll("iframe")].map(frame => faults(frame.contentWindow));
  document.body.textContent = JSON.stringify(seen);
};
"""


def measure(pages, folder):
    """Chromium's window cannot be as narrow as a phone, so each page goes in a frame of each width."""
    frames = [f'<iframe width="{width}" srcdoc="{html.escape(page)}"></iframe>' for page in pages for width in WIDTHS]
    harness = folder / "frames.html"
    harness.write_text(f"<!DOCTYPE html><meta charset=utf-8><script>{MEASURE}</script>{''.join(frames)}", "utf-8")
    return dumped(harness)


def chromium(page, *more):
    assert CHROMIUM, "CI must have chromium on PATH."
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
    flags += ["--disable-component-update", "--disable-sync", "--hide-scrollbars"]
    flags.append(f"--user-data-dir={page.parent}/profile")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    return subprocess.run([CHROMIUM, *flags, *more, page.as_uri()], capture_output=True, timeout=180).stdout.decode()


def dumped(harness):
    """The JSON that a harness leaves as its body."""
    return json.loads(html.unescape(re.search("<body>(.*)</body>", chromium(harness, "--dump-dom"), re.DOTALL)[1]))


def test_nothing_overflows_overlaps_or_is_cut_off(folder_of, tmp_path):
    pages = [(folder_of(*page) / "report.html").read_text("utf-8") for page in PAGES]
    broken = pages[-1].replace("</style>", "svg text { font-size: 40px !important } h1 { width: 2000px }</style>")
    *seen, control = measure([*pages, broken], tmp_path)
    assert {fault.split(":")[0] for fault in control["faults"]} == {"the page scrolls sideways", "cut off", "overlap"}
    for view, width in zip(seen, WIDTHS * len(PAGES), strict=False):
        assert view["width"] == width and view["figures"] >= 4
        assert view["faults"] == []


def test_page_one_is_one_sheet_of_either_paper(folder_of, tmp_path):
    pages = [(folder_of(*page) / "report.html").read_text("utf-8") for page in [*PAGES, ("choice", "es")]]
    sheets = [re.search(r'<div class="sheet".*?checks">.*?</div>', page, re.DOTALL)[0] for page in pages]
    papers = "@page a4 { size: A4 } @page letter { size: letter } .a4 { page: a4 } .letter { page: letter }"
    head = pages[0][: pages[0].index("<main>")].replace("</style>", f"{papers}</style>")
    body = "".join(f'<div class="{paper}">{sheet}</div>' for paper in ("a4", "letter") for sheet in sheets)
    too_long = sheets[0].replace("</h1>", "<br>a" * 30 + "</h1>")
    (tmp_path / "sheets.html").write_text(f"{head}<main>{body}{too_long}</main>", "utf-8")
    chromium(tmp_path / "sheets.html", f"--print-to-pdf={tmp_path}/sheets.pdf")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "sheets.pdf").read_bytes())) == 2 * len(sheets) + 2


def test_a_crowded_first_page_shrinks_to_its_sheet(tmp_path):
    words = "Reemplace las unidades más antiguas de la flota antes de que acabe el año. "
    first = FirstPage(
        decision=[2 * words, *[3 * words] * 5],
        facts=[Fact("Dato", words)] * 6,
        caveats=[3 * words] * 2,
        table=Grid(words, ["Unidad", "Coste"], [["CF-01", "1.000"]] * 8, note=words),
        figure=Chart("line", "Figura", 2 * words, lambda axes: axes.plot([1, 2]), height=2.4),
        checks=2 * words,
    )
    page = page_of(Document(words, first_page=first), Findings.of("life", {}, {}), Language("es"))
    head, sheet = page[: page.index("<main>")], page[page.index('<div class="sheet"') : page.index("<footer>")]
    unshrunk = re.sub(r"--scale: [\d.]+", "--scale: 1", sheet)
    (tmp_path / "sheets.html").write_text(f"{head}<main>{sheet}{unshrunk}</main>", "utf-8")
    chromium(tmp_path / "sheets.html", f"--print-to-pdf={tmp_path}/sheets.pdf")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "sheets.pdf").read_bytes())) == 1 + 2


AWKWARD = "</script></select><img src=x>&amp;"
CHOOSE = """
onload = () => {
  const [live, inert, altered] = [...document.querySelectorAll("iframe")].map(frame => frame.contentDocument);
  const look = page => ({
    shown: [...page.querySelectorAll(".outcome")].filter(part => part.offsetHeight).map(part => part.innerText),
    controls: [...page.querySelectorAll("select")].filter(control => control.offsetHeight).length,
    images: page.images.length,
  });
  const seen = {inert: look(inert), altered: look(altered), opened: look(live), chosen: [], focused: []};
  const [budget, rate] = live.querySelectorAll("select");
  for (const control of [budget, rate]) {
    control.focus();
    if (live.activeElement === control && control.tabIndex === 0) seen.focused.push(control.labels[0].firstChild.data);
  }
  for (const first of [0, 1, 2]) for (const second of [0, 1]) {
    [budget.selectedIndex, rate.selectedIndex] = [first, second];
    rate.dispatchEvent(new Event("change", {bubbles: true}));
    seen.chosen.push(look(live).shown);
  }
  seen.fits = live.documentElement.scrollWidth <= 390;
  document.body.textContent = JSON.stringify(seen);
};
"""


def test_what_if_follows_its_controls_and_shows_the_stated_case_without_scripts(tmp_path):
    controls = [Control("Budget", ["low", "usual", AWKWARD], stated=1), Control("Rate", ["5%", "8%"], stated=0)]
    cases = [(budget, rate) for budget in range(3) for rate in range(2)]
    outcomes = {case: Outcome([f"Answer {case}."], Grid("", ["Unit"], [[f"{AWKWARD} {case}"]])) for case in cases}
    document = Document("Made up", first_page=FirstPage(["Replace it."]), what_if=WhatIf(controls, outcomes))
    page = page_of(document, Findings.of("life", {}, {}), Language())
    altered = page.replace("<script>", "<script>/* not the script that the policy allows */")
    frames = [("", page), ('sandbox="allow-same-origin"', page), ("", altered)]
    body = "".join(f'<iframe width="390" {more} srcdoc="{html.escape(text)}"></iframe>' for more, text in frames)
    (tmp_path / "frames.html").write_text(
        f"<!DOCTYPE html><meta charset=utf-8><script>{CHOOSE}</script>{body}", "utf-8"
    )
    seen = dumped(tmp_path / "frames.html")
    for name, count in (("opened", 2), ("inert", 0), ("altered", 0)):
        [shown] = seen[name]["shown"]
        assert "Budget: usual. Rate: 5%. As stated." in shown and "Answer (1, 0)." in shown
        assert (seen[name]["controls"], seen[name]["images"]) == (count, 0)
    for case, [shown] in zip(cases, seen["chosen"], strict=True):
        assert f"Answer {case}." in shown and f"{AWKWARD} {case}" in shown
    assert seen["focused"] == ["Budget ", "Rate "] and seen["fits"]
