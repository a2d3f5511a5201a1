"""A result of `fit` in a language, whichever kind of file it was fitted to."""

from pathlib import PureWindowsPath

from fleetlife.report.document import Fact
from fleetlife.report.wording.language import Language
from fleetlife.report.wording.view import View
from fleetlife.results.findings import Findings, S

FIGURE_HEIGHT = 2.6
"""In inches, of a figure of costs or sales on page one."""
MOST_NAMED = 6


class FitView(View[S]):
    """Each kind of summary keeps its currency in another place, so it is given."""

    def __init__(self, findings: Findings[S], language: Language, currency: str) -> None:
        self.findings, self.summary, self.say, self.currency = findings, findings.summary, language, currency


def file_fact(label: str, source: str, text: str) -> Fact:
    """What a file gave. Its folder, written with either kind of slash, is left to the appendix."""
    return Fact(label, f"{PureWindowsPath(source).name or source}: {text}")


def prices(day: str | None, say: Language) -> str:
    if day:
        return say(f"At the prices of {day}", f"A precios de {day}")
    return say("Not adjusted for inflation", "Sin corregir la inflación")
