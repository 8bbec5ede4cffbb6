"""Descriptive statistics of one sample (docs/method.md, "Summaries").

Positions and spreads are fractions of the circle, and a `length` is a mean resultant length r.
"""

import cmath
import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.describing.bootstrap import CLEAR_MEAN, FIRM_MEAN, mean_margin, widening_for_luck, wrapped
from circruns.stats.describing.peaks import Peaks, peaks_of
from circruns.stats.pvalues import CERTAIN, PValue, from_log
from circruns.stats.relabelling.clusters import Clusters

CHI2_95 = 3.841458820694124  # the 95th percentile of χ² on one degree of freedom
SMALLEST_FOR_INTERVAL = 8
WIDEST_MARGIN = 0.49  # of the circle, so that the two ends can be told apart
SEVERAL_PEAKS = "more than one peak"
NO_DIRECTION = 1e-9  # a mean resultant length that is rounding error


@dataclass(frozen=True)
class Summary:
    """What describes one sample. By individual, all but `length_of_records` and `peaks` rest on their means.

    `margin` is half the 95% interval of the mean. Where it is None, `no_interval` says why.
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


class MeanVector(NamedTuple):
    direction: float
    length: float


def summarise(fractions: Floats, counts: Ints, by_chance: complex = 0) -> Summary:
    """Summarise `counts[i]` observations at each of the ascending positions `fractions[i]`.

    The Rayleigh test is of the mean vector less the one that is expected `by_chance`.
    """
    fractions = fractions[counts > 0]
    counts = counts[counts > 0]
    n = int(counts.sum())
    mean, length = mean_vector(fractions, counts)
    if len(fractions) == 1:
        length = 1.0  # without rounding error
    has_mean = length > NO_DIRECTION

    tested_length = length
    if abs(by_chance) > NO_DIRECTION:
        tested_length = min(abs(cmath.rect(length, math.tau * mean) - by_chance), 1.0)
    rayleigh = rayleigh_test(n, tested_length)

    peaks = peaks_of(fractions, counts)
    no_interval = _why_no_interval(n, length, rayleigh, peaks)
    return Summary(
        n=n,
        mean=mean if has_mean else None,
        margin=None if no_interval else _widened(_upton_margin(n, length), rayleigh),
        no_interval=no_interval,
        resultant_length=length,
        standard_deviation=_standard_deviation(length) if has_mean else None,
        median=_median(fractions, counts),
        rayleigh_z=n * tested_length**2,
        rayleigh=rayleigh,
        length_of_records=length,
        peaks=peaks,
    )


def summarise_means(means: Floats, fractions: Floats, owner_of: Ints) -> Summary:
    """Summarise one mean per individual, given also their records. The interval resamples the individuals."""
    ones = np.ones(len(fractions), dtype=np.int64)
    length_of_records = mean_vector(fractions, ones).length
    peaks = peaks_of(fractions, ones, owner_of)
    if len(means) == 0:
        return Summary(
            n=0,
            mean=None,
            margin=None,
            no_interval="none of them has a mean",
            resultant_length=0.0,
            standard_deviation=None,
            median=None,
            rayleigh_z=0.0,
            rayleigh=CERTAIN,
            length_of_records=length_of_records,
            peaks=peaks,
        )

    # Rounding makes one position of means that are equal on paper.
    distinct, counts = np.unique(means.round(12) % 1, return_counts=True)
    of_means = summarise(distinct, counts)
    if of_means.has_several_peaks and len(peaks.clear) == 1:  # the individuals bear out what the records hint
        peaks = Peaks(clear=peaks.apparent, apparent=peaks.apparent)
    summary = replace(of_means, length_of_records=length_of_records, peaks=peaks)

    # Animals that are all out at dusk and at dawn have their means together, in between.
    if summary.has_several_peaks:
        return replace(summary, margin=None, no_interval=SEVERAL_PEAKS)
    if len(means) < SMALLEST_FOR_INTERVAL:
        return replace(summary, no_interval=f"fewer than {SMALLEST_FOR_INTERVAL} means")
    if summary.margin is None:
        return summary
    return replace(summary, margin=_widened(mean_margin(means), summary.rayleigh))


def mean_vector(fractions: Floats, counts: Ints) -> MeanVector:
    """Return the mean of the observations' unit vectors."""
    angles = 2 * np.pi * fractions
    c = float(counts @ np.cos(angles))
    s = float(counts @ np.sin(angles))
    direction = math.atan2(s, c) / math.tau % 1
    length = min(math.hypot(c, s) / int(counts.sum()), 1.0)  # above 1 only by rounding error
    return MeanVector(direction, length)


def means_by(owner_of: Ints, fractions: Floats) -> Floats:
    """Return each owner's mean direction, or NaN where it has no positions or they balance out."""
    angles = 2 * np.pi * fractions
    c = np.bincount(owner_of, weights=np.cos(angles))
    s = np.bincount(owner_of, weights=np.sin(angles))
    has_mean = np.hypot(c, s) > NO_DIRECTION * np.bincount(owner_of)
    return np.where(has_mean, np.arctan2(s, c) / math.tau % 1, np.nan)


