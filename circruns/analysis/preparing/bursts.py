"""Records made within minutes of each other: noticing them, and keeping one of each burst.

A moment is a record's date and time, in seconds.
"""

import math
from dataclasses import dataclass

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

MINUTE, HOUR = 60, 3600
SUGGESTED_MINUTES = 30
SUGGESTED_GAP = SUGGESTED_MINUTES * MINUTE
MOMENT_ERROR = 1e-3  # seconds; a moment that was read from decimal hours is not exact

# Noticing bursts of times and dates
WINDOWS = (MINUTE, 5 * MINUTE, SUGGESTED_GAP)
# Records an hour or two apart, or at the same time on another day, show how many chance alone brings close.
LAGS = (HOUR, 2 * HOUR, *(days * DAY for days in range(1, 6)))
SAMPLED_RECORDS = 5000
CROWDING_ALPHA = 0.005
HARMFUL = 0.25  # of √n: so many extra close records move the runs by about a quarter of a standard deviation

# Noticing bursts of bearings
CLEARLY_ALIKE = 3.0  # standard errors
MANY_IN_A_MINUTE = 0.25  # of the records


# Thinning


@dataclass(frozen=True)
class Thinned:
    sample: Sample
    undated: int  # how many records were kept because they have no date or no station


@cached_with_owner
def thinned(dataset: Dataset, name: str, minutes: float, column: str | None) -> Thinned:
    """A group's records that come at least `minutes` after the last one kept at their station."""
    sample = dataset.sample(name)
    moments = _moments(dataset, name, sample, dataset.settled.date_order)
    if np.isnan(moments).all():
        raise InputError(
            "There are no dates to thin by. Thinning needs the date and the time of each record, in one "
            "column or two. Add them to the file, or turn thinning off."
        )
    stations = _stations(dataset, sample, column)
    moments = np.where(stations == NO_ID, np.nan, moments)
    is_kept = _are_kept(sample, moments, stations, minutes)
    return Thinned(sample.select(np.flatnonzero(is_kept)), undated=int(np.isnan(moments).sum()))


@cached_with_owner
def rows_kept(dataset: Dataset, name: str) -> int:
    """How many of a group's rows the suggested thinning keeps, if all came from one camera."""
    sample = dataset.sample(name).each_row_once()
    moments = _moments_in_any_date_order(dataset, name, sample)
    one_station = _stations(dataset, sample, column=None)
    return int(_are_kept(sample, moments, one_station, SUGGESTED_MINUTES).sum())


def _are_kept(sample: Sample, moments: Floats, stations: Ints, minutes: float) -> Bools:
    """Walks through each station's records in time, and marks those to keep. The undated are all kept."""
    # The position decides between records of one moment, so that the order of the rows does not.
    order = np.lexsort((sample.positions, moments, stations))
    is_kept = np.isnan(moments)
    least_gap = minutes * MINUTE - MOMENT_ERROR
    last_station = None
    last_moment = -math.inf
    for index, station, moment in zip(
        order.tolist(), stations[order].tolist(), moments[order].tolist(), strict=True
    ):
        if not math.isnan(moment) and (station != last_station or moment - last_moment >= least_gap):
            is_kept[index] = True
            last_station = station
            last_moment = moment
    return is_kept


# Noticing bursts


@dataclass(frozen=True)
class CloseRecords:
    count: int  # how many follow another of their station within the suggested gap
    are_bursts: bool


@cached_with_owner
def close_records(dataset: Dataset, name: str, column: str | None) -> CloseRecords:
    """Counts a group's records that closely follow another, and decides whether they can do harm."""
    if dating_of(dataset, name) is None:
        return CloseRecords(0, are_bursts=False)
    sample = dataset.sample(name).each_row_once()
    moments = _moments_in_any_date_order(dataset, name, sample)
    stations = _stations(dataset, sample, column)
    dated = np.flatnonzero(~np.isnan(moments) & (stations != NO_ID))
    if not (moments[dated] % SUGGESTED_GAP).any():  # a clock this coarse says nothing about minutes
        return CloseRecords(0, are_bursts=False)

    # Stations are laid end to end, far apart, on one line of time.
    timeline = moments[dated] + stations[dated] * (np.ptp(moments[dated]) + DAY)
    order = np.argsort(timeline)
    timeline = timeline[order]
    records = dated[order]

    count = int((np.diff(timeline) < SUGGESTED_GAP).sum())
    if count < max(2, HARMFUL * math.sqrt(len(timeline))):
        return CloseRecords(count, are_bursts=False)
    if dataset.scale.unit in ("hours", "date", "month", "weekday"):
        are_bursts = any(_is_crowded(timeline, stations[records], window) for window in WINDOWS)
    else:
        are_bursts = _are_bursts_of_bearings(timeline, sample.positions[records] / dataset.scale.period)
    return CloseRecords(count, are_bursts)


