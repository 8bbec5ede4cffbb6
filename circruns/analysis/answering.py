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

# The choices that the page's questions can settle, in their order
PAGE_ORDER = ("axial", *ORDER_OF_ASKING)


# Giving the recommended answers


@dataclass(frozen=True)
class Attempt:
    """How far an analysis got."""

    recipe: Recipe  # with the recommended answers that were given
    answered: tuple[Doubt, ...]  # the doubts that got those answers
    end: Outcome | InputError

    def outcome(self) -> Outcome:
        """Returns the outcome, or raises the error, with the answers that led to it before its message."""
        if isinstance(self.end, Outcome):
            return self.end
        answers = [doubt.as_answered for doubt in self.answered]
        self.end.args = (" ".join([*answers, str(self.end)]),)
        raise self.end


def analyse_file(data: bytes, recipe: Recipe) -> Outcome:
    return attempt(Reader(data), recipe).outcome()


def analyse(dataset: Dataset, recipe: Recipe, screen: Screen | None = None) -> Outcome:
    return attempt(dataset, recipe, screen).outcome()


def attempt(
    source: Reader | Dataset, recipe: Recipe, screen: Screen | None = None, *, may_guess: bool = True
) -> Attempt:
    """Analyses the source, with the recommended answers if the recipe asks for them. Raises no InputError.

    Doubts are answered one at a time, as each answer can change what the later checks find. The first that
    cannot be answered stays open, with all after it.
    """
    answered: tuple[Doubt, ...] = ()
    try:
        while recipe.recommended:
            doubt = _first_doubt_or_outcome(source, recipe, screen)
            if isinstance(doubt, Outcome):  # none is left
                return Attempt(recipe, answered, end=replace(doubt, answered=answered))
            if doubt.undecided and not may_guess:
                raise Undecided(doubt)
            if not _can_answer(doubt, source, recipe, may_guess=may_guess):
                break
            recipe = recipe.answered(doubt.answers[0])
            answered = (*answered, doubt)
        outcome = outcome_of(_dataset(source, recipe), recipe, screen)
    except InputError as error:
        return Attempt(recipe, answered, end=error.with_traceback(None))  # whose frames would hold the data
    return Attempt(recipe, answered, end=replace(outcome, answered=answered))


def _first_doubt_or_outcome(
    source: Reader | Dataset, recipe: Recipe, screen: Screen | None
) -> Doubt | Outcome:
    """The first doubt that the recipe leaves open, or the outcome if there is none."""
    try:
        # A doubt about the columns comes before any values are read, as its answer has them read again.
        if isinstance(source, Reader) and (doubts := source.roles(recipe).doubts):
            return doubts[0]
        outcome = outcome_of(_dataset(source, recipe), recipe, screen, most_doubts=1)
    except Question as question:
        if question.doubt is None:
            raise
        return question.doubt
    return outcome.doubts[0] if outcome.doubts else outcome


def _can_answer(doubt: Doubt, source: Reader | Dataset, recipe: Recipe, *, may_guess: bool) -> bool:
    """May the doubt's first answer be given unasked, and can it take effect?"""
    if not (doubt.has_recommendation or (doubt.advice is Advice.GUESS and may_guess)):
        return False
    with_answer = recipe.answered(doubt.answers[0])
    if with_answer == recipe:  # the doubt would come back for ever
        return False
    needs_new_reading = with_answer.only(*READING) != recipe.only(*READING)
    return isinstance(source, Reader) or not needs_new_reading


def _dataset(source: Reader | Dataset, recipe: Recipe) -> Dataset:
    return source if isinstance(source, Dataset) else source.dataset(recipe)


# Keeping the questions of a page. An answered doubt is no longer raised, but must stay on show.


@dataclass(frozen=True)
class Asked:
    """A doubt that the page has put to its user."""

    doubt: Doubt
    premise: Recipe  # the choices under which it was raised

    def is_current(self, in_force: Recipe) -> bool:
        """Do those choices still hold? Under others, the doubt's reason may be untrue."""
        return self.premise == _premise(self.doubt, in_force)


def asked_by_now(
    earlier: Iterable[Asked], said: Recipe, tried: Attempt, in_force: Recipe
) -> tuple[Asked, ...]:
    """The questions to show, in order: those that this attempt raised, and earlier ones that were answered.

    `said` holds the user's own choices, and `in_force` also those that were made for them.
    """
    still_open = tried.end.doubts if isinstance(tried.end, Outcome) else []
    # A doubt with a recommendation is open only because it waits for an earlier one, so it is not shown.
    for_the_user = takewhile(lambda doubt: not doubt.has_recommendation, still_open)
    raised = [doubt for doubt in (*tried.answered, *for_the_user) if _is_shown_as_question(doubt)]
    questions = [
        asked
        for asked in earlier
        if _is_answered(asked.doubt, said) and not _is_raised_anew(asked.doubt, raised)
    ]
    questions += [Asked(doubt, _premise(doubt, in_force)) for doubt in raised]
    return tuple(sorted(questions, key=lambda asked: _index_in_page_order(asked.doubt)))


def answers_before(recipe: Recipe, options: Collection[str]) -> dict[str, Any]:
    """The recipe's choices about cells and design that are asked for before any of these options."""
    if any(declared(Recipe)[option].choice.stage == "reading" for option in options):
        return {}  # nothing comes before the reading
    choices = recipe.part("cells", "design")
    earlier = takewhile(lambda option: option not in options, ORDER_OF_ASKING)
    return {option: choices[option] for option in earlier if option in choices}


def answer_given(doubt: Doubt, recipe: Recipe) -> int | None:
    """The index of the doubt's answer whose choices the recipe holds, if any."""
    for index, answer in enumerate(doubt.answers):
        if all(_holds(recipe, option, value) for option, value in answer.choices.items()):
            return index
    return None


def _holds(recipe: Recipe, option: str, value: object) -> bool:
    if option == "missing" and isinstance(value, tuple):  # a later doubt may have added its own code
        return set(value) <= set(recipe.missing)
    return bool(getattr(recipe, option) == value)


def _is_shown_as_question(doubt: Doubt) -> bool:
    """Plain answers are given unasked, and the columns and the unit have controls that are always on show."""
    return doubt.advice is not Advice.PLAIN and doubt.options <= set(PAGE_ORDER)


def _is_answered(doubt: Doubt, said: Recipe) -> bool:
    """Has the user made a choice that settles the doubt? That is the first choice of any of its answers."""
    settling_options = {next(iter(answer.choices)) for answer in doubt.answers}
    return not settling_options.isdisjoint(said.part())


def _is_raised_anew(doubt: Doubt, raised: list[Doubt]) -> bool:
    """Does one of the `raised` doubts take this one's place?"""
    if doubt.kind == "cells":  # the only kind of which there can be several
        return any(new.kind == "cells" and new.question == doubt.question for new in raised)
    return any(new.kind == doubt.kind for new in raised)


def _index_in_page_order(doubt: Doubt) -> int:
    """Where a doubt stands, by its last answer. That one declines, and so sets nothing but what is asked."""
    return max(PAGE_ORDER.index(option) for option in doubt.answers[-1].choices)


def _premise(doubt: Doubt, in_force: Recipe) -> Recipe:
    """The choices on which a doubt rests: the reading, the groups, and what is asked before it."""
    from_here_on = PAGE_ORDER[_index_in_page_order(doubt) :]
    later = [option for option in from_here_on if option not in ("samples", "groups")]
    return in_force.only(*READING, "groups", "design").unsaid("recommended", *doubt.options, *later)
