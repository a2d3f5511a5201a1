"""A run does the work that was asked for. These count work, and time nothing."""

import fleetlife
from building import unit
from fleetlife.engines.simpy import processes


def heavy():
    return unit(years=10, failures={"f": {"shape": 1, "scale_hours": 4, "cost": 1}})


def codes(result):
    return [notice["code"] for notice in result.summary["notices"]]


def test_a_heavy_default_run_takes_fewer_replications_and_says_so():
    result = fleetlife.run(heavy())
    assert result.summary["replications"] == 2000  # of 21,900 failures each
    assert "run_fewer_replications" in codes(result)


def test_a_stated_number_is_honoured():
    result = fleetlife.run(heavy(), replications=2500)
    assert result.summary["replications"] == 2500
    assert "run_fewer_replications" not in codes(result)


def test_simpy_plays_only_the_replications_asked_of_it(monkeypatch):
    played, simulate = [], processes.simulate

    def counted(flat, seed, first, count, fleet):
        played.append(count)
        return simulate(flat, seed, first, count, fleet)

    monkeypatch.setattr(processes, "simulate", counted)
    in_simpy = fleetlife.run("pump-station", engine="simpy", replications=3).summary["policies"]
    assert sum(played) == 3 * len(in_simpy)
    compiled = fleetlife.run("pump-station", engine="compiled", replications=3).summary["policies"]
    assert all(in_simpy[name]["endless_eac"] == compiled[name]["endless_eac"] for name in compiled)
