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
}
NAMED |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
OFFSET = r"(?P<sign>[+-])(?P<hours>1[0-4]|0?\d)(?::?(?P<minutes>00|30|45))?"
# These stand for other zones too, as CST does for China's and Cuba's.
AMBIGUOUS = ("bst", "cdt", "cst", "est", "mst", "pst")
HEADER_OFFSET = re.compile(rf"(?:(?<![a-z])(?:utc|gmt)|zulu)(?![a-z]) ?(?:{OFFSET})?")
YEARS = range(1970, 2038)
HOUR = timedelta(hours=1)
LAST_HOUR = 24 * 365 * 9990
TAIL = 9  # characters; far fewer of these differ than of whole stamps
SAMPLED_CELLS = 2000


def offsets_of(header: str, column: Texts, zone: tzinfo | None = None) -> Floats | None:
    """Each cell's offset in hours, or NaN; None if neither a cell nor the header seems to give one.

    An abbreviation means what it does in the `zone`, if that uses it.
    """
    own, usual = _written_offsets(column, NAMED | abbreviations(zone)), _offset_in_header(header)
    if usual is None:
        return own
    return np.full(len(column), usual) if own is None else np.where(np.isnan(own), usual, own)


def _offset_in_header(header: str) -> float | None:
    """As in "timestamp_utc", or a logger's "Date Time, GMT+02:00"."""
    spaced = in_lower_case(header)
    found = HEADER_OFFSET.search(spaced)
    if found is None or (not found["hours"] and re.search("local|plus|minus|\\d", spaced)):
        return None
    return _hours(*found.groups("")) if found["hours"] else 0.0


def _written_offsets(column: Texts, named: dict[str, float]) -> Floats | None:
    ending = rf"(?i)(?:(?:[:.]\d+|^\d+|[ap]m|utc|gmt) ?{OFFSET}|(?:\d|[ap]m) ?(?P<name>{'|'.join(named)}))$"
    if not matches(_some_tails(column), ending).any():
        return None
    encoded = pc.utf8_slice_codeunits(column, -TAIL).dictionary_encode()
    parts = pc.extract_regex(encoded.dictionary, ending)
    fields = (pc.fill_null(pc.struct_field(parts, name), "") for name in ("sign", "hours", "minutes", "name"))
    endings, codes = distinct(pc.binary_join_element_wise(*fields, " "))
    offsets = []
    for sign, hours, minutes, name in (each.split(" ") for each in endings):
        offsets.append(_hours(sign, hours, minutes) if hours else named.get(name.lower(), math.nan))
    return np.asarray(np.array(offsets, dtype=np.float64)[codes][as_numpy(encoded.indices)])


def _some_tails(column: Texts) -> Texts:
    return pc.utf8_slice_codeunits(pick(column, spread(len(column), SAMPLED_CELLS)), -TAIL)


def _hours(sign: str, hours: str, minutes: str) -> float:
    return (int(hours) + int(minutes or 0) / 60) * (-1 if sign == "-" else 1)


@cache
def abbreviations(zone: tzinfo | None) -> dict[str, float]:
    """Those that a place's clock has gone by, each with the offset that it last stood for."""
    if not isinstance(zone, zoneinfo.ZoneInfo):
        return {}
    moments = [datetime(year, month, 15, tzinfo=zone) for year in YEARS for month in (1, 7)]
    offsets = {str(each.tzname()).lower(): (each.utcoffset() or timedelta()) / HOUR for each in moments}
    return {name: offset for name, offset in offsets.items() if name.isalpha()}


def guessed_abbreviations(column: Texts, zone: tzinfo | None) -> list[str]:
    """Those of the column that have several meanings, of which the zone settles none."""
    tails = _some_tails(column)
    unsettled = [name for name in AMBIGUOUS if name not in abbreviations(zone)]
    return [name for name in unsettled if matches(tails, rf"(?i)(\d|[ap]m) ?{name}$").any()]


def read_zone(text: str) -> tzinfo:
    """A place's clock, with its summer time, or a fixed offset."""
    name = text.strip().lower().replace(" ", "_")
    if name in NAMED:
        return timezone(timedelta(hours=NAMED[name]))
    if match := re.fullmatch(rf"(?:utc|gmt)?_?{OFFSET}", name):
        return timezone(timedelta(hours=_hours(*match.groups(""))))
    known = {key.lower(): key for key in zoneinfo.available_timezones() if "/" in key}
    if name in known:
        return zoneinfo.ZoneInfo(known[name])
    like = [key for lower, key in sorted(known.items()) if lower.endswith(f"/{name.rpartition('/')[2]}")]
    raise InputError(
        f"{quoted(text)} is no time zone. Write it like {[*like, 'Europe/Dublin'][0]} or UTC+02:00, or "
        "“written” to leave the clocks."
    )


@cache
def zone_places() -> dict[str, tuple[float, float]]:
    """The latitude and longitude of the town that each zone is named after."""
    listing = (resources.files("tzdata.zoneinfo") / "zone.tab").read_text(encoding="utf-8")
    found = re.findall(r"(?m)^\w\w\t([+-]\d\d)(\d\d)\d*([+-]\d{3})(\d\d)\d*\t(\S+)", listing)

    def degrees(whole: str, minutes: str) -> float:
        return math.copysign(abs(int(whole)) + int(minutes) / 60, float(whole))

    return {name: (degrees(*parts[:2]), degrees(*parts[2:])) for *parts, name in found}


def offsets_at(zone: tzinfo, hours: Floats, *, are_local: bool, fold: int = 0) -> Floats:
    """At moments given in hours from the start of day 0, on the zone's own clock or on UTC."""

    def offset(hour: float) -> float:
        moment = datetime.min + timedelta(hours=min(max(hour - 24, 48), LAST_HOUR))
        aware = (
            moment.replace(tzinfo=zone, fold=fold)
            if are_local
            else moment.replace(tzinfo=UTC).astimezone(zone)
        )
        return (aware.utcoffset() or timedelta()) / HOUR

    hours = np.nan_to_num(hours)
    days, day_of = np.unique(hours // 24, return_inverse=True)
    first, last = (np.array([offset(24 * day + shift) for day in days.tolist()])[day_of] for shift in (0, 24))
    changing = np.flatnonzero(first != last)
    first[changing] = list(map(offset, hours[changing].tolist()))
    return np.asarray(first)


def zone_name(hours: float) -> str:
    minutes = round(abs(hours) * 60)
    return f"UTC{'-' if hours < 0 else '+'}{minutes // 60:02d}:{minutes % 60:02d}" if minutes else "UTC"
