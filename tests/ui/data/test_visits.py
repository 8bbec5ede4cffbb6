"""Work that is kept, saved and opened, and answers that are not carried where they do not belong."""

import gc
import weakref

import pytest

from tests.reference import DATA, STUDIES
from tests.ui.driving import (
    buttons,
    choose,
    confirmed,
    downloads,
    headline,
    more,
    open_page,
    paste,
    pasted,
    press,
    restyled,
    study,
    upload,
    uploaded,
    widget,
    words,
    work_of,
)


def kept(app):
    return [button.label for button in app.button if (button.key or "").startswith("kept")]


def with_first(app, name):
    return confirmed(choose(press(app, "change"), "first", name))


def test_data_and_answers_survive_a_visit_to_another_page():
    app = confirmed(more(pasted("340, 350, 0, 10, 20", "100 120 140 160 180"), "level", 0.001))
    app.switch_page("pages/table.py").run().switch_page("app.py").run()
    assert "too few observations to tell p = 0.0079, by the combined test, level 0.1%" in headline(app)


def test_new_data_start_afresh():
    app = confirmed(choose(press(confirmed(pasted("1 2 3", "4 5 6")), "change"), "unit", "radians"))
    assert " rad" in words(app)
    assert "22:30" in words(confirmed(paste(app, "22:00 23:00", "10:00 11:00")))


def test_rounding_belongs_to_its_pair_and_the_unit_to_the_file():
    app = confirmed(study("five_rounded.csv"))
    first = work_of(app).kept[0].samples[0]
    confirmed(choose(more(app, "round", "45"), "axial", True))
    rounded = headline(app)
    assert all(part in words(app) for part in ("as axes", "rounded"))
    third = widget(press(app, "change"), "first").options[-1].rpartition(" (")[0]
    with_first(confirmed(app), third)
    assert ("as axes" in words(app), "rounded" in words(app)) == (True, False)
    assert headline(with_first(app, first)) == rounded


def test_results_are_listed_returned_to_and_removed():
    app = confirmed(uploaded("three_groups.csv"))
    first = headline(app)
    assert "p = 0.64" in words(with_first(app, "sham"))
    assert len(kept(app)) == 2
    assert headline(press(app, buttons(app, "kept")[0])) == first
    assert (kept(press(app, buttons(app, "remove")[0])), "p = 0.64" in words(app)) == ([], True)


def test_a_saved_study_opens_as_it_was_left():
    app = confirmed(choose(study("numbers_restart.csv"), "pairs", 0))
    restyled(confirmed(choose(press(app, "change"), "pairs", 1)), "palette", "teal-rose")
    name, make = downloads(app)["Save study"]
    again = uploaded(name, make())
    assert words(again) == words(app.run())
    assert widget(press(again, "export"), "palette").value == "teal-rose"


@pytest.mark.parametrize(
    ("name", "spoil", "expected"),
    [
        ("s.circruns", lambda files: files["Save study"][1]()[:-40], "damaged"),
        ("r.html", lambda files: files["Report (HTML)"][1](), "report"),
    ],
)
def test_what_cannot_be_opened_leaves_the_work_alone(name, spoil, expected):
    app = confirmed(study("repeats.csv"))
    before = headline(app)
    upload(app, name, spoil(downloads(app)))
    assert all(part in app.error[0].value for part in (expected, "“repeats.csv” is still open"))
    assert headline(app) == before


def test_a_refused_file_is_not_answered_with_the_examples_verdict():
    app = uploaded("s.circruns", b"not a study")
    assert (len(app.error), headline(app)) == (1, "")


def test_a_corrected_copy_is_offered_the_answers_and_other_data_are_not():
    data = (STUDIES / "numbers_restart.csv").read_bytes()
    app = confirmed(choose(study("numbers_restart.csv"), "pairs", 1))
    unpaired = headline(app)
    assert widget(upload(app, "copy.csv", data), "pairs").value is None
    assert headline(confirmed(press(app, "keep_answers"))) == unpaired
    assert "keep_answers" not in [button.key for button in upload(app, "wide.csv").button]


def test_undo_names_the_last_action_and_leads_back_to_its_page():
    app = confirmed(uploaded("three_groups.csv"))
    first = headline(app)
    assert "p = 0.64" in words(with_first(app, "sham"))
    app.switch_page("pages/explore.py").run()
    for action in ("showing the result", "the choice of samples"):
        assert app.button(key="undo").label == f"Undo {action}"
        assert work_of(press(app, "undo")).recipe.command == "test"
        app.switch_page("app.py")  # AppTest does not stay where the page sent it
    assert headline(confirmed(app.run())) == first


def test_the_page_warns_before_it_closes_data_for_room(monkeypatch):
    monkeypatch.setattr("circruns.ui.data.visits.VISIT_BYTES", 100)
    app = uploaded("three_groups.csv")
    assert "will close “three_groups.csv”" in words(app)
    assert "circruns closed “three_groups.csv”" in words(upload(app, "wide.csv"))


def test_starting_again_forgets_data_and_pasted_text():
    app = press(upload(pasted("10 20 30", "100 110 120"), "three_groups.csv"), "forget")
    tab = app.session_state["tab"]
    visit = tab.visit
    assert (visit.own, tab.pasted, tab.history) == ({}, {}, [])
    assert "sham" not in repr(app.session_state["memory"])


@pytest.mark.parametrize("name", ["typo.csv", "three_groups.csv"], ids=["questions", "result"])
def test_no_old_widget_keeps_data_alive(name):
    app, readers = open_page(), []
    for blank_lines in range(5):
        upload(app, name, (DATA / name).read_bytes() + b"\n" * blank_lines)
        readers += map(weakref.ref, app.session_state["memory"]["reader"].values())

    def alive():
        gc.collect()
        return sum(reader() is not None for reader in readers)

    assert 1 <= alive() <= 2
    press(app, "forget")
    assert alive() == 0


def test_memory_holds_one_dataset_however_many_are_read():
    app = open_page()
    for value in range(30, 36):
        paste(app, f"10 20 {value}", "100 110")
    assert max(map(len, app.session_state["memory"].values())) <= 2
    assert len(app.session_state["tab"].visit.own) == 6


def test_a_quote_in_a_files_name_comes_back_from_the_browsers_escape():
    app = uploaded("the %22best%22 birds.csv", (DATA / "watson_birds.csv").read_bytes())
    assert work_of(app).file_name == 'the "best" birds.csv'
