"""The runs, Watson's U² and the harmonics, for any groups and clusters.

The runs and U² are quadratic in the labels, and can be scored in two ways. With few clusters and many blocks,
the clusters' parts in them are worked out once. Otherwise each relabelling is counted into the blocks.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from circruns.arrays import Floats, Ints, Vectors
from circruns.stats.blocks import merged_block_of_records
from circruns.stats.relabelling.clusters import MOST_BLOCKS, Clusters
from circruns.stats.relabelling.engine import Batch, Score, Statistic, observed_batch
from circruns.stats.relabelling.sums import between_groups, over_groups, summed, summed_within

DENSE_SPEED = 20  # about this many dense multiplications take the time of one sparse one
SLOWER_FOR_MORE = 10  # times, as more than two groups are no one matrix product
PASSES = 4  # over the blocks, to score a relabelling from its counts
SMALL_CELLS = 10_000  # blocks x clusters; setting up a sparse matrix would take longer than using it
UNMERGED_CELLS = 4_000_000  # blocks x clusters
NO_LENGTH = 1e-9  # a mean, or a spread, that is rounding error


def observed(statistic: Statistic, clusters: Clusters) -> float:
    score = clusters.prepared(statistic)
    return float(score(observed_batch(clusters))[0])


def _dense_cost(clusters: Clusters, rows: int) -> float:
    """Of scoring one relabelling by a dense matrix with so many rows, and a column for each cluster."""
    speed = DENSE_SPEED if clusters.groups == 2 else DENSE_SPEED / SLOWER_FOR_MORE
    return len(clusters) * rows / speed


def _counting_cost(clusters: Clusters, blocks: int) -> int:
    """Of counting one relabelling into so many blocks, and scoring the counts."""
    entries = min(len(clusters.cluster_of), len(clusters) * blocks)
    return entries + PASSES * blocks * (clusters.groups - 1)


def _counted_by_block(clusters: Clusters, block_of: Ints) -> Score:
    """The groups' records, with a row for each block."""
    if clusters.copies is not None:
        return lambda labels: labels
    if clusters.groups == 2:
        matrix = _block_table(clusters, block_of, 1.0)
        return lambda labels: matrix @ labels
    cells, counts = np.unique(block_of * len(clusters) + clusters.cluster_of, return_counts=True)
    blocks, members = np.divmod(cells, len(clusters))
    return summed_within(clusters, blocks, members, counts.astype(np.float64))


def _block_table(clusters: Clusters, block_of: Ints, amounts: float | Floats, *, dense: bool = False) -> Any:
    """The records' amounts, summed by block (a row) and cluster. A large one is sparse, unless `dense`."""
    of_records = np.broadcast_to(amounts, len(block_of))
    cells = (int(block_of.max()) + 1) * len(clusters)
    if dense or cells <= SMALL_CELLS:
        cell_of = block_of * len(clusters) + clusters.cluster_of
        return np.bincount(cell_of, weights=of_records, minlength=cells).reshape(-1, len(clusters))
    from scipy.sparse import csr_array

    return csr_array((of_records, (block_of, clusters.cluster_of)))


def few_runs(clusters: Clusters) -> Score:
    """−T / E, since the groups' sizes, and so the expected runs E, vary with the labels."""
    if len(clusters.fractions) == 1:
        return lambda labels: -np.ones(labels.shape[1])
    mean_runs = mean_runs_of(clusters)
    group_sizes = summed(clusters, clusters.sizes[None])
    total = int(clusters.block_sizes.sum())

    def score(labels: Batch) -> Floats:
        [sizes] = group_sizes(labels)
        # E is Σ n (N − n) / (N − 1), over the groups.
        return -mean_runs(labels) * (total - 1) / over_groups(clusters, sizes * (total - sizes))

    return score


def mean_runs_of(clusters: Clusters) -> Score:
    """T: the number of runs, averaged over the orders of tied values."""
    if clusters.copies is not None:
        return _runs_from_counts(clusters)
    sizes = clusters.block_sizes
    # A cluster can neighbour only those in its own block and the next, which bounds a sparse matrix.
    sparse_cost = 2 * float(np.square(np.minimum(sizes, len(clusters)), dtype=np.float64).sum())
    if min(sparse_cost, _dense_cost(clusters, len(clusters))) > _counting_cost(clusters, len(sizes)):
        return _runs_from_counts(clusters)
    return _runs_from_neighbours(clusters)


def _runs_from_counts(clusters: Clusters) -> Score:
    counts = _counted_by_block(clusters, clusters.block_of)
    sizes = clusters.block_sizes
    if clusters.groups > 2:
        total = int(sizes.sum())
        return lambda labels: total - over_groups(clusters, clumping(counts(labels), sizes))
    # Two groups have as many runs each.
    second_size = summed(clusters, clusters.sizes[None])
    return lambda labels: 2 * (second_size(labels)[0] - clumping(counts(labels), sizes))


