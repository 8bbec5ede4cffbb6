"""The lesson on a class's own numbers: it counts the runs, and one click shows the answer."""

from dataclasses import replace
from functools import partial
from typing import Any, Literal

import streamlit as st

from circruns.analysis.answering import analyse_file
from circruns.analysis.findings.findings import Findings
from circruns.errors import InputError, Question
from circruns.figures.displays.circle import Circle, lay_out_circle
from circruns.figures.displays.strip import strip_chart
from circruns.figures.ring.runs import find_runs
from circruns.figures.style import Style
from circruns.reading.files.lists import boxes_as_csv
from circruns.recipe import Recipe
from circruns.reporting.tables.listings import skipped_rows
from circruns.reporting.tables.probability_table import TiedCells
from circruns.reporting.words.numbers import percent, runs_range
from circruns.ui import show, table
from circruns.ui.controls import bound, one_of
from circruns.ui.data.session import hold, this_tab
from circruns.ui.memory import remember
from circruns.ui.plots import picked_run, plot, show_ring
from circruns.ui.table import show_excerpt
from circruns.units import UNITS, UnitName
from circruns.wording import counted, listed, prose

EXAMPLES = {"Blue": "Such as 340, 350, 5, 20, 95", "Orange": "Such as 60, 110, 130, 170, 200"}
SIZES = range(2, 31)  # of a list; longer ones cannot be counted by eye
UNIT_LABELS = {"": "As they look"} | {name: unit.label.capitalize() for name, unit in UNITS.items()}
FONT = show.CLASSROOM_FONT - 2
ON_COMPARE = "To settle that, paste the lists on Compare."


def count_your_own() -> None:
    tab = this_tab()  # the lists are data, so they stay with the visitor and out of the address
    hold(tab)
    st.markdown("**Paste two short lists**, and let the class count the runs. A run across zero counts once.")
    lists, unit = _ask_for_lists(tab.pasted)
    picture, words = st.columns(2, gap="large")
    if not all(text.strip() for text in lists.values()):
        picture.info("The circle appears when both lists have values.")
        return
    given = (*lists.values(), unit)
    try:
        findings, circle, unmarked = remember("class", given, lambda: _read(lists, unit), "")
    except InputError as error:
        picture.warning(show.markdown_safe(str(error)))
        return
    with words:
        _show_as_read(findings)
        if st.session_state.get("answered") != circle.serial:
            st.button(
                "Show the answer", type="primary", key="reveal", on_click=_reveal, args=(circle.serial,)
            )
            circle = unmarked
        else:
            _show_answer(findings, circle)
    with picture:
        show_ring(circle, "own_circle", font=FONT, height=440)
        plot(strip_chart(circle, FONT, picked_run(circle, "own_circle")), "own_strip")


def _reveal(serial: int) -> None:
    st.session_state.answered = serial


def _ask_for_lists(pasted: dict[str, str]) -> tuple[dict[str, str], Any]:
    *boxes, beside = st.container(key="lists").columns(3, vertical_alignment="bottom")
    for box, (name, example) in zip(boxes, EXAMPLES.items(), strict=True):
        binding = bound(f"class_{name}", pasted.get(name, ""), partial(pasted.__setitem__, name))
        box.text_area(name, placeholder=example, height=68, **binding)
    unit = pasted.get("class_unit", "")
    store = partial(pasted.__setitem__, "class_unit")
    with beside, show.row():
        select = partial(st.selectbox, width=200, filter_mode=None)
        one_of(select, "The values are", "class_unit", UNIT_LABELS, unit, store)
        st.button("Draw")  # it takes the focus, which sends the lists
    return {name: pasted.get(name, "") for name in EXAMPLES}, unit


def _read(lists: dict[str, str], unit: UnitName | Literal[""]) -> tuple[Findings, Circle, Circle]:
    """With the circle, and the same without its runs."""
    recipe = Recipe(header_row=1, layout="wide", samples=tuple(lists), unit=unit or None, round="0")
    try:
        findings = Findings(analyse_file(boxes_as_csv(lists), recipe))
    except Question as question:
        way_out = "Choose it under “The values are”." if question.option == "unit" else ON_COMPARE
        raise InputError(f"{question} {way_out}") from None
    for name, size in zip(findings.names, findings.study.records, strict=True):
        if size not in SIZES:
            limits = f"Give each list {SIZES[0]} to {SIZES[-1]}; Compare takes longer ones."
            raise InputError(prose(f"{name} has {counted(size, 'value')}.", _unread(findings), limits))
    circle = lay_out_circle(findings, Style(), find_runs(findings.blocks, "typical"))
    return findings, circle, replace(circle, arcs=[])


def _unread(findings: Findings) -> str:
    texts = [str(row["Value"]) for row in skipped_rows(findings)]
    return f"Left out, as it could not be read: {listed(texts)}." if texts else ""


def _show_as_read(findings: Findings) -> None:
    blue, orange = findings.study.records
    st.markdown(f"{blue} blue and {orange} orange values, read as {findings.scale.label}.")
    show.caption(prose(*findings.dataset.notes.guesses))
    show.warning(_unread(findings))
    for doubt in findings.doubts:
        show.warning(f"{doubt.text} {ON_COMPARE}")
    if len(findings.blocks.shared):
        st.caption("Both lists have some of the same values. These are drawn in one of their orders.")


def _show_answer(findings: Findings, circle: Circle) -> None:
    result = findings.runs_test
    alpha = findings.recipe.level
    if tied := TiedCells.of(findings):
        st.info(
            f"**{circle.run_count} runs as drawn**, and {runs_range(result)} in other orders of the ties."
        )
        table.show_tied(tied, alpha)
    else:
        st.info(f"**There are {circle.run_count} runs.**")
        table.show_answer(result.n1, result.n2, circle.run_count, alpha)
    show_excerpt(result.n1, result.n2, circle.run_count, alpha)
    st.caption(f"The frame marks your cell of the table. A star marks one significant at {percent(alpha)}.")
    table.link_to_table(findings)
