"""Ids that are spelt alike, and the coordinates that keep them apart."""

import pytest

from circruns.analysis.answering import attempt
from circruns.analysis.findings.findings import Findings
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from circruns.reporting.words.design import notes
from tests.analysis.studies import compare, table

BY_STATION = {"values": "bearing", "group": "habitat", "individual": ("station",)}


def stations(header, place_of):
    """Each habitat has four numbers, each in capitals and in small letters, with three records of each."""
    rows = [
        (
            "ab"[number // 4],
            f"{letter}0{number}",
            *place_of(number, side, visit),
            13 * (8 * number + visit) % 360,
        )
        for number in range(8)
        for side, letter in enumerate("Hh")
        for visit in range(3)
    ]
    return table(f"habitat,station,{header},bearing", rows)


@pytest.mark.parametrize(
    ("header", "place_of", "count"),
    [
        ("lat,lon", lambda number, side, _: (-38 - number / 10, 141.5 + side / 50), 8),
        ("easting,northing", lambda number, side, _: (590_000 + 900 * side, 4_730_000 + 70 * number), 8),
        ("lat,lon", lambda number, side, _: (f"38°{number}{side}′S", "141°30′E"), 8),
        ("lat,lon", lambda number, side, _: (f"−38.{number}", "141°30′E"), 4),
        ("lat,lon", lambda number, side, _: (-38 - number / 10, 141.5), 4),
        ("lat,lon", lambda number, side, _: (-38 - number / 10, 141.5 + side / 10_000), 4),
        ("lat,lon", lambda number, side, _: (-38 - number / 10, "" if side else 141.5), 4),
        ("lat,lon", lambda number, side, visit: (-38 - visit / 10, 141.5 + side / 50), 4),
        ("mass,wing", lambda number, side, _: (20 + side, 70 + number), 4),
    ],
    ids=[
        "far",
        "far in metres",
        "far in text",
        "same in text",
        "same",
        "read again",
        "unknown",
        "on the move",
        "no coordinates",
    ],
)
def test_only_fixed_and_different_coordinates_keep_spellings_apart(header, place_of, count):
    outcome = compare(stations(header, place_of), BY_STATION)
    assert outcome.study.individuals == [count, count]
    said = " ".join(notes(Findings(outcome)))
    assert ("their coordinates differ" in said, "Joined the spellings" in said) == (count == 8, count == 4)


def test_the_coordinates_may_come_from_a_second_table():
    records = stations("mass,wing", lambda *_: (20, 70))
    places = [
        (f"{letter}0{n}", -38 - n / 10, 141 + side) for n in range(8) for side, letter in enumerate("Hh")
    ]
    reader = Reader(records.encode(), {"places.csv": table("station,lat,lon", places).encode()})
    outcome = attempt(reader, Recipe(join="places.csv", **BY_STATION)).outcome()
    assert outcome.study.individuals == [8, 8]


def test_any_one_merge_can_be_refused():
    content = stations("mass,wing", lambda *_: (20, 70))
    assert compare(content, BY_STATION, keep_apart=("H01", "h02", "H07")).study.individuals == [6, 5]
