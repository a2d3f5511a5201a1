"""Ctrl-C ends a command with status 130 and no traceback, whenever it comes. This is imported before all else."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_STATUS = 130


@contextmanager
def leaving_on_ctrl_c() -> Iterator[None]:
    """Ctrl-C unwinds the block, so that it tidies up, and then ends the process without waiting for any thread.

    A library that is being imported may turn the interruption into an error of its own, and Python prints and drops
    one that lands in a finalizer. So what counts is that the signal came, and not which exception arrives.
    """
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:  # it is ignored, or is seen to already
        yield
        return
    interrupted, usual_hook = False, sys.unraisablehook

    def on_signal(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    def on_dropped(dropped: "sys.UnraisableHookArgs") -> None:
        if interrupted:
            _leave()
        usual_hook(dropped)

    sys.unraisablehook = on_dropped
    signal.signal(signal.SIGINT, on_signal)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, _leave)
        if interrupted:
            _leave()


@contextmanager
def leaving_the_solver() -> Iterator[None]:
    """End the process with the command. Python would wait for a solver that has run past the time limit of `plan`."""
    try:
        yield
    except SystemExit as ending:
        if isinstance(ending.code, int) and any(thread.name.startswith("highs") for thread in threading.enumerate()):
            os._exit(ending.code)
        raise


def _leave(*_: object) -> None:
    with suppress(Exception):
        sys.stdout.flush()
    os._exit(_STATUS)
