"""Intervals by resampling (docs/method.md, "Pairs" and "Summaries").

Positions are fractions of the circle.
"""

import math
import zlib

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.blocks import Blocks
from circruns.stats.pvalues import SEED
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.labellings import batches

RESAMPLES = 1999
FEWER_RESAMPLES = 999  # where two samples are resampled, or a curve is fitted to each resample
MANY_CLUSTERS = 5000  # with more, each resample is slow, and the intervals are narrow anyway
RESAMPLES_FOR_MANY = 199
MOST_RESAMPLED = 2000  # positions; with more, the resampled means are normal

CLEAR_MEAN = 0.05  # the Rayleigh p up to which a mean has an interval
FIRM_MEAN = 0.01  # the Rayleigh p up to which that interval is not widened for luck

ENDS_95 = (0.025, 0.975)  # the quantiles that bound a 95% interval
NORMAL_95 = 1.959963984540054  # the normal distribution's upper one


def mean_margin(fractions: Floats) -> float:
    """Return half the 95% interval of the mean of two or more positions, as a fraction of the circle.

    It is the 95th percentile of the resampled means' errors, widened for a small sample.
    """
    size = len(fractions)
    vectors = np.exp(2j * np.pi * fractions)
    vectors *= np.exp(-1j * np.angle(vectors.sum()))  # the mean now points to zero
    if size > MOST_RESAMPLED:
        # The standard error of a mean direction is √(Σ sin² θ) / Σ cos θ.
        radians = NORMAL_95 * math.sqrt((vectors.imag**2).sum()) / vectors.real.sum()
    else:
        # One order and one sense for any order and sense of the input, so that the draws are the same.
        if (vectors.imag**3).sum() <= 0:
            vectors = vectors.conj()
        vectors = np.exp(1j * np.sort(np.angle(vectors)))
        drawn = np.random.default_rng(SEED).integers(size, size=(RESAMPLES, size))
        errors = np.angle(vectors[drawn].sum(axis=1))
        radians = np.quantile(np.abs(errors), 0.95)
    return min(float(radians * widening(size)) / math.tau, 0.5)


def widening(size: int) -> float:
    """Return √(n / (n − 1)) t / z, the factor by which the resamples of a small sample vary too little."""
    from scipy.special import stdtrit

    if size <= 1:
        return math.inf
    t = float(stdtrit(size - 1, 0.975))
    return math.sqrt(size / (size - 1)) * t / NORMAL_95


def widening_for_luck(rayleigh_p: float) -> float:
    """Return a factor from 1, for a firm mean, to 1.5, for one that is only just clear.

    Such a mean has likely passed the Rayleigh test by luck, and is less sure than its sample suggests.
    """
    return float(np.interp(rayleigh_p, (FIRM_MEAN, CLEAR_MEAN), (1, 1.5)))


def wrapped(fractions: Floats) -> Floats:
    """Take differences the short way round, from −1/2 up to 1/2."""
    return (fractions + 0.5) % 1 - 0.5


def in_bins(fractions: Floats, bins: int) -> Ints:
    """Return each position's bin, among equal bins of which the first is centred on zero."""
    return np.round(fractions * bins).astype(np.int64) % bins


def resampled_counts(counts: Ints, resamples: int, rng: np.random.Generator) -> Ints:
    """Resample the observations that `counts` tallies. The result has the shape (resamples, len(counts))."""
    return rng.multinomial(int(counts.sum()), counts / counts.sum(), size=resamples)


def resampled_bins(blocks: Blocks, bins: int) -> tuple[Floats, Floats]:
    """Resample the observations of each of two samples, and return its counts, of shape (resamples, bins)."""
    bin_of = in_bins(blocks.fractions, bins)
    a = np.bincount(bin_of, weights=blocks.a, minlength=bins).astype(np.int64)
    b = np.bincount(bin_of, weights=blocks.b, minlength=bins).astype(np.int64)

    # Seeded by its own content, a sample is resampled alike whether it comes first or second.
    seed_a = [SEED, zlib.crc32(a.tobytes())]
    seed_b = [SEED, zlib.crc32(b.tobytes())]
    if seed_a == seed_b:  # equal samples must still vary independently
        seed_b.append(1)
    first = resampled_counts(a, FEWER_RESAMPLES, np.random.default_rng(seed_a))
    second = resampled_counts(b, FEWER_RESAMPLES, np.random.default_rng(seed_b))
    return first.astype(np.float64), second.astype(np.float64)


def resampled_clusters(
    clusters: Clusters, fractions: Floats, cluster_of: Ints, bins: int
) -> tuple[Floats, Floats]:
    """Resample whole individuals of two samples, and return each sample's counts, of shape (resamples, bins).

    What is counted are the `fractions`, of which each belongs to the cluster that `cluster_of` gives it.
    """
    from scipy.sparse import csr_array

    counts_by_cluster = csr_array(
        (np.ones(len(fractions)), (cluster_of, in_bins(fractions, bins))), shape=(len(clusters), bins)
    )
    rng = np.random.default_rng(SEED)
    pools = _resampling_pools(clusters)
    paired = 2 * clusters.pairs
    resamples = FEWER_RESAMPLES if len(clusters) <= MANY_CLUSTERS else RESAMPLES_FOR_MANY
    first, second = [], []
    for batch in batches(resamples, len(clusters)):
        times_drawn = np.zeros((batch.stop - batch.start, len(clusters)))
        for pool in pools:
            times_drawn[:, pool] = resampled_counts(np.ones(len(pool), dtype=np.int64), len(times_drawn), rng)
        times_drawn[:, 1:paired:2] = times_drawn[:, :paired:2]  # a pair is drawn whole
        first.append((times_drawn * (clusters.labels == 0)) @ counts_by_cluster)
        second.append((times_drawn * (clusters.labels == 1)) @ counts_by_cluster)
    return np.concatenate(first), np.concatenate(second)


def _resampling_pools(clusters: Clusters) -> list[Ints]:
    """Return the pools to resample within: each pair's first cluster, and each sample's unpaired ones."""
    index = np.arange(len(clusters))
    paired = 2 * clusters.pairs
    pools = [index[:paired:2]]
    for label in (0, 1):
        pools.append(index[(index >= paired) & (clusters.labels == label)])
    # The clusters' own order is blind to which sample comes first, so the pools follow it.
    return sorted((pool for pool in pools if len(pool)), key=lambda pool: int(pool[0]))
