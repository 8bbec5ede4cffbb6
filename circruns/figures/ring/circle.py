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
    plain,
    see_through,
)
from circruns.figures.ring import geometry
from circruns.figures.ring.arcs import Arc, along
from circruns.figures.ring.geometry import Circle
from circruns.figures.style import GREY, NIGHT, NIGHT_OPACITY
from circruns.wording import prose

PIXELS_PER_RADIUS = 185
PALE = 0.22
DIMMED = 0.2  # the opacity of all else, while one run is picked out
NUMBER_REACH = 0.075  # a leader ends this far from the middle of its number
MOST_DESCRIBED = 8


def circle_chart(
    circle: Circle, height: int = 480, font: int = 14, *, with_sizes: bool = True, picked: int | None = None
) -> Chart:
    """The `picked` run stands out. A point that belongs to a run has its index as `customdata`."""
    traces = _night(circle) + [_petals(circle, sample) for sample in (0, 1)]
    traces += _band(circle) + _dial(circle, font) + _means(circle) + _leaders(circle)
    traces += [_individuals(circle, sample, angles) for sample, angles in enumerate(circle.individual_means)]
    for sample in (0, 1):
        traces += [
            _dots(circle, sample, with_sizes, picked),
            _arcs(circle, sample, picked, solid=False),
            _arcs(circle, sample, picked, solid=True),
        ]
    traces += _picked_out(circle, picked) + _shared(circle) + [_labels(circle, font)]
    polar = {
        "bgcolor": "rgba(0,0,0,0)",
        "barmode": "overlay",
        "radialaxis": {"visible": False, "range": [0, circle.edge]},
        "angularaxis": {"visible": False, **dial(clockwise=circle.clockwise)},
    }
    legend = LEGEND | {"y": 0, "yanchor": "top", "itemsizing": "constant", "font": {"size": font}}
    return chart(traces, describe(circle), height, font=font, polar=polar, legend=legend)


def describe(circle: Circle) -> str:
    if circle.band is None and not circle.arcs:
        return f"{circle.blocks.total:,} observations on a circle, whose runs are still to be counted."
    first = [arc.about.replace("\n", ", ") + "." for arc in circle.arcs[:MOST_DESCRIBED]]
    return prose(f"{circle.blocks.total:,} observations on a circle form {circle.run_count:,} runs.", *first)


def band_marker(circle: Circle, band: Floats) -> Trace:
    """Each bar has the colour of the sample that leads."""
    return {"color": [circle.style.colours[int(lead > 0)] for lead in band.tolist()], "line": {"width": 0}}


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


def _sectors(circle: Circle, lengths: Floats, base: float | list[float], marker: Trace) -> Trace:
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
    if not circle.scale.is_solar:
        return []
    marker = {"color": see_through(NIGHT, NIGHT_OPACITY), "line": {"width": 0}}
    half = {"type": "barpolar", "theta": [0], "width": [180], "r": [circle.radii.ring], "marker": marker}
    return [half | {"name": "night", "hoverinfo": "skip", "legendrank": 2000}]


def _band(circle: Circle) -> list[Trace]:
    """The first sample's bars point inwards, and the second's outwards."""
    if circle.band is None:
        return []
    lengths = geometry.BAND_REACH * circle.band
    bases = (geometry.BAND + np.minimum(lengths, 0)).tolist()
    angles = along(0, 360).tolist()
    middle = _polar(angles, [geometry.BAND] * len(angles), "lines", line={"color": FAINT, "width": 0.5})
    return [
        middle,
        _sectors(circle, np.abs(lengths), bases, band_marker(circle, circle.band)) | {"meta": "band"},
    ]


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


def _dot_marker(circle: Circle, sample: int) -> Trace:
    size = circle.dot_size * PIXELS_PER_RADIUS or 10
    return {
        "symbol": SYMBOLS[sample],
        "color": circle.style.colours[sample],
        "size": size * (1, 0.85)[sample],
    }


def _dots(circle: Circle, sample: int, with_size: bool, picked: int | None) -> Trace:
    name = circle.short_names[sample]
    entry = {
        "marker": _dot_marker(circle, sample),
        "name": legend_name(name, circle.sizes[sample]) if with_size else plain(name),
        "showlegend": True,
    }
    if not circle.dots:
        return _polar([None], [None], "markers") | entry
    dots, label = circle.dots[sample], plain(name)
    texts = [f"{label}: {circle.runs.position(index, circle.scale)}" for index in dots.observations.tolist()]
    if picked is not None:
        entry["opacity"] = DIMMED
    if circle.arcs:
        entry["customdata"] = circle.runs.run_of[dots.observations].tolist()
    return (
        _polar(dots.angles.round(2).tolist(), dots.radii.round(3).tolist(), "markers") | entry | hover(texts)
    )


