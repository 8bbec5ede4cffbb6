import math
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from circruns import runs_test
from circruns.analysis.findings.findings import Findings
from circruns.figures.charts.distribution import distribution_chart, relabelled_chart
from circruns.figures.ring.circle import circle_chart
from circruns.figures.ring.geometry import lay_out
from circruns.figures.ring.strip import strip_chart
from circruns.figures.style import PALETTES, Style
from circruns.units import Scale
from tests.analysis.studies import compare
from tests.reference import (
    circular_runs,
    contrast,
    permutation_tail,
    runs_over_orders,
    samples,
    tie_share,
    values_of,
)
from tests.strategies import rounded_bearings, tie_patterns

DEGREES = Scale()


def circle_of(a, b, scale=DEGREES, **style):
    rows = "".join(f"{name},{value}\n" for name, sample in (("one", a), ("two", b)) for value in sample)
    return lay_out(
        Findings(
            compare(f"group,value\n{rows}", unit=scale.unit, axial=scale.axial), Style(**style).orientation
        ),
        Style(**style),
    )


def covers(stretch, angle):
    return (angle - stretch[0]) % 360 <= stretch[1] - stretch[0] + 1e-9


def clustered(seed):
    """Large enough for a band, with stretches that one sample holds alone and gaps inside them."""
    rng = np.random.default_rng(seed)
    centres = rng.choice(np.arange(0, 360, 45), (2, 3))
    return [
        np.round(np.append(rng.normal(rng.choice(own, 60), 5), rng.normal(10, 12, 80))) % 360
        for own in centres
    ]


@given(rounded_bearings, rounded_bearings, st.sampled_from(["typical", "fewest", "most"]), st.booleans())
def test_arcs_drawn_equal_runs_stated(a, b, order, axial):
    scale = Scale(axial=axial)
    result, circle = runs_test(a, b, period=scale.period), circle_of(a, b, scale, order=order)
    stated = {"fewest": result.runs_min, "most": result.runs_max}.get(order, circle.run_count)
    traces = [trace for trace in circle_chart(circle).spec["data"] if trace.get("meta") == "arcs"]
    assert sum(trace["theta"].count(None) for trace in traces) == stated * scale.laps
    assert len(strip_chart(circle).spec["data"][0]["x"]) == stated
    assert [len(dots.angles) for dots in circle.dots] == [len(a) * scale.laps, len(b) * scale.laps]

    arcs = sorted(circle.arcs, key=lambda arc: arc.start % 360)
    for arc, following in zip(arcs, arcs[1:] + arcs[:1], strict=True):
        assert arc.sample != following.sample
        assert 0 < arc.end - arc.start <= (following.start - arc.start) % 360 + 1e-9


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


def test_a_picked_run_keeps_only_its_own_dots_in_full_colour():
    circle = circle_of(*samples("watson_birds.csv"), order="fewest")
    picked = {run: circle_chart(circle, picked=run).spec["data"] for run in range(4)}
    angles = [
        next(trace["theta"] for trace in own if trace.get("meta") == "picked") for own in picked.values()
    ]
    a, b = samples("watson_birds.csv")
    assert (sorted(angles[0] + angles[2]), sorted(angles[1] + angles[3])) == (sorted(a), sorted(b))


def test_the_band_is_the_difference_of_the_shares():
    """Two nocturnal species, of which one strays into the day: that must not be what stands out."""
    rng = np.random.default_rng(0)
    first = np.repeat([22, 2, 12], [600, 390, 10]) + rng.uniform(0.05, 0.95, 1000)
    second = np.repeat([22, 2], [400, 600]) + rng.uniform(0.05, 0.95, 1000)
    band = circle_of(first, second, Scale("hours", 24)).band
    assert band[[22, 2, 12, 6]] == pytest.approx(np.array([-0.2, 0.21, -0.01, 0]) / 0.6)


@given(tie_patterns, st.randoms())
def test_the_typical_order_is_a_real_one_nearest_the_mean_whatever_the_row_order(pattern, random):
    a, b = values_of(pattern)
    labels, possible = circle_of(a, b).runs.in_second.tolist(), runs_over_orders(pattern)
    places = iter(labels)
    assert [sum(next(places) for _ in range(x + y)) for x, y in pattern] == [y for _, y in pattern]
    nearest = min(abs(runs - np.mean(possible)) for runs in possible)
    assert abs(circular_runs(labels) - np.mean(possible)) == pytest.approx(nearest)
    assert circle_of(random.sample(a, len(a)), random.sample(b, len(b))).runs.in_second.tolist() == labels


