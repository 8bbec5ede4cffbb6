"""How the columns rank for each role, also where the headers mislead or say nothing."""

import numpy as np
import pytest

from tests.analysis.studies import compare, doubts, table
from tests.reading.samples import dataset

RNG = np.random.default_rng(7)


BEARINGS = RNG.integers(0, 36, 72) * 10


GROUPS = np.repeat(["control", "treated"], 36)


def beside(header, cells):
    return table(f"treatment,bearing,{header}", zip(GROUPS, BEARINGS, cells, strict=True))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("fly", RNG.choice(["yes", "no"], 72)),
        ("ant", RNG.integers(0, 24, 72) * 15),
        ("beetle", RNG.integers(20, 60, 72) / 2),
        ("animal", RNG.choice(["bird", "mammal", "small mammal", "reptile"], 72)),
        ("zone", [f"Z{bearing // 45}" for bearing in BEARINGS]),
    ],
)
def test_what_is_no_id(header, cells):
    assert doubts(beside(header, cells), values="bearing", group="treatment") == {}


@pytest.mark.parametrize(
    ("header", "label"),
    [("CT", "CT{}"), ("run", "r{}x"), ("day", "{}"), ("date", "2021-05-{:02}"), ("tag", "150.{}")],
)
def test_labels_that_come_in_blocks_are_ids_under_any_header(header, label):
    cells = [label.format(1 + at // 6) for at in range(72)]
    assert doubts(beside(header, cells), values="bearing", group="treatment")["repeats"] == {
        "individual": (header,)
    }


def test_planned_trials_minutes_apart_are_no_bursts():
    rows = [
        (
            group,
            f"B{at // 6}",
            f"2021-05-01 {9 + at // 30}:{2 * at % 60:02}:00",
            (at // 6 * 70 + RNG.integers(20)) % 360,
        )
        for at, group in enumerate(GROUPS)
    ]
    assert list(
        doubts(table("treatment,beetle,timestamp,heading", rows), values="heading", group="treatment")
    ) == ["repeats"]


@pytest.mark.parametrize("header", ["species", "Animal", "what"])
def test_species_come_first_and_people_and_blanks_last(header):
    seen = (
        ["Human"] * 30
        + ["Blank"] * 30
        + ["Red fox"] * 8
        + ["Roe deer"] * 7
        + ["Badger", "Hare", "Otter", "Stoat"]
    )
    rows = [
        ("MF"[at % 2], "young" if at % 3 else "adult", name, f"{at % 24}:{at * 7 % 60:02}")
        for at, name in enumerate(seen)
    ]
    content = table(f"sex,age,{header},time", rows)
    assert compare(content).names == compare(content, recommended=True).names == ("Red fox", "Roe deer")


@pytest.mark.parametrize("header", ["heading,stimulus,offset", "angle_a,angle_b,angle_c"])
def test_the_difference_of_two_columns_is_offered_first(header):
    stimuli, headings = RNG.integers(0, 4, 72) * 90, RNG.integers(0, 360, 72)
    content = table(
        f"treatment,{header}",
        zip(GROUPS, headings, stimuli, (headings - stimuli + 180) % 360 - 180, strict=True),
    )
    assert dataset(content).roles.values == header.split(",")[2]


def test_the_same_values_in_another_unit_are_no_rival():
    assert doubts(beside("bearing_rad", np.radians(BEARINGS).round(3))) == {}


@pytest.mark.parametrize(("header", "every"), [("classificationTimestamp", 1), ("timestamp", 5)])
def test_the_event_and_the_name_beat_the_paperwork(header, every):
    rows = [
        (
            f"2024-07-09T08:{i:02d}:17" if i % every == 0 else "",
            f"2024-06-25T{i % 24:02d}:42:47",
            *(("DGP6", "Anas platyrhynchos"), ("4RM67", "Rattus norvegicus"))[i % 2],
        )
        for i in range(40)
    ]
    roles = dataset(table(f"{header},eventStart,taxonID,scientificName", rows), unit="hours").roles
    assert (roles.values, roles.group) == ("eventStart", "scientificName")
