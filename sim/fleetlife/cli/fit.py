"""`fleetlife fit`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from fleetlife.cli import log_options, options, table_options
from fleetlife.core.assignments import by_name, columns_of

_NO_KEYWORDS = ("column", "event", "register_column", "sales_column", "check", "settings", "save_settings")


def _option(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help)


def _like(flag: str, metavar: str) -> Any:
    file, option = flag.removeprefix("--").split("-")
    return _option(flag, metavar, f"As --{option}, for the {file}.")


def command(
    records: Annotated[str | None, typer.Argument(metavar="RECORDS", help="A CSV, TSV or xlsx file.")] = None,
    register: Annotated[str | None, _option("--register", "FILE", "The units: type, purchase, price, meter.")] = None,
    sales: Annotated[str | None, _option("--sales", "FILE", "Sales of used machines, for resale values.")] = None,
    by: Annotated[str | None, _option("--by", "HEADER", "Fit each class. By default, the register's types.")] = None,
    as_of: Annotated[str | None, _option("--as-of", "DATE", "The day of the units' ages and meters.")] = None,
    column: table_options.Column = None,
    decimal: table_options.Decimal = None,
    date_order: table_options.DateOrder = None,
    sheet: table_options.Sheet = None,
    where: table_options.Where = None,
    kind: Annotated[
        str | None, _option("--kind", "KIND", "What the rows are: events, lifetimes, sales, costs or totals.")
    ] = None,
    times: log_options.Times = None,
    time_unit: log_options.TimeUnit = None,
    event: log_options.Event = None,
    in_service: log_options.InService = None,
    start: log_options.Start = None,
    end: log_options.End = None,
    unit: Annotated[list[str] | None, _option("--unit", "NAME", "Fit only this unit. Repeatable.")] = None,
    drop_repeats: log_options.DropRepeats = False,
    skip_bad_rows: log_options.SkipBadRows = False,
    confidence: Annotated[str | None, _option("--confidence", "LEVEL", "Of bounds and tests. 0.95 by default.")] = None,
    kijima: Annotated[
        bool | None,
        typer.Option("--kijima/--no-kijima", help="Fit imperfect repair. By default, unless the log is long."),
    ] = None,
    hours_per_year: Annotated[
        list[str] | None, _option("--hours-per-year", "[CLASS=]N", "The hours that a unit runs.")
    ] = None,
    use_per_year: Annotated[
        list[str] | None, _option("--use-per-year", "[CLASS=]N", "The same in km, miles or cycles.")
    ] = None,
    inflation: Annotated[
        str | None, _option("--inflation", "RATE", "Bring costs to today's money at this rate.")
    ] = None,
    price_date: Annotated[str | None, _option("--price-date", "DATE", "Or to the money of this day.")] = None,
    currency: log_options.Currency = None,
    scenario: Annotated[Path | None, _option("--scenario", "OUT.toml", "Write a scenario from the fit.")] = None,
    price: Annotated[
        list[str] | None, _option("--price", "[CLASS=]AMOUNT", "For the scenario: a new unit's price.")
    ] = None,
    rate: Annotated[str | None, _option("--rate", "RATE", "For the scenario: the discount rate, as 8%.")] = None,
    failure_cost: log_options.FailureCost = None,
    overhaul_cost: Annotated[str | None, _option("--overhaul-cost", "AMOUNT", "The same for an overhaul.")] = None,
    horizon: Annotated[str | None, _option("--horizon", "YEARS", "For the scenario: its horizon.")] = None,
    model: Annotated[
        str | None, _option("--model", "NAME", "For the scenario: power-law (default), constant, kijima1 or kijima2.")
    ] = None,
    register_column: Annotated[list[str] | None, _like("--register-column", "ROLE=HEADER")] = None,
    register_sheet: Annotated[str | None, _like("--register-sheet", "NAME")] = None,
    register_where: Annotated[list[str] | None, _like("--register-where", "HEADER=VALUE")] = None,
    sales_column: Annotated[list[str] | None, _like("--sales-column", "ROLE=HEADER")] = None,
    sales_sheet: Annotated[str | None, _like("--sales-sheet", "NAME")] = None,
    sales_where: Annotated[list[str] | None, _like("--sales-where", "HEADER=VALUE")] = None,
    backtest: Annotated[
        str | None, _option("--backtest", "DATE", "Forecast each year from this day on, and check that.")
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Only read the files, and show how.")] = False,
    settings: Annotated[str | None, _option("--settings", "FILE.toml", "Take options from this file.")] = None,
    save_settings: Annotated[
        str | None, _option("--save-settings", "FILE.toml", "Write the reading and the options to this file.")
    ] = None,
    out: options.Out = None,
    as_json: options.Json = False,
    lang: Annotated[str | None, _option("--lang", "en|es", "The language of the answer and of any error.")] = None,
) -> None:
    """What does my failure or work-order log say?"""
    given = _keywords(locals())
    from fleetlife.api.result import Result
    from fleetlife.cli.output import check_output, present, say_command
    from fleetlife.records.command import fit
    from fleetlife.records.settings import read_settings

    stated = (read_settings(settings) if settings else {}) | given
    source = stated.get("records")
    shown: dict[str, Any] = {"as_json": stated.get("json", False), "lang": stated.get("lang", "en")}
    shown["out"] = Path(stated["out"]) if "out" in stated else None
    check_output(source, "fit", **shown)
    result = Result(fit(given, settings_file=settings, check=check, save_to=save_settings))
    present(result, source, **shown, is_kept=not check)
    if check and not shown["as_json"]:
        say_command(result.summary["command_line"], shown["lang"])
    if check and result.summary["questions"]:
        raise typer.Exit(2)


def _keywords(flags: dict[str, Any]) -> dict[str, Any]:
    """Those of `fleetlife.fit`, and of showing its result, for the flags that were given."""
    renamed = {"horizon": "horizon_years", "unit": "units", "as_json": "json"}
    found = {renamed.get(name, name): value for name, value in flags.items() if name not in _NO_KEYWORDS}
    found |= log_options.reading(flags)
    found |= {name: by_name(flags[name]) for name in ("hours_per_year", "use_per_year", "price")}
    found |= {f"{name}_columns": columns_of(flags[f"{name}_column"]) for name in ("register", "sales")}
    is_given = {name: value not in (None, False, [], {}) or name == "kijima" for name, value in found.items()}
    return {name: value for name, value in found.items() if is_given[name] and value is not None}
