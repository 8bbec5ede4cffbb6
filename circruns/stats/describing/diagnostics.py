"""Quick tests: are the records independent, and could something else pass for the groups?"""

import math
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints, Vectors
from circruns.stats.pvalues import SEED, log_sum

NO_SPREAD = 1e-9


def fisher_log_p(hits: tuple[int, int], sizes: tuple[int, int]) -> float:
    """The log of Fisher's two-sided p for two shares. Importing SciPy's would delay the first circle."""
    (n1, n2), total = sizes, sum(hits)
    least = max(0, total - n2)
    k = np.arange(least, min(n1, total), dtype=np.float64)
    weights = np.append(0, np.cumsum(np.log((n1 - k) * (total - k) / ((k + 1) * (n2 - total + k + 1)))))
    return log_sum(weights[weights <= weights[hits[0] - least] + 1e-7]) - log_sum(weights)


def deviations(fractions: Floats) -> Vectors:
    """One sample's unit vectors less their mean."""
    vectors = np.exp(2j * np.pi * fractions)
    return np.asarray(vectors - vectors.mean())


def likeness(vectors: Vectors, clusters: Ints) -> float:
    """By how many standard errors the deviations in a cluster are more alike than any two."""
    sizes = np.bincount(clusters).astype(np.float64)
    parts = np.array([vectors.real, vectors.imag])
    products = sum((np.bincount(clusters, part) ** 2).sum() - part @ part for part in parts)
    variance = 2 * (sizes @ (sizes - 1)) * ((parts @ parts.T / len(vectors)) ** 2).sum()
    return float(products / math.sqrt(variance)) if variance > 1e-18 else 0.0


def persistence(fractions: Floats, blocks: Ints, measured: Floats | None = None) -> float:
    """By how many standard errors neighbours in a block point alike, about their block's mean.

    Rows in the order of a measurement are alike by its trend alone, so a curve in that is taken out too.
    """

    def centred(values: Floats) -> Floats:
        return np.asarray(values - (np.bincount(blocks, values) / np.bincount(blocks))[blocks])

    vectors = centred(np.cos(2 * np.pi * fractions)) + 1j * centred(np.sin(2 * np.pi * fractions))
    if measured is not None:
        along = (measured - measured.mean()) / (np.ptp(measured) or 1)
        curve = np.column_stack([centred(along), centred(along**2)])
        vectors -= curve @ np.linalg.lstsq(curve, vectors)[0]
    products = (vectors[1:] * vectors[:-1].conj()).real[np.diff(blocks) == 0]
    return float(products.sum() / max(math.sqrt(products @ products), 1e-9))


@dataclass(frozen=True, eq=False)
class Confounding:
    """`tallies` counts the sets of each group (a row) in each level. A set that is in several levels counts
    in each by the share of its records there.

    `uneven` is the p of the levels being shared alike between the groups, and `unlike` that of their values
    being alike within the groups. `bias` is what the two together add to the groups' χ².
    """

    tallies: Floats
    uneven: float
    unlike: float
    bias: float


def confounding(fractions: Floats, group_of: Ints, level_of: Ints, cluster_of: Ints) -> Confounding:
    """Each record has a group, a level and a set, which are numbered from 0 with no gaps.

    A set's records in one level form a cell, which counts once, by its mean.
    """
    _, firsts, cell_of = np.unique(
        cluster_of * (level_of.max() + 1) + level_of, return_index=True, return_inverse=True
    )
    groups, levels, clusters = group_of[firsts], level_of[firsts], cluster_of[firsts]
    shares = np.bincount(cell_of) / np.bincount(cluster_of)[clusters]
    tallies = _table(groups, levels, shares)
    sizes = tallies.sum(axis=1)
    excess = tallies - np.outer(sizes, tallies.sum(axis=0)) / sizes.sum()
    # For sets that each keep to one level, this is Pearson's χ².
    scaled = excess / np.sqrt(sizes / sizes.sum())[:, None]
    uneven = _tail(scaled, _scatter_of_shares(clusters, levels, shares), constraints=1)

    # Of the levels' totals, when the levels are dealt afresh within each group.
    cells = _table(groups, levels)
    covariance = np.diag(cells.sum(axis=0)) - cells.T / cells.sum(axis=1) @ cells
    inverse = np.linalg.pinv(covariance, 1e-9, hermitian=True)
    unlike, bias = 1.0, 0.0
    for order in (1, 2):
        parts = _whitened(np.exp(2j * np.pi * order * fractions), cell_of, groups)
        sums = np.array([np.bincount(levels, part) for part in parts], dtype=np.float64)
        sums = sums.reshape(len(parts), len(covariance))  # even if there are no parts
        # Among many levels, the difference that goes with the uneven sharing is easier to see on its own.
        feigned = sums @ inverse @ excess.T
        unlike = min(unlike, _tail(sums, covariance), _tail(feigned, excess @ inverse @ excess.T))
        bias = max(bias, (feigned**2 / sizes).sum())
    return Confounding(tallies, uneven, float(unlike), float(bias))


