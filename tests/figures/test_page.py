"""Figures on paper that need no redrawing."""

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
from circruns.figures.style import FIGURE_NAMES, Style
from tests.figures.cases import (
    BIRDS,
    CASES,
    pixels,
    written,
)
from tests.figures.printing import faults_of, texts_of
from tests.reference import DATA
from tests.reporting.cases import exports


@pytest.mark.parametrize("kind", FIGURE_NAMES)
def test_each_figure_is_clean_at_one_column_and_can_do_without_colour(kind):
    printed = exports(*CASES[kind], "--width=1", "--black-and-white", "--letter=A").paper.figure(kind)
    assert faults_of(printed) == []
    assert np.ptp(pixels(printed), axis=2).max() == 0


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
    assert faults_of(replace(exports(*BIRDS).paper, style=style).figure()) == []


def test_the_check_notices_a_figure_that_is_too_small_for_its_text():
    paper = replace(exports(*CASES["turns"]).paper, style=Style(width_mm=20, font_size=14))
    assert faults_of(paper.figure("turns"))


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


def test_a_name_that_runs_right_to_left_leaves_its_bracket_in_place(tmp_path):
    name = "\N{HEBREW LETTER SHIN}\N{HEBREW LETTER LAMED}\N{HEBREW LETTER FINAL MEM}"
    printed = exports(
        "test", written(tmp_path, {name: range(10, 130, 7), "b": range(50, 200, 9)})
    ).paper.figure()
    [entry] = [text for text in texts_of(printed) if name in text]
    glyphs = TextPath((0, 0), entry).to_polygons()
    rightmost = max(glyphs, key=lambda outline: outline[:, 0].max())
    assert np.ptp(rightmost[:, 1]) == pytest.approx(TextPath((0, 0), "(").get_extents().height, rel=0.05)
