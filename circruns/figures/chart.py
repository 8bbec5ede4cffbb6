"""What all screen figures share. They are plain dictionaries in Plotly's format, which are quick to build."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from circruns.markup import left_to_right

Trace = dict[str, Any]
SYMBOLS = ("circle", "diamond")
LEGEND_WIDTH = 44  # characters, on a phone
FAINT = "rgba(128,136,144,0.6)"
LEGEND = {
    "orientation": "h",
    "x": 0.5,
    "xanchor": "center",
    "y": 1,
    "yanchor": "bottom",
    "itemclick": False,
    "itemdoubleclick": False,
}


@dataclass(frozen=True)
class Chart:
    """`description` says in words what the figure shows."""

    spec: dict[str, Any]
    description: str


def chart(traces: list[Trace], description: str, height: int, *, font: int = 14, **layout: Any) -> Chart:
    common = {
        "height": height,
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "font": {"size": font},
        "legend": LEGEND | {"font": {"size": font}},
        "dragmode": False,
        "hovermode": "closest",
        "hoverlabel": {"font": {"size": font}},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
    }
    return Chart({"data": traces, "layout": common | layout}, description)


def axis(title: str, font: int = 14, **more: Any) -> dict[str, Any]:
    sized = {"size": font}
    return {
        "title": {"text": title, "font": sized},
        "tickfont": sized,
        "fixedrange": True,
        "automargin": True,
    } | more


def plain(text: str) -> str:
    """Users' text, kept from Plotly's HTML and from its TeX between dollar signs."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("\n", "<br>")


def legend_name(name: str, size: str) -> str:
    name = left_to_right(name)
    entry = f"{name} (n = {size})"
    return plain(entry if len(entry) <= LEGEND_WIDTH else f"{name}\n(n = {size})")


def hover(texts: Sequence[str | None]) -> Trace:
    return {"hovertext": texts, "hoverinfo": "text"}


def see_through(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def mixed(start: str, end: str, share: float) -> str:
    pairs = zip(bytes.fromhex(start[1:]), bytes.fromhex(end[1:]), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in pairs).hex()


def dial(*, clockwise: bool) -> Trace:
    """Where an angular axis begins, and which way it runs."""
    return (
        {"rotation": 90, "direction": "clockwise"}
        if clockwise
        else {"rotation": 0, "direction": "counterclockwise"}
    )
