"""`fit` from its keywords to its findings: a fit, a refusal that lists every problem, or a reading alone."""

import os
from collections.abc import Callable
from typing import Any

from fleetlife.core.errors import InputError
from fleetlife.core.files import write_once
from fleetlife.core.messages import settings as says
from fleetlife.core.notices import Notice
from fleetlife.records.files import Files, first_look, read_files
from fleetlife.records.fit import fit_files
from fleetlife.records.options import FitOptions
from fleetlife.records.questions import Inquiry
from fleetlife.records.reading.register import read_register
from fleetlife.records.settings import OF_THE_COMMAND, Settings, merged, read_settings, write_settings
from fleetlife.results.files import CheckSummary
from fleetlife.results.findings import Findings, plain
from fleetlife.tables.sales import read_sales

_Path = str | os.PathLike[str] | None


def fit(given: Settings, *, settings_file: _Path, check: bool, save_to: _Path) -> Findings[Any]:
    """`given` has the keywords that were given. Those of the command line alone only come back in a refusal."""
    stated = merged(read_settings(settings_file), given) if settings_file is not None else dict(given)
    if "records" not in stated:
        raise InputError(says.NO_RECORDS())
    typed = given | ({} if settings_file is None else {"settings": settings_file})
    options = _options(stated)
    if check:
        return _checked(Inquiry[Files](stated, typed).ask(_read, _readers(stated)), save_to)

    def fitted(settings: Settings) -> tuple[Files, Findings[Any], str | None]:
        files = _read(settings)
        return files, *fit_files(files)

    inquiry = Inquiry[tuple[Files, Findings[Any], str | None]](stated, typed).ask(fitted, _readers(stated))
    if inquiry.problems or inquiry.found is None:
        raise inquiry.refusal()
    files, findings, draft = inquiry.found
    if save_to is not None:
        write_settings(save_to, merged(files.as_settings(), stated), [])
    if draft is not None and not isinstance(options.scenario, bool | None):
        write_once(options.scenario, draft.encode(), "--scenario")
        findings.summary["scenario_file"] = plain(os.fspath(options.scenario))
    return findings


def _options(settings: Settings) -> FitOptions:
    return FitOptions.of({name: value for name, value in settings.items() if name not in OF_THE_COMMAND})


def _read(settings: Settings) -> Files:
    return read_files(_options(settings))


def _readers(stated: Settings) -> list[Callable[[Settings], object]]:
    """For the register and the sales, each alone."""

    def register(settings: Settings) -> None:
        options = _options(settings)
        if options.register:
            read_register(options.register, set(), options.by)

    def sales(settings: Settings) -> None:
        options = _options(settings)
        read_sales(options.sales, options.sales_options, options.given.inflation, options.price_date)

    return [read for name, read in (("register", register), ("sales", sales)) if name in stated]


def _checked(inquiry: Inquiry[Files], save_to: _Path) -> Findings[CheckSummary]:
    files = inquiry.found
    settings = merged(files.as_settings(), inquiry.stated) if files and not inquiry.problems else inquiry.stated
    readings = files.described() if files else first_look(_options(inquiry.tried))
    if not readings:
        raise inquiry.refusal()
    summary: CheckSummary = {
        "source": readings[0]["source"],
        "reading": {"kind": "check"},
        "files": readings,
        "questions": inquiry.open_questions(),
        "command_line": inquiry.command(),
        "settings": {name: _stated(value) for name, value in settings.items()},
    }
    if save_to is not None:
        write_settings(save_to, settings, [f"Still open: {error.text()}" for error in inquiry.problems])
        summary["settings_file"] = os.fspath(save_to)
    warnings: list[Notice] = files.warnings() if files and not inquiry.problems else []
    return Findings.of("fit", summary, {}, warnings)


def _stated(value: Any) -> Any:
    """As JSON. A table that was given in Python has no name to give."""
    if isinstance(value, dict):
        return {str(key): _stated(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set):
        return list(map(_stated, value))
    if hasattr(value, "iloc"):
        return None
    return value if isinstance(value, str | int | float | None) else str(value)
