"""Which column says what happened, and what each of its words means."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from fleetlife.core.errors import InputError, Question, suggest
from fleetlife.core.messages import common, logs, work_orders
from fleetlife.core.notices import Notice
from fleetlife.records.reading.orders import is_paperwork
from fleetlife.records.reading.vocabulary import (
    END,
    EVENTS,
    FAILURE,
    NO,
    OTHER,
    OVERHAUL,
    PM,
    UNKNOWN,
    YES,
    flag_meanings,
    in_place_of_a_mode,
    meaning,
)
from fleetlife.tables.contents import FEW_WORDS, content_of, lacking
from fleetlife.tables.table import Table, text_of
from fleetlife.tables.words import fold, is_missing, key, listed

_FAULT = re.compile(r"failure|fail|falla|fallo|averia")
_LOGGED = re.compile(r"end|fin|cierre|corte")
_STATUS = re.compile(r"failed|fallad[oa]|cens\w+|suspen\w+|observed|delta")
_SURVIVED = re.compile(
    r"suspen\w+|survived|alive|running|working|(en|in) (servicio|service|operacion)|operando|operativ[oa]|funcionando"
)
_OF_A_FAILURE = re.compile(r"\b(priori\w+|urgen\w+|severi\w+|criticidad|detec\w+|found|cause|causa|system|sistema)\b")
_STOPPED = re.compile(r"parada")
_TALLY = re.compile(
    r"((n|num|total|cum|cumulative) )?(fail|fails|failed|failure|fault|breakdown|falla|fallo|averia|falha)"
    r"( (count|total|qty|acumulad[oa]))?"
)


@dataclass
class Events:
    codes: np.ndarray
    """For each row, an index of `EVENTS`; or NO or PM, which depend on the other rows; or UNKNOWN."""
    column: int | None = None
    is_status: bool = False
    """Whether the header or the words are those of a lifetime's status."""
    mode_column: int | None = None
    words: dict[str, str] = field(default_factory=dict)
    """How each word was taken."""


def read_events(table: Table, given: Mapping[str, str]) -> Events:
    """What each row records. With no column to say, each is a failure."""
    told = {_spelling(str(word)): EVENTS.index(event) for word, event in given.items()}
    candidates = [(rank, column) for rank, column in table.candidates("event") if not table.is_empty(column)]
    if table.options.named("event") is None:
        candidates = [(rank, column) for rank, column in candidates if rank == 1 or not table.is_numbering(column)]
        candidates = [(rank, column) for rank, column in candidates if told or not counts_failures(table, column)]
    mode = table.find("mode")
    telling = [(rank, column) for rank, column in candidates if rank < 2 or _is_telling(table, column, told)]
    if not telling and table.options.named("event") is None:
        telling = [(2, column) for column in table.unrecognised() if _names_kinds_of_job(table, column)]
    if table.options.named("event") is None and not any(_has_failures(table, c, told) for _, c in telling):
        flags = [c for c in range(len(table.headers)) if c not in table.recast and _is_flag(table, c)]
        telling = [(2, column) for column in flags] or telling
    if mode is None and table.options.named("mode") is None:
        faults = (c for rank, c in candidates if (rank, c) not in telling and names_faults(table, c))
        mode = next(faults, None)
    if not telling:
        if told and (mode is None or not told.keys() & set(map(_spelling, {"*", *table.texts(mode)}))):
            raise lacking(table, "event", logs.OF_EVENTS(), "words", "yes or no")
        flags = [column for column in table.unrecognised() if _STOPPED.fullmatch(key(table.headers[column]))]
        unread = [column for _, column in candidates if column != mode and not is_paperwork(table, column)]
        return _all_failures(table, unread + [column for column in flags if len(table.words(column)) < 3], mode, told)
    # A column that says "Correctivo" or "Preventivo" tells more than a work order's status does.
    _, column = min(telling, key=lambda found: (found[0] > 1, not _has_failures(table, found[1], told), found))
    table.refuse_unsaved(column)
    texts = table.texts(column)
    codes = _meanings(table, column, Counter(texts), told)
    names = {**dict(enumerate(EVENTS)), NO: "no failure", PM: "pm"}
    words = {word: names[code] for word, code in list(codes.items())[:50] if code != UNKNOWN}
    # "Falla" over the words "Falla" and "Fin" heads a log's events. Over "Sí" and "No" it heads a status.
    is_logged = any(_LOGGED.match(fold(word)) for word, code in codes.items() if code == END)
    says_survived = any(code in (END, NO) for code in codes.values()) and not is_logged
    is_status = says_survived or bool(_STATUS.fullmatch(key(table.headers[column])))
    return Events(np.fromiter(map(codes.__getitem__, texts), int, len(texts)), column, is_status, mode, words)


