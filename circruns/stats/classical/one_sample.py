"""Is one sample spread evenly round the circle? Positions are fractions of the circle."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.pvalues import SEED, TestResult, from_draws, from_survival
from circruns.stats.relabelling.engine import at_least

COARSE_GRID, FINEST_GRID = 36, 366  # points; a finer grid counts as none
LARGEST_SIMULATED = 100  # unrounded, the null distribution barely changes with more
DRAWS, FEWER_DRAWS = 9_999, 1_999


@dataclass(frozen=True)
class Even:
    """What an even spread gives once it is rounded: a share at each of some ascending points, if any."""

    points: tuple[float, ...] = ()
    shares: tuple[float, ...] = ()

    @classmethod
    def on_grid(cls, points: int, offset: float) -> "Even":
        if not 0 < points <= FINEST_GRID:
            return cls()
        return cls(tuple(np.sort((np.arange(points) / points + offset) % 1)), (1 / points,) * points)

    @property
    def mean(self) -> complex:
        """Not zero where the shares are unequal, as months are."""
        return complex(np.exp(2j * np.pi * np.array(self.points)) @ np.array(self.shares))

    def tally(self, fractions: Floats, counts: Ints) -> Floats:
        edges = (np.array(self.points) + np.append(self.points[1:], self.points[0] + 1)) / 2
        nearest = np.searchsorted(edges, (fractions - edges[-1]) % 1 + edges[-1] - 1)
        return np.bincount(nearest % len(edges), counts, len(edges)).astype(np.float64)


def v_test(fractions: Floats, counts: Ints, expected: float, even: Even) -> TestResult:
    """V = Σ cos(θ − μ), with u = V √(2/n) taken as normal."""
    v = float(counts @ ((np.exp(2j * np.pi * fractions) - even.mean) * np.exp(-2j * np.pi * expected)).real)
    return TestResult(**vars(from_survival(math.erfc(v / math.sqrt(counts.sum())) / 2)), statistic=v)


def watson_uniformity(fractions: Floats, counts: Ints, even: Even) -> TestResult:
    """Watson's one-sample U², with its null simulated."""
    size = int(counts.sum())
    if even.points:
        observed, null = _on_grid(even.tally(fractions, counts)[None], even.shares), _null(size, even.shares)
    else:
        observed = _unrounded(np.sort(np.repeat(fractions, counts))[None])
        null = _null(min(size, LARGEST_SIMULATED), ())
    hits = int(at_least(null, observed).sum())
    return TestResult(**vars(from_draws(hits, len(null))), statistic=float(observed[0]))


@lru_cache(maxsize=128)
def _null(size: int, shares: tuple[float, ...]) -> Floats:
    rng = np.random.default_rng(SEED)
    if shares:
        return _on_grid(
            rng.multinomial(size, shares, DRAWS if len(shares) <= COARSE_GRID else FEWER_DRAWS), shares
        )
    return _unrounded(np.sort(rng.random((DRAWS, size))))


def _on_grid(counts: Ints | Floats, shares: tuple[float, ...]) -> Floats:
    size = counts[0].sum()
    return np.asarray(np.cumsum(counts - size * np.array(shares), axis=1).var(axis=1) / size)


def _unrounded(ordered: Floats) -> Floats:
    size = ordered.shape[1]
    return np.asarray(size * (ordered - np.arange(size) / size).var(axis=1) + 1 / (12 * size))
