"""How two samples differ, as a whole and in the parts of a study.

See docs/findings.md, "The effect" and "Parts". Angles are fractions of the circle, unless said otherwise.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints, Vectors
from circruns.stats.blocks import Blocks
from circruns.stats.describing.bootstrap import (
    CLEAR_MEAN,
    ENDS_95,
    FEWER_RESAMPLES,
    resampled_bins,
    resampled_clusters,
    widening,
    widening_for_luck,
    wrapped,
)
from circruns.stats.describing.summary import Summary, means_of, rayleigh_test
from circruns.stats.pvalues import SEED, PValue, from_survival
from circruns.stats.relabelling.clusters import Clusters

BINS = 720  # observations are resampled as counts in bins, which takes the same time however many they are
NO_MARGIN = 1e-9  # rounding error

FEWEST_FOR_SCATTER = 5  # values, from which a sample stands for its own scatter
FEWEST_FOR_NORMAL = 200  # values, from which its mean is normal
WIDEST_MARGIN = 0.25  # of the circle; with a wider one, the means are too unclear to have an average shift
LEAST_VARIANCE = 1e-18  # keeps the weight of a part without any scatter finite


@dataclass(frozen=True)
class Shift:
    """The second sample's mean less the first's, and half the 95% interval of that."""

    estimate: float
    margin: float

    @property
    def has_interval(self) -> bool:
        """False for values without any scatter, and where the interval is the whole circle."""
        return NO_MARGIN < self.margin < 0.5

    @property
    def ends(self) -> tuple[float, float]:
        return self.estimate - self.margin, self.estimate + self.margin

    @property
    def is_distinct(self) -> bool:
        """Does the interval leave out zero?"""
        return abs(self.estimate) > max(self.margin, NO_MARGIN)


@dataclass(frozen=True)
class ExcessArc:
    """An arc from one observed position to another, with each sample's share of its observations there."""

    start: float
    end: float
    shares: tuple[float, float]


# Two samples as a whole


def shift_of(summaries: Sequence[Summary], resampled: Sequence[Vectors]) -> Shift:
    """Return the shift between two samples with clear means. `resampled` comes from `resampled_means`."""
    errors = [
        np.angle(means) / math.tau * widening(summary.n) * widening_for_luck(summary.rayleigh.pvalue)
        for summary, means in zip(summaries, resampled, strict=True)
    ]
    margin = float(np.quantile(np.abs(errors[1] - errors[0]), 0.95))
    first, second = _mean_directions(summaries)
    return Shift(estimate=math.remainder(second - first, 1), margin=min(margin, 0.5))


def more_scattered(summaries: Sequence[Summary], resampled: Sequence[Vectors]) -> int | None:
    """Return the more scattered sample's index, if the 95% interval of their ratio of 1 − r excludes 1."""
    log_variances = []
    for summary, means in zip(summaries, resampled, strict=True):
        logs = np.log(np.maximum(1 - np.abs(means), 1e-12))  # a resample may have no scatter at all
        log_variances.append(logs.mean() + (logs - logs.mean()) * widening(summary.n))
    low, high = np.quantile(log_variances[1] - log_variances[0], ENDS_95)
    if low > 0:
        return 1
    if high < 0:
        return 0
    return None


