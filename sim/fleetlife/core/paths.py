"""Dotted paths into a scenario, such as `assets.pump.failures.seal.shape`.

A name with a dot in it goes in double quotes. An item of a list goes by its position, from 0:
`phases.0.shape` or `phases[0].shape`.
"""

import json
import re
import tomllib
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import scenario as says

_PART = re.compile(r"""\s*(?:("(?:[^"\\]|\\.)*")|'([^']*)'|([^."'\[\]=]+))\s*((?:\[[0-9]{1,9}\])*)""")
_BARE = re.compile(r"""[^."'\[\]=\s](?:[^."'\[\]=]*[^."'\[\]=\s])?""")


def _scan(text: str) -> tuple[tuple[str, ...], str]:
    """The path at the start of a text, and what follows it."""
    keys: list[str] = []
    position = 0
    while match := _PART.match(text, position):
        quoted, literal, bare, indices = match.groups()
        try:
            key = json.loads(quoted, strict=False) if quoted else bare.strip() if bare else literal
        except ValueError:
            break
        keys += [key, *re.findall(r"\d+", indices)]
        if not key or len(keys) > limits.NESTING:
            break
        if text[match.end() : match.end() + 1] != ".":
            return tuple(keys), text[match.end() :]
        position = match.end() + 1
    raise _not_a_path(text)


def _not_a_path(text: str) -> InputError:
    return InputError(says.NOT_A_PATH(text=text[:100]))


@lru_cache(maxsize=4096)
def split(path: str) -> tuple[str, ...]:
    """The keys of a path."""
    keys, rest = _scan(path)
    if rest:
        raise _not_a_path(path)
    return keys


def join(keys: Iterable[str | int]) -> str:
    """The path of some keys."""
    return ".".join(key if _BARE.fullmatch(key) else json.dumps(key, ensure_ascii=False) for key in map(str, keys))


def split_assignment(text: str) -> tuple[str, str]:
    """The path and the unread value of `PATH=VALUE`."""
    keys, rest = _scan(text)
    if not rest.startswith("=") or not rest[1:].strip():
        raise InputError(says.NOT_AN_ASSIGNMENT(text=text[:100]))
    return join(keys), rest[1:].strip()


def parse_value(text: str) -> Any:
    """A value as in TOML, or else a bare word."""
    try:
        document = tomllib.loads(f"value = {text}")
    except (ValueError, RecursionError):
        document = {}
    if list(document) == ["value"]:
        return document["value"]
    if text.startswith(("[", "{", '"')):
        raise InputError(says.NOT_A_TOML_VALUE(text=text[:100]))
    return text


def flatten(table: Mapping[str, Any], above: tuple[str, ...] = ()) -> dict[str, Any]:
    """Values by path, whether the paths were quoted or TOML read their dots as nested tables."""
    flat: dict[str, Any] = {}
    for name, value in table.items():
        keys = (*above, name) if above else split(str(name))
        nested = isinstance(value, dict) and value and not {"dist", "method", "model", "first"} & set(value)
        found = flatten(value, keys) if nested and (above or len(keys) == 1) else {join(keys): value}
        for path in found.keys() & flat.keys():
            raise InputError(says.PATH_GIVEN_TWICE(path=path))
        flat |= found
    return flat


def _is_table(node: Any) -> bool:
    """Whether it is one of a scenario's own tables, and not plain data."""
    return hasattr(type(node), "model_fields")


def _position(items: list[Any], keys: tuple[str, ...], depth: int) -> int:
    key = keys[depth]
    if not (key.isascii() and key.isdigit() and len(key) < 10 and int(key) < len(items)):
        raise InputError(says.NOT_A_POSITION(path=join(keys[:depth]), length=len(items)).at(join(keys)))
    return int(key)


def lookup(root: Any, path: str) -> Any:
    """The value at a path in a scenario or its plain form, or None where there is none."""
    keys = split(path)
    for depth, key in enumerate(keys):
        if _is_table(root):
            root = getattr(root, key) if key in type(root).model_fields else None
        elif isinstance(root, list):
            root = root[_position(root, keys, depth)]
        else:
            root = root.get(key) if isinstance(root, dict) else None
    return root


def assign(root: Any, path: str, value: Any) -> Any:
    """A copy of a scenario or its plain form with one value changed, unchecked. Missing tables are made."""
    keys = split(path)

    def changed(node: Any, depth: int) -> Any:
        if depth == len(keys):
            return value
        key = keys[depth]
        if _is_table(node):
            return node.model_copy(update={key: changed(getattr(node, key), depth + 1)})
        if isinstance(node, list):
            position = _position(node, keys, depth)
            return [*node[:position], changed(node[position], depth + 1), *node[position + 1 :]]
        if node is None or isinstance(node, dict):
            return {**(node or {}), key: changed((node or {}).get(key), depth + 1)}
        above = join(keys[:depth])
        raise InputError(says.NO_KEYS_BELOW(path=above).at(path))

    return changed(root, 0)
