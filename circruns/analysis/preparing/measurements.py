"""A measurement, such as the temperature: allowing for one, and noticing one that matters."""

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
    LEAST_MEASURED_SHARE,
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

# Why a suspect measurement cannot be allowed for
Obstacle = Literal["pairs", "too few bands", "another is allowed for"]

GROUPS_ALPHA = 0.05  # for the groups differing in a measurement
TREND_ALPHA = 0.025  # for the values going with it, in each of two harmonics
MADE_FROM_VALUES = 0.9  # R²; a column that the values predict better was computed from them
ROUNDING_ERROR = 1e-9  # relative, of a cluster's mean
# The meanings of headers whose numbers do not lie on a line
NO_MEASUREMENTS = (
    *("id", "group"),
    *("radians", "degrees", "mils", "gon", "angle", "sector"),
    *("weekday", "hour", "minute", "second", "time", "since midnight"),
)


# Allowing for a measurement


def allowing_for(study: Study, column: str) -> Study:
    """The study cut into bands of this column. Raises InputError if the groups cannot be compared so."""
    name = quoted(column)
    if study.pairs:
        raise InputError(
            f"Allowing for {name} does not apply where {study.nouns} are paired, as each is compared with "
            "itself, and cannot be sorted into a band. Allow for nothing."
        )
    measurements = _measurements_of(study, column)
    _check_measurements(study, column, measurements)
    banded = _in_bands(study, column, measurements)
    if lost := [group for group in study.names if group not in banded.names]:
        raise InputError(
            f"{name} is blank or unreadable for all of {listed(lost)}. Fill it in, or allow for nothing."
        )
    _check_bands(banded)
    return banded


def _measurements_of(study: Study, column: str) -> Floats:
    """Each record's measurement, or NaN."""
    dataset = study.dataset
    return read_measurements(dataset.table_with(column), column, study.places, dataset.settled)


def _in_bands(study: Study, column: str, measurements: Floats) -> Study:
    """The study with bands, and without the clusters that have no measurement. Some must have one."""
    is_measured = has_measurement(measurements, study.cluster_of, study.level_of)
    kept = replace(study, measurement=None)
    if not is_measured.all():
        kept = kept.part(is_measured)
        measurements = measurements[is_measured]
        if study.levels:
            kept = replace(kept, levels=read_levels(study.dataset, study.levels.column, kept.samples))
    measurement = Measurement(
        column=column,
        kind=kind_of_measurement(study.dataset.table_with(column).profiles[column]),
        bands=bands_of(measurements, kept.cluster_of, kept.group_of, kept.level_of),
        left_out=int(study.cluster_of.max() - kept.cluster_of.max()),
    )
    return replace(kept, measurement=measurement)


def _check_measurements(study: Study, column: str, measurements: Floats) -> None:
    """Refuses a column of text, one that is mostly blank, and one with a single value."""
    profile = study.dataset.table_with(column).profiles[column]
    name = quoted(column)
    is_read = ~np.isnan(measurements)
    if not is_read.any() and profile.kind != "number" and profile.cells:
        different_cells = list(dict.fromkeys(profile.cells))
        raise InputError(
            f"{name} holds text, such as {listed(different_cells[:2])}. Only dates, or "
            "numbers in one unit, can be allowed for. If it names sites or the like, compare within each."
        )
    means = mean_of_clusters(measurements, study.cluster_of)
    blank = int(np.isnan(means).sum())
    if blank > LEAST_MEASURED_SHARE * len(means):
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
    """Refuses bands of which too few hold several groups, and says whether more data would help."""
    assert study.measurement
    bands = study.measurement.bands
    if bands.can_tell_apart:
        return
    name = quoted(study.measurement.column)
    clusters = len(bands.first_records)
    needed = FEWEST_SHARED * BAND_SIZE
    if clusters < needed:
        raise InputError(
            f"It takes {counted(needed, study.unit)} to fill two bands of {name}. With {clusters}, "
            "it and the groups cannot be told apart. Allow for nothing."
        )
    groups = "both groups" if len(study.names) == 2 else "several groups"
    shared = "only one" if bands.is_shared.any() else "none"
    raise InputError(
        f"Too few bands of {name} hold {groups}: {shared} of {len(bands):,}. So it and the groups cannot be "
        "told apart, and no verdict can allow for it. Allow for nothing, and report that the two go together."
    )


