"""The figures with straight axes: the smoothed curves, the shift in each level, and a trend."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from circruns.figures.charts.curves import Curves
from circruns.figures.charts.trend import Scatter
from circruns.figures.groups.levels import Shifts
from circruns.figures.plates.plate import Plate
from circruns.figures.printed.pens import DASHED, FAINT, SWATCH, Entry, Pen, Swatch, patch, rule
from circruns.figures.printed.sheet import INK, MARGIN, Sheet, box
from circruns.markup import italic

TICK = 2.5
SHARED = {"facecolor": (INK, 0.17), "linewidth": 0}
# In ink, since a colour would be taken for a group's.
LEVEL_MARK = {"marker": "o", "markersize": 4.4}
AVERAGE_MARK = {"marker": "D", "markersize": 4.7, "markerfacecolor": "white"}
Ticks = Sequence[tuple[float, str]]


def draw_curves(sheet: Sheet, plate: Plate, curves: Curves) -> list[Entry]:
    highest = 1.05 * max(float(density.max()) for density in curves.densities)
    levels = _round_ticks(0, highest)
    left = MARGIN + sheet.leading + max(sheet.measure(label) for _, label in levels) + 2 * TICK
    right = sheet.width - MARGIN - max(sheet.measure(label) for _, label in curves.ticks) / 2
    top = sheet.bottom + sheet.leading / 2
    floor = top + max(min(0.6 * (right - left), 190), sheet.measure(curves.titles[1]))
    bottom = floor + 1 + 4 * len(curves.rugs) if plate.shows("dots") else floor
    to_x, to_y = (
        _scale(curves.fractions[0], curves.fractions[-1], left, right),
        _scale(0, highest, floor, top),
    )
    x, key = to_x(curves.fractions), list[Entry]()
    if plate.shows("night"):
        Pen(sheet).night([box(to_x(a), top, to_x(b) - to_x(a), floor - top) for a, b in curves.nights])
    if curves.overlap:
        sheet.shapes([[(left, floor), *zip(x, to_y(curves.shared), strict=True), (right, floor)]], **SHARED)
    for side, density in enumerate(curves.densities):
        colour, dashes = Pen(sheet, side).colour, Pen(sheet, side).dashes
        sheet.line(x, to_y(density), colour, 1.1, linestyle=dashes)
        name = f"{curves.names[side]} ({italic('n')} = {curves.sizes[side]})"
        key.append(([rule(sheet.line, colour, 1.1, linestyle=dashes)], name))
        if plate.shows("dots"):
            _rug(sheet, to_x(curves.rugs[side]), floor + 2.5 + 4 * side, colour)
    sheet.line([left, left], [floor, bottom])
    _upright_axis(sheet, left, (top, floor), [(to_y(at), label) for at, label in levels], curves.titles[1])
    _axis(sheet, (left, right), bottom, [(to_x(at), label) for at, label in curves.ticks], curves.titles[0])
    if curves.overlap:
        key.append(([patch(lambda outlines: sheet.shapes(outlines, **SHARED))], curves.shared_name))
    if plate.shows("dots"):
        key.append(([lambda x, y: _rug(sheet, x + np.array([2, 5, 7, SWATCH - 1]), y, INK)], "records"))
    if plate.shows("night"):
        key.append(([patch(Pen(sheet).night)], "night"))
    return key


def draw_shifts(sheet: Sheet, shifts: Shifts) -> list[Entry]:
    rows = [*shifts.levels, *filter(None, [shifts.overall])]
    ends = [0, *(row.shift + side * row.margin for row in rows for side in (-1, 1))]
    spare = 0.05 * (max(ends) - min(ends)) or 1
    low, high = min(ends) - spare, max(ends) + spare
    labels, ticks = [sheet.wrapped(row.label, 0.4 * sheet.width) for row in rows], _round_ticks(low, high)
    left = MARGIN + max(sheet.measure(line) for lines in labels for line in lines) + 2 * TICK
    right = sheet.width - MARGIN - sheet.measure(ticks[-1][1]) / 2
    to_x, top, y = _scale(low, high, left, right), sheet.bottom, sheet.bottom + TICK
    for row, lines in zip(rows, labels, strict=True):
        below = sheet.paragraph(left - 2 * TICK, y, lines, "right")
        middle, y = (y + below) / 2, below + 0.6 * sheet.leading
        sheet.line(to_x(row.shift + row.margin * np.array([-1, 1])), [middle] * 2, INK, 1.1)
        mark: dict[str, Any] = AVERAGE_MARK if row is shifts.overall else LEVEL_MARK
        sheet.line([to_x(row.shift)], [middle], INK, linestyle="", markeredgewidth=0.6, **mark)
    sheet.line([to_x(0)] * 2, [top, y], FAINT, 0.6, linestyle=DASHED)
    _axis(sheet, (left, right), y, [(to_x(at), label) for at, label in ticks], shifts.title)
    return [
        ([rule(sheet.line, INK, 1.1)], "95% CI"),
        ([rule(sheet.line, FAINT, 0.6, linestyle=DASHED)], "no shift"),
    ]


def draw_trend(sheet: Sheet, scatter: Scatter) -> list[Entry]:
    widest = max((sheet.measure(label) for _, label in scatter.y_ticks), default=0)
    left = MARGIN + sheet.leading + widest + 2 * TICK
    right = sheet.width - MARGIN - max(sheet.measure(label) for _, label in scatter.x_ticks) / 2
    top = sheet.bottom + sheet.leading / 2
    floor = top + max(min(0.75 * (right - left), 220), sheet.leading * len(scatter.y_ticks))
    to_x, to_y = _scale(*scatter.x_range, left, right), _scale(*scatter.y_range, floor, top)
    shade = partial(sheet.shapes, facecolor=(INK, 0.1), linewidth=0)
    shade([box(to_x(start), top, to_x(end) - to_x(start), floor - top) for start, end in scatter.shaded])
    key: list[Entry] = []
    for group in scatter.groups:
        pen = Pen(sheet, group.look)
        pen.dots(to_x(group.measured), to_y(group.fractions), 2.2 if scatter.is_crowded else 4)
        key.append(([_dot(pen)], f"{group.name} ({italic('n')} = {group.size})"))
    y_ticks = [(to_y(at), label) for at, label in scatter.y_ticks]
    _upright_axis(sheet, left, (top, floor), y_ticks, scatter.titles[1])
    _axis(
        sheet, (left, right), floor, [(to_x(at), label) for at, label in scatter.x_ticks], scatter.titles[0]
    )
    return [*key, ([patch(shade)], "bands shared by groups")] if scatter.shaded else key


def _dot(pen: Pen) -> Swatch:
    return lambda x, y: pen.dots([x + SWATCH / 2], [y], 4)


def _scale(low: float, high: float, start: float, end: float) -> Callable[[Any], Any]:
    return lambda value: start + (value - low) / (high - low) * (end - start)


def _round_ticks(low: float, high: float) -> Ticks:
    values = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
    return [
        (value, f"{round(value, 10) + 0:g}".replace("-", "−")) for value in values if low <= value <= high
    ]


def _rug(sheet: Sheet, x: Any, y: float, colour: str) -> None:
    sheet.line(x, np.full(len(x), y), colour, linestyle="", marker="|", markersize=3.4, markeredgewidth=0.4)


def _upright_axis(sheet: Sheet, x: float, ends: tuple[float, float], ticks: Ticks, title: str) -> None:
    sheet.line([x, x], ends)
    for y, label in ticks:
        sheet.line([x - TICK, x], [y, y])
        sheet.write(x - 1.5 * TICK, y, label, "right")
    sheet.write(MARGIN + sheet.leading / 2, sum(ends) / 2, title, "center", rotation=90, va="center")


def _axis(sheet: Sheet, ends: tuple[float, float], y: float, ticks: Ticks, title: str) -> None:
    sheet.line(ends, [y, y])
    needed = max(sheet.measure(label) for _, label in ticks) + 3
    step = int(needed // min(np.diff([x for x, _ in ticks]), default=needed)) + 1
    for index, (x, label) in enumerate(ticks):
        sheet.line([x, x], [y, y + TICK])
        if index % step == 0:
            sheet.write(x, y + TICK + sheet.leading / 2, label, "center")
    lines = sheet.wrapped(title, 2 * (sheet.width - MARGIN) - sum(ends))
    sheet.bottom = sheet.paragraph(sum(ends) / 2, y + TICK + sheet.leading + 1, lines, "center")