def _is_flag(table: Table, column: int) -> bool:
    """Whether a column says yes or no under a header such as "Preventive"."""
    return bool(flag_meanings(table.headers[column])) and content_of(table, column) == "yes or no"


def names_faults(table: Table, column: int) -> bool:
    return bool(_FAULT.fullmatch(key(table.headers[column])))


def counts_failures(table: Table, column: int) -> bool:
    """Whether a header such as "fail" stands over numbers of failures, and not over a status of 0 and 1, or 1 and 2."""
    if not _TALLY.fullmatch(key(table.headers[column])) or table.is_numbering(column):
        return False
    words = {re.sub(r"[.,]0+$", "", word) for word in table.words(column)}
    if not words or not all(word.isdecimal() and len(word) < 10 for word in words):
        return False
    return len(words) > 2 or max(map(int, words)) > 2


def word_meaning(word: str, given: Mapping[str, str]) -> int:
    """What a word says by itself, or what the user said of it."""
    return _meaning(word, {_spelling(str(said)): EVENTS.index(event) for said, event in given.items()})


def _spelling(word: str) -> str:
    return word.strip() if re.fullmatch(r"\s*(\*|-\d+)\s*", word) else fold(word)


def _meaning(word: str, told: Mapping[str, int], *, qualified: bool = True) -> int:
    return told.get(_spelling(word), meaning(word, qualified=qualified))


def _is_telling(table: Table, column: int, told: Mapping[str, int]) -> bool:
    """Whether a column holds events, and not descriptions or the state of the paperwork."""
    counts = Counter(filter(None, map(text_of, table.sample(column))))
    meanings = {word: _meaning(word, told) for word in counts}
    if set(meanings.values()) <= {FAILURE, UNKNOWN}:  # "Falla eléctrica" beside "Fuga" names a mode, not a kind of job
        meanings = {word: _meaning(word, told, qualified=False) for word in counts}
    known = sum(count for word, count in counts.items() if word == "2" or meanings[word] != UNKNOWN)
    if 2 * known > counts.total() or _word_for_survivors(table, column):
        return True
    has_failures = not {FAILURE, YES}.isdisjoint(meanings.values())
    return len(counts) < FEW_WORDS and (has_failures or any(_spelling(word) in told for word in counts))


def _word_for_survivors(table: Table, column: int) -> str | None:
    """A word such as "censored". One such as "suspended" may be an order's status, unless each row is a life."""
    words = sorted(word for word in table.words(column) if len(word) < 30)
    if sure := next((word for word in words if re.fullmatch(r"(right )?cens[ou]r(ed|ad[oa]|a)?", fold(word))), None):
        return sure
    likely = next((word for word in words if _SURVIVED.fullmatch(fold(word))), None)
    if likely is None or table.candidates("order"):
        return None
    if units := table.candidates("unit"):
        return likely if len(set(table.cells(units[0][1]))) == len(table) else None
    return likely if table.candidates("in_service") or not table.candidates("date") else None


def _has_failures(table: Table, column: int, told: Mapping[str, int]) -> bool:
    return any(_meaning(word, told) in (FAILURE, YES) for word in table.words(column))


def _names_kinds_of_job(table: Table, column: int) -> bool:
    """Whether a column that no header pattern knows still tells failures from other rows."""
    words = table.words(column)
    if _OF_A_FAILURE.search(key(table.headers[column])):
        return False
    if words == {"0", "1"}:
        return bool(re.fullmatch(r"failures|fallas|fallos|averias", key(table.headers[column])))
    if len(words) < FEW_WORDS and _word_for_survivors(table, column):
        return True
    meanings = {meaning(word) for word in words if len(word) > 1} if len(words) < FEW_WORDS else set()
    return FAILURE in meanings and bool(meanings & {END, OVERHAUL, OTHER, PM})


def _all_failures(table: Table, unread: list[int], mode: int | None, told: Mapping[str, int]) -> Events:
    for column in unread[:2]:
        counts = Counter(table.texts(column)).most_common()
        shown = listed([_with_count(word[:30], count) for word, count in counts], most=6)
        header = table.headers[column]
        option = table.options.spell_column("event", header)
        table.notes.append(logs.ALL_FAILURES(header=header, words=shown, option=option))
    events = Events(np.full(len(table), FAILURE), mode_column=mode)
    if mode is not None:
        texts = table.texts(mode)
        codes = {text: code for text in set(texts) if len(text) > 2 and (code := in_place_of_a_mode(text)) != FAILURE}
        if "*" in told:
            codes = dict.fromkeys(set(texts), told["*"]) | codes
        codes |= {text: told[_spelling(text)] for text in set(texts) if _spelling(text) in told}
        blanks = [text for text in set(texts) if is_missing(text) and text not in codes and fold(text) != "unknown"]
        if blanks and "" in told:
            codes |= dict.fromkeys(blanks, told[""])
        elif blanks and _are_lives(table):
            codes |= dict.fromkeys(blanks, END)
            option = '--event "=end"'
            table.notes.append(work_orders.BLANKS_SURVIVED(header=table.headers[mode], option=option))
        events.is_status = codes.get("") == END or (END in codes.values() and _are_lives(table))
        events.codes = np.array([codes.get(text, FAILURE) for text in texts])
        events.words = {word: EVENTS[code] for word, code in sorted(codes.items())}
    return events


