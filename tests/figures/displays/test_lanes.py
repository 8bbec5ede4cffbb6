"""Several groups on one circle."""

import numpy as np

from circruns.figures.displays.lanes import lanes_chart
from circruns.figures.marks import Dots
from tests.figures.cases import covers, named, written
from tests.reporting.cases import exports


def chart_of(tmp_path, groups):
    return lanes_chart(exports("explore", written(tmp_path, groups), "--round=0").paper.findings)


def test_each_run_gets_an_arc_over_its_own_records_and_no_others(tmp_path):
    groups = {"a": [350, 3, 11, 181, 190], "b": [61, 70, 70, 82], "c": [121, 130, 251, 260]}
    chart = chart_of(tmp_path, groups)
    arcs = [[(angles[0], angles[-1]) for angles, _ in lines.paths] for lines in named(chart, "arcs")]
    assert [len(of_group) for of_group in arcs] == [2, 1, 2]
    for name, of_group in zip(groups, arcs, strict=True):
        for other, values in groups.items():
            are_covered = {any(covers(arc, value) for arc in of_group) for value in values}
            assert are_covered == {other == name}
    dots = [mark for mark in chart.marks if isinstance(mark, Dots)]
    assert dots[1].hover == ["b: 1 at 61°", "b: 2 at 70°", "b: 1 at 82°"]


def test_runs_that_are_too_many_are_not_marked_and_the_description_says_so(tmp_path):
    chart = chart_of(tmp_path, {name: np.arange(first, 360, 6) for first, name in enumerate("abc")})
    assert [lines.paths for lines in named(chart, "arcs")] == [[], [], []]
    assert "too many to mark" in chart.description
