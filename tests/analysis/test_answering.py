"""Giving the recommended answers, and keeping the questions of a page."""

from dataclasses import replace

import numpy as np
import pytest

from circruns import InputError
from circruns.analysis.answering import answer_given, answers_before, asked_by_now, attempt
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from tests.analysis.studies import compare, table


def birds_rounded_unequally():
    """Twelve birds of eight trials. Only the first group was read to 10°."""
    rng = np.random.default_rng(0)
    rows = [
        (group, f"{group}{bird}", step * round(rng.normal(180, 50) / step))
        for group, step in (("a", 10), ("b", 1))
        for bird in range(6)
        for _ in range(8)
    ]
    return Reader(table("group,bird,bearing", rows).encode())


def test_the_recommended_answers_are_given_in_the_order_of_asking():
    tried = attempt(birds_rounded_unequally(), Recipe(recommended=True))
    assert [doubt.kind for doubt in tried.answered] == ["repeats", "rounding"]
    assert (tried.recipe.individual, tried.recipe.round) == (("bird",), "10")
    assert tried.outcome().doubts == []


def test_an_answered_question_stays_on_show_and_a_later_one_then_rests_on_its_answer():
    reader = birds_rounded_unequally()
    first = attempt(reader, Recipe(recommended=True))
    repeats, rounding = asked_by_now((), Recipe(), first, first.recipe)

    said = Recipe(individual=())
    second = attempt(reader, replace(said, recommended=True))
    shown = asked_by_now((repeats, rounding), said, second, second.recipe)
    assert [asked.doubt.kind for asked in shown] == ["repeats", "rounding"]
    assert repeats.doubt.answers[answer_given(repeats.doubt, said)].label == "No, the rows are independent"
    assert answer_given(rounding.doubt, said) is None
    assert repeats.is_current(second.recipe)
    assert not rounding.is_current(second.recipe)


def test_only_earlier_answers_are_kept_before_a_choice():
    recipe = Recipe(thin=30, individual=("bird",), round="10")
    assert answers_before(recipe, ["within"]) == {"thin": 30, "individual": ("bird",)}
    assert answers_before(recipe, ["unit"]) == {}


def test_an_error_names_the_recommended_answers_that_led_to_it():
    rows = [("a", "A1", 10), ("a", "A1", 20), ("b", "B1", 50), ("b", "B1", 70), ("b", "B2", 90)]
    with pytest.raises(InputError, match=r"Recommended answer: Yes, test by “bird”\. “a” has only one"):
        compare(table("group,bird,bearing", rows), group="group", recommended=True)
