"""What the reader makes of a table's cells: units, codes, references, labels, ids and conditions."""

import json
from itertools import zip_longest

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from circruns import InputError
from circruns.analysis.findings.findings import Findings
from circruns.cli import main
from circruns.doubts import Advice
from circruns.errors import Question
from circruns.examples import EXAMPLES
from circruns.reporting.words.design import notes
from tests.analysis.studies import compare, doubts, table
from tests.reading.files.test_delimited import ANGLES, FIR, PINE, TOTALS
from tests.reading.samples import column, dataset, groups
from tests.reference import DATA

RNG = np.random.default_rng(20)
FIRST = [340, 350, 5, 12, 20]
SECOND = [100, 120, 141, 160, 185]


def two_groups(header, values):
    return table(f"group,{header}", [("ab"[at % 2], value) for at, value in enumerate(values)])


@pytest.mark.parametrize(
    ("header", "values", "answer"),
    [
        ("angle", RNG.integers(0, 180, 80), {"axial": True}),
        ("orientation", RNG.uniform(-90, 90, 80).round(1), {"axial": True}),
        ("angle_rad", RNG.uniform(0, np.pi, 80).round(2), {"axial": True}),
        ("phase", RNG.uniform(0, 24, 12).round(1), {"unit": "hours", "clock": "decimal"}),
        ("x1", RNG.random(12).round(3), {"unit": "hours", "clock": "fraction"}),
        ("bearing", RNG.integers(0, 360, 80), None),
        ("bearing", RNG.integers(40, 140, 80), None),
        ("angle_deg", RNG.uniform(0, 24, 30).round(1), None),
    ],
)
def test_a_range_that_suggests_another_unit_is_asked_about(header, values, answer):
    content = two_groups(header, values)
    assert doubts(content).get("unit") == answer
    for doubt in compare(content).doubts:
        assert all("unit" not in doubts(content, **each.choices) for each in doubt.answers)


@pytest.mark.parametrize(
    ("first", "second", "advice", "is_axial"),
    [
        (range(10, 70, 5), range(110, 175, 5), Advice.GUESS, False),
        (range(-85, -25, 5), range(30, 90, 5), Advice.GUESS, False),
        ([*range(0, 30, 5), *range(150, 180, 5)], range(60, 120, 5), Advice.SAFE, True),
        (range(5, 180, 10), range(60, 120, 5), Advice.SAFE, True),
    ],
)
@pytest.mark.parametrize("layout", ["long", "wide"])
def test_axes_are_recommended_only_if_one_group_reaches_both_ends(first, second, advice, is_axial, layout):
    long = table("group,angle", [*(("a", x) for x in first), *(("b", x) for x in second)])
    wide = table("a,b", zip_longest(first, second, fillvalue=""))
    doubt = compare(long if layout == "long" else wide, round="0").doubts[0]
    assert (doubt.advice, doubt.answers[0].choices) == (advice, {"axial": is_axial})


def test_a_twelve_hour_clock_has_no_recommended_answer():
    times = [f"{1 + at % 12}:{minute:02}" for at, minute in enumerate(RNG.integers(60, size=48))]
    assert [doubt.kind for doubt in compare(two_groups("time", times), recommended=True).doubts] == ["unit"]
    assert not doubts(two_groups("time", [f"{time} pm" for time in times]))


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_example_raises_the_unit_doubt(name):
    assert "unit" not in doubts(EXAMPLES[name].read())


def test_a_count_of_zero_is_no_observation():
    rows = [("ab"[at % 2], "x" * (at % 3 + 1), f"{at % 24}:{at:02}", 2 * (at % 10 > 0)) for at in range(40)]
    found = dataset(table("species,note,time,count", rows), values="time", group="species")
    assert found.sizes == {"a": 16, "b": 20}
    assert {cell.reason for cell in found.skipped(("a",))} == {"its count is 0"}


@pytest.mark.parametrize("slips", [[3550], [3550, 1200], [-1800]])
def test_a_slip_is_asked_about(slips):
    outcome = compare(two_groups("bearing", FIRST + SECOND + slips), recommended=True)
    assert ([doubt.kind for doubt in outcome.answered], outcome.study.records) == (["cells"], [5, 5])


