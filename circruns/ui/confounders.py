"""A second factor or a measurement on the result: the word under the verdict, and the tab that shows it."""

from collections.abc import Callable
from functools import partial
from html import escape

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.figures.backends.as_svg import as_svg
from circruns.figures.displays.roses import drawn_groups, rose_chart, roses_by_level
from circruns.figures.displays.shifts import has_shifts, lay_out_shifts
from circruns.figures.displays.trend import MOST_GROUPS, lay_out_trend
from circruns.figures.style import MANY_COLOURS
from circruns.figures.theme import NAME_WIDTH, Theme
from circruns.reporting.tables.comparisons import level_table
from circruns.reporting.words.confounders import (
    factor_remark,
    few_bands_remark,
    levels_caption,
    standing_text,
    suspect_remark,
    trend_caption,
)
from circruns.ui import show
from circruns.ui.data.workspace import Workspace
from circruns.ui.memory import remember
from circruns.ui.plots import plot
from circruns.wording import prose, short_names

MOST_ROSES_FIRST = 3  # on the first screen


def show_factor(workspace: Workspace, findings: Findings) -> None:
    remark = factor_remark(findings)
    factor = findings.factor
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
    [name] = short_names([levels.noun.strip("“”")], show.TAB_WIDTH).values()
    return {show.markdown_safe(f"By {name}"): partial(_show_levels, workspace, findings)}


def levels_come_first(findings: Findings) -> bool:
    if findings.study.levels is None:
        return False
    with st.spinner("Running the tests…"):
        return findings.leads_with_levels


def show_levels_first(workspace: Workspace, findings: Findings) -> None:
    """In place of the picture that pools them."""
    if len(findings.levels) <= MOST_ROSES_FIRST:
        with st.container(key="first_levels"):
            _show_roses(workspace, findings)
    _show_shifts(findings)


def _show_levels(workspace: Workspace, findings: Findings) -> None:
    with st.spinner("Testing each level…"):
        table = level_table(findings)
    if findings.leads_with_levels:
        if len(findings.levels) > MOST_ROSES_FIRST:
            _show_roses(workspace, findings)
    elif has_shifts(findings):
        left, right = st.columns(2, gap="large")
        with left:
            _show_roses(workspace, findings)
        with right:
            _show_shifts(findings)
    else:
        _show_roses(workspace, findings)
    show.listing(table)
    show.caption(levels_caption(findings))


def _show_shifts(findings: Findings) -> None:
    plot(lay_out_shifts(findings, Theme()).chart(), "shifts")
    st.caption("The shift in each level where it is clear, with its 95% interval.")


def _show_roses(workspace: Workspace, findings: Findings) -> None:
    colours = workspace.work.style.colours if len(findings.names) == 2 else MANY_COLOURS
    key = findings.study, findings.recipe, findings.sense, colours
    st.html(remember("level_roses", key, lambda: _roses(findings, colours), "Testing each level…"))


def _roses(findings: Findings, colours: tuple[str, ...]) -> str:
    levels = roses_by_level(findings)
    names = short_names(drawn_groups(findings), NAME_WIDTH)
    colour_of = dict(zip(names, colours, strict=False))
    short = short_names([level.name for level in levels], NAME_WIDTH)
    figures = []
    for level, roses in levels.items():
        chart = rose_chart(findings, roses, [colour_of[rose.group.name] for rose in roses])
        figures.append(show.rose(as_svg(chart), level.name, short[level.name], [standing_text(level)]))
    key = [f'<span><b style="color:{colour_of[name]}">■</b> {escape(names[name])}</span>' for name in names]
    if len(names) < len(findings.names):
        key.append(f"<span>(the {len(names)} largest groups)</span>")
    if len(levels) < len(findings.levels):
        key.append(f"<span>(the {len(levels)} largest levels)</span>")
    return f'<p class="said key">{" ".join(key)}</p><div class="roses">{"".join(figures)}</div>'


def show_measurement(workspace: Workspace, findings: Findings) -> None:
    if remark := few_bands_remark(findings):
        show.note(remark)
    if suspect := findings.suspect:
        with st.container(key="suspect", horizontal=True, vertical_alignment="center", gap="xsmall"):
            show.note(suspect_remark(findings), width="content")
            if suspect.obstacle is None:
                allow = partial(workspace.keep, "allow_for", suspect.measurement.column)
                st.button("Allow for it", type="tertiary", key="allow_for", on_click=allow)


def trend_tab(workspace: Workspace, findings: Findings) -> dict[str, Callable[[], None]]:
    if (trend := findings.trend) is None:
        return {}
    [name] = short_names([trend.measurement.column], show.TAB_WIDTH).values()
    return {show.markdown_safe(f"Against {name}"): partial(_show_trend, workspace, findings)}


def _show_trend(workspace: Workspace, findings: Findings) -> None:
    assert findings.trend
    style = workspace.work.style
    caption = trend_caption(findings, findings.trend)
    key = findings.study, style.palette, findings.sense
    scatter = remember("trend", key, lambda: lay_out_trend(findings, Theme(style)), "Drawing…")
    with st.container(width=900):
        plot(scatter.chart(caption), "trend")
        show.text(caption)
        cut = f"Only the {MOST_GROUPS} largest groups are drawn." if len(findings.names) > MOST_GROUPS else ""
        show.caption(prose(cut, "Large groups are drawn by an even selection." if scatter.is_thinned else ""))
