"""Descriptive statistics of one sample. Positions and spreads are fractions of the circle."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.describing.bootstrap import CLEAR_MEAN, FIRM_MEAN, mean_margin, widening_for_luck
from circruns.stats.describing.peaks import Peaks, peaks_of
from circruns.stats.pvalues import CERTAIN, PValue, from_log
from circruns.stats.relabelling.clusters import Clusters

CHI2_95 = 3.841458820694124  # one degree of freedom
SMALLEST_FOR_INTERVAL = 8
WIDEST_MARGIN = 0.49  # of the circle, so that the two ends can be told apart
SEVERAL_PEAKS = "more than one peak"
NO_DIRECTION = 1e-9  # a mean resultant length that is rounding error


@dataclass(frozen=True)
class Summary:
    """`margin` is half the 95% interval of the mean. Where it is None, `no_interval` says why.

    By individual, all is of their means, apart from `length_of_records` and the `peaks`.
    """

    n: int
    mean: float | None
    margin: float | None
    no_interval: str
    resultant_length: float
    standard_deviation: float | None
    median: float | None
    rayleigh_z: float
    rayleigh: PValue
    length_of_records: float
    peaks: Peaks

    @property
    def has_several_peaks(self) -> bool:
        return len(self.peaks.clear) > 1

    @property
    def has_clear_mean(self) -> bool:
        return self.rayleigh.pvalue <= CLEAR_MEAN and not self.has_several_peaks

    @property
    def is_only_just_clear(self) -> bool:
        return self.has_clear_mean and self.rayleigh.pvalue > FIRM_MEAN


def mean_vector(fractions: Floats, counts: Ints) -> tuple[float, float]:
    """The direction and length of the mean of the unit vectors."""
    angles = 2 * np.pi * fractions
    c, s = float(counts @ np.cos(angles)), float(counts @ np.sin(angles))
    return math.atan2(s, c) / math.tau % 1, min(math.hypot(c, s) / int(counts.sum()), 1.0)


def means_by(owner_of: Ints, fractions: Floats) -> Floats:
    """Each owner's mean, or NaN where it has no positions or they balance out."""
    c, s = (np.bincount(owner_of, part(2 * np.pi * fractions)) for part in (np.cos, np.sin))
    return np.where(
        np.hypot(c, s) > NO_DIRECTION * np.bincount(owner_of), np.arctan2(s, c) / math.tau % 1, np.nan
    )


def means_of(clusters: Clusters) -> Floats:
    return means_by(clusters.cluster_of, clusters.fractions[clusters.block_of])


def changes_of(clusters: Clusters) -> Floats:
    """For each individual in both of two samples, its mean in the second less its mean in the first."""
    means, labels = (
        each[: 2 * clusters.pairs].reshape(-1, 2) for each in (means_of(clusters), clusters.labels)
    )
    return np.asarray((means * (2 * labels - 1)).sum(axis=1))


def rayleigh_test(n: int, length: float) -> PValue:
    # Zar (2010), equation 27.4.
    return from_log(math.sqrt(1 + 4 * n + 4 * n * n * (1 - length**2)) - (1 + 2 * n), "asymptotic")


def rayleigh_limit(n: int, alpha: float = 0.05) -> float:
    """The mean resultant length at which that test just passes."""
    return math.sqrt(1 - ((1 + 2 * n + math.log(alpha)) ** 2 - 1 - 4 * n) / (4 * n * n))


def summarise(fractions: Floats, counts: Ints, by_chance: complex = 0) -> Summary:
    """Summarise `counts[i]` observations at each of the ascending positions `turns[i]`.

    The Rayleigh test is of the mean vector less the one that is expected `by_chance`.
    """
    fractions, counts = fractions[counts > 0], counts[counts > 0]
    n = int(counts.sum())
    mean, length = mean_vector(fractions, counts)
    if len(fractions) == 1:
        length = 1.0
    directed = length > NO_DIRECTION
    excess = (
        min(abs(cmath.rect(length, math.tau * mean) - by_chance), 1.0)
        if abs(by_chance) > NO_DIRECTION
        else length
    )
    rayleigh = rayleigh_test(n, excess)
    peaks = peaks_of(fractions, counts)
    no_interval = _why_no_interval(n, length, rayleigh, len(peaks.clear))
    return Summary(
        n=n,
        mean=mean if directed else None,
        margin=None if no_interval else _widened(_upton_margin(n, length), rayleigh),
        no_interval=no_interval,
        resultant_length=length,
        standard_deviation=math.sqrt(abs(2 * math.log(length))) / math.tau if directed else None,
        median=_median(fractions, counts),
        rayleigh_z=n * excess**2,
        rayleigh=rayleigh,
        length_of_records=length,
        peaks=peaks,
    )


