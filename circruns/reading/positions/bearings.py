"""A column of bearings, worked out from two points."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from circruns.arrays import Bools, Floats
from circruns.doubts import Answer, Doubt
from circruns.errors import InputError
from circruns.reading.layout.table import Bearings, Table
from circruns.reading.notations.angles import to_float
from circruns.reading.notations.kinds import cleaned, is_missing, is_number
from circruns.reading.notes import Notes
from circruns.reading.positions.places import NO_DATA, Places, read_degrees, read_numbers, remark_on_strays
from circruns.reading.positions.placing import NO_FIX, SAME_POINT, UNREADABLE_POINT
from circruns.reading.roles.points import SYSTEMS, coordinate_of, likely_points
from circruns.reading.roles.value_columns import CLEAR, rank_values, value_score
from circruns.reading.texts import distinct, pick
from circruns.recipe import Recipe
from circruns.units import ANGLES
from circruns.wording import listed, quoted

ORDER_OF_AXES = "Give x and y of the start, and then of the end. The longitude is x."
ON_A_PLANE = (
    "The bearings take x as east and y as north. Pictures often count y downward, which swaps north and "
    "south. If either end could be the start, choose axial data."
)
DECIMALS = 6  # so that equal bearings are tied, however their points were rounded in the computer
MANY_DECIMALS = 3  # degrees need more than this to place anything


class WorkedOut(NamedTuple):
    """The bearing of each row in degrees, and by each stand-in's text, the rows that get that instead."""

    bearings: Floats
    stand_ins: dict[str, Bools]


def points_in_force(table: Table, recipe: Recipe) -> tuple[str, ...]:
    """The coordinates to take bearings from: those that were named, or else likely ones, or none."""
    if recipe.bearing_of:
        return recipe.bearing_of
    if table.is_reshaped or table.is_lists or _asks_for_other_values(table, recipe):
        return ()
    return likely_points(table)


def _asks_for_other_values(table: Table, recipe: Recipe) -> bool:
    """Whether any choice shows that the user has something else than bearings in mind."""
    if recipe.values or recipe.period or recipe.clock or recipe.angles_of:
        return True
    if recipe.unit not in (None, *ANGLES) or recipe.layout not in (None, "long"):
        return True
    return any(table.find(name) for name in recipe.samples or ())


def with_bearings(table: Table, typed: Sequence[str]) -> Table:
    """Adds a column of bearings. Each of the four coordinates is a column, or a number for every row."""
    if not typed:
        return table
    points = tuple(
        text if is_number(text) and not table.find(text) else table.require(text) for text in typed
    )
    notes = table.notes.copy()
    work_out = _on_the_globe if _are_geographic(table, points) else _on_a_plane
    bearings, stand_ins = work_out(table, points, notes)
    rounded = np.round(bearings % 360, DECIMALS) % 360  # rounding may give 360 again
    cells = pa.array(rounded).cast(pa.string())
    is_unknown = np.isnan(bearings)
    # Where several apply to a row, the last stands.
    stand_ins[""] = is_unknown
    stand_ins[UNREADABLE_POINT] = _have_unreadable_cells(table, points, is_unknown)
    for text, rows in stand_ins.items():
        cells = pc.if_else(pa.array(rows), text, cells)
    name = table.free_name("bearing")
    return table.changed(notes=notes, columns={name: cells}, bearings=Bearings(name, points))


def _are_geographic(table: Table, points: tuple[str, ...]) -> bool:
    """Whether the headers name longitudes and latitudes. Raises InputError if they show another order."""
    columns = [name for name in points if name in table.columns]
    if len(columns) < 2 or len(set(columns)) < len(columns):
        raise InputError(f"A bearing takes two points, and each coordinate its own column. {ORDER_OF_AXES}")
    axes = [_axis_in_header(name) if name in columns else None for name in points]
    if not any(axes):
        return False
    # A survey may call the northing x, so plain x and y can come in either order.
    for east, north in (*SYSTEMS, ("y", "x")):
        if all(axis in (None, wanted) for axis, wanted in zip(axes, (east, north, east, north), strict=True)):
            return north == "latitude"
    raise InputError(
        f"{listed(list(points))} do not seem to be two points in one system, in order. {ORDER_OF_AXES}"
    )


def _axis_in_header(header: str) -> str | None:
    coordinate = coordinate_of(header)
    return coordinate.axis if coordinate else None


