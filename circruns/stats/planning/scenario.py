"""A study that is yet to be done, and simulated readings from it."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from circruns.arrays import Floats
from circruns.stats.classical.watson_williams import concentration

QUANTILES = 2**16
TIGHTEST = 700.0  # a concentration of about ±2°; a larger one overflows


@dataclass(frozen=True)
class Population:
    """Equal von Mises modes, evenly spaced round the circle, the first at `mean` degrees."""

    mean: float
    kappa: float
    modes: int = 1

    def density(self, degrees: Floats) -> Floats:
        centres = self.mean + 360 / self.modes * np.arange(self.modes)
        bumps = np.exp(self.kappa * np.cos(np.radians(degrees[:, None] - centres)))
        return np.asarray(bumps.mean(axis=1) / (360 * np.i0(self.kappa)))


@lru_cache(maxsize=8)
def _quantiles(population: Population) -> Floats:
    """Looking a value up is several times quicker than drawing it."""
    edges = population.mean + np.linspace(-180, 180, 3601)
    below = np.append(0, np.cumsum(population.density(edges[1:] - 0.05)))
    return np.asarray(np.interp((np.arange(QUANTILES) + 0.5) / QUANTILES, below / below[-1], edges))


def _places(rng: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """Random ones among the quantiles."""
    return rng.integers(QUANTILES, size=shape, dtype=np.uint16)


@lru_cache(maxsize=8)
def _divided(records: Population, habit: float) -> tuple[Population, Population]:
    """Into the animals' own headings, and the scatter about those. Their two r multiply to the records' r.

    No animal can scatter more than all the records do. If `habit` says so, the animals are all alike.
    """
    from scipy.special import i0e, i1e

    if habit <= records.kappa:
        return replace(records, kappa=TIGHTEST), Population(0, records.kappa)
    in_all, within = (i1e(kappa) / i0e(kappa) for kappa in (records.kappa, habit))
    return replace(records, kappa=concentration(in_all / within)), Population(0, habit)


@dataclass(frozen=True)
class Scenario:
    """The populations are of single records. An animal's own `records` have the concentration `habit`.

    If the study `is_paired`, each animal is measured in both groups, and keeps its place among the others.
    `rounding` is the instrument's step in degrees, or 0.
    """

    first: Population
    second: Population
    rounding: float = 0.0
    alpha: float = 0.05
    records: int = 1
    habit: float = 4.0
    is_paired: bool = False

    @property
    def repeats_animals(self) -> bool:
        return self.is_paired or self.records > 1

    @property
    def is_seen_only_by_runs(self) -> bool:
        """The other looks are at one peak, or at two."""
        return self.first.modes > 2

    @property
    def has_no_difference(self) -> bool:
        """A turn of an even spread shows only in pairs."""
        are_even = self.first.kappa == self.second.kappa == 0
        return self.first == self.second or (are_even and not self.is_paired)

    def draw(self, studies: int, n1: int, n2: int, rng: np.random.Generator) -> Floats:
        """With an axis each for the studies, the animals of both groups in turn, and their records.

        From generators in the same state, all scenarios draw the same animals, and the same first records.
        """
        places = _places(rng, (studies, n1 + n2))
        if self.is_paired:
            places[:, n1:] = places[:, :n1]
        groups = slice(0, n1), slice(n1, None)
        degrees = np.empty((self.records, studies, n1 + n2))
        strays = np.array([_places(own, places.shape) for own in rng.spawn(self.records)])
        for group, population in zip(groups, (self.first, self.second), strict=True):
            if self.repeats_animals:
                headings, scatter = _divided(population, self.habit)
                degrees[..., group] = _quantiles(scatter)[strays[..., group]]
                degrees[..., group] += _quantiles(headings)[places[:, group]]
            else:
                degrees[..., group] = _quantiles(population)[places[:, group]]
        return np.ascontiguousarray(self._as_read(degrees, rng).transpose(1, 2, 0))

    def _as_read(self, degrees: Floats, rng: np.random.Generator) -> Floats:
        if not self.rounding:  # with a little noise, or the table's steps would make ties
            degrees = degrees + rng.random(degrees.shape) / QUANTILES
            return np.asarray(degrees - 360 * np.floor(degrees / 360))
        steps = np.round(degrees / self.rounding).astype(np.int16) % round(360 / self.rounding)
        return np.asarray(steps * self.rounding, dtype=np.float32)