def means_of(clusters: Clusters) -> Floats:
    """Return each cluster's mean direction, or NaN."""
    return means_by(clusters.cluster_of, clusters.fractions[clusters.block_of])


def turns_of(clusters: Clusters) -> Floats:
    """Return each pair's turn: the individual's mean in the second sample less its mean in the first."""
    paired = 2 * clusters.pairs  # these clusters come first, two by two
    signs = np.where(clusters.labels[:paired] == 1, 1, -1)
    signed_means = signs * means_of(clusters)[:paired]
    return np.asarray(signed_means.reshape(-1, 2).sum(axis=1))


def rayleigh_test(n: int, length: float) -> PValue:
    """Test for one peak: p = exp(√(1 + 4n + 4n² (1 − r²)) − (1 + 2n)), by Zar (2010), equation 27.4."""
    log_p = math.sqrt(1 + 4 * n + 4 * n * n * (1 - length**2)) - (1 + 2 * n)
    return from_log(log_p, "asymptotic")


def rayleigh_limit(n: int, alpha: float = 0.05) -> float:
    """Return the mean resultant length at which `rayleigh_test` gives p = alpha."""
    root = 1 + 2 * n + math.log(alpha)
    return math.sqrt(1 - (root**2 - 1 - 4 * n) / (4 * n * n))


def _standard_deviation(length: float) -> float:
    """The circular standard deviation, √(−2 ln r)."""
    return math.sqrt(abs(2 * math.log(length))) / math.tau  # a minus sign would give −0.0 for r = 1


def _why_no_interval(n: int, length: float, rayleigh: PValue, peaks: Peaks) -> str:
    """Return the reason that the mean gets no interval, or "" if it gets one."""
    if n < SMALLEST_FOR_INTERVAL:
        return f"fewer than {SMALLEST_FOR_INTERVAL} observations"
    if length == 1:
        return "all values are equal"
    if rayleigh.pvalue > CLEAR_MEAN:
        return "no clear mean"
    if len(peaks.clear) > 1:
        return SEVERAL_PEAKS
    return ""


def _upton_margin(n: int, length: float) -> float:
    """Return half of Upton's (1986) interval for a von Mises mean, arccos(X / R).

    R = n r is the resultant, and X its projection on either end of the interval. Upton has one approximation
    of X for r up to 0.9, and another above.
    """
    resultant = n * length
    if length <= 0.9:
        x_squared = 2 * n * (2 * resultant**2 - n * CHI2_95) / (4 * n - CHI2_95)
    else:
        x_squared = n * n - (n * n - resultant**2) * math.exp(CHI2_95 / n)
    return math.acos(min(math.sqrt(x_squared) / resultant, 1.0)) / math.tau


def _widened(margin: float, rayleigh: PValue) -> float:
    return min(margin * widening_for_luck(rayleigh.pvalue), WIDEST_MARGIN)


def _median(fractions: Floats, counts: Ints) -> float | None:
    """Return the position with the least total arc distance to the data, or None if there are several."""
    n = int(counts.sum())
    distances = _total_distances(fractions, counts)
    least = distances.min()
    candidates = fractions[distances <= least + 1e-13 * n]  # the rounding error of a sum grows with n

    # An even sample has a flat stretch between two neighbours, and its middle is the median. So take the
    # shortest arc that holds all the candidates, which is the circle less their widest gap.
    gaps = np.diff(candidates, append=candidates[0] + 1)
    span = 1 - float(gaps.max())
    start = candidates[(gaps.argmax() + 1) % len(candidates)]
    middle = float(start + span / 2) % 1

    # If the candidates are separate minima, their middle is worse, or they have no single middle.
    is_under_half = span < 0.5 - 1e-12
    is_as_near = counts @ np.abs(wrapped(fractions - middle)) <= least + 1e-11 * n
    return middle if is_under_half and is_as_near else None


def _total_distances(fractions: Floats, counts: Ints) -> Floats:
    """For each of the ascending positions, sum the arc distances to all observations, by running sums."""
    two_laps = np.concatenate([fractions, fractions + 1])
    weights = np.tile(counts, 2)
    count_before = np.append(0, np.cumsum(weights))
    sum_before = np.append(0, np.cumsum(weights * two_laps))

    # From each position, those up to the opposite side are nearer going ahead, and the others going back.
    start = np.arange(len(fractions))
    opposite = np.searchsorted(two_laps, fractions + 0.5)
    end = start + len(fractions)
    count_ahead = count_before[opposite] - count_before[start]
    count_behind = count_before[end] - count_before[opposite]
    ahead = (sum_before[opposite] - sum_before[start]) - fractions * count_ahead
    behind = (fractions + 1) * count_behind - (sum_before[end] - sum_before[opposite])
    return np.asarray(ahead + behind)
