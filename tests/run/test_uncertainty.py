import math

import numpy as np
import pytest
from scipy import integrate, stats

import fleetlife
from building import assert_near, outcome, table, unit, wear_out
from fleetlife import InputError
from fleetlife.core import paths
from fleetlife.engines.batch import Batch
from fleetlife.model.inputs import Uncertainty
from fleetlife.scenario.case import case_of
from generated import generated_scenario

SCALE, PRICE, FUEL = "assets.unit.failures.wear.scale_hours", "assets.unit.price", "assets.unit.annual_costs.fuel"


def uniform(low, high):
    return {"dist": "uniform", "low": low, "high": high}


def drawn(data, replications):
    return fleetlife.run(data, replications=replications, per_replication=True)


def test_an_uncertain_scale_widens_the_bands():
    found = outcome(wear_out(top={"uncertainty": {SCALE: uniform(7000, 11_000)}}), 20_000)
    base = integrate.quad(lambda t: 1000 * 2.1 * t**1.1 * 1.08**-t, 0, 9)[0]
    assert_near(found["lcc"], 25_000 + base * integrate.quad(lambda s: (8760 / s) ** 2.1 / 4000, 7000, 11_000)[0])
    assert_near(found["without_uncertainty"]["lcc"], 25_000 + base)
    assert found["lcc"]["sd"] > 2.5 * found["without_uncertainty"]["lcc"]["sd"]
    assert not found["closed_form"]["exact"]


def test_an_uncertain_discount_rate():
    data = unit(1, annual_costs={"fuel": 1}, top={"uncertainty": {"economics.discount_rate": uniform(0, 0.5)}})
    assert_near(outcome(data, 5000)["lcc"], 2 * math.log(1.5))


class Given:
    def __init__(self, values):
        self.values = values

    def draw(self, seed, first, count):
        return {path: np.array(values, float)[first : first + count] for path, values in self.values.items()}


def numbers_in(node, above=()):
    if above[-1:] == ("schedule",):
        return
    if isinstance(node, dict | list):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            yield from numbers_in(value, (*above, key))
    elif type(node) in (int, float) and above[-1] not in ("format", "horizon_years", "count", "duty"):
        yield paths.join(above), node


@pytest.mark.parametrize("seed", range(8))
def test_a_drawn_value_acts_as_if_it_were_written_in_the_scenario(seed):
    scenario, tried = generated_scenario(seed), 0
    for path, value in numbers_in(scenario.to_dict()):
        other = value + 1 if isinstance(value, int) else value * 0.9 or 0.01
        try:
            written = Batch(case_of(fleetlife.load(scenario, {path: other})))
        except InputError:
            continue
        rows = Batch(case_of(scenario), Given({path: [value, other]})).rows("compiled", 3, 0, 2)
        np.testing.assert_allclose(rows[1], written.rows("compiled", 3, 1, 1)[0], rtol=1e-9, atol=1e-9, err_msg=path)
        tried += 1
    assert tried > 15


def test_a_drawn_life_holds_for_all_the_lives_that_follow():
    """At no discount, each draw costs the price over its own mean life, which ends at 12 years."""
    scales = {"dist": "empirical", "values": [8760, 2 * 8760]}
    data = unit(
        12,
        top={"uncertainty": {"assets.unit.failures.end.scale_hours": scales}},
        price=1000,
        max_age_years=12,
        failures={"end": {"shape": 1, "scale_hours": 8760, "repair": "replace"}},
    )
    found = outcome(data, 10_000)
    life, endless = found["economic_life"]["unit"], found["endless_eac"]
    exact, pooled = (1000 + 1000 / 2 / -math.expm1(-12 / 2)) / 2, 1000 / 1.5
    for mean, stderr in (endless["mean"], endless["stderr"]), (life["eac"], life["eac_stderr"]):
        assert abs(mean - exact) < 4 * stderr < abs(mean - pooled)


def test_a_drawn_replacement_age_holds_for_all_the_lives_that_follow():
    ages = {"policies.p.replace.at_years": {"dist": "empirical", "values": [2, 3, 4]}}
    data = unit(policy={"replace": {"at_years": 3}}, top={"uncertainty": ages}, price=1200)
    assert_near(outcome(data, 30_000)["endless_eac"], (600 + 400 + 300) / 3)


