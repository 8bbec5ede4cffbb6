"""Latitudes and longitudes: reading them, finding the odd ones, and the time zone that they lie in."""

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Bools, Floats, Ints
from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.reading.notations.angles import marked_degrees, to_float
from circruns.reading.notations.bulk import plain_numbers
from circruns.reading.notations.kinds import cleaned, is_number
from circruns.reading.texts import distinct, pick, spread
from circruns.wording import counted, quoted

NO_DATA = (-999, -9999)
FAR_DEGREES, FAR_TIMES = 3, 10  # a stray lies so many degrees off, and so many times as far as is usual
SAMPLED_PLACES = 200


@dataclass(frozen=True, eq=False)
class Places:
    """In degrees, and NaN where not known."""

    north: Floats
    east: Floats

    @classmethod
    def at(cls, north: float, east: float) -> "Places":
        return cls(np.array([north]), np.array([east]))

    def __getitem__(self, chosen: Bools | Ints) -> "Places":
        return Places(self.north[chosen], self.east[chosen])

    @property
    def are_known(self) -> Bools:
        return np.asarray(~np.isnan(self.north + self.east))

    @property
    def have_no_fix(self) -> Bools:
        """A receiver that sees no satellites writes 0, 0."""
        return np.asarray((self.north == 0) & (self.east == 0))

    def degrees_from(self, other: "Places") -> Floats:
        """Along a great circle."""
        own, theirs = np.radians(self.north), np.radians(other.north)
        across = np.cos(own) * np.cos(theirs) * np.cos(np.radians(self.east - other.east))
        return np.asarray(np.degrees(np.arccos((np.sin(own) * np.sin(theirs) + across).clip(-1, 1))))

    def bearings_to(self, other: "Places") -> Floats:
        """In degrees from north, on setting out along the great circle."""
        start, end, across = (
            np.radians(self.north),
            np.radians(other.north),
            np.radians(other.east - self.east),
        )
        east = np.sin(across) * np.cos(end)
        north = np.cos(start) * np.sin(end) - np.sin(start) * np.cos(end) * np.cos(across)
        return np.asarray(np.degrees(np.arctan2(east, north)))

    def middle(self) -> tuple[float, float]:
        """The one nearest to the others. Unlike a median, it is a real place, also at the date line."""
        some = self[spread(len(self.north), SAMPLED_PLACES)]
        totals = Places(some.north[:, None], some.east[:, None]).degrees_from(some).sum(axis=1)
        return float(some.north[totals.argmin()]), float(some.east[totals.argmin()])

    def zones(self) -> list[str]:
        """The commonest first. Where two clocks are in use, as in Xinjiang, both are listed."""
        import tzfpy  # it holds the world's boundaries, and few analyses need them

        some = self[spread(len(self.north), SAMPLED_PLACES)]
        found = Counter[str]()
        for (north, east), rows in Counter(zip(some.north.tolist(), some.east.tolist(), strict=True)).items():
            found.update(dict.fromkeys(tzfpy.get_tzs(east, north), rows))
        return [zone for zone, _ in found.most_common()]


def read_numbers(table: Table, typed: str, read_cell: Callable[[str], float]) -> Floats:
    """Of a column, or a typed number, for each row. `read_cell` reads those that are not plain."""
    if column := table.find(typed):
        numbers = plain_numbers(table.columns[column])
        others = np.flatnonzero(np.isnan(numbers))
        cells, codes = distinct(pick(table.columns[column], others))
        numbers[others] = np.array(list(map(read_cell, cells)))[codes]
    else:
        numbers = np.full(len(table.rows), read_cell(typed))
    return np.where(np.isin(numbers, NO_DATA), np.nan, numbers)


def read_degrees(table: Table, typed: str, axis: str, order: str) -> Floats:
    """`order` says which of the two axes comes first."""
    degrees = read_numbers(table, typed, _degrees)
    if np.isnan(degrees).all():
        raise InputError(
            f"{quoted(typed)} gives no {axis}. Give decimal degrees, such as -7.5, or a column of them."
        )
    if (is_impossible := np.abs(degrees) > (90 if axis == "latitude" else 360)).any():
        place = int(is_impossible.argmax())
        if 2 * is_impossible.sum() < np.count_nonzero(~np.isnan(degrees)):
            way_out = f"Correct it, in {table.row_name(place)}."
        elif abs(degrees[place]) > 360:
            way_out = "It may be in metres: convert it to degrees."
        else:
            way_out = f"The two may be swapped. {order}"
        raise InputError(f"No {axis} can be {degrees[place]:g}, as in {quoted(typed)}. {way_out}")
    return (
        degrees
        if axis == "latitude"
        else np.where(np.abs(degrees) > 180, (degrees + 180) % 360 - 180, degrees)
    )


def _degrees(cell: str) -> float:
    text, side = re.fullmatch(r"(?s)(.*?) ?([nsew]?)", cleaned(cell)).groups()  # type: ignore[union-attr]
    value = to_float(text) if is_number(text) else marked_degrees(text)
    if value is None:
        return math.nan
    return -abs(value) if side in ("s", "w") else value


def remark_on_strays(table: Table, places: Places, used: Bools) -> str:
    """On those of the `used` rows that lie far from the rest, if any do."""
    north, east = places[used].middle()
    distances = places.degrees_from(Places.at(north, east))
    limit = max(FAR_DEGREES, FAR_TIMES * float(np.quantile(distances[used], 0.5, method="lower")))
    strays = np.flatnonzero(used & (distances > limit))
    if len(strays) == 0:
        return ""
    first = int(strays[0])
    mirrored = Places(north * np.array([-1, 1, -1]), east * np.array([1, -1, -1]))
    has_lost_a_minus = mirrored.degrees_from(places[strays[:1]]).min() < distances[first] / 3
    return (
        f"The place of {counted(len(strays), 'row')} lies far from the rest, from {table.row_name(first)} "
        f"on: latitude {places.north[first]:g} and longitude {places.east[first]:g}, against {north:g} and "
        f"{east:g}. " + ("A minus may have been lost." if has_lost_a_minus else "Check that it is right.")
    )
