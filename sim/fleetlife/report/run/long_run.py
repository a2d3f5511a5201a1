"""The long run beside the horizon: which policy to go by, and whether it replaces at the economic life."""

from collections.abc import Iterable, Iterator

from fleetlife.report.document import Grid
from fleetlife.report.run.life import age_text
from fleetlife.report.run.policies import changes_type, replacement_rule
from fleetlife.report.run.view import RunView
from fleetlife.results.run import LongRun, PolicyOutcome, SimulatedLife

_OF_THE_JOB = {"duration_hours", "spare", "with"}
_NOTICEABLE = 0.005  # of the lives


def _as_owned(policy: PolicyOutcome) -> LongRun:
    return policy.get("endless_eac", policy["long_run_eac"])


def horizon_against_long_run(run: RunView) -> Iterator[str]:
    if run.chosen_name == run.best_name:
        return
    say, horizon = run.say, run.say.years(run.horizon)
    first, name = run.quoted(run.name(run.best_name)), run.quoted(run.name(run.chosen_name))
    gap = run.round_money(run.chosen["over_best"]["mean"])
    yield say(
        f"{first} is {gap} cheaper over {horizon}, but only because of where that period cuts the units' lives. "
        f"Go by {name}, unless the fleet will really be sold after {horizon}.",
        f"{first} cuesta {gap} menos en {horizon}, pero solo por el punto en que ese periodo corta la vida de las "
        f"unidades. Guíese por {name}, salvo que la flota vaya a venderse de verdad al cabo de {horizon}.",
    )


def taken_to_replace(run: RunView, names: Iterable[str]) -> str:
    """The label of the long-run costs of those policies that never say when to replace. Empty if there are none."""
    cut = [name for name in dict.fromkeys(names) if _share_cut(run.policies[name]) >= _NOTICEABLE]
    if not cut:
        return ""
    listed, age = run.say.listed([run.quoted(run.name(name)) for name in cut]), run.say.years(run.horizon_of(cut[0]))
    return run.say(
        f"Under {listed} no rule says when to replace, so the long run replaces at the horizon's age, {age}.",
        f"En {listed} ninguna regla dice cuándo reemplazar: el largo plazo lo hace a la edad del horizonte, {age}.",
    )


def _share_cut(policy: PolicyOutcome) -> float:
    return max(unit["share_cut_by_horizon"] for unit in _as_owned(policy)["per_unit"].values())


def policy_against_life(run: RunView, asset: str) -> str:
    """Where the policy to go by replaces well away from the economic life, or never: the cost, and what to do."""
    say, policy, life = run.say, run.chosen_name, run.chosen["economic_life"][asset]
    rule, unit, best = replacement_rule(run, policy, asset), run.quoted(asset), say.years(life["years"])
    if life["at_limit"] or policy in run.summary["python_policies"] or not run.units(asset):
        return ""
    if changes_type(run, policy, asset):
        return ""  # the economic life is that of like for like, which this policy does not buy
    if not rule:
        is_left_too_long = _surely_dearer(life, life["last_age"]) and life["last_age"] not in life["within_1_percent"]
        if not is_left_too_long or "max_age_years" in run.scenario["assets"][asset]:
            return ""
        return say(
            f"These costs are with no planned replacement of {unit}, past its economic life. To see what replacing "
            f"would save, add a policy that replaces at {best}.",
            f"Estos costes no prevén reemplazar {unit}, aunque supera su vida económica. Para ver cuánto se "
            f"ahorraría, añada una política que reemplace a la edad de {best}.",
        )
    if set(rule) - _OF_THE_JOB != {"at_years"}:
        return ""
    age = rule["at_years"]
    if age in life["within_1_percent"] or not _surely_dearer(life, age):
        return ""
    name, at = run.quoted(run.name(policy)), say.years(age)
    curve, extra = run.table("eac", policy, asset=asset), ""
    if age in curve["age_years"]:
        money = run.round_money(curve["mean"][curve["age_years"].index(age)] - life["eac"])
        extra = say(f", at {money} a year more for each unit", f", con {money} más al año por unidad")
    return say(
        f"{name} is only the best of the policies listed: it replaces {unit} at {at}{extra}. Go by the economic "
        f"life, and add a policy that replaces at {best}.",
        f"{name} solo es la mejor de las políticas dadas: reemplaza {unit} a la edad de {at}{extra}. Guíese por la "
        f"vida económica y añada una política que reemplace a la edad de {best}.",
    )


def _surely_dearer(life: SimulatedLife, age: float) -> bool:
    """The economic life is sought among whole years, so it says nothing against an age within a year of it."""
    return abs(age - life["years"]) >= 1 and age not in life["confidence_set"]


def long_run_grid(run: RunView) -> Grid:
    say, policies = run.say, run.policies.values()
    costs = [_as_owned(policy) for policy in policies]
    columns = {
        say("Policy", "Política"): [run.name(name) for name in run.policies],
        say("Whole fleet, a year", "Toda la flota, al año"): [run.amount(cost["mean"]) for cost in costs],
    }
    if run.varies:
        columns["±"] = [run.margin(cost["interval"]) for cost in costs]
    if any(cost["mean"] != policy["long_run_eac"]["mean"] for cost, policy in zip(costs, policies, strict=True)):
        columns[say("If all units were new", "Si todas fueran nuevas")] = [
            run.amount(policy["long_run_eac"]["mean"]) for policy in policies
        ]
    columns[say("Lives cut by the horizon", "Vidas cortadas por el horizonte")] = [
        run.share(_share_cut(policy), decimals=0) for policy in policies
    ]
    if len(run.best["economic_life"]) == 1:
        ages = [age_text(run, life) for policy in policies for life in policy["economic_life"].values()]
        columns[say("Economic life (years)", "Vida económica (años)")] = ages
    note = say(
        "The level yearly cost of following the policy for ever. ",
        "El coste anual constante de seguir la política indefinidamente. ",
    )
    note = (note + taken_to_replace(run, run.policies)).strip()
    title = run.in_currency(say("Long-run equivalent annual cost", "Coste anual equivalente a largo plazo"))
    return Grid.of_columns(title, columns, note=note)
