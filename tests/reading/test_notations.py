"""Angles, dates, times and time zones as they are written in cells."""

import calendar
import datetime
import math
from itertools import product

import numpy as np
import pytest

from circruns.errors import Question
from circruns.reading.notations import angles, clock, dates, zones
from circruns.reading.notations.kinds import kind_of
from circruns.reading.notes import Notes
from circruns.reading.texts import texts
from tests.analysis.studies import doubts, table
from tests.reading.samples import column, dataset, groups


@pytest.mark.parametrize("copies", [1, 1001])
@pytest.mark.parametrize(
    ("east", "utc"),
    [("+02:00", "Z"), ("+0200", "+0000"), (" CEST", " UTC"), (" UTC+2", " GMT"), (".000+02", ".000+00")],
)
def test_stamps_on_two_clocks(east, utc, copies):
    content = column(
        "time",
        [f"2024-06-01T08:00:00{east}", f"2024-06-02T01:30:00{east}", f"2024-06-03T23:00:00{utc}"] * copies,
    )
    assert doubts(content, {"thin": 0}, unit="hours") == {"cells": {"zone": "UTC+02:00"}}
    assert [x % 24 for x in groups(content, unit="hours", zone="UTC+02:00")["one"][:3]] == [8, 1.5, 1]
    assert groups(content, unit="hours", zone="written")["one"][:3] == [8, 1.5, 23]


def test_stamps_on_one_clock_raise_nothing():
    assert (
        doubts(column("time", ["2024-06-01T08:00:00+02:00", "2024-06-12T09:10:00+02:00"]), unit="hours") == {}
    )


def test_an_iso_date_is_one_only_if_the_calendar_has_it():
    for year, month, day in product((2023, 2024), range(14), range(33)):
        exists = 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]
        written = f"{year}-{month:02d}-{day:02d}"
        assert (kind_of(written) == "date") == exists
        assert kind_of(f"{written}T23:59:59") == "stamp" or not exists


@pytest.mark.parametrize("space", [" ", "\xa0"])
@pytest.mark.parametrize(("date", "times"), [("", 1), ("13/03/2021 ", 1), ("13/03/2021 ", 600)])
def test_spanish_afternoons(space, date, times):
    cells = [f"{date}1:30:00{space}p.{space}m.", f"{date}12:15:00{space}a.{space}m."] * times
    assert groups(column("hora", cells), unit="hours")["one"] == [13.5, 0.25] * times


@pytest.mark.parametrize(
    "ending", ["+02:00 DST", " +0200 CEST", "+02:00[Europe/Berlin]", " GMT+0200 (Summer Time)"]
)
@pytest.mark.parametrize("repeats", [1, 1001])
def test_a_remark_after_the_offset(ending, repeats):
    cells = [f"2023-07-01 21:30:00{ending}", "2023-01-01 06:00:00+01:00"] * repeats
    found = dataset(table("timestamp", [[cell] for cell in cells]), unit="hours", zone="UTC", group="")
    assert list(found.values("timestamp")) == [19.5, 5] * repeats


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("-12° 30' 36\"", -12.51),
        ("12° 60'", math.nan),
        ("n30e", 30),
        ("s30e", 150),
        ("s 30° w", 210),
        ("north 30 west", 330),
        ("n135e", 135),
        ("s135e", math.nan),
    ],
)
def test_marked_degrees(text, degrees):
    assert angles.marked_degrees(text) == pytest.approx(degrees, nan_ok=True)


@pytest.mark.parametrize(
    ("text", "degrees"),
    [("n by e", 11.25), ("nbw", 348.75), ("sw by s", 213.75), ("n by s", None), ("n e", None)],
)
def test_points_between_the_sixteen(text, degrees):
    assert angles.compass_point(text) == degrees


@pytest.mark.parametrize(
    ("text", "hours"),
    [("noon", 12), ("12:30 am", 0.5), ("14:00 pm", 14), ("14:00 am", math.nan), ("6:60", math.nan)],
)
def test_times_of_day(text, hours):
    assert clock.time_of_day(text) == pytest.approx(hours, nan_ok=True)


@pytest.mark.parametrize(
    ("style", "number"),
    [
        ("minutes", 390),
        ("seconds", 23_400),
        ("hhmm", 630),
        ("hhmm", 63_000),
        ("h.mm", 6.3),
        ("fraction", 6.5 / 24),
    ],
)
def test_half_past_six_as_a_bare_number(style, number):
    assert clock.hours_of_numbers(np.array([number], dtype=float), style) == [6.5]


@pytest.mark.parametrize("text", ["20210503", "2021-123", "mon 3rd of may 2021", "2021 may 3", "3.v.21"])
def test_dates_that_leave_no_doubt(text):
    [parts] = dates.readings(text).values()
    assert dates.as_date(parts) == datetime.date(2021, 5, 3)


@pytest.mark.parametrize("number", [44_319, 20_210_503])
def test_a_date_as_a_number(number):
    assert dates.date_of_number(number) == datetime.date(2021, 5, 3)


def test_dates_in_two_orders_are_asked_about():
    with pytest.raises(Question, match="such as “13/5/2021” and “5/14/2021”"):
        dates.settle_order(["13/5/2021", "1/2/2021", "5/14/2021"], Notes())


@pytest.mark.parametrize(
    ("cells", "guess"),
    [
        (["3.5.2021", "4.6.2021"], "day first, as usual with dots"),
        (
            ["2021-01-05", "2021-02-05", "2021-12-05", "13/5/2021", "14/5/2021", "15/5/2021"],
            "may have swapped",
        ),
    ],
)
def test_dates_that_are_read_day_first_with_a_warning(cells, guess):
    notes = Notes()
    assert dates.settle_order(cells, notes) == "dmy"
    assert guess in notes.guesses[0]


@pytest.mark.parametrize(
    ("header", "offsets"),
    [
        ("timestamp_utc", [0, -3.5]),
        ("Date Time, GMT+02:00", [2, -3.5]),
        ("local time from UTC", [math.nan, -3.5]),
    ],
)
def test_a_header_gives_the_offset_of_the_cells_that_have_none(header, offsets):
    cells = texts(["2021-05-03 06:30", "2021-05-03 06:30-03:30"])
    assert zones.offsets_of(header, cells) == pytest.approx(offsets, nan_ok=True)
