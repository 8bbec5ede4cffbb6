"""A reason, found in the data, why the verdict may be wrong, with the choices that settle it."""

from collections.abc import Mapping
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Doubt:
    """The recommended answer comes first, if it `has_recommendation`.

    If that answer `is_plain`, the page gives it without asking. If it only `has_guess`, that comes first, and
    `--recommended` takes it, but the page does not. The texts may hold users' own.
    """

    kind: Kind
    question: str
    reason: str
    answers: tuple[Answer, ...]
    is_plain: bool = False
    has_recommendation: bool = True
    has_guess: bool = False

    @property
    def options(self) -> set[str]:
        """The fields of the recipe that any of its answers sets."""
        return {name for answer in self.answers for name in answer.choices}

    @property
    def text(self) -> str:
        return f"{self.question} {self.reason}"

    @property
    def as_answered(self) -> str:
        if self.has_guess:
            return f"{self.question} The data cannot tell, so this is a guess: {self.answers[0].label}."
        return f"{self.question} Recommended answer: {self.answers[0].label}."
