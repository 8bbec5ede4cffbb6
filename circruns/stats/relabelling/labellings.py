"""Every way to deal the labels within their classes, or seeded draws of them.

A batch has a row for each set and a column for each relabelling. The groups are numbered by their tallies,
not by their names, so a statistic must not change when the groups swap names.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import lru_cache, partial

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.pvalues import SEED, PValue, from_log
from circruns.stats.relabelling.clusters import MOST_BLOCKS, Clusters

BATCH_CELLS = 100_000  # small enough to stay in the processor's cache
KEPT_CELLS = 25_000_000  # drawing costs more than scoring, and pairs of equal sizes need the same draws
MANY_RECORDS = 20_000
STREAMS = 4  # whatever the number of cores, so that every machine makes the same draws
LARGE_STRATUM = 100  # sets; such classes are dealt one by one, and smaller ones all in one sort
ONE_BY_ONE = 24  # up to this block size, a coin toss per record beats a hypergeometric draw


@dataclass(frozen=True)
class Scheme:
    """All that the relabellings depend on. See `Clusters` for the parts.

    Counts are drawn by NumPy in a round of a screen, which is the quicker way for few draws or a small group.
    """

    key: tuple[object, ...]
    is_round: bool
    tallies: Ints = field(compare=False)
    pairs: int = field(compare=False)
    copies: Ints | None = field(compare=False)

    @classmethod
    def of(cls, clusters: Clusters, *, is_round: bool = False) -> "Scheme":
        tallies = clusters.tallies[:, np.lexsort(-clusters.tallies)]
        key = (
            tallies.shape,
            tallies.tobytes(),
            clusters.pairs,
            clusters.copies is not None and clusters.copies.tobytes(),
        )
        return cls(key, is_round, tallies, clusters.pairs, clusters.copies)

    @property
    def rows(self) -> int:
        return int(self.tallies.sum()) if self.copies is None else len(self.copies)

    @property
    def dtype(self) -> np.dtype[np.integer]:
        return np.min_scalar_type(self.tallies.shape[1] if self.copies is None else int(self.copies.max()))

    def has_at_most(self, most: float) -> bool:
        """Are there no more different relabellings than that?"""
        if self.copies is None:
            return log_ways(self.tallies) <= math.log(max(most, 0.5)) + 1e-9
        chosen, left = int(self.tallies[0, 1]), int(self.tallies.sum())
        if self.rows > most:
            return False
        ways = np.zeros(chosen + 1)
        ways[0] = 1
        for size in self.copies.tolist():
            ways = np.cumsum(ways)
            ways[size + 1 :] -= ways[: max(0, chosen - size)].copy()
            left -= size
            ways[: max(0, chosen - left)] = 0  # too few so far to be completed
            if ways.sum() > most:
                return False
        return True


def log_ways(tallies: Ints) -> float:
    """The log of the number of ways to deal each row's labels among as many sets."""

    def log_factorials(numbers: Ints) -> float:
        return sum(times * math.lgamma(n + 1) for n, times in Counter(numbers.ravel().tolist()).items())

    return log_factorials(tallies.sum(axis=1)) - log_factorials(tallies)


