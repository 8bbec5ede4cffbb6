"""Two samples on one circle, with their runs."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.arrays import Floats, Ints
from circruns.figures.labels import labels_of
from circruns.figures.marks import Chart, Dots, Lines, Mark, Paint, Polar, Texts, Ticks, see_through
from circruns.figures.ring.arcs import Arc, arc_lines, leader, run_arcs, telling_arcs
from circruns.figures.ring.panels import Panel, PanelRose, RoundFigure
from circruns.figures.ring.rose import (
    Rose,
    band_bars,
    drawn_angles,
    labels_of_ticks,
    mean_arrows,
    night,
    ring,
    roses_of,
    spokes,
    ticks_of,
)
from circruns.figures.ring.runs import Runs, count_in_order, find_runs, order_of_ties
from circruns.figures.ring.spacing import MOST_DOTS, stack
from circruns.figures.style import Style
from circruns.figures.theme import FAINT, GREY, NAME_WIDTH, PALE, SYMBOLS, Theme, sample_size
from circruns.stats.blocks import Blocks
from circruns.units import Scale
from circruns.wording import prose, short_names

MOST_ARCS = 40  # more are noise
MOST_DESCRIBED = 8
SHARED_VALUE = "Both samples have this value"
DIMMED = 0.2  # the opacity of the other runs, while one is picked out

# Radii on the screen
PIXELS_PER_RADIUS = 185
FIRST_DOT, LAST_DOT = 0.73, 0.95
DOT_SIZES = ((120, 0.052), (400, 0.036), (math.inf, 0.024))  # for up to that many
BAND = 0.87  # its middle line
BAND_REACH = 0.11
ROW_OF_LABELS = 0.16
AROUND_A_LABEL = 0.075


@dataclass(frozen=True)
class Radii:
    """There is a lane of arcs for each sample, so that they differ without colour too."""

    rose: float
    tick_labels: float
    individuals: float
    rim: float
    lanes: tuple[float, float] = (1.01, 1.05)
    labels: float = 1.18


WITH_DOTS = Radii(rose=0.46, tick_labels=0.565, individuals=0.638, rim=0.68)
WITHOUT_DOTS = Radii(rose=0.72, tick_labels=0.83, individuals=0.905, rim=0.95)
WITH_BAND = Radii(rose=0.55, tick_labels=0.645, individuals=0.715, rim=0.75, lanes=(1.01, 1.01), labels=1.17)


@dataclass(frozen=True, eq=False, kw_only=True)
class Circle:
    """Lists of two hold an item for each sample. `tie_order` is one of the style's ORDERS.

    Past MOST_ARCS runs, `band` stands in for them: for each sector, the second sample's share less the
    first's, where the largest share of all is 1. The `arcs` are then the most telling runs.
    """

    blocks: Blocks
    order: Runs | None
    tie_order: str
    run_count: int
    names: tuple[str, str]
    short_names: tuple[str, str]
    sizes: list[str]
    scale: Scale
    style: Style
    radii: Radii
    arcs: list[Arc]
    band: Floats | None
    has_dots: bool
    roses: list[Rose]
    individual_means: list[Floats]
    noun: str
    ticks: Ticks
    tick_labels: Ticks
    clockwise: bool
    serial: int = field(default_factory=itertools.count().__next__)  # names it without keeping it alive

    @cached_property
    def runs(self) -> Runs:
        """Laying out an order of many ties takes a while, so it waits until a listing asks."""
        return self.order or find_runs(self.blocks, self.tie_order)

    @property
    def theme(self) -> Theme:
        return Theme(self.style)

    @cached_property
    def sector_texts(self) -> list[str]:
        sectors = self.roses[0].sectors
        totals = self.blocks.n1, self.blocks.n2
        texts = []
        for sector in range(len(sectors)):
            lines = [sectors.describe(sector, self.scale)]
            for name, rose, total in zip(self.short_names, self.roses, totals, strict=True):
                count = rose.petals.counts[sector]
                lines.append(f"{name}: {count:,} ({count / total:.0%})")
            texts.append("\n".join(lines))
        return texts * self.scale.laps

    def observation_text(self, observation: int) -> str:
        name = self.short_names[int(self.runs.in_second[observation])]
        return f"{name}: {self.runs.position(observation, self.scale)}"


def lay_out_circle(findings: Findings, style: Style, order: Runs | None = None) -> Circle:
    """`order` draws that order of the ties, which must be of the style's kind, however many runs it has."""
    blocks = findings.blocks
    scale = findings.scale
    tie_order = order_of_ties(findings, style)
    run_count = len(order) if order else count_in_order(blocks, tie_order)
    if order is None and run_count <= MOST_ARCS:
        order = find_runs(blocks, tie_order)
    has_dots = order is not None and blocks.total <= MOST_DOTS
    if has_dots:
        radii = WITH_DOTS
    elif order:
        radii = WITHOUT_DOTS
    else:
        radii = WITH_BAND
    roses = roses_of(findings, findings.samples, style.sectors, longest=radii.rose, at_any_size=True)
    first, second = short_names(list(findings.names), NAME_WIDTH).values()
    own_means = findings.individual_means if style.individual_means else None
    return Circle(
        blocks=blocks,
        order=order,
        tie_order=tie_order,
        run_count=run_count,
        names=(findings.names[0], findings.names[1]),
        short_names=(first, second),
        sizes=[findings.study.size(sample) for sample in (0, 1)],
        scale=scale,
        style=style,
        radii=radii,
        arcs=run_arcs(order, (first, second), scale)
        if order
        else telling_arcs(blocks, (first, second), scale),
        band=None if order else _band(roses, blocks),
        has_dots=has_dots,
        roses=roses,
        individual_means=[drawn_angles(means, scale.laps) for means in own_means or ()],
        noun=findings.study.noun,
        ticks=ticks_of(findings),
        tick_labels=labels_of_ticks(findings),
        clockwise=findings.is_drawn_clockwise,
    )


