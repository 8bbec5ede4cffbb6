"""A measurement, such as the temperature: allowing for one, and noticing one that matters."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from circruns.analysis.preparing.factors import FEW_LABELS, TIMES
from circruns.analysis.preparing.study import Measurement, Study, read_levels
from circruns.analysis.preparing.tracks import are_directions
from circruns.arrays import Floats, Ints
from circruns.caches import cached_with_owner
from circruns.errors import InputError, Question
from circruns.reading.layout.profile import Profile
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import meaning_of
from circruns.reading.positions.measurements import kind_of_measurement, read_measurements
from circruns.reading.positions.moments import holds_dates
from circruns.stats.describing.bands import (
    BAND_SIZE,
    FEWEST_SHARED,
    MOSTLY,
    bands_of,
    has_measurement,
    mean_of_clusters,
)
from circruns.stats.describing.diagnostics import (
    difference_in,
    harmonics_within,
    mid_ranks,
    share_predicted,
    spans_levels,
    trend_with,
)
from circruns.stats.describing.summary import means_by
from circruns.stats.relabelling.clusters import indices_by
from circruns.wording import counted, listed, quoted

Obstacle = Literal["pairs", "too few bands", "another is allowed for"]

UNLIKE_GROUPS, TREND = 0.05, 0.025  # the second is for each of two harmonics
MADE_FROM_VALUES = 0.9  # R²
NO_MEASUREMENTS = (
    *("id", "group"),
    *("radians", "degrees", "mils", "gon", "angle", "sector"),
    *("weekday", "hour", "minute", "second", "time", "since midnight"),
)


def measurements_of(study: Study, column: str) -> Floats:
    """Of each record, or NaN."""
    dataset = study.dataset
    return read_measurements(dataset.table_with(column), column, study.places, dataset.settled)


def banded(study: Study, column: str, measurements: Floats) -> Study:
    """Without the sets that have no measurement, of which some must."""
    is_measured = has_measurement(measurements, study.cluster_of, study.level_of)
    kept, levels = replace(study, measurement=None), study.levels
    if not is_measured.all():
        kept, measurements = kept.part(is_measured), measurements[is_measured]
        kept = replace(kept, levels=levels and read_levels(study.dataset, levels.column, kept.samples))
    measurement = Measurement(
        column=column,
        kind=kind_of_measurement(study.dataset.table_with(column).profiles[column]),
        bands=bands_of(measurements, kept.cluster_of, kept.group_of, kept.level_of),
        left_out=int(study.cluster_of.max() - kept.cluster_of.max()),
    )
    return replace(kept, measurement=measurement)


def allowing_for(study: Study, column: str) -> Study:
    name = quoted(column)
    if study.pairs:
        raise InputError(
            f"Allowing for {name} does not apply where {study.nouns} are paired, as each is compared with "
            "itself, and cannot be sorted into a band. Allow for nothing."
        )
    measurements = measurements_of(study, column)
    _check_measured(study, column, measurements)
    found = banded(study, column, measurements)
    if lost := [group for group in study.names if group not in found.names]:
        raise InputError(
            f"{name} is blank or unreadable for all of {listed(lost)}. Fill it in, or allow for nothing."
        )
    _check_bands(found)
    return found


def _check_measured(study: Study, column: str, measurements: Floats) -> None:
    profile = study.dataset.table_with(column).profiles[column]
    name, is_read = quoted(column), ~np.isnan(measurements)
    if not is_read.any() and profile.kind != "number" and profile.cells:
        raise InputError(
            f"{name} holds text, such as {listed(list(dict.fromkeys(profile.cells))[:2])}. Only dates, or "
            "numbers in one unit, can be allowed for. If it names sites or the like, compare within each."
        )
    means = mean_of_clusters(measurements, study.cluster_of)
    if (blank := int(np.isnan(means).sum())) > MOSTLY * len(means):
        raise InputError(
            f"{name} is mostly blank or unreadable: for {blank:,} of the {counted(len(means), study.unit)}. "
            "Allowing for it would leave those out. Fill it in, keep only the rows that have it, or "
            "allow for nothing."
        )
    if np.ptp(measurements[is_read]) == 0:
        raise InputError(
            f"{name} has only one value, so there is nothing to allow for. Choose another column, or none."
        )


def _check_bands(study: Study) -> None:
    assert study.measurement
    bands, name = study.measurement.bands, quoted(study.measurement.column)
    if bands.can_tell:
        return
    if len(bands.firsts) < (needed := FEWEST_SHARED * BAND_SIZE):
        raise InputError(
            f"It takes {counted(needed, study.unit)} to fill two bands of {name}. With {len(bands.firsts)}, "
            "it and the groups cannot be told apart. Allow for nothing."
        )
    groups = "both groups" if len(study.names) == 2 else "several groups"
    held = "only one" if bands.is_shared.any() else "none"
    raise InputError(
        f"Too few bands of {name} hold {groups}: {held} of {len(bands):,}. So it and the groups cannot be "
        "told apart, and no verdict can allow for it. Allow for nothing, and report that the two go together."
    )


@dataclass(frozen=True, eq=False)
class Trend:
    """Of a `study` with bands. If those are not the verdict's, an `obstacle` may say why they cannot be."""

    study: Study
    obstacle: Obstacle | None = None

    @property
    def measurement(self) -> Measurement:
        assert self.study.measurement
        return self.study.measurement

    @property
    def bands(self) -> int:
        return len(self.measurement.bands)

    @property
    def shared_bands(self) -> int:
        return int(self.measurement.bands.is_shared.sum())

    @property
    def clusters(self) -> int:
        return sum(self.study.sizes)

    @cached_property
    def telling_clusters(self) -> int:
        """Those in a band that holds several groups."""
        bands = self.measurement.bands
        return len(np.unique(self.study.cluster_of[bands.is_shared[bands.band_of]]))

    @property
    def rests_on_few(self) -> bool:
        return 2 * self.telling_clusters <= self.clusters

    @cached_property
    def points(self) -> dict[str, tuple[Floats, Floats]]:
        """For each group, its sets' measurements and their mean positions, where they have one."""
        bands = self.measurement.bands
        means = means_by(bands.cluster_of, self.study.fractions)
        measured, groups = bands.measured[bands.firsts], bands.group_of[bands.firsts]
        found = {}
        for group, name in enumerate(self.study.names):
            own = (groups == group) & ~np.isnan(means)
            found[name] = measured[own], means[own]
        return found

    @cached_property
    def shared_ranges(self) -> list[tuple[float, float]]:
        """Those that the bands with several groups cover. Neighbouring ones are joined."""
        bands = self.measurement.bands
        values, value_of = np.unique(bands.measured, return_inverse=True)
        is_covered = np.zeros(len(values), dtype=bool)
        for records, is_shared in zip(indices_by(bands.band_of), bands.is_shared, strict=True):
            is_covered[value_of[records].min() : value_of[records].max() + 1] |= is_shared
        # Each value reaches halfway to the next, so that a band of one value has a width too.
        edges = np.concatenate([values[:1], (values[1:] + values[:-1]) / 2, values[-1:]])
        changes = edges[np.flatnonzero(np.diff(is_covered, prepend=False, append=False))].tolist()
        return list(zip(changes[::2], changes[1::2], strict=True))


