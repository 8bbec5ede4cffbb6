"""Flocks, measurements and effort, on the page."""

import pytest

from tests.analysis.studies import table
from tests.analysis.test_flocks import HEADER, flocks
from tests.reference import DATA, FINDINGS
from tests.ui.driving import choose, confirmed, headline, more, press, tab, uploaded, widget, words

PAGES = pytest.mark.parametrize("page", [None, "explore"])


def opened(name, page):
    return uploaded(name, (FINDINGS / name).read_bytes(), page)


@PAGES
def test_flocks_are_asked_about_with_the_answer_given(page):
    app = opened("flocks.csv", page)
    assert ("of a row move together?" in words(app), widget(app, "flocks").value) == (True, 0)
    assert headline(confirmed(app)).startswith("No evidence")
    assert headline(confirmed(choose(press(app, "change"), "flocks", 1))).startswith("The two samples differ")


def test_counts_on_a_grid_are_asked_about_with_nothing_chosen():
    app = uploaded("grid.csv", table(HEADER, flocks(step=30)).encode())
    assert (widget(app, "flocks").value, app.button(key="confirm").disabled) == (None, True)
    assert "Flocks" in words(confirmed(choose(app, "flocks", 1)))


@PAGES
def test_only_the_user_can_say_whether_to_allow_for_a_measurement(page):
    app = opened("measurement_explains.csv", page)
    assert (widget(app, "measurement").value, app.button(key="confirm").disabled) == (None, True)
    assert headline(confirmed(choose(app, "measurement", 1))).startswith("The two samples differ")
    assert "The verdict takes no account of" in words(tab(app, "Against temperature"))
    assert headline(press(app, "allow_for")).startswith("No evidence")
    assert "compares only within the bands" in words(app)
    assert widget(press(app, "change"), "measurement").value == 0


def test_a_measurement_is_chosen_under_more():
    app = confirmed(more(opened("effect_beside_measurement.csv", None), "allow_for", "temperature"))
    assert all(part in words(app) for part in ("allowing for “temperature”", "At similar “temperature”"))


@PAGES
def test_equal_effort_is_said_once(page):
    assert (
        words(confirmed(uploaded("dates.csv", (DATA / "dates.csv").read_bytes(), page))).count("equal effort")
        == 1
    )
