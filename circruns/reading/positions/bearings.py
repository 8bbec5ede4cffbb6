"""A column of bearings, worked out from two points."""

from collections.abc import Sequence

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

ORDER = "Give x and y of the start, and then of the end. The longitude is x."
ON_A_PLANE = (
    "The bearings take x as east and y as north. Pictures often count y downward, which swaps north and "
    "south. If either end could be the start, choose axial data."
)
DECIMALS = 6  # so that equal bearings are tied, however their points were rounded in the computer
MANY_DECIMALS = 3


def points_in_force(table: Table, recipe: Recipe) -> tuple[str, ...]:
    """Those that were named, or else likely ones, unless something else was said of the values."""
    if recipe.bearing_of:
        return recipe.bearing_of
    if (
        recipe.values
        or recipe.period
        or recipe.clock
        or recipe.angles_of
        or recipe.unit not in (None, *ANGLES)
    ):
        return ()
    if recipe.layout not in (None, "long") or any(map(table.find, recipe.samples or ())):
        return ()
    return () if table.is_reshaped or table.is_lists else likely_points(table)


def with_bearings(table: Table, typed: Sequence[str]) -> Table:
    """Each of the four is a column, or a number that holds for every row."""
    if not typed:
        return table
    points = tuple(
        text if is_number(text) and not table.find(text) else table.require(text) for text in typed
    )
    notes = table.notes.copy()
    if _are_geographic(table, points):
        bearings, stand_ins = _on_the_globe(table, points, notes)
    else:
        bearings, stand_ins = _on_a_plane(table, points, notes)
    cells = pa.array(np.round(bearings % 360, DECIMALS) % 360).cast(pa.string())
    is_unknown = np.isnan(bearings)
    stand_ins |= {"": is_unknown, UNREADABLE_POINT: _have_unreadable_cells(table, points, is_unknown)}
    for text, rows in stand_ins.items():
        cells = pc.if_else(pa.array(rows), text, cells)
    name = table.free_name("bearing")
    return table.changed(notes=notes, columns={name: cells}, bearings=Bearings(name, points))


def _are_geographic(table: Table, points: tuple[str, ...]) -> bool:
    """Refuses columns whose headers say that they were given in another order."""
    columns = [name for name in points if name in table.columns]
    if len(set(columns)) < max(len(columns), 2):
        raise InputError(f"A bearing takes two points, and each coordinate its own column. {ORDER}")
    axes = [found.axis if name in columns and (found := coordinate_of(name)) else None for name in points]
    # A survey may call the northing x, so plain x and y can come in either order.
    for pair in (*SYSTEMS, ("y", "x")):
        if all(axis in (None, wanted) for axis, wanted in zip(axes, pair * 2, strict=True)):
            return any(axes) and "latitude" in pair
    raise InputError(f"{listed(list(points))} do not seem to be two points in one system, in order. {ORDER}")


def _on_the_globe(table: Table, points: tuple[str, ...], notes: Notes) -> tuple[Floats, dict[str, Bools]]:
    start, end = (
        Places(read_degrees(table, north, "latitude", ORDER), read_degrees(table, east, "longitude", ORDER))
        for east, north in (points[:2], points[2:])
    )
    have_no_fix = start.have_no_fix | end.have_no_fix
    if (used := start.are_known & end.are_known & ~have_no_fix).any():
        notes.guesses += filter(None, (remark_on_strays(table, each, used) for each in (start, end)))
    notes.facts.append(f"The bearings are those of the great circle {_from_to(points)}, on setting out.")
    notes.methods.append(f"We calculated each record’s initial great-circle bearing {_from_to(points)}.")
    are_equal = (start.north == end.north) & ((start.east - end.east) % 360 == 0)
    return start.bearings_to(end), {SAME_POINT: are_equal, NO_FIX: have_no_fix}


def _on_a_plane(table: Table, points: tuple[str, ...], notes: Notes) -> tuple[Floats, dict[str, Bools]]:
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
    return np.degrees(np.arctan2(x2 - x1, y2 - y1)), {SAME_POINT: (x1 == x2) & (y1 == y2)}


def _plane_coordinates(table: Table, typed: str) -> Floats:
    numbers = read_numbers(table, typed, _number)
    if np.isnan(numbers).all():
        raise InputError(f"{quoted(typed)} holds no coordinates. Choose a column of numbers.")
    return numbers


def _number(cell: str) -> float:
    return to_float(cleaned(cell)) if is_number(cleaned(cell)) else np.nan


def _could_be_degrees(x: Floats, y: Floats) -> bool:
    """A small patch of the globe, away from the equator, where degrees of longitude are shorter."""
    x, y = x[~np.isnan(x)], y[~np.isnan(y)]
    is_small_patch = max(np.ptp(x), np.ptp(y)) < np.abs(y).min() / 4
    has_many_decimals = np.mean(y.round(MANY_DECIMALS) != y) > 0.25
    return bool(np.abs(x).max() <= 180 and np.abs(y).max() <= 90 and is_small_patch and has_many_decimals)


def _have_unreadable_cells(table: Table, points: tuple[str, ...], is_unknown: Bools) -> Bools:
    """Among the rows with no bearing, those that lack no coordinate."""
    found = is_unknown.copy()
    for name in (name for name in points if name in table.columns):
        cells, codes = distinct(pick(table.columns[name], np.flatnonzero(is_unknown)))
        is_absent = [is_missing(cleaned(cell)) or _number(cell) in NO_DATA for cell in cells]
        found[is_unknown] &= ~np.array(is_absent, dtype=bool)[codes]
    return found


def _from_to(points: tuple[str, ...]) -> str:
    return "from ({}, {}) to ({}, {})".format(*map(quoted, points))


def points_doubt(table: Table, points: tuple[str, ...]) -> Doubt:
    own = [column for column in table.profiles.values() if column.name not in (*points, *table.added)]
    others = [column.name for column in rank_values(own, None) if value_score(column) >= CLEAR]
    return Doubt(
        "columns",
        f"Take the bearings {_from_to(points)}?",
        "The table has two points in each row, and no angle.",
        (
            Answer("Yes", {"bearing_of": points}),
            Answer("The other way round", {"bearing_of": (*points[2:], *points[:2])}),
            *(Answer(f"Take the values from {quoted(name)}", {"values": name}) for name in others[:2]),
        ),
    )
