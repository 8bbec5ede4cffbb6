"""Giving each doubt its recommended answer."""

from collections.abc import Collection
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
