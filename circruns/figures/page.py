"""A figure on paper: a page that is filled with marks from the top, its axes, and its key.

Text is measured before it is placed, so none collides. Lengths are points, and y grows downwards.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Protocol

import numpy as np

from circruns.arrays import Floats
from circruns.figures.marks import (
    Align,
    Areas,
    Arrow,
    Axis,
    Bars,
    Cartesian,
    Chart,
    Dots,
    Lines,
    Mark,
    Paint,
    Path,
    Rows,
    Texts,
    Ticks,
    Transform,
    along,
)
from circruns.figures.style import Style
from circruns.figures.theme import INK, Theme
from circruns.markup import Span, italic, spans, with_italics
from circruns.wording import name_parts

MARGIN = 2.0
TICK = 2.5
RUG_ROW = 4.0
SWATCH = 13.0  # the width of a mark in the key
AXIS_LINE = Paint(INK, 0.5)
TEXT = Paint(INK)
UNBROKEN_EQUALS = "\xa0=\xa0"


class Printable(Protocol):
    """What a figure needs in order to be printed."""

    @property
    def layers(self) -> list[str]:
        """Those of the style's LAYERS that it holds."""

    def draw_on(self, page: "Page") -> None: ...


@dataclass(frozen=True, eq=False)
class PrintedFigure:
    """`kind` is one of the style's FIGURE_NAMES."""

    kind: str
    content: Printable
    style: Style
    millimetres: float

    def shows(self, layer: str) -> bool:
        return layer in self.content.layers and layer not in self.style.hide


@dataclass(frozen=True)
class KeyEntry:
    """A swatch is some marks that reach from 0 to SWATCH in x, around 0 in y."""

    text: str
    swatches: Sequence[Sequence[Mark]] = ()


