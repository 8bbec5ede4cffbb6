"""Angles as people write them. Each parser takes cleaned text and gives degrees, or None."""

import math
import re

from circruns.units import COMPASS_POINTS

UNSIGNED = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
SIGN = r"(?P<sign>[-+]?)"
DEGREE_PART = rf"(?P<degrees>{UNSIGNED}) ?(?:°|degrees?|degs?\.?|grad|d(?= ?\d))"
MINUTE_PART = rf"(?P<minutes>{UNSIGNED}) ?(?:'|min|m(?! ?$))?"  # a final m means magnetic
SECOND_PART = rf"(?P<seconds>{UNSIGNED}) ?(?:\"|''|sec|s)?"
TRUE_OR_MAGNETIC = "[tm]"
# 12°, -12° 30' 15", 12d 30m 15s, 270° t
DEGREES = re.compile(rf"{SIGN} ?{DEGREE_PART}(?: ?{MINUTE_PART}(?: ?{SECOND_PART})?)? ?{TRUE_OR_MAGNETIC}?")
# 12:30, 12:30:15
COLONS = re.compile(rf"{SIGN}(?P<degrees>\d+):(?P<minutes>{UNSIGNED})(?::(?P<seconds>{UNSIGNED}))?")
# n30e, s. 45° w., north 30 east
QUADRANT = re.compile(r"(?P<start>north|south|[ns])[ .]{0,2}(?P<angle>\d.*?) ?(?P<side>east|west|[ew])\.?")
# 1.57 rad, π, -3*pi/4
RADIANS = re.compile(
    rf"{SIGN}(?P<factor>{UNSIGNED})?[ *]*(?P<pi>π|pi)?"
    r"(?: ?/ ?(?P<divisor>[1-9]\d*))? ?(?P<unit>rad(?:ians?|s)?)?"
)

# What "north-east facing", "southerly", "westwards" and "norden" have beyond their points.
COMPASS_FILLER = re.compile(r"[ ./_-]|facing$|(?<=[ht])(?:erly|ern|wards?)$|(?<=[dt])en$")
BY_DEGREES = 11.25  # from north to "north by east"
POINTS = {point.lower(): 22.5 * index for index, point in enumerate(COMPASS_POINTS)}
CARDINALS = {
    "n": "north|nord|norte|noord",
    "s": "south|süd|sud|sur|zuid",
    "w": "west|ouest|oeste|ovest",
    "e": "east|oost|ost|este|est",
}


def to_float(text: str | None) -> float:
    """Return a number that has either decimal mark, or 0 if there is no text."""
    return float(text.replace(",", ".")) if text else 0.0


def marked_degrees(text: str, *, colons: bool = False) -> float | None:
    """Read degrees with a symbol, with minutes and seconds, or as a quadrant bearing. NaN if impossible."""
    match = DEGREES.fullmatch(text)
    if match is None and colons:
        match = COLONS.fullmatch(text)
    if match:
        return _sexagesimal(match)
    match = QUADRANT.fullmatch(text)
    return _quadrant_bearing(match) if match else None


def _sexagesimal(match: re.Match[str]) -> float:
    minutes = to_float(match["minutes"])
    seconds = to_float(match["seconds"])
    if minutes >= 60 or seconds >= 60:
        return math.nan
    degrees = to_float(match["degrees"]) + minutes / 60 + seconds / 3600
    return -degrees if match["sign"] == "-" else degrees


def _quadrant_bearing(match: re.Match[str]) -> float | None:
    """Return the azimuth of a bearing that is counted from north or south, towards east or west."""
    written = match["angle"]
    angle = to_float(written) if re.fullmatch(UNSIGNED, written) else marked_degrees(written)
    if angle is None:
        return None
    from_north = match["start"].startswith("n")
    to_east = match["side"].startswith("e")
    # Geologists also write N135E: an azimuth counted from north through east.
    largest = 360 if from_north and to_east else 90
    if angle > largest:
        return math.nan
    eastward = angle if to_east else -angle
    azimuth = eastward if from_north else 180 - eastward
    return azimuth % 360


def marked_radians(text: str) -> float | None:
    """Read radians that are marked as such, by π or by their unit."""
    match = RADIANS.fullmatch(text)
    if not match or not (match["pi"] or (match["unit"] and match["factor"])):
        return None
    number = to_float(match["factor"] or "1") / int(match["divisor"] or 1)
    degrees = number * (180 if match["pi"] else 180 / math.pi)
    return -degrees if match["sign"] == "-" else degrees


def compass_point(text: str, letter_o: str = "") -> float | None:
    """Read a point of the compass, such as "nne", "south-west" or "n by e".

    `letter_o` says whether O is "e" (Ost) or "w" (ouest), and admits Dutch Z and Scandinavian V.
    """
    if " " in text and len(text.split()[0]) < len("east") and not re.search(r"\bby?\b", text):
        return None  # "N E" in a list is two points
    point, by, towards = _initials(text, letter_o).partition("b")
    if point not in POINTS:
        return None
    if not by:
        return POINTS[point]
    if towards not in CARDINALS:
        return None
    gap = math.remainder(POINTS[towards] - POINTS[point], 360)
    if not 0 < abs(gap) <= 90:
        return None
    return (POINTS[point] + math.copysign(BY_DEGREES, gap)) % 360


def _initials(text: str, letter_o: str) -> str:
    """Shorten the words of the compass to their English initials: "north by east" becomes "nbe"."""
    text = COMPASS_FILLER.sub("", text)
    for letter, words in CARDINALS.items():
        text = re.sub(words, letter, text)
    if letter_o and re.fullmatch("[nszewvo]{1,3}", text) and text != "one":
        text = text.translate(str.maketrans("ozv", f"{letter_o}sw"))
    return text.replace("by", "b")
