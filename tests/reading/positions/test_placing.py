"""The position that each notation gives, and the reason for each cell that gives none."""

import math

import pytest

from tests.reading.samples import column, dataset

PI = math.pi


@pytest.mark.parametrize(
    ("header", "unit", "cells"),
    [
        (
            "x",
            "degrees",
            {"−30": -30, "+45": 45, "10,5°": 10.5, "20 deg": 20, "1.5e2": 150, "90º": 90, "-99": -99},
        ),
        ("x", "degrees", {"10°30'": 10.5, "-10° 30′ 36″": -10.51, "20d15m0s": 20.25, "045°T": 45}),
        ("x", "degrees", {"N30E": 30, "S 30 E": 150, "s30°w": 210, "N 10°30' W": 349.5, "N135E": 135}),
        ("x", "degrees", {"100": 100, "200": 200, "NW": 315, "'45": 45, '="050"': 50, "１２０": 120}),
        ("x", "radians", {"-3.1": -3.1, "0.5": 0.5, "6.2": 6.2}),
        ("x", "radians", {"pi/2": PI / 2, "3π/4": 3 * PI / 4, "-pi": -PI, "1.5 rad": 1.5}),
        ("angle (deg)", "degrees", {"0.5": 0.5, "6.2": 6.2}),
        ("x", "compass", {"n": 0, "N.E.": 45, "south-southwest": 202.5, "North West": 315, "NbE": 11.25}),
        ("x", "compass", {"NO": 45, "O": 90, "SW": 225, "Nordwest": 315}),
        ("x", "compass", {"NO": 315, "O": 270, "SE": 135}),
        (
            "x",
            "hours",
            {"6:30": 6.5, "06:30:36": 6.51, "12 am": 0, "12:30 p.m.": 12.5, "7pm": 19, "noon": 12},
        ),
        (
            "x",
            "hours",
            {"19H 53M 1S": 19 + 53 / 60 + 1 / 3600, "6h30": 6.5, "30M 0S": 0.5, "0630h": 6.5, "6.5 h": 6.5},
        ),
        ("x", "hours", {"0630": 6.5, "1215": 12.25, "0005": 5 / 60}),
        ("time", "hours", {"630": 6.5, "2345": 23.75, "15": 0.25}),
        ("time", "hours", {"063036": 6.51, "234500": 23.75}),
        ("Uhrzeit", "hours", {"6,5": 6.5, "23,75": 23.75}),
        ("time", "hours", {"0.25": 6, "0.270833333": 6.5}),
        ("x", "date", {"2023-03-01": 60, "2024-03-01": 60, "2024/02/29": 59, "28 Feb 2023": 58}),
        (
            "x",
            "date",
            {"Jan 2nd, 2020": 1, "14-Jun-16": 165, "3. März 2021": 62, "12.vi.1998": 163, "Dec 31": 365},
        ),
        ("x", "date", {"01/02/23": 1, "12/25/23": 359}),
        ("x", "date", {"01.02.2023": 31, "03.04.2023": 93}),
        ("x", "date", {"2023-01-02 00:00:00": 1, "2023-03-01 00:00:00": 60}),
        ("day of year", "date", {"1": 0, "59": 58, "60": 60, "365": 365}),
        ("date", "date", {"20230301": 60, "45352": 60}),
        ("minutes since midnight", "hours", {"390": 6.5, "1425": 23.75}),
        ("x", "hours", {"ZT8": 8, "ZT 20.5": 20.5}),
        ("bearing (mils)", "custom", {"1600": 1600, "6000": 6000}),
        ("x", "compass", {"ZO": 135, "Z": 180, "NW": 315, "N-facing": 0}),
        ("x", "month", {"jan": 0, "Sept.": 8, "December": 11, "Mai": 4}),
        ("month", "month", {"1": 0, "12": 11}),
        ("x", "weekday", {"Mon": 0, "tues": 1, "Sunday": 6}),
        ("weekday", "weekday", {"1": 0, "7": 6, "0": 6}),
    ],
)
def test_notations(header, unit, cells):
    found = dataset(column(header, cells))
    assert (found.scale.unit, found.skipped(("one",))) == (unit, [])
    assert found.values("one") == pytest.approx(list(cells.values()))


@pytest.mark.parametrize(
    ("options", "cells"),
    [
        (
            {"unit": "hours"},
            {"2024-06-01T23:30:00+02:00": 23.5, "6/1/2024 1:30 PM": 13.5, "2024:06:01 06:30:00": 6.5},
        ),
        ({"unit": "date"}, {"2024-03-01T23:30:00-08:00": 60, "14 June 2016 06:30": 165}),
        (
            {"unit": "hours"},
            {"02May2023:05:30:00": 5.5, "Tue May 02 04:30:00 2023": 4.5, "202305020130": 1.5},
        ),
        ({"unit": "date"}, {"06:46:00 01-Mar-2023": 60, "Tue Jan 02 04:35:00 2024": 1, "2023-060": 60}),
        ({"unit": "hours"}, {"2024-06-01T23:30:00+02:00": 23.5, "2024-06-01T01:15:00-08:00": 1.25}),
        ({"unit": "hours"}, {"06:30:36": 6.51, "24:00:00": 24, "7:15": 7.25}),
        ({"unit": "hours"}, {"06:30": 6.5, "23:45": 23.75}),
        ({"unit": "month"}, {"2024-03-01": 2, "25/12/2024": 11}),
        ({"unit": "weekday"}, {"2024-03-01": 4, "2024-03-03 10:00": 6}),
        ({"date_order": "mdy"}, {"01/02/2023": 1, "03/04/2023": 63}),
        ({"unit": "hours", "clock": "h.mm"}, {"6.30": 6.5, "23.45": 23.75}),
        ({"unit": "degrees"}, {"10:30": 10.5, "200:15:00": 200.25}),
        ({"period": 29.53}, {"1.5": 1.5, "30": 30}),
    ],
)
@pytest.mark.parametrize("copies", [1, 1500])  # long columns take a vectorised path
def test_notations_that_are_chosen(options, cells, copies):
    found = dataset(column("x", list(cells) * copies), **options)
    assert found.values("one") == pytest.approx(list(cells.values()) * copies)


@pytest.mark.parametrize(
    ("good", "bad", "reason"),
    [
        ("100", "", "blank"),
        ("100", "#N/A", "missing"),
        ("100", "-9999", "code"),
        ("100", "999", "code"),
        ("100", "-99", "code"),
        ("100", "3O", "unreadable"),
        ("100", "inf", "unreadable"),
        ("100", "120?", "unreadable"),
        ("100", "10°75'", "impossible"),
        ("06:30", "25:10", "impossible"),
        ("06:30", "10:61", "impossible"),
        ("06:30", "2024-06-04", "no time"),
        ("0630", "0675", "impossible"),
        ("2023-05-01", "2023-02-29", "impossible"),
    ],
)
def test_skipped_cells_are_listed_with_row_and_reason(good, bad, reason):
    found = dataset(column("x", [good] * 4 + [bad]))
    [skipped] = found.skipped(("one",))
    assert (skipped.row, skipped.value, len(found.values("one"))) == (6, bad, 4)
    assert reason in skipped.reason
