"""Bearings from two points, and how their columns are found."""

import numpy as np
import pytest

from circruns import InputError
from circruns.cli import main
from circruns.reading.reader import Reader
from circruns.recipe import Recipe
from tests.analysis.studies import doubts, explore, paper_text, table
from tests.reading.samples import dataset, xlsx

PLANE = ("x1", "y1", "x2", "y2")


GLOBE = ("lon1", "lat1", "lon2", "lat2")


MOVES = [(5, 5, 5, 7), (5, 5, 6, 6), (1, 2, 4, 2), (3, 3, 3, -1), (0, 0, -1, 1)]


BEARINGS = [0, 45, 90, 180, 315]


def bearings(header, rows, points=None, **choices):
    found = dataset(table(",".join(header), rows), bearing_of=points, group="", **choices)
    return found, list(found.values(found.roles.values))


def test_on_a_plane_x_is_east_and_y_north():
    found, values = bearings(PLANE, MOVES, PLANE)
    assert values == BEARINGS
    assert any("count y downward" in guess for guess in found.notes.guesses)


def test_the_great_circle_from_baghdad_to_osaka():
    """The worked example of Veness (Movable Type Scripts): 35° N 45° E to 35° N 135° E sets out at 60°."""
    assert bearings(GLOBE, [(45, 35, 135, 35)] * 2, GLOBE)[1] == pytest.approx([60.16] * 2, abs=0.01)


def test_great_circles_agree_with_vectors():
    rng = np.random.default_rng(1)
    rows = np.round(rng.uniform([-180, -85] * 2, [180, 85] * 2, (200, 4)), 5)

    def vectors(east, north):
        east, north = np.radians(east), np.radians(north)
        return np.transpose([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])

    start, end = vectors(*rows.T[:2]), vectors(*rows.T[2:])
    eastward = np.cross([0, 0, 1], start)
    northward = np.cross(start, eastward)
    expected = np.degrees(np.arctan2((end * eastward).sum(axis=1), (end * northward).sum(axis=1))) % 360
    assert bearings(GLOBE, rows.tolist(), GLOBE)[1] == pytest.approx(expected, abs=1e-5)


def test_a_point_may_be_typed():
    assert bearings(("dx", "dy"), [(0, 2), (3, 3), (-1, 0)], ("0", "0", "dx", "dy"))[1] == [0, 45, 270]


def test_equal_bearings_are_tied():
    rows = [(13.1, 11.2, 13.2, 11.3), (0.7, 0.1, 0.9, 0.3), (5, 5, 6, 6)]
    assert set(bearings(PLANE, rows, PLANE)[1]) == {45}


def test_each_skipped_row_has_its_reason():
    rows = [(10, 60, 10, 61)] * 6 + [(10, 60, 10, 60), (10, 60, 0, 0), (10, 60, "", ""), (10, 60, "1O", 61)]
    found, _ = bearings(GLOBE, rows, GLOBE)
    assert [cell.reason for cell in found.skipped(("bearing",))] == [
        "the two points are equal",
        "the coordinates 0, 0, which stand for no place",
        "blank",
        "unreadable",
    ]


@pytest.mark.parametrize(
    ("header", "order"),
    [
        ("X1,Y1,X2,Y2", (0, 1, 2, 3)),
        ("start_x,end_x,start_y,end_y", (0, 2, 1, 3)),
        ("head.x,head.y,tail.x,tail.y", (2, 3, 0, 1)),
        ("xend,yend,xstart,ystart", (2, 3, 0, 1)),
        ("x,y,x0,y0", (2, 3, 0, 1)),
        ("x,y,x_next,y_next", (0, 1, 2, 3)),
        ("FromNorthing,FromEasting,ToNorthing,ToEasting", (1, 0, 3, 2)),
        ("nest_x,nest_y,food_x,food_y", (0, 1, 2, 3)),
    ],
)
def test_two_points_and_no_angle_are_recommended(header, order):
    content = table(header, [[move[at] for at in order] for move in MOVES])
    outcome = explore(content, recommended=True)
    assert list(outcome.dataset.values("bearing")) == BEARINGS
    assert "We calculated each record’s bearing from" in paper_text(outcome)
    assert [doubt.kind for doubt in explore(content).doubts] == ["columns"]


def test_an_angle_of_the_tables_own_comes_first_and_a_date_is_offered():
    rows = [("ab"[at % 2], *move, 70 * at, f"2021-05-{at + 13}") for at, move in enumerate(MOVES * 2)]
    assert dataset(table("group,x1,y1,x2,y2,heading,date", rows)).roles.values == "heading"
    without = table("group,x1,y1,x2,y2,mass,date", rows)
    assert doubts(without)["columns"] == {"bearing_of": PLANE}
    assert dataset(without, unit="date").roles.values == "date"


@pytest.mark.parametrize(
    "header",
    [
        "xmin,ymin,xmax,ymax",
        "x_min,y_min,x_max,y_max",
        "x,y,x_utm,y_utm",
        "North 1,East 1,North 2,East 2",
        "x1,y1,x2,mass",
    ],
)
def test_other_coordinates_are_not(header):
    content = table(f"{header},time", [(*move, f"{at}:30") for at, move in enumerate(MOVES)])
    assert Reader(content.encode()).sheet(Recipe()).table.bearings is None


def test_the_sheet_with_the_points_is_found():
    book = xlsx({"About": [["Site", "Finds"], ["cave", 5]], "Finds": [list(PLANE), *MOVES]})
    assert list(dataset(book).values("bearing")) == BEARINGS


def test_degrees_under_plain_headers_are_pointed_out():
    rows = [(10.0012, 60.0034, 10.0162 + at / 1000, 60.0183) for at in range(5)]
    assert any("longitudes and latitudes" in guess for guess in bearings(PLANE, rows, PLANE)[0].notes.guesses)


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        (GLOBE, r"No latitude can be 95.*row 4"),
        (("lat1", "lon1", "lat2", "lon2"), "The longitude is x"),
        (("lon1", "lon2", "lat1", "lat2"), "in order"),
        (("lon1", "lat1", "lon2", "lat1"), "its own column"),
        (("lon1", "lat1", "lon2", "height"), "no column “height”"),
    ],
)
def test_points_that_cannot_serve(points, cause):
    with pytest.raises(InputError, match=cause):
        bearings(GLOBE, [(10, 60, 11, 61), (10, 60, 11, 62), (10, 60, 11, 95)], points)


def test_three_columns_are_too_few(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["explore", "finds.csv", "--bearing-of", "x1", "y1", "x2", "--json"])
    assert "expected 4 arguments (take the bearing from one point to another" in capsys.readouterr().err
    with pytest.raises(InputError, match="two points, with two columns each"):
        dataset(table("x1,y1,x2", [(at + 0.5, 2 * at + 0.1, 7 - at) for at in range(8)]))
