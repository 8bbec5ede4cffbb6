"""The first screen: the circle and the verdict."""

import streamlit as st

from circruns.analysis.comparison import Comparison, Settings
from circruns.figures.circle import circle_chart
from circruns.figures.geometry import Circle, lay_out
from circruns.figures.runs import find_runs
from circruns.figures.style import ORDERS, ORIENTATIONS, PALETTES, SECTOR_RANGE, Style
from circruns.reporting import manuscript, sentences
from circruns.stats.distributions import LARGEST_LOOK_UP
from circruns.ui import show
from circruns.ui.frame import PAGES
from circruns.ui.memory import remember
from circruns.units import ANGLES

TIE_LABELS = {"average": "Average over all orders", "conservative": "Take the order with the most runs"}


def show_circle(comparison: Comparison) -> Circle:
    picture = st.container(gap="xsmall")
    style = _style_choices(comparison)
    with picture:
        runs = remember("runs", (comparison, style.order), lambda: find_runs(comparison.blocks, style.order))
        circle = remember(
            "circle", (runs, style), lambda: lay_out(runs, comparison.names, comparison.scale, style)
        )
        show.figure(remember("charts", ("circle", circle), lambda: circle_chart(circle), keep=2), "circle")
        st.caption(manuscript.caption(circle), text_alignment="center")
    return circle


def _style_choices(comparison: Comparison) -> Style:
    scale, order, orientation = comparison.scale, "fewest", "north"
    with st.container(horizontal=True, horizontal_alignment="center", vertical_alignment="center"):
        if len(comparison.blocks.shared):
            order = st.segmented_control(
                "Order of shared values",
                list(ORDERS),
                default=order,
                required=True,
                format_func=ORDERS.__getitem__,
                key="order",
                persist_state="session",
                label_visibility="collapsed",
            )
        with st.popover("Figure options"):
            sectors = st.slider(
                "Sectors of the rose",
                *SECTOR_RANGE,
                scale.sectors,
                key=f"sectors_{scale.unit}",
                persist_state="session",
            )
            palette = st.radio(
                "Colours",
                list(PALETTES),
                format_func=lambda name: name.replace("-", " and ").capitalize(),
                key="palette",
                persist_state="session",
            )
            if scale.unit in ANGLES:
                orientation = st.radio(
                    "Angles",
                    list(ORIENTATIONS),
                    format_func=ORIENTATIONS.__getitem__,
                    key="orientation",
                    persist_state="session",
                )
    return Style(None if sectors == scale.sectors else sectors, order, orientation, palette)


def show_verdict(comparison: Comparison) -> Settings:
    words = st.container(key="verdict", gap="xsmall")
    settings = _test_choices()
    with words:
        with st.spinner("Running the test…"):
            result = comparison.runs(settings)
        verdict = sentences.verdict(result, settings.level)
        (st.success if verdict.differ else st.info)(f"**{verdict.headline}** {verdict.reason}")
        if comparison.dataset.filter:
            show.text(f"Filtered: only rows where {comparison.dataset.filter}.")
        show.table(list(sentences.key_figures(result).items()), "figures", header=False)
        remarks = (
            sentences.ties_sentence(result, settings.level),
            sentences.closeness_sentence(result, settings.level),
        )
        if any(remarks):
            show.text(" ".join(remarks).strip())
        with st.spinner("Getting a second opinion…"):
            show.text(f"Second opinion: {sentences.second_opinion(result, comparison.u2, settings.level)}")
        if max(result.n1, result.n2) <= LARGEST_LOOK_UP:
            place = {"n1": str(result.n1), "n2": str(result.n2), "runs": str(result.runs_max)}
            st.page_link(
                PAGES["Table"], label="Find this in the table", icon=":material/table:", query_params=place
            )
    st.caption(f"{sentences.INDEPENDENCE} {sentences.table_value_sentence(result)}")
    return settings


def _test_choices() -> Settings:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        level = show.level_choice("level")
        with st.popover("Test options"):
            ties = st.radio(
                "Values that both samples share",
                list(TIE_LABELS),
                format_func=TIE_LABELS.__getitem__,
                captions=(
                    "Keeps its power on rounded data.",
                    "The paper’s rule. It misses many real differences.",
                ),
                key="ties",
                persist_state="session",
            )
            null = st.radio(
                "Null distribution",
                list(show.NULL_LABELS),
                format_func=show.NULL_LABELS.__getitem__,
                help=show.NULL_HELP,
                key="null",
                persist_state="session",
            )
    return Settings(level, null, ties)
