"""Angles as people write them. Each parser takes cleaned text and gives degrees, or None."""

import math
import re

from circruns.units import COMPASS_POINTS

UNSIGNED = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
DEGREES = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<d>{UNSIGNED}) ?(?:°|degrees?|degs?\.?|grad|d(?= ?\d))"
    rf"(?: ?(?P<m>{UNSIGNED}) ?(?:'|min|m(?! ?$))?(?: ?(?P<s>{UNSIGNED}) ?(?:\"|''|sec|s)?)?)? ?[tm]?"
)
COLONS = re.compile(rf"(?P<sign>[-+]?)(?P<d>\d+):(?P<m>{UNSIGNED})(?::(?P<s>{UNSIGNED}))?")
QUADRANT = re.compile(r"(?P<start>north|south|[ns])[ .]{0,2}(?P<angle>\d.*?) ?(?P<side>east|west|[ew])\.?")
RADIANS = re.compile(
    rf"(?P<sign>[-+]?)(?P<times>{UNSIGNED})?[ *]*(?P<pi>π|pi)?"
    r"(?: ?/ ?(?P<over>[1-9]\d*))? ?(?P<unit>rad(?:ians?|s)?)?"
)
POINTS = {point.lower(): 22.5 * index for index, point in enumerate(COMPASS_POINTS)}
CARDINALS = {
    "n": "north|nord|norte|noord",
    "s": "south|süd|sud|sur|zuid",
    "w": "west|ouest|oeste|ovest",
    "e": "east|oost|ost|este|est",
}


def to_float(text: str | None) -> float:
    return float(text.replace(",", ".")) if text else 0.0


def marked_degrees(text: str, *, colons: bool = False) -> float | None:
    """Degrees with a symbol, with minutes and seconds, or as a quadrant bearing. NaN if impossible."""
    if match := DEGREES.fullmatch(text) or (COLONS.fullmatch(text) if colons else None):
        degrees, minutes, seconds = (to_float(match[part]) for part in "dms")
        if minutes >= 60 or seconds >= 60:
            return math.nan
        return (-1 if match["sign"] == "-" else 1) * (degrees + minutes / 60 + seconds / 3600)
    if match := QUADRANT.fullmatch(text):
        plain = re.fullmatch(UNSIGNED, match["angle"])
        angle = to_float(match["angle"]) if plain else marked_degrees(match["angle"])
        if angle is None:
            return None
        # Geologists also write N135E: an azimuth counted from north through east.
        start, side = match["start"][0], match["side"][0]
        if angle > (360 if (start, side) == ("n", "e") else 90):
            return math.nan
        turn = angle if side == "e" else -angle
        return (turn if start == "n" else 180 - turn) % 360
    return None


def marked_radians(text: str) -> float | None:
    match = RADIANS.fullmatch(text)
    if not match or not (match["pi"] or (match["unit"] and match["times"])):
        return None
    value = (
        to_float(match["times"] or "1") / int(match["over"] or 1) * (180 if match["pi"] else 180 / math.pi)
    )
    return -value if match["sign"] == "-" else value


def compass_point(text: str, letter_o: str = "") -> float | None:
    """A point of the compass.

    `letter_o` says whether O is "e" (Ost) or "w" (ouest), and admits Dutch Z and Scandinavian V.
    """
    if " " in text and len(text.split()[0]) < 4 and not re.search(r"\bby?\b", text):
        return None  # "N E" in a list is two points
    text = re.sub(r"[ ./_-]|facing$|(?<=[ht])(?:erly|ern|wards?)$|(?<=[dt])en$", "", text)
    for letter, words in CARDINALS.items():
        text = re.sub(words, letter, text)
    if letter_o and re.fullmatch("[nszewvo]{1,3}", text) and text != "one":
        text = text.translate(str.maketrans("ozv", f"{letter_o}sw"))
    point, by, towards = text.replace("by", "b").partition("b")
    if point not in POINTS or (by and towards not in ("n", "e", "s", "w")):
        return None
    if not by:
        return POINTS[point]
    gap = math.remainder(POINTS[towards] - POINTS[point], 360)
    return (POINTS[point] + math.copysign(11.25, gap)) % 360 if 0 < abs(gap) <= 90 else None
