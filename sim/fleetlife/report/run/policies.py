"""What each policy does, in words."""

from collections.abc import Iterator, Mapping
from typing import Any

from fleetlife.core.messages.triggers import WORDS, TriggerWords
from fleetlife.report.document import Grid
from fleetlife.report.run.view import RunView
from fleetlife.report.wording.language import Language

_MOST_ITEMS = 12
_RULES = ("overhaul", "change_outs", "replace", "inspection")
_VERBS = {
    "overhaul": ("overhaul", "mantenimiento mayor"),
    "replace": ("replace", "reemplazar"),
    "inspection": ("inspect", "inspeccionar"),
}
_SWITCHED_OFF = {
    "overhaul": ("no overhaul", "sin mantenimiento mayor"),
    "replace": ("no planned replacement", "sin reemplazo planificado"),
    "inspection": ("no inspection", "sin inspección"),
    "change_outs": ("no change-outs", "sin cambios de piezas"),
}


def policies_grid(run: RunView) -> Grid:
    say = run.say
    rows = [[run.name(name), rules_in_words(run, name)] for name in run.policies]
    return Grid(say("The policies", "Las políticas"), [say("Policy", "Política"), say("Rules", "Reglas")], rows, (0, 1))


def rules_in_words(run: RunView, policy: str) -> str:
    say, rules = run.say, run.rules(policy)
    if policy in run.summary["python_policies"]:
        return say("written in Python", "escrita en Python")
    parts = list(_rules(run, rules))
    for asset, own in rules.get("assets", {}).items():
        parts += [f"{say('for', 'para')} {run.quoted(asset)}, {rule}" for rule in _rules(run, own)]
    parts = parts or [say("no planned overhaul or replacement", "sin mantenimiento mayor ni reemplazo planificados")]
    return "; ".join(parts + changes_in_words(run, policy))


def changes_in_words(run: RunView, policy: str) -> list[str]:
    return [f"{path} = {_value(run.say, value)}" for path, value in run.rules(policy).get("set", {}).items()]


def replacement_rule(run: RunView, policy: str, asset: str) -> dict[str, Any]:
    """The `replace` table that holds for an asset type. It is empty where there is none."""
    rules = run.rules(policy)
    return rules.get("assets", {}).get(asset, {}).get("replace", rules.get("replace")) or {}


def changes_type(run: RunView, policy: str, asset: str) -> bool:
    """Whether the policy replaces units of this type with another type."""
    named = replacement_rule(run, policy, asset).get("with")
    if named:
        return bool(named != asset)
    stated: Mapping[str, Any] = run.scenario["assets"][asset]
    return asset not in stated.get("replaced_by", [asset])


def _rules(run: RunView, rules: dict[str, Any]) -> Iterator[str]:
    say = run.say
    for kind in _RULES:
        rule = rules.get(kind)
        if rule is False:
            yield say(*_SWITCHED_OFF[kind])
        elif rule and kind == "change_outs":
            yield _change_outs(run, rule) + _quality(say, rule)
        elif rule:
            triggers = [_trigger(run, WORDS[kind, key], value) for key, value in rule.items() if (kind, key) in WORDS]
            if "schedule" in rule:
                dates = say.count(len(rule["schedule"]), say("entry", "entrada"), say("entries", "entradas"))
                triggers.append(say(f"by a schedule of {dates}", f"según un calendario de {dates}"))
            words = [say(*_VERBS[kind]), say(" or ", " o ").join(triggers)]
            if "with" in rule:
                words.append(f"{say('with', 'por')} {run.quoted(rule['with'])}")
            yield " ".join(filter(None, words)) + _quality(say, rule)


def _change_outs(run: RunView, rule: dict[str, Any]) -> str:
    say = run.say
    parts = [
        f"{run.quoted(name)} {say('at', 'a')} {say.number(part['every_hours'])}" for name, part in rule["parts"].items()
    ]
    text = say(f"change {say.listed(parts)} hours", f"cambiar {say.listed(parts)} horas")
    if rule["early_hours"]:
        early = say.number(rule["early_hours"])
        text += say(f", or up to {early} hours early at a stop", f", o hasta {early} horas antes en una parada")
    return text + (say(" or a breakdown", " o una avería") if rule["on_failure"] and rule["early_hours"] else "")


def _trigger(run: RunView, words: TriggerWords, value: Any) -> str:
    say = run.say
    if value == 1 and words.when_one:
        return words.when_one().text(say.code)
    if words.kind == "money":
        text = run.money(value)
    elif words.kind == "years":
        text = say.years(value)
    else:
        text = _value(say, value)
    return words.when(value=text).text(say.code)


def _quality(say: Language, rule: dict[str, Any]) -> str:
    notes = ""
    if rule.get("effectiveness", 1) < 1:
        share = say.percent(rule["effectiveness"], 0)
        notes += say(f", {share} effective", f", con eficacia del {share}")
    if "step_months" in rule:
        months = say.number(rule["step_months"])
        notes += say(
            f", then a step of wear every {months} months", f", y luego un paso de desgaste cada {months} meses"
        )
    if rule.get("skip_within_years"):
        years = say.years(rule["skip_within_years"])
        notes += say(f", but not within {years} of a replacement", f", salvo a menos de {years} de un reemplazo")
    return notes


def _value(say: Language, value: Any) -> str:
    if isinstance(value, list):
        items = [_value(say, item) for item in value[:_MOST_ITEMS]]
        if len(value) > _MOST_ITEMS:
            items.append("…")
        return say(", ", "; ").join(items)
    if isinstance(value, dict):
        return "{" + say(", ", "; ").join(f"{key} = {_value(say, item)}" for key, item in value.items()) + "}"
    return say.number(value) if type(value) in (int, float) else str(value)
