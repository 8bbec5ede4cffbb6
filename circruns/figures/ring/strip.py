"""The circle unrolled: its observations in order and evenly spaced, or its band."""

import numpy as np

from circruns.arrays import Floats
from circruns.figures.chart import FAINT, SYMBOLS, Chart, Trace, axis, chart, hover, plain, see_through
from circruns.figures.ring.circle import PALE, band_marker, sector_texts
from circruns.figures.ring.geometry import Circle
from circruns.figures.ring.spacing import spread_along
from circruns.figures.style import GREY

MOST_MARKERS = 150
NUMBERS_IN_A_ROW = 20  # on a phone
NUMBER_HEIGHTS, LEADER_HEIGHTS = (1.45, -0.55), ((1.0, 1.25), (0.0, -0.35))  # of each sample


def strip_chart(circle: Circle, font: int = 14, picked: int | None = None) -> Chart:
    """A circle without arcs gives a row whose runs are still to be counted."""
    if circle.band is not None:
        return _band_chart(circle, circle.band, font)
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
    traces = [_bars(circle, picked), *_numbers(circle, font)] if circle.arcs else []
    if total <= MOST_MARKERS:
        traces += _markers(circle, order.tolist())
    description = f"The {total:,} observations in order, unrolled into a row"
    description += f" of {len(runs):,} runs." if circle.arcs else "."
    y_axis = {"visible": False, "range": [-0.8, 1.7], "fixedrange": True}
    return chart(
        traces, description, 160, font=font, xaxis=x_axis, yaxis=y_axis, barmode="overlay", showlegend=False
    )


def _centres(circle: Circle) -> Floats:
    sizes = circle.runs.sizes
    return np.asarray(np.cumsum(sizes) - sizes / 2 - 0.5)


def _bars(circle: Circle, picked: int | None) -> Trace:
    runs = circle.runs
    samples = runs.in_second[runs.first].astype(int)
    colours = [circle.style.colours[sample] for sample in samples]
    opacities = [PALE if runs.blocks.total <= MOST_MARKERS else 0.85] * len(runs)
    if picked is not None:
        opacities = [0.55 if run == picked else 0.1 for run in range(len(runs))]
    return {
        "type": "bar",
        "x": _centres(circle).tolist(),
        "y": [0.5] * len(runs),
        "base": (0.5 * (1 - samples)).tolist(),
        "width": runs.sizes.tolist(),
        "marker": {
            "color": list(map(see_through, colours, opacities)),
            "line": {"width": 0.7, "color": colours},  # or a short run among hundreds would vanish
        },
    } | hover([plain(runs.describe(run, circle.short_names, circle.scale)) for run in range(len(runs))])


def _numbers(circle: Circle, font: int) -> list[Trace]:
    """The first sample's runs are numbered above the row, and the second's below."""
    runs, total, traces = circle.runs, circle.blocks.total, []
    gap = total / NUMBERS_IN_A_ROW
    for sample in (0, 1):
        own = np.flatnonzero(runs.in_second[runs.first] == sample)
        centres = _centres(circle)[own]
        places = spread_along(centres, gap, gap / 2 - 0.5, total - gap / 2 - 0.5)
        led = [
            (centre, place)
            for centre, place in zip(centres, places, strict=True)
            if abs(place - centre) > gap / 4
        ]
        leaders = {
            "mode": "lines",
            "x": [x for ends in led for x in (*map(float, ends), None)],
            "y": [*LEADER_HEIGHTS[sample], None] * len(led),
            "line": {"color": FAINT, "width": 1},
        }
        numbers = {
            "mode": "text",
            "x": places.tolist(),
            "y": [NUMBER_HEIGHTS[sample]] * len(own),
            "text": [f"<b>{run + 1}</b>" for run in own],
            "textfont": {"size": font - 1 if len(runs) < 10 else 12},
            "cliponaxis": False,
        }
        traces += [{"type": "scatter", "hoverinfo": "skip"} | trace for trace in (leaders, numbers)]
    return traces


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
        name = plain(circle.short_names[sample])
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


def _inward(place: float) -> str:
    """The side on which a label stays inside the chart, at that share of its width."""
    if place < 0.1:
        return "right"
    return "left" if place > 0.9 else "center"


def _band_chart(circle: Circle, band: Floats, font: int) -> Chart:
    count, lap, start = len(circle.sectors), 360 / circle.scale.laps, circle.sectors.edges[0]
    petals, texts = circle.rose[0], sector_texts(circle)[:count]
    bars = {
        "type": "bar",
        "x": petals.angles[:count].tolist(),
        "width": petals.widths[:count].tolist(),
    } | hover(texts)
    traces = [
        bars | {"y": (0.4 * band[:count]).tolist(), "base": 0.4, "marker": band_marker(circle, band[:count])}
    ]
    for arc in circle.arcs[: len(circle.arcs) // circle.scale.laps]:
        line = {"color": circle.style.colours[arc.sample], "width": 1.2}
        # A run across the cut shows at both ends.
        x = [
            None if end is None else end + turn
            for turn in (-lap, 0)
            for stretch in arc.solid
            for end in (*stretch, None)
        ]
        anchor = (arc.anchor - start * lap) % lap + start * lap
        label = {
            "text": [f"<b>{arc.size:,}</b>"],
            "textfont": {"size": font - 1},
            "textposition": f"top {_inward(anchor / lap)}",
        }
        whole = [end for turn in (-lap, 0) for end in (arc.start + turn, arc.end + turn, None)]
        pale = line | {"color": see_through(circle.style.colours[arc.sample], PALE)}
        traces += [
            {
                "type": "scatter",
                "mode": "lines",
                "x": whole,
                "y": [0.9] * 6,
                "line": pale,
                "hoverinfo": "skip",
            },
            {
                "type": "scatter",
                "mode": "lines",
                "x": x,
                "y": [0.9] * len(x),
                "line": line,
                "hoverinfo": "skip",
            },
            {"type": "scatter", "mode": "text", "x": [anchor], "y": [0.95]}
            | label
            | hover([plain(arc.about)]),
        ]
    ticks = [(angle, label) for angle, label in circle.ticks if angle < lap]
    marks = {
        "tickvals": [angle for angle, _ in ticks],
        "ticktext": [label for _, label in ticks],
        "ticks": "outside",
    }
    x_axis = axis(
        "", font - 2, range=[start * lap, (start + 1) * lap], showgrid=False, zeroline=False, **marks
    )
    y_axis = {"visible": False, "range": [0, 1.5], "fixedrange": True}
    description = (
        "The circle unrolled: by how much one sample leads in each sector, and the most telling runs."
    )
    return chart(traces, description, 150, font=font, xaxis=x_axis, yaxis=y_axis, showlegend=False)