def test_the_typical_order_of_many_ties_and_of_watsons_birds():
    a, b = np.random.default_rng(0).integers(0, 36, (2, 3000)) * 10
    assert abs(len(circle_of(a, b).runs) - runs_test(a, b).runs_mean) <= 1
    assert len(circle_of(*samples("watson_birds.csv")).arcs) == 6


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
    arcs = next(trace for trace in circle_chart(circle).spec["data"] if trace.get("meta") == "arcs")
    assert arcs["hovertext"][0] == "Run 1: one<br>5 observations, from 340° to 20°"


EVEN = {
    **{
        f"{step}°": (DEGREES, np.arange(0, 360, step)) for step in (1, 2, 5, 10, 15, 20, 22.5, 30, 45, 60, 90)
    },
    "16 points in whole degrees": (DEGREES, np.arange(0, 360, 22.5).round()),
    "middles of classes": (DEGREES, np.arange(10, 360, 20)),
    "axes": (Scale(axial=True), np.arange(0, 180, 10)),
    "radians": (Scale("radians", math.tau), np.radians(np.arange(0, 360, 10)).round(2)),
    **{
        f"{step} min": (Scale("hours", 24), [f"{m // 60}:{m % 60:02d}" for m in range(0, 1440, step)])
        for step in (5, 20, 60, 120, 180)
    },
    "months": (Scale("month", 12), range(1, 13)),
    "weekdays": (Scale("weekday", 7), range(1, 8)),
    "days": (Scale("date", 366), [date(2023, 1, 1) + timedelta(day) for day in range(365)]),
}


@pytest.mark.parametrize("sectors", [None, 7, 40])
@pytest.mark.parametrize("name", EVEN)
def test_even_data_give_equal_petals_whatever_the_samples_sizes(name, sectors):
    scale, values = EVEN[name]
    first, second = circle_of(list(values) * 5, values, scale, sectors=sectors).rose
    assert np.append(first.lengths, second.lengths) == pytest.approx(first.lengths[0])


@pytest.mark.parametrize(
    ("scale", "values", "extent"),
    [
        (Scale("date", 366), ["2023-03-01", "2023-03-31"], "1 Mar to 31 Mar"),
        (Scale("hours", 24), ["06:00", "06:59"], "06:00 to 07:00"),
    ],
)
def test_a_month_or_an_hour_fills_one_petal(scale, values, extent):
    circle = circle_of(values, values, scale)
    assert [circle.extent(sector) for sector in np.flatnonzero(circle.rose[0].counts)] == [extent]


def test_petal_area_follows_the_share_and_a_sector_is_centred_on_zero():
    petals, other = circle_of([355.3, 358, 2, 5, 90], [180], sectors=8).rose
    assert petals.counts.tolist() == [4, 0, 1, 0, 0, 0, 0, 0]
    assert petals.lengths[[0, 2]] ** 2 == pytest.approx(np.array([0.8, 0.2]) * other.lengths[4] ** 2)


def test_large_samples_are_aggregated():
    circle = circle_of(*np.random.default_rng(0).uniform(0, 360, (2, 20_000)))
    assert [petals.counts.sum() for petals in circle.rose] == [20_000, 20_000]
    for chart in (circle_chart(circle), strip_chart(circle)):
        assert sum(len(trace.get("theta", trace.get("x"))) for trace in chart.spec["data"]) < 1000


def test_the_marked_tail_is_the_p_value():
    tail, _ = distribution_chart(12, 14, "permutation", 8).spec["data"]
    assert sum(tail["y"]) == pytest.approx(permutation_tail(8, 12, 14))


def test_on_tied_data_the_marked_tail_is_the_averaged_p_value():
    pattern = [(3, 0), (2, 1), (1, 2), (0, 2), (1, 1)]
    rows = "".join(
        f"{name},{x}\n" for name, sample in zip("ab", values_of(pattern), strict=True) for x in sample
    )
    comparison = compare(f"group,bearing\n{rows}")
    chart = relabelled_chart(comparison.description.runs_by_chance, comparison.runs.runs_mean)
    assert sum(chart.spec["data"][0]["y"]) == pytest.approx(float(tie_share(pattern)), abs=0.02)


@pytest.mark.parametrize("colour", [colour for pair in PALETTES.values() for colour in pair])
def test_colours_stand_out_on_light_and_dark_pages(colour):
    assert all(contrast(bytes.fromhex(colour[1:]), bytes.fromhex(page)) >= 3 for page in ("FFFFFF", "0E1117"))
