"""`fleetlife.run` with the options of one validation, and its results as checks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import fleetlife
from fleetlife.progress import Progress
from fleetlife.validation.checks import Check, Words, mean_value

SIMPY_SHARE = 1 / 200
_LEAST_REPLICATIONS = 100

LCC = ("Mean LCC", "CCV medio")
FAILURES = ("Failures", "Fallas")
AVAILABILITY = ("Availability", "Disponibilidad")
LONG_RUN_EAC = ("Long-run EAC", "CAE a largo plazo")


@dataclass(frozen=True)
class Simulated:
    policies: dict[str, Any]
    replications: int

    def check(self, name: Words, path: str, reference: float) -> Check:
        """The estimate at a dotted path under the only policy, against its exact value."""
        (found,) = self.policies.values()
        for key in path.split("."):
            found = found[key]
        return Check(name, [mean_value(reference, found, self.replications)])


@dataclass(frozen=True)
class Simulator:
    seed: int
    engine: str
    workers: int | None
    progress: Progress

    def __call__(self, scenario: Mapping[str, Any], replications: int) -> Simulated:
        if self.engine == "simpy":
            replications = max(int(replications * SIMPY_SHARE), _LEAST_REPLICATIONS)
        summary = fleetlife.run(
            scenario,
            replications=replications,
            seed=self.seed,
            engine=self.engine,
            workers=self.workers,
            progress=self.progress,
        ).summary
        return Simulated(summary["policies"], summary["replications"])
