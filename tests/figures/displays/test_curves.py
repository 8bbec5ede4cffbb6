"""The smoothed curves."""

import math

import numpy as np
import pytest

from circruns.figures.displays.curves import lay_out_curves
from circruns.figures.style import Style
from circruns.figures.theme import Theme
from tests.figures.cases import (
    SUN,
    written,
)
from tests.figures.printing import faults_of
from tests.reporting.cases import exports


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
    assert (paper.figure().kind, faults_of(paper.figure())) == (kind, [])
    if kind == "curves":  # each is a density per hour, which peaks near its group's mean
        curves = paper.figure().content
        assert [density[1:].mean() * 24 for density in curves.densities] == pytest.approx(
            [1] * count, abs=0.01
        )
        peak = 24 * curves.fractions[curves.densities[-1].argmax()]
        assert abs(math.remainder(peak - 3 * (count - 1), 24)) < 2


def test_the_screen_and_the_paper_show_the_same_curves_but_only_paper_hides_a_layer():
    findings = exports(*SUN).paper.findings
    style = Style(hide=("dots",))
    screen = lay_out_curves(findings, Theme(style)).chart()
    paper = lay_out_curves(findings, Theme(style, is_printed=True)).chart()
    assert [np.array(mark.points).tolist() for mark in screen.marks[-2:]] == [
        np.array(mark.points).tolist() for mark in paper.marks[-2:]
    ]
    assert (len(screen.rugs), len(paper.rugs)) == (2, 0)
