"""The circle and its options."""

import streamlit as st

from circruns.analysis.comparison import Comparison
from circruns.figures.circle import circle_chart
from circruns.figures.geometry import Circle, lay_out
from circruns.figures.runs import find_runs
from circruns.figures.style import ORDERS, ORIENTATIONS, PALETTES, SECTOR_RANGE, Style
from circruns.reporting import manuscript
from circruns.ui import show
from circruns.ui.memory import remember
from circruns.units import ANGLES


def show_circle(comparison: Comparison) -> Circle:
    picture = st.container(gap="xsmall")
    style = _style_choices(comparison)
    with picture:
        runs = remember("runs", (comparison, style.order), lambda: find_runs(comparison.blocks, style.order))
        circle = remember("circle", (runs, style), lambda: lay_out(runs, comparison, style))
        show.figure(remember("charts", ("circle", circle), lambda: circle_chart(circle), keep=2), "circle")
        st.caption(manuscript.caption(circle), text_alignment="center")
    return circle


def _style_choices(comparison: Comparison) -> Style:
    scale, order, orientation, means = comparison.scale, "fewest", "north", False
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
        if comparison.sets and comparison.sets.sizes.max() > 1:
            means = st.toggle(
                f"Each {comparison.noun}’s mean", key="individual_means", persist_state="session"
            )
    return Style(None if sectors == scale.sectors else sectors, order, orientation, palette, means)
