"""Record what one version of Fleetlife answers to many questions, and compare two such records.

The tests hold answers to their references. This shows what a change did to all the rest: which figures moved, and
whether a key, column, argument or option that was promised has gone. Only the latter makes `diff` exit with 1.

Usage: python analysis/compare_release.py record DIR [--source SIM_DIR] [--cases FOLDER] [--only GLOB]
       python analysis/compare_release.py diff OLD NEW [--only GLOB]
"""

import argparse
import inspect
import json
import math
import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).resolve().parents[1] / "scenarios"
SMALL: dict[str, Any] = {"replications": 200, "workers": 1}
"""The seed is fixed, so a few replications show a change as well as many."""
TOLERANCE = 1e-9
"""Relative. Summing in another order moves a figure by less."""
ROUNDING_OF_ZERO = 1e-12
SLOWER = 1.5
LEAST_TIMED_SECONDS = 0.2
"""The ratio of shorter times is mostly noise."""
LINES_SHOWN = 6
LETTERS_SHOWN = 70
IGNORED = {"cpu_seconds", "version", "versions"}
HEADLINE = re.compile(
    r"^/notice_codes|^/summary/(.*/)?(years|eac|cost|keep_years|best_policy|(lcc|endless_eac)/mean|schedule(/.*)?)$"
)
UNPROMISED = re.compile(r"^/(schema|refusal|crash|summary/notices/\d+/\w+/)")
"""A schema's layout may change while its `keys` stay, and each notice has values of its own."""

COST_TABLE = {
    "Year": [1, 2, 3, 4, 5, 6],
    "Maintenance": [3000, 4500, 7000, 10_000, 13_000, 17_000],
    "Resale": [22_500, 16_875, 12_750, 9750, 7125, 5300],
}
YEARLY_COSTS = [
    {"Unit": f"V{unit}", "Year": 2017 + age, "Age": age, "Cost": 900 + 70 * unit + (150 + 40 * (unit % 3)) * age**2}
    for unit in range(1, 7)
    for age in range(1, 8)
]
LOG = {
    "unit": ["A"] * 6 + ["B"] * 5,
    "hours": [310, 720, 905, 1180, 1260, 1300, 450, 800, 1010, 1120, 1250],
    "event": ["failure"] * 5 + ["end"] + ["failure"] * 4 + ["end"],
}

Case = dict[str, Any]


def json_without(folder: Path, case: Case) -> str:
    """JSON with paths relative to a folder, which is not the same from one record to the next."""
    prefix = json.dumps(f"{folder}{os.sep}").strip('"')
    return json.dumps(case, indent=1, default=str).replace(prefix, "")


def answer(command: Callable[..., Any], *arguments: Any, **options: Any) -> Case:
    result = command(*arguments, **options)
    return {
        "notice_codes": " ".join(sorted(notice["code"] for notice in result.summary["notices"])),
        "summary": result.summary,
        "verdict": result.verdict("en").splitlines(),
        "tables": {name: table.to_dict("list") for name, table in result.tables.items()},
    }


