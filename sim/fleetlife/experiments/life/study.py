"""`life` on a scenario: each asset's economic life, and the further questions that were asked."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fleetlife.closed_form.curves import cycle_eac
from fleetlife.closed_form.reasons import about_one_life
from fleetlife.core.errors import InputError, naming, suggest
from fleetlife.core.messages import life as messages
from fleetlife.core.messages import plan
from fleetlife.core.notices import Notice
from fleetlife.economics.corrections import corrected
from fleetlife.economics.deciding import Decision, judged_types, lasting_network
from fleetlife.economics.fleet import FleetEconomics
from fleetlife.economics.holdings import Holdings
from fleetlife.economics.keep_or_replace import Contest, due_now, first_choices
from fleetlife.economics.life import Curves, economic_life
from fleetlife.economics.minimum import whole
from fleetlife.economics.short_life import curve_around, eac_at
from fleetlife.experiments.life.check import check_scenario
from fleetlife.experiments.life.methods import Given, compare_methods
from fleetlife.experiments.life.overhaul import best_overhaul
from fleetlife.experiments.life.ranges import add_ranges
from fleetlife.experiments.life.what_if import what_if
from fleetlife.results.findings import Findings, rows_of
from fleetlife.results.life import AssetLife, BaselineCost, FurtherAnswers, KeepOrReplace, LifeSummary, StatedOptions
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.case import Case, case_of
from fleetlife.scenario.cautions import warnings_of
from fleetlife.scenario.caveats import caveats_of
from fleetlife.scenario.endless import lives_are_alike, longest_life
from fleetlife.scenario.schema import Scenario, source_of
from fleetlife.scenario.succession import reachable
from fleetlife.scenario.triggers import triggers_of

_MOST_NAMED = 30


@dataclass(frozen=True)
class LifeOptions:
    """The arguments of `economic_life`, once read."""

    policy: str | None = None
    asset: str | None = None
    defender: str | None = None
    challengers: list[str] = field(default_factory=list)
    simplified: bool = False
    overhaul: bool = False
    overhaul_cost: float | None = None
    lcc: bool = False
    calendar_hours: bool = False
    failures: list[float] | None = None
    overhaul_years: list[float] | None = None
    closed_form: bool = False
    replications: int | None = None

    def stated(self) -> StatedOptions:
        return {
            "policy": self.policy,
            "asset": self.asset,
            "defender": self.defender,
            "challengers": self.challengers,
            "simplified": self.simplified,
            "overhaul": self.overhaul,
            "overhaul_cost": self.overhaul_cost,
            "lcc": self.lcc,
            "calendar_hours": self.calendar_hours,
            "failures": self.failures,
            "overhaul_years": self.overhaul_years,
            "closed_form": self.closed_form,
            "replications": self.replications,
        }


def _contests(case: Case, options: LifeOptions, names: list[str]) -> dict[str, list[str]]:
    """The challengers of each asset type that is owned."""
    assets = case.scenario.assets
    if options.defender:
        others = [name for name in assets if name != options.defender]
        own = [options.defender] if assets[options.defender].in_service else []
        listed = [name for name in assets[options.defender].replaced_by or () if own or name != options.defender]
        challengers = list(options.challengers) or listed or others or own
        if not challengers or (options.defender in challengers and not own):
            raise InputError(messages.NO_CHALLENGER(asset=options.defender).at("--defender"))
        if not own and all(assets[name].available_from_years for name in challengers):
            raise InputError(messages.NO_CHALLENGER_YET(asset=options.defender).at("--defender"))
        return {options.defender: challengers}
    owned = [name for name in names if assets[name].in_service]
    if options.challengers and not owned:
        raise InputError(messages.NO_DEFENDER().at("--challenger"))
    if options.challengers and len(owned) > 1:
        raise InputError(messages.WHICH_DEFENDER(assets=owned[:_MOST_NAMED]).at("--challenger"))
    return {name: list(options.challengers) or assets[name].replaced_by or [name] for name in owned}


def _check_names(case: Case, options: LifeOptions) -> None:
    named = [("--asset", options.asset), ("--defender", options.defender)]
    for option, name in [*named, *(("--challenger", name) for name in options.challengers)]:
        if name is not None and name not in case.scenario.assets:
            raise InputError(messages.UNKNOWN_ASSET(name=name, hint=suggest(name, case.scenario.assets)).at(option))


def _keep_or_replace(
    contests: Sequence[Contest], options: LifeOptions, sampler: Sampler, notices: list[Notice]
) -> list[KeepOrReplace]:
    """By the cost curve, unless the simulator overrules it. Its answer is the plan with no limit on money."""
    economics = contests[0].economics.stated
    found = {contest: contest.decisions() for contest in contests}
    is_plan = not (options.defender or options.challengers or options.closed_form)
    is_by_years = all(asset.greatest_age >= 1 for asset in economics.assets.values())
    doubtful = judged_types(economics) if is_plan and is_by_years else []
    judged = [contest for contest in contests if contest.economics is economics and contest.name in doubtful]
    if judged:
        scenario = economics.case.scenario
        years = min(math.ceil(scenario.horizon_years), (scenario.plan and scenario.plan.years) or math.inf)
        homes = judged_types(economics, mortal_too=True)
        decision = Decision(lasting_network(economics, int(years)), homes, sampler, options.replications)
        if decision.is_affordable:
            best = decision.best()
            found |= {contest: contest.decisions(decision.overruled(best, found[contest])) for contest in judged}
            for row in (row for contest in judged if best.spacing for row in found[contest]):
                row["one_after_another"] = True
        else:
            notices.append(plan.NOT_JUDGED(assets=homes))
    return [decision for decisions in found.values() for decision in decisions]


def _baseline(today: Case, economics: FleetEconomics, name: str, life: AssetLife) -> BaselineCost | None:
    """What today's practice costs on the footing of the economic life. None where one new unit cannot stand for it."""
    if name not in today.scenario.assets or not today.scenario.assets[name].units or "chain" in life:
        return None
    rule = today.rules(name).replace
    triggers = set(rule.given(*triggers_of("replace"))) if rule else set()
    is_other_money = today.scenario.economics != economics.case.scenario.economics
    if today.lives_differ(name) or "fleet_dates_years" in triggers or is_other_money:
        return None
    correction = economics.as_it_stands(name).correction
    is_exact = not correction and not FleetEconomics(today).method(name).reasons
    if triggers <= {"at_years"}:
        age = longest_life(today, name)
        eac = eac_at(Holdings.of(today, name, correction), age)
        replaces = bool(rule and rule.at_years == age)
        return {"eac": eac, "years": whole(age), "replaces": replaces, "exact": is_exact}
    added = float(correction.at(life["years"])) if correction else 0.0
    is_exact = is_exact and lives_are_alike(today, name) and not list(about_one_life(today, name))
    return {"eac": cycle_eac(today)[name] + added, "replaces": True, "exact": is_exact}


