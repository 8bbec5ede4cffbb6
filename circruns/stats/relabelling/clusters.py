"""What is relabelled: sets of records, their labels, and the classes within which labels are exchanged."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.blocks import Blocks, positions_of
from circruns.stats.pvalues import SEED

Prepared = TypeVar("Prepared")

MOST_BLOCKS = 1000  # sampling costs blocks x draws


@dataclass(frozen=True, eq=False)
class Clusters:
    """A set is one individual's records in one group, or else one record.

    Record i lies at `turns[block_of[i]]` and belongs to set `set_of[i]`. The sets are in the order of their
    `strata`, of which the first `shared` are individuals that are in several groups. That order depends on
    the values alone, so that ids and the order of rows or groups change no draw.

    Two samples of independent records are held more briefly, as one set for each block that stands for
    `copies` records. Its label then counts those of the smaller sample.

    With a second factor, `levels` gives each set's. No class is in two.
    """

    fractions: Floats
    block_of: Ints
    cluster_of: Ints
    labels: Ints
    strata: Ints
    groups: int = 2
    shared: int = 0
    copies: Ints | None = None
    levels: Ints | None = None

    def __len__(self) -> int:
        return len(self.labels)

    @cached_property
    def sizes(self) -> Ints:
        """The records in each set."""
        return np.bincount(self.cluster_of)

    @cached_property
    def block_sizes(self) -> Ints:
        return np.bincount(self.block_of) if self.copies is None else self.copies

    @cached_property
    def tallies(self) -> Ints:
        """How many sets each class (a row) has in each group (a column)."""
        if self.copies is not None:
            return np.array([[self.copies.sum() - self.labels.sum(), self.labels.sum()]])
        cells = np.bincount(
            self.strata * self.groups + self.labels, None, (self.strata[-1] + 1) * self.groups
        )
        return cells.reshape(-1, self.groups)

    @property
    def individuals(self) -> tuple[int, ...]:
        return tuple(self.tallies.sum(axis=0).tolist())

    @property
    def is_by_row(self) -> bool:
        """Does every record count on its own, and may it take any label?"""
        return len(self) == len(self.cluster_of) and len(self.tallies) == 1 and not self.shared

    @cached_property
    def pairs(self) -> int:
        """How many individuals are in just two groups. They come first: sets 2j and 2j + 1."""
        return int(np.count_nonzero(self.tallies[: self.shared].sum(axis=1) == 2))

    @cached_property
    def blocks(self) -> Blocks:
        """Of two groups."""
        sizes = self.block_sizes
        second = np.bincount(self.block_of, self.labels[self.cluster_of], len(sizes)).astype(np.int64)
        return Blocks(self.fractions, sizes - second, second)

    @cached_property
    def _prepared(self) -> dict[object, Any]:
        return {}

    def prepared(self, prepare: Callable[["Clusters"], Prepared]) -> Prepared:
        """What does not depend on the relabellings is worked out once."""
        if prepare not in self._prepared:
            self._prepared[prepare] = prepare(self)
        return cast(Prepared, self._prepared[prepare])

    def singly(self) -> "Clusters":
        """With each record as a set, in the same classes."""
        if self.copies is not None:
            block_of = np.repeat(self.block_of, self.copies)
            place = np.arange(len(block_of)) - (np.cumsum(self.copies) - self.copies)[block_of]
            labels = (place < self.labels[block_of]).astype(np.int64)
            return Clusters(self.fractions, block_of, np.arange(len(block_of)), labels, 0 * labels)
        order = np.lexsort((self.block_of, self.strata[self.cluster_of]))
        former = self.cluster_of[order]
        return replace(
            self,
            block_of=self.block_of[order],
            cluster_of=np.arange(len(order)),
            labels=self.labels[former],
            strata=self.strata[former],
            shared=0,
            levels=None if self.levels is None else self.levels[former],
        )

    @cached_property
    def by_level(self) -> list[tuple[Ints, "Clusters"]]:
        """For each level that holds several groups, the indices of its sets, and those on their own."""
        if self.levels is None:
            return []
        found = []
        for own, records in zip(
            indices_by(self.levels), indices_by(self.levels[self.cluster_of]), strict=True
        ):
            if np.ptp(self.labels[own]) > 0:
                blocks, block_of = np.unique(self.block_of[records], return_inverse=True)
                cluster_of = np.searchsorted(own, self.cluster_of[records])
                strata = np.unique(self.strata[own], return_inverse=True)[1]
                alone = Clusters(
                    self.fractions[blocks], block_of, cluster_of, self.labels[own], strata, self.groups
                )
                found.append((own, alone))
        return found


def indices_by(codes: Ints) -> list[Ints]:
    """Where each of the codes 0, 1, 2 and so on occurs, in order."""
    return np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])


def make_clusters(
    samples: Sequence[Floats],
    period: float,
    individual_of: Ints | None = None,
    level_of: Ints | None = None,
    band_of: Ints | None = None,
) -> Clusters:
    """`individual_of` numbers each value's individual, sample after sample, and `level_of` its level of a
    second factor. The sets of the individuals that keep to one group form a class for each level, or for
    each band of a measurement, which `band_of` numbers across the levels.
    """
    fractions, block_of = positions_of(np.concatenate(samples), period)
    group_of = np.repeat(np.arange(len(samples)), [len(sample) for sample in samples])
    owner_of = np.arange(len(block_of)) if individual_of is None else individual_of
    keys, cluster_of = np.unique(owner_of * len(samples) + group_of, return_inverse=True)
    owners, labels = np.divmod(keys, len(samples))
    is_shared = np.bincount(owners)[owners] > 1
    levels, bands = np.zeros((2, len(keys)), dtype=np.int64)
    levels[cluster_of] = 0 if level_of is None else level_of
    bands[cluster_of] = levels[cluster_of] if band_of is None else band_of
    strata = np.unique(np.where(is_shared, owners, owners[-1] + 1 + bands), return_inverse=True)[1]
    shared, marks = len(np.unique(owners[is_shared])), fingerprints(block_of, cluster_of)

    sizes, in_order = np.bincount(strata), marks[np.lexsort((marks, strata))]
    ends = np.cumsum(sizes)
    by_values = in_order[ends - 1], in_order[ends - sizes], sizes, np.arange(len(sizes)) >= shared
    strata = np.argsort(np.lexsort(by_values))[strata]
    order = np.lexsort((marks, strata))
    return Clusters(
        fractions=fractions,
        block_of=block_of,
        cluster_of=np.argsort(order)[cluster_of],
        labels=labels[order],
        strata=strata[order],
        groups=len(samples),
        shared=shared,
        levels=None if level_of is None else levels[order],
    )


def clusters_of_blocks(blocks: Blocks) -> Clusters:
    index = np.arange(len(blocks))
    # Finding the order takes the square of the blocks.
    order = standard_order(blocks.sizes) if len(blocks) <= MOST_BLOCKS else index
    return Clusters(
        blocks.fractions[order], index, index, blocks.smaller[order], 0 * index, copies=blocks.sizes[order]
    )


def standard_order(sizes: Ints) -> Ints:
    """Block indices in an order that depends on the sizes alone, so that turning the data changes nothing."""
    forward = np.arange(len(sizes))
    options = []
    for indices in (forward, forward[::-1]):
        twice = np.tile(sizes[indices], 2).astype(">u8")  # big-endian bytes sort as the numbers do
        for start in np.flatnonzero(sizes[indices] == sizes.min()):
            options.append((twice[start : start + len(sizes)].tobytes(), int(start), indices))
    _, first, best = min(options, key=lambda option: option[0])
    return np.roll(best, -first)


def fingerprints(block_of: Ints, owner_of: Ints) -> Ints:
    """A number for each owner that depends only on which blocks its records are in."""
    lots = np.random.default_rng(SEED).integers(2**63, size=int(block_of.max()) + 1)
    marks = np.zeros(int(owner_of.max()) + 1, dtype=np.int64)
    np.add.at(marks, owner_of, lots[block_of])
    return marks
