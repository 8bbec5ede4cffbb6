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
# A stray lies at least so many degrees from the middle, and so many times as far as the median place.
STRAY_DEGREES, STRAY_FACTOR = 3, 10
SAMPLED_PLACES = 200


@dataclass(frozen=True, eq=False)
class Places:
    """Latitudes and longitudes in degrees, with NaN where they are not known."""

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
        """Marks the places at 0, 0, which a receiver writes when it sees no satellites."""
        return np.asarray((self.north == 0) & (self.east == 0))

    def degrees_from(self, other: "Places") -> Floats:
        """The distances along the great circle."""
        north = np.radians(self.north)
        other_north = np.radians(other.north)
        eastward = np.radians(self.east - other.east)
        cosine = np.sin(north) * np.sin(other_north) + np.cos(north) * np.cos(other_north) * np.cos(eastward)
        return np.asarray(np.degrees(np.arccos(cosine.clip(-1, 1))))

    def bearings_to(self, other: "Places") -> Floats:
        """The bearings in degrees from north, on setting out along the great circle."""
        start = np.radians(self.north)
        end = np.radians(other.north)
        eastward = np.radians(other.east - self.east)
        east = np.sin(eastward) * np.cos(end)
        north = np.cos(start) * np.sin(end) - np.sin(start) * np.cos(end) * np.cos(eastward)
        return np.asarray(np.degrees(np.arctan2(east, north)))

    def middle(self) -> tuple[float, float]:
        """The latitude and longitude of the place nearest to the others. A median fails at the date line."""
        sample = self._sample()
        distances = Places(sample.north[:, None], sample.east[:, None]).degrees_from(sample)
        nearest = distances.sum(axis=1).argmin()
        return float(sample.north[nearest]), float(sample.east[nearest])

    def zones(self) -> list[str]:
        """The time zones of these places, the commonest first. One place may keep two, as Xinjiang does."""
        import tzfpy  # it holds the world's boundaries, and few analyses need them

        sample = self._sample()
        rows_by_place = Counter(zip(sample.north.tolist(), sample.east.tolist(), strict=True))
        rows_by_zone = Counter[str]()
        for (north, east), rows in rows_by_place.items():
            for zone in tzfpy.get_tzs(east, north):
                rows_by_zone[zone] += rows
        return [zone for zone, _ in rows_by_zone.most_common()]

    def _sample(self) -> "Places":
        return self[spread(len(self.north), SAMPLED_PLACES)]


def read_degrees(table: Table, typed: str, axis: str, order_of_axes: str) -> Floats:
    """The "latitude" or "longitude" of each row, from a column or a typed number.

    `order_of_axes` is the sentence that tells the user which comes first, should they seem swapped.
    """
    degrees = read_numbers(table, typed, _read_coordinate)
    if np.isnan(degrees).all():
        raise InputError(
            f"{quoted(typed)} gives no {axis}. Give decimal degrees, such as -7.5, or a column of them."
        )
    largest = 90 if axis == "latitude" else 360
    is_impossible = np.abs(degrees) > largest
    if is_impossible.any():
        first = int(is_impossible.argmax())
        if is_impossible.sum() < np.count_nonzero(~np.isnan(degrees)) / 2:
            way_out = f"Correct it, in {table.row_name(first)}."
        elif abs(degrees[first]) > 360:
            way_out = "It may be in metres: convert it to degrees."
        else:
            way_out = f"The two may be swapped. {order_of_axes}"
        raise InputError(f"No {axis} can be {degrees[first]:g}, as in {quoted(typed)}. {way_out}")
    # Some count the longitude on to 360.
    return np.where(np.abs(degrees) > 180, (degrees + 180) % 360 - 180, degrees)


def read_numbers(table: Table, typed: str, read_cell: Callable[[str], float]) -> Floats:
    """A number or NaN for each row, from a column or a typed value. `read_cell` reads those not plain."""
    if column := table.find(typed):
        numbers = plain_numbers(table.columns[column])
        unread = np.flatnonzero(np.isnan(numbers))
        cells, codes = distinct(pick(table.columns[column], unread))
        numbers[unread] = np.array([read_cell(cell) for cell in cells])[codes]
    else:
        numbers = np.full(len(table.rows), read_cell(typed))
    return np.where(np.isin(numbers, NO_DATA), np.nan, numbers)


def _read_coordinate(cell: str) -> float:
    """Reads the likes of "-7.5", "7.5 W" and "7°30'W"."""
    text = cleaned(cell)
    is_south_or_west = text.endswith(("s", "w"))
    text = re.sub(r" ?[nsew]$", "", text)
    degrees = to_float(text) if is_number(text) else marked_degrees(text)
    if degrees is None:
        return math.nan
    return -abs(degrees) if is_south_or_west else degrees


def remark_on_strays(table: Table, places: Places, is_used: Bools) -> str:
    """A warning if any of the rows in use lie far from the rest, or else nothing."""
    north, east = places[is_used].middle()
    distances = places.degrees_from(Places.at(north, east))
    usual_distance = float(np.quantile(distances[is_used], 0.5, method="lower"))
    strays = np.flatnonzero(is_used & (distances > max(STRAY_DEGREES, STRAY_FACTOR * usual_distance)))
    if len(strays) == 0:
        return ""
    first = int(strays[0])
    mirror_images = Places(np.array([-north, north, -north]), np.array([east, -east, -east]))
    has_lost_a_minus = mirror_images.degrees_from(places[strays[:1]]).min() < distances[first] / 3
    advice = "A minus may have been lost." if has_lost_a_minus else "Check that it is right."
    return (
        f"The place of {counted(len(strays), 'row')} lies far from the rest, from {table.row_name(first)} "
        f"on: latitude {places.north[first]:g} and longitude {places.east[first]:g}, against {north:g} and "
        f"{east:g}. {advice}"
    )
