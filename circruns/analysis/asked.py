"""The doubts that a page has put to its user. Each stays for as long as its answer is in force."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile

from circruns.analysis.answering import Attempt
from circruns.analysis.outcome import Outcome
from circruns.analysis.preparing.asking import ORDER_OF_ASKING
from circruns.doubts import Advice, Doubt
from circruns.recipe import READING, Recipe

ORDER = ("axial", *ORDER_OF_ASKING)


@dataclass(frozen=True)
class Asked:
    """`premise` holds the choices under which the doubt was raised. Its reason may be untrue under others."""

    doubt: Doubt
    premise: Recipe

    def is_current(self, in_force: Recipe) -> bool:
        return self.premise == _premise(self.doubt, in_force)


def asked_by_now(
    earlier: Iterable[Asked], said: Recipe, tried: Attempt, in_force: Recipe
) -> tuple[Asked, ...]:
    """In the order of asking. `said` holds the user's own choices, and `in_force` all that were made."""
    still_open = tried.end.doubts if isinstance(tried.end, Outcome) else []
    # Those after an open one have no answer yet, since they rest on its answer.
    waiting = takewhile(lambda doubt: not doubt.has_recommendation, still_open)
    raised = [doubt for doubt in (*tried.answered, *waiting) if _is_put(doubt)]
    answered = [
        each for each in earlier if _is_answered(each.doubt, said) and not _is_raised_anew(each.doubt, raised)
    ]
    every = [*answered, *(Asked(doubt, _premise(doubt, in_force)) for doubt in raised)]
    return tuple(sorted(every, key=lambda each: _turn(each.doubt)))


def answer_given(doubt: Doubt, recipe: Recipe) -> int | None:
    """The index of the one that the recipe holds."""
    for index, answer in enumerate(doubt.answers):
        if all(_holds(recipe, option, value) for option, value in answer.choices.items()):
            return index
    return None


def _holds(recipe: Recipe, option: str, value: object) -> bool:
    if option == "missing" and isinstance(value, tuple):  # a later doubt may have added its own code
        return set(value) <= set(recipe.missing)
    return bool(getattr(recipe, option) == value)


def _is_put(doubt: Doubt) -> bool:
    """The columns and the unit have controls that are always on show."""
    return doubt.advice is not Advice.PLAIN and doubt.options <= set(ORDER)


def _is_answered(doubt: Doubt, said: Recipe) -> bool:
    """An answer's first choice is the one that settles it."""
    return any(next(iter(answer.choices)) in said.part() for answer in doubt.answers)


def _is_raised_anew(doubt: Doubt, raised: list[Doubt]) -> bool:
    """Only the cells can raise several doubts of one kind."""
    return any(
        new.kind == doubt.kind and (new.kind != "cells" or new.question == doubt.question) for new in raised
    )


def _turn(doubt: Doubt) -> int:
    return max(map(ORDER.index, doubt.answers[-1].choices))


def _premise(doubt: Doubt, in_force: Recipe) -> Recipe:
    later = [option for option in ORDER[_turn(doubt) :] if option not in ("samples", "groups")]
    return in_force.only(*READING, "groups", "design").unsaid("recommended", *doubt.options, *later)
