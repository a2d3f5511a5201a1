"""All that stops a fit, found in one go.

A refusal that options can settle is given its first answer, and the files are read again. That goes on until they
read, or only correcting a file will help. The other files are then tried alone.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from fleetlife.core.errors import InputError, Question
from fleetlife.core.messages import settings as says
from fleetlife.core.notices import Notice
from fleetlife.records.settings import Settings, command_line, merged
from fleetlife.results.files import OpenQuestion

T = TypeVar("T")
R = TypeVar("R")
_MOST_PROBLEMS = 12


@dataclass
class Inquiry(Generic[T]):
    stated: Settings
    """The options in force, those of a settings file included."""
    typed: Settings
    """Those that the command gave."""
    problems: list[InputError] = field(default_factory=list)
    found: T | None = None
    """What the files gave, with any questions answered. None if they did not read."""

    def __post_init__(self) -> None:
        self.tried = dict(self.stated)
        """With the first answer to each question."""

    def ask(self, whole: Callable[[Settings], T], alone: Sequence[Callable[[Settings], object]]) -> "Inquiry[T]":
        """`whole` reads all the files. Each of `alone` reads one."""
        self.found = self._through(whole)
        if self.found is None:
            for read in alone:
                self._through(read)
        return self

    def _through(self, read: Callable[[Settings], R]) -> R | None:
        while len(self.problems) < _MOST_PROBLEMS:
            try:
                return read(self.tried)
            except InputError as error:
                if any(error.notices == known.notices for known in self.problems):
                    return None
                self.problems.append(error.with_traceback(None))
                if not isinstance(error, Question):
                    return None
                self.tried = merged(self.tried, error.answers[0], adding=True)
        return None

    @property
    def _questions(self) -> list[Question]:
        return [problem for problem in self.problems if isinstance(problem, Question)]

    def command(self) -> str:
        """As it was typed, with an answer to each question."""
        settings = dict(self.typed)
        for question in self._questions:
            answer = question.answers[0] if question.blank is None else question.blank
            # A flag's conditions take the place of a file's, so those come along.
            kept = {name: self.stated[name] for name in answer if name.endswith("where") and name in self.stated}
            settings = merged(kept | settings, answer, adding=True)
        return command_line(settings)

    def notices(self) -> list[Notice]:
        """Each problem, and last the command, if that can settle any."""
        said = [notice for problem in self.problems for notice in problem.notices]
        if not any(question.blank != {} for question in self._questions):
            return said
        if any(not isinstance(problem, Question) or problem.blank == {} for problem in self.problems):
            said.append(says.CORRECT_FIRST())
        has_blanks = any(question.blank for question in self._questions)
        return [*said, says.FILL_IN() if has_blanks else says.LIKELIEST(), says.COMMAND(command=self.command())]

    def refusal(self) -> InputError:
        return InputError(*self.notices())

    def open_questions(self) -> list[OpenQuestion]:
        return [
            {
                "notices": [notice.to_data() for notice in problem.notices],
                "answers": [dict(answer) for answer in problem.answers] if isinstance(problem, Question) else [],
                "is_advised": isinstance(problem, Question) and problem.blank is None,
            }
            for problem in self.problems
        ]
