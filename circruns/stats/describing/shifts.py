"""How two samples differ, as a whole and in the parts of a study. Positions are fractions of the circle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints, Vectors
from circruns.stats.blocks import Blocks
from circruns.stats.describing.bootstrap import (
    CLEAR_MEAN,
    FEWER_RESAMPLES,
    resampled_bins,
    resampled_clusters,
    widening,
    widening_for_luck,
)
from circruns.stats.describing.summary import Summary, means_of, rayleigh_test
from circruns.stats.pvalues import SEED, PValue, from_survival
from circruns.stats.relabelling.clusters import Clusters

BINS = 720
NO_MARGIN = 1e-9  # rounding error

OWN_SCATTER = 5  # values, from which a sample stands for its own scatter
NORMAL = 200  # values, from which its mean is normal
WIDEST = 0.25  # of the circle; with a wider margin, the means are too unclear to have a shift
LEAST_VARIANCE = 1e-18  # keeps the weight of a part without any scatter finite


@dataclass(frozen=True)
class Shift:
    """The second sample less the first, and half the 95% interval of that. Without scatter there is none."""

    estimate: float
    margin: float

    @property
    def has_interval(self) -> bool:
        return NO_MARGIN < self.margin < 0.5

    @property
    def ends(self) -> tuple[float, float]:
        return self.estimate - self.margin, self.estimate + self.margin

    @property
    def is_distinct(self) -> bool:
        """From no shift."""
        return abs(self.estimate) > max(self.margin, NO_MARGIN)


@dataclass(frozen=True)
class ExcessArc:
    """From one observed position to another, with each sample's share of its observations there."""

    start: float
    end: float
    shares: tuple[float, float]


