import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from circruns import runs_test
from circruns.analysis.comparison import Comparison
from circruns.figures.circle import circle_chart
from circruns.figures.distribution import distribution_chart
from circruns.figures.geometry import lay_out
from circruns.figures.runs import find_runs
from circruns.figures.strip import strip_chart
from circruns.figures.style import PALETTES, Style
from circruns.units import Scale
from tests.reading.files import dataset
from tests.reference import permutation_tail, samples
from tests.strategies import rounded_bearings

DEGREES = Scale()


def circle_of(a, b, scale=DEGREES, **style):
    look = Style(**style)
    rows = "".join(f"{name},{value}\n" for name, sample in (("one", a), ("two", b)) for value in sample)
    comparison = Comparison(dataset(f"group,bearing\n{rows}", unit="degrees", axial=scale.axial))
    return lay_out(find_runs(comparison.blocks, look.order), comparison, look)


@given(rounded_bearings, rounded_bearings, st.sampled_from(["fewest", "most"]), st.booleans())
def test_arcs_drawn_equal_runs_stated(a, b, order, axial):
    scale = Scale(axial=axial)
    result, circle = runs_test(a, b, period=scale.period), circle_of(a, b, scale, order=order)
    stated = result.runs_min if order == "fewest" else result.runs_max
    traces = [trace for trace in circle_chart(circle).spec["data"] if trace.get("meta") == "arcs"]
    assert sum(trace["theta"].count(None) for trace in traces) == stated * scale.laps
    assert len(strip_chart(circle).spec["data"][0]["x"]) == stated
    assert [len(dots.angles) for dots in circle.dots] == [len(a) * scale.laps, len(b) * scale.laps]

    arcs = sorted(circle.arcs, key=lambda arc: arc.start % 360)
    for arc, following in zip(arcs, arcs[1:] + arcs[:1], strict=True):
        assert arc.sample != following.sample
        assert 0 < arc.end - arc.start <= (following.start - arc.start) % 360 + 1e-9


def test_a_run_across_zero_is_one_arc_that_tells_its_sample_size_and_extent():
    circle = circle_of(*samples("across_north.csv"))
    assert len(circle.arcs) == 2
    assert circle.arcs[0].start < 340 < 380 < circle.arcs[0].end
    arcs = next(trace for trace in circle_chart(circle).spec["data"] if trace.get("meta") == "arcs")
    assert arcs["hovertext"][0] == "Run 1: one<br>5 observations, from 340° to 20°"


def test_petal_area_follows_the_count_and_a_sector_is_centred_on_zero():
    petals = circle_of([355, 358, 2, 5, 90], [180], sectors=8).rose[0]
    assert petals.counts.tolist() == [4, 0, 1, 0, 0, 0, 0, 0]
    assert petals.lengths[0] ** 2 == pytest.approx(4 * petals.lengths[2] ** 2)


def test_large_samples_are_aggregated():
    circle = circle_of(*np.random.default_rng(0).uniform(0, 360, (2, 20_000)))
    assert [bars.counts.sum() for bars in circle.histogram] == [20_000, 20_000]
    for chart in (circle_chart(circle), strip_chart(circle)):
        assert sum(len(trace.get("theta", trace.get("x"))) for trace in chart.spec["data"]) < 1000


def test_the_marked_tail_is_the_p_value():
    tail, open_part, _ = distribution_chart(12, 14, "permutation", 4, 8).spec["data"]
    assert sum(tail["y"]) == pytest.approx(permutation_tail(4, 12, 14))
    assert sum(tail["y"] + open_part["y"]) == pytest.approx(permutation_tail(8, 12, 14))


@pytest.mark.parametrize("colour", [colour for pair in PALETTES.values() for colour in pair])
def test_colours_stand_out_on_light_and_dark_pages(colour):
    def luminance(code):  # as WCAG defines it
        channels = np.frombuffer(bytes.fromhex(code[1:]), np.uint8) / 255
        linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
        return linear @ [0.2126, 0.7152, 0.0722] + 0.05

    assert luminance("#FFFFFF") / luminance(colour) >= 3
    assert luminance(colour) / luminance("#0E1117") >= 3
