"""Which columns are taken for ids."""

import numpy as np
import pytest

from tests.analysis.studies import compare, doubts, table
from tests.reading.samples import dataset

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
    ("name", "stem"),
    [
        ("E01-0030", "E01"),
        ("E01_0030.AVI", "E01"),
        ("north/cam 2/IMG0007.jpg", "north/cam 2/IMG"),
        ("C:\\cams\\B7\\0012.MP4", "C:\\cams\\B7"),
        ("K3 (12).JPG", "K3"),
        ("K3_20240313_100007.jpg", "K3"),
        ("no number.avi", "no number"),
    ],
)
def test_a_stem_is_a_name_without_its_running_number_and_ending(name, stem):
    assert dataset(table("file,bearing", [(name, 10), (name, 20)]), group="file:stem").names == [stem]


@pytest.mark.parametrize(
    ("header", "form"), [("code", "{letter}X{number}"), ("nest", "{year}-N{letter}-{number}")]
)
def test_the_names_of_individuals_are_not_cut_to_their_series(header, form):
    names = [
        form.format(letter="ABCDEFGH"[row // 6], year=2010 + row // 6, number=4000 + row) for row in range(48)
    ]
    rows = [("ab"[row // 24], name, 47 * row % 360) for row, name in enumerate(names)]
    assert doubts(table(f"group,{header},bearing", rows)) == {}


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


def fish_in_cages(fish_label):
    """Three cages a group, four fish a cage, and three rows a fish."""
    rows = [
        ("ab"[cage // 3], f"C{cage}", fish_label(cage, fish), (97 * cage + 41 * fish + 13 * trial) % 360)
        for cage in range(6)
        for fish in range(4)
        for trial in range(3)
    ]
    return table("group,cage,fish,bearing", rows)


@pytest.mark.parametrize("fish_label", [lambda cage, fish: f"F{cage}{fish}", lambda _, fish: fish + 1])
def test_the_cages_are_recommended_before_the_fish_that_they_hold(fish_label):
    doubt = compare(fish_in_cages(fish_label), COLUMNS).doubts[0]
    assert [answer.choices["individual"] for answer in doubt.answers] == [("cage",), ("fish",), ()]


@pytest.mark.parametrize(
    ("group_of", "is_batch"), [(lambda row: row // 15, True), (lambda row: row % 2, False)]
)
def test_days_are_batches_only_if_each_holds_one_group(group_of, is_batch):
    rows = [("ab"[group_of(row)], f"2024-05-{13 + row // 5}", 137 * row % 360) for row in range(30)]
    raised = doubts(table("group,date,bearing", rows), COLUMNS, round="0")
    assert raised == ({"repeats": {"individual": ("date",)}} if is_batch else {})
