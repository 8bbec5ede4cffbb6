"""Simulated power, against independent simulations and the product's own verdict."""

from dataclasses import replace

import numpy as np
import pytest

from circruns import compare
from circruns.stats.planning.power import StackedBlocks, judge_studies, shared_labellings, simulate
from circruns.stats.planning.scenario import Population, Scenario
from tests.simulations.studies import planned_study
from tests.stats.planning.designs import DESIGNS, PAIRED, REPEATED, SHIFT

REPEATS = 1500
# Three standard errors of the difference from an independent simulation of 2,000 studies.
TOLERANCE = 3 * np.sqrt(0.25 / REPEATS + 0.25 / 2000)


@pytest.mark.parametrize(
    ("first", "second", "runs", "u2"),
    [
        (Population(0, 2), Population(45, 2), 0.28, 0.53),
        (Population(0, 4), Population(0, 1), 0.33, 0.63),
        (Population(0, 4, 2), Population(90, 4, 2), 0.96, 0.65),
    ],
)
def test_power_without_rounding(first, second, runs, u2):
    power = simulate(Scenario(first, second), 20, 20, REPEATS, with_u2=True)
    assert (power.runs, power.u2) == pytest.approx((runs, u2), abs=TOLERANCE)


@pytest.mark.parametrize(("rounding", "runs"), [(10, 0.70), (45, 0.80)])
def test_power_with_rounding(rounding, runs):
    power = simulate(Scenario(Population(0, 2), Population(60, 2), rounding), 20, 20, REPEATS)
    assert power.runs == pytest.approx(runs, abs=TOLERANCE)


def test_the_verdicts_power_is_that_of_an_independent_simulation():
    assert simulate(SHIFT, 20, 20, REPEATS).verdict == pytest.approx(0.64, abs=0.05)


@pytest.mark.parametrize("study", DESIGNS)
@pytest.mark.parametrize("size", [10, 40])
def test_without_a_difference_false_alarms_stay_near_alpha(study, size):
    power = simulate(replace(study, second=study.first), size, size, 2000)
    assert 0.025 < power.verdict < 0.07
    assert 0 < power.runs < 0.07


def both_verdicts(study, size, *, studies, compared):
    """Plan's p and the product's, for the first few of some studies that Plan did not draw."""
    rng = np.random.default_rng(1)
    drawn = [planned_study(study, size, rng) for _ in range(studies)]
    degrees = np.array([np.reshape(values, (2 * size, study.records)) % 360 for values, _ in drawn])
    plans = judge_studies(study, degrees, (size, size), rng)["verdict"][:compared]
    products = np.array([compare(values, individuals=ids).pvalue for values, ids in drawn[:compared]])
    return plans, products


# From 7 pairs on, a test of their reversal joins the verdict.
@pytest.mark.parametrize(
    ("study", "size"),
    [
        (SHIFT, 5),
        (REPEATED, 5),
        (PAIRED, 6),
        (PAIRED, 8),
        (replace(PAIRED, second=Population(170, 2), habit=16), 8),
    ],
)
def test_simulated_verdicts_are_the_products_own(study, size):
    plans, products = both_verdicts(study, size, studies=25, compared=25)
    assert plans == pytest.approx(products, rel=1e-4)


@pytest.mark.parametrize("study", DESIGNS)
def test_above_forty_animals_they_are_the_products_but_for_sampling(study):
    plans, products = both_verdicts(replace(study, second=Population(22, 2)), 22, studies=4000, compared=12)
    assert 0 < np.count_nonzero(products < 0.1) < 12
    assert plans == pytest.approx(products, rel=0.2, abs=0.01)


@pytest.mark.parametrize("study", [*DESIGNS, replace(PAIRED, records=2, rounding=0)])
def test_the_runs_by_chance_are_the_mean_over_all_labellings(study):
    rng = np.random.default_rng(0)
    sizes = (5, 5) if study.is_paired else (4, 6)
    blocks = StackedBlocks(study.draw(10, *sizes, rng), sizes)
    every = blocks.few_runs(shared_labellings(sizes, study.is_paired, 300, rng))
    assert blocks.few_runs_by_chance(study.is_paired) == pytest.approx(every.mean(axis=1))


@pytest.mark.parametrize("size", [10, 40])
def test_a_points_stated_error_is_its_scatter_over_seeds(size):
    points = [simulate(SHIFT, size, size, 250, seed=seed) for seed in range(40)]
    stated = np.mean([point.error("verdict") for point in points])
    assert np.std([point.verdict for point in points], ddof=1) == pytest.approx(stated, rel=0.3)
