"""The pieces of the Explore page: what each group shows on its own, and which of them differ."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Literal

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.analysis.judgement import Standing
from circruns.analysis.pairs import AllPairs
from circruns.figures.backends.as_svg import as_svg
from circruns.figures.displays.lanes import lanes_chart
from circruns.figures.displays.matrix import cells_of, matrix_chart, matrix_width
from circruns.figures.displays.roses import rose_chart
from circruns.figures.ring.rose import roses_of
from circruns.recipe import SORTS
from circruns.reporting.tables import summaries
from circruns.reporting.tables.comparisons import pair_table
from circruns.reporting.tables.listings import as_table
from circruns.reporting.words import basis, groups
from circruns.reporting.words.figure_text import panel_caption
from circruns.reporting.words.numbers import p_statement
from circruns.reporting.words.pairs import (
    absent_from_matrix,
    doubts_in_brief,
    left_out_notes,
    pairs_caption,
    pairs_sentence,
    too_few_advice,
)
from circruns.ui import result, show
from circruns.ui.controls import one_of
from circruns.ui.data.workspace import Workspace
from circruns.ui.memory import progress_bar, remember
from circruns.ui.plots import plot, plot_for_clicks
from circruns.wording import counted, prose, quoted, short_names

NAME_WIDTH = 44
LARGE_ROSES = 6  # on the first screen; more are drawn small, with only their names and sizes
MOST_AT_A_GLANCE = 30

Size = Literal["first", "small", "all"]

MOST_AT_ONCE = 30  # groups; past this, all pairs take long enough to wait for a click
EVERY_PAIR = ""


def show_first_roses(findings: Findings) -> None:
    count = len(findings.groups)
    _show_roses(findings, "first" if count <= LARGE_ROSES else "small")
    remarks = basis.pooled_in_brief(findings)
    if count > MOST_AT_A_GLANCE:
        remarks.append(f"Scroll for all {count}")
    show.caption(" · ".join(remarks), text_alignment="center")


def _show_roses(findings: Findings, size: Size) -> None:
    key = findings.study, findings.expected, findings.recipe.sort, findings.sense, size
    roses = remember("panel", key, lambda: _roses(findings, size), "Drawing…", keep=2)
    if size == "small" and len(findings.groups) > MOST_AT_A_GLANCE:
        st.html(
            f'<div class="roses small scrolls" role="region" aria-label="Roses" tabindex="0">{roses}</div>'
        )
    else:
        st.html(f'<div class="roses {size} of{len(findings.groups)}">{roses}</div>')


def _roses(findings: Findings, size: Size) -> str:
    short = short_names(list(findings.names), NAME_WIDTH)
    is_alone = len(findings.groups) == 1
    in_full = size == "all" or is_alone
    figures = []
    for rose in roses_of(findings, findings.groups):
        group = rose.group
        sizes = group.size.split(", ") if findings.study.is_by_cluster else [f"n={group.size}"]
        lines = sizes if in_full else sizes[:1]
        if size != "small":
            lines.append(groups.mean_under_a_rose(group, findings.scale, in_full=size == "all"))
        svg = as_svg(rose_chart(findings, [rose], is_small=size == "small", is_alone=is_alone))
        figures.append(show.rose(svg, group.name, short[group.name], lines))
    return "".join(figures)


def show_finding(workspace: Workspace, findings: Findings, problem: str) -> None:
    """Of the one sample. `problem` is with the expected direction."""
    [group] = findings.groups
    p_text = "" if group.is_small else f"{p_statement(findings.pvalue)}, by the combined test"
    result.show_headline(f"{quoted(group.name)} {groups.finding(group, findings)}", p_text)
    with st.container(key="how"):
        show.text(groups.after_the_finding(group, findings))
    if group.is_small:
        return
    result.show_effort(findings)
    tests = {
        "Rayleigh test, for one peak": group.summary.rayleigh,
        "Watson’s U², for any unevenness": group.watson,
        "Doubled angles, for two opposite peaks": group.axis,
    }
    if findings.expected is not None:
        expected = findings.scale.position(findings.expected)
        tests[f"V test, toward {expected}"] = group.toward(findings.expected)
    show.table([(name, p_statement(p)) for name, p in tests.items() if p], "figures", header=False)
    show.caption(prose(basis.one_mean_each(findings), "" if findings.expected is None else groups.V_CAUTION))
    _ask_expected(workspace, findings, problem)


def _ask_expected(workspace: Workspace, findings: Findings, problem: str) -> None:
    result.ask_expected(workspace, findings, "expected", width=190)
    if problem:
        st.error(show.markdown_safe(problem))


def show_absent(findings: Findings) -> None:
    if absent := len(findings.dataset.names) - len(findings.names):
        st.caption(f"{absent:,} of your {len(findings.dataset.names):,} groups took no part.")


def show_listing(rows: Sequence[Mapping[str, object]]) -> None:
    show.listing(as_table(rows))


def show_each(workspace: Workspace, findings: Findings, problem: str) -> None:
    several = len(findings.groups) > 1
    if several:
        with show.row():
            _ask_expected(workspace, findings, problem)
            one_of(
                st.selectbox,
                "Order",
                "sort",
                SORTS,
                findings.recipe.sort,
                lambda sort: workspace.keep("sort", sort),
                width=230,
                filter_mode=None,
            )
    with st.container():
        if len(findings.groups) > LARGE_ROSES:
            _show_roses(findings, "all")
        show.caption(panel_caption(findings))
    show.text(basis.of_summaries(findings))
    show_listing(summaries.summary_rows(findings))
    if activity := summaries.activity_rows(findings):
        st.header("Activity", anchor=False)
        show_listing(activity)
        show.caption(prose(summaries.activity_caption(findings), basis.pooled(findings)))
    st.header("Is each group oriented?" if several else "Is it oriented?", anchor=False)
    with st.spinner("Testing each group…"):
        if tested := summaries.orientation_rows(findings):
            show_listing(tested)
    show.caption(
        prose(
            "The Rayleigh test looks for one peak, and Watson’s U² for any unevenness. The finding allows "
            "for taking both, and for a look at two opposite peaks.",
            basis.one_mean_each(findings),
            basis.pooled(findings),
            "Groups that are too small to say are not listed." if len(tested) < len(findings.groups) else "",
            "" if findings.expected is None else groups.V_CAUTION,
            groups.UNADJUSTED if several else "",
        )
    )


def show_one_circle(findings: Findings) -> None:
    key = "groups", findings.study, findings.sense
    chart = remember("charts", key, lambda: lanes_chart(findings), keep=2)
    plot(chart, "group_circle")
    show.caption(f"{chart.description} {basis.pooled(findings)}", text_alignment="center")


def pairs_if_wanted(findings: Findings, key: str) -> AllPairs | None:
    count = len(findings.names)
    findings = findings.asking(findings.recipe.unsaid("no_pairs"))
    is_slow = count > MOST_AT_ONCE and not findings.recipe.control
    if count < 3:
        return None
    if is_slow and not st.toggle(f"Test all {math.comb(count, 2):,} pairs, which takes a while", key=key):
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
    shown = [name for name in groups if name in present]
    cells = cells_of(pairs, shown)
    hover = {
        names: "\n".join(f"{heading}: {text}" for heading, text in row.items() if text)
        for names, row in rows.items()
    }

    def open_cell(index: int | None) -> None:
        if index is not None:
            _open(workspace, cells[index].names)

    view = show.choice(
        "Show", ("Verdicts", "Overlap"), "Verdicts", "matrix_view", label_visibility="collapsed"
    )
    st.html(f"<style>.st-key-matrix {{ min-width: {matrix_width(len(present))}px; }}</style>")
    with st.container(key="matrix_frame"):
        plot_for_clicks(matrix_chart(shown, cells, hover, of_overlap=view == "Overlap"), "matrix", open_cell)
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
