"""Both engines give the same replications, and every replication keeps the books straight."""

from collections import Counter

import numpy as np
import pytest

from fleetlife.engines.batch import Batch
from fleetlife.engines.replay import traced
from fleetlife.model.state import JOB_END
from fleetlife.scenario.case import case_of
from generated import congested_scenario, generated_scenario, with_machine_keys

SEEDS = range(400)


def batches(part):
    for seed in SEEDS[part::4]:
        scenario = generated_scenario(seed)
        yield seed, Batch(case_of(with_machine_keys(scenario, seed) if seed % 3 == 0 else scenario))


@pytest.mark.parametrize("part", range(4))
def test_engines_give_the_same_replications(part):
    for seed, batch in batches(part):
        ours, theirs = batch.rows("simpy", seed, 5, 3), batch.rows("compiled", seed, 5, 3)
        np.testing.assert_allclose(theirs, ours, rtol=1e-9, atol=1e-9, err_msg=f"scenario {seed}")


@pytest.mark.parametrize("part", range(4))
def test_time_and_money_add_up(part):
    for seed, batch in batches(part):
        rows, layout, scenario = batch.rows("compiled", seed, 0, 20), batch.layout, batch.case.scenario
        hours = sum(asset.units for asset in scenario.assets.values()) * scenario.horizon_years * 8760
        up = sum(rows[:, layout.total(f"{state}_hours")] for state in ("running", "standby"))
        down = sum(rows[:, layout.total(f"{state}_hours")] for state in ("spare_wait", "crew_wait", "work"))
        duty = sum(asset.duty or asset.units for asset in scenario.assets.values()) * scenario.horizon_years * 8760
        lcc = rows[:, layout.total("lcc")]
        by_year = rows[:, layout.total("opening_cost")] + rows[:, layout.yearly("cost")].sum(axis=1)
        for found, expected in (
            (up + down, hours),
            (rows[:, layout.total("availability")], up / hours),
            (rows[:, layout.total("service_level")], rows[:, layout.total("running_hours")] / duty),
            (rows[:, : len(layout.categories)].sum(axis=1), lcc),
            (by_year, lcc),
        ):
            np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-8, err_msg=f"scenario {seed}")


@pytest.mark.parametrize("part", range(4))
def test_trace_respects_crews_stock_and_duty(part):
    seen = Counter()
    for seed, batch in batches(part):
        fleet, scenario = traced(batch, seed, 0), batch.case.scenario
        np.testing.assert_allclose(fleet.sim.row, batch.rows("compiled", seed, 0, 1)[0], rtol=1e-9, atol=1e-9)
        at_work = set()
        running = {
            name: set(fleet.unit_names[record.first_unit :][: record.duty])
            for name, record in zip(scenario.assets, fleet.sim.assets, strict=True)
        }
        for event in fleet.events:
            kind, unit, asset = event["event"], event["unit"], scenario.assets[event["asset"]]
            seen[kind] += 1
            if kind == "work begins":
                at_work.add(unit)
            elif kind in ("repaired", "overhauled", "replaced", "parts changed"):
                at_work.discard(unit)
            elif kind == "down":
                running[event["asset"]].discard(unit)
            elif kind == "start":
                running[event["asset"]].add(unit)
            elif kind == "failure":
                assert unit in running[event["asset"]], seed
            assert len(at_work) <= (scenario.fleet.crews or np.inf), seed
            assert len(running[event["asset"]]) <= (asset.duty or asset.units), seed
        for stock, shelf in zip(fleet.sim.stocks, fleet.shelves, strict=True):
            assert stock.on_hand == shelf.level >= 0, seed  # a SimPy container cannot be overdrawn
        assert fleet.crews.count <= len(at_work), seed  # no crew is left with a booking that has gone
        for index, (stock, spare) in enumerate(zip(fleet.sim.stocks, scenario.spares.values(), strict=True)):
            demands, _, orders = fleet.sim.row[fleet.sim.spares[index].row_at :][:3]
            assert stock.position == spare.stock + orders * spare.order_quantity - demands, seed
        seen["successor"] += any(unit.asset != unit.group for unit in fleet.sim.units)
    assert seen["successor"] > 10
    assert (
        min(seen[kind] for kind in ("work begins", "spare taken", "standby", "replaced", "inspection", "parts changed"))
        > 50
    )


@pytest.mark.parametrize("with_parts", [False, True])
def test_engines_agree_where_bookings_wait_long(with_parts):
    seen = Counter()
    for seed in range(80):
        scenario = congested_scenario(seed)
        batch = Batch(case_of(with_machine_keys(scenario, seed) if with_parts else scenario))
        fleet = traced(batch, seed, 0)
        seen.update(event["event"] for event in fleet.events)
        np.testing.assert_allclose(
            fleet.sim.row, batch.rows("compiled", seed, 0, 1)[0], rtol=1e-9, atol=1e-9, err_msg=f"scenario {seed}"
        )
        at_work = sum(unit.event == JOB_END and unit.job_hours > 0 for unit in fleet.sim.units)
        assert fleet.crews.count == at_work, seed
    assert min(seen["called in"], seen["booking cancelled"]) > 100


def test_a_longer_run_extends_a_shorter_one():
    batch = Batch(case_of(generated_scenario(2)))
    whole = batch.rows("compiled", 9, 0, 12)
    assert np.array_equal(whole, np.vstack([batch.rows("compiled", 9, 0, 5), batch.rows("compiled", 9, 5, 7)]))
    assert not np.array_equal(whole, batch.rows("compiled", 10, 0, 12))
