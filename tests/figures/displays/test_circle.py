"""The circle of two samples, and its strip."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from circruns import runs_test
from circruns.figures.backends.as_plotly import as_plotly
from circruns.figures.displays.circle import circle_chart, lay_out_circle
from circruns.figures.displays.strip import strip_chart
from circruns.figures.style import Style
from circruns.units import Scale
from tests.figures.cases import (
    SUN,
    circle_of,
    named,
    petals_of,
)
from tests.reference import (
    samples,
)
from tests.reporting.cases import exports
from tests.strategies import rounded_bearings


@given(rounded_bearings, rounded_bearings, st.sampled_from(["typical", "fewest", "most"]), st.booleans())
def test_arcs_drawn_equal_runs_stated(a, b, order, axial):
    scale = Scale(axial=axial)
    result, circle = runs_test(a, b, period=scale.period), circle_of(a, b, scale, order=order)
    stated = {"fewest": result.runs_min, "most": result.runs_max}.get(order, circle.run_count)
    chart = circle_chart(circle)
    assert sum(len(lines.paths) for lines in named(chart, "arcs")) == stated * scale.laps
    assert len(strip_chart(circle).marks[0].boxes) == stated
    assert [len(dots.x) for dots in named(chart, "dots")] == [len(a) * scale.laps, len(b) * scale.laps]

    arcs = sorted(circle.arcs, key=lambda arc: arc.start % 360)
    for arc, following in zip(arcs, arcs[1:] + arcs[:1], strict=True):
        assert arc.sample != following.sample
        assert 0 < arc.end - arc.start <= (following.start - arc.start) % 360 + 1e-9


def test_a_picked_run_keeps_only_its_own_dots_in_full_colour():
    circle = circle_of(*samples("watson_birds.csv"), order="fewest")
    angles = [named(circle_chart(circle, picked=run), "picked")[0].x.round(6).tolist() for run in range(4)]
    a, b = samples("watson_birds.csv")
    assert (sorted(angles[0] + angles[2]), sorted(angles[1] + angles[3])) == (sorted(a), sorted(b))


def test_the_band_is_the_difference_of_the_shares():
    """Two nocturnal species, of which one strays into the day: that must not be what stands out."""
    rng = np.random.default_rng(0)
    first = np.repeat([22, 2, 12], [600, 390, 10]) + rng.uniform(0.05, 0.95, 1000)
    second = np.repeat([22, 2], [400, 600]) + rng.uniform(0.05, 0.95, 1000)
    band = circle_of(first, second, Scale("hours", 24)).band
    assert band[[22, 2, 12, 6]] == pytest.approx(np.array([-0.2, 0.21, -0.01, 0]) / 0.6)


def test_large_samples_are_aggregated():
    circle = circle_of(*np.random.default_rng(0).uniform(0, 360, (2, 20_000)))
    assert [petals.counts.sum() for petals in petals_of(circle)] == [20_000, 20_000]
    for chart in (circle_chart(circle), strip_chart(circle)):
        assert sum(len(trace.get("theta", trace.get("x"))) for trace in as_plotly(chart)["data"]) < 1000


def test_a_click_on_a_dot_an_arc_or_a_number_reports_its_run():
    chart = circle_chart(circle_of([10, 20, 200], [100, 300]))
    dots = {round(x): run for mark in named(chart, "dots") for x, run in zip(mark.x, mark.ids, strict=True)}
    assert dots == {10: 0, 20: 0, 100: 1, 200: 2, 300: 3}
    assert [set(lines.ids) for lines in named(chart, "arcs")] == [{0, 2}, {1, 3}]
    [numbers] = named(chart, "labels")
    assert dict(zip(numbers.texts, numbers.ids, strict=True)) == {"1": 0, "2": 1, "3": 2, "4": 3}


def test_dots_on_either_side_of_zero_do_not_cover_each_other():
    first, _ = named(circle_chart(circle_of([359.5, 0.5], [120, 240])), "dots")
    assert first.y[0] != first.y[1]


def test_the_key_names_the_night_in_sun_time():
    chart = circle_chart(lay_out_circle(exports(*SUN).paper.findings, Style()), with_sizes=False)
    assert list(chart.key.values())[-1] == "night"


def test_forty_runs_take_no_more_traces_than_four():
    few = circle_of([0, 2], [1, 3])
    many = circle_of(np.arange(0, 40, 2), np.arange(1, 40, 2))
    assert len(as_plotly(circle_chart(many))["data"]) == len(as_plotly(circle_chart(few))["data"])


def test_a_line_leads_to_the_near_end_of_a_run_that_spans_most_of_the_circle():
    crowd = np.arange(270, 300)
    # The first sample's run goes on from 0° to the crowd, where its last marks must make room.
    a = [*range(0, 10), *[269] * 15, *crowd[1::2]]
    [leaders] = named(circle_chart(circle_of(a, crowd[::2], Scale())), "leaders")
    assert max(np.ptp(angles) for angles, _ in leaders.paths) < 90