def _shared(circle: Circle) -> list[Trace]:
    count = len(circle.shared)
    if not count:
        return []
    size = 8 if count <= 30 else 4
    marker = {"symbol": "x-thin", "size": size, "line": {"color": GREY, "width": size / 4}}
    crosses = _polar(circle.shared.tolist(), [circle.radii.ring] * count, "markers", marker=marker)
    return [
        crosses
        | {"name": "shared value", "showlegend": True}
        | hover(["Both samples have this value"] * count)
    ]


def _arcs(circle: Circle, sample: int, picked: int | None, *, solid: bool) -> Trace:
    """Each whole arc in a pale colour, or on top of that the stretches that hold observations."""
    trace = _strokes(circle, sample, [arc for arc in circle.arcs if arc.sample == sample], solid=solid)
    return trace | {"meta": "solid" if solid else "arcs", "opacity": 1 if picked is None else DIMMED}


def _strokes(circle: Circle, sample: int, arcs: list[Arc], *, solid: bool) -> Trace:
    theta: list[float | None] = []
    owners: list[Arc] = []
    for arc in arcs:
        for stretch in arc.solid if solid else [(arc.start, arc.end)]:
            points = [*along(*stretch).round(3).tolist(), None]
            theta += points
            owners += [arc] * len(points)
    radii = [None if angle is None else circle.radii.lanes[sample] for angle in theta]
    line = {
        "color": see_through(circle.style.colours[sample], 1 if solid else PALE),
        "width": 7 if circle.band is None else 1.2,  # or it would be taken for the band
    }
    trace = _polar(theta, radii, "lines", line=line, customdata=[arc.run for arc in owners])
    return trace | hover([plain(arc.about) for arc in owners])


def _picked_out(circle: Circle, run: int | None) -> list[Trace]:
    if run is None:
        return []
    sample = circle.runs.sample(run)
    traces = [_strokes(circle, sample, [arc for arc in circle.arcs if arc.run == run], solid=True)]
    if circle.dots:
        dots = circle.dots[sample]
        own = circle.runs.run_of[dots.observations] == run
        marker = _dot_marker(circle, sample)
        marker["size"] = max(1.25 * marker["size"], 8)
        points = dots.angles[own].round(2).tolist(), dots.radii[own].round(3).tolist()
        traces.append(_polar(*points, "markers", marker=marker, meta="picked"))
    return traces


def _leaders(circle: Circle) -> list[Trace]:
    """From the observations to a mark that made room, and from a mark to a number that stands off."""
    theta: list[float | None] = []
    radii: list[float | None] = []

    def lead(start: tuple[float, float], end: tuple[float, float]) -> None:
        angles, lengths = np.linspace(start, end, 8).round(3).T.tolist()
        theta.extend([*angles, None])
        radii.extend([*lengths, None])

    for arc in circle.arcs:
        mark = arc.anchor, circle.radii.lanes[arc.sample]
        if arc.moved_from is not None and arc.run is not None:
            lead((arc.moved_from, circle.radius_of(circle.runs.middle(arc.run))), mark)
        if arc.row or abs(arc.lead) > 1:
            lead(mark, (arc.anchor + arc.lead, circle.label_radius(arc) - NUMBER_REACH))
    return [_polar(theta, radii, "lines", line={"color": FAINT, "width": 1}, meta="leaders")] if theta else []


def _labels(circle: Circle, font: int) -> Trace:
    arcs = circle.arcs
    if circle.band is not None:
        font -= 1
    elif circle.run_count > 9 or any(arc.row for arc in arcs):  # what two digits have room for on a phone
        font = 12 if any(arc.row for arc in arcs) else 13
    angles = [arc.anchor + arc.lead for arc in arcs]
    return (
        _polar(angles, [circle.label_radius(arc) for arc in arcs], "text", cliponaxis=False, meta="labels")
        | {"text": [_label_text(arc.label) for arc in arcs], "textfont": {"size": font}}
        | {"customdata": [arc.run for arc in arcs]}
        | hover([plain(arc.about) for arc in arcs])
    )


def _label_text(label: str) -> str:
    number, _, words = label.partition("\n")
    return f'<b>{number}</b><br><span style="font-size:11px">{words}</span>' if words else f"<b>{number}</b>"
