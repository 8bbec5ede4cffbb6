"""Which of the groups differ?"""

import math
from functools import partial

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Standing
from circruns.analysis.pairs import AllPairs
from circruns.figures.groups import group_circle
from circruns.figures.groups.matrix import Cell, matrix_chart, matrix_width
from circruns.reporting.tables.comparisons import pair_table
from circruns.reporting.words import basis
from circruns.reporting.words.pairs import (
    absent_from_matrix,
    doubts_in_brief,
    left_out_notes,
    pairs_caption,
    pairs_sentence,
    too_few_advice,
)
from circruns.ui import show
from circruns.ui.controls import one_of
from circruns.ui.data.workspace import Workspace
from circruns.ui.explore.groups import NAME_WIDTH, show_listing
from circruns.ui.memory import progress_bar, remember
from circruns.ui.plots import plot, plot_for_clicks
from circruns.wording import counted, short_names

MOST_AT_ONCE = 30  # groups; past this, all pairs take long enough to wait for a click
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
    rows = _rows(found, short)
    if findings.recipe.control:
        show_listing(list(rows.values()))
    else:
        _show_matrix(workspace, list(short), found, rows)
        fold = st.expander("Every pair as a table", key="pairs", on_change="rerun")
        if fold.open:
            with fold:
                show_listing(list(rows.values()))
    _explain_the_untold(workspace, findings, found)
    _offer_a_pair(workspace, found, short, has_cells=bool(found.telling) and not findings.recipe.control)
    if found.telling:
        show.caption(pairs_caption(found))
    show.caption(doubts_in_brief(found))


def _rows(pairs: AllPairs, short: dict[str, str]) -> dict[tuple[str, str], dict[str, str]]:
    head, *body = pair_table(pairs)
    body += [[*names, "", Standing.LEFT_OUT.value, "", "", ""] for names in pairs.left_out]
    return {
        (first, second): dict(zip(head, [short[first], short[second], *rest], strict=True))
        for first, second, *rest in body
    }


def _explain_the_untold(workspace: Workspace, findings: Findings, pairs: AllPairs) -> None:
    if pairs.left_out:
        label = f"Why {counted(len(pairs.left_out), 'pair')} could not be compared"
        with st.expander(label, expanded=not pairs.telling):
            for note in left_out_notes(pairs):
                show.text(note)
    if pairs.having(Standing.TOO_FEW):
        st.info(show.markdown_safe(too_few_advice(findings)))
        st.button("Choose fewer or coarser groups", key="fewer", on_click=workspace.ask_again)


def _offer_a_pair(workspace: Workspace, pairs: AllPairs, short: dict[str, str], *, has_cells: bool) -> None:
    labels = {names: " and ".join(short[name] for name in names) for names in pairs.every}
    one_of(
        st.selectbox,
        "Open a pair on Compare",
        "open_pair",
        labels,
        None,
        partial(_open, workspace),
        placeholder="Choose a pair, or click its cell" if has_cells else "Choose a pair",
        width=460,
    )


def _show_matrix(
    workspace: Workspace, groups: list[str], pairs: AllPairs, rows: dict[tuple[str, str], dict[str, str]]
) -> None:
    """Of the groups of which some pair tells something."""
    present = {name for pair in pairs.telling for name in pair.names}
    if not present:
        return
    compared = {pair.names: pair for pair in pairs.pairs}
    cells = []
    for names in filter(present.issuperset, pairs.every):
        about = "\n".join(f"{heading}: {text}" for heading, text in rows[names].items() if text)
        if pair := compared.get(names):
            cells.append(Cell(names, pair.standing, pair.overlap, about))
        else:
            cells.append(Cell(names, Standing.LEFT_OUT, math.nan, about))
    view = show.choice(
        "Show", ("Verdicts", "Overlap"), "Verdicts", "matrix_view", label_visibility="collapsed"
    )
    st.html(f"<style>.st-key-matrix {{ min-width: {matrix_width(len(present))}px; }}</style>")
    with st.container(key="matrix_frame"):
        plot_for_clicks(
            matrix_chart([name for name in groups if name in present], cells, of_overlap=view == "Overlap"),
            "matrix",
            lambda point: _open(workspace, cells[int(point["customdata"])].names),
        )
    if absent := absent_from_matrix([name for name in groups if name not in present]):
        show.note(absent)
    if view == "Overlap":
        st.caption(
            "The overlap of two groups’ curves runs from 0 (nothing shared) to 1 (alike). It rests on all "
            "their records, pooled, and is no test."
        )


def _open(workspace: Workspace, names: tuple[str, ...]) -> None:
    """The next run leads to Compare."""
    workspace.act("opening a pair", lambda work: workspace.with_columns(work).with_pair(names))
