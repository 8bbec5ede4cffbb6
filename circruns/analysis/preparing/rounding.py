"""Samples that were rounded differently: noticing it, and moving both to one grid."""

import math
from dataclasses import dataclass, replace

import numpy as np

from circruns.analysis.preparing.steps import Step, usual_steps
from circruns.arrays import Floats, Ints
from circruns.reading.texts import spread
from circruns.stats.blocks import Blocks, make_blocks, positions_of
from circruns.stats.describing.diagnostics import fisher_log_p
from circruns.stats.pvalues import SEED
from circruns.stats.relabelling.clusters import fingerprints
from circruns.units import Scale

RARE = 0.01
FEWEST_POINTS = 3  # with fewer, a heap may be a real preference
MOST_DECIMALS = 6
EXACT = 10.0**-MOST_DECIMALS
NARROW = 1 / 15  # of a step; a wider tolerance would put unrounded values on the grid
SAMPLED_VALUES = 1000
SLIGHT = 0.05  # between the samples' shares on a grid
HARMFUL = 0.25  # of the runs' standard deviation, which grows as the root of the grid's points


@dataclass(frozen=True)
class Heaping:
    """`shares` of the two samples lie on the grid of `step`. Rounding to `remedy` evens that out."""

    step: Step
    shares: tuple[float, float]
    remedy: Step


def find_heaping(blocks: Blocks, scale: Scale, tries: int = 1) -> Heaping | None:
    """Where several groups are each tried against the rest, the `tries` share one chance of a doubt."""
    found = _heaping(blocks, scale, 0, RARE / tries)
    if found and not _can_matter(found, blocks, scale):
        return None
    # The clearest step need not be the coarsest: classes of 30° show first on the grid of their middles.
    while found:
        values = [np.repeat(_values(blocks, scale), counts) for counts in (blocks.a, blocks.b)]
        first, second = round_together(values, found.remedy, scale)
        coarser = _heaping(make_blocks(first, second, scale.period), scale, found.remedy.size, RARE / tries)
        if coarser is None or not {0, 1} & set(coarser.shares):
            break
        found = replace(found, remedy=coarser.step)
    return found


def _can_matter(heaping: Heaping, blocks: Blocks, scale: Scale) -> bool:
    """One stray between two points of the grid changes the runs little. Two are a run of their own."""
    gap = abs(heaping.shares[0] - heaping.shares[1])
    strays = gap * (blocks.n1 if heaping.shares[0] < heaping.shares[1] else blocks.n2)
    points = len(np.unique(np.round(_values(blocks, scale) / heaping.step.size)))
    return gap > SLIGHT or strays**2 / (2 * points) > HARMFUL * math.sqrt(points)


def _values(blocks: Blocks, scale: Scale) -> Floats:
    return (blocks.turns * scale.period).round(10)  # or the 1st of a month may come back as the day before


def _heaping(blocks: Blocks, scale: Scale, finest: float, rare: float) -> Heaping | None:
    values, sizes = _values(blocks, scale), (blocks.n1, blocks.n2)
    tolerance, counts = _half_last_digit(values, scale), blocks.sizes.astype(np.float64)
    found, best = None, math.log(rare)
    for step in reversed(usual_steps(scale)):
        on_grid = step.holds(values, counts, tolerance if tolerance < NARROW * step.size else EXACT)
        if on_grid.all() or step.size <= finest:
            break
        first, second = blocks.a[on_grid], blocks.b[on_grid]
        hits = int(first.sum()), int(second.sum())
        shares = hits[0] / sizes[0], hits[1] / sizes[1]
        if np.count_nonzero(first if shares[0] > shares[1] else second) < FEWEST_POINTS:
            continue
        # Of two steps that show the same heaps, the coarser stays.
        if (log_p := fisher_log_p(hits, sizes)) < best - 1e-9:
            found, best = Heaping(step, shares, step), log_p
    return found


def _half_last_digit(values: Floats, scale: Scale) -> float:
    """10° written as 0.17 rad, or 20 minutes as 0.33 h, is still on its grid."""
    some = values[spread(len(values), SAMPLED_VALUES)]
    step = scale.full_period / scale.written_period if scale.cycle else 1  # for each unit that was written
    if scale.unit == "radians" or scale.cycle:  # negative ones were moved up by the period
        some = np.array([some, some - scale.period]) / step
    for decimals in range(MOST_DECIMALS):
        if np.atleast_2d(np.abs(some - some.round(decimals)) < 1e-9).any(axis=0).all():
            return 0.499 * 10.0**-decimals * step
    return EXACT


def round_together(
    samples: list[Floats], step: Step, scale: Scale, individual_of: Ints | None = None
) -> list[Floats]:
    """Values exactly halfway go up or down by a coin. Any fixed rule would heap them anew."""
    values, sizes = np.concatenate(samples) % scale.period, [len(sample) for sample in samples]
    upwards, halfway = np.zeros(len(values), dtype=bool), step.halfway(values)
    if halfway.any():
        # The coins follow from the values alone, so that row order, ids and swapping change nothing.
        block_of, sample_of = positions_of(values, scale.period)[1], np.repeat(np.arange(len(sizes)), sizes)
        keys = [block_of]
        if individual_of is not None:
            set_of = len(sizes) * individual_of + sample_of
            whole, own = (fingerprints(block_of, of)[of] for of in (individual_of, set_of))
            keys = [individual_of, whole, own, block_of]
        order, seeds = np.lexsort(keys), fingerprints(block_of, sample_of).tolist()
        for side, seed in enumerate(seeds):
            tossed = order[(halfway & (sample_of == side))[order]]
            upwards[tossed] = np.random.default_rng([SEED, abs(seed)]).random(len(tossed)) < 0.5
    return np.split(step.nearest(values, upwards), np.cumsum(sizes)[:-1])
