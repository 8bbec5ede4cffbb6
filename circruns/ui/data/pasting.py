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

BOXES = "A box per sample"
CELLS = "Spreadsheet cells"
SAMPLE_NUMBERS = (1, 2)
EXAMPLE_VALUES = {1: "340, 350, 0, 10, 20", 2: "100 120 140 160 180"}
LINE_WITH_COLUMNS = re.compile(r"(?m)^.*\S\t+\S")
DECIMAL_COMMA = re.compile(rb"\d,\d")


def show_pasting(tab: Tab, action: str) -> None:
    """The whole screen. `action` labels the button that takes the data in."""
    form = tab.pasted.get("form", BOXES)
    with st.container(width=900):
        st.title("Paste bearings, times of day or dates", anchor=False)
        one_of(
            st.radio,
            "Paste as",
            "form",
            {BOXES: BOXES, CELLS: CELLS},
            form,
            partial(_store, tab, "form"),
            horizontal=True,
            label_visibility="collapsed",
        )
        if form == CELLS:
            _show_box_for_cells(tab)
        else:
            _show_box_per_sample(tab)
        with st.container(horizontal=True, vertical_alignment="center"):
            is_taken = st.button(action, type="primary", key="take_pasted", on_click=_take, args=(tab,))
            st.button("Back", on_click=tab.show, args=(tab.key,))
        if is_taken:  # and yet this screen still shows
            st.warning("The boxes are empty. Paste or type your values first.")
        st.caption(
            f"Or upload CSV, text, Excel, ODS or ZIP, up to {FILE_MEGABYTES} MB. Untidy tables are fine."
        )
        show.download("Template file", TEMPLATE.read_bytes, "circruns-template.csv", type="tertiary")


def _show_box_for_cells(tab: Tab) -> None:
    st.text_area(
        "Cells copied from a spreadsheet, with their header",
        placeholder="group\tbearing\ncontrol\t340\ntreated\t120",
        height=240,
        **_bound_box(tab, "cells"),
    )


def _show_box_per_sample(tab: Tab) -> None:
    for number, column in zip(SAMPLE_NUMBERS, st.columns(2), strict=True):
        column.text_input(
            f"Name of sample {number}", max_chars=100, **_bound_box(tab, f"name{number}", f"Sample {number}")
        )
        column.text_area(
            f"Values of sample {number}",
            placeholder=f"Such as {EXAMPLE_VALUES[number]}",
            height=160,
            **_bound_box(tab, f"values{number}"),
        )


def _bound_box(tab: Tab, name: str, default: str = "") -> dict[str, Any]:
    """The arguments of a box whose text the tab keeps, so that it outlasts a reload."""
    return bound(name, tab.pasted.get(name, default), partial(_store, tab, name))


def _store(tab: Tab, name: str, text: str) -> None:
    tab.pasted[name] = text


def _take(tab: Tab) -> None:
    """Open what was pasted. After a double click it is open already."""
    entry = _entry_of_cells(tab.pasted) if tab.pasted.get("form") == CELLS else _entry_of_boxes(tab.pasted)
    if entry and tab.is_pasting:
        tab.open(entry)


def _entry_of_cells(pasted: dict[str, str]) -> Entry | None:
    text = pasted.get("cells", "")
    if not text.strip():
        return None
    return Entry(Work("pasted.txt", text.encode(errors="replace")))


def _entry_of_boxes(pasted: dict[str, str]) -> Entry | None:
    boxes = _filled_boxes(pasted)
    if not boxes:
        return None
    names = tuple(boxes)
    if len(names) == 1:
        recipe = Recipe(header_row=1, layout="long", values=names[0], group=NO_COLUMN)
    else:
        recipe = Recipe(header_row=1, layout="wide", samples=names, groups=names)

    data = boxes_as_csv(boxes)
    cautions = []
    if any(len(LINE_WITH_COLUMNS.findall(text)) > 1 for text in boxes.values()):
        cautions.append(
            f"A box holds several columns, which were read as one list. For a table, paste as “{CELLS}”."
        )
    if DECIMAL_COMMA.search(data):
        cautions.append(
            "Commas were read as decimal marks: 10,5 is 10.5. "
            "If they separate values, put a space after each."
        )
    return Entry(Work("pasted.csv", data, recipe), cautions=tuple(cautions), first_recipe=recipe)


def _filled_boxes(pasted: dict[str, str]) -> dict[str, str]:
    """The text of each box that holds any, by its sample's name. The two names always differ."""
    names: list[str] = []
    boxes = {}
    for number in SAMPLE_NUMBERS:
        name = " ".join(pasted.get(f"name{number}", "").split()) or f"Sample {number}"
        if name in names:
            name += " (2)"
        names.append(name)
        text = pasted.get(f"values{number}", "")
        if text.strip():
            boxes[name] = text
    return boxes
