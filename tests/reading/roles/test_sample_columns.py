"""Which columns are samples, in a table that has a column for each."""

import numpy as np
import pytest

from circruns import InputError
from tests.analysis.studies import table
from tests.reading.roles.made_up import sheet
from tests.reading.samples import dataset, groups


@pytest.mark.parametrize(
    "columns",
    [
        "x:longitude|aspect:angle",
        "UTM_E:easting|aspect:angle",
        "tree_id:angle2|aspect:angle",
        "lon:longitude|where to:angle",
    ],
)
def test_coordinates_and_ids_are_never_samples(columns):
    with pytest.raises(InputError, match="Only one"):
        groups(sheet(columns))


def test_a_flag_is_never_a_sample():
    assert dataset(sheet("before:angle|after:angle2|seen:flag"), layout="wide").names == ["before", "after"]


def test_bearings_under_month_names_stay_samples():
    content = "bird,May,June,July\nx1,100,200,300\nx2,110,210,310\nx3,120,220,320\nx4,130,230,330\n"
    assert dataset(content).names == ["May", "June", "July"]


@pytest.mark.parametrize(
    ("header", "is_sample"),
    [("Length mm", False), ("Body mass (g)", False), ("High temp", True), ("Temp 20", True)],
)
def test_a_measurement_beside_two_samples_is_no_third(header, is_sample):
    rows = [(f"F{i}", 40 + i * i % 23, 67 * i % 360, (90 + 71 * i) % 360) for i in range(15)]
    expected = [header, "Before", "After"] if is_sample else ["Before", "After"]
    assert dataset(table(f"Fish,{header},Before,After", rows)).names == expected


@pytest.mark.parametrize("header", ["Site 1,Site 2", "Mouse,Rat"])
def test_circadian_times_under_such_headers_are_still_samples(header):
    found = dataset(table(header, [(f"CT{hour}", f"CT{hour + 9}") for hour in range(1, 9)]))
    assert found.values(header.split(",")[1]).tolist() == list(range(10, 18))


@pytest.mark.parametrize(
    ("header", "north", "east", "extent", "decimals"),
    [
        ("N,E", 5_304_000, 612_000, 3000, 0),
        ("Breite,Laenge", 47.3, 11.2, 0.1, 5),
        ("a,b", -33.1, 151.2, 0.1, 5),
    ],
)
def test_coordinates_are_neither_samples_nor_counts(header, north, east, extent, decimals):
    rng = np.random.default_rng(7)
    places = (np.array([north, east]) + extent * rng.random((12, 2))).round(decimals)
    bearings = 10 * rng.integers(0, 36, (12, 2))
    rows = [(*place, *pair) for place, pair in zip(places, bearings, strict=True)]
    found = dataset(table(f"{header},before,after", rows))
    assert (found.names, found.roles.count) == (["before", "after"], "")
