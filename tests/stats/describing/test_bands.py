"""How a measurement is cut into bands."""

import numpy as np
import pytest

from circruns.stats.describing.bands import bands_of, has_measurement, mean_of_clusters


def bands_by_row(measurements, level_of=None):
    """Each record is a cluster, and the two groups alternate."""
    records = np.arange(len(measurements))
    return bands_of(np.array(measurements, dtype=float), records, records % 2, level_of)


@pytest.mark.parametrize(("clusters", "sizes"), [(5, [5]), (11, [11]), (12, [6, 6]), (20, [6, 7, 7])])
def test_bands_begin_at_evenly_spaced_ranks(clusters, sizes):
    assert np.bincount(bands_by_row(range(clusters)).band_of).tolist() == sizes


def test_a_value_that_six_clusters_hold_is_a_band_of_its_own():
    assert bands_by_row([1, 2, *[5] * 6, 8, 9]).band_of.tolist() == [0, 0, *[1] * 6, 2, 2]


def test_each_level_is_cut_on_its_own():
    bands = bands_by_row([*range(12), *range(6)], level_of=np.repeat([0, 1], [12, 6]))
    assert bands.band_of.tolist() == [0] * 6 + [1] * 6 + [2] * 6


def test_groups_that_share_only_one_band_cannot_be_told_from_the_measurement():
    bands = bands_of(np.arange(18.0), np.arange(18), np.repeat([0, 1], 9), None)
    assert (bands.is_shared.tolist(), bands.can_tell_apart) == ([False, True, False], False)


def test_a_cluster_has_the_mean_of_its_known_measurements_without_rounding_error():
    measurements = np.array([0.1, 0.2, 0.15, np.nan, np.nan])
    cluster_of = np.array([0, 0, 1, 1, 2])
    first, second, third = mean_of_clusters(measurements, cluster_of)
    assert first == second == 0.15
    assert np.isnan(third)
    assert has_measurement(measurements, cluster_of, None).tolist() == [True, True, True, True, False]
