"""A project's folder. Every file in it is one that the command line reads or writes too.

files/               the uploads
settings.toml        for `fleetlife fit --settings`
fleet.toml           the scenario that the fit wrote
choices.toml         what was typed in on top of it, by path, as for `--set`
experiments/         scenarios
results/NAME/        a saved result
results/NAME.json    its command, and a digest of what it was made from
"""

import hashlib
import json
import os
import re
import unicodedata
import uuid
from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

import fleetlife
from fleetlife.core import paths
from fleetlife.core.errors import InputError
from fleetlife.core.files import write_new
from fleetlife.core.messages import app as says
from fleetlife.core.messages import saving
from fleetlife.records.settings import OF_THE_COMMAND, Settings, read_settings
from fleetlife.results import folder as folders
from fleetlife.results.findings import Findings
from fleetlife.scenario.loading import parse_toml
from fleetlife.scenario.schema import Scenario

SETTINGS, FLEET, CHOICES = "settings.toml", "fleet.toml", "choices.toml"
USES = ("records", "register", "sales")
_LONGEST_STEM = 40


class Saved(NamedTuple):
    name: str
    findings: Findings[Any]
    command: str


class Project:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()

    def create(self) -> None:
        """A new folder is for its owner alone."""
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            for name in ("files", "experiments", "results"):
                (self.folder / name).mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(saving.NOT_WRITTEN(reason=str(error.strerror)).at(self.folder)) from None

    def write(self, name: str, text: str) -> None:
        """Replace a file, whole or not at all."""
        part = self.folder / f".{uuid.uuid4().hex}.part"
        write_new(part, text.encode(errors="replace"), name)
        part.replace(self.folder / name)

    def add(self, place: str, given: str, data: bytes) -> str:
        """Keep an upload under a plain name of our own, which recalls the given one."""
        original = Path(given.replace("\\", "/"))
        letters = unicodedata.normalize("NFKD", original.stem).encode("ascii", "ignore").decode().lower()
        stem = re.sub(r"[^a-z0-9]+", "-", letters)[:_LONGEST_STEM].strip("-") or "file"
        name = f"{place}/{self.next_number(place)}-{stem}{original.suffix.lower()}"
        write_new(self.folder / name, data, given)
        return name

    def next_number(self, place: str) -> int:
        return 1 + max(map(_number_of, os.listdir(self.folder / place)), default=0)

    def listed(self, place: str, pattern: str = "*") -> list[Path]:
        found = (path for path in (self.folder / place).glob(pattern) if not path.name.startswith("."))
        return sorted(found, key=lambda path: (_number_of(path.name), path.name))

    def inside(self, file: Path, name: str) -> str:
        """A file's path from the project's folder. One that leads out of it, by a link too, is refused."""
        try:
            return Path(os.path.realpath(file)).relative_to(self.folder).as_posix()
        except ValueError:
            raise InputError(says.OUTSIDE_THE_PROJECT(name=name[:200])) from None

    def settings(self) -> Settings:
        """Those of the fit, with paths from the project's folder."""
        file = self.folder / SETTINGS
        stated = read_settings(file) if file.exists() else {}
        found = {name: value for name, value in stated.items() if name not in (*OF_THE_COMMAND, "scenario")}
        return found | {use: self.inside(Path(found[use]), found[use]) for use in USES if use in found}

    def located(self, settings: Settings) -> Settings:
        """With paths that hold in any working folder."""
        return settings | {use: self.folder / settings[use] for use in USES if use in settings}

    def choices(self) -> dict[str, Any]:
        file = self.folder / CHOICES
        return parse_toml(file) if file.exists() else {}

    def store(self, name: str, table: Mapping[str, Any]) -> None:
        """Write the settings or the choices, less what is empty."""
        self.write(name, tomli_w.dumps({key: value for key, value in table.items() if value not in (None, {}, [])}))

    def scenario(self, name: str, changes: Mapping[str, Any] | None = None) -> Scenario:
        """One of the project's, which may read no table from outside it."""
        file = self.folder / self.inside(self.folder / name, name)
        for keys, table in references([parse_toml(file), changes or {}]):
            try:
                self.inside(file.parent / table["file"].replace("\\", "/"), table["file"])
            except InputError as error:
                raise InputError(error.notices[0].at(paths.join(keys[1:]))) from None
        try:
            return fleetlife.load(file, changes)
        except InputError as error:
            raise InputError(*(notice.without(str(file)) for notice in error.notices)) from None

    def digest(self, *inputs: Any) -> str:
        """Of some settings, and of the size and date of the files that they name."""
        files = [self.folder / part[use] for part in inputs for use in (*USES, "scenario") if use in part]
        stamps = [(file.stat().st_size, file.stat().st_mtime_ns) for file in files if file.exists()]
        return hashlib.sha256(json.dumps([inputs, stamps], sort_keys=True, default=str).encode()).hexdigest()

    def keep(self, name: str, findings: Findings[Any], command: str, digest: str = "") -> None:
        """Save a result's data. Its report and its workbook are made when they are first asked for."""
        (self.folder / "results" / f"{name}.json").unlink(missing_ok=True)
        with folders.replacing(self.folder / "results" / name, findings):
            pass
        self.write(f"results/{name}.json", json.dumps({"command": command, "digest": digest}))

    def saved(self, name: str, digest: str | None = None) -> Saved | None:
        """A result, unless there is none or it was made from other inputs than those of the digest."""
        note = self.folder / "results" / f"{name}.json"
        try:
            about = json.loads(note.read_bytes())
            if digest not in (None, about["digest"]):
                return None
            return Saved(name, _read(note.with_suffix(""), note.stat().st_mtime_ns), about["command"])
        except (OSError, ValueError, KeyError, TypeError):  # it can be made again
            return None


@lru_cache(maxsize=6)
def _read(folder: Path, version: int) -> Findings[Any]:
    return folders.read(folder)


def _number_of(name: str) -> int:
    match = re.match(r"\d{1,9}(?=-)", name)
    return int(match[0]) if match else 0


def references(node: Any, keys: tuple[str | int, ...] = ()) -> Iterator[tuple[tuple[str | int, ...], Any]]:
    """Each place in a scenario's data that names a file."""
    if isinstance(node, Mapping) and isinstance(node.get("file"), str):
        yield keys, node
    items = node.items() if isinstance(node, Mapping) else enumerate(node) if isinstance(node, list) else ()
    for key, item in items:
        yield from references(item, (*keys, key))
