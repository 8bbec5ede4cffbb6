"""Records made within minutes of each other: noticing them, and keeping one of each burst."""

import math

import numpy as np

from circruns.analysis.preparing.id_columns import IdColumn, spare_stems
from circruns.arrays import Bools, Floats, Ints
from circruns.caches import cached_with_owner
from circruns.errors import InputError, Question
from circruns.reading.camera_packages import location_column
from circruns.reading.dataset import Dataset, Sample
from circruns.reading.notations.subjects import STEM, Subject, subject_of
from circruns.reading.positions.ids import NO_ID
from circruns.reading.positions.moments import DAY, Dating, find_dating, read_moments
from circruns.reading.texts import spread
from circruns.stats.describing.diagnostics import deviations, likeness

SUGGESTED_MINUTES = 30
WINDOWS = (60, 300, 60 * SUGGESTED_MINUTES)  # seconds
# Records an hour or two apart, or at the same time on another day, show how many chance alone brings close.
LAGS = (3600, 7200, *(days * DAY for days in range(1, 6)))
SAMPLED_RECORDS = 5000
RARE = 0.005
HARMFUL = 0.25  # of √n: so many extra close records move the runs by about a quarter of a standard deviation
CLEARLY_ALIKE = 3.0  # standard errors
MANY_IN_A_MINUTE = 0.25  # of the records
NO_DATES = (
    "There are no dates to thin by. Thinning needs the date and the time of each record, in one column or "
    "two. Add them to the file, or turn thinning off."
)


def dating_of(dataset: Dataset, name: str) -> Dating | None:
    values = dataset.records_of(name).column
    return find_dating(dataset.table, values, values_are_times=dataset.scale.unit == "hours")


def moments_of(dataset: Dataset, name: str, sample: Sample, order: str | None) -> Floats:
    dating = dating_of(dataset, name)
    if dating is None:
        return np.full(len(sample.places), np.nan)
    hours = sample.positions if dataset.scale.unit == "hours" else None
    return read_moments(dataset.table, dating, sample.places, hours, order)


def station_column(dataset: Dataset, found: list[IdColumn], individual: tuple[str, ...] | None) -> str | None:
    """The column within which records can form a burst. `individual` is what the user said of the ids.

    It is the id that is tested by, unless each of those holds several cameras. With none, it is a camera,
    else an animal, else whatever may name one, else a site.
    """
    named = [column for column in found if column.subject != Subject.PROPERTY]  # a day is no station
    cameras = [each.name for each in named if each.subject == Subject.STATION or each.name.endswith(STEM)]
    if individual is None:
        individual = tuple(column.name for column in named if column.repeats)[:1]
    if individual:
        tested_by = max(individual, key=lambda name: dataset.table_with(name).profiles[name].distinct)
        if tested_by == location_column(dataset.table):  # whose cameras see the same visits
            return tested_by
        inside = (name for name in cameras if _lies_within(dataset, name, tested_by))
        return next(inside, tested_by)
    places = [n for n in dataset.table.columns if subject_of(n) == Subject.PLACE and n != dataset.roles.group]
    ranked = [
        *cameras,
        *(column.name for column in named if column.subject == Subject.ORGANISM),
        *(column.name for column in named if column.repeats and column.subject != Subject.PLACE),
        *spare_stems(dataset),
        *sorted(places, key=lambda name: -dataset.table.profiles[name].distinct),
    ]
    return ranked[0] if ranked else None


@cached_with_owner
def _lies_within(dataset: Dataset, inner: str, outer: str) -> bool:
    """Is each id of the one in a single id of the other, which has fewer?"""
    inners, outers, both = (
        len(np.unique(dataset.ids(columns, dataset.kept))) for columns in ((inner,), (outer,), (inner, outer))
    )
    return outers < inners == both


def _stations(dataset: Dataset, sample: Sample, column: str | None) -> Ints:
    return dataset.ids((column,) if column else (), sample.places)


