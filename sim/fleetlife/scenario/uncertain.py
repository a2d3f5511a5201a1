"""Checks on `[uncertainty]` that need no draws, and which inputs reach which case."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fleetlife.core import paths
from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import scenario as says
from fleetlife.core.messages.keys import NOT_A_RATE, NOT_WHOLE
from fleetlife.scenario.assets import Asset, NewInPlace, UnitInService
from fleetlife.scenario.case import Case, assign_known, usage_so_far
from fleetlife.scenario.distributions import mean_of
from fleetlife.scenario.schedule import keys_of_rule
from fleetlife.scenario.schema import Scenario, correlations_of, uncertain_inputs
from fleetlife.scenario.triggers import triggers_of
from fleetlife.scenario.validation import validated

_FEW_ROWS = 10
_CHOICES = ("format", "horizon_years", "count", "duty")


def with_values(scenario: Scenario, values: Mapping[str, Any]) -> Scenario:
    """A scenario with some values changed, checked key by key."""
    data = scenario.to_dict()
    for path, value in values.items():
        data = assign_known(data, path, value)
    changed = validated(data)
    changed._source = scenario._source
    return changed


def stand_in(scenario: Scenario) -> Scenario:
    """A scenario that the same values of its uncertain inputs would break, and that is quick to check again and again.

    It has no uncertainty and no source, unless a unit's own numbers are uncertain.
    Of a long register it keeps the rows that any check goes by: the oldest, the most worn, the busiest and the worst.
    """
    inputs = [paths.split(path) for path in uncertain_inputs(scenario)]
    overridden = [paths.split(path) for policy in scenario.policies.values() for path in policy.set]
    if any("in_service" in keys for keys in (*inputs, *overridden)):
        return scenario
    scenario = scenario.model_copy(update={"uncertainty": {}, "source": None})
    assets = {name: _with_extreme_rows(asset) for name, asset in scenario.assets.items()}
    if all(assets[name] is asset for name, asset in scenario.assets.items()):
        return scenario
    lighter = scenario.model_copy(update={"assets": assets})
    for name, policy in scenario.policies.items():
        for owner, rule in policy.replace_rules().items():
            if rule.schedule:  # it names units that are now left out
                lighter = paths.assign(lighter, paths.join((*keys_of_rule(name, owner), "schedule")), [])
    return lighter


def _with_extreme_rows(asset: Asset) -> Asset:
    if len(asset.in_service) <= _FEW_ROWS:
        return asset
    measures: tuple[Callable[[UnitInService], float], ...] = (
        lambda row: row.age_years,
        lambda row: usage_so_far(asset, row)[1],
        lambda row: row.failure_factor,
        lambda row: row.use_factor,
        lambda row: -row.use_factor,
        lambda row: row.age_years if row.value else -1.0,
    )
    rows = {id(row): row for row in (max(asset.in_service, key=measure) for measure in measures)}
    return asset.model_copy(update={"in_service": list(rows.values()), "count": asset.units})


def is_whole(scenario: Scenario, path: str) -> bool:
    """Whether the key at a path takes whole numbers only."""
    try:
        with_values(scenario, {path: 0.5})
    except InputError as error:
        return error.has(NOT_WHOLE)
    return False


def is_rate(scenario: Scenario, path: str) -> bool:
    """Whether the key at a path takes percentages."""
    try:
        with_values(scenario, {path: "?%"})
    except InputError as error:
        return error.has(NOT_A_RATE)
    return False


def check_uncertainty(given: Scenario) -> None:
    """Refuse a path that is no number of the model, a distribution with an invalid mean, or bad correlations."""
    scenario = stand_in(given) if given.uncertainty else given
    for path, distribution in uncertain_inputs(given).items():
        keys, key = paths.split(path), paths.join(("uncertainty", path))
        is_scheduled = keys[0] == "policies" and keys[-4:-2] == ("replace", "schedule")
        if (
            keys[0] in ("uncertainty", "plan", "source")
            or is_scheduled
            or (keys[-1] in _CHOICES and "annual_costs" not in keys)
        ):
            raise InputError(says.CHOICE_NOT_UNKNOWN().at(key))
        try:
            value = paths.lookup(scenario, path)
            above = paths.lookup(scenario, paths.join(keys[:-1])) if len(keys) > 1 else scenario
            if isinstance(above, dict) and value is None:
                raise InputError(says.INPUT_NOT_THERE(hint=suggest(keys[-1], above)))
            if isinstance(value, bool) or not isinstance(value, int | float | None):
                raise InputError(says.INPUT_NOT_A_NUMBER(path=path))
            centre = mean_of(distribution)
            with_values(scenario, {path: round(centre) if is_whole(scenario, path) else centre})
            if above is None:
                raise InputError(says.INPUT_TABLE_NOT_THERE(path=paths.join(keys[:-1])))
        except InputError as error:
            raise InputError(*(notice.without(path).at(key) for notice in error.notices)) from None
    correlation_factor(given)


def correlation_factor(scenario: Scenario) -> NDArray[np.float64]:
    """The lower triangular L for which L Lᵀ is the correlation matrix of the uncertain inputs."""
    names = list(uncertain_inputs(scenario))
    matrix, seen = np.eye(len(names)), set()
    for number, correlation in enumerate(correlations_of(scenario)):
        key = f"uncertainty.correlations.{number}.between"
        for path in correlation.between:
            if path not in names:
                raise InputError(says.CORRELATES_NOTHING(path=path, hint=suggest(path, names)).at(key))
        pair = frozenset(correlation.between)
        if len(pair) < 2 or pair in seen:
            raise InputError(says.CORRELATION_REPEATS().at(key))
        seen.add(pair)
        i, j = map(names.index, correlation.between)
        matrix[i, j] = matrix[j, i] = correlation.value * (1 - 1e-12)  # so that ±1 has a factor
    try:
        return np.linalg.cholesky(matrix).astype(float)
    except np.linalg.LinAlgError:
        raise InputError(says.CORRELATIONS_CLASH().at("uncertainty.correlations")) from None


def _triggers_are_off(case: Case, keys: tuple[str, ...]) -> bool:
    """Whether the case has set aside the triggers of the `replace` rule at some keys."""
    users = [name for name in case.scenario.assets if case.key_of(name, "replace", keys[-1]) == paths.join(keys)]
    return keys[0] == "policies" and all(name in case.ages for name in users)


def target_in(case: Case, path: str) -> str | None:
    """Where an uncertain input acts in a case. None if it is another policy's, is overridden or has been left out."""
    keys = paths.split(path)
    if keys[0] == "policies":
        if keys[1] != case.name:
            return None
        if keys[2] == "set":
            keys = (*paths.split(keys[3]), *keys[4:])
    elif any(keys[: len(fixed)] == fixed for fixed in map(paths.split, case.policy.set)):
        return None
    if keys[-2:-1] == ("replace",) and keys[-1] in triggers_of("replace") and _triggers_are_off(case, keys):
        return None
    try:
        above = paths.lookup(case.scenario, paths.join(keys[:-1]))
        value = paths.lookup(case.scenario, paths.join(keys))
    except InputError:
        return None
    if isinstance(above, NewInPlace) and keys[-1] != "use_factor":
        return None
    present = value is not None or not isinstance(above, dict | int | float | None)
    return paths.join(keys) if present else None
