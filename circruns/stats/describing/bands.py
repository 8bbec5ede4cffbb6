"""Bands of a measurement, such as the temperature, within which like is compared with like."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.stats.relabelling.clusters import indices_by

BAND_SIZE = 6  # sets; fewer lose power, and more let a trend through
MOST_BANDS = 1000
FEWEST_SHARED = 2  # bands
MOSTLY = 0.5  # of the sets must have a measurement
DIGITS = 12  # beyond these, two means differ only by rounding error


@dataclass(frozen=True, eq=False)
class Bands:
    """For each record: its set's mean measurement, its band, its set and its group.

    The bands are numbered from 0, level after level. A set that is in several levels counts in each.
    """

    measured: Floats
    band_of: Ints
    cluster_of: Ints
    group_of: Ints

    def __len__(self) -> int:
        return int(self.band_of.max()) + 1

    @cached_property
    def firsts(self) -> Ints:
        """One record of each set."""
        return np.unique(self.cluster_of, return_index=True)[1]

    @cached_property
    def is_shared(self) -> Bools:
        """Which bands hold several groups? The others tell nothing."""
        some_group = np.zeros(len(self), dtype=np.int64)
        some_group[self.band_of] = self.group_of
        return np.bincount(self.band_of, self.group_of != some_group[self.band_of]) > 0

    @property
    def can_tell(self) -> bool:
        """If not, the measurement and the groups cannot be told apart."""
        return int(self.is_shared.sum()) >= FEWEST_SHARED

    def part(self, is_kept: Bools) -> "Bands":
        bands, clusters, groups = (
            np.unique(codes[is_kept], return_inverse=True)[1]
            for codes in (self.band_of, self.cluster_of, self.group_of)
        )
        return Bands(self.measured[is_kept], bands, clusters, groups)


def has_measurement(measurements: Floats, cluster_of: Ints, level_of: Ints | None) -> Bools:
    """For each record, whether any of its set in its level has one."""
    cluster_of = _clusters_in_levels(cluster_of, level_of)
    return np.asarray(np.bincount(cluster_of, ~np.isnan(measurements))[cluster_of] > 0)


def _clusters_in_levels(cluster_of: Ints, level_of: Ints | None) -> Ints:
    if level_of is None:
        return cluster_of
    return np.unique(cluster_of * (level_of.max() + 1) + level_of, return_inverse=True)[1]


def mean_of_clusters(measurements: Floats, cluster_of: Ints) -> Floats:
    """Each set's mean of those that are known, or NaN."""
    is_known = ~np.isnan(measurements)
    known = np.where(is_known, measurements, 0)
    counts = np.bincount(cluster_of, is_known)
    means = np.bincount(cluster_of, known) / np.where(counts > 0, counts, np.nan)
    if len(means) == len(measurements) or not known.any():
        return means
    return np.asarray(means.round(DIGITS - int(np.log10(np.abs(known).max()))))


def bands_of(measurements: Floats, cluster_of: Ints, group_of: Ints, level_of: Ints | None) -> Bands:
    """Each level is cut on its own. Every set must have a measurement in each of its levels."""
    cluster_of = _clusters_in_levels(cluster_of, level_of)
    means = mean_of_clusters(measurements, cluster_of)
    levels, bands, so_far = np.zeros(len(means), dtype=np.int64), np.zeros(len(means), dtype=np.int64), 0
    if level_of is not None:
        levels[cluster_of] = level_of
    for own in filter(len, indices_by(levels)):
        starts = _starts(np.sort(means[own]))
        bands[own] = so_far + np.searchsorted(starts, means[own], side="right") - 1
        so_far += len(starts)
    return Bands(means[cluster_of], bands[cluster_of], cluster_of, group_of)


def _starts(ordered: Floats) -> Floats:
    """The value at which each band begins. One that a band's worth of sets hold is a band of its own."""
    count = min(max(len(ordered) // BAND_SIZE, 1), MOST_BANDS)
    evenly = ordered[np.arange(count) * len(ordered) // count]
    values, holders = np.unique(ordered, return_counts=True)
    is_common = holders >= BAND_SIZE
    return np.unique(np.concatenate([evenly, values[is_common], values[1:][is_common[:-1]]]))
