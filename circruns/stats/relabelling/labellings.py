"""Every way to deal the labels within their strata, or seeded draws of them.

A batch has a row for each cluster and a column for each relabelling. The groups are numbered by their
tallies, not by their names, so a statistic must not change when the groups swap names.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.caches import BoundedCache
from circruns.stats.pvalues import SEED, PValue, from_log
from circruns.stats.relabelling.clusters import MOST_BLOCKS, Clusters

BATCH_CELLS = 100_000  # small enough to stay in the processor's cache
NARROWEST_BATCH = 8
# Making relabellings costs more than scoring them, and pairs of equal sizes need the same ones.
KEPT_BYTES = 80_000_000  # for all visitors together; the largest enumeration takes 66 MB
MOST_KEPT = 16  # so that small ones, which are seldom asked for again, do not pile up
KEPT_CELLS = 25_000_000  # more are drawn afresh each time, a batch at a time where that can be done
MANY_RECORDS = 20_000  # so many are drawn in several streams at once
STREAMS = 4  # whatever the number of cores, so that every machine makes the same draws
LARGE_STRATUM = 100  # clusters; such strata are dealt one by one, and smaller ones all in one sort
SMALL_BLOCK = 24  # up to this size, a coin toss per record beats a hypergeometric draw
FEW_TO_A_BLOCK = 10  # of the smaller sample; fewer are quicker to place one by one than block by block


@dataclass(frozen=True)
class Scheme:
    """All that the relabellings depend on. See `Clusters` for the parts. Schemes are compared by their `key`.

    If it `has_few_draws`, as a round of a screen has, NumPy draws the blocks' counts. That is then the
    quicker way, as it is for a small group.
    """

    key: tuple[object, ...]
    has_few_draws: bool
    tallies: Ints = field(compare=False)
    pairs: int = field(compare=False)
    copies: Ints | None = field(compare=False)

    @classmethod
    def of(cls, clusters: Clusters, *, has_few_draws: bool = False) -> "Scheme":
        tallies = clusters.tallies[:, np.lexsort(-clusters.tallies)]
        copies_key = None if clusters.copies is None else clusters.copies.tobytes()
        return cls(
            key=(tallies.shape, tallies.tobytes(), clusters.pairs, copies_key),
            has_few_draws=has_few_draws,
            tallies=tallies,
            pairs=clusters.pairs,
            copies=clusters.copies,
        )

    @property
    def rows(self) -> int:
        """Of a batch."""
        return int(self.tallies.sum()) if self.copies is None else len(self.copies)

    @property
    def groups(self) -> int:
        return int(self.tallies.shape[1])

    @property
    def smaller_sample(self) -> int:
        """Its size, where there are copies."""
        return int(self.tallies[0, 1])

    @property
    def dtype(self) -> np.dtype[np.integer]:
        """The smallest that holds any label."""
        if self.copies is None:
            return np.min_scalar_type(self.groups)
        return np.min_scalar_type(min(int(self.copies.max()), self.smaller_sample))

    def has_at_most(self, most: float) -> bool:
        """Are there no more different relabellings than that?"""
        if self.copies is None:
            return most >= 1 and log_ways(self.tallies) <= math.log(most) + 1e-9
        return self.rows <= most and _has_few_placings(self.copies, self.smaller_sample, most)


@dataclass(frozen=True, eq=False)
class Labellings:
    """With copies, an enumerated one has the log of the number of labellings that it stands for."""

    batches: list[Ints]
    log_weights: Floats | None = None

    @property
    def nbytes(self) -> int:
        of_weights = 0 if self.log_weights is None else self.log_weights.nbytes
        return sum(batch.nbytes for batch in self.batches) + of_weights


_kept = BoundedCache[Labellings](MOST_KEPT, KEPT_BYTES)


def _has_few_placings(sizes: Ints, chosen: int, most: float) -> bool:
    """Are there at most so many ways to place the chosen records in blocks of these sizes?"""
    ways = np.zeros(chosen + 1)  # to have placed 0, 1, 2 and so on in the blocks so far
    ways[0] = 1
    room_left = int(sizes.sum())
    for size in sizes.tolist():
        # The block takes from 0 to `size` records, which makes a moving sum.
        ways = np.cumsum(ways)
        ways[size + 1 :] -= ways[: max(0, chosen - size)].copy()
        room_left -= size
        ways[: max(0, chosen - room_left)] = 0  # too few so far to be completed
        if ways.sum() > most:
            return False
    return True


def log_ways(tallies: Ints) -> float:
    """The log of the number of ways to deal each row's labels among as many clusters."""

    def log_factorials(numbers: Ints) -> float:
        return sum(times * math.lgamma(n + 1) for n, times in Counter(numbers.ravel().tolist()).items())

    return log_factorials(tallies.sum(axis=1)) - log_factorials(tallies)


