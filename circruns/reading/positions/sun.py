"""A table's times by the sun: as sun time, and as day, twilight or night."""

from dataclasses import dataclass
from datetime import tzinfo

import numpy as np

from circruns.arrays import Floats, Ints
from circruns.errors import InputError
from circruns.literature import NOUVELLET
from circruns.reading.layout.table import Table
from circruns.reading.notations.vocabulary import MEANINGS, words_of
from circruns.reading.notations.zones import offsets_of, read_zone, zone_places
from circruns.reading.notes import Notes
from circruns.reading.positions.clocks import label_of, remark_on_zone, utc_moments, zone_of
from circruns.reading.positions.notation import settle_notation
from circruns.reading.positions.places import Places, read_degrees, remark_on_strays
from circruns.reading.positions.placing import KEPT, Skip, read_positions
from circruns.reading.roles.points import AXES
from circruns.recipe import Recipe
from circruns.wording import quoted

LIGHTS = ("day", "twilight", "night")
NO_LIGHT = -1  # in place of an index into LIGHTS
ORDER_OF_AXES = "The latitude comes first, and then the longitude."
FAR_FROM_ZONE = 20  # degrees from the town that the zone is named after
TIME_WORDS = MEANINGS["time"] | MEANINGS["hour"]


@dataclass(frozen=True, eq=False)
class ByTheSun:
    """For each row of a table: its sun time in hours, its index in `LIGHTS`, and its `Skip`."""

    times: Floats
    light: Ints
    skips: Ints


def by_the_sun(table: Table, column: str, hours: Floats, recipe: Recipe, notes: Notes) -> ByTheSun:
    """Converts the `hours` that are written in a column, at the place and on the clock of the recipe."""
    from circruns.reading.positions.sky import CIVIL_TWILIGHT, HORIZON, Sky  # few analyses need Astral

    if recipe.sun is None:
        raise InputError("Day and night need a place. Give its latitude and longitude (--sun LAT LON).")
    places = _read_places(table, recipe.sun)
    is_from_columns = any(table.find(typed) for typed in recipe.sun)
    have_no_fix = places.have_no_fix & is_from_columns  # to type 0, 0 is to mean it
    is_known = places.are_known & ~have_no_fix & ~np.isnan(hours)
    local_zones = places[is_known].zones()
    zone = zone_of(recipe)
    local_zone = read_zone(local_zones[0]) if local_zones else None
    moments = utc_moments(table, column, hours, recipe, notes, local_zone)
    is_known &= ~np.isnan(moments)

    times = np.full(len(hours), np.nan)
    light = np.full(len(hours), NO_LIGHT)
    if is_known.any():
        if str(zone) not in local_zones:
            _check_order_and_signs(places[is_known], str(zone))
        if remark := remark_on_strays(table, places, is_known):
            notes.guesses.append(remark)
        if remark := remark_on_zone(zone, local_zones, moments[is_known]):
            notes.guesses.append(remark)
        sky = Sky(moments[is_known], places.north[is_known], places.east[is_known])
        times[is_known] = sky.sun_times
        light[is_known] = np.digitize(sky.heights, (HORIZON, CIVIL_TWILIGHT))

    _note_conversion(None if is_from_columns else recipe.sun, zone, notes)
    skips = np.select(
        [have_no_fix, ~is_known, np.isnan(times)], [Skip.NO_FIX, Skip.NO_PLACE, Skip.NO_SUN], default=KEPT
    )
    return ByTheSun(times, light, skips)


def _read_places(table: Table, typed: tuple[str, ...]) -> Places:
    """The place of each row. The latitude and the longitude are each `typed` as a number or a column."""
    latitude, longitude = typed
    for text, axis, other_axis in ((latitude, "latitude", "longitude"), (longitude, "longitude", "latitude")):
        column = table.find(text)
        if column and words_of(column) & AXES[other_axis]:
            raise InputError(f"{quoted(column)} was given as the {axis}. {ORDER_OF_AXES}")
    return Places(
        north=read_degrees(table, latitude, "latitude", ORDER_OF_AXES),
        east=read_degrees(table, longitude, "longitude", ORDER_OF_AXES),
    )


def _check_order_and_signs(places: Places, zone: str) -> None:
    """Refuses coordinates that would lie in the zone if they were swapped, or had other signs."""
    if zone not in zone_places():
        return
    town = Places.at(*zone_places()[zone])
    north, east = places.middle()
    distance = Places.at(north, east).degrees_from(town)
    if distance < FAR_FROM_ZONE:
        return
    for other_north, other_east in ((east, north), (north, -east), (-north, east), (-north, -east)):
        if Places.at(other_north, other_east).degrees_from(town) < distance / 3:
            raise InputError(
                f"Latitude {north:g} and longitude {east:g} lie far from {zone}, unlike {other_north:g} and "
                f"{other_east:g}. The latitude comes first, and south and west are negative. If the clock "
                "did keep that zone’s time, give the zone as an offset, such as UTC+01:00."
            )


def _note_conversion(typed_place: tuple[str, ...] | None, zone: tzinfo | None, notes: Notes) -> None:
    if typed_place:
        latitude, longitude = typed_place
        place = f"latitude {latitude}, longitude {longitude}"
    else:
        place = "each record’s coordinates"
    clock = f" ({label_of(zone)} clock)" if zone else ""
    notes.facts.append(f"Sun time puts sunrise at 06:00 and sunset at 18:00, at {place}{clock}.")
    notes.methods.append(
        f"Times were converted to sun time ({NOUVELLET}), which puts sunrise at 06:00 and sunset at 18:00, "
        f"using {place}{clock}."
    )


def light_of_column(table: Table, column: str, recipe: Recipe) -> Ints:
    """Each row's index in `LIGHTS`, by a column of times that need not be the values."""
    profile = table.profiles[column]
    cells = table.columns[column]
    choices = Recipe(
        unit="radians" if profile.meaning == "radians" else "hours",
        clock=recipe.clock if column == recipe.values else None,
    )
    notation = settle_notation([profile], [cells], choices, Notes())
    positions, skips = read_positions(cells, notation, Notes())
    if not (skips == KEPT).any():
        raise InputError(
            f"{quoted(column)} holds no times of day, so it has no light. Choose a column of times."
        )
    hours = np.where(skips == KEPT, positions * 24 / notation.scale.full_period, np.nan)
    return by_the_sun(table, column, hours, recipe, Notes()).light


def is_time_in_radians(column: str, unit: str | None) -> bool:
    """Whether a column that is read as radians is headed like "time_rad"."""
    return unit == "radians" and bool(words_of(column) & TIME_WORDS)


def sun_choices(table: Table, column: str, place: tuple[str, str] | None = None) -> dict[str, object]:
    """The fields of the recipe that put a column in sun time: the place, and the zone there if it is needed.

    With no `place`, the table's own coordinates are taken. If it has none that serve, there are no choices.
    """
    typed = place or (_column_of_axis(table, "latitude"), _column_of_axis(table, "longitude"))
    place_alone: dict[str, object] = {"sun": place} if place else {}
    try:
        places = _read_places(table, typed)
    except InputError:
        return place_alone
    stamps_name_their_zone = column in table.columns and offsets_of(column, table.columns[column]) is not None
    if stamps_name_their_zone:
        return {"sun": typed}
    zones = places[places.are_known & ~places.have_no_fix].zones()
    return {"sun": typed, "zone": zones[0]} if zones else place_alone


def _column_of_axis(table: Table, axis: str) -> str:
    return next((column.name for column in table.profiles.values() if column.words & AXES[axis]), "")
