"""A study that is yet to be done, and simulated readings from it (docs/method.md, "Plan")."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.stats.classical.watson_williams import concentration

QUANTILES = 2**16  # of a population; looking one up is several times quicker than drawing a value
TIGHTEST = 700.0  # a concentration of about ±2°; a larger one overflows


@dataclass(frozen=True)
class Population:
    """Equal von Mises modes, evenly spaced round the circle, the first at `mean` degrees."""

    mean: float
    kappa: float
    modes: int = 1

    def density(self, degrees: Floats) -> Floats:
        """Return the probability per degree at each of these directions."""
        centres = self.mean + 360 / self.modes * np.arange(self.modes)
        bumps = np.exp(self.kappa * np.cos(np.radians(degrees[:, None] - centres)))  # a column for each mode
        return np.asarray(bumps.mean(axis=1) / (360 * np.i0(self.kappa)))


@dataclass(frozen=True)
class Scenario:
    """A design, and the populations of the two groups' single records.

    Each animal gives so many `records`, which scatter about its own heading with the concentration `habit`.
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
        """Are there three peaks or more? The other looks see only one or two."""
        return self.first.modes > 2

    @property
    def has_no_difference(self) -> bool:
        """Are the groups alike? Two even spreads are, unless pairs show that each animal has turned."""
        are_even = self.first.kappa == self.second.kappa == 0
        return self.first == self.second or (are_even and not self.is_paired)

    def draw(self, studies: int, n1: int, n2: int, rng: np.random.Generator) -> Floats:
        """Draw readings in degrees, of shape (studies, n1 + n2, records), with the first group first.

        From generators in the same state, all scenarios draw the same animals, and the same first records.
        """
        shape = (studies, n1 + n2)
        animal_ranks = _random_ranks(rng, shape)
        if self.is_paired:
            animal_ranks[:, n1:] = animal_ranks[:, :n1]
        # Each record has a generator of its own, so that adding records changes none before them.
        record_ranks = np.array([_random_ranks(child, shape) for child in rng.spawn(self.records)])

        degrees = np.empty((self.records, *shape))
        for animals, population in ((slice(0, n1), self.first), (slice(n1, None), self.second)):
            if self.repeats_animals:
                headings, scatter = _split_scatter(population, self.habit)
                degrees[..., animals] = _quantiles(scatter)[record_ranks[..., animals]]
                degrees[..., animals] += _quantiles(headings)[animal_ranks[:, animals]]
            else:
                degrees[..., animals] = _quantiles(population)[animal_ranks[:, animals]]
        return np.ascontiguousarray(self._as_read(degrees, rng).transpose(1, 2, 0))

    def _as_read(self, degrees: Floats, rng: np.random.Generator) -> Floats:
        """Round as the instrument would, and bring the readings into 0° to 360°."""
        if not self.rounding:
            degrees = degrees + rng.random(degrees.shape) / QUANTILES  # or the quantiles would make ties
            return np.asarray(degrees - 360 * np.floor(degrees / 360))  # quicker than % 360
        steps = np.round(degrees / self.rounding).astype(np.int16) % round(360 / self.rounding)
        return np.asarray(steps * self.rounding, dtype=np.float32)


class _SplitScatter(NamedTuple):
    between_animals: Population  # their own headings
    within_animal: Population  # a record's deviation from that heading


@lru_cache(maxsize=8)
def _split_scatter(population: Population, habit: float) -> _SplitScatter:
    """Split a population of records so that r = r between animals × r within one, where r = I1(κ) / I0(κ).

    No animal can scatter more than all the records do. If `habit` says so, the animals are all alike.
    """
    from scipy.special import i0e, i1e

    if habit <= population.kappa:
        return _SplitScatter(replace(population, kappa=TIGHTEST), Population(0, population.kappa))
    r_in_all = i1e(population.kappa) / i0e(population.kappa)
    r_within = i1e(habit) / i0e(habit)
    kappa_between = concentration(r_in_all / r_within)
    return _SplitScatter(replace(population, kappa=kappa_between), Population(0, habit))


@lru_cache(maxsize=8)
def _quantiles(population: Population) -> Floats:
    """Return QUANTILES equally likely directions, in degrees, ascending from opposite the mean."""
    # The distribution function is summed by the midpoint rule, in steps of 0.1°.
    edges = population.mean + np.linspace(-180, 180, 3601)
    midpoints = edges[1:] - 0.05
    cumulative = np.append(0, np.cumsum(population.density(midpoints)))
    probabilities = (np.arange(QUANTILES) + 0.5) / QUANTILES
    return np.asarray(np.interp(probabilities, cumulative / cumulative[-1], edges))


def _random_ranks(rng: np.random.Generator, shape: tuple[int, ...]) -> Ints:
    """Draw indices into a population's quantiles."""
    return rng.integers(QUANTILES, size=shape, dtype=np.uint16)
