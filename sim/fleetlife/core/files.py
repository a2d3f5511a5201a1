"""Users' files: reading them however their editor or spreadsheet saved them, and never writing over them."""

import codecs
import os
import re
import uuid
from contextlib import suppress
from pathlib import Path

from fleetlife.core.errors import InputError, suggest
from fleetlife.core.messages import common

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTINUATION = re.escape(bytes(range(0x80, 0xC0)).decode("cp1252", errors="ignore"))
_MISREAD_UTF8 = re.compile(f"[ÂÃ][{_CONTINUATION}]|â[{_CONTINUATION}]{{2}}")
_UNDECODED = re.compile("[\ud800-\udfff]")


def read_bytes(path: Path, limit: int) -> bytes:
    """The contents of a file of at most `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        siblings = [p.name for p in path.parent.glob("*") if p.suffix == path.suffix]
        hint = suggest(path.name, siblings) if siblings else common.CHECK_THE_NAME()
        raise InputError(common.NO_SUCH_FILE(hint=hint).at(path)) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(common.UNREADABLE_FILE(reason=reason).at(path)) from None
    if len(data) > limit:
        raise InputError(common.FILE_TOO_LARGE(megabytes=limit / 1e6).at(path))
    return data


def decode(data: bytes, source: str) -> str:
    """Text from UTF-8, UTF-16 or Windows-1252, by fixed rules: detectors misread short files."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings:
        head = data[:4096]
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) // 4:
            encodings = ["utf-16-le" if odd > even else "utf-16-be"]
        else:
            encodings = ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return _mended(text)
    raise InputError(common.NOT_TEXT().at(source))


def _mended(text: str) -> str:
    """One Windows-1252 byte in a UTF-8 file makes the whole of it decode as Windows-1252. Undo that for the rest."""
    if not any(lead in text for lead in "ÂÃâ"):
        return text
    return _MISREAD_UTF8.sub(lambda match: match[0].encode("cp1252").decode("utf-8", errors="replace"), text)


def legible(name: str) -> str:
    """A file's name as text that can be written. Bytes that the system could not decode are taken as Windows-1252."""
    if name.isascii():
        return name
    return _UNDECODED.sub(lambda match: bytes([ord(match[0]) & 0xFF]).decode("cp1252", errors="replace"), name)


def check_new(path: object, option: str) -> None:
    """Refuse, before any long work, a new file that could not be written after it."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in str(path):
        raise InputError(common.NOT_A_FILE_NAME(value=repr(path)).at(option))
    if os.path.lexists(path):
        raise InputError(common.FILE_EXISTS(path=path).at(option))
    nearest = next(folder for folder in Path(path).absolute().parents if os.path.lexists(folder))
    if not (os.path.isdir(nearest) and os.access(nearest, os.W_OK)):
        raise InputError(common.FOLDER_NOT_WRITABLE(path=path, folder=nearest).at(option))


def write_new(path: str | os.PathLike[str], data: bytes, option: str) -> None:
    """Write a file that is not there yet, whole or not at all, even if the process is killed."""
    check_new(path, option)
    target = Path(path)
    part = target.with_name(f".fleetlife-{uuid.uuid4().hex[:12]}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with part.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        try:
            os.link(part, target)  # unlike a rename, it never replaces a file
        except OSError:  # the name has been taken, or the file system has no hard links
            check_new(path, option)
            part.rename(target)
    except OSError as error:
        raise InputError(common.FILE_NOT_WRITTEN(path=path, reason=error.strerror).at(option)) from None
    finally:
        with suppress(OSError):
            part.unlink()


def write_once(path: str | os.PathLike[str], data: bytes, option: str) -> None:
    """Write a new file. One that already has these contents is left as it is."""
    if not (os.path.isfile(path) and os.path.getsize(path) == len(data) and Path(path).read_bytes() == data):
        write_new(path, data, option)