def resampled_means(blocks: Blocks, clusters: Clusters | None, summaries: Sequence[Summary]) -> list[Vectors]:
    """For each sample, return its resamples' mean vectors, rotated so that its own mean points to zero.

    With `clusters`, each individual counts once, by its mean.
    """
    first_mean, second_mean = _mean_directions(summaries)
    if clusters:
        means = means_of(clusters)
        with_mean = np.flatnonzero(~np.isnan(means))
        deviations = wrapped(means - np.where(clusters.labels, second_mean, first_mean))[with_mean]
        zoom = _zoom(deviations)
        resamples = resampled_clusters(clusters, zoom * deviations, cluster_of=with_mean, bins=BINS)
    else:
        in_first = blocks.a > 0
        in_second = blocks.b > 0
        deviations = wrapped(
            np.append(blocks.fractions[in_first] - first_mean, blocks.fractions[in_second] - second_mean)
        )
        zoom = _zoom(deviations)
        # The samples move by different amounts, so each gets blocks of its own.
        a = np.append(blocks.a[in_first], np.zeros(in_second.sum(), dtype=np.int64))
        b = np.append(np.zeros(in_first.sum(), dtype=np.int64), blocks.b[in_second])
        resamples = resampled_bins(Blocks(zoom * deviations, a, b), BINS)
    vector_of_bin = np.exp(2j * np.pi * wrapped(np.arange(BINS) / BINS) / zoom)
    # A resample is empty if it drew only individuals that have no mean.
    return [counts @ vector_of_bin / np.maximum(counts.sum(axis=1), 1) for counts in resamples]


def _mean_directions(summaries: Sequence[Summary]) -> list[float]:
    """Zero stands in for the mean of a sample that has none."""
    return [0.0 if summary.mean is None else summary.mean for summary in summaries]


def _zoom(deviations: Floats) -> float:
    """Return the factor that spreads tight samples over all the bins, so that binning keeps their scatter."""
    widest = max(float(np.abs(deviations).max()), NO_MARGIN)
    return max(0.49 / widest, 1.0)  # just short of half the circle, so that the two ends do not meet


def excess_arc(blocks: Blocks) -> ExcessArc | None:
    """Return the arc of Kuiper's statistic, or the rest of the circle, whichever holds less of the data.

    There is none if the samples have the same shares everywhere.
    """
    # n1 n2 times the difference of the distribution functions, in whole numbers.
    gaps = np.cumsum(blocks.a) * blocks.n2 - np.cumsum(blocks.b) * blocks.n1
    lowest = int(gaps.argmin())
    highest = int(gaps.argmax())
    if lowest == highest:
        return None
    arcs = [_arc(blocks, after=lowest, last=highest), _arc(blocks, after=highest, last=lowest)]
    # Between two that hold as much, but for rounding error, the shorter is taken.
    return min(arcs, key=lambda arc: (round(sum(arc.shares), 9), (arc.end - arc.start) % 1))


def _arc(blocks: Blocks, *, after: int, last: int) -> ExcessArc:
    inside = (after + 1 + np.arange((last - after) % len(blocks))) % len(blocks)
    shares = np.array([blocks.a / blocks.n1, blocks.b / blocks.n2])
    first, second = shares[:, inside].sum(axis=1).round(12).tolist()  # so that a whole sample is exactly 1
    return ExcessArc(
        start=float(blocks.fractions[inside[0]]), end=float(blocks.fractions[last]), shares=(first, second)
    )


# The parts of a study: its levels, its bands, or the arcs round two peaks


@dataclass(frozen=True, eq=False)
class PartSample:
    """One sample within one part: a value for each record or individual, or a turn for each pair.

    `owners` numbers the individual of each value, alike in all parts.
    """

    fractions: Floats
    owners: Ints

    def __len__(self) -> int:
        return len(self.fractions)

    @property
    def resultant(self) -> complex:
        return complex(np.exp(2j * np.pi * self.fractions).sum())

    @property
    def length(self) -> float:
        """The mean resultant length r."""
        return abs(self.resultant) / len(self)

    @property
    def mean(self) -> float:
        """The mean direction, in radians."""
        return float(np.angle(self.resultant))

    @property
    def deviations(self) -> Floats:
        """Each value's signed angle from the mean, in radians."""
        return _wrapped_radians(math.tau * self.fractions - self.mean)

    @property
    def can_be_compared(self) -> bool:
        """Are there enough values to show their scatter, and is their mean clear?"""
        if len(self) < FEWEST_FOR_SCATTER:
            return False
        return rayleigh_test(len(self), min(self.length, 1)).pvalue <= CLEAR_MEAN

    def variance_of_mean(self, step: float) -> float:
        """Return Σ sin²(θ − mean) / (n (n − 1) r²), but at least what rounding to `step` would give."""
        n = len(self)
        from_scatter = float((np.sin(self.deviations) ** 2).sum()) / (n * (n - 1) * self.length**2)
        from_rounding = (math.tau * step) ** 2 / (12 * n)
        return max(from_scatter, from_rounding, LEAST_VARIANCE)


