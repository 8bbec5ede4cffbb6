"""Quick tests: are the records independent, and could something else pass for the groups?"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from circruns.arrays import Floats, Ints, Vectors
from circruns.stats.pvalues import SEED, log_sum

NO_SPREAD = 1e-9
NO_VARIANCE = 1e-6  # of a sum of counts, or of standardised values
HARMONICS = (1, 2)


def fisher_log_p(hits: tuple[int, int], sizes: tuple[int, int]) -> float:
    """The log of Fisher's two-sided p for two shares. Importing SciPy's would delay the first circle."""
    n1, n2 = sizes
    total = sum(hits)
    fewest = max(0, total - n2)  # hits in the first sample
    k = np.arange(fewest, min(n1, total), dtype=np.float64)
    ratios = (n1 - k) * (total - k) / ((k + 1) * (n2 - total + k + 1))  # of the chance of k + 1 to that of k
    log_weights = np.append(0, np.cumsum(np.log(ratios)))
    is_as_rare = log_weights <= log_weights[hits[0] - fewest] + 1e-7
    return log_sum(log_weights[is_as_rare]) - log_sum(log_weights)


def deviations(fractions: Floats) -> Vectors:
    """One sample's unit vectors less their mean."""
    vectors = np.exp(2j * np.pi * fractions)
    return np.asarray(vectors - vectors.mean())


def likeness(vectors: Vectors, cluster_of: Ints) -> float:
    """By how many standard errors the deviations in a cluster are more alike than any two."""
    sizes = np.bincount(cluster_of).astype(np.float64)
    parts = np.array([vectors.real, vectors.imag])
    # The square of a cluster's sum, less its records' own squares, leaves the products of its pairs.
    products = sum((np.bincount(cluster_of, weights=part) ** 2).sum() - part @ part for part in parts)
    covariance = parts @ parts.T / len(vectors)
    variance = 2 * (sizes @ (sizes - 1)) * (covariance**2).sum()
    if variance <= NO_SPREAD**2:
        return 0.0
    return float(products / math.sqrt(variance))


def persistence(fractions: Floats, stretch_of: Ints, measured: Floats | None = None) -> float:
    """By how many standard errors neighbours in a stretch of rows point alike, about their stretch's mean.

    Rows in the order of a measurement are alike by its trend alone, so a curve in that is taken out too.
    """
    angles = 2 * np.pi * fractions
    vectors = _centred(np.cos(angles), stretch_of) + 1j * _centred(np.sin(angles), stretch_of)
    if measured is not None:
        along = (measured - measured.mean()) / (np.ptp(measured) or 1)
        parabola = np.column_stack([_centred(along, stretch_of), _centred(along**2, stretch_of)])
        vectors -= parabola @ np.linalg.lstsq(parabola, vectors)[0]
    are_neighbours = np.diff(stretch_of) == 0
    products = (vectors[1:] * vectors[:-1].conj()).real[are_neighbours]
    return float(products.sum() / max(math.sqrt(products @ products), NO_SPREAD))


class LevelDifference(NamedTuple):
    pvalue: float  # of the levels' values being alike within the groups
    bias: float  # what that difference and the uneven sharing together add to the groups' χ²


class Confounding:
    """Could a second factor pass for the groups? Each test is made when first asked for.

    Each record has a group, a level and a cluster, which are numbered from 0 with no gaps. A cluster's
    records in one level form a cell. `tallies` counts the clusters of each group (a row) in each level, and
    one that is in several levels by the share of its records there.
    """

    def __init__(self, fractions: Floats, group_of: Ints, level_of: Ints, cluster_of: Ints) -> None:
        cell_keys = cluster_of * (level_of.max() + 1) + level_of
        _, first_records, cell_of = np.unique(cell_keys, return_index=True, return_inverse=True)
        self._fractions = fractions
        self._cell_of = cell_of
        # These have an entry for each cell.
        self._groups = group_of[first_records]
        self._levels = level_of[first_records]
        self._clusters = cluster_of[first_records]
        self._shares = np.bincount(cell_of) / np.bincount(cluster_of)[self._clusters]

        self.tallies = _cross_table(self._groups, self._levels, self._shares)
        self._sizes = self.tallies.sum(axis=1)
        self._excess = self.tallies - np.outer(self._sizes, self.tallies.sum(axis=0)) / self._sizes.sum()

    @cached_property
    def uneven(self) -> float:
        """The p of the groups sharing the levels alike. Where no cluster spans levels, it is Pearson's."""
        scaled_excess = self._excess / np.sqrt(self._sizes / self._sizes.sum())[:, None]
        scatter = _scatter_of_shares(self._clusters, self._levels, self._shares)
        return _chi_square_p(scaled_excess, scatter, constraints=1)

    @cached_property
    def difference(self) -> LevelDifference:
        """How the values differ between the levels, by either harmonic. A cell counts once, by its mean."""
        # The covariance of the levels' totals, when the levels are dealt afresh within each group.
        cells = _cross_table(self._groups, self._levels)
        covariance = np.diag(cells.sum(axis=0)) - cells.T / cells.sum(axis=1) @ cells
        inverse = np.linalg.pinv(covariance, 1e-9, hermitian=True)
        excess = self._excess
        pvalue = 1.0
        bias = 0.0
        for parts in harmonics_within(self._fractions, self._cell_of, self._groups):
            totals = np.array([np.bincount(self._levels, weights=part) for part in parts], dtype=np.float64)
            totals = totals.reshape(len(parts), len(covariance))  # even if there are no parts
            # Among many levels, the difference that goes with the uneven sharing is easier to see on its own.
            feigned = totals @ inverse @ excess.T
            p_of_any = _chi_square_p(totals, covariance)
            p_of_feigned = _chi_square_p(feigned, excess @ inverse @ excess.T)
            pvalue = min(pvalue, p_of_any, p_of_feigned)
            bias = max(bias, float((feigned**2 / self._sizes).sum()))
        return LevelDifference(pvalue, bias)


