"""`fleetlife schema`."""

import json

from fleetlife.cli import options


def command(as_json: options.Json = False) -> None:
    """Print the JSON Schema of a scenario file, with every key described."""
    from fleetlife.scenario.schema import Scenario

    print(json.dumps(Scenario.model_json_schema(), indent=2))
