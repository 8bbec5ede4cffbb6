"""Prints method.md's check of Plan against the verdict: its advice, and how often its stated error holds."""

from functools import partial

import numpy as np

from circruns import compare
from circruns.stats.planning.plan import make_plan
from circruns.stats.planning.scenario import Population, Scenario
from circruns.stats.relabelling import engine
from tests.simulations.running import (
    print_header,
    print_lines,
    studies_wanted,
    table_row,
)
from tests.simulations.studies import planned_study

DESIGNS = {
    "One record each, 45° apart": Scenario(Population(0, 2), Population(45, 2)),
    "The same, 30° apart, to 10°": Scenario(Population(0, 2), Population(30, 2), 10),
    "Spread, κ = 4 v 1, to 30°": Scenario(Population(0, 4), Population(0, 1), 30),
    "Five records each, 45° apart": Scenario(Population(0, 2), Population(45, 2), records=5),
    "Before and after, turned by 30°": Scenario(Population(0, 2), Population(30, 2), is_paired=True),
    "The same, two records each time, to 15°": Scenario(
        Population(0, 2), Population(30, 2), 15, records=2, is_paired=True
    ),
    "Two peaks, κ = 16, 15° apart, to 30°": Scenario(Population(0, 16, 2), Population(15, 16, 2), 30),
    "Three peaks, κ = 16, 30° apart, to 5°": Scenario(Population(0, 16, 3), Population(30, 16, 3), 5),
}


def row(name, studies, seeds=20):
    study = DESIGNS[name]
    size = make_plan(study, 20, 20).curves["verdict"].need(0.8).size

    rng = np.random.default_rng(1)
    verdicts = []
    for _ in range(studies):
        degrees, ids = planned_study(study, size, rng)
        verdicts.append(compare(degrees, individuals=ids).differ)
    power = np.mean(verdicts)

    estimates = [make_plan(study, 20, 20, seed=seed).curves["verdict"].power(size) for seed in range(seeds)]
    covering = sum(estimate.low <= power <= estimate.high for estimate in estimates)
    return table_row(name, size, f"{power:.2f}", f"{covering} of {seeds}")


def use_1999_relabellings():
    engine.DRAWS_FOR_TWO = {}
    engine.MOST_ENUMERATED = engine.FEWEST_DRAWS = 1999


if __name__ == "__main__":
    print_header("Design", "Animals advised", "Found by the verdict", "Intervals that hold it")
    print_lines(partial(row, studies=studies_wanted(3000)), DESIGNS, use_1999_relabellings)
