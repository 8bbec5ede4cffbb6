"""Intervals by resampling."""

import math
import zlib

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.blocks import Blocks
from circruns.stats.pvalues import SEED
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.labellings import batches

RESAMPLES, FEWER_RESAMPLES = 1999, 999
MANY_CLUSTERS, RESAMPLES_FOR_MANY = 5000, 199
MOST_RESAMPLED = 2000  # with more, the resampled means are normal
CLEAR_MEAN, FIRM_MEAN = 0.05, 0.01  # Rayleigh p up to which a mean has an interval, and its usual one
NORMAL_95 = 1.959963984540054


def widening(size: int) -> float:
    """Resamples of a small sample vary too little, by the factor between Student's t and the normal."""
    from scipy.special import stdtrit

    return (
        math.sqrt(size / (size - 1)) * float(stdtrit(size - 1, 0.975)) / NORMAL_95 if size > 1 else math.inf
    )


def widening_for_luck(rayleigh_p: float) -> float:
    """A mean that is only just clear has likely passed by luck, and is less sure than its sample looks."""
    return float(np.interp(rayleigh_p, (FIRM_MEAN, CLEAR_MEAN), (1, 1.5)))


def resampled_counts(counts: Ints, resamples: int, rng: np.random.Generator) -> Ints:
    """A row for each resample of the observations that `counts` tallies."""
    return rng.multinomial(int(counts.sum()), counts / counts.sum(), size=resamples)


def mean_margin(fractions: Floats) -> float:
    """Half the 95% interval of the mean of two or more positions, as a fraction of the circle."""
    size, vectors = len(fractions), np.exp(2j * np.pi * fractions)
    vectors *= np.exp(-1j * np.angle(vectors.sum()))
    if size > MOST_RESAMPLED:
        margin = NORMAL_95 * math.sqrt((vectors.imag**2).sum()) / vectors.real.sum()
    else:
        # One order and one sense for any order and sense of the input, so that the draws are the same.
        angles = np.sort(np.angle(vectors if (vectors.imag**3).sum() > 0 else vectors.conj()))
        drawn = np.random.default_rng(SEED).integers(size, size=(RESAMPLES, size))
        margin = np.quantile(np.abs(np.angle(np.exp(1j * angles)[drawn].sum(axis=1))), 0.95)
    return min(float(margin * widening(size)) / math.tau, 0.5)


def in_bins(fractions: Floats, bins: int) -> Ints:
    return np.round(fractions * bins).astype(np.int64) % bins


def resampled_bins(blocks: Blocks, bins: int) -> tuple[Floats, Floats]:
    """For each sample, the counts in equal bins of each resample of its observations."""
    binned = [
        np.bincount(in_bins(blocks.fractions, bins), counts, bins).astype(np.int64)
        for counts in (blocks.a, blocks.b)
    ]
    # Seeded by its own content, a sample is resampled alike whether it comes first or second.
    seeds = [[SEED, zlib.crc32(counts.tobytes())] for counts in binned]
    if seeds[0] == seeds[1]:
        seeds[1].append(1)
    first, second = (
        resampled_counts(c, FEWER_RESAMPLES, np.random.default_rng(seed))
        for c, seed in zip(binned, seeds, strict=True)
    )
    return first.astype(np.float64), second.astype(np.float64)


def resampled_clusters(
    clusters: Clusters, fractions: Floats, cluster_of: Ints, bins: int
) -> tuple[Floats, Floats]:
    """For each of two samples, counts in equal bins of `fractions` when whole individuals are resampled."""
    from scipy.sparse import csr_array

    held = csr_array(
        (np.ones(len(fractions)), (cluster_of, in_bins(fractions, bins))), shape=(len(clusters), bins)
    )
    rng, index, paired = np.random.default_rng(SEED), np.arange(len(clusters)), 2 * clusters.pairs
    alone = [index[(index >= paired) & (clusters.labels == side)] for side in (0, 1)]
    strata = [index[:paired:2], *sorted(alone, key=lambda own: own[:1].tolist())]
    parts = []
    for part in batches(
        FEWER_RESAMPLES if len(clusters) <= MANY_CLUSTERS else RESAMPLES_FOR_MANY, len(clusters)
    ):
        times = np.zeros((part.stop - part.start, len(clusters)))
        for own in filter(len, strata):
            times[:, own] = resampled_counts(np.ones(len(own), dtype=np.int64), len(times), rng)
        times[:, 1:paired:2] = times[:, :paired:2]
        parts.append([(times * (clusters.labels == side)) @ held for side in (0, 1)])
    first, second = np.concatenate(parts, axis=1)
    return first, second
