"""Two samples reduced to blocks: their distinct positions in circular order (docs/method.md, "Ties")."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from circruns.arrays import Floats, Ints
from circruns.stats.validation import check_period, check_sample

STEPS = 1 << 52  # positions are sorted as whole numbers, with as many steps to the circle as a float resolves
MOST_LAPS = 1000  # with many more, the steps would overflow a 64-bit whole number

# Values closer than a tolerance, given as a fraction of the circle, are one position.
LEAST_TOLERANCE = 1e-13  # far above rounding error, far below any instrument
TOLERANCE_PER_LAP = 1e-15  # a value many laps from zero was stored with fewer digits after the point
MOST_TOLERANCE = 2e-10  # so that one huge value cannot join the others

MERGED_BLOCKS = 500  # few enough to relabel quickly, and enough to leave a statistic all but unchanged


@dataclass(frozen=True, eq=False)
class Blocks:
    """Block i lies `fractions[i]` of the way round and holds `a[i]` of one sample and `b[i]` of the other."""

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
        if len(self) == self.total:  # no ties, which spares large samples the search
            return np.empty(0, dtype=np.int64)
        return np.flatnonzero((self.a > 0) & (self.b > 0))

    @property
    def smaller(self) -> Ints:
        """The counts of the smaller sample. Working on these makes a result blind to swapping."""
        return self.a if self.n1 <= self.n2 else self.b

    def in_sectors(self, sectors: int) -> tuple[Ints, Ints]:
        """Return each sample's counts in equal sectors, the first centred on zero."""
        nudge = 1e-9  # sends a value on a boundary to the later sector, whichever way it was rounded
        sector_of = np.floor(self.fractions * sectors + 0.5 + nudge).astype(np.int64) % sectors
        first = np.bincount(sector_of, weights=self.a, minlength=sectors)
        second = np.bincount(sector_of, weights=self.b, minlength=sectors)
        return first.astype(np.int64), second.astype(np.int64)


def make_blocks(a: ArrayLike, b: ArrayLike, period: float) -> Blocks:
    """Check two samples, and count each at their distinct positions."""
    keys, tolerance, scratch = _sort_keys(a, b, period)
    keys.sort()
    return _blocks_of_keys(keys, tolerance, scratch)


def positions_of(values: Floats, period: float) -> tuple[Floats, Ints]:
    """Return the distinct positions, as ascending fractions, and the index of each value's among them."""
    # A copy of the first value stands in for the second sample. It adds no position, and is dropped below.
    keys, tolerance, scratch = _sort_keys(values, values[:1], period)
    order = np.argsort(keys)
    blocks = _blocks_of_keys(keys[order], tolerance, scratch)
    block_of = np.empty(len(keys), dtype=np.int64)
    block_of[order] = np.repeat(np.arange(len(blocks)), blocks.sizes)
    return blocks.fractions, block_of[:-1]


def merged(blocks: Blocks) -> Blocks:
    """Merge neighbours into about MERGED_BLOCKS blocks, each at the mean position of its observations."""
    starts = _merged_starts(blocks.sizes)
    a = np.add.reduceat(blocks.a, starts)
    b = np.add.reduceat(blocks.b, starts)
    summed_fractions = np.add.reduceat(blocks.fractions * blocks.sizes, starts)
    return Blocks(summed_fractions / (a + b), a, b)


def merged_block_of_records(block_of: Ints, sizes: Ints) -> tuple[Ints, Ints]:
    """Merge as `merged` does, and return each record's new block and the new blocks' sizes."""
    starts = _merged_starts(sizes)
    merged_block_of = np.searchsorted(starts, block_of, side="right") - 1
    return merged_block_of, np.add.reduceat(sizes, starts)


def _merged_starts(sizes: Ints) -> Ints:
    """Return the blocks at which merged ones begin. This is blind to the labels, so a test stays valid."""
    total = sizes.sum()
    observations_before = np.cumsum(sizes) - sizes
    quantile = observations_before * MERGED_BLOCKS // total
    opens_quantile = np.diff(quantile, prepend=-1) > 0
    fills_quantile = sizes * MERGED_BLOCKS > total
    return np.flatnonzero(opens_quantile | fills_quantile)


class _SortKeys(NamedTuple):
    keys: Ints  # for each value, twice its position in STEPS, plus 1 if it is of the second sample
    tolerance: float  # the gap between keys within which two values are one position
    scratch: Ints  # spare memory of the keys' size, which spares a large sample two allocations


def _sort_keys(a: ArrayLike, b: ArrayLike, period: float) -> _SortKeys:
    """Pack each value and its sample into one whole number, so that a plain sort orders the labels too."""
    first = check_sample(a, "first")
    second = check_sample(b, "second")
    period = check_period(period)
    pooled = np.concatenate([first, second])

    laps = max(float(pooled.max()), -float(pooled.min())) / period
    if laps > MOST_LAPS:
        np.mod(pooled, period, out=pooled)
    tolerated_fraction = min(max(LEAST_TOLERANCE, TOLERANCE_PER_LAP * laps), MOST_TOLERANCE)
    tolerance = tolerated_fraction * 2 * STEPS

    pooled /= period
    pooled *= STEPS
    keys = pooled.astype(np.int64)
    keys += int(tolerance / 2)  # so that what lies just short of a full circle joins zero
    keys &= STEPS - 1  # modulo the circle
    keys <<= 1
    keys[len(first) :] |= 1
    return _SortKeys(keys, tolerance, scratch=pooled.view(np.int64))


def _blocks_of_keys(keys: Ints, tolerance: float, scratch: Ints) -> Blocks:
    """Unpack ascending keys into blocks. Both arrays are overwritten."""
    np.subtract(keys[1:], keys[:-1], out=scratch[1:])
    opens_block = scratch > int(tolerance)
    opens_block[0] = True

    in_second = np.bitwise_and(keys, 1, out=scratch)
    if opens_block.all():
        b = in_second
        a = 1 - b
    else:
        starts = np.flatnonzero(opens_block)
        b = np.add.reduceat(in_second, starts)
        a = np.diff(starts, append=len(keys)) - b
        keys = keys[starts]

    keys >>= 1
    keys -= int(tolerance / 2)
    keys[0] = max(keys[0], 0)
    return Blocks(keys * (1 / STEPS), a, b)
