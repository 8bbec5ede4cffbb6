"""What is relabelled: clusters of records, their labels, and the strata within which labels are exchanged."""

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
    """A cluster is one individual's records in one group, or else one record.

    Record i lies at `fractions[block_of[i]]` of the circle, and belongs to cluster `cluster_of[i]`. Each
    cluster has its group in `labels` and its stratum in `strata`. With a second factor it has its level in
    `levels`, and no stratum is in two levels.

    The clusters are in the order of their strata. The first `shared` strata are individuals that are in
    several groups. The order depends on the values alone, so that ids and the order of rows or groups change
    no draw.

    Two samples of independent records are held more briefly, as one cluster for each block of tied values.
    It stands for `copies` records, and its label counts those of them that are in the smaller sample.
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
        """The records in each cluster."""
        return np.bincount(self.cluster_of)

    @cached_property
    def block_sizes(self) -> Ints:
        return np.bincount(self.block_of) if self.copies is None else self.copies

    @cached_property
    def tallies(self) -> Ints:
        """How many clusters each stratum (a row) has in each group (a column)."""
        if self.copies is not None:
            smaller = self.labels.sum()
            return np.array([[self.copies.sum() - smaller, smaller]])
        cell_of = self.strata * self.groups + self.labels
        cells = (self.strata[-1] + 1) * self.groups
        return np.bincount(cell_of, minlength=cells).reshape(-1, self.groups)

    @property
    def individuals(self) -> tuple[int, ...]:
        """In each group."""
        return tuple(self.tallies.sum(axis=0).tolist())

    @property
    def is_by_row(self) -> bool:
        """Does every record count on its own, and may it take any label?"""
        return len(self) == len(self.cluster_of) and len(self.tallies) == 1 and not self.shared

    @cached_property
    def pairs(self) -> int:
        """How many individuals are in just two groups. They come first: clusters 2j and 2j + 1."""
        return int(np.count_nonzero(self.tallies[: self.shared].sum(axis=1) == 2))

    @cached_property
    def blocks(self) -> Blocks:
        """Of two groups."""
        sizes = self.block_sizes
        second = np.bincount(self.block_of, weights=self.labels[self.cluster_of], minlength=len(sizes))
        second_counts = second.astype(np.int64)
        return Blocks(self.fractions, sizes - second_counts, second_counts)

    @cached_property
    def _prepared(self) -> dict[object, Any]:
        return {}

    def prepared(self, prepare: Callable[["Clusters"], Prepared]) -> Prepared:
        """What does not depend on the relabellings is worked out once."""
        if prepare not in self._prepared:
            self._prepared[prepare] = prepare(self)
        return cast(Prepared, self._prepared[prepare])

    def singly(self) -> "Clusters":
        """With each record as a cluster, in the same strata."""
        if self.copies is not None:
            return self._without_copies(self.copies)
        order = np.lexsort((self.block_of, self.strata[self.cluster_of]))
        former_cluster = self.cluster_of[order]
        return replace(
            self,
            block_of=self.block_of[order],
            cluster_of=np.arange(len(order)),
            labels=self.labels[former_cluster],
            strata=self.strata[former_cluster],
            shared=0,
            levels=None if self.levels is None else self.levels[former_cluster],
        )

    def _without_copies(self, copies: Ints) -> "Clusters":
        """In each block, the records of the smaller sample come first."""
        block_of = np.repeat(self.block_of, copies)
        records = np.arange(len(block_of))
        block_starts = np.cumsum(copies) - copies
        is_of_smaller = records - block_starts[block_of] < self.labels[block_of]
        return Clusters(
            fractions=self.fractions,
            block_of=block_of,
            cluster_of=records,
            labels=is_of_smaller.astype(np.int64),
            strata=np.zeros_like(records),
        )

    @cached_property
    def by_level(self) -> list[tuple[Ints, "Clusters"]]:
        """For each level that holds several groups, the indices of its clusters, and those on their own."""
        if self.levels is None:
            return []
        members_by_level = indices_by(self.levels)
        records_by_level = indices_by(self.levels[self.cluster_of])
        return [
            (members, self._part(members, records))
            for members, records in zip(members_by_level, records_by_level, strict=True)
            if np.ptp(self.labels[members]) > 0
        ]

    def _part(self, members: Ints, records: Ints) -> "Clusters":
        """These clusters, which hold these records, with everything numbered afresh."""
        blocks, block_of = np.unique(self.block_of[records], return_inverse=True)
        return Clusters(
            fractions=self.fractions[blocks],
            block_of=block_of,
            cluster_of=np.searchsorted(members, self.cluster_of[records]),
            labels=self.labels[members],
            strata=np.unique(self.strata[members], return_inverse=True)[1],
            groups=self.groups,
        )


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
    second factor.

    An individual that is in several groups is a stratum of its own. The others form a stratum for each level,
    or for each band of a measurement, which `band_of` numbers across the levels.
    """
    groups = len(samples)
    fractions, block_of = positions_of(np.concatenate(samples), period)
    group_of = np.repeat(np.arange(groups), [len(sample) for sample in samples])
    if individual_of is None:
        individual_of = np.arange(len(block_of))
    keys, cluster_of = np.unique(individual_of * groups + group_of, return_inverse=True)
    individuals, labels = np.divmod(keys, groups)

    def by_cluster(of_records: Ints) -> Ints:
        codes = np.empty(len(keys), dtype=np.int64)
        codes[cluster_of] = of_records
        return codes

    levels = np.zeros(len(keys), dtype=np.int64) if level_of is None else by_cluster(level_of)
    bands = levels if band_of is None else by_cluster(band_of)
    is_shared = np.bincount(individuals)[individuals] > 1
    shared = len(np.unique(individuals[is_shared]))
    # The bands are numbered on from the last individual, so that the shared strata come first.
    stratum_keys = np.where(is_shared, individuals, individuals[-1] + 1 + bands)
    strata: Ints = np.unique(stratum_keys, return_inverse=True)[1]

    prints = fingerprints(block_of, cluster_of)
    strata = _numbered_by_values(strata, prints, shared)
    order = np.lexsort((prints, strata))
    return Clusters(
        fractions=fractions,
        block_of=block_of,
        cluster_of=np.argsort(order)[cluster_of],
        labels=labels[order],
        strata=strata[order],
        groups=groups,
        shared=shared,
        levels=None if level_of is None else levels[order],
    )


