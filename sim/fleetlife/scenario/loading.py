"""From a file, an example's name or plain data to a checked scenario."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fleetlife.core import limits
from fleetlife.core.errors import InputError, naming, suggest
from fleetlife.core.files import decode, read_bytes
from fleetlife.core.messages import scenario as says
from fleetlife.core.notices import Notice
from fleetlife.core.paths import join, split
from fleetlife.scenario.case import assign_known
from fleetlife.scenario.cautions import addition
from fleetlife.scenario.checks import check_baseline, check_scenario
from fleetlife.scenario.examples import example_files
from fleetlife.scenario.external import Inliner
from fleetlife.scenario.from_scipy import is_from_scipy, stated_form
from fleetlife.scenario.schema import FORMAT, Scenario, policies_of, source_of
from fleetlife.scenario.validation import validated

Source = str | os.PathLike[str] | Mapping[str, Any] | Scenario


def load(source: Source, set: Mapping[str, Any] | None = None) -> Scenario:
    """Read and check a scenario.

    Args:
        source: A TOML file, the name of a bundled example, the same keys as plain data, or a scenario. Plain data
            needs no `format`, and may hold frozen scipy.stats distributions.
        set: Values to override, by dotted path, as in `{"economics.discount_rate": 0.1}`.

    Returns:
        The scenario, with any tables that it names read in. Every function that takes a scenario accepts it.

    Raises:
        InputError: The scenario is not valid. The message names the key and the fix.
    """
    notes: list[Notice] = []
    folder = Path()
    if isinstance(source, Scenario):
        if not set:
            return source
        label, data, notes = source_of(source), source.to_dict(), list(source._notes)
        if source.baseline not in policies_of(source):  # a study's own copy, with only some of the policies
            data.pop("baseline", None)
    elif isinstance(source, Mapping):
        label, data = "scenario", {"format": FORMAT, **source}
    elif isinstance(source, str | os.PathLike):
        file = locate(source)
        label, data, folder = os.fspath(source), parse_toml(file), file.parent
    else:
        raise InputError(says.NOT_A_SCENARIO(kind=type(source).__name__))
    tables = Inliner(folder, notes)
    with naming(label), tables.citing():
        data = _plain(data)
        for path, value in (set or {}).items():
            notes += filter(None, [addition(data, path)])
            data = assign_known(tables.ready_for(data, path), path, tables.anchored(_plain(value, split(path))))
        if set and "baseline" not in set and _lost_its_baseline(data, set):
            notes.append(says.BASELINE_REPLACED(name=data.pop("baseline")).at("baseline"))
        scenario = validated(tables.inlined(data))
        scenario._source, scenario._notes = label, tuple(notes)
        check_scenario(scenario)
        check_baseline(scenario)
    return scenario


def _lost_its_baseline(data: dict[str, Any], changes: Mapping[str, Any]) -> bool:
    """Whether all the policies were replaced at once, by others."""
    baseline, policies = data.get("baseline"), changes.get("policies")
    return isinstance(baseline, str) and isinstance(policies, Mapping) and baseline not in data["policies"]


def locate(source: str | os.PathLike[str]) -> Path:
    """The file that a path or an example's name stands for. A file of that name comes first."""
    name, examples = os.fspath(source), example_files()
    if os.path.isfile(name):
        return Path(name)
    if name in examples:
        return examples[name]
    if re.fullmatch(r"[\w-]*", name):
        if os.path.isfile(f"{name}.toml"):
            return Path(f"{name}.toml")
        raise InputError(says.NO_SUCH_SCENARIO(name=name, hint=suggest(name, examples)))
    return Path(name)


def parse_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path, limits.SCENARIO_BYTES), str(path))
    try:
        return toml_in(text)
    except InputError as error:
        raise InputError(error.notices[0].at(path)) from None


def toml_in(text: str) -> dict[str, Any]:
    text = re.sub(r"\r+\n?", "\n", text)
    # The parser's work on a dotted key grows with the square of its length.
    if re.search(r"""(?m)(?:^|[{,])[ \t\[]*+(?:[\w"' \t-]++\.){100}""", text):
        raise InputError(_TOO_DEEP)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except ValueError as error:
        raise InputError(_not_toml(text, str(error))) from None


_TOO_DEEP = says.NESTED_TOO_DEEP(most=limits.NESTING)
_SLIPS = (
    (r"[“”‘’]", says.STRAIGHT_QUOTES),
    (r"\u00a0", says.PLAIN_SPACES),
    (r"=\s*-?[\d.,]+\s*%", says.QUOTE_PERCENTAGE),
    (r"=\s*-?\d[\d.]*,\d|=\s*\d+\.\d+\.\d", says.PLAIN_NUMBERS),
    (r"^[^=#\"]*[^\x00-\x7f]", says.QUOTE_ACCENTS),
    (r"=\s*(?!true|false)[^\W\d]", says.QUOTE_TEXT),
)


def _not_toml(text: str, detail: str) -> Notice:
    """The offending line, with advice for the slips that people usually make."""
    match = re.search(r"at line (\d+)", detail)
    if not match:
        return says.TOML_UNCLOSED(detail=detail)
    line = text.split("\n")[int(match[1]) - 1][:200]
    advice = next((advice for pattern, advice in _SLIPS if re.search(pattern, line)), says.CORRECT_THE_LINE)
    return says.NOT_TOML(detail=detail, line=line.strip(), advice=advice())


def _plain(value: Any, keys: tuple[str | int, ...] = ()) -> Any:
    """Data in Python's own types, whether it came from TOML, NumPy, pandas or SciPy."""
    if len(keys) > limits.NESTING:
        raise InputError(_TOO_DEEP)
    if isinstance(value, Mapping):
        return {str(key): _plain(item, (*keys, str(key))) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item, (*keys, place)) for place, item in enumerate(value)]
    if not isinstance(value, str | int | float) and is_from_scipy(value):
        with naming(join(keys)):
            return stated_form(value)
    return value
