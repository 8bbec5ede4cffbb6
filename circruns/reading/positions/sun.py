"""Where the sun stands, and a table's times by it. Moments are hours of UTC from the start of day 0.

Astral gives the sun's path, once for each day. Its own sunrise takes one place and day at a time, which for
many cameras would take a hundred times as long.
"""

from dataclasses import dataclass
from itertools import permutations

import numpy as np
from astral.julian import julianday_to_juliancentury
from astral.sun import eq_of_time, sun_declination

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

DAY_0 = 1_721_424.5  # as a Julian day
# Heights of the sun's centre. The first allows for its size and for refraction.
HORIZON, CIVIL_TWILIGHT = -0.833, -6.0

LIGHTS = ("day", "twilight", "night")
SIDES = ("latitude", "longitude")
ORDER = "The latitude comes first, and then the longitude."
FAR = 20  # degrees from the town that the zone is named after
TIME_WORDS = MEANINGS["time"] | MEANINGS["hour"]


class Sky:
    def __init__(self, moments: Floats, latitudes: Floats, longitudes: Floats) -> None:
        self.moments, self._ahead = moments, longitudes / 15
        self._sine, self._cosine = np.sin(np.radians(latitudes)), np.cos(np.radians(latitudes))
        days = np.unique(np.unique(moments // 24)[:, None] + np.arange(-2, 4))
        centuries = [julianday_to_juliancentury(DAY_0 + day) for day in days.tolist()]
        self._starts = 24 * days
        self._declinations = np.radians(list(map(sun_declination, centuries)))
        self._leads = np.array(list(map(eq_of_time, centuries))) / 60

    def _path(self, moments: Floats) -> tuple[Floats, Floats, Floats]:
        """The sine of the sun's height is the first plus the second times the cosine of its hour angle. The
        third is how far a sundial is ahead of UTC.
        """
        declination = np.interp(moments, self._starts, self._declinations)
        ahead = self._ahead + np.interp(moments, self._starts, self._leads)
        return self._sine * np.sin(declination), self._cosine * np.cos(declination), ahead

    @property
    def heights(self) -> Floats:
        middle, swing, ahead = self._path(self.moments)
        return np.asarray(
            np.degrees(np.arcsin((middle - swing * np.cos((self.moments + ahead) * np.pi / 12)).clip(-1, 1)))
        )

    def crossing(self, days_on: Floats | int, side: Floats | int) -> Floats:
        """Sunrise (side −1) or sunset (+1), so many days after each moment's own; NaN if there is none."""
        noon = 24 * ((self.moments + self._ahead) // 24 + days_on) + 12
        found = noon - self._ahead + 6 * side
        for _ in range(2):
            middle, swing, ahead = self._path(found)
            cosine = (np.sin(np.radians(HORIZON)) - middle) / np.maximum(swing, 1e-12)
            found = noon - ahead + side * np.arccos(cosine.clip(-1, 1)) * 12 / np.pi
        return np.where(np.abs(cosine) < 1, found, np.nan)

    @property
    def sun_times(self) -> Floats:
        """With sunrise at 6 and sunset at 18, and evenly between them (Nouvellet and others 2012)."""
        now, rise, sets = self.moments, self.crossing(0, -1), self.crossing(0, 1)
        is_early = now < rise
        beyond = self.crossing(np.where(is_early, -1.0, 1.0), np.where(is_early, 1.0, -1.0))
        dusk, dawn = np.where(is_early, beyond, sets), np.where(is_early, rise, beyond)
        by_day, by_night = 6 + 12 * (now - rise) / (sets - rise), 18 + 12 * (now - dusk) / (dawn - dusk)
        return np.asarray(np.where(is_early | (now > sets), by_night, by_day) % 24)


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
    places = _places(table, recipe.sun)
    have_no_fix = places.have_no_fix & any(map(table.find, recipe.sun))
    known = places.are_known & ~have_no_fix & ~np.isnan(hours)
    zones, zone = places[known].zones(), zone_of(recipe, Notes())
    moments = utc_moments(table, column, hours, recipe, notes, read_zone(zones[0]) if zones else None)
    known &= ~np.isnan(moments)
    times, light = np.full(len(hours), np.nan), np.full(len(hours), -1)
    if known.any():
        if str(zone) not in zones:
            _check_place(places[known].middle(), str(zone))
        remarks = remark_on_strays(table, places, known), remark_on_zone(zone, zones, moments[known])
        notes.guesses += filter(None, remarks)
        sky = Sky(moments[known], places.north[known], places.east[known])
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
    skips = np.select([have_no_fix, ~known, np.isnan(times)], [Skip.NO_FIX, Skip.NO_PLACE, Skip.NO_SUN], KEPT)
    return ByTheSun(times, light, skips)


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


def _places(table: Table, typed: tuple[str, ...]) -> Places:
    for text, (axis, other) in zip(typed, permutations(SIDES), strict=True):
        if (column := table.find(text)) and words_of(column) & AXES[other]:
            raise InputError(f"{quoted(column)} was given as the {axis}. {ORDER}")
    return Places(*(read_degrees(table, text, axis, ORDER) for text, axis in zip(typed, SIDES, strict=True)))


def _check_place(place: tuple[float, float], zone: str) -> None:
    """Refuses coordinates that would lie in the zone if they were swapped, or had other signs."""
    if zone not in zone_places():
        return
    town, (north, east) = Places.at(*zone_places()[zone]), place
    apart = Places.at(*place).degrees_from(town)
    for meant in ((east, north), (north, -east), (-north, east), (-north, -east)):
        if apart >= FAR and Places.at(*meant).degrees_from(town) < apart / 3:
            raise InputError(
                f"Latitude {north:g} and longitude {east:g} lie far from {zone}, unlike {meant[0]:g} and "
                f"{meant[1]:g}. The latitude comes first, and south and west are negative. If the clock did "
                "keep that zone’s time, give the zone as an offset, such as UTC+01:00."
            )


def sun_choices(table: Table, column: str, place: tuple[str, str] | None = None) -> dict[str, object]:
    """For sun time at this place, or at the table's own coordinates, with the zone there. Or nothing."""
    found = [next((p.name for p in table.profiles.values() if p.words & AXES[axis]), "") for axis in SIDES]
    typed = place or (found[0], found[1])
    try:
        places = _places(table, typed)
    except InputError:
        return {"sun": place} if place else {}
    if column in table.columns and offsets_of(column, table.columns[column]) is not None:
        return {"sun": typed}
    zones = places[places.are_known & ~places.have_no_fix].zones()
    if zones:
        return {"sun": typed, "zone": zones[0]}
    return {"sun": place} if place else {}