def _numbered_by_values(strata: Ints, prints: Ints, shared: int) -> Ints:
    """The shared strata stay first. Then they go by size, and by their least and greatest fingerprints."""
    sizes = np.bincount(strata)
    ends = np.cumsum(sizes)
    sorted_prints = prints[np.lexsort((prints, strata))]
    least = sorted_prints[ends - sizes]
    greatest = sorted_prints[ends - 1]
    is_unshared = np.arange(len(sizes)) >= shared
    order = np.lexsort((greatest, least, sizes, is_unshared))  # the last key decides first
    return np.argsort(order)[strata]


def clusters_of_blocks(blocks: Blocks) -> Clusters:
    index = np.arange(len(blocks))
    # Finding the standard order costs the square of the number of blocks.
    order = standard_order(blocks.sizes) if len(blocks) <= MOST_BLOCKS else index
    return Clusters(
        fractions=blocks.fractions[order],
        block_of=index,
        cluster_of=index,
        labels=blocks.smaller[order],
        strata=np.zeros_like(index),
        copies=blocks.sizes[order],
    )


def standard_order(sizes: Ints) -> Ints:
    """Block indices in an order that depends on the sizes alone, so that rotating the data changes nothing.

    Of all the ways to walk round the circle, it is the one whose sizes come first in dictionary order.
    """
    forward = np.arange(len(sizes))
    walks = []
    for indices in (forward, forward[::-1]):
        twice_round = np.tile(sizes[indices], 2).astype(">u8")  # big-endian bytes sort as the numbers do
        for start in np.flatnonzero(sizes[indices] == sizes.min()):
            walks.append((twice_round[start : start + len(sizes)].tobytes(), int(start), indices))
    _, first, indices = min(walks, key=lambda walk: walk[0])
    return np.roll(indices, -first)


def fingerprints(block_of: Ints, cluster_of: Ints) -> Ints:
    """A number for each cluster that depends only on which blocks its records are in."""
    of_blocks = np.random.default_rng(SEED).integers(2**63, size=int(block_of.max()) + 1)
    sums = np.zeros(int(cluster_of.max()) + 1, dtype=np.int64)
    np.add.at(sums, cluster_of, of_blocks[block_of])
    return sums
