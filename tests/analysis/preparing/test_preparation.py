"""Assigning records to individuals and levels, and the designs that are refused."""

import numpy as np
import pytest

from circruns import InputError
from tests.analysis.studies import compare, table

COLUMNS = {"values": "bearing", "group": "group"}


def trials(header, label, habit=0, shuffle=False):
    """Twelve animals of five trials, six in each group. `label` fills the column from animal and trial."""
    rng = np.random.default_rng(0)
    rows = [
        ("ab"[animal // 6], label(animal, trial), round(animal * 150 * habit + rng.normal(0, 20)) % 360)
        for animal in range(12)
        for trial in range(5)
    ]
    return table(f"group,{header},bearing", rng.permutation(rows) if shuffle else rows)


def test_a_row_with_one_side_missing_stands_alone():
    paired = compare("before,after\n10,20\n30,\n50,70\n,90\n100,130\n", {"paired": True})
    assert (paired.tests.individuals, paired.tests.turn.pairs, paired.tests.turn.statistic) == (
        (4, 4),
        3,
        pytest.approx(20),
    )


def test_several_columns_make_one_id():
    rows = [
        (group, site, plant, 40 * plant + trial)
        for group, sites in (("a", "uv"), ("b", "wx"))
        for site in sites
        for plant in (1, 2, 3)
        for trial in (0, 9)
    ]
    content = table("group,site,plant,bearing", rows)
    assert compare(content, {"individual": ("site", "plant")}).tests.individuals == (6, 6)


def test_ids_follow_their_rows_through_a_filter_and_counts():
    rows = [("y", "a", "Z", 5, 9), *(("x", "ab"[i // 2], f"K{i}", 50 * i, i + 1) for i in range(4))]
    content = table("site,group,bird,bearing,count", rows)
    outcome = compare(content, {"individual": ("bird",)}, where=("site=x",), group="group", count="count")
    assert (outcome.tests.individuals, sorted(outcome.tests.by_cluster.sizes)) == ((2, 2), [1, 2, 3, 4])


@pytest.mark.parametrize(
    ("label", "design", "message"),
    [
        (
            lambda animal, trial: "" if (animal, trial) == (1, 0) else animal,
            {"individual": ("bird",)},
            r"1 row \(7\).*Fill in",
        ),
        (
            lambda animal, _: "NA" if animal == 1 else animal,
            {"individual": ("bird",)},
            "blank or unknown in 5 rows",
        ),
        (
            lambda animal, _: min(animal, 6),
            {"individual": ("bird",)},
            "“b” has only one individual.*count every row",
        ),
        (lambda animal, _: animal, {"individual": ("beetle",)}, "no column “beetle”. Choose one of"),
        (lambda animal, _: animal, {"individual": ("bearing",)}, "holds the values"),
        (lambda animal, _: animal, {"paired": True}, "Pairing needs a column"),
    ],
)
def test_ids_that_cannot_serve(label, design, message):
    with pytest.raises(InputError, match=message):
        compare(trials("bird", label), design)


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"within": "group"}, "“group” holds the groups, so it is no second factor"),
        ({"within": "bearing"}, "“bearing” holds the values, so it is no second factor"),
        ({"allow_for": "bearing"}, "“bearing” holds the values, so it cannot be allowed for"),
        ({"within": "plot"}, "1,001 different entries, and at most 1,000"),
    ],
)
def test_a_column_that_cannot_divide_the_study_is_refused(choices, message):
    content = table("group,plot,bearing", [("ab"[row % 2], row, row % 360) for row in range(1001)])
    with pytest.raises(InputError, match=message):
        compare(content, COLUMNS, **choices)
