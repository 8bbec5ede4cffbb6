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
    """One way to settle a doubt. `choices` are the fields of the recipe that it sets, by name."""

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
    """A question for the user, with the answers to choose from. Its texts may hold users' own."""

    kind: Kind
    question: str  # without what was found, so that it stays true when the data change
    reason: str  # what was found
    answers: tuple[Answer, ...]  # the `advice` is about the first
    advice: Advice = Advice.SAFE
    places: tuple[int, ...] = ()  # of the rows in the table, if it is about a few
    # Only for a doubt about the columns, sheet or layout, for which the page has controls of its own:
    undecided: tuple[str, ...] = ()  # the choices that are mere guesses
    warning: str = ""  # the part of the reason that those controls do not show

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
        """The note which tells the user that the first answer was given on their behalf."""
        if self.advice is Advice.GUESS:
            return f"{self.question} The data cannot tell, so this is a guess: {self.answers[0].label}."
        return f"{self.question} Recommended answer: {self.answers[0].label}."
