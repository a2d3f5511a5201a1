"""Small runs, made and saved once, for the tests of their reports."""

import copy
from functools import cache

import pytest

import fleetlife

NAMES = ["<b>A&B</b>", "=1+1", "$x^$", "../x", "[red]x", "_x", "bell\x07\x1b[2J", "海水泵 насос", "<r>&</r>", "-1"]
NAMES += ["A very long name for a policy " * 6, "W" * 200]
MACHINE = {
    "format": 1,
    "currency": "USD",
    "horizon_years": 4,
    "economics": {"discount_rate": 0.0},
    "assets": {"digger": {"price": 100_000, "annual_costs": {"service": [10_000, 20_000, 150_000, 200_000]}}},
}
FAILURE = {"shape": 1.5, "scale_hours": 5000, "cost": {"dist": "gamma", "mean": 4000, "sd": 3000}}


def _awkward():
    """Twelve policies, with awkward text wherever a user can write any."""
    scenario = copy.deepcopy(MACHINE) | {"name": "</title><script>alert(1)</script>", "currency": "$"}
    asset = scenario["assets"].pop("digger") | {"count": 2, "failures": {"@mode": FAILURE}}
    asset["annual_costs"] |= dict.fromkeys(("$x^$", "<i>oil</i>", "+lubricación"), 900)
    scenario["assets"]["_$a^$ <img src=x>"] = asset
    return scenario | {"policies": {name: {"replace": {"at_years": 1 + n / 4}} for n, name in enumerate(NAMES)}}


def _station():
    """Something for every section of the report. Its own names are Spanish."""
    pump = {
        "count": 3,
        "duty": 2,
        "price": 900_000,
        "annual_costs": {"energía": 40_000},
        "shortfall_cost_per_hour": 200,
        "warranty": {"after_purchase_months": 12},
        "failures": {"sello": FAILURE | {"repair_hours": 200, "spare": "sello"}},
        "health": {"normal_life_hours": 15_000, "step_months": 8, "drift": "random", "modifiers": {"ruido": [1, 1.2]}},
    }
    return MACHINE | {
        "name": "Estación de bombeo",
        "economics": {"discount_rate": 0.08, "inflation": 0.025},
        "fleet": {"crews": 1, "crew_cost_per_year": 5000},
        "spares": {"sello": {"stock": 1, "lead_time_hours": 900, "price": 500}},
        "assets": {"bomba": pump},
        "policies": {"salud": {"overhaul": {"at_health": 6.5, "cost": 2000, "duration_hours": 100}}},
        "uncertainty": {"assets.bomba.price": {"dist": "uniform", "low": 800_000, "high": 1_000_000}},
    }


SCENARIOS = {
    "certain": MACHINE,
    "choice": MACHINE | {"policies": {"keep": {}, "every-2": {"replace": {"at_years": 2}}}},
    "awkward": _awkward(),
    "station": _station(),
}


@pytest.fixture(scope="session")
def names():
    return NAMES


@pytest.fixture
def machine():
    """A scenario with no randomness and no discounting, whose costs can be added up by hand."""
    return copy.deepcopy(MACHINE)


@pytest.fixture(scope="session")
def result_of():
    @cache
    def run(name):
        return fleetlife.run(SCENARIOS[name], replications=100, engine="simpy", per_replication=True)

    return run


@pytest.fixture(scope="session")
def folder_of(result_of, tmp_path_factory):
    """The saved folder of a run. It is shared, so a test that changes it must copy it first."""

    @cache
    def save(name, lang="en"):
        return result_of(name).save(tmp_path_factory.mktemp(name), lang).parent

    return save
