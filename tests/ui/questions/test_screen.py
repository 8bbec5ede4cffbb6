"""The one screen of questions, as a whole."""

import re

import pytest

from circruns.reading import reader
from tests.reference import DATA, ROOT
from tests.ui.driving import (
    OTHER,
    choose,
    confirmed,
    finding,
    headline,
    more,
    open_page,
    own_table,
    plan,
    press,
    tab,
    unfold,
    upload,
    uploaded,
    widget,
    words,
)


@pytest.mark.parametrize(
    "name", sorted(path.name for path in DATA.iterdir() if path.suffix not in ("", ".json"))
)
def test_every_sample_file_is_one_click_from_its_verdict_or_says_what_is_missing(name):
    app = uploaded(name)
    if missing := {"one_group.csv": "two samples", "dates_ambiguous.csv": "come first"}.get(name):
        assert missing in words(app)
        assert app.button(key="confirm").disabled
    else:
        assert re.search(r"p [=<≤] ", headline(confirmed(app)))
        assert "Undo all my answers" in [b.label for b in unfold(press(app, "change"), "more").button]


def test_clean_data_skip_the_questions():
    assert "samples differ" in headline(uploaded("watson_birds_untied.csv"))


def test_a_typo_in_a_label_is_marked_and_merged_with_one_click():
    app = uploaded("d.csv", b"g,angle\n" + b"control,100\ntreated,200\n" * 4 + b"contrl,110\n")
    assert own_table(app)["g"][0] == {"text": "contrl", "remark": "may mean “control”", "mark": "suspect"}
    assert "control (5)" in widget(press(app, "merge0"), "first").options


def test_renaming_pools():
    app = unfold(press(confirmed(uploaded("three_groups.csv")), "change"), "more")
    app.session_state["more"] = True
    app.selectbox(key="renamed_group").set_value("sham").run().session_state["more"] = True
    tab(confirmed(choose(app, "new_name", "control")), "Data")
    assert all(
        part in words(app) for part in ('"row">control</th><td>9<', "“control” pools “control”, “sham”")
    )


def test_confirming_does_not_open_the_file_again(monkeypatch):
    app, opened, real = open_page(), [], reader.open_source
    monkeypatch.setattr(
        reader, "open_source", lambda *given, **named: opened.append(1) or real(*given, **named)
    )
    upload(app, "sheet.csv", (ROOT / "docs" / "guide" / "field_sheet.csv").read_bytes())
    assert (bool(headline(confirmed(choose(app, "group", "sky")))), len(opened)) == (True, 1)


def test_the_sentence_follows_every_answer():
    app = choose(finding("camera_in_file_name.csv"), "values", "time")
    start = "Compare *time* between control ({0}) and shifted ({0}), as time of day"
    thinned = ", keeping one record per {} minutes at each video series."
    assert plan(app) == start.format("6 video series") + thinned.format(30)
    assert plan(choose(app, "repeats", 1)) == start.format("144 records") + thinned.format(30)
    assert plan(choose(choose(app, "bursts", OTHER), "thin", 5.0)).endswith(thinned.format(5))
    assert plan(choose(app, "bursts", 1)).startswith(start.format("432 records"))
    assert plan(more(app, "level", 0.01)).endswith("at the 1% level.")
