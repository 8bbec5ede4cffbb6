"""Sums over each group's clusters, for a whole batch of relabellings. Every statistic is made of them.

They have a column for each relabelling and group. Of two groups the second says it all, so there they have
one column for each relabelling.
"""

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.relabelling.clusters import Clusters
from circruns.stats.relabelling.engine import Batch, Score


def summed(clusters: Clusters, features: Floats | Ints) -> Score:
    """Each row of `features` has a number for every cluster, and gives a row of sums."""
    sums = _row_sums(clusters, features.astype(np.float64))
    if np.ptp(features) == 0:  # every relabelling gives each group as many clusters, so the first says it all
        return lambda labels: np.tile(sums(labels[:, :1]), labels.shape[1])
    return sums


def _row_sums(clusters: Clusters, matrix: Floats) -> Score:
    if clusters.groups == 2:
        return lambda labels: matrix @ labels
    rows, members = np.indices(matrix.shape).reshape(2, -1)
    return _tallied(clusters, rows, members, matrix.ravel())


def summed_within(clusters: Clusters, rows: Ints, members: Ints, amounts: Floats) -> Score:
    """As `summed`, for sparse features: cluster `members[i]` has `amounts[i]` in row `rows[i]`."""
    if clusters.groups > 2:
        return _tallied(clusters, rows, members, amounts)
    from scipy.sparse import csr_array

    matrix = csr_array((amounts, (rows, members)), shape=(rows[-1] + 1, len(clusters)))
    return lambda labels: matrix @ labels


def _tallied(clusters: Clusters, rows: Ints, members: Ints, amounts: Floats) -> Score:
    """Each amount goes to its row, in the column of its cluster's group. The rows are in order."""
    height = rows[-1] + 1

    def sums(labels: Batch) -> Floats:
        relabellings = labels.shape[1]
        width = relabellings * clusters.groups
        columns = labels + np.arange(0, width, clusters.groups)
        cells = columns[members] + width * rows[:, None]
        added = np.bincount(cells.ravel(), weights=np.repeat(amounts, relabellings), minlength=height * width)
        return added.reshape(-1, width).astype(np.float64, copy=False)

    return sums


def over_groups(clusters: Clusters, terms: Floats) -> Floats:
    """Adds each relabelling's terms. Of two groups, the first must have the same term as the second."""
    if clusters.groups == 2:
        return 2 * terms
    return np.asarray(terms.reshape(-1, clusters.groups).sum(axis=1))


def between_groups(clusters: Clusters, totals: Score, weights: Floats | Ints) -> Score:
    """Σ |t_g|² / W_g, where the groups' `totals` t_g add up to zero, and W_g sums their `weights`."""
    group_weights = summed(clusters, weights[None])
    # With copies, a cluster stands for a block of records, each of weight 1.
    total_weight = float(weights.sum() if clusters.copies is None else clusters.copies.sum())

    def score(labels: Batch) -> Floats:
        t = totals(labels)
        squares = np.einsum("ij,ij->j", t, t)
        [weight] = group_weights(labels)
        if clusters.groups == 2:  # both have the same |t|, so 1/W_1 + 1/W_2 is taken in one step
            return np.asarray(squares / (weight * (1 - weight / total_weight)))
        return over_groups(clusters, squares / weight)

    return score
