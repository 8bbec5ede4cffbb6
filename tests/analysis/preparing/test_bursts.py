"""Noticing bursts of records, thinning them, and the station within which that is done."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from circruns import InputError
from circruns.analysis.findings.findings import Findings
from circruns.reporting.words.design import notes
from tests.analysis.studies import compare, doubts, table

START = datetime(2024, 3, 13)
BY_HABITAT = {"values": "timestamp", "unit": "hours", "group": "habitat"}


def photos(gaps, visits=30, days=60, seed=1):
    rng = np.random.default_rng(seed)
    starts = [
        (name, START + timedelta(seconds=int(rng.integers(days * 86_400))))
        for name in ("fox", "hare")
        for _ in range(visits)
    ]
    return [(name, start + timedelta(seconds=gap)) for name, start in starts for gap in gaps]


def kept(comparison):
    return [sorted(sample.positions.round(4)) for sample in comparison.study.samples]


def cameras(header, cells_of):
    """Eight cameras, four a habitat, which all see a visit of three photos at the same ten moments."""
    moments = [START + timedelta(days=day, minutes=131 * day) for day in range(10)]
    rows = [
        (
            "ab"[camera // 4],
            *cells_of(camera, 3 * visit + photo),
            f"{moment + timedelta(seconds=9 * photo + camera)}",
        )
        for camera in range(8)
        for visit, moment in enumerate(moments)
        for photo in range(3)
    ]
    return table(f"habitat,{header},timestamp", rows)


@pytest.mark.parametrize(
    ("header", "values", "written"),
    [
        ("timestamp", "timestamp", "{:%Y-%m-%dT%H:%M:%S}"),
        ("date,time", "time", "{0:%d/%m/%Y},{0:%H:%M:%S}"),
        ("time,date", "time", "{0:%H:%M:%S},{0:%d %b %Y}"),
        ("date,time", "time", "{0:%Y%m%d},{0:%H:%M:%S}"),
        ("year,month,day,time", "time", "{0:%Y},{0:%m},{0:%d},{0:%H:%M:%S}"),
        ("date,hour,minute", "hour", "{0:%Y-%m-%d},{0:%H},{0:%M}"),
    ],
)
def test_bursts_are_noticed_and_thinned_however_they_are_dated(header, values, written):
    rows = [(name, written.format(moment)) for name, moment in photos(gaps=(0, 20, 70))]
    content = table(f"species,{header}", rows)
    columns = {"unit": "hours", "group": "species", "values": values}
    assert doubts(content, columns) == {"bursts": {"thin": 30}}
    thinned = compare(content, columns, thin=30)
    assert thinned.study.records == [30, 30]
    assert thinned.study.thinned_out == 120
    assert thinned.doubts == []


@pytest.mark.parametrize(("visits", "days"), [(30, 60), (400, 60), (2000, 20)])
def test_records_that_chance_brings_close_raise_no_doubt(visits, days):
    for seed in range(5):
        content = table("species,timestamp", photos(gaps=(0,), visits=visits, days=days, seed=seed))
        assert "bursts" not in doubts(content, unit="hours", round="0")


@pytest.mark.parametrize(("drift", "expected"), [(5, ["bursts"]), (500, [])])
def test_bearings_minutes_apart_are_doubted_only_if_neighbours_are_alike(drift, expected):
    headings = np.random.default_rng(1).normal(0, drift, 120).cumsum().round() % 360
    rows = [("ab"[i // 60], START + timedelta(minutes=7 * i), value) for i, value in enumerate(headings)]
    assert list(doubts(table("group,timestamp,bearing", rows), values="bearing")) == expected


@settings(max_examples=25)
@given(st.lists(st.tuples(st.sampled_from("PQ"), st.integers(1380, 1560)), min_size=1, max_size=12))
def test_thinning_keeps_what_a_plain_walk_keeps(records):
    expected, last = [], {}
    for camera, minute in sorted(records):
        if minute - last.get(camera, -99) >= 30:
            last[camera] = minute
            expected.append(round(minute % 1440 / 60, 4))
    rows = [(name, camera, START + timedelta(minutes=m)) for name in ("fox", "hare") for camera, m in records]
    design = {"thin": 30, "thin_by": "camera"}
    outcome = compare(
        table("species,camera,timestamp", rows), design, unit="hours", group="species", values="timestamp"
    )
    assert kept(outcome) == [sorted(expected)] * 2


def test_a_record_with_no_date_is_kept_and_counted():
    rows = [
        (name, date, time)
        for name in ("fox", "hare")
        for date, time in (("2024-03-13", "01:00"), ("2024-03-13", "01:05"), ("", "01:10"))
    ]
    outcome = compare(table("species,date,time", rows), {"thin": 30}, values="time")
    assert (outcome.study.thinned_out, outcome.study.undated) == (2, 2)


def test_an_open_order_of_day_and_month_is_asked_only_when_thinning():
    rows = [
        (name, f"{moment - timedelta(days=12):%d/%m/%Y}", f"{moment:%H:%M}")  # from 1 to 9 March
        for name, moment in photos(gaps=(0, 70), visits=8, days=9)
    ]
    content = table("species,date,time", rows)
    assert "bursts" in doubts(content, values="time")
    with pytest.raises(InputError, match="day or the month come first"):
        compare(content, thin=30, values="time")
    assert compare(content, thin=30, values="time", date_order="dmy").dataset.settled.date_order == "dmy"


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ({"thin": 30}, "no dates to thin by.*Add them"),
        ({"thin": -1}, "such as 30"),
        ({"thin_by": "species"}, "needs the minutes"),
    ],
)
def test_thinning_that_cannot_be_done(design, message):
    with pytest.raises(InputError, match=message):
        compare("species,time\nfox,01:00\nfox,01:05\nhare,02:00\nhare,03:00\n", design)


def test_the_doubt_counts_the_close_records_of_a_group_without_bursts_too():
    days = [START + timedelta(days=day, seconds=2777 * day) for day in range(30)]
    foxes = [("fox", day + timedelta(seconds=gap)) for day in days for gap in (0, 20, 70)]
    hares = [("hare", moment) for moment in (*days, days[0] + timedelta(minutes=10))]
    content = table("species,time", [(name, f"{moment:%Y-%m-%d %H:%M:%S}") for name, moment in foxes + hares])
    assert compare(content, unit="hours").doubts[0].reason.startswith("61 of the 121 records")


def test_a_long_column_of_iso_dates_is_thinned_as_the_same_dates_are_in_another_form():
    starts = [datetime(1969, 12, 1, 23, 50) + timedelta(hours=13 * visit) for visit in range(1500)]
    moments = [start + timedelta(minutes=later) for start in starts for later in (0, 20)]
    for form in ("%Y-%m-%d", "%d %b %Y"):
        rows = [f"{name},{moment:{form}},{moment:%H:%M}" for name in ("fox", "hare") for moment in moments]
        outcome = compare("\n".join(["species,date,time", *rows]), thin=30)
        assert outcome.study.records == [1500, 1500]


@pytest.mark.parametrize(
    ("header", "cells_of", "station"),
    [
        ("CT", lambda camera, _: [f"K{camera}"], "CT"),
        ("video", lambda camera, n: [f"E0{camera}-{n:04}"], "video:stem"),
        ("file", lambda camera, n: [f"cam{camera}/IMG_{n:04}.JPG"], "file:stem"),
        ("image_id", lambda camera, n: [f"K{camera}__2024-03-13__10-00-{n:02}(1).JPG"], "image_id:stem"),
        ("station,video", lambda camera, n: [f"S{camera}", f"E0{camera}-{n:04}"], "station"),
    ],
)
def test_the_recommended_thinning_keeps_to_the_id_that_is_tested_by(header, cells_of, station):
    study = compare(cameras(header, cells_of), BY_HABITAT, recommended=True).study
    assert (study.design.thin_by, study.design.individual) == (station, (station,))
    assert (study.records, study.individuals) == ([40, 40], [4, 4])


def test_it_keeps_to_the_id_that_the_user_named():
    content = cameras("spot", lambda camera, _: [["oak", "ash", "elm", "yew"][camera % 4]])
    study = compare(content, BY_HABITAT, individual=("spot",), paired=False, recommended=True).study
    assert (study.design.thin_by, study.records) == ("spot", [40, 40])


def test_where_a_site_holds_several_cameras_it_keeps_to_those():
    content = cameras("site,camera", lambda camera, _: [f"S{camera // 2}", f"K{camera}"])
    study = compare(content, BY_HABITAT, individual=("site",), recommended=True).study
    assert (study.design.thin_by, study.records) == ("camera", [40, 40])


def test_a_bare_thinning_goes_across_the_cameras_and_says_so():
    outcome = compare(cameras("CT", lambda camera, _: [f"K{camera}"]), BY_HABITAT, thin=30, individual=())
    assert outcome.study.records == [10, 10]
    assert "only coincide with those of another “CT”" in " ".join(notes(Findings(outcome)))


def test_with_no_station_the_question_says_what_it_assumes_and_what_would_go():
    [doubt] = compare(cameras("observer", lambda *_: ["AB"]), BY_HABITAT, round="0").doubts
    assert "assumes one camera for each group: 220 records would go" in doubt.reason


@pytest.mark.parametrize(("header", "is_doubted"), [("remark", True), ("trial", False)])
def test_bearings_seconds_apart_are_a_burst_unless_they_are_numbered_trials(header, is_doubted):
    rows = [("ab"[row // 30], START + timedelta(seconds=20 * row), 1, 137 * row % 360) for row in range(60)]
    content = table(f"group,timestamp,{header},bearing", rows)
    assert ("bursts" in doubts(content, group="group", values="bearing")) == is_doubted
