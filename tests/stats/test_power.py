from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from scipy.special import i0, i1

from circruns import InputError, compare
from circruns.stats.planning.plan import SIZES, fit_curve, make_plan, verdict_curve
from circruns.stats.planning.power import Power, StackedBlocks, judge_studies, shared_labellings, simulate
from circruns.stats.planning.scenario import Population, Scenario
from tests.simulations.studies import planned_study

REPEATS = 3000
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


SHIFT = Scenario(Population(0, 2), Population(45, 2), 5)
DESIGNS = [SHIFT, replace(SHIFT, records=3, habit=4), replace(SHIFT, habit=4, is_paired=True)]


def test_the_verdicts_power_is_that_of_an_independent_simulation():
    assert simulate(SHIFT, 20, 20, REPEATS).verdict == pytest.approx(0.64, abs=0.05)


@pytest.mark.parametrize("study", DESIGNS)
@pytest.mark.parametrize("size", [10, 40])
def test_without_a_difference_the_level_holds(study, size):
    power = simulate(replace(study, second=study.first), size, size, 2000)
    assert 0.025 < power.verdict < 0.07
    assert 0 < power.runs < 0.07


def both_verdicts(study, size, studies, compared):
    """Plan's p and the product's, for the first few of some studies that Plan did not draw."""
    rng = np.random.default_rng(1)
    drawn = [planned_study(study, size, rng) for _ in range(studies)]
    degrees = np.array([np.reshape(own, (2 * size, study.records)) % 360 for own, _ in drawn])
    own = judge_studies(study, degrees, (size, size), rng)["verdict"][:compared]
    return own, np.array([compare(values, individuals=ids).pvalue for values, ids in drawn[:compared]])


# From 7 pairs on, a test of their reversal joins the verdict.
@pytest.mark.parametrize(
    ("study", "size"),
    [
        *zip(DESIGNS, (5, 5, 6), strict=True),
        (DESIGNS[2], 8),
        (replace(DESIGNS[2], second=Population(170, 2), habit=16), 8),
    ],
)
def test_simulated_verdicts_are_the_products_own(study, size):
    own, products = both_verdicts(study, size, 25, 25)
    assert own == pytest.approx(products, rel=1e-4)


@pytest.mark.parametrize("study", DESIGNS)
def test_above_forty_animals_they_are_the_products_but_for_sampling(study):
    own, products = both_verdicts(replace(study, second=Population(22, 2)), 22, 4000, 12)
    assert 0 < np.count_nonzero(products < 0.1) < 12
    assert own == pytest.approx(products, rel=0.2, abs=0.01)


@pytest.mark.parametrize(
    "study", [*DESIGNS, Scenario(Population(0, 4), Population(0, 1), records=2, habit=2)]
)
def test_r_is_that_of_single_records_in_every_design(study):
    degrees = study.draw(2000, 20, 20, np.random.default_rng(0))
    lengths = [abs(np.exp(1j * np.radians(own)).mean()) for own in np.split(degrees, 2, axis=1)]
    kappas = np.array([study.first.kappa, study.second.kappa])
    assert lengths == pytest.approx(i1(kappas) / i0(kappas), abs=0.01)


@pytest.mark.parametrize("study", [*DESIGNS, replace(DESIGNS[2], records=2, rounding=0)])
def test_the_runs_by_chance_are_the_mean_over_all_labellings(study):
    rng = np.random.default_rng(0)
    sizes = (5, 5) if study.is_paired else (4, 6)
    ranked = StackedBlocks(study.draw(10, *sizes, rng), sizes)
    every = ranked.few_runs(shared_labellings(sizes, study.is_paired, 300, rng))
    assert ranked.few_runs_by_chance(study.is_paired) == pytest.approx(every.mean(axis=1))


def need(study):
    return verdict_curve(study).need(0.8).size


def test_the_advice_moves_the_right_way():
    single = replace(SHIFT, rounding=0)
    plans = make_plan(replace(single, habit=16), 28, 20), make_plan(single, 29, 29)
    assert [plan.curves["verdict"].need(0.8).size for plan in plans] == [need(single)] * 2
    needs = np.array(
        [
            [need(replace(single, records=records, rounding=step)) for records in range(1, 11)]
            for step in (0, 1, 5, 10, 15, 22.5, 30, 45)
        ]
    )
    assert np.diff(needs, axis=1).max() <= 0 <= np.diff(needs, axis=0).min()
    assert needs[0, -1] < needs[0, 0] < needs[-1, 0]


def test_a_rounding_between_the_simulated_ones_gets_the_power_that_it_has():
    """Narrow peaks, where the step matters most."""
    study = Scenario(Population(0, 16, 2), Population(25, 16, 2), 30)
    from_the_curve, _, _ = verdict_curve(study).power(13)
    assert from_the_curve == pytest.approx(simulate(study, 13, 13, 5000, seed=1).verdict, abs=0.02)


def test_a_curve_finds_a_known_need_and_its_interval_holds_it():
    """The power of a z test, which is 80% at 49.05 animals."""
    rng, truths = np.random.default_rng(0), [NormalDist().cdf(0.4 * size**0.5 - 1.96) for size in SIZES]
    needs = []
    for _ in range(200):
        shares = rng.binomial(500, truths) / 500
        points = [
            Power(SHIFT, size, size, 500, share, share) for size, share in zip(SIZES, shares, strict=True)
        ]
        needs.append(fit_curve(points, "verdict").need(0.8))
    assert np.mean([found.size for found in needs]) == pytest.approx(49.5, abs=1)
    assert np.mean([found.least <= 50 <= found.most for found in needs]) >= 0.95


@pytest.mark.parametrize("size", [10, 40])
def test_a_points_stated_error_is_its_scatter_over_seeds(size):
    points = [simulate(SHIFT, size, size, 250, seed=seed) for seed in range(40)]
    stated = np.mean([point.error("verdict") for point in points])
    assert np.std([point.verdict for point in points], ddof=1) == pytest.approx(stated, rel=0.3)


@pytest.mark.parametrize(("size", "records"), [(301, 1), (20, 11)])
def test_the_simulation_is_bounded(size, records):
    with pytest.raises(InputError):
        make_plan(replace(SHIFT, records=records, habit=4), size, 20)
