"""Standard output and error, which may be closed, or lead to a reader such as `head` that has seen enough."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO


def prepare() -> None:
    """Have both streams take any text. One that was closed before the start discards it."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", errors="replace"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def lead_to_one_place() -> bool:
    """Whether one reader sees both streams, as on a terminal, and so need not be told a thing on each."""
    try:
        if sys.platform == "win32":  # where every pipe has the same identity
            return sys.stdout.isatty() and sys.stderr.isatty()
        return os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (OSError, ValueError):  # one is no file
        return False


def write(text: str, stream: TextIO, end: str = "\n") -> None:
    """Print at once. If the reader has gone the command carries on, since its files are still wanted."""
    with _while_read(stream):
        print(text, end=end, file=stream, flush=True)


@contextmanager
def flushed() -> Iterator[None]:
    """Send all that a command prints, while a failure can still be put into words."""
    with _while_read(sys.stdout):
        try:
            yield
        finally:
            write("", sys.stdout, end="")


@contextmanager
def _while_read(stream: TextIO) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument. So it does a bad name, but that error names its file.
        closed_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
        if not (isinstance(error, BrokenPipeError) or closed_on_windows):
            raise
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
