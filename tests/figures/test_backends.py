"""Each back end draws any marks where they belong, and keeps text as text."""

from xml.etree import ElementTree

import plotly.graph_objects as go
import pytest

from circruns.figures.backends.as_matplotlib import as_matplotlib
from circruns.figures.backends.as_plotly import as_plotly
from circruns.figures.backends.as_svg import as_svg
from circruns.figures.marks import (
    Areas,
    Arrow,
    Axis,
    Bars,
    Cartesian,
    Chart,
    Dots,
    Lines,
    Paint,
    Polar,
    Texts,
)
from circruns.figures.page import PrintedFigure
from circruns.figures.style import Style

RED = "#FF0000"
MARKUP = "<b>$x$ & y</b>"
MARKS = [
    Bars(Paint(fill="#0000FF80"), [90], [0.5], width=[20], base=0.25, hover=[MARKUP]),
    Areas(Paint(fill=RED), [180, 200, 220], [0.5, 0.9, 0.5]),
    Lines.of(Paint(RED, 1, dash=(2, 1)), [([0, 10], 0.9), ([20, 30], 0.9)], ids=[7, 8]),
    Arrow(Paint(RED, 1, fill=RED, size=5), 300, [0, 0.8]),
    Dots(Paint(fill=RED, symbol="circle", size=6), [90], [1]),
    Texts(Paint(), [180], [0.2], texts=[MARKUP]),
]
STRAIGHT = Cartesian(Axis((0, 360), MARKUP, [(180, MARKUP)]), Axis((0, 1)))


def chart_on(axes):
    return Chart(MARKS, axes, height=200, key={MARKS[-2]: MARKUP}, margins=(0, 0, 0, 0))


class Straight:
    layers = ()

    def draw_on(self, page):
        page.draw_chart(chart_on(STRAIGHT))


@pytest.mark.parametrize("axes", [STRAIGHT, Polar(1), Polar(1, ticks=[(0, MARKUP)])])
def test_plotly_accepts_every_mark_and_is_given_no_markup(axes):
    spec = as_plotly(chart_on(axes))
    assert len(go.Figure(spec).data) == len(MARKS)
    assert spec["data"][0]["hovertext"] == ["&lt;b&gt;&#36;x&#36; &amp; y&lt;/b&gt;"]
    assert ("<" in str(spec), "$" in str(spec)) == (False, False)


def test_plotly_gets_many_lines_as_one_trace_whose_points_know_their_line():
    lines = as_plotly(chart_on(STRAIGHT))["data"][2]
    assert (lines["x"], lines["customdata"]) == ([0, 10, None, 20, 30, None], [7, 7, 7, 8, 8, 8])


@pytest.mark.parametrize(("clockwise", "place"), [(True, (100, 0)), (False, (0, -100))])
def test_svg_puts_a_right_angle_at_the_right_or_the_top(clockwise, place):
    picture = ElementTree.fromstring(as_svg(chart_on(Polar(1, clockwise))))
    dot = picture.find("{*}circle")
    assert (float(dot.get("cx")), float(dot.get("cy"))) == place
    assert (len(picture), picture.find("{*}text").text) == (len(MARKS), MARKUP)


def test_matplotlib_puts_a_mark_at_its_tick_and_prints_text_as_typed():
    with as_matplotlib(PrintedFigure("any", Straight(), Style(), 85)) as figure:
        [axes] = figure.axes
        label, tick, *_ = (text for text in axes.texts if text.get_text() == MARKUP)
        assert label.get_position()[0] == pytest.approx(tick.get_position()[0])
        dot = next(line for line in axes.lines if line.get_marker() == "o")
        top = next(text for text in axes.texts if text.get_text() == "1")
        assert dot.get_ydata()[0] == pytest.approx(top.get_position()[1], abs=3)
