"""The groups' roses, and what each shows on its own."""

from collections.abc import Mapping, Sequence
from typing import Literal

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.figures.groups.panel import MEAN_COLOUR, lay_out_panel, rose_svg
from circruns.recipe import SORTS
from circruns.reporting.tables import summaries
from circruns.reporting.tables.listings import as_table
from circruns.reporting.words import basis, groups
from circruns.reporting.words.figure_text import panel_caption
from circruns.reporting.words.numbers import p_statement
from circruns.ui import result, show
from circruns.ui.controls import one_of
from circruns.ui.data.workspace import Workspace
from circruns.ui.memory import remember
from circruns.wording import prose, quoted, short_names

NAME_WIDTH = 44
LARGE_ROSES = 6  # on the first screen; more are drawn small, with only their names and sizes
MOST_AT_A_GLANCE = 30

Size = Literal["first", "small", "all"]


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
    panel, short, figures = lay_out_panel(findings), short_names(list(findings.names), NAME_WIDTH), []
    in_full = size == "all" or len(panel.roses) == 1
    for rose in panel.roses:
        group = rose.group
        sizes = group.size.split(", ") if findings.study.is_by_set else [f"n={group.size}"]
        lines = sizes if in_full else sizes[:1]
        if size != "small":
            lines.append(groups.mean_under_a_rose(group, findings.scale, in_full=size == "all"))
        svg = rose_svg([(rose, rose.colour, MEAN_COLOUR)], panel, is_small=size == "small")
        figures.append(show.rose(svg, group.name, short[group.name], lines))
    return "".join(figures)


def show_finding(workspace: Workspace, findings: Findings, problem: str) -> None:
    """Of the one sample. `problem` is with the expected direction."""
    [group] = findings.groups
    figure = "" if group.is_small else f"{p_statement(findings.pvalue)}, by the combined test"
    result.show_headline(f"{quoted(group.name)} {groups.finding(group, findings)}", figure)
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
