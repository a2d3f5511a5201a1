"""Wording that the text and the figures of `plan` share."""

from collections.abc import Sequence
from typing import Any

from fleetlife.report.wording.language import rounded
from fleetlife.report.wording.text import shortened
from fleetlife.report.wording.view import View
from fleetlife.results.plan import Baseline, PlanSummary, Replacement

_LONGEST_NAME = 28  # letters, on page one


class PlanView(View[PlanSummary]):
    @property
    def has_budget(self) -> bool:
        return self.summary["terms"]["budget"] is not None

    @property
    def is_simulated(self) -> bool:
        """Whether the simulator chose the plan, and priced it."""
        return self.summary.get("decided_by") == "simulation"

    @property
    def cost_title(self) -> str:
        if self.summary["end_credit"]:
            return self.say("Present cost less end credit", "Coste presente menos crédito final")
        return self.say("Present cost", "Coste presente")

    @property
    def scenario(self) -> dict[str, Any]:
        """As the plan's policy leaves it."""
        return self.summary["plan_scenario"]

    @property
    def baseline(self) -> Baseline | None:
        simulated = self.summary["simulated"]
        return simulated.get("baseline") if simulated else None

    @property
    def clearing_budget(self) -> float | None:
        """None where the plan ends with no backlog already, as it may under less than some that do not."""
        if self.has_budget and not self.summary["years"][-1]["backlog"]:
            return None
        return self.summary["clearing_budget"]

    def month(self, line: Replacement) -> int:
        """Of its year, in which a job begins."""
        return int(12 * (line.get("at_years", 0.0) % 1) + 1e-6) + 1

    def short(self, name: str) -> str:
        return shortened(name, _LONGEST_NAME)

    def model(self, name: str) -> str:
        return self.quoted(self.short(name))

    def short_list(self, names: Sequence[str], most: int) -> str:
        return self.say.listed([self.short(name) for name in names], most)

    def within(self, spend: float, budget: float | None) -> float:
        """Spending rounded, but never to above a budget that it keeps to."""
        amount = rounded(round(spend, ndigits=9))
        return amount if budget is None else min(amount, budget)

    def units(self, count: int) -> str:
        return self.say.count(count, self.say("unit", "unidad"), self.say("units", "unidades"))

    def with_share(self, amount: float) -> str:
        """An amount, with its share of the plan's cost where that means something."""
        cost = self.summary["cost"]
        if cost <= 0:
            return self.round_money(amount)
        return f"{self.round_money(amount)} ({self.share(amount / cost)})"

    def share(self, share: float) -> str:
        return self.say.percent(share, 1 if abs(share) >= 0.01 else 3)