# Describing a measurement


@dataclass(frozen=True, eq=False)
class Trend:
    """The values against a measurement, allowed for or suspect. A shared band holds several groups."""

    study: Study  # in the bands of that measurement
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
    def clusters_in_shared_bands(self) -> int:
        """How many clusters lie in a shared band. The others add nothing to the comparison."""
        bands = self.measurement.bands
        is_in_shared_band = bands.is_shared[bands.band_of]
        return len(np.unique(self.study.cluster_of[is_in_shared_band]))

    @property
    def rests_on_few(self) -> bool:
        """Do at most half of the clusters lie in a shared band?"""
        return 2 * self.clusters_in_shared_bands <= self.clusters

    @cached_property
    def points(self) -> dict[str, tuple[Floats, Floats]]:
        """For each group, the measurements and the mean fractions of its clusters that have a mean."""
        bands = self.measurement.bands
        means = means_by(bands.cluster_of, self.study.fractions)
        measured = bands.measured[bands.first_records]
        groups = bands.group_of[bands.first_records]
        points = {}
        for group, name in enumerate(self.study.names):
            is_drawn = (groups == group) & ~np.isnan(means)
            points[name] = measured[is_drawn], means[is_drawn]
        return points

    @cached_property
    def shared_ranges(self) -> list[tuple[float, float]]:
        """The start and the end of each range of the measurement that shared bands cover without a gap."""
        bands = self.measurement.bands
        values, value_of = np.unique(bands.measured, return_inverse=True)
        is_covered = np.zeros(len(values), dtype=bool)
        for records, is_shared in zip(indices_by(bands.band_of), bands.is_shared, strict=True):
            if is_shared:
                is_covered[value_of[records].min() : value_of[records].max() + 1] = True
        # Each value reaches halfway to the next, so that a band of one value has a width too.
        edges = np.concatenate([values[:1], (values[1:] + values[:-1]) / 2, values[-1:]])
        cover_changes = np.diff(is_covered, prepend=False, append=False)
        starts_and_ends = edges[cover_changes].tolist()
        return list(zip(starts_and_ends[::2], starts_and_ends[1::2], strict=True))


# Noticing a measurement


def suspect_of(study: Study) -> Trend | None:
    """The strongest spare measurement in which the groups differ, and with which the values go."""
    return _strongest_suspect(study.unrounded or study) if len(study.names) > 1 else None


@cached_with_owner
def _strongest_suspect(study: Study) -> Trend | None:
    columns = _spare_measurements(study)
    if not columns:
        return None
    trend_test = _TrendTest(study)
    pvalues: dict[str, float] = {}
    for column in columns:
        with suppress(Question):  # of dates whose order of day and month is open
            pvalue = trend_test.pvalue(_measurements_of(study, column))
            if pvalue is not None:
                pvalues[column] = pvalue

    for column in sorted(pvalues, key=lambda column: pvalues[column]):
        if pvalues[column] >= TREND_ALPHA / len(pvalues):  # Bonferroni's correction
            return None
        measurements = _measurements_of(study, column)
        is_read = ~np.isnan(measurements)
        if share_predicted(measurements[is_read], trend_test.fractions[is_read]) <= MADE_FROM_VALUES:
            banded = _in_bands(study, column, measurements)
            return Trend(banded, _obstacle(study, banded))
    return None


def _spare_measurements(study: Study) -> list[str]:
    """The columns of numbers or dates that have no role yet."""
    dataset, design = study.dataset, study.design
    if dataset.roles.layout != "long":
        return []
    # Times are set only against what is constant within individuals (see `_TrendTest`), so they need some.
    has_repeated_individuals = design.individual and study.ids and study.ids.repeats
    if not (are_directions(dataset) or has_repeated_individuals):
        return []
    taken = {
        *dataset.roles.taken,
        *(design.individual or ()),
        design.thin_by,
        design.within,
        design.allow_for,
    }
    # A column of very few values is weighed as a second factor instead, unless there is one already.
    fewest_values = 2 if study.levels else FEW_LABELS + 1
    return [
        profile.name
        for profile in dataset.table.profiles.values()
        if profile.name not in taken and profile.distinct >= fewest_values and _could_be_measurement(profile)
    ]


