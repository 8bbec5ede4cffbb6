"""Figures that need no redrawing."""

import io
import math
from dataclasses import replace

import numpy as np
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.textpath import TextPath
from PIL import Image

from circruns import InputError
from circruns.cli import main
from circruns.figures.plates.stacks import pooled_dots, single_dots
from circruns.figures.printed.files import drawing, render
from circruns.figures.style import FIGURE_NAMES, Style
from circruns.stats.describing.summary import rayleigh_limit
from tests.paper.printing import faults_of, texts_of
from tests.reference import DATA, FINDINGS
from tests.reporting.cases import exports

BIRDS = ("test", DATA / "watson_birds.csv")
SUN = ("test", "after_sunset.csv", "--unit=hours", "--sun", 53.3, "-7.5", "--zone=Europe/Dublin")
LEVELS = ("test", "sites_far_apart.csv", "--within", "site", "--recommended")
CASES = {
    "circle": BIRDS,
    "roses": ("explore", "four_groups.csv", "--expected=10"),
    "curves": SUN,
    "turns": ("test", "before_after.csv", "--paired"),
    "levels": LEVELS,
    "shifts": LEVELS,
    "trend": ("test", FINDINGS / "measurement_explains.csv", "--values=bearing", "--allow-for=temperature"),
    "matrix": ("explore", "four_groups.csv"),
    "overlaps": ("explore", "four_groups.csv"),
}


def pixels(plate):
    return np.asarray(Image.open(io.BytesIO(render(plate, "png"))).convert("RGB"), dtype=int)


@pytest.mark.parametrize("kind", FIGURE_NAMES)
def test_each_figure_is_clean_at_one_column_and_can_do_without_colour(kind):
    plate = exports(*CASES[kind], "--width=1", "--black-and-white", "--letter=A").paper.plate(kind)
    assert faults_of(plate) == []
    assert np.ptp(pixels(plate), axis=2).max() == 0


@settings(max_examples=12)
@given(
    st.builds(
        Style,
        width_mm=st.sampled_from([85.0, 120.0, 175.0]),
        font_size=st.sampled_from([7.0, 9.0]),
        classic=st.booleans(),
        side_by_side=st.booleans(),
        run_numbers=st.booleans(),
        orientation=st.sampled_from(["north", "east"]),
        title=st.text("Wm *", max_size=90),
        label=st.text("Wm *", max_size=90).map(lambda label: (f"control={label}",)),
    )
)
def test_no_text_collides_or_is_clipped_in_any_style(style):
    assert faults_of(replace(exports(*BIRDS).paper, style=style).plate()) == []


def test_the_check_notices_a_figure_that_is_too_small_for_its_text():
    paper = replace(exports(*CASES["turns"]).paper, style=Style(width_mm=20, font_size=14))
    assert faults_of(paper.plate("turns"))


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
        texts_of(exports(*SUN, "--expected=19:00", *more).paper.plate()) for more in ([], ["--hide", layer])
    ]
    assert [any(text.startswith(key) for text in texts) for texts in keys] == [True, False]


def test_run_numbers_are_off_unless_asked_for():
    found = [
        {"1", "2"} & set(texts_of(exports(*BIRDS, *more).paper.plate())) for more in ([], ["--run-numbers"])
    ]
    assert found == [set(), {"1", "2"}]


def test_a_petal_reaches_the_ring_of_its_share(tmp_path):
    rows = [f"{a},{a}" for a in [90] * 5 + [180] * 2 + [270] * 13]
    (tmp_path / "d.csv").write_text("\n".join(["a,b", *rows]))
    dials = exports("test", tmp_path / "d.csv").paper.plate().content
    petals = dials.samples[0].petals
    assert petals.lengths[petals.counts == 5] == pytest.approx([dials.rings[0.25]])


def test_the_classic_figure_has_a_dot_for_each_animal_and_an_arrow_of_length_r(tmp_path):
    rows = [f"{g},{g}{bird},{30 * bird + step}" for g in "ab" for bird in range(6) for step in (-5, 5)]
    (tmp_path / "d.csv").write_text("\n".join(["group,bird,bearing", *rows]))
    dials = exports("test", tmp_path / "d.csv", "--individual=bird", "--classic").paper.plate().content
    assert np.sort(dials.stacks.placed[0][0][0].round(6) % 360) == pytest.approx(np.arange(6) * 30)
    assert dials.samples[0].means[0] == pytest.approx((75, 1 / (6 * np.sin(np.pi / 12))))


