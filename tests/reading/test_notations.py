"""Dates, times and time zones as they are written in cells."""

import calendar
from itertools import product

import pytest

from circruns.reading.notations.kinds import kind_of
from tests.analysis.studies import doubts, table
from tests.reading.files import column, dataset, groups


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
