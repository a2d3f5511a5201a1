"""A scenario as a form, made from its JSON Schema, and the form's changes written back into its TOML.

The file keeps its comments and its order.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import tomlkit

from fleetlife.app.desk import Field, language, number_in, shown
from fleetlife.core import paths
from fleetlife.core.errors import InputError, naming
from fleetlife.core.messages import app as says
from fleetlife.report.wording.path_names import path_name
from fleetlife.scenario.loading import toml_in
from fleetlife.scenario.schema import Scenario

Keys = tuple[str, ...]
Schema = Mapping[str, Any]

_LEFT_TO_THE_TEXT = ("format", "source", "uncertainty", "in_service", "set", "schedule", "pin")
_LONGEST_VALUE = 2000  # letters
_TITLES = {
    "economics": ("Rates", "Tasas"),
    "fleet": ("Crews", "Cuadrillas"),
    "spares": ("Spares", "Repuestos"),
    "assets": ("Machines", "Máquinas"),
    "policies": ("Policies", "Políticas"),
    "plan": ("Plan", "Plan"),
    "failures": ("Failure modes", "Modos de fallo"),
    "annual_costs": ("Annual costs", "Costes anuales"),
    "consumption": ("Consumption", "Consumo"),
    "health": ("Health", "Salud"),
    "overhaul": ("Overhaul", "Mantenimiento mayor"),
    "replace": ("Replacement", "Reemplazo"),
    "inspection": ("Inspection", "Inspección"),
    "change_outs": ("Change-outs", "Cambios de piezas"),
    "parts": ("Parts", "Piezas"),
    "warranty": ("Warranty", "Garantía"),
    "progress": ("Technical progress", "Progreso técnico"),
    "site": ("Site", "Emplazamiento"),
    "modifiers": ("Modifiers", "Modificadores"),
    "resale": ("Resale", "Reventa"),
    "tax_depreciation": ("Tax depreciation", "Depreciación fiscal"),
}
# For keys that reports never name.
_LABELS = {
    "name": ("Name", "Nombre"),
    "currency": ("Currency", "Moneda"),
    "baseline": ("Today's policy", "Política actual"),
    "rebuild": ("Is a rebuild", "Es una reconstrucción"),
    "spare": ("Spare", "Repuesto"),
    "unit": ("Measured in", "Se mide en"),
    "phases": ("Later phases", "Fases posteriores"),
    "drift": ("Drift", "Deriva"),
    "altitude_m": ("Altitude in m", "Altitud en m"),
    "coast_km": ("Km from the coast", "Km hasta la costa"),
    "mean_temperature_c": ("Mean temperature in °C", "Temperatura media en °C"),
    "outdoors": ("Outdoors", "A la intemperie"),
    "corrosive": ("Corrosive air", "Ambiente corrosivo"),
    "dust": ("Dust", "Polvo"),
    "carry_over": ("Unspent money carries over", "El dinero no gastado se acumula"),
    "trade_ins": ("Trade-ins add to the budget", "Las ventas se suman al presupuesto"),
    "end": ("At the horizon", "Al llegar al horizonte"),
    "years": ("Years", "Años"),
    "rate": ("Rate", "Tasa"),
    "salvage": ("Salvage value", "Valor residual"),
    "values": ("Values by age", "Valores por edad"),
}


@dataclass
class Section:
    """A table of the scenario. It may not be in the file yet."""

    path: str
    title: str
    is_given: bool
    given: list[Field] = field(default_factory=list)
    others: list[Field] = field(default_factory=list)
    sections: list["Section"] = field(default_factory=list)
    takes_names: bool = False
    is_named: bool = False

    def fields(self) -> Iterator[Field]:
        yield from (*self.given, *self.others)
        for section in self.sections:
            yield from section.fields()


@cache
def _schema() -> Schema:
    return Scenario.model_json_schema()


def _forms(schema: Schema) -> Iterator[Schema]:
    """Each form that a value may take, other than null."""
    if "$ref" in schema:
        yield from _forms(_schema()["$defs"][schema["$ref"].rpartition("/")[2]])
    elif options := schema.get("anyOf") or schema.get("oneOf"):
        for option in options:
            yield from _forms(option)
    elif schema.get("type") != "null":
        yield schema


def form_of(data: Mapping[str, Any]) -> Section:
    return _section(_schema(), data, (), "")


def _section(schema: Schema, data: Mapping[str, Any] | None, keys: Keys, title: str) -> Section:
    section = Section(paths.join(keys), title, data is not None, takes_names="properties" not in schema)
    data = data or {}
    each = schema.get("additionalProperties")
    members = schema.get("properties") or dict.fromkeys(data, each if isinstance(each, Mapping) else {})
    for key, own in members.items():
        if key in _LEFT_TO_THE_TEXT and not section.takes_names:
            continue
        forms, value = list(_forms(own)), data.get(key)
        if len(forms) == 1 and forms[0].get("type") == "object" and isinstance(value, Mapping | None):
            name = key if section.takes_names else language()(*_TITLES.get(key, (key, key)))
            section.sections.append(_section(forms[0], value, (*keys, key), name))
            section.sections[-1].is_named = section.takes_names
        elif len(control := _text(value)) <= _LONGEST_VALUE:
            made = _field((*keys, key), control, own, forms)
            (section.others if value is None else section.given).append(made)
    return section


def _field(keys: Keys, value: str, schema: Schema, forms: list[Schema]) -> Field:
    say, path = language(), paths.join(keys)
    words = path_name(path, say)
    is_worded = not words.endswith(keys[-1]) or keys[-1] not in _LABELS
    label = words if is_worded else say(*_LABELS[keys[-1]])
    label = keys[-1] if path.endswith(label) else label
    choices = None
    if forms and all(form.get("type") == "boolean" or "enum" in form for form in forms):
        options = [shown(option) for form in forms for option in form.get("enum", (True, False))]
        choices = {option: option for option in ("", *options, value)}
    # The schema's descriptions are in English alone.
    about = say(f"{keys[-1]}: {schema.get('description', '')}".replace("`", "").rstrip(": "), keys[-1])
    suggested = _text(schema.get("default")) if schema.get("default") not in ([], {}) else ""
    return Field(f"value:{path}", label[:1].upper() + label[1:], value, about, choices, path, suggested)


def _text(value: Any) -> str:
    return _item(value).as_string() if isinstance(value, Mapping | list) else shown(value)


def _item(value: Any) -> Any:
    """A value that stays on one line."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _item(item) for key, item in value.items()})
        return table
    if isinstance(value, list):
        items = tomlkit.array()
        items.extend(map(_item, value))
        return items
    return value


