"""A group's rose, with its petals and its mean, and the other marks that every round figure is made of."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.orientation import Group
from circruns.arrays import Floats, Ints
from circruns.figures.marks import Arrow, Bars, Lines, Paint, Ticks, along
from circruns.figures.sectors import Sectors, choose_sectors
from circruns.figures.theme import Theme

LONGEST_PETAL = 0.9  # within a rim of radius 1
SHORTEST_ARROW = 0.08  # a shorter mean would be an arrowhead with no direction to see

Means = Sequence[tuple[float, float]]  # the angle and the length of each arrow
Intervals = Sequence[tuple[float, float]]  # from one angle to another


@dataclass(frozen=True, eq=False)
class Petals:
    """`angles` are the middles of the sectors. A petal of length 1 would hold `full_share` of its sample."""

    counts: Ints
    angles: Floats
    widths: Floats
    lengths: Floats
    full_share: float

    def bars(self, paint: Paint, hover: Sequence[str] = ()) -> Bars:
        return Bars(paint, self.angles, self.lengths, width=self.widths, hover=hover)


@dataclass(frozen=True, eq=False)
class Rose:
    """Axial data have a mean at each end."""

    group: Group
    sectors: Sectors
    petals: Petals
    means: Means
    laps: int

    @property
    def intervals(self) -> Intervals:
        """The 95% interval of each mean, if it is clear."""
        if not (self.means and self.group.margin):
            return []
        margin = self.group.margin * 360 / self.laps
        return [(angle - margin, angle + margin) for angle, _ in self.means]


def drawn_angles(fractions: Floats | Sequence[float], laps: int) -> Floats:
    """Axial data appear at both ends."""
    return np.concatenate([(np.asarray(fractions) + lap) * 360 / laps for lap in range(laps)])


def petals_of(counts: Sequence[Ints], sectors: Sectors, laps: int, longest: float) -> list[Petals]:
    """A petal's area follows the share of its own sample, on one scale for all the samples."""
    densities = [own / own.sum() / sectors.room for own in counts]
    densest = max(float(density.max()) for density in densities)
    return [
        Petals(
            counts=np.tile(own, laps),
            angles=drawn_angles((sectors.edges[:-1] + sectors.edges[1:]) / 2, laps),
            widths=np.tile(np.diff(sectors.edges), laps) * 360 / laps,
            lengths=np.tile(longest * np.sqrt(density / densest), laps),
            full_share=densest / len(sectors) / longest**2,
        )
        for own, density in zip(counts, densities, strict=True)
    ]


def roses_of(
    findings: Findings,
    groups: Sequence[Group],
    wanted_sectors: int | None = None,
    *,
    longest: float = LONGEST_PETAL,
    at_any_size: bool = False,
) -> list[Rose]:
    """All on one scale. Unless `at_any_size`, a small group has a scale of its own, and no arrow."""
    laps = findings.scale.laps
    sectors = choose_sectors(findings.positions, sum(findings.study.records), findings.scale, wanted_sectors)
    counts = {group: sectors.tally(group.fractions, group.counts) for group in groups}
    large = [group for group in groups if at_any_size or not group.is_small]
    # One observation fills a petal, so the groups that are too small must not set the scale for the rest.
    alike = large or groups
    petals = dict(
        zip(alike, petals_of([counts[group] for group in alike], sectors, laps, longest), strict=True)
    )
    roses = []
    for group in groups:
        if group not in petals:
            [petals[group]] = petals_of([counts[group]], sectors, laps, longest)
        # The mean of several peaks may point where nothing is.
        has_arrow = group in large and not group.has_several_peaks
        roses.append(Rose(group, sectors, petals[group], means_of(group, laps) if has_arrow else [], laps))
    return roses


def means_of(group: Group, laps: int) -> Means:
    summary = group.summary
    if summary.mean is None or summary.resultant_length <= SHORTEST_ARROW:
        return []
    return [(angle, summary.resultant_length) for angle in drawn_angles([summary.mean], laps).tolist()]


def ticks_of(findings: Findings) -> Ticks:
    ticks = findings.scale.ticks(north=findings.is_drawn_clockwise)
    return [(360 * fraction, label) for fraction, label in ticks]


def labels_of_ticks(findings: Findings) -> Ticks:
    """A month's name stands between its first day and the next month's."""
    offset = 15 if findings.scale.unit == "date" else 0
    return [(angle + offset, label) for angle, label in ticks_of(findings)]


def unrolled_ticks(findings: Findings, low: float, high: float) -> Ticks:
    """For a straight axis that runs between two fractions of the tested circle."""
    laps = findings.scale.laps
    ticks = [
        (fraction * laps + lap, label)
        for fraction, label in findings.scale.ticks(north=findings.is_drawn_clockwise)
        if fraction * laps < 1
        for lap in (-1, 0, 1, 2)
    ]
    return sorted((place, label) for place, label in ticks if low <= place <= high)


def expected_angles(findings: Findings) -> list[float]:
    if findings.expected is None:
        return []
    return [float(angle) for angle in drawn_angles([findings.expected], findings.scale.laps)]


def is_sideways(angle: float, *, clockwise: bool) -> bool:
    """Whether it points more to the left or the right than up or down."""
    from_the_right = angle - 90 if clockwise else angle
    return abs(math.remainder(from_the_right, 180)) < 50


def ring(radius: float, paint: Paint) -> Lines:
    return Lines(paint, along(0, 360), radius)


def spokes(angles: Sequence[float], inner: float, outer: float, paint: Paint) -> Lines:
    return Lines.of(paint, [(angle, [inner, outer]) for angle in angles])


def night(radius: float, theme: Theme) -> Bars:
    """The half around midnight."""
    return Bars(theme.night, [0], [radius], width=[180])


def mean_arrows(means: Means, rim: float, paint: Paint, hover: str = "") -> list[Arrow]:
    texts = [hover, hover] if hover else []
    return [Arrow(paint, angle, [0, length * rim], hover=texts) for angle, length in means]


def interval_arcs(intervals: Intervals, radius: float, paint: Paint) -> Lines:
    return Lines.of(paint, [(along(*interval), radius) for interval in intervals])


def band_bars(
    band: Floats,
    petals: Petals,
    paints: Sequence[Paint],
    *,
    middle: float,
    reach: float,
    hover: Sequence[str] = (),
) -> Bars:
    """Each has the paint of the sample that leads. They point inwards where that is the first."""
    lengths = reach * band
    return Bars(
        [paints[1] if length > 0 else paints[0] for length in lengths.tolist()],
        petals.angles,
        np.abs(lengths),
        width=petals.widths,
        base=middle + np.minimum(lengths, 0),
        hover=hover,
        name="band",
    )