def drafted(fit: Callable[..., Any], records: Any, **options: Any) -> Case:
    """A fit with the text of its scenario, since the comments there are advice too."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "draft.toml")
        case = answer(fit, records, scenario=file, **options)
        case["draft"] = file.read_text("utf-8").splitlines()
        return json.loads(json_without(Path(folder), case))


def schema_keys(node: Any, definitions: Case, above: str = "", inside: tuple[str, ...] = ()) -> Iterator[str]:
    """The path of each key that a schema describes, whatever its definitions are called."""
    if not isinstance(node, dict):
        return
    name = node.get("$ref", "").rpartition("/")[2]
    if name and name not in inside:
        yield from schema_keys(definitions[name], definitions, above, (*inside, name))
    for key, part in node.get("properties", {}).items():
        yield f"{above}.{key}"
        yield from schema_keys(part, definitions, f"{above}.{key}", inside)
    for part in (*node.get("anyOf", ()), *node.get("oneOf", ()), *node.get("allOf", ())):
        yield from schema_keys(part, definitions, above, inside)
    for part in (node.get("items"), node.get("additionalProperties"), *node.get("patternProperties", {}).values()):
        yield from schema_keys(part, definitions, f"{above}.*", inside)


def printed_schema(app: Any, of: str) -> Case:
    from typer.testing import CliRunner

    schema = json.loads(CliRunner().invoke(app, ["schema", of], catch_exceptions=False).stdout)
    return {"keys": dict.fromkeys(schema_keys(schema, schema.get("$defs", {})), True), "schema": schema}


def signature(value: Any) -> Case:
    """How each argument is passed and its default, and a class's public members. Annotations promise nothing."""
    found: Case = {}
    is_error = inspect.isclass(value) and issubclass(value, Exception)
    if callable(value) and not is_error:
        for position, (name, parameter) in enumerate(inspect.signature(value).parameters.items()):
            place = position if parameter.kind <= parameter.POSITIONAL_OR_KEYWORD else parameter.kind.description
            found[name] = f"{place} = {getattr(parameter.default, '__name__', repr(parameter.default))}"
    if inspect.isclass(value):
        ours = [base for base in value.__mro__ if base.__module__.startswith("fleetlife")]
        for name in sorted({name for base in ours for name in vars(base) if not name.startswith("_")}):
            member = getattr(value, name, None)
            found[f".{name}"] = signature(member) if inspect.isroutine(member) else {}
    return found


def signatures(module: Any) -> Case:
    return {name: signature(getattr(module, name)) for name in module.__all__}


def option_names(app: Any) -> Case:
    from typer.main import get_command

    group: Any = get_command(app)
    return {
        name: {option: True for parameter in command.params for option in (*parameter.opts, *parameter.secondary_opts)}
        for name, command in {"fleetlife": group, **group.commands}.items()
    }


def cases(folder: Path | None) -> dict[str, Callable[[], Case]]:
    """Each case by name, not yet run. Fleetlife is imported only now, when its source has been chosen."""
    import pandas as pd

    import fleetlife
    from fleetlife.cli.app import app

    life = partial(answer, fleetlife.economic_life, **SMALL)
    plan = partial(answer, fleetlife.plan, **SMALL)
    optimize = partial(answer, fleetlife.optimize, **SMALL)
    sensitivity = partial(answer, fleetlife.sensitivity, **SMALL)
    age = "policies.every-7.replace.at_years"
    health = "policies.on-health.overhaul.at_health"
    rate = "economics.discount_rate"
    orders = EXAMPLES / "work-orders.csv"
    dates = {"as_of": "2024-12-31", "price_date": "2024-12-31", "inflation": "3%"}
    quarry = {"register": EXAMPLES / "register.csv", "sales": EXAMPLES / "auctions.csv", "drop_repeats": True, **dates}
    vans = pd.DataFrame(YEARLY_COSTS)
    found: dict[str, Callable[[], Case]] = {
        "api.fleetlife": partial(signatures, fleetlife),
        "api.reliability": partial(signatures, fleetlife.reliability),
        "api.options": partial(option_names, app),
        "life.cost-table": partial(life, pd.DataFrame(COST_TABLE), price=30_000, rate="10%", simplified=True),
        "life.pump.overhaul-lcc": partial(life, "pump", overhaul=True, lcc=True),
        "plan.quarry.what-if": partial(plan, "quarry", what_if=True),
        "optimize.lcc": partial(optimize, "earthmover-fleet", {age: (3, 12, 1)}),
        "optimize.eac": partial(optimize, "earthmover-fleet", {age: (1, 15)}, objective="eac"),
        "optimize.lcc-simulated": partial(optimize, "pump-station", {health: [2, 4, 6], "fleet.crews": [1, 2]}),
        "optimize.endless": partial(
            optimize, "mixed-fleet", {"policies.at-8-years.replace.at_years": [4, 6, 8]}, objective="endless"
        ),
        "sensitivity.sweep": partial(sensitivity, "earthmover", {rate: [0.04, 0.1, 0.2]}),
        "sensitivity.sweep-simulated": partial(sensitivity, "mixed-fleet", {rate: [0.05, 0.15]}),
        "sensitivity.tornado": partial(sensitivity, "earthmover-fleet"),
        "sensitivity.tornado-simulated": partial(sensitivity, "pump-station"),
        "sensitivity.sobol": partial(sensitivity, "earthmover", sobol=True, samples=64),
        "fit.log": partial(answer, fleetlife.fit, LOG, hours_per_year=400, as_of=dates["as_of"]),
        "fit.work-orders": partial(answer, fleetlife.fit, orders, backtest="2023-12-31", **quarry),
        "fit.work-orders.draft": partial(drafted, fleetlife.fit, orders, rate="9%", **quarry),
        "fit.yearly-costs.draft": partial(drafted, fleetlife.fit, vans, rate="8%", price=30_000, **dates),
        "warranty.alone": partial(answer, fleetlife.warranty, LOG, unit="A", failure_cost=500),
        "warranty.pooled": partial(answer, fleetlife.warranty, LOG, unit="B", pool=True, period=100),
    }
    for of in ("scenario", "results", "run", "life", "plan", "optimize", "sensitivity", "fit", "warranty", "validate"):
        found[f"schema.{of}"] = partial(printed_schema, app, of)
    scenarios: Case = {file.stem: file.stem for file in sorted(EXAMPLES.glob("*.toml"))}
    if folder:
        for file in sorted(folder.rglob("*.toml")):
            try:
                scenarios[".".join(("cases", *file.relative_to(folder).with_suffix("").parts))] = fleetlife.load(file)
            except fleetlife.InputError:
                print(f"Skipped {file}, which does not load")
    for name, scenario in scenarios.items():
        found[f"run.{name}"] = partial(answer, fleetlife.run, scenario, **SMALL)
        found[f"life.{name}"] = partial(life, scenario)
        found[f"plan.{name}"] = partial(plan, scenario, what_if=False)
    return found


