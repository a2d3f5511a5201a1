"""A class of a log, or of lifetimes, as an asset with its failure modes."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from fleetlife.core import paths
from fleetlife.core.errors import InputError
from fleetlife.core.messages import fit as messages
from fleetlife.core.messages import fleets
from fleetlife.core.notices import Notice
from fleetlife.records.downtime import downtime_of, downtime_warnings
from fleetlife.records.draft.asset import AssetDraft
from fleetlife.records.draft.outline import CAVEATS
from fleetlife.records.draft.text import Text
from fleetlife.records.draft.units import InService
from fleetlife.records.entries import Entries, lognormal, outlay, repair_hours
from fleetlife.records.fleet.group import Group
from fleetlife.records.models.modes import Mode
from fleetlife.records.models.power_law import Law
from fleetlife.records.options import Given
from fleetlife.records.reading.lives import Lifetimes
from fleetlife.records.reading.log import Log
from fleetlife.records.reading.vocabulary import FAILURE, OVERHAUL
from fleetlife.results.fit import EventCost

SHORT_LIFE = 3
"""In years. For a life no longer, whole years are too coarse."""
_ACCIDENTS = "accidents"
_WIDEST = 2.5
"""The greatest standard deviation of a logarithm that a scenario's lognormal takes."""
_WIDE_SHAPE = 0.3
"""The standard deviation of ln(shape) past which a few draws rule a run."""
_WHY_NO_KIJIMA = (
    messages.KIJIMA_LATE_ENTRY,
    messages.KIJIMA_FEW_REPAIRS,
    messages.KIJIMA_LONG_LOG,
    messages.KIJIMA_TIED_FAILURES,
    messages.KIJIMA_NOT_RANKED,
)


