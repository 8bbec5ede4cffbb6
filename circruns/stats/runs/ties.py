"""The tie-averaged p-value: exact where possible, else sampled, else from its large-sample limit.

The statistic T is the mean number of runs over all orders of the ties, and the *share* is that of all
labellings of the same blocks with T at most the observed one (docs/method.md, "Ties"). For a sample of n,
T = 2 (n − clumping), so few runs is much clumping: see `statistics.clumping`.

`lowest` and `highest` are the paper's bounds, the p-values of the fewest and of the most runs.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.blocks import Blocks
from circruns.stats.pvalues import CERTAIN, SEED, UNSEEN, PValue, from_draws, from_log, from_ratio
from circruns.stats.relabelling.clusters import MOST_BLOCKS, clusters_of_blocks
from circruns.stats.relabelling.engine import Relabellings, at_least, by_block
from circruns.stats.relabelling.statistics import clumping, few_runs, mean_runs_of
from circruns.stats.relabelling.tails import log_gamma_tail
from circruns.stats.runs.orders import mean_runs

ShareMethod = Callable[[Blocks, PValue], PValue]  # finds the share, from the blocks and the upper bound

ALWAYS_EXACT = 40  # observations, up to which the exact pass has no budget
LARGEST_TOTAL = 1000  # observations in the exact pass, since the number of labellings must fit a float
STATE_BUDGET = 2_000_000  # states, not seconds, so that every machine picks the same method

DRAWS = 9999
FEWER_DRAWS = 1999  # where each draw is slow, or only a picture is made of them
SLOW_DRAW = 3000  # observations or blocks that one draw visits
QUICK_PICTURE = 100  # blocks, up to which a picture gets all the draws

SLIGHT_SKEW = 0.1  # up to here the limiting tail agrees with sampling down to 0.0001


def averaged_pvalue(
    blocks: Blocks, lowest: PValue, highest: PValue, find_share: ShareMethod | None = None
) -> PValue:
    """Return the share, held within the bounds."""
    if len(blocks) == 1:
        return CERTAIN
    if find_share is None:
        find_share = _best_share
    share = find_share(blocks, highest)
    if share.log10_pvalue < lowest.log10_pvalue:
        # Where no draw was as extreme, the true share may still be UNSEEN times the one given.
        is_limit = share.upper_limit and lowest.pvalue < UNSEEN * share.pvalue
        return replace(share, pvalue=lowest.pvalue, log10_pvalue=lowest.log10_pvalue, upper_limit=is_limit)
    if share.log10_pvalue > highest.log10_pvalue:
        return replace(share, pvalue=highest.pvalue, log10_pvalue=highest.log10_pvalue)
    return share


def _best_share(blocks: Blocks, highest: PValue) -> PValue:
    """Find the share by the method that the table in docs/method.md gives these blocks."""
    if _has_limit(blocks):
        return limiting_share(blocks)

    clusters = clusters_of_blocks(blocks)
    if len(blocks) <= MOST_BLOCKS:
        exact = exact_share(clusters.labels, clusters.block_sizes)
        if exact is not None:
            return exact
        relabellings = by_block(clusters)
    else:
        is_slow = min(blocks.n1, blocks.n2, len(blocks)) > SLOW_DRAW
        relabellings = Relabellings(clusters, draws=FEWER_DRAWS if is_slow else DRAWS, most=0)

    if relabellings.draws and highest.pvalue < 1 / (relabellings.draws + 1):
        return _as_upper_limit(highest)  # the draws could show nothing smaller
    if _is_sparse(blocks):
        return sparse_share(blocks, relabellings.draws)
    return relabellings.pvalue(few_runs)


def rough_share(blocks: Blocks, highest: PValue, needed: float) -> PValue | None:
    """Return the share of one pair among many, if it can be had quickly and without draws.

    The upper bound will do where it lies well below the p that is `needed` to pass their adjustment.
    """
    if blocks.total <= ALWAYS_EXACT:
        return exact_share(blocks.smaller, blocks.sizes)
    if highest.pvalue < needed / UNSEEN:
        return _as_upper_limit(highest)
    if _has_limit(blocks):
        return limiting_share(blocks)
    return None


def mean_runs_by_chance(blocks: Blocks) -> Floats:
    """Return equally likely values of T, for a picture of the distribution that the share comes from."""
    if len(blocks) == 1:
        return np.array([mean_runs(blocks)])
    if _has_limit(blocks):
        return _limiting_quantiles(blocks, DRAWS)
    if _is_sparse(blocks):
        n = min(blocks.n1, blocks.n2)
        return 2 * (n - _sparse_clumping(n, blocks.sizes, FEWER_DRAWS))
    draws = DRAWS if len(blocks) <= QUICK_PICTURE else FEWER_DRAWS
    [scores] = Relabellings(clusters_of_blocks(blocks), draws=draws, most=0).scores(mean_runs_of)
    return scores.relabelled


def _as_upper_limit(highest: PValue) -> PValue:
    return replace(highest, method="monte-carlo", upper_limit=True)


# The exact pass


def exact_share(counts: Ints, sizes: Ints) -> PValue | None:
    """Return the share for one sample's `counts` in blocks of these `sizes`, or None if it is too much work.

    The clumping has a term for each block, which depends only on its count and that of the block before. So
    dynamic programming can count the labellings block by block. It is quickest if the first block is the
    smallest.
    """
    total = int(sizes.sum())
    n = int(counts.sum())
    if total > LARGEST_TOTAL:
        return None
    m: list[int] = sizes.tolist()
    neighbours = [(m[i - 1], m[i]) for i in range(len(m))]
    scale = math.lcm(*(before * size for before, size in neighbours))  # makes every term a whole number

    budget = math.inf if total <= ALWAYS_EXACT else STATE_BUDGET
    openings = m[0] + 1  # the possible counts in the first block
    width = n + max(m) + 1  # values of `used`: a state can overshoot n by one block before it is dropped
    table_cells = openings * width * sum((before + 1) * (size + 1) for before, size in neighbours)
    most_clumping = scale * n
    fits_a_float = most_clumping < 2**53  # the tables of what is still to come must hold it exactly
    fits_a_key = most_clumping * openings * (max(m) + 1) * width < 2**63  # a whole state is one int64
    if table_cells > budget or not fits_a_float or not fits_a_key:
        return None

    terms = [_clumping_terms(before, size, scale) for before, size in neighbours]
    observed = sum(int(terms[i][counts[i - 1], counts[i]]) for i in range(len(m)))
    to_come = _clumping_to_come(m, terms, n=n, width=width)
    extreme = _count_extreme(m, terms, to_come, observed=observed, n=n, budget=budget)
    if extreme is None:
        return None
    return from_ratio(extreme, float(math.comb(total, n)))


class _States(NamedTuple):
    """The ways to label the blocks so far, with an entry in each array for each state."""

    opening: Ints  # the sample's count in the first block, on which the circle will close
    last: Ints  # its count in the latest block
    used: Ints  # its count in all blocks so far
    clumping: Ints  # scaled, and without the first block's term
    ways: Floats  # the number of labellings that lead here


class _Range(NamedTuple):
    """The clumping that is still to come, indexed by a state's (opening, last, used).

    Where the sample cannot be completed, `least` is infinite and `most` is minus that.
    """

    least: Floats
    most: Floats


def _clumping_terms(size_before: int, size: int, scale: int) -> Ints:
    """Return what a block adds, `scale` times a (a − 1) / m + a′ a / (m′ m), indexed by (a′, a).

    The block holds a of the sample among m, and the one before it a′ among m′.
    """
    count_before = np.arange(size_before + 1)[:, None]
    count = np.arange(size + 1)
    within = count * (count - 1) * (scale // size)
    between = count_before * count * (scale // (size_before * size))
    return within + between


def _clumping_to_come(m: list[int], terms: list[Ints], *, n: int, width: int) -> list[_Range]:
    """Return the range after each block, working backward from the last."""
    least = np.full((m[0] + 1, m[-1] + 1, width), np.inf)
    most = -least
    # After the last block all n must be used, and only the first block's term is left.
    least[:, :, n] = most[:, :, n] = terms[0].T
    ranges = [_Range(least, most)]
    for i in range(len(m) - 1, 0, -1):
        count = np.arange(m[i] + 1)[:, None]
        used_after = np.minimum(np.arange(width) + count, width - 1)
        # The axes are (opening, count in block i − 1, count in block i, used before block i).
        term = terms[i][None, :, :, None]
        least = (least[:, count, used_after][:, None] + term).min(axis=2)
        most = (most[:, count, used_after][:, None] + term).max(axis=2)
        ranges.append(_Range(least, most))
    return ranges[::-1]


def _count_extreme(
    m: list[int], terms: list[Ints], to_come: list[_Range], *, observed: int, n: int, budget: float
) -> float | None:
    """Count the labellings with at least the observed clumping. Return None past `budget` states.

    A state leaves the pass as soon as every way to finish it falls on the same side of the observed value.
    """
    count = np.arange(m[0] + 1)
    states = _States(
        opening=count, last=count, used=count, clumping=np.zeros_like(count), ways=_binomials(m[0])
    )
    extreme = 0.0
    unlabelled = sum(m)
    for i, (least, most) in enumerate(to_come):
        if i > 0:
            budget -= len(states.used) * (m[i] + 1)
            if budget < 0:
                return None
            states = _add_block(states, m[i], terms[i])
        unlabelled -= m[i]

        cell = np.ravel_multi_index((states.opening, states.last, states.used), least.shape)
        must_be_extreme = states.clumping + least.ravel()[cell] >= observed
        may_be_extreme = states.clumping + most.ravel()[cell] >= observed
        # States that cannot be completed count as extreme too, but have no ways to finish.
        ways_by_used = np.bincount(states.used[must_be_extreme], weights=states.ways[must_be_extreme])
        extreme += sum(
            ways_by_used[used] * float(math.comb(unlabelled, n - used))
            for used in np.flatnonzero(ways_by_used[: n + 1])
        )

        is_open = may_be_extreme & ~must_be_extreme
        if not is_open.any():
            break
        # An open state has less clumping than was observed, so one whole number can hold all of it.
        keys = cell[is_open] * observed + states.clumping[is_open]
        distinct_keys, ways = _sum_by_key(keys, states.ways[is_open])
        cell, clumping_so_far = np.divmod(distinct_keys, observed)
        opening, last, used = np.unravel_index(cell, least.shape)
        states = _States(opening, last, used, clumping_so_far, ways)
    return float(extreme)


def _add_block(states: _States, size: int, terms: Ints) -> _States:
    """Continue every state with every count that the next block can hold."""
    count = np.arange(size + 1)
    # Before they are flattened, the arrays have the shape (counts, states).
    return _States(
        opening=np.tile(states.opening, len(count)),
        last=np.repeat(count, len(states.used)),
        used=(count[:, None] + states.used).ravel(),
        clumping=(states.clumping + terms.T[:, states.last]).ravel(),
        ways=np.outer(_binomials(size), states.ways).ravel(),
    )


def _binomials(size: int) -> Floats:
    return np.array([float(math.comb(size, k)) for k in range(size + 1)])


def _sum_by_key(keys: Ints, weights: Floats) -> tuple[Ints, Floats]:
    """Return the distinct keys, and the sum of the weights of each."""
    order = np.argsort(keys, kind="stable")  # the quickest sort here, as the keys come in sorted stretches
    keys = keys[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[starts], np.add.reduceat(weights[order], starts)


# Draws for a small sample among very many blocks


def _is_sparse(blocks: Blocks) -> bool:
    """Is it quicker to place the observations of the smaller sample than to visit every block?"""
    return len(blocks) > max(MOST_BLOCKS, min(blocks.n1, blocks.n2) / 2)


def sparse_share(blocks: Blocks, draws: int) -> PValue:
    [observed] = clumping(blocks.smaller[:, None], blocks.sizes)
    null = _sparse_clumping(min(blocks.n1, blocks.n2), blocks.sizes, draws)
    return from_draws(int(at_least(null, observed).sum()), draws)


def _sparse_clumping(n: int, sizes: Ints, draws: int) -> Floats:
    """Return the clumping of each of `draws` random samples of n, from only the blocks that it occupies."""
    rng = np.random.default_rng(SEED)
    block_of = np.repeat(np.arange(len(sizes)), sizes)
    null = np.empty(draws)
    for draw in range(draws):
        sample = rng.choice(len(block_of), n, replace=False)
        occupied, counts = np.unique(block_of[sample], return_counts=True)
        proportions = counts / sizes[occupied]
        following = np.arange(1 - len(occupied), 1)  # indexes as np.roll(..., -1) would, but faster
        is_adjacent = (occupied[following] - occupied) % len(sizes) == 1
        next_proportions = proportions[following] * is_adjacent  # 0 where the next block is empty
        null[draw] = proportions @ (counts - 1 + next_proportions)
    return null


# The large-sample limit


def _has_limit(blocks: Blocks) -> bool:
    """Is sampling slow, and T close enough to its limiting distribution?"""
    return len(blocks) > MOST_BLOCKS and skewness(blocks) <= SLIGHT_SKEW


def limiting_share(blocks: Blocks) -> PValue:
    """Return the share by a gamma distribution with the mean, variance and skewness of T."""
    mean, variance = mean_runs_moments(blocks)
    z = (mean - mean_runs(blocks)) / math.sqrt(variance)
    return from_log(log_gamma_tail(z, skewness(blocks)), "asymptotic")


def _limiting_quantiles(blocks: Blocks, count: int) -> Floats:
    """Return so many evenly spaced quantiles of T, by the first term of the Cornish-Fisher expansion."""
    from scipy.special import ndtri

    mean, variance = mean_runs_moments(blocks)
    z = ndtri((np.arange(count) + 0.5) / count)
    skewed = z + skewness(blocks) * (z**2 - 1) / 6
    return np.asarray(mean - math.sqrt(variance) * skewed)


def mean_runs_moments(blocks: Blocks) -> tuple[float, float]:
    """Return the exact mean and variance of T over all labellings.

    With p1 the chance that two observations differ in their labels, and p2 that two separate pairs both do,

        mean = N p1
        variance = p2 (N² − 4N) + 2 N p1 − (N p1)² + p2 Σ (2 (m_i − 1) / m_i + 1 / (m_i m_{i+1})).
    """
    n1, n2, n = blocks.n1, blocks.n2, blocks.total
    m = blocks.sizes
    # Exact fractions, because the variance is a small difference of terms near N².
    p1 = Fraction(2 * n1 * n2, n * (n - 1))
    p2 = Fraction(4 * n1 * (n1 - 1) * n2 * (n2 - 1), n * (n - 1) * (n - 2) * (n - 3))
    from_totals = p2 * (n * n - 4 * n) + 2 * n * p1 - (n * p1) ** 2
    over_blocks = (2 * (m - 1) / m + 1 / (m * np.roll(m, -1))).sum()
    return float(n * p1), float(from_totals) + float(p2) * float(over_blocks)


def skewness(blocks: Blocks) -> float:
    """Return how far T leans toward few runs in large samples, where the labels are like independent coins.

    T is a quadratic form in the labels, with weight 1/m for two observations in a block of m and 1/(2 m m′)
    for two in neighbouring blocks. Its variance sums the squared weights, and its third cumulant the cubed
    weights and their products round triangles of observations.
    """
    n1, n2, m = blocks.n1, blocks.n2, blocks.sizes
    within = 1 / m
    within_next = np.roll(within, -1)
    between = within * within_next / 2
    cubes_within = (1 - within) * within  # m (m − 1) ordered pairs, each with 1/m³

    squares = (1 - within + between).sum()
    cubes = (cubes_within + between**2).sum()
    triangles = (cubes_within * (m - 2) + 1.5 * between * (2 - within - within_next)).sum()
    squared_skewness_of_a_label = (n1 - n2) ** 2 / (n1 * n2)
    return float((4 * squared_skewness_of_a_label * cubes + 8 * triangles) / (2 * squares) ** 1.5)
