"""Distribution-free companions to the runs test, and their statistics.

Each tests the hypothesis that two independent samples come from one distribution on the circle, and
gets its p-value by relabelling the blocks, which keeps it valid on tied data.

The formulas are those of docs/method.md, "Companion tests". Each takes the `counts` of one sample, of shape
(blocks, labellings), and the `sizes` of the blocks. It returns a score for each labelling, larger being more
extreme.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from circruns.arrays import Floats, Ints
from circruns.stats.blocks import Blocks, make_blocks, merged
from circruns.stats.pvalues import PValue, TestResult, from_log, from_survival
from circruns.stats.relabelling import statistics
from circruns.stats.relabelling.clusters import MOST_BLOCKS, Clusters, clusters_of_blocks, make_clusters
from circruns.stats.relabelling.engine import Relabellings, Statistic, by_block
from circruns.stats.validation import check_samples, check_whole

# Within these limits the tests find that the limiting distributions agree with sampling.
LARGE_SAMPLE = 100  # observations in each sample
LARGEST_TIE_SHARE = 0.01  # of all observations, in one block
LARGE_EXPECTED_COUNT = 10  # of each sample in each sector

MOST_SECTORS = 1000


def watson_u2_test(
    a: ArrayLike,
    b: ArrayLike,
    *,
    period: float = 360.0,
    individuals: tuple[ArrayLike, ArrayLike] | None = None,
) -> TestResult:
    """Watson's U² = (n1 n2 / N²) (Σ w d² − (Σ w d)² / N), a test for any difference.

    d is the difference of the two empirical distribution functions after each block of equal values, and
    w the mean size of that block and the next.

    Parameters
    ----------
    a, b : array_like
        The two samples.
    period : float
        The length of the circle; halve it for axial data.
    individuals : pair of array_like, optional
        As in `runs_test`.

    Returns
    -------
    TestResult
        U² as `statistic`, with `pvalue` and the `method` that gave it.

    References
    ----------
    Watson, G. S. (1962). Biometrika 49, 57-63.

    Examples
    --------
    Two samples that keep apart, as 10 of the 252 labellings do:

    >>> result = watson_u2_test([340, 350, 0, 10, 20], [100, 120, 140, 160, 180])
    >>> round(result.statistic, 3), round(result.pvalue * 252, 9)
    (0.225, 10.0)
    """
    if individuals is None:
        return watson_u2(make_blocks(a, b, period))
    clusters = make_clusters(*check_samples((a, b), period, individuals))
    if clusters.is_by_row:
        return watson_u2(clusters.blocks)
    return u2_of_clusters(clusters, Relabellings(clusters).pvalue)


def kuiper_test(a: ArrayLike, b: ArrayLike, *, period: float = 360.0) -> TestResult:
    """Kuiper's V = max d − min d, with d as in `watson_u2_test`: is one sample in excess on some arc?

    Parameters
    ----------
    a, b : array_like
        The two samples.
    period : float
        The length of the circle; halve it for axial data.

    Returns
    -------
    TestResult
        V as `statistic`, with `pvalue` and the `method` that gave it.

    References
    ----------
    Kuiper, N. H. (1960). Indagationes Mathematicae (Proceedings) 63, 38-47.

    Examples
    --------
    Two samples that keep apart, as 10 of the 252 labellings do:

    >>> result = kuiper_test([340, 350, 0, 10, 20], [100, 120, 140, 160, 180])
    >>> round(result.statistic, 3), round(result.pvalue * 252, 9)
    (1.0, 10.0)
    """
    return kuiper(make_blocks(a, b, period))


def watson_wheeler_test(a: ArrayLike, b: ArrayLike, *, period: float = 360.0) -> TestResult:
    """Mardia-Watson-Wheeler W = 2 (N−1) (C² + S²) / (n1 n2), from one sample's ranks as angles.

    Parameters
    ----------
    a, b : array_like
        The two samples.
    period : float
        The length of the circle; halve it for axial data.

    Returns
    -------
    TestResult
        W as `statistic`, with `pvalue` and the `method` that gave it.

    References
    ----------
    Wheeler, S. and Watson, G. S. (1964). Biometrika 51, 256-257.

    Examples
    --------
    Two samples that keep apart, as 10 of the 252 labellings do:

    >>> result = watson_wheeler_test([340, 350, 0, 10, 20], [100, 120, 140, 160, 180])
    >>> round(result.statistic, 3), round(result.pvalue * 252, 9)
    (7.54, 10.0)
    """
    return watson_wheeler(make_blocks(a, b, period))


def rank_sum_test(a: ArrayLike, b: ArrayLike, *, period: float = 360.0) -> TestResult:
    """Batschelet's test: the smallest Mann-Whitney U over every cut of the circle, in both directions.

    Parameters
    ----------
    a, b : array_like
        The two samples.
    period : float
        The length of the circle; halve it for axial data.

    Returns
    -------
    TestResult
        U as `statistic`, with `pvalue` and the `method` that gave it.

    References
    ----------
    Batschelet, E. (1981). Circular Statistics in Biology. Academic Press.

    Examples
    --------
    Two samples that keep apart, as 10 of the 252 labellings do:

    >>> result = rank_sum_test([340, 350, 0, 10, 20], [100, 120, 140, 160, 180])
    >>> round(result.statistic, 3), round(result.pvalue * 252, 9)
    (0.0, 10.0)
    """
    return rank_sum(make_blocks(a, b, period))


def chi_square_test(a: ArrayLike, b: ArrayLike, *, period: float = 360.0, sectors: int = 8) -> TestResult:
    """Pearson's χ² on the counts in equal sectors. Empty ones are left out.

    Parameters
    ----------
    a, b : array_like
        The two samples.
    period : float
        The length of the circle; halve it for axial data.
    sectors : int
        From 2 to 1,000. The first is centred on zero.

    Returns
    -------
    TestResult
        χ² as `statistic`, with `pvalue` and the `method` that gave it.

    References
    ----------
    Batschelet, E. (1981). Circular Statistics in Biology. Academic Press.

    Examples
    --------
    Each sample fills one half of the circle, as in 2 of the 252 labellings:

    >>> result = chi_square_test([340, 350, 0, 10, 20], [100, 120, 140, 160, 180], sectors=2)
    >>> round(result.statistic, 3), round(result.pvalue * 252, 9)
    (10.0, 2.0)
    """
    blocks = make_blocks(a, b, period)
    sectors = check_whole("The number of sectors", sectors, least=2, most=MOST_SECTORS)
    return chi_square(blocks, sectors)


def watson_u2(blocks: Blocks) -> TestResult:
    return _permutation_test(statistics.watson_u2, blocks, limiting_tail=_u2_tail)


def u2_of_clusters(clusters: Clusters, relabelled: Callable[[Statistic], PValue]) -> TestResult:
    """Test any number of groups by U². `relabelled` gives a statistic's p on these clusters."""
    p = relabelled(statistics.watson_u2)
    return TestResult(**vars(p), statistic=statistics.observed_u2(clusters))


