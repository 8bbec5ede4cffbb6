"""Where everything on the circle goes. Angles are degrees on the drawn circle."""

import itertools
import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.orientation import Group
from circruns.arrays import Floats, Ints
from circruns.figures.ring.arcs import Arc, run_arcs, telling_arcs
from circruns.figures.ring.runs import Runs, count_in_order, find_runs
from circruns.figures.sectors import Sectors, choose_sectors
from circruns.figures.style import Style
from circruns.stats.blocks import Blocks
from circruns.units import Scale
from circruns.wording import short_names

BEYOND_LABELS, ROW_OF_LABELS = 0.075, 0.16
DOTS = (0.73, 0.95)
BAND, BAND_REACH = 0.87, 0.11  # its middle line, and its longest bar
MOST_DOTS = 600
DOT_SIZES = ((120, 0.052), (400, 0.036), (math.inf, 0.024))  # for up to that many
SHORTEST_ARROW = 0.08  # a shorter mean would be an arrowhead with no direction to see
MOST_ARCS = 40  # more are noise
NAME_WIDTH = 28


@dataclass(frozen=True)
class Radii:
    """There is a lane of arcs for each sample, so that they differ without colour too."""

    rose: float
    tick_labels: float
    individuals: float
    ring: float
    lanes: tuple[float, float]
    labels: float


WITH_DOTS = Radii(0.46, 0.565, 0.638, 0.68, (1.01, 1.05), 1.18)
WITHOUT_DOTS = Radii(0.72, 0.83, 0.905, 0.95, (1.01, 1.05), 1.18)
WITH_BAND = Radii(0.55, 0.645, 0.715, 0.75, (1.01, 1.01), 1.17)


@dataclass(frozen=True, eq=False)
class Dots:
    observations: Ints
    angles: Floats
    radii: Floats


@dataclass(frozen=True, eq=False)
class Petals:
    """`angles` are the middles of the sectors. One of length 1 would hold `full_share` of its sample."""

    counts: Ints
    angles: Floats
    widths: Floats
    lengths: Floats
    full_share: float


@dataclass(frozen=True, eq=False)
class Circle:
    """Lists of two hold an item for each sample. Past MOST_ARCS runs, `band` stands in for them: for each
    sector, the second sample's share less the first's, where the largest share of all is 1. `arcs` are then
    the most telling. `tie_order` is one of the style's ORDERS.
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
    dots: list[Dots]
    dot_size: float
    sectors: Sectors
    rose: list[Petals]
    means: list[tuple[int, float, float]]  # sample, angle, radius
    individual_means: list[Floats]
    noun: str
    shared: Floats
    ticks: list[tuple[float, str]]
    clockwise: bool
    serial: int = field(default_factory=itertools.count().__next__)  # names it without keeping it alive

    @cached_property
    def runs(self) -> Runs:
        """Laying out an order of many ties takes a while, so it waits until a listing asks."""
        return self.order or find_runs(self.blocks, self.tie_order)

    @property
    def label_turn(self) -> float:
        """A month's name stands between the ticks of its first day and the next month's."""
        return 15.0 if self.scale.unit == "date" else 0.0

    @property
    def edge(self) -> float:
        if self.dots and not self.arcs:  # whose runs are still to be counted
            return max(float(dots.radii.max()) for dots in self.dots) + BEYOND_LABELS
        return max(map(self.label_radius, self.arcs), default=self.radii.labels) + BEYOND_LABELS

    def label_radius(self, arc: Arc) -> float:
        return self.radii.labels + ROW_OF_LABELS * arc.row

    def radius_of(self, observation: int) -> float:
        """Of its dot, if it has one."""
        if not self.dots:
            return self.radii.ring
        dots = self.dots[int(self.runs.in_second[observation])]
        return float(dots.radii[dots.observations == observation][0])

    def extent(self, sector: int) -> str:
        return describe_sector(self.sectors, sector % len(self.sectors), self.scale)


def order_of_ties(findings: Findings, style: Style) -> str:
    """Where one order decides the test, that is the one to show."""
    return "most" if findings.is_decided_by_most_runs else style.order


def lay_out(findings: Findings, style: Style, order: Runs | None = None) -> Circle:
    """`order` draws that order of the ties, which must be of the style's kind, however many runs it has."""
    blocks, scale = findings.blocks, findings.scale
    own_means = findings.individual_means if style.individual_means else None
    tie_order = order_of_ties(findings, style)
    count = len(order) if order else count_in_order(blocks, tie_order)
    runs = order or (find_runs(blocks, tie_order) if count <= MOST_ARCS else None)
    dots, dot_size = _dots(runs, scale.laps) if runs and blocks.total <= MOST_DOTS else ([], 0.0)
    radii = WITH_BAND if runs is None else WITHOUT_DOTS
    radii = WITH_DOTS if dots else radii
    sectors = choose_sectors(blocks.fractions, blocks.total, scale, style.sectors)
    counts = [sectors.tally(blocks.fractions, own) for own in (blocks.a, blocks.b)]
    first, second = short_names(list(findings.names), NAME_WIDTH).values()
    clockwise = findings.is_drawn_clockwise
    return Circle(
        blocks=blocks,
        order=runs,
        tie_order=tie_order,
        run_count=count,
        names=(findings.names[0], findings.names[1]),
        short_names=(first, second),
        sizes=[findings.study.size(side) for side in (0, 1)],
        scale=scale,
        style=style,
        radii=radii,
        arcs=run_arcs(runs, (first, second), scale) if runs else telling_arcs(blocks, (first, second), scale),
        band=None if runs else np.tile(_lead(*counts), scale.laps),
        dots=dots,
        dot_size=dot_size,
        sectors=sectors,
        rose=roses(counts, sectors, scale.laps, radii.rose),
        means=_means(findings, radii.rose),
        individual_means=[drawn(means, scale.laps) for means in own_means or ()],
        noun=findings.study.noun,
        shared=drawn(blocks.fractions[blocks.shared], scale.laps) if dots else np.empty(0),
        ticks=[(360 * turn, label) for turn, label in scale.ticks(north=clockwise)],
        clockwise=clockwise,
    )


