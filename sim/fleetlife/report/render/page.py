"""A document as one HTML file that needs nothing else."""

import base64
import hashlib
import re
from importlib.resources import files
from itertools import count
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined, Template
from markupsafe import Markup

from fleetlife.core.notices import Notice
from fleetlife.report.document import FIRST_PAGE_CAVEATS, Chart, Document, words_of
from fleetlife.report.render.figures import svg_of
from fleetlife.report.render.sheet import scale_of
from fleetlife.report.wording.language import Language
from fleetlife.report.wording.text import visible
from fleetlife.results.findings import Findings


def page_of(document: Document, findings: Findings[Any], language: Language) -> str:
    """The page of a document. It closes with the summary's remaining notices, seed and versions."""
    caveats, warnings = _placed(document, findings.notices, language)
    script, places = _text_of("what_if.js"), count(1)
    return _template("page.html").render(
        document=document,
        summary=findings.summary,
        caveats=caveats,
        warnings=warnings,
        notes=[notice.text(language.code) for notice in findings.notices if notice.message.weight == "note"],
        scale=scale_of(document.title, document.first_page, caveats) if document.first_page else 1,
        say=language,
        css=Markup(_text_of("page.css")),
        script=Markup(script),
        script_hash=Markup(base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()),
        svg=lambda chart: Markup(svg_of(chart, language, f"figure{next(places)}")),
    )


def fragment_of(document: Document, findings: Findings[Any], language: Language) -> str:
    """The opening of a document as HTML with no style, script or figure, for a notebook's cell."""
    return _template("cell.html").render(
        document=document,
        sentences=document.sentences(language),
        notices=[notice.text(language.code) for notice in document.untold(findings.notices)],
        tables=list(findings.tables),
    )


def _placed(document: Document, notices: list[Notice], say: Language) -> tuple[list[str], list[str]]:
    """What the opening warns of, and the warnings for the appendix.

    The sheet gives a warning without its flags, and the appendix then has it whole.
    """
    warnings = [notice for notice in notices if notice.message.weight != "note"]
    if document.first_page is None:
        return [notice.text(say.code) for notice in warnings], []
    caveats = document.first_page.caveats
    shown = [words_of(caveat, say, flags=False) for caveat in caveats[:FIRST_PAGE_CAVEATS]]
    whole = dict.fromkeys(words_of(caveat, say, flags=True) for caveat in (*caveats, *warnings))
    return shown, [text for text in whole if text not in shown]


def _template(name: str) -> Template:
    environment = Environment(
        loader=FunctionLoader(_text_of),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_shown,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.tests["chart"] = lambda part: isinstance(part, Chart)
    return environment.get_template(name)


def _text_of(name: str) -> str:
    return (files("fleetlife.report.render") / name).read_text("utf-8")


def _shown(value: Any) -> Any:
    """Text, with each number held on the line of its sign."""
    return re.sub(r"(?<=\d) (?=[%€$£])", "\u00a0", visible(value)) if type(value) is str else value
