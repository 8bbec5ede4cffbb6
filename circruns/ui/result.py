"""The parts of a result that Compare and Explore share."""

from collections.abc import Callable, Mapping
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.errors import InputError
from circruns.examples import EXAMPLES
from circruns.figures.displays.curves import lay_out_curves, usual_centre
from circruns.figures.style import CENTRES
from circruns.figures.theme import Theme
from circruns.reporting.tables import csv_files, listings
from circruns.reporting.words import first_screen, verdict
from circruns.reporting.words.confounders import effort_remark
from circruns.reporting.words.design import design_sentences, preparation_sentences
from circruns.reporting.words.effect import where_they_differ
from circruns.reporting.words.figure_text import curves_caption
from circruns.reporting.words.naming import download_name
from circruns.ui import show
from circruns.ui.confounders import level_tab, show_factor, show_measurement, trend_tab
from circruns.ui.controls import bound, one_of, pills
from circruns.ui.data.own_table import show_table
from circruns.ui.data.workspace import Workspace
from circruns.ui.memory import remember
from circruns.ui.plots import plot
from circruns.wording import counted, prose


def show_subject(workspace: Workspace, findings: Findings) -> None:
    with st.container(key="subject", horizontal=True, vertical_alignment="center", gap="xsmall"):
        show.text(first_screen.subject(findings), width="content")
        st.button("Change", type="tertiary", key="change", on_click=workspace.ask_again)


def show_headline(headline: str, p_text: str) -> None:
    st.html(f'<h1 class="headline" aria-live="polite">{escape(headline)} <span>{escape(p_text)}</span></h1>')


def show_verdict(workspace: Workspace, findings: Findings) -> None:
    """Of two or more groups."""
    # All of it before any is drawn, or the new headline would stand over the last result's sentence.
    with st.spinner("Running the tests…"):
        how = first_screen.under_the_headline(findings)
        runs = first_screen.runs(findings)
    show_headline(verdict.headline(findings.judgement), first_screen.beside_the_headline(findings))
    with st.container(key="how"):
        show.text(how)
    with st.container():
        show_factor(workspace, findings)
        show_measurement(workspace, findings)
        show_effort(findings)
    with st.container(key="runs", gap=None):
        st.html(f'<p class="said"><b>Runs test</b> {escape(runs)}</p>')
        show.caption(first_screen.about_runs(findings))


def show_effort(findings: Findings) -> None:
    if remark := effort_remark(findings):
        show.note(remark)


def show_tabs(workspace: Workspace, findings: Findings, tabs: Mapping[str, Callable[[], None]]) -> None:
    """None is open at first, and only the open one is computed."""
    tabs = {**level_tab(workspace, findings), **trend_tab(workspace, findings), **tabs}
    open_tabs = workspace.tab.open_tabs
    place = workspace.key, workspace.recipe.command
    chosen = open_tabs.get(place) if open_tabs.get(place) in tabs else None
    with st.container(key="tabs"):
        store = partial(open_tabs.__setitem__, place)
        pills("Details", "tab", list(tabs), chosen, store, label_visibility="collapsed")
    with st.container(key="tab"):
        if chosen:
            tabs[chosen]()


def show_data(workspace: Workspace, findings: Findings) -> None:
    words, table = st.columns([2, 3], gap="large")
    with table:
        show_table(workspace)
    dataset = findings.dataset
    example = EXAMPLES.get(workspace.entry.example)
    with words:
        said = [
            example.source if example else "",
            dataset.describe(),
            *preparation_sentences(dataset),
            " ".join(design_sentences(findings)),
            *findings.left_out[:5],
        ]
        for line in filter(None, dict.fromkeys([*said, *workspace.guesses, *dataset.notes.facts[:20]])):
            show.text(line)
        if skipped := dataset.skipped_count(findings.names):
            label = f"The {counted(skipped, 'skipped cell')} (CSV)"
            name = download_name(workspace.work.file_name, findings.settled, "skipped.csv")
            show.download(
                label, lambda: csv_files.as_csv(listings.skipped_rows(findings)), name, key="skipped"
            )


def with_readable_expectation(findings: Findings) -> tuple[Findings, str]:
    """And why the expected direction had to be set aside, if it had."""
    try:
        _ = findings.expected
    except InputError as error:
        return findings.asking(findings.recipe.unsaid("expected")), str(error)
    return findings, ""


def ask_expected(workspace: Workspace, findings: Findings, name: str, **options: Any) -> None:
    scale = findings.scale
    st.text_input(
        f"Expected {scale.noun}",
        placeholder=f"Such as {scale.position(0.25).removesuffix(' rad')}",
        help="Where you predicted the groups to point, before you saw the data. Explore adds the V test.",
        **options,
        **bound(
            name,
            workspace.work.recipe.expected or "",
            lambda text: workspace.keep("expected", text.strip() or None),
        ),
    )


def show_curves(workspace: Workspace, findings: Findings) -> None:
    scale = findings.scale
    style = workspace.work.style
    chart = remember(
        "curves",
        (findings.study, style.centre, style.palette, findings.sense),
        lambda: lay_out_curves(findings, Theme(style)).chart(curves_caption(findings)),
        "Smoothing…",
    )
    plot(chart, "overlap")
    says_where = len(findings.names) == 2 and findings.judgement.differs and not findings.is_pooled
    where = where_they_differ(findings) if says_where else ""
    show.text(prose(curves_caption(findings), "This describes the samples, and is no test.", where))
    is_day = scale.unit == "hours" and not scale.axial
    usual = usual_centre(findings)
    labels = {
        name: name.capitalize() if is_day else scale.position(fraction) for name, fraction in CENTRES.items()
    }
    one_of(
        st.radio,
        "Centre the curves on",
        "centre",
        labels,
        style.centre or usual,
        lambda centre: workspace.styled(centre=None if centre == usual else centre),
        horizontal=True,
    )
