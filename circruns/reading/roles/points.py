"""Finding the columns of two points, such as the start and the end of a move, by their headers."""

import re
from dataclasses import dataclass

from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.vocabulary import in_lower_case, word_set
from circruns.reading.roles.value_columns import ANGLE_HEADERS, CLEAR, has_value_header, value_score

AXES = {
    "longitude": word_set("lon long lng longitude longitud"),
    "latitude": word_set("lat latitude latitud breite"),
    "x": word_set("x easting"),
    "y": word_set("y northing"),
}
AXIS_WORDS = frozenset(word for words in AXES.values() for word in words)
SYSTEMS = (("longitude", "latitude"), ("x", "y"))  # each with its eastward axis first
START_WORDS = word_set(
    "start begin from origin source release released ringing banding tagging capture departure tail base "
    "initial first previous prev old before"
)
END_WORDS = word_set(
    "end stop to final finish destination target found recovery recovered recapture arrival head nose snout "
    "tip last second next new after"
)
# Two pairs of coordinates that differ by one of these are a box, an error, or one point in two systems.
NOT_TWO_POINTS = word_set("min max bbox box sd se error err accuracy utm wgs px pixel mm cm km raw corrected")


@dataclass(frozen=True)
class Coordinate:
    """What a header says: the `axis`, and the other words and numbers, which name the `point`."""

    axis: str
    point: frozenset[str]


def likely_points(table: Table) -> tuple[str, ...]:
    """The columns of x and y at the start, and then at the end, if the table has two points and no angle."""
    names: dict[Coordinate, str] = {}
    for column in table.profiles.values():
        if _could_hold_coordinates(column) and (coordinate := coordinate_of(column.name)):
            names[coordinate] = column.name
    other_values = [
        column
        for column in table.profiles.values()
        if column.name not in names.values() and value_score(column) >= CLEAR
    ]
    if any(_holds_angles(column) for column in other_values):
        return ()
    for east, north in SYSTEMS:
        points = [
            coordinate.point
            for coordinate in names
            if coordinate.axis == east and Coordinate(north, coordinate.point) in names
        ]
        if len(points) != 2 or (points[0] ^ points[1]) & NOT_TWO_POINTS:
            continue
        start, end = points
        start_order = _order_of_travel(start - end)
        end_order = _order_of_travel(end - start)
        if start_order == end_order and other_values:  # the points may just say where two things were
            continue
        if start_order > end_order:
            start, end = end, start
        return tuple(names[Coordinate(axis, point)] for point in (start, end) for axis in (east, north))
    return ()


def coordinate_of(header: str) -> Coordinate | None:
    """The coordinate that a header names, if it names an axis."""
    words: set[str] = set()
    for word in re.findall(r"[^\W\d_]+|\d+", in_lower_case(header)):
        words |= _split_off_axis(word)
    if words & {"x", "y"}:
        words.discard("long")  # as in "long_axis_x1"
    for axis, axis_words in AXES.items():
        if words & axis_words:
            return Coordinate(axis, frozenset(words - AXIS_WORDS))
    return None


def _split_off_axis(word: str) -> set[str]:
    """The two parts of a word such as "xstart" or "endlat". Any other word stays whole."""
    for cut in range(1, len(word)):
        parts = {word[:cut], word[cut:]}
        if parts & AXIS_WORDS and parts & (START_WORDS | END_WORDS):
            return parts
    return {word}


def _could_hold_coordinates(column: Profile) -> bool:
    has_digits = bool(column.cells and re.search(r"\d", column.cells[0]))
    is_fitting_kind = column.kind in ("number", "degrees", "text")  # "59.9 S" counts as text
    return has_digits and is_fitting_kind and not has_value_header(column)


def _holds_angles(column: Profile) -> bool:
    return column.meaning in ANGLE_HEADERS or column.kind in ("degrees", "radians", "compass")


def _order_of_travel(words: frozenset[str]) -> tuple[int, float]:
    """A key that sorts the start before the end, by words or else numbers. A bare x is between x0 and x1."""
    lateness = len(words & END_WORDS) - len(words & START_WORDS)
    numbers = [int(word) for word in words if word.isdecimal()]
    return lateness, max(numbers, default=0.5)