@pytest.mark.parametrize("code", [-7777, -32767, "-3.4e38"])
def test_a_large_negative_code_leaves_the_unit_known(code):
    outcome = compare(two_groups("direction", FIRST + SECOND + [code] * 6), recommended=True)
    assert (outcome.scale.unit, outcome.study.records) == ("degrees", [5, 5])


@pytest.mark.parametrize(
    ("first", "second"),
    [("00{}", "{}"), ("{}.0", "{}"), ("B {}", "b{}"), ("B\xa0{}", "B {}")],
)
def test_ids_spelt_in_two_ways_are_joined_with_a_note(first, second):
    rows = [
        (g, form.format(n), v)
        for g, form, own in (("a", first, FIRST), ("b", second, SECOND))
        for n, v in enumerate(own, 1)
    ]
    outcome = compare(table("group,bird,bearing", rows), individual=("bird",), paired=True)
    assert outcome.study.pairs == 5
    assert any("Joined the spellings of 5 ids" in note for note in notes(Findings(outcome)))


def test_ids_that_only_look_alike_stay_apart():
    names = ["1.1", "1.10", "1.01", "1 11", "11 1", "a01", "A001", "10", "100"]
    content = table("group,bird,bearing", [(g, name, 40 * at) for g in "ab" for at, name in enumerate(names)])
    assert compare(content, group="group", individual=("bird",), paired=True).study.pairs == len(names)


def test_records_with_no_station_are_not_thinned_together():
    rows = [
        (g, station, f"2021-05-01 10:0{at}:00")
        for g in "ab"
        for at, station in enumerate(["", "", "", "S1", "S1"])
    ]
    outcome = compare(
        table("species,station,timestamp", rows), group="species", unit="hours", thin=30, thin_by="station"
    )
    assert (outcome.study.records, outcome.study.undated) == ([4, 4], 6)


@pytest.mark.parametrize("dummy", ["1899-12-30", "1970-01-01", "2024-11-05"])
def test_a_time_with_a_dummy_date_takes_its_day_from_the_dates(dummy):
    rows = [(g, f"2021-05-{day}", f"{dummy} 10:{day}:00") for g in "ab" for day in range(13, 19)]
    assert compare(table("species,Date,Time", rows), values="Time", thin=30).study.records == [6, 6]


def test_a_bare_date_is_midnight_only_among_the_stamps_of_r():
    of_r = ["2021-03-01", "2021-03-02 21:00:00", "2021-03-03 03:00:00", "2021-03-04 06:00:00"]
    assert groups(column("stamp", of_r), unit="hours")["one"] == [0, 21, 3, 6]
    assert groups(column("stamp", [cell.replace(" ", "T") for cell in of_r]), unit="hours")["one"] == [
        21,
        3,
        6,
    ]


def test_a_flag_given_twice_is_pointed_out(capsys):
    [header, *_] = (DATA / "three_groups.csv").read_text(encoding="utf-8").splitlines()
    main(
        [
            "test",
            str(DATA / "three_groups.csv"),
            "--group",
            "other",
            "--group",
            header.split(",")[0],
            "--json",
        ]
    )
    assert any("--group was given twice" in note for note in json.loads(capsys.readouterr().out)["notes"])


def test_one_group_gives_way_to_a_column_that_has_two():
    content = table("species,temp,bearing", [("fox", 15 + 10 * (at % 2), 31 * at % 360) for at in range(12)])
    assert dataset(content).names == ["15", "25"]
    with pytest.raises(InputError, match="Take the groups from “temp”"):
        compare(content, group="species")


def test_a_column_that_stops_early_is_not_carried_down():
    rows = [f"{'ab'[at % 2]},{at * 7},{at * 1.5 if at < 8 else ''}" for at in range(20)]
    found = dataset("\n".join(["group,bearing,x", *rows]), values="bearing", group="group")
    assert found.table.columns["x"].to_pylist()[8:] == [""] * 12


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        ([10, 200, 888, 888], "888"),
        ([10, 200, -1, -1], "-1"),
        ([10, 370, 370], None),
        ([10, 450, 450, 630, 810], None),
        ([-170, -1, -1, 20], None),
    ],
)
def test_a_repeated_value_far_off_the_circle(cells, code):
    content = column("bearing", cells)
    assert doubts(content) == ({"cells": {"missing": (code,)}} if code else {})
    assert doubts(content, wrap=True) == doubts(content, missing=(code or "x",)) == {}