# Two samples, whose shift is the second mean less the first; or the turns of pairs, whose mean it is.
SamplesOfPart = tuple[PartSample, PartSample] | tuple[PartSample]


def disagreement(parts: Sequence[SamplesOfPart], step: float = 0.0) -> PValue | None:
    """Test whether the parts' shifts are equal. Return None unless two parts can be compared.

    `step` is that to which the values were rounded.
    """
    comparable = [part for part in parts if all(sample.can_be_compared for sample in part)]
    if len(comparable) < 2:
        return None
    shifts = np.array([np.dot(_signs(part), [sample.mean for sample in part]) for part in comparable])
    sizes = _sizes(comparable)
    mean_variances = np.array([[sample.variance_of_mean(step) for sample in part] for part in comparable])
    variances = mean_variances.sum(axis=1)
    freedoms = variances**2 / (mean_variances**2 / (sizes - 1)).sum(axis=1)  # Satterthwaite's
    return _welch_test(shifts, variances, freedoms)


def disagreement_of_averages(parts: Sequence[Sequence[SamplesOfPart]]) -> PValue | None:
    """Test as `disagreement` does, where each part's shift is itself an average over its bands."""
    from scipy.special import stdtrit

    shifts, variances, freedoms = [], [], []
    for bands in parts:
        sizes = _sizes(bands)
        if sizes.sum(axis=0).min() < FEWEST_FOR_SCATTER:
            continue
        average = average_shift(bands)
        if average is None:
            continue
        freedom = float(sizes.sum() - sizes.size)  # the values, less their means
        standard_error = math.tau * average.margin / stdtrit(freedom, 0.975)
        shifts.append(math.tau * average.estimate)
        variances.append(max(np.square(standard_error), LEAST_VARIANCE))
        freedoms.append(freedom)
    if len(shifts) < 2:
        return None
    return _welch_test(np.array(shifts), np.array(variances), np.array(freedoms))


def average_shift(parts: Sequence[SamplesOfPart]) -> Shift | None:
    """Return the circular mean of the parts' shifts, weighted by n₁n₂ / (n₁ + n₂) or by their pairs.

    There is none if a sample has no two values in any part, or if the interval would be too wide.
    """
    sizes = _sizes(parts)
    if not parts or (sizes.max(axis=0) < 2).any():
        return None
    weights = 1 / (1 / sizes).sum(axis=1)

    # A row for each part, in radians: its observed shift, and then those of its resamples.
    rng = np.random.default_rng(SEED)
    shifts = np.zeros((len(parts), 1 + FEWER_RESAMPLES))
    for side, sign in enumerate(_signs(parts[0])):
        shifts += sign * _observed_and_resampled_means([part[side] for part in parts], rng)
    averages = np.angle(weights @ np.exp(1j * shifts))
    estimate = averages[0]
    errors = _wrapped_radians(averages[1:] - estimate)

    owners = np.concatenate([sample.owners for part in parts for sample in part])
    freedom = min(int(sizes.sum()) - sizes.size, len(np.unique(owners)) - 1)
    margin = float(np.quantile(np.abs(errors), 0.95)) * widening(freedom + 1) / math.tau
    margin *= math.sqrt(_design_effect(parts, weights, owners))
    return Shift(float(estimate) / math.tau, margin) if margin < WIDEST_MARGIN else None


def _signs(part: SamplesOfPart) -> tuple[int, ...]:
    """Return the sign with which each sample's mean enters the part's shift."""
    return (-1, 1) if len(part) == 2 else (1,)


