"""The options with which `fit` and `warranty` read a log."""

from typing import Annotated, Any

import typer

from fleetlife.core.assignments import by_name, columns_of, meanings_of

Records = Annotated[str, typer.Argument(metavar="RECORDS", help="A CSV, TSV or xlsx file.")]
Kind = Annotated[str | None, typer.Option("--kind", metavar="events|lifetimes|sales", help="What the rows are.")]
Times = Annotated[
    str | None, typer.Option("--times", metavar="ages|gaps|dates|since-overhaul", help="What the times are.")
]
TimeUnit = Annotated[
    str | None, typer.Option("--time-unit", metavar="UNIT", help="hours, days, years, km, cycles and so on.")
]
Event = Annotated[
    list[str] | None,
    typer.Option(
        "--event",
        metavar="WORD=MEANING",
        help="failure, end, overhaul, start or other. The word * stands for all unknown ones. Repeatable.",
    ),
]
InService = Annotated[
    list[str] | None, typer.Option("--in-service", metavar="[UNIT=]DATE", help="When units were new. Repeatable.")
]
Start = Annotated[
    list[str] | None,
    typer.Option("--start", metavar="[UNIT=]TIME", help='When the records begin, or "first" record. Repeatable.'),
]
End = Annotated[
    list[str] | None,
    typer.Option("--end", metavar="[UNIT=]TIME", help="When they end, for units with no end row. Repeatable."),
]
DropRepeats = Annotated[bool, typer.Option("--drop-repeats", help="Leave out rows that repeat an earlier one.")]
SkipBadRows = Annotated[bool, typer.Option("--skip-bad-rows", help="Leave out unreadable rows, however many.")]
Confidence = Annotated[str, typer.Option("--confidence", metavar="LEVEL", help="Of the bounds and the tests.")]
FailureCost = Annotated[
    str | None, typer.Option("--failure-cost", metavar="AMOUNT", help="The cost of a failure, in place of the log's.")
]
Currency = Annotated[str | None, typer.Option("--currency", metavar="LABEL", help="A label for amounts of money.")]

_AS_GIVEN = ("decimal", "date_order", "sheet", "kind", "times", "time_unit", "drop_repeats", "skip_bad_rows")


def reading(given: dict[str, Any]) -> dict[str, Any]:
    """The keywords for reading a log, from a command's arguments."""
    return {
        "columns": columns_of(given["column"]) or None,
        "events": meanings_of(given["event"]) or None,
        "where": given["where"] or None,
        **{name: by_name(given[name]) for name in ("in_service", "start", "end")},
        **{name: given[name] for name in _AS_GIVEN},
    }
