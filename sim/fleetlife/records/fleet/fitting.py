"""Fitting a whole fleet, and each of its classes."""

from dataclasses import dataclass, replace

import numpy as np

from fleetlife.core.errors import naming
from fleetlife.core.messages import fleets, periods
from fleetlife.core.notices import Notice
from fleetlife.records.analysis import (
    FEW_FAILURES,
    KIJIMA_FAILURES,
    Analysis,
    analyse_lifetimes,
    analyse_log,
    borrowing,
)
from fleetlife.records.cost_growth import fit_costs
from fleetlife.records.costs import Costs
from fleetlife.records.files import Logged
from fleetlife.records.fleet.accidents import accidents_of
from fleetlife.records.fleet.borrowing import borrowed_law
from fleetlife.records.fleet.group import Group
from fleetlife.records.fleet.laws import scenario_modes
from fleetlife.records.fleet.presence import Presence, presence_of
from fleetlife.records.options import FitOptions, for_class
from fleetlife.records.reading.lives import Lifetimes
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.usage import Usage, usage_of
from fleetlife.tables.costs import ASSET
from fleetlife.tables.words import listed

_OF_SPANS = (
    periods.LAST_OVERHAUL_UNKNOWN,
    periods.AGELESS_LEFT_OUT,
    periods.AGES_UNKNOWN,
    periods.TAKEN_AS_NEVER_OVERHAULED,
)
"""What is said of the stretches that a fit leaves out, which each class settles for itself."""


@dataclass(frozen=True)
class Fleet:
    whole: Group
    groups: list[Group]
    """Its classes, or else the whole alone."""
    by: str
    """The header of the classes, if there are any."""

    def warnings(self) -> list[Notice]:
        """About the reading, and about the fit of each class."""
        rows = self.whole.records.rows
        if len(self.groups) == 1 and self.groups[0].records is self.whole.records:
            return [*rows.warnings(), *self.groups[0].warnings()]
        said = {group.name: [*group.records.rows.table.notes, *group.warnings()] for group in self.groups}
        return [*(notice for notice in rows.warnings() if not notice.is_a(*_OF_SPANS)), *by_class(said)]


def by_class(said: dict[str, list[Notice]]) -> list[Notice]:
    """Each notice once, after the names of the classes that it is about."""
    classes: dict[Notice, list[str]] = {}
    for name, notices in said.items():
        for notice in dict.fromkeys(notices):
            classes.setdefault(notice, []).append(name)
    return [notice.at(", ".join(names)) for notice, names in classes.items()]


def fit_fleet(logged: Logged, options: FitOptions) -> Fleet:
    records, header, classes = logged.records, logged.by, logged.classes
    options.check_classes(classes)
    fitter = _Fitter(
        options,
        costs=logged.costs,
        downtime=logged.downtime,
        presence=presence_of(records, options.as_of) if isinstance(records, Log) else None,
    )
    kijima = options.given.model.startswith("kijima") or options.kijima
    if all(own is records for own in classes.values()):
        whole = fitter.group(next(iter(classes), ASSET), records, fitter.analysis(records, kijima))
        return Fleet(whole, [whole], header)
    whole = fitter.group("*", records, fitter.analysis(records, options.kijima or False), with_growth=False)
    if kijima is None and len(records.positions) > KIJIMA_FAILURES:
        kijima = False
    found = fitter.analyses(classes, whole, kijima)
    groups = [fitter.group(name, own, found[name], fleet_usage=whole.usage) for name, own in classes.items()]
    unfitted = [own.rows.flagged.get(periods.NOT_FITTED(), np.zeros(0, int)) for own in classes.values()]
    records.rows.flagged.pop(periods.NOT_FITTED(), None)
    if len(positions := np.sort(np.concatenate(unfitted))):
        records.rows.flagged[periods.NOT_FITTED()] = positions
    return Fleet(whole, groups, header)


@dataclass(frozen=True)
class _Fitter:
    """What the classes share."""

    options: FitOptions
    costs: Costs | None
    downtime: np.ndarray | None
    presence: Presence | None

    def analysis(self, records: Log | Lifetimes, kijima: bool | None) -> Analysis:
        if isinstance(records, Log):
            return analyse_log(records, self.options.confidence, kijima)
        return analyse_lifetimes(records, self.options.confidence)

    def analyses(self, classes: dict[str, Log | Lifetimes], whole: Group, kijima: bool | None) -> dict[str, Analysis]:
        """Each class's own, or else one with a borrowed law."""
        logs = {name: own for name, own in classes.items() if isinstance(own, Log)}
        short = {name: log for name, log in logs.items() if len(np.unique(log.history.age)) < FEW_FAILURES}
        found = {}
        for name in [name for name in classes if name not in short]:
            with naming(name):
                found[name] = self.analysis(classes[name], kijima)
        if not short or not isinstance(whole.records, Log):
            return found
        lenders = [(logs[name], own) for name, own in found.items()] or [(whole.records, whole.found)]
        laws = [(log.history, None if log.in_calendar_time else own.usual_law) for log, own in lenders]
        names = list(found) or list(classes)
        for name, log in short.items():
            found[name] = borrowing(log, borrowed_law(log.history, laws), names, self.options.confidence)
            found[name].warnings.append(fleets.BORROWS(failures=log.history.failures, classes=listed(names)))
        return found

    def group(
        self,
        name: str,
        records: Log | Lifetimes,
        found: Analysis,
        *,
        with_growth: bool = True,
        fleet_usage: Usage | None = None,
    ) -> Group:
        options, model = self.options, self.options.given.model
        usage = usage_of(records, for_class(options.hours_per_year, name), for_class(options.use_per_year, name))
        if usage.per_year is None and fleet_usage and fleet_usage.per_year:
            usage = replace(fleet_usage, source="BORROWED: that of the whole fleet")
            found.warnings.append(fleets.BORROWS_USE(use=fleet_usage.per_year))
        modes, growth = scenario_modes(records, found, model), None
        if with_growth and isinstance(records, Log) and records.exposure > 0:
            growth = fit_costs(records, self.costs, found.modes, usage.per_year)
        accidents = accidents_of(records, self.costs, options.given.failure_cost) if isinstance(records, Log) else None
        repair = found.kijimas.get(model)
        return Group(
            name, records, found, usage, modes, repair, self.costs, growth, self.downtime, self.presence, accidents
        )
