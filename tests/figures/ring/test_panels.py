"""The round figures on paper."""

import numpy as np
import pytest

from circruns.figures.backends.as_matplotlib import as_matplotlib
from circruns.figures.style import Style
from circruns.stats.describing.summary import rayleigh_limit
from tests.figures.cases import (
    BIRDS,
    SUN,
    pixels,
    written,
)
from tests.figures.printing import faults_of, texts_of
from tests.reporting.cases import exports


@pytest.mark.parametrize(
    ("layer", "key"),
    [
        ("runs", "run"),
        ("petals", "petal scale"),
        ("means", "mean ("),
        ("intervals", "its 95% CI"),
        ("expected", "expected (19:00)"),
        ("night", "night"),
    ],
)
def test_a_layer_that_is_off_leaves_the_key_too(layer, key):
    keys = [
        texts_of(exports(*SUN, "--expected=19:00", *more).paper.figure()) for more in ([], ["--hide", layer])
    ]
    assert [any(text.startswith(key) for text in texts) for texts in keys] == [True, False]


def test_run_numbers_are_off_unless_asked_for():
    found = [
        {"1", "2"} & set(texts_of(exports(*BIRDS, *more).paper.figure())) for more in ([], ["--run-numbers"])
    ]
    assert found == [set(), {"1", "2"}]


def test_a_petal_reaches_the_ring_of_its_share(tmp_path):
    rows = [f"{a},{a}" for a in [90] * 5 + [180] * 2 + [270] * 13]
    (tmp_path / "d.csv").write_text("\n".join(["a,b", *rows]))
    content = exports("test", tmp_path / "d.csv").paper.figure().content
    petals = content.roses[0].petals
    assert petals.lengths[petals.counts == 5] == pytest.approx([content.share_rings[0.25]])


def test_the_classic_figure_has_a_dot_for_each_animal_and_an_arrow_of_length_r(tmp_path):
    rows = [f"{g},{g}{bird},{30 * bird + step}" for g in "ab" for bird in range(6) for step in (-5, 5)]
    (tmp_path / "d.csv").write_text("\n".join(["group,bird,bearing", *rows]))
    content = exports("test", tmp_path / "d.csv", "--individual=bird", "--classic").paper.figure().content
    assert np.sort(content.stacks.placed[0][0][0].round(6) % 360) == pytest.approx(np.arange(6) * 30)
    assert content.roses[0].means[0] == pytest.approx((75, 1 / (6 * np.sin(np.pi / 12))))


@pytest.mark.parametrize("n", [8, 30])
def test_chance_passes_the_dashed_circle_one_time_in_twenty(n):
    lengths = np.abs(np.exp(2j * np.pi * np.random.default_rng(n).random((40_000, n))).mean(axis=1))
    assert (lengths > rayleigh_limit(n)).mean() == pytest.approx(0.05, abs=0.004)


def test_overlaid_petals_do_not_mix_their_colours(tmp_path):
    values = np.random.default_rng(0).normal(90, 40, (2, 500)).round(1) % 360
    printed = exports("test", written(tmp_path, dict(zip("ab", values, strict=True)))).paper.figure()
    colours, counts = np.unique(pixels(printed).reshape(-1, 3), axis=0, return_counts=True)
    red, _, blue = colours[np.argsort(counts)[-2]]  # after the white of the paper
    assert blue > red + 30


def test_a_label_of_the_scale_covers_no_petal(tmp_path):
    even = exports("test", written(tmp_path, {"a": range(360), "b": np.arange(0.5, 360)})).paper.figure()
    assert [text for text in texts_of(even) if text.endswith("%")] == ["petal scale: 2%, 5%"]
    assert "25%" in texts_of(exports(*BIRDS).paper.figure())


def test_each_rayleigh_circle_is_tied_to_its_group(tmp_path):
    """The small group's arrow passes the large one's circle, though its own p is far from 5%."""
    groups = {"many": np.arange(0.5, 360, 3), "few": [0, 40, 75, 150, 280, 320]}
    paper = exports("test", written(tmp_path, groups), "--classic", "--round=0").paper
    many, few = paper.figure().content.roses
    assert many.limit < few.means[0][1] < few.limit
    assert "its own group’s circle" in paper.caption(paper.figure())
    with as_matplotlib(paper.figure()) as figure:
        broken = [line for line in figure.axes[0].lines if line.is_dashed()]
    for colour in Style().colours:  # once round the circle, and once in the key
        assert sorted(len(line.get_xdata()) > 2 for line in broken if line.get_color() == colour) == [
            False,
            True,
        ]


def test_one_rose_is_one_column_wide_and_shows_its_size(tmp_path):
    printed = exports("explore", written(tmp_path, {"a": range(10, 130, 7)})).paper.figure()
    assert (printed.kind, printed.millimetres, "= 18" in texts_of(printed)) == ("roses", 85, True)


@pytest.mark.parametrize("flags", [[], ["--axial"], ["--side-by-side", "--width=2"]])
def test_forty_crowded_runs_are_all_numbered_in_print(tmp_path, flags):
    groups = {"a": np.arange(70, 110, 2), "b": np.arange(71, 110, 2)}
    printed = exports("test", written(tmp_path, groups), "--run-numbers", "--round=0", *flags).paper.figure()
    assert ({str(run) for run in range(1, 41)} - set(texts_of(printed)), faults_of(printed)) == (set(), [])
