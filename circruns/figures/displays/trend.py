"""The values against a measurement: the trend, and where the groups overlap."""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np

from circruns.analysis.findings.findings import Findings
from circruns.analysis.preparing.study import Measurement
from circruns.arrays import Floats
from circruns.figures.labels import group_labels
from circruns.figures.marks import Axis, Cartesian, Chart, Dots, Mark, Paint, Ticks, see_through, shading
from circruns.figures.page import Page, round_places, round_ticks
from circruns.figures.ring.rose import unrolled_ticks
from circruns.figures.style import MANY_COLOURS
from circruns.figures.theme import GREY, INK, Theme
from circruns.reading.texts import spread
from circruns.units import MONTHS, Scale
from circruns.wording import column_in_words, opening

MOST_GROUPS = len(MANY_COLOURS)
MOST_DOTS = 1000  # of a group
CROWDED = 300  # dots in all
MOST_STEPS = 6  # between the ticks of the measurement
LAST_DAY = date.max.toordinal()
MANY_DAYS = 240  # from which ticks name months
CLOCK = Scale("hours", 24)


@dataclass(frozen=True, eq=False)
class GroupPoints:
    """`fractions` begin where the circle is cut, and may pass 1."""

    name: str
    size: str
    measured: Floats
    fractions: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Scatter:
    """`shaded` are the ranges in which the groups overlap. If it `is_thinned`, not every value has a dot."""

    groups: list[GroupPoints]
    shaded: list[tuple[float, float]]
    axes: Cartesian
    is_thinned: bool
    theme: Theme

    @property
    def layers(self) -> list[str]:
        return []

    def draw_on(self, page: Page) -> None:
        page.draw_chart(self.chart())

    def chart(self, description: str = "") -> Chart:
        theme = self.theme
        full_size = theme.either(screen=8, paper=4)
        is_crowded = sum(len(group.fractions) for group in self.groups) > CROWDED
        size = theme.either(screen=4, paper=2.2) if is_crowded else full_size
        fill = theme.either(screen=see_through(GREY, 0.18), paper=see_through(INK, 0.1))
        bands = shading(self.shaded, self.axes.y.limits, Paint(fill=fill))
        marks: list[Mark] = [bands]
        key: dict[Mark, str] = {}
        for index, group in enumerate(self.groups):
            paint = theme.dot(index, size, opacity=0.6 if is_crowded else 0.9)
            marks.append(Dots(paint, group.measured, group.fractions))
            key[Dots(theme.dot(index, full_size, opacity=0.9))] = theme.name_and_size(group.name, group.size)
        if self.shaded and theme.is_printed:
            key[bands] = "bands shared by groups"
        height = theme.either(screen=400, paper=220)
        return Chart(marks, self.axes, description=description, height=height, key=key)


def lay_out_trend(findings: Findings, theme: Theme) -> Scatter:
    """Of a study that has a `trend`."""
    trend = findings.trend
    assert trend
    largest = sorted(trend.points, key=lambda name: -len(trend.points[name][0]))[:MOST_GROUPS]
    drawn = {name: points for name, points in trend.points.items() if name in largest}
    labels = group_labels(findings, theme)
    cut = _emptiest(np.concatenate([fractions for _, fractions in drawn.values()]))
    groups = []
    for name, (measured, fractions) in drawn.items():
        shown = np.lexsort((fractions, measured))[spread(len(fractions), MOST_DOTS)]
        size = trend.study.size(trend.study.names.index(name))
        groups.append(GroupPoints(labels[name], size, measured[shown], (fractions[shown] - cut) % 1 + cut))
    return Scatter(
        groups=groups,
        shaded=trend.shared_ranges,
        axes=Cartesian(_axis_of_measurement(trend.measurement), _axis_of_values(findings, groups)),
        is_thinned=any(len(fractions) > MOST_DOTS for _, fractions in drawn.values()),
        theme=theme,
    )


def _emptiest(fractions: Floats) -> float:
    """Where the fewest lie near, and so the best place to cut the circle."""
    places = np.arange(72) / 72
    counts = np.bincount((fractions * 72).astype(np.int64) % 72, minlength=72)
    nearness = np.exp(8 * np.cos(math.tau * (places[:, None] - places)))
    return float(places[(nearness @ counts).argmin()])


def _with_margins(values: Floats, least_span: float = 0) -> tuple[float, float]:
    low, high = (float(values.min()), float(values.max())) if len(values) else (0, 1)
    margin = max(0.04 * (high - low), (least_span - (high - low)) / 2) or 1
    return low - margin, high + margin


def _axis_of_values(findings: Findings, groups: list[GroupPoints]) -> Axis:
    two_ticks = 0.26 * findings.scale.laps
    limits = _with_margins(np.concatenate([group.fractions for group in groups]), least_span=two_ticks)
    title = findings.scale.noun.capitalize()
    return Axis(limits, title, unrolled_ticks(findings, *limits), has_tick_marks=True, font=13)


def _axis_of_measurement(measurement: Measurement) -> Axis:
    limits = _with_margins(measurement.bands.measured)
    title = opening(column_in_words(measurement.column))
    return Axis(limits, title, _ticks_of_measurement(measurement, *limits), has_tick_marks=True, font=13)


def _ticks_of_measurement(measurement: Measurement, low: float, high: float) -> Ticks:
    if measurement.kind == "number":
        return round_ticks(low, high, most_steps=MOST_STEPS)
    if measurement.kind == "clock":
        return [(hour, CLOCK.position(hour / 24)) for hour in round_places(low, high, most_steps=MOST_STEPS)]
    if high - low < 2 and (measurement.bands.measured % 1).any():
        hours = round_places(24 * low, 24 * high, most_steps=MOST_STEPS)
        return [(hour / 24, CLOCK.position(hour / 24)) for hour in hours]
    places = round_places(max(low, 1), min(high, LAST_DAY), most_steps=MOST_STEPS, least_step=1)
    days = {place: date.fromordinal(int(place)) for place in places}
    if high - low > MANY_DAYS:
        return [(place, f"{MONTHS[day.month - 1]} {day.year}") for place, day in days.items()]
    return [(place, f"{day.day} {MONTHS[day.month - 1]}") for place, day in days.items()]
