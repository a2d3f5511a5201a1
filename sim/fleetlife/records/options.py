"""The options of `fit`, once read."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import fleets
from fleetlife.records.reading.register import RegisterSource
from fleetlife.records.reading.rows import class_identity
from fleetlife.tables.options import TableOptions

MODELS = ("power-law", "constant", "kijima1", "kijima2")
ByClass = float | Mapping[str, float] | None
"""One value for all classes, or a value for each by name, with "*" for the rest."""


@dataclass(frozen=True)
class Given:
    """What a log cannot tell."""

    price: ByClass = None
    rate: float | None = None
    inflation: float | None = None
    failure_cost: float | None = None
    overhaul_cost: float | None = None
    horizon_years: float | None = None
    currency: str | None = None
    model: str = "power-law"


@dataclass(frozen=True)
class FitOptions:
    confidence: float = 0.95
    kijima: bool | None = None
    hours_per_year: ByClass = None
    use_per_year: ByClass = None
    price_date: str | None = None
    by: str | None = None
    as_of: float | None = None
    given: Given = field(default_factory=Given)
    register: RegisterSource | None = None
    sales: Any = None
    sales_options: TableOptions = field(default_factory=TableOptions)

    def stated(self) -> dict[str, Any]:
        """The plain values among them."""
        names = ("confidence", "kijima", "hours_per_year", "use_per_year", "price_date", "by")
        values = {name: getattr(self, name) for name in names} | vars(self.given)
        return {name: value for name, value in values.items() if value is not None}

    def check_classes(self, names: Iterable[str]) -> None:
        known = {class_identity(name): name for name in names}
        options = {
            "--price": self.given.price,
            "--hours-per-year": self.hours_per_year,
            "--use-per-year": self.use_per_year,
        }
        for option, value in options.items():
            for name in value if isinstance(value, Mapping) else ():
                if name != "*" and class_identity(name) not in known:
                    raise InputError(fleets.NO_SUCH_CLASS(name=name, hint=suggest(name, known.values())).at(option))


def for_class(value: ByClass, name: str) -> float | None:
    if not isinstance(value, Mapping):
        return value
    amounts = {class_identity(key): amount for key, amount in value.items()}
    return amounts.get(class_identity(name), value.get("*"))