def _caveats(scenario: Scenario, lives: dict[str, AssetLife], decisions: list[KeepOrReplace]) -> list[Notice]:
    held = {name: life["years"] for name, life in lives.items() if life["at_limit"]}
    for decision in (decision for decision in decisions if decision["keep_years"]):
        age = (decision["age_years"] or 0) + decision["keep_years"]
        held[decision["asset"]] = max(age, held.get(decision["asset"], 0))
    return caveats_of(scenario, {name: life["years"] for name, life in lives.items() if not life["at_limit"]}, held)


def _about_contests(case: Case, contests: dict[str, list[str]]) -> Iterator[Notice]:
    assets = case.scenario.assets
    for name, challengers in contests.items():
        if case.scenario.economics.tax_rate and not assets[name].in_service:
            yield messages.BOOK_VALUE_IS_PRICE(asset=name)
        if len({bool(assets[other].revenue) for other in (name, *challengers)}) > 1:
            yield messages.UNEVEN_REVENUE(asset=name)


def study(
    scenario: Scenario,
    options: LifeOptions,
    sampler: Sampler,
    table_notices: Sequence[Notice] = (),
    cost_table: str | None = None,
) -> Findings[LifeSummary]:
    """`table_notices` are from reading a cost table, and `cost_table` is the name of its file."""
    case, notices = case_of(scenario, options.policy), [*table_notices, *warnings_of(scenario)]
    lives: dict[str, AssetLife] = {}
    curves: dict[str, dict[str, Curves]] = {"eac_curve": {}, "overhaul_curve": {}, "short_life_curve": {}}
    further: FurtherAnswers = {}
    with naming(source_of(scenario)):
        _check_names(case, options)
        names = [options.asset] if options.asset else list(case.scenario.assets)
        contests = _contests(case, options, names)
        assets = case.scenario.assets
        rivals = [rival for name, listed in contests.items() for rival in first_choices(assets, name, listed)]
        overhauls = {
            name: best_overhaul(case, name, options.overhaul_cost) for name in _overhauled(case, options, names)
        }
        if options.lcc:
            given = Given(options.failures, options.overhaul_years, options.overhaul_cost)
            further["lcc"] = compare_methods(case, names, given, calendar_hours=options.calendar_hours)
        economics = FleetEconomics(case)
        studied = reachable(assets, [*names, *rivals])
        if not options.closed_form:
            doubtful = [name for name in studied if economics.method(name).simulates_costs]
            economics, left_out = corrected(economics, doubtful, sampler, options.replications)
            notices += left_out
        for name in studied:
            life, curves["eac_curve"][name] = economic_life(economics, name)
            lives[name] = life
            if "chain" not in life and (short := economics.short_life(name)):
                life["short_life"] = short
                curves["short_life_curve"][name] = curve_around(economics.holdings(name), short)
            add_ranges(economics.without_progress, name, life, curves["eac_curve"][name], sampler.seed)
            if scenario.baseline and (today := _baseline(case_of(scenario, scenario.baseline), economics, name, life)):
                life["baseline"] = today
        for name, found in overhauls.items():
            lives[name]["overhaul"], curves["overhaul_curve"][name], caveats = found
            notices += caveats
        weighed = [Contest(economics, name, listed) for name, listed in contests.items()]
        if weighed:
            decisions = _keep_or_replace(weighed, options, sampler, notices)
            further["keep_or_replace"] = decisions
            further["due"] = due_now(assets, decisions)
            if check := check_scenario(case, weighed, decisions):
                further["check_scenario"] = check
            notices += _about_contests(case, contests)
        other_cases = what_if(economics, lives, weighed, further.get("keep_or_replace", []))
    notices += _caveats(scenario, lives, further.get("keep_or_replace", []))
    rates = case.scenario.economics
    summary: LifeSummary = {
        "name": scenario.name,
        "currency": case.scenario.currency,
        "policy": case.name,
        "horizon_years": case.scenario.horizon_years,
        "economics": {
            "discount_rate": rates.discount_rate,
            "inflation": rates.inflation,
            "timing": rates.timing,
            "tax_rate": rates.tax_rate,
        },
        "assets": lives,
        **further,
        "options": options.stated(),
        "scenario": scenario.to_dict(),
    }
    if cost_table is not None:
        summary["cost_table"] = cost_table
    if other_cases:
        summary["what_if"] = other_cases
    return Findings.of("life", summary, tables_of(summary, curves), notices)


