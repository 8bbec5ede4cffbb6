"""A table's times by the sun, at one place or at each row's own."""

import math
import re
from dataclasses import dataclass

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.errors import InputError
from circruns.reading.layout.table import Table
from circruns.reading.notations.angles import marked_degrees, to_float
from circruns.reading.notations.kinds import cleaned, is_number
from circruns.reading.notations.vocabulary import MEANINGS, word_set, words_of
from circruns.reading.notations.zones import degrees_apart, nearest_zone, offsets_of, zone_places
from circruns.reading.notes import Notes
from circruns.reading.positions.clocks import label_of, utc_moments, zone_of
from circruns.reading.positions.notation import settle_notation
from circruns.reading.positions.placing import KEPT, Skip, read_positions
from circruns.reading.texts import distinct
from circruns.recipe import Recipe
from circruns.references import NOUVELLET
from circruns.wording import quoted

LIGHTS = ("day", "twilight", "night")
AXES = {
    "latitude": word_set("lat latitude latitud breite"),
    "longitude": word_set("lon long lng longitude longitud"),
}
FAR = 20  # degrees from the town that the zone is named after
TIME_WORDS = MEANINGS["time"] | MEANINGS["hour"]


@dataclass(frozen=True, eq=False)
class ByTheSun:
    """For each row. `light` is its place in `LIGHTS`, or −1."""

    times: Floats
    light: Ints
    skips: Ints


def by_the_sun(table: Table, column: str, hours: Floats, recipe: Recipe, notes: Notes) -> ByTheSun:
    """`hours` are the column's times as written."""
    from circruns.reading.positions.sun import CIVIL_TWILIGHT, HORIZON, Sky

    if recipe.sun is None:
        raise InputError("Day and night need a place. Give its latitude and longitude (--sun LAT LON).")
    latitudes, longitudes = (
        _coordinates(table, typed, axis) for typed, axis in zip(recipe.sun, AXES, strict=True)
    )
    moments, zone = utc_moments(table, column, hours, recipe, notes), zone_of(recipe, Notes())
    times, light = np.full(len(hours), np.nan), np.full(len(hours), -1)
    if (known := ~np.isnan(moments + latitudes + longitudes)).any():
        _check_place((float(np.median(latitudes[known])), float(np.median(longitudes[known]))), str(zone))
        sky = Sky(moments[known], latitudes[known], longitudes[known])
        times[known], light[known] = sky.sun_times, np.digitize(sky.heights, (HORIZON, CIVIL_TWILIGHT))
    place = (
        "each record’s coordinates"
        if any(map(table.find, recipe.sun))
        else "latitude {}, longitude {}".format(*recipe.sun)
    )
    clock = f" ({label_of(zone)} clock)" if zone else ""
    notes.facts.append(f"Sun time puts sunrise at 06:00 and sunset at 18:00, at {place}{clock}.")
    notes.methods.append(
        f"Times were converted to sun time ({NOUVELLET}), which puts sunrise at 06:00 and sunset at 18:00, "
        f"using {place}{clock}."
    )
    return ByTheSun(times, light, np.select([~known, np.isnan(times)], [Skip.NO_PLACE, Skip.NO_SUN], KEPT))


def is_time_in_radians(column: str, unit: str | None) -> bool:
    return unit == "radians" and bool(words_of(column) & TIME_WORDS)


def light_of_column(table: Table, column: str, recipe: Recipe) -> Ints:
    is_radians = table.profiles[column].meaning == "radians"
    reading = Recipe(
        unit="radians" if is_radians else "hours", clock=recipe.clock if column == recipe.values else None
    )
    notation = settle_notation([table.profiles[column]], [table.columns[column]], reading, Notes())
    positions, skips = read_positions(table.columns[column], notation, Notes())
    if not (skips == KEPT).any():
        raise InputError(
            f"{quoted(column)} holds no times of day, so it has no light. Choose a column of times."
        )
    hours = np.where(skips == KEPT, positions * 24 / notation.scale.full_period, np.nan)
    return by_the_sun(table, column, hours, recipe, Notes()).light


def _coordinates(table: Table, typed: str, axis: str) -> Floats:
    column, limit = table.find(typed), 90 if axis == "latitude" else 360
    if column and any(words_of(column) & words for other, words in AXES.items() if other != axis):
        raise InputError(
            f"{quoted(column)} was given as the {axis}. Give the latitude first, and then the longitude."
        )
    cells, codes = (
        distinct(table.columns[column]) if column else ([typed], np.zeros(len(table.rows), dtype=np.int64))
    )
    degrees = np.array(list(map(_degrees, cells)))
    if np.isnan(degrees).all():
        raise InputError(
            f"{quoted(typed)} gives no {axis}. Give decimal degrees, such as -7.5, or a column of them."
        )
    if (largest := degrees[np.nanargmax(np.abs(degrees))]) and abs(largest) > limit:
        cause = (
            "It may be in metres: convert it to degrees." if abs(largest) > 360 else "The two may be swapped."
        )
        raise InputError(
            f"No {axis} can be {largest:g}, as in {quoted(typed)}. {cause} The latitude comes first."
        )
    return np.asarray(degrees if axis == "latitude" else (degrees + 180) % 360 - 180)[codes]


def _degrees(cell: str) -> float:
    text, side = re.fullmatch(r"(?s)(.*?) ?([nsew]?)", cleaned(cell)).groups()  # type: ignore[union-attr]
    value = to_float(text) if is_number(text) else marked_degrees(text)
    return (
        math.nan if value is None or value in (-999, -9999) else -abs(value) if side in ("s", "w") else value
    )


def _check_place(place: tuple[float, float], zone: str) -> None:
    if (town := zone_places().get(zone)) is None or (apart := degrees_apart(place, town)) < FAR:
        return
    north, east = place
    for meant in ((east, north), (north, -east), (-north, east), (-north, -east)):
        if degrees_apart(meant, town) < apart / 3:
            raise InputError(
                f"Latitude {north:g} and longitude {east:g} lie far from {zone}, unlike {meant[0]:g} and "
                f"{meant[1]:g}. The latitude comes first, and south and west are negative. If the clock did "
                "keep that zone’s time, give the zone as an offset, such as UTC+01:00."
            )


def sun_choices(table: Table, column: str, place: tuple[str, str] | None = None) -> dict[str, object]:
    """For sun time at this place, or at the table's own coordinates, with the likeliest zone. Or nothing."""
    found = [
        next((p.name for p in table.profiles.values() if p.words & words), "") for words in AXES.values()
    ]
    typed = place or (found[0], found[1])
    try:
        north, east = (
            float(np.nanmedian(_coordinates(table, *each))) for each in zip(typed, AXES, strict=True)
        )
    except InputError:
        return {"sun": place} if place else {}
    has_offsets = column in table.columns and offsets_of(table.columns[column]) is not None
    return {"sun": typed} | ({} if has_offsets else {"zone": nearest_zone((north, east))})
