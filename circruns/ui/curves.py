"""The groups' smoothed curves, and for two their overlap."""

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.figures.charts.curves import curves_chart, lay_out_curves, usual_centre
from circruns.figures.style import CENTRES
from circruns.reporting.words.effect import where_they_differ
from circruns.reporting.words.figure_text import curves_caption
from circruns.ui import show
from circruns.ui.controls import one_of
from circruns.ui.data.workspace import Workspace
from circruns.ui.memory import remember
from circruns.ui.plots import plot
from circruns.wording import prose


def show_curves(workspace: Workspace, findings: Findings) -> None:
    scale, style = findings.scale, workspace.work.style
    chart = remember(
        "curves",
        (findings.study, style.centre, style.palette, findings.sense),
        lambda: curves_chart(lay_out_curves(findings, style), curves_caption(findings)),
        "Smoothing…",
    )
    plot(chart, "overlap")
    says_where = len(findings.names) == 2 and findings.judgement.differs and not findings.is_pooled
    where = where_they_differ(findings) if says_where else ""
    show.text(prose(curves_caption(findings), "This describes the samples, and is no test.", where))
    is_day, usual = scale.unit == "hours" and not scale.axial, usual_centre(findings)
    labels = {name: name.capitalize() if is_day else scale.position(turn) for name, turn in CENTRES.items()}
    one_of(
        st.radio,
        "Centre the curves on",
        "centre",
        labels,
        style.centre or usual,
        lambda centre: workspace.styled(centre=None if centre == usual else centre),
        horizontal=True,
    )
