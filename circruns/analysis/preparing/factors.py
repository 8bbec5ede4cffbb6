"""Spare columns that may be a second factor, such as the site or the year."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from circruns.analysis.preparing.bursts import dating_of
from circruns.analysis.preparing.id_columns import IdColumn
from circruns.analysis.preparing.study import Levels, Study, read_levels
from circruns.arrays import Floats, Ints
from circruns.caches import cached_with_owner
from circruns.errors import Question
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import derivation_of
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import meaning_of, word_set, words_of
from circruns.reading.positions.derived import MOST_DERIVED, derivable
from circruns.reading.positions.moments import holds_dates, read_days
from circruns.reading.positions.notation import CALENDAR
from circruns.stats.describing.diagnostics import Confounding, separation, spans_levels
from circruns.stats.relabelling.clusters import indices_by

# What a factor means for the verdict, from the gravest.
Standing = Literal["confounds", "coincides", "barely shared", "spanned", "adds power"]
STANDINGS: tuple[Standing, ...] = ("confounds", "coincides", "barely shared", "spanned", "adds power")

MOST_LEVELS = 50
FEW_LABELS = 5  # so few are a factor, whatever they look like
WORDS = ("text", "compass", "month", "weekday")  # kinds of cell: a site may be called North, or March
UNEVEN = 0.05  # the p under which the groups share the levels unevenly
UNLIKE = 0.025  # the p under which the levels' values differ; it is the smallest of several
PLAINLY_UNLIKE = 0.001
HARMFUL = 0.25  # added to a χ² on two degrees of freedom, this takes false alarms from 5% to 7%
OWN_ARCS = 0.9  # of separation
OWN_HOURS = 0.6  # day and night overlap, as the sun moves with the seasons
MOSTLY_FILLED = 0.5
LABELLING = ("", "group", "category", "id")
TIMES = ("year", "month", "week", "day", "doy", "date", "stamp")
OCCASIONS = word_set("season period phase session stage before after saison")
SURROUNDINGS = word_set("aspect exposure exposition wind current release home sun field")
SHARED_MONTHS = 0.1  # of the records; with more in the months that groups share, their seasons meet
DAYS_APART = 30
YEAR = 365.2425  # days


@dataclass(frozen=True, eq=False)
class Factor:
    """`tallies` counts the individuals, or else the records, of each group (a row) in each level.

    Of factors with one standing, that with the greater `weight` is told first.
    """

    levels: Levels
    tallies: Floats
    standing: Standing
    weight: float

    @property
    def is_mendable(self) -> bool:
        return self.standing not in ("coincides", "barely shared")


def factors_of(study: Study) -> list[Factor]:
    """Those that matter, the gravest first."""
    return _ranked_factors(study.unrounded or study)


@cached_with_owner
def _ranked_factors(study: Study) -> list[Factor]:
    if len(study.names) < 2 or study.dataset.roles.layout != "long":
        return []
    weighed = [_weighed(study, levels) for levels in _candidates(study)]
    found = [factor for factor in weighed if factor and not _is_made_from_values(study, factor)]
    # Rounding error must not decide between columns that say the same.
    return sorted(found, key=lambda factor: (STANDINGS.index(factor.standing), -round(factor.weight, 9)))


def _candidates(study: Study) -> Iterator[Levels]:
    for column in _spare_columns(study):
        try:
            levels = read_levels(study.dataset, column, study.samples)
        except Question:  # the month of dates whose order is open
            continue
        if 2 <= len(levels.names) <= MOST_LEVELS and not _is_allowed_for(study, levels):
            yield levels


def _spare_columns(study: Study) -> list[str]:
    """Those that have no role, name no individuals, and could name levels."""
    dataset = study.dataset
    values_are_dates = dataset.scale.unit in CALENDAR
    columns = [
        column.name
        for column in dataset.table.profiles.values()
        if column.name not in dataset.roles.taken and _could_name_levels(column, values_are_dates)
    ]
    if not values_are_dates:
        columns += derivable(dataset.table)[:MOST_DERIVED]
    if not columns:
        return []  # which spares the search for ids
    ids = {column.name for column in study.id_columns if not _is_visited(column, study)}
    ids.update(study.design.individual or ())
    return [column for column in columns if column not in ids]


def _is_allowed_for(study: Study, levels: Levels) -> bool:
    """As the months are by the date: the measurement tells the level."""
    if study.measurement is None:
        return False
    column = study.measurement.column
    if levels.column == column or levels.column.startswith(f"{column}:"):
        return True
    measured = study.measurement.bands.measured
    ranges = [(measured[records].min(), measured[records].max()) for records in indices_by(levels.level_of)]
    return all(end < start for (_, end), (start, _) in pairwise(sorted(ranges)))


def _is_visited(column: IdColumn, study: Study) -> bool:
    """Many sites may stand in for individuals. Beside named animals, they are where those were recorded."""
    has_animals = study.ids is not None and study.ids.subject == Subject.ORGANISM
    return has_animals and column.subject == Subject.PLACE and column.shared > 0


def _could_name_levels(column: Profile, values_are_dates: bool) -> bool:
    """Where the values are dates, the other parts of a date are made from them. The year is not."""
    if not 2 <= column.distinct <= 2 * MOST_LEVELS or column.filled_share < MOSTLY_FILLED:
        return False
    subject = subject_of(column.name)
    if subject in (Subject.PLACE, Subject.STATION):
        return True
    if column.meaning in TIMES or holds_dates(column) or column.kind == "month":
        return column.meaning == "year" or not (values_are_dates or column.kind == "stamp")
    if column.meaning == "angle" and not column.words & SURROUNDINGS:
        return False  # it may describe the same line as the values do, as a fault's dip and strike do
    if column.distinct <= FEW_LABELS:
        return True
    is_numbering = column.is_whole and subject != Subject.SEQUENCE
    return column.meaning in LABELLING and (column.kind in WORDS or is_numbering)


def _weighed(study: Study, levels: Levels) -> Factor | None:
    """What these levels mean for the verdict, or None if they do not matter."""
    confounding = Confounding(study.fractions, study.group_of, levels.level_of, study.cluster_of)
    tallies = confounding.tallies
    is_shared = np.count_nonzero(tallies, axis=0) > 1
    if not is_shared.any():
        if _is_setting(study, levels.column) and not _is_setting(study, study.dataset.roles.group):
            return Factor(levels, tallies, "coincides", weight=-len(levels.names))
        return None
    unlike, bias = confounding.difference
    if unlike >= UNLIKE:
        return None

    is_every_group_compared = tallies[:, is_shared].any(axis=1).all()
    can_mend = is_shared.sum() > 1 and is_every_group_compared
    is_spanned = spans_levels(study.individual_of, levels.level_of)
    if bias > HARMFUL and confounding.uneven < UNEVEN:
        if not can_mend:
            return Factor(levels, tallies, "barely shared", weight=bias)
        return Factor(levels, tallies, "spanned" if is_spanned else "confounds", weight=bias)
    if unlike < PLAINLY_UNLIKE and can_mend and not (is_spanned or study.pairs):
        return Factor(levels, tallies, "adds power", weight=-np.log(max(unlike, 1e-300)))
    return None


def _is_setting(study: Study, column: str) -> bool:
    """A place or a time. Other columns that go with the groups are mostly other names for them."""
    is_time = meaning_of(column) in TIMES or words_of(column) & OCCASIONS
    is_place = subject_of(column) in (Subject.PLACE, Subject.STATION)
    return bool(is_time or is_place or derivation_of(study.dataset.table, column))


def _is_made_from_values(study: Study, factor: Factor) -> bool:
    """Do its levels follow from the values, as day and night do? Within those no difference could show."""
    if factor.standing == "coincides":
        return False
    column = factor.levels.column
    is_file = column == study.dataset.table.file_column
    if is_file or subject_of(column) == Subject.PLACE or meaning_of(column) == "year":
        return False
    scale = study.dataset.scale
    most = OWN_HOURS if scale.unit in ("hours", *CALENDAR) else OWN_ARCS

    def are_apart(values: Floats) -> bool:
        return separation(values / scale.period % 1, factor.levels.level_of) > most

    recorded = np.concatenate([sample.positions for sample in study.samples])
    tested = np.concatenate(study.values)  # these differ where they are measured from a reference
    return are_apart(recorded) or (not np.array_equal(tested, recorded) and are_apart(tested))


def days_apart(study: Study) -> int:
    """For times of day that were recorded in different seasons, how far apart those lie. Else 0."""
    days = _days_of_clock_times(study)
    if days is None or _share_months(days):
        return 0
    mean_dates = np.array([np.exp(2j * np.pi * of_group / YEAR).sum() for of_group in days])
    widest_angle = float(np.abs(np.angle(np.outer(mean_dates, mean_dates.conj()))).max())
    apart = round(widest_angle * YEAR / (2 * np.pi))
    return apart if apart >= DAYS_APART else 0


def _days_of_clock_times(study: Study) -> list[Floats] | None:
    """The ordinals of each group's dates. None unless values are clock times, and all groups are dated."""
    dataset = study.dataset
    are_clock_times = dataset.scale.unit == "hours" and not (dataset.scale.is_solar or dataset.reference)
    if not are_clock_times or len(study.names) < 2 or dataset.roles.layout != "long":
        return None
    dating = dating_of(dataset, study.names[0])
    if dating is None:
        return None
    found = []
    for sample in study.samples:
        try:
            days = read_days(dataset.table, dating.date, sample.places, dataset.settled.date_order)
        except Question:
            return None
        if np.isnan(days).all():
            return None
        found.append(days[~np.isnan(days)])
    return found


def _share_months(days: list[Floats]) -> bool:
    """Were enough of the records made in months of the year that have several groups?"""
    counts = np.array([np.bincount(_months(of_group), minlength=12) for of_group in days])
    is_shared = np.count_nonzero(counts, axis=0) > 1
    return bool(counts[:, is_shared].sum() >= SHARED_MONTHS * counts.sum())


def _months(ordinals: Floats) -> Ints:
    """From 0 for January."""
    dates = np.datetime64("0000-12-31") + ordinals.astype("timedelta64[D]")
    return np.asarray(dates.astype("datetime64[M]").astype(np.int64) % 12)
