"""The number of runs over all orders of the observations inside shared blocks.

A block is shared if it holds both samples. An order is given as labels, one for each observation round the
circle, which are True for the second sample.
"""

import math

import numpy as np

from circruns.arrays import Bools, Ints
from circruns.stats.blocks import Blocks
from circruns.stats.pvalues import SEED
from circruns.stats.relabelling.statistics import clumping


def count_runs(labels: Bools) -> int:
    """Count the changes of label round a circle, which is its number of runs when both labels occur."""
    if len(labels) == 0:
        return 0
    return int(np.count_nonzero(labels[1:] != labels[:-1])) + int(labels[0] != labels[-1])


def runs_bounds(blocks: Blocks) -> tuple[int, int]:
    """Return the fewest and the most runs that any order has."""
    if len(blocks.shared) == 0:
        runs = count_runs(blocks.b > 0)
        return runs, runs
    return _fewest_runs(blocks), _most_runs(blocks)


def mean_runs(blocks: Blocks) -> float:
    """Return T, the mean number of runs over all orders (docs/method.md, "Ties")."""
    if len(blocks) == 1:
        return 2 * blocks.n1 * blocks.n2 / (blocks.total - 1)
    counts = blocks.smaller
    [observed_clumping] = clumping(counts[:, None], blocks.sizes)
    return float(2 * (counts.sum() - observed_clumping))


def typical_runs(blocks: Blocks) -> int:
    """Return the possible number of runs that is nearest the mean."""
    fewest, most = runs_bounds(blocks)
    if fewest == most:
        return most
    nearest_even = 2 * math.floor(mean_runs(blocks) / 2 + 0.5)
    return min(max(nearest_even, fewest), most)


def arrange(blocks: Blocks, *, most: bool) -> Bools:
    """Return the labels of an order with the most runs, or else with the fewest."""
    a, b, sizes = blocks.a, blocks.b, blocks.sizes
    block_of = np.repeat(np.arange(len(blocks)), sizes)
    place_in_block = np.arange(blocks.total) - (np.cumsum(sizes) - sizes)[block_of]
    majority = b > a
    if most:
        # A block opens with its majority, and alternates while its minority lasts. An evenly split one opens
        # against the last majority before it, on which the block before it has closed.
        last_majority, _ = _last_anchor(np.flatnonzero(a != b), majority)
        opening_label = np.where(a == b, ~last_majority, majority)
        is_alternating = place_in_block < 2 * np.minimum(a, b)[block_of]
        has_other_label = is_alternating & (place_in_block % 2 == 1)
    else:
        # A shared block carries on the run before it, and changes label once. So in a chain of shared
        # blocks, every second one opens against the unshared block that comes before the chain.
        last_unshared, distance = _last_anchor(_unshared(blocks), majority)
        opening_label = last_unshared ^ ((distance > 0) & (distance % 2 == 0))
        opening_count = np.where(opening_label, b, a)
        has_other_label = place_in_block >= opening_count[block_of]
    return np.asarray(opening_label[block_of] ^ has_other_label)


def arrange_typically(blocks: Blocks) -> Bools:
    """Return the labels of a seeded random order that has been eased to the typical number of runs."""
    rng = np.random.default_rng(SEED)
    wanted = typical_runs(blocks)
    block_of = np.repeat(np.arange(len(blocks)), blocks.sizes)
    shuffled_in_blocks = np.lexsort((rng.random(blocks.total), block_of))
    labels = arrange(blocks, most=False)[shuffled_in_blocks]
    runs = count_runs(labels)
    needs_more = runs < wanted

    # Each observation slides to its place in the extreme order. With random offsets, two pass each other at
    # a time, which changes the runs by 0 or 2. So bisection finds the wanted number on the way.
    # Both arrays give the places of the first sample's observations, and then those of the second's.
    start = np.argsort(labels, kind="stable") + rng.random(blocks.total)
    end = np.argsort(arrange(blocks, most=needs_more), kind="stable") + rng.random(blocks.total)
    low, high = 0.0, 1.0
    progress = 0.0
    while runs != wanted and high - low > 1e-15:  # a float can be halved no further
        if (runs < wanted) == needs_more:
            low = progress
        else:
            high = progress
        progress = (low + high) / 2
        places = start + progress * (end - start)
        labels = np.argsort(places, kind="stable") >= blocks.n1
        runs = count_runs(labels)
    return labels


def _fewest_runs(blocks: Blocks) -> int:
    # A shared block forces one change. A chain of them needs one more if it then ends on the wrong label.
    unshared = _unshared(blocks)
    if len(unshared) == 0:
        return len(blocks) + len(blocks) % 2
    labels = blocks.b[unshared] > 0
    chain_lengths = np.diff(unshared, append=unshared[0] + len(blocks)) - 1  # after each unshared block
    changes_label = (chain_lengths & 1) == 1  # if odd; quicker than % 2
    must_change_label = labels != np.roll(labels, -1)
    return len(blocks.shared) + int(np.count_nonzero(changes_label != must_change_label))


def _most_runs(blocks: Blocks) -> int:
    # Each minority observation adds two changes. What is left of a block acts as its majority alone.
    a, b = blocks.a, blocks.b
    minority = int(np.minimum(a, b).sum())
    majority_labels = (b > a)[a != b]
    return 2 * minority + count_runs(majority_labels)


def _unshared(blocks: Blocks) -> Ints:
    return np.flatnonzero((blocks.a == 0) | (blocks.b == 0))


def _last_anchor(anchors: Ints, labels: Bools) -> tuple[Bools, Ints]:
    """For each block, return the label of the nearest anchor block at or before it, and its distance.

    Without any anchors, one of the first sample is imagined just before the first block.
    """
    index = np.arange(len(labels))
    if len(anchors) == 0:
        return np.zeros(len(labels), dtype=bool), index + 1
    nearest = anchors[np.searchsorted(anchors, index, side="right") - 1]  # −1 wraps round to the last
    return labels[nearest], (index - nearest) % len(labels)
