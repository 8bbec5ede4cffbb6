"""The questions about the sheet, the columns and the groups, with their cards."""

import base64
import re

import pytest

from tests.analysis.studies import table
from tests.reading.samples import xlsx
from tests.reference import FINDINGS, ROOT
from tests.ui.driving import (
    choose,
    confirmed,
    finding,
    headline,
    more,
    name_of,
    own_table,
    plan,
    press,
    tab,
    uploaded,
    widget,
    words,
    work_of,
)


def field_sheet(page=None):
    return uploaded("sheet.csv", (ROOT / "docs" / "guide" / "field_sheet.csv").read_bytes(), page)


def petal_corners(svg):
    """Where each petal's rim begins. A petal is a path that goes along its rim, and then to the centre."""
    return [(float(x), float(y)) for x, y in re.findall(r"M(-?[\d.]+) (-?[\d.]+)A[^M]*?L0 0Z", svg)]


def cards(app, name):
    return [re.sub(r"!\[\]\(.*?\) |[*\\\u2060]", "", card) for card in widget(app, name).options]


@pytest.mark.parametrize("page", [None, "explore"])
def test_of_close_rivals_none_is_chosen_and_nothing_rests_on_a_guess(page):
    app = field_sheet(page)
    assert cards(app, "group")[:2] == ["sex M (40), F (40)", "sky clear (40), overcast (40)"]
    assert (widget(app, "group").value, app.button(key="confirm").disabled, plan(app)) == (None, True, None)
    assert [name_of(radio) for radio in app.radio] == ["group"]

    before = cards(app, "group")
    choose(app, "group", "sky")
    assert (cards(app, "group"), widget(app, "group").value) == (before, "sky")
    assert plan(app) == "Compare *heading* between clear (8 beetles) and overcast (8 beetles)."
    assert not re.search(r"\bp [=<≤]", words(app))


def test_a_card_of_values_has_its_cells_its_unit_and_a_rose_that_ignores_the_groups():
    def opened(groups):
        rows = [(groups[at % len(groups)], 10 + at, f"{12 + at % 6}:30") for at in range(24)]
        return uploaded("d.csv", table("group,aspect,time", rows).encode())

    app = opened("ab")
    assert cards(app, "values") == ["aspect 10, 11, 12 degrees", "time 12:30, 13:30, 14:30 time of day"]
    assert widget(app, "values").options == widget(opened("aabbb"), "values").options
    # All the aspects lie between north and east, and all the times on the left half of the dial.
    roses = re.findall(r"base64,(.*?)\)", " ".join(widget(app, "values").options))
    aspect, time = (petal_corners(base64.b64decode(rose).decode()) for rose in roses)
    assert aspect and all(x > -20 and y < 0 for x, y in aspect)
    assert time and all(x <= 0 for x, _ in time)


def test_any_other_column_gets_a_card_once_it_is_chosen():
    app = choose(choose(field_sheet(), "group", "sky"), "other_group", "beetle")
    assert (widget(app, "group").value, widget(app, "other_group").value) == ("beetle", None)
    assert widget(choose(app, "other_group", ""), "group").value == ""


def test_a_header_stays_text_on_its_card():
    rows = [("ab"[at % 2], 15 * at, 350 - 13 * at) for at in range(24)]
    app = uploaded("d.csv", table("group,![x](x.png) angle,**body** angle", rows).encode())
    assert [len(re.findall(r"(?<!\\)(?:!\[|\*\*)", card)) for card in widget(app, "values").options] == [3, 3]


def test_rival_sheets_are_cards_and_no_sheet_is_shown_until_one_is_chosen():
    bearings = [["group", "bearing"], *(["ab"[at % 2], 17 * at] for at in range(12))]
    times = [["sex", "time"], *(["fm"[at % 2], f"{at}:30"] for at in range(14))]
    app = uploaded("book.xlsx", xlsx({"Bearings": bearings, "Times": times}))
    assert cards(app, "sheet") == ["Bearings group, bearing 12 rows", "Times sex, time 14 rows"]
    assert (widget(app, "sheet").value, list(app.get("bidi_component"))) == (None, [])
    choose(app, "sheet", "Times")
    assert plan(app) == "Compare *time* between f (7 records) and m (7 records), as time of day."
    assert len(cards(app, "sheet")) == 2


def test_where_nothing_looks_circular_the_page_says_so_and_takes_the_users_word():
    app = finding("nothing_circular.csv")
    assert "Nothing in this table looks circular" in app.warning[0].value
    assert (widget(app, "values").value, app.button(key="confirm").disabled) == (None, True)
    assert headline(confirmed(choose(app, "values", "elapsed_time")))


def recipe(app):
    return work_of(app).recipe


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


def test_a_header_row_applies_to_the_sheet_being_read():
    rows = [["group", "bearing"], *([group, 100 + i] for i, group in enumerate("ababab"))]
    app = uploaded("book.xlsx", xlsx({"First": rows, "Second": [["title"], ["who", "time"], *rows[1:]]}))
    choose(app, "sheet", "First")
    assert recipe(more(app, "header_row", 2)).part() == {"sheet": "First", "header_row": 2}


def test_a_column_that_may_hold_counts_can_be_chosen_where_it_is_doubted():
    rows = (
        f"{site},{month},{i * i % 7}" for site in "ab" for i, month in enumerate(("Jan", "Feb", "Mar", "Apr"))
    )
    app = uploaded("d.csv", "\n".join(["site,month,Obs", *rows]).encode())
    assert "If “Obs” holds frequencies" in words(app)
    for choice in ("Obs", "", "Obs"):
        choose(app, "count", choice)
    assert "with counts from “Obs”" in words(tab(confirmed(app), "Data"))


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


def test_what_angles_stand_for_is_on_show_only_where_the_data_call_for_it():
    app = uploaded("moon.csv", (FINDINGS / "moon_in_degrees.csv").read_bytes())
    assert "as lunar phase" in words(choose(app, "angles_of", "moon"))
    assert "days later" in words(confirmed(app))
    plain = press(uploaded("watson_birds.csv"), "change")
    assert not {"angles_of", "point0", "add"} & set(map(name_of, plain))
