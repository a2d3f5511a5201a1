"""`fleetlife.fit` and `fleetlife.warranty`."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from fleetlife.api.result import Result
from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import logs
from fleetlife.core.messages import warranty as warranty_messages
from fleetlife.core.options import chance_option, check_choice
from fleetlife.records import command
from fleetlife.records.options import optional_amount, optional_text
from fleetlife.records.reading.options import LogOptions, confidence_option
from fleetlife.records.settings import OF_THE_COMMAND
from fleetlife.records.warranty import RISKS, WarrantyOptions, warranty_of

Amounts = float | str | Mapping[str, float | str] | None
_OF_THE_CALL = ("reading", "settings", "check", "save_settings")


def fit(
    records: Any = None,
    *,
    register: Any = None,
    sales: Any = None,
    by: str | None = None,
    as_of: Any = None,
    confidence: float | str | None = None,
    kijima: bool | None = None,
    hours_per_year: Amounts = None,
    use_per_year: Amounts = None,
    inflation: float | str | None = None,
    price_date: Any = None,
    currency: str | None = None,
    scenario: str | os.PathLike[str] | bool | None = None,
    price: Amounts = None,
    rate: float | str | None = None,
    failure_cost: float | str | None = None,
    overhaul_cost: float | str | None = None,
    horizon_years: float | str | None = None,
    model: str | None = None,
    backtest: Any = None,
    register_columns: Mapping[str, str | Sequence[str]] | None = None,
    register_sheet: str | int | None = None,
    register_where: Any = None,
    sales_columns: Mapping[str, str | Sequence[str]] | None = None,
    sales_sheet: str | int | None = None,
    sales_where: Any = None,
    settings: str | os.PathLike[str] | None = None,
    check: bool = False,
    save_settings: str | os.PathLike[str] | None = None,
    **reading: Any,
) -> Result:
    """Fit failure models to an event log or to lifetimes, and draft a scenario from them.

    Args:
        records: A CSV, TSV or xlsx file, a pandas frame, or a dict of columns. It may also be a table of cost by unit
            and year, as docs/reference/records.md describes.
        register: The same, with a row for each unit: its name and, where known, its type, purchase date, price, meter,
            last overhaul and date of sale.
        sales: The same, with sales or auctions of used machines, for the resale values.
        by: The header, in the register or the log, of the classes that each get a fit and an asset. By default it is
            the register's column of types. "none" fits all units together.
        as_of: The day of the register's ages and meters, and the scenario's time 0. By default the end of a dated
            log, or else today.
        confidence: The level of the bounds and tests, as 0.95 (the default) or "95%".
        kijima: Whether to fit the models of imperfect repair. By default they are fitted unless the log is very long.
        hours_per_year: The hours that a unit runs in a year. A log in hours needs it for costs by age and for a
            scenario, unless it also has dates or a register. One value, or {class: value}.
        use_per_year: The same for a log in km, miles or cycles.
        inflation: The yearly rate at which dated costs are brought to the prices of `price_date`.
        price_date: That day. Today by default.
        currency: The label for money. By default it is the log's own.
        scenario: A new TOML file to write the scenario to, or True for `result.scenario` alone.
        price: Of a new unit, or {class: price}. A scenario needs it where the register has none.
        rate: The discount rate, as 0.08 or "8%". A scenario needs it.
        failure_cost: The scenario's cost of a failure, in place of the log's.
        overhaul_cost: The scenario's cost of an overhaul, in place of the log's.
        horizon_years: The scenario's horizon. By default it is long enough to hold each economic life.
        model: The scenario's failures: "power-law" (the default), "constant", "kijima1" or "kijima2".
        backtest: A date. The records before it are also fitted alone, and their forecast is set beside what happened.
        register_columns: For the register, {role: header} where the reader cannot tell.
        register_sheet: The register's worksheet, by name or position.
        register_where: Conditions that the register's rows must meet.
        sales_columns: The same for the sales.
        sales_sheet: The same for the sales.
        sales_where: The same for the sales.
        settings: A TOML file of any of these keywords, with paths relative to itself. A keyword given here wins.
        check: Whether only to read the files. The summary then has each one's columns, roles and values under
            `files`, and under `questions` all that would stop a fit, with the keywords that settle each.
        save_settings: A new TOML file to write the reading and the other keywords to, for `settings`.
        **reading: What the table does not say, named as the options in docs/reference/fit.md: `columns`
            ({role: header}), `decimal`, `date_order`, `sheet`, `kind`, `times`, `time_unit`, `events`
            ({word: meaning}), `in_service`, `start`, `end` (each a value, or {unit: value}), `units`, `drop_repeats`,
            `skip_bad_rows` and `where` ("HEADER=VALUE", a list of such conditions, or {header: values}).

    Returns:
        A result whose summary has each model's estimates and bounds, their `ranking`, the `trend`, the `costs` and
        the failure `modes`. Times are in the unit of the records. The table "rows" lists the rows that were left out
        or are doubtful. A fleet has each class under `groups`, and its units in the table "ranked_units".
    """
    given = {name: value for name, value in locals().items() if name not in _OF_THE_CALL} | reading
    for name in reading.keys() & set(OF_THE_COMMAND):
        raise InputError(logs.NO_SUCH_OPTION(hint=None).at(name))
    given = {name: value for name, value in given.items() if value is not None}
    return Result(command.fit(given, settings_file=settings, check=bool(check), save_to=save_settings))


def warranty(
    records: Any,
    *,
    risks: Iterable[float | str] | float | str | None = None,
    period: float | str | None = None,
    failure_cost: float | str | None = None,
    currency: str | None = None,
    unit: str | None = None,
    pool: bool = False,
    confidence: float | str = 0.95,
    **reading: Any,
) -> Result:
    """How long a unit can be guaranteed after its last repair, from the power law of its failures.

    Args:
        records: An event log: a CSV, TSV or xlsx file, a pandas frame, or a dict of columns.
        risks: The chances of at least one failure to find periods for, as 0.2 or "20%". 20, 30 and 40% by default.
        period: A period to assess, in the log's own unit of time. A year by default, if that unit is known.
        failure_cost: The cost of one failure. By default it is the mean of the log's.
        currency: The label for money. By default it is the log's own.
        unit: The unit to guarantee, if the log has several.
        pool: Whether to fit the law to all the log's units, and not to that one alone.
        confidence: The level of the bounds, as 0.95 or "95%".
        **reading: What the table does not say, as for `fit`.

    Returns:
        A result whose summary has the `periods` for each risk, the `time_to_next_failure`, and the reliability and
        cost over the `period`. The table "history" has the forecast as it stood at each failure, and "reliability"
        its reliability over each quarter of two periods.
    """
    check_choice(reading.get("kind"), ("events", "lifetimes"), "--kind")
    if risks is None:
        risks = RISKS
    elif isinstance(risks, str) or not isinstance(risks, Iterable):
        risks = [risks]
    shares = [chance_option(risk, "--risk") for risk in risks]
    if not 1 <= len(shares) <= limits.ENTRIES:
        raise InputError(warranty_messages.RISK_COUNT(most=limits.ENTRIES).at("--risk"))
    options = WarrantyOptions(
        unit=optional_text(unit),
        pool=bool(pool),
        risks=shares,
        period=optional_amount(period, "--period", positive=True),
        failure_cost=optional_amount(failure_cost, "--failure-cost"),
        currency=optional_text(currency),
        confidence=confidence_option(confidence),
    )
    return Result(warranty_of(records, LogOptions.of(reading), options))