@dataclass
class LogDraft(AssetDraft):
    fitted: Group
    units: InService | None
    """Lifetimes have none."""
    fleet_cost: EventCost | None
    """Of a failure in any class, for one that has no costs of its own."""
    is_whole_log: bool

    @cached_property
    def group(self) -> Group:
        return self.units.group if self.units else self.fitted

    @property
    def given(self) -> Given:
        return self.shared.given

    @property
    def is_only_asset(self) -> bool:
        return len(self.shared.prices) == 1

    @property
    def rows(self) -> list[dict[str, Any]]:
        return self.units.rows if self.units else []

    @property
    def oldest_years(self) -> float:
        return self.group.oldest_years

    @property
    def hours_per_year(self) -> float | None:
        return self.group.usage.hours_per_year

    @property
    def lacks_ages(self) -> bool:
        return isinstance(self.group.records, Log) and self.group.records.in_calendar_time

    @property
    def fails_young(self) -> bool:
        group = self.group
        if not isinstance(group.records, Lifetimes):
            return False
        return min(mode.law.scale for mode in group.modes if mode.law) < SHORT_LIFE * (group.usage.per_year or 1)

    @property
    def must_have_a_life(self) -> bool:
        return not self.lacks_ages and isinstance(self.group.records, Log)

    def caveats(self) -> list[Notice]:
        own = [*self.fitted.warnings(), *self.warnings]
        if not self.is_whole_log:
            own += [note for note in self.group.records.rows.table.notes if note.is_a(*CAVEATS)]
        return [n for n in own if n.message.weight == "warning" and not n.is_a(messages.KIJIMA_TIED_FAILURES)]

    def _write(self, text: Text, years: int, *, with_units: bool) -> None:
        group = self.group
        self.warnings += self.units.warnings if self.units else []
        if self.lacks_ages:
            self._say_ages_are_unknown(text)
        text.put("hours_per_year", group.usage.hours(group.usage.per_year or 1), group.usage.source_of_hours)
        spent = sum(cost["total"] for cost in [group.cost(FAILURE)] if cost) or self.price.amount
        if group.growth:
            text.put_entries(("assets", group.name), group.growth.annual_costs(years), spent / 4)
        self._put_units(text, with_units=with_units)
        self._check_model()
        failures = max(group.found.summary["data"]["failures"], 1)
        for mode in group.modes:
            self._mode(text, mode, years, weight=spent * max(mode.failures, 1) / failures)
        if accidents := group.accidents:
            name = _ACCIDENTS if all(mode.name != _ACCIDENTS for mode in group.modes) else f"{_ACCIDENTS} (level)"
            table = ("assets", group.name, "failures", name)
            law = self._law(Mode(name, np.zeros(0, bool), accidents.count, None), accidents.law, paths.join(table))
            text.table(*table)
            text.put_entries(table, law, accidents.count * accidents.mean_cost)
            text.put("cost", outlay(accidents.mean_cost, accidents.sd_cost), "accidents do not grow with age")

    def overhaul(self) -> dict[str, Any] | None:
        """The rule that the log's units were overhauled by."""
        log, group = self.group.records, self.group
        if not isinstance(log, Log) or not group.found.summary["data"]["overhauls"]:
            return None
        ended, logged, cost = log.history.overhaul_intervals(), group.cost(OVERHAUL), self.given.overhaul_cost
        if cost is None and logged:
            cost = outlay(logged["mean"], logged["sd"] or 0)
        if cost is None or not len(ended):
            self.warnings.append(messages.OVERHAULS_WITHOUT_COST())
            return None
        return {"every_hours": group.usage.hours(float(ended.mean())), "cost": cost}

    @property
    def ages(self) -> tuple[float, float] | None:
        records, per_year = self.group.records, self.group.usage.per_year or 1
        if self.lacks_ages:
            return None
        entry = records.entry[~np.isnan(records.end)] if isinstance(records, Log) else records.entry
        return float(entry.min()) / per_year, self.group.oldest_years

    def _say_ages_are_unknown(self, text: Text) -> None:
        oldest = self.oldest_years
        text.comment(f"The records cover {oldest:.3g} years, but AGES ARE UNKNOWN, so they tell nothing of wear.")
        text.comment("Take no life from this scenario. Give --register or --in-service, and fit again.")
        notice = messages.DRAFT_WITHOUT_AGES()
        is_changed = self.given.model == "power-law"
        self.warnings.append(notice.followed_by(messages.DRAFT_IS_CONSTANT()) if is_changed else notice)

    def _check_model(self) -> None:
        model, found = self.given.model, self.group.found
        if model.startswith("kijima") and not self.group.repair and not found.is_borrowed:
            reason = next((w for w in found.warnings if w.is_a(*_WHY_NO_KIJIMA)), messages.KIJIMA_NEEDS_LOG())
            if not self.is_only_asset:
                reason = reason.at(self.group.name)
            raise InputError(messages.NO_SUCH_FIT().followed_by(reason).at(f"--model {model}"))
        if model != "power-law" or self.lacks_ages or found.is_borrowed:
            return
        is_unproven = isinstance(self.group.records, Log) and found.summary["trend"]["verdict"] in ("no trend", "mixed")
        if is_unproven and found.law and found.law.shape > 1:
            self.warnings.append(messages.DRAFT_WEAR_NOT_SHOWN(shape=found.law.shape))
        if found.summary.get("kijima_lead_is_clear") and not (found.frailty and found.frailty.units_differ):
            self.warnings.append(messages.KIJIMA_FITS_BETTER(model=found.summary["best_model"]))

    def _mode(self, text: Text, mode: Mode, years: int, weight: float) -> None:
        group, table = self.group, ("assets", self.group.name, "failures", mode.name[:100])
        text.table(*table)
        if mode.law:
            text.put_entries(table, self._law(mode, mode.law, paths.join(table)), weight)
        if isinstance(group.records, Lifetimes):
            text.put("repair", "replace", "a failure ends the life, and its cost comes on top of the price")
        elif group.repair:
            text.put("repair", {"model": group.repair.profile.model, "q": group.repair.q})
        text.put_entries(table, self._cost(mode, years), weight / 2)
        if isinstance(log := group.records, Log):
            overall = downtime_of(log, group.downtime)
            text.put_entries(table, repair_hours(downtime_of(log, group.downtime, mode.which) or overall), 0)
            self.warnings += downtime_warnings(log, overall, group.usage.per_year or 1)

    def _law(self, mode: Mode, law: Law, path: str) -> Entries:
        values = {"shape": law.shape, "scale_hours": self.group.usage.hours(law.scale)}
        names, covariance, uncertain = list(values), law.covariance, {}
        if self.group.repair:
            covariance, uncertain["repair.q"] = self.group.repair.joint_covariance()
            names.append("repair.q")
        errors = np.sqrt(np.diag(covariance))
        if not errors[0]:
            uncertain["scale_hours"] = _around(values["scale_hours"], errors[1])
            return Entries(values, {"shape": "a constant rate"}, uncertain)
        if errors[:2].max() > _WIDEST and self.is_only_asset:
            raise InputError(messages.LAW_TOO_UNCERTAIN(path=path).at("--scenario"))
        if errors[0] > _WIDE_SHAPE:
            shape = messages.SHAPE_OF_MODE(mode=mode.name[:100])
            if len(self.group.modes) == 1:
                shape = messages.SHAPE_OF_FAILURES()
            self.warnings.append(messages.SHAPE_VERY_UNCERTAIN(path=shape))
        uncertain = {
            name: _around(values[name], error) for name, error in zip(values, errors, strict=False)
        } | uncertain
        correlations = [
            (names[i], names[j], covariance[i, j] / (errors[i] * errors[j]))
            for j in range(len(names))
            for i in range(j)
        ]
        source = f"fitted to {mode.failures:,} failures"
        if self.group.found.is_borrowed:
            source = f"BORROWED from the other classes, since this one has {mode.failures:,} failure(s)"
        return Entries(values, {"shape": source}, uncertain, correlations)

    def _cost(self, mode: Mode, years: int) -> Entries:
        group = self.group
        if self.given.failure_cost is not None:
            return Entries({"cost": self.given.failure_cost}, {"cost": "--failure-cost"})
        if group.growth and group.growth.per_failure:
            return group.growth.failure_costs(None if group.repair else mode.name, years)
        own = group.cost(FAILURE, mode.which) or group.cost(FAILURE)
        cost = own or self.fleet_cost
        if cost is None:
            return Entries()
        value, comment = outlay(cost["mean"], cost["sd"] or 0), f"from {cost['count']:,} costs in the log"
        if not own:
            comment = "BORROWED: the mean of the whole fleet's failures"
            self.warnings.append(fleets.BORROWS_COST(cost=cost["mean"]))
        uncertain = {}
        if isinstance(value, dict) and cost["stderr"]:
            uncertain["cost.mean"] = lognormal(cost["mean"], cost["stderr"] / cost["mean"])
        return Entries({"cost": value}, {"cost": comment}, uncertain)


def _around(estimate: float, error: float) -> dict[str, Any]:
    """A lognormal with the estimate as its median."""
    error = min(max(error, 2e-6), _WIDEST)
    mean = estimate * math.exp(error**2 / 2)
    return {"dist": "lognormal", "mean": mean, "sd": mean * math.sqrt(math.expm1(error**2))}
