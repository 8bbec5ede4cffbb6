import re

import numpy as np
import pytest

from circruns import InputError
from circruns.analysis.findings.findings import Findings
from circruns.analysis.pairs import all_pairs
from circruns.reporting.tables.summaries import samples_table
from circruns.reporting.words.pairs import left_out_notes
from tests.analysis.studies import compare, doubts, explore, sentence_under_verdict, table

NAMES = ("Ada", "Bo", "Cy", "Dot", "Eli", "Fay", "Gus", "Hal", "Ivy", "Jo", "Kit", "Lou")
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


@pytest.mark.parametrize(
    "header",
    [
        "ID",
        "bird_id",
        "AnimalID",
        "ring number",
        "Tiernummer",
        "individu",
        "nido",
        "anilha",
        "pianta",
        "dier",
        "Kamera",
        "site",
        "lizard no.",
        "tag.local.identifier",
    ],
)
def test_an_id_column_is_found_by_its_header(header):
    content = trials(header, lambda animal, _: animal % 6 + 1, shuffle=True)
    assert doubts(content, **COLUMNS)["repeats"]["individual"] == (header,)


@pytest.mark.parametrize(
    ("label", "options"),
    [
        (lambda animal, _: f"Q{animal % 6}", {"shuffle": True}),
        (lambda animal, _: NAMES[animal], {"shuffle": True}),
        (lambda animal, _: animal % 6 + 1, {}),
        (lambda animal, _: 52_000 + 37 * animal, {"shuffle": True}),
        (lambda animal, _: animal % 6 + 1, {"shuffle": True, "habit": 1}),
    ],
)
def test_an_id_column_is_found_by_how_it_repeats(label, options):
    assert doubts(trials("wombat", label, **options), **COLUMNS)["repeats"] == {"individual": ("wombat",)}


