"""A saved result as the report's own parts: its sentences, tables and figures, and its files."""

import threading
from functools import cached_property

import tomli_w
from flask import Blueprint, abort, send_file, url_for
from werkzeug.wrappers import Response

from fleetlife.api.result import Result
from fleetlife.app.desk import desk, language, page
from fleetlife.app.project import Saved
from fleetlife.report.document import Chart, Grid, document_of, words_of
from fleetlife.results.folder import REPORT, WORKBOOK

pages = Blueprint("results", __name__)

_SAVING = threading.Lock()
_IN_A_SANDBOX = "sandbox allow-scripts allow-modals; frame-ancestors 'self'"
_A_PICTURE = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"


class Shown:
    """A result in the page's language."""

    def __init__(self, saved: Saved) -> None:
        self.name, self.command, self.summary = saved.name, saved.command, saved.findings.summary
        self.findings = saved.findings
        self.document = document_of(saved.findings, language())

    @property
    def answer(self) -> list[str]:
        first = self.document.first_page
        return first.answer() if first else self.document.verdict

    @cached_property
    def caveats(self) -> list[str]:
        first = self.document.first_page
        return [words_of(caveat, language(), flags=False) for caveat in (first.caveats if first else ())]

    @property
    def notices(self) -> list[str]:
        """The rest, the gravest first."""
        return [notice.text(language().code) for notice in self.document.untold(self.findings.notices)]

    def charts(self, *starts: str) -> list[Chart]:
        """Those whose names start so, in that order."""
        charts = self.document.charts()
        return list(dict.fromkeys(chart for start in starts for chart in charts if chart.name.startswith(start)))

    @property
    def tables(self) -> list[Grid]:
        return self.document.opening_tables()


def saved_or_404(name: str) -> Saved:
    project = desk().project
    is_listed = name in (path.stem for path in project.listed("results", "*.json"))
    return (is_listed and project.saved(name)) or abort(404)


@pages.get("/results/<name>/figures/<chart>.svg")
def figure(name: str, chart: str) -> Response:
    from fleetlife.report.render.figures import svg_of

    found = next((own for own in Shown(saved_or_404(name)).document.charts() if own.name == chart), None)
    svg = svg_of(found or abort(404), language(), "figure")
    spaces = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    headers = {"Content-Security-Policy": _A_PICTURE}
    return Response(svg.replace("<svg", spaces, 1), mimetype="image/svg+xml", headers=headers)


@pages.get("/results/<name>/report")
def report(name: str) -> str:
    source = url_for("results.file", name=name, file="framed.html")
    return page("report.html", result=Shown(saved_or_404(name)), source=source)


@pages.get("/results/<name>/<any('framed.html', 'report.html', 'tables.xlsx', 'scenario.toml'):file>")
def file(name: str, file: str) -> Response:
    saved, lang = saved_or_404(name), language().code
    if file == "scenario.toml":
        summary = saved.findings.summary
        data = summary.get("best_scenario") or summary.get("scenario") or abort(404)
        headers = {"Content-Disposition": "attachment; filename=scenario.toml"}
        return Response(tomli_w.dumps(data), mimetype="application/toml", headers=headers)
    folder = desk().project.folder / "results" / name
    with _SAVING:
        written = folder / REPORT
        if not (written.exists() and f'<html lang="{lang}"' in written.read_text("utf-8")[:200]):
            Result(saved.findings).save(folder, lang)
    own = WORKBOOK if file == WORKBOOK else REPORT
    response = send_file(folder / own, as_attachment=file != "framed.html", download_name=f"{name}-{own}")
    response.headers["Content-Security-Policy"] = _IN_A_SANDBOX
    return response