def _are_lives(table: Table) -> bool:
    """Whether each row is a unit of its own, with an age or a beginning."""
    units = table.candidates("unit")
    has_ages = any(table.candidates(role) for role in ("in_service", "time"))
    return bool(units) and has_ages and len(set(table.cells(units[0][1]))) == len(table)


def _with_count(word: str, count: int) -> Notice:
    return logs.WORD_COUNT(word=word, count=count) if word else logs.BLANK_COUNT(count=count)


def _meanings(table: Table, column: int, counts: Counter[str], told: Mapping[str, int]) -> dict[str, int]:
    spellings = {_spelling(word) for word in counts}
    untold = [word for word in counts if _spelling(word) not in told]
    for word in sorted(told.keys() - spellings - {"*"}):
        hint = suggest(word, untold[:200] or list(counts)[:200])
        if hint.is_a(common.DID_YOU_MEAN) and untold or spellings.isdisjoint(told):
            raise InputError(logs.NO_SUCH_WORD(header=table.headers[column], word=word, hint=hint).at("--event"))
        table.notes.append(logs.WORD_ABSENT(header=table.headers[column], word=word))  # as in next year's export
    codes = {word: _meaning(word, told) for word in counts}
    if "*" in told:
        codes |= {word: told["*"] for word, code in codes.items() if code in (UNKNOWN, PM)}
    _refuse_other_codings(table, column, codes)
    if YES in codes.values() and NO not in codes.values() and codes.get("") == UNKNOWN and "1" not in codes:
        codes[""] = NO  # A tick, or nothing.
    flag = flag_meanings(table.headers[column])
    if NO in codes.values():
        codes |= {word: YES for word in codes if fold(word) == "s" and "s" not in told}  # S/N
    swaps = {YES: flag[0], NO: flag[1]} if flag else {YES: FAILURE}
    codes = {word: swaps.get(code, code) for word, code in codes.items()}
    unknown = [word for word, code in codes.items() if code == UNKNOWN and word]
    survived = _word_for_survivors(table, column) if unknown and FAILURE not in codes.values() else None
    if survived and len(set(map(fold, unknown))) == 1 and not is_missing(unknown[0]):
        table.notes.append(work_orders.WORD_AS_FAILURE(word=unknown[0][:40], survived=survived))
        return codes | dict.fromkeys(unknown, FAILURE)
    if survived or sum(counts[word] for word in unknown) > len(table) // 100:
        words = listed([_with_count(repr(word[:40]), counts[word]) for word in unknown])
        where = _first(table, column, unknown[0])
        if survived:
            notice = work_orders.WORDS_BESIDE_CENSORED(where=where, words=words, survived=survived)
            raise Question(notice, [{"events": {"*": "failure"}}])
        notice = logs.UNCLEAR_WORDS(where=where, words=words, word=unknown[0][:40], others=EVENTS[1:])
        raise _about_words(notice, unknown, set(codes.values()))
    return codes


def _about_words(notice: Notice, unknown: list[str], known: set[int]) -> Question:
    """Beside a word for failures the others are likely other jobs. Beside routine work, a lone one is the failures."""
    words = unknown if len(unknown) <= FEW_WORDS else ["*"]
    meanings = ("other", "failure") if FAILURE in known else ("failure", "other")
    answers = [{"events": dict.fromkeys(words, one)} for one in meanings]
    is_likely = FAILURE in known or (len(unknown) == 1 and bool(known & {OTHER, PM, OVERHAUL}))
    return Question(notice, answers, None if is_likely else {"events": dict.fromkeys(words, "MEANING")})


def _refuse_other_codings(table: Table, column: int, codes: dict[str, int]) -> None:
    """With codes other than 0 and 1, what 1 means differs from one program to the next."""
    for word, code in codes.items():
        if code == UNKNOWN and re.fullmatch(r"-?\d(\.0*)?", word):
            ways = [{word: "failure", "1": "end"} if "1" in codes else {word: "failure"}, {word: "end"}]
            notice = logs.UNCLEAR_STATUS(where=_first(table, column, word), word=word)
            raise Question(notice, [{"events": way} for way in ways], {"events": dict.fromkeys(ways[0], "MEANING")})


def _first(table: Table, column: int, word: str) -> Notice:
    return table.where(table.texts(column).index(word), column)
