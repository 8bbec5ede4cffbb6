"""Giving each doubt its recommended answer, and finding the doubts that answers have settled."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

from circruns.analysis.choosing import choose_groups
from circruns.analysis.outcome import Outcome, battery_of, doubts_of, outcome_of
from circruns.analysis.preparing.asking import ORDER_OF_ASKING
from circruns.analysis.preparing.preparation import prepare
from circruns.choices import declared
from circruns.doubts import Advice, Doubt
from circruns.errors import InputError, Question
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


def answers_in_force(reader: Reader, tried: Attempt) -> list[tuple[Doubt, int | None]]:
    """The doubts about cells and design, whoever answered them, each with its answer's index, if any."""
    found: list[tuple[Doubt, int | None]] = []
    recipe, covered = tried.recipe, set[str]()
    for option in _answered_options(recipe):
        if option in covered:
            continue
        recommended = [doubt for doubt in tried.answered if option in doubt.answers[0].choices]
        for doubt in recommended or filter(None, [_doubt_settled_by(option, reader, recipe)]):
            index = 0 if recommended else _answer_given(doubt, option, recipe)
            covered |= doubt.options if index is None else set(doubt.answers[index].choices)
            if doubt.advice is not Advice.PLAIN:
                found.append((doubt, index))
    still_open = tried.end.doubts if isinstance(tried.end, Outcome) else []
    return found + [(doubt, None) for doubt in still_open if not doubt.has_recommendation]


def answers_before(recipe: Recipe, options: Collection[str]) -> dict[str, Any]:
    """Those about cells and design that are asked for before any of these options. Reading comes first."""
    if any(declared(Recipe)[option].choice.stage == "reading" for option in options):
        return {}
    earlier = set(takewhile(lambda option: option not in options, ORDER_OF_ASKING))
    return {name: getattr(recipe, name) for name in _answered_options(recipe) if name in earlier}


def _answered_options(recipe: Recipe) -> list[str]:
    answered = recipe.part("cells", "design")
    return [option for option in ORDER_OF_ASKING if option in answered]


def _answer_given(doubt: Doubt, option: str, recipe: Recipe) -> int | None:
    """The one that agrees with the recipe on this option, and on most of the others."""
    agreeing = {
        index: sum(getattr(recipe, name) == value for name, value in answer.choices.items())
        for index, answer in enumerate(doubt.answers)
        if option in answer.choices and answer.choices[option] == getattr(recipe, option)
    }
    return max(agreeing, key=agreeing.__getitem__, default=None)


def _doubt_settled_by(option: str, reader: Reader, recipe: Recipe) -> Doubt | None:
    """The one that would be raised without this choice and those that follow it."""
    chosen = _answered_options(recipe)
    before = recipe.unsaid(*chosen[chosen.index(option) :])
    with suppress(InputError):
        dataset = reader.dataset(before)
        study = prepare(dataset, choose_groups(dataset, before)[0], before)
        return next((doubt for doubt in doubts_of(study, battery_of(study)) if option in doubt.options), None)
    return None
