"""What Compare and Explore show until there is a result."""

from collections.abc import Callable
from dataclasses import replace
from html import escape

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.tuning import hand_back_freed_memory
from circruns.ui import show
from circruns.ui.controls import forget_typed
from circruns.ui.data import bar
from circruns.ui.data.pasting import show_pasting
from circruns.ui.data.session import VISITS, hold, this_tab
from circruns.ui.data.visits import Tab
from circruns.ui.data.workspace import Workspace, analysed
from circruns.ui.frame import PAGE_OF, go_to, start_at_the_top
from circruns.ui.memory import exempt_loaded_code, forget_all, forget_old_widgets
from circruns.ui.questions.screen import show_questions
from circruns.wording import listed, prose, quoted
from circruns.work import Work

GONE = (
    "It was held in memory only, and circruns has since been restarted, needed the room, or was told to "
    "start again. Open your saved study or your data file, or choose an example."
)
CROWDED = (
    "circruns is running out of room, and will then drop the work of whoever has been away "
    "longest. Save your study before you leave this page."
)


def show_page(command: str, show_result: Callable[[Workspace, Findings, show.Place], None]) -> None:
    """`show_result` is also given the place in the bar for Export."""
    exempt_loaded_code()
    tab = this_tab()
    _free_memory(tab)
    top = st.container(key="bar", horizontal=True, gap="xsmall")
    notes = st.container(key="told")
    notices = st.container(key="notices", gap="xsmall")
    with notices.container():
        refusal = bar.take_uploads(tab)
    if tab.wanted_command not in ("", command):
        go_to(tab.wanted_command)
    tab.wanted_command = ""
    with top:
        bar.show_ways_in(tab)
    keeping = top.container(
        key="keeping",
        horizontal=True,
        horizontal_alignment="right",
        vertical_alignment="center",
        gap="xsmall",
    )
    key = tab.key
    entry = tab.entry
    work = tab.work(key)
    if refusal:
        sentences = [refusal]
        if work and entry and not entry.example:
            sentences.append(f"{quoted(work.file_name)} is still open.")
        notices.error(show.markdown_safe(prose(*sentences)))
    if entry is None or work is None or tab.is_pasting or (refusal and entry.example):
        with notices:
            hold(tab)
            _warn_of_room(tab)
        with keeping:
            bar.show_keeping(tab, None)
        _show_without_data(tab, command, notices)
        return

    with notices:
        with st.container():
            workspace = analysed(tab, key, entry, work, command)
        if tab.work(key) != workspace.work:  # another tab has changed it meanwhile
            st.rerun()
        hold(tab)
        start_at_the_top(command, key, workspace.work.is_asking)
        _offer_earlier_answers(workspace)
        _warn_of_room(tab)
    with notes:
        _show_notes(workspace)
    with keeping:
        bar.show_keeping(tab, workspace)
    if workspace.work.is_asking or workspace.findings is None:
        show_questions(workspace)
    else:
        show_result(workspace, workspace.findings, keeping)
    hand_back_freed_memory()  # last, so that nothing on the page waits for it


def _free_memory(tab: Tab) -> None:
    forget_old_widgets(every_one=tab.must_forget)
    if tab.must_forget:
        forget_all()
        forget_typed()
        tab.must_forget = False


def _show_without_data(tab: Tab, command: str, notices: show.Place) -> None:
    if tab.is_pasting:
        show_pasting(tab, PAGE_OF[command])
    elif tab.entry is None:
        forget_all()
        notices.title("Your earlier work is gone", anchor=False)
        notices.info(GONE)


def _show_notes(workspace: Workspace) -> None:
    def dismiss() -> None:
        workspace.tab.adjust(workspace.key, lambda work: replace(work, notes=()))

    if workspace.work.notes:
        with st.container(key="notes", horizontal=True, vertical_alignment="center", wrap=False):
            st.html(f'<p class="said" role="status">{escape(prose(*workspace.work.notes))}</p>')
            st.button("OK", type="tertiary", key="noted", on_click=dismiss)


def _warn_of_room(tab: Tab) -> None:
    visit = tab.visit
    if closing := visit.next_to_close():
        names = listed([entry.latest.file_name for key, entry in visit.own.items() if key in closing])
        show.warning(
            f"If you open more data, circruns will close {names} to make room. To keep that work, open it "
            "from the list above and save its study first."
        )
    if visit.own and VISITS.is_nearly_full:
        show.warning(CROWDED)


def _offer_earlier_answers(workspace: Workspace) -> None:
    entry = workspace.entry
    forerunner = workspace.tab.visit.own.get(entry.forerunner)
    earlier = workspace.tab.work(entry.forerunner)
    if workspace.work.has_own_answers or forerunner is None or earlier is None:
        return
    if not entry.columns or forerunner.columns != entry.columns:
        return
    if _answers(earlier) == _answers(workspace.work):
        return

    def take() -> None:
        workspace.act("keeping your answers", lambda work: work.with_answers_of(earlier))

    def decline() -> None:
        workspace.act("declining your answers", lambda work: replace(work, has_own_answers=True))

    with st.container(key="offer", horizontal=True, vertical_alignment="center"):
        sentences = ["These data have the columns of the last ones."]
        if earlier.recipe.edit:
            sentences.append("Cells that you edited there are not carried over.")
        show.text(prose(*sentences), width="content")
        st.button("Keep my answers", key="keep_answers", on_click=take)
        st.button("No", type="tertiary", key="no_answers", on_click=decline)


def _answers(work: Work) -> tuple[object, ...]:
    return work.recipe.without("edits").as_command("test"), work.recipe.groups, work.style
