"""Having the compiled engine ready, or saying why it cannot be. Importing this does not import Numba."""

import threading
import traceback
from collections import deque
from collections.abc import Callable
from importlib import metadata

from fleetlife.core.errors import JitDisabledError
from fleetlife.core.messages import engines as says
from fleetlife.core.notices import Notice
from fleetlife.model.flatten import FlatCase

_REASON_LETTERS = 300


class Loader:
    """Loads or compiles the engine once, in a thread, because the compiler's callbacks would swallow Ctrl-C."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._done = threading.Event()
        self._thread: threading.Thread | None = None
        self._news: deque[Notice] = deque()
        self._failure: Notice | None = None

    def load(self, flat: FlatCase, tell: Callable[[Notice], None]) -> Notice | None:
        """Wait for the engine, and give None, or else why it cannot be had. `tell` is called in this thread."""
        with self._lock:
            if self._thread is None:
                self._thread = threading.Thread(target=self._prepare, args=(flat,), daemon=True)
                self._thread.start()
            while True:
                done = self._done.wait(timeout=0.1)  # on Windows, Ctrl-C does not interrupt an endless wait
                while self._news:
                    tell(self._news.popleft())
                if done:
                    return self._failure

    def _prepare(self, flat: FlatCase) -> None:
        try:
            from fleetlife.engines.compiled import kernel

            kernel.prepare(flat, self._news.append)
        except Exception as error:
            self._failure = why_not(error)
        finally:
            self._done.set()


LOADER = Loader()


def raised_here(error: Exception) -> bool:
    """Whether an error arose in importing, compiling or running the compiled engine."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(error.__traceback__))
    return any(module.startswith(f"{__package__}.") for module in modules)


def why_not(error: Exception) -> Notice:
    """The cause of a failure to compile. Numba's own account may run to pages, so this is its start."""
    if isinstance(error, JitDisabledError):
        return says.JIT_DISABLED()
    try:
        version = metadata.version("numba")
    except metadata.PackageNotFoundError:
        version = "?"
    reason = " ".join(f"{type(error).__name__}: {error}".split())
    return says.NOT_COMPILED(version=version, reason=reason[:_REASON_LETTERS])