@pytest.mark.parametrize(
    ("header", "label"),
    [
        ("trial", lambda _, trial: trial + 1),
        ("sex", lambda animal, _: "fm"[animal % 2]),
        ("bird mass", lambda animal, _: 17 + animal),
        ("species_id", lambda animal, _: animal % 6),
        ("nest_fate", lambda animal, _: ("fledged", "failed")[animal % 2]),
        ("site", lambda animal, _: ("north", "south")[animal % 2]),
        ("observer", lambda animal, _: NAMES[animal % 6]),
        ("arc", lambda animal, _: 15 * animal),
        ("weather", lambda _, trial: ("sun", "rain", "fog")[trial % 3]),
        ("id", lambda animal, trial: 5 * animal + trial),
        ("row", lambda animal, trial: 5 * (animal % 6) + trial + 1),
        ("tag", lambda animal, _: 70 + animal // 6),
    ],
)
def test_other_columns_raise_no_doubt(header, label):
    assert doubts(trials(header, label), **COLUMNS) == {}


def test_the_same_numbers_in_both_groups_are_asked_about():
    content = trials("no", lambda animal, trial: 5 * (animal % 6) + trial + 1)
    assert doubts(content) == {"pairs": {"individual": ("no",), "paired": True}}
    assert doubts(content, {"paired": False}) == {}
    assert compare(content, {"paired": True}).tests.by_cluster.pairs == 30


@pytest.mark.parametrize("header", ["bird", "Käfer", "wombat"])
@pytest.mark.parametrize("label", [lambda row: row + 1, lambda row: NAMES[row]])
def test_a_sheet_of_before_and_after_takes_one_answer(header, label):
    content = table(
        f"{header},before,after", [(label(row), 29 * row + 7, 29 * row + 20) for row in range(12)]
    )
    paired = compare(content, doubts(content)["pairs"])
    assert (paired.doubts, paired.tests.turn.statistic) == ([], pytest.approx(13))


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
    found = compare(content, {"individual": ("bird",)}, where=("site=x",), group="group", count="count")
    assert (found.tests.individuals, sorted(found.tests.by_cluster.sizes)) == ((2, 2), [1, 2, 3, 4])


def test_summaries_rest_on_one_mean_each_and_count_those_with_none():
    rows = [("a", 1, 0)] * 9 + [("a", 2, 90), ("a", 3, 10), ("a", 3, 190), ("b", 4, 200), ("b", 5, 220)]
    found = compare(table("group,bird,bearing", rows), {"individual": ("bird",)})
    assert samples_table(Findings(found))[1:3] == [
        ["n", "3 birds, 12 records; 1 with no mean", "2 birds"],
        ["Mean direction", "45°, unclear", "210°, unclear"],
    ]
    assert [test.name for test in found.companions.listed(8) if test.result] == ["Watson’s U²"]


def test_the_turn_test_leaves_out_and_counts_an_individual_with_no_mean():
    rows = [("a", 1, 0), ("a", 1, 180), ("a", 2, 0), ("a", 3, 10), ("b", 1, 5), ("b", 2, 20), ("b", 3, 50)]
    turn = compare(table("group,bird,bearing", rows), {"individual": ("bird",), "paired": True}).tests.turn
    assert (turn.pairs, turn.left_out, turn.statistic) == (2, 1, pytest.approx(30))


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


def test_all_pairs_go_by_individual_and_leave_out_a_group_of_one():
    rows = [
        (g, f"{g}{bird}", 100 * i + 9 * bird + t)
        for i, g in enumerate("abc")
        for bird in range(4)
        for t in (0, 1)
    ]
    content = table("group,bird,bearing", [*rows, ("d", "d0", 5), ("d", "d0", 6)])
    found = all_pairs(compare(content, {"individual": ("bird",)}))
    # Of the 70 ways to choose 4 of 8 birds in a ring, 8 keep them together.
    assert [pair.runs.pvalue for pair in found.pairs] == pytest.approx([8 / 70] * 3)
    [note] = left_out_notes(found)
    assert note.startswith(
        "Left out, 3 of the 6 pairs: “a” with “d”, “b” with “d” and “c” with “d”. For these"
    )
    assert "“d” has only one" in note


def cameras(peaks_of):
    """Foxes round midnight at 20 cameras, and hares round the hours that `peaks_of` gives for each."""
    rng = np.random.default_rng(3)
    rows = [
        (species, f"{species}{camera}", round(rng.normal(rng.choice(peaks), 1) % 24, 2))
        for camera in range(20)
        for species, peaks in (("fox", [0]), ("hare", peaks_of(camera)))
        for _ in range(20)
    ]
    return compare(
        table("species,camera,hour", rows), {"individual": ("camera",)}, values="hour", group="species"
    )


def test_dusk_and_dawn_at_every_camera_are_not_told_as_a_shift():
    found = cameras(lambda camera: [22, 7])
    assert (found.description.summaries[1].has_several_peaks, found.contrast.shift) == (True, None)
    assert re.search("“hare” has two peaks, at 0[67]:.. and 2[12]:..", sentence_under_verdict(found))


def test_the_habit_of_one_camera_is_no_second_peak():
    assert not cameras(lambda camera: [3] if camera > 2 else [12]).description.summaries[1].has_several_peaks


def stations(rng, draw):
    rows = [(f"S{station}", f"{hour % 24:.3f}") for station in range(20) for hour in draw(rng)]
    [group] = explore(table("station,time", rows), unit="hours", group="", individual=("station",)).groups
    return group


def test_dawn_and_dusk_do_not_cancel_in_each_stations_mean():
    rng = np.random.default_rng(8)
    groups = [stations(rng, lambda rng: rng.normal(rng.choice([6, 18], 14), 1)) for _ in range(30)]
    assert all(group.unevenness.pvalue < 0.001 for group in groups)
    assert 24 * np.array([group.peaks for group in groups]) == pytest.approx(
        np.tile([6, 18], (30, 1)), abs=0.75
    )


def test_stations_with_two_peaks_of_their_own_are_no_pattern():
    rng = np.random.default_rng(9)
    groups = [
        stations(rng, lambda rng: rng.uniform(0, 24) + rng.normal(rng.choice([0, 12], 14), 1))
        for _ in range(150)
    ]
    assert np.mean([group.unevenness.pvalue <= 0.05 for group in groups]) < 0.1


def test_peaks_are_where_the_records_lie_and_not_at_the_ends_of_an_axis():
    # Most stations see a few animals at dusk and dawn, and a busy one sees them all night.
    rng = np.random.default_rng(1)
    rows = [(f"S{station}", hour) for station in range(20) for hour in rng.normal([6, 18], 0.5).round(2)]
    rows += [("busy", round(hour % 24, 2)) for hour in rng.normal(0, 3, 600)]
    [group] = explore(table("station,time", rows), unit="hours", group="", individual=("station",)).groups
    assert (group.has_clear_axis, group.has_several_peaks) == (True, False)
