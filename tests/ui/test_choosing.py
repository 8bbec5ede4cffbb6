"""Rival columns, the sentence above the button, and one control for each question."""

import base64
import html
import re
from collections import Counter

import pytest

from circruns.analysis import answering
from tests.analysis.studies import table
from tests.reading.files import xlsx
from tests.reading.test_ids import stations
from tests.reference import FINDINGS, ROOT, SHEETS, STUDIES
from tests.ui.driving import (
    choose,
    confirmed,
    downloads,
    guessed,
    headline,
    more,
    name_of,
    press,
    rows_asked_about,
    study,
    unfold,
    uploaded,
    widget,
    words,
    work_of,
)

OTHER = -1


def field_sheet(page=None):
    return uploaded("sheet.csv", (ROOT / "docs" / "guide" / "field_sheet.csv").read_bytes(), page)


def finding(name):
    return uploaded(name, (FINDINGS / name).read_bytes())


def cards(app, name):
    return [re.sub(r"!\[\]\(.*?\) |[*\\\u2060]", "", card) for card in widget(app, name).options]


def plan(app):
    found = re.search('class="said plan"[^>]*>(.*?)</p>', words(app))
    return found and html.unescape(re.sub("</?i>", "*", found[1]))


def names_on_page(app):
    return Counter(filter(None, map(name_of, unfold(app, "more"))))


@pytest.mark.parametrize("page", [None, "explore"])
def test_of_close_rivals_none_is_chosen_and_nothing_rests_on_a_guess(page):
    app = field_sheet(page)
    assert cards(app, "group")[:2] == ["sex M (40), F (40)", "sky clear (40), overcast (40)"]
    assert (widget(app, "group").value, app.button(key="confirm").disabled, plan(app)) == (None, True, None)
    assert [name_of(radio) for radio in app.radio] == ["group"]

    before = cards(app, "group")
    choose(app, "group", "sky")
    assert (cards(app, "group"), widget(app, "group").value) == (before, "sky")
    assert plan(app) == "Compare *heading* between clear (8 beetles) and overcast (8 beetles)."
    assert not re.search(r"\bp [=<≤]", words(app))


def test_a_card_of_values_has_its_cells_its_unit_and_a_rose_that_ignores_the_groups():
    def opened(groups):
        rows = [(groups[at % len(groups)], 10 + at, f"{12 + at % 6}:30") for at in range(24)]
        return uploaded("d.csv", table("group,aspect,time", rows).encode())

    app = opened("ab")
    assert cards(app, "values") == ["aspect 10, 11, 12 degrees", "time 12:30, 13:30, 14:30 time of day"]
    assert widget(app, "values").options == widget(opened("aabbb"), "values").options
    # All the aspects lie between north and east, and all the times on the left half of the dial.
    aspect, time = (
        [
            tuple(map(float, point))
            for point in re.findall(r"L(-?[\d.]+) (-?[\d.]+)", base64.b64decode(rose).decode())
        ]
        for rose in re.findall(r"base64,(.*?)\)", " ".join(widget(app, "values").options))
    )
    assert aspect and all(x > -20 and y < 0 for x, y in aspect)
    assert time and all(x <= 0 for x, _ in time)


def test_any_other_column_gets_a_card_once_it_is_chosen():
    app = choose(choose(field_sheet(), "group", "sky"), "other_group", "beetle")
    assert (widget(app, "group").value, widget(app, "other_group").value) == ("beetle", None)
    assert widget(choose(app, "other_group", ""), "group").value == ""


def test_a_header_stays_text_on_its_card():
    rows = [("ab"[at % 2], 15 * at, 350 - 13 * at) for at in range(24)]
    app = uploaded("d.csv", table("group,![x](x.png) angle,**body** angle", rows).encode())
    assert [len(re.findall(r"(?<!\\)(?:!\[|\*\*)", card)) for card in widget(app, "values").options] == [3, 3]


def test_rival_sheets_are_cards_and_no_sheet_is_shown_until_one_is_chosen():
    bearings = [["group", "bearing"], *(["ab"[at % 2], 17 * at] for at in range(12))]
    times = [["sex", "time"], *(["fm"[at % 2], f"{at}:30"] for at in range(14))]
    app = uploaded("book.xlsx", xlsx({"Bearings": bearings, "Times": times}))
    assert cards(app, "sheet") == ["Bearings group, bearing 12 rows", "Times sex, time 14 rows"]
    assert (widget(app, "sheet").value, list(app.get("bidi_component"))) == (None, [])
    choose(app, "sheet", "Times")
    assert plan(app) == "Compare *time* between f (7 records) and m (7 records), as time of day."
    assert len(cards(app, "sheet")) == 2


def test_where_nothing_looks_circular_the_page_says_so_and_takes_the_users_word():
    app = finding("nothing_circular.csv")
    assert "Nothing in this table looks circular" in app.warning[0].value
    assert (widget(app, "values").value, app.button(key="confirm").disabled) == (None, True)
    assert headline(confirmed(choose(app, "values", "elapsed_time")))


def test_the_sentence_follows_every_answer():
    app = choose(finding("camera_in_file_name.csv"), "values", "time")
    start = "Compare *time* between control ({0}) and shifted ({0}), as time of day"
    thinned = ", keeping one record per {} minutes at each video series."
    assert plan(app) == start.format("6 video series") + thinned.format(30)
    assert plan(choose(app, "repeats", 1)) == start.format("144 records") + thinned.format(30)
    assert plan(choose(choose(app, "bursts", OTHER), "thin", 5.0)).endswith(thinned.format(5))
    assert plan(choose(app, "bursts", 1)).startswith(start.format("432 records"))
    assert plan(more(app, "level", 0.01)).endswith("at the 1% level.")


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


@pytest.mark.parametrize(
    ("header", "usual", "odd"),
    [("bearing", "{}", "880"), ("time", "3:{:02}", "25:30"), ("direction,speed", "{},2", "0,0")],
)
def test_the_rows_that_a_question_is_about_come_first(header, usual, odd):
    rows = [("ab"[at % 2], odd if at in (80, 95) else usual.format(1 + at % 50)) for at in range(100)]
    app = uploaded("d.csv", table(f"group,{header}", rows).encode())
    assert rows_asked_about(app) == {0: 82, 1: 97}
    assert rows_asked_about(choose(app, "cells1", 1)) == {0: 82, 1: 97}


def test_a_merge_of_ids_can_be_refused():
    app = choose(uploaded("d.csv", stations("mass,wing", lambda *_: (20, 70)).encode()), "group", "habitat")
    assert "a (4 stations)" in plan(app)
    assert "a (5 stations)" in plan(choose(app, "keep_apart", ["H01"]))
    assert "a (4 stations)" in plan(choose(app, "keep_apart", []))
