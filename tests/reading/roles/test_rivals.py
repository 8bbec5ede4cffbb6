"""The first guess for the values and the groups, and when its rivals raise a doubt."""

import pytest

from tests.analysis.studies import table
from tests.reading.roles.made_up import sheet
from tests.reading.samples import dataset, xlsx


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


@pytest.mark.parametrize("header", ["LocationName", "station", "site", "bird_id"])
@pytest.mark.parametrize("levels", [2, 10])
def test_many_stations_may_not_be_the_groups(header, levels):
    content = table(f"species,bearing,{header}", [("pig", 5 * i, f"K{i % levels}") for i in range(60)])
    roles = dataset(content).roles
    assert (roles.group, bool(roles.doubts)) == (header, levels == 10)
    assert not dataset(content, group=header).roles.doubts


@pytest.mark.parametrize(("header", "prefix"), [("station", "CT"), ("Camera ID", "ct0"), ("site", "MAR")])
def test_the_names_of_stations_are_no_times_or_dates(header, prefix):
    rows = [(f"{prefix}{1 + i % 9}", ("fox", "hare")[i % 2], f"{i % 24}:{i:02}") for i in range(60)]
    found = dataset(table(f"{header},species,time", rows))
    assert found.table.profiles[header].kind == "text"
    assert not any("hold the values" in doubt.reason for doubt in found.roles.doubts)


def test_a_rival_whose_only_numbers_are_codes_for_no_data_is_not_close():
    rows = [("ab"[row // 8], f"{row}:30", 999 if row % 2 else "ACEG"[row // 4]) for row in range(16)]
    roles = dataset(table("group,time,crew", rows)).roles
    assert (roles.values, roles.group) == ("time", "group")
    assert not any("values" in doubt.undecided for doubt in roles.doubts)
