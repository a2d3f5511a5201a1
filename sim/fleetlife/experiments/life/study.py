"""`life` on a scenario: each asset's economic life, and the further questions that were asked."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fleetlife.core.errors import InputError, naming, suggest
from fleetlife.core.messages import life as messages
from fleetlife.core.notices import Notice
from fleetlife.experiments.life.baseline import baseline_cost
from fleetlife.experiments.life.chain import Chains, without_progress
from fleetlife.experiments.life.chained import life_in_chain
from fleetlife.experiments.life.check import check_scenario
from fleetlife.experiments.life.defender import due_now, first_choices, keep_or_replace
from fleetlife.experiments.life.doubt import add_doubts
from fleetlife.experiments.life.economic import Curves
from fleetlife.experiments.life.methods import Given, compare_methods
from fleetlife.experiments.life.new_unit import NewType
from fleetlife.experiments.life.overhaul import best_overhaul
from fleetlife.experiments.life.what_if import what_if
from fleetlife.experiments.sampling.sampler import Sampler
from fleetlife.results.findings import Findings, rows_of
from fleetlife.results.life import AssetLife, FurtherAnswers, KeepOrReplace, LifeSummary, StatedOptions
from fleetlife.scenario.case import Case, case_of
from fleetlife.scenario.cautions import warnings_of
from fleetlife.scenario.caveats import caveats_of
from fleetlife.scenario.schema import Scenario, source_of
from fleetlife.scenario.succession import reachable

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


def _simulate(case: Case, types: Iterable[NewType], sampler: Sampler, replications: int | None) -> list[Notice]:
    """Settle by simulation the types that need it."""
    doubtful = {new.name: new for new in types if new.needs_simulation}
    if not doubtful:
        return []
    from fleetlife.experiments.life.simulated import simulate

    found = simulate(case, {name: new.closed_form[0]["years"] for name, new in doubtful.items()}, sampler, replications)
    for name, simulated in found.by_type.items():
        doubtful[name].simulated = simulated
    return found.notices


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


def _keep_or_replace(case: Case, contests: dict[str, list[str]], chains: Chains) -> FurtherAnswers:
    decisions = []
    for name, challengers in contests.items():
        decisions += keep_or_replace(case, name, chains, challengers)
    answers: FurtherAnswers = {"keep_or_replace": decisions, "due": due_now(case, decisions)}
    if check := check_scenario(case, chains, contests, decisions):
        answers["check_scenario"] = check
    return answers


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
        level = without_progress(case)
        types = {name: NewType(level, name) for name in reachable(assets, [*names, *rivals])}
        if not options.closed_form:
            notices += _simulate(level, types.values(), sampler, options.replications)
        chains = Chains(case, types)
        for name in types:
            lives[name], curves["eac_curve"][name] = life_in_chain(chains, name)
            add_doubts(level, name, lives[name], curves["eac_curve"][name], sampler.seed)
            curves["short_life_curve"][name] = types[name].around_short_life(lives[name])
            if scenario.baseline is not None:
                today = baseline_cost(case_of(scenario, scenario.baseline), types[name], lives[name])
                if today:
                    lives[name]["baseline"] = today
        for name, found in overhauls.items():
            lives[name]["overhaul"], curves["overhaul_curve"][name], caveats = found
            notices += caveats
        if contests:
            further |= _keep_or_replace(case, contests, chains)
            notices += _about_contests(case, contests)
        other_cases = what_if(case, chains, lives, contests, further.get("keep_or_replace", []))
    notices += _caveats(scenario, lives, further.get("keep_or_replace", []))
    economics = case.scenario.economics
    summary: LifeSummary = {
        "name": scenario.name,
        "currency": case.scenario.currency,
        "policy": case.name,
        "horizon_years": case.scenario.horizon_years,
        "economics": {
            "discount_rate": economics.discount_rate,
            "inflation": economics.inflation,
            "timing": economics.timing,
            "tax_rate": economics.tax_rate,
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
