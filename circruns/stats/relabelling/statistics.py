"""The runs, Watson's U² and the harmonics, for any groups and clusters.

Both are quadratic in the labels. With few sets and many blocks, the sets' parts in them are worked out once.
Otherwise each relabelling is counted into the blocks.

Sums over a group's sets have a column for each relabelling and group. Of two groups, the second says it all.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from circruns.arrays import Floats, Ints, Vectors
from circruns.stats.blocks import merged_places
from circruns.stats.relabelling.clusters import MOST_BLOCKS, Clusters
from circruns.stats.relabelling.engine import Batch, Score, Statistic

DENSE_SPEED = 20  # about this many dense multiplications take the time of one sparse one
PASSES = 4  # over the blocks, to score a relabelling from its counts
SMALL_CELLS = 10_000  # blocks x sets; setting up a sparse matrix would take longer than using it
UNMERGED_CELLS = 4_000_000  # blocks x sets

NO_LENGTH = 1e-9  # a mean, or a spread, that is rounding error


def few_runs(clusters: Clusters) -> Score:
    """−T / E, since the groups' sizes, and so the expected runs E, vary with the labels."""
    if len(clusters.fractions) == 1:
        return lambda labels: -np.ones(labels.shape[1])
    runs, sizes, total = (
        mean_runs_of(clusters),
        summed(clusters, clusters.sizes[None]),
        int(clusters.block_sizes.sum()),
    )

    def score(labels: Batch) -> Floats:
        [own] = sizes(labels)
        return -runs(labels) * (total - 1) / _over_groups(clusters, own * (total - own))

    return score


def mean_runs_of(clusters: Clusters) -> Score:
    """T: the number of runs, averaged over the orders of tied values."""
    sizes, total = clusters.block_sizes, int(clusters.block_sizes.sum())
    meetings = 2 * float(np.square(np.minimum(sizes, len(clusters)), dtype=np.float64).sum())
    dense = len(clusters) ** 2 / _dense_speed(clusters)
    if clusters.copies is not None or min(meetings, dense) > _counting_cost(clusters, len(sizes)):
        counts = _counted(clusters, clusters.block_of)
        if clusters.groups > 2:
            return lambda labels: total - _over_groups(clusters, clumping(counts(labels), sizes))
        records = summed(clusters, clusters.sizes[None])
        return lambda labels: 2 * (records(labels)[0] - clumping(counts(labels), sizes))
    held, shares = (_held(clusters, clusters.block_of, each) for each in (1.0, 1 / sizes[clusters.block_of]))
    between = shares.T @ (held + shares[np.roll(np.arange(len(sizes)), -1)])
    if clusters.groups > 2:
        from scipy.sparse import coo_array, triu

        pairs = triu(coo_array(between + between.T), 1, "coo")
        most = total + len(sizes) - between.diagonal().sum()
        return lambda labels: most - pairs.data @ (labels[pairs.row] == labels[pairs.col])
    if not isinstance(between, np.ndarray):
        between = between.toarray() if dense < between.nnz else between.tocsr()
    alone = clusters.sizes + shares.sum(axis=0)
    return lambda labels: 2 * (alone @ labels - np.einsum("ij,ij->j", labels, between @ labels))


def clumping(counts: Ints | Floats, sizes: Ints) -> Floats:
    """A sample's size less its mean number of runs: how much it sits beside itself.

    `counts` has a row per block, of which there are at least two, and a column per labelling.
    """
    shares = counts / sizes[:, None]
    within = np.einsum("ij,ij->j", shares, counts - 1)
    between = np.einsum("ij,ij->j", shares[1:], shares[:-1]) + shares[0] * shares[-1]
    return np.asarray(within + between)


def watson_u2(clusters: Clusters) -> Score:
    block_of, sizes = clusters.block_of, clusters.block_sizes
    if clusters.copies is None and len(sizes) > MOST_BLOCKS and len(sizes) * len(clusters) > UNMERGED_CELLS:
        block_of, sizes = merged_places(block_of, sizes)
    if len(clusters) * min(len(clusters), len(sizes)) / _dense_speed(clusters) > _counting_cost(
        clusters, len(sizes)
    ):
        counts = _counted(clusters, block_of)
        return between_groups(clusters, lambda labels: weighted_gaps(counts(labels), sizes), clusters.sizes)
    own = weighted_gaps(_held(clusters, block_of, 1.0, np.inf), sizes)
    # A triangular factor has the same lengths and angles in fewer rows.
    return between_groups(
        clusters,
        summed(clusters, np.asarray(np.linalg.qr(own, "r")) if len(own) > len(clusters) else own),
        clusters.sizes,
    )


