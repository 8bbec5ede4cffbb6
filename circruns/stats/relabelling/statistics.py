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
from circruns.stats.relabelling.clusters import MOST_BLOCKS, Sets
from circruns.stats.relabelling.engine import Batch, Score, Statistic

DENSE_SPEED = 20  # about this many dense multiplications take the time of one sparse one
PASSES = 4  # over the blocks, to score a relabelling from its counts
SMALL_CELLS = 10_000  # blocks x sets; setting up a sparse matrix would take longer than using it
UNMERGED_CELLS = 4_000_000  # blocks x sets

NO_LENGTH = 1e-9  # a mean, or a spread, that is rounding error


def few_runs(sets: Sets) -> Score:
    """−T / E, since the groups' sizes, and so the expected runs E, vary with the labels."""
    if len(sets.turns) == 1:
        return lambda labels: -np.ones(labels.shape[1])
    runs, sizes, total = mean_runs_of(sets), summed(sets, sets.sizes[None]), int(sets.block_sizes.sum())

    def score(labels: Batch) -> Floats:
        [own] = sizes(labels)
        return -runs(labels) * (total - 1) / _over_groups(sets, own * (total - own))

    return score


def mean_runs_of(sets: Sets) -> Score:
    """T: the number of runs, averaged over the orders of tied values."""
    sizes, total = sets.block_sizes, int(sets.block_sizes.sum())
    meetings = 2 * float(np.square(np.minimum(sizes, len(sets)), dtype=np.float64).sum())
    dense = len(sets) ** 2 / _dense_speed(sets)
    if sets.copies is not None or min(meetings, dense) > _counting_cost(sets, len(sizes)):
        counts = _counted(sets, sets.block_of)
        if sets.groups > 2:
            return lambda labels: total - _over_groups(sets, clumping(counts(labels), sizes))
        records = summed(sets, sets.sizes[None])
        return lambda labels: 2 * (records(labels)[0] - clumping(counts(labels), sizes))
    held, shares = (_held(sets, sets.block_of, each) for each in (1.0, 1 / sizes[sets.block_of]))
    between = shares.T @ (held + shares[np.roll(np.arange(len(sizes)), -1)])
    if sets.groups > 2:
        from scipy.sparse import coo_array, triu

        pairs = triu(coo_array(between + between.T), 1, "coo")
        most = total + len(sizes) - between.diagonal().sum()
        return lambda labels: most - pairs.data @ (labels[pairs.row] == labels[pairs.col])
    if not isinstance(between, np.ndarray):
        between = between.toarray() if dense < between.nnz else between.tocsr()
    alone = sets.sizes + shares.sum(axis=0)
    return lambda labels: 2 * (alone @ labels - np.einsum("ij,ij->j", labels, between @ labels))


def clumping(counts: Ints | Floats, sizes: Ints) -> Floats:
    """A sample's size less its mean number of runs: how much it sits beside itself.

    `counts` has a row per block, of which there are at least two, and a column per labelling.
    """
    shares = counts / sizes[:, None]
    within = np.einsum("ij,ij->j", shares, counts - 1)
    between = np.einsum("ij,ij->j", shares[1:], shares[:-1]) + shares[0] * shares[-1]
    return np.asarray(within + between)


def watson_u2(sets: Sets) -> Score:
    block_of, sizes = sets.block_of, sets.block_sizes
    if sets.copies is None and len(sizes) > MOST_BLOCKS and len(sizes) * len(sets) > UNMERGED_CELLS:
        block_of, sizes = merged_places(block_of, sizes)
    if len(sets) * min(len(sets), len(sizes)) / _dense_speed(sets) > _counting_cost(sets, len(sizes)):
        counts = _counted(sets, block_of)
        return between_groups(sets, lambda labels: weighted_gaps(counts(labels), sizes), sets.sizes)
    own = weighted_gaps(_held(sets, block_of, 1.0, np.inf), sizes)
    # A triangular factor has the same lengths and angles in fewer rows.
    return between_groups(
        sets, summed(sets, np.asarray(np.linalg.qr(own, "r")) if len(own) > len(sets) else own), sets.sizes
    )