class Page:
    """`bottom` is as far as the page is filled. `text_width` measures text, in bold or not."""

    def __init__(self, style: Style, millimetres: float, text_width: Callable[[str, bool], float]) -> None:
        self.theme = Theme(style, is_printed=True)
        self.font_size = style.font_size
        self.leading = 1.3 * style.font_size
        self.width = millimetres / 25.4 * 72
        self.bottom = MARGIN
        self.marks: list[Mark] = []
        self._text_width = text_width
        self._write_title(style)

    def measure(self, text: str, *, bold: bool = False) -> float:
        return self._text_width(text, bold)

    def widest(self, texts: Iterable[str]) -> float:
        return max(map(self.measure, texts), default=0)

    def add(self, *marks: Mark) -> None:
        """Of marks whose x and y are points on the page."""
        self.place(marks, lambda x, y: (x, y))

    def place(self, marks: Iterable[Mark], transform: Transform, *, is_polar: bool = False) -> None:
        for mark in marks:
            outlined = _as_areas(mark, is_polar=is_polar) if isinstance(mark, Bars) else mark
            self.marks.append(outlined.moved(transform))

    def write(self, x: float, y: float, text: str, align: Align = "left", *, bold: bool = False) -> None:
        self.add(Texts(TEXT, x, y, texts=[text], align=align, is_bold=bold))

    def paragraph(
        self, x: float, top: float, lines: Sequence[str], align: Align = "left", *, bold: bool = False
    ) -> float:
        """Returns where it ends."""
        for index, line in enumerate(lines):
            self.write(x, top + (index + 0.5) * self.leading, line, align, bold=bold)
        return top + len(lines) * self.leading

    def wrapped(self, text: str, width: float, *, bold: bool = False) -> list[str]:
        lines: list[list[Span]] = [[]]
        for piece in self._unbreakable(text, width, bold=bold):
            if lines[-1] and self.measure(_joined([*lines[-1], piece]), bold=bold) > width:
                lines.append([])
            lines[-1].append(piece)
        return [joined for line in lines if (joined := _joined(line))]

    def _unbreakable(self, text: str, width: float, *, bold: bool) -> Iterable[Span]:
        """The words, and the letters of any word that is longer than a line."""
        for part, is_italic in spans(text):
            for word in filter(None, name_parts(part.replace(" = ", UNBROKEN_EQUALS))):
                if self.measure(_joined([(word, is_italic)]), bold=bold) > width:
                    yield from ((letter, is_italic) for letter in word)
                else:
                    yield word, is_italic

    def _write_title(self, style: Style) -> None:
        letter = self.wrapped(style.letter, self.width / 5, bold=True)
        indent = MARGIN + max((self.measure(line, bold=True) + self.leading for line in letter), default=0)
        title = self.wrapped(with_italics(style.title), self.width - 2 * indent, bold=True)
        below_letter = self.paragraph(MARGIN, MARGIN, letter, bold=True)
        below_title = self.paragraph(self.width / 2, MARGIN, title, "center", bold=True)
        self.bottom = max(below_letter, below_title)
        if title:
            self.bottom += 3

    def write_key(self, entries: Iterable[KeyEntry]) -> None:
        """The entries follow each other like words. A long one has its lines to itself."""
        room = self.width - 2 * MARGIN
        x = MARGIN
        top = self.bottom + 0.4 * self.leading
        for entry in entries:
            indent = len(entry.swatches) * (SWATCH + 2) + 2 if entry.swatches else 0
            lines = self.wrapped(entry.text, room - indent)
            width = room if len(lines) > 1 else indent + self.widest(lines)
            if x > MARGIN and x + width > MARGIN + room:
                x, top = MARGIN, self.bottom
            for index, marks in enumerate(entry.swatches):
                self.place(marks, _moved_by(x + index * (SWATCH + 2), top + self.leading / 2))
            self.bottom = self.paragraph(x + indent, top, lines) + 1
            x += width + self.leading

    def draw_chart(self, chart: Chart) -> None:
        """One with straight axes, and its key."""
        assert isinstance(chart.axes, Cartesian)
        x_axis, y_axis = chart.axes.x, chart.axes.y
        x_ticks = _ticks(x_axis)
        right = self.width - MARGIN - self.widest(label for _, label in x_ticks) / 2
        if isinstance(y_axis, Rows):
            left, to_y, frame = self._lay_out_rows(y_axis)
        else:
            left, to_y, frame = self._lay_out_upright_axis(y_axis, chart, right)
        to_x = _linear(x_axis.limits, (left, right))
        self.place(chart.marks, lambda x, y: (to_x(x), to_y(y)))
        floor = float(to_y(np.array(y_axis.limits))[0])
        for row, rug in enumerate(chart.rugs):
            self.add(Dots(rug.paint, to_x(rug.points[0]), floor + TICK + RUG_ROW * row))
        self.add(*frame)
        places = to_x(np.array([place for place, _ in x_ticks])).tolist()
        labels = [label for _, label in x_ticks]
        self._draw_level_axis((left, right), floor + _rug_height(chart), places, labels, x_axis.title)
        self.write_key(
            KeyEntry(text, [swatch(type(mark), mark.first_paint)]) for mark, text in chart.key.items()
        )

    def _lay_out_rows(self, rows: Rows) -> tuple[float, Callable[[Floats], Floats], list[Mark]]:
        """Where the axes begin, the height on the page of each y, and the marks of the axis."""
        names = [self.wrapped(name, 0.4 * self.width) for name in rows.names]
        left = MARGIN + self.widest(line for lines in names for line in lines) + 2 * TICK
        middles = []
        top = self.bottom + TICK
        for lines in names:
            below = self.paragraph(left - 2 * TICK, top, lines, "right")
            middles.append((top + below) / 2)
            top = below + 0.6 * self.leading
        lowest, highest = rows.limits
        values = [highest, *range(len(names)), lowest]
        heights = [self.bottom, *middles, top]
        return left, lambda y: np.interp(y, values, heights), []

    def _lay_out_upright_axis(
        self, axis: Axis, chart: Chart, right: float
    ) -> tuple[float, Callable[[Floats], Floats], list[Mark]]:
        """The same for an axis of numbers."""
        ticks = _ticks(axis)
        labels = [label for _, label in ticks]
        left = MARGIN + self.leading + self.widest(labels) + 2 * TICK
        wanted = min(chart.aspect * (right - left), chart.height)
        top = self.bottom + self.leading / 2
        floor = top + max(wanted, self.measure(axis.title), self.leading * len(ticks))
        to_y = _linear(axis.limits, (floor, top))
        heights = to_y(np.array([place for place, _ in ticks]))
        frame: list[Mark] = [
            Lines(AXIS_LINE, left, [top, floor + _rug_height(chart)]),
            Lines.of(AXIS_LINE, [([left - TICK, left], height) for height in heights]),
            Texts(TEXT, left - 1.5 * TICK, heights, texts=labels, align="right"),
            Texts(TEXT, MARGIN + self.leading / 2, (top + floor) / 2, texts=[axis.title], reads_upwards=True),
        ]
        return left, to_y, frame

    def _draw_level_axis(
        self, ends: tuple[float, float], y: float, places: list[float], labels: list[str], title: str
    ) -> None:
        needed = self.widest(labels) + 3
        step = int(needed // min(np.diff(places), default=needed)) + 1
        self.add(
            Lines(AXIS_LINE, ends, y),
            Lines.of(AXIS_LINE, [(x, [y, y + TICK]) for x in places]),
            Texts(TEXT, places[::step], y + TICK + self.leading / 2, texts=labels[::step]),
        )
        middle = sum(ends) / 2
        lines = self.wrapped(title, 2 * (self.width - MARGIN - middle))
        self.bottom = self.paragraph(middle, y + TICK + self.leading + 1, lines, "center")


def swatch(kind: type[Mark], paint: Paint) -> list[Mark]:
    """A small mark of that kind, for a key."""
    if kind in (Lines, Arrow):
        return [kind(paint, [0, SWATCH], 0)]
    if kind in (Areas, Bars):
        return [Areas(paint, [0, SWATCH, SWATCH, 0], [-3, -3, 3, 3])]
    if paint.symbol == "line-ns":  # one stroke would not look like a rug
        return [Dots(paint, [2, 5, 7, SWATCH - 1], 0)]
    return [Dots(paint, SWATCH / 2, 0)]


def round_places(low: float, high: float, *, most_steps: int, least_step: float = 0) -> list[float]:
    roughly = max((high - low) / most_steps, least_step)
    power = 10.0 ** math.floor(math.log10(roughly))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= roughly)
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def round_ticks(low: float, high: float, *, most_steps: int) -> Ticks:
    places = round_places(low, high, most_steps=most_steps)
    return [(place, f"{place:.10g}".replace("-", "−")) for place in places]


