"""Spare columns that may be a second factor, such as the site or the year."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from circruns.analysis.preparing.bursts import dating_of
from circruns.analysis.preparing.id_columns import IdColumn
from circruns.analysis.preparing.study import Levels, Study, read_levels
from circruns.arrays import Floats
from circruns.caches import cached_with_owner
from circruns.errors import Question
from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import source_of
from circruns.reading.notations.subjects import Subject, subject_of
from circruns.reading.notations.vocabulary import meaning_of, word_set, words_of
from circruns.reading.positions.derived import MOST_DERIVED, derivable
from circruns.reading.positions.moments import holds_dates, read_days
from circruns.reading.positions.notation import CALENDAR
from circruns.stats.describing.diagnostics import confounding, separation, spans_levels
from circruns.stats.relabelling.clusters import indices_by

# What a factor means for the verdict, from the gravest.
Standing = Literal["confounds", "coincides", "barely shared", "spanned", "adds power"]
STANDINGS: tuple[Standing, ...] = ("confounds", "coincides", "barely shared", "spanned", "adds power")

MOST_LEVELS = 50
FEW_LABELS = 5  # so few are a factor, whatever they look like
WORDS = ("text", "compass", "month", "weekday")  # kinds of cell: a site may be called North, or March
UNEVEN, UNLIKE, PLAINLY_UNLIKE = 0.05, 0.025, 0.001
HARMFUL = 0.25  # added to a χ² on two degrees of freedom, this takes false alarms from 5% to 7%
OWN_ARCS, OWN_HOURS = 0.9, 0.6  # of separation; day and night overlap, as the sun moves with the seasons
MOSTLY_FILLED = 0.5
LABELLING = ("", "group", "category", "id")
TIMES = ("year", "month", "week", "day", "doy", "date", "stamp")
OCCASIONS = word_set("season period phase session stage before after saison")
SURROUNDINGS = word_set("aspect exposure exposition wind current release home sun field")
SHARED_MONTHS, DAYS_APART = 0.1, 30


@dataclass(frozen=True, eq=False)
class Factor:
    """`tallies` counts the individuals, or else the records, of each group (a row) in each level."""

    levels: Levels
    tallies: Floats
    standing: Standing
    bias: float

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
    found = filter(None, (_weighed(study, levels) for levels in _candidates(study)))
    return sorted(found, key=lambda each: (STANDINGS.index(each.standing), -round(each.bias, 9)))


def _candidates(study: Study) -> Iterator[Levels]:
    dataset = study.dataset
    table, has_times = dataset.table, dataset.scale.unit not in CALENDAR
    names = [
        p.name for p in table.profiles.values() if p.name not in dataset.roles.taken and _labels(p, has_times)
    ]
    names += derivable(table)[:MOST_DERIVED] if has_times else []
    ids = {column.name for column in study.id_columns if not _is_visited(column, study)} if names else set()
    for name in names:
        if name not in (*ids, *(study.design.individual or ())):
            with suppress(Question):  # the month of dates whose order is open
                levels = read_levels(dataset, name, study.samples)
                if 2 <= len(levels.names) <= MOST_LEVELS and not _is_allowed_for(study, levels):
                    yield levels


def _is_allowed_for(study: Study, levels: Levels) -> bool:
    """As the months are by the date: the measurement tells the level."""
    if study.measurement is None:
        return False
    column, measured = study.measurement.column, study.measurement.bands.measured
    ranges = [(measured[own].min(), measured[own].max()) for own in indices_by(levels.level_of)]
    are_apart = all(end < start for (_, end), (start, _) in pairwise(sorted(ranges)))
    return are_apart or levels.column == column or levels.column.startswith(f"{column}:")


def _is_visited(column: IdColumn, study: Study) -> bool:
    """Many sites may stand in for individuals. Beside named animals, they are where those were recorded."""
    has_animals = study.ids is not None and study.ids.subject == Subject.ORGANISM
    return has_animals and column.subject == Subject.PLACE and column.shared > 0


def _labels(column: Profile, has_times: bool) -> bool:
    """Where the values are dates, the other parts of a date are made from them. The year is not."""
    if not 2 <= column.distinct <= 2 * MOST_LEVELS or column.filled_share < MOSTLY_FILLED:
        return False
    subject = subject_of(column.name)
    if subject in (Subject.PLACE, Subject.STATION):
        return True
    if column.meaning in TIMES or holds_dates(column) or column.kind == "month":
        return column.meaning == "year" or (has_times and column.kind != "stamp")
    if column.meaning == "angle" and not column.words & SURROUNDINGS:
        return False  # it may describe the same line as the values do, as a fault's dip and strike do
    if column.distinct <= FEW_LABELS:
        return True
    is_numbering = column.is_whole and subject != Subject.SEQUENCE
    return column.meaning in LABELLING and (column.kind in WORDS or is_numbering)


def _weighed(study: Study, levels: Levels) -> Factor | None:
    found = confounding(study.fractions, study.group_of, levels.level_of, study.cluster_of)
    shared = found.tallies[:, np.count_nonzero(found.tallies, axis=0) > 1]
    can_mend = shared.shape[1] > 1 and shared.any(axis=1).all()  # and with no group left on its own
    standing: Standing
    if not shared.size:
        is_apart = _is_setting(study, levels.column) and not _is_setting(study, study.dataset.roles.group)
        return Factor(levels, found.tallies, "coincides", -len(levels.names)) if is_apart else None
    if found.unlike >= UNLIKE or _is_made_from_values(study, levels):
        return None
    spans = spans_levels(study.individual_of, levels.level_of)
    if found.uneven < UNEVEN and found.bias > HARMFUL:
        if not can_mend:
            standing = "barely shared"
        elif spans:
            standing = "spanned"
        else:
            standing = "confounds"
    elif found.unlike < PLAINLY_UNLIKE and can_mend and not (spans or study.pairs):
        return Factor(levels, found.tallies, "adds power", -np.log(max(found.unlike, 1e-300)))
    else:
        return None
    return Factor(levels, found.tallies, standing, found.bias)


def _is_setting(study: Study, column: str) -> bool:
    """A place or a time. Other columns that go with the groups are mostly other names for them."""
    is_time = meaning_of(column) in TIMES or words_of(column) & OCCASIONS
    is_place = subject_of(column) in (Subject.PLACE, Subject.STATION)
    return bool(is_time or is_place or source_of(study.dataset.table, column))


def _is_made_from_values(study: Study, levels: Levels) -> bool:
    """As day and night are, or a sector. Comparing within those would erase the difference."""
    is_file = levels.column == study.dataset.table.file_column
    if is_file or subject_of(levels.column) == Subject.PLACE or meaning_of(levels.column) == "year":
        return False
    scale = study.dataset.scale
    recorded = np.concatenate([sample.positions for sample in study.samples])
    most = max(
        separation(own / scale.period % 1, levels.level_of)
        for own in (recorded, np.concatenate(study.values))
    )
    return most > (OWN_HOURS if scale.unit in ("hours", *CALENDAR) else OWN_ARCS)


def days_apart(study: Study) -> int:
    """For times of day that were recorded in different seasons, how far apart those lie. Else 0."""
    dataset = study.dataset
    dating = dating_of(dataset, study.names[0]) if dataset.scale.unit == "hours" else None
    if (
        dating is None
        or dataset.scale.is_solar
        or dataset.reference
        or len(study.names) < 2
        or dataset.roles.layout != "long"
    ):
        return 0
    try:
        days = [
            read_days(dataset.table, dating.date, own.places, dataset.settled.date_order)
            for own in study.samples
        ]
    except Question:
        return 0
    dates = [np.datetime64("0000-12-31") + own[~np.isnan(own)].astype("timedelta64[D]") for own in days]
    if not all(map(len, dates)):
        return 0
    months = np.array(
        [np.bincount(own.astype("datetime64[M]").astype(np.int64) % 12, None, 12) for own in dates]
    )
    if months[:, np.count_nonzero(months, axis=0) > 1].sum() >= SHARED_MONTHS * months.sum():
        return 0
    means = np.array([np.nansum(np.exp(2j * np.pi * own / 365.2425)) for own in days])
    apart = round(float(np.abs(np.angle(np.outer(means, means.conj()))).max()) * 365.2425 / (2 * np.pi))
    return apart * (apart >= DAYS_APART)
