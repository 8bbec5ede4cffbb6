"""Bands of a measurement, such as the temperature, within which like is compared with like.

See docs/method.md, "Bands". A name that ends in `_of` has an entry for each record, as `measurements` does.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.stats.relabelling.clusters import indices_by

BAND_SIZE = 6  # clusters; fewer lose power, and more let a trend through
MOST_BANDS = 1000
FEWEST_SHARED = 2  # bands that hold several groups
LEAST_MEASURED_SHARE = 0.5  # of the clusters must have a measurement
DIGITS = 12  # beyond these, two means differ only by rounding error


@dataclass(frozen=True, eq=False)
class Bands:
    """For each record: its cluster's mean measurement, its band, its cluster and its group.

    The bands are numbered from 0, level after level. A cluster that is in several levels counts in each.
    """

    measured: Floats
    band_of: Ints
    cluster_of: Ints
    group_of: Ints

    def __len__(self) -> int:
        return int(self.band_of.max()) + 1

    @cached_property
    def first_records(self) -> Ints:
        """The index of the first record of each cluster."""
        return np.unique(self.cluster_of, return_index=True)[1]

    @cached_property
    def is_shared(self) -> Bools:
        """Which bands hold several groups? The others tell nothing."""
        one_of_its_groups = np.zeros(len(self), dtype=np.int64)
        one_of_its_groups[self.band_of] = self.group_of
        is_of_another_group = self.group_of != one_of_its_groups[self.band_of]
        return np.bincount(self.band_of, weights=is_of_another_group) > 0

    @property
    def can_tell_apart(self) -> bool:
        """Do enough bands hold several groups to tell the groups' effect from the measurement's?"""
        return int(self.is_shared.sum()) >= FEWEST_SHARED

    def part(self, is_kept: Bools) -> "Bands":
        """Keep some of the records in the bands that they have, and number everything from 0 again."""
        return Bands(
            measured=self.measured[is_kept],
            band_of=_renumbered(self.band_of[is_kept]),
            cluster_of=_renumbered(self.cluster_of[is_kept]),
            group_of=_renumbered(self.group_of[is_kept]),
        )


def bands_of(measurements: Floats, cluster_of: Ints, group_of: Ints, level_of: Ints | None) -> Bands:
    """Cut each level into bands. Every cluster must have a measurement in each of its levels."""
    cluster_of = _clusters_in_levels(cluster_of, level_of)
    means = mean_of_clusters(measurements, cluster_of)
    level_of_cluster = np.zeros(len(means), dtype=np.int64)
    if level_of is not None:
        level_of_cluster[cluster_of] = level_of

    band_of_cluster = np.zeros(len(means), dtype=np.int64)
    bands_so_far = 0
    for members in indices_by(level_of_cluster):
        if len(members) == 0:
            continue
        starts = _band_starts(np.sort(means[members]))
        band_of_cluster[members] = bands_so_far + np.searchsorted(starts, means[members], side="right") - 1
        bands_so_far += len(starts)
    return Bands(
        measured=means[cluster_of],
        band_of=band_of_cluster[cluster_of],
        cluster_of=cluster_of,
        group_of=group_of,
    )


def has_measurement(measurements: Floats, cluster_of: Ints, level_of: Ints | None) -> Bools:
    """For each record, does any record of its cluster in its level have a measurement?"""
    cluster_of = _clusters_in_levels(cluster_of, level_of)
    known_counts = np.bincount(cluster_of, weights=~np.isnan(measurements))
    return np.asarray(known_counts[cluster_of] > 0)


def mean_of_clusters(measurements: Floats, cluster_of: Ints) -> Floats:
    """Return each cluster's mean of the measurements that are known, or NaN if none is."""
    is_known = ~np.isnan(measurements)
    known = np.where(is_known, measurements, 0)
    counts = np.bincount(cluster_of, weights=is_known)
    means = np.bincount(cluster_of, weights=known) / np.where(counts > 0, counts, np.nan)
    if len(means) == len(measurements) or not known.any():  # then there is no rounding error
        return means
    # Means that are equal on paper must share a band.
    magnitude = int(np.log10(np.abs(known).max()))
    return np.asarray(means.round(DIGITS - magnitude))


def _band_starts(ordered: Floats) -> Floats:
    """Return the value at which each band begins, from the clusters' means in ascending order."""
    count = min(max(len(ordered) // BAND_SIZE, 1), MOST_BANDS)
    at_even_ranks = ordered[np.arange(count) * len(ordered) // count]
    # A value that a band's worth of clusters hold is a band of its own, so the next value begins another.
    values, holders = np.unique(ordered, return_counts=True)
    is_common = holders >= BAND_SIZE
    after_common = values[1:][is_common[:-1]]
    return np.unique(np.concatenate([at_even_ranks, values[is_common], after_common]))


def _clusters_in_levels(cluster_of: Ints, level_of: Ints | None) -> Ints:
    """Split each cluster that is in several levels into one for each."""
    if level_of is None:
        return cluster_of
    return _renumbered(cluster_of * (level_of.max() + 1) + level_of)


def _renumbered(codes: Ints) -> Ints:
    return np.unique(codes, return_inverse=True)[1]
