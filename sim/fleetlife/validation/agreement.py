"""The published cases simulated, against the closed form that `run` sets beside them."""

from collections.abc import Iterator
from dataclasses import replace

from fleetlife.validation import inputs
from fleetlife.validation.checks import Check, Value, distance_value, mean_value
from fleetlife.validation.inputs import Data
from fleetlife.validation.simulator import FAILURES, LCC, Simulated, Simulator

EAC = ("least EAC", "CAE mínimo")


def _means(found: Simulated, quantity: str) -> list[Value]:
    return [
        mean_value(policy["closed_form"][quantity]["mean"], policy[quantity], found.replications, name)
        for name, policy in found.policies.items()
    ]


def _eac(found: Simulated) -> list[Value]:
    """At the closed form's economic life. The simulation's own best age would flatter its estimate."""
    table, values = found.table("eac"), []
    for name, rows in table.groupby("policy", sort=False):
        best = rows.loc[rows["closed_form"].idxmin()]
        values.append(mean_value(best["closed_form"], best, found.replications, name))
    return values


def _compared(simulate: Simulator, scenario: Data, replications: int) -> Iterator[Check]:
    found = simulate(scenario, replications)
    distances = [
        distance_value(policy["closed_form"]["comparison"]["distance"], found.replications, name)
        for name, policy in found.policies.items()
    ]
    yield Check(LCC, _means(found, "lcc"))
    yield Check(("CDF distance", "distancia KS"), distances)
    yield Check(FAILURES, _means(found, "failures"))
    yield Check(EAC, _eac(found))


def cost_tables(simulate: Simulator) -> Iterator[Check]:
    """Nothing is random in these, so the two must agree but for rounding."""
    scenarios = {
        **{f"Izar, {method}": inputs.earthmover(method=method) for method in inputs.METHODS},
        "Uriarte 1": inputs.machine(0, resale=False),
        "Uriarte 3": inputs.machine(0.12, resale=False),
        "Uriarte 4": inputs.machine(0.12, resale=True),
        "Ruiz 4": inputs.paid_in_advance(),
        "Ruiz 5": inputs.rising_costs(),
        "Sullivan 9-4": inputs.challenger(),
        "Sullivan 9-6": inputs.defender(),
        "Newnan": inputs.taxed_defender(),
    }
    runs = {name: simulate(scenario, 2) for name, scenario in scenarios.items()}
    yield Check(LCC, [replace(_means(found, "lcc")[0], at=name) for name, found in runs.items()])
    yield Check(EAC, [replace(_eac(found)[0], at=name) for name, found in runs.items()])


def earthmovers(simulate: Simulator) -> Iterator[Check]:
    return _compared(simulate, inputs.example("earthmover-fleet"), 1500)


def pump(simulate: Simulator) -> Iterator[Check]:
    """It fails too seldom to show an error of 1% in the time allowed, so it is also run with a scale 20 times less."""
    yield from _compared(simulate, inputs.example("pump"), 1000)
    path = "assets.pump.failures.general.scale_hours"
    found = simulate(inputs.example("pump", {path: 5856.13 / 20}), 2000)
    yield Check(("failures, scale / 20", "fallos, escala / 20"), _means(found, "failures"))


def recorded_pump(simulate: Simulator) -> Iterator[Check]:
    return _compared(simulate, inputs.recorded_pump(), 200_000)


def engine(simulate: Simulator) -> Iterator[Check]:
    yield Check(FAILURES, _means(simulate(inputs.engines(), 1000), "failures"))


def minimal_repair(simulate: Simulator) -> Iterator[Check]:
    return _compared(simulate, inputs.minimal_repair(), 25_000)


def age_replacement(simulate: Simulator) -> Iterator[Check]:
    return _compared(simulate, inputs.age_replacement(), 60_000)
