"""Small demonstrations of where the test comes from."""

import math
from dataclasses import dataclass
from itertools import combinations, product
from typing import NamedTuple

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
ALPHA = 0.05


@dataclass(frozen=True)
class Pattern:
    """A ring of beads up to rotation, and the number of labellings that look like it."""

    beads: tuple[bool, ...]
    runs: int
    labellings: int


class FalseAlarms(NamedTuple):
    """The share of studies that find a difference where there is none, by what the test relabels."""

    by_row: float
    by_animal: float


def patterns(n1: int, n2: int) -> list[Pattern]:
    """List every pattern that differs under rotation, in order of its runs."""
    size = n1 + n2
    distinct = []
    for places in combinations(range(size), n2):
        beads = tuple(place in places for place in range(size))
        rotations = {beads[start:] + beads[:start] for start in range(size)}
        if beads == min(rotations):  # the first rotation stands for them all
            distinct.append(Pattern(beads, runs=count_runs(np.array(beads)), labellings=len(rotations)))
    return sorted(distinct, key=lambda pattern: (pattern.runs, pattern.beads))


def orders_by_runs(blocks: Blocks) -> dict[int, list[Bools]]:
    """List every order of a few tied observations under its number of runs, from the fewest up."""
    orders_of_blocks = []
    for size, in_second in zip(blocks.sizes.tolist(), blocks.b.tolist(), strict=True):
        choices = combinations(range(size), in_second)
        orders_of_blocks.append([np.isin(np.arange(size), places) for places in choices])

    by_runs: dict[int, list[Bools]] = {}
    for pieces in product(*orders_of_blocks):
        order = np.concatenate(pieces)
        by_runs.setdefault(count_runs(order), []).append(order)
    return {runs: by_runs[runs] for runs in sorted(by_runs)}


def linear_runs(labels: Bools) -> int:
    """Count the runs on a line, whose two ends do not join."""
    return 1 + int(np.count_nonzero(labels[1:] != labels[:-1]))


def linear_runs_cdf(runs: int, n1: int, n2: int) -> float:
    """P(R <= runs) on a line: the Wald-Wolfowitz test."""

    def ways_to_cut(first_runs: int, second_runs: int) -> int:
        return math.comb(n1 - 1, first_runs - 1) * math.comb(n2 - 1, second_runs - 1)

    labellings = 0
    for total in range(2, runs + 1):
        # The runs alternate, and either sample can begin.
        fewer = total // 2
        more = total - fewer
        labellings += ways_to_cut(fewer, more) + ways_to_cut(more, fewer)
    return labellings / math.comb(n1 + n2, n1)


def shuffled_runs(n1: int, n2: int, shuffles: int, rng: np.random.Generator) -> Ints:
    """Return the runs round the circle after each of so many shuffles of the labels."""
    labels = random_counts(np.ones(n1 + n2, dtype=np.int64), n1, shuffles, rng)  # shape (beads, shuffles)
    return np.asarray((labels != np.roll(labels, 1, axis=0)).sum(axis=0))


def false_alarms(records: int, studies: int = CLASS_STUDIES) -> FalseAlarms:
    """Simulate two groups from one population, with so many records of each animal, and run the runs test."""
    rng = np.random.default_rng([SEED, records])
    individual_of = np.repeat(np.arange(2 * CLASS_ANIMALS), records)
    alarms_by_row = alarms_by_animal = 0
    for _ in range(studies):
        first, second = _animals_with_habits(records, rng).reshape(2, -1)
        clusters = make_clusters([first, second], 360, individual_of)
        by_row = runs_of_blocks(clusters.blocks)
        by_animal = by_row if clusters.is_by_row else Relabellings(clusters).pvalue(few_runs)
        if is_significant(by_row.pvalue, ALPHA):
            alarms_by_row += 1
        if is_significant(by_animal.pvalue, ALPHA):
            alarms_by_animal += 1
    return FalseAlarms(by_row=alarms_by_row / studies, by_animal=alarms_by_animal / studies)


def _animals_with_habits(records: int, rng: np.random.Generator) -> Floats:
    """Draw bearings of shape (animals, records), each row scattered round that animal's favourite."""
    favourites = rng.vonmises(0, 1, (2 * CLASS_ANIMALS, 1))
    scatter = rng.vonmises(0, HABIT, (2 * CLASS_ANIMALS, records))
    return np.degrees(favourites + scatter) % 360
