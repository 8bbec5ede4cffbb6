"""Prints the false-alarm tables for several groups and for one in groups.md.

Each simulated study has no true difference, or no preferred direction, and is read as a user's file would be.
"""

import sys
from itertools import product
from multiprocessing import Pool

import numpy as np

from circruns.analysis.answering import analyse_file
from circruns.analysis.preparing.rounding import MONTH_LENGTHS
from circruns.recipe import Recipe
from circruns.stats.pvalues import is_significant
from circruns.stats.relabelling import engine

STUDIES = int(sys.argv[1]) if sys.argv[1:] else 1000
engine.DRAWS_FOR_MORE = {}  # for speed: 999 relabellings
STEPS = {"10°": 10, "8 points": 45}
GRIDS = {
    "months": ("month", np.arange(1, 13)),
    "8 compass points": ("compass", np.array(["N", "NE", "E", "SE", "S", "SW", "W", "NW"])),
}


def study(rng, groups, step, records):
    """Ten animals a group, each with its own favourite heading."""
    values = np.degrees(rng.vonmises(0, 1, (groups, 10, 1)) + rng.vonmises(0, 8, (groups, 10, records)))
    rounded = np.round(values / step) * step % 360
    rows = [f"g{group},K{group}-{animal},{value:g}" for (group, animal, _), value in np.ndenumerate(rounded)]
    return explored(["group,animal,bearing", *rows], "degrees")


def explored(rows, unit):
    recipe = Recipe(command="explore", header_row=1, unit=unit, recommended=True)
    return analyse_file("\n".join(rows).encode(), recipe)


CHANCES = {"month": MONTH_LENGTHS / MONTH_LENGTHS.sum()}


def between(case):
    groups, rounding, records = case
    rng, found = np.random.default_rng([groups, STEPS[rounding], records]), np.zeros(2)
    for _ in range(STUDIES):
        outcome = study(rng, groups, STEPS[rounding], records)
        found += [is_significant(outcome.tests.group_runs.pvalue, 0.05), outcome.verdict.differ]
    return f"| {groups} | {rounding} | {records} | {shares(found / STUDIES)} |"


def within(grid):
    (unit, points), rng = GRIDS[grid], np.random.default_rng(len(grid))

    def alarm(size):
        [group] = explored(["value", *rng.choice(points, size, p=CHANCES.get(unit)).astype(str)], unit).groups
        return is_significant(group.unevenness.pvalue, 0.05)

    return f"| {grid} | {shares(np.mean([alarm(size) for _ in range(STUDIES)]) for size in (10, 30, 200))} |"


def shares(values):
    return " | ".join(f"{value:.3f}" for value in values)


if __name__ == "__main__":
    with Pool() as pool:
        print(
            "| Groups | Rounded to | Records per animal | Runs test | Verdict |",
            "|---" * 5 + "|",
            sep="\n",
        )
        for line in pool.imap(between, product((3, 10), STEPS, (1, 5))):
            print(line, flush=True)
        print("\n| The finding for one group, on | n = 10 | n = 30 | n = 200 |\n|---|---|---|---|")
        print(*pool.map(within, GRIDS), sep="\n")
