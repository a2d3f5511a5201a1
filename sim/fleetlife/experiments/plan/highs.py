"""The HiGHS solver, under a deadline.

HiGHS checks its time limit and its interrupt callbacks only between steps, and one round of cuts can take many seconds.
So it runs in a thread, which at Ctrl-C or just past the deadline is told to stop and is not waited for. That is not a
daemon thread: Python aborts if HiGHS calls back or returns while the interpreter shuts down.
"""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, NamedTuple

import highspy
import numpy as np
from highspy import HighsModelStatus as Status
from scipy import sparse

from fleetlife.core.errors import InputError
from fleetlife.core.messages import plan as says
from fleetlife.economics.network import Mask
from fleetlife.model.money import Array

_GRACE_SECONDS = 2.0
_TICK_SECONDS = 0.1
_FAILURES = (Status.kNotset, Status.kModelError, Status.kMemoryLimit)


class Model(NamedTuple):
    """Minimize `costs @ x`, with `x` and `rows @ x` between their bounds."""

    costs: Array
    lower: Array
    upper: Array
    rows: sparse.csr_matrix
    row_lower: Array
    row_upper: Array
    is_integer: Mask


class Answer(NamedTuple):
    """What HiGHS had found when it stopped."""

    x: Array | None = None
    duals: Array | None = None
    """Of a linear programme's rows."""
    bound: float = -math.inf
    """What no solution of an integer programme beats."""
    is_infeasible: bool = False


def _solver_for(model: Model, options: dict[str, Any]) -> highspy.Highs:
    solver, rows = highspy.Highs(), model.rows
    solver.silent()
    solver.HandleUserInterrupt = True
    solver.setOptionValue("threads", 1)  # so that the plan does not depend on the number of cores
    for name, value in options.items():
        solver.setOptionValue(name, value)
    status = solver.passModel(
        rows.shape[1],
        rows.shape[0],
        rows.nnz,
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        0.0,  # the objective's constant
        model.costs,
        model.lower,
        model.upper,
        model.row_lower,
        model.row_upper,
        rows.indptr,
        rows.indices,
        rows.data,
        model.is_integer.astype(np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise InputError(says.SOLVER_FAILED(status=solver.modelStatusToString(Status.kModelError)))
    return solver


def _answer_of(solver: highspy.Highs, is_linear: bool) -> Answer:
    status, solution, info = solver.getModelStatus(), solver.getSolution(), solver.getInfo()
    if status == Status.kInfeasible:
        return Answer(bound=math.inf, is_infeasible=True)
    if status in _FAILURES:
        raise InputError(says.SOLVER_FAILED(status=solver.modelStatusToString(status)))
    if is_linear and status == Status.kOptimal:
        return Answer(np.array(solution.col_value), np.array(solution.row_dual))
    if not is_linear and info.valid and info.primal_solution_status == highspy.kSolutionStatusFeasible:
        return Answer(np.array(solution.col_value), bound=info.mip_dual_bound)
    return Answer()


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

    def solve(self, model: Model, options: dict[str, Any]) -> Answer:
        """The answer is empty if a limit or numerical trouble stopped HiGHS before it had one."""
        if not self.seconds_left:
            return Answer()
        solver = _solver_for(model, options | {"time_limit": self.seconds_left})
        pool = ThreadPoolExecutor(1, thread_name_prefix="highs")
        try:
            run = pool.submit(solver.run)
            while not run.done():
                if time.monotonic() > self.deadline + _GRACE_SECONDS:
                    return Answer()
                self.tick()
                wait([run], _TICK_SECONDS)
        finally:
            solver.cancelSolve()
            pool.shutdown(wait=False)
        run.result()  # raises what the thread raised
        return _answer_of(solver, is_linear=not model.is_integer.any())
