"""What every page shares: the project and its worker, problems at their fields, and numbers as people type them."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from flask import current_app, g, redirect, render_template, request
from werkzeug.wrappers import Response

from fleetlife.app.project import Project
from fleetlife.app.worker import Worker
from fleetlife.core.errors import InputError
from fleetlife.core.messages import app as says
from fleetlife.core.messages import settings as of_settings
from fleetlife.core.notices import Notice
from fleetlife.report.wording.language import Language

_PATIENCE_SECONDS = 1.5  # for which a request waits on its job, so that a quick one shows no progress
_ABOUT_THE_COMMAND = (of_settings.COMMAND, of_settings.FILL_IN, of_settings.LIKELIEST, of_settings.CORRECT_FIRST)
_GROUPED = r"[1-9]\d{0,2}(?:(?P<mark>[.,])\d{3})(?:(?P=mark)\d{3})*"


@dataclass
class Refusal:
    """Why a page's form was refused, and what had been typed into it."""

    page: str
    notices: tuple[Notice, ...]
    typed: dict[str, str] = field(default_factory=dict)


@dataclass
class Desk:
    project: Project
    worker: Worker
    lang: str
    refusal: Refusal | None = None


def desk() -> Desk:
    found: Desk = current_app.extensions["fleetlife"]
    return found


def language() -> Language:
    return Language(g.get("lang") or desk().lang)


@dataclass
class Field:
    """One labelled control."""

    name: str
    label: str
    value: str = ""
    help: str = ""
    choices: dict[str, str] | None = None
    """The labels of a menu, by value."""
    known_as: str = ""
    """The flag or the path by which messages speak of it."""
    suggested: str = ""


class Problems:
    """Those of the page that is being shown. Each is listed at its top, and again at the field that it names."""

    def __init__(self, more: Iterable[Notice] = ()) -> None:
        refusal, job = desk().refusal, desk().worker.job
        own = refusal if refusal and refusal.page == request.path else Refusal("", ())
        of_the_job = job.problems if job and job.page == request.path else ()
        found = dict.fromkeys(own.notices or [*of_the_job, *more])
        self.notices = [notice for notice in found if not notice.is_a(*_ABOUT_THE_COMMAND)]
        self.typed = own.typed

    def text(self, notice: Notice) -> str:
        return notice.text(language().code).replace(f"{desk().project.folder}{os.sep}", "")

    def at(self, control: Field) -> list[str]:
        flag = control.known_as.startswith("--") and re.compile(rf"{control.known_as}(?![\w-])")
        found = []
        for notice in self.notices:
            if {control.name, control.known_as}.intersection(notice.place):
                found.append(self.text(notice.without(control.name).without(control.known_as)))
            elif flag and not control.value and flag.search(str(notice)):
                found.append(self.text(notice))
        return found


def page(template: str, problems: Iterable[Notice] = (), **values: Any) -> str:
    return render_template(
        template, say=language(), problems=Problems(problems), job=desk().worker.running, Field=Field, **values
    )


def go(path: str) -> Response:
    return redirect(path, 303)


def begin(path: str, task: Callable[..., None], *arguments: Any) -> None:
    desk().worker.start(path, task, *arguments).done.wait(_PATIENCE_SECONDS)


def has_tried() -> bool:
    """Whether work is in hand, or this page's own has just failed or been cancelled. It is then not begun unasked."""
    job = desk().worker.job
    return bool(job and (not job.done.is_set() or (job.page == request.path and (job.problems or job.cancelled))))


def typed(name: str) -> str:
    return request.form.get(name, "").strip()


def typed_number(name: str, *, is_large: bool = False) -> float | None:
    return number_in(typed(name), name, is_large=is_large) if typed(name) else None


def number_in(text: str, place: str, *, is_large: bool = False) -> float:
    """A number with either decimal mark. 1.250 is refused, unless it `is_large`, as a price or a budget is."""
    plain = re.sub(r"[\s€$£]", "", text)
    if grouped := re.fullmatch(rf"-?{_GROUPED}(?P<decimals>(?!(?P=mark))[.,]\d+)?", plain):
        whole = plain.replace(grouped["mark"], "")
        if plain.count(grouped["mark"]) == 1 and not (grouped["decimals"] or is_large):
            raise InputError(says.TWO_READINGS(text=plain, whole=whole).at(place))
        plain = whole
    if not re.fullmatch(r"[-+]?(\d{1,30}[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?", plain, re.ASCII):
        raise InputError(says.NOT_A_NUMBER(text=text[:40]).at(place))
    number = float(plain.replace(",", "."))
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def shown(value: Any) -> str:
    """A value as it is put in a field, from which `number_in` reads the same again."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, int | float):
        return str(value)
    text = repr(value).removesuffix(".0")
    text += "0" if re.fullmatch(rf"-?{_GROUPED}", text) else ""
    return text.replace(".", ",") if language().code == "es" else text
