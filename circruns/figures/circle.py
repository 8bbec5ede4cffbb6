"""The circle, for the screen."""

from collections.abc import Sequence

import numpy as np

from circruns.arrays import Floats
from circruns.figures import geometry
from circruns.figures.chart import (
    FAINT,
    LEGEND,
    SYMBOLS,
    Chart,
    Trace,
    chart,
    hover,
    legend_name,
    plain,
    see_through,
)
from circruns.figures.geometry import Bars, Circle
from circruns.figures.style import GREY, short

PIXELS_PER_RADIUS = 185


def circle_chart(circle: Circle, height: int = 500, font: int = 14) -> Chart:
    traces = [_bars(circle, sample, bars, 0.28) for sample, bars in enumerate(circle.rose)]
    traces += [_bars(circle, sample, bars, 0.9) for sample, bars in enumerate(circle.histogram)]
    traces += _dial(circle, font) + _means(circle)
    traces += [_individuals(circle, sample, angles) for sample, angles in enumerate(circle.individual_means)]
    for sample in (0, 1):
        traces += [_dots(circle, sample), _arcs(circle, sample)]
    if len(circle.shared):
        size = 8 if len(circle.shared) <= 30 else 4
        marker = {"symbol": "x-thin", "size": size, "line": {"color": GREY, "width": size / 4}}
        traces.append(
            _polar(circle.shared.tolist(), [geometry.RING] * len(circle.shared), "markers", marker=marker)
            | {"name": "shared value", "showlegend": True}
            | hover(["Both samples have this value"] * len(circle.shared))
        )
    traces.append(
        _polar([angle for angle, _ in circle.numbers], [geometry.NUMBERS] * len(circle.numbers), "text")
        | {"text": [f"<b>{arc.run + 1}</b>" for _, arc in circle.numbers], "textfont": {"size": font}}
        | hover([_about(circle, arc.run) for _, arc in circle.numbers])
    )
    polar = {
        "bgcolor": "rgba(0,0,0,0)",
        "barmode": "overlay",
        "radialaxis": {"visible": False, "range": [0, geometry.EDGE]},
        "angularaxis": {
            "visible": False,
            "rotation": 90 if circle.clockwise else 0,
            "direction": "clockwise" if circle.clockwise else "counterclockwise",
        },
    }
    legend = LEGEND | {"y": 0, "yanchor": "top", "itemsizing": "constant", "font": {"size": font}}
    return chart(traces, describe(circle), height, font=font, polar=polar, legend=legend)


def describe(circle: Circle) -> str:
    runs = circle.runs
    first = [
        runs.describe(run, circle.names, circle.scale).replace("\n", ", ") for run in range(min(len(runs), 8))
    ]
    return f"{runs.blocks.total:,} observations on a circle form {len(runs):,} runs. {'. '.join(first)}."


def _polar(theta: Sequence[float | None], r: Sequence[float | None], mode: str, **more: object) -> Trace:
    trace = {"type": "scatterpolar", "theta": theta, "r": r, "mode": mode}
    return trace | {"showlegend": False, "hoverinfo": "skip"} | more


def _about(circle: Circle, run: int) -> str:
    return plain(circle.runs.describe(run, (short(circle.names[0]), short(circle.names[1])), circle.scale))


def _bars(circle: Circle, sample: int, bars: Bars, opacity: float) -> Trace:
    colour, name = circle.style.colours[sample], plain(short(circle.names[sample]))
    centres = [circle.scale.position(angle / 360 * circle.scale.laps % 1) for angle in bars.angles]
    return {
        "type": "barpolar",
        "theta": bars.angles.tolist(),
        "r": bars.lengths.tolist(),
        "base": np.asarray(bars.base).tolist(),
        "width": bars.width,
        "marker": {"color": see_through(colour, opacity), "line": {"color": colour, "width": 0.7}},
        "showlegend": False,
    } | hover(
        [f"{name}: {count:,} around {centre}" for count, centre in zip(bars.counts, centres, strict=True)]
    )


def _dial(circle: Circle, font: int) -> list[Trace]:
    angles = [angle for angle, _ in circle.ticks]
    marks = [value for angle in angles for value in (angle, angle, None)]
    line = {"color": FAINT, "width": 1.5}
    return [
        _polar(np.linspace(0, 360, 121).tolist(), [geometry.RING] * 121, "lines", line=line),
        _polar(marks, [geometry.RING - 0.025, geometry.RING, None] * len(angles), "lines", line=line),
        _polar(angles, [geometry.TICK_LABELS] * len(angles), "text")
        | {"text": [label for _, label in circle.ticks], "textfont": {"size": font - 2}},
    ]


def _means(circle: Circle) -> list[Trace]:
    traces = []
    for sample, angle, radius in circle.means:
        colour, scale = circle.style.colours[sample], circle.scale
        text = f"Mean of {plain(short(circle.names[sample]))}: {scale.position(angle / 360 * scale.laps % 1)}"
        traces.append(
            _polar([angle, angle], [0, radius], "lines+markers", line={"color": colour, "width": 2.5})
            | {
                "marker": {
                    "symbol": "arrow",
                    "angleref": "previous",
                    "size": [0, 12],
                    "color": colour,
                    "opacity": 1,
                    "line": {"width": 0},
                }
            }
            | hover([text, text])
        )
    return traces


def _individuals(circle: Circle, sample: int, angles: Floats) -> Trace:
    scale, name = circle.scale, plain(short(circle.names[sample]))
    marker = {
        "symbol": f"{SYMBOLS[sample]}-open",
        "color": circle.style.colours[sample],
        "size": (10, 8)[sample],
        "line": {"width": 1.8},
    }
    return _polar(
        angles.round(2).tolist(), [geometry.INDIVIDUALS] * len(angles), "markers", marker=marker
    ) | hover(
        [
            f"Mean of an individual in {name}: {scale.position(angle / 360 * scale.laps % 1)}"
            for angle in angles
        ]
    )


def _dots(circle: Circle, sample: int) -> Trace:
    name = circle.names[sample]
    size = circle.dot_size * PIXELS_PER_RADIUS or 10
    marker = {
        "symbol": SYMBOLS[sample],
        "color": circle.style.colours[sample],
        "size": size * (1, 0.85)[sample],
    }
    entry = {"marker": marker, "name": legend_name(name, circle.sizes[sample]), "showlegend": True}
    if not circle.dots:
        return _polar([None], [None], "markers") | entry
    dots, label = circle.dots[sample], plain(short(name))
    texts = [f"{label}: {circle.runs.position(index, circle.scale)}" for index in dots.observations.tolist()]
    return (
        _polar(dots.angles.round(2).tolist(), dots.radii.round(3).tolist(), "markers") | entry | hover(texts)
    )


def _arcs(circle: Circle, sample: int) -> Trace:
    theta: list[float | None] = []
    texts: list[str | None] = []
    for arc in circle.arcs:
        if arc.sample == sample:
            angles = arc.angles.round(3).tolist()
            theta += [*angles, None]
            texts += [_about(circle, arc.run)] * len(angles) + [None]
    radii = [None if angle is None else geometry.ARC_LANES[sample] for angle in theta]
    line = {"color": circle.style.colours[sample], "width": 7}
    return _polar(theta, radii, "lines", line=line, meta="arcs") | hover(texts)
