"""`fleetlife app`."""

from pathlib import Path
from typing import Annotated

import typer

from fleetlife.cli import options


def command(
    folder: Annotated[Path, typer.Option(metavar="DIR", help="The project's folder.")] = Path("fleetlife-project"),
    port: Annotated[int, typer.Option(metavar="N", help="The port on 127.0.0.1. 0 takes a free one.")] = 0,
    browser: Annotated[bool, typer.Option(help="Open the app in the browser.")] = True,
    lang: options.Lang = "en",
) -> None:
    """Work in the browser: from exports to a plan, and policy experiments."""
    from fleetlife.app.server import serve

    serve(folder, port, lang, browser=browser)