def _runs_from_neighbours(clusters: Clusters) -> Score:
    """A record starts a run unless it follows one of its own group.

    `neighbours[i, j]` is how often a record of cluster i is followed by one of cluster j, on average. Its
    diagonal also pairs each record with itself, by the record's share of its block, which is taken off again.
    """
    sizes = clusters.block_sizes
    counts = _block_table(clusters, clusters.block_of, 1.0)
    shares = _block_table(clusters, clusters.block_of, 1 / sizes[clusters.block_of])
    next_block = np.roll(np.arange(len(sizes)), -1)
    neighbours = shares.T @ (counts + shares[next_block])
    if clusters.groups > 2:
        from scipy.sparse import coo_array, triu

        pairs = triu(coo_array(neighbours + neighbours.T), k=1, format="coo")
        if_all_differ = int(sizes.sum()) + len(sizes) - neighbours.diagonal().sum()
        return lambda labels: if_all_differ - pairs.data @ (labels[pairs.row] == labels[pairs.col])
    if not isinstance(neighbours, np.ndarray):
        is_dense_quicker = _dense_cost(clusters, len(clusters)) < neighbours.nnz
        neighbours = neighbours.toarray() if is_dense_quicker else neighbours.tocsr()
    records = clusters.sizes + shares.sum(axis=0)
    return lambda labels: 2 * (records @ labels - np.einsum("ij,ij->j", labels, neighbours @ labels))


def clumping(counts: Ints | Floats, sizes: Ints) -> Floats:
    """A sample's size less its mean number of runs: how much it sits beside itself.

    `counts` has a row per block, of which there are at least two, and a column per labelling.
    """
    shares = counts / sizes[:, None]
    within = np.einsum("ij,ij->j", shares, counts - 1)
    between = np.einsum("ij,ij->j", shares[1:], shares[:-1]) + shares[0] * shares[-1]
    return np.asarray(within + between)


def watson_u2(clusters: Clusters) -> Score:
    block_of = clusters.block_of
    sizes = clusters.block_sizes
    if clusters.copies is None and len(sizes) > MOST_BLOCKS and len(sizes) * len(clusters) > UNMERGED_CELLS:
        block_of, sizes = merged_block_of_records(block_of, sizes)
    if _dense_cost(clusters, min(len(clusters), len(sizes))) > _counting_cost(clusters, len(sizes)):
        counts = _counted_by_block(clusters, block_of)
        return between_groups(clusters, lambda labels: weighted_gaps(counts(labels), sizes), clusters.sizes)
    gaps = weighted_gaps(_block_table(clusters, block_of, 1.0, dense=True), sizes)
    if len(gaps) > len(clusters):
        gaps = np.asarray(np.linalg.qr(gaps, "r"))  # the same lengths and angles, in fewer rows
    return between_groups(clusters, summed(clusters, gaps), clusters.sizes)


def observed_u2(clusters: Clusters) -> float:
    """With no blocks merged."""

    def term(counts: Ints) -> float:
        gaps = weighted_gaps(counts[:, None].astype(np.float64), clusters.block_sizes)
        return float(np.square(gaps).sum() / counts.sum())

    if clusters.groups == 2:
        return term(clusters.blocks.a) + term(clusters.blocks.b)
    group_of = clusters.labels[clusters.cluster_of]
    return sum(
        term(np.bincount(clusters.block_of[group_of == group], minlength=len(clusters.fractions)))
        for group in range(clusters.groups)
    )


def weighted_gaps(counts: Floats, sizes: Ints) -> Floats:
    """How far each column's running count is from its even share, about its mean. U² sums the squares."""
    # A gap lies between two blocks. Weighting it by both makes U² blind to the sense of the circle.
    weights = (sizes + np.roll(sizes, -1)) / (2 * int(sizes.sum()))
    gaps = np.cumsum(counts, axis=0)
    gaps -= np.outer(np.cumsum(sizes) / sizes.sum(), gaps[-1])
    gaps -= weights @ gaps
    gaps *= np.sqrt(weights)[:, None]
    return gaps


