import numpy as np
import pytest
from hypothesis import given
from scipy import stats

from circruns.stats.describing.summary import summarise
from tests.strategies import rounded_bearings


def summary_of(degrees):
    return summarise(*np.unique(np.mod(degrees, 360) / 360, return_counts=True))


def test_zars_leaning_trees():
    # Zar, Biostatistical Analysis, chapters 26 and 27.
    summary = summary_of([45, 55, 81, 96, 110, 117, 132, 154])
    assert [round(360 * turn) for turn in (summary.mean, summary.margin, summary.median)] == [99, 31, 103]
    assert (round(summary.resultant_length, 5), round(summary.rayleigh_z, 3)) == (0.82522, 5.448)
    assert 0.001 < summary.rayleigh.pvalue < 0.002


@given(rounded_bearings)
def test_against_scipy_and_brute_force(sample):
    summary = summary_of(sample)
    if summary.mean is not None:
        assert abs((360 * summary.mean - stats.circmean(sample, 360) + 180) % 360 - 180) < 1e-6
        assert 360 * summary.standard_deviation == pytest.approx(stats.circstd(sample, 360), abs=1e-4)
    assert summary.resultant_length == pytest.approx(1 - stats.circvar(sample, 360), abs=1e-9)
    if summary.median is not None:
        places = np.append(np.arange(360), 360 * summary.median)
        distances = np.abs((places[:, None] - sample + 180) % 360 - 180).sum(axis=1)
        assert distances[-1] == pytest.approx(distances.min(), abs=1e-6)


@pytest.mark.parametrize(("kappa", "n"), [(2, 20), (10, 12)])
def test_the_interval_covers_the_true_mean(kappa, n):
    rng = np.random.default_rng(1)
    summaries = [summary_of(180 + np.degrees(rng.vonmises(0, kappa, n))) for _ in range(1500)]
    covered = [abs(s.mean - 0.5) <= s.margin for s in summaries if s.margin]
    assert np.mean(covered) == pytest.approx(0.95, abs=0.025)


def test_rayleigh_keeps_its_level():
    rng = np.random.default_rng(2)
    alarms = [summary_of(rng.uniform(0, 360, 12)).rayleigh.pvalue <= 0.05 for _ in range(3000)]
    assert np.mean(alarms) == pytest.approx(0.05, abs=0.012)


@pytest.mark.parametrize(
    ("sample", "reason"), [([1, 2, 3], "fewer"), (range(0, 360, 30), "no clear"), ([7] * 9, "equal")]
)
def test_why_there_is_no_interval(sample, reason):
    summary = summary_of(sample)
    assert summary.margin is None
    assert reason in summary.no_interval


def test_the_median_across_zero_and_of_a_balanced_sample():
    assert 360 * summary_of([340, 350, 20, 30]).median == pytest.approx(5)
    assert summary_of([0, 90, 180, 270]).median is None


@pytest.mark.parametrize(
    ("peaks", "least", "most"), [([0], 0, 0.03), ([0, 0, 180], 0.8, 1), ([0, 120], 0.8, 1)]
)
def test_the_interval_is_withheld_for_two_peaks_and_not_for_one(peaks, least, most):
    rng = np.random.default_rng(3)
    kappa = 2 if len(peaks) == 1 else 20
    found = [summary_of(rng.choice(peaks, 20) + np.degrees(rng.vonmises(0, kappa, 20))) for _ in range(500)]
    withheld = [summary.margin is None for summary in found if summary.rayleigh.pvalue <= 0.05]
    assert least <= np.mean(withheld) <= most


@pytest.mark.parametrize("peaks", [[40], [90, 270], [20, 130], [30, 150, 270]])
def test_the_peaks_are_found_where_they_lie_in_order_from_zero(peaks):
    values = np.repeat(peaks, 200) + np.degrees(np.random.default_rng(4).vonmises(0, 20, 200 * len(peaks)))
    assert 360 * np.array(summary_of(values).peaks.clear) == pytest.approx(peaks, abs=4)


def test_peaks_of_one_height_count_once_each():
    assert summary_of([10, 190] * 10).peaks.clear == pytest.approx((10 / 360, 190 / 360))


def test_the_interval_of_a_mean_that_is_only_just_clear_still_covers():
    rng = np.random.default_rng(5)
    found = [summary_of(np.degrees(rng.vonmises(0, 1, 8))) for _ in range(2000)]
    assert np.mean([min(own.mean, 1 - own.mean) <= own.margin for own in found if own.margin]) > 7 / 8
