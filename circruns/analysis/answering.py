"""Giving doubts their recommended answers, and keeping those that a page has put to its user."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

from circruns.analysis.outcome import Outcome, outcome_of
from circruns.analysis.preparing.asking import ORDER_OF_ASKING
from circruns.choices import declared
from circruns.doubts import Advice, Doubt
from circruns.errors import InputError, Question, Undecided
from circruns.reading.dataset import Dataset
from circruns.reading.reader import Reader
from circruns.recipe import READING, Recipe
from circruns.stats.relabelling.rounds import Screen

ORDER = ("axial", *ORDER_OF_ASKING)


@dataclass(frozen=True)
class Attempt:
    """How far an analysis got. `recipe` holds the recommended answers to the doubts in `answered`."""

    recipe: Recipe
    answered: tuple[Doubt, ...]
    end: Outcome | InputError

    def outcome(self) -> Outcome:
        if isinstance(self.end, Outcome):
            return self.end
        self.end.args = (" ".join([*(doubt.as_answered for doubt in self.answered), str(self.end)]),)
        raise self.end


def analyse_file(data: bytes, recipe: Recipe) -> Outcome:
    return attempt(Reader(data), recipe).outcome()


def analyse(dataset: Dataset, recipe: Recipe, screen: Screen | None = None) -> Outcome:
    return attempt(dataset, recipe, screen).outcome()


def attempt(
    source: Reader | Dataset, recipe: Recipe, screen: Screen | None = None, *, may_guess: bool = True
) -> Attempt:
    """Doubts are answered one at a time, as each answer can change what the later ones would find."""
    answered: tuple[Doubt, ...] = ()
    try:
        while recipe.recommended and isinstance(found := _first_doubt(source, recipe, screen), Doubt):
            if found.undecided and not may_guess:
                raise Undecided(found)
            following = recipe.answered(found.answers[0])
            rereads = following.only(*READING) != recipe.only(*READING)
            has_answer = found.has_recommendation or (found.advice is Advice.GUESS and may_guess)
            if not has_answer or following == recipe or (rereads and isinstance(source, Dataset)):
                break
            recipe, answered = following, (*answered, found)
        if not (recipe.recommended and isinstance(found, Outcome)):
            found = outcome_of(_dataset(source, recipe), recipe, screen)
    except InputError as error:
        return Attempt(recipe, answered, error.with_traceback(None))
    return Attempt(recipe, answered, replace(found, answered=answered))


def _dataset(source: Reader | Dataset, recipe: Recipe) -> Dataset:
    return source if isinstance(source, Dataset) else source.dataset(recipe)


def _first_doubt(source: Reader | Dataset, recipe: Recipe, screen: Screen | None) -> Doubt | Outcome:
    try:
        if isinstance(source, Reader) and (doubts := source.roles(recipe).doubts):
            return doubts[0]  # before any values are read, which its answer would have read again
        outcome = outcome_of(_dataset(source, recipe), recipe, screen, most_doubts=1)
    except Question as question:
        if question.doubt is None:
            raise
        return question.doubt
    return outcome.doubts[0] if outcome.doubts else outcome


def answers_before(recipe: Recipe, options: Collection[str]) -> dict[str, Any]:
    """Those about cells and design that are asked for before any of these options. Reading comes first."""
    if any(declared(Recipe)[option].choice.stage == "reading" for option in options):
        return {}
    answered = recipe.part("cells", "design")
    earlier = takewhile(lambda option: option not in options, ORDER_OF_ASKING)
    return {option: answered[option] for option in earlier if option in answered}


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
    return tuple(sorted(every, key=lambda each: _place_in_order(each.doubt)))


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


def _place_in_order(doubt: Doubt) -> int:
    return max(map(ORDER.index, doubt.answers[-1].choices))


def _premise(doubt: Doubt, in_force: Recipe) -> Recipe:
    later = [option for option in ORDER[_place_in_order(doubt) :] if option not in ("samples", "groups")]
    return in_force.only(*READING, "groups", "design").unsaid("recommended", *doubt.options, *later)
