"""Time zones: those that users name, and the offset from UTC that a time stamp ends with."""

import math
import re
import zoneinfo
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from importlib import resources

import numpy as np
import pyarrow.compute as pc

from circruns.arrays import Floats
from circruns.errors import InputError
from circruns.reading.notations.vocabulary import in_lower_case
from circruns.reading.texts import Texts, as_numpy, distinct, matches, pick, spread
from circruns.wording import quoted

NAMED: dict[str, float] = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "wet": 0,
    "west": 1,
    "bst": 1,
    "cet": 1,
    "mez": 1,
    "cest": 2,
    "mesz": 2,
    "eet": 2,
    "eest": 3,
    "jst": 9,
    "aest": 10,
    "aedt": 11,
    "nzst": 12,
    "nzdt": 13,
    "est": -5,
    "edt": -4,
    "cst": -6,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
}
# These stand for other zones too, as CST does for China's and Cuba's.
AMBIGUOUS = ("bst", "cdt", "cst", "est", "mst", "pst")
OFFSET = r"(?P<sign>[+-])(?P<hours>1[0-4]|0?\d)(?::?(?P<minutes>00|30|45))?"  # +2, -0330, +05:45
HEADER_OFFSET = re.compile(rf"(?:(?<![a-z])(?:utc|gmt)|zulu)(?![a-z]) ?(?:{OFFSET})?")  # utc, gmt+02:00
# A line of zone.tab, such as "IE  +5320-00615  Europe/Dublin": degrees and minutes, twice, and the name.
ZONE_PLACE = re.compile(r"(?m)^\w\w\t([+-]\d\d)(\d\d)\d*([+-]\d{3})(\d\d)\d*\t(\S+)")
YEARS = range(1970, 2038)
HOUR = timedelta(hours=1)
# Hours after datetime.min, between which no offset can take a moment out of the calendar.
FIRST_HOUR = 48
LAST_HOUR = 24 * 365 * 9990
TAIL = 9  # characters; far fewer of these differ than of whole stamps
SAMPLED_CELLS = 2000


def offsets_of(header: str, column: Texts, zone: tzinfo | None = None) -> Floats | None:
    """Return each cell's offset in hours, or NaN; None if neither a cell nor the header seems to give one.

    An abbreviation means what it does in the `zone`, if that uses it.
    """
    in_cells = _offsets_in_cells(column, NAMED | abbreviations(zone))
    in_header = _offset_in_header(header)
    if in_header is None:
        return in_cells
    if in_cells is None:
        return np.full(len(column), in_header)
    return np.where(np.isnan(in_cells), in_header, in_cells)


def _offset_in_header(header: str) -> float | None:
    """Return the offset that a header gives, as "timestamp_utc" or a logger's "Date Time, GMT+02:00" does."""
    text = in_lower_case(header)
    match = HEADER_OFFSET.search(text)
    if match is None:
        return None
    if match["hours"]:
        return _hours(*match.groups(""))
    may_be_shifted = re.search(r"local|plus|minus|\d", text)  # as in "utc_plus_2"
    return None if may_be_shifted else 0.0


def _offsets_in_cells(column: Texts, named: dict[str, float]) -> Floats | None:
    """Return the offset that each cell ends with, or NaN; None if no cell of a sample ends with one."""
    after_time = rf"(?:[:.]\d+|^\d+|[ap]m|utc|gmt) ?{OFFSET}"
    by_name = rf"(?:\d|[ap]m) ?(?P<name>{'|'.join(named)})"
    pattern = rf"(?i)(?:{after_time}|{by_name})$"
    if not matches(_sampled_tails(column), pattern).any():
        return None
    # From the cells to their different tails, and from those to the few different endings that Python reads.
    tails = pc.utf8_slice_codeunits(column, -TAIL).dictionary_encode()
    parts = pc.extract_regex(tails.dictionary, pattern)
    fields = [pc.fill_null(pc.struct_field(parts, name), "") for name in ("sign", "hours", "minutes", "name")]
    endings, ending_of_tail = distinct(pc.binary_join_element_wise(*fields, " "))
    offsets = []
    for ending in endings:
        sign, hours, minutes, name = ending.split(" ")
        offsets.append(_hours(sign, hours, minutes) if hours else named.get(name.lower(), math.nan))
    offset_of_tail = np.array(offsets, dtype=np.float64)[ending_of_tail]
    return np.asarray(offset_of_tail[as_numpy(tails.indices)])


