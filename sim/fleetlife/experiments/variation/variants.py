"""One policy of a scenario with some paths left free, and the batch at each of their values."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import combinations
from typing import Any

from fleetlife.core import paths
from fleetlife.core.errors import InputError, naming, suggest
from fleetlife.core.messages import scenario as scenario_messages
from fleetlife.core.messages import variation
from fleetlife.core.notices import Notice
from fleetlife.engines.batch import Batch
from fleetlife.experiments.variation.axes import Axis, vary_option
from fleetlife.model.inputs import Uncertainty
from fleetlife.results.variation import cell, is_number
from fleetlife.sampling.sampler import batch_of
from fleetlife.scenario.case import case_of
from fleetlife.scenario.cautions import addition
from fleetlife.scenario.loading import load
from fleetlife.scenario.schema import Scenario, correlations_of, policies_of, source_of, uncertain_inputs
from fleetlife.scenario.uncertain import is_rate, is_whole, with_values

Point = tuple[float, ...]
"""A position along each axis."""


def owner(path: str) -> str | None:
    """The policy that a path lies in."""
    keys = paths.split(path)
    return keys[1] if keys[0] == "policies" and len(keys) > 1 else None


def acting_keys(path: str) -> tuple[str, ...]:
    """The keys of the value that a path changes, which for an entry of a policy's `set` lies elsewhere."""
    keys = paths.split(path)
    return (*paths.split(keys[3]), *keys[4:]) if owner(path) and keys[2:3] == ("set",) and len(keys) > 3 else keys


def overlap(path: str, other: str) -> bool:
    """Whether two paths change the same value, or one a part of the other's."""
    return all(a == b for a, b in zip(acting_keys(path), acting_keys(other), strict=False))


def chosen_policies(scenario: Scenario, axes: Sequence[Axis], policy: str | None) -> tuple[list[str], list[Notice]]:
    """The policies to study, and any note: those that the paths name, or else `policy`, or else the first."""
    known = list(policies_of(scenario))
    named = list(dict.fromkeys(name for axis in axes if (name := owner(axis.path))))
    with naming(source_of(scenario)):
        if policy is not None and policy not in (*known, *named):
            raise InputError(scenario_messages.NO_SUCH_POLICY(name=str(policy), hint=suggest(str(policy), known)))
        if policy is not None and named not in ([], [policy]):
            other = next(name for name in named if name != policy)
            raise InputError(variation.ANOTHER_POLICY(other=other, policy=policy))
        for name in named:
            if name not in known and get_close_matches(name.lower(), [other.lower() for other in scenario.policies]):
                missing = scenario_messages.NO_SUCH_POLICY(name=name, hint=suggest(name, known))
                how_to_add = variation.HOW_TO_ADD_A_POLICY(path=paths.join(("policies", name)))
                raise InputError(missing.followed_by(how_to_add))
    if named or policy is not None:
        return named or [str(policy)], []
    if len(known) == 1:
        return known, []
    return known[:1], [variation.FIRST_POLICY(policy=known[0], count=len(known))]


def with_certain(scenario: Scenario, certain: Iterable[str]) -> Scenario:
    """A scenario in which some of the uncertain inputs keep their stated values."""
    gone = set(certain)
    table: dict[str, Any] = {path: dist for path, dist in uncertain_inputs(scenario).items() if path not in gone}
    if correlations := [item for item in correlations_of(scenario) if gone.isdisjoint(item.between)]:
        table["correlations"] = correlations
    return scenario.model_copy(update={"uncertainty": table})


def only_policy(scenario: Scenario, name: str) -> Scenario:
    """The scenario with one policy, so that a value is not refused for the sake of another."""
    alone = with_certain(scenario, (path for path in uncertain_inputs(scenario) if owner(path) not in (None, name)))
    policy = policies_of(scenario).get(name)
    return with_values(alone, {"policies": {name: policy.model_dump(exclude_none=True) if policy else {}}})


def target_of(scenario: Scenario, policy: str, path: str) -> str:
    """Where to write a value so that it holds under a policy: in the policy's `set`, if that would override it."""
    keys = acting_keys(path)
    for entry in reversed(policies_of(scenario)[policy].set):
        fixed = paths.split(entry)
        if keys[: len(fixed)] == fixed:
            return paths.join(("policies", policy, "set", entry, *keys[len(fixed) :]))
    return path if keys == paths.split(path) else paths.join(("policies", policy, "set", paths.join(keys)))


def batch_with(scenario: Scenario, policy: str, values: dict[str, Any]) -> Batch | Notice:
    """A policy's batch at some values, or what is wrong with them."""
    try:
        changed = load(scenario, values)
        return batch_of(changed, policy, Uncertainty.of(changed))
    except InputError as error:
        first, *others = (notice.without(source_of(scenario)) for notice in error.notices)
        return first.followed_by(*others)