@cached_with_owner
def thinned(dataset: Dataset, name: str, minutes: float, column: str | None) -> tuple[Sample, int]:
    """The records that come at least `minutes` after the last one kept, and how many had no date or
    station to tell.
    """
    sample = dataset.sample(name)
    moments = moments_of(dataset, name, sample, dataset.settled.date_order)
    if np.isnan(moments).all():
        raise InputError(NO_DATES)
    stations = _stations(dataset, sample, column)
    moments = np.where(stations == NO_ID, np.nan, moments)
    is_kept = _are_kept(sample, moments, stations, minutes)
    return sample.select(np.flatnonzero(is_kept)), int(np.isnan(moments).sum())


@cached_with_owner
def rows_kept(dataset: Dataset, name: str) -> int:
    """By the suggested thinning, if the whole group came from one camera."""
    sample = dataset.sample(name).each_row_once()
    moments = _moments_in_any_order(dataset, name, sample)
    return int(_are_kept(sample, moments, _stations(dataset, sample, None), SUGGESTED_MINUTES).sum())


def _are_kept(sample: Sample, moments: Floats, stations: Ints, minutes: float) -> Bools:
    # The position decides between records of one moment, so that the order of the rows does not.
    order = np.lexsort((sample.positions, moments, stations))
    kept, last = np.isnan(moments), (-math.inf, -math.inf)
    for index, station, moment in zip(
        order.tolist(), stations[order].tolist(), moments[order].tolist(), strict=True
    ):
        if not math.isnan(moment) and (station != last[0] or moment - last[1] >= 60 * minutes - 1e-3):
            kept[index], last = True, (station, moment)
    return kept


def _moments_in_any_order(dataset: Dataset, name: str, sample: Sample) -> Floats:
    """Records of one day stay together in either order of day and month."""
    try:
        return moments_of(dataset, name, sample, dataset.settled.date_order)
    except Question as question:
        return moments_of(dataset, name, sample, next(iter(question.answers)))


@cached_with_owner
def close_records(dataset: Dataset, name: str, column: str | None) -> tuple[int, bool]:
    """How many records follow another within the suggested gap, and whether that is more than chance."""
    if dating_of(dataset, name) is None:
        return 0, False
    sample = dataset.sample(name).each_row_once()
    moments = _moments_in_any_order(dataset, name, sample)
    stations = _stations(dataset, sample, column)
    dated = np.flatnonzero(~np.isnan(moments) & (stations != NO_ID))
    if not (moments[dated] % WINDOWS[-1]).any():
        return 0, False  # a clock this coarse says nothing about minutes
    # Stations are laid end to end, far apart, on one line of time.
    stations = stations[dated]
    line = moments[dated] + stations * (np.ptp(moments[dated]) + DAY)
    order = np.argsort(line)
    line = line[order]
    follows = np.diff(line) < WINDOWS[-1]
    close = int(follows.sum())
    if close < max(2, HARMFUL * math.sqrt(len(line))):
        return close, False
    if dataset.scale.unit in ("hours", "date", "month", "weekday"):
        found = any(_is_crowded(line, stations[order], window) for window in WINDOWS)
    else:
        # Different animals may be tested minutes apart. That is harmless unless neighbours behave alike.
        vectors = deviations(sample.positions[dated][order] / dataset.scale.period)
        couples = np.append(0, np.cumsum(~follows | (np.arange(len(follows)) % 2 == 1)))
        found = (
            bool(np.mean(np.diff(line) < WINDOWS[0]) > MANY_IN_A_MINUTE)
            or likeness(vectors, couples) > CLEARLY_ALIKE
        )
    return close, found


def _is_crowded(line: Floats, stations: Ints, window: float) -> bool:
    """Are more records followed by another within `window` than after a lag?"""
    from scipy.special import bdtrc

    chosen = spread(len(line), SAMPLED_RECORDS)
    starts, last = line[chosen], line[np.searchsorted(stations, stations[chosen], side="right") - 1]
    close = int((np.searchsorted(line, starts + window) > chosen + 1).sum())
    # On the days after a station's last record it may not have been running.
    lagged = np.concatenate([starts[(lag < DAY) | (starts + lag < last)] + lag for lag in LAGS])
    far = int((np.searchsorted(line, lagged + window) > np.searchsorted(line, lagged)).sum())
    excess = (close / len(starts) - far / len(lagged)) * len(line)
    chance = bdtrc(close - 1, close + far, len(starts) / (len(starts) + len(lagged)))
    return bool(excess >= HARMFUL * math.sqrt(len(line)) and chance < RARE)
