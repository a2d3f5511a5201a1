"""The errors that Fleetlife raises on purpose."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Something the user gave is wrong. The message names the place and the fix."""


class EngineMismatchError(RuntimeError):
    """The compiled engine and SimPy gave different numbers for the same replication."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the choice nearest to a word that is not among them, or else lists them."""
    known = list(choices)
    folded = {choice.lower(): choice for choice in known}
    word = word[:100].lower()
    nearest = get_close_matches(word, folded, n=1) or [c for c in folded if len(word) > 2 and word in c]
    if nearest:
        return f'Did you mean "{folded[nearest[0]]}"?'
    if not known:
        return "There are none."
    return f"Choose from: {', '.join(known[:30])}{', ...' if len(known) > 30 else ''}."
