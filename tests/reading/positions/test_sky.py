"""Sunrise and sunset, against published tables."""

from datetime import datetime

import numpy as np
import pytest

from circruns.reading.positions.sky import SUNRISE, SUNSET, Sky


def hours(text):
    moment = datetime.fromisoformat(text)
    return 24 * moment.toordinal() + moment.hour + moment.minute / 60


# In UTC, from the tables of timeanddate.com as the tests of Organic Maps quote them.
@pytest.mark.parametrize(
    ("north", "east", "rise", "sets"),
    [
        (-34.6076, -58.4381, "2015-03-08 09:48", "2015-03-08 22:23"),  # Buenos Aires
        (47.5975, -122.3346, "2015-05-09 12:41", "2015-05-10 03:32"),  # Seattle
        (64.1205, -21.8094, "2015-05-09 04:34", "2015-05-09 22:15"),  # Reykjavik
        (35.7158, 139.7439, "2015-09-11 20:22", "2015-09-12 08:56"),  # Tokyo
        (64.7222, 177.4991, "2015-12-24 22:17", "2015-12-25 02:03"),  # Anadyr, west of the date line
        (52.9333, -168.8641, "2015-12-25 19:29", "2015-12-26 03:04"),  # Nikolski, east of it
        (1.9288, -157.4947, "2015-07-01 16:28", "2015-07-02 04:41"),  # Kiritimati
    ],
)
def test_sunrise_and_sunset_are_within_two_minutes_of_a_table(north, east, rise, sets):
    moments = np.array([hours(rise), hours(sets)])
    sky = Sky(moments, np.full(2, north), np.full(2, east))
    found = np.array([sky.crossing(0, SUNRISE)[0], sky.crossing(0, SUNSET)[1]])
    assert np.abs(np.round(60 * (found - moments))).max() <= 2  # to the minute, as the table is
