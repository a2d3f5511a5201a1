"""The page as Chromium lays it out, on a desktop and on a phone."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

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
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
    flags += ["--disable-component-update", "--disable-sync", "--hide-scrollbars", f"--user-data-dir={folder}/profile"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    done = subprocess.run([CHROMIUM, *flags, "--dump-dom", harness.as_uri()], capture_output=True, timeout=180)
    return json.loads(html.unescape(re.search("<body>(.*)</body>", done.stdout.decode(), re.DOTALL)[1]))


def test_nothing_overflows_overlaps_or_is_cut_off(folder_of, tmp_path):
    assert CHROMIUM, "CI must have chromium on PATH."
    pages = [(folder_of(*page) / "report.html").read_text("utf-8") for page in PAGES]
    broken = pages[-1].replace("</style>", "svg text { font-size: 40px !important } h1 { width: 2000px }</style>")
    *seen, control = measure([*pages, broken], tmp_path)
    assert {fault.split(":")[0] for fault in control["faults"]} == {"the page scrolls sideways", "cut off", "overlap"}
    for view, width in zip(seen, WIDTHS * len(PAGES), strict=False):
        assert view["width"] == width and view["figures"] >= 6
        assert view["faults"] == []
