"""A measurement on the result: the word under the verdict, and the tab that shows its trend."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.figures.charts.trend import MOST_GROUPS, lay_out_trend, trend_chart
from circruns.reporting.words.confounders import few_bands_remark, suspect_remark, trend_caption
from circruns.ui import show
from circruns.ui.data.workspace import Workspace
from circruns.ui.memory import remember
from circruns.ui.plots import plot
from circruns.wording import prose, short_names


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
    style, caption = workspace.work.style, trend_caption(findings, findings.trend)
    key = findings.study, style.palette, findings.sense
    scatter = remember("trend", key, lambda: lay_out_trend(findings, style), "Drawing…")
    with st.container(width=900):
        plot(trend_chart(scatter, caption), "trend")
        show.text(caption)
        cut = f"Only the {MOST_GROUPS} largest groups are drawn." if len(findings.names) > MOST_GROUPS else ""
        show.caption(prose(cut, "Large groups are drawn by an even selection." if scatter.is_thinned else ""))
