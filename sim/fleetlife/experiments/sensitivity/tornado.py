"""Each input moved down and up alone, with the others at their stated values."""

from typing import Any

from fleetlife.core import limits, paths
from fleetlife.core.errors import InputError
from fleetlife.core.messages import sensitivity
from fleetlife.core.notices import Notice
from fleetlife.experiments.sensitivity.drivers import Driver, at_stated_values, scaled_driver, usual_paths
from fleetlife.experiments.sensitivity.outputs import outputs_of
from fleetlife.experiments.sensitivity.section import Section
from fleetlife.experiments.variation.evaluation import each
from fleetlife.experiments.variation.variants import batch_with, overlap
from fleetlife.model.inputs import Uncertainty
from fleetlife.results.sensitivity import Analysed, InputRange, PointOutputs, TornadoBar
from fleetlife.results.variation import SIDES
from fleetlife.sampling.sampler import Sampler, batch_of
from fleetlife.scenario.case import case_of
from fleetlife.scenario.schema import Scenario, source_of


def usual_drivers(
    scenario: Scenario, policy: str, change: float, sampler: Sampler
) -> tuple[list[Driver], list[Notice]]:
    """Those of the usual inputs that have no distribution, and a warning for each that cannot move."""
    stated = at_stated_values(scenario)
    usual = usual_paths(case_of(stated, policy))
    wanted = [path for path in usual if not any(_covers(other, path) for other in scenario.uncertainty)]
    if 2 * len(wanted) > limits.POINTS:
        raise InputError(sensitivity.TOO_MANY_INPUTS(count=len(wanted)).at(source_of(scenario)))
    checking = each(sampler, wanted, sensitivity.CHECKING_INPUTS())
    found = {path: scaled_driver(stated, policy, path, change) for path in checking}
    stuck = [sensitivity.INPUT_CANNOT_MOVE().at(path) for path in found if not found[path]]
    return [driver for driver in found.values() if driver], stuck


def _covers(uncertain: str, path: str) -> bool:
    """Whether an uncertain input stands for a usual one. One item of a list, or a spread, does not."""
    return overlap(uncertain, path) and (uncertain == path or paths.split(uncertain)[-1] in ("mean", "first", "scale"))


def tornado(scenario: Scenario, policy: str, change: float, sampler: Sampler, replications: int) -> Section:
    """An uncertain input goes to its 5th and 95th percentiles. Any other is scaled by 1 ± `change`."""
    stated, uncertainty = at_stated_values(scenario), Uncertainty.of(scenario)
    drivers, notices = usual_drivers(scenario, policy, change, sampler)
    if uncertainty:
        drivers += [Driver(item, paths.lookup(scenario, item.path)) for item in uncertainty.inputs]
        notices += uncertainty.warnings()
    if not drivers:
        raise InputError(sensitivity.ALL_INPUTS_ZERO().at(source_of(scenario)))
    batches = [batch_of(stated, policy, None)]
    for driver in drivers:
        for x in driver.ends():
            batch = batch_with(stated, policy, driver.values(x))
            if isinstance(batch, Notice):
                notice = sensitivity.CANNOT_BE_MOVED(path=driver.path, value=x, problem=batch)
                raise InputError(notice.at(source_of(scenario)))
            batches.append(batch)
    outputs = outputs_of(sampler, batches, replications)
    base, *moved = outputs.points
    bars = [
        _bar(driver.summary(), base, low, high)
        for driver, low, high in zip(drivers, moved[::2], moved[1::2], strict=True)
    ]
    bars.sort(key=lambda bar: -bar["lcc_swing"])
    table = [row for bar in bars for row in _rows(bar)]
    summary: Analysed = {"change": change, "base": base, "tornado": bars}
    return Section(summary, table, notices, outputs.exact_lcc, outputs.exact_life, batches[0])


def _bar(moved: InputRange, base: PointOutputs, low: PointOutputs, high: PointOutputs) -> TornadoBar:
    points = (base, low, high)
    changes = [point["lcc"]["change"] for point in points]
    lives = {name: [point["economic_life"][name]["years"] for point in points] for name in base["economic_life"]}
    return {
        "path": moved["path"],
        "stated": moved["stated"],
        "is_rate": moved["is_rate"],
        "low": {**moved["low"], **low},
        "high": {**moved["high"], **high},
        "lcc_swing": max(changes) - min(changes),
        "life_swing_years": {name: max(years) - min(years) for name, years in lives.items()},
    }


def _rows(bar: TornadoBar) -> list[dict[str, Any]]:
    """A row for each end and asset type. The life-cycle cost is the whole fleet's in each."""
    return [
        {
            "path": bar["path"],
            "side": side,
            "stated": bar["stated"],
            "factor": bar[side]["factor"],
            "value": bar[side]["value"],
            "lcc": bar[side]["lcc"]["mean"],
            "lcc_change": bar[side]["lcc"]["change"],
            "lcc_change_stderr": bar[side]["lcc"]["change_stderr"],
            "asset": name,
            "life_years": life["years"],
            "eac": life["eac"],
            "at_limit": life["at_limit"],
        }
        for side in SIDES
        for name, life in bar[side]["economic_life"].items()
    ]
