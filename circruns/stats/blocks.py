"""Two samples reduced to blocks: their distinct positions in circular order."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from circruns.arrays import Floats, Ints
from circruns.stats.validation import check_period, check_sample

STEPS = 1 << 52  # positions become whole numbers of this many steps to the turn
SAME_POSITION = 1e-13  # of the period: far above rounding error, far below any instrument
NEVER_SAME = 2e-10
MERGED_BLOCKS = 500


@dataclass(frozen=True, eq=False)
class Blocks:
    """Block i lies `turns[i]` of the way round and holds `a[i]` of one sample and `b[i]` of the other."""

    fractions: Floats
    a: Ints
    b: Ints

    def __len__(self) -> int:
        return len(self.a)

    @cached_property
    def sizes(self) -> Ints:
        return self.a + self.b

    @cached_property
    def n1(self) -> int:
        return int(self.a.sum())

    @cached_property
    def n2(self) -> int:
        return int(self.b.sum())

    @property
    def total(self) -> int:
        return self.n1 + self.n2

    @cached_property
    def shared(self) -> Ints:
        """The indices of the blocks that hold both samples."""
        if len(self) == self.total:
            return np.empty(0, dtype=np.int64)
        return np.flatnonzero((self.a > 0) & (self.b > 0))

    @property
    def smaller(self) -> Ints:
        """The counts of the smaller sample. Working on these makes a result blind to swapping."""
        return self.a if self.n1 <= self.n2 else self.b

    def in_sectors(self, sectors: int) -> tuple[Ints, Ints]:
        """Each sample's count in equal sectors, the first centred on zero."""
        # The nudge sends a value on a boundary to the later sector whichever way it was rounded.
        index = np.floor(self.fractions * sectors + 0.5 + 1e-9).astype(np.int64) % sectors
        first, second = (np.bincount(index, counts, sectors).astype(np.int64) for counts in (self.a, self.b))
        return first, second


def make_blocks(a: ArrayLike, b: ArrayLike, period: float) -> Blocks:
    keys, tolerance, scratch = _keys(a, b, period)
    keys.sort()
    return _blocks(keys, tolerance, scratch)


def _keys(a: ArrayLike, b: ArrayLike, period: float) -> tuple[Ints, float, Ints]:
    """The values as whole numbers, the gap within which two are one position, and a spare array."""
    first, second = check_sample(a, "first"), check_sample(b, "second")
    period = check_period(period)
    pooled = np.concatenate([first, second])
    laps = max(float(pooled.max()), -float(pooled.min())) / period
    if laps > 1000:  # more would overflow the keys
        np.mod(pooled, period, out=pooled)
    # A value several laps out was stored with fewer digits after the point.
    tolerance = min(max(SAME_POSITION, 1e-15 * laps), NEVER_SAME) * 2 * STEPS

    # The lowest bit of a key carries the sample, so that one plain sort orders the labels too.
    pooled /= period
    pooled *= STEPS
    keys = pooled.astype(np.int64)
    keys += int(tolerance / 2)  # what lies just short of a full turn joins zero
    keys &= STEPS - 1
    keys <<= 1
    keys[len(first) :] |= 1
    return keys, tolerance, pooled.view(np.int64)


def _blocks(keys: Ints, tolerance: float, scratch: Ints) -> Blocks:
    np.subtract(keys[1:], keys[:-1], out=scratch[1:])
    opens_block = scratch > int(tolerance)
    opens_block[0] = True
    in_second = np.bitwise_and(keys, 1, out=scratch)
    if opens_block.all():
        counts_a, counts_b = 1 - in_second, in_second
    else:
        starts = np.flatnonzero(opens_block)
        counts_b = np.add.reduceat(in_second, starts)
        counts_a = np.diff(starts, append=len(keys)) - counts_b
        keys = keys[starts]
    keys >>= 1
    keys -= int(tolerance / 2)
    keys[0] = max(keys[0], 0)
    return Blocks(keys * (1 / STEPS), counts_a, counts_b)


def _merged_starts(sizes: Ints) -> Ints:
    """Where fewer, larger blocks begin. The merging is blind to the labels, so a test keeps its level."""
    large = sizes * MERGED_BLOCKS > sizes.sum()
    slot = (np.cumsum(sizes) - sizes) * MERGED_BLOCKS // sizes.sum()
    return np.flatnonzero((np.diff(slot, prepend=-1) > 0) | large)


def merged(blocks: Blocks) -> Blocks:
    starts = _merged_starts(blocks.sizes)
    fractions, a, b = (
        np.add.reduceat(each, starts) for each in (blocks.fractions * blocks.sizes, blocks.a, blocks.b)
    )
    return Blocks(fractions / (a + b), a, b)


def merged_places(block_of: Ints, sizes: Ints) -> tuple[Ints, Ints]:
    """Each record's merged block, and their sizes."""
    starts = _merged_starts(sizes)
    return np.searchsorted(starts, block_of, side="right") - 1, np.add.reduceat(sizes, starts)


def positions_of(values: Floats, period: float) -> tuple[Floats, Ints]:
    """The distinct positions of any number of values, as fractions of a turn, and each value's among them."""
    keys, tolerance, scratch = _keys(values, values[:1], period)
    order = np.argsort(keys)
    blocks = _blocks(keys[order], tolerance, scratch)
    block_of = np.empty(len(keys), dtype=np.int64)
    block_of[order] = np.repeat(np.arange(len(blocks)), blocks.sizes)
    return blocks.fractions, block_of[:-1]