def _scatter_of_shares(clusters: Ints, levels: Ints, shares: Floats) -> Floats:
    """The sums of squares and products of the clusters' shares in the levels, about their means."""
    totals = np.bincount(levels, weights=shares)
    count = int(clusters.max()) + 1
    if count == len(clusters):  # each is in one level
        products = np.diag(totals)
    else:
        from scipy.sparse import csr_array

        by_cluster = csr_array((shares, (clusters, levels)))
        products = (by_cluster.T @ by_cluster).toarray()
    return np.asarray(products - np.outer(totals, totals) / count)


def spans_levels(individual_of: Ints | None, level_of: Ints) -> bool:
    """Is any individual in more than one level?"""
    if individual_of is None:
        return False
    last_level = np.zeros(individual_of.max() + 1, dtype=np.int64)
    last_level[individual_of] = level_of
    return bool((last_level[individual_of] != level_of).any())


def separation(fractions: Floats, level_of: Ints) -> float:
    """From about 0 where the levels are mixed round the circle, to 1 where each keeps to its own arc."""
    total = len(level_of)
    tie_breaks = np.random.default_rng(SEED).random(total)
    in_order = level_of[np.lexsort((tie_breaks, fractions))]
    runs = int((in_order != np.roll(in_order, 1)).sum())
    sizes = np.bincount(level_of)
    fewest_runs = int(np.count_nonzero(sizes))
    expected_runs = (total**2 - int(sizes @ sizes)) / max(total - 1, 1)
    return float(1 - (runs - fewest_runs) / max(expected_runs - fewest_runs, 1))


def mid_ranks(numbers: Floats) -> Floats:
    _, value_of, counts = np.unique(numbers, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(counts) - (counts - 1) / 2)[value_of])


def difference_in(ranks: Floats, groups: Ints, strata: Ints) -> float:
    """The p of Kruskal and Wallis's test, with the ranks dealt afresh within each stratum."""
    tallies = _cross_table(strata, groups)
    sizes = np.maximum(tallies.sum(axis=1), 1)
    centred = ranks - (np.bincount(strata, weights=ranks) / sizes)[strata]
    variances = np.bincount(strata, weights=centred**2) / np.maximum(sizes - 1, 1)
    covariance = np.diag(variances @ tallies) - tallies.T * (variances / sizes) @ tallies
    totals = np.bincount(groups, weights=centred)
    scale = max(float(covariance.max()), NO_SPREAD)  # so that NO_VARIANCE means the same for any ranks
    return _chi_square_p(totals[None] / np.sqrt(scale), covariance / scale)


def harmonics_within(fractions: Floats, cluster_of: Ints, groups: Ints) -> list[Floats]:
    """For each harmonic, the clusters' means about their group's, in units of their spread."""
    return [_whitened(np.exp(2j * np.pi * order * fractions), cluster_of, groups) for order in HARMONICS]


def _whitened(vectors: Vectors, cluster_of: Ints, groups: Ints) -> Floats:
    """The clusters' means less their group's, with a row of variance 1 for each direction that has any."""
    means = np.array([_centred(_means(part, cluster_of), groups) for part in (vectors.real, vectors.imag)])
    freedom = max(len(groups) - (groups.max() + 1), 1)
    variances, axes = np.linalg.eigh(means @ means.T / freedom)
    kept = variances > NO_SPREAD
    return np.asarray((axes[:, kept] / np.sqrt(variances[kept])).T @ means)


def trend_with(ranks: Floats, harmonics: list[Floats], groups: Ints) -> float:
    """The smaller p of these harmonics, that they go with the clusters' ranks within the groups."""
    centred = _centred(ranks, groups)
    variance = np.array([[centred @ centred]])
    return min(_chi_square_p(parts @ centred[:, None], variance) for parts in harmonics)


def share_predicted(numbers: Floats, fractions: Floats) -> float:
    """R² of the numbers on the harmonics of the positions."""
    angles = 2 * np.pi * np.outer(fractions, HARMONICS)
    predictors = np.hstack([np.cos(angles), np.sin(angles)])
    predictors -= predictors.mean(axis=0)
    centred = numbers - numbers.mean()
    fitted = predictors @ np.linalg.lstsq(predictors, centred)[0]
    return float(fitted @ fitted / (centred @ centred))


def _means(values: Floats, codes: Ints) -> Floats:
    """Of the values that have each code."""
    return np.asarray(np.bincount(codes, weights=values) / np.bincount(codes))


def _centred(values: Floats, codes: Ints) -> Floats:
    """Each less the mean of those with its code."""
    return np.asarray(values - _means(values, codes)[codes])


def _cross_table(rows: Ints, columns: Ints, amounts: Floats | None = None) -> Floats:
    height = int(rows.max()) + 1
    width = int(columns.max()) + 1
    sums = np.bincount(rows * width + columns, weights=amounts, minlength=height * width)
    return sums.reshape(height, width).astype(np.float64)


def _chi_square_p(rows: Floats, covariance: Floats, constraints: int = 0) -> float:
    """For rows that each have this covariance, and are independent but for so many constraints."""
    from scipy.special import chdtrc

    variances, axes = np.linalg.eigh(covariance)
    kept = variances > NO_VARIANCE
    squares = (rows @ axes[:, kept]) ** 2 / variances[kept]
    freedom = (len(rows) - constraints) * kept.sum()
    return float(chdtrc(max(freedom, 1), squares.sum()))
