"""The companion tests, against published results, enumeration and sampling."""

import cmath
import math

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import stats

import circruns
from circruns.stats.blocks import make_blocks
from circruns.stats.classical import companions
from circruns.stats.classical.companions import as_statistic
from circruns.stats.relabelling.clusters import clusters_of_blocks
from circruns.stats.relabelling.engine import Relabellings
from circruns.stats.relabelling.statistics import watson_u2
from tests import reference
from tests.strategies import tie_patterns


def gaps(a, b):
    return np.array([np.mean(np.array(a) <= x) - np.mean(np.array(b) <= x) for x in a + b])


def plain_w(a, b):
    pooled = sorted(a + b)
    vectors = [cmath.exp(2j * math.pi * rank / len(pooled)) for rank in range(1, len(pooled) + 1)]
    total = sum(np.mean([v for v, y in zip(vectors, pooled, strict=True) if y == x]) for x in a)
    return 2 * (len(pooled) - 1) * abs(total) ** 2 / (len(a) * len(b))


def plain_rank_sum(a, b):
    sums = [
        sum(((x - cut) % 360 > (y - cut) % 360) + (x == y) / 2 for x in a for y in b) for cut in set(a + b)
    ]
    return min(*sums, len(a) * len(b) - max(sums))


def plain_chi2(a, b):
    table = np.array([np.bincount([int((x + 22.5) % 360 // 45) for x in s], minlength=8) for s in (a, b)])
    table = table[:, table.sum(axis=0) > 0]
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
    return ((table - expected) ** 2 / expected).sum()


# Each test's statistic, and the sign that makes larger more extreme.
TESTS = {
    circruns.watson_u2_test: (reference.u2, 1),
    circruns.kuiper_test: (lambda a, b: np.ptp(gaps(a, b)), 1),
    circruns.watson_wheeler_test: (plain_w, 1),
    circruns.rank_sum_test: (plain_rank_sum, -1),
    circruns.chi_square_test: (plain_chi2, 1),
}


@pytest.mark.parametrize(
    ("test", "untied", "count", "tied"),
    [
        (circruns.watson_u2_test, 0.145743, 41559, 0.064609),
        (circruns.kuiper_test, 0.6, 57855, 11 / 30),
        (circruns.watson_wheeler_test, 3.67827, 56553, 1.44853),
    ],
)
def test_zars_samples(test, untied, count, tied):
    result = test(*reference.samples("zar_untied.csv"))
    assert (result.statistic, result.method) == (pytest.approx(untied, abs=5e-6), "exact")
    assert result.pvalue == pytest.approx(count / 352716, rel=1e-12)
    assert test(*reference.samples("zar_tied.csv")).statistic == pytest.approx(tied, abs=5e-6)


def test_u2_of_watsons_birds():
    assert round(circruns.watson_u2_test(*reference.samples("watson_birds.csv")).statistic, 6) == 0.381793


@pytest.mark.parametrize("test", [circruns.watson_u2_test, circruns.runs_test])
@pytest.mark.parametrize("size", [12, 150])
def test_mirroring_tied_data_changes_nothing(test, size):
    rng = np.random.default_rng(size)
    a, b = (np.round(np.degrees(rng.vonmises(mean, 2, size)) / 45) * 45 for mean in (0, 0.3))
    assert test(-a, -b).pvalue == pytest.approx(test(a, b).pvalue, rel=1e-9)


@pytest.mark.parametrize("test", TESTS)
@settings(max_examples=25)
@given(tie_patterns.filter(lambda pattern: sum(map(sum, pattern)) <= 10))
def test_statistic_and_p_equal_enumeration(test, pattern):
    plain, sign = TESTS[test]
    a, b = reference.values_of(pattern)
    values = []
    for labels in reference.labellings(len(a + b), len(a)):
        first = [x for x, label in zip(a + b, labels, strict=True) if label]
        second = [x for x, label in zip(a + b, labels, strict=True) if not label]
        values.append(sign * plain(first, second))
    result = test(a, b)
    assert result.statistic == pytest.approx(plain(a, b), abs=1e-9)
    assert result.pvalue == pytest.approx(np.mean(np.array(values) >= sign * plain(a, b) - 1e-9))


@pytest.mark.parametrize("test", [*TESTS, circruns.runs_test])
@pytest.mark.parametrize("copies", [1, 20])
def test_identical_samples_give_p_of_one(test, copies):
    sample = [0, 0, 45, 90, 90, 90, 135, 225, 270] * copies
    assert test(sample, sample).pvalue == 1


@pytest.mark.parametrize("test", [*TESTS, circruns.runs_test])
def test_no_test_exceeds_alpha_on_eight_compass_points(test):
    rng = np.random.default_rng(8)
    studies = np.round(np.degrees(rng.vonmises(0, 2, (400, 2, 14))) / 45) * 45
    alarms = sum(test(a, b).pvalue <= 0.05 for a, b in studies)
    assert 0 < alarms <= stats.binom.ppf(0.99, 400, 0.05)


@pytest.mark.parametrize("test", TESTS)
def test_sampled_p_ignores_order_and_swapping(test):
    a, b = np.random.default_rng(3).integers(0, 72, (2, 40)) * 5
    result = test(a, b)
    assert result.method == "monte-carlo"
    assert test(b[::-1], a).pvalue == result.pvalue


@pytest.mark.parametrize(
    ("test", "statistic", "method"),
    [
        (circruns.watson_u2_test, watson_u2, "asymptotic"),
        (circruns.watson_wheeler_test, as_statistic(companions.watson_wheeler_w), "asymptotic"),
        (circruns.kuiper_test, as_statistic(companions.kuiper_v), "monte-carlo"),
        (circruns.rank_sum_test, as_statistic(companions.rank_sum_excess), "monte-carlo"),
    ],
)
@pytest.mark.parametrize("shift", [0.1, 0.3])
def test_large_sample_forms_hold_at_the_edge_of_their_range(test, statistic, method, shift):
    rng = np.random.default_rng(5)
    a = np.degrees(rng.vonmises(0, 1, 100))
    b = np.degrees(rng.vonmises(shift, 1, 950))
    b[:10] = 0
    blocks = make_blocks(a, b, 360)
    sampled = Relabellings(clusters_of_blocks(blocks), most=0).pvalue(statistic)
    result = test(a, b)
    assert result.method == method
    assert abs(result.pvalue - sampled.pvalue) < 6 * sampled.standard_error + 0.002


def test_large_sample_chi_square_matches_scipy_and_sampling():
    a, b = np.random.default_rng(4).integers(0, 8, (2, 130))
    table = np.array([np.bincount(a), np.bincount(b)])
    result = circruns.chi_square_test(a, b, period=8)
    assert result.method == "asymptotic"
    assert result.pvalue == pytest.approx(stats.chi2_contingency(table).pvalue)
    sampled = Relabellings(clusters_of_blocks(make_blocks(a, b, 8))).pvalue(
        as_statistic(companions.pearson_chi2)
    )
    assert result.pvalue == pytest.approx(sampled.pvalue, abs=0.015)


def test_large_tied_samples_agree_with_the_chi_square_limit():
    """On three equal blocks, U² is Pearson's χ² but for a factor, and so has its tail."""
    counts = [[4070, 3950, 3980], [3930, 4050, 4020]]
    result = circruns.watson_u2_test(*(np.repeat([0, 120, 240], row) for row in counts))
    expected = stats.chi2_contingency(counts).pvalue
    assert result.method == "monte-carlo"
    assert result.pvalue == pytest.approx(expected, abs=4 * result.standard_error)