def _could_be_measurement(profile: Profile) -> bool:
    if holds_dates(profile) or (profile.kind == "number" and profile.meaning in TIMES):
        return True
    if profile.kind != "number" or profile.is_row_number or profile.meaning in NO_MEASUREMENTS:
        return False
    return subject_of(profile.name) in (Subject.PROPERTY, Subject.UNKNOWN)


def _obstacle(study: Study, banded: Study) -> Obstacle | None:
    """What keeps the study from being compared in the bands of a suspect, if anything."""
    assert banded.measurement
    if study.measurement:
        return "another is allowed for"
    if study.pairs:
        return "pairs"
    if banded.names != study.names or not banded.measurement.bands.can_tell_apart:
        return "too few bands"
    return None


class _TrendTest:
    """Tests one measurement after another against a study's values. Each cluster counts once."""

    def __init__(self, study: Study) -> None:
        self.fractions = study.fractions
        self._cluster_of = study.cluster_of
        # Light and temperature follow the clock themselves. A station's height does not.
        self._must_be_constant = not are_directions(study.dataset)
        first_records = np.unique(self._cluster_of, return_index=True)[1]
        self._groups = study.group_of[first_records]
        self._strata = _stratum_of(study)[first_records]

    def pvalue(self, measurements: Floats) -> float | None:
        """The p of the values going with a measurement, or None if that does not set the groups apart."""
        means = mean_of_clusters(measurements, self._cluster_of)
        is_known = ~np.isnan(means)
        if is_known.mean() < LEAST_MEASURED_SHARE:
            return None
        if self._must_be_constant and self._varies_within_clusters(measurements, means):
            return None
        groups = _without_gaps(self._groups[is_known])
        ranks = mid_ranks(means[is_known])
        if difference_in(ranks, groups, self._strata[is_known]) >= GROUPS_ALPHA:
            return None
        if not _any_ranges_overlap(ranks, groups):  # as with a dose, which is the treatment by another name
            return None
        if is_known.all():
            return trend_with(ranks, self._harmonics_of_all, groups)
        is_kept = is_known[self._cluster_of]
        harmonics = harmonics_within(
            self.fractions[is_kept], _without_gaps(self._cluster_of[is_kept]), groups
        )
        return trend_with(ranks, harmonics, groups)

    @cached_property
    def _harmonics_of_all(self) -> list[Floats]:
        return harmonics_within(self.fractions, self._cluster_of, self._groups)

    def _varies_within_clusters(self, measurements: Floats, means: Floats) -> bool:
        departures = np.abs(measurements - means[self._cluster_of])
        return bool((departures > ROUNDING_ERROR * np.nanmax(np.abs(means))).any())


def _stratum_of(study: Study) -> Ints:
    """Numbers each record's band or level. A measurement matters only if the groups differ within those.

    Months and weeks do not count. They only cut a trend with the date into steps, and leave some in each.
    """
    stratum_of = study.band_of
    if stratum_of is None and study.levels and meaning_of(study.levels.noun) not in ("month", "week"):
        stratum_of = study.level_of
    if stratum_of is None or spans_levels(study.cluster_of, stratum_of):
        return np.zeros(sum(study.records), dtype=np.int64)
    return stratum_of


def _without_gaps(codes: Ints) -> Ints:
    """Renumbers the codes from 0 in their order, without the cost of a sort."""
    is_used = np.bincount(codes) > 0
    return np.asarray((np.cumsum(is_used) - 1)[codes])


def _any_ranges_overlap(ranks: Floats, groups: Ints) -> bool:
    """Does any group's range of ranks meet another's?"""
    lowest = np.full(groups.max() + 1, np.inf)
    highest = np.zeros(groups.max() + 1)
    np.minimum.at(lowest, groups, ranks)
    np.maximum.at(highest, groups, ranks)
    return bool((np.sort(lowest)[1:] <= np.sort(highest)[:-1]).any())
