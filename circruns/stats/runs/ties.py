"""The tie-averaged p-value: exact where possible, else sampled, else from its large-sample limit.

Fewer runs means more clumping (see `statistics.clumping`), a sum of one term per block and one per pair of
neighbours. A pass over the blocks carries states of (count in the opening block, count in the last
block, total used, clumping so far as a whole number). A state leaves the pass as soon as every way to
finish it falls on the same side of the observed value.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.stats.blocks import Blocks
from circruns.stats.pvalues import CERTAIN, SEED, UNSEEN, PValue, from_draws, from_log, from_ratio
from circruns.stats.relabelling.clusters import MOST_BLOCKS, clusters_of_blocks
from circruns.stats.relabelling.engine import Relabellings, at_least, by_block
from circruns.stats.relabelling.statistics import clumping, few_runs, mean_runs_of
from circruns.stats.relabelling.tails import log_gamma_tail
from circruns.stats.runs.orders import mean_runs

Share = Callable[[Blocks, PValue], PValue]  # from the blocks and the upper bound

SLIGHT_SKEW = 0.1  # up to here the limiting tail agrees with sampling down to 0.0001
MANY_PLACED = 3000  # observations or blocks that one draw visits
DRAWS, FEWER_DRAWS = 9999, 1999

ALWAYS_EXACT = 40
LARGEST_TOTAL = 1000  # the number of labellings must fit a float
STATE_BUDGET = 2_000_000  # states, not seconds, so that every machine picks the same method


def averaged_pvalue(blocks: Blocks, lowest: PValue, highest: PValue, estimate: Share | None = None) -> PValue:
    """The share of labellings with no more runs on average than observed, held within the bounds."""
    if len(blocks) == 1:
        return CERTAIN
    share = (estimate or _share)(blocks, highest)
    if share.log10_pvalue < lowest.log10_pvalue:
        is_open = share.upper_limit and lowest.pvalue < UNSEEN * share.pvalue
        return replace(share, pvalue=lowest.pvalue, log10_pvalue=lowest.log10_pvalue, upper_limit=is_open)
    if share.log10_pvalue > highest.log10_pvalue:
        return replace(share, pvalue=highest.pvalue, log10_pvalue=highest.log10_pvalue)
    return share


def _share(blocks: Blocks, highest: PValue) -> PValue:
    if _has_limit(blocks):
        return limiting_share(blocks)
    clusters, chosen = clusters_of_blocks(blocks), min(blocks.n1, blocks.n2)
    if len(blocks) > MOST_BLOCKS:
        relabellings = Relabellings(
            clusters, FEWER_DRAWS if min(chosen, len(blocks)) > MANY_PLACED else DRAWS, 0
        )
    elif exact := exact_share(clusters.labels, clusters.block_sizes):
        return exact
    else:
        relabellings = by_block(clusters)
    if relabellings.draws and highest.pvalue < 1 / (relabellings.draws + 1):
        return _as_bound(highest)
    return sparse_share(blocks, relabellings.draws) if _is_sparse(blocks) else relabellings.pvalue(few_runs)


def rough_share(blocks: Blocks, highest: PValue, needed: float) -> PValue | None:
    """For one pair among many: what can be had quickly, and without draws."""
    if blocks.total <= ALWAYS_EXACT:
        return exact_share(blocks.smaller, blocks.sizes)
    if highest.pvalue < needed / UNSEEN:
        return _as_bound(highest)
    return limiting_share(blocks) if _has_limit(blocks) else None


def _as_bound(highest: PValue) -> PValue:
    return replace(highest, method="monte-carlo", upper_limit=True)


def _has_limit(blocks: Blocks) -> bool:
    return len(blocks) > MOST_BLOCKS and skewness(blocks) <= SLIGHT_SKEW


def _is_sparse(blocks: Blocks) -> bool:
    return len(blocks) > max(MOST_BLOCKS, min(blocks.n1, blocks.n2) / 2)


def sparse_share(blocks: Blocks, draws: int) -> PValue:
    [observed] = clumping(blocks.smaller[:, None], blocks.sizes)
    values = _sparse_clumping(min(blocks.n1, blocks.n2), blocks.sizes, draws)
    return from_draws(int(at_least(values, observed).sum()), draws)


def mean_runs_by_chance(blocks: Blocks) -> Floats:
    """Equally likely values of T, to draw the distribution that the averaged p-value comes from."""
    chosen = min(blocks.n1, blocks.n2)
    if len(blocks) == 1:
        return np.array([mean_runs(blocks)])
    if _has_limit(blocks):
        return limiting_quantiles(blocks, DRAWS)
    if _is_sparse(blocks):
        return 2 * (chosen - _sparse_clumping(chosen, blocks.sizes, FEWER_DRAWS))
    relabellings = Relabellings(clusters_of_blocks(blocks), DRAWS if len(blocks) <= 100 else FEWER_DRAWS, 0)
    return relabellings.scores(mean_runs_of)[0].relabelled


def _sparse_clumping(chosen: int, sizes: Ints, draws: int) -> Floats:
    """Sample labellings by placing the few observations of one sample, not by visiting every block."""
    rng = np.random.default_rng(SEED)
    block_of = np.repeat(np.arange(len(sizes)), sizes)
    values = np.empty(draws)
    for draw in range(draws):
        occupied, held = np.unique(
            block_of[rng.choice(len(block_of), chosen, replace=False)], return_counts=True
        )
        shares = held / sizes[occupied]
        following = np.arange(1 - len(occupied), 1)
        beside = (occupied[following] - occupied) % len(sizes) == 1
        values[draw] = shares @ (held - 1 + beside * shares[following])
    return values


def exact_share(counts: Ints, sizes: Ints) -> PValue | None:
    """None where the pass would exceed its budget. It is quickest when the first block is the smallest."""
    total, chosen = int(sizes.sum()), int(counts.sum())
    if total > LARGEST_TOTAL:
        return None
    m: list[int] = sizes.tolist()
    budget = math.inf if total <= ALWAYS_EXACT else STATE_BUDGET
    scale = math.lcm(*(m[i - 1] * m[i] for i in range(len(m))))
    shape = (m[0] + 1, max(m) + 1, chosen + max(m) + 1)
    table_cells = shape[0] * shape[2] * sum((m[i - 1] + 1) * (m[i] + 1) for i in range(len(m)))
    if table_cells > budget or scale * chosen * math.prod(shape) >= 2**63 or scale * chosen >= 2**53:
        return None

    terms = [_terms(m[i - 1], m[i], scale) for i in range(len(m))]
    observed = sum(int(terms[i][counts[i - 1], counts[i]]) for i in range(len(m)))
    extreme = _count_extreme(m, terms, _completions(m, terms, chosen), observed, chosen, budget)
    return None if extreme is None else from_ratio(extreme, float(math.comb(total, chosen)))


def _terms(before: int, size: int, scale: int) -> Ints:
    """The clumping that a block adds, by the count in the block before it and its own."""
    previous, own = np.arange(before + 1)[:, None], np.arange(size + 1)
    return own * (own - 1) * (scale // size) + previous * own * (scale // (before * size))


def _completions(m: list[int], terms: list[Ints], chosen: int) -> list[tuple[Floats, Floats]]:
    """After each block, the least and the most clumping still to come, by (opening, last, used)."""
    width = chosen + max(m) + 1
    least = np.full((m[0] + 1, m[-1] + 1, width), np.inf)
    most = -least
    least[:, :, chosen] = most[:, :, chosen] = terms[0].T  # the circle closes on the opening block
    tables = [(least, most)]
    for i in range(len(m) - 1, 0, -1):
        own = np.arange(m[i] + 1)[:, None]
        used = np.minimum(np.arange(width) + own, width - 1)
        added = terms[i][None, :, :, None]
        least = (least[:, own, used][:, None] + added).min(axis=2)
        most = (most[:, own, used][:, None] + added).max(axis=2)
        tables.append((least, most))
    return tables[::-1]


def _count_extreme(
    m: list[int],
    terms: list[Ints],
    completions: list[tuple[Floats, Floats]],
    observed: int,
    chosen: int,
    budget: float,
) -> float | None:
    opening = last = used = np.arange(m[0] + 1)
    clump = np.zeros(m[0] + 1, dtype=np.int64)
    weight = _binomials(m[0])
    extreme, left = 0.0, sum(m)
    for i, (least, most) in enumerate(completions):
        if i > 0:
            own = np.arange(m[i] + 1)
            budget -= len(used) * len(own)
            if budget < 0:
                return None
            clump = (clump + terms[i].T[:, last]).ravel()
            weight = np.outer(_binomials(m[i]), weight).ravel()
            opening, last = np.tile(opening, len(own)), np.repeat(own, len(used))
            used = (own[:, None] + used).ravel()
        left -= m[i]
        cell = np.ravel_multi_index((opening, last, used), least.shape)
        certain = clump + least.ravel()[cell] >= observed
        # States that cannot be completed look certain too, but have no ways to finish.
        settled = np.bincount(used[certain], weight[certain], chosen + 1)[: chosen + 1]
        extreme += sum(settled[u] * float(math.comb(left, chosen - u)) for u in np.flatnonzero(settled))
        open_states = ~certain & (clump + most.ravel()[cell] >= observed)
        if not open_states.any():
            break
        keys, weight = _merge(cell[open_states] * observed + clump[open_states], weight[open_states])
        cell, clump = np.divmod(keys, observed)
        opening, last, used = np.unravel_index(cell, least.shape)
    return float(extreme)


def _binomials(size: int) -> Floats:
    return np.array([float(math.comb(size, k)) for k in range(size + 1)])


def _merge(keys: Ints, weights: Floats) -> tuple[Ints, Floats]:
    order = np.argsort(keys, kind="stable")  # the keys arrive in long sorted stretches
    keys = keys[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    return keys[starts], np.add.reduceat(weights[order], starts)


def mean_runs_moments(blocks: Blocks) -> tuple[float, float]:
    """The mean and variance of T over all labellings."""
    mean, variance = moments(blocks.n1, blocks.n2, blocks.sizes, np.roll(blocks.sizes, -1))
    return mean, float(variance)


def skewness(blocks: Blocks) -> float:
    return float(skew(blocks.n1, blocks.n2, blocks.sizes, np.roll(blocks.sizes, -1)))


def limiting_share(blocks: Blocks) -> PValue:
    mean, variance = mean_runs_moments(blocks)
    return from_log(
        log_gamma_tail((mean - mean_runs(blocks)) / math.sqrt(variance), skewness(blocks)), "asymptotic"
    )


def moments(n1: int, n2: int, sizes: Ints, following: Ints, where: Bools | bool = True) -> tuple[float, Any]:
    """The last axis runs over the blocks, or those `where` says. `following` is the size of the next."""
    n = n1 + n2
    p1 = Fraction(2 * n1 * n2, n * (n - 1))
    p2 = Fraction(4 * n1 * (n1 - 1) * n2 * (n2 - 1), n * (n - 1) * (n - 2) * (n - 3))
    s = (2 * (sizes - 1) / sizes + 1 / (sizes * following)).sum(axis=-1, where=where)
    # Fractions, because this is a small difference of terms near N squared.
    return float(n * p1), float(p2 * (n * n - 4 * n) + 2 * n * p1 - (n * p1) ** 2) + float(p2) * s


def skew(n1: int, n2: int, sizes: Ints, following: Ints, where: Bools | bool = True) -> Any:
    """How far T leans towards few runs, taking the labels as independent coins. Arguments as in `moments`.

    T is a quadratic form in the labels, with weight 1/m for two observations in a block of m and 1/(2 m m')
    for two in neighbouring blocks. Its third cumulant sums cubed weights and triangles of weights.
    """
    own, after = 1 / sizes, 1 / following
    between, pairs = own * after / 2, (1 - own) * own
    squares = (1 - own + between).sum(axis=-1, where=where)
    cubes = (pairs + between**2).sum(axis=-1, where=where)
    triangles = (pairs * (sizes - 2) + 1.5 * between * (2 - own - after)).sum(axis=-1, where=where)
    return (4 * (n1 - n2) ** 2 / (n1 * n2) * cubes + 8 * triangles) / (2 * squares) ** 1.5


def limiting_quantiles(blocks: Blocks, count: int) -> Floats:
    from scipy.special import ndtri

    (mean, variance), normal = mean_runs_moments(blocks), ndtri((np.arange(count) + 0.5) / count)
    return np.asarray(mean - math.sqrt(variance) * (normal + skewness(blocks) * (normal**2 - 1) / 6))