@pytest.mark.parametrize("n", [8, 30])
def test_chance_passes_the_dashed_circle_one_time_in_twenty(n):
    lengths = np.abs(np.exp(2j * np.pi * np.random.default_rng(n).random((40_000, n))).mean(axis=1))
    assert (lengths > rayleigh_limit(n)).mean() == pytest.approx(0.05, abs=0.004)


@given(st.lists(st.integers(0, 359), min_size=1, max_size=60))
def test_no_dot_covers_another(degrees):
    tally = np.unique(np.array(degrees, dtype=float), return_counts=True)
    stacks = single_dots([[tally]], [0.05]) or pooled_dots([[tally]], 0.05)
    [[(angles, storeys)]] = stacks.placed
    places = (1 + 0.05 * storeys) * np.exp(1j * np.radians(angles))
    assert len(places) * stacks.per_dot >= len(degrees)
    assert (np.abs(places[:, None] - places) + np.eye(len(places))).min() > 0.04


def test_italics_are_only_where_the_user_asks():
    svg = (
        exports("test", DATA / "markup_labels.csv", "--title", "In *Columba livia*")
        .figure(None, "svg")
        .decode()
    )
    italic = [
        part.partition(">")[2].partition("<")[0] for part in svg.split("<text")[1:] if "italic" in part[:60]
    ]
    assert set(italic) == {"Columba livia", "n", "r"}


def test_width_and_resolution_are_as_asked(tmp_path):
    for name in ("f.tif", "f.pdf"):
        flags = ["--figure", tmp_path / name, "--dpi=600", "--width-mm=127"]
        assert main(list(map(str, [*BIRDS, *flags]))) == 0
    with Image.open(tmp_path / "f.tif") as picture:
        assert (picture.format, picture.mode, picture.width, picture.info["dpi"][0]) == (
            "TIFF",
            "RGB",
            3000,
            600,
        )
    assert float(pypdf.PdfReader(tmp_path / "f.pdf").pages[0].mediabox.width) == pytest.approx(360)


@pytest.mark.parametrize(
    ("flag", "cause"),
    [
        ("--draw=turns", "Choose circle or curves"),
        ("--label=contrl=x", "names no group"),
        ("--width-mm=5", "between 50 and 300"),
        ("--font-size=nan", "between 7 and 14"),
        ("--expected=soon", "unreadable"),
    ],
)
def test_a_style_that_cannot_serve(flag, cause):
    with pytest.raises(InputError, match=cause):
        exports(*BIRDS, flag)


def written(tmp_path, groups, header="bearing"):
    rows = [f"{name},{value}" for name, values in groups.items() for value in values]
    (tmp_path / "d.csv").write_text("\n".join([f"group,{header}", *rows]), encoding="utf-8")
    return tmp_path / "d.csv"


@pytest.mark.parametrize(
    ("command", "count", "size", "flags", "kind"),
    [
        ("test", 2, 100, [], "curves"),
        ("test", 2, 30, [], "circle"),
        ("test", 2, 100, ["--classic"], "circle"),
        ("explore", 1, 200, [], "curves"),
        ("explore", 6, 40, ["--centre=noon", "--black-and-white"], "curves"),
        ("explore", 7, 40, [], "roses"),
    ],
)
def test_many_times_of_day_are_printed_as_curves(tmp_path, command, count, size, flags, kind):
    rng = np.random.default_rng(0)
    groups = {f"species {n}": (rng.normal(3 * n, 3, size) % 24).round(2) for n in range(count)}
    paper = exports(command, written(tmp_path, groups, "hour"), "--unit=hours", *flags).paper
    assert (paper.plate().kind, faults_of(paper.plate())) == (kind, [])
    if kind == "curves":  # each is a density per hour, which peaks near its group's mean
        curves = paper.plate().content
        assert [density[1:].mean() * 24 for density in curves.densities] == pytest.approx(
            [1] * count, abs=0.01
        )
        peak = 24 * curves.fractions[curves.densities[-1].argmax()]
        assert abs(math.remainder(peak - 3 * (count - 1), 24)) < 2