def observed_u2(clusters: Clusters) -> float:
    """With no blocks merged."""
    if clusters.groups == 2:
        counts = iter((clusters.blocks.a, clusters.blocks.b))
    else:
        group_of = clusters.labels[clusters.cluster_of]
        counts = (
            np.bincount(clusters.block_of[group_of == g], None, len(clusters.fractions))
            for g in range(clusters.groups)
        )
    return sum(
        float(np.square(weighted_gaps(own[:, None] * 1.0, clusters.block_sizes)).sum() / own.sum())
        for own in counts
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


def between_groups(clusters: Clusters, totals: Score, weights: Floats | Ints) -> Score:
    """Σ |t_g|² / W_g, where the groups' `totals` t_g add up to zero, and W_g sums their sets' `weights`."""
    masses, whole = (
        summed(clusters, weights[None]),
        float(weights.sum() if clusters.copies is None else clusters.copies.sum()),
    )

    def score(labels: Batch) -> Floats:
        own, [mass] = totals(labels), masses(labels)
        squares = np.einsum("ij,ij->j", own, own)
        return _over_groups(
            clusters, squares / (mass if clusters.groups > 2 else 2 * mass * (1 - mass / whole))
        )

    return score


def summed(clusters: Clusters, features: Floats | Ints) -> Score:
    """Each row of `features` has a number for every set."""
    rows = features.astype(np.float64)
    if clusters.groups == 2:
        return lambda labels: rows @ labels
    feature, owner = np.indices(rows.shape).reshape(2, -1)
    sums = _tallied(clusters, feature, owner, rows.ravel())
    if np.ptp(rows) == 0:  # every relabelling gives each group as many sets
        return lambda labels: np.tile(sums(labels[:, :1]), labels.shape[1])
    return sums


def summed_within(clusters: Clusters, rows: Ints, owners: Ints, amounts: Floats) -> Score:
    """As `summed`, where each set has a number in only a few of the rows: the `amounts` of these `owners`."""
    if clusters.groups > 2:
        return _tallied(clusters, rows, owners, amounts)
    from scipy.sparse import csr_array

    return csr_array((amounts, (rows, owners)), (rows[-1] + 1, len(clusters))).dot  # type: ignore[no-any-return]


def _counted(clusters: Clusters, block_of: Ints) -> Score:
    if clusters.copies is not None:
        return lambda labels: labels
    if clusters.groups == 2:
        return _held(clusters, block_of, 1.0).dot  # type: ignore[no-any-return]
    keys, counts = np.unique(block_of * len(clusters) + clusters.cluster_of, return_counts=True)
    return _tallied(clusters, *np.divmod(keys, len(clusters)), counts.astype(np.float64))


def _tallied(clusters: Clusters, rows: Ints, owners: Ints, amounts: Floats) -> Score:
    """Each amount goes to its row, in the column of its owner's group."""

    def sums(labels: Batch) -> Floats:
        width = labels.shape[1] * clusters.groups
        cells = (labels + np.arange(0, width, clusters.groups))[owners] + width * rows[:, None]
        added = np.bincount(cells.ravel(), np.repeat(amounts, labels.shape[1]), width * (rows[-1] + 1))
        return added.reshape(-1, width).astype(np.float64, copy=False)

    return sums


def _over_groups(clusters: Clusters, columns: Floats) -> Floats:
    return (
        2 * columns if clusters.groups == 2 else np.asarray(columns.reshape(-1, clusters.groups).sum(axis=1))
    )


def _held(clusters: Clusters, block_of: Ints, amounts: float | Floats, most_dense: float = 0) -> Any:
    """The records' amounts, summed by block (a row) and set."""
    each, cells = np.broadcast_to(amounts, len(block_of)), (int(block_of.max()) + 1) * len(clusters)
    if cells <= max(most_dense, SMALL_CELLS):
        return np.bincount(block_of * len(clusters) + clusters.cluster_of, each, cells).reshape(
            -1, len(clusters)
        )
    from scipy.sparse import csr_array

    return csr_array((each, (block_of, clusters.cluster_of)))


def _dense_speed(clusters: Clusters) -> float:
    return DENSE_SPEED if clusters.groups == 2 else DENSE_SPEED / 10


def _counting_cost(clusters: Clusters, blocks: int) -> int:
    return min(len(clusters.cluster_of), len(clusters) * blocks) + PASSES * blocks * (clusters.groups - 1)


def observed(statistic: Statistic, clusters: Clusters) -> float:
    labels = clusters.labels[:, None]
    return float(clusters.prepared(statistic)(labels * 1.0 if clusters.groups == 2 else labels)[0])


@dataclass(frozen=True)
class Harmonic:
    """If it `is_turned`, each class is first turned so that its mean points to zero."""

    order: int
    is_turned: bool = False

    def __call__(self, clusters: Clusters) -> Score:
        parts, weights = clusters.prepared(self.parts)
        return between_groups(clusters, summed(clusters, parts), weights)

    def parts(self, clusters: Clusters) -> tuple[Floats, Floats]:
        """What each set (a column) adds to its group's total, in units of the spread; and its weight."""
        records = np.exp(2j * np.pi * self.order * clusters.fractions)[clusters.block_of]
        means = _means(records, clusters.cluster_of, np.ones(len(records)))
        weights = clusters.sizes / (1 + (clusters.sizes - 1) * _likeness(clusters, records, means))
        masses = weights if clusters.copies is None else clusters.copies * 1.0
        centres = _means(means, clusters.strata, masses)
        means -= centres[clusters.strata]
        # Once more for the rounding error, which whitening magnifies.
        means -= _means(means, clusters.strata, masses)[clusters.strata]
        if self.is_turned:
            lengths = np.abs(centres)
            means *= (centres.conj() * (lengths > NO_LENGTH) / np.maximum(lengths, NO_LENGTH))[
                clusters.strata
            ]
        plane = np.array([means.real, means.imag])
        axes, spreads, _ = np.linalg.svd(plane * np.sqrt(masses), full_matrices=False)
        scales = (spreads > NO_LENGTH * np.sqrt(masses.sum())) / np.maximum(spreads, NO_LENGTH)
        return (axes * scales).T @ plane * weights, weights


def each_level(clusters: Clusters) -> Score:
    """The levels' own traces of the first harmonic, each scaled to χ², and added.

    A difference counts whichever way it goes in each level.
    """
    members, alone = zip(*clusters.by_level, strict=True)
    parts, weights = zip(*map(_parts_in_level, alone), strict=True)
    owners, count = np.concatenate(members), len(members)
    level_of = np.repeat(np.arange(count), list(map(len, members)))
    features = [*np.hstack(parts), np.concatenate(weights)]
    sums = [summed_within(clusters, level_of, owners, feature) for feature in features]
    wholes = np.array([own.sum() for own in weights])[:, None]
    freedoms = np.array([len(own) - len(own.tallies) for own in alone])

    def score(labels: Batch) -> Floats:
        x, y, masses = (summed_by_level(labels) for summed_by_level in sums)
        if clusters.groups == 2:
            return np.asarray(freedoms @ ((x**2 + y**2) / (masses * (1 - masses / wholes))))
        terms = (x**2 + y**2) / np.maximum(masses, NO_LENGTH)  # a level may lack a group
        return np.asarray((freedoms @ terms).reshape(-1, clusters.groups).sum(axis=1))

    return score


def freedom_of_levels(clusters: Clusters) -> int:
    """That of the χ² which `each_level` tends to."""
    return sum(
        int(_parts_in_level(alone)[0].any(axis=1).sum() * (np.count_nonzero(alone.individuals) - 1))
        for _, alone in clusters.by_level
    )


def _parts_in_level(alone: Clusters) -> tuple[Floats, Floats]:
    return alone.prepared(Harmonic(1, is_turned=len(alone.tallies) > 1).parts)


def _means(vectors: Vectors, owners: Ints, weights: Floats) -> Vectors:
    real, imaginary = (np.bincount(owners, part * weights) for part in (vectors.real, vectors.imag))
    return np.asarray((real + 1j * imaginary) / np.bincount(owners, weights))


def _likeness(clusters: Clusters, records: Vectors, means: Vectors) -> float:
    """How alike a set's records are, from 0 to 1: the intraclass correlation, blind to the labels."""
    total, count, strata = len(records), len(clusters), len(clusters.tallies)
    if count in (total, strata):
        return 0.0
    centres = _means(means, clusters.strata, clusters.sizes * 1.0)[clusters.strata]
    between = clusters.sizes @ np.abs(means - centres) ** 2 / (count - strata)
    within = (np.abs(records - means[clusters.cluster_of]) ** 2).sum() / (total - count)
    usual_size = (total - clusters.sizes @ clusters.sizes / total) / (count - 1)
    return float((between - within) / (between + (usual_size - 1) * within)) if between > within else 0.0
