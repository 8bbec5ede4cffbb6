"""Table, Learn and Plan."""

import re

import pytest

from tests.reference import permutation_tail
from tests.ui.driving import choose, open_page, pick, press, words


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ({"n1": "12", "n2": "14", "runs": "8"}, "0.03582"),
        ({"n1": "14", "n2": "12", "runs": "8"}, "prints 0.03574"),
        ({"n1": "12", "n2": "14", "runs": "9"}, "always even"),
        ({"n1": "1000", "n2": "1000", "runs": "2"}, "9.76e-598"),
        ({"n1": "99998", "n2": "99999", "runs": "99998"}, "0.50000"),  # by symmetry
        ({"n1": "100001", "n2": "5", "runs": "2"}, "from 1 to 100,000"),
        ({"n1": "3", "n2": "5", "runs": "8"}, "from 2 to 6 runs"),
        ({"n1": "many"}, "not a whole number"),
        ({"runs": "8", "level": "0.01"}, "Not significant at 1%"),
        ({"level": "0.02"}, "not one of 0.1, 0.05, 0.01 and 0.001"),
        ({"fewest": "8", "usual": "6", "most": "4"}, "do not fit these sizes"),
        ({"view": "grid"}, 'aria-current="true">0.00405*<'),
        ({"view": "grid", "n1": "30", "n2": "42"}, "A frame marks"),
        ({"view": "grid", "n1": "30", "n2": "142"}, "is not in this grid"),
    ],
)
def test_table_links(address, expected):
    assert expected in words(open_page("table", **address))


def test_table_search_and_views():
    app = open_page("table")
    assert len(app.dataframe[0].value) == 1520
    assert len(choose(app, "table_search", "12 14").dataframe[0].value) == 12
    choose(app, "table_size", 100)
    assert len(choose(app, "table_search", "100 90").dataframe[0].value) == 90
    for view, expected in (("grid", "0.03582*†"), ("critical", "<b>4</b> <small>0.0045</small>")):
        assert expected in words(choose(app, "table_view", view))


def said(app):
    return re.sub("<.*?>", "", words(app))


@pytest.mark.parametrize(
    ("page", "changes"),
    [
        (
            "table",
            {"table_runs": 8, "table_level": 0.01, "table_view": "critical", "table_null": "permutation"},
        ),
        ("learn", {"bead_buttons": [1, 2, 9], "step": 2}),
        (
            "plan",
            {"plan_r": 0.86, "plan_shift": 90, "plan_design": "paired", "plan_n1": 9, "plan_power": 0.9},
        ),
    ],
)
def test_an_address_brings_back_its_page(page, changes):
    app = open_page(page)
    at_first = said(app)
    for name, value in changes.items():
        choose(app, name, value)
    assert at_first != said(app) == said(open_page(page, **app.query_params))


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


@pytest.mark.parametrize("kind", ["shift", "spread", "peaks"])
def test_the_plan_advises_for_each_design(kind):
    app = open_page("plan", kind=kind)
    assert re.search(r"You need about \d+ per group", words(app))
    assert re.search(r"You need about \d+ animals", words(choose(app, "plan_design", "paired")))
    assert "per group" not in words(app) + "".join(chart.proto.spec for chart in app.get("plotly_chart"))
