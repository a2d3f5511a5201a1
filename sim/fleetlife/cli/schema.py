"""`fleetlife schema`."""

import json

from fleetlife.cli import options


def command(as_json: options.Json = False) -> None:
    """Print the JSON Schema of a scenario file, with every key described."""
    from fleetlife.scenario.external import admit_files
    from fleetlife.scenario.schema import Scenario

    print(json.dumps(admit_files(Scenario.model_json_schema()), indent=2))
