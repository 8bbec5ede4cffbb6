"""The pieces of the Compare page: the circle, and the tabs below the first screen."""

from functools import partial
from html import escape

import streamlit as st

from circruns.analysis.findings.findings import Findings
from circruns.figures.displays.circle import Circle, lay_out_circle
from circruns.figures.displays.distribution import distribution_chart, relabelled_chart
from circruns.figures.displays.strip import MOST_MARKERS, strip_chart
from circruns.figures.displays.turns import turns_chart
from circruns.figures.ring.runs import order_of_ties
from circruns.figures.style import ORDERS
from circruns.recipe import NULLS, SECTOR_RANGE, TIE_RULES
from circruns.reporting.tables import comparisons, listings, summaries
from circruns.reporting.words import basis, figure_text, first_screen, runs
from circruns.stats.runs.distributions import LARGEST_LOOKUP
from circruns.ui import show
from circruns.ui.controls import one_of
from circruns.ui.data.workspace import Workspace
from circruns.ui.memory import remember
from circruns.ui.plots import picked_run, plot, show_ring
from circruns.ui.table import link_to_table
from circruns.wording import short_names

LISTED_RUNS = 1000


def circle_of(workspace: Workspace, findings: Findings) -> Circle:
    style = workspace.work.style
    return remember(
        "circle",
        (findings.study, style, order_of_ties(findings, style)),
        lambda: lay_out_circle(findings, style),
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


def show_runs(workspace: Workspace, findings: Findings, circle: Circle) -> None:
    if findings.leads_with_levels:  # which have taken its place above
        with st.container(width=600):
            show_circle(findings, circle)
    show.text(figure_text.circle_caption(circle, findings))
    if len(findings.blocks.shared) and not findings.is_decided_by_most_runs:
        one_of(
            st.radio,
            "Draw the tied values in",
            "order",
            ORDERS,
            circle.style.order,
            lambda order: workspace.styled(order=order),
            horizontal=True,
        )
    picked = picked_run(circle, "circle")
    plot(
        remember("charts", ("strip", circle, picked), lambda: strip_chart(circle, picked=picked), keep=2),
        "strip",
    )
    if circle.has_dots and len(circle.blocks.shared) and circle.blocks.total <= MOST_MARKERS:
        st.caption("The circle, unrolled. A grey line joins observations that share a value.")
    else:
        st.caption("The circle, unrolled.")
    chance, words = st.columns(2, gap="large")
    with chance:
        _show_chance(findings)
    with words:
        show.table(list(runs.key_figures(findings).items()), "figures", header=False)
        show.text(runs.ties_sentence(findings))
        show.text(runs.why_no_table(findings) or runs.table_value_sentence(findings))
        if findings.shuffling.is_ordinary:
            _lead_to_the_table(findings)
            _ask_for_rules(workspace, findings)
    fold = st.expander("Each run", key="listings", on_change="rerun")
    if fold.open:
        fold.dataframe(
            list(listings.run_rows(circle.runs, circle.names, circle.scale, LISTED_RUNS)), alt="The runs"
        )
        if len(circle.runs) > LISTED_RUNS:
            fold.caption(f"The first {LISTED_RUNS:,}. Export has them all.")


def _lead_to_the_table(findings: Findings) -> None:
    if max(findings.runs_test.n1, findings.runs_test.n2) > LARGEST_LOOKUP:
        show.text(f"The Table page stops at samples of {LARGEST_LOOKUP:,}, so it does not hold these.")
    else:
        link_to_table(findings)


def _ask_for_rules(workspace: Workspace, findings: Findings) -> None:
    recipe = findings.recipe
    with st.container(horizontal=True, gap="large"):
        if len(findings.blocks.shared) or recipe.ties != "average":
            captions = "Keeps its power on rounded data.", "The paper’s rule. Weak on rounded data."
            one_of(
                st.radio,
                "Where both samples share a value",
                "ties",
                TIE_RULES,
                recipe.ties,
                partial(workspace.keep, "ties"),
                captions=captions,
            )
        one_of(
            st.radio,
            "Null distribution",
            "null",
            NULLS,
            recipe.null,
            partial(workspace.keep, "null"),
            help=show.NULL_HELP,
        )


def _show_chance(findings: Findings) -> None:
    result = findings.runs_test
    recipe = findings.recipe
    if findings.shuffling.is_ordinary and not findings.runs.is_average:
        plot(distribution_chart(result.n1, result.n2, result.null, result.runs_max), "chance")
        attained = runs.attained_sentence(result.n1, result.n2, recipe.level, recipe.null)
        st.caption(f"What chance alone would give. {attained}")
        return
    with st.spinner("Shuffling…"):
        plot(relabelled_chart(findings.runs_by_chance, result.runs_mean), "chance")
    if not findings.shuffling.is_ordinary:
        show.caption(f"The runs when {basis.what_is_shuffled(findings)}, scaled to your sizes.")
        return
    if result.pvalue in (result.pvalue_min, result.pvalue_max):
        about_p = "The share at or below the dotted line is then held within the paper’s bounds."
    else:
        about_p = "p is the share at or below the dotted line."
    st.caption(
        f"The runs when the labels are shuffled, averaged over the orders of the tied values. {about_p}"
    )


def show_turns(findings: Findings) -> None:
    picture, words = st.columns(2, gap="medium", vertical_alignment="center")
    caption = figure_text.turns_caption(findings)
    with picture:
        plot(turns_chart(findings, caption), "turns")
    with words:
        show.table(list(figure_text.turn_figures(findings).items()), "figures", header=False)
        show.text(figure_text.BLIND_TO_REVERSAL)
        show.caption(caption)


def show_summaries(findings: Findings) -> None:
    with st.container(width=900):
        show.text(basis.of_summaries(findings))
        rows = summaries.samples_table(findings)
        show.table([["", *short_names(list(findings.names), 40).values()], *rows[1:]], "summaries")
        show.caption(
            "The mean resultant length, r, runs from 0 (spread evenly) to 1 (all alike). The Rayleigh test "
            "asks whether one sample has a preferred position. It and the interval need a single peak. "
            + summaries.activity_caption(findings)
        )


def show_companions(workspace: Workspace, findings: Findings) -> None:
    show.text(comparisons.companions_caption(findings))
    with st.container(), st.spinner("Running the other tests…"):
        show.table(comparisons.companion_table(findings), "wide companions")
    if findings.shuffling.is_ordinary:
        st.number_input("Sectors for χ²", *SECTOR_RANGE, width=160, **workspace.bound("chi_sectors"))
