"""The circle, for the screen."""

from collections.abc import Sequence

import numpy as np

from circruns.arrays import Floats
from circruns.figures.chart import (
    FAINT,
    LEGEND,
    SYMBOLS,
    Chart,
    Trace,
    chart,
    dial,
    hover,
    legend_name,
    mixed,
    plain,
    see_through,
)
from circruns.figures.ring import geometry
from circruns.figures.ring.arcs import along
from circruns.figures.ring.geometry import Circle
from circruns.figures.style import GREY, NIGHT, NIGHT_OPACITY

PIXELS_PER_RADIUS = 185


PALE = 0.22


def circle_chart(circle: Circle, height: int = 480, font: int = 14, *, with_sizes: bool = True) -> Chart:
    traces = (
        _night(circle)
        + [_petals(circle, sample) for sample in (0, 1)]
        + _band(circle)
        + _dial(circle, font)
        + _means(circle)
    )
    traces += [_individuals(circle, sample, angles) for sample, angles in enumerate(circle.individual_means)]
    for sample in (0, 1):
        traces += [
            _dots(circle, sample, with_sizes),
            _arcs(circle, sample, solid=False),
            _arcs(circle, sample, solid=True),
        ]
    if len(circle.shared):
        size = 8 if len(circle.shared) <= 30 else 4
        marker = {"symbol": "x-thin", "size": size, "line": {"color": GREY, "width": size / 4}}
        traces.append(
            _polar(circle.shared.tolist(), [circle.radii.ring] * len(circle.shared), "markers", marker=marker)
            | {"name": "shared value", "showlegend": True}
            | hover(["Both samples have this value"] * len(circle.shared))
        )
    labelled = [arc for arc in circle.arcs if arc.label]
    traces.append(
        _polar(
            [arc.anchor for arc in labelled], [circle.radii.labels] * len(labelled), "text", cliponaxis=False
        )
        | {
            "text": [arc_label(arc.label) for arc in labelled],
            "textfont": {"size": font - (circle.band is not None)},
        }
        | hover([plain(arc.about) for arc in labelled])
    )
    polar = {
        "bgcolor": "rgba(0,0,0,0)",
        "barmode": "overlay",
        "radialaxis": {"visible": False, "range": [0, geometry.EDGE]},
        "angularaxis": {
            "visible": False,
            **dial(clockwise=circle.clockwise),
        },
    }
    legend = LEGEND | {"y": 0, "yanchor": "top", "itemsizing": "constant", "font": {"size": font}}
    return chart(traces, describe(circle), height, font=font, polar=polar, legend=legend)


def arc_label(label: str) -> str:
    number, _, words = label.partition("\n")
    return f"<b>{number}</b>" + f'<br><span style="font-size:11px">{words}</span>' * bool(words)


def describe(circle: Circle) -> str:
    first = ". ".join(arc.about.replace("\n", ", ") for arc in circle.arcs[:8])
    return (
        f"{circle.blocks.total:,} observations on a circle form {circle.run_count:,} runs. {first}".strip()
        + "." * bool(first)
    )


def band_colours(circle: Circle, band: Floats) -> list[str]:
    """Grey where the samples are level, shading into the colour of the one that leads."""
    return [
        "rgba(0,0,0,0)"
        if np.isnan(lead)
        else see_through(
            mixed(GREY, circle.style.colours[int(lead > 0)], min(3 * abs(lead), 1)), 0.16 + 0.84 * abs(lead)
        )
        for lead in band.tolist()
    ]


def sector_texts(circle: Circle) -> list[str]:
    totals = circle.blocks.n1, circle.blocks.n2
    return [
        plain(
            "\n".join(
                [circle.extent(sector)]
                + [
                    f"{name}: {petals.counts[sector]:,} ({petals.counts[sector] / total:.0%})"
                    for name, petals, total in zip(circle.short_names, circle.rose, totals, strict=True)
                ]
            )
        )
        for sector in range(len(circle.rose[0].angles))
    ]


def _polar(theta: Sequence[float | None], r: Sequence[float | None], mode: str, **more: object) -> Trace:
    trace = {"type": "scatterpolar", "theta": theta, "r": r, "mode": mode}
    return trace | {"showlegend": False, "hoverinfo": "skip"} | more


def _sectors(circle: Circle, lengths: Floats, base: float, marker: Trace) -> Trace:
    petals = circle.rose[0]
    shape = {
        "theta": petals.angles.tolist(),
        "width": petals.widths.tolist(),
        "r": lengths.tolist(),
        "base": base,
    }
    return {"type": "barpolar", "marker": marker, "showlegend": False} | shape | hover(sector_texts(circle))


