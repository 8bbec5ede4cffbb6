"""Spare columns of numbers or dates that could pass for the groups, as the temperature can."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from circruns.analysis.preparing.factors import FEW_LABELS, TIMES
from circruns.analysis.preparing.measurements import banded, measurements_of
from circruns.analysis.preparing.study import Study
from circruns.analysis.preparing.tracks import are_directions
from circruns.analysis.preparing.trend import Obstacle, Trend
from circruns.arrays import Floats, Ints
from circruns.caches import cached_with_owner
from circruns.errors import Question
from circruns.reading.layout.profile import Profile
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import meaning_of
from circruns.reading.positions.moments import holds_dates
from circruns.stats.describing.bands import MOSTLY, mean_of_sets
from circruns.stats.describing.diagnostics import (
    difference_in,
    harmonics_within,
    mid_ranks,
    share_predicted,
    spans_levels,
    trend_with,
)

UNLIKE_GROUPS, TREND = 0.05, 0.025  # the second is for each of two harmonics
MADE_FROM_VALUES = 0.9  # R²
NO_MEASUREMENTS = (
    *("id", "group"),
    *("radians", "degrees", "mils", "gon", "angle", "sector"),
    *("weekday", "hour", "minute", "second", "time", "since midnight"),
)


def suspect_of(study: Study) -> Trend | None:
    """The strongest of those in which the groups differ, and with which the values go."""
    return _strongest(study.unrounded or study) if len(study.names) > 1 else None


@cached_with_owner
def _strongest(study: Study) -> Trend | None:
    if not (columns := _candidates(study)):
        return None
    sets, trends = _Sets(study), dict[str, float]()
    for column, measurements in _read(study, columns):
        if (trend := sets.trend_where_groups_differ(measurements)) is not None:
            trends[column] = trend
    for column in sorted(trends, key=trends.__getitem__):
        if trends[column] >= TREND / len(trends):
            return None
        measurements = measurements_of(study, column)
        is_read = ~np.isnan(measurements)
        if share_predicted(measurements[is_read], sets.turns[is_read]) <= MADE_FROM_VALUES:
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
    if dataset.roles.layout != "long" or not (are_directions(dataset) or has_individuals):  # see `_Sets`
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


class _Sets:
    """A study's sets, each of which counts once."""

    def __init__(self, study: Study) -> None:
        self.turns, self._set_of = study.turns, study.set_of
        # Light and temperature follow the clock themselves. A station's height does not.
        self._must_be_constant = not are_directions(study.dataset)
        firsts = np.unique(self._set_of, return_index=True)[1]
        self._groups = study.group_of[firsts]
        self._classes = _classes(study)[firsts]

    def trend_where_groups_differ(self, measurements: Floats) -> float | None:
        """The p of the values going with a measurement, or None if it does not set the groups apart."""
        means = mean_of_sets(measurements, self._set_of)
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
        records = is_known[self._set_of]
        harmonics = harmonics_within(self.turns[records], _without_gaps(self._set_of[records]), groups)
        return trend_with(ranks, harmonics, groups)

    @cached_property
    def _harmonics(self) -> list[Floats]:
        return harmonics_within(self.turns, self._set_of, self._groups)

    def _vary_within(self, measurements: Floats, means: Floats) -> bool:
        return bool((np.abs(measurements - means[self._set_of]) > 1e-9 * np.nanmax(np.abs(means))).any())


def _classes(study: Study) -> Ints:
    """Those within which the groups must still differ in a measurement, for it to matter.

    Months are none. They only cut a trend with the date into steps, and leave some of it in each.
    """
    class_of = study.band_of
    if class_of is None and study.levels and meaning_of(study.levels.noun) not in ("month", "week"):
        class_of = study.level_of
    if class_of is None or spans_levels(study.set_of, class_of):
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
