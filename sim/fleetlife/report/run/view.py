"""A run's findings as its report reads them: policies in rank order, slices of tables, and numbers in words."""

from collections.abc import Sequence
from typing import Any

from fleetlife.core import paths
from fleetlife.report.wording.language import Language
from fleetlife.report.wording.text import shortened
from fleetlife.report.wording.view import View
from fleetlife.results.findings import Columns, Findings
from fleetlife.results.run import PolicyOutcome, RunSummary
from fleetlife.results.scenario import outline_of, units_in_service, units_owned

MOST_ASSETS_DRAWN = 4
MOST_ASSETS_TOLD = 2
MOST_POLICIES_DRAWN = 12
_RESOLUTION = 5e-4  # of a long-run cost: closer than this, two policies are level
_LARGE_COST = 10_000  # a life-cycle cost from which amounts are shown in whole units


class RunView(View[RunSummary]):
    def __init__(self, findings: Findings[RunSummary], language: Language) -> None:
        super().__init__(findings, language)
        self.scenario = outline_of(self.summary["scenario"])
        self.policies = {name: self.summary["policies"][name] for name in self.summary["ranking"]}
        self.best_name = self.summary["best_policy"]
        self.best = self.policies[self.best_name]
        self.has_choice = len(self.policies) > 1
        self._has_large_costs = abs(self.best["lcc"]["mean"]) >= _LARGE_COST
        self.varies = any(policy["lcc"]["sd"] for policy in self.policies.values())
        self.horizon = self.horizon_of(self.best_name)
        self.baseline = self.summary.get("baseline")
        self.chosen_name = self._policy_to_go_by()
        self.chosen = self.policies[self.chosen_name]
        overs = [policy["over_best"] for policy in self.policies.values()]
        gaps = [over["mean"] for over in overs if over["distinguishable"]]
        self.gap = min(filter(None, [*gaps, self.chosen["lcc"]["p95"] - self.chosen["lcc"]["p5"]]), default=None)
        """The least difference between life-cycle costs that their rounding must not hide."""

    def _policy_to_go_by(self) -> str:
        """The horizon's cheapest, unless another is surely cheaper for ever."""
        over = self.best.get("endless_over_best")
        if over is None or over["mean"] <= _RESOLUTION * abs(self.best["endless_eac"]["mean"]):
            return self.best_name
        low = over["interval"][0]
        is_sure = not self.best["failures"]["mean"] if low is None else low > 0
        return self.summary["best_policy_for_ever"] if is_sure else self.best_name

    def horizon_of(self, policy: str) -> float:
        years: float = self.rules(policy).get("set", {}).get("horizon_years") or self.scenario["horizon_years"]
        return years

    def chosen_sets(self, asset: str, key: str) -> bool:
        """Whether the policy to go by changes this key of an asset type, or something within it or above it."""
        wanted = ("assets", asset, key)
        changed = map(paths.split, self.rules(self.chosen_name).get("set", {}))
        return any(keys[: len(wanted)] == wanted[: len(keys)] for keys in changed)

    def likely_costs(self, policy: PolicyOutcome) -> tuple[str, str]:
        """P5 and P95 of the life-cycle cost, rounded."""
        low, high = policy["lcc"]["p5"], policy["lcc"]["p95"]
        gap = min(filter(None, (high - low, self.gap)), default=None)
        return self.round_amount(low, gap), self.round_amount(high, gap)

    def rules(self, policy: str) -> dict[str, Any]:
        """A policy's table in the scenario. It is empty for the default policy, and for one written in Python."""
        return self.scenario["policies"].get(policy, {})

    def units(self, asset: str) -> int:
        """How many units of an asset type the scenario has."""
        return units_owned(self.scenario["assets"][asset])

    def units_in_service(self, asset: str) -> int:
        return units_in_service(self.scenario["assets"][asset])

    def table(self, name: str, policy: str | None = None, **wanted: str) -> Columns:
        """The rows of a table that belong to a policy, the best by default, and have the values given."""
        table = self.findings.tables.get(name, {})
        rows = [n for n, owner in enumerate(table.get("policy", ())) if owner == (policy or self.best_name)]
        for key, value in wanted.items():
            rows = [n for n in rows if table[key][n] == value]
        return {key: [column[n] for n in rows] for key, column in table.items()} if rows else {}

    def name(self, policy: str) -> str:
        is_default = policy == "keep" and not self.scenario["policies"]
        return self.say("keep", "conservar") if is_default else policy

    def quoted(self, name: str) -> str:
        return super().quoted(shortened(name, columns=60))

    def about_best(self, title: str) -> str:
        return self.about(self.best_name, title)

    def about(self, policy: str, title: str) -> str:
        """A title, with a policy's name if there are others."""
        if not self.has_choice:
            return title
        return f"{title}, {self.say('under', 'con')} {self.quoted(self.name(policy))}"

    def amount(self, value: float | None) -> str:
        """Money without its currency: in whole units, unless that would hide it or the scenario's amounts are small."""
        if value is None:
            return self.say.number(None)
        if not self._has_large_costs:
            return self.say.number(round(value, ndigits=9))
        return self.say.number(round(value, ndigits=2), decimals=0 if abs(value) >= 1 else None)

    def money(self, value: float | None) -> str:
        return f"{self.amount(value)} {self.currency}".rstrip()

    def span(self, low: float | None, high: float | None) -> str:
        return "-" if low is None or high is None else f"{self.amount(low)} {self.say('to', 'a')} {self.amount(high)}"

    def margin(self, interval: Sequence[float | None]) -> str:
        """Half of an interval's width."""
        low, high = interval
        return "-" if low is None or high is None else self.amount((high - low) / 2)

    def share(self, value: float | None, decimals: int = 1) -> str:
        """A percentage that is never rounded to all or to nothing."""
        step = 10.0 ** -(decimals + 2)
        if value is not None and 1e-12 < value < step / 2:
            return f"<{self.say.percent(step, decimals)}"
        if value is not None and 1e-12 < 1 - value < step / 2:
            return f">{self.say.percent(1 - step, decimals)}"
        return self.say.percent(value, decimals)

    def count(self, value: float | None) -> str:
        """A mean number of events."""
        return self.say.number(value, 2 if value is not None and (value >= 0.005 or not value) else None)

    def ages(self, ages: Sequence[float]) -> str:
        """Whole years in order, with three or more in a row as a range."""
        runs: list[list[float]] = []
        for age in ages:
            if runs and age - runs[-1][-1] == 1:
                runs[-1].append(age)
            else:
                runs.append([age])
        parts = []
        for run in runs:
            texts = [self.say.number(age) for age in run]
            parts += [f"{texts[0]} {self.say('to', 'a')} {texts[-1]}"] if len(run) > 2 else texts
        return self.say.listed(parts, most=len(parts))

    def listed_policies(self, names: Sequence[str]) -> str:
        return self.say.listed([self.quoted(self.name(name)) for name in names])
