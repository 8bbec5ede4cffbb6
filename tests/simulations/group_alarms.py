"""Prints the false-alarm tables for several groups and for one in groups.md.

Each simulated study has no true difference, or no preferred direction, and is read as a user's file would be.
"""

from functools import partial
from itertools import product

import numpy as np

from circruns.analysis.answering import analyse_file
from circruns.analysis.preparing.rounding import MONTH_LENGTHS
from circruns.recipe import Recipe
from circruns.stats.pvalues import is_significant
from circruns.stats.relabelling import engine
from tests.simulations.running import (
    print_header,
    print_lines,
    row_of_shares,
    studies_wanted,
)

STEPS = {"10°": 10, "8 points": 45}
GRIDS = {
    "months": ("month", np.arange(1, 13)),
    "8 compass points": ("compass", np.array(["N", "NE", "E", "SE", "S", "SW", "W", "NW"])),
}
CHANCES = {"month": MONTH_LENGTHS / MONTH_LENGTHS.sum()}  # on other grids, all points are equally likely
SIZES = (10, 30, 200)


def study(rng, groups, step, records):
    """Ten animals a group, each with its own favourite heading."""
    values = np.degrees(rng.vonmises(0, 1, (groups, 10, 1)) + rng.vonmises(0, 8, (groups, 10, records)))
    rounded = np.round(values / step) * step % 360
    rows = [f"g{group},K{group}-{animal},{value:g}" for (group, animal, _), value in np.ndenumerate(rounded)]
    return explored(["group,animal,bearing", *rows], "degrees")


def explored(rows, unit):
    recipe = Recipe(command="explore", header_row=1, unit=unit, recommended=True)
    return analyse_file("\n".join(rows).encode(), recipe)


def row_for_groups(case, studies):
    groups, rounding, records = case
    rng = np.random.default_rng([groups, STEPS[rounding], records])
    alarms = []
    for _ in range(studies):
        outcome = study(rng, groups, STEPS[rounding], records)
        alarms.append([is_significant(outcome.tests.group_runs.pvalue, 0.05), outcome.verdict.differ])
    return row_of_shares(groups, rounding, records, shares=np.mean(alarms, axis=0), digits=3)


def row_for_one_group(grid, studies):
    unit, points = GRIDS[grid]
    rng = np.random.default_rng(len(grid))

    def is_alarm(size):
        values = rng.choice(points, size, p=CHANCES.get(unit)).astype(str)
        [group] = explored(["value", *values], unit).groups
        return is_significant(group.unevenness.pvalue, 0.05)

    shares = [np.mean([is_alarm(size) for _ in range(studies)]) for size in SIZES]
    return row_of_shares(grid, shares=shares, digits=3)


def use_few_draws():
    engine.DRAWS_FOR_MORE = {}  # which leaves 999


if __name__ == "__main__":
    studies = studies_wanted(1000)
    print_header("Groups", "Rounded to", "Records per animal", "Runs test", "Verdict")
    print_lines(partial(row_for_groups, studies=studies), product((3, 10), STEPS, (1, 5)), use_few_draws)
    print()
    print_header("The finding for one group, on", *(f"n = {size}" for size in SIZES))
    print_lines(partial(row_for_one_group, studies=studies), GRIDS)
