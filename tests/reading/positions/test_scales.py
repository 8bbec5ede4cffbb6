"""Positions and spans are written in the unit that was read."""

import math

import pytest

from circruns.units import Scale


@pytest.mark.parametrize(
    ("scale", "fraction", "position", "span"),
    [
        (Scale(), 0.25, "90°", "90°"),
        (Scale(), 0.99999, "0°", "360°"),
        (Scale(axial=True), 0.25, "45°", "45°"),
        (Scale("compass"), 0.125, "NE", "45°"),
        (Scale("radians", math.tau), 0.5, "3.142 rad", "3.142 rad"),
        (Scale("hours", 24), 6.5 / 24, "06:30", "6 h 30 min"),
        (Scale("date", 366), 59 / 366, "29 Feb", "59 days"),
        (Scale("month", 12), 11.8 / 12, "10 Jan", "11.8 months"),
        (Scale("weekday", 7), 2 / 7, "Wed", "2 days"),
        (Scale("custom", 29.5), 0.5, "14.75", "14.75"),
    ],
)
def test_results_speak_the_unit(scale, fraction, position, span):
    assert (scale.position(fraction), scale.span(fraction)) == (position, span)