def drawn(fractions: Floats, laps: int) -> Floats:
    """Axial data appear at both ends."""
    return np.concatenate([(fractions + lap) * 360 / laps for lap in range(laps)])


def roses(counts: list[Ints], sectors: Sectors, laps: int, radius: float) -> list[Petals]:
    """A petal's area follows the share of its own sample, on one scale for all the samples."""
    densities = [own / own.sum() / sectors.room for own in counts]
    densest = max(density.max() for density in densities)
    angles = drawn((sectors.edges[:-1] + sectors.edges[1:]) / 2, laps)
    widths = np.tile(np.diff(sectors.edges), laps) * 360 / laps
    full = float(densest) / len(sectors) / radius**2
    return [
        Petals(np.tile(own, laps), angles, widths, np.tile(radius * np.sqrt(density / densest), laps), full)
        for own, density in zip(counts, densities, strict=True)
    ]


def describe_sector(sectors: Sectors, sector: int, scale: Scale) -> str:
    start, end = sectors.edges[sector : sector + 2].tolist()
    if scale.unit in ("month", "weekday") and round((end - start) * scale.period) == 1:
        return scale.position((start + end) / 2 % 1)
    last = end - 1 / scale.period if scale.unit == "date" else end
    return f"{scale.position(start % 1)} to {scale.position(last % 1)}"


def _lead(first: Ints, second: Ints) -> Floats:
    a, b = first / first.sum(), second / second.sum()
    return np.asarray((b - a) / max(a.max(), b.max()))


def mean_arrows(group: Group, laps: int) -> list[tuple[float, float]]:
    """The angle and the length of the mean, at each end of an axis."""
    summary = group.summary
    if summary.mean is None or summary.resultant_length <= SHORTEST_ARROW:
        return []
    return [(angle, summary.resultant_length) for angle in drawn(np.array([summary.mean]), laps).tolist()]


def _means(findings: Findings, radius: float) -> list[tuple[int, float, float]]:
    """The mean of several peaks may point where nothing is."""
    return [
        (sample, angle, length * radius)
        for sample, group in enumerate(findings.samples)
        for angle, length in mean_arrows(group, findings.scale.laps)
        if not group.has_several_peaks
    ]


def _dots(runs: Runs, laps: int) -> tuple[list[Dots], float]:
    """Dots keep their true angle and stack outwards where they would cover each other."""
    fractions = runs.blocks.fractions[runs.block_of]
    size = next(size for most, size in DOT_SIZES if len(fractions) * laps <= most)
    width = math.degrees(size / DOTS[0]) * laps / 360 * 0.8
    levels, latest = np.zeros(len(fractions)), list[float]()
    for index, turn in enumerate(fractions.tolist()):
        level = next((level for level, taken in enumerate(latest) if turn - taken >= width), len(latest))
        latest[level : level + 1] = [turn]
        levels[index] = level
    step = min(size, (DOTS[1] - DOTS[0]) / max(levels.max(), 1))
    dots = []
    for sample in (False, True):
        own = np.flatnonzero(runs.in_second == sample)
        dots.append(
            Dots(np.tile(own, laps), drawn(fractions[own], laps), np.tile(DOTS[0] + step * levels[own], laps))
        )
    return dots, min(size, max(2 * step, 0.024))
