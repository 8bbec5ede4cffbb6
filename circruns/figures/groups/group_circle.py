"""A handful of groups on one circle, a lane each, with their runs in colour and shape."""

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.preparing.id_columns import sample_of
from circruns.arrays import Floats, Ints
from circruns.figures.chart import FAINT, LEGEND, Chart, Trace, chart, dial, hover, plain, see_through
from circruns.figures.ring.arcs import EMPTY_GROUND, along
from circruns.figures.ring.geometry import NAME_WIDTH, drawn
from circruns.figures.style import MANY_COLOURS
from circruns.stats.blocks import positions_of
from circruns.stats.pvalues import SEED
from circruns.wording import counted, short_names

MOST_GROUPS = 6
MOST_RUNS = 120
SYMBOLS = ("circle", "diamond", "square", "triangle-up", "x", "star")
RING, OUTER = 0.52, 1.0
REACH = 2.5  # degrees that a run's arc goes beyond its ends


def group_circle(findings: Findings) -> Chart:
    scale, count = findings.scale, len(findings.names)
    names = short_names(list(findings.names), NAME_WIDTH)
    lanes = np.linspace(RING, OUTER, count + 1)[1:]
    stretches = _run_stretches(findings)
    line: Trace = {"type": "scatterpolar", "mode": "lines", "showlegend": False, "hoverinfo": "skip"}
    ticks = scale.ticks(north=findings.is_drawn_clockwise)
    traces = [
        line
        | {"theta": along(0, 360).tolist(), "r": [radius] * 182, "line": {"color": FAINT, "width": width}}
        for radius, width in ((RING, 1.5), *((lane, 0.3) for lane in lanes.tolist()))
    ]
    traces.append(
        line
        | {
            "mode": "text",
            "theta": [360 * turn for turn, _ in ticks],
            "r": [RING - 0.11] * len(ticks),
            "text": [label for _, label in ticks],
            "textfont": {"size": 12},
        }
    )
    for index, group in enumerate(findings.samples):
        theta = [a for own, arc in stretches if own == index for a in (*arc.tolist(), None)]
        radii = [None if angle is None else lanes[index] for angle in theta]
        traces.append(
            line
            | {
                "theta": theta,
                "r": radii,
                "line": {"color": see_through(MANY_COLOURS[index], 0.35), "width": 13},
                "meta": "arcs",
            }
        )
        degrees, at = np.unique(np.round(group.fractions * 360) % 360, return_inverse=True)
        counts = np.tile(np.bincount(at, group.counts), scale.laps)
        size = 7 * counts**0.25 * min(1, (150 / sum(findings.study.records)) ** 0.2)
        marker = {
            "symbol": SYMBOLS[index],
            "color": MANY_COLOURS[index],
            "size": size.clip(3, 15).round(1).tolist(),
            "opacity": 1,
            "line": {"width": 0},
        }
        texts = [
            f"{plain(names[group.name])}: {n:,.0f} at {scale.position(d / 360)}"
            for n, d in zip(counts, np.tile(degrees, scale.laps), strict=True)
        ]
        points = {
            "theta": drawn(degrees / 360, scale.laps).tolist(),
            "r": [lanes[index]] * len(counts),
            "marker": marker,
        }
        traces.append(
            {"type": "scatterpolar", "mode": "markers", "name": plain(names[group.name])}
            | points
            | hover(texts)
        )
    polar = {
        "bgcolor": "rgba(0,0,0,0)",
        "radialaxis": {"visible": False, "range": [0, OUTER + 0.06]},
        "angularaxis": {"visible": False} | dial(clockwise=findings.is_drawn_clockwise),
    }
    runs = (
        "Bands mark the runs, with tied values in a random order."
        if stretches
        else "The runs are too many to mark."
    )
    description = f"{counted(count, 'group')} on one circle, each in its own lane. {runs}"
    return chart(
        traces,
        description,
        440,
        polar=polar,
        legend=LEGEND | {"y": 0, "yanchor": "top", "itemsizing": "constant"},
    )


def _run_stretches(findings: Findings) -> list[tuple[int, Floats]]:
    """The group and the angles of each stretch of a run that holds observations; none if too many."""
    owner, laps = sample_of(findings.study.samples), findings.scale.laps
    fractions, block_of = positions_of(np.concatenate(findings.study.values), findings.scale.period)
    by_value = np.lexsort((owner, block_of))
    order = by_value[np.lexsort((np.random.default_rng(SEED).random(len(owner)), block_of[by_value]))]
    labels: Ints = owner[order]
    angles = fractions[block_of[order]] * 360 / laps
    gaps = (angles - np.roll(angles, 1)) % (360 / laps)
    starts = np.flatnonzero((labels != np.roll(labels, 1)) | (gaps > EMPTY_GROUND))
    if np.count_nonzero(labels != np.roll(labels, 1)) > MOST_RUNS:
        return []
    ends = np.roll(starts, -1) - 1
    lengths = (angles[ends] - angles[starts]) % (360 / laps)
    return [
        (
            int(labels[start]),
            along(angles[start] - REACH, angles[start] + length + REACH).round(2) + 360 / laps * lap,
        )
        for start, length in zip(starts, lengths, strict=True)
        for lap in range(laps)
    ]
