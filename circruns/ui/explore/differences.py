"""Which of the groups differ?"""

from dataclasses import replace

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Standing
from circruns.analysis.pairs import AllPairs
from circruns.figures.groups import group_circle
from circruns.figures.groups.matrix import matrix_chart, matrix_width
from circruns.reporting.tables.comparisons import pair_table
from circruns.reporting.words import basis
from circruns.reporting.words.pairs import (
    answered_notes,
    left_out_notes,
    pairs_caption,
    pairs_sentence,
    too_few_advice,
)
from circruns.ui import show
from circruns.ui.controls import one_of
from circruns.ui.data.workspace import Workspace
from circruns.ui.explore.groups import NAME_WIDTH, show_listing
from circruns.ui.frame import go_to
from circruns.ui.memory import progress_bar, remember
from circruns.ui.plots import plot
from circruns.wording import short_names

MOST_AT_ONCE = 30  # groups; past this, all pairs take long enough to wait for a click
MOST_NOTES = 3
EVERY_PAIR = ""


def show_one_circle(findings: Findings) -> None:
    key = "groups", findings.study, findings.sense
    chart = remember("charts", key, lambda: group_circle.group_circle(findings), keep=2)
    plot(chart, "group_circle")
    show.caption(f"{chart.description} {basis.pooled(findings)}", text_alignment="center")


def pairs_if_wanted(findings: Findings, key: str) -> AllPairs | None:
    count, findings = len(findings.names), findings.asking(findings.recipe.unsaid("no_pairs"))
    is_slow = count > MOST_AT_ONCE and not findings.recipe.control
    if count < 3 or (
        is_slow
        and not st.toggle(f"Test all {count * (count - 1) // 2:,} pairs, which takes a while", key=key)
    ):
        return None
    with progress_bar("Comparing the pairs…") as progress:
        return findings.pairs(lambda done, total: progress(done / total))


def show_pairs(workspace: Workspace, findings: Findings) -> None:
    short = short_names([group.name for group in findings.groups], NAME_WIDTH)
    ways = {EVERY_PAIR: "Every pair"} | {name: f"Each with {label}" for name, label in short.items()}
    control = findings.recipe.control or EVERY_PAIR
    one_of(
        st.selectbox,
        "Compare",
        "control",
        ways,
        control,
        lambda name: workspace.keep("control", name or None),
        width=460,
    )
    if (found := pairs_if_wanted(findings, "all_pairs")) is None:
        return
    show.text(pairs_sentence(found))
    for note in left_out_notes(found)[:MOST_NOTES]:
        show.note(note)
    telling = replace(found, pairs=[pair for pair in found.pairs if pair.standing is not Standing.TOO_FEW])
    if len(telling.pairs) < len(found.pairs):
        st.info(show.markdown_safe(too_few_advice(findings)))
        st.button(
            "Choose fewer or coarser groups",
            key="fewer",
            on_click=workspace.ask_again,
        )
    if telling.pairs:
        _show_found(workspace, findings, telling, short)
        for note in (pairs_caption(found), *answered_notes(telling)[:MOST_NOTES]):
            show.caption(note)


def _show_found(workspace: Workspace, findings: Findings, pairs: AllPairs, short: dict[str, str]) -> None:
    head, *body = pair_table(pairs)
    rows = [dict(zip(head, [short[row[0]], short[row[1]], *row[2:]], strict=True)) for row in body]
    present = {name for pair in pairs.pairs for name in pair.names}
    if findings.recipe.control:
        show_listing(rows)
    else:
        _show_matrix(workspace, [name for name in short if name in present], pairs, rows)
        fold = st.expander("The pairs as a table", key="pairs", on_change="rerun")
        if fold.open:
            with fold:
                show_listing(rows)
    labels = {pair.names: " and ".join(short[name] for name in pair.names) for pair in pairs.pairs}
    hint = "Choose a pair" if findings.recipe.control else "Choose a pair, or click its cell"
    if names := st.selectbox(
        "Open a pair on Compare",
        list(labels),
        None,
        labels.__getitem__,
        key="open_pair",
        placeholder=hint,
        width=460,
    ):
        _open(workspace, names)


def _show_matrix(workspace: Workspace, names: list[str], pairs: AllPairs, rows: list[dict[str, str]]) -> None:
    cells = [
        (pair, "\n".join(f"{name}: {text}" for name, text in row.items() if text))
        for pair, row in zip(pairs.pairs, rows, strict=True)
    ]
    view = show.choice(
        "Show", ("Verdicts", "Overlap"), "Verdicts", "matrix_view", label_visibility="collapsed"
    )
    st.html(f"<style>.st-key-matrix {{ min-width: {matrix_width(len(names))}px; }}</style>")
    with st.container(key="matrix_frame"):
        plot(matrix_chart(names, cells, of_overlap=view == "Overlap"), "matrix", lambda: None)
    if view == "Overlap":
        st.caption(
            "The overlap of two groups’ curves runs from 0 (nothing shared) to 1 (alike). It rests on all "
            "their records, pooled, and is no test."
        )
    for point in st.session_state.matrix.selection.points[:1]:
        _open(workspace, cells[int(point["customdata"])][0].names)


def _open(workspace: Workspace, names: tuple[str, ...]) -> None:
    workspace.act("opening a pair", lambda work: workspace.with_columns(work).with_pair(names))
    go_to("test")
