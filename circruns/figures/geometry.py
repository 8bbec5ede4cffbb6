"""Where everything on the circle goes. Angles are degrees on the drawn circle; radii run from 0 to EDGE."""

import math
from dataclasses import dataclass

import numpy as np

from circruns.analysis.comparison import Comparison
from circruns.arrays import Floats, Ints
from circruns.figures.runs import Runs
from circruns.figures.style import Style
from circruns.stats.summary import NO_DIRECTION, mean_vector
from circruns.units import ANGLES, Scale

ROSE, TICK_LABELS, RING = 0.46, 0.565, 0.68
INDIVIDUALS = 0.638
DOTS = (0.73, 0.95)
ARC_LANES = (1.01, 1.05)  # a lane for each sample, so that the arcs differ without colour too
NUMBERS, EDGE = 1.14, 1.22
MOST_DOTS = 2000
MOST_ARCS = 1000
MOST_NUMBERS = 36
HISTOGRAM_BINS = 72


@dataclass(frozen=True)
class Arc:
    run: int
    sample: int
    start: float
    end: float

    @property
    def angles(self) -> Floats:
        return np.linspace(self.start, self.end, 2 + int((self.end - self.start) / 2))


@dataclass(frozen=True, eq=False)
class Dots:
    observations: Ints
    angles: Floats
    radii: Floats


@dataclass(frozen=True, eq=False)
class Bars:
    counts: Ints
    angles: Floats
    width: float
    base: float | Floats
    lengths: Floats


@dataclass(frozen=True, eq=False)
class Circle:
    """Pairs hold one item for each sample. Past MOST_DOTS, `histogram` stands in for `dots`."""

    runs: Runs
    names: tuple[str, str]
    sizes: list[str]
    individual_means: list[Floats]
    scale: Scale
    style: Style
    arcs: list[Arc]
    numbers: list[tuple[float, Arc]]
    dots: list[Dots]
    dot_size: float
    histogram: list[Bars]
    rose: list[Bars]
    means: list[tuple[int, float, float]]  # sample, angle, radius
    shared: Floats
    ticks: list[tuple[float, str]]
    clockwise: bool


def lay_out(runs: Runs, comparison: Comparison, style: Style) -> Circle:
    blocks, scale, own_means = runs.blocks, comparison.scale, comparison.individual_means
    clockwise = style.orientation == "north" or scale.unit not in ANGLES
    arcs = _arcs(runs, scale.laps) if len(runs) <= MOST_ARCS else []
    few = blocks.total <= MOST_DOTS
    dots, dot_size = _dots(runs, scale.laps) if few else ([], 0.0)
    if own_means:  # as in the summaries
        vectors = [(summary.mean or 0.0, summary.resultant_length) for summary in comparison.summaries]
    else:
        vectors = [mean_vector(blocks.turns, counts) for counts in (blocks.a, blocks.b)]
    return Circle(
        runs=runs,
        names=comparison.names,
        sizes=[comparison.size(side) for side in (0, 1)],
        individual_means=[_drawn(means, scale.laps) for means in own_means]
        if own_means and style.individual_means
        else [],
        scale=scale,
        style=style,
        arcs=arcs,
        numbers=_numbers([arc for arc in arcs if arc.run % math.ceil(len(arcs) / MOST_NUMBERS) == 0]),
        dots=dots,
        dot_size=dot_size,
        histogram=[] if few else _histogram(runs, scale),
        rose=_rose(runs, scale, style.sectors or scale.sectors),
        means=[
            (sample, float(angle), length * ROSE)
            for sample, (turn, length) in enumerate(vectors)
            for angle in _drawn(np.array([turn]), scale.laps)
            if length > NO_DIRECTION
        ],
        shared=_drawn(blocks.turns[blocks.shared], scale.laps) if few else np.empty(0),
        ticks=[(360 * turn, label) for turn, label in scale.ticks(north=clockwise)],
        clockwise=clockwise,
    )


def _drawn(turns: Floats, laps: int) -> Floats:
    """Axial data appear at both ends."""
    return np.concatenate([(turns + lap) * 360 / laps for lap in range(laps)])


