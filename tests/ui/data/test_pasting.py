"""The screen on which data are pasted."""

from tests.reference import DATA
from tests.ui.driving import (
    choose,
    confirmed,
    open_page,
    pasted,
    press,
    tab,
    widget,
    words,
)


def test_pasted_cells():
    app = choose(press(open_page(), "paste"), "form", "Spreadsheet cells")
    press(choose(app, "cells", (DATA / "hour_minute.tsv").read_text()), "take_pasted")
    assert "“hour” with “minute” as time of day" in words(tab(confirmed(app), "Data"))


def test_bad_paste_gets_a_message_and_keeps_the_text():
    app = pasted("10 20 30", "1o 2o 3o")
    assert "unreadable" in app.error[0].value
    assert widget(press(app, "paste"), "values2").value == "1o 2o 3o"