def suspect_of(study: Study) -> Trend | None:
    """The strongest of those in which the groups differ, and with which the values go."""
    return _strongest(study.unrounded or study) if len(study.names) > 1 else None


@cached_with_owner
def _strongest(study: Study) -> Trend | None:
    if not (columns := _candidates(study)):
        return None
    clusters, trends = _Clusters(study), dict[str, float]()
    for column, measurements in _read(study, columns):
        if (trend := clusters.trend_where_groups_differ(measurements)) is not None:
            trends[column] = trend
    for column in sorted(trends, key=trends.__getitem__):
        if trends[column] >= TREND / len(trends):
            return None
        measurements = measurements_of(study, column)
        is_read = ~np.isnan(measurements)
        if share_predicted(measurements[is_read], clusters.fractions[is_read]) <= MADE_FROM_VALUES:
            measured = banded(study, column, measurements)
            return Trend(measured, _obstacle(study, measured))
    return None


def _obstacle(study: Study, measured: Study) -> Obstacle | None:
    assert measured.measurement
    if study.measurement:
        return "another is allowed for"
    if study.pairs:
        return "pairs"
    return None if measured.names == study.names and measured.measurement.bands.can_tell else "too few bands"


def _candidates(study: Study) -> list[str]:
    dataset, design = study.dataset, study.design
    has_individuals = design.individual and study.ids and study.ids.repeats
    if dataset.roles.layout != "long" or not (are_directions(dataset) or has_individuals):  # see `_Clusters`
        return []
    taken = {*dataset.roles.taken, *(design.individual or ()), design.thin_by, design.within}
    fewest = 2 if study.levels else FEW_LABELS + 1  # else so few values are weighed as a second factor
    return [
        column.name
        for column in dataset.table.profiles.values()
        if column.name not in (*taken, design.allow_for)
        and column.distinct >= fewest
        and _could_measure(column)
    ]


