"""Handing charts to Plotly in the browser, without needless waits, and taking their clicks."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

import plotly.graph_objects as go
import plotly.io
import streamlit as st

from circruns.figures.backends.as_plotly import as_plotly
from circruns.figures.displays.circle import Circle, circle_chart
from circruns.figures.marks import Chart
from circruns.reporting.words.figure_text import under_the_circle
from circruns.resources import ASSETS
from circruns.ui import show
from circruns.ui.controls import value_of
from circruns.ui.memory import remember

CLICKS = (ASSETS / "clicks.js").read_text(encoding="utf-8")


class _Finished(go.Figure):  # type: ignore[misc]
    """Streamlit checks a plain dictionary on every run, which takes most of a click. It trusts a Figure."""

    def __init__(self, spec: dict[str, Any]) -> None:
        self._spec = spec

    def to_dict(self) -> dict[str, Any]:
        return self._spec | {"layout": self._spec["layout"] | {"template": _streamlit_template()}}


@cache
def _streamlit_template() -> Any:
    return plotly.io.templates["streamlit"].to_plotly_json()


def plot(chart: Chart, key: str) -> None:
    _send(as_plotly(chart), chart.description, key)


def plot_for_clicks(chart: Chart, key: str, on_click: Callable[[int | None], None]) -> None:
    """`on_click` is given the id of the point, or None if that has none."""

    def report() -> None:
        for point in value_of(key)["selection"]["points"][:1]:
            on_click(point.get("customdata"))

    spec = as_plotly(chart)
    modes = {"clickmode": "event+select", "dragmode": "pan"}  # else Streamlit sets these, and draws it twice
    _send(spec | {"layout": spec["layout"] | modes}, chart.description, key, report)
    show.script(f"clicks_{key}", CLICKS)


def _send(
    spec: dict[str, Any], description: str, key: str, on_select: Callable[[], None] | None = None
) -> None:
    options: dict[str, Any] = {"config": {"displayModeBar": False}, "selection_mode": "points"}
    draw = partial(st.plotly_chart, key=key, alt=description, on_select=on_select or "ignore", **options)
    try:
        draw(_Finished(spec))
    except (AttributeError, KeyError):  # that Figure rests on how both libraries work inside
        draw(go.Figure(spec, skip_invalid=True))


@contextmanager
def loading_plotly() -> Iterator[None]:
    """An unseen chart has the browser load Plotly while the server is busy with the block."""
    place = st.empty()
    if "has_plotly" not in st.session_state:
        st.session_state.has_plotly = True
        with place.container(key="loading"):
            _send({"data": [], "layout": {"height": 480}}, "Loading", "nothing")
    yield
    place.empty()


def picked_run(circle: Circle, key: str) -> int | None:
    """A pick ends with its circle."""
    identity, run = st.session_state.setdefault("picked", {}).get(key, (None, None))
    return run if identity == circle.serial else None


def show_ring(circle: Circle, key: str, remarks: Sequence[str] = (), **options: Any) -> None:
    """`circle` must be the same object in each run, for as long as it shows the same."""
    picked = picked_run(circle, key)
    serial = circle.serial  # the callback must not keep the circle alive
    chart = remember(
        "charts", (key, circle, picked), lambda: circle_chart(circle, picked=picked, **options), "", keep=2
    )

    def pick(run: int | None) -> None:
        value_of("picked", {})[key] = serial, None if run == picked else run

    if circle.band is None and circle.arcs:
        plot_for_clicks(chart, key, pick)
    else:
        plot(chart, key)
    if circle.band is not None or circle.arcs:
        show.caption(" · ".join([*remarks, under_the_circle(circle, picked)]), text_alignment="center")
