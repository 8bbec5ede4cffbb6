import numpy as np
import pytest

from circruns import InputError
from circruns.errors import Question
from tests.analysis.studies import table
from tests.reading.files import dataset, groups, xlsx

RNG, ROWS = np.random.default_rng(0), range(48)
SECONDS = RNG.integers(86_400, size=48)
CELLS = {
    "angle": RNG.integers(360, size=48),
    "angle2": RNG.integers(360, size=48),
    "two": ["ab"[row // 24] for row in ROWS],
    "other two": ["uv"[row % 2] for row in ROWS],
    "four": [("fox", "hare", "owl", "deer")[row // 12] for row in ROWS],
    "tiny": [f"T{row % 16}" for row in ROWS],
    "unique": [f"R{row}" for row in ROWS],
    "minutes": [f"{s // 3600}:{s // 60 % 60:02d}" for s in SECONDS],
    "seconds": [f"{s // 3600}:{s // 60 % 60:02d}:{s % 60:02d}" for s in SECONDS],
    "hours": SECONDS // 3600,
    "elapsed": [3 * row for row in ROWS],
    "date": [f"2024-05-{row % 28 + 1:02d}" for row in ROWS],
    "flag": RNG.integers(2, size=48),
    "longitude": -71 - RNG.random(48).round(5),
    "easting": 590_000 + RNG.integers(999, size=48),
    "mass": RNG.normal(18, 1, 48).round(1),
    "by day": [f"{8 + s % 9}:{s % 60:02d}" for s in SECONDS],
    "stopwatch": [f"0:{row // 20:02d}:{3 * row % 60:02d}" for row in ROWS],
    "metres": RNG.uniform(2, 9, 48).round(2),
    "tight": RNG.integers(40, 80, size=48),
    "doses": [(10, 20, 40)[row % 3] for row in ROWS],
}


def sheet(columns):
    """From "header:cells|header:cells"."""
    headers, kinds = zip(*(column.split(":") for column in columns.split("|")), strict=True)
    return table(",".join(headers), zip(*(CELLS[kind] for kind in kinds), strict=True))


@pytest.mark.parametrize(
    ("columns", "options", "values", "group", "is_doubted"),
    [
        ("plot:tiny|where:four|aspect:angle", {}, "aspect", "where", True),
        ("class:two|species:four|time:minutes", {}, "time", "species", True),
        ("season:other two|Sps:four|time:minutes", {}, "time", "Sps", True),
        ("species:four|treatment:other two|bearing:angle", {}, "bearing", "treatment", True),
        ("sex_method:other two|sex:two|bearing:angle", {}, "bearing", "sex", False),
        ("observer:other two|kind:four|bearing:angle", {}, "bearing", "kind", True),
        ("group:two|wind direction:angle2|heading:angle", {}, "heading", "group", True),
        ("group:two|heading_error:angle2|heading:angle", {}, "heading", "group", False),
        ("group:two|time:minutes|bearing:angle", {}, "bearing", "group", True),
        ("group:two|time:minutes|bearing:angle", {"unit": "hours"}, "time", "group", False),
        ("group:two|time:minutes|date:date", {"unit": "month"}, "date", "group", False),
        ("group:two|hour:hours|clock:minutes", {}, "clock", "group", True),
        ("group:two|time:minutes|exact time:seconds", {}, "exact time", "group", False),
        ("group:two|time:elapsed|hour:hours", {}, "hour", "group", False),
        ("id:unique|date:date|mass:mass|group:two|bearing:angle", {}, "bearing", "group", False),
        ("latin:two|group:two|bearing:angle", {}, "bearing", "group", False),
        ("shifted:flag|bearing:angle", {}, "bearing", "shifted", False),
        ("group:two|early:angle|late:angle2", {}, "early", "group", True),
        ("sex:other two|group:two|bearing:angle", {"group": "sex"}, "bearing", "sex", False),
    ],
)
def test_the_first_guess_and_its_doubt(columns, options, values, group, is_doubted):
    roles = dataset(sheet(columns), **options).roles
    assert (roles.values, roles.group, bool(roles.doubts)) == (values, group, is_doubted)


@pytest.mark.parametrize(
    ("columns", "undecided"),
    [
        ("sex:other two|sky:two|heading:angle", {"group"}),
        ("species:four|habitat:other two|time:minutes", {"group"}),
        ("sex:other two|temperature:doses|heading:angle", {"group"}),
        ("treatment:two|genotype:other two|heading:angle", {"group"}),
        ("age group:two|sky:other two|heading:angle", {"group"}),
        ("treatment:two|sex:other two|heading:angle", set()),
        ("group:two|body angle:angle|head angle:angle2", {"values"}),
        ("group:two|aspect:angle|time:minutes", {"values"}),
        ("group:other two|date:date|exit:angle|mass:mass", {"values"}),
        ("group:two|time:minutes|exit:angle", {"values"}),
        ("group:two|wetness:metres|cover:tight", {"values"}),
        ("group:two|mass:mass|glucose:tight", {"values"}),
        ("group:two|heading:angle|wind direction:angle2", set()),
        ("group:two|date:date|time:minutes", set()),
        ("group:two|date:date|time:by day", {"values"}),
        ("group:two|mass:mass|exit:angle", set()),
        ("group:two|x:tight", set()),
        ("sex:other two|sky:two|early:angle|late:angle2", {"values", "group"}),
        ("frame:elapsed|bearing:angle|time:minutes", set()),
        ("id:unique|x:angle|y:angle2", {"layout"}),
        ("x:angle|y:angle2", set()),
        ("X1:tight|X2:angle|X3:angle2", set()),
    ],
)
def test_among_close_rivals_the_choice_is_only_a_guess(columns, undecided):
    doubts = dataset(sheet(columns)).roles.doubts
    assert {option for doubt in doubts for option in doubt.undecided} == undecided
    assert all(doubt.has_recommendation != bool(doubt.undecided) for doubt in doubts)


def test_of_two_sheets_that_serve_as_well_neither_is_recommended():
    rows = [["group", "bearing"], *(["ab"[row % 2], 17 * row] for row in range(12))]
    others = [["sex", "time"], *(["fm"[row % 2], f"{row}:30"] for row in range(12))]
    [close] = dataset(xlsx({"Bearings": rows, "Times": others})).roles.doubts
    [clear] = dataset(xlsx({"Bearings": rows, "Means": others[:5]})).roles.doubts
    assert (close.undecided, clear.undecided) == (("sheet",), ())


@pytest.mark.parametrize(
    ("columns", "why"),
    [
        ("group:two|time:stopwatch", "elapsed time"),
        ("group:two|elapsed_time:minutes|X1:metres", "“X1” looks like coordinates"),
        ("group:two|time (s):metres|speed:mass", "elapsed time"),
        ("group:two|x:angle|y:angle2", "“x”, “y” look like coordinates"),
        ("group:two|headX:angle|headY:angle2", "coordinates"),
        ("X1:angle|Y1:angle2|X2:tight", "coordinates"),
        ("group:two|latitude:longitude", "coordinates"),
        ("group:two|angle_min:tight|angle_max:angle", "a limit of another column"),
        ("group:two|mass:mass|bearing uncertainty:tight", "uncertainty"),
        ("group:two|mass:mass|length:tight", "looks circular"),
        ("mass:mass|length:tight", "looks circular"),
        ("group:two|tag:angle|mass:mass", "looks circular"),
    ],
)
def test_where_nothing_looks_circular_it_says_so_and_asks(columns, why):
    with pytest.raises(Question, match=f"Nothing in this table.*{why}") as asked:
        dataset(sheet(columns))
    assert asked.value.option == "values"
    assert dataset(
        sheet(columns), values=next(iter(asked.value.answers)), unit="hours", clock="decimal"
    ).names


@pytest.mark.parametrize("columns", ["group:two|x:angle|y:angle2", "group:two|mass:mass"])
def test_to_name_a_unit_makes_it_a_guess(columns):
    [doubt] = dataset(sheet(columns), unit="degrees").roles.doubts
    assert doubt.undecided == ("values",)


def test_to_name_the_clock_accounts_for_large_times():
    found = dataset(sheet("group:two|time:angle|mass:mass"), unit="hours", clock="minutes")
    assert (found.roles.values, found.roles.doubts) == ("time", ())


@pytest.mark.parametrize(
    ("columns", "values"),
    [
        ("group:two|max_heading:angle|mean heading:angle2", "mean heading"),
        ("group:two|azimuth_uncertainty_deg:angle|exit:angle2", "exit"),
        ("group:two|time:stopwatch|turn:angle", "turn"),
        ("group:two|x:angle|y:angle2|course:tight", "course"),
        ("group:two|dip:tight", "dip"),
        ("group:two|observation:angle", "observation"),
        ("group:two|hours since sunset:hours|mass:mass", "hours since sunset"),
    ],
)
def test_what_can_hold_the_values_is_still_guessed(columns, values):
    assert dataset(sheet(columns)).roles.values == values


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


def test_the_largest_groups_come_first_and_unknown_ones_last():
    sizes = {"U": 9, "juv": 2, "F": 4, "Unknown bird": 8, "M": 5}
    found = dataset(
        table("sex,bearing", [(name, 100 + i) for name, size in sizes.items() for i in range(size)])
    )
    assert (found.largest_first, found.choose(None)) == (["M", "F", "juv", "U", "Unknown bird"], ("juv", "F"))


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("Jan,Feb,Mar", [0, 0, 2, 1]),
        ("dic_16,ene_17,dic_17", [11, 11, 11, 0]),
        ("h6,h7,h8", [6, 6, 8, 7]),
        ("06:00,12:00,18:00", [6, 6, 18, 12]),
    ],
)
def test_a_row_per_plant_and_a_column_per_month_or_hour(headers, expected):
    content = f"site,plant,{headers}\na,P1,2,,1\na,P2,0,x,\nb,P3,,1,1\nb,P4,,,3\nb,P5,1,,\nTotal,,3,2,5\n"
    found = dataset(content)
    assert (found.names, list(found.values("a"))) == (["a", "b"], expected)
    assert list(dataset(content, layout=found.settled.layout, group="site").values("a")) == expected


def test_bearings_under_month_names_stay_samples():
    content = "bird,May,June,July\nx1,100,200,300\nx2,110,210,310\nx3,120,220,320\nx4,130,230,330\n"
    assert dataset(content).names == ["May", "June", "July"]


def test_a_ticked_column_makes_two_groups():
    assert groups("host,bearing\n1,10\n,200\n1,20\n,210\n") == {"1": [10, 20], "(blank)": [200, 210]}


@pytest.mark.parametrize(
    ("header", "is_sample"),
    [("Length mm", False), ("Body mass (g)", False), ("High temp", True), ("Temp 20", True)],
)
def test_a_measurement_beside_two_samples_is_no_third(header, is_sample):
    rows = [(f"F{i}", 40 + i * i % 23, 67 * i % 360, (90 + 71 * i) % 360) for i in range(15)]
    assert dataset(table(f"Fish,{header},Before,After", rows)).names == [header] * is_sample + [
        "Before",
        "After",
    ]
