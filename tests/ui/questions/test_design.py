"""The doubts about cells and design, each with one control."""

import re
from collections import Counter

import pytest

from circruns.analysis import answering
from tests.analysis.preparing.test_flocks import HEADER, flocks
from tests.analysis.studies import table
from tests.reading.positions.test_ids import stations
from tests.reference import FINDINGS, SHEETS, STUDIES
from tests.ui.driving import (
    OTHER,
    choose,
    confirmed,
    downloads,
    finding,
    guessed,
    headline,
    more,
    name_of,
    own_table,
    pasted,
    plan,
    press,
    study,
    tab,
    unfold,
    uploaded,
    widget,
    words,
    work_of,
)


def names_on_page(app):
    return Counter(filter(None, map(name_of, unfold(app, "more"))))


@pytest.mark.parametrize(
    ("path", "doubt", "controls"),
    [
        (FINDINGS / "flocks.csv", "flocks", ["flocks_choice"]),
        (FINDINGS / "two_arcs_in_one_half.csv", "unit1", ["axial"]),
        (FINDINGS / "thin_within_the_id.csv", "bursts", ["thin", "thin_by", "individual"]),
        (STUDIES / "numbers_restart.csv", "pairs", ["individual", "paired_choice"]),
        (STUDIES / "unequal_rounding.csv", "rounding", ["round"]),
        (STUDIES / "uneven_sites.csv", "factor", ["within"]),
        (SHEETS / "odd_code.csv", "cells1", ["missing"]),
    ],
    ids=lambda given: getattr(given, "name", ""),
)
def test_an_answered_doubt_stays_and_is_the_only_control_for_its_question(path, doubt, controls, monkeypatch):
    app = choose(guessed(uploaded(path.name, path.read_bytes())), doubt, 1)
    asked = widget(app, doubt).label
    confirmed(guessed(app))
    monkeypatch.setattr(answering, "outcome_of", None)  # coming back analyses nothing
    names = names_on_page(press(app, "change"))
    assert (widget(app, doubt).label, widget(app, doubt).value) == (asked, 1)
    assert not names.keys() & set(controls)
    assert set(names.values()) == {1}


def test_another_answer_is_given_in_the_doubt_itself():
    app = choose(choose(study("unequal_rounding.csv"), "rounding", OTHER), "round", "30")
    assert plan(app).endswith("rounded to 30°.")
    press(confirmed(app), "change")
    assert (widget(app, "rounding").value, names_on_page(app)["round"]) == (OTHER, 1)
    assert "round" not in names_on_page(choose(app, "rounding", 0))


def test_a_reason_is_not_shown_for_rows_that_it_was_not_about():
    app = press(confirmed(study("repeats.csv")), "change")
    assert "tend to be alike" in words(app)
    column = work_of(app).recipe.individual[0]
    more(app, "filters", [column]).session_state["more"] = True
    choose(app, "range0>=", "2")
    assert (widget(app, "repeats").value, "tend to be alike" in words(app)) == (0, False)


def test_the_answers_of_a_saved_study_are_on_show():
    name, make = downloads(confirmed(choose(study("numbers_restart.csv"), "pairs", 1)))["Save study"]
    app = press(uploaded(name, make()), "change")
    assert (widget(app, "individual").value, widget(app, "paired_choice").value) == (["Beetle"], False)


def test_a_merge_of_ids_can_be_refused():
    app = choose(uploaded("d.csv", stations("mass,wing", lambda *_: (20, 70)).encode()), "group", "habitat")
    assert "a (4 stations)" in plan(app)
    assert "a (5 stations)" in plan(choose(app, "keep_apart", ["H01"]))
    assert "a (4 stations)" in plan(choose(app, "keep_apart", []))


@pytest.mark.parametrize("page", [None, "explore"])
def test_flocks_are_asked_about_with_the_answer_given(page):
    app = finding("flocks.csv", page)
    assert ("of a row move together?" in words(app), widget(app, "flocks").value) == (True, 0)
    assert headline(confirmed(app)).startswith("No evidence")
    assert headline(confirmed(choose(press(app, "change"), "flocks", 1))).startswith("The two samples differ")


def test_counts_on_a_grid_are_asked_about_with_nothing_chosen():
    app = uploaded("grid.csv", table(HEADER, flocks(step=30)).encode())
    assert (widget(app, "flocks").value, app.button(key="confirm").disabled) == (None, True)
    assert "Flocks" in words(confirmed(choose(app, "flocks", 1)))


def test_a_track_must_be_answered_by_the_user():
    app = study("tracks.csv")
    assert widget(app, "order").value is None
    assert app.button(key="confirm").disabled
    assert headline(
        confirmed(choose(app, "order", widget(app, "order").options.index("Yes, count every row")))
    )


def test_all_doubts_stand_on_one_screen_with_no_p_and_follow_an_earlier_answer():
    app = study("numbers_restart.csv")
    assert [(name_of(radio), radio.value) for radio in app.radio] == [("repeats", 0), ("pairs", None)]
    assert not re.search(r"\bp [=<≤]", words(app))
    assert "p = 0.39" in words(confirmed(choose(app, "pairs", 0)))
    assert "p = 0.27" in words(confirmed(choose(press(app, "change"), "pairs", 1)))
    choose(press(app, "change"), "repeats", 1)
    assert [(name_of(radio), radio.value) for radio in app.radio] == [("repeats", 1)]
    assert "Each record counts" in words(tab(confirmed(app), "Data"))


def test_common_rounding_is_recommended():
    assert "Rounded to 10°." in words(tab(confirmed(study("unequal_rounding.csv")), "Data"))


def test_two_pasted_lists_can_be_paired():
    app = more(pasted("10 100 200 300", "30 120 220 320"), "paired_rows", True)
    assert "20° clockwise" in words(tab(confirmed(app), "Turns"))


def test_ids_with_blanks_are_marked_and_leave_a_way_on():
    app = uploaded(
        "d.csv", (STUDIES / "repeats.csv").read_text().replace("control,1,75", "control,,75").encode()
    )
    assert "blank or unknown in 2 rows (3, 9)" in app.error[0].value
    assert [cell.get("remark") for cells in own_table(app).values() for cell in cells].count("no id") == 2
    assert headline(confirmed(choose(app, "repeats", 1)))