def _on_the_globe(table: Table, points: tuple[str, ...], notes: Notes) -> WorkedOut:
    def read_places(longitude: str, latitude: str) -> Places:
        return Places(
            north=read_degrees(table, latitude, "latitude", ORDER_OF_AXES),
            east=read_degrees(table, longitude, "longitude", ORDER_OF_AXES),
        )

    start = read_places(*points[:2])
    end = read_places(*points[2:])
    have_no_fix = start.have_no_fix | end.have_no_fix
    is_used = start.are_known & end.are_known & ~have_no_fix
    if is_used.any():
        for places in (start, end):
            if remark := remark_on_strays(table, places, is_used):
                notes.guesses.append(remark)
    notes.facts.append(f"The bearings are those of the great circle {_from_to(points)}, on setting out.")
    notes.methods.append(f"We calculated each record’s initial great-circle bearing {_from_to(points)}.")
    are_equal = (start.north == end.north) & ((start.east - end.east) % 360 == 0)
    return WorkedOut(start.bearings_to(end), {SAME_POINT: are_equal, NO_FIX: have_no_fix})


def _on_a_plane(table: Table, points: tuple[str, ...], notes: Notes) -> WorkedOut:
    x1, y1, x2, y2 = (_plane_coordinates(table, typed) for typed in points)
    notes.facts.append(f"The bearings are those {_from_to(points)}.")
    notes.guesses.append(ON_A_PLANE)
    if _could_be_degrees(np.append(x1, x2), np.append(y1, y2)):
        notes.guesses.append(
            "The coordinates could be longitudes and latitudes, whose bearings would then be wrong. If "
            "they are, call them “lon” and “lat” in their headers."
        )
    notes.methods.append(
        f"We calculated each record’s bearing {_from_to(points)}, on a plane with x to the east and y "
        "to the north."
    )
    bearings = np.degrees(np.arctan2(x2 - x1, y2 - y1))
    return WorkedOut(bearings, {SAME_POINT: (x1 == x2) & (y1 == y2)})


def _plane_coordinates(table: Table, typed: str) -> Floats:
    numbers = read_numbers(table, typed, _number_or_nan)
    if np.isnan(numbers).all():
        raise InputError(f"{quoted(typed)} holds no coordinates. Choose a column of numbers.")
    return numbers


def _number_or_nan(cell: str) -> float:
    return to_float(cleaned(cell)) if is_number(cleaned(cell)) else np.nan


def _could_be_degrees(x: Floats, y: Floats) -> bool:
    """Whether they could be a small patch away from the equator, where degrees of longitude are shorter."""
    x = x[~np.isnan(x)]
    y = y[~np.isnan(y)]
    is_small_patch = max(np.ptp(x), np.ptp(y)) < np.abs(y).min() / 4
    has_many_decimals = np.mean(y.round(MANY_DECIMALS) != y) > 0.25
    return bool(np.abs(x).max() <= 180 and np.abs(y).max() <= 90 and is_small_patch and has_many_decimals)


def _have_unreadable_cells(table: Table, points: tuple[str, ...], is_unknown: Bools) -> Bools:
    """Marks the rows that have no bearing, although none of their coordinates is missing."""
    is_unreadable = is_unknown.copy()
    for name in points:
        if name not in table.columns:
            continue
        cells, codes = distinct(pick(table.columns[name], np.flatnonzero(is_unknown)))
        is_absent = [is_missing(cleaned(cell)) or _number_or_nan(cell) in NO_DATA for cell in cells]
        is_unreadable[is_unknown] &= ~np.array(is_absent, dtype=bool)[codes]
    return is_unreadable


def _from_to(points: tuple[str, ...]) -> str:
    x1, y1, x2, y2 = (quoted(name) for name in points)
    return f"from ({x1}, {y1}) to ({x2}, {y2})"


def points_doubt(table: Table, points: tuple[str, ...]) -> Doubt:
    """Asks whether the points that were found unasked are meant, and in this order."""
    spare = [column for column in table.profiles.values() if column.name not in (*points, *table.added)]
    others = [column.name for column in rank_values(spare, None) if value_score(column) >= CLEAR]
    return Doubt(
        kind="columns",
        question=f"Take the bearings {_from_to(points)}?",
        reason="The table has two points in each row, and no angle.",
        answers=(
            Answer("Yes", {"bearing_of": points}),
            Answer("The other way round", {"bearing_of": (*points[2:], *points[:2])}),
            *(Answer(f"Take the values from {quoted(name)}", {"values": name}) for name in others[:2]),
        ),
    )
