"""`fleetlife run`."""

from typing import Annotated

import typer

from fleetlife.cli import options


def command(
    scenario: options.ScenarioArgument,
    assignments: options.Set = None,
    replications: Annotated[
        int | None,
        typer.Option(metavar="N", help="Futures to simulate: up to 10,000. With --precision, the cap: 1,000,000."),
    ] = None,
    precision: Annotated[
        str | None,
        typer.Option(metavar="WIDTH", help="Run until each mean LCC is known to ± this: 0.1%, or an amount of money."),
    ] = None,
    budget_probability: Annotated[
        str, typer.Option(metavar="P", help="The chance with which each year's budget should suffice.")
    ] = "0.9",
    per_replication: Annotated[
        bool, typer.Option("--per-replication", help="Save each replication's totals too.")
    ] = False,
    trace: Annotated[
        int | None, typer.Option(metavar="N", help="Save every event of replication N, from 0, under each policy.")
    ] = None,
    seed: options.Seed = options.DEFAULT_SEED,
    engine: options.Engine = "auto",
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    out: options.Out = None,
    as_json: options.Json = False,
    lang: options.Lang = "en",
) -> None:
    """What will this fleet cost under each policy, how sure is that, and does theory agree?"""
    import fleetlife
    from fleetlife.cli.output import check_output, present, progress_bar

    loaded = fleetlife.load(scenario, options.overrides(assignments))
    check_output(scenario, "run", out=out, as_json=as_json, lang=lang)
    with progress_bar(lang) as progress:
        result = fleetlife.run(
            loaded,
            replications=replications,
            seed=seed,
            engine=engine,
            workers=workers,
            scheduler=scheduler,
            precision=precision,
            budget_probability=budget_probability,
            per_replication=per_replication,
            trace=trace,
            progress=progress,
        )
    present(result, scenario, out=out, as_json=as_json, lang=lang)
