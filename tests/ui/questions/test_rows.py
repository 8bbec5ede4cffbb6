"""Which rows to keep, and two groups from a cut."""

from tests.ui.driving import (
    choose,
    more,
    study,
    unfold,
    widget,
    words,
)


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
