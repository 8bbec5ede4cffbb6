"""Rings and rows of beads, for teaching."""

import math

import numpy as np

from circruns.arrays import Bools
from circruns.figures.chart import FAINT, SYMBOLS, Chart, Trace, chart, hover, see_through
from circruns.figures.ring.runs import find_runs
from circruns.figures.style import GREY, Style
from circruns.stats.blocks import Blocks
from circruns.stats.planning.demonstrations import linear_runs

COLOURS = Style().colours
BEAD_NAMES = ("blue", "orange")
HIDDEN = {"visible": False, "fixedrange": True}


def _points(places: list[float], count: int, radius: float) -> Trace:
    angles = np.array(places) * math.tau / count
    return {
        "type": "scatter",
        "x": (radius * np.sin(angles)).tolist(),
        "y": (radius * np.cos(angles)).tolist(),
    }


def _beads(beads: Bools, size: int) -> Trace:
    return {
        "symbol": [SYMBOLS[int(bead)] for bead in beads],
        "color": [COLOURS[int(bead)] for bead in beads],
        "size": [size * (0.85 if bead else 1) for bead in beads],
        "opacity": 1,
        "line": {"width": 0},
    }


def _in_words(beads: Bools) -> str:
    return ", ".join(BEAD_NAMES[int(bead)] for bead in beads)


def ring_chart(beads: Bools, font: int, cut: int | None = None, height: int = 480) -> Chart:
    """Numbered beads with their runs. `cut` draws a cut before that bead. Trace 0 holds the beads."""
    count = len(beads)
    runs = find_runs(Blocks(np.arange(count) / count, 1 - beads, beads.astype(np.int64)), "fewest")
    quiet = {"hoverinfo": "skip"}
    numbers = {
        "text": [f"<b>{place + 1}</b>" for place in range(count)],
        "textfont": {"color": "white", "size": 16},
    }
    traces = [
        _points(list(range(count)), count, 0.78)
        | {
            "mode": "markers+text",
            "marker": _beads(beads, 38),
            "unselected": {"marker": {"opacity": 1}, "textfont": {"color": "white"}},
        }
        | numbers
        | hover([f"Bead {place + 1}" for place in range(count)])
    ]
    for run, (first, size) in enumerate(zip(runs.first.tolist(), runs.sizes.tolist(), strict=True)):
        arc = np.linspace(first - 0.4, first + size - 0.6, 8 * size).tolist()
        line = {"color": COLOURS[runs.sample(run)], "width": 8, "simplify": False}
        label = {
            "mode": "text",
            "text": [f"<b>run {run + 1}</b>"],
            "textfont": {"size": font},
            "cliponaxis": False,
        }
        traces += [
            _points(arc, count, 1.02) | {"mode": "lines", "line": line} | quiet,
            _points([first + (size - 1) / 2], count, 1.27) | label | quiet,
        ]
    if cut is not None:
        tip = _points([cut - 0.5], count, 1.1)
        ends = {name: [0.3 * tip[name][0], tip[name][0]] for name in "xy"}
        traces.append(
            tip | ends | {"mode": "lines", "line": {"color": GREY, "width": 4, "dash": "dash"}} | quiet
        )
    square = HIDDEN | {"range": [-1.42, 1.42], "constrain": "domain"}
    description = f"A ring of {count} beads in {len(runs)} runs: {_in_words(beads)}."
    return chart(
        traces,
        description,
        height,
        font=font,
        showlegend=False,
        xaxis=square,
        yaxis=square | {"scaleanchor": "x"},
    )


def row_chart(beads: Bools, cut: int, font: int) -> Chart:
    """The ring opened at `cut` and laid straight."""
    row = np.roll(beads, -cut)
    starts = np.flatnonzero(np.append(True, row[1:] != row[:-1]))
    sizes = np.diff(starts, append=len(row))
    bands = {
        "type": "bar",
        "x": (starts + (sizes - 1) / 2).tolist(),
        "y": [1] * len(starts),
        "width": (sizes - 0.08).tolist(),
        "marker": {
            "color": [see_through(COLOURS[int(row[start])], 0.22) for start in starts],
            "line": {"color": FAINT},
        },
        "text": [f"<b>{run + 1}</b>" for run in range(len(starts))],
        "textposition": "outside",
        "textfont": {"size": font},
        "constraintext": "none",
    }
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": list(range(len(row))),
        "y": [0.5] * len(row),
        "marker": _beads(row, 20),
    }
    return chart(
        [trace | {"hoverinfo": "skip"} for trace in (bands, dots)],
        f"The beads on a line, in {linear_runs(row)} runs: {_in_words(row)}.",
        100,
        font=font,
        showlegend=False,
        xaxis=HIDDEN | {"range": [-0.5, len(row) - 0.5]},
        yaxis=HIDDEN | {"range": [0, 1.7]},
    )


def pattern_svg(beads: tuple[bool, ...]) -> str:
    """A small ring. Dozens are shown at once, which is too many for Plotly."""
    shapes = [f'<circle r="36" fill="none" stroke="{GREY}"/>']
    size = min(11, 105 / len(beads))
    for place, bead in enumerate(beads):
        x, y = 36 * math.sin(math.tau * place / len(beads)), -36 * math.cos(math.tau * place / len(beads))
        reach = 1.2 * size
        diamond = f'<path d="M{x:.1f} {y - reach:.1f}l{reach} {reach} -{reach} {reach} -{reach} -{reach}z"'
        disc = f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{size}"'
        shapes.append(f'{diamond if bead else disc} fill="{COLOURS[bead]}"/>')
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="-50 -50 100 100">{"".join(shapes)}</svg>'
