"""The user's own table, beside the questions."""

import pytest

from tests.analysis.studies import table
from tests.reference import SHEETS
from tests.ui.driving import (
    choose,
    confirmed,
    headline,
    own_table,
    rows_asked_about,
    uploaded,
    words,
)


@pytest.mark.parametrize(
    ("header", "usual", "odd"),
    [("bearing", "{}", "880"), ("time", "3:{:02}", "25:30"), ("direction,speed", "{},2", "0,0")],
)
def test_the_rows_that_a_question_is_about_come_first(header, usual, odd):
    rows = [("ab"[at % 2], odd if at in (80, 95) else usual.format(1 + at % 50)) for at in range(100)]
    app = uploaded("d.csv", table(f"group,{header}", rows).encode())
    assert rows_asked_about(app) == {0: 82, 1: 97}
    assert rows_asked_about(choose(app, "cells1", 1)) == {0: 82, 1: 97}


def test_an_unreadable_cell_comes_first_in_the_table_and_plain_ones_get_no_reading():
    assert own_table(uploaded("typo.csv"))["bearing"][:2] == [
        {"text": "3O", "remark": "skipped: unreadable", "mark": "suspect"},
        {"text": "10"},
    ]


def test_the_chosen_column_moves_to_the_front_of_the_table():
    app = choose(uploaded("d.csv", (SHEETS / "rival_angles.csv").read_bytes()), "values", "abs_heading")
    assert (list(own_table(app))[:2], headline(app)) == (["group", "abs_heading"], "")
    assert "“abs_heading” by “group”" in words(confirmed(app))