def cpu_seconds() -> float:
    """With that of child processes, since in earlier releases the solver of `plan` is one."""
    times = os.times()
    return times.user + times.system + times.children_user + times.children_system


def record(folder: Path, source: Path | None, more_cases: Path | None, only: str) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does, since idle threads count as CPU time
    if source:
        sys.path.insert(0, str(source.resolve()))
        os.environ["PYTHONPATH"] = sys.path[0]  # for child processes
    import fleetlife

    print(f"Recording {Path(fleetlife.__file__).parent}")
    fleetlife.run("earthmover-fleet", **SMALL).verdict()  # so that no case is charged for compiling the engine
    folder.mkdir(parents=True, exist_ok=True)
    for name, ask in cases(more_cases).items():
        if not fnmatchcase(name, only):
            continue
        start = cpu_seconds()
        try:
            case = ask()
        except fleetlife.InputError as error:
            case = {"refusal": str(error)}
        except Exception as error:  # one crash must not hide the other cases
            case = {"crash": f"{type(error).__name__}: {error}"}
        case["cpu_seconds"] = round(cpu_seconds() - start, 2)
        (folder / f"{name}.json").write_text(json_without(EXAMPLES.parent, case), "utf-8")
        print(f"{case['cpu_seconds']:6.2f} s  {name}", *case.keys() & {"refusal", "crash"}, flush=True)


def is_same(old: Any, new: Any) -> bool:
    if {type(old), type(new)} <= {int, float}:
        both_missing = math.isnan(old) and math.isnan(new)
        return both_missing or math.isclose(old, new, rel_tol=TOLERANCE, abs_tol=ROUNDING_OF_ZERO)
    return type(old) is type(new) and old == new


