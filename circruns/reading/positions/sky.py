"""Where the sun stands at given moments and places. Moments are hours of UTC from the start of day 0.

Astral gives the sun's path, once for each day. Its own sunrise takes one place and day at a time, which for
many cameras would take a hundred times as long.
"""

from typing import NamedTuple

import numpy as np
from astral.julian import julianday_to_juliancentury
from astral.sun import eq_of_time, sun_declination

from circruns.arrays import Floats

DAY_0 = 1_721_424.5  # as a Julian day; it is the day before Python's first date
DEGREES_PER_HOUR = 15

# Heights of the sun's centre, in degrees.
HORIZON = -0.833  # which allows for its size and for refraction
CIVIL_TWILIGHT = -6.0

SUNRISE, SUNSET = -1, 1  # the side of noon on which each lies


class SunPath(NamedTuple):
    """The sun's daily circle. The sine of its height is `middle` + `swing` × the cosine of its hour angle."""

    middle: Floats
    swing: Floats
    sundial_lead: Floats  # the hours by which a sundial is ahead of UTC


class Sky:
    """The sun as seen at each moment from that moment's own place."""

    def __init__(self, moments: Floats, latitudes: Floats, longitudes: Floats) -> None:
        self._moments = moments
        self._meridian_lead = longitudes / DEGREES_PER_HOUR
        self._sin_latitude = np.sin(np.radians(latitudes))
        self._cos_latitude = np.cos(np.radians(latitudes))
        # Enough days on either side for the sunset before each moment, and the sunrise after it.
        days = np.unique(np.unique(moments // 24)[:, None] + np.arange(-2, 4))
        centuries = [julianday_to_juliancentury(DAY_0 + day) for day in days.tolist()]
        self._midnights = 24 * days
        self._declinations = np.radians([sun_declination(century) for century in centuries])
        self._equation_of_time = np.array([eq_of_time(century) for century in centuries]) / 60

    @property
    def heights(self) -> Floats:
        """The sun's height above the horizon, in degrees."""
        path = self._path(self._moments)
        angle_since_midnight = (self._moments + path.sundial_lead) * np.pi / 12
        sine = path.middle - path.swing * np.cos(angle_since_midnight)
        return np.asarray(np.degrees(np.arcsin(sine.clip(-1, 1))))

    @property
    def sun_times(self) -> Floats:
        """Hours with sunrise at 6 and sunset at 18, and evenly between them (Nouvellet and others 2012)."""
        now = self._moments
        sunrise = self.crossing(0, SUNRISE)
        sunset = self.crossing(0, SUNSET)
        is_before_sunrise = now < sunrise
        # The night began with yesterday's sunset, or else it ends with tomorrow's sunrise.
        far_end = self.crossing(
            days_later=np.where(is_before_sunrise, -1, 1), side=np.where(is_before_sunrise, SUNSET, SUNRISE)
        )
        night_begins = np.where(is_before_sunrise, far_end, sunset)
        night_ends = np.where(is_before_sunrise, sunrise, far_end)
        by_day = 6 + 12 * (now - sunrise) / (sunset - sunrise)
        by_night = 18 + 12 * (now - night_begins) / (night_ends - night_begins)
        is_night = is_before_sunrise | (now > sunset)
        return np.asarray(np.where(is_night, by_night, by_day) % 24)

    def crossing(self, days_later: Floats | int, side: Floats | int) -> Floats:
        """The moment of SUNRISE or SUNSET, so many days after each moment's own; NaN if there is none."""
        local_day = (self._moments + self._meridian_lead) // 24 + days_later
        local_noon = 24 * local_day + 12
        moment = local_noon - self._meridian_lead + 6 * side
        for _ in range(2):  # the path depends on the moment, but so little that two rounds settle both
            path = self._path(moment)
            swing = np.maximum(path.swing, 1e-12)  # it is 0 at the poles
            cos_hour_angle = (np.sin(np.radians(HORIZON)) - path.middle) / swing
            moment = (
                local_noon - path.sundial_lead + side * np.arccos(cos_hour_angle.clip(-1, 1)) * 12 / np.pi
            )
        return np.where(np.abs(cos_hour_angle) < 1, moment, np.nan)

    def _path(self, moments: Floats) -> SunPath:
        declination = np.interp(moments, self._midnights, self._declinations)
        return SunPath(
            middle=self._sin_latitude * np.sin(declination),
            swing=self._cos_latitude * np.cos(declination),
            sundial_lead=self._meridian_lead + np.interp(moments, self._midnights, self._equation_of_time),
        )
