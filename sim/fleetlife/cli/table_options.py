"""The options of every command that reads a table."""

from typing import Annotated

import typer

Column = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="ROLE=HEADER", help="Name a column, as in time=Horas; or ROLE=none. Repeatable."),
]
Decimal = Annotated[
    str | None, typer.Option("--decimal", metavar="point|comma", help="The decimal mark, where 1.234 is ambiguous.")
]
DateOrder = Annotated[
    str | None, typer.Option("--date-order", metavar="dmy|mdy|ymd", help="The order, where 03/04/2020 is ambiguous.")
]
Sheet = Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The worksheet, by name or position.")]
Where = Annotated[
    list[str] | None,
    typer.Option("--where", metavar="HEADER=VALUE", help="Keep only such rows. Also !=, ~, !~, < and >. Repeatable."),
]