def observed_u2(sets: Sets) -> float:
    """With no blocks merged."""
    if sets.groups == 2:
        counts = iter((sets.blocks.a, sets.blocks.b))
    else:
        group_of = sets.labels[sets.set_of]
        counts = (
            np.bincount(sets.block_of[group_of == g], None, len(sets.turns)) for g in range(sets.groups)
        )
    return sum(
        float(np.square(weighted_gaps(own[:, None] * 1.0, sets.block_sizes)).sum() / own.sum())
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


def between_groups(sets: Sets, totals: Score, weights: Floats | Ints) -> Score:
    """Σ |t_g|² / W_g, where the groups' `totals` t_g add up to zero, and W_g sums their sets' `weights`."""
    masses, whole = (
        summed(sets, weights[None]),
        float(weights.sum() if sets.copies is None else sets.copies.sum()),
    )

    def score(labels: Batch) -> Floats:
        own, [mass] = totals(labels), masses(labels)
        squares = np.einsum("ij,ij->j", own, own)
        return _over_groups(sets, squares / (mass if sets.groups > 2 else 2 * mass * (1 - mass / whole)))

    return score


def summed(sets: Sets, features: Floats | Ints) -> Score:
    """Each row of `features` has a number for every set."""
    rows = features.astype(np.float64)
    if sets.groups == 2:
        return lambda labels: rows @ labels
    feature, owner = np.indices(rows.shape).reshape(2, -1)
    sums = _tallied(sets, feature, owner, rows.ravel())
    if np.ptp(rows) == 0:  # every relabelling gives each group as many sets
        return lambda labels: np.tile(sums(labels[:, :1]), labels.shape[1])
    return sums


def summed_within(sets: Sets, rows: Ints, owners: Ints, amounts: Floats) -> Score:
    """As `summed`, where each set has a number in only a few of the rows: the `amounts` of these `owners`."""
    if sets.groups > 2:
        return _tallied(sets, rows, owners, amounts)
    from scipy.sparse import csr_array

    return csr_array((amounts, (rows, owners)), (rows[-1] + 1, len(sets))).dot  # type: ignore[no-any-return]


def _counted(sets: Sets, block_of: Ints) -> Score:
    if sets.copies is not None:
        return lambda labels: labels
    if sets.groups == 2:
        return _held(sets, block_of, 1.0).dot  # type: ignore[no-any-return]
    keys, counts = np.unique(block_of * len(sets) + sets.set_of, return_counts=True)
    return _tallied(sets, *np.divmod(keys, len(sets)), counts.astype(np.float64))


def _tallied(sets: Sets, rows: Ints, owners: Ints, amounts: Floats) -> Score:
    """Each amount goes to its row, in the column of its owner's group."""

    def sums(labels: Batch) -> Floats:
        width = labels.shape[1] * sets.groups
        cells = (labels + np.arange(0, width, sets.groups))[owners] + width * rows[:, None]
        added = np.bincount(cells.ravel(), np.repeat(amounts, labels.shape[1]), width * (rows[-1] + 1))
        return added.reshape(-1, width).astype(np.float64, copy=False)

    return sums


def _over_groups(sets: Sets, columns: Floats) -> Floats:
    return 2 * columns if sets.groups == 2 else np.asarray(columns.reshape(-1, sets.groups).sum(axis=1))


def _held(sets: Sets, block_of: Ints, amounts: float | Floats, most_dense: float = 0) -> Any:
    """The records' amounts, summed by block (a row) and set."""
    each, cells = np.broadcast_to(amounts, len(block_of)), (int(block_of.max()) + 1) * len(sets)
    if cells <= max(most_dense, SMALL_CELLS):
        return np.bincount(block_of * len(sets) + sets.set_of, each, cells).reshape(-1, len(sets))
    from scipy.sparse import csr_array

    return csr_array((each, (block_of, sets.set_of)))


def _dense_speed(sets: Sets) -> float:
    return DENSE_SPEED if sets.groups == 2 else DENSE_SPEED / 10


def _counting_cost(sets: Sets, blocks: int) -> int:
    return min(len(sets.set_of), len(sets) * blocks) + PASSES * blocks * (sets.groups - 1)


def observed(statistic: Statistic, sets: Sets) -> float:
    labels = sets.labels[:, None]
    return float(sets.prepared(statistic)(labels * 1.0 if sets.groups == 2 else labels)[0])


@dataclass(frozen=True)
class Harmonic:
    """If it `is_turned`, each class is first turned so that its mean points to zero."""

    order: int
    is_turned: bool = False

    def __call__(self, sets: Sets) -> Score:
        parts, weights = sets.prepared(self.parts)
        return between_groups(sets, summed(sets, parts), weights)

    def parts(self, sets: Sets) -> tuple[Floats, Floats]:
        """What each set (a column) adds to its group's total, in units of the spread; and its weight."""
        records = np.exp(2j * np.pi * self.order * sets.turns)[sets.block_of]
        means = _means(records, sets.set_of, np.ones(len(records)))
        weights = sets.sizes / (1 + (sets.sizes - 1) * _likeness(sets, records, means))
        masses = weights if sets.copies is None else sets.copies * 1.0
        centres = _means(means, sets.classes, masses)
        means -= centres[sets.classes]
        # Once more for the rounding error, which whitening magnifies.
        means -= _means(means, sets.classes, masses)[sets.classes]
        if self.is_turned:
            lengths = np.abs(centres)
            means *= (centres.conj() * (lengths > NO_LENGTH) / np.maximum(lengths, NO_LENGTH))[sets.classes]
        plane = np.array([means.real, means.imag])
        axes, spreads, _ = np.linalg.svd(plane * np.sqrt(masses), full_matrices=False)
        scales = (spreads > NO_LENGTH * np.sqrt(masses.sum())) / np.maximum(spreads, NO_LENGTH)
        return (axes * scales).T @ plane * weights, weights


def each_level(sets: Sets) -> Score:
    """The levels' own traces of the first harmonic, each scaled to χ², and added.

    A difference counts whichever way it goes in each level.
    """
    members, alone = zip(*sets.by_level, strict=True)
    parts, weights = zip(*map(_parts_in_level, alone), strict=True)
    owners, count = np.concatenate(members), len(members)
    level_of = np.repeat(np.arange(count), list(map(len, members)))
    features = [*np.hstack(parts), np.concatenate(weights)]
    sums = [summed_within(sets, level_of, owners, feature) for feature in features]
    wholes = np.array([own.sum() for own in weights])[:, None]
    freedoms = np.array([len(own) - len(own.tallies) for own in alone])

    def score(labels: Batch) -> Floats:
        x, y, masses = (summed_by_level(labels) for summed_by_level in sums)
        if sets.groups == 2:
            return np.asarray(freedoms @ ((x**2 + y**2) / (masses * (1 - masses / wholes))))
        terms = (x**2 + y**2) / np.maximum(masses, NO_LENGTH)  # a level may lack a group
        return np.asarray((freedoms @ terms).reshape(-1, sets.groups).sum(axis=1))

    return score


def freedom_of_levels(sets: Sets) -> int:
    """That of the χ² which `each_level` tends to."""
    return sum(
        int(_parts_in_level(alone)[0].any(axis=1).sum() * (np.count_nonzero(alone.individuals) - 1))
        for _, alone in sets.by_level
    )


def _parts_in_level(alone: Sets) -> tuple[Floats, Floats]:
    return alone.prepared(Harmonic(1, is_turned=len(alone.tallies) > 1).parts)


def _means(vectors: Vectors, owners: Ints, weights: Floats) -> Vectors:
    real, imaginary = (np.bincount(owners, part * weights) for part in (vectors.real, vectors.imag))
    return np.asarray((real + 1j * imaginary) / np.bincount(owners, weights))


def _likeness(sets: Sets, records: Vectors, means: Vectors) -> float:
    """How alike a set's records are, from 0 to 1: the intraclass correlation, blind to the labels."""
    total, count, classes = len(records), len(sets), len(sets.tallies)
    if count in (total, classes):
        return 0.0
    centres = _means(means, sets.classes, sets.sizes * 1.0)[sets.classes]
    between = sets.sizes @ np.abs(means - centres) ** 2 / (count - classes)
    within = (np.abs(records - means[sets.set_of]) ** 2).sum() / (total - count)
    usual_size = (total - sets.sizes @ sets.sizes / total) / (count - 1)
    return float((between - within) / (between + (usual_size - 1) * within)) if between > within else 0.0
