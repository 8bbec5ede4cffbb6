"""Ranges, a second table, trials and the sun, on the page."""

from tests.pages.driving import (
    choose,
    confirmed,
    headline,
    more,
    open_page,
    study,
    tab,
    unfold,
    widget,
    words,
)
from tests.reference import STUDIES


def with_files(*names):
    files = [(name, (STUDIES / name).read_bytes(), "text/csv") for name in names]
    return open_page().file_uploader[0].set_value(files).run()


def test_two_files_are_joined_in_either_order():
    app = confirmed(choose(with_files("stations.csv", "detections.csv"), "group", "habitat"))
    assert headline(app).startswith("The two samples differ")


def test_a_join_that_is_refused_loses_nothing():
    app = with_files("detections.csv", "stations_twice.csv")
    assert "“S3” more than once" in words(app)
    assert "more than once" not in words(choose(app, "join", ""))


def test_a_range_and_a_cut():
    app = more(study("ranges.csv"), "filters", ["vector_length"])
    app.session_state["more"] = True
    assert "“vector_length” is at least 0.2" in words(choose(app, "range0>=", "0.2"))
    more(app, "cut_column", "vector_length")
    assert widget(more(app, "cut_value", "0.3"), "first").value.startswith("vector_length")


def test_a_range_that_makes_no_sense_can_be_mended():
    app = more(study("ranges.csv"), "filters", ["vector_length"])
    assert "cannot be compared" in words(more(app, "range0>=", "long"))
    assert widget(unfold(app, "more"), "range0>=").value == "long"


def test_trials_stand_in_the_open():
    app = study("trial_columns.csv")
    assert widget(app, "trials").value == ["Roll 1", "Roll 2", "Roll 3"]
    assert "<td>6</td><td>18</td>" in words(confirmed(app))


def test_sun_time_settles_the_seasons():
    app = study("after_sunset.csv")
    assert app.button(key="confirm").disabled
    for name, value in (("place0", "53.3"), ("place1", "-7.5")):
        widget(unfold(app, "more"), f"{name}").options.append(value)
        app.session_state["more"] = True
        choose(app, name, value)
    assert headline(confirmed(app)).startswith("No evidence")
    assert "Twilight" in words(tab(app, "Each sample"))