def _sampled_tails(column: Texts) -> Texts:
    return pc.utf8_slice_codeunits(pick(column, spread(len(column), SAMPLED_CELLS)), -TAIL)


def _hours(sign: str, hours: str, minutes: str) -> float:
    """Return the offset that the groups of OFFSET give."""
    size = int(hours) + int(minutes or 0) / 60
    return -size if sign == "-" else size


@cache
def abbreviations(zone: tzinfo | None) -> dict[str, float]:
    """Return the abbreviations that a place's clock has gone by, each with its latest offset."""
    if not isinstance(zone, zoneinfo.ZoneInfo):
        return {}
    winters_and_summers = [datetime(year, month, 15, tzinfo=zone) for year in YEARS for month in (1, 7)]
    offsets = {str(moment.tzname()).lower(): _utc_offset(moment) for moment in winters_and_summers}
    return {name: offset for name, offset in offsets.items() if name.isalpha()}


def _utc_offset(moment: datetime) -> float:
    return (moment.utcoffset() or timedelta()) / HOUR


def guessed_abbreviations(column: Texts, zone: tzinfo | None) -> list[str]:
    """Return the column's abbreviations that have several meanings, of which the zone settles none."""
    tails = _sampled_tails(column)
    unsettled = [name for name in AMBIGUOUS if name not in abbreviations(zone)]
    return [name for name in unsettled if matches(tails, rf"(?i)(\d|[ap]m) ?{name}$").any()]


def read_zone(text: str) -> tzinfo:
    """Return the zone that a user typed: a place's clock, with its summer time, or a fixed offset."""
    name = text.strip().lower().replace(" ", "_")
    if name in NAMED:
        return timezone(timedelta(hours=NAMED[name]))
    if match := re.fullmatch(rf"(?:utc|gmt)?_?{OFFSET}", name):
        return timezone(timedelta(hours=_hours(*match.groups(""))))
    known = {key.lower(): key for key in zoneinfo.available_timezones() if "/" in key}
    if name in known:
        return zoneinfo.ZoneInfo(known[name])
    town = name.rpartition("/")[2]
    example = next((known[lower] for lower in sorted(known) if lower.endswith(f"/{town}")), "Europe/Dublin")
    raise InputError(
        f"{quoted(text)} is no time zone. Write it like {example} or UTC+02:00, or "
        "“written” to leave the clocks."
    )


@cache
def zone_places() -> dict[str, tuple[float, float]]:
    """Return the latitude and longitude of the town that each zone is named after."""
    listing = (resources.files("tzdata.zoneinfo") / "zone.tab").read_text(encoding="utf-8")

    def degrees(whole: str, minutes: str) -> float:
        return math.copysign(abs(int(whole)) + int(minutes) / 60, float(whole))

    return {
        name: (degrees(north, north_minutes), degrees(east, east_minutes))
        for north, north_minutes, east, east_minutes, name in ZONE_PLACE.findall(listing)
    }


def offsets_at(zone: tzinfo, hours: Floats, *, are_local: bool, fold: int = 0) -> Floats:
    """Return the zone's offset at moments that are given in hours, with 1 January of the year 1 as day 1.

    The moments are on the zone's own clock if they `are_local`, and else on UTC. `fold` is as in datetime:
    1 takes the later of an hour that the clock shows twice.
    """

    def offset(hour: float) -> float:
        moment = datetime.min + timedelta(hours=min(max(hour - 24, FIRST_HOUR), LAST_HOUR))
        if are_local:
            return _utc_offset(moment.replace(tzinfo=zone, fold=fold))
        return _utc_offset(moment.replace(tzinfo=UTC).astimezone(zone))

    # Only on a day that ends with another offset than it began with is each moment looked up.
    hours = np.nan_to_num(hours)
    days, day_of = np.unique(hours // 24, return_inverse=True)
    offsets = np.array([offset(24 * day) for day in days.tolist()])[day_of]
    at_end_of_day = np.array([offset(24 * day + 24) for day in days.tolist()])[day_of]
    changing = np.flatnonzero(offsets != at_end_of_day)
    offsets[changing] = [offset(hour) for hour in hours[changing].tolist()]
    return np.asarray(offsets)


def zone_name(hours: float) -> str:
    """Write an offset like UTC+02:00."""
    minutes = round(abs(hours) * 60)
    if minutes == 0:
        return "UTC"
    sign = "-" if hours < 0 else "+"
    return f"UTC{sign}{minutes // 60:02d}:{minutes % 60:02d}"
