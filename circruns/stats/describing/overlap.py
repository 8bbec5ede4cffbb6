"""The coefficient of overlap of two smoothed distributions (Ridout and Linkie 2009)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from circruns.arrays import Floats, Ints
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
    estimate = float(_overlaps(*_binned(blocks), is_small=is_small)[0])
    if clusters:
        resamples = resampled_clusters(
            clusters, blocks.fractions[clusters.block_of], clusters.cluster_of, RESAMPLED_BINS
        )
    else:
        resamples = resampled_bins(blocks, RESAMPLED_BINS)
    values = _overlaps(*resamples, is_small=is_small)
    # Resamples overlap less than the samples do, so their percentiles are centred on the estimate.
    units = min(clusters.individuals if clusters else (blocks.n1, blocks.n2))
    ends = estimate + (np.quantile(values, (0.025, 0.975)) - values.mean()) * widening(max(units, 2))
    low, high = np.clip(ends, 0, 1).tolist() if units > 1 else (0.0, 1.0)
    if high < 1 and _could_be_alike(clusters or _in_bins(blocks), is_small=is_small):
        high = 1.0
    return OverlapResult(
        estimate, (min(low, estimate), max(high, estimate)), "Dhat1" if is_small else "Dhat4"
    )


def _in_bins(blocks: Blocks) -> Clusters:
    bins, at = np.unique(in_bins(blocks.fractions, RESAMPLED_BINS), return_inverse=True)
    first, second = (np.bincount(at, counts).astype(np.int64) for counts in (blocks.a, blocks.b))
    return clusters_of_blocks(Blocks(bins / RESAMPLED_BINS, first, second))


def _could_be_alike(clusters: Clusters, *, is_small: bool) -> bool:
    """Do relabelled samples often overlap as little? The bootstrap fails where the populations are one."""
    from scipy.sparse import csr_array

    bins = in_bins(clusters.fractions, RESAMPLED_BINS)
    held = csr_array(
        (np.ones(len(clusters.cluster_of)), (bins[clusters.block_of], clusters.cluster_of)),
        (RESAMPLED_BINS, len(clusters)),
    )
    totals = np.bincount(bins, clusters.block_sizes, RESAMPLED_BINS)

    def apart(labels: Floats) -> Floats:
        second = (held @ labels).T
        return -_overlaps(totals - second, second, is_small=is_small)

    return (
        Relabellings(clusters, RELABELLINGS, RELABELLINGS, is_round=True).pvalue(lambda _: apart).pvalue
        > 0.025
    )


class Overlaps:
    """The estimates for many pairs, among which each sample is smoothed once."""

    def __init__(self) -> None:
        self._smoothed: dict[tuple[int, bool], Floats] = {}

    def of(self, blocks: Blocks) -> float:
        is_small, binned = _is_small(blocks), _binned(blocks)
        keys = [(hash(counts.tobytes()), is_small) for counts in binned]
        for key, counts in zip(keys, binned, strict=True):
            if key not in self._smoothed:
                self._smoothed[key] = densities(counts, is_small=is_small)
        return float(_shared(*binned, self._smoothed[keys[0]], self._smoothed[keys[1]], is_small)[0])


def smoothed(samples: Sequence[tuple[Floats, Ints]]) -> list[Floats]:
    """From each sample's positions and counts, its density per turn at BINS even steps from zero.

    For two samples, these are the ones that their overlap rests on.
    """
    is_small = min(counts.sum() for _, counts in samples) < SMALL_SAMPLE
    binned = [
        np.bincount(in_bins(fractions, BINS), counts, BINS).astype(np.float64)
        for fractions, counts in samples
    ]
    return [densities(counts[None], is_small=is_small)[0] for counts in binned]


def _is_small(blocks: Blocks) -> bool:
    return min(blocks.n1, blocks.n2) < SMALL_SAMPLE


def _binned(blocks: Blocks) -> tuple[Floats, Floats]:
    first, second = (
        np.bincount(in_bins(blocks.fractions, BINS), counts, BINS)[None] for counts in (blocks.a, blocks.b)
    )
    return first.astype(np.float64), second.astype(np.float64)


def _overlaps(first: Floats, second: Floats, *, is_small: bool) -> Floats:
    """From the counts in equal bins, a row for each pair of samples."""
    return _shared(
        first, second, densities(first, is_small=is_small), densities(second, is_small=is_small), is_small
    )


def _shared(first: Floats, second: Floats, f: Floats, g: Floats, is_small: bool) -> Floats:
    shared = np.minimum(f, g)
    if is_small:
        return np.asarray(np.minimum(shared.mean(axis=1), 1))
    halves = [
        (counts * shared / own).sum(axis=1) / counts.sum(axis=1) for counts, own in ((first, f), (second, g))
    ]
    return np.asarray((halves[0] + halves[1]) / 2)


def densities(counts: Floats, *, is_small: bool = False) -> Floats:
    """Per turn, from a row of counts in equal bins for each sample."""
    from scipy.special import ive

    size, bins = counts.sum(axis=1, keepdims=True), counts.shape[1]
    spectrum = np.fft.rfft(counts / size)
    kappas, lengths = _moment_lengths()
    kappa = np.max([np.interp(np.abs(spectrum[:, [p]]), lengths[p], kappas) for p in MOMENTS], axis=0)
    # The scaled Bessel functions lose the same factor above and below the line.
    concentration = (
        3 * size * kappa**2 * ive(2, 2 * kappa) / (4 * math.sqrt(math.pi) * ive(0, kappa) ** 2)
    ) ** 0.4
    concentration *= SMALL_SAMPLE_SHARPENING if is_small else 1
    kernel = np.exp(concentration * (np.cos(2 * np.pi * np.arange(bins) / bins) - 1))
    density = np.fft.irfft(spectrum * np.fft.rfft(kernel / kernel.mean(axis=1, keepdims=True)), bins)
    return np.asarray(np.maximum(density, 1e-300))


@cache
def _moment_lengths() -> tuple[Floats, dict[int, Floats]]:
    """Concentrations, and for each order p the length of a von Mises distribution's moment there."""
    from scipy.special import ive

    kappas = np.append(0, np.geomspace(1e-3, LARGEST_KAPPA, 3000))
    return kappas, {p: ive(p, kappas) / ive(0, kappas) for p in MOMENTS}
