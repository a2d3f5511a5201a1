"""The sentences that open a run's report: what to do, next year's cash, the saving and the range of the cost."""

import math
from collections.abc import Iterator

from fleetlife.report.run.long_run import taken_to_replace
from fleetlife.report.run.policies import changes_type, replacement_rule, rules_in_words
from fleetlife.report.run.view import MOST_ASSETS_TOLD, RunView
from fleetlife.report.wording.text import shortened
from fleetlife.results.common import BoundedEstimate
from fleetlife.results.run import SimulatedLife

_LONGEST_RULES = 160  # letters, past which the rules are left to their table
_MANY_EVENTS = 10


def decision(run: RunView) -> Iterator[str]:
    yield _what_to_do(run)
    yield _cash(run) + _units_due(run)


def economic_lives(run: RunView) -> str:
    lives = list(run.chosen["economic_life"].items())
    sentences = [_life(run, asset, life) for asset, life in lives[:MOST_ASSETS_TOLD]]
    if len(lives) > MOST_ASSETS_TOLD:
        sentences.append(
            run.say(
                f"The report gives the economic life of all {len(lives)} asset types.",
                f"El informe da la vida económica de los {len(lives)} tipos de equipo.",
            )
        )
    return " ".join(sentences)


def rules_fit_a_sentence(run: RunView) -> bool:
    return len(rules_in_words(run, run.chosen_name)) <= _LONGEST_RULES


def _what_to_do(run: RunView) -> str:
    say, fleet, name = run.say, _fleet(run), run.quoted(run.name(run.chosen_name))
    rules = rules_in_words(run, run.chosen_name)
    if not rules_fit_a_sentence(run):
        rules = say("the rules in the table of policies", "las reglas de la tabla de políticas")
    if not run.has_choice:
        cost, horizon = run.round_money(run.chosen["lcc"]["mean"], run.gap), say.years(run.horizon)
        if run.varies:
            cost = say(f"about {cost}", f"en torno a {cost}")
        return say(
            f"Owning and running {fleet} costs {cost} over {horizon} ({rules}).",
            f"Tener y operar {fleet} cuesta {cost} en {horizon} ({rules}).",
        )
    if run.chosen_name == run.best_name and undecided_policies(run):
        return say(
            f"No policy is clearly cheapest for {fleet}. The lowest estimate is for {name}: {rules}.",
            f"Ninguna política es claramente la más barata para {fleet}. La estimación más baja es la de {name}: "
            f"{rules}.",
        )
    if run.chosen_name == run.baseline:
        return say(f"For {fleet}, stay with {name}: {rules}.", f"Para {fleet}, mantenga {name}: {rules}.")
    return say(f"For {fleet}, follow {name}: {rules}.", f"Para {fleet}, siga {name}: {rules}.")


def _fleet(run: RunView) -> str:
    say, assets = run.say, run.scenario["assets"]
    if any(run.chosen_sets(name, key) for name in assets for key in ("count", "in_service")):
        return say("the fleet", "la flota")
    owned = {name: run.units(name) for name in assets if run.units(name)}
    count, kinds = sum(owned.values()), run.say.listed([run.quoted(name) for name in owned])
    if len(owned) > MOST_ASSETS_TOLD:
        return say(f"the {say.number(count)} units", f"las {say.number(count)} unidades")
    if count == 1:
        return say(f"one unit of {kinds}", f"una unidad de {kinds}")
    return say(f"the {say.number(count)} units of {kinds}", f"las {say.number(count)} unidades de {kinds}")


def _cash(run: RunView) -> str:
    say, table = run.say, run.table("budget", run.chosen_name)
    mean, enough = table["mean"][0], table["budget"][0]
    cash = run.round_money(mean)
    text = say(f"Next year's cash is {cash}", f"El desembolso del próximo año es de {cash}")
    jobs = [
        _about(run, table["replacements"][0], say("replacement", "reemplazo"), say("replacements", "reemplazos")),
        _about(
            run,
            table["overhauls"][0],
            say("overhaul", "mantenimiento mayor"),
            say("overhauls", "mantenimientos mayores"),
        ),
    ]
    if any(jobs):
        text += say(", with ", ", con ") + run.say.listed([job for job in jobs if job])
    if any(run.units(name) > run.units_in_service(name) for name in run.scenario["assets"]):
        text += say(", besides the opening purchase", ", aparte de la compra inicial")
    if enough <= mean or run.round_money(enough) == cash:
        return f"{text}."
    reserve, chance = run.round_money(enough), say.number(100 * run.summary["budget_probability"])
    return text + say(
        f"; {reserve} has a {chance}% chance of being enough.",
        f"; {reserve} bastan con una probabilidad del {chance} %.",
    )


