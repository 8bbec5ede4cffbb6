"""Is one sample spread evenly round the circle? See docs/groups.md, "Is each group oriented?".

A sample is `counts[i]` observations at each of the positions `fractions[i]`.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.pvalues import SEED, TestResult, from_draws, from_survival
from circruns.stats.relabelling.engine import at_least

FINEST_GRID = 366  # points, as in the days of a year; a finer grid counts as none
COARSE_GRID = 36  # points; a finer grid takes longer to simulate, and gets fewer draws
DRAWS = 9_999
DRAWS_ON_FINE_GRID = 1_999
LARGEST_SIMULATED = 100  # observations; unrounded, the null distribution barely changes with more


@dataclass(frozen=True)
class RoundedUniform:
    """The uniform distribution as it looks after rounding: a share at each of some ascending points.

    Without points, the data are not rounded.
    """

    points: tuple[float, ...] = ()
    shares: tuple[float, ...] = ()

    @classmethod
    def on_grid(cls, points: int, offset: float) -> "RoundedUniform":
        """Spread evenly over so many equally spaced points, of which one lies at the fraction `offset`."""
        if not 0 < points <= FINEST_GRID:
            return cls()
        fractions = np.sort((np.arange(points) / points + offset) % 1)
        return cls(points=tuple(fractions), shares=(1 / points,) * points)

    @property
    def mean(self) -> complex:
        """The mean vector. It is not zero where the shares are unequal, as those of months are."""
        vectors = np.exp(2j * np.pi * np.array(self.points))
        return complex(vectors @ np.array(self.shares))

    def tally(self, fractions: Floats, counts: Ints) -> Floats:
        """Count the observations that are nearest to each point."""
        next_points = np.append(self.points[1:], self.points[0] + 1)
        upper_edges = (np.array(self.points) + next_points) / 2
        # Onto the one lap that ends at the last edge.
        unrolled = (fractions - upper_edges[-1]) % 1 + upper_edges[-1] - 1
        nearest = np.searchsorted(upper_edges, unrolled) % len(self.points)
        return np.bincount(nearest, weights=counts, minlength=len(self.points)).astype(np.float64)


def v_test(fractions: Floats, counts: Ints, expected: float, even: RoundedUniform) -> TestResult:
    """Test for a lean toward the `expected` direction μ: V = Σ cos(θ − μ), with u = V √(2/n) taken as normal.

    What an even spread would add to V is first taken off.
    """
    vectors = np.exp(2j * np.pi * fractions) - even.mean
    cosines = (vectors * np.exp(-2j * np.pi * expected)).real
    v = float(counts @ cosines)
    normal_tail = math.erfc(v / math.sqrt(counts.sum())) / 2  # P(Z > u) = erfc(u / √2) / 2
    return TestResult(**vars(from_survival(normal_tail)), statistic=v)


def watson_uniformity(fractions: Floats, counts: Ints, even: RoundedUniform) -> TestResult:
    """Test for any unevenness by Watson's one-sample U², with its null simulated on the data's own grid."""
    size = int(counts.sum())
    if even.points:
        tally = even.tally(fractions, counts)
        [observed] = _u2_on_grid(tally[None, :], even.shares)
        null = _null_on_grid(size, even.shares)
    else:
        ordered = np.sort(np.repeat(fractions, counts))
        [observed] = _u2_unrounded(ordered[None, :])
        null = _null_unrounded(min(size, LARGEST_SIMULATED))
    hits = int(at_least(null, observed).sum())
    return TestResult(**vars(from_draws(hits, len(null))), statistic=float(observed))


@lru_cache(maxsize=128)  # more than the 100 groups that a study can have
def _null_on_grid(size: int, shares: tuple[float, ...]) -> Floats:
    draws = DRAWS if len(shares) <= COARSE_GRID else DRAWS_ON_FINE_GRID
    tallies = np.random.default_rng(SEED).multinomial(size, shares, draws)
    return _u2_on_grid(tallies, shares)


@lru_cache(maxsize=LARGEST_SIMULATED)
def _null_unrounded(size: int) -> Floats:
    samples = np.random.default_rng(SEED).random((DRAWS, size))
    return _u2_unrounded(np.sort(samples))


def _u2_on_grid(tallies: Ints | Floats, shares: tuple[float, ...]) -> Floats:
    """U² = var(S) / n, where S is the running sum of observed less expected. Shape: (samples, points)."""
    size = tallies[0].sum()
    running_excess = np.cumsum(tallies - size * np.array(shares), axis=1)
    return np.asarray(running_excess.var(axis=1) / size)


def _u2_unrounded(ordered: Floats) -> Floats:
    """U² = n var(u_i − i/n) + 1/(12n), for ascending fractions u_i. Shape: (samples, n)."""
    size = ordered.shape[1]
    gaps = ordered - np.arange(size) / size
    return np.asarray(size * gaps.var(axis=1) + 1 / (12 * size))
