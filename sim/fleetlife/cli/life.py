"""`fleetlife life`."""

from typing import Annotated

import typer

from fleetlife.cli import options, table_options
from fleetlife.core.assignments import columns_of


def command(
    source: Annotated[
        str,
        typer.Argument(metavar="SCENARIO", help="A TOML file, a bundled example's name, or a CSV or xlsx cost table."),
    ],
    assignments: options.Set = None,
    policy: options.Policy = None,
    asset: Annotated[str | None, typer.Option(metavar="NAME", help="Study this asset type alone.")] = None,
    price: Annotated[
        str | None, typer.Option(metavar="AMOUNT", help="For a cost table: the price of a new unit.")
    ] = None,
    rate: Annotated[
        str | None, typer.Option("--rate", metavar="8%", help="For a cost table: the discount rate.")
    ] = None,
    defender: Annotated[
        str | None, typer.Option(metavar="ASSET", help="Keep or replace this asset, against all the others.")
    ] = None,
    challenger: Annotated[
        list[str] | None, typer.Option(metavar="ASSET", help="What a unit in service may give way to. Repeatable.")
    ] = None,
    simplified: Annotated[
        bool, typer.Option("--simplified", help="Show the simplified capital recovery and its error.")
    ] = False,
    overhaul: Annotated[bool, typer.Option("--overhaul", help="Find the best interval between overhauls.")] = False,
    overhaul_cost: Annotated[
        str | None,
        typer.Option(metavar="AMOUNT", help="For --overhaul and --overhaul-years, in place of the policy's."),
    ] = None,
    lcc: Annotated[
        bool, typer.Option("--lcc", help="Compare the traditional, Weibull and health life-cycle costs.")
    ] = False,
    calendar_hours: Annotated[
        bool, typer.Option("--calendar-hours", help="In the traditional LCC, count 8,760 hours a year.")
    ] = False,
    failures: Annotated[
        str | None, typer.Option(metavar="1,1,2,...", help="For an LCC: a unit's failures in each year.")
    ] = None,
    overhaul_years: Annotated[
        str | None, typer.Option(metavar="4,8|none", help="For an LCC: the years of a unit's overhauls.")
    ] = None,
    column: table_options.Column = None,
    decimal: table_options.Decimal = None,
    sheet: table_options.Sheet = None,
    where: table_options.Where = None,
    closed_form: Annotated[
        bool, typer.Option("--closed-form", help="Never simulate, even where the closed form is an approximation.")
    ] = False,
    replications: Annotated[
        int | None, typer.Option(metavar="N", help="Where it simulates, the most futures for any one age.")
    ] = None,
    seed: options.Seed = options.DEFAULT_SEED,
    engine: options.Engine = "auto",
    workers: options.Workers = None,
    out: options.Out = None,
    as_json: options.Json = False,
    lang: options.Lang = "en",
) -> None:
    """When should I replace it? By the closed form, or by simulation where that could mislead."""
    import fleetlife
    from fleetlife.cli.output import check_output, present, progress_bar

    check_output(source, "life", out=out, as_json=as_json, lang=lang)
    with progress_bar(lang) as progress:
        result = fleetlife.economic_life(
            source,
            policy=policy,
            set=options.overrides(assignments),
            asset=asset,
            defender=defender,
            challengers=challenger,
            simplified=simplified,
            overhaul=overhaul,
            overhaul_cost=overhaul_cost,
            lcc=lcc,
            calendar_hours=calendar_hours,
            failures=failures,
            overhaul_years=overhaul_years,
            price=price,
            rate=rate,
            columns=columns_of(column),
            decimal=decimal,
            sheet=sheet,
            where=where or None,
            closed_form=closed_form,
            replications=replications,
            seed=seed,
            engine=engine,
            workers=workers,
            progress=progress,
        )
    present(result, source, out=out, as_json=as_json, lang=lang)