def _arcs(runs: Runs, laps: int) -> list[Arc]:
    # Each block gets a little room on both sides, which its observations share in their order.
    blocks, lap = runs.blocks, 360 / laps
    angles = blocks.turns * lap
    after = np.diff(angles, append=angles[0] + lap)
    room = np.minimum(2.0 + 2.0 * np.minimum(blocks.sizes - 1, 8) * (np.minimum(blocks.a, blocks.b) > 0), 90)
    low, high = angles - np.minimum(room, 0.45 * np.roll(after, 1)), angles + np.minimum(room, 0.45 * after)
    opening = np.cumsum(blocks.sizes) - blocks.sizes

    def place(observations: Ints, offset: float) -> Floats:
        block = runs.block_of[observations]
        within = (observations - opening[block] + offset) / blocks.sizes[block]
        return np.asarray(low[block] + within * (high[block] - low[block]))

    starts, ends = place(runs.first, 0.0), place(runs.last, 1.0)
    ends = np.where(ends < starts, ends + lap, ends)
    return [
        Arc(run, runs.sample(run), float(starts[run] + lap * copy), float(ends[run] + lap * copy))
        for copy in range(laps)
        for run in range(len(runs))
    ]


def _numbers(arcs: list[Arc]) -> list[tuple[float, Arc]]:
    """Each number at the middle of its arc, pushed apart where they would collide."""
    if not arcs:
        return []
    arcs = sorted(arcs, key=lambda arc: (arc.start + arc.end) / 2 % 360)
    angles = np.array([(arc.start + arc.end) / 2 % 360 for arc in arcs])
    needed = min(3.5 + 2.5 * len(str(max(arc.run for arc in arcs) + 1)), 360 / len(arcs))
    for _ in range(300):
        overlap = np.maximum(needed - np.diff(angles, append=angles[0] + 360), 0)
        if overlap.max() < 0.05:
            break
        angles += (np.roll(overlap, 1) - overlap) / 2
    return list(zip(angles.tolist(), arcs, strict=True))


def _dots(runs: Runs, laps: int) -> tuple[list[Dots], float]:
    """Dots keep their true angle and stack outwards where they would cover each other."""
    turns = runs.blocks.turns[runs.block_of]
    size = 0.052 if len(turns) * laps <= 120 else 0.036 if len(turns) * laps <= 400 else 0.024
    width = math.degrees(size / DOTS[0]) * laps / 360 * 0.8
    levels, latest = np.zeros(len(turns)), list[float]()
    for index, turn in enumerate(turns.tolist()):
        level = next((level for level, taken in enumerate(latest) if turn - taken >= width), len(latest))
        latest[level : level + 1] = [turn]
        levels[index] = level
    step = min(size, (DOTS[1] - DOTS[0]) / max(levels.max(), 1))
    dots = []
    for sample in (False, True):
        own = np.flatnonzero(runs.in_second == sample)
        dots.append(
            Dots(np.tile(own, laps), _drawn(turns[own], laps), np.tile(DOTS[0] + step * levels[own], laps))
        )
    return dots, min(size, max(2 * step, 0.024))


def _sector_counts(runs: Runs, scale: Scale, sectors: int) -> tuple[list[Ints], Floats]:
    """Counts in sectors of the drawn circle. An axial rose needs an even number of them."""
    per_lap = math.ceil(sectors / scale.laps)
    counts = [np.tile(own, scale.laps) for own in runs.blocks.in_sectors(per_lap)]
    return counts, _drawn(np.arange(per_lap) / per_lap, scale.laps)


def _rose(runs: Runs, scale: Scale, sectors: int) -> list[Bars]:
    counts, angles = _sector_counts(runs, scale, sectors)
    largest = max(own.max() for own in counts)
    # The square root makes a petal's area, not its length, follow the count.
    return [Bars(own, angles, 360 / len(angles), 0.0, ROSE * np.sqrt(own / largest)) for own in counts]


def _histogram(runs: Runs, scale: Scale) -> list[Bars]:
    (a, b), angles = _sector_counts(runs, scale, HISTOGRAM_BINS)
    base, unit = RING + 0.02, (DOTS[1] - RING) / (a + b).max()
    width = 0.85 * 360 / len(angles)
    return [Bars(a, angles, width, base, a * unit), Bars(b, angles, width, base + a * unit, b * unit)]