@pytest.mark.parametrize(
    "cells", [["23:00", "25:30", "26:00"], ["23", "25.5", "26"], ["2300", "2530", "2600"]]
)
def test_night_times(cells):
    content = column("time", cells)
    assert (doubts(content), groups(content)["one"]) == ({"cells": {"wrap": True}}, [23])
    assert [x % 24 for x in groups(content, wrap=True)["one"]] == [23, 1.5, 2]
    assert doubts(content, wrap=False) == {}


def test_direction_zero_at_speed_zero():
    rows = [(site, *row) for site in "ab" for row in ((0, 0), (0, 3.5), (90, 1.2), (0, 0), (200, 4))]
    content = table("site,wind_dir,wind_speed", rows)
    assert doubts(content)["cells"] == {"calm": "skip"}
    assert groups(content, calm="skip")["a"] == [0, 90, 200]
    assert "cells" not in doubts(content.replace("wind_dir", "takeoff bearing"))


def test_doubtful_cells_in_other_groups_raise_nothing():
    content = "group,bearing\na,10\na,20\nb,200\nb,210\nc,888\nc,888\n"
    assert (doubts(content), list(doubts(content, samples=("a", "c")))) == ({}, ["cells"])


@pytest.mark.parametrize(
    ("content", "reference", "expected"),
    [
        ("g,bearing,home\na,10,350\na,20,E\na,30,\nb,5,5\n", "home", [20, 290]),
        ("g,bearing\na,10\na,359\nb,5\n", "-3.5", [13.5, 2.5]),
        ("g,bearing\na,10\na,200\nb,5\n", "S", [190, 20]),
        ("g,sunset,emergence\na,21:00,21:30\na,23:30,00:15\nb,20:00,20:10\n", "sunset", [0.5, 0.75]),
        ("a,b,home\n10,20,5\n100,120,50\n", "home", [5, 50]),
    ],
)
def test_values_measured_from_a_column_or_a_value(content, reference, expected):
    found = dataset(content, relative_to=reference)
    assert found.names == ["a", "b"]
    assert list(found.values("a") % found.scale.period) == pytest.approx(expected)
    assert "N" not in [label for _, label in found.scale.ticks()]


def test_unequal_rounding_shows_through_a_reference():
    content = table(
        "g,bearing", [*(("a", 10 * i) for i in range(30)), *(("b", 11 * i + 1) for i in range(30))]
    )
    assert doubts(content, relative_to="3.5") == {"rounding": {"round": "10"}}
    assert compare(content, {"round": "10"}, relative_to="3.5").runs == compare(content, {"round": "10"}).runs


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (
            "g,x\nC,100\nM1,200\nM2,210\nC,110\nM1,220\n",
            {"rename": ("c=control", "M1=shifted", "M2=Shifted")},
            {"control": [100, 110], "shifted": [200, 210, 220]},
        ),
        (
            "a,b,c\n100,200,300\n110,210,310\n",
            {"rename": ("a=b",)},
            {"b": [100, 110, 200, 210], "c": [300, 310]},
        ),
        ("a,b\n100,200\n110,210\n", {"rename": ("a=b", "b=a")}, {"b": [100, 110], "a": [200, 210]}),
        (
            "T=0,T=4,T=8\n100,200,300\n110,210,310\n",
            {"rename": ("T=8=late",), "samples": ("T=8", "T=0")},
            {"late": [300, 310], "T=0": [100, 110]},
        ),
        (
            "a,b,c\n100,200,300\n110,210,310\n",
            {"rename": ("c=late",), "samples": ("late", "a")},
            {"late": [300, 310], "a": [100, 110]},
        ),
    ],
)
def test_renaming_and_pooling(content, options, expected):
    assert groups(content, **options) == expected


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"relative_to": "hmoe"}, "neither a column nor a value"),
        ({"relative_to": "bearing", "values": "bearing"}, "two purposes"),
        ({"rename": ("z=x",)}, "no group “z” to rename"),
        ({"rename": ("one= ",)}, "is empty"),
        ({"zone": "mars", "unit": "hours"}, "no time zone"),
    ],
)
def test_bad_adjustments(options, cause):
    with pytest.raises(InputError, match=cause):
        groups(column("bearing", [10, 20]), **options)


