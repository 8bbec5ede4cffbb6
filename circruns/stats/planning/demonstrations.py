"""Small demonstrations of where the test comes from."""

import math
from dataclasses import dataclass
from itertools import combinations, groupby, product

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.stats.blocks import Blocks
from circruns.stats.pvalues import SEED, is_significant
from circruns.stats.relabelling.clusters import make_clusters
from circruns.stats.relabelling.engine import Relabellings
from circruns.stats.relabelling.labellings import random_counts
from circruns.stats.relabelling.statistics import few_runs
from circruns.stats.runs.orders import count_runs
from circruns.stats.runs.runs_test import runs_of_blocks

CLASS_ANIMALS = 8  # in each group
CLASS_STUDIES = 400
HABIT = 15.0  # the concentration of an animal's records, about ±15°


@dataclass(frozen=True)
class Pattern:
    """A ring of beads up to rotation, and the number of labellings that look like it."""

    beads: tuple[bool, ...]
    runs: int
    labellings: int


def patterns(n1: int, n2: int) -> list[Pattern]:
    """Every pattern that differs under rotation, by number of runs."""
    size = n1 + n2
    found = []
    for places in combinations(range(size), n2):
        beads = tuple(place in places for place in range(size))
        rotations = {beads[start:] + beads[:start] for start in range(size)}
        if beads == min(rotations):
            found.append(Pattern(beads, count_runs(np.array(beads)), len(rotations)))
    return sorted(found, key=lambda pattern: (pattern.runs, pattern.beads))


def orders_by_runs(blocks: Blocks) -> dict[int, list[Bools]]:
    """Every order of a few tied observations, by its number of runs."""
    inside = [
        [np.isin(np.arange(size), places) for places in combinations(range(size), second)]
        for size, second in zip(blocks.sizes.tolist(), blocks.b.tolist(), strict=True)
    ]
    orders = sorted(map(np.concatenate, product(*inside)), key=count_runs)
    return {runs: list(group) for runs, group in groupby(orders, key=count_runs)}


def linear_runs(labels: Bools) -> int:
    return 1 + int(np.count_nonzero(labels[1:] != labels[:-1]))


def linear_runs_cdf(runs: int, n1: int, n2: int) -> float:
    """P(R <= runs) on a line: the Wald-Wolfowitz test."""

    def splits(first: int, second: int) -> int:
        return math.comb(n1 - 1, first - 1) * math.comb(n2 - 1, second - 1)

    ways = sum(splits(r // 2, r - r // 2) + splits(r - r // 2, r // 2) for r in range(2, runs + 1))
    return ways / math.comb(n1 + n2, n1)


def shuffled_runs(n1: int, n2: int, shuffles: int, rng: np.random.Generator) -> Ints:
    labels = random_counts(np.ones(n1 + n2, dtype=np.int64), n1, shuffles, rng)
    return np.asarray((labels != np.roll(labels, 1, axis=0)).sum(axis=0))


def false_alarms(records: int, studies: int = CLASS_STUDIES) -> tuple[float, float]:
    """The share of simulated studies with no difference that find one at 5%: by row, and by animal."""
    rng, alarms = np.random.default_rng([SEED, records]), np.zeros(2)
    individual_of = np.repeat(np.arange(2 * CLASS_ANIMALS), records)
    for _ in range(studies):
        clusters = make_clusters(list(animals_with_habits(records, rng).reshape(2, -1)), 360, individual_of)
        by_row = runs_of_blocks(clusters.blocks)
        by_animal = by_row if clusters.is_by_row else Relabellings(clusters).pvalue(few_runs)
        alarms += [is_significant(p.pvalue, 0.05) for p in (by_row, by_animal)]
    return float(alarms[0] / studies), float(alarms[1] / studies)


def animals_with_habits(records: int, rng: np.random.Generator) -> Floats:
    """Bearings from one population: a row per animal, scattered round that animal's favourite."""
    favourites = rng.vonmises(0, 1, (2 * CLASS_ANIMALS, 1))
    return np.degrees(favourites + rng.vonmises(0, HABIT, (2 * CLASS_ANIMALS, records))) % 360
