"""A small rose for each group, on one scale. Angles are degrees as drawn; the ring has radius 1."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.orientation import Group
from circruns.arrays import Floats
from circruns.figures.ring.arcs import along
from circruns.figures.ring.geometry import Petals, drawn, mean_arrows, roses
from circruns.figures.sectors import choose_sectors
from circruns.figures.style import GREY, NIGHT, NIGHT_OPACITY, Style
from circruns.units import Scale

PETALS = 0.9
COLOUR, MEAN_COLOUR = Style().colours[0], "#C2416B"
TICK_LABELS = 1.24
NIGHT_HALF = f'<path d="M-100 0A100 100 0 0 1 100 0Z" fill="{NIGHT}" opacity="{NIGHT_OPACITY}"/>'


@dataclass(frozen=True, eq=False)
class Rose:
    """`means` are angles with their lengths; `intervals` run from one angle to another."""

    group: Group
    petals: Petals
    means: list[tuple[float, float]]
    intervals: list[tuple[float, float]]

    @property
    def colour(self) -> str:
        return GREY if self.group.is_small else COLOUR


@dataclass(frozen=True, eq=False)
class Panel:
    roses: list[Rose]
    ticks: list[tuple[float, str]]
    expected: list[float]
    has_night: bool
    clockwise: bool


def lay_out_panel(
    findings: Findings,
    groups: Sequence[Group] = (),
    wanted_sectors: int | None = None,
    *,
    are_alike: bool = False,
) -> Panel:
    """Of its own groups, unless others are given. Those that `are_alike` share one scale, however small."""
    scale, groups = findings.scale, groups or findings.groups
    sectors = choose_sectors(findings.positions, sum(findings.study.records), scale, wanted_sectors)
    counts = [sectors.tally(group.fractions, group.counts) for group in groups]
    # One observation fills a petal, so the groups that are too small must not set the scale for the rest.
    is_judged = [
        are_alike or not group.is_small or all(other.is_small for other in groups) for group in groups
    ]
    judged = iter(
        roses([own for own, keep in zip(counts, is_judged, strict=True) if keep], sectors, scale.laps, PETALS)
    )
    petals = [
        next(judged) if keep else roses([own], sectors, scale.laps, PETALS)[0]
        for own, keep in zip(counts, is_judged, strict=True)
    ]
    ticks = scale.ticks(north=findings.is_drawn_clockwise)
    return Panel(
        [_rose(group, own, scale.laps, are_alike) for group, own in zip(groups, petals, strict=True)],
        [(360 * turn, label) for turn, label in ticks[:: max(len(ticks) // 4, 1)]],
        [] if findings.expected is None else drawn(np.array([findings.expected]), scale.laps).tolist(),
        scale.is_solar,
        findings.is_drawn_clockwise,
    )


def _rose(group: Group, petals: Petals, laps: int, at_any_size: bool) -> Rose:
    has_arrow = not group.has_several_peaks and (at_any_size or not group.is_small)
    means = mean_arrows(group, laps) if has_arrow else []
    margin = (group.margin or 0) * 360 / laps
    return Rose(group, petals, means, [(angle - margin, angle + margin) for angle, _ in means if margin])


def rose_svg(layers: Sequence[tuple[Rose, str, str]], panel: Panel, *, is_small: bool = False) -> str:
    """Roses on one circle, each with the colours of its petals and its mean. A hundred circles are shown at
    once, which is too many for Plotly. One that `is_small` has fewer labels.
    """
    pen = 0.6 if len(panel.roses) == 1 else 1  # a lone rose is shown much larger
    shapes = [
        NIGHT_HALF if panel.has_night else "",
        f'<circle r="100" fill="none" stroke="{GREY}" stroke-opacity="0.6" stroke-width="{1.5 * pen}"/>',
        *(
            f'<path d="{_wedges(rose.petals)}" fill="{colour}" fill-opacity="0.3" stroke="{colour}" '
            f'stroke-width="{pen}"/>'
            for rose, colour, _ in layers
        ),
        *(
            f'<path d="M0 0L{_line([angle], 1.12)}" stroke="{GREY}" stroke-width="{3 * pen}" '
            'stroke-dasharray="8 6"/>'
            for angle in panel.expected
        ),
        *(
            f'<path d="{_mean_marks(rose)}" fill="none" stroke="{colour}" stroke-width="{4.5 * pen}" '
            'stroke-linejoin="round"/>'
            for rose, _, colour in layers
        ),
    ]
    if not panel.clockwise:  # a mirror takes the top to the right
        shapes = ['<g transform="matrix(0 -1 -1 0 0 0)">', *shapes, "</g>"]
    for angle, label in panel.ticks:
        x, y = _line([angle if panel.clockwise else 90 - angle], TICK_LABELS).split()
        if not (is_small and abs(float(x)) > 80):
            shapes.append(f'<text x="{x}" y="{y}" dy="0.35em">{escape(label)}</text>')
    size = 30 if is_small else 19 * pen
    font = f'fill="{GREY}" font-family="sans-serif" font-size="{size}" text-anchor="middle"'
    frame = 'xmlns="http://www.w3.org/2000/svg" viewBox="-148 -138 296 276"'
    return f"<svg {frame} {font}>{''.join(shapes)}</svg>"


def thumbnail_svg(fractions: Floats, scale: Scale | None) -> str:
    """A bare rose of some values, with a label at the top. With no scale, an empty ring."""
    shapes = [f'<circle r="100" fill="none" stroke="{GREY}" stroke-width="3"/>']
    if scale and len(fractions):
        positions, counts = np.unique(fractions, return_counts=True)
        sectors = choose_sectors(positions, len(fractions), scale, None)
        [petals] = roses([sectors.tally(positions, counts)], sectors, scale.laps, PETALS)
        shapes.append(f'<path d="{_wedges(petals)}" fill="{COLOUR}" fill-opacity="0.75"/>')
        shapes.append(f'<text y="-108">{escape(scale.ticks()[0][1])}</text>')
    font = f'fill="{GREY}" font-family="sans-serif" font-size="38" text-anchor="middle"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="-104 -140 208 244" {font}>{"".join(shapes)}</svg>'
    )


def _wedges(petals: Petals) -> str:
    return "".join(
        f"M0 0L{_line(along(angle - width / 2, angle + width / 2).tolist(), length)}Z"
        for angle, width, length in zip(
            petals.angles.tolist(), petals.widths.tolist(), petals.lengths.tolist(), strict=True
        )
        if length
    )


def _mean_marks(rose: Rose) -> str:
    marks = [f"M{_line(along(*interval).tolist(), 1)}" for interval in rose.intervals]
    for angle, length in rose.means:
        wing, reach = math.degrees(math.atan2(0.06, length - 0.13)), math.hypot(0.06, length - 0.13)
        tip, left, right = _line([angle], length), _line([angle - wing], reach), _line([angle + wing], reach)
        marks.append(f"M0 0L{tip}M{left}L{tip}L{right}")
    return "".join(marks)


def _line(angles: list[float], radius: float) -> str:
    points = ((100 * radius * math.sin(a), -100 * radius * math.cos(a)) for a in map(math.radians, angles))
    return "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