def test_overlaid_petals_do_not_mix_their_colours(tmp_path):
    values = np.random.default_rng(0).normal(90, 40, (2, 500)).round(1) % 360
    plate = exports("test", written(tmp_path, dict(zip("ab", values, strict=True)))).paper.plate()
    colours, counts = np.unique(pixels(plate).reshape(-1, 3), axis=0, return_counts=True)
    red, _, blue = colours[np.argsort(counts)[-2]]  # after the white of the paper
    assert blue > red + 30


def test_a_label_of_the_scale_covers_no_petal(tmp_path):
    even = exports("test", written(tmp_path, {"a": range(360), "b": np.arange(0.5, 360)})).paper.plate()
    assert [text for text in texts_of(even) if text.endswith("%")] == ["petal scale: 2%, 5%"]
    assert "25%" in texts_of(exports(*BIRDS).paper.plate())


def test_each_rayleigh_circle_is_tied_to_its_group(tmp_path):
    """The small group's arrow passes the large one's circle, though its own p is far from 5%."""
    groups = {"many": np.arange(0.5, 360, 3), "few": [0, 40, 75, 150, 280, 320]}
    paper = exports("test", written(tmp_path, groups), "--classic", "--round=0").paper
    many, few = paper.plate().content.samples
    assert many.limit < few.means[0][1] < few.limit
    assert "its own group’s circle" in paper.caption(paper.plate())
    with drawing(paper.plate()) as figure:
        broken = [line for line in figure.axes[0].lines if line.is_dashed()]
    for colour in Style().colours:  # once round the dial, and once in the key
        assert sorted(len(line.get_xdata()) > 2 for line in broken if line.get_color() == colour) == [
            False,
            True,
        ]


def test_one_rose_is_one_column_wide_and_shows_its_size(tmp_path):
    plate = exports("explore", written(tmp_path, {"a": range(10, 130, 7)})).paper.plate()
    assert (plate.kind, plate.millimetres, "= 18" in texts_of(plate)) == ("roses", 85, True)


def test_a_name_that_runs_right_to_left_leaves_its_bracket_in_place(tmp_path):
    name = "\N{HEBREW LETTER SHIN}\N{HEBREW LETTER LAMED}\N{HEBREW LETTER FINAL MEM}"
    plate = exports(
        "test", written(tmp_path, {name: range(10, 130, 7), "b": range(50, 200, 9)})
    ).paper.plate()
    [entry] = [text for text in texts_of(plate) if name in text]
    glyphs = TextPath((0, 0), entry).to_polygons()
    rightmost = max(glyphs, key=lambda outline: outline[:, 0].max())
    assert np.ptp(rightmost[:, 1]) == pytest.approx(TextPath((0, 0), "(").get_extents().height, rel=0.05)


@pytest.mark.parametrize("flags", [[], ["--axial"], ["--side-by-side", "--width=2"]])
def test_forty_crowded_runs_are_all_numbered_in_print(tmp_path, flags):
    groups = {"a": np.arange(70, 110, 2), "b": np.arange(71, 110, 2)}
    plate = exports("test", written(tmp_path, groups), "--run-numbers", "--round=0", *flags).paper.plate()
    assert ({str(run) for run in range(1, 41)} - set(texts_of(plate)), faults_of(plate)) == (set(), [])


def test_the_caption_explains_thin_and_moved_arcs_only_where_there_are_some(tmp_path):
    def explained(*source):
        paper = exports(*source).paper
        caption = paper.caption(paper.plate())
        return "is thin" in caption, "moved apart" in caption

    halves = written(tmp_path, {"a": range(5, 180, 17), "b": range(185, 360, 17)})
    assert explained("test", halves) == (False, False)
    assert explained(*BIRDS) == (True, True)


def test_shifts_that_vary_are_the_main_figure_and_are_drawn_in_no_groups_colour():
    paper = exports("test", FINDINGS / "effect_reverses.csv", "--within=site", "--group=treatment").paper
    assert paper.plate().kind == "shifts"
    assert np.ptp(pixels(paper.plate()), axis=2).max() == 0
