"""Times of day as people and loggers write them."""

import math
import re

import numpy as np

from circruns.arrays import Floats
from circruns.reading.notations.angles import to_float
from circruns.recipe import Clock

HALF = r" ?(?P<half>[ap])\.? ?m?\.?"
ZONE = r"(?: ?(?:z|utc|gmt|uhr|hrs?|h|[a-z]{1,3}[sd]t|[cew]et))?(?: ?[+-](?:\d\d:?\d\d|\d\d?))?"
SECONDS = r"(?P<s>\d\d?(?:[.,]\d+)?)"
FORMS = [
    re.compile(form)
    for form in (
        rf"(?P<h>\d\d?):(?P<m>\d\d?)(?::{SECONDS})?(?:{HALF})?{ZONE}",
        rf"(?P<h>\d\d?) ?h(?:rs?|ours?)?(?: ?(?P<m>\d\d?) ?(?:min|mn|m)?(?: ?{SECONDS} ?(?:sec|s)?)?)?",
        r"(?P<h>\d\d?)(?:\.?(?P<m>\d\d))? ?(?P<half>[ap])\.? ?m\.?",
        r"(?P<h>\d\d?)(?P<m>\d\d) ?(?:h|hrs?|hours|z)",
        r"(?P<h>\d\d?)(?:\.(?P<m>\d\d))? ?uhr",
        r"[zc]t ?(?P<h>\d\d?(?:[.,]\d+)?)",  # zeitgeber and circadian time
        r"(?P<h>\d\d?[.,]\d+) ?(?:h|hrs?|hours)",
        r"(?P<h>\d\d?)\.(?P<m>\d\d)\.(?P<s>\d\d)",
        rf"(?:(?P<m>\d\d?)m )?{SECONDS}s",  # R's lubridate leaves out 0H
    )
]
NIGHT_END = 36  # night workers write on past midnight: 25:30 is half past one
WORDS = {"noon": 12.0, "midday": 12.0, "12 noon": 12.0, "midnight": 0.0, "12 midnight": 0.0}
# Written so that both Python and Arrow can run it.
STAMP = (
    r"^(?P<date>.{3,}?[\d.])(?:[tT_]|,? +(?:at +)?)"
    r"(?P<time>\d\d?(?::\d\d(?::[\d.,]+)?|h\d\d|\.\d\d\.\d\d| ?[apAP]\.?[mM]\.?)"
    "(?:[ \xa0\u202f]?[apAP]\\.[ \xa0\u202f][mM]\\.?)?"  # as Spanish Excel writes p. m.
    r"(?: ?[a-zA-Z.]+)?(?: ?[+-][\d:]+)?)"
)
# After a date and a time, since "06:00-07:00 rain" has no offset.
UP_TO_OFFSET = r"\d[T ]\d\d?:\d\d(?::[\d.]+)?(?: ?(?:UTC|GMT)?[+-]\d\d:?\d\d|Z)"
REMARK = rf"({UP_TO_OFFSET})(?: +|\b)([(\[].*[)\]]|[A-Za-z][A-Za-z /_.]*)$"
INNER_TIME = re.compile(
    r"(?:(?<=\d{4}):|(?<![\d:]))(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?)(?: [a-z]{1,3}t[c]?\b)?"
)


def time_of_day(text: str, latest: float = 24) -> float | None:
    """Hours since midnight as the clock was written, whatever its zone. NaN if impossible."""
    if text in WORDS:
        return WORDS[text]
    for form in FORMS:
        if match := form.fullmatch(text):
            parts = match.groupdict()
            hours, minutes, seconds = (to_float(parts.get(part)) for part in "hms")
            half = parts.get("half")
            if half and hours <= 12:
                hours = hours % 12 + (12 if half == "p" else 0)
            elif half == "a":
                return math.nan
            total = hours + minutes / 60 + seconds / 3600
            return total if minutes < 60 and seconds < 60 and total <= latest else math.nan
    return None


def split_stamp(text: str) -> tuple[str, str] | None:
    """The date and the time, wherever in the text the time stands."""
    if compact := re.fullmatch(r"(\d{8})[t_ ]?(\d\d)(\d\d)(\d\d)?z?", text):
        return compact[1], ":".join(filter(None, compact.groups()[1:]))
    if match := re.fullmatch(STAMP, text):
        return match["date"], match["time"]
    match = INNER_TIME.search(text)
    date = f"{text[: match.start()]} {text[match.end() :]}".strip("(), ") if match else ""
    return (date, match[1]) if match and date else None


def hours_of_numbers(numbers: Floats, style: Clock, latest: float = 24) -> Floats:
    """Bare numbers as hours. NaN where impossible."""
    if style == "fraction":
        # Spreadsheets keep times to a limited number of digits, and whole days in front are the date.
        return np.where(numbers >= 0, np.round(numbers % 1 * 86_400, 2) / 3600, np.nan)
    if style in ("minutes", "seconds"):
        numbers = numbers / (60 if style == "minutes" else 3600)
    elif style != "decimal":
        digits = np.round(numbers * 100, 6) if style == "h.mm" else numbers
        seconds = np.zeros_like(digits)
        if np.mean(digits > 100 * latest) > 0.5:
            digits, seconds = np.divmod(digits, 100)
        hours, minutes = np.divmod(digits, 100)
        possible = (minutes < 60) & (seconds < 60) & (minutes % 1 == 0)
        numbers = np.where(possible, hours + minutes / 60 + seconds / 3600, np.nan)
    return np.where((numbers >= 0) & (numbers <= latest), numbers, np.nan)