def _is_crowded(timeline: Floats, stations: Ints, window: float) -> bool:
    """Is a record followed by another within `window` more often at once than after a lag?

    The excess must be both large enough to mislead the runs, and too large for chance.
    """
    from scipy.special import bdtrc

    sampled = spread(len(timeline), SAMPLED_RECORDS)
    starts = timeline[sampled]
    hits_at_once = int((np.searchsorted(timeline, starts + window) > sampled + 1).sum())

    # On the days after a station's last record it may not have been running.
    station_ends = timeline[np.searchsorted(stations, stations[sampled], side="right") - 1]
    lagged = np.concatenate([starts[(lag < DAY) | (starts + lag < station_ends)] + lag for lag in LAGS])
    hits_lagged = int((np.searchsorted(timeline, lagged + window) > np.searchsorted(timeline, lagged)).sum())

    excess = (hits_at_once / len(starts) - hits_lagged / len(lagged)) * len(timeline)
    # A one-sided binomial test: by chance, the hits would be shared as the windows are.
    share_of_windows = len(starts) / (len(starts) + len(lagged))
    pvalue = bdtrc(hits_at_once - 1, hits_at_once + hits_lagged, share_of_windows)
    return bool(excess >= HARMFUL * math.sqrt(len(timeline)) and pvalue < CROWDING_ALPHA)


def _are_bursts_of_bearings(timeline: Floats, fractions: Floats) -> bool:
    """Are many bearings under a minute apart, or do neighbours in time point alike?

    Mere closeness is harmless, since different animals may be tested minutes apart.
    """
    gaps = np.diff(timeline)
    if np.mean(gaps < MINUTE) > MANY_IN_A_MINUTE:
        return True
    # The records are taken two by two, but for those that are far apart.
    starts_couple = (gaps >= SUGGESTED_GAP) | (np.arange(len(gaps)) % 2 == 1)
    couple_of = np.append(0, np.cumsum(starts_couple))
    return likeness(deviations(fractions), couple_of) > CLEARLY_ALIKE


# Where and when each record was made


def station_column(
    dataset: Dataset, id_columns: list[IdColumn], individual: tuple[str, ...] | None
) -> str | None:
    """The column within which records can form a burst. `individual` is what the user said of the ids.

    That is the id that is tested by, or will be recommended, unless each of those holds several cameras.
    With no such id, it is a camera, else an animal, else whatever may name one, else a site.
    """
    candidates = [column for column in id_columns if column.subject != Subject.PROPERTY]  # a day is none
    cameras = [
        column.name
        for column in candidates
        if column.subject == Subject.STATION or column.name.endswith(STEM)
    ]
    if individual is None:
        individual = tuple(column.name for column in candidates if column.repeats)[:1]
    if individual:
        return _station_among(individual, cameras, dataset)

    animals = [column.name for column in candidates if column.subject == Subject.ORGANISM]
    repeating = [column.name for column in candidates if column.repeats and column.subject != Subject.PLACE]
    ranked = [*cameras, *animals, *repeating, *spare_stems(dataset), *_sites_finest_first(dataset)]
    return ranked[0] if ranked else None


def _station_among(individual: tuple[str, ...], cameras: list[str], dataset: Dataset) -> str:
    """The finest of the columns that are tested by, or else a column of cameras that divides it further."""
    finest = max(individual, key=lambda name: dataset.table_with(name).profiles[name].distinct)
    if finest == location_column(dataset.table):  # whose cameras see the same visits
        return finest
    for camera in cameras:
        if _is_nested(dataset, camera, finest):
            return camera
    return finest


def _sites_finest_first(dataset: Dataset) -> list[str]:
    table = dataset.table
    sites = [
        name for name in table.columns if subject_of(name) == Subject.PLACE and name != dataset.roles.group
    ]
    return sorted(sites, key=lambda name: -table.profiles[name].distinct)


@cached_with_owner
def _is_nested(dataset: Dataset, inner: str, outer: str) -> bool:
    """Does each id of `inner` lie in a single id of `outer`, which has fewer?"""

    def count_ids(*columns: str) -> int:
        return len(np.unique(dataset.ids(columns, dataset.kept)))

    return count_ids(outer) < count_ids(inner) == count_ids(inner, outer)


def _stations(dataset: Dataset, sample: Sample, column: str | None) -> Ints:
    """Numbers each record's station. With no column, all have the same."""
    return dataset.ids((column,) if column else (), sample.places)


def dating_of(dataset: Dataset, name: str) -> Dating | None:
    """The columns that date a group's records, if there are any."""
    values = dataset.records_of(name).column
    return find_dating(dataset.table, values, values_are_times=dataset.scale.unit == "hours")


def _moments(dataset: Dataset, name: str, sample: Sample, date_order: str | None) -> Floats:
    """Each record's moment, or NaN. Raises a Question if the order of day and month is open."""
    dating = dating_of(dataset, name)
    if dating is None:
        return np.full(len(sample.places), np.nan)
    hours = sample.positions if dataset.scale.unit == "hours" else None
    return read_moments(dataset.table, dating, sample.places, hours, date_order)


def _moments_in_any_date_order(dataset: Dataset, name: str, sample: Sample) -> Floats:
    """Like `_moments`, but asks nothing: records of one day stay together whether day or month is first."""
    try:
        return _moments(dataset, name, sample, dataset.settled.date_order)
    except Question as question:
        return _moments(dataset, name, sample, date_order=next(iter(question.answers)))