def summarise_means(means: Floats, fractions: Floats, owner_of: Ints) -> Summary:
    """Summarise one mean per individual, given also their records. The interval resamples the individuals."""
    ones = np.ones(len(fractions), dtype=np.int64)
    length, peaks = mean_vector(fractions, ones)[1], peaks_of(fractions, ones, owner_of)
    if len(means) == 0:
        return Summary(0, None, None, "none of them has a mean", 0.0, None, None, 0.0, CERTAIN, length, peaks)
    of_means = summarise(*np.unique(means.round(12) % 1, return_counts=True))
    if of_means.has_several_peaks and len(peaks.clear) == 1:  # the individuals bear out what the records hint
        peaks = Peaks(peaks.apparent, peaks.apparent)
    summary = replace(of_means, length_of_records=length, peaks=peaks)
    # Animals that are all out at dusk and at dawn have their means together, in between.
    if summary.has_several_peaks:
        return replace(summary, margin=None, no_interval=SEVERAL_PEAKS)
    if len(means) < SMALLEST_FOR_INTERVAL:
        return replace(summary, no_interval=f"fewer than {SMALLEST_FOR_INTERVAL} means")
    return (
        summary
        if summary.margin is None
        else replace(summary, margin=_widened(mean_margin(means), summary.rayleigh))
    )


def _widened(margin: float, rayleigh: PValue) -> float:
    return min(margin * widening_for_luck(rayleigh.pvalue), WIDEST_MARGIN)


def _why_no_interval(n: int, length: float, rayleigh: PValue, peaks: int) -> str:
    if n < SMALLEST_FOR_INTERVAL:
        return f"fewer than {SMALLEST_FOR_INTERVAL} observations"
    if length == 1:
        return "all values are equal"
    if rayleigh.pvalue > CLEAR_MEAN:
        return "no clear mean"
    return SEVERAL_PEAKS if peaks > 1 else ""


def _upton_margin(n: int, length: float) -> float:
    """Upton's (1986) interval for a von Mises mean."""
    resultant = n * length
    if length <= 0.9:
        projected = 2 * n * (2 * resultant**2 - n * CHI2_95) / (4 * n - CHI2_95)
    else:
        projected = n * n - (n * n - resultant**2) * math.exp(CHI2_95 / n)
    return math.acos(min(math.sqrt(projected) / resultant, 1.0)) / math.tau


def _median(fractions: Floats, counts: Ints) -> float | None:
    """The position with the least total arc distance to the observations; None if there are several."""
    n, size = int(counts.sum()), len(fractions)
    unrolled, weights = np.concatenate([fractions, fractions + 1]), np.tile(counts, 2)
    below = np.append(0, np.cumsum(weights))
    moment = np.append(0, np.cumsum(weights * unrolled))
    start = np.arange(size)
    opposite, end = np.searchsorted(unrolled, fractions + 0.5), start + size
    ahead = moment[opposite] - moment[start] - fractions * (below[opposite] - below[start])
    behind = (fractions + 1) * (below[end] - below[opposite]) - (moment[end] - moment[opposite])
    distance = ahead + behind
    best = np.flatnonzero(distance <= distance.min() + 1e-13 * n)
    # An even sample has a flat stretch between two neighbours, and its middle is the median.
    gaps = np.diff(fractions[best], append=fractions[best[0]] + 1)
    span = 1 - float(gaps.max())
    middle = float(fractions[best[(gaps.argmax() + 1) % len(best)]] + span / 2) % 1
    from_middle = counts @ np.abs((fractions - middle + 0.5) % 1 - 0.5)
    return middle if span < 0.5 - 1e-12 and from_middle <= distance.min() + 1e-11 * n else None
