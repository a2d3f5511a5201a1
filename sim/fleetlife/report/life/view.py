"""The findings of `life`, with the wording that its parts share."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from fleetlife.core import paths
from fleetlife.report.wording.text import shortened
from fleetlife.report.wording.view import View
from fleetlife.results.findings import Columns
from fleetlife.results.life import AgeAndCost, AssetLife, KeepOrReplace, LifeSummary
from fleetlife.results.scenario import StatedAsset, StatedFile, outline_of, units_in_service
from fleetlife.results.short_life import ShortLife

MOST_SHOWN = 12
"""Assets or units that get sentences, tables and figures of their own."""
_WELL_BEYOND = 1.5  # times the oldest age on record
MOST_TOLD = 2
"""Assets that get sentences on page one."""
YEARS_PAST_THE_BEST = 15
"""Where a table by age stops on the page."""


class LifeView(View[LifeSummary]):
    @property
    def lives(self) -> dict[str, AssetLife]:
        return self.summary["assets"]

    @property
    def shown(self) -> list[tuple[str, AssetLife]]:
        """A defender that is not to be bought again has no use for a life from new."""
        options = self.summary["options"]
        gone = options.get("defender")
        if gone in options.get("challengers", []) or len(self.lives) == 1:
            gone = None
        return [(name, life) for name, life in self.lives.items() if name != gone][:MOST_SHOWN]

    @property
    def told(self) -> list[tuple[str, AssetLife]]:
        return self.shown if len(self.shown) <= MOST_TOLD else []

    @property
    def owned(self) -> list[tuple[str, AssetLife]]:
        """The types whose units are to be bought again, or else the candidates."""
        lives = self.told or list(self.lives.items())
        return [(name, life) for name, life in lives if self.units(name)] or lives

    @property
    def decisions(self) -> list[KeepOrReplace]:
        return self.summary.get("keep_or_replace", [])

    @property
    def is_simulated(self) -> bool:
        return any("simulation" in life for life in self.lives.values())

    @property
    def baseline(self) -> str | None:
        return self.summary.get("scenario", {}).get("baseline")

    @cached_property
    def assets(self) -> dict[str, StatedAsset]:
        """As the scenario states them, with the price that the policy sets. A life from curves has none."""
        if "scenario" not in self.summary:
            return {}
        scenario = self.summary["scenario"]
        for path, value in scenario.get("policies", {}).get(self.summary["policy"], {}).get("set", {}).items():
            scenario = paths.assign(scenario, path, value)
        return outline_of(scenario)["assets"]

    @property
    def files(self) -> list[StatedFile]:
        """Those that the figures came from."""
        if table := self.summary.get("cost_table"):
            return [{"name": table}]
        files: list[StatedFile] = self.summary.get("scenario", {}).get("source", {}).get("files", [])
        return files

    def is_priced_as_used(self, name: str) -> bool:
        """Whether it is a defender whose price is what it would sell for today."""
        return any(decision["asset"] == name and decision["age_years"] is None for decision in self.decisions)

    def units_in_service(self, name: str) -> int:
        weighed = sum(d["count"] for d in self.decisions if d["asset"] == name and d["age_years"] is not None)
        return weighed or units_in_service(self.summary["scenario"]["assets"].get(name, {}))

    def units(self, name: str) -> int:
        if not self.assets:
            return 1
        return self.assets[name].get("count", self.units_in_service(name) or 1)

    def _oldest_on_record(self, name: str) -> float:
        ages = self.summary.get("scenario", {}).get("source", {}).get("assets", {}).get(name, {}).get("data_ages")
        return float(ages[1]) if ages else math.inf

    def outlasts_the_data(self, name: str) -> bool:
        return self.lives[name]["years"] > self._oldest_on_record(name)

    def age_to_look_again(self, name: str) -> float | None:
        """The oldest age on record, where the life lies so far beyond it that it is no advice."""
        oldest = self._oldest_on_record(name)
        life = self.lives[name]
        if life["limit_reason"] == "max_age" or self.advice(life)["years"] <= _WELL_BEYOND * oldest + 1:
            return None
        return float(max(round(oldest), 1))

    def short_life(self, life: AssetLife) -> ShortLife | None:
        """The age between whole years that is the better advice, if there is one."""
        short = life.get("short_life")
        if short is None or short["at_limit"] or short["years"] == life["years"]:
            return None
        return short

    def short_curve(self, name: str) -> dict[float, float]:
        """The yearly cost by age around such a life, where it was worked out."""
        if "short_life_curve" not in self.findings.tables or not self.short_life(self.lives[name]):
            return {}
        curve = self.curve("short_life_curve", name)
        return dict(zip(curve["age_years"], curve["eac"], strict=True))

    def advice(self, life: AssetLife) -> AgeAndCost:
        best = self.short_life(life) or life
        return {"years": best["years"], "eac": best["eac"]}

    def subject(self, name: str) -> str:
        """The one asset of a cost table has no name worth saying."""
        return self.say("the unit", "la unidad") if list(self.lives) == ["asset"] else self.quoted(name)

    def quoted(self, name: str) -> str:
        return super().quoted(shortened(name, columns=40))

    def rate(self, share: float) -> str:
        return self.say.number(round(100 * share, 2)) + self.say("%", " %")

    def lasting(self, years: float) -> str:
        """A length of time: under a year, in months or days."""
        say = self.say
        if years >= 1:
            return say.years(round(years, 1))
        if years >= 1 / 12:
            return say.count(round(12 * years, 1), say("month", "mes"), say("months", "meses"))
        return say.count(float(f"{365 * years:.2g}"), say("day", "día"), say("days", "días"))

    def at_age(self, years: float) -> str:
        age = self.lasting(years)
        return self.say(f"at {age}", f"a la edad de {age}" if age.startswith("1 ") else f"a los {age}")

    def age_span(self, low: float, high: float) -> str:
        first, last = self.lasting(low), self.lasting(high)
        if first == last:
            return self.say(last, f"de {last}")
        if low >= 1 or first.split()[1] == last.split()[1]:
            first = first.split()[0]
        return self.say(f"from {first} to {last}", f"de {first} a {last}")

    def money_span(self, low: float, high: float) -> str:
        first, last = self.round_amount(low, high - low), self.round_money(high, high - low)
        return self.say(f"from {first} to {last}", f"de {first} a {last}")

    def age(self, years: float) -> str:
        return self.say.number(round(years, 2))

    def unit(self, decision: KeepOrReplace, *, quoted: bool = True) -> str:
        name = self.quoted(decision["unit"]) if quoted else self.named(decision["unit"])
        return name + self.say(" (on standby)", " (en reserva)") if decision.get("on_standby") else name

    def at_least(self, years: float, at_limit: bool) -> str:
        """An age, with a + where the ages studied end there."""
        return f"{self.age(years)}+" if at_limit else self.age(years)

    def later_years(self) -> str:
        return self.say(" The workbook has the later years.", " El libro de cálculo tiene los años posteriores.")

    def titled(self, english: str, spanish: str) -> str:
        """A table's title, with its currency."""
        return self.in_currency(self.say(english, spanish))

    def amounts(self, rows: Sequence[Mapping[str, Any]], keys: Iterable[str]) -> list[list[str]]:
        """Columns of money, all with the decimals that give the largest amount five figures."""
        table = [[row[key] for key in keys] for row in rows]
        largest = max((abs(value) for row in table for value in row if value), default=1e4)
        decimals = min(max(4 - math.floor(math.log10(largest)), 0), 9)
        return [[self.say.number(value, decimals) for value in row] for row in table]

    def curve(self, table: str, asset: str) -> Columns:
        """One asset's rows of a table."""
        columns = self.findings.tables[table]
        rows = [place for place, name in enumerate(columns["asset"]) if name == asset]
        return {key: [values[place] for place in rows] for key, values in columns.items()}