def kuiper(blocks: Blocks) -> TestResult:
    return _permutation_test(as_statistic(kuiper_v), blocks)


def watson_wheeler(blocks: Blocks) -> TestResult:
    return _permutation_test(as_statistic(watson_wheeler_w), blocks, limiting_tail=_w_tail)


def rank_sum(blocks: Blocks) -> TestResult:
    excess = _permutation_test(as_statistic(rank_sum_excess), blocks)
    smallest_u = blocks.n1 * blocks.n2 / 2 - excess.statistic
    return replace(excess, statistic=smallest_u)


def chi_square(blocks: Blocks, sectors: int) -> TestResult:
    """Test by Pearson's χ², with its limiting distribution for large counts that cannot be enumerated."""
    a, b = blocks.in_sectors(sectors)
    occupied = np.flatnonzero(a + b)
    table = Blocks(occupied / sectors, a[occupied], b[occupied])
    statistic = as_statistic(pearson_chi2)

    least_expected = table.sizes.min() * min(table.n1, table.n2) / table.total
    if least_expected >= LARGE_EXPECTED_COUNT:
        clusters = clusters_of_blocks(table)
        are_too_many_to_enumerate = by_block(clusters).draws > 0
        if are_too_many_to_enumerate:
            from scipy.special import chdtrc

            chi2 = _observed(statistic, clusters)
            p = from_survival(chdtrc(len(table) - 1, chi2))
            return TestResult(**vars(p), statistic=chi2)
    return _permutation_test(statistic, table)


def has_limit(blocks: Blocks) -> bool:
    """Is sampling slow, and do the limiting distributions of U² and W hold?"""
    return (
        len(blocks) > MOST_BLOCKS
        and min(blocks.n1, blocks.n2) >= LARGE_SAMPLE
        and int(blocks.sizes.max()) <= LARGEST_TIE_SHARE * blocks.total
    )


