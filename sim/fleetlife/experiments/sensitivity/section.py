"""What each analysis hands back."""

from dataclasses import dataclass
from typing import Any

from fleetlife.engines.batch import Batch


@dataclass(frozen=True)
class Section:
    summary: dict[str, Any]
    table: list[dict[str, Any]]
    warnings: list[str]
    exact_lcc: bool
    exact_life: bool
    batch: Batch
    """One of those that were evaluated, on which the engines can be checked."""
