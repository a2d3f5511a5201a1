"""`fleetlife examples`."""

import json
import tomllib

from fleetlife.cli import options
from fleetlife.scenario.examples import example_files


def command(as_json: options.Json = False) -> None:
    """List the bundled example scenarios."""
    titles = {name: tomllib.loads(path.read_text("utf-8"))["name"] for name, path in example_files().items()}
    if as_json:
        print(json.dumps({"examples": titles}, indent=2))
        return
    for name, title in titles.items():
        print(f"{name:<20}{title}")
    print("\nRun one with `fleetlife run NAME`, or copy one to edit with `fleetlife new NAME`.")