@dataclass(frozen=True)
class Harmonic:
    """Pillai's trace on a harmonic's cosine and sine, with one weighted mean for each cluster.

    If it `is_turned`, each stratum is first rotated so that its mean points to zero.
    """

    order: int
    is_turned: bool = False

    def __call__(self, clusters: Clusters) -> Score:
        parts, weights = clusters.prepared(self.parts)
        return between_groups(clusters, summed(clusters, parts), weights)

    def parts(self, clusters: Clusters) -> tuple[Floats, Floats]:
        """What each cluster (a column) adds to its group's total, in units of the spread; and its weight."""
        strata = clusters.strata
        records = np.exp(2j * np.pi * self.order * clusters.fractions)[clusters.block_of]
        means = _weighted_means(records, clusters.cluster_of, np.ones(len(records)))
        # A cluster weighs as much as the independent records that it is worth.
        design_effects = 1 + (clusters.sizes - 1) * _intraclass_correlation(clusters, records, means)
        weights = clusters.sizes / design_effects
        masses = weights if clusters.copies is None else clusters.copies.astype(np.float64)

        centres = _weighted_means(means, strata, masses)
        deviations = means - centres[strata]
        # Once more for the rounding error, which whitening magnifies.
        deviations -= _weighted_means(deviations, strata, masses)[strata]
        if self.is_turned:
            lengths = np.abs(centres)
            rotations = np.where(lengths > NO_LENGTH, centres.conj() / np.maximum(lengths, NO_LENGTH), 0)
            deviations *= rotations[strata]
        return _whitened(deviations, masses) * weights, weights


def _weighted_means(vectors: Vectors, owner_of: Ints, weights: Floats) -> Vectors:
    real = np.bincount(owner_of, weights=vectors.real * weights)
    imaginary = np.bincount(owner_of, weights=vectors.imag * weights)
    return np.asarray((real + 1j * imaginary) / np.bincount(owner_of, weights=weights))


def _whitened(deviations: Vectors, masses: Floats) -> Floats:
    """Two rows, along the principal axes and in units of the spread. One with no spread is zero."""
    plane = np.array([deviations.real, deviations.imag])
    axes, spreads, _ = np.linalg.svd(plane * np.sqrt(masses), full_matrices=False)
    has_spread = spreads > NO_LENGTH * np.sqrt(masses.sum())
    scales = np.where(has_spread, 1 / np.maximum(spreads, NO_LENGTH), 0)
    return np.asarray((axes * scales).T @ plane)


def _intraclass_correlation(clusters: Clusters, records: Vectors, means: Vectors) -> float:
    """How alike a cluster's records are, from 0 to 1, by an analysis of variance that ignores the labels."""
    total = len(records)
    count = len(clusters)
    strata = len(clusters.tallies)
    if count in (total, strata):  # no degrees of freedom within the clusters, or none between them
        return 0.0
    centres = _weighted_means(means, clusters.strata, clusters.sizes.astype(np.float64))
    between = clusters.sizes @ np.abs(means - centres[clusters.strata]) ** 2 / (count - strata)
    within = (np.abs(records - means[clusters.cluster_of]) ** 2).sum() / (total - count)
    if between <= within:
        return 0.0
    # The n₀ of a one-way analysis. That it ignores the strata only shifts the weights; p stays valid.
    usual_size = (total - clusters.sizes @ clusters.sizes / total) / (count - 1)
    return float((between - within) / (between + (usual_size - 1) * within))


def each_level(clusters: Clusters) -> Score:
    """The levels' own traces of the first harmonic, each scaled to χ², and added.

    A difference counts whichever way it goes in each level.
    """
    members, levels = zip(*clusters.by_level, strict=True)
    parts, weights = zip(*map(_parts_in_level, levels), strict=True)
    level_of = np.repeat(np.arange(len(levels)), [len(level) for level in levels])

    def summed_by_level(amounts: Floats) -> Score:
        return summed_within(clusters, level_of, np.concatenate(members), amounts)

    x_sums, y_sums = map(summed_by_level, np.hstack(parts))
    weight_sums = summed_by_level(np.concatenate(weights))
    wholes = np.array([of_level.sum() for of_level in weights])[:, None]
    freedoms = np.array([len(level) - len(level.tallies) for level in levels])

    def score(labels: Batch) -> Floats:
        squares = x_sums(labels) ** 2 + y_sums(labels) ** 2
        weight = weight_sums(labels)
        if clusters.groups == 2:  # as in `between_groups`
            return np.asarray(freedoms @ (squares / (weight * (1 - weight / wholes))))
        terms = squares / np.maximum(weight, NO_LENGTH)  # a level may lack a group
        return over_groups(clusters, freedoms @ terms)

    return score


def freedom_of_levels(clusters: Clusters) -> int:
    """The degrees of freedom of the χ² which `each_level` tends to."""
    freedom = 0
    for _, level in clusters.by_level:
        parts, _ = _parts_in_level(level)
        dimensions = int(parts.any(axis=1).sum())
        groups = int(np.count_nonzero(level.individuals))
        freedom += dimensions * (groups - 1)
    return freedom


def _parts_in_level(level: Clusters) -> tuple[Floats, Floats]:
    return level.prepared(Harmonic(1, is_turned=len(level.tallies) > 1).parts)
