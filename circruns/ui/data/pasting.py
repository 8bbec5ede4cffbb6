"""The screen on which data are pasted."""

import re
from functools import partial
from typing import Any

import streamlit as st

from circruns.examples import TEMPLATE
from circruns.reading.files.limits import FILE_MEGABYTES
from circruns.reading.files.lists import boxes_as_csv
from circruns.recipe import NO_COLUMN, Recipe
from circruns.ui import show
from circruns.ui.controls import bound, one_of
from circruns.ui.data.visits import Entry, Tab
from circruns.work import Work

BOXES, CELLS = "A box per sample", "Spreadsheet cells"
PLACEHOLDERS = ("340, 350, 0, 10, 20", "100 120 140 160 180")


def show_pasting(tab: Tab, action: str) -> None:
    """`action` labels the button that takes the data in."""
    pasted = tab.pasted

    def box(name: str, default: str = "") -> dict[str, Any]:
        return bound(name, pasted.get(name, default), partial(pasted.__setitem__, name))

    with st.container(width=900):
        st.title("Paste bearings, times of day or dates", anchor=False)
        form, forms = pasted.get("form", BOXES), {BOXES: BOXES, CELLS: CELLS}
        store_form = partial(pasted.__setitem__, "form")
        one_of(
            st.radio,
            "Paste as",
            "form",
            forms,
            form,
            store_form,
            horizontal=True,
            label_visibility="collapsed",
        )
        if form == CELLS:
            example = "group\tbearing\ncontrol\t340\ntreated\t120"
            st.text_area(
                "Cells copied from a spreadsheet, with their header",
                placeholder=example,
                height=240,
                **box("cells"),
            )
        for number, column in enumerate(st.columns(2) if form == BOXES else (), start=1):
            column.text_input(
                f"Name of sample {number}", max_chars=100, **box(f"name{number}", f"Sample {number}")
            )
            example = f"Such as {PLACEHOLDERS[number - 1]}"
            column.text_area(
                f"Values of sample {number}", placeholder=example, height=160, **box(f"values{number}")
            )
        with st.container(horizontal=True, vertical_alignment="center"):
            is_taken = st.button(action, type="primary", key="take_pasted", on_click=_take, args=(tab,))
            st.button("Back", on_click=tab.show, args=(tab.key,))
        if is_taken:  # and yet this screen still shows
            st.warning("The boxes are empty. Paste or type your values first.")
        st.caption(
            f"Or upload CSV, text, Excel, ODS or ZIP, up to {FILE_MEGABYTES} MB. Untidy tables are fine."
        )
        show.download("Template file", TEMPLATE.read_bytes, "circruns-template.csv", type="tertiary")


def _take(tab: Tab) -> None:
    entry = _of_cells(tab.pasted) if tab.pasted.get("form") == CELLS else _of_boxes(tab.pasted)
    if entry and tab.is_pasting:
        tab.open(entry)


def _of_cells(pasted: dict[str, str]) -> Entry | None:
    text = pasted.get("cells", "")
    return Entry(Work("pasted.txt", text.encode(errors="replace"))) if text.strip() else None


def _of_boxes(pasted: dict[str, str]) -> Entry | None:
    names = [" ".join(pasted.get(f"name{n}", "").split()) or f"Sample {n}" for n in (1, 2)]
    if names[0] == names[1]:
        names[1] += " (2)"
    boxes = {name: text for n, name in enumerate(names, 1) if (text := pasted.get(f"values{n}", "")).strip()}
    if not boxes:
        return None
    recipe = Recipe(header_row=1, layout="wide", samples=tuple(boxes), groups=tuple(boxes))
    if len(boxes) == 1:
        recipe = Recipe(header_row=1, layout="long", values=next(iter(boxes)), group=NO_COLUMN)
    data = boxes_as_csv(boxes)
    cautions = []
    if any(len(re.findall(r"(?m)^.*\S\t+\S", text)) > 1 for text in boxes.values()):
        cautions.append(
            f"A box holds several columns, which were read as one list. For a table, paste as “{CELLS}”."
        )
    if re.search(rb"\d,\d", data):
        cautions.append(
            "Commas were read as decimal marks: 10,5 is 10.5. "
            "If they separate values, put a space after each."
        )
    return Entry(Work("pasted.csv", data, recipe), cautions=tuple(cautions), first_recipe=recipe)