def _permutation_test(
    statistic: Statistic, blocks: Blocks, limiting_tail: Callable[[float], PValue] | None = None
) -> TestResult:
    """Relabel the blocks. If they are too many, take the limiting tail if it holds, and else merge them."""
    clusters = clusters_of_blocks(blocks)
    observed = _observed(statistic, clusters)
    if len(blocks) <= MOST_BLOCKS:
        p = by_block(clusters).pvalue(statistic)
    elif limiting_tail and has_limit(blocks):
        p = limiting_tail(observed)
    else:
        fewer = clusters_of_blocks(merged(blocks))
        p = Relabellings(fewer, most=0).pvalue(statistic)
    return TestResult(**vars(p), statistic=observed)


def _observed(statistic: Statistic, clusters: Clusters) -> float:
    score = statistic(clusters)
    one_labelling = clusters.labels[:, None].astype(np.float64)
    return float(score(one_labelling)[0])


def _u2_tail(u2: float) -> PValue:
    """Watson's limit, P(U² ≥ u) = 2 Σ (−1)^(k−1) exp(−2 k² π² u)."""
    # Below 0.002 the tail is 1. From there on, the 50th term is under 1e-40 of the first.
    rate = 2 * math.pi**2 * max(u2, 0.002)
    # The first term is taken out as a logarithm, so that a tiny p does not underflow.
    series = sum((-1) ** (k - 1) * math.exp(-rate * (k * k - 1)) for k in range(1, 50))
    return from_log(math.log(2 * series) - rate, "asymptotic")


def _w_tail(w: float) -> PValue:
    """W tends to χ² on 2 degrees of freedom, whose tail is exp(−w / 2)."""
    return from_log(-w / 2, "asymptotic")


def as_statistic(formula: Callable[..., Floats]) -> Statistic:
    """Adapt one of the formulas below to the engine, whose labels for two samples by row are their counts."""
    return lambda clusters: partial(formula, sizes=clusters.block_sizes)


def kuiper_v(counts: Floats, sizes: Ints) -> Floats:
    """V = max d − min d."""
    n1, n2 = _sample_sizes(counts, sizes)
    return np.asarray(np.ptp(_ecdf_gaps(counts, sizes), axis=0) / (n1 * n2))


def watson_wheeler_w(counts: Floats, sizes: Ints) -> Floats:
    """W = 2 (N − 1) (C² + S²) / (n1 n2). Tied values share the mean of their ranks' unit vectors."""
    n1, n2 = _sample_sizes(counts, sizes)
    half_step = np.pi / (n1 + n2)
    # The mean of m evenly spaced unit vectors points at the middle one, shortened by this ratio of sines.
    length = np.sin(sizes * half_step) / (sizes * np.sin(half_step))
    angle = 2 * half_step * _mid_ranks(sizes)
    c = (length * np.cos(angle)) @ counts
    s = (length * np.sin(angle)) @ counts
    return np.asarray(2 * (n1 + n2 - 1) * (c * c + s * s) / (n1 * n2))


def rank_sum_excess(counts: Floats, sizes: Ints) -> Floats:
    """n1 n2 / 2 less the smallest Mann-Whitney U over every cut between blocks and both directions."""
    n1, n2 = _sample_sizes(counts, sizes)
    rank_sums = _mid_ranks(sizes) @ counts
    excess_at_zero = rank_sums - n1 * (n1 + n2 + 1) / 2
    # Moving the cut past a block changes U by exactly that block's step in n1 n2 d.
    excess_at_cuts = excess_at_zero + _ecdf_gaps(counts, sizes)
    # Reversing the direction changes only the sign.
    return np.asarray(np.abs(excess_at_cuts).max(axis=0))


def pearson_chi2(counts: Floats, sizes: Ints) -> Floats:
    """For a table of two rows, χ² = Σ (N a_i − n1 m_i)² / (m_i n1 n2)."""
    n1, n2 = _sample_sizes(counts, sizes)
    excess = counts * (n1 + n2) - (n1 * sizes)[:, None]
    return np.asarray((1 / sizes) @ (excess * excess) / (n1 * n2))


def _ecdf_gaps(counts: Floats, sizes: Ints) -> Floats:
    """Return n1 n2 d after each block, in the shape of `counts`. As whole numbers, they tie exactly."""
    n1, n2 = _sample_sizes(counts, sizes)
    gaps = np.cumsum(counts, axis=0)
    gaps *= n1 + n2
    gaps -= (n1 * np.cumsum(sizes))[:, None]
    return gaps


def _sample_sizes(counts: Floats, sizes: Ints) -> tuple[float, float]:
    n1 = float(counts[:, 0].sum())  # the same in every labelling
    return n1, float(sizes.sum()) - n1


def _mid_ranks(sizes: Ints) -> Floats:
    return np.cumsum(sizes) - (sizes - 1) / 2
