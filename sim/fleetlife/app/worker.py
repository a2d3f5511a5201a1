"""The child process that does the long work, one task at a time. It stays, so that the next task starts warm."""

import multiprocessing
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from fleetlife.app.project import Project
from fleetlife.core.errors import WordedError
from fleetlife.core.messages import app as says
from fleetlife.core.notices import VERBATIM, Notice
from fleetlife.core.progress import Task

_SECONDS_BETWEEN_REPORTS = 0.1


@dataclass
class Job:
    page: str
    """Where its progress and its problems are shown."""
    task: Notice = field(default_factory=says.STARTING)
    share: float | None = None
    problems: tuple[Notice, ...] = ()
    cancelled: bool = False
    done: threading.Event = field(default_factory=threading.Event)


class Worker:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._lock = threading.Lock()
        self.job: Job | None = None
        """The latest, whether or not it has ended."""
        self._launch()

    def _launch(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, self._project.folder), daemon=True)
        self._process.start()
        theirs.close()

    @property
    def running(self) -> Job | None:
        job = self.job
        return job if job and not job.done.is_set() else None

    def start(self, page: str, task: Callable[..., None], *arguments: Any) -> Job:
        """Have `task(project, progress, *arguments)` done, unless another is in hand, whose job is then given."""
        with self._lock:
            if running := self.running:
                return running
            if not self._process.is_alive():
                self._launch()
            self.job = job = Job(page)
            threading.Thread(target=self._follow, args=(job, task, arguments), daemon=True).start()
            return job

    def _follow(self, job: Job, task: Callable[..., None], arguments: tuple[Any, ...]) -> None:
        try:
            self._pipe.send((task, arguments))
            while isinstance(news := self._pipe.recv(), tuple):
                job.task, job.share = news
            job.problems = tuple(news)
        except (EOFError, OSError):
            self._process.join()
            if not job.cancelled:
                job.problems = (says.WORK_FAILED(reason=f"exit status {self._process.exitcode}"),)
            self._launch()
        job.done.set()

    def cancel(self) -> None:
        """End the process. Files are replaced whole, so it leaves none half written."""
        with self._lock:
            if job := self.running:
                job.cancelled = True
                self._process.kill()
                job.done.wait()
                if not self._process.is_alive():  # the task had just ended by itself
                    self._launch()

    def close(self) -> None:
        self._process.kill()


def _serve(pipe: Connection, folder: Path) -> None:
    """Send (task, share) while a task runs, and then the list of its problems."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_leave_with_the_parent, daemon=True).start()
    os.chdir(folder)  # so that messages and commands name files as the project does
    due = 0.0

    def progress(task: str, share: float | None) -> None:
        nonlocal due
        if share is None or time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            pipe.send((task.notice if isinstance(task, Task) else VERBATIM(text=task), share))

    _warm_up()
    while True:
        try:
            task, arguments = pipe.recv()
        except EOFError:
            return
        problems: list[Notice] = []
        try:
            task(Project(folder), progress, *arguments)
        except WordedError as error:
            problems += error.notices
        except Exception as error:
            traceback.print_exc()
            problems.append(says.WORK_FAILED(reason=type(error).__name__))
        pipe.send(problems)


def _warm_up() -> None:
    from fleetlife import fit, plan, run  # noqa: F401


def _leave_with_the_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(0)
