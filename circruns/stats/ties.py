"""The tie-averaged p-value: exact where possible, else sampled, else from the normal limit."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from circruns.arrays import Ints
from circruns.stats import permutation
from circruns.stats.blocks import Blocks
from circruns.stats.orders import clumping, mean_runs
from circruns.stats.pvalues import CERTAIN, PValue, from_draws, from_log
from circruns.stats.ties_exact import exact_share

SPARSE_SIZE = 2000
SPARSE_PAIRS = 50


def averaged_pvalue(blocks: Blocks, lowest: PValue, highest: PValue) -> PValue:
    """The share of labellings with no more runs on average than observed, held within the bounds."""
    if len(blocks) == 1:
        return CERTAIN
    share = _share(blocks, highest)
    if share.log10_pvalue < lowest.log10_pvalue:
        return replace(share, pvalue=lowest.pvalue, log10_pvalue=lowest.log10_pvalue)
    if share.log10_pvalue > highest.log10_pvalue:
        return replace(share, pvalue=highest.pvalue, log10_pvalue=highest.log10_pvalue)
    return share


def _share(blocks: Blocks, highest: PValue) -> PValue:
    counts, sizes = blocks.smaller, blocks.sizes
    many_blocks = len(blocks) > permutation.MOST_BLOCKS
    if many_blocks and not _is_sparse(blocks):
        return normal_share(blocks)
    if not many_blocks:
        order = permutation.standard_order(sizes)
        counts, sizes = counts[order], sizes[order]
        exact = exact_share(counts, sizes) or permutation.enumerated_tail(clumping, counts, sizes)
        if exact:
            return exact
    if highest.pvalue < 1 / (permutation.draws_for(len(blocks)) + 1):
        return replace(highest, method="monte-carlo", upper_limit=True)
    return sparse_share(counts, sizes) if many_blocks else permutation.sampled_tail(clumping, counts, sizes)


def _is_sparse(blocks: Blocks) -> bool:
    """Is one sample so thinly spread that clumping is a few rare events, and far from normal?"""
    size = min(blocks.n1, blocks.n2)
    return size <= SPARSE_SIZE and size**2 < SPARSE_PAIRS * len(blocks)


def sparse_share(counts: Ints, sizes: Ints) -> PValue:
    """Sample labellings by placing the few observations of one sample, not by visiting every block."""
    rng = np.random.default_rng(permutation.SEED)
    block_of = np.repeat(np.arange(len(sizes)), sizes)
    chosen, draws = int(counts.sum()), permutation.draws_for(len(sizes))
    values = np.empty(draws)
    for draw in range(draws):
        occupied, held = np.unique(
            block_of[rng.choice(len(block_of), chosen, replace=False)], return_counts=True
        )
        shares = held / sizes[occupied]
        following = np.arange(1 - len(occupied), 1)
        beside = (occupied[following] - occupied) % len(sizes) == 1
        values[draw] = shares @ (held - 1 + beside * shares[following])
    observed = permutation.score(clumping, counts, sizes)
    return from_draws(int(permutation.at_least(values, observed).sum()), draws)


def mean_runs_moments(blocks: Blocks) -> tuple[float, float]:
    """The mean and variance of T over all labellings."""
    n1, n2, n, m = blocks.n1, blocks.n2, blocks.total, blocks.sizes
    p1 = Fraction(2 * n1 * n2, n * (n - 1))
    p2 = Fraction(4 * n1 * (n1 - 1) * n2 * (n2 - 1), n * (n - 1) * (n - 2) * (n - 3))
    s = Fraction(float((2 * (m - 1) / m).sum() + (1 / (m * np.roll(m, -1))).sum()))
    # Fractions, because the variance is a small difference of terms near N squared.
    return float(n * p1), float(p2 * (n * n - 4 * n + s) + 2 * n * p1 - (n * p1) ** 2)


def normal_share(blocks: Blocks) -> PValue:
    from scipy.special import log_ndtr

    mean, variance = mean_runs_moments(blocks)
    return from_log(log_ndtr((mean_runs(blocks) - mean) / math.sqrt(variance)), "asymptotic")
