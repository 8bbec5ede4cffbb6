"""A second factor on the result: the word under the verdict, and the tab of its levels."""

from collections.abc import Callable
from functools import partial
from html import escape

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.figures.groups.levels import (
    drawn_groups,
    has_shifts,
    lay_out_levels,
    lay_out_shifts,
    shifts_chart,
)
from circruns.figures.groups.panel import rose_svg
from circruns.figures.ring.geometry import NAME_WIDTH
from circruns.figures.style import MANY_COLOURS
from circruns.reporting.tables.comparisons import level_table
from circruns.reporting.words.levels import factor_remark, levels_caption, standing_text
from circruns.ui import show
from circruns.ui.data.workspace import Workspace
from circruns.ui.memory import remember
from circruns.ui.plots import plot
from circruns.wording import short_names

TAB_WIDTH = 20


def show_factor(workspace: Workspace, findings: Findings) -> None:
    remark, factor = factor_remark(findings), findings.factor
    if not remark:
        return
    with st.container(key="factor", horizontal=True, vertical_alignment="center", gap="xsmall"):
        show.note(remark, width="content")
        if factor and factor.is_mendable:
            compare_within = partial(workspace.keep, "within", factor.levels.column)
            st.button("Compare within each", type="tertiary", key="within", on_click=compare_within)


def level_tab(workspace: Workspace, findings: Findings) -> dict[str, Callable[[], None]]:
    if (levels := findings.study.levels) is None:
        return {}
    [name] = short_names([levels.noun.strip("“”")], TAB_WIDTH).values()
    return {show.markdown_safe(f"By {name}"): partial(_show_levels, workspace, findings)}


def _show_levels(workspace: Workspace, findings: Findings) -> None:
    colours = workspace.work.style.colours if len(findings.names) == 2 else MANY_COLOURS
    with st.spinner("Testing each level…"):
        key = findings.study, findings.recipe, findings.sense, colours
        roses = remember("level_roses", key, lambda: _roses(findings, colours), "")
        table = level_table(findings)
        shifts = lay_out_shifts(findings) if has_shifts(findings) else None
    left, right = st.columns(2, gap="large") if shifts else (st.container(), st.container())
    left.html(roses)
    if shifts:
        with right:
            plot(shifts_chart(shifts), "shifts")
            st.caption("The shift in each level where it is clear, with its 95% interval.")
    show.listing(table)
    show.caption(levels_caption(findings))


def _roses(findings: Findings, colours: tuple[str, ...]) -> str:
    panel, levels = lay_out_levels(findings)
    names = short_names(drawn_groups(findings), NAME_WIDTH)
    colour_of, short = (
        dict(zip(names, colours, strict=False)),
        short_names([own.name for own in levels], NAME_WIDTH),
    )
    figures = [
        show.rose(
            rose_svg(
                [(rose, colour_of[rose.group.name], colour_of[rose.group.name]) for rose in roses], panel
            ),
            level.name,
            short[level.name],
            [standing_text(level)],
        )
        for level, roses in levels.items()
    ]
    key = [f'<span><b style="color:{colour_of[name]}">■</b> {escape(names[name])}</span>' for name in names]
    if len(names) < len(findings.names):
        key.append(f"<span>(the {len(names)} largest groups)</span>")
    if len(levels) < len(findings.levels):
        key.append(f"<span>(the {len(levels)} largest levels)</span>")
    return f'<p class="said key">{" ".join(key)}</p><div class="roses">{"".join(figures)}</div>'
