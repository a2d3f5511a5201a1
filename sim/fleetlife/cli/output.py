"""How every command shows its result: the answer on standard output, and all else on standard error."""

import gc
import logging
import os
import re
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from fleetlife.api.result import Result
from fleetlife.cli.streams import lead_to_one_place, write
from fleetlife.core.progress import Progress, Task
from fleetlife.report.document import document_of, gravest_first
from fleetlife.report.render.terminal import printable, text_of
from fleetlife.report.wording.language import Language
from fleetlife.results import folder as folders

_Source = str | os.PathLike[str] | None
_QUIET_SECONDS = 2.0
_REDRAW_SECONDS = 0.1
_LOG_SECONDS = 15.0


def check_output(source: _Source, command: str, *, out: Path | None, as_json: bool, lang: str) -> None:
    """Refuse a language or a folder that `present` would refuse, before the work is done."""
    Language(lang)
    folder = _folder(source, command, out, as_json)
    if folder is not None:
        folders.check_folder(folder)


def present(
    result: Result, source: _Source, *, out: Path | None, as_json: bool, lang: str, is_kept: bool = True
) -> None:
    """Print a result and save its files, which for one that is not kept takes `out`.

    `source` is the input's name, or None for a command that has no input.
    """
    language = Language(lang)
    notices = gravest_first(result._findings.notices)
    if as_json:
        answer = folders.json_of(result.summary)
    else:
        document = document_of(result._findings, language)
        columns = min(max(shutil.get_terminal_size().columns, 40), 120) if sys.stdout.isatty() else 80
        answer = text_of(document, columns, _encoding(sys.stdout), language)
        if lead_to_one_place():
            notices = document.untold(notices)
    for notice in notices:
        label = language("Note", "Nota") if notice.message.weight == "note" else language("Warning", "Aviso")
        _say(f"{label}: {notice.text(lang)}", sys.stderr)
    write(answer, sys.stdout)
    folder = _folder(source, result.summary["command"], out, as_json or not is_kept)
    if folder is None:
        return
    # Matplotlib needs neither the user's backend nor a writable home here, and would complain of both.
    os.environ.pop("MPLBACKEND", None)
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    # Drawing makes much garbage, and each collection would otherwise search all that the command has loaded.
    gc.freeze()
    _note_large_tables(result, language)
    report = result.save(folder, lang)
    if not as_json:
        write("", sys.stdout)
        _say(f"{language('Report', 'Informe')}: {report}", sys.stdout)


def say_command(command: str, lang: str) -> None:
    """On a line of its own and unwrapped, so that it can be pasted."""
    _say(Language(lang)("To fit them:", "Para ajustarlos:"), sys.stdout)
    _say(command, sys.stdout)


def _note_large_tables(result: Result, language: Language) -> None:
    from fleetlife.report.render.spreadsheets import fits_workbook, too_large

    for name, table in result._findings.tables.items():
        if not fits_workbook(table):
            _say(too_large(name, table, language("its CSV file", "su archivo CSV"), language), sys.stderr)


def _folder(source: _Source, command: str, out: Path | None, as_json: bool) -> Path | None:
    if out is not None:
        return folders.path_of(out, "--out")
    if as_json:
        return None
    stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", Path(source or "").stem).strip(". ")
    if not stem or command == "validate":
        return Path("results", command)
    return Path("results", stem if command == "run" else f"{stem}-{command}")


def _encoding(stream: TextIO) -> str:
    return getattr(stream, "encoding", None) or "utf-8"


def _say(line: str, stream: TextIO) -> None:
    write(printable(line, _encoding(stream)), stream)


@contextmanager
def progress_bar(lang: str) -> Iterator[Progress]:
    """A `Progress` that prints notices at once, and shows how far the work has got only once it has lasted."""
    bar = _Bar(sys.stderr, lang)
    try:
        yield bar
    finally:
        bar.draw("")


class _Bar:
    """One line that is redrawn on a terminal. A log gets a new line now and then instead."""

    def __init__(self, stream: TextIO, lang: str) -> None:
        self.lang = lang
        self.stream, self.is_live, self.drawn = stream, stream.isatty(), 0
        self.due = time.monotonic() + (_QUIET_SECONDS if self.is_live else _LOG_SECONDS)

    def __call__(self, task: str, share: float | None) -> None:
        if isinstance(task, Task):
            task = task.notice.text(self.lang)
        if share is None:
            self.draw("")
            _say(task, self.stream)
        elif time.monotonic() >= self.due:
            self.due = time.monotonic() + (_REDRAW_SECONDS if self.is_live else _LOG_SECONDS)
            share = min(max(share, 0), 1)
            if self.is_live:
                self.draw(f"[{'#' * int(20 * share):.<20}] {share:4.0%} {printable(task, 'ascii')}")
            else:
                _say(f"{task}: {share:.0%}", self.stream)

    def draw(self, line: str) -> None:
        line = line[: shutil.get_terminal_size().columns - 1]
        if line or self.drawn:
            write(f"\r{line:<{self.drawn}}", self.stream, end="" if line else "\r")
        self.drawn = len(line)
