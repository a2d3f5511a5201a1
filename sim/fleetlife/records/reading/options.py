"""What a user can say about a log where the log itself is silent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import logs
from fleetlife.core.notices import Message
from fleetlife.core.options import chance_option, check_choice
from fleetlife.records.reading.vocabulary import EVENTS
from fleetlife.tables import words
from fleetlife.tables.options import TableOptions

KINDS = ("events", "lifetimes", "sales")
TIMES = ("ages", "gaps", "dates", "since-overhaul")
_OF_ANY_TABLE = ("columns", "decimal", "date_order", "sheet", "where", "kind", "skip_bad_rows")
_FLAGS = {"events": "--event", "units": "--unit"}


@dataclass(frozen=True)
class LogOptions:
    """The keywords that `fit` and `warranty` share. docs/reference/fit.md describes them."""

    columns: Mapping[str, str | Sequence[str]] | None = None
    decimal: str | None = None
    date_order: str | None = None
    sheet: str | int | None = None
    kind: str | None = None
    times: str | None = None
    time_unit: str | None = None
    events: Mapping[str, str] | None = None
    in_service: Any = None
    start: Any = None
    end: Any = None
    units: Sequence[str] | None = None
    drop_repeats: bool = False
    skip_bad_rows: bool = False
    where: str | Sequence[str] | Mapping[str, Any] | None = None

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "LogOptions":
        known = [field.name for field in fields(cls)]
        for name in keywords.keys() - set(known):
            raise InputError(logs.NO_SUCH_OPTION(hint=suggest(name, known)).at(name))
        return cls(**keywords)

    def __post_init__(self) -> None:
        check_choice(self.kind, KINDS, "--kind")
        check_choice(self.times, TIMES, "--times")
        if self.time_unit is not None and not words.time_unit(str(self.time_unit)):
            check_choice(self.time_unit, list(words.TIME_UNITS), "--time-unit")
        if not isinstance(self.events or {}, Mapping):
            raise InputError(logs.EVENTS_NOT_BY_WORD().at("events"))
        for meaning in (self.events or {}).values():
            check_choice(str(meaning), EVENTS, "--event")

    @property
    def table(self) -> TableOptions:
        return TableOptions(self.columns or {}, self.decimal, self.date_order, self.sheet, where=self.where)

    @property
    def unit_names(self) -> list[str]:
        if self.units is None:
            return []
        return [str(name) for name in (self.units if isinstance(self.units, list | tuple | set) else [self.units])]

    @property
    def bounds_observation(self) -> bool:
        return any(value is not None for value in (self.start, self.end, self.in_service))

    def refuse_those_of_logs(self, others: Mapping[str, Any], refusal: Message) -> None:
        """For a table that is no log. `others` holds further options that are for logs, by keyword."""
        for name, value in {**self.to_dict(), **others}.items():
            if name not in _OF_ANY_TABLE and value is not None and value is not False:
                raise InputError(refusal().at(_FLAGS.get(name, f"--{name.replace('_', '-')}")))

    def to_dict(self) -> dict[str, Any]:
        """Those that were given, as JSON."""
        given = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: _plain(value) for name, value in given.items() if value is not None and value is not False}


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set):
        return [_plain(item) for item in value]
    return value if isinstance(value, str | int | float) else str(value)


def confidence_option(value: Any) -> float:
    level = chance_option(value, "--confidence")
    if not 0.5 <= level <= 0.9999:
        raise InputError(logs.NOT_A_CONFIDENCE(level=level).at("--confidence"))
    return level
