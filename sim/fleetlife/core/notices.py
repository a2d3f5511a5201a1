"""Warnings, input errors and progress as data: a code, its values and a weight. They become words only when shown.

A `Message` is a wording in English and Spanish, with fields in braces. Calling it with the values gives a `Notice`.

| Field | Value | Shown as |
|---|---|---|
| `{name}` | text, or a number that the user would type | as it is |
| `{count:,}`, `{share:.1%}` | a number | in Python's format, with the language's marks |
| `{count:row\\|rows}` | a number | the first word if it is 1, and else the second |
| `{hint}` | another notice | in the same language. None shows as nothing |
| `{names}`, `{names:; }` | a list of the above | joined by commas, or by what follows the colon |

The wordings are in `core/messages/`. A code is part of the JSON, so it stays when its wording changes.
"""

import math
import pkgutil
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from importlib import import_module
from string import Formatter
from typing import Any, Literal

from typing_extensions import TypedDict

Weight = Literal["error", "warning", "note", "phrase"]
"""An error stops the work, a warning may change the answer, and a note does not. A phrase is part of another."""

LANGUAGES = ("en", "es")
SPANISH_MARKS = str.maketrans(",.", ".,")

_CLAUSE_END = re.compile(r"[.;] (?![^{]*\})|: (?=try |pruebe )")  # and not within a field's braces
_FLAG = re.compile(r"(?<!\w)--[a-z]|\{option\}|fleetlife [a-z]")
_MESSAGES: dict[str, "Message"] = {}


class NoticeData(TypedDict):
    """A warning or a note."""

    code: str
    """What kind it is. Programs should go by this, and not by the text."""
    weight: Weight
    """A "warning" may change the answer, and a "note" does not."""
    place: list[str]
    """The file, key or option that it is about, from the outermost in."""
    values: dict[str, Any]
    """What fills the wording."""
    then: list[dict[str, Any]]
    """Further notices, which follow it as sentences."""
    text: str
    """The whole of it in English."""


@dataclass(frozen=True)
class Message:
    code: str
    weight: Weight
    english: str
    spanish: str

    def __post_init__(self) -> None:
        if _MESSAGES.setdefault(self.code, self) != self:
            raise ValueError(f"Two messages have the code {self.code}.")

    def __call__(self, **values: Any) -> "Notice":
        return Notice(self.code, tuple((name, _frozen(value)) for name, value in values.items()))


def error(code: str, english: str, spanish: str) -> Message:
    """Why input is refused, and the fix."""
    return Message(code, "error", english, spanish)


def warning(code: str, english: str, spanish: str) -> Message:
    """Something that may change the answer."""
    return Message(code, "warning", english, spanish)


def note(code: str, english: str, spanish: str) -> Message:
    """Something worth knowing that leaves the answer as it is."""
    return Message(code, "note", english, spanish)


def phrase(code: str, english: str, spanish: str) -> Message:
    """A part of other messages, a label, or the name of a task in progress."""
    return Message(code, "phrase", english, spanish)


VERBATIM = warning("verbatim", "{text}", "{text}")
"""Words that are not ours to translate, as from a user's own code."""


@cache
def catalogue() -> Mapping[str, Message]:
    """Every message, by its code."""
    package = import_module("fleetlife.core.messages")
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        import_module(module.name)
    return _MESSAGES


@dataclass(frozen=True)
class Notice:
    """Equal notices compare and hash as equal, so that repeats can be dropped."""

    code: str
    items: tuple[tuple[str, Any], ...] = ()
    place: tuple[str, ...] = ()
    then: tuple["Notice", ...] = ()

    @property
    def message(self) -> Message:
        return _MESSAGES.get(self.code) or catalogue()[self.code]

    @property
    def values(self) -> dict[str, Any]:
        return dict(self.items)

    def is_a(self, *messages: Message) -> bool:
        return any(self.code == message.code for message in messages)

    def at(self, *place: object) -> "Notice":
        """The same, said of a file, a key or an option, which comes before any that it names already."""
        return replace(self, place=(*map(str, place), *self.place))

    def without(self, place: str) -> "Notice":
        """The same, less its outermost place if that is the one given."""
        return replace(self, place=self.place[1:]) if self.place[:1] == (place,) else self

    def followed_by(self, *more: "Notice") -> "Notice":
        return replace(self, then=(*self.then, *more))

    def text(self, lang: str = "en", *, flags: bool = True) -> str:
        """Its words. Without `flags` they stop before the advice on what to type, for a reader with no terminal."""
        wording, values, parts = self.message.spanish if lang == "es" else self.message.english, self.values, []
        for literal, name, spec, _ in Formatter().parse(wording if flags else _before_flags(wording)):
            parts.append(literal)
            if name is not None:
                parts.append(_shown(values[name], spec or "", lang, flags))
        sentence = ": ".join([*self.place, "".join(parts)])
        return " ".join([sentence, *(notice.text(lang, flags=flags) for notice in self.then)])

    def __str__(self) -> str:
        return self.text()

    def to_data(self) -> NoticeData:
        return {
            "code": self.code,
            "weight": self.message.weight,
            "place": list(self.place),
            "values": {name: _as_json(value) for name, value in self.items},
            "then": [dict(notice.to_data()) for notice in self.then],
            "text": self.text(),
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Notice":
        """A notice that was saved. One whose code or values this version does not know keeps its English."""
        message = _MESSAGES.get(data["code"]) or catalogue().get(data["code"])
        if message is None or not fields_of(message.english) <= set(data["values"]):
            return VERBATIM(text=data["text"])
        return message(**data["values"]).at(*data["place"]).followed_by(*map(cls.from_data, data["then"]))


def linked(link: Message, items: Sequence[Notice | str]) -> Notice | str:
    """Items joined in turn by a phrase of `one` and `other`."""
    return reduce(lambda one, other: link(one=one, other=other), items)


def fields_of(wording: str) -> set[str]:
    return {name for _, name, _, _ in Formatter().parse(wording) if name is not None}


def _before_flags(wording: str) -> str:
    """A wording up to the first later clause that names a flag or a command. Users' text is not in it yet."""
    for stop in _CLAUSE_END.finditer(wording):
        clause = _CLAUSE_END.split(wording[stop.end() :], maxsplit=1)[0]
        if _FLAG.search(clause):
            return f"{wording[: stop.start()]}."
    return wording


def _frozen(value: Any) -> Any:
    """A value in a form that hashes."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is None or isinstance(value, Notice | str | int | float):
        return value
    if isinstance(value, Mapping) and "code" in value and "text" in value:
        return Notice.from_data(value)
    if isinstance(value, Iterable):
        return tuple(map(_frozen, value))
    return str(value)


def _as_json(value: Any) -> Any:
    if isinstance(value, Notice):
        return value.to_data()
    if isinstance(value, tuple):
        return [_as_json(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value


def _shown(value: Any, spec: str, lang: str, flags: bool) -> str:
    if value is None:
        return ""
    if isinstance(value, Notice):
        return value.text(lang, flags=flags)
    if isinstance(value, tuple):
        return (spec or ", ").join(_shown(item, "", lang, flags) for item in value)
    if "|" in spec:
        one, many = spec.split("|")
        return one if value == 1 else many
    if isinstance(value, str) or not spec:
        return str(value)
    text = format(value, spec)
    return text.translate(SPANISH_MARKS).replace("%", " %") if lang == "es" else text
