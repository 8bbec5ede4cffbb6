"""Ordinary files that could be misread in silence, or refused."""

import io
import json
import re
import zipfile
from itertools import zip_longest

import numpy as np
import openpyxl
import pytest

from circruns import InputError
from circruns.analysis.findings.findings import Findings
from circruns.cli import main
from circruns.doubts import Advice
from circruns.examples import EXAMPLES
from circruns.reading.files.lists import boxes_as_csv
from circruns.reporting.words.design import notes
from tests.analysis.studies import compare, doubts, table
from tests.reading.files import column, dataset, groups
from tests.reference import DATA

RNG = np.random.default_rng(20)
FIRST, SECOND = [340, 350, 5, 12, 20], [100, 120, 141, 160, 185]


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


@pytest.mark.parametrize(
    "form",
    [
        "{n}. {v}",
        "{n}) {v}",
        "{n}.\t{v}",
        "bird {n}: {v}\t",
        "({n}) {v}",
        "{n}: {v}",
        "{n} - {v}",
        "bird {n}: {v}",
        "K{n} = {v}",
        "1{n} May {v}",
    ],
)
def test_what_stands_before_each_value_is_no_value(form):
    a, b = ("\n".join(form.format(n=n, v=v) for n, v in enumerate(own, 1)) for own in (FIRST, SECOND))
    assert groups(f"control: \n{a}\n\ntreated\n{b}") == {"control": FIRST, "treated": SECOND}
    assert groups(boxes_as_csv({"a": a, "b": b}), layout="wide", header_row=1) == {"a": FIRST, "b": SECOND}
    alone = dataset(a)
    assert list(alone.values(alone.names[0])) == FIRST


def test_a_numbered_line_and_lines_named_by_their_group():
    assert groups("a: 1. 340 2. 350 3. 5\nb: 1. 100 2. 120 3. 141") == {"a": FIRST[:3], "b": SECOND[:3]}
    assert groups("".join(f"near: {a}\nfar: {b}\n" for a, b in zip(FIRST, SECOND, strict=True))) == {
        "near": FIRST,
        "far": SECOND,
    }


def test_names_that_repeat_in_a_list_are_kept_as_ids():
    lists = (
        f"{g}:\n" + "".join(f"{g} bird {at // 3}: {37 * at % 360}\n" for at in range(12))
        for g in ("near", "far")
    )
    assert doubts("".join(lists), group="Group")["repeats"] == {"individual": ("Name",)}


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


@pytest.mark.parametrize("space", [" ", "\xa0"])
@pytest.mark.parametrize(("date", "times"), [("", 1), ("13/03/2021 ", 1), ("13/03/2021 ", 600)])
def test_spanish_afternoons(space, date, times):
    cells = [f"{date}1:30:00{space}p.{space}m.", f"{date}12:15:00{space}a.{space}m."] * times
    assert groups(column("hora", cells), unit="hours")["one"] == [13.5, 0.25] * times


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


def workbook(change):
    book, out, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in [
        ("group", "bearing"),
        ("a", 10),
        ("a", 20),
        ("a", "#DIV/0!"),
        ("b", 200),
        ("b", 210),
        ("b", 99),
    ]:
        book.active.append(row)
    book.active.row_dimensions[7].hidden = True
    book.save(out)
    with zipfile.ZipFile(out) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            target.writestr(*change(name, source.read(name).decode()))
    return changed.getvalue()


@pytest.mark.parametrize(
    "change",
    [
        lambda name, text: (name, re.sub(r' r="\w+"', "", text)),
        lambda name, text: (name, re.sub(r' r="B\d+"', "", text)),
        lambda name, text: (name.replace("/", "\\"), text),
        lambda name, text: (
            name.replace("workbook.xml", "book2.xml"),
            text.replace("workbook.xml", "book2.xml"),
        ),
        lambda name, text: (name.replace("xl/", "sheets/"), text.replace("xl/", "sheets/")),
        lambda name, text: (
            name.replace("sharedStrings.xml", "s.xml"),
            text.replace("sharedStrings.xml", "s.xml"),
        ),
        lambda name, text: (name, text.replace('hidden="1"', 'ht="0" customHeight="1"')),
    ],
)
def test_what_the_xlsx_format_leaves_free(change):
    found = dataset(workbook(change), visible_only=True)
    assert [list(found.values(name)) for name in "ab"] == [[10, 20], [200, 210]]
    assert [cell.value for cell in found.skipped(("a",))] == ["#DIV/0!"]


def test_semicolons_in_notes_separate_nothing_even_without_quotes():
    rows = [(group, value, "wind; rain") for group, own in (("a", FIRST), ("b", SECOND)) for value in own]
    assert groups(table("group,bearing,notes; if any", rows)) == {"a": FIRST, "b": SECOND}


def test_a_column_that_stops_early_is_not_carried_down():
    rows = [f"{'ab'[at % 2]},{at * 7},{at * 1.5 if at < 8 else ''}" for at in range(20)]
    found = dataset("\n".join(["group,bearing,x", *rows]), values="bearing", group="group")
    assert found.table.columns["x"].to_pylist()[8:] == [""] * 12
