"""The beads of the lessons."""

import numpy as np

from circruns.figures.displays.beads import ring_chart, row_chart

BEADS = np.array([False, False, True, True, True, False])


def test_a_cut_through_a_run_makes_it_two():
    assert "in 2 runs" in ring_chart(BEADS, 14).description
    assert [len(row_chart(BEADS, cut, 14).marks[0].boxes) for cut in (2, 3)] == [2, 3]


def test_a_click_reports_the_bead():
    beads = ring_chart(BEADS, 14).marks[0]
    assert dict(zip(beads.ids, beads.x, strict=True)) == {place: 60 * place for place in range(6)}
