"""The values against a measurement: the trend, and where the groups overlap."""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.preparing.study import Measurement
from circruns.arrays import Floats
from circruns.figures.chart import Chart, Trace, axis, chart, legend_name, plain, see_through
from circruns.figures.ring.geometry import NAME_WIDTH
from circruns.figures.style import GREY, MANY_COLOURS, Style
from circruns.reading.texts import spread
from circruns.units import MONTHS, Scale
from circruns.wording import column_in_words, opening, short_names

MOST_GROUPS = len(MANY_COLOURS)
MOST_MARKS = 1000  # of a group
CROWDED = 300  # marks in all
MOST_TICKS = 6
SYMBOLS = ("circle", "diamond", "triangle-up", "square", "triangle-down", "cross")
ROUND_STEPS = (1, 2, 5, 10)
LAST_DAY = date.max.toordinal()
MANY_DAYS = 240  # from which ticks name months
CLOCK = Scale("hours", 24)
Ticks = list[tuple[float, str]]


@dataclass(frozen=True, eq=False)
class Marks:
    """`look` is its group's place among the colours. `fractions` lie within one lap of the foot."""

    name: str
    size: str
    look: int
    measured: Floats
    fractions: Floats


@dataclass(frozen=True, eq=False)
class Scatter:
    """`shaded` are the ranges in which the groups overlap. If it `is_thinned`, not every set has a mark."""

    groups: list[Marks]
    shaded: list[tuple[float, float]]
    x_range: tuple[float, float]
    y_range: tuple[float, float]
    x_ticks: Ticks
    y_ticks: Ticks
    titles: tuple[str, str]
    is_thinned: bool
    scale: Scale
    style: Style

    @property
    def is_crowded(self) -> bool:
        return sum(len(group.fractions) for group in self.groups) > CROWDED


def lay_out_trend(findings: Findings, style: Style, labels: dict[str, str] | None = None) -> Scatter:
    """Of a study that has a `trend`. `labels` are for print."""
    trend, scale = findings.trend, findings.scale
    assert trend
    largest = sorted(trend.points, key=lambda name: -len(trend.points[name][0]))[:MOST_GROUPS]
    drawn = {name: points for name, points in trend.points.items() if name in largest}
    labels = labels or short_names(list(findings.names), NAME_WIDTH)
    foot = _emptiest(np.concatenate([fractions for _, fractions in drawn.values()]))
    groups = []
    for look, (name, (measured, fractions)) in enumerate(drawn.items()):
        shown = np.lexsort((fractions, measured))[spread(len(fractions), MOST_MARKS)]
        size = trend.study.size(trend.study.names.index(name))
        groups.append(Marks(labels[name], size, look, measured[shown], (fractions[shown] - foot) % 1 + foot))
    x_range = _with_margins(trend.measurement.bands.measured)
    y_range = _with_margins(np.concatenate([group.fractions for group in groups]), least=0.26 * scale.laps)
    return Scatter(
        groups=groups,
        shaded=trend.shared_ranges,
        x_range=x_range,
        y_range=y_range,
        x_ticks=_ticks_of_measurement(trend.measurement, *x_range),
        y_ticks=_ticks_of_values(findings, *y_range),
        titles=(opening(column_in_words(trend.measurement.column)), scale.noun.capitalize()),
        is_thinned=any(len(fractions) > MOST_MARKS for _, fractions in drawn.values()),
        scale=scale,
        style=style,
    )


def _emptiest(fractions: Floats) -> float:
    """Where the fewest lie near, and so the best place to cut the circle."""
    places = np.arange(72) / 72
    counts = np.bincount((fractions * 72).astype(np.int64) % 72, minlength=72)
    nearness = np.exp(8 * np.cos(math.tau * (places[:, None] - places)))
    return float(places[(nearness @ counts).argmin()])


def _with_margins(values: Floats, least: float = 0) -> tuple[float, float]:
    """`least` is a span that holds two ticks."""
    low, high = (float(values.min()), float(values.max())) if len(values) else (0, 1)
    margin = max(0.04 * (high - low), (least - (high - low)) / 2) or 1
    return low - margin, high + margin


def _ticks_of_values(findings: Findings, low: float, high: float) -> Ticks:
    scale = findings.scale
    ticks = [
        (turn * scale.laps + lap, label)
        for turn, label in scale.ticks(north=findings.is_drawn_clockwise)
        if turn * scale.laps < 1
        for lap in (-1, 0, 1, 2)
    ]
    return sorted(tick for tick in ticks if low <= tick[0] <= high)


def _ticks_of_measurement(measurement: Measurement, low: float, high: float) -> Ticks:
    if measurement.kind == "number":
        return [(place, f"{place:.10g}".replace("-", "−")) for place in _round_places(low, high)]
    if measurement.kind == "clock":
        return [(hour, CLOCK.position(hour / 24)) for hour in _round_places(low, high)]
    if high - low < 2 and (measurement.bands.measured % 1).any():
        return [(hour / 24, CLOCK.position(hour / 24)) for hour in _round_places(24 * low, 24 * high)]
    days = {
        place: date.fromordinal(int(place)) for place in _round_places(max(low, 1), min(high, LAST_DAY), 1)
    }
    if high - low > MANY_DAYS:
        return [(place, f"{MONTHS[day.month - 1]} {day.year}") for place, day in days.items()]
    return [(place, f"{day.day} {MONTHS[day.month - 1]}") for place, day in days.items()]


def _round_places(low: float, high: float, least_step: float = 0) -> list[float]:
    roughly = max((high - low) / MOST_TICKS, least_step)
    power = 10.0 ** math.floor(math.log10(roughly))
    step = next(power * each for each in ROUND_STEPS if power * each >= roughly)
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def trend_chart(scatter: Scatter, description: str) -> Chart:
    traces = [_trace(group, scatter) for group in scatter.groups]
    shade = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    shade["fillcolor"] = see_through(GREY, 0.18)
    return chart(
        traces,
        description,
        400,
        showlegend=True,
        shapes=[shade | {"x0": start, "x1": end} for start, end in scatter.shaded],
        xaxis=_axis(scatter.titles[0], scatter.x_range, scatter.x_ticks),
        yaxis=_axis(scatter.titles[1], scatter.y_range, scatter.y_ticks),
    )


def _trace(group: Marks, scatter: Scatter) -> Trace:
    colour = scatter.style.many_colours[group.look]
    size, opacity = (4, 0.6) if scatter.is_crowded else (8, 0.9)
    return {
        "type": "scatter",
        "mode": "markers",
        "x": group.measured.tolist(),
        "y": group.fractions.round(5).tolist(),
        "name": legend_name(group.name, group.size),
        "marker": {"color": colour, "symbol": SYMBOLS[group.look], "size": size, "opacity": opacity},
        "hoverinfo": "skip",
    }


def _axis(title: str, ends: tuple[float, float], ticks: Ticks) -> Trace:
    marks = {"tickvals": [place for place, _ in ticks], "ticktext": [label for _, label in ticks]}
    return axis(plain(title), 13, range=list(ends), zeroline=False, ticks="outside", **marks)
