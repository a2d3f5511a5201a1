"""The options of `fit`, once read."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from fleetlife.core import limits
from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import fit, fleets
from fleetlife.core.options import amount_option, check_choice, rate_option
from fleetlife.records.reading.options import KINDS, LogOptions, confidence_option
from fleetlife.records.reading.register import RegisterSource
from fleetlife.tables.dates import date_option
from fleetlife.tables.options import CompanionOptions, TableOptions
from fleetlife.tables.words import class_identity

MODELS = ("power-law", "constant", "kijima1", "kijima2")
COST_KINDS = ("costs", "totals")
_FOR_A_SCENARIO = {
    "price": "--price",
    "rate": "--rate",
    "failure_cost": "--failure-cost",
    "overhaul_cost": "--overhaul-cost",
    "horizon_years": "--horizon",
}
_OWN = ("records", "confidence", "kijima", "hours_per_year", "use_per_year", "by", "as_of", "backtest")
_COMPANIONS = ("register", "sales")
_OF_A_FILE = ("columns", "sheet", "where")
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
    records: Any = None
    kind: str | None = None
    reading: LogOptions = field(default_factory=LogOptions)
    confidence: float = 0.95
    kijima: bool | None = None
    hours_per_year: ByClass = None
    use_per_year: ByClass = None
    price_date: str | None = None
    by: str | None = None
    as_of: float | None = None
    backtest: float | None = None
    """The day before which the records are also fitted alone."""
    given: Given = field(default_factory=Given)
    register: RegisterSource | None = None
    sales: Any = None
    sales_options: TableOptions = field(default_factory=TableOptions)
    scenario: str | os.PathLike[str] | bool | None = None
    """A file to write, or True to draft one in the summary alone."""

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "FitOptions":
        """From the keywords of `fit` that were given."""
        rest = dict(keywords)

        def take(name: str) -> Any:
            return rest.pop(name, None)

        scenario, price_date, kind = take("scenario"), take("price_date"), rest.get("kind")
        if not isinstance(scenario, str | os.PathLike | bool | None) or scenario == "":
            raise InputError(fit.NOT_A_DRAFT_NAME().at("--scenario"))
        if price_date is not None and rest.get("inflation") is None:
            raise InputError(fit.PRICE_DATE_ALONE().at("--price-date"))
        for name, flag in _FOR_A_SCENARIO.items():
            if rest.get(name) is not None and not scenario:
                raise InputError(fit.OPTION_NEEDS_SCENARIO().at(flag))
        check_choice(kind, (*KINDS, *COST_KINDS), "--kind")
        if kind in COST_KINDS:
            take("kind")
        given = _given(take)
        own = {name: take(name) for name in _OWN}
        files = {name: (take(name), {part: take(f"{name}_{part}") for part in _OF_A_FILE}) for name in _COMPANIONS}
        reading = LogOptions.of(rest)
        register, sales = (_companion(name, *files[name], reading) for name in _COMPANIONS)
        as_of = None if own["as_of"] is None else date_option(own["as_of"], "--as-of")
        return cls(
            records=own["records"],
            kind=kind,
            reading=reading,
            confidence=confidence_option(0.95 if own["confidence"] is None else own["confidence"]),
            kijima=None if own["kijima"] is None else bool(own["kijima"]),
            hours_per_year=_amounts(own["hours_per_year"], "--hours-per-year", positive=True),
            use_per_year=_amounts(own["use_per_year"], "--use-per-year", positive=True),
            price_date=optional_text(price_date),
            by=optional_text(own["by"]),
            as_of=as_of,
            backtest=None if own["backtest"] is None else date_option(own["backtest"], "--backtest") // 1,
            given=given,
            register=None if files["register"][0] is None else RegisterSource(files["register"][0], register, as_of),
            sales=files["sales"][0],
            sales_options=sales,
            scenario=scenario,
        )

    def of_logs(self) -> dict[str, Any]:
        """Those that mean nothing for a table of sales."""
        names = ("scenario", "register", "sales", "by", "as_of", "backtest", "kijima", "hours_per_year", "use_per_year")
        return {name: getattr(self, name) for name in names}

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


def _given(take: Callable[[str], Any]) -> Given:
    model, rate, inflation = take("model") or "power-law", take("rate"), take("inflation")
    check_choice(str(model), MODELS, "--model")
    return Given(
        price=_amounts(take("price"), "--price"),
        rate=None if rate is None else rate_option(rate, "--rate"),
        inflation=None if inflation is None else rate_option(inflation, "--inflation"),
        failure_cost=optional_amount(take("failure_cost"), "--failure-cost"),
        overhaul_cost=optional_amount(take("overhaul_cost"), "--overhaul-cost"),
        horizon_years=optional_amount(take("horizon_years"), "--horizon", positive=True),
        currency=optional_text(take("currency")),
        model=model,
    )


def _companion(name: str, source: Any, own: dict[str, Any], log: LogOptions) -> CompanionOptions:
    """How to read the register or the sales. They share the log's decimal mark and order of dates."""
    for option, value in own.items():
        if value and source is None:
            raise InputError(fleets.NEEDS_FILE(option=f"--{name}").at(f"--{name}-{option.removesuffix('s')}"))
    columns = own["columns"] or {}
    return CompanionOptions(columns, log.decimal, log.date_order, own["sheet"], where=own["where"], name=name)


def _amounts(value: Any, option: str, *, positive: bool = False) -> ByClass:
    if isinstance(value, Mapping):
        return {str(name): amount_option(amount, option, positive=positive) for name, amount in value.items()}
    return optional_amount(value, option, positive=positive)


def optional_amount(value: Any, option: str, *, positive: bool = False) -> float | None:
    return None if value is None else amount_option(value, option, positive=positive)


def optional_text(value: Any) -> str | None:
    return None if value is None else str(value)[: limits.NAME_LENGTH]


def names_class(value: ByClass, name: str) -> bool:
    return isinstance(value, Mapping) and class_identity(name) in map(class_identity, value)


def for_class(value: ByClass, name: str) -> float | None:
    if not isinstance(value, Mapping):
        return value
    amounts = {class_identity(key): amount for key, amount in value.items()}
    return amounts.get(class_identity(name), value.get("*"))
