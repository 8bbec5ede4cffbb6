"""The turn test of pairs, against enumeration and the sign test."""

import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from circruns import InputError, turn_test

bearing = st.integers(0, 35).map(lambda step: 10 * step)


@given(st.lists(st.tuples(bearing, bearing), min_size=2, max_size=9))
def test_p_equals_enumeration_and_the_turn_is_the_circular_mean(pairs):
    sines = [math.sin(math.radians(after - before)) for before, after in pairs]
    sums = [abs(np.dot(signs, sines)) for signs in product((1, -1), repeat=len(pairs))]
    result = turn_test(*zip(*pairs, strict=True))
    assert result.pvalue == pytest.approx(np.mean(np.array(sums) >= sums[0] - 1e-9))
    if not math.isnan(result.statistic):
        mean = stats.circmean([after - before for before, after in pairs], 360)
        assert math.remainder(result.statistic - mean, 360) == pytest.approx(0, abs=1e-6)


def test_sampling_agrees_with_the_sign_test_where_all_turns_are_as_large():
    result = turn_test([0] * 30, [30] * 20 + [-30] * 10)
    assert result.method == "monte-carlo"
    assert result.pvalue == pytest.approx(stats.binomtest(20, 30).pvalue, abs=4 * result.standard_error)


def test_order_changes_nothing_and_swapping_only_the_sign():
    a, b = np.random.default_rng(0).normal([[0], [10]], 30, (2, 40))
    result = turn_test(a, b)
    swapped = turn_test(b[::-1], a[::-1])
    assert swapped.pvalue == result.pvalue
    assert swapped.interval == pytest.approx((-result.interval[1], -result.interval[0]))


def test_the_turn_is_signed_and_in_the_unit_of_the_data():
    assert turn_test([0.5, 1, 12], [23.5, 0, 11], 24).statistic == pytest.approx(-1)


def test_a_reversal_escapes_the_test_but_not_the_interval():
    result = turn_test(range(0, 360, 30), np.arange(0, 360, 30) + 180 + np.tile([-10, 10], 6))
    assert result.pvalue == 1
    assert 160 < min(map(abs, result.interval)) < 180


@pytest.mark.parametrize(
    ("a", "b", "cause"),
    [
        ([1, 2], [1], "partner"),
        ([1], [2], "at least 2"),
        (np.ma.masked_equal([1, 2, 3], 2), [1, 2], "masked"),
    ],
)
def test_bad_pairs(a, b, cause):
    with pytest.raises(InputError, match=cause):
        turn_test(a, b)


def test_scattered_turns_leave_the_whole_circle_open():
    result = turn_test([0] * 6, [10, 80, 100, 150, 200, 300])
    assert result.interval[1] - result.interval[0] == pytest.approx(360)