def smallest_pvalue(clusters: Clusters, *, by_ranks: bool) -> PValue:
    """The share of relabellings that must tie with the most extreme one, in a test `by_ranks` or not."""
    tallies = clusters.tallies
    if by_ranks and clusters.is_by_row and len(clusters.fractions) == tallies.sum():
        # One run each: the groups in any order round the circle, begun at any record.
        return from_log(math.log(tallies.sum()) + math.lgamma(clusters.groups) - log_ways(tallies))
    # Groups with the same counts everywhere can swap names unseen.
    twins = Counter(column.tobytes() for column in tallies.T).values()
    return from_log(sum(math.lgamma(count + 1) for count in twins) - log_ways(tallies))


def batches(count: int, rows: int) -> Iterator[slice]:
    """The columns of each batch, for so many relabellings of so many clusters."""
    width = max(NARROWEST_BATCH, BATCH_CELLS // rows)
    return (slice(start, min(start + width, count)) for start in range(0, count, width))


def _in_batches(labels: Ints) -> list[Ints]:
    return [labels[:, columns] for columns in batches(labels.shape[1], len(labels))]


def enumerated(scheme: Scheme) -> Labellings:
    return _kept.get(scheme, lambda: _enumerated(scheme))


def _enumerated(scheme: Scheme) -> Labellings:
    """A tree is grown by one cluster at a time. Each leaf is a relabelling, and is read back to the root."""
    sizes = iter([1] * scheme.rows if scheme.copies is None else scheme.copies.tolist())
    undealt = np.zeros_like(scheme.tallies[:1])  # each leaf's labels of each group
    log_weights = np.zeros(1)
    generations = []
    for tally in scheme.tallies:
        undealt += tally
        while undealt[0].any():
            size = next(sizes)
            parents, labels, undealt = _branches(undealt, size)
            log_weights = log_weights[parents]
            if size > 1:
                log_weights += _log_binomials(size)[labels]
            generations.append((parents.astype(np.int32), labels.astype(scheme.dtype)))

    relabellings = np.empty((scheme.rows, len(undealt)), dtype=scheme.dtype)
    nodes = np.arange(len(undealt), dtype=np.int32)
    for row in reversed(range(scheme.rows)):
        parents, labels = generations[row]
        relabellings[row] = labels[nodes]
        nodes = parents[nodes]
    has_ties = scheme.rows < scheme.tallies.sum()
    return Labellings(_in_batches(relabellings), log_weights if has_ties else None)


def _log_binomials(size: int) -> Floats:
    """Of the ways to choose 0, 1, 2 and so on from so many."""
    chosen = np.arange(1, size + 1)
    return np.append(0.0, np.cumsum(np.log((size - chosen + 1) / chosen)))


def _branches(undealt: Ints, size: int) -> tuple[Ints, Ints, Ints]:
    """Each way to label the next cluster: the row of `undealt` that it continues, the label, and the rest.

    For such short rows, `take` is several times quicker than indexing.
    """
    if size == 1:
        parents, labels = np.nonzero(undealt)
        one_of_each = np.eye(undealt.shape[1], dtype=np.int64)
        return parents, labels, undealt.take(parents, axis=0) - one_of_each.take(labels, axis=0)
    # The label of a block counts its records of the smaller sample.
    fewest = np.maximum(size - undealt[:, 0], 0)
    options = np.minimum(undealt[:, 1], size) - fewest + 1
    parents = np.repeat(np.arange(len(undealt)), options)
    first_child = np.cumsum(options) - options
    labels = np.arange(len(parents)) + (fewest - first_child)[parents]
    return parents, labels, undealt.take(parents, axis=0) - np.column_stack([size - labels, labels])


def drawn(scheme: Scheme, draws: int) -> Iterable[Ints]:
    if scheme.rows * draws > KEPT_CELLS:
        return _fresh_draws(scheme, draws)
    return _kept.get((scheme, draws), lambda: Labellings(list(_fresh_draws(scheme, draws)))).batches


def _fresh_draws(scheme: Scheme, draws: int) -> Iterable[Ints]:
    """Which way is taken decides the draws, and so the sampled p-values, which are pinned."""
    rng = np.random.default_rng(SEED)
    if scheme.copies is None:
        return _dealt(scheme, draws, rng)
    if scheme.has_few_draws:
        return _counts_by_numpy(scheme, scheme.copies, draws, rng)
    if scheme.rows <= MOST_BLOCKS and scheme.tallies.sum() >= MANY_RECORDS:
        return _in_batches(_counts_in_streams(scheme.copies, scheme.smaller_sample, draws, rng))
    return _in_batches(random_counts(scheme.copies, scheme.smaller_sample, draws, rng))


def _dealt(scheme: Scheme, draws: int, rng: np.random.Generator) -> Iterator[Ints]:
    """A pair tosses a coin. The clusters of any other stratum are shuffled."""
    pair_labels = _labels_in_order(scheme.tallies[: scheme.pairs], scheme.dtype).reshape(-1, 2, 1)
    other_tallies = scheme.tallies[scheme.pairs :]
    other_labels = _labels_in_order(other_tallies, scheme.dtype)
    other_strata = np.repeat(np.arange(scheme.pairs, len(scheme.tallies)), other_tallies.sum(axis=1))
    are_strata_large = 0 < len(other_tallies) <= max(1, len(other_labels) // LARGE_STRATUM)
    for columns in batches(draws, scheme.rows):
        width = columns.stop - columns.start
        if are_strata_large:
            others = np.hstack([_shuffled(tally, width, scheme.dtype, rng) for tally in other_tallies])
        else:
            lots = rng.random((width, len(other_labels)))
            others = other_labels[np.argsort(other_strata + lots, axis=1)]
        is_swapped = rng.integers(2, size=(scheme.pairs, 1, width), dtype=bool)
        pairs = np.where(is_swapped, pair_labels[:, ::-1], pair_labels)
        yield np.vstack([pairs.reshape(-1, width), others.T])


def _labels_in_order(tallies: Ints, dtype: np.dtype[np.integer]) -> Ints:
    """Stratum after stratum, each group's label as often as it is tallied."""
    strata, groups = tallies.shape
    return np.repeat(np.tile(np.arange(groups, dtype=dtype), strata), tallies.ravel())


def _shuffled(tally: Ints, draws: int, dtype: np.dtype[np.integer], rng: np.random.Generator) -> Ints:
    """One stratum's labels, a row for each draw."""
    labels = np.repeat(np.arange(len(tally), dtype=dtype), tally)
    if len(tally) > 2 or not tally.all():
        return rng.permuted(np.broadcast_to(labels, (draws, len(labels))), axis=1)
    # The second group takes the lowest lots. Finding that one cut is quicker than a shuffle.
    lots = rng.random((draws, len(labels)))
    second_size = tally[1]
    cuts = np.partition(lots, second_size, axis=1)[:, [second_size]]
    return np.asarray(lots < cuts, dtype=dtype)


def _counts_by_numpy(scheme: Scheme, sizes: Ints, draws: int, rng: np.random.Generator) -> Iterator[Ints]:
    chosen = scheme.smaller_sample
    is_sparse = chosen < FEW_TO_A_BLOCK * len(sizes)
    for columns in batches(draws, len(sizes)):
        counts = rng.multivariate_hypergeometric(
            sizes, chosen, size=columns.stop - columns.start, method="count" if is_sparse else "marginals"
        )
        yield counts.T.astype(scheme.dtype)


def _counts_in_streams(sizes: Ints, chosen: int, draws: int, rng: np.random.Generator) -> Ints:
    shares = [len(share) for share in np.array_split(np.arange(draws), STREAMS)]
    with ThreadPoolExecutor(STREAMS) as pool:
        parts = [
            pool.submit(random_counts, sizes, chosen, share, stream)
            for share, stream in zip(shares, rng.spawn(STREAMS), strict=True)
        ]
    return np.hstack([part.result() for part in parts])


def random_counts(sizes: Ints, chosen: int, draws: int, rng: np.random.Generator) -> Ints:
    """Multivariate hypergeometric draws, a column each, made one block at a time for all draws at once."""
    counts = np.zeros((len(sizes), draws), dtype=np.min_scalar_type(int(sizes.max())))
    unplaced = np.full(draws, chosen, dtype=np.int32)
    records_left = int(sizes.sum())
    for row, size in zip(counts, sizes.tolist(), strict=True):
        if size > SMALL_BLOCK:
            row[:] = rng.hypergeometric(unplaced, records_left - unplaced, size)
            unplaced -= row
        else:
            for remaining in range(records_left, records_left - size, -1):
                is_taken = rng.integers(remaining, size=draws, dtype=np.int32) < unplaced
                unplaced -= is_taken
                row += is_taken
        records_left -= size
    return counts
