"""Sobol's indices on cases whose indices are known."""

import numpy as np
import pytest
from scipy.stats import qmc, sobol_indices

import fleetlife
from fleetlife import InputError
from fleetlife.experiments.sensitivity import design
from fleetlife.experiments.sensitivity.indices import indices_of

PRICE, RATE, COST = (f"assets.unit.{key}" for key in ("price", "failures.stop.per_year", "failures.stop.cost"))


def ishigami(rows):
    """Its values at Saltelli's matrices, and its indices by order and input."""
    a, b = np.split(qmc.Sobol(6, seed=np.random.default_rng(1)).random(rows) * 2 * np.pi - np.pi, 2, axis=1)
    x = np.array([a, b, *(np.where(np.arange(3) == i, b, a) for i in range(3))]).T
    first, second, joint = (1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * np.pi**8 * 8 / 225
    known = np.array([[first, second, 0], [first + joint, second, joint]]) / (first + second + joint)
    values = (np.sin(x[0]) + 7 * np.sin(x[1]) ** 2 + 0.1 * x[2] ** 4 * np.sin(x[0])).T
    return np.stack([values, values], axis=1), known


def test_ishigamis_function():
    values, known = ishigami(16_384)
    found = indices_of(values, 1)
    assert found.estimates == pytest.approx(known, abs=0.01)
    assert (found.intervals[0] <= known).all() and (known <= found.intervals[1]).all()
    plain = sobol_indices(func={"f_A": values[0, :1], "f_B": values[1, :1], "f_AB": values[2:, :1]}, n=16_384)
    assert found.estimates == pytest.approx(np.clip([plain.first_order, plain.total_order], 0, 1))


def test_noise_as_great_as_the_signal_is_kept_out():
    values, known = ishigami(4096)
    found = indices_of(values + np.random.default_rng(1).normal(0, values.std(), values.shape), 1)
    stderr = (found.intervals[1] - found.estimates) / 1.96
    assert (np.abs(found.estimates - known) < 4 * stderr).all() and stderr.max() < 0.04
    assert found.noise_share == pytest.approx(0.5, abs=0.04)


def test_noise_alone_has_no_indices():
    assert indices_of(np.random.default_rng(1).normal(size=(5, 2, 256)), 1).estimates is None


def test_one_nan_is_an_error_and_not_a_row_of_zeros(monkeypatch):
    values, _ = ishigami(16)
    values[3, 0, 5] = np.nan
    with pytest.raises(ValueError, match="finite"):
        indices_of(values, 1)
    monkeypatch.setattr(design, "exact_lcc", lambda case: np.nan if case.scenario.assets["unit"].price > 380 else 1.0)
    with pytest.raises(InputError, match=rf"cannot be computed at {PRICE} = 3[89]"):
        fleetlife.sensitivity(product(), sobol=True, samples=32)


def uniform(low, high):
    return {"dist": "uniform", "low": low, "high": high}


def product(**more):
    """Its expected LCC is price + 2 × rate × cost, and its life is the horizon."""
    asset = {"price": 200, "failures": {"stop": {"per_year": 1, "cost": 100}}}
    spread = {PRICE: uniform(0, 400), RATE: uniform(0, 2), COST: uniform(0, 200), **more}
    economics = {"discount_rate": 0}
    return {"format": 1, "horizon_years": 2, "economics": economics, "assets": {"unit": asset}, "uncertainty": spread}


# In units of 200²: each input alone gives a variance of 1/3, and the rate and the cost together 1/9 more.
KNOWN = {PRICE: (0.3, 0.3), RATE: (0.3, 0.4), COST: (0.3, 0.4)}


def test_known_indices_by_the_closed_form():
    found = fleetlife.sensitivity(product(), sobol=True, samples=256).summary
    assert found["methods"] == {"lcc": "closed_form", "economic_life": "closed_form"}
    for path, known in KNOWN.items():
        index = found["sobol"]["lcc"]["indices"][path]
        assert (index["first_order"], index["total_order"]) == pytest.approx(known, abs=0.02)
    life = found["sobol"]["economic_life"]["unit"]
    assert life["constant"] and life["indices"] is None and life["mean"] == 60


def test_known_indices_from_one_replication_a_half():
    options = {"sobol": True, "samples": 8192, "replications": 2, "engine": "compiled"}
    result = fleetlife.sensitivity(product(), **options)
    lcc = result.summary["sobol"]["lcc"]
    assert lcc["noise_share"] == pytest.approx(0.375, abs=0.03)  # 2 E[rate] E[cost²] against 200² × 10/9
    assert lcc["sd"] == pytest.approx(200 * np.sqrt(10 / 9), rel=0.03)
    for path, known in KNOWN.items():
        for order, value in zip(("first_order", "total_order"), known, strict=True):
            low, high = lcc["indices"][path][f"{order}_interval"]
            assert abs(lcc["indices"][path][order] - value) < high - low < 0.08  # four standard errors


def test_correlated_inputs_share_an_index():
    # With cost = 100 × rate, the second term is 200 rate², of variance 200² × 64/45.
    given = product(correlations=[{"between": [RATE, COST], "value": 1}])
    found = fleetlife.sensitivity(given, sobol=True, samples=128).summary
    indices = found["sobol"]["lcc"]["indices"]
    assert list(indices) == [f"{RATE} & {COST}", PRICE]
    assert indices[PRICE]["total_order"] == pytest.approx((1 / 3) / (1 / 3 + 64 / 45), abs=0.02)
    assert any("correlated" in warning for warning in found["warnings"])


@pytest.mark.parametrize("engine", ["auto", "compiled"])
def test_known_indices_of_the_economic_life(engine):
    # The life is 2 years where price > second-year cost, else 1. Each input alone gives a third of the variance.
    asset = {"price": 1, "annual_costs": {"wear": [0, 1], "rent": 1}}
    given = {"format": 1, "horizon_years": 2, "economics": {"discount_rate": 0}, "assets": {"unit": asset}}
    wear, rent = "assets.unit.annual_costs.wear.1", "assets.unit.annual_costs.rent"
    vary = {PRICE: (0, 2), wear: (0, 2), rent: (0, 9)}
    table = fleetlife.sensitivity(given, vary, sobol=True, samples=256, engine=engine, replications=2).tables["sobol"]
    life = table[table["output"] == "economic_life"].set_index("input")
    for path in (PRICE, wear):
        assert life["first_order_low"][path] < 1 / 3 < life["first_order_high"][path] < 0.55
        assert 0.45 < life["total_order_low"][path] < 2 / 3 < life["total_order_high"][path]
    assert life["total_order"][rent] == life["total_order_high"][rent] == 0


def test_a_single_input_explains_everything():
    found = fleetlife.sensitivity("earthmover", "assets.earthmover.price=280000:400000", sobol=True, samples=64).summary
    (index,) = found["sobol"]["lcc"]["indices"].values()
    assert index["first_order_interval"][0] < 1 == index["first_order_interval"][1]
    assert index["first_order"] == pytest.approx(1, abs=0.05)


def test_the_engines_scale_lists_as_the_closed_form_does():
    options = {"sobol": True, "samples": 16, "replications": 2}
    solved, *simulated = (
        fleetlife.sensitivity("earthmover", engine=engine, **options).tables["sobol"]
        for engine in ("auto", "compiled", "simpy")
    )
    for table in simulated:
        assert table["input"].tolist() == solved["input"].tolist()
        assert table["total_order"].to_numpy() == pytest.approx(solved["total_order"].to_numpy())


def test_any_workers_or_a_cluster_give_the_same_result():
    distributed = pytest.importorskip("distributed")
    settings = {"processes": False, "protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **settings) as cluster:
        for engine in ("auto", "compiled"):
            options = {"sobol": True, "samples": 16, "engine": engine}
            expected = fleetlife.sensitivity(product(), workers=1, **options)
            assert fleetlife.sensitivity(product(), workers=3, **options) == expected
            assert fleetlife.sensitivity(product(), scheduler=cluster.scheduler_address, **options) == expected


def test_a_large_design_is_simulated_and_only_blurred_lives_are_solved():
    options = {"sobol": True, "samples": 128, "replications": 2}
    mode = {"shape": 3, "scale_hours": 35_040, "cost": 2000, "repair": "replace"}
    given = product() | {"horizon_years": 8, "uncertainty": {PRICE: uniform(200, 2000)}}
    given["assets"] = {"unit": {"price": 1000, "failures": {"stop": mode}}}
    found = fleetlife.sensitivity(given, **options).summary
    assert found["methods"] == {"lcc": "simulation", "economic_life": "closed_form"}
    assert found["sobol"]["economic_life"]["unit"]["noise_share"] == 0
    sharp = fleetlife.sensitivity("earthmover", sobol=True, samples=256).summary
    assert sharp["replications"] == 2 and sharp["sobol"]["lcc"]["noise_share"] == 0
    assert sharp["methods"] == {"lcc": "simulation", "economic_life": "simulation"}


def test_a_path_that_cannot_be_uncertain_is_refused_as_the_vary_that_it_is():
    with pytest.raises(InputError, match=r'^earthmover: vary "assets.earthmover.resale": is not a single number'):
        fleetlife.sensitivity("earthmover", "assets.earthmover.resale=1:2", sobol=True)
