"""How two samples differ: in their means, in their spread, and where. Positions are fractions of a turn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Vectors
from circruns.stats.blocks import Blocks
from circruns.stats.describing.bootstrap import resampled_bins, resampled_sets, widening, widening_for_luck
from circruns.stats.describing.summary import Summary, means_of
from circruns.stats.relabelling.sets import Sets

BINS = 720
NO_MARGIN = 1e-9  # rounding error


@dataclass(frozen=True)
class Shift:
    """The second sample less the first, and half the 95% interval of that. Without scatter there is none."""

    turns: float
    margin: float

    @property
    def has_interval(self) -> bool:
        return NO_MARGIN < self.margin < 0.5

    @property
    def ends(self) -> tuple[float, float]:
        return self.turns - self.margin, self.turns + self.margin

    @property
    def is_distinct(self) -> bool:
        """From no shift."""
        return abs(self.turns) > max(self.margin, NO_MARGIN)


@dataclass(frozen=True)
class ExcessArc:
    """From one observed position to another, with each sample's share of its observations there."""

    start: float
    end: float
    shares: tuple[float, float]


def resampled_means(blocks: Blocks, sets: Sets | None, summaries: Sequence[Summary]) -> list[Vectors]:
    """For each sample, its resamples' mean vectors, turned so that its own points to zero.

    With `sets`, each individual counts once, by its mean.
    """
    first, second = (summary.mean or 0.0 for summary in summaries)
    if sets:
        means = means_of(sets)
        known = np.flatnonzero(~np.isnan(means))
        deviations = _centred(means - np.where(sets.labels, second, first))[known]
        zoom = _zoom(deviations)
        resamples = resampled_sets(sets, zoom * deviations, known, BINS)
    else:
        a, b = blocks.a[blocks.a > 0], blocks.b[blocks.b > 0]
        deviations = _centred(
            np.append(blocks.turns[blocks.a > 0] - first, blocks.turns[blocks.b > 0] - second)
        )
        zoom = _zoom(deviations)
        resamples = resampled_bins(Blocks(zoom * deviations, np.append(a, 0 * b), np.append(0 * a, b)), BINS)
    vectors = np.exp(2j * np.pi * _centred(np.arange(BINS) / BINS) / zoom)
    return [counts @ vectors / np.maximum(counts.sum(axis=1), 1) for counts in resamples]


def shift_of(summaries: Sequence[Summary], resampled: Sequence[Vectors]) -> Shift:
    """Of two samples with clear means."""
    first, second = summaries
    errors = [
        np.angle(means) / math.tau * widening(summary.n) * widening_for_luck(summary.rayleigh.pvalue)
        for summary, means in zip(summaries, resampled, strict=True)
    ]
    margin = float(np.quantile(np.abs(errors[1] - errors[0]), 0.95))
    return Shift(math.remainder((second.mean or 0) - (first.mean or 0), 1), min(margin, 0.5))


def more_scattered(summaries: Sequence[Summary], resampled: Sequence[Vectors]) -> int | None:
    """Which sample, if the 95% interval of the ratio of their circular variances leaves out 1."""
    scatters = []
    for summary, means in zip(summaries, resampled, strict=True):
        scatter = np.log(np.maximum(1 - np.abs(means), 1e-12))
        scatters.append(scatter.mean() + (scatter - scatter.mean()) * widening(summary.n))
    low, high = np.quantile(scatters[1] - scatters[0], (0.025, 0.975))
    if low > 0:
        return 1
    return 0 if high < 0 else None


def _centred(turns: Floats) -> Floats:
    return (turns + 0.5) % 1 - 0.5


def _zoom(gaps: Floats) -> float:
    """Tight samples are spread over all the bins, so that binning loses nothing of their scatter."""
    return max(0.49 / max(float(np.abs(gaps).max()), 1e-9), 1.0)


def excess_arc(blocks: Blocks) -> ExcessArc | None:
    """The arc of Kuiper's statistic, or the rest of the circle, whichever holds less of the data."""
    shares = np.array([blocks.a / blocks.n1, blocks.b / blocks.n2])
    gaps = np.cumsum(blocks.a) * blocks.n2 - np.cumsum(blocks.b) * blocks.n1
    if np.ptp(gaps) == 0:
        return None
    arcs = []
    for before, last in ((gaps.argmin(), gaps.argmax()), (gaps.argmax(), gaps.argmin())):
        inside = (before + 1 + np.arange((last - before) % len(blocks))) % len(blocks)
        first, second = shares[:, inside].sum(axis=1).round(12).tolist()
        arcs.append(ExcessArc(float(blocks.turns[inside[0]]), float(blocks.turns[last]), (first, second)))
    return min(arcs, key=lambda arc: (round(sum(arc.shares), 9), (arc.end - arc.start) % 1))
