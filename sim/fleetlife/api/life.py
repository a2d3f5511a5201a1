"""`fleetlife.economic_life` and `fleetlife.economic_life_of_curves`."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from fleetlife.api.result import Result
from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import life as messages
from fleetlife.core.notices import Notice
from fleetlife.core.options import amount_option, rate_option, whole_option
from fleetlife.core.progress import Progress, silent
from fleetlife.experiments.life.study import LifeOptions, study
from fleetlife.model.money import Discounting
from fleetlife.sampling.sampler import Sampler
from fleetlife.scenario.examples import example_files
from fleetlife.scenario.loading import load
from fleetlife.scenario.schema import Scenario
from fleetlife.tables.options import TableOptions

Numbers = Iterable[float] | float | str

_SETTINGS = {"--price": "assets.NAME.price=320000", "--rate": "economics.discount_rate=0.08"}
_SHORTEST_HORIZON_YEARS = 0.001
_MOST_COMPOUNDING = 100  # in powers of e, over the horizon


def economic_life(
    scenario: Any,
    *,
    policy: str | None = None,
    set: Mapping[str, Any] | None = None,
    asset: str | None = None,
    defender: str | None = None,
    challengers: Iterable[str] | str | None = None,
    simplified: bool = False,
    overhaul: bool = False,
    overhaul_cost: float | str | None = None,
    lcc: bool = False,
    calendar_hours: bool = False,
    failures: Numbers | None = None,
    overhaul_years: Numbers | None = None,
    price: float | str | None = None,
    rate: float | str | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    decimal: str | None = None,
    sheet: str | int | None = None,
    where: str | Sequence[str] | Mapping[str, Any] | None = None,
    closed_form: bool = False,
    replications: int | None = None,
    seed: int = 1,
    engine: str = "auto",
    workers: int | None = None,
    progress: Progress = silent,
) -> Result:
    """When to replace each asset: by the closed form, or by simulation where that could mislead.

    Args:
        scenario: Anything that `load` takes, or a cost table by year of age: a CSV, TSV or xlsx file or a pandas frame.
        policy: The policy whose overhauls and inspections are taken. The first by default.
        set: Values that replace the scenario's, by path, as in `{"economics.discount_rate": "8%"}`.
        asset: The one asset type to study. All by default.
        defender: The asset that is owned, to weigh against `challengers` or else against all the others.
        challengers: The assets that could replace it. By default its `replaced_by`, or a new one of its type.
        simplified: Also tell the answer by straight-line depreciation plus average interest.
        overhaul: Also find the best interval between overhauls.
        overhaul_cost: The cost of one overhaul, in place of the policy's. Without `overhaul_years` it implies
            `overhaul`.
        lcc: Also compare the traditional life-cycle cost with the Weibull and health ones. The next three imply it.
        calendar_hours: Count 8,760 hours a year in the traditional method, and not the operating hours.
        failures: Each unit's failures in each year of the horizon, for a life-cycle cost from given counts. A list, or
            text such as "1,1,2".
        overhaul_years: The times of each unit's overhauls, for the same. "none" is an empty list.
        price: For a cost table, the price of a new unit, unless the table has it.
        rate: For a cost table, the discount rate, as 0.08 or "8%".
        columns: For a cost table, the heading or headings that hold each role, where the reader cannot tell.
        decimal: For a cost table, its decimal mark, "point" or "comma", where the reader cannot tell.
        sheet: For a cost table in a workbook, the sheet's name or number.
        where: For a cost table, conditions that its rows must meet, such as "Model=D8".
        closed_form: Never simulate, even where the closed form is only an approximation.
        replications: Where it simulates, the most futures for any one age. By default, what takes a few seconds.
        seed: Fixes the random numbers, which are the same for every age and engine.
        engine: "compiled" or "simpy". "auto" is the compiled one.
        workers: How many threads to use. By default, one for each core.
        progress: Called with the name of a task and the share of it that is done, or None for a one-off notice.

    Returns:
        A result with each economic life under `summary["assets"]`, and `keep_or_replace` and `lcc` where they apply.
        `tables["by_age"]` has the equivalent annual cost at each age.

    Raises:
        InputError: If the scenario, the table or an option is wrong.
    """
    for_table = {"--price": price, "--rate": rate, "--column": columns or None, "--decimal": decimal, "--sheet": sheet}
    named = [option for option, value in {**for_table, "--where": where}.items() if value is not None]
    notices: list[Notice] = []
    cost_table = None
    if _is_table(scenario, bool(named)):
        from fleetlife.tables.costs import cost_scenario

        cost_table = Path(scenario).name if isinstance(scenario, str | os.PathLike) else ""
        reading = TableOptions(columns or {}, decimal=decimal, sheet=sheet, where=where)
        scenario, notices = cost_scenario(scenario, price=price, rate=rate, options=reading)
    elif named:
        option = named[0]
        if option in _SETTINGS:
            raise InputError(messages.TABLE_OPTION_HAS_KEY(setting=_SETTINGS[option]).at(option))
        raise InputError(messages.TABLE_OPTION().at(option))
    if replications is not None:
        replications = whole_option(replications, "replications", low=2, high=limits.REPLICATIONS)
        if closed_form:
            raise InputError(messages.REPLICATIONS_WITH_CLOSED_FORM().at("--replications"))
    options = LifeOptions(
        policy=_name(policy, "--policy"),
        asset=_name(asset, "--asset"),
        defender=_name(defender, "--defender"),
        challengers=_names(challengers),
        simplified=bool(simplified),
        overhaul=bool(overhaul) or (overhaul_cost is not None and overhaul_years is None),
        overhaul_cost=None if overhaul_cost is None else amount_option(overhaul_cost, "--overhaul-cost"),
        lcc=bool(lcc or calendar_hours) or failures is not None or overhaul_years is not None,
        calendar_hours=bool(calendar_hours),
        failures=_numbers(failures, "--failures"),
        overhaul_years=_numbers(overhaul_years, "--overhaul-years"),
        closed_form=bool(closed_form),
        replications=replications,
    )
    stated, sampler = load(scenario, set), Sampler(seed, engine, workers, progress=progress)
    return Result(study(stated, options, sampler, notices, cost_table))


def economic_life_of_curves(
    *,
    price: float,
    rate: float | str,
    horizon_years: float,
    cost: Callable[..., float] | float = 0.0,
    resale: Callable[..., float] | float = 0.0,
    revenue: Callable[..., float] | float = 0.0,
    output: tuple[float, float] | None = None,
    inflation: float | str = 0.0,
    name: str = "asset",
    currency: str = "",
) -> Result:
    """The economic life in continuous time, from functions of the age in years, or plain numbers.

    Args:
        price: Of a new unit.
        rate: The effective annual discount rate, as 0.08 or "8%".
        horizon_years: The greatest age to study.
        cost: The running cost a year at each age, at today's prices.
        resale: What the unit sells for at each age, at today's prices.
        revenue: What it earns a year at each age, at today's prices.
        output: A range (low, high) of output levels. Each function then takes the age and a level, and the best level
            is found too.
        inflation: The yearly rise of all prices.
        name: What the result calls the asset.
        currency: What the report writes after amounts.

    Returns:
        A result like that of `economic_life`, with the economic life under `summary["assets"][name]`.

    Raises:
        InputError: If a number is out of range, or a function fails or gives no finite number.
    """
    from fleetlife.experiments.life.functions import Functions, life_of_functions

    horizon = amount_option(horizon_years, "horizon_years", positive=True)
    if not _SHORTEST_HORIZON_YEARS <= horizon <= limits.HORIZON_YEARS:
        notice = messages.HORIZON_OUTSIDE(
            value=f"{horizon:g}", least=_SHORTEST_HORIZON_YEARS, most=limits.HORIZON_YEARS
        )
        raise InputError(notice.at("horizon_years"))
    money = Discounting(rate_option(rate, "rate"), rate_option(inflation, "inflation"), "continuous")
    if abs(money.decay) * horizon > _MOST_COMPOUNDING:
        raise InputError(messages.RATE_COMPOUNDS().at("rate"))
    levels = _numbers(output, "output")
    if levels is not None and not (len(levels) == 2 and levels[0] < levels[1]):
        raise InputError(messages.OUTPUT_NOT_A_RANGE().at("output"))
    functions = Functions(amount_option(price, "price"), cost, resale, revenue, money, horizon)
    return Result(life_of_functions(functions, (levels[0], levels[1]) if levels else None, str(name), str(currency)))


def _is_table(source: Any, has_table_options: bool) -> bool:
    if isinstance(source, Scenario):
        return False
    if isinstance(source, Mapping):
        return has_table_options and not {"format", "assets", "economics"} & source.keys()
    if not isinstance(source, str | os.PathLike):
        return hasattr(source, "columns")
    suffix = Path(source).suffix.lower()
    if suffix == ".toml" or os.fspath(source) in example_files():
        return False
    from fleetlife.tables.reading import SUFFIXES

    return suffix in SUFFIXES or has_table_options


def _name(value: Any, option: str) -> str | None:
    if value is not None and not isinstance(value, str):
        raise InputError(messages.NOT_A_NAME(kind=type(value).__name__).at(option))
    return value


def _names(values: Any) -> list[str]:
    if values is None:
        return []
    listed = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    return list(dict.fromkeys(str(_name(value, "--challenger")) for value in listed))


def _numbers(values: Any, option: str) -> list[float] | None:
    """A list, one number, or text such as "1,1,2". The text "none" is an empty list."""
    if values is None:
        return None
    if isinstance(values, str):
        text = values.strip().strip("[]").strip()
        values = [] if text.lower() == "none" else re.split(r"\s*[,;]\s*|\s+", text)
    listed = values if isinstance(values, Iterable) else [values]
    return [_number(value, option) for value in listed]


def _number(value: Any, option: str) -> float:
    if isinstance(value, str) and not value:
        raise InputError(messages.BLANK_NUMBER().at(option))
    return amount_option(value, option)
