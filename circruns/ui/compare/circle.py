"""The circle, its key and its options."""

from html import escape

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.figures.ring.geometry import Circle, lay_out, order_of_ties
from circruns.reporting.words import basis, first_screen
from circruns.ui import show
from circruns.ui.data.workspace import Workspace
from circruns.ui.memory import remember
from circruns.ui.ring import show_ring


def circle_of(workspace: Workspace, findings: Findings) -> Circle:
    style = workspace.work.style
    return remember(
        "circle", (findings.study, style, order_of_ties(findings, style)), lambda: lay_out(findings, style)
    )


def show_circle(findings: Findings, circle: Circle) -> None:
    show_ring(circle, "circle", basis.pooled_in_brief(findings), with_sizes=False)


def show_samples(findings: Findings, circle: Circle) -> None:
    head, *rows = first_screen.samples(findings)
    colours = "".join(
        f".samples tr:nth-child({side + 1}) th::before {{ color: {escape(colour)}; }}"
        for side, colour in enumerate(circle.style.colours)
    )
    st.html(f"<style>{colours}</style>")
    show.table(
        [head, *([name, *row[1:]] for name, row in zip(circle.short_names, rows, strict=True))], "samples"
    )
    show.caption(basis.about_means(findings))
