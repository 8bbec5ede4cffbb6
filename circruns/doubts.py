"""A reason, found in the data, why the verdict may be wrong, with the choices that settle it."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Literal

Kind = Literal[
    "columns", "unit", "cells",
    "repeats", "pairs", "flocks", "bursts", "rounding", "factor", "measurement", "order",
]  # fmt: skip


@dataclass(frozen=True)
class Answer:
    """`choices` are the fields of the recipe that the answer sets, by name."""

    label: str
    choices: Mapping[str, Any]


class Advice(Enum):
    """How far the first answer to a doubt can be trusted, and so who gives it."""

    PLAIN = auto()  # the data tell, so the page gives it without asking
    SAFE = auto()  # the page asks, with that answer given
    GUESS = auto()  # the page asks with nothing chosen; `--recommended` gives it, and says that it guessed
    NONE = auto()  # only the user can answer


@dataclass(frozen=True)
class Doubt:
    """What was found belongs in the `reason`, so that the `question` stays true when the data change.

    The texts may hold users' own. If it is about a few rows of the table, `places` are theirs.

    Of a doubt about the columns, sheet or layout, `undecided` are the choices that it only guesses. The page
    has controls of its own for those, and adds only the `warning`: the part of the reason that they omit.
    """

    kind: Kind
    question: str
    reason: str
    answers: tuple[Answer, ...]
    advice: Advice = Advice.SAFE
    places: tuple[int, ...] = ()
    undecided: tuple[str, ...] = ()
    warning: str = ""

    @property
    def has_recommendation(self) -> bool:
        return self.advice in (Advice.PLAIN, Advice.SAFE)

    @property
    def options(self) -> set[str]:
        """The fields of the recipe that any of its answers sets."""
        return {name for answer in self.answers for name in answer.choices}

    @property
    def text(self) -> str:
        return f"{self.question} {self.reason}"

    @property
    def as_answered(self) -> str:
        if self.advice is Advice.GUESS:
            return f"{self.question} The data cannot tell, so this is a guess: {self.answers[0].label}."
        return f"{self.question} Recommended answer: {self.answers[0].label}."
