"""Finding the columns of two points, such as the start and the end of a move, by their headers."""

import re
from dataclasses import dataclass

from circruns.reading.layout.profile import Profile
from circruns.reading.layout.table import Table
from circruns.reading.notations.vocabulary import in_lower_case, word_set
from circruns.reading.roles.value_columns import ANGLE_HEADERS, BY_HEADER, CLEAR, value_score

AXES = {
    "longitude": word_set("lon long lng longitude longitud"),
    "latitude": word_set("lat latitude latitud breite"),
    "x": word_set("x easting"),
    "y": word_set("y northing"),
}
PAIRS = (("longitude", "latitude"), ("x", "y"))
STARTS = word_set(
    "start begin from origin source release released ringing banding tagging capture departure tail base "
    "initial first previous prev old before"
)
ENDS = word_set(
    "end stop to final finish destination target found recovery recovered recapture arrival head nose snout "
    "tip last second next new after"
)
# Under these, two pairs are a box, an error, or one point in two systems.
NO_POINTS = word_set("min max bbox box sd se error err accuracy utm wgs px pixel mm cm km raw corrected")


@dataclass(frozen=True)
class Coordinate:
    """What a header says: the `axis`, and the other words and numbers, which name the `point`."""

    axis: str
    point: frozenset[str]


def coordinate_of(header: str) -> Coordinate | None:
    words: set[str] = set()
    for word in re.findall(r"[^\W\d_]+|\d+", in_lower_case(header)):
        words.update(_unglued(word))
    if words & {"x", "y"}:
        words.discard("long")  # as in "long_axis_x1"
    axis = next((axis for axis, known in AXES.items() if words & known), None)
    return Coordinate(axis, frozenset(words.difference(*AXES.values()))) if axis else None


def _unglued(word: str) -> tuple[str, ...]:
    """As "xstart" or "endlat"."""
    for cut in range(1, len(word)):
        parts = {word[:cut], word[cut:]}
        if parts & (STARTS | ENDS) and any(parts & known for known in AXES.values()):
            return tuple(parts)
    return (word,)


def likely_points(table: Table) -> tuple[str, ...]:
    """The four columns, where a table has two points and no angle."""
    columns = table.profiles.values()
    coordinates = {found: p.name for p in filter(_could_locate, columns) if (found := coordinate_of(p.name))}
    others = [p for p in columns if p.name not in coordinates.values() and value_score(p) >= CLEAR]
    if any(p.meaning in ANGLE_HEADERS or p.kind in ("degrees", "radians", "compass") for p in others):
        return ()
    for east, north in PAIRS:
        points = [
            each.point
            for each in coordinates
            if each.axis == east and Coordinate(north, each.point) in coordinates
        ]
        if len(points) != 2 or (points[0] ^ points[1]) & NO_POINTS:
            continue
        first, second = (_rank(own - other) for own, other in (points, points[::-1]))
        if first == second and others:  # with no start or end, they may just say where two things were
            continue
        in_order = points if first <= second else points[::-1]
        return tuple(coordinates[Coordinate(axis, point)] for point in in_order for axis in (east, north))
    return ()


def _could_locate(column: Profile) -> bool:
    """Cells such as "59.9 S" count as text."""
    has_digits = bool(re.search(r"\d", "".join(column.cells[:1])))
    return has_digits and column.kind in ("number", "degrees", "text") and column.meaning not in BY_HEADER


def _rank(words: frozenset[str]) -> tuple[int, float]:
    """Lower for the start. A point with no number comes after x0, and before x1."""
    numbers = [int(word) for word in words if word.isdecimal()]
    return len(words & ENDS) - len(words & STARTS), max(numbers, default=0.5)
