"""The arcs that mark the runs."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from circruns.figures.displays.circle import circle_chart
from tests.figures.cases import (
    BIRDS,
    circle_of,
    clustered,
    covers,
    named,
    written,
)
from tests.reference import (
    samples,
)
from tests.reporting.cases import exports
from tests.strategies import rounded_bearings


@given(st.tuples(rounded_bearings, rounded_bearings) | st.integers(0, 99).map(clustered))
def test_an_arc_holds_its_observations_or_is_led_to_them(samples):
    circle = circle_of(*samples)
    for arc in circle.arcs:
        assert any(covers(stretch, arc.anchor) for stretch in arc.solid)
        own = np.array(samples[arc.sample])
        if arc.moved_from is None:
            assert any(covers((arc.start - 1.01, arc.end + 1.01), value) for value in own)
        else:
            assert np.abs((own - arc.moved_from + 180) % 360 - 180).min() < 1e-6


def test_an_arc_is_pale_across_a_wide_gap():
    arc, _ = circle_of([10, 20, 100, 110], [200, 210]).arcs
    assert np.array(arc.solid) == pytest.approx(np.array([[8, 22], [98, 112]]))


@pytest.mark.parametrize("seed", range(5))
def test_telling_runs_hold_in_every_order(seed):
    data = clustered(seed)
    circle = circle_of(*data)
    assert (circle.band is not None, 0 < len(circle.arcs) <= 3) == (True, True)
    for arc in circle.arcs:
        inside = [sum(covers((arc.start + 0.9, arc.end - 0.9), x) for x in sample) for sample in data]
        assert (inside[arc.sample], inside[1 - arc.sample]) == (arc.size, 0)


def test_a_run_across_zero_is_one_arc_that_tells_its_sample_size_and_extent():
    circle = circle_of(*samples("across_north.csv"))
    assert len(circle.arcs) == 2
    assert circle.arcs[0].start < -20 < 20 < circle.arcs[0].end
    first, _ = named(circle_chart(circle), "arcs")
    assert first.hover[0] == "Run 1: one\n5 observations, from 340° to 20°"


def test_the_caption_explains_thin_and_moved_arcs_only_where_there_are_some(tmp_path):
    def explained(*source):
        paper = exports(*source).paper
        caption = paper.caption(paper.figure())
        return "is thin" in caption, "moved apart" in caption

    halves = written(tmp_path, {"a": range(5, 180, 17), "b": range(185, 360, 17)})
    assert explained("test", halves) == (False, False)
    assert explained(*BIRDS) == (True, True)
