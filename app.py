"""The Compare page: do two samples of circular data differ?"""

from functools import partial

import streamlit as st

from circruns.ui.frame import frame
from circruns.ui.plots import loading_plotly

frame("Compare")
with loading_plotly():  # on a cold start these take half a second
    from circruns.analysis.findings.findings import Findings
    from circruns.ui import compare, result
    from circruns.ui.confounders import levels_come_first, show_levels_first
    from circruns.ui.data.workspace import Workspace
    from circruns.ui.export import offer_export
    from circruns.ui.opening import show_page
    from circruns.ui.questions.columns import offer_all_groups
    from circruns.ui.result import show_curves
    from circruns.ui.show import Place


def show_result(workspace: Workspace, findings: Findings, bar: Place) -> None:
    findings, _ = result.with_readable_expectation(findings)  # Export says what is wrong with it
    picture, words = st.container(key="finding").columns([48, 52], gap="large", vertical_alignment="center")
    with picture:
        drawn = compare.circle_of(workspace, findings)
        if levels_come_first(findings):
            show_levels_first(workspace, findings)
        else:
            compare.show_circle(findings, drawn)
    with words.container(key="verdict"):
        result.show_subject(workspace, findings)
        result.show_verdict(workspace, findings)
        compare.show_samples(findings, drawn)
        offer_all_groups(workspace, findings.dataset)
    offer_export(bar, workspace, findings)
    result.show_tabs(
        workspace,
        findings,
        {
            "The runs": partial(compare.show_runs, workspace, findings, drawn),
            **({"Turns": partial(compare.show_turns, findings)} if findings.turn_test else {}),
            "Overlap": partial(show_curves, workspace, findings),
            "Each sample": partial(compare.show_summaries, findings),
            "Other tests": partial(compare.show_companions, workspace, findings),
            "Data": partial(result.show_data, workspace, findings),
        },
    )


show_page("test", show_result)
