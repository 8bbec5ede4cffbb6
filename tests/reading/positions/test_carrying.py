"""Entries that are written once for a block of rows, as an animal, a site or a date may be."""

import numpy as np
import pytest

from circruns import InputError
from tests.analysis.studies import compare, doubts, table
from tests.reading.samples import dataset


@pytest.mark.parametrize(
    ("header", "written", "expected"),
    [
        ("bird", "A..B...C..", "AAABBBBCCC"),
        ("bird", "A〃BC〃〃", "AABCCC"),
        ("colour", "A..B..C..", "AAABBBCCC"),
        ("colour", "A..B....C.", "A..B....C."),  # nothing but the blanks speaks of blocks
        ("bird", "AA..B...C.", "AA..B...C."),  # a name that is repeated is not written once
        ("notes", "A..B..C..", "A..B..C.."),
    ],
)
def test_only_blanks_that_plainly_form_blocks_are_filled(header, written, expected):
    """Each letter is a cell, and a full stop a blank one."""
    rows = [(letter.strip("."), 100 + 7 * row) for row, letter in enumerate(written)]
    found = dataset(table(f"{header},bearing", rows), values="bearing", group="")
    assert "".join(cell or "." for cell in found.table.columns[header].to_pylist()) == expected


NAMES = ("Ada", "Bo", "Cy", "Dot", "Eli", "Fay", "Gus", "Hal")


EVEN, UNEVEN, WITH_SINGLES = [4] * 8, [3, 5, 2, 6, 4, 2, 7, 3], [1, 3, 1, 4, 2, 1, 5, 3]


def sheet(header, lengths, below="", counter=False):
    """Four animals in each group. `below` stands under a label; None writes it out on every row."""
    rng, rows = np.random.default_rng(1), []
    for animal, length in enumerate(lengths):
        for trial in range(length):
            group = "ab"[animal // 4] if below is None or (animal % 4, trial) == (0, 0) else below
            name = NAMES[animal] if below is None or trial == 0 else below
            rows.append((group, name, *[trial + 1] * counter, round(47 * animal + rng.normal(0, 30)) % 360))
    return table(f"treatment,{header},{'trial,' * counter}bearing", rows)


@pytest.mark.parametrize(
    ("header", "lengths", "options"),
    [
        ("Bird", EVEN, {}),
        ("Bird", [2] * 8, {}),
        ("Bird", UNEVEN, {}),
        ("Nest", WITH_SINGLES, {"counter": True}),
        ("Bird", WITH_SINGLES, {"below": "ditto"}),
        ("wombat", EVEN, {}),
        ("wombat", UNEVEN, {"counter": True}),
    ],
)
def test_a_name_written_once_holds_for_its_block(header, lengths, options):
    content = sheet(header, lengths, **options)
    assert doubts(content)["repeats"] == {"individual": (header,)}
    written_once = compare(content, {"individual": (header,)})
    in_full = compare(sheet(header, lengths, **options | {"below": None}), {"individual": (header,)})
    assert (written_once.tests.individuals, sorted(written_once.tests.by_cluster.sizes)) == (
        (4, 4),
        sorted(lengths),
    )
    assert written_once.runs.pvalue == in_full.runs.pvalue
    assert any(f"“{header}”" in note for note in dataset(content).notes.guesses)


@pytest.mark.parametrize(
    "rings",
    [
        {0: "K1", 1: "K2", 7: "K3", 8: "K4", 15: "K5"},
        {0: "K1", 1: "K1", 4: "K2", 7: "K3", 10: "K4", 13: "K5", 16: "K6"},
        {1: "K1", 5: "K2", 9: "K3", 13: "K4"},
    ],
)
def test_rings_known_for_only_some_birds_are_not_handed_on(rings):
    content = table("sex,ring,bearing", [("FM"[i % 2], rings.get(i, ""), 31 * (i // 2)) for i in range(20)])
    assert (doubts(content), dataset(content).notes.guesses) == ({}, [])
    with pytest.raises(InputError, match="blank or unknown"):
        compare(content, {"individual": ("ring",)})


@pytest.mark.parametrize(("header", "lengths"), [("remarks", EVEN), ("weather", UNEVEN), ("mass", EVEN)])
def test_asides_stay_on_their_rows(header, lengths):
    read = dataset(sheet(header, lengths), group="treatment")
    assert read.table.columns[header].to_pylist().count("") == sum(lengths) - 8


@pytest.mark.parametrize("header", ["Bird", "wombat"])
@pytest.mark.parametrize(("above", "below"), [(",,-,-\n", ""), ("", "\nTotal,,,5210")])
def test_a_stray_row_does_not_hide_the_blocks(header, above, below):
    names, body = sheet(header, EVEN, counter=True).split("\n", 1)
    content = f"{names}\n{above}{body}{below}"
    assert dataset(content).sizes == {"a": 16, "b": 16}
    assert doubts(content) == {"repeats": {"individual": (header,)}}


@pytest.mark.parametrize("header", ["Treatment", "Group", "Habitat"])
def test_several_groups_may_each_be_named_once(header):
    rows = [(name * (trial == 0), trial % 3 + 1, 50 * trial + 7) for name in "abcde" for trial in range(6)]
    assert dataset(table(f"{header},roll,bearing", rows)).sizes == dict.fromkeys("abcde", 6)


def releases():
    rows = [
        (site * (i == 0), str(home) * (i == 0), "FM"[i % 2], home + 10 * i)
        for site, home in (("north", 100), ("south", 200))
        for i in range(6)
    ]
    return table("site,home,sex,bearing", rows)


def test_a_filter_keeps_the_whole_block_unless_it_asks_for_blanks():
    columns = {"values": "bearing", "group": "sex"}
    assert dataset(releases(), where=("site=south",), **columns).values("F").tolist() == [200, 220, 240]
    assert dataset(releases(), where=("site=",), **columns).sizes == {"F": 4, "M": 6}


def test_a_home_direction_holds_for_its_release():
    read = dataset(releases(), values="bearing", group="sex", relative_to="home")
    assert read.values("M").tolist() == [10, 30, 50] * 2


def test_a_date_written_once_a_day_dates_its_bursts():
    rows = [
        (f"2024-05-{day + 13}" if photo == 0 else "", ("fox", "hare")[day % 2], f"{2 * day}:1{photo}")
        for day in range(10)
        for photo in range(3 + day % 3)
    ]
    content = table("date,species,time", rows)
    assert doubts(content, values="time")["bursts"] == {"thin": 30}
    assert compare(content, {"thin": 30}, values="time").study.records == [5, 5]