def _value(text: str, path: str) -> Any:
    """A number or a percentage with either decimal mark, or else a value as in TOML."""
    if paths.split(path)[-1] in ("name", "currency", "baseline", "spare", "with", "unit"):
        return text
    if re.fullmatch(r"[-+]?[\d\s.,]*\d[\d\s.,]*%?", text):
        number = number_in(text.removesuffix("%"), path)
        return f"{number}%" if text.endswith("%") else number
    with naming(path):
        return paths.parse_value(text)


def with_changes(text: str, data: Mapping[str, Any], typed: Mapping[str, str]) -> str:
    """A scenario's text after its form was sent. `data` is what the form was made from."""
    edited = toml_in(text)
    document = tomlkit.parse(text)
    for control in form_of(data).fields():
        entry = typed.get(control.name, control.value).strip()
        if entry != control.value.strip():
            if paths.lookup(edited, control.known_as) != paths.lookup(data, control.known_as):
                raise InputError(says.CHANGED_TWICE().at(control.known_as))
            put(document, paths.split(control.known_as), _value(entry, control.known_as) if entry else None)
    for name, entry in typed.items():
        if name.startswith("add:") and entry.strip():
            _add(document, data, name, entry.strip())
    if typed.get("remove"):
        put(document, paths.split(typed["remove"]), None)
    return tomlkit.dumps(document)


def _add(document: Any, data: Mapping[str, Any], control: str, name: str) -> None:
    keys = (*paths.split(control.removeprefix("add:")), name)
    if paths.lookup(data, paths.join(keys)) is not None:
        raise InputError(says.NAME_TAKEN(name=name).at(control))
    starts_as = {"annual_costs": 0, "modifiers": [1]}
    put(document, keys, starts_as.get(keys[-2], {}))


def put(document: Any, keys: Keys, value: Any) -> None:
    """Set a value, or with None remove it, and then any of the schema's own tables that this leaves empty."""
    key, rest = keys[0], keys[1:]
    if not rest:
        if value is None:
            document.pop(key, None)
        else:
            document[key] = {} if value == {} else _item(value)
        return
    if not isinstance(document.get(key), Mapping):
        if value is None:
            return
        document[key] = {}
    put(document[key], rest, value)
    if key in _TITLES and key in document and not document[key]:
        del document[key]
