"""The coefficient of overlap of two smoothed distributions (Ridout and Linkie 2009)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from circruns.arrays import Floats, Ints, Vectors
from circruns.stats.blocks import Blocks, make_blocks
from circruns.stats.describing.bootstrap import in_bins, resampled_bins, resampled_clusters, widening
from circruns.stats.relabelling.clusters import Clusters, clusters_of_blocks
from circruns.stats.relabelling.engine import Relabellings

SMALL_SAMPLE = 50
SMALL_SAMPLE_SHARPENING = 1.25
MOMENTS = (1, 2, 3)
LARGEST_KAPPA = 500  # stands in for infinity where all values are equal
BINS = 17_280  # holds minutes of the day and sixteenths of a degree exactly
RESAMPLED_BINS = 360
RELABELLINGS = 399
TAIL = 0.025  # on each side of a 95% interval


@dataclass(frozen=True)
class OverlapResult:
    """`estimate` runs from 0 (nothing shared) to 1 (alike). `interval` is its 95% bootstrap interval."""

    estimate: float
    interval: tuple[float, float]
    estimator: Literal["Dhat1", "Dhat4"]


def overlap(a: ArrayLike, b: ArrayLike, period: float = 360.0) -> OverlapResult:
    """The area Δ that two samples' smoothed densities share.

    The estimator is the paper's first, ∫ min(f, g), if the smaller sample is under 50, and otherwise its
    fourth. Δ describes and does not test: samples from one population give less than 1.

    Parameters
    ----------
    a, b : array_like
        The two samples.
    period : float
        The length of the circle; halve it for axial data.

    Returns
    -------
    OverlapResult
        The `estimate`, its 95% `interval` and the `estimator`.

    References
    ----------
    Ridout, M. S. and Linkie, M. (2009). Journal of Agricultural, Biological, and Environmental Statistics
    14, 322-337.

    Examples
    --------
    >>> night, day = [22, 23, 23.5, 0, 1, 2], [10, 11, 11.5, 12, 13, 14]
    >>> [round(overlap(night, other, period=24).estimate, 2) for other in (night, day)]
    [1.0, 0.0]
    """
    return overlap_of(make_blocks(a, b, period))


def overlap_of(blocks: Blocks, clusters: Clusters | None = None) -> OverlapResult:
    """With `clusters`, the interval resamples individuals."""
    is_small = _is_small(blocks)
    first, second = _binned_samples(blocks)
    [estimate] = _overlaps(first, second, is_small=is_small).tolist()
    low, high = _bootstrap_interval(estimate, blocks, clusters)
    if high < 1 and _could_be_alike(clusters or _clusters_of_bins(blocks), is_small=is_small):
        high = 1.0
    return OverlapResult(
        estimate=estimate,
        interval=(min(low, estimate), max(high, estimate)),
        estimator="Dhat1" if is_small else "Dhat4",
    )


def _bootstrap_interval(estimate: float, blocks: Blocks, clusters: Clusters | None) -> tuple[float, float]:
    smaller_size = min(clusters.individuals) if clusters else min(blocks.n1, blocks.n2)
    if smaller_size < 2:
        return 0.0, 1.0
    if clusters:
        fractions = blocks.fractions[clusters.block_of]
        first, second = resampled_clusters(clusters, fractions, clusters.cluster_of, RESAMPLED_BINS)
    else:
        first, second = resampled_bins(blocks, RESAMPLED_BINS)
    resampled = _overlaps(first, second, is_small=_is_small(blocks))
    # Resamples overlap less than the samples do, so their percentiles are centred on the estimate.
    margins = np.quantile(resampled, (TAIL, 1 - TAIL)) - resampled.mean()
    low, high = np.clip(estimate + margins * widening(smaller_size), 0, 1).tolist()
    return low, high


def _clusters_of_bins(blocks: Blocks) -> Clusters:
    bins, bin_of = np.unique(in_bins(blocks.fractions, RESAMPLED_BINS), return_inverse=True)
    first = np.bincount(bin_of, weights=blocks.a).astype(np.int64)
    second = np.bincount(bin_of, weights=blocks.b).astype(np.int64)
    return clusters_of_blocks(Blocks(bins / RESAMPLED_BINS, first, second))


def _could_be_alike(clusters: Clusters, *, is_small: bool) -> bool:
    """Do relabelled samples often overlap as little? The bootstrap fails where the populations are one."""
    from scipy.sparse import csr_array

    bin_of_block = in_bins(clusters.fractions, RESAMPLED_BINS)
    cells = bin_of_block[clusters.block_of], clusters.cluster_of
    records = csr_array((np.ones(len(clusters.cluster_of)), cells), shape=(RESAMPLED_BINS, len(clusters)))
    pooled = np.bincount(bin_of_block, weights=clusters.block_sizes, minlength=RESAMPLED_BINS)

    def little_overlap(labels: Floats) -> Floats:
        second = (records @ labels).T
        return -_overlaps(pooled - second, second, is_small=is_small)

    relabellings = Relabellings(clusters, draws=RELABELLINGS, most=RELABELLINGS, has_few_draws=True)
    return relabellings.pvalue(lambda _: little_overlap).pvalue > TAIL


class Overlaps:
    """The estimates for many pairs, among which each sample is smoothed once."""

    def __init__(self) -> None:
        self._densities: dict[tuple[int, bool], Floats] = {}

    def of(self, blocks: Blocks) -> float:
        is_small = _is_small(blocks)
        first, second = _binned_samples(blocks)
        f = self._density(first, is_small)
        g = self._density(second, is_small)
        return float(_shared_area(first, second, f, g, is_small=is_small)[0])

    def _density(self, counts: Floats, is_small: bool) -> Floats:
        key = hash(counts.tobytes()), is_small
        if key not in self._densities:
            self._densities[key] = densities(counts, is_small=is_small)
        return self._densities[key]


def smoothed(samples: Sequence[tuple[Floats, Ints]]) -> list[Floats]:
    """From each sample's positions and counts, its density at BINS even steps from zero. Its mean is 1.

    For two samples, these are the ones that their overlap rests on.
    """
    is_small = min(counts.sum() for _, counts in samples) < SMALL_SAMPLE
    return [densities(_binned(fractions, counts), is_small=is_small)[0] for fractions, counts in samples]


def _is_small(blocks: Blocks) -> bool:
    return min(blocks.n1, blocks.n2) < SMALL_SAMPLE


def _binned(fractions: Floats, counts: Ints) -> Floats:
    """One row of counts in BINS equal bins."""
    return np.bincount(in_bins(fractions, BINS), weights=counts, minlength=BINS)[None].astype(np.float64)


def _binned_samples(blocks: Blocks) -> tuple[Floats, Floats]:
    return _binned(blocks.fractions, blocks.a), _binned(blocks.fractions, blocks.b)


def _overlaps(first: Floats, second: Floats, *, is_small: bool) -> Floats:
    """From the counts in equal bins, a row for each pair of samples."""
    f = densities(first, is_small=is_small)
    g = densities(second, is_small=is_small)
    return _shared_area(first, second, f, g, is_small=is_small)


def _shared_area(first: Floats, second: Floats, f: Floats, g: Floats, *, is_small: bool) -> Floats:
    """The first estimator integrates the lower density. The fourth averages its share at the observations."""
    lower = np.minimum(f, g)
    if is_small:
        return np.asarray(np.minimum(lower.mean(axis=1), 1))
    of_first = (first * lower / f).sum(axis=1) / first.sum(axis=1)
    of_second = (second * lower / g).sum(axis=1) / second.sum(axis=1)
    return np.asarray((of_first + of_second) / 2)


def densities(counts: Floats, *, is_small: bool = False) -> Floats:
    """From a row of counts in equal bins for each sample, smoothed by a von Mises kernel. Each mean is 1."""
    bins = counts.shape[1]
    sizes = counts.sum(axis=1, keepdims=True)
    spectrum = np.fft.rfft(counts / sizes)
    concentration = _kernel_concentration(spectrum, sizes)
    if is_small:
        concentration *= SMALL_SAMPLE_SHARPENING
    kernel = np.exp(concentration * (np.cos(2 * np.pi * np.arange(bins) / bins) - 1))
    density = np.fft.irfft(spectrum * np.fft.rfft(kernel / kernel.mean(axis=1, keepdims=True)), bins)
    return np.asarray(np.maximum(density, 1e-300))  # rounding error can go below zero, and it is divided by


def _kernel_concentration(spectrum: Vectors, sizes: Floats) -> Floats:
    """The best for a von Mises sample, whose κ is the largest that any of the first moments implies."""
    from scipy.special import ive

    kappas, lengths = _moment_lengths()
    kappa = np.max([np.interp(np.abs(spectrum[:, [p]]), lengths[p], kappas) for p in MOMENTS], axis=0)
    # The scaled Bessel functions lose the same factor above and below the line.
    above = 3 * sizes * kappa**2 * ive(2, 2 * kappa)
    below = 4 * math.sqrt(math.pi) * ive(0, kappa) ** 2
    return np.asarray((above / below) ** 0.4)


@cache
def _moment_lengths() -> tuple[Floats, dict[int, Floats]]:
    """Concentrations, and for each order p the length of a von Mises distribution's moment there."""
    from scipy.special import ive

    kappas = np.append(0, np.geomspace(1e-3, LARGEST_KAPPA, 3000))
    return kappas, {p: ive(p, kappas) / ive(0, kappas) for p in MOMENTS}
