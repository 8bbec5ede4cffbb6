"""The labels of the groups: their spellings, typos and blanks."""

import pytest

from tests.analysis.studies import table
from tests.reading.samples import dataset, groups


def test_a_likely_typo_in_a_label_is_pointed_out():
    content = "g,angle\n" + "control,10\nControl.,15\ntreated,200\n" * 3 + "contrl,20\n"
    assert len(dataset(content, merge=("contrl=control",)).values("control")) == 7
    found = dataset(content)
    assert found.names == ["control", "treated", "contrl"]
    assert "may mean “control”" in found.notes.guesses[0]


def test_own_missing_codes_and_merged_spellings():
    found = dataset("g,angle\nFox,10\nfox ,888\nhare,200\n,30\nhare,210\n", missing=("888",))
    assert [cell.row for cell in found.skipped(("Fox", "hare"))] == [3, 5]
    assert "merged" in found.notes.facts[0]


@pytest.mark.parametrize(
    ("common", "rare", "is_typo"),
    [
        ("Lasioglossum pauxillum", "Lasioglossum pauxilum", True),
        ("Lasioglossum pauxillum", "Lasioglossum politum", False),
        ("hare", "hrae", True),
    ],
)
def test_long_labels_must_be_closer_to_count_as_typos(common, rare, is_typo):
    rows = [(name, 100 + i) for i, name in enumerate([common] * 5 + ["fox"] * 5 + [rare])]
    assert bool(dataset(table("species,bearing", rows)).notes.merges) == is_typo


def test_a_ticked_column_makes_two_groups():
    assert groups("host,bearing\n1,10\n,200\n1,20\n,210\n") == {"1": [10, 20], "(blank)": [200, 210]}


def test_the_largest_groups_come_first_and_unknown_ones_last():
    sizes = {"U": 9, "juv": 2, "F": 4, "Unknown bird": 8, "M": 5}
    found = dataset(
        table("sex,bearing", [(name, 100 + i) for name, size in sizes.items() for i in range(size)])
    )
    assert (found.largest_first, found.choose(None)) == (["M", "F", "juv", "U", "Unknown bird"], ("juv", "F"))


@pytest.mark.parametrize(
    ("blank_groups", "expected"),
    [
        (None, {"a": 3, "b": 3}),
        ("fill", {"a": 3, "b": 3}),
        ("skip", {"a": 1, "b": 1}),
        ("group", {"a": 1, "b": 1, "(blank)": 4}),
    ],
)
def test_labels_that_head_blocks_are_carried_down_unless_the_user_says_otherwise(blank_groups, expected):
    content = "group,bearing\na,10\n,20\n,30\nb,200\n,210\n,220\n"
    assert dataset(content, blank_groups=blank_groups).sizes == expected


def test_na_is_a_group_only_where_there_is_no_other_second_one():
    rows = [("EU", 10), ("EU", 20), ("NA", 200), ("NA", 210)]
    assert dataset(table("group,bearing", rows)).sizes == {"EU": 2, "NA": 2}
    assert dataset(table("group,bearing", [*rows, ("AS", 90), ("AS", 95)])).sizes == {"EU": 2, "AS": 2}


def test_an_initial_may_mean_the_label_that_is_written_out():
    rows = [(sex, 100 + i) for i, sex in enumerate(["male", "female", "M"] * 4)]
    assert dataset(table("sex,bearing", rows)).notes.merges == [("M", "male")]