def test_progress_whose_median_is_none_still_counts():
    rates = [-0.05, 0, 0.05]
    top = {"uncertainty": {"assets.unit.progress.price": {"dist": "empirical", "values": rates}}}
    data = unit(6, 0.2, {"replace": {"at_years": 5}}, top, price=1000, progress={"price": 0})
    exact = np.mean([0.2 * 1000 / (1 - ((1 + rate) / 1.2) ** 5) for rate in rates])
    assert_near(outcome(data, 10_000)["endless_eac"], exact)


def test_policies_are_measured_alike_at_an_uncertain_rate():
    rates = {"economics.discount_rate": {"dist": "uniform", "low": 0.02, "high": 0.14}}
    data = unit(12, 0.08, top={"uncertainty": rates}, price=1000)
    data["policies"] = {"whole": {"replace": {"at_years": 11}}, "nearly": {"replace": {"at_years": 10.9999}}}
    whole, nearly = fleetlife.run(data, replications=50).tables["policies"]["endless_eac"]
    assert whole == pytest.approx(nearly, rel=5e-4)


def test_inputs_are_correlated_as_asked():
    normal = {"dist": "normal", "mean": 100, "sd": 10}
    inputs = {PRICE: normal, FUEL: normal, "correlations": [{"between": [PRICE, FUEL], "value": -0.6}]}
    found = outcome(unit(1, annual_costs={"fuel": 1}, top={"uncertainty": inputs}), 100_000)["lcc"]
    assert found["sd"] == pytest.approx(math.sqrt(200 - 120), rel=4 / math.sqrt(200_000))


def test_invalid_draws_are_cut_off_and_said_to_be():
    result = drawn(unit(1, top={"uncertainty": {PRICE: {"dist": "normal", "mean": 1, "sd": 1}}}), 80_000)
    assert_near(result.summary["policies"]["p"]["lcc"], stats.truncnorm(-1, np.inf, 1, 1).mean())
    assert result.tables["replications"][PRICE].min() >= 0
    assert "16% of this distribution" in result.summary["warnings"][0]


def test_whole_numbers_are_rounded():
    result = drawn(unit(1, top={"fleet": {"crews": 2}, "uncertainty": {"fleet.crews": uniform(0, 3)}}), 200)
    assert set(result.tables["replications"]["fleet.crews"]) == {1, 2, 3}


def test_inputs_that_cross_are_refused():
    resale = {"method": "straight-line", "years": 5, "salvage": 10}
    inputs = {PRICE: uniform(50, 100), "assets.unit.resale.salvage": uniform(0, 70)}
    with pytest.raises(InputError, match="not together.*salvage"):
        outcome(unit(price=100, resale=resale, top={"uncertainty": inputs}), 1000)


def test_a_policy_that_sets_a_value_knows_it():
    data = unit(1, top={"uncertainty": {PRICE: uniform(1, 2)}})
    data["policies"]["fixed price"] = {"set": {PRICE: 3}}
    policies = fleetlife.run(data, replications=100).summary["policies"]
    assert (policies["p"]["lcc"]["sd"] > 0, policies["fixed price"]["lcc"]["sd"]) == (True, 0)


@pytest.mark.parametrize("method", ["closed_form", "simulation"])
def test_the_economic_life_over_the_inputs(method):
    """With costs 0, 1, 2, ... the life is n where the price lies between n(n-1)/2 and n(n+1)/2."""
    free = {"m": {"shape": 2, "scale_hours": 8760, "repair": "perfect"}} if method == "simulation" else {}
    data = unit(
        annual_costs={"a": {"first": 0, "step": 1}}, failures=free, top={"uncertainty": {PRICE: uniform(3, 15)}}
    )
    result = drawn(data, 200)
    expected = [0, 0, 3 / 12, 4 / 12, 5 / 12, 0, 0, 0, 0]
    assert [row["over_inputs_share"] for row in table(result, "eac")] == pytest.approx(expected, abs=1 / 100)  # a slice
    assert result.summary["policies"]["p"]["economic_life"]["unit"]["over_inputs"]["method"] == method


def test_a_long_register_cuts_an_input_where_its_oldest_unit_does():
    rows = [{"name": f"u{n}", "age_years": 20 if n == 7 else 1} for n in range(50)]
    step = {"assets.unit.annual_costs.a.step": {"dist": "uniform", "low": -10, "high": 10}}
    schedule = {"replace": {"schedule": [{"unit": "u30", "at_years": 1}]}}
    data = unit(1, 0, schedule, {"uncertainty": step}, annual_costs={"a": {"first": 100, "step": 0}}, in_service=rows)
    (item,) = Uncertainty.of(fleetlife.load(data)).inputs
    assert item.at(0) == pytest.approx(-5)  # 100 less 20 steps is nothing in year 21