def change(old: Any, new: Any) -> str:
    """Both values, and of long texts the stretch where they part."""
    if isinstance(old, str) and isinstance(new, str):
        start = max(0, len(os.path.commonprefix([old, new])) - LETTERS_SHOWN // 3)
        return f"{old[start : start + LETTERS_SHOWN]!r} -> {new[start : start + LETTERS_SHOWN]!r}"
    return f"{old!r:.{LETTERS_SHOWN}} -> {new!r:.{LETTERS_SHOWN}}"


def differences(old: Any, new: Any, path: str = "") -> Iterator[tuple[str, str, str]]:
    """The kind, path and account of each difference. New keys break nothing, so they are passed over."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in IGNORED and not path.startswith("/schema"):
                continue
            if key in new:
                yield from differences(value, new[key], f"{path}/{key}")
            else:
                yield "vanished", f"{path}/{key}", "gone"
    elif isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            yield "length", path, change(len(old), len(new))
        for index, pair in enumerate(zip(old, new, strict=False)):
            yield from differences(*pair, f"{path}/{index}")
    elif not is_same(old, new):
        yield "value", path, change(old, new)


def in_any_row(path: str) -> str:
    return re.sub(r"/\d+(?=/|$)", "/*", path)


def paths_in(value: Any, path: str = "") -> Iterator[str]:
    yield path
    for key, item in value.items() if isinstance(value, dict) else ():
        yield from paths_in(item, f"{path}/{key}")
    for item in value if isinstance(value, list) else ():
        yield from paths_in(item, f"{path}/*")


def account(old: Case, new: Case) -> tuple[list[str], bool]:
    """What differs in one case, and whether a promise is broken."""
    for failure in ("crash", "refusal"):
        if failure in new and failure not in old:
            return [f"BROKEN now a {failure}: {new[failure]}"], True
    kept = {in_any_row(path) for path in paths_in(new)}
    found: dict[str, dict[str, str]] = {"VANISHED": {}, "length": {}, "value": {}}
    # Headlines first, and among them the shallowest, which are answers and not the rows behind them.
    ranked = sorted(differences(old, new), key=lambda one: one[1].count("/") if HEADLINE.search(one[1]) else math.inf)
    for kind, path, text in ranked:
        if kind == "vanished":  # a key that another row still has was not withdrawn
            kind = "value" if UNPROMISED.search(path) or in_any_row(path) in kept else "VANISHED"
        found[kind].setdefault(in_any_row(path), f"{kind} {path}: {text}")
    lines = []
    for kind, entries in found.items():
        lines += list(entries.values())[:LINES_SHOWN]
        if len(entries) > LINES_SHOWN:
            lines.append(f"{kind} and {len(entries) - LINES_SHOWN} more")
    ratio = new["cpu_seconds"] / max(old["cpu_seconds"], LEAST_TIMED_SECONDS)
    if ratio > SLOWER:
        lines.append(f"slower {ratio:.1f} times: {old['cpu_seconds']} -> {new['cpu_seconds']} CPU s")
    return lines, bool(found["VANISHED"])


def diff(old: Path, new: Path, only: str) -> int:
    files = [file for file in sorted(old.glob("*.json")) if fnmatchcase(file.stem, only)]
    if not files:
        print(f"No case in {old} matches {only}", file=sys.stderr)
        return 2
    differing = 0
    broken = 0
    for file in files:
        if (new / file.name).exists():
            lines, is_broken = account(json.loads(file.read_bytes()), json.loads((new / file.name).read_bytes()))
        else:
            lines = ["VANISHED the whole case: it was not recorded, or its scenario no longer loads"]
            is_broken = True
        if lines:
            print(file.stem, *lines, sep="\n  ")
        differing += bool(lines)
        broken += is_broken
    print(f"{len(files)} cases: {differing} differ, and {broken} break a promise")
    return 1 if broken else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    recording = commands.add_parser("record", help="write a JSON file for each case")
    recording.add_argument("folder", type=Path, metavar="DIR")
    recording.add_argument("--source", type=Path, metavar="SIM_DIR", help="the folder that holds the package to run")
    recording.add_argument("--cases", type=Path, metavar="FOLDER", help="also run the scenarios below this folder")
    comparing = commands.add_parser("diff", help="compare two records")
    comparing.add_argument("old", type=Path, metavar="OLD")
    comparing.add_argument("new", type=Path, metavar="NEW")
    for command in (recording, comparing):
        command.add_argument("--only", default="*", metavar="GLOB", help="the cases to take, such as 'life.*'")
    given = parser.parse_args()
    if given.command == "diff":
        return diff(given.old, given.new, given.only)
    # A mistyped folder would otherwise record the installed package, or fewer cases, and the diff would look clean.
    if given.source and not (given.source / "fleetlife").is_dir():
        parser.error(f"{given.source} holds no package fleetlife")
    if given.cases and not given.cases.is_dir():
        parser.error(f"{given.cases} is not a folder")
    record(given.folder, given.source, given.cases, given.only)
    return 0


if __name__ == "__main__":
    sys.exit(main())
