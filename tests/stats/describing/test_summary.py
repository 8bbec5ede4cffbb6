"""One sample's mean, interval, median and Rayleigh test."""

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

from circruns.stats.describing.summary import (
    means_by,
    rayleigh_limit,
    rayleigh_test,
    summarise,
    summarise_means,
)
from tests.strategies import rounded_bearings


def summary_of(degrees):
    return summarise(*np.unique(np.mod(degrees, 360) / 360, return_counts=True))


def test_zars_leaning_trees():
    # Zar, Biostatistical Analysis, chapters 26 and 27.
    summary = summary_of([45, 55, 81, 96, 110, 117, 132, 154])
    assert [round(360 * fraction) for fraction in (summary.mean, summary.margin, summary.median)] == [
        99,
        31,
        103,
    ]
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


def test_rayleighs_false_alarms_match_alpha():
    angles = np.random.default_rng(2).uniform(0, 2 * np.pi, (3000, 12))
    lengths = np.abs(np.exp(1j * angles).mean(axis=1))
    alarms = [rayleigh_test(12, length).pvalue <= 0.05 for length in lengths]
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


def test_the_interval_of_a_mean_that_is_only_just_clear_still_covers():
    rng = np.random.default_rng(5)
    found = [summary_of(np.degrees(rng.vonmises(0, 1, 8))) for _ in range(2000)]
    assert np.mean([min(s.mean, 1 - s.mean) <= s.margin for s in found if s.margin]) > 7 / 8


def test_individuals_whose_records_all_balance_out_have_no_mean():
    fractions = np.array([0, 0.5, 0.2, 0.7])
    owner_of = np.array([0, 0, 1, 1])
    assert np.isnan(means_by(owner_of, fractions)).all()
    summary = summarise_means(np.empty(0), fractions, owner_of)
    assert (summary.n, summary.mean, summary.rayleigh.pvalue) == (0, None, 1)


@pytest.mark.parametrize(("n", "critical_z"), [(10, 2.919), (30, 2.971)])
def test_the_rayleigh_limit_is_the_tabulated_critical_value(n, critical_z):
    assert n * rayleigh_limit(n) ** 2 == pytest.approx(critical_z, abs=0.01)


def test_animals_that_are_all_out_at_dusk_and_at_dawn_get_no_interval_for_the_night():
    owner_of = np.repeat(np.arange(12), 10)
    fractions = np.tile([0.2, 0.8], 60) + np.random.default_rng(6).normal(0, 0.02, 120)
    summary = summarise_means(means_by(owner_of, fractions), fractions, owner_of)
    assert summary.rayleigh.pvalue < 0.001
    assert (summary.margin, summary.no_interval) == (None, "more than one peak")