def _petals(circle: Circle, sample: int) -> Trace:
    colour = circle.style.colours[sample]
    marker = {"color": see_through(colour, 0.28), "line": {"color": colour, "width": 0.7}}
    return _sectors(circle, circle.rose[sample].lengths, 0, marker)


def _night(circle: Circle) -> list[Trace]:
    marker = {"color": see_through(NIGHT, NIGHT_OPACITY), "line": {"width": 0}}
    half = {"type": "barpolar", "theta": [0], "width": [180], "r": [circle.radii.ring], "marker": marker}
    return [half | {"name": "night", "hoverinfo": "skip", "legendrank": 2000}] * circle.scale.is_solar


def _band(circle: Circle) -> list[Trace]:
    if circle.band is None:
        return []
    inner, outer = geometry.BAND
    marker = {"color": band_colours(circle, circle.band), "line": {"width": 0}}
    return [_sectors(circle, np.full(len(circle.band), outer - inner), inner, marker) | {"meta": "band"}]


def _dial(circle: Circle, font: int) -> list[Trace]:
    angles = [angle for angle, _ in circle.ticks]
    marks = [value for angle in angles for value in (angle, angle, None)]
    line = {"color": FAINT, "width": 1.5}
    return [
        _polar(np.linspace(0, 360, 121).tolist(), [circle.radii.ring] * 121, "lines", line=line),
        _polar(marks, [circle.radii.ring - 0.025, circle.radii.ring, None] * len(angles), "lines", line=line),
        _polar(
            [angle + circle.label_turn for angle in angles], [circle.radii.tick_labels] * len(angles), "text"
        )
        | {"text": [label for _, label in circle.ticks], "textfont": {"size": font - 2}},
    ]


def _means(circle: Circle) -> list[Trace]:
    traces = []
    for sample, angle, radius in circle.means:
        colour, scale = circle.style.colours[sample], circle.scale
        text = f"Mean of {plain(circle.short_names[sample])}: {scale.position(angle / 360 * scale.laps % 1)}"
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
    scale, name = circle.scale, plain(circle.short_names[sample])
    marker = {
        "symbol": f"{SYMBOLS[sample]}-open",
        "color": circle.style.colours[sample],
        "size": (10, 8)[sample],
        "line": {"width": 1.8},
    }
    return _polar(
        angles.round(2).tolist(), [circle.radii.individuals] * len(angles), "markers", marker=marker
    ) | hover(
        [
            f"Mean of one {plain(circle.noun)} in {name}: {scale.position(angle / 360 * scale.laps % 1)}"
            for angle in angles
        ]
    )


def _dots(circle: Circle, sample: int, with_size: bool) -> Trace:
    name = circle.short_names[sample]
    size = circle.dot_size * PIXELS_PER_RADIUS or 10
    marker = {
        "symbol": SYMBOLS[sample],
        "color": circle.style.colours[sample],
        "size": size * (1, 0.85)[sample],
    }
    entry = {
        "marker": marker,
        "name": legend_name(name, circle.sizes[sample]) if with_size else plain(name),
        "showlegend": True,
    }
    if not circle.dots:
        return _polar([None], [None], "markers") | entry
    dots, label = circle.dots[sample], plain(name)
    texts = [f"{label}: {circle.runs.position(index, circle.scale)}" for index in dots.observations.tolist()]
    return (
        _polar(dots.angles.round(2).tolist(), dots.radii.round(3).tolist(), "markers") | entry | hover(texts)
    )


def _arcs(circle: Circle, sample: int, *, solid: bool) -> Trace:
    """Each whole arc in a pale colour, or on top of that the stretches that hold observations."""
    theta: list[float | None] = []
    texts: list[str | None] = []
    for arc in circle.arcs:
        for stretch in (arc.solid if solid else [(arc.start, arc.end)]) if arc.sample == sample else ():
            angles = along(*stretch).round(3).tolist()
            theta += [*angles, None]
            texts += [plain(arc.about)] * len(angles) + [None]
    radii = [None if angle is None else circle.radii.lanes[sample] for angle in theta]
    line = {
        "color": see_through(circle.style.colours[sample], 1 if solid else PALE),
        "width": 7 if circle.band is None else 4,
    }
    return _polar(theta, radii, "lines", line=line, meta="solid" if solid else "arcs") | hover(texts)