def _band(roses: list[Rose], blocks: Blocks) -> Floats:
    first = roses[0].petals.counts / blocks.n1
    second = roses[1].petals.counts / blocks.n2
    return np.asarray((second - first) / max(first.max(), second.max()))


def printed_circle(findings: Findings, style: Style) -> RoundFigure:
    circle = lay_out_circle(findings, style)
    roses = []
    for sample, rose in enumerate(roses_of(findings, findings.samples, style.sectors, at_any_size=True)):
        shown = replace(PanelRose.of(rose, sample, style), is_small=False)
        if circle.individual_means and not style.classic:
            shown = replace(shown, individuals=circle.individual_means[sample])
        roses.append(shown)
    label_of = labels_of(findings, style)
    labels = [label_of[group.name] for group in findings.samples]
    sizes = [group.size for group in findings.samples]
    arcs = [] if style.classic else circle.arcs
    band = None if style.classic else circle.band
    if not style.side_by_side:
        names = list(map(Theme(style, is_printed=True).name_and_size, labels, sizes))
        return RoundFigure.of(
            [Panel(roses, arcs=arcs, band=band)], findings, style, names=names, wants_dots=True
        )
    panels = [
        Panel(
            [roses[sample]],
            heading=labels[sample],
            notes=[sample_size(sizes[sample])],
            arcs=[arc for arc in arcs if arc.sample == sample and band is None],
        )
        for sample in (0, 1)
    ]
    return RoundFigure.of(panels, findings, style, wants_dots=True)


@dataclass(frozen=True, eq=False)
class _StackedDots:
    """The radius of each observation's dot, and their size. Without dots, they all lie on the rim."""

    radii: Floats
    size: float


