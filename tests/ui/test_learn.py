"""The lessons of the Learn page."""

import re

import pytest

from tests.reference import permutation_tail
from tests.ui.driving import choose, open_page, pick, press, widget, words


def own_numbers(blue, orange):
    return choose(choose(open_page("learn", step="8"), "class_Blue", blue), "class_Orange", orange)


def test_a_class_counts_its_own_runs_before_the_answer_shows():
    app = own_numbers("350 5 20 31 122", "63, 77, 171, 205")
    assert "5 blue and 4 orange values, read as degrees" in words(app)
    shown = words(app) + "".join(chart.proto.spec + chart.proto.alt for chart in app.get("plotly_chart"))
    assert not re.search(r"\d runs|Run \d", shown)
    press(app, "reveal")
    in_table = f"{float(permutation_tail(4, 5, 4)):.5f}"  # the sizes share no factor
    assert all(part in words(app) for part in ("There are 4 runs", f'aria-current="true">{in_table}<'))
    assert "There are" not in words(choose(app, "class_Blue", "350 5 20 31"))
    assert set(app.query_params) == {"step"}


@pytest.mark.parametrize(
    ("blue", "orange", "expected"),
    [
        ("10 20 30", "", "when both lists have values"),
        ("10", "100 200 300", "Blue has 1 value"),
        (" ".join(map(str, range(40, 71))), "100 200", "Blue has 31 values"),
        ("10 20 soon 40 355", "100 200 300", "could not be read: “soon”"),
        ("10 20 x 40", "100 200 300", "could not be read: “20 x 40”"),
        ("6:30 7:15 23:50", "12:00 13:40", "read as time of day"),
        ("north-ish", "what", "Blue"),
    ],
)
def test_a_classs_lists_are_read_or_the_trouble_is_named(blue, orange, expected):
    assert expected in words(own_numbers(blue, orange))


def test_a_ring_of_one_colour_breaks_no_lesson():
    app = open_page("learn")
    choose(app, "bead_buttons", [])
    assert "One colour" in words(app)
    for expected in ("Wald-Wolfowitz", "of 10 shuffles", "10 patterns, 70 labellings", "p = 0.00097"):
        assert expected in words(app.button(key="next").click().run())


def test_false_alarms_climb_by_row_and_stay_put_by_animal():
    app = open_page("learn", step="6")
    pick(app, "records", 5)
    by_row, by_animal = map(int, re.search(r"(\d+)% by row, (\d+)% by animal", words(app)).groups())
    assert by_animal <= 7 < 40 < by_row


@pytest.mark.parametrize(
    ("difference", "look"),
    [("Shift", "Direction"), ("Axis", "Axis"), ("Three peaks", "Runs"), ("None", None)],
)
def test_each_look_of_the_lesson_sees_its_own_kind_of_difference(difference, look):
    app = open_page("learn", step="7")
    pick(app, "difference", difference)
    rows = re.findall(r'"row">(\w+)</th><td>[^<]*</td><td>([\d.]+)<', words(app))
    assert (len(rows), [name for name, p in rows if float(p) <= 0.05]) == (3, [look] if look else [])
    assert ("samples differ" in app.info[0].value) == bool(look)


@pytest.mark.parametrize("step", range(1, 9))
def test_every_step_opens_from_its_address(step):
    app = open_page("learn", step=str(step))
    assert words(app)
    assert widget(app, "step").value == step
