"""Sun time and the light, with the places and the clocks that they rest on."""

import subprocess
import sys
import zoneinfo

import pytest
import tzfpy

from circruns import InputError
from circruns.reading.positions.sun import sun_choices
from tests.analysis.studies import compare, explore, paper_text, table
from tests.reading.samples import dataset
from tests.reference import ROOT, STUDIES

DUBLIN = {"sun": ("53.3", "-7.5"), "zone": "Europe/Dublin", "unit": "hours"}


def stamps(*cells, **choices):
    return dataset(table("timestamp", [[cell] for cell in cells]), **{"unit": "hours"} | choices)


def test_a_clock_a_day_ahead_of_its_sun():
    found = stamps(
        "2015-07-02 06:28", "2015-07-02 18:41", sun=("1.9288", "157.4947 W"), zone="Pacific/Kiritimati"
    )
    assert found.values("timestamp") == pytest.approx([6, 18], abs=2 / 60)


def test_sun_time_is_linear_through_day_and_night():
    found = stamps(
        "2015-05-09 13:24:30",
        "2015-05-09 08:59:15",
        "2015-05-10 01:23:00",
        sun=("64.12", "-21.81"),
        zone="UTC",
    )
    assert (found.values("timestamp") + 1) % 24 - 1 == pytest.approx([12, 9, 0], abs=0.06)


def test_a_named_zone_keeps_its_summer_time():
    found = stamps(
        "2022-03-27T00:59:00Z", "2022-03-27T01:00:00Z", "2022-10-30T01:30:00Z", zone="europe/dublin"
    )
    assert found.values("timestamp") == pytest.approx([59 / 60, 2, 1.5])


def test_the_skipped_and_the_repeated_hour_are_pointed_out():
    said = " ".join(
        stamps("2022-03-27 01:30", "2022-10-30 01:30", "2022-06-01 01:30", **DUBLIN).notes.guesses
    )
    assert all(f"1 time in the hour that is {kind}" in said for kind in ("skipped", "repeated"))


def test_an_abbreviation_is_a_fixed_offset_and_says_so():
    found = stamps("2022-07-01T10:00:00Z", "2022-01-01T10:00:00Z", zone="CET")
    assert list(found.values("timestamp")) == [11, 11]
    assert "UTC+01:00 all year" in found.notes.guesses[0]


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"sun": ("-7.5", "53.3")}, "latitude comes first"),
        ({"sun": ("141.5", "-38")}, "swapped"),
        ({"sun": ("5907000", "600000")}, "metres"),
        ({"sun": ("here", "1")}, "gives no latitude"),
        ({"zone": None}, "needs the time zone"),
        ({"zone": "Dublin"}, "like Europe/Dublin"),
        ({"sun": ("78.2", "15.6"), "zone": "Arctic/Longyearbyen"}, "no sunrise"),
    ],
)
def test_a_place_that_cannot_serve(choices, cause):
    with pytest.raises(InputError, match=cause):
        stamps("2021-12-20 10:00", "2021-12-21 14:00", **DUBLIN | choices).values("timestamp")


def test_the_light_is_a_column_and_each_group_has_its_shares():
    times = ["12:00", "13:00", "16:30", "23:00"]  # the sun sets at about 16:15
    content = table("species,date,time,bearing", [(s, "2021-12-21", t, 10) for s in "ab" for t in times])
    assert dataset(content, values="time", group="time:light", **DUBLIN).sizes == {
        "day": 4,
        "twilight": 2,
        "night": 2,
    }
    assert list(explore(content, values="time", group="species", **DUBLIN).description.light_shares["a"]) == [
        0.5,
        0.25,
        0.25,
    ]
    by_night = DUBLIN | {"unit": "degrees", "where": ("time:light=night",)}
    assert dataset(content, values="bearing", group="species", **by_night).sizes == {"a": 1, "b": 1}


def test_sun_time_is_recommended_where_the_seasons_differ_and_coordinates_are_at_hand():
    head, *rows = (STUDIES / "after_sunset.csv").read_text(encoding="utf-8").splitlines()
    outcome = compare("\n".join([f"{head},lat,lon", *(f"{row},53.3,-7.5" for row in rows)]), recommended=True)
    assert (outcome.settled.sun, outcome.settled.zone, outcome.verdict.differ) == (
        ("lat", "lon"),
        "Europe/Dublin",
        False,
    )


# Places near a border, or far from the town that their zone is named after.
@pytest.mark.parametrize(
    ("north", "east", "zone"),
    [
        (31.0, 103.1, "Asia/Shanghai"),  # Wolong, Sichuan
        (26.6, 93.2, "Asia/Kolkata"),  # Kaziranga, Assam
        (42.9, -8.5, "Europe/Madrid"),  # Santiago de Compostela
        (48.4, -4.5, "Europe/Paris"),  # Brest
        (31.8, -106.4, "America/Denver"),  # El Paso
        (-25.3, 131.0, "Australia/Darwin"),  # Uluru
    ],
)
def test_the_zone_is_that_within_whose_borders_the_place_lies(north, east, zone):
    rows = [("2021-05-01 10:00", north, east)] * 3 + [("2021-05-01 10:00", 0, 0)] * 5
    found = dataset(table("timestamp,lat,lon", rows), values="timestamp", unit="hours", group="")
    assert sun_choices(found.table, "timestamp") == {"sun": ("lat", "lon"), "zone": zone}


