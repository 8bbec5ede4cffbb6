"""The tie-averaged p: exact against enumeration, and each faster method against a slower one."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import stats

from circruns import runs_test
from circruns.stats.blocks import make_blocks
from circruns.stats.pvalues import CERTAIN, from_ratio
from circruns.stats.relabelling.clusters import MOST_BLOCKS, clusters_of_blocks
from circruns.stats.relabelling.engine import Relabellings
from circruns.stats.relabelling.statistics import clumping, few_runs
from circruns.stats.runs import ties
from circruns.stats.runs.ties import exact_share
from tests import reference
from tests.strategies import tie_patterns


def rounded(seed, n1, n2, step, shift=0.0):
    rng = np.random.default_rng(seed)
    return [np.round(np.degrees(rng.vonmises(mu, 1, n)) / step) * step for mu, n in ((0, n1), (shift, n2))]


@settings(max_examples=250)
@given(tie_patterns)
def test_ties_equal_enumeration(pattern):
    a, b = reference.values_of(pattern)
    runs = reference.runs_over_orders(pattern)
    low, high = (reference.permutation_tail(r, len(a), len(b)) for r in (min(runs), max(runs)))
    result = runs_test(a, b)
    assert (result.runs_min, result.runs_max) == (min(runs), max(runs))
    assert result.runs_mean == pytest.approx(np.mean(runs))
    assert (result.pvalue_min, result.pvalue_max) == (float(low), float(high))
    assert result.pvalue == pytest.approx(float(min(max(reference.tie_share(pattern), low), high)), rel=1e-12)


@pytest.mark.parametrize(
    ("n1", "n2", "step", "method"),
    [(150, 150, 5, "monte-carlo"), (90, 200, 5, "monte-carlo"), (4000, 4000, 0.1, "asymptotic")],
)
def test_inexact_methods_ignore_order_and_swapping(n1, n2, step, method):
    a, b = rounded(1, n1, n2, step)
    result = runs_test(a, b)
    assert result.method == method
    assert runs_test(b[::-1], a[::-1]).pvalue == pytest.approx(result.pvalue, rel=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_sampled_p_agrees_with_exact(seed):
    blocks = make_blocks(*rounded(seed, 18, 22, 15, 0.6), 360)
    exact = exact_share(blocks.a, blocks.sizes).pvalue
    sampled = Relabellings(clusters_of_blocks(blocks), most=0).pvalue(few_runs)
    assert abs(sampled.pvalue - exact) < 4 * sampled.standard_error + 1e-4


def test_sparse_sampling_agrees_with_exact():
    blocks = make_blocks(*rounded(3, 8, 30, 10), 360)
    sampled = ties.sparse_share(blocks, 9_999)
    assert abs(sampled.pvalue - exact_share(blocks.a, blocks.sizes).pvalue) < 4 * sampled.standard_error


@pytest.mark.parametrize("seed", range(3))
def test_asymptotic_p_agrees_with_sampled(seed):
    blocks = make_blocks(*rounded(seed, 1500, 2000, 0.3, 0.2), 360)
    sampled = Relabellings(clusters_of_blocks(blocks), most=0).pvalue(few_runs)
    assert ties.limiting_share(blocks).pvalue == pytest.approx(sampled.pvalue, abs=0.02)


def test_a_tiny_sample_among_many_blocks_is_not_taken_as_normal():
    # Two observations share one of 2,000 blocks of 5, which happens 4 times in 9,999.
    pool = np.repeat(np.arange(2000) * 0.18, 5)
    result = runs_test(pool[:2], pool[2:])
    assert result.method == "monte-carlo"
    assert result.pvalue == pytest.approx(4 / 9999, abs=6e-4)


def heaped_minutes(rng, size):
    minutes = rng.integers(1440, size=size)
    return np.where(rng.random(size) < 0.8, minutes // 60 * 60, minutes) / 4


def test_a_small_heaped_sample_beside_a_large_one_is_sampled():
    rng = np.random.default_rng(0)
    a = heaped_minutes(rng, 270)
    b = heaped_minutes(rng, 13_000)
    assert len(make_blocks(a, b, 360)) > MOST_BLOCKS
    assert runs_test(a, b).method == "monte-carlo"


@pytest.mark.parametrize(("n1", "n2"), [(300, 3000), (1500, 1500)])
def test_the_skewness_is_that_of_shuffled_labels(n1, n2):
    blocks = make_blocks(*rounded(0, n1, n2, 1.5), 360)
    shuffled = np.random.default_rng(1).multivariate_hypergeometric(blocks.sizes, n1, 20_000).T
    assert ties.skewness(blocks) == pytest.approx(stats.skew(clumping(shuffled, blocks.sizes)), abs=0.05)


def test_the_moments_equal_enumeration():
    sizes = [3, 1, 2, 4]
    means = []
    weights = []
    for counts in product(*(range(size + 1) for size in sizes)):
        if sum(counts) == 4:
            pattern = [(a, size - a) for a, size in zip(counts, sizes, strict=True)]
            runs = reference.runs_over_orders(pattern)
            means.append(np.mean(runs))
            weights.append(len(runs))
    mean = np.average(means, weights=weights)
    variance = np.average((np.array(means) - mean) ** 2, weights=weights)
    blocks = make_blocks(*reference.values_of(pattern), 360)
    assert ties.mean_runs_moments(blocks) == pytest.approx((mean, variance))


def test_a_p_below_what_draws_resolve_is_an_upper_limit():
    a, b = rounded(2, 700, 700, 1, shift=3)
    result = runs_test(a, b)
    assert (result.upper_limit, result.draws, result.pvalue) == (True, 0, result.pvalue_max)


@pytest.mark.parametrize(
    ("n1", "n2", "step"), [(30, 40, 10), (40, 3000, 0.1), (3000, 3000, 0.1)], ids=["drawn", "sparse", "limit"]
)
def test_the_pictured_distribution_is_that_of_shuffled_labels(n1, n2, step):
    blocks = make_blocks(*rounded(0, n1, n2, step), 360)
    shuffled = np.random.default_rng(1).multivariate_hypergeometric(blocks.sizes, n1, 1000, method="count").T
    pictured = ties.mean_runs_by_chance(blocks)
    assert pictured.mean() == pytest.approx(2 * n1 * n2 / (n1 + n2 - 1), rel=0.01)
    assert pictured.std() == pytest.approx(2 * clumping(shuffled, blocks.sizes).std(), rel=0.15)


def test_a_pair_among_many_gets_a_share_without_draws_only_where_that_is_safe():
    pattern = [(2, 1), (0, 2), (1, 1), (2, 0)]
    small = make_blocks(*reference.values_of(pattern), 360)
    assert ties.rough_share(small, CERTAIN, needed=0.001).pvalue == pytest.approx(
        reference.tie_share(pattern)
    )

    larger = make_blocks(*rounded(0, 50, 50, 10), 360)
    bound = ties.rough_share(larger, from_ratio(1, 10_000), needed=0.001)
    assert (bound.pvalue, bound.upper_limit) == (0.0001, True)
    assert ties.rough_share(larger, from_ratio(5, 10_000), needed=0.001) is None
