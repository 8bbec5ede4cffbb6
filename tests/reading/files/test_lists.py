"""Samples typed as lists, and the numbers and names before their values."""

import pytest

from circruns.reading.files.lists import boxes_as_csv, split_values
from tests.analysis.studies import doubts
from tests.reading.samples import dataset, groups


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("10,20,30", ["10", "20", "30"]),
        ("10, 20\n30;40\t50 60", ["10", "20", "30", "40", "50", "60"]),
        ("10,5\n20,25\n30", ["10,5", "20,25", "30"]),
        ("11:30 PM 1:05 am", ["11:30 PM", "1:05 am"]),
        ("N E SW north east", ["N", "E", "SW", "north east"]),
        ("10° 20° 30°", ["10°", "20°", "30°"]),
        ("10° 20' 30° 15'", ["10° 20'", "30° 15'"]),
        ("June 14, 2016\n3 May 2017", ["June 14, 2016", "3 May 2017"]),
        ("14 Jun 15 Jun 2 Jul", ["14 Jun", "15 Jun", "2 Jul"]),
        ("Jun 14 Jun 15 Jul 2", ["Jun 14", "Jun 15", "Jul 2"]),
        ("0630 0715 1200", ["0630", "0715", "1200"]),
        ("10 -20 -30", ["10", "-20", "-30"]),
        ("06:30 -999 07:00", ["06:30", "-999", "07:00"]),
        ("6h 7h 19H 53M 1S", ["6h", "7h", "19H 53M 1S"]),
        ("not seen\n10 NA 3O", ["not seen", "10", "NA", "3O"]),
    ],
)
def test_typed_lists(text, values):
    assert split_values(text) == values


FIRST = [340, 350, 5, 12, 20]
SECOND = [100, 120, 141, 160, 185]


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


def test_lists_of_three_to_a_line_stay_lists():
    content = "Birds under stars\n10 20 30\n45 50 60\nBirds under cloud\n100 120 130\n145 150 160"
    assert dataset(content).sizes == {"Birds under stars": 6, "Birds under cloud": 6}


@pytest.mark.parametrize("mark", [" - ", " – ", "—", "- ", " -> ", " → ", " => ", ": "])
def test_a_name_any_mark_and_a_value(mark):
    lists = {"control": [24, 47, -13], "shifted": [79, 129, 154]}
    lines = [
        f"{name}:\n" + "".join(f"moth {n}{mark}{v}\n" for n, v in enumerate(own))
        for name, own in lists.items()
    ]
    assert groups("".join(lines)) == lists


def test_a_dash_before_a_list():
    assert groups("control - 10, 20, 30\nshifted - 40, 50, 60") == {
        "control": [10, 20, 30],
        "shifted": [40, 50, 60],
    }
