"""The observations in their order round the circle, unrolled and evenly spaced."""

import math

import numpy as np

from circruns.arrays import Floats
from circruns.figures.chart import SYMBOLS, Chart, Trace, axis, chart, hover, plain, see_through
from circruns.figures.geometry import MOST_ARCS, Circle
from circruns.figures.style import GREY, short

MOST_MARKERS = 150
MOST_NUMBERS = 24
SHARE_BINS = 120


def strip_chart(circle: Circle, font: int = 14) -> Chart:
    runs, total = circle.runs, circle.runs.blocks.total
    # The cut goes before run 1, so that no run is split.
    order = np.roll(np.arange(total), -int(runs.first[0]))
    places = np.unique(((np.arange(5) + 0.5) * total / 5).astype(int))
    ticks = {
        "tickvals": places.tolist(),
        "ticktext": [runs.position(int(order[p]), circle.scale) for p in places],
    }
    x_axis = axis(
        "", font - 2, range=[-0.5, total - 0.5], showgrid=False, zeroline=False, ticks="outside", **ticks
    )
    if len(runs) <= MOST_ARCS:
        traces = _bands(circle, font) + (_markers(circle, order.tolist()) if total <= MOST_MARKERS else [])
        description = f"The {total:,} observations in order, unrolled into a row of {len(runs):,} runs."
    else:
        traces = _shares(circle, runs.in_second[order].astype(float))
        description = (
            "The share of each sample along the observations in order; the runs are too many to draw."
        )
    y_axis = {"visible": False, "range": [-0.25, 1.5], "fixedrange": True}
    return chart(
        traces, description, 130, font=font, xaxis=x_axis, yaxis=y_axis, barmode="overlay", showlegend=False
    )


def _bands(circle: Circle, font: int) -> list[Trace]:
    runs, names = circle.runs, (short(circle.names[0]), short(circle.names[1]))
    centres = np.cumsum(runs.sizes) - runs.sizes / 2 - 0.5
    samples = runs.in_second[runs.first].astype(int)
    opacity = 0.22 if runs.blocks.total <= MOST_MARKERS else 0.85
    bands = {
        "type": "bar",
        "x": centres.tolist(),
        "y": [0.5] * len(runs),
        "base": (0.5 * (1 - samples)).tolist(),
        "width": runs.sizes.tolist(),
        "marker": {
            "color": [see_through(circle.style.colours[s], opacity) for s in samples],
            "line": {"width": 0},
        },
    } | hover([plain(runs.describe(run, names, circle.scale)) for run in range(len(runs))])
    numbered, last = [], -math.inf
    for run, centre in enumerate(centres):
        if centre - last >= runs.blocks.total / (
            MOST_NUMBERS * (1.2 if run < 9 else 2 / len(str(run + 1)) * 0.8)
        ):
            numbered.append(run)
            last = centre
    numbers = {
        "type": "scatter",
        "mode": "text",
        "x": centres[numbered].tolist(),
        "y": [1.25] * len(numbered),
    }
    labels = {
        "text": [f"<b>{run + 1}</b>" for run in numbered],
        "textfont": {"size": font - 1},
        "cliponaxis": False,
    }
    return [bands, numbers | labels | {"hoverinfo": "skip"}]


def _markers(circle: Circle, order: list[int]) -> list[Trace]:
    runs, traces = circle.runs, []
    size = min(11, max(4, 420 / len(order)))
    for sample in (0, 1):
        places = [place for place, index in enumerate(order) if runs.in_second[index] == sample]
        marker = {
            "symbol": SYMBOLS[sample],
            "color": circle.style.colours[sample],
            "size": size * (1, 0.85)[sample],
        }
        name = plain(short(circle.names[sample]))
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "x": places,
                "y": [0.75 - sample / 2] * len(places),
                "marker": marker,
            }
            | hover([f"{name}: {runs.position(order[place], circle.scale)}" for place in places])
        )
    x: list[float | None] = []
    for block in runs.blocks.shared:
        inside = np.flatnonzero(runs.block_of[order] == block)
        for stretch in np.split(inside, np.flatnonzero(np.diff(inside) > 1) + 1):
            x += [stretch[0] - 0.35, stretch[-1] + 0.35, None]
    underline = {
        "type": "scatter",
        "mode": "lines",
        "x": x,
        "y": [-0.12] * len(x),
        "line": {"color": GREY, "width": 3},
    }
    return [*traces, underline | hover(["Both samples have this value"] * len(x))]


def _shares(circle: Circle, in_second: Floats) -> list[Trace]:
    edges = np.linspace(0, len(in_second), SHARE_BINS + 1).astype(int)
    second = np.add.reduceat(in_second, edges[:-1]) / np.diff(edges)
    return [
        {
            "type": "bar",
            "x": ((edges[:-1] + edges[1:] - 1) / 2).tolist(),
            "y": (1.4 * share).tolist(),
            "base": (1.4 * base).tolist(),
            "width": np.diff(edges).tolist(),
            "marker": {"color": circle.style.colours[sample], "line": {"width": 0}},
        }
        | hover([f"{plain(short(circle.names[sample]))}: {part:.0%}" for part in share])
        for sample, (share, base) in enumerate(((1 - second, second), (second, 0 * second)))
    ]
