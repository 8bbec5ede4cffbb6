"""The questions, beside the user's table. No p shows, so none can sway the answers."""

import streamlit as st

from circruns.reporting.words.design import plan
from circruns.ui import show
from circruns.ui.data.own_table import show_table
from circruns.ui.data.workspace import Workspace, called
from circruns.ui.frame import PAGES
from circruns.ui.questions import columns
from circruns.ui.questions.design import ask_doubts
from circruns.ui.questions.more import show_more
from circruns.wording import in_a_row, quoted

MOST_MERGES = 3
TO_CHOOSE = {"values": "what was measured", "group": "what tells the groups apart"}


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
            ask_doubts(workspace)
        show_more(workspace)
        with st.container(key="go", gap="xsmall"):
            _show_way_on(workspace)
    with table:
        show_table(workspace)


def _show_guesses(workspace: Workspace) -> None:
    """What was guessed or looks wrong, and a button for each likely misspelling of a group."""
    for guess in workspace.guesses:
        show.note(guess)
    suspect = sum(len(cells.places) for cells in workspace.marks if cells.is_suspect)
    if suspect == 1:
        show.note("One cell looks wrong. The table marks it, and says what is done.")
    elif suspect:
        show.note(f"{suspect:,} cells look wrong. The table marks them, and says what is done.")
    merges = workspace.dataset.notes.merges[:MOST_MERGES] if workspace.dataset else []
    for index, (typo, meant) in enumerate(merges):
        label = show.markdown_safe(f"Count {quoted(typo)} as {quoted(meant)}")
        merged = (*workspace.recipe.merge, f"{typo}={meant}")
        st.button(label, key=f"merge{index}", on_click=workspace.set, args=("merge", merged))


def _show_way_on(workspace: Workspace) -> None:
    """The button that shows the result, under what will be done or what stands in the way."""
    dataset = workspace.dataset
    findings = workspace.findings
    unanswered = workspace.unanswered
    is_one_sample = dataset is not None and len(dataset.names) == 1 and not workspace.is_explore
    problem = str(workspace.error or "")
    if unanswered and unanswered[0].has_recommendation:  # which did not settle it
        problem = unanswered[0].text
    if problem and is_one_sample:
        st.info(show.markdown_safe(problem))
    elif problem:
        st.error(show.markdown_safe(problem))
    elif findings:
        show.marked_up(plan(findings), "plan")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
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
        elif workspace.undecided:
            choices = [TO_CHOOSE.get(option) or called(option) for option in workspace.undecided]
            show.text(f"First choose {in_a_row(choices)}.")
        elif unanswered and not problem:
            show.text(f"Only you can answer this: {unanswered[0].question}")