def _about(run: RunView, mean: float, one: str, many: str) -> str:
    """An expected number of jobs, or nothing where there will hardly be one."""
    count = round(mean, 0 if mean >= _MANY_EVENTS else 1)
    if not count:
        return ""
    return run.say.count(count, one, many)


def _units_due(run: RunView) -> str:
    """The units in service that reach their age of replacement within a year."""
    say, due = run.say, []
    for name, asset in run.scenario["assets"].items():
        ages = [replacement_rule(run, run.chosen_name, name).get("at_years"), asset.get("max_age_years")]
        limit = min(filter(None, ages), default=None)
        if limit is None or any(run.chosen_sets(name, key) for key in ("in_service", "max_age_years")):
            continue
        for row in sorted(asset["in_service"], key=lambda row: -row["age_years"]):
            if row["count"] and row["age_years"] + min(1, run.horizon) > limit:
                age = say.years(round(row["age_years"], 1))
                label = shortened(row.get("name") or run.named(name), columns=24)
                count = f"{say.number(row['count'])} × " if row["count"] > 1 else ""
                due.append(f"{count}{label} ({age})")
    if not due:
        return ""
    return say(
        f" Due for replacement by age: {run.say.listed(due)}.", f" Toca reemplazar por edad: {run.say.listed(due)}."
    )


def undecided_policies(run: RunView) -> list[str]:
    overs = {name: policy["over_best"] for name, policy in run.policies.items()}
    return [name for name, over in overs.items() if not over["distinguishable"] and not over["identical"]]


def saving(run: RunView) -> Iterator[str]:
    say = run.say
    has_other_baseline = run.baseline not in (None, run.chosen_name)
    if run.chosen_name != run.best_name:
        rival = run.baseline if run.baseline and has_other_baseline else run.best_name
        yield _saving_for_ever(run, rival)
        yield from filter(None, [taken_to_replace(run, [run.chosen_name, rival])])
        return
    dearer = [name for name, policy in run.policies.items() if policy["over_best"]["distinguishable"]]
    same = [name for name, policy in run.policies.items() if policy["over_best"]["identical"] and name != run.best_name]
    if run.baseline in dearer:
        yield _saving_against(run, run.baseline)
    elif dearer and not has_other_baseline:
        yield _saving_against(run, dearer[0])
    if same:
        names = run.say.listed([_rival(run, name) for name in sorted(same, key=lambda name: name != run.baseline)])
        yield say(f"The cost is exactly the same under {names}.", f"El coste es exactamente el mismo con {names}.")
    if undecided := undecided_policies(run):
        names = run.say.listed([_rival(run, name) for name in sorted(undecided, key=lambda name: name != run.baseline)])
        yield say(f"The simulation cannot tell it apart from {names}.", f"La simulación no la distingue de {names}.")
    if run.has_choice and "chance_best" in run.best:
        # Policies that tie share their chance, which would understate it here.
        chance = run.share(sum(run.policies[name]["chance_best"] for name in (run.best_name, *same)), decimals=0)
        yield say(
            f"Given the uncertain inputs, the chance that it is really the best is {chance}.",
            f"Con los datos inciertos, la probabilidad de que sea realmente la mejor es del {chance}.",
        )


def _rival(run: RunView, name: str) -> str:
    quoted = run.quoted(run.name(name))
    if name == run.baseline:
        return run.say(f"today's practice, {quoted}", f"la práctica actual, {quoted}")
    if run.policies[name]["rank"] == 2 < len(run.policies) and run.policies[name]["over_best"]["distinguishable"]:
        return run.say(f"the next best, {quoted}", f"la siguiente, {quoted}")
    return quoted


def _saving_against(run: RunView, name: str) -> str:
    other, horizon = run.policies[name], run.say.years(run.horizon)
    amount = _with_share(run, other["over_best"]["mean"], other["lcc"])
    return run.say(
        f"That policy saves {amount} over {horizon} against {_rival(run, name)}.",
        f"Esa política ahorra {amount} en {horizon} frente a {_rival(run, name)}.",
    )


