"""What Compare and Explore show until there is a result."""

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.ui import show
from circruns.ui.data import bar
from circruns.ui.data.pasting import show_pasting
from circruns.ui.data.visits import Tab, hold, this_tab
from circruns.ui.data.workspace import Workspace, analysed
from circruns.ui.frame import PAGE_OF, go_to, start_at_the_top
from circruns.ui.memory import exempt_loaded_code, forget_all
from circruns.ui.questions.screen import show_questions
from circruns.wording import quoted

GONE = (
    "It was held in memory only, and circruns has since been restarted, needed the room, or was told to "
    "start again. Open your saved study or your data file, or choose an example."
)


def open_result(command: str) -> tuple[Workspace, Findings, show.Place]:
    """With the place in the bar for Export. The page stops here unless a result can be shown."""
    exempt_loaded_code()
    if (wanted := st.session_state.pop("wanted_page", command)) != command:
        go_to(wanted)
    tab = this_tab()
    top, notices = (
        st.container(key="bar", horizontal=True, gap="xsmall"),
        st.container(key="notices", gap="xsmall"),
    )
    with notices:
        refusal = bar.take_upload(tab, command)
        hold(tab)
    with top:
        bar.show_ways_in(tab)
    keeping = top.container(
        key="keeping",
        horizontal=True,
        horizontal_alignment="right",
        vertical_alignment="center",
        gap="xsmall",
    )
    entry = tab.entry
    if refusal:
        still = f" {quoted(entry.work.file_name)} is still open." if entry and not entry.example else ""
        notices.error(show.markdown_safe(refusal + still))
    if entry is None or tab.visit.is_pasting or (refusal and entry.example):
        with keeping:
            bar.show_keeping(tab, None, None)
        _show_without_data(tab, command, notices)
        st.stop()

    with notices:
        workspace = analysed(entry, command)
        _offer_earlier_answers(tab, workspace)
        entry.is_asking = entry.is_asking or workspace.needs_answers
        start_at_the_top(command, tab.key, entry.is_asking)
    findings = None if entry.is_asking else workspace.findings
    if findings:
        entry.work.keep(findings.settled)
    with keeping:
        bar.show_keeping(tab, workspace, findings.settled if findings else None)
    if findings is None:
        show_questions(workspace)
        st.stop()
    return workspace, findings, keeping


def _show_without_data(tab: Tab, command: str, notices: show.Place) -> None:
    if tab.visit.is_pasting:
        show_pasting(tab, PAGE_OF[command])
    elif tab.entry is None:
        forget_all()
        notices.title("Your earlier work is gone", anchor=False)
        notices.info(GONE)


def _offer_earlier_answers(tab: Tab, workspace: Workspace) -> None:
    entry = workspace.entry
    earlier = tab.visit.own.get(entry.forerunner)
    if earlier is None or not entry.columns or earlier.columns != entry.columns:
        return
    if (
        earlier.work.recipe.without("edits").as_command("test") == workspace.work.recipe.as_command("test")
        and len(earlier.work.kept) < 2
    ):
        return
    with st.container(key="offer", horizontal=True, vertical_alignment="center"):
        edits = " Its edited cells are not carried over." if earlier.work.recipe.edit else ""
        show.text(f"These data have the columns of the last ones.{edits}", width="content")
        st.button("Keep my answers", key="keep_answers", on_click=entry.take_answers_of, args=(earlier,))
        st.button("No", type="tertiary", key="no_answers", on_click=lambda: setattr(entry, "forerunner", ""))
