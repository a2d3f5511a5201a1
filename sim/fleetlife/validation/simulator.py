"""`fleetlife.run` with the options of one validation, and its results as checks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import fleetlife
from fleetlife.api.result import Result
from fleetlife.sampling.sampler import Sampler, batch_of
from fleetlife.validation.checks import Check, Words, mean_value

SIMPY_SHARE = 1 / 200
_LEAST_REPLICATIONS = 30

LCC = ("mean LCC", "coste medio")
FAILURES = ("failures", "fallos")
AVAILABILITY = ("availability", "disponibilidad")


@dataclass(frozen=True)
class Simulated:
    result: Result

    @property
    def policies(self) -> dict[str, Any]:
        return dict(self.result.summary["policies"])

    @property
    def replications(self) -> int:
        return int(self.result.summary["replications"])

    def table(self, name: str) -> Any:
        return self.result.tables[name]

    def check(self, name: Words, path: str, reference: Any) -> Check:
        """The estimate at a dotted path under the only policy, against its exact value."""
        (found,) = self.policies.values()
        for key in path.split("."):
            found = found[key]
        return Check(name, [mean_value(float(reference), found, self.replications)])


@dataclass(frozen=True)
class Simulator:
    options: Sampler

    def __call__(self, scenario: Mapping[str, Any], replications: int) -> Simulated:
        options, loaded = self.options, fleetlife.load(scenario)
        # "auto" turns to SimPy where the compiled engine cannot be had.
        if options.engine_for(batch_of(loaded, policy=None, uncertainty=None)) == "simpy":
            replications = max(int(replications * SIMPY_SHARE), min(replications, _LEAST_REPLICATIONS))
        result = fleetlife.run(
            loaded,
            replications=replications,
            seed=options.seed,
            engine=options.engine,
            workers=options.workers,
            progress=options.progress,
        )
        return Simulated(result)
