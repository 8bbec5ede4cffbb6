"""Prints method.md's check of Plan against the verdict: its advice, and how often its stated error holds."""

from multiprocessing import Pool

import numpy as np

from circruns import compare
from circruns.stats.planning.plan import make_plan
from circruns.stats.planning.scenario import Population, Scenario
from circruns.stats.relabelling import engine
from tests.simulations.studies import planned_study

STUDIES, SEEDS = 3000, 20
engine.DRAWS_FOR_TWO, engine.MOST_ENUMERATED, engine.FEWEST_DRAWS = {}, 1999, 1999  # for speed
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


def check(name):
    study, rng = DESIGNS[name], np.random.default_rng(1)
    size = make_plan(study, 20, 20).curves["verdict"].need(0.8).size
    found = 0
    for _ in range(STUDIES):
        degrees, ids = planned_study(study, size, rng)
        found += compare(degrees, individuals=ids).differ
    intervals = [
        make_plan(study, 20, 20, seed=seed).curves["verdict"].power(size)[1:] for seed in range(SEEDS)
    ]
    covering = sum(low <= found / STUDIES <= high for low, high in intervals)
    return f"| {name} | {size} | {found / STUDIES:.2f} | {covering} of {SEEDS} |"


if __name__ == "__main__":
    print("| Design | Animals advised | Found by the verdict | Intervals that hold it |\n|---|---|---|---|")
    with Pool() as pool:
        for row in pool.imap(check, DESIGNS):
            print(row, flush=True)