def _overhauled(case: Case, options: LifeOptions, names: list[str]) -> list[str]:
    """The assets whose best overhaul is sought: those that the policy overhauls, or else all."""
    if not options.overhaul:
        return []
    if options.overhaul_cost is not None and len(names) > 1:
        raise InputError(messages.OVERHAUL_COST_OF_SEVERAL().at("--overhaul-cost"))
    return [name for name in names if case.rules(name).overhaul] or names


def _flat(entry: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in entry.items() if not isinstance(value, dict | list)}


def tables_of(summary: LifeSummary, curves: dict[str, dict[str, Curves]]) -> dict[str, Any]:
    """The summary's tables in long form, and the curves, which are by table and then by asset."""
    lives, decisions = summary["assets"], summary.get("keep_or_replace", [])
    methods = summary["lcc"]["methods"] if "lcc" in summary else {}
    tables = {
        "economic_life": [
            {"asset": name, **_flat(life), **{f"{end}_1_percent": age for end, age in life["range_1_percent"].items()}}
            for name, life in lives.items()
        ],
        "by_age": [{"asset": name, **row} for name, life in lives.items() for row in life["table"]],
        "short_life": [{"asset": name, **life["short_life"]} for name, life in lives.items() if "short_life" in life],
        "overhaul": [{"asset": name, **_flat(life["overhaul"])} for name, life in lives.items() if "overhaul" in life],
        "keep_or_replace": [_flat(decision) for decision in decisions],
        "due": summary["due"]["units"] if "due" in summary else [],
        "chain": [
            {"first": name, **row}
            for name, life in lives.items()
            if "chain" in life
            for row in life["chain"]["purchases"]
        ],
        "other_resale": [
            {"asset": name, **row} for name, life in lives.items() for row in life.get("other_resale", [])
        ],
        "delay": [
            {"asset": d["asset"], "unit": d["unit"], **row, "on_standby": d["on_standby"]}
            for d in decisions
            for row in d["table"]
        ],
        "lcc": [{"method": method, **_flat(found)} for method, found in methods.items()],
        "cash_flow": [{"method": method, **row} for method, found in methods.items() for row in found["cash_flow"]],
    }
    for table, by_asset in curves.items():
        tables[table] = [{"asset": name, **row} for name, curve in by_asset.items() for row in _rows(curve)]
    return tables


def _rows(curve: Curves) -> list[dict[str, Any]]:
    return rows_of({name: values.tolist() for name, values in curve.items()})
