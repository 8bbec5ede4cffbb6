"""The circle on a page, where a click picks out a run."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from circruns.figures.ring.circle import circle_chart
from circruns.figures.ring.geometry import Circle
from circruns.reporting.words.figure_text import under_the_circle
from circruns.ui import show
from circruns.ui.controls import value_of
from circruns.ui.memory import remember
from circruns.ui.plots import plot, plot_for_clicks


def picked_run(circle: Circle, key: str) -> int | None:
    """A pick ends with its circle."""
    identity, run = st.session_state.setdefault("picked", {}).get(key, (None, None))
    return run if identity == circle.serial else None


def show_ring(circle: Circle, key: str, remarks: Sequence[str] = (), **look: Any) -> None:
    """`circle` must be the same object in each run, for as long as it shows the same."""
    picked, serial = picked_run(circle, key), circle.serial
    drawn = remember(
        "charts", (key, circle, picked), lambda: circle_chart(circle, picked=picked, **look), "", keep=2
    )

    def pick(point: dict[str, Any]) -> None:
        run = point.get("customdata")
        value_of("picked", {})[key] = serial, None if run == picked else run

    if circle.band is None and circle.arcs:
        plot_for_clicks(drawn, key, pick)
    else:
        plot(drawn, key)
    if circle.band is not None or circle.arcs:
        show.caption(" · ".join([*remarks, under_the_circle(circle, picked)]), text_alignment="center")