def _table(rows: Ints, columns: Ints, amounts: Floats | None = None) -> Floats:
    height, width = int(rows.max()) + 1, int(columns.max()) + 1
    sums = np.bincount(rows * width + columns, amounts, height * width)
    return sums.reshape(height, width).astype(np.float64)


def _scatter_of_shares(clusters: Ints, levels: Ints, shares: Floats) -> Floats:
    """The sums of squares and products of the sets' shares in the levels, about their means."""
    totals, count = np.bincount(levels, shares), int(clusters.max()) + 1
    if count == len(clusters):
        products = np.diag(totals)
    else:
        from scipy.sparse import csr_array

        by_cluster = csr_array((shares, (clusters, levels)))
        products = (by_cluster.T @ by_cluster).toarray()
    return np.asarray(products - np.outer(totals, totals) / count)


def _tail(rows: Floats, covariance: Floats, constraints: int = 0) -> float:
    """Of χ², for rows that each have this covariance, and are independent but for so many constraints."""
    from scipy.special import chdtrc

    variances, axes = np.linalg.eigh(covariance)
    kept = variances > 1e-6
    squares = (rows @ axes[:, kept]) ** 2 / variances[kept]
    return float(chdtrc(max((len(rows) - constraints) * kept.sum(), 1), squares.sum()))


def difference_in(ranks: Floats, groups: Ints, strata: Ints) -> float:
    """The p of Kruskal and Wallis's test, with the ranks dealt afresh within each class."""
    tallies = _table(strata, groups)
    sizes = np.maximum(tallies.sum(axis=1), 1)
    centred = ranks - (np.bincount(strata, ranks) / sizes)[strata]
    variances = np.bincount(strata, centred**2) / np.maximum(sizes - 1, 1)
    covariance = np.diag(variances @ tallies) - tallies.T * (variances / sizes) @ tallies
    scale = max(float(covariance.max()), NO_SPREAD)
    return _tail(np.bincount(groups, centred)[None] / np.sqrt(scale), covariance / scale)


def harmonics_within(fractions: Floats, cluster_of: Ints, groups: Ints) -> list[Floats]:
    """For the first two harmonics, the sets' means about their group's, in units of their spread."""
    return [_whitened(np.exp(2j * np.pi * order * fractions), cluster_of, groups) for order in (1, 2)]


def trend_with(ranks: Floats, harmonics: list[Floats], groups: Ints) -> float:
    """The smaller p of these harmonics, that they go with the sets' ranks within the groups."""
    centred = ranks - (np.bincount(groups, ranks) / np.bincount(groups))[groups]
    variance = np.array([[centred @ centred]])
    return min(_tail(parts @ centred[:, None], variance) for parts in harmonics)


def share_predicted(numbers: Floats, fractions: Floats) -> float:
    """R² of the numbers on the first two harmonics of the positions."""
    angles = 2 * np.pi * np.outer(fractions, (1, 2))
    predictors = np.hstack([np.cos(angles), np.sin(angles)])
    centred = numbers - numbers.mean()
    predictors -= predictors.mean(axis=0)
    fitted = predictors @ np.linalg.lstsq(predictors, centred)[0]
    return float(fitted @ fitted / (centred @ centred))


def mid_ranks(numbers: Floats) -> Floats:
    _, value_of, counts = np.unique(numbers, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(counts) - (counts - 1) / 2)[value_of])


def _whitened(vectors: np.ndarray, cluster_of: Ints, groups: Ints) -> Floats:
    """The sets' means less their group's, with a row of variance 1 for each direction that has any."""
    sizes = np.bincount(cluster_of)
    means = np.array([np.bincount(cluster_of, part) / sizes for part in (vectors.real, vectors.imag)])
    means -= np.array([np.bincount(groups, part) / np.bincount(groups) for part in means])[:, groups]
    variances, axes = np.linalg.eigh(means @ means.T / max(len(groups) - groups.max() - 1, 1))
    kept = variances > NO_SPREAD
    return np.asarray((axes[:, kept] / np.sqrt(variances[kept])).T @ means)


def spans_levels(individual_of: Ints | None, level_of: Ints) -> bool:
    """Is any individual in more than one level?"""
    if individual_of is None:
        return False
    own = np.zeros(individual_of.max() + 1, dtype=np.int64)
    own[individual_of] = level_of
    return bool((own[individual_of] != level_of).any())


def separation(fractions: Floats, levels: Ints) -> float:
    """From about 0 where the levels are mixed round the circle, to 1 where each keeps to its own arc."""
    in_order = levels[np.lexsort((np.random.default_rng(SEED).random(len(fractions)), fractions))]
    counts = np.bincount(levels)
    changes, fewest = int((in_order != np.roll(in_order, 1)).sum()), int((counts > 0).sum())
    by_chance = (len(levels) ** 2 - int(counts @ counts)) / max(len(levels) - 1, 1)
    return float(1 - (changes - fewest) / max(by_chance - fewest, 1))
