"""The Explore page: one group, or all of them at once."""

from functools import partial

import streamlit as st

import circruns.tuning  # noqa: F401  (before NumPy loads)
from circruns.analysis.findings.findings import Findings
from circruns.figures.displays.curves import has_curves
from circruns.figures.displays.lanes import MOST_GROUPS
from circruns.ui import explore, result
from circruns.ui.confounders import levels_come_first, show_levels_first
from circruns.ui.data.workspace import Workspace
from circruns.ui.export import offer_export
from circruns.ui.frame import frame
from circruns.ui.opening import show_page
from circruns.ui.result import show_curves
from circruns.ui.show import Place


def show_result(workspace: Workspace, findings: Findings, bar: Place) -> None:
    findings, problem = result.with_readable_expectation(findings)
    count = len(findings.names)

    picture, words = st.container(key="finding").columns([54, 46], gap="large", vertical_alignment="center")
    with picture:
        if levels_come_first(findings):
            show_levels_first(workspace, findings)
        else:
            explore.show_first_roses(findings)
    with words.container(key="verdict"):
        result.show_subject(workspace, findings)
        if count == 1:
            explore.show_finding(workspace, findings, problem)
        else:
            result.show_verdict(workspace, findings)
        explore.show_absent(findings)
    offer_export(bar, workspace, findings, partial(explore.pairs_if_wanted, key="export_pairs"))

    tabs = {
        "Which differ": partial(explore.show_pairs, workspace, findings) if count > 2 else None,
        "Each group" if count > 1 else "The sample": partial(explore.show_each, workspace, findings, problem),
        "One circle": partial(explore.show_one_circle, findings) if 2 <= count <= MOST_GROUPS else None,
        "Curves": partial(show_curves, workspace, findings) if has_curves(findings) else None,
        "Data": partial(result.show_data, workspace, findings),
    }
    result.show_tabs(workspace, findings, {name: show for name, show in tabs.items() if show})


frame("Explore")
show_page("explore", show_result)
