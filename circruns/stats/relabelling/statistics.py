"""The runs and Watson's U², for any groups and sets.

Both are quadratic in the labels. With few sets and many blocks, the sets' parts in them are worked out once.
Otherwise each relabelling is counted into the blocks.

Sums over a group's sets have a column for each relabelling and group. Of two groups, the second says it all.
"""

from typing import Any

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.blocks import merged_places
from circruns.stats.relabelling.engine import Batch, Score
from circruns.stats.relabelling.sets import MOST_BLOCKS, Sets

DENSE_SPEED = 20  # about this many dense multiplications take the time of one sparse one
PASSES = 4  # over the blocks, to score a relabelling from its counts
SMALL_CELLS = 10_000  # blocks x sets; setting up a sparse matrix would take longer than using it
UNMERGED_CELLS = 4_000_000  # blocks x sets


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