def test_every_zone_with_borders_has_a_clock():
    assert set(tzfpy.timezonenames()) <= zoneinfo.available_timezones()


def test_the_borders_and_the_suns_path_load_only_for_sun_time():
    code = """
import sys
from circruns.cli import main

for sun in ([], ["--sun", "53.3", "-7.5", "--zone", "Europe/Dublin"]):
    main(["test", sys.argv[1], "--recommended", *sun])
    print("loaded:", "tzfpy" in sys.modules, "astral" in sys.modules)
"""
    run = subprocess.run(
        [sys.executable, "-c", code, STUDIES / "after_sunset.csv"], capture_output=True, cwd=ROOT
    )
    loaded = [line for line in run.stdout.splitlines() if line.startswith(b"loaded:")]
    assert loaded == [b"loaded: False False", b"loaded: True True"]


@pytest.mark.parametrize(
    ("place", "zone", "remark"),
    [
        (("-27.4", "152.8"), "Etc/GMT+10", "keeps Australia/Brisbane time: its clock is on UTC-10:00"),
        (("-27.4", "152.8"), "Australia/Sydney", "keeps Australia/Brisbane"),
        (("31", "103.1"), "CST", "keeps Asia/Shanghai"),
        (("-27.4", "152.8"), "Etc/GMT-10", None),
        (("52.5", "13.4"), "UTC+01:00", None),  # a camera that keeps no summer time
        (("52.5", "13.4"), "Europe/Paris", None),
    ],
)
def test_a_zone_that_is_not_that_of_the_place(place, zone, remark):
    found = stamps("2022-01-10 10:00", "2022-07-10 10:00", sun=place, zone=zone)
    warnings = [guess for guess in found.notes.guesses if "zone of the place" in guess]
    if remark:
        [warning] = warnings
        assert remark in warning
    else:
        assert warnings == []


@pytest.mark.parametrize(
    ("name", "zone", "hour"),
    [
        ("CST", "Asia/Shanghai", 12),
        ("IST", "Asia/Kolkata", 12),
        ("CST", "America/Chicago", 13),
        ("CST", "UTC", 18),
    ],
)
def test_an_abbreviation_means_what_it_does_in_the_zone(name, zone, hour):
    found = stamps(f"2022-07-10 12:00:00 {name}", f"2022-07-11 12:00:00 {name}", zone=zone)
    assert list(found.values("timestamp")) == [hour, hour]
    assert any("names several zones" in guess for guess in found.notes.guesses) == (zone == "UTC")


def test_with_no_zone_it_means_what_it_does_at_the_place():
    noons = stamps("2022-06-13 13:08:00 CST", "2022-06-14 13:08:00 CST", sun=("31", "103"))
    assert noons.values("timestamp") == pytest.approx([12, 12], abs=0.03)  # 17° west of its meridian


def at_places(places):
    rows = [(f"2022-01-10 10:{minute:02}", *place) for minute, place in enumerate(places)]
    content = table("timestamp,lat,lon", rows)
    return dataset(content, values="timestamp", group="", unit="hours", sun=("lat", "lon"), zone="UTC+10")


def test_rows_with_no_fix_are_skipped_however_many():
    found = at_places([(-27.4, 152.8)] * 3 + [(0, 0)] * 5)
    assert found.sizes == {"timestamp": 3}
    assert {cell.reason for cell in found.skipped(("timestamp",))} == {
        "the coordinates 0, 0, which stand for no place"
    }


@pytest.mark.parametrize(
    ("odd", "remark"),
    [((27.4, 152.8), "minus"), ((-27.4, -152.8), "minus"), ((-27.4, 15.28), "Check"), ((-27.9, 153.3), None)],
)
def test_places_far_from_the_rest_are_pointed_out(odd, remark):
    found = at_places([(-27.4, 152.8)] * 6 + [odd] * 4)
    warnings = [guess for guess in found.notes.guesses if "far from" in guess]
    if remark:
        [warning] = warnings
        assert all(words in warning for words in ("4 rows", "row 8", remark))
    else:
        assert warnings == []


def test_one_impossible_latitude_is_named_by_its_row():
    with pytest.raises(InputError, match=r"No latitude can be 95.*row 5"):
        at_places([(-27.4, 152.8)] * 3 + [(95, 152.8)])


@pytest.mark.parametrize(
    ("header", "ending", "is_utc"),
    [
        ("timestamp", "Z", True),
        ("timestamp", "+00:00", True),
        ("timestamp_utc", "", True),
        ("timestamp", "+02:00", False),
        ("timestamp", "", False),
    ],
)
def test_times_that_stay_in_utc_are_called_so(header, ending, is_utc):
    rows = [("ab"[at % 2], f"2022-01-{at + 1:02}T{at:02}:10:00{ending}") for at in range(20)]
    content = table(f"group,{header}", rows)
    assert ("time of day (UTC)" in paper_text(compare(content, unit="hours"))) == is_utc
    if is_utc:
        converted = compare(content, unit="hours", zone="Asia/Tokyo")
        assert "UTC" not in paper_text(converted)
        assert converted.dataset.values("a")[0] == pytest.approx(9 + 1 / 6)