def circle_chart(
    circle: Circle, height: int = 480, font: int = 14, *, with_sizes: bool = True, picked: int | None = None
) -> Chart:
    """The `picked` run stands out. A click on a mark that belongs to a run reports the run's index."""
    theme = circle.theme
    stacked = _stack_dots(circle)
    opacity = 1 if picked is None else DIMMED
    marks = [*_roses(circle), *_rim(circle, font), *_means(circle), _leaders(circle, stacked)]
    marks += [_individuals(circle, sample, angles) for sample, angles in enumerate(circle.individual_means)]
    key: dict[Mark, str] = {}
    for sample, name in enumerate(circle.short_names):
        paint = theme.dot(sample, stacked.size, opacity=opacity)
        dots = Dots(paint)
        if circle.has_dots:
            dots = _dots(circle, stacked, np.flatnonzero(circle.runs.in_second == sample), paint)
        key[dots] = theme.name_and_size(name, circle.sizes[sample]) if with_sizes else name
        arcs = [arc for arc in circle.arcs if arc.sample == sample]
        marks.append(dots)
        marks.append(_arcs(circle, arcs, sample, PALE * opacity, whole=True))
        marks.append(_arcs(circle, arcs, sample, opacity, whole=False))
    if picked is not None:
        marks += _picked_out(circle, stacked, picked)
    if circle.has_dots and len(circle.blocks.shared):
        crosses = _shared_values(circle)
        marks.append(crosses)
        key[crosses] = "shared value"
    if circle.scale.is_solar:
        shade = night(circle.radii.rim, theme)
        marks.insert(0, shade)
        key[shade] = "night"
    marks.append(_labels(circle, font))
    return Chart(
        marks,
        Polar(_outermost(circle, stacked) + AROUND_A_LABEL, circle.clockwise),
        description=_description(circle),
        height=height,
        font=font,
        key=key,
        key_place="below",
    )


def _description(circle: Circle) -> str:
    total = circle.blocks.total
    if circle.band is None and not circle.arcs:
        return f"{total:,} observations on a circle, whose runs are still to be counted."
    first = [arc.about.replace("\n", ", ") + "." for arc in circle.arcs[:MOST_DESCRIBED]]
    return prose(f"{total:,} observations on a circle form {circle.run_count:,} runs.", *first)


def _stack_dots(circle: Circle) -> _StackedDots:
    """Where the stacks would grow too high, the dots move closer together and shrink."""
    if not circle.has_dots:
        return _StackedDots(np.broadcast_to(circle.radii.rim, circle.blocks.total), 10)
    lap = 360 / circle.scale.laps
    angles = circle.blocks.fractions[circle.runs.block_of] * lap
    size = next(size for most, size in DOT_SIZES if len(angles) * circle.scale.laps <= most)
    rows = stack(angles, 0.8 * math.degrees(size / FIRST_DOT), lap)
    step = min(size, (LAST_DOT - FIRST_DOT) / max(int(rows.max()), 1))
    smallest = DOT_SIZES[-1][1]
    return _StackedDots(FIRST_DOT + step * rows, PIXELS_PER_RADIUS * min(size, max(2 * step, smallest)))


def _outermost(circle: Circle, stacked: _StackedDots) -> float:
    if circle.has_dots and not circle.arcs:  # whose runs are still to be counted
        return float(stacked.radii.max())
    return max((_label_radius(circle, arc) for arc in circle.arcs), default=circle.radii.labels)


def _label_radius(circle: Circle, arc: Arc) -> float:
    return circle.radii.labels + ROW_OF_LABELS * arc.row


def _position(circle: Circle, angle: float) -> str:
    return circle.scale.position(angle / 360 * circle.scale.laps % 1)


def _roses(circle: Circle) -> Iterator[Mark]:
    for rose, colour in zip(circle.roses, circle.style.colours, strict=True):
        yield rose.petals.bars(Paint(colour, 0.7, fill=see_through(colour, 0.28)), circle.sector_texts)
    if circle.band is not None:
        yield ring(BAND, Paint(FAINT, 0.5))
        paints = [Paint(fill=colour) for colour in circle.style.colours]
        petals = circle.roses[0].petals
        yield band_bars(circle.band, petals, paints, middle=BAND, reach=BAND_REACH, hover=circle.sector_texts)


def _rim(circle: Circle, font: int) -> Iterator[Mark]:
    radii = circle.radii
    line = Paint(FAINT, 1.5)
    yield ring(radii.rim, line)
    yield spokes([angle for angle, _ in circle.ticks], radii.rim - 0.025, radii.rim, line)
    angles, labels = zip(*circle.tick_labels, strict=True)
    yield Texts(Paint(size=font - 2), angles, radii.tick_labels, texts=labels)


