"""A second factor, a measurement and effort, on the page."""

import pytest

from tests.reference import DATA, FINDINGS
from tests.ui.driving import (
    choose,
    confirmed,
    finding,
    headline,
    more,
    press,
    restyled,
    study,
    tab,
    uploaded,
    widget,
    words,
)


def by_treatment(name, page=None):
    app = study(name, page)
    return choose(press(app, "change") if headline(app) else app, "group", "treatment")


def test_an_uneven_site_is_a_row_of_the_questions():
    app = by_treatment("uneven_sites.csv")
    assert "Compare within each “site”?" in words(app)
    assert headline(confirmed(app)).startswith("No evidence")
    assert "holds for these levels" in words(tab(app, "By site"))
    assert headline(confirmed(choose(press(app, "change"), "factor", 1))).startswith("The two samples differ")
    assert "Pooling can mislead" in words(app)


def test_levels_that_differ_are_offered_under_the_verdict():
    app = confirmed(by_treatment("sites_far_apart.csv"))
    assert headline(app).startswith("No evidence")
    assert headline(press(app, "within")).startswith("The two samples differ")
    assert "On average over all 4 levels of “site”" in words(app)


def test_explore_compares_within_too():
    app = confirmed(more(by_treatment("sites_far_apart.csv", "explore"), "within", "site"))
    assert headline(app).startswith("The two samples differ")
    assert "Its p, adjusted" in words(tab(app, "By site"))


def test_an_unreadable_expected_direction_is_named_in_export_and_stops_no_tab():
    app = restyled(confirmed(study("uneven_sites.csv")), "expected_in_figure", "soon")
    assert "Holm’s method" in words(tab(app, "By site"))
    assert "“soon” is unreadable" in words(press(app, "export"))


@pytest.mark.parametrize("page", [None, "explore"])
def test_an_effect_that_varies_is_the_headline_and_its_chart_comes_first(page):
    app = uploaded("sites.csv", (FINDINGS / "effect_reverses.csv").read_bytes(), page)
    app = confirmed(more(app, "within", "site"))
    assert headline(app).startswith("The effect differs between sites")
    assert "by unequal shifts (Welch’s test, p" in words(app)
    assert "The shift in each level" in words(app)


@pytest.mark.parametrize("page", [None, "explore"])
def test_only_the_user_can_say_whether_to_allow_for_a_measurement(page):
    app = finding("measurement_explains.csv", page)
    assert (widget(app, "measurement").value, app.button(key="confirm").disabled) == (None, True)
    assert headline(confirmed(choose(app, "measurement", 1))).startswith("The two samples differ")
    assert "The verdict takes no account of" in words(tab(app, "Against temperature"))
    assert headline(press(app, "allow_for")).startswith("No evidence")
    assert "compares only within the bands" in words(app)
    assert widget(press(app, "change"), "measurement").value == 0


def test_a_measurement_is_chosen_under_more():
    app = confirmed(more(finding("effect_beside_measurement.csv", None), "allow_for", "temperature"))
    assert all(part in words(app) for part in ("allowing for “temperature”", "At similar “temperature”"))


@pytest.mark.parametrize("page", [None, "explore"])
def test_equal_effort_is_said_once(page):
    assert (
        words(confirmed(uploaded("dates.csv", (DATA / "dates.csv").read_bytes(), page))).count("equal effort")
        == 1
    )
