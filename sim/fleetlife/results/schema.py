"""The JSON Schema of what each command prints with `--json`."""

from importlib import import_module
from typing import Any, Union

from pydantic import ConfigDict, TypeAdapter

from fleetlife.results.files import CheckSummary
from fleetlife.results.findings import COMMANDS
from fleetlife.results.resale import SalesSummary
from fleetlife.results.unit_years import CostsSummary


def summary_type(command: str) -> Any:
    """The `TypedDict` of a command's summary, such as `results.run.RunSummary`."""
    return getattr(import_module(f"fleetlife.results.{command}"), f"{command.title()}Summary")


def result_schema(command: str | None = None) -> dict[str, Any]:
    """Of one command's summary, or of any command's."""
    kinds = tuple(summary_type(name) for name in ([command] if command else COMMANDS))
    if command in (None, "fit"):
        kinds += (CostsSummary, SalesSummary, CheckSummary)
    # Pydantic takes a configuration for a list of TypedDicts, and not for one alone.
    listed: Any = list[Union[kinds]]  # type: ignore[valid-type]  # noqa: UP007
    schema = TypeAdapter(listed, config=ConfigDict(use_attribute_docstrings=True)).json_schema()
    return {"title": f"The result of {command or 'a Fleetlife command'}", **schema["items"], "$defs": schema["$defs"]}
