"""How each sample's marks look, in a figure and in its key alike. Without colour, they differ in shape."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from circruns.figures.printed.sheet import INK, MARGIN, Sheet
from circruns.figures.style import NIGHT, NIGHT_OPACITY

FAINT = "#8C8C8C"
DOTTED, DASHED = (0, (1, 2)), (0, (4, 2.5))
LINES = ("-", (0, (3, 1.5)), (0, (1, 1.2)), (0, (4, 1, 1, 1)), (0, (7, 1.5)), (0, (3, 1, 1, 1, 1, 1)))
GREYS = (INK, "white", "#A8A8A8")
SWATCH = 13.0

Swatch = Callable[[float, float], object]  # draws a mark, SWATCH wide, from x at the height y
Entry = tuple[Sequence[Swatch], str]


@dataclass(frozen=True)
class Pen:
    """`look` is None for a mark that stands for every sample."""

    sheet: Sheet
    look: int | None = None
    is_pale: bool = False

    @property
    def colour(self) -> str:
        style = self.sheet.style
        return INK if self.look is None or style.black_and_white else style.many_colours[self.look]

    @property
    def dashes(self) -> Any:
        return LINES[self.look or 0]

    @property
    def _core(self) -> str:
        """What fills a line or an arrowhead."""
        return GREYS[self.look or 0] if self.sheet.style.black_and_white else self.colour

    def area(self, outlines: Sequence[Any]) -> None:
        look: dict[str, Any] = {"facecolor": (self.colour, 0.3), "edgecolor": self.colour}
        if self.is_pale:
            look = {"facecolor": "none", "edgecolor": self.colour, "linestyle": DASHED}
        elif self.sheet.style.black_and_white and self.look:
            look |= {"facecolor": "none", "hatch": "//////"}
        self.sheet.shapes(outlines, linewidth=0.4, **look)

    def outline(self, outlines: Sequence[Any]) -> None:
        """For an area that lies over another, where two fills would mix."""
        dashes = "-" if self.look == 1 else LINES[1]
        self.sheet.shapes(outlines, facecolor="none", edgecolor=self.colour, linewidth=0.9, linestyle=dashes)

    def solid(self, outlines: Sequence[Any]) -> None:
        self.sheet.shapes(outlines, facecolor=self._core, edgecolor=self.colour, linewidth=0.4)

    def dots(self, x: Any, y: Any, size: float, *, is_open: bool = False) -> None:
        look = self.look or 0
        face = "white" if look == 1 else self.colour
        shape: dict[str, Any] = {
            "marker": "oD^svP"[look],
            "markersize": size * (0.8, 0.62, 0.8, 0.68, 0.8, 0.8)[look],
            "markerfacecolor": "none" if is_open else face,
        }
        self.sheet.line(x, y, self.colour, linestyle="", markeredgewidth=min(0.6, size / 5), **shape)

    def stroke(self, x: Any, y: Any, width: float, *, is_faint: bool = False) -> None:
        if is_faint:
            self.sheet.line(x, y, (self.colour, 0.45), 0.5)
            return
        self.sheet.line(x, y, self.colour, width)
        if self._core != self.colour:
            self.sheet.line(x, y, self._core, width - 0.9)

    def arrow(self, start: Sequence[float], end: Sequence[float], weight: float = 1.0) -> None:
        tail, tip = np.array(start), np.array(end)
        length = float(np.hypot(*(tip - tail)))
        step = (tip - tail) / length * min(5.5 * weight, 0.7 * length)
        wing = 0.4 * np.array([-step[1], step[0]])
        x, y = np.transpose([tail, tip - step])
        self.sheet.line(x, y, "white", 2.8 * weight)  # clear of the petals
        self.stroke(x, y, (1.2 if self._core == self.colour else 1.7) * weight)
        self.solid([[tip, tip - step + wing, tip - step - wing]])

    def night(self, outlines: Sequence[Any]) -> None:
        colour = (INK, 0.1) if self.sheet.style.black_and_white else (NIGHT, NIGHT_OPACITY)
        self.sheet.shapes(outlines, facecolor=colour, linewidth=0)


def patch(fill: Callable[[Sequence[Any]], object]) -> Swatch:
    return lambda x, y: fill([[(x, y - 3), (x + SWATCH, y - 3), (x + SWATCH, y + 3), (x, y + 3)]])


def rule(draw: Callable[..., object], *given: Any, **look: Any) -> Swatch:
    return lambda x, y: draw([x, x + SWATCH], [y, y], *given, **look)


def write_key(sheet: Sheet, entries: Sequence[Entry]) -> None:
    """The entries follow each other like words. A long one has its lines to itself."""
    x, top, room = MARGIN, sheet.bottom + 0.4 * sheet.leading, sheet.width - 2 * MARGIN
    for swatches, text in entries:
        indent = len(swatches) * (SWATCH + 2) + 2 if swatches else 0
        lines = sheet.wrapped(text, room - indent)
        width = room if len(lines) > 1 else indent + sum(map(sheet.measure, lines))
        if x > MARGIN and x + width > MARGIN + room:
            x, top = MARGIN, sheet.bottom
        for index, swatch in enumerate(swatches):
            swatch(x + index * (SWATCH + 2), top + sheet.leading / 2)
        sheet.bottom = sheet.paragraph(x + indent, top, lines) + 1
        x += width + sheet.leading
