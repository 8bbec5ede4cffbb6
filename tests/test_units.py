"""How positions, distances and ticks are written."""

import math

import pytest

from circruns.units import Scale


@pytest.mark.parametrize(
    ("unit", "period", "value", "written"),
    [
        ("month", 12, 9, "Oct"),
        ("month", 12, 9.3, "25 Oct"),
        ("month", 12, 11.5, "1 Jan"),
        ("weekday", 7, 0.25, "Mon 18:00"),
    ],
)
def test_between_months_are_dates(unit, period, value, written):
    assert Scale(unit, period).position(value / period) == written


@pytest.mark.parametrize(
    ("scale", "written"),
    [(Scale(), "0°"), (Scale("hours", 24), "00:00"), (Scale("date", 366), "1 Jan")],
)
def test_a_position_that_rounds_to_the_full_circle_is_zero(scale, written):
    assert scale.position(0.99999) == written


def test_a_change_has_a_sign_unless_it_is_written_as_zero():
    assert [Scale().change(value) for value in (40, -40, -0.01)] == ["+40°", "−40°", "0°"]


def test_the_top_is_north_only_for_plain_bearings():
    assert Scale().ticks()[0] == (0, "N")
    assert Scale().ticks(north=False)[0] == (0, "0°")
    assert Scale(is_relative=True).ticks()[0] == (0, "0°")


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
