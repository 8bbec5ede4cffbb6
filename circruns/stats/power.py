"""Simulated power of the runs test and Watson's U² for one pair of sample sizes."""

import math
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.stats.blocks import Blocks
from circruns.stats.distributions import critical_runs
from circruns.stats.orders import clumping, runs_bounds
from circruns.stats.permutation import SEED, at_least
from circruns.stats.pvalues import is_significant
from circruns.stats.two_sample import ecdf_gaps, gap_weights

RELABELLINGS = 999
BATCH = 100  # studies that share one set of relabellings


@dataclass(frozen=True)
class Population:
    """Equal von Mises modes, evenly spaced round the circle, the first at `mean` degrees."""

    mean: float
    kappa: float
    modes: int = 1

    def draw(self, shape: tuple[int, int], rng: np.random.Generator) -> Floats:
        centres = self.mean + 360 / self.modes * rng.integers(self.modes, size=shape)
        return np.asarray(centres + np.degrees(rng.vonmises(0, self.kappa, shape)))

    def density(self, degrees: Floats) -> Floats:
        centres = self.mean + 360 / self.modes * np.arange(self.modes)
        bumps = np.exp(self.kappa * np.cos(np.radians(degrees[:, None] - centres)))
        return np.asarray(bumps.mean(axis=1) / (360 * np.i0(self.kappa)))


@dataclass(frozen=True)
class Study:
    """`rounding` is the instrument's step in degrees, or 0 for none."""

    first: Population
    second: Population
    rounding: float = 0.0
    level: float = 0.05


@dataclass(frozen=True)
class Power:
    """The share of simulated studies in which each test found a difference."""

    n1: int
    n2: int
    repeats: int
    runs: float
    u2: float

    def error(self, share: float) -> float:
        return math.sqrt(share * (1 - share) / self.repeats)


def simulate(study: Study, n1: int, n2: int, repeats: int) -> Power:
    rng = np.random.default_rng([SEED, n1, n2])
    found = np.zeros(2)
    for done in range(0, repeats, BATCH):
        size = min(BATCH, repeats - done)
        first, second = study.first.draw((size, n1), rng), study.second.draw((size, n2), rng)
        if study.rounding:
            first, second = (np.round(sample / study.rounding) * study.rounding for sample in (first, second))
        found += [verdicts.sum() for verdicts in decide(first % 360, second % 360, study.level, rng)]
    return Power(n1, n2, repeats, float(found[0] / repeats), float(found[1] / repeats))


def decide(first: Floats, second: Floats, level: float, rng: np.random.Generator) -> tuple[Bools, Bools]:
    """The verdicts of the runs test and of U² on many studies, one in each row of the two samples."""
    n1, n2 = first.shape[1], second.shape[1]
    pooled = np.hstack([first, second])
    order = np.argsort(pooled, axis=1)
    values, in_first = np.take_along_axis(pooled, order, axis=1), order < n1
    closes_block = np.diff(values, axis=1, append=np.inf) > 0
    # Labels are dealt to ranks, so the same relabellings serve every study whatever its ties.
    relabelled = rng.permuted(np.tile(np.arange(n1 + n2) < n1, (RELABELLINGS, 1)), axis=1).T
    allowed = sum(is_significant((hits + 1) / (RELABELLINGS + 1), level) for hits in range(RELABELLINGS))
    critical = critical_runs(n1, n2, level, "permutation")
    return (
        _runs_verdicts(in_first, closes_block, relabelled, critical[0] if critical else 0, allowed),
        _u2_hits(in_first, closes_block, relabelled) < allowed,
    )


def _runs_verdicts(
    in_first: Bools, closes_block: Bools, relabelled: Bools, critical: int, allowed: int
) -> Bools:
    if closes_block.all():
        return np.asarray((in_first != np.roll(in_first, 1, axis=1)).sum(axis=1) <= critical)
    dealt = np.vstack([np.zeros(RELABELLINGS), np.cumsum(relabelled, axis=0)])
    seen = np.pad(np.cumsum(in_first, axis=1), ((0, 0), (1, 0)))
    verdicts = np.zeros(len(in_first), dtype=bool)
    for study, closes in enumerate(closes_block):
        edges = np.concatenate([[0], np.flatnonzero(closes) + 1])
        sizes, counts = edges[1:] - edges[:-1], np.diff(seen[study, edges])
        fewest, most = runs_bounds(Blocks(edges[1:] / edges[-1], counts, sizes - counts))
        # The p-value is held within its bounds, so they decide wherever they agree.
        if most <= critical:
            verdicts[study] = True
        elif fewest <= critical and len(sizes) > 1:
            verdicts[study] = _rarely_as_clumped(counts, sizes, dealt, edges, allowed)
    return verdicts


def _rarely_as_clumped(counts: Ints, sizes: Ints, dealt: Floats, edges: Ints, allowed: int) -> bool:
    observed, hits = clumping(counts[:, None], sizes), 0
    # Most studies without a difference are settled by the first few relabellings.
    for part in (slice(0, 250), slice(250, None)):
        totals = dealt[edges, part]
        hits += int(np.count_nonzero(at_least(clumping(totals[1:] - totals[:-1], sizes), observed)))
        if hits >= allowed:
            return False
    return True


def _u2_hits(in_first: Bools, closes_block: Bools, relabelled: Bools) -> Ints:
    """For each study, how many relabellings give a U² at least as large."""
    total = in_first.shape[1]
    ranks, singles = np.arange(1, total + 1), np.ones(total, dtype=np.int64)
    # With each gap's weight on the rank before it, U² for all studies and draws is two matrix products.
    weights = np.zeros(closes_block.shape)
    for row, closes in zip(weights, closes_block, strict=True):
        row[closes] = total * gap_weights(np.diff(ranks[closes], prepend=0))
    gaps = ecdf_gaps(relabelled.astype(np.float64), singles)
    own = ecdf_gaps(in_first.T.astype(np.float64), singles).T
    values = total * (weights @ gaps**2) - (weights @ gaps) ** 2
    observed = total * (weights * own**2).sum(axis=1) - (weights * own).sum(axis=1) ** 2
    return np.asarray(at_least(values, observed[:, None]).sum(axis=1))
