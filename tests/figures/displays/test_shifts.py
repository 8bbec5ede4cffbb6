"""The shift in each level."""

import numpy as np
import pytest

from circruns.figures.displays.shifts import lay_out_shifts
from circruns.figures.theme import Theme
from tests.figures.cases import (
    pixels,
)
from tests.reference import FINDINGS
from tests.reporting.cases import exports


def test_shifts_that_vary_are_the_main_figure_and_are_drawn_in_no_groups_colour():
    paper = exports("test", FINDINGS / "effect_reverses.csv", "--within=site", "--group=treatment").paper
    assert paper.figure().kind == "shifts"
    assert np.ptp(pixels(paper.figure()), axis=2).max() == 0


def test_each_level_has_a_row_with_its_shift_inside_its_interval(tmp_path):
    rows = [
        f"{site},{group},{90 + offset + step}"
        for site, shift in (("east", 40), ("west", -40))
        for group, offset in (("a", 0), ("b", shift))
        for step in range(-19, 20, 2)
    ]
    (tmp_path / "d.csv").write_text("\n".join(["site,group,bearing", *rows]))
    findings = exports(
        "test", tmp_path / "d.csv", "--group=group", "--within=site", "--round=0"
    ).paper.findings
    chart = lay_out_shifts(findings, Theme()).chart()
    _, intervals, dots = chart.marks
    assert dict(zip(chart.axes.y.names, dots.x, strict=True)) == pytest.approx({"east": 40, "west": -40})
    assert [x.mean() for x, _ in intervals.paths] == pytest.approx([40, -40])