def _means(circle: Circle) -> Iterator[Mark]:
    for rose, name, colour in zip(circle.roses, circle.short_names, circle.style.colours, strict=True):
        if rose.means:
            angle, _ = rose.means[0]
            text = f"Mean of {name}: {_position(circle, angle)}"
            yield from mean_arrows(rose.means, circle.radii.rose, Paint(colour, 2.5, size=12), text)


def _individuals(circle: Circle, sample: int, angles: Floats) -> Dots:
    paint = Paint(circle.style.colours[sample], 1.8, symbol=SYMBOLS[sample], size=8 if sample else 10)
    name = circle.short_names[sample]
    texts = [f"Mean of one {circle.noun} in {name}: {_position(circle, angle)}" for angle in angles]
    return Dots(paint, angles, circle.radii.individuals, hover=texts)


def _dots(circle: Circle, stacked: _StackedDots, observations: Ints, paint: Paint) -> Dots:
    runs = circle.runs
    laps = circle.scale.laps
    return Dots(
        paint,
        drawn_angles(circle.blocks.fractions[runs.block_of[observations]], laps),
        np.tile(stacked.radii[observations], laps),
        hover=[circle.observation_text(observation) for observation in observations.tolist()] * laps,
        ids=runs.run_of[observations].tolist() * laps if circle.arcs else (),
        name="dots",
    )


def _arcs(circle: Circle, arcs: list[Arc], sample: int, opacity: float, *, whole: bool) -> Lines:
    width = 7 if circle.band is None else 1.2  # or it would be taken for the band
    paint = Paint(see_through(circle.style.colours[sample], opacity), width)
    return arc_lines(arcs, circle.radii.lanes[sample], paint, whole=whole)


def _picked_out(circle: Circle, stacked: _StackedDots, run: int) -> Iterator[Mark]:
    sample = circle.runs.sample(run)
    yield _arcs(circle, [arc for arc in circle.arcs if arc.run == run], sample, 1, whole=False)
    if circle.has_dots:
        paint = circle.theme.dot(sample, stacked.size)
        larger = replace(paint, size=max(1.25 * paint.size, 8))
        yield replace(_dots(circle, stacked, circle.runs.members(run), larger), name="picked")


def _shared_values(circle: Circle) -> Dots:
    angles = drawn_angles(circle.blocks.fractions[circle.blocks.shared], circle.scale.laps)
    size = 8 if len(angles) <= 30 else 4
    paint = Paint(GREY, size / 4, symbol="x-thin", size=size)
    return Dots(paint, angles, circle.radii.rim, hover=[SHARED_VALUE] * len(angles))


def _leaders(circle: Circle, stacked: _StackedDots) -> Lines:
    """From the observations to an arc that made room, and from an arc to a number that stands off."""
    paths = []
    for arc in circle.arcs:
        lane = circle.radii.lanes[arc.sample]
        if arc.moved_from is not None and arc.run is not None:
            radius = float(stacked.radii[circle.runs.middle(arc.run)])
            paths.append(leader((arc.moved_from, radius), (arc.mark_nearest(arc.moved_from), lane)))
        if arc.row or abs(arc.offset) > 1:
            by_the_number = arc.anchor + arc.offset, _label_radius(circle, arc) - AROUND_A_LABEL
            paths.append(leader((arc.anchor, lane), by_the_number))
    return Lines.of(Paint(FAINT, 1), paths, name="leaders")


def _labels(circle: Circle, font: int) -> Texts:
    arcs = circle.arcs
    notes = []
    if circle.band is not None:
        font -= 1
        notes = ["in a row"] * len(arcs)
    elif any(arc.row for arc in arcs):  # this and the next are what has room on a phone
        font = 12
    elif circle.run_count > 9:
        font = 13
    return Texts(
        Paint(size=font),
        [arc.anchor + arc.offset for arc in arcs],
        [_label_radius(circle, arc) for arc in arcs],
        texts=[arc.label for arc in arcs],
        notes=notes,
        is_bold=True,
        hover=[arc.about for arc in arcs],
        ids=[arc.run for arc in arcs],
        name="labels",
    )
