"""The ways in, and the one screen of questions."""

import re

import pytest

from circruns.reading import reader
from tests.reading.files import xlsx
from tests.reference import DATA, ROOT, SHEETS, STUDIES
from tests.ui.driving import (
    choose,
    confirmed,
    headline,
    more,
    name_of,
    open_page,
    own_table,
    pasted,
    press,
    study,
    tab,
    unfold,
    upload,
    uploaded,
    widget,
    words,
    work_of,
)


def recipe(app):
    return work_of(app).recipe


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


def test_what_only_the_user_knows_is_an_empty_field_among_the_others():
    app = uploaded("dates_ambiguous.csv")
    assert widget(app, "date_order").value is None
    assert widget(app, "first").value is not None
    assert "2 Jan" in [
        cell.get("reading")
        for cells in own_table(choose(app, "date_order", "mdy")).values()
        for cell in cells
    ]
    assert headline(confirmed(app))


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


def test_pasted_cells():
    app = choose(press(open_page(), "paste"), "form", "Spreadsheet cells")
    press(choose(app, "cells", (DATA / "hour_minute.tsv").read_text()), "take_pasted")
    assert "“hour” with “minute” as time of day" in words(tab(confirmed(app), "Data"))


def test_bad_paste_gets_a_message_and_keeps_the_text():
    app = pasted("10 20 30", "1o 2o 3o")
    assert "unreadable" in app.error[0].value
    assert widget(press(app, "paste"), "values2").value == "1o 2o 3o"


def test_a_header_row_applies_to_the_sheet_being_read():
    rows = [["group", "bearing"], *([group, 100 + i] for i, group in enumerate("ababab"))]
    app = uploaded("book.xlsx", xlsx({"First": rows, "Second": [["title"], ["who", "time"], *rows[1:]]}))
    choose(app, "sheet", "First")
    assert recipe(more(app, "header_row", 2)).part() == {"sheet": "First", "header_row": 2}


def test_a_typo_in_a_label_is_marked_and_merged_with_one_click():
    app = uploaded("d.csv", b"g,angle\n" + b"control,100\ntreated,200\n" * 4 + b"contrl,110\n")
    assert own_table(app)["g"][0] == {"text": "contrl", "remark": "may mean “control”", "mark": "suspect"}
    assert "control (5)" in widget(press(app, "merge0"), "first").options


def test_an_unreadable_cell_comes_first_in_the_table_and_plain_ones_get_no_reading():
    assert own_table(uploaded("typo.csv"))["bearing"][:2] == [
        {"text": "3O", "remark": "skipped: unreadable", "mark": "suspect"},
        {"text": "10"},
    ]


def test_a_column_that_may_hold_counts_can_be_chosen_where_it_is_doubted():
    rows = (
        f"{site},{month},{i * i % 7}" for site in "ab" for i, month in enumerate(("Jan", "Feb", "Mar", "Apr"))
    )
    app = uploaded("d.csv", "\n".join(["site,month,Obs", *rows]).encode())
    assert "If “Obs” holds frequencies" in words(app)
    for choice in ("Obs", "", "Obs"):
        choose(app, "count", choice)
    assert "with counts from “Obs”" in words(tab(confirmed(app), "Data"))


def test_ids_with_blanks_are_marked_and_leave_a_way_on():
    app = uploaded(
        "d.csv", (STUDIES / "repeats.csv").read_text().replace("control,1,75", "control,,75").encode()
    )
    assert "blank or unknown in 2 rows (3, 9)" in app.error[0].value
    assert [cell.get("remark") for cells in own_table(app).values() for cell in cells].count("no id") == 2
    assert headline(confirmed(choose(app, "repeats", 1)))


def test_the_chosen_column_moves_to_the_front_of_the_table():
    app = choose(uploaded("d.csv", (SHEETS / "rival_angles.csv").read_bytes()), "values", "abs_heading")
    assert (list(own_table(app))[:2], headline(app)) == (["group", "abs_heading"], "")
    assert "“abs_heading” by “group”" in words(confirmed(app))


def test_the_two_largest_known_groups_are_offered_and_rows_can_be_filtered():
    sizes = {"unknown": 12, "owl": 4, "fox": 6, "hare": 8}
    rows = "".join(
        f"{name},{'ns'[i % 2]},{17 * i + size}\n" for name, size in sizes.items() for i in range(size)
    )
    app = choose(uploaded("d.csv", f"species,site,bearing\n{rows}".encode()), "group", "species")
    assert widget(app, "first").options == ["hare (8)", "fox (6)", "owl (4)", "unknown (12)"]
    more(app, "filters", ["site"]).session_state["more"] = True
    assert "“site” is “n”" in words(confirmed(choose(app, "where0", ["n"])))
    assert '"row">hare</th><td>4<' in words(app)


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