def batches(count: int, rows: int) -> Iterator[slice]:
    width = max(8, BATCH_CELLS // rows)
    return (slice(start, min(start + width, count)) for start in range(0, count, width))


@lru_cache(maxsize=2)
def enumerated(scheme: Scheme) -> tuple[list[Ints], Floats | None]:
    """With copies, each relabelling comes with the log of the number of labellings that it stands for."""
    left, log_weights, steps = np.zeros_like(scheme.tallies[:1]), np.zeros(1), []
    sizes = iter([1] * scheme.rows if scheme.copies is None else scheme.copies.tolist())
    for tally in scheme.tallies:
        left += tally
        while left[0].any():
            size = next(sizes)
            parents, labels, left = _choices(left, size)
            step = np.arange(1, size + 1)
            log_comb = np.append(0.0, np.cumsum(np.log((size - step + 1) / step)))
            log_weights = log_weights[parents] + log_comb[np.minimum(labels, size)]
            steps.append((parents.astype(np.int32), labels.astype(scheme.dtype)))
    every, at = np.empty((scheme.rows, len(left)), dtype=scheme.dtype), np.arange(len(left), dtype=np.int32)
    for row, (parents, labels) in zip(every[::-1], reversed(steps), strict=True):
        row[:], at = labels[at], parents[at]
    return _in_batches(every), log_weights if scheme.rows < scheme.tallies.sum() else None


def _choices(left: Ints, size: int) -> tuple[Ints, Ints, Ints]:
    """Each way to label the next set: the row of `left` that it continues, the label, and what is left."""
    if size == 1:
        parents, labels = np.nonzero(left)
        return parents, labels, left[parents] - np.eye(left.shape[1], dtype=np.int64)[labels]
    least = np.maximum(size - left[:, 0], 0)
    options = np.minimum(left[:, 1], size) - least + 1
    parents = np.repeat(np.arange(len(left)), options)
    labels = np.arange(len(parents)) - (np.cumsum(options) - options - least)[parents]
    return parents, labels, left[parents] - np.column_stack([size - labels, labels])


def _in_batches(labels: Ints) -> list[Ints]:
    return [labels[:, part] for part in batches(labels.shape[1], len(labels))]


def drawn(scheme: Scheme, draws: int) -> Iterable[Ints]:
    return _kept(scheme, draws) if scheme.rows * draws <= KEPT_CELLS else _drawn(scheme, draws)


@lru_cache(maxsize=8)
def _kept(scheme: Scheme, draws: int) -> list[Ints]:
    return list(_drawn(scheme, draws))


def _drawn(scheme: Scheme, draws: int) -> Iterable[Ints]:
    rng = np.random.default_rng(SEED)
    if scheme.copies is None:
        return _dealt(scheme, draws, rng)
    if scheme.is_round:
        chosen = int(scheme.tallies[0, 1])
        return (
            rng.multivariate_hypergeometric(
                scheme.copies,
                chosen,
                part.stop - part.start,
                "count" if chosen < 10 * scheme.rows else "marginals",
            ).T.astype(scheme.dtype)
            for part in batches(draws, scheme.rows)
        )
    draw = partial(random_counts, scheme.copies, int(scheme.tallies[0, 1]))
    if scheme.rows > MOST_BLOCKS or scheme.tallies.sum() < MANY_RECORDS:
        return _in_batches(draw(draws, rng))
    with ThreadPoolExecutor(STREAMS) as pool:
        shares = map(len, np.array_split(np.arange(draws), STREAMS))
        return _in_batches(np.hstack(list(pool.map(draw, shares, rng.spawn(STREAMS)))))


def _dealt(scheme: Scheme, draws: int, rng: np.random.Generator) -> Iterator[Ints]:
    """A pair tosses a coin. The sets of any other class draw lots."""
    tallies, groups = scheme.tallies, scheme.tallies.shape[1]
    labels = np.repeat(np.tile(np.arange(groups, dtype=scheme.dtype), len(tallies)), tallies.ravel())
    strata = np.repeat(np.arange(len(tallies)), tallies.sum(axis=1))[2 * scheme.pairs :]
    paired, others = labels[: 2 * scheme.pairs].reshape(-1, 2, 1), labels[2 * scheme.pairs :]
    for part in batches(draws, len(labels)):
        shape = part.stop - part.start, len(others)
        if not 0 < len(tallies) - scheme.pairs <= max(1, len(others) // LARGE_STRATUM):
            dealt = others[np.argsort(strata + rng.random(shape), axis=1)]
        else:
            dealt = np.hstack(
                [_shuffled(tally, shape[0], scheme.dtype, rng) for tally in tallies[scheme.pairs :]]
            )
        swaps = rng.integers(2, size=(scheme.pairs, 1, len(dealt)), dtype=bool)
        yield np.vstack([np.where(swaps, paired[:, ::-1], paired).reshape(-1, len(dealt)), dealt.T])


def _shuffled(tally: Ints, draws: int, dtype: np.dtype[np.integer], rng: np.random.Generator) -> Ints:
    """One class's labels, a row for each draw."""
    labels = np.repeat(np.arange(len(tally), dtype=dtype), tally)
    if len(tally) > 2 or not tally.all():
        return rng.permuted(np.broadcast_to(labels, (draws, len(labels))), axis=1)
    lots, chosen = rng.random((draws, len(labels))), tally[1]  # one cut is quicker than a shuffle
    return np.asarray(lots < np.partition(lots, chosen, axis=1)[:, [chosen]], dtype=dtype)


def random_counts(sizes: Ints, chosen: int, draws: int, rng: np.random.Generator) -> Ints:
    """Multivariate hypergeometric draws, a column each, made one block at a time for all draws at once."""
    counts = np.zeros((len(sizes), draws), dtype=np.min_scalar_type(int(sizes.max())))
    wanted = np.full(draws, chosen, dtype=np.int32)
    left = int(sizes.sum())
    for row, size in zip(counts, sizes.tolist(), strict=True):
        if size > ONE_BY_ONE:
            row[:] = rng.hypergeometric(wanted, left - wanted, size)
            wanted -= row
        else:
            for remaining in range(left, left - size, -1):
                taken = rng.integers(remaining, size=draws, dtype=np.int32) < wanted
                wanted -= taken
                row += taken
        left -= size
    return counts


def smallest_pvalue(clusters: Clusters, *, by_ranks: bool) -> PValue:
    """The share of relabellings that must tie with the most extreme one, in a test `by_ranks` or not."""
    tallies = clusters.tallies
    if by_ranks and clusters.is_by_row and len(clusters.fractions) == tallies.sum():
        # One run each: the groups in any order round the circle, begun at any record.
        return from_log(math.log(tallies.sum()) + math.lgamma(clusters.groups) - log_ways(tallies))
    # Groups with the same counts everywhere can swap names unseen.
    twins = Counter(column.tobytes() for column in tallies.T).values()
    return from_log(sum(math.lgamma(count + 1) for count in twins) - log_ways(tallies))
