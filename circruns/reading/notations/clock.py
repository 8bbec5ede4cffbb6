"""Times of day as people and loggers write them."""

import math
import re

import numpy as np

from circruns.arrays import Floats
from circruns.reading.notations.angles import to_float
from circruns.recipe import Clock

HOURS = r"(?P<h>\d\d?)"
MINUTES = r"(?P<m>\d\d?)"
SECONDS = r"(?P<s>\d\d?(?:[.,]\d+)?)"
AM_OR_PM = r" ?(?P<half>[ap])\.? ?m?\.?"
ZONE_NAME = r" ?(?:z|utc|gmt|uhr|hrs?|h|[a-z]{1,3}[sd]t|[cew]et)"
ZONE_OFFSET = r" ?[+-](?:\d\d:?\d\d|\d\d?)"
FORMS = [
    re.compile(form)
    for form in (
        # 6:30, 6:30:15 pm, 06:30 utc+2
        rf"{HOURS}:{MINUTES}(?::{SECONDS})?(?:{AM_OR_PM})?(?:{ZONE_NAME})?(?:{ZONE_OFFSET})?",
        # 6h, 6h30, 6 hrs 30 min 15 s
        rf"{HOURS} ?h(?:rs?|ours?)?(?: ?{MINUTES} ?(?:min|mn|m)?(?: ?{SECONDS} ?(?:sec|s)?)?)?",
        rf"{HOURS}(?:\.?(?P<m>\d\d))? ?(?P<half>[ap])\.? ?m\.?",  # 6 pm, 6.30 p.m., 630pm
        rf"{HOURS}(?P<m>\d\d) ?(?:h|hrs?|hours|z)",  # 0630 hrs
        rf"{HOURS}(?:\.(?P<m>\d\d))? ?uhr",  # 6.30 uhr
        r"[zc]t ?(?P<h>\d\d?(?:[.,]\d+)?)",  # zt 6.5: zeitgeber and circadian time
        r"(?P<h>\d\d?[.,]\d+) ?(?:h|hrs?|hours)",  # 6.5 h
        rf"{HOURS}\.(?P<m>\d\d)\.(?P<s>\d\d)",  # 06.30.15
        rf"(?:{MINUTES}m )?{SECONDS}s",  # 30m 15s: R's lubridate leaves out 0H
    )
]
NIGHT_END = 36  # night workers write on past midnight: 25:30 is half past one
WORDS = {"noon": 12.0, "midday": 12.0, "12 noon": 12.0, "midnight": 0.0, "12 midnight": 0.0}

# A date and then a time, as in "3 May 2021 at 6:30 pm CET". Both Python and Arrow can run it.
STAMP = (
    r"^(?P<date>.{3,}?[\d.])(?:[tT_]|,? +(?:at +)?)"
    r"(?P<time>\d\d?(?::\d\d(?::[\d.,]+)?|h\d\d|\.\d\d\.\d\d| ?[apAP]\.?[mM]\.?)"  # 6:30, 6h30, 6.30.00, 6 pm
    "(?:[ \xa0\u202f]?[apAP]\\.[ \xa0\u202f][mM]\\.?)?"  # as Spanish Excel writes p. m.
    r"(?: ?[a-zA-Z.]+)?(?: ?[+-][\d:]+)?)"  # pm or a zone's name, and an offset
)
# 20210503t063015z
COMPACT_STAMP = re.compile(r"(?P<date>\d{8})[t_ ]?(?P<h>\d\d)(?P<m>\d\d)(?P<s>\d\d)?z?")
# The time and its zone in "mon may 3 06:30:15 cet 2021" or "03may2021:06:30".
INNER_TIME = re.compile(
    r"(?:(?<=\d{4}):|(?<![\d:]))(?P<time>\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?)(?: [a-z]{1,3}t[c]?\b)?"
)
# From the date's last digit to the end of the offset. It takes a date, as "06:00-07:00 rain" has no offset.
UP_TO_OFFSET = r"\d[T ]\d\d?:\d\d(?::[\d.]+)?(?: ?(?:UTC|GMT)?[+-]\d\d:?\d\d|Z)"
# The second group is what follows the offset, such as "DST" or "[Europe/Berlin]".
REMARK = rf"({UP_TO_OFFSET})(?: +|\b)([(\[].*[)\]]|[A-Za-z][A-Za-z /_.]*)$"


def time_of_day(text: str, latest: float = 24) -> float | None:
    """Return the hours since midnight as the clock was written, whatever its zone. NaN if impossible."""
    if text in WORDS:
        return WORDS[text]
    for form in FORMS:
        if match := form.fullmatch(text):
            return _hours_of_match(match, latest)
    return None


def _hours_of_match(match: re.Match[str], latest: float) -> float:
    parts = match.groupdict()
    hours = to_float(parts.get("h"))
    minutes = to_float(parts.get("m"))
    seconds = to_float(parts.get("s"))
    half = parts.get("half")
    if half and hours <= 12:
        hours = hours % 12 + (12 if half == "p" else 0)
    elif half == "a":
        return math.nan  # "14:00 pm" only says it twice, but "14:00 am" is no time
    total = hours + minutes / 60 + seconds / 3600
    return total if minutes < 60 and seconds < 60 and total <= latest else math.nan


def split_stamp(text: str) -> tuple[str, str] | None:
    """Return the date and the time, wherever in the text the time stands."""
    if match := COMPACT_STAMP.fullmatch(text):
        return match["date"], ":".join(part for part in match.group("h", "m", "s") if part)
    if match := re.fullmatch(STAMP, text):
        return match["date"], match["time"]
    if match := INNER_TIME.search(text):
        date = f"{text[: match.start()]} {text[match.end() :]}".strip("(), ")
        if date:
            return date, match["time"]
    return None


def hours_of_numbers(numbers: Floats, style: Clock, latest: float = 24) -> Floats:
    """Read bare numbers as hours. NaN where impossible."""
    match style:
        case "fraction":
            # Spreadsheets keep times to a limited number of digits, and whole days in front are the date.
            seconds = np.round(numbers % 1 * 86_400, 2)
            return np.where(numbers >= 0, seconds / 3600, np.nan)
        case "decimal":
            hours = numbers
        case "minutes":
            hours = numbers / 60
        case "seconds":
            hours = numbers / 3600
        case "h.mm":
            hours = _hours_of_digits(np.round(numbers * 100, 6), latest)
        case _:
            hours = _hours_of_digits(numbers, latest)
    return np.where((hours >= 0) & (hours <= latest), hours, np.nan)


def _hours_of_digits(digits: Floats, latest: float) -> Floats:
    """Read numbers as HHMM, or as HHMMSS if most are too large for that."""
    seconds = np.zeros_like(digits)
    if np.mean(digits > 100 * latest) > 0.5:
        digits, seconds = np.divmod(digits, 100)
    hours, minutes = np.divmod(digits, 100)
    is_possible = (minutes < 60) & (seconds < 60) & (minutes % 1 == 0)
    return np.where(is_possible, hours + minutes / 60 + seconds / 3600, np.nan)