def _could_measure(column: Profile) -> bool:
    if holds_dates(column) or (column.kind == "number" and column.meaning in TIMES):
        return True
    if column.kind != "number" or column.is_row_number or column.meaning in NO_MEASUREMENTS:
        return False
    return subject_of(column.name) in (Subject.PROPERTY, Subject.UNKNOWN)


def _read(study: Study, columns: list[str]) -> Iterator[tuple[str, Floats]]:
    for column in columns:
        with suppress(Question):  # dates whose order is open
            yield column, measurements_of(study, column)


class _Clusters:
    """A study's sets, each of which counts once."""

    def __init__(self, study: Study) -> None:
        self.fractions, self._cluster_of = study.fractions, study.cluster_of
        # Light and temperature follow the clock themselves. A station's height does not.
        self._must_be_constant = not are_directions(study.dataset)
        firsts = np.unique(self._cluster_of, return_index=True)[1]
        self._groups = study.group_of[firsts]
        self._classes = _classes(study)[firsts]

    def trend_where_groups_differ(self, measurements: Floats) -> float | None:
        """The p of the values going with a measurement, or None if it does not set the groups apart."""
        means = mean_of_clusters(measurements, self._cluster_of)
        is_known = ~np.isnan(means)
        if is_known.mean() < MOSTLY or (self._must_be_constant and self._vary_within(measurements, means)):
            return None
        groups, ranks = _without_gaps(self._groups[is_known]), mid_ranks(means[is_known])
        if difference_in(ranks, groups, self._classes[is_known]) >= UNLIKE_GROUPS:
            return None
        if not _share_a_range(ranks, groups):  # as with a dose, which is the treatment by another name
            return None
        if is_known.all():
            return trend_with(ranks, self._harmonics, groups)
        records = is_known[self._cluster_of]
        harmonics = harmonics_within(
            self.fractions[records], _without_gaps(self._cluster_of[records]), groups
        )
        return trend_with(ranks, harmonics, groups)

    @cached_property
    def _harmonics(self) -> list[Floats]:
        return harmonics_within(self.fractions, self._cluster_of, self._groups)

    def _vary_within(self, measurements: Floats, means: Floats) -> bool:
        return bool((np.abs(measurements - means[self._cluster_of]) > 1e-9 * np.nanmax(np.abs(means))).any())


def _classes(study: Study) -> Ints:
    """Those within which the groups must still differ in a measurement, for it to matter.

    Months are none. They only cut a trend with the date into steps, and leave some of it in each.
    """
    class_of = study.band_of
    if class_of is None and study.levels and meaning_of(study.levels.noun) not in ("month", "week"):
        class_of = study.level_of
    if class_of is None or spans_levels(study.cluster_of, class_of):
        return np.zeros(sum(study.records), dtype=np.int64)
    return class_of


def _without_gaps(codes: Ints) -> Ints:
    return np.asarray((np.cumsum(np.bincount(codes) > 0) - 1)[codes])


def _share_a_range(ranks: Floats, groups: Ints) -> bool:
    """Do any two groups?"""
    starts, ends = np.full(groups.max() + 1, np.inf), np.zeros(groups.max() + 1)
    np.minimum.at(starts, groups, ranks)
    np.maximum.at(ends, groups, ranks)
    return bool((np.sort(starts)[1:] <= np.sort(ends)[:-1]).any())
