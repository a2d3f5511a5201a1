"""How long work tells its caller where it has got to. The library itself never prints."""

from collections.abc import Callable

Progress = Callable[[str, float | None], None]
"""Called with what is being done and the share of it that is complete, or None for a one-off notice."""


def silent(task: str, share: float | None) -> None:
    """Report nothing."""
