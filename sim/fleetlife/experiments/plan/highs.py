"""HiGHS, through SciPy, in a process of its own.

Once called, HiGHS hears no Ctrl-C, may run far past its time limit and may print. A process can be ended, and its
output dropped. One that has answered is kept for the next plan.
"""

import atexit
import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from fleetlife.core.errors import InputError
from fleetlife.core.messages import plan as says
from fleetlife.model.money import Array

_INFEASIBLE = 2  # SciPy's status
_GRACE_SECONDS = 2.0
_TICK_SECONDS = 0.1


class Answer(NamedTuple):
    """What HiGHS had found when it stopped."""

    x: Array | None = None
    duals: Array | None = None
    """Of a linear programme's inequalities."""
    bound: float = -math.inf
    """What no solution of an integer programme beats."""
    is_infeasible: bool = False


def _answer_of(result: dict[str, Any]) -> Answer:
    if result["status"] == _INFEASIBLE:
        return Answer(bound=math.inf, is_infeasible=True)
    if result["x"] is None:
        return Answer()
    bound = result["bound"]
    return Answer(result["x"], result.get("duals"), bound if bound is not None and math.isfinite(bound) else -math.inf)


class _Process:
    def __init__(self) -> None:
        script = Path(__file__).with_name("highs_process.py")
        self.popen = subprocess.Popen(
            [sys.executable, "-P", str(script)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
        )
        self.owner = os.getpid()

    def exchange(self, request: Any, answers: "queue.SimpleQueue[Any]") -> None:
        """Put the answer in a queue, or None if the process ends first."""
        assert self.popen.stdin
        assert self.popen.stdout
        try:
            pickle.dump(request, self.popen.stdin)
            self.popen.stdin.flush()
            answers.put(pickle.load(self.popen.stdout))
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            answers.put(None)

    def end(self) -> None:
        self.popen.kill()
        self.popen.wait()
        for pipe in filter(None, (self.popen.stdin, self.popen.stdout)):
            with suppress(OSError):
                pipe.close()


_IDLE: list[_Process] = []


def _process() -> _Process:
    with suppress(IndexError):
        while True:
            process = _IDLE.pop()
            if process.owner == os.getpid() and process.popen.poll() is None:
                return process
    try:
        return _Process()
    except OSError as error:
        raise InputError(says.SOLVER_ENDED(status=str(error))) from None


def warm_up() -> None:
    """Let a process load SciPy while other work goes on."""
    _IDLE.append(_process())


@atexit.register
def end_idle() -> None:
    while _IDLE:
        process = _IDLE.pop()
        if process.owner == os.getpid():
            process.end()


class Highs:
    """Solves programmes until a time. `tick` is called often while it works."""

    def __init__(self, seconds: float, tick: Callable[[], None] = lambda: None) -> None:
        self.deadline, self.tick = time.monotonic() + seconds, tick

    @property
    def seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0.0)

    @contextmanager
    def sparing(self, share: float) -> Iterator[None]:
        """Keep a share of the time left for after the block."""
        deadline = self.deadline
        self.deadline -= share * self.seconds_left
        try:
            yield
        finally:
            self.deadline = deadline

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the clock for work that is not the solver's."""
        start = time.monotonic()
        try:
            yield
        finally:
            self.deadline += time.monotonic() - start

    def solve(self, function: str, options: dict[str, Any], **arguments: Any) -> Answer:
        """The answer of `linprog` or `milp`. It is empty if the time ran out before there was one."""
        if not self.seconds_left:
            return Answer()
        request = function, {**arguments, "options": {**options, "time_limit": self.seconds_left}}
        answers: queue.SimpleQueue[Any] = queue.SimpleQueue()
        process, answer = _process(), None
        try:
            threading.Thread(target=process.exchange, args=(request, answers), daemon=True).start()
            while time.monotonic() < self.deadline + _GRACE_SECONDS:
                self.tick()
                with suppress(queue.Empty):
                    answer = answers.get(timeout=_TICK_SECONDS)
                    if answer is None:
                        raise InputError(says.SOLVER_ENDED(status=process.popen.wait()))
                    return _answer_of(answer)
            return Answer()
        finally:
            if answer is None:
                process.end()
            else:
                _IDLE.append(process)
