"""Every question at once, already answered, beside the user's table. No p shows, so none can sway them."""

from functools import partial

import streamlit as st

from circruns.analysis.answering import answers_in_force
from circruns.doubts import Doubt
from circruns.ui import show
from circruns.ui.controls import one_of
from circruns.ui.data.own_table import show_table
from circruns.ui.data.workspace import Workspace
from circruns.ui.frame import PAGES
from circruns.ui.memory import remember
from circruns.ui.questions import columns
from circruns.ui.questions.more import show_more
from circruns.wording import quoted

MOST_MERGES = 3


def show_questions(workspace: Workspace) -> None:
    questions, table = st.container(key="questions").columns([52, 48], gap="large")
    with questions:
        st.title("Is this your study?", anchor=False)
        # Each part has its own container, so that its length shifts no other's widgets.
        with st.container(gap="xsmall"):
            columns.ask(workspace)
        with st.container(gap="xsmall"):
            _show_guesses(workspace)
        with st.container(gap="xsmall"):
            _ask_doubts(workspace)
        show_more(workspace)
        with st.container(key="go", gap="xsmall"):
            _show_way_on(workspace)
    with table:
        show_table(workspace)


def _show_guesses(workspace: Workspace) -> None:
    for guess in workspace.guesses:
        show.note(guess)
    if suspect := sum(len(marks.places) for marks in workspace.marks if marks.is_suspect):
        cells = "One cell looks" if suspect == 1 else f"{suspect:,} cells look"
        show.note(
            f"{cells} wrong. The table marks {'it' if suspect == 1 else 'them'}, and says what is done."
        )
    merges = workspace.dataset.notes.merges[:MOST_MERGES] if workspace.dataset else []
    for index, (typo, meant) in enumerate(merges):
        label = show.markdown_safe(f"Count {quoted(typo)} as {quoted(meant)}")
        merged = (*workspace.recipe.merge, f"{typo}={meant}")
        st.button(label, key=f"merge{index}", on_click=workspace.set, args=("merge", merged))


def _ask_doubts(workspace: Workspace) -> None:
    tried = workspace.tried
    key = workspace.reader, tried.recipe.without("test"), len(tried.answered)
    for index, (doubt, chosen) in enumerate(
        remember("doubts", key, lambda: answers_in_force(workspace.reader, tried), "Looking at the design…")
    ):
        # These kinds can come more than once, or share their name with another widget.
        name = f"{doubt.kind}{index}" if doubt.kind in ("columns", "unit", "cells") else doubt.kind
        labels = {number: show.markdown_safe(answer.label) for number, answer in enumerate(doubt.answers)}
        with st.container(key=f"doubt_{name}", gap=None):
            label = f"**{show.markdown_safe(doubt.question)}**"
            one_of(st.radio, label, name, labels, chosen, partial(_answer, workspace, doubt), horizontal=True)
            is_own = chosen is None and doubt not in _unanswered(workspace)
            show.caption(f"{doubt.reason} Your own answer is under More." if is_own else doubt.reason)


def _unanswered(workspace: Workspace) -> list[Doubt]:
    return workspace.findings.doubts if workspace.findings else []


def _answer(workspace: Workspace, doubt: Doubt, number: int) -> None:
    workspace.answer(doubt.answers[number].choices, instead_of=doubt.options)


def _show_way_on(workspace: Workspace) -> None:
    dataset, findings = workspace.dataset, workspace.findings
    is_one_sample = dataset is not None and len(dataset.names) == 1 and not workspace.is_explore
    unanswered = _unanswered(workspace)
    problem = workspace.error or next((doubt.text for doubt in unanswered if doubt.has_recommendation), "")
    if problem:
        (st.info if is_one_sample else st.error)(show.markdown_safe(str(problem)))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Show the result",
            type="primary",
            key="confirm",
            disabled=bool(problem or unanswered) or findings is None,
            on_click=workspace.confirm,
        )
        if is_one_sample:
            st.page_link(
                PAGES["Explore"], label="See this one sample on Explore", icon=":material/arrow_forward:"
            )
        elif workspace.question:
            show.text("Fill in the empty field first.")
        elif unanswered and not problem:
            show.text("Only you can answer the open question above.")