def resampled_means(blocks: Blocks, clusters: Clusters | None, summaries: Sequence[Summary]) -> list[Vectors]:
    """For each sample, its resamples' mean vectors, turned so that its own points to zero.

    With `clusters`, each individual counts once, by its mean.
    """
    first, second = (summary.mean or 0.0 for summary in summaries)
    if clusters:
        means = means_of(clusters)
        known = np.flatnonzero(~np.isnan(means))
        deviations = _centred(means - np.where(clusters.labels, second, first))[known]
        zoom = _zoom(deviations)
        resamples = resampled_clusters(clusters, zoom * deviations, known, BINS)
    else:
        a, b = blocks.a[blocks.a > 0], blocks.b[blocks.b > 0]
        deviations = _centred(
            np.append(blocks.fractions[blocks.a > 0] - first, blocks.fractions[blocks.b > 0] - second)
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


def _centred(fractions: Floats) -> Floats:
    return (fractions + 0.5) % 1 - 0.5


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
        arcs.append(
            ExcessArc(float(blocks.fractions[inside[0]]), float(blocks.fractions[last]), (first, second))
        )
    return min(arcs, key=lambda arc: (round(sum(arc.shares), 9), (arc.end - arc.start) % 1))


@dataclass(frozen=True, eq=False)
class Units:
    """One value per record or individual, in fractions of the circle. `owners` are numbered across parts."""

    fractions: Floats
    owners: Ints

    def __len__(self) -> int:
        return len(self.fractions)

    @property
    def resultant(self) -> complex:
        return complex(np.exp(2j * np.pi * self.fractions).sum())

    @property
    def mean(self) -> float:
        """In radians."""
        return float(np.angle(self.resultant))

    @property
    def deviations(self) -> Floats:
        """From the mean, in radians."""
        return np.asarray(np.angle(np.exp(1j * (math.tau * self.fractions - self.mean))))

    @property
    def can_be_compared(self) -> bool:
        if len(self) < OWN_SCATTER:
            return False
        return rayleigh_test(len(self), min(abs(self.resultant) / len(self), 1)).pvalue <= CLEAR_MEAN

    def variance_of_mean(self, step: float) -> float:
        """Values that were rounded to a `step` are no more alike than rounding makes them."""
        size, length = len(self), abs(self.resultant) / len(self)
        variance = float((np.sin(self.deviations) ** 2).sum()) / (size * (size - 1) * length**2)
        return max(variance, (math.tau * step) ** 2 / (12 * size), LEAST_VARIANCE)


# Two samples, whose shift is the second mean less the first; or the turns of pairs, whose mean it is.
PartUnits = tuple[Units, Units] | tuple[Units]
SIGNS = {2: (-1, 1), 1: (1,)}


def disagreement(parts: Sequence[PartUnits], step: float = 0.0) -> PValue | None:
    """The p of Welch's (1951) test that the shifts are equal. It needs two parts with clear means."""
    clear = [part for part in parts if all(units.can_be_compared for units in part)]
    if len(clear) < 2:
        return None
    shifts = np.array([np.dot(SIGNS[len(part)], [units.mean for units in part]) for part in clear])
    variances = np.array([[units.variance_of_mean(step) for units in part] for part in clear])
    sizes = np.array([[len(units) for units in part] for part in clear])
    freedoms = variances.sum(axis=1) ** 2 / (variances**2 / (sizes - 1)).sum(axis=1)  # Satterthwaite's
    return _welch(shifts, variances.sum(axis=1), freedoms)


def disagreement_of_averages(parts: Sequence[Sequence[PartUnits]]) -> PValue | None:
    """Likewise, where each part's shift is itself an average, over its bands."""
    from scipy.special import stdtrit

    clear = []
    for bands in parts:
        sizes = np.array([[len(units) for units in band] for band in bands])
        if sizes.sum(axis=0).min() >= OWN_SCATTER and (shift := average_shift(bands)):
            clear.append((math.tau * shift.estimate, math.tau * shift.margin, sizes.sum() - sizes.size))
    if len(clear) < 2:
        return None
    shifts, margins, freedoms = np.transpose(clear)
    return _welch(shifts, np.maximum((margins / stdtrit(freedoms, 0.975)) ** 2, LEAST_VARIANCE), freedoms)


def _welch(shifts: Floats, variances: Floats, freedoms: Floats) -> PValue:
    from scipy.special import fdtrc

    count, weights = len(shifts), 1 / variances
    uncertainty = float(((1 - weights / weights.sum()) ** 2 / freedoms).sum()) / (count**2 - 1)
    f = _least_squares(shifts, weights) / (count - 1) / (1 + 2 * (count - 2) * uncertainty)
    return from_survival(fdtrc(count - 1, 1 / (3 * uncertainty), f))


def _least_squares(angles: Floats, weights: Floats) -> float:
    """The least weighted sum of squared angles to one direction: the mean, for some cut of the circle."""
    unrolled = (angles - angles[:, None]) % math.tau  # a row for each cut
    means = np.average(unrolled, axis=1, weights=weights)
    return float(((unrolled - means[:, None]) ** 2 @ weights).min())


def average_shift(parts: Sequence[PartUnits]) -> Shift | None:
    """The circular mean of the parts' shifts, weighted by n₁n₂ / (n₁ + n₂) or by their pairs."""
    sizes = np.array([[len(units) for units in part] for part in parts])
    if not parts or (sizes.max(axis=0) < 2).any():
        return None
    weights = 1 / (1 / sizes).sum(axis=1)
    rng = np.random.default_rng(SEED)
    shifts = np.zeros((len(parts), 1 + FEWER_RESAMPLES))
    for side, sign in enumerate(SIGNS[len(parts[0])]):
        shifts += sign * _resampled_means([part[side] for part in parts], rng)
    found, *resampled = np.angle(weights @ np.exp(1j * shifts))
    errors = np.abs(np.angle(np.exp(1j * (resampled - found))))
    owners = np.concatenate([units.owners for part in parts for units in part])
    freedom = min(int(sizes.sum()) - sizes.size, len(np.unique(owners)) - 1)
    margin = float(np.quantile(errors, 0.95)) * widening(freedom + 1) / math.tau
    margin *= math.sqrt(_design_effect(parts, weights, owners))
    return Shift(float(found) / math.tau, margin) if margin < WIDEST else None


def _resampled_means(samples: Sequence[Units], rng: np.random.Generator) -> Floats:
    """A row for each sample: its mean in radians, and then those of its resamples."""
    # Values lie closer to their own mean than to the true one.
    gaps = [np.sort(own.deviations) * math.sqrt(len(own) / max(len(own) - 1, 1)) for own in samples]
    pooled = np.exp(1j * np.concatenate([own for own in gaps if len(own) > 1]))
    errors = []
    for own in gaps:
        if len(own) >= NORMAL:
            error = math.sqrt((np.sin(own) ** 2).sum()) / max(np.cos(own).sum(), 1e-9)
            errors.append(rng.normal(0, error, FEWER_RESAMPLES))
        else:
            vectors = np.exp(1j * own) if len(own) >= OWN_SCATTER else pooled
            errors.append(np.angle(rng.choice(vectors, (FEWER_RESAMPLES, len(own))).sum(axis=1)))
    means = np.array([own.mean for own in samples])
    return np.asarray(means[:, None] + np.pad(errors, ((0, 0), (1, 0))))


def _design_effect(parts: Sequence[PartUnits], weights: Floats, owners: Ints) -> float:
    """How much the variance grows because an individual that is in several parts errs alike in them."""
    pulls = np.concatenate(
        [
            sign * weight * np.sin(units.deviations) / len(units)
            for part, weight in zip(parts, weights, strict=True)
            for sign, units in zip(SIGNS[len(part)], part, strict=True)
        ]
    )
    if_independent = float((pulls**2).sum())
    by_individual = float((np.bincount(owners, pulls) ** 2).sum())
    return max(by_individual / if_independent, 1.0) if if_independent else 1.0