def _ticks(axis: Axis) -> Ticks:
    return round_ticks(*axis.limits, most_steps=5) if axis.ticks is None else axis.ticks


def _rug_height(chart: Chart) -> float:
    return 1 + RUG_ROW * len(chart.rugs) if chart.rugs else 0


def _linear(limits: tuple[float, float], ends: tuple[float, float]) -> Callable[[Floats], Floats]:
    low, high = limits
    start, end = ends
    return lambda values: start + (values - low) / (high - low) * (end - start)


def _moved_by(right: float, down: float) -> Transform:
    return lambda x, y: (x + right, y + down)


def _as_areas(bars: Bars, *, is_polar: bool) -> Areas:
    outlines: list[Path] = []
    paints = []
    for left, right, bottom, top, paint in bars.boxes:
        forth = along(left, right) if is_polar else np.array([left, right])
        back = forth[:1] if is_polar and bottom == 0 else forth[::-1]
        outlines.append((np.append(forth, back), np.repeat([top, bottom], [len(forth), len(back)])))
        paints.append(paint)
    return Areas.of(paints if isinstance(bars.paint, list) else bars.paint, outlines)


def _joined(pieces: list[Span]) -> str:
    """One line, with its italics marked and no space at its end."""
    parts = [
        ("".join(text for text, _ in own).replace(UNBROKEN_EQUALS, " = "), is_italic)
        for is_italic, own in groupby(pieces, key=lambda piece: piece[1])
    ]
    if parts:
        last, is_italic = parts[-1]
        parts[-1] = last.rstrip(), is_italic
    return "".join(italic(text) if is_italic else text for text, is_italic in parts if text)