@dataclass(frozen=True)
class Variants:
    base: Scenario
    """With this policy alone, and with no uncertainty about what is varied."""
    policy: str
    axes: tuple[Axis, ...]
    targets: tuple[str, ...]
    stated: tuple[Any, ...]
    """The values before any change. None where the scenario gives none."""
    made_certain: tuple[str, ...]
    _found: dict[Point, Batch | Notice] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def of(cls, scenario: Scenario, policy: str, axes: Sequence[Axis]) -> "Variants":
        own = [axis for axis in axes if owner(axis.path) in (None, policy)]
        with naming(source_of(scenario)):
            for one, other in combinations(own, 2):
                if overlap(one.path, other.path):
                    raise InputError(variation.SAME_VALUE_TWICE(path=one.path, other=other.path).at("vary"))
            alone = only_policy(scenario, policy)
            certain = [path for path in uncertain_inputs(alone) if any(overlap(path, axis.path) for axis in own)]
            base = with_certain(alone, certain)
            seen = case_of(base, policy).scenario
            fitted = tuple(_fitted(axis, seen) for axis in own)
            data = seen.to_dict()
            stated = tuple(paths.lookup(data, paths.join(acting_keys(axis.path))) for axis in own)
        return cls(base, policy, fitted, tuple(target_of(base, policy, a.path) for a in own), stated, tuple(certain))

    def values(self, point: Point) -> dict[str, Any]:
        """By the paths as they were given."""
        return {axis.path: axis.value(position) for axis, position in zip(self.axes, point, strict=True)}

    def cells(self, point: Point) -> dict[str, Any]:
        return {path: cell(value) for path, value in self.values(point).items()}

    def overrides(self, point: Point) -> dict[str, Any]:
        """What `--set` takes to reach a point."""
        parts = zip(self.targets, self.axes, point, strict=True)
        return {target: axis.written(axis.value(position)) for target, axis, position in parts}

    def describe(self, point: Point) -> str:
        return ", ".join(f"{path} = {value}" for path, value in self.cells(point).items())

    def at(self, point: Point) -> Batch | Notice:
        if point not in self._found:
            self._found[point] = batch_with(self.base, self.policy, self.overrides(point))
        return self._found[point]

    def none_valid(self, problems: dict[Point, Notice]) -> InputError:
        point, problem = list(problems.items())[len(problems) // 2]
        return InputError(variation.NONE_VALID(point=self.describe(point), problem=problem).at(source_of(self.base)))

    def warnings(self, problems: dict[Point, Notice], tried: int) -> Iterator[Notice]:
        """What was done to make the paths count, and the points that could not be evaluated."""
        seen = case_of(self.base, self.policy)
        for axis, target, stated in zip(self.axes, self.targets, self.stated, strict=True):
            keys = acting_keys(axis.path)
            if target != axis.path and not owner(axis.path):
                yield variation.VARIED_IN_THE_POLICY(policy=self.policy, target=target).at(axis.path)
            for entry in seen.policy.set:
                if overlap(entry, axis.path) and len(paths.split(entry)) > len(keys):
                    yield variation.STILL_SET(policy=self.policy, entry=entry).at(axis.path)
            if isinstance(stated, list) and axis.numeric:
                yield variation.REPLACES_A_LIST().at(axis.path)
            if isinstance(stated, dict) and axis.numeric:
                yield variation.REPLACES_A_TABLE().at(axis.path)
            if added := addition(seen.scenario, axis.path):
                yield added
            table = paths.join(keys[:-1])
            if keys[-2:-1] in (("overhaul",), ("inspection",)) and not paths.lookup(seen.scenario, table):
                yield variation.ADDS_A_FREE_JOB().at(table)
        for path in self.made_certain:
            yield variation.NO_LONGER_UNCERTAIN().at(path)
        if problems:
            point, problem = next(iter(problems.items()))
            yield variation.INVALID_POINTS(
                invalid=len(problems), tried=tried, point=self.describe(point), problem=problem
            )


def _fitted(axis: Axis, scenario: Scenario) -> Axis:
    """An axis with what the scenario knows of its key."""
    path = paths.join(acting_keys(axis.path))
    axis = replace(axis, whole=is_whole(scenario, path), is_rate=is_rate(scenario, path))
    if axis.percent and not axis.is_rate:
        with_values(scenario, {path: "1%"})  # which says what the key takes instead
    if not axis.whole:
        return axis
    for value in axis.values or (axis.low, axis.high):
        if is_number(value) and value != int(value):
            raise InputError(variation.NOT_WHOLE(value=value).at(vary_option(axis.path)))
    return replace(axis, values=tuple(int(value) if is_number(value) else value for value in axis.values))
