"""Each question has one place: with its doubt, else on show if it has an answer, and else under More."""

from collections import Counter
from collections.abc import Iterable

import streamlit as st

from circruns.analysis.answering import answer_given
from circruns.doubts import Doubt
from circruns.ui import show
from circruns.ui.controls import one_of
from circruns.ui.data.workspace import Workspace
from circruns.ui.questions.design import CELLS, DESIGN, SUN, Control, ask_spellings

OTHER = -1  # the answer that unfolds a doubt's controls


def ask_doubts(workspace: Workspace) -> None:
    doubts, seen = workspace.doubts, Counter[str]()
    for doubt in doubts:
        seen[doubt.kind] += 1
        # These kinds can come more than once, or share their name with another widget.
        name = f"{doubt.kind}{seen[doubt.kind]}" if doubt.kind in ("unit", "cells") else doubt.kind
        controls = [each for each in (*CELLS, *SUN, *DESIGN) if _doubt_of(each, doubts) is doubt]
        with st.container(key=f"doubt_{name}", gap="xxsmall"):
            _ask(workspace, doubt, name, controls)
    for control in (*CELLS, *DESIGN):
        if _is_answered(workspace, control) and _doubt_of(control, doubts) is None:
            with st.container(key=f"answer_{control.options[0]}", gap="xsmall"):
                control.draw(workspace)
    ask_spellings(workspace)


def under_more(workspace: Workspace, controls: Iterable[Control]) -> list[Control]:
    doubts = workspace.doubts
    unasked = [control for control in controls if _doubt_of(control, doubts) is None]
    return [control for control in unasked if control in SUN or not _is_answered(workspace, control)]


def _doubt_of(control: Control, doubts: list[Doubt]) -> Doubt | None:
    """The last that is about it."""
    return next((doubt for doubt in reversed(doubts) if doubt.options.intersection(control.options)), None)


def _is_answered(workspace: Workspace, control: Control) -> bool:
    return control.options[0] in workspace.recipe.part()


def _ask(workspace: Workspace, doubt: Doubt, name: str, controls: list[Control]) -> None:
    options = doubt.options.union(*(control.options for control in controls))
    drafts, draft = workspace.tab.drafts, f"other {name}"
    labels = {number: show.markdown_safe(answer.label) for number, answer in enumerate(doubt.answers)}
    chosen = answer_given(doubt, workspace.recipe)
    if open_ended := [control for control in controls if not control.is_either_or]:
        labels[OTHER] = "Other…"
        if draft in drafts or _has_own_answer(workspace, doubt, chosen, open_ended):
            chosen = OTHER

    def store(number: int) -> None:
        if number == OTHER:
            drafts[draft] = ()
        else:
            drafts.pop(draft, None)
            workspace.answer(doubt.answers[number].choices, instead_of=options)

    one_of(
        st.radio, f"**{show.markdown_safe(doubt.question)}**", name, labels, chosen, store, horizontal=True
    )
    show.caption(doubt.reason)
    for control in controls if chosen == OTHER else ():
        control.draw(workspace)


def _has_own_answer(workspace: Workspace, doubt: Doubt, chosen: int | None, controls: list[Control]) -> bool:
    """Do the controls hold anything that the chosen answer does not say?"""
    offered = {} if chosen is None else doubt.answers[chosen].choices
    in_force = workspace.recipe.part()
    if chosen is None and doubt in workspace.unanswered:
        return False
    return any(
        option in in_force and in_force[option] != offered.get(option)
        for each in controls
        for option in each.options
    )
