"""Checks on what may replace what, and the ages that a schedule lets each type reach."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import scenario as says
from fleetlife.core.paths import join
from fleetlife.scenario.assets import Asset
from fleetlife.scenario.case import Case
from fleetlife.scenario.schedule import Date, Keys, Place, entries, keys_of_rule

_DATE_DIGITS = 8  # of years: dates that differ by less are one moment


def reachable(assets: Mapping[str, Asset], names: Sequence[str]) -> list[str]:
    """Some types, and all that `replaced_by` lets follow them."""
    found = list(dict.fromkeys(names))
    for name in found:
        found += [other for other in dict.fromkeys(assets[name].replaced_by or ()) if other not in found]
    return found


def check_succession(case: Case) -> None:
    """Refuse a successor that does not exist, may not take the place, or cannot be bought on its date."""
    assets = case.scenario.assets
    for name, asset in assets.items():
        for position, successor in enumerate(asset.replaced_by or ()):
            _check_known(case, successor, ("assets", name, "replaced_by", position))
    for owner, rule in case.policy.replace_rules().items():
        _check_known(case, rule.successor, (*keys_of_rule(case.name, owner), "with"))
    _check_schedule(case)
    for name in case.types_in_use:
        _check_rule(case, name)
    for name, asset in assets.items():
        if asset.rebuild:
            _check_rebuild(assets, name)


def _check_rebuild(assets: Mapping[str, Asset], name: str) -> None:
    asset = assets[name]
    if name not in reachable(assets, [other for other, own in assets.items() if own.in_service or other != name]):
        raise InputError(says.REBUILD_OF_NOTHING(name=name).at(join(("assets", name))))
    if asset.new_units:
        raise InputError(says.REBUILD_BOUGHT_NEW().at(join(("assets", name, "count"))))
    if all(assets[other].available_from_years > asset.available_from_years for other in asset.replaced_by or ()):
        raise InputError(says.NOTHING_AFTER_REBUILD().at(join(("assets", name, "replaced_by"))))


def check_rebuilt_from(assets: Mapping[str, Asset], held: str, successor: str, key: str) -> None:
    """Refuse a rebuild of a type that does not list it."""
    if assets[successor].rebuild and successor not in (assets[held].replaced_by or ()):
        path = join(("assets", held, "replaced_by"))
        raise InputError(says.REBUILD_NOT_LISTED(name=successor, asset=held, path=path).at(key))


def _check_known(case: Case, successor: str | None, keys: Keys) -> None:
    if successor is not None and successor not in case.scenario.assets:
        hint = suggest(successor, case.scenario.assets)
        raise InputError(says.NO_SUCH_SUCCESSOR(name=successor, hint=hint).at(join(keys)))


def _check_rule(case: Case, name: str) -> None:
    rule, listed = case.rules(name).replace, case.scenario.assets[name].replaced_by
    successor = rule.successor if rule else None
    if successor is None or successor in (listed or [name]):
        return
    key, path = case.key_of(name, "replace", "with"), join(("assets", name, "replaced_by"))
    if name == successor and case.scenario.assets[name].rebuild and not case.policy.is_own(name, "replace"):
        raise InputError(says.REBUILD_FOR_ALL(name=name, path=join(("policies", case.name, "assets"))).at(key))
    if listed:
        raise InputError(says.SUCCESSOR_NOT_LISTED(name=successor, asset=name, path=path).at(key))
    check_rebuilt_from(case.scenario.assets, name, successor, key)
    replaced = [other for other in case.types_in_use if other != successor and not case.policy.is_own(other, "replace")]
    if name in replaced and len(replaced) > 1:
        own = join(("policies", case.name, "assets"))
        raise InputError(says.SUCCESSOR_FOR_ALL(name=successor, asset=name, listed=path, path=own).at(key))


def _allowed_in_place(case: Case, name: str) -> list[str]:
    """The types that `replaced_by` lets into a place, at any remove. All of them, if its first type lists none."""
    assets = case.scenario.assets
    listed = assets[name].replaced_by
    return list(assets) if listed is None else reachable(assets, listed)


def _check_schedule(case: Case) -> None:
    named = case.named or case.scenario
    allowed = {name: _allowed_in_place(case, name) for name in case.scenario.assets}
    seen: set[tuple[Place, float]] = set()
    for place, entry, keys in entries(named, case.policy, case.name):
        moment, successor = (place, round(entry.at_years, _DATE_DIGITS)), entry.successor
        if moment in seen:
            raise InputError(says.SCHEDULED_TWICE(name=entry.unit, years=entry.at_years).at(join(keys)))
        seen.add(moment)
        if successor is None or place.asset not in allowed:
            continue
        _check_known(case, successor, (*keys, "with"))
        if successor not in allowed[place.asset]:
            path = join(("assets", place.asset, "replaced_by"))
            unlisted = says.SUCCESSOR_NOT_LISTED(name=successor, asset=place.asset, path=path)
            raise InputError(unlisted.at(join((*keys, "with"))))
        available = case.scenario.assets[successor].available_from_years
        if entry.at_years < available:
            raise InputError(says.SUCCESSOR_TOO_EARLY(name=successor, years=available).at(join((*keys, "at_years"))))
    held: dict[Place, str] = {}
    for place, entry, keys in sorted(entries(named, case.policy, case.name), key=lambda found: found[1].at_years):
        if place.asset in allowed:
            before = held.get(place, place.asset)
            held[place] = entry.successor or case.successors(before)[0]
            if entry.successor:
                holders = case.followers([before]) if case.has_trigger(before) else [before]
                listing = (name for name in holders if entry.successor in (named.assets[name].replaced_by or ()))
                check_rebuilt_from(case.scenario.assets, next(listing, before), entry.successor, join((*keys, "with")))


def greatest_ages(case: Case) -> dict[str, float]:
    """By type, the greatest age that the horizon and the schedule allow, whatever the other triggers do."""
    assets, horizon = case.scenario.assets, case.scenario.horizon_years
    following = {name: case.followers([name]) for name in assets}
    ages: dict[str, float] = defaultdict(float)
    for name, asset in assets.items():
        starts = [row.age_years for row in asset.in_service for _ in range(row.count)] + [0.0] * asset.new_units
        schedule = case.schedule.get(name, {})
        for age, dates in {(age, schedule.get(number, ())) for number, age in enumerate(starts)}:
            stays = [*(date for date in dates if date.years < horizon), Date(horizon, None)]
            ages[name] = max(ages[name], age + stays[0].years)
            start, holders = 0.0, following[name]
            for end, successor in stays:
                for holder in holders:
                    ages[holder] = max(ages[holder], end - max(start, assets[holder].available_from_years))
                start = end
                if successor is not None:
                    holders = following[successor]
    return ages
