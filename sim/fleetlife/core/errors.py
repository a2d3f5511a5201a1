"""The errors that Fleetlife raises on purpose."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

from fleetlife.core.messages import common
from fleetlife.core.notices import VERBATIM, Message, Notice

_MOST_CHOICES = 30


class WordedError(Exception):
    """An error with a notice for each line. `str` gives them in English."""

    def __init__(self, *notices: Notice | str) -> None:
        self.notices = tuple(item if isinstance(item, Notice) else VERBATIM(text=str(item)) for item in notices)
        super().__init__(self.text())

    def text(self, lang: str = "en") -> str:
        """The message in English ("en") or Spanish ("es")."""
        return "\n".join(notice.text(lang) for notice in self.notices)

    def has(self, *messages: Message) -> bool:
        return any(notice.is_a(*messages) for notice in self.notices)


class InputError(WordedError, ValueError):
    """Something the user gave is wrong. The message names the place and the fix."""


Answer = Mapping[str, Any]
"""Some keywords of the function that refused."""


class Question(InputError):
    """A refusal that options can settle.

    Each of the `answers` does. The first is advised, unless only the user can know: `blank` then has the same
    options, with a word in capitals where the answer goes. It is empty where the file had better be corrected.
    """

    def __init__(self, notice: Notice, answers: Sequence[Answer], blank: Answer | None = None) -> None:
        super().__init__(notice)
        self.answers = list(answers)
        self.blank = blank


class EngineMismatchError(WordedError, RuntimeError):
    """The compiled engine and SimPy gave different numbers for the same replication."""


class JitDisabledError(RuntimeError):
    """Numba has been told to compile nothing."""


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put a file's name or a key before each line of an input error that does not begin with it."""
    try:
        yield
    except InputError as error:
        notices = [notice.without(place).at(place) for notice in error.notices]
        if isinstance(error, Question):
            raise Question(notices[0], error.answers, error.blank) from None
        raise InputError(*notices) from None


def suggest(word: str, choices: Iterable[str]) -> Notice:
    """A sentence that offers the choice nearest to a word that is not among them, or else lists them."""
    known = list(choices)
    folded = {choice.lower(): choice for choice in known}
    word = word[:100].lower()
    nearest = get_close_matches(word, folded, n=1) or [c for c in folded if len(word) > 2 and word in c]
    if nearest:
        return common.DID_YOU_MEAN(choice=folded[nearest[0]])
    if not known:
        return common.NO_CHOICES()
    if len(known) > _MOST_CHOICES:
        known[_MOST_CHOICES:] = ["..."]
    return common.CHOOSE_FROM(choices=known)