def _sizes(parts: Sequence[SamplesOfPart]) -> Ints:
    """Return the numbers of values, of shape (parts, samples)."""
    return np.array([[len(sample) for sample in part] for part in parts])


def _wrapped_radians(angles: Floats) -> Floats:
    return np.asarray(np.angle(np.exp(1j * angles)))


def _welch_test(shifts: Floats, variances: Floats, freedoms: Floats) -> PValue:
    """Test k shifts, in radians, for equality by Welch's (1951) F.

    With weights w = 1 / variance and Λ = Σ (1 − w / Σ w)² / freedom / (k² − 1),
    F = Q / (k − 1) / (1 + 2 (k − 2) Λ), on k − 1 and 1 / (3 Λ) degrees of freedom.
    """
    from scipy.special import fdtrc

    k = len(shifts)
    weights = 1 / variances
    q = _least_sum_of_squares(shifts, weights)
    lambda_ = float(((1 - weights / weights.sum()) ** 2 / freedoms).sum()) / (k**2 - 1)
    f = q / (k - 1) / (1 + 2 * (k - 2) * lambda_)
    return from_survival(fdtrc(k - 1, 1 / (3 * lambda_), f))


def _least_sum_of_squares(angles: Floats, weights: Floats) -> float:
    """Return the least Σ w d² over all directions, where d is an angle's distance from that direction."""
    # The best direction is the ordinary weighted mean once the circle is cut open at one of the angles.
    unrolled = (angles - angles[:, None]) % math.tau  # a row for each cut
    means = np.average(unrolled, axis=1, weights=weights)
    sums_of_squares = (unrolled - means[:, None]) ** 2 @ weights
    return float(sums_of_squares.min())


def _observed_and_resampled_means(samples: Sequence[PartSample], rng: np.random.Generator) -> Floats:
    """Return a row for each sample, in radians: its mean, and then those of FEWER_RESAMPLES resamples."""
    # Values lie closer to their own mean than to the true one, by √((n − 1) / n). Sorting them keeps the
    # order of the rows from changing any draw.
    residuals = [
        np.sort(sample.deviations) * math.sqrt(len(sample) / max(len(sample) - 1, 1)) for sample in samples
    ]
    pooled = np.exp(1j * np.concatenate([angles for angles in residuals if len(angles) > 1]))

    errors = np.zeros((len(samples), 1 + FEWER_RESAMPLES))
    for row, angles in enumerate(residuals):
        if len(angles) >= FEWEST_FOR_NORMAL:
            resultant = max(np.cos(angles).sum(), 1e-9)  # which must stay positive without a mean
            standard_error = math.sqrt((np.sin(angles) ** 2).sum()) / resultant
            errors[row, 1:] = rng.normal(0, standard_error, FEWER_RESAMPLES)
        else:
            vectors = np.exp(1j * angles) if len(angles) >= FEWEST_FOR_SCATTER else pooled
            resamples = rng.choice(vectors, (FEWER_RESAMPLES, len(angles)))
            errors[row, 1:] = np.angle(resamples.sum(axis=1))
    means = np.array([sample.mean for sample in samples])
    return np.asarray(means[:, None] + errors)


def _design_effect(parts: Sequence[SamplesOfPart], weights: Floats, owners: Ints) -> float:
    """Return the factor by which the variance grows because an individual errs alike in several parts.

    It is the ratio of two sums of squares of the values' influences on the average: summed by individual
    first, and singly. It is never taken below 1.
    """
    by_sample = []
    for part, weight in zip(parts, weights, strict=True):
        for sign, sample in zip(_signs(part), part, strict=True):
            by_sample.append(sign * weight * np.sin(sample.deviations) / len(sample))
    influences = np.concatenate(by_sample)
    if_independent = float((influences**2).sum())
    if if_independent == 0:
        return 1.0
    by_individual = float((np.bincount(owners, weights=influences) ** 2).sum())
    return max(by_individual / if_independent, 1.0)
