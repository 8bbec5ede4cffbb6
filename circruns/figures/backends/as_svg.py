"""A round chart as a still picture, for where a page shows dozens at once, which is too many for Plotly."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from circruns.arrays import Floats
from circruns.figures.marks import Areas, Arrow, Bars, Chart, Dots, Lines, Mark, Paint, Polar, Texts
from circruns.figures.theme import GREY

ANCHORS = {"left": "start", "center": "middle", "right": "end"}
ARROW_WING = 0.46  # as a share of the head's length


def as_svg(chart: Chart) -> str:
    assert isinstance(chart.axes, Polar)
    left, right, top, bottom = chart.margins
    radius = (chart.height - top - bottom) / 2
    canvas = _Canvas(radius / chart.axes.radius, chart.axes.clockwise)
    shapes = "".join(shape for mark in chart.marks for shape in canvas.shapes(mark))
    box = f"{-radius - left:g} {-radius - top:g} {2 * radius + left + right:g} {chart.height}"
    font = f'font-family="sans-serif" font-size="{chart.font}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" {font}>{shapes}</svg>'


@dataclass(frozen=True)
class _Canvas:
    """`scale` is the length of a radius of 1."""

    scale: float
    clockwise: bool

    def shapes(self, mark: Mark) -> Iterator[str]:
        match mark:
            case Lines():
                yield _path("".join(self._line(*path) for path in mark.paths), mark.first_paint, fill=None)
            case Areas():
                for path, paint in zip(mark.paths, mark.paints(len(mark.paths)), strict=True):
                    yield _path(f"{self._line(*path)}Z", paint, fill=paint.fill)
            case Bars():
                wedges: dict[Paint, str] = {}
                for left, right, bottom, top, paint in mark.boxes:
                    wedges[paint] = wedges.get(paint, "") + self._wedge(left, right, bottom, top)
                yield from (_path(steps, paint, fill=paint.fill) for paint, steps in wedges.items())
            case Arrow():
                tail, tip = self._places(mark)
                yield _path(_arrow(tail, tip, mark.first_paint.size), mark.first_paint, fill=None)
            case Dots():
                places = self._places(mark)
                yield from map(_dot, places, mark.paints(len(places)))
            case Texts():
                places = self._places(mark)
                for place, text, paint in zip(places, mark.texts, mark.paints(len(places)), strict=True):
                    yield _text(place, text, paint, ANCHORS[mark.align])

    def _place(self, angle: float, radius: float) -> complex:
        from_top = math.radians(angle if self.clockwise else 90 - angle)
        return self.scale * radius * complex(math.sin(from_top), -math.cos(from_top))

    def _places(self, mark: Mark) -> list[complex]:
        angles, radii = mark.points
        return list(map(self._place, angles.tolist(), radii.tolist()))

    def _line(self, angles: Floats, radii: Floats) -> str:
        if len(radii) > 2 and radii.min() == radii.max():  # an arc is shorter to write than its points
            return f"M{self._arc(float(angles[0]), float(angles[-1]), float(radii[0]))}"
        return "M" + "L".join(map(_written, map(self._place, angles.tolist(), radii.tolist())))

    def _wedge(self, start: float, end: float, inner: float, outer: float) -> str:
        back = self._arc(end, start, inner) if inner else "0 0"
        return f"M{self._arc(start, end, outer)}L{back}Z"

    def _arc(self, start: float, end: float, radius: float) -> str:
        """In steps of at most a right angle, since the ends of a longer arc fix its centre poorly."""
        steps = math.ceil(abs(end - start) / 90) or 1
        points = [self._place(start + (end - start) * step / steps, radius) for step in range(steps + 1)]
        sweep = int((end > start) == self.clockwise)
        reach = f"{self.scale * radius:.1f}"
        return f"A{reach} {reach} 0 0 {sweep} ".join(map(_written, points))


def _written(place: complex) -> str:
    return f"{place.real:.1f} {place.imag:.1f}"


def _path(steps: str, paint: Paint, *, fill: str | None) -> str:
    if not steps:
        return ""
    stroke = ""
    if paint.colour:
        stroke = f' stroke="{paint.colour}" stroke-width="{paint.width:g}" stroke-linejoin="round"'
    if paint.dash:
        lengths = " ".join(f"{length:g}" for length in paint.dash_in_pixels)
        stroke += f' stroke-dasharray="{lengths}"'
    return f'<path d="{steps}" fill="{fill or "none"}"{stroke}/>'


def _arrow(tail: complex, tip: complex, head: float) -> str:
    step = (tip - tail) / abs(tip - tail) * head
    left, right = (tip - step + side * ARROW_WING * step for side in (1j, -1j))
    return f"M{_written(tail)}L{_written(tip)}M{_written(left)}L{_written(tip)}L{_written(right)}"


def _dot(place: complex, paint: Paint) -> str:
    if paint.symbol == "diamond":
        corners = [place + paint.size / math.sqrt(2) * side for side in (1, 1j, -1, -1j)]
        return _path(f"M{'L'.join(map(_written, corners))}Z", paint, fill=paint.fill)
    return f'<circle cx="{place.real:.1f}" cy="{place.imag:.1f}" r="{paint.size / 2:g}" fill="{paint.fill}"/>'


def _text(place: complex, text: str, paint: Paint, anchor: str) -> str:
    size = f' font-size="{paint.size:g}"' if paint.size else ""
    return (
        f'<text x="{place.real:.1f}" y="{place.imag:.1f}" dy="0.35em" text-anchor="{anchor}" '
        f'fill="{paint.colour or GREY}"{size}>{escape(text)}</text>'
    )