SHEET = table(
    "group,bearing,r,date,seen,a<b",
    [
        ("a", 1, "0.1", "30/04/2022", "2022-04-30 23:00", "x"),
        ("a", 2, "0.2", "01/05/2022", "2022-05-01 06:00", "y"),
        ("b", 3, "", "31/05/2022", "2022-05-31 18:30", "x"),
        ("b", 4, "10", "01/06/2023", "2023-06-01 19:00", "<5"),
    ],
)


def kept(*where):
    found = dataset(SHEET, values="bearing", group="", unit="degrees", where=where)
    return "".join(f"{value:.0f}" for value in found.values("bearing"))


@pytest.mark.parametrize(
    ("where", "rows"),
    [
        (["r>=0.2"], "24"),
        (["r>0,1", "r<9"], "2"),
        (["r=10.0"], "4"),
        (["r!="], "124"),
        (["group!=a"], "34"),
        (["date>=2022-05-01", "date<=31/05/2022"], "23"),
        (["date>=1 May", "date<=1 June"], "234"),
        (["date=2022-05-31"], "3"),
        (["seen<=2022-05-31"], "123"),
        (["seen>2022-05-31 18:00"], "34"),
        (["seen>18:30"], "14"),
        (["date:month>=May", "date:month<=Jul", "date:year=2022"], "23"),
        (["date:month=Apr", "date:month=Jun"], "14"),
        (["a<b=x"], "13"),
        (["a<b=<5"], "4"),
    ],
)
def test_conditions(where, rows):
    assert kept(*where) == rows


@settings(max_examples=40)
@given(st.lists(st.integers(-50, 50), min_size=4, max_size=20), st.integers(0, 19))
def test_a_cut_makes_two_groups(heights, at):
    cut = heights[at % len(heights)]
    content = table("bearing,height", enumerate(heights))
    found = dataset(content, values="bearing", unit="degrees", group=f"height>{cut}", count="", header_row=1)
    sizes = {
        f"height > {cut}": sum(h > cut for h in heights),
        f"height ≤ {cut}": sum(h <= cut for h in heights),
    }
    assert found.sizes == {name: size for name, size in sizes.items() if size}


def test_each_condition_says_what_it_left_out():
    notes = dataset(SHEET, values="bearing", group="group", where=("r>=0.2",)).notes.all()
    assert "Keeping those where “r” is at least 0.2 left out 2 rows, 1 of them with no value." in notes


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        ("group>a", "holds text"),
        ("r>tall", "like 12.5"),
        ("date>soon", "like 2024"),
        ("r", "no condition"),
        ("q>1", "no column"),
    ],
)
def test_a_condition_that_cannot_serve(where, cause):
    with pytest.raises(InputError, match=cause):
        kept(where)


def test_tag_frequencies_are_not_silently_taken_as_counts():
    with pytest.raises(Question, match="how many observations"):
        dataset(
            "Frequency,sex,bearing\n" + "".join(f"{150 + i % 3},{'mf'[i % 2]},{17 * i}\n" for i in range(12))
        )


def test_dated_measurements_are_not_silently_taken_as_counts():
    with pytest.raises(Question, match="measurements, or counts"):
        dataset("date,a,b\n2024-05-01,340,100\n2024-05-02,350,120\n")


@pytest.mark.parametrize(
    "choices", [{}, {"layout": "counts"}, {"layout": "counts", "samples": ("fir", "pine")}]
)
@pytest.mark.parametrize("other", ["slope", "cover"])
def test_a_column_of_fractions_beside_the_counts(choices, other):
    fractions = [n / 7 + 0.01 for n in PINE]
    content = table(f"aspect,fir,pine,{other}", list(zip(ANGLES, FIR, PINE, fractions, strict=True)))
    assert dataset(content, **choices).sizes == TOTALS
