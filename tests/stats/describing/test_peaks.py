"""Where the peaks and valleys of a sample lie."""

import numpy as np
import pytest

from circruns.stats.describing.peaks import peaks_of, valleys_of


def tallied(degrees):
    return np.unique(np.mod(degrees, 360) / 360, return_counts=True)


@pytest.mark.parametrize("peaks", [[40], [90, 270], [20, 130], [30, 150, 270]])
def test_the_peaks_are_found_where_they_lie_in_order_from_zero(peaks):
    values = np.repeat(peaks, 200) + np.degrees(np.random.default_rng(4).vonmises(0, 20, 200 * len(peaks)))
    assert 360 * np.array(peaks_of(*tallied(values)).clear) == pytest.approx(peaks, abs=4)


def test_peaks_of_one_height_count_once_each():
    assert peaks_of(*tallied([10, 190] * 10)).clear == pytest.approx((10 / 360, 190 / 360))


def test_four_compass_points_are_not_four_peaks():
    assert peaks_of(*tallied(np.repeat([0, 90, 180, 270], [20, 30, 20, 20]))).clear == (0.25,)


def test_the_habit_of_one_individual_is_only_an_apparent_peak():
    fractions = np.repeat([0.1, 0.6], [21, 20])
    ones = np.ones(41, dtype=int)
    of_many = peaks_of(fractions, ones, owner_of=np.arange(41))
    of_one = peaks_of(fractions, ones, owner_of=np.append(np.arange(21), [21] * 20))
    assert of_many.clear == (0.1, 0.6)
    assert (of_one.clear, of_one.apparent) == ((0.1,), (0.1, 0.6))


def test_the_valleys_of_two_equal_peaks_lie_halfway_between_them():
    assert valleys_of(*tallied([40, 200]), peaks=[40 / 360, 200 / 360]) == pytest.approx(
        [120 / 360, 300 / 360]
    )