def _saving_for_ever(run: RunView, name: str) -> str:
    other = run.policies[name]
    over, rival = other["endless_over_best"], run.quoted(run.name(name))
    if name == run.baseline:
        rival = _rival(run, name)
    low = over["interval"][0]
    if low is not None and low <= 0:
        return run.say(
            f"In the long run it cannot be told apart from {rival}.", f"A largo plazo no se distingue de {rival}."
        )
    amount = _with_share(run, over["mean"], other["endless_eac"])
    return run.say(
        f"In the long run it saves {amount} a year against {rival}.",
        f"A largo plazo ahorra {amount} al año frente a {rival}.",
    )


def _with_share(run: RunView, saved: float, cost: BoundedEstimate) -> str:
    share = f" ({run.share(saved / cost['mean'])})" if cost["mean"] > saved else ""
    return run.round_money(saved) + share


def cost_range(run: RunView) -> str:
    say, lcc, text = run.say, run.chosen["lcc"], ""
    if run.has_choice:
        cost, horizon = run.round_money(lcc["mean"], run.gap), say.years(run.horizon_of(run.chosen_name))
        text = say(f"Expect a cost of {cost} over {horizon}. ", f"El coste esperado es de {cost} en {horizon}. ")
    if run.summary["replications"] == 1:
        return text + say("One replication gives no range.", "Una sola réplica no da un rango.")
    if not lcc["sd"]:
        return text + say(
            "The simulated cost does not vary, so it is as sure as its inputs.",
            "El coste simulado no varía: es tan seguro como sus datos.",
        )
    low, high = run.likely_costs(run.chosen)
    high = f"{high} {run.currency}".rstrip()
    text += say(
        f"Nine times in ten it will be from {low} to {high}", f"Nueve de cada diez veces estará entre {low} y {high}"
    )
    if run.summary["uncertainty"]:
        return text + say(", allowing for the uncertain inputs.", ", contando con los datos inciertos.")
    return text + say(", if the inputs are right.", ", si los datos son correctos.")


def _life(run: RunView, asset: str, life: SimulatedLife) -> str:
    say, name = run.say, run.quoted(asset)
    age, eac = say.years(life["years"]), run.round_money(life["eac"])
    greatest = run.scenario["assets"][asset].get("max_age_years", math.inf)
    is_capped = life["years"] <= greatest < life["years"] + 1 and not run.chosen_sets(asset, "max_age_years")
    if life["at_limit"] and is_capped:
        sentence = say(
            f"It pays to keep {name} to the greatest age allowed: {say.years(greatest)}.",
            f"Conviene conservar {name} hasta la mayor edad admitida: {say.years(greatest)}.",
        )
    elif life["at_limit"]:
        sentence = say(
            f"{name} has no economic life: it pays to keep it to {age}, the last age studied.",
            f"{name} no tiene vida económica: conviene conservarlo hasta la última edad estudiada, {age}.",
        )
    elif life["last_age"] in life["confidence_set"]:
        last = say.years(life["last_age"])
        sentence = say(
            f"{name} has no clear economic life: {age} cannot be told from the last age studied, {last}.",
            f"{name} no tiene una vida económica clara: la edad de {age} no se distingue de la última estudiada, "
            f"{last}.",
        )
    else:
        less = say(" or less", " o menos") if life["years"] == 1 else ""
        sentence = say(
            f"The economic life of {name} is {age}{less}, at {eac} a year for each unit",
            f"La vida económica de {name} es de {age}{less}, con un coste de {eac} al año por unidad",
        )
        if len(life["within_1_percent"]) > 1:
            ages = run.ages(life["within_1_percent"])
            sentence += say(f"; ages {ages} are within 1%", f"; las edades {ages} quedan a menos del 1 %")
        sentence += "."
    sentence += _exact_life(run, asset, life)
    if run.units(asset) and changes_type(run, run.chosen_name, asset):
        sentence += say(
            " That is if its like followed it. For when to change to its successor, use fleetlife life.",
            " Eso vale si le sigue otro igual. Para saber cuándo pasar a su sucesor, use fleetlife life.",
        )
    return sentence


def _exact_life(run: RunView, asset: str, life: SimulatedLife) -> str:
    """What the closed form says, where it is exact and the simulation's noise has led elsewhere."""
    exact, say = run.chosen["closed_form"]["economic_life"][asset], run.say
    if not exact["exact"] or exact["years"] == life["years"]:
        return ""
    if exact["at_limit"]:
        return say(" An exact calculation finds none.", " Un cálculo exacto no encuentra ninguna.")
    age = say.years(exact["years"])
    return say(f" An exact calculation gives {age}.", f" Un cálculo exacto da {age}.")
